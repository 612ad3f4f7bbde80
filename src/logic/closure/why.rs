//! Which defaults were kept, and which gave way to what.

use super::{Ranked, Selection, Subject, minimal, without};
use crate::answers::{Claim, Phrase, Proof, Rank, Step, Value, phrase};
use crate::error::Result;
use crate::graph::sorted;
use crate::text::count;

/// How many defaults that gave way are shown with their conflicts.
const SHOWN: usize = 10;

/// One of the selected sets, and how a conclusion fares under it.
pub struct Account {
    pub left_out: Vec<u32>,
    /// Kept defaults that are enough for the conclusion. `None` if it does not follow under this set.
    pub support: Option<Vec<u32>>,
    losses: Vec<Loss>,
}

struct Loss {
    default: u32,
    /// Whether another best set keeps it.
    is_tied: bool,
    /// The rest of a minimal conflict.
    opponents: Vec<u32>,
}

impl Selection {
    /// Of a set under which the conclusion does not follow, if there is one.
    pub fn account<S: Subject>(
        &self,
        subject: &mut S,
        conclusion: S::Conclusion,
        ranked: Ranked<'_>,
    ) -> Result<Account, S::Stop> {
        let left_out = self.counterexample(subject, conclusion, ranked)?.unwrap_or_else(|| self.left_out.clone());
        let support = subject.support(&without(&left_out), Some(conclusion))?;
        let mut shown = Vec::new();
        // Those that would have given the conclusion come first.
        for &default in &left_out {
            let alone = |other| other == default || (ranked.of(other) < ranked.rank && without(&left_out)(other));
            let matters = support.is_none() && subject.support(&alone, Some(conclusion))?.is_some();
            shown.push((!matters, default));
        }
        let (mut sets, mut losses) = (self.best_sets(ranked)?, Vec::new());
        for (_, default) in sorted(shown).into_iter().take(SHOWN) {
            let is_lowest =
                |conflict: &&Vec<u32>| conflict.iter().map(|&other| ranked.of(other)).min() == Some(ranked.of(default));
            let blaming =
                || self.conflicts.iter().filter(|conflict| conflict.contains(&default)).find(is_lowest).cloned();
            let conflict =
                subject.support(&|other| other == default || without(&left_out)(other), None)?.or_else(blaming);
            let mut opponents = minimal(subject, conflict.unwrap_or_default())?;
            opponents.retain(|&other| other != default);
            let keeping = sets.as_mut().map(|sets| sets.find(subject, None, Some(default), ranked)).transpose()?;
            losses.push(Loss { default, is_tied: keeping.flatten().is_some(), opponents });
        }
        Ok(Account { left_out, support, losses })
    }
}

impl Account {
    /// The step for the conclusion. `stated` gives a default's own step, and `proof` is by the defaults that were kept.
    pub fn step(
        &self,
        (claim, rule): (Claim, &'static str),
        (subject, rank): (&Phrase, Rank),
        proof: Vec<Proof>,
        mut stated: impl FnMut(u32) -> Result<Proof>,
    ) -> Result<Proof> {
        let mut premises = proof;
        for Loss { default, is_tied, opponents } in &self.losses {
            let reason = match (is_tied, opponents.len()) {
                (true, _) => phrase!("tied: it gave way here, and an equally good set of defaults keeps it"),
                (false, 0) => phrase!("gave way to what is certain"),
                (false, _) => {
                    phrase!("gave way, since it conflicts with {}", if opponents.len() == 1 { "this" } else { "these" })
                }
            };
            let (own, opponents) =
                (stated(*default)?, opponents.iter().map(|&other| stated(other)).collect::<Result<Vec<_>>>()?);
            premises
                .push(Step::new(own.claim.clone(), if *is_tied { "tied" } else { "gave-way" }, reason).from(opponents));
        }
        if self.left_out.len() > self.losses.len() {
            let more = phrase!("and {} gave way", count(self.left_out.len() - self.losses.len(), "more default"));
            premises.push(Step::new(more, "more", Phrase::default()).leaf());
        }
        let reason = match self.support {
            Some(_) if self.losses.iter().any(|loss| loss.is_tied) => {
                phrase!(
                    "by default: it follows whichever best set of defaults is kept for {subject}, which has rank {rank}"
                )
            }
            Some(_) => phrase!("by default: {subject} has rank {rank}, and these defaults are kept or gave way"),
            None => phrase!("{subject} has rank {rank}, and it does not follow from the defaults that are kept"),
        };
        let opponents = self.losses.iter().flat_map(|loss| &loss.opponents);
        let kept =
            sorted(self.support.iter().flatten().chain(opponents).copied().filter(|&it| without(&self.left_out)(it)));
        let mut claims = |defaults: &[u32]| -> Result<Value> {
            Ok(Value::List(
                defaults.iter().map(|&it| Ok(Value::Claim(stated(it)?.claim.clone()))).collect::<Result<_>>()?,
            ))
        };
        let step = Step::new(claim, rule, reason).with("rank", Value::Rank(rank));
        Ok(step.with("kept", claims(&kept)?).with("gave_way", claims(&self.left_out)?).from(premises))
    }
}
