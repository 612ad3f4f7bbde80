//! What follows from an expression, or from a link. The part that its form gives is worked out when it is first met.

use super::{Expr, Form, Mark, Terminology};
use crate::graph::{Id, sorted};
use crate::owl::RoleId;

#[derive(Default, Clone)]
pub struct Unfolding {
    pub implied: Vec<Expr>,
    /// With the first of a pair, the second follows.
    pub joins: Vec<(Expr, Expr)>,
    /// What follows for each neighbour by a role; and those roles' bits.
    pub pushes: Vec<(RoleId, Expr)>,
    pub push_bits: u64,
    /// What follows for the subject where a default is on.
    pub by_default: Vec<(u32, Expr)>,
    /// The unions of which it rules out an alternative.
    pub narrows: Vec<Expr>,
    /// The named classes that a node can be in only if it has this, each with its expression.
    pub classes: Vec<(Id, Expr)>,
    /// How often it was chosen and had to be taken back.
    pub failures: u32,
    is_complete: bool,
}

impl Unfolding {
    pub(super) fn push(&mut self, role: RoleId, class: Expr) {
        self.pushes.push((role, class));
        self.push_bits |= role.bit();
    }
}

/// What holds of every link by a role.
#[derive(Default, Clone)]
pub struct Ends {
    /// Of its target.
    pub classes: Vec<Expr>,
    /// If the target's value is among the first of a pair, the source has the second.
    pub tests: Vec<(Expr, Expr)>,
    /// The roles that do not link the same two.
    pub disjoint: Vec<RoleId>,
    pub has_literals: bool,
}

static NOTHING_FOLLOWS: Unfolding = Unfolding {
    implied: Vec::new(),
    joins: Vec::new(),
    pushes: Vec::new(),
    push_bits: 0,
    by_default: Vec::new(),
    narrows: Vec::new(),
    classes: Vec::new(),
    failures: 0,
    is_complete: false,
};

impl Terminology {
    pub fn rule(&mut self, expr: Expr) -> &mut Unfolding {
        if self.unfoldings.len() <= expr.0 as usize {
            self.unfoldings.resize(expr.0 as usize + 1, Unfolding::default());
        }
        &mut self.unfoldings[expr.0 as usize]
    }

    /// It is whole after [`unfold`](Self::unfold).
    #[inline]
    pub fn unfolding(&self, expr: Expr) -> &Unfolding {
        self.unfoldings.get(expr.0 as usize).unwrap_or(&NOTHING_FOLLOWS)
    }

    #[inline]
    pub fn unfold(&mut self, expr: Expr) {
        if !self.unfolding(expr).is_complete {
            self.complete(expr);
        }
    }

    fn complete(&mut self, expr: Expr) {
        self.rule(expr).is_complete = true;
        match (self.exprs.form(expr).clone(), expr.is_negated()) {
            (Form::And(parts), false) => self.rule(expr).implied.extend(parts),
            (Form::And(parts), true) => parts.iter().for_each(|&part| self.rule(part).narrows.push(expr)),
            (Form::AtLeast(_, role, _), false) => {
                self.prepare_ends(role);
                let domains = self.ends(role.inverse()).classes.clone();
                self.rule(expr).implied.extend(domains);
            }
            (Form::AtLeast(1, role, filler), true) => self.follow_paths(expr, role, !filler),
            _ => {}
        }
    }

    /// `only`, along each way in which chains give the role. It is the start of an automaton, after Horrocks, Kutz and
    /// Sattler, "The even more irresistible SROIQ".
    fn follow_paths(&mut self, start: Expr, role: RoleId, filler: Expr) {
        let roles = &self.roles;
        let is_role = |other: RoleId| roles.are_equivalent(other, role);
        let (own, lower): (Vec<_>, Vec<_>) = roles.chains_below(role).cloned().partition(|chain| is_role(chain.result));
        let lower = sorted(lower.into_iter().map(|chain| chain.result));
        // One that lies below another is followed by way of that.
        let is_covered = |below: RoleId| {
            lower.iter().any(|&it| roles.is_below(below, it) && (it < below || !roles.is_below(it, below)))
        };
        let end = if own.is_empty() { filler } else { self.exprs.mark(Mark::Past(start)) };
        let mut paths: Vec<_> = lower.iter().filter(|&&it| !is_covered(it)).map(|&it| (start, vec![it], end)).collect();
        paths.extend((end != filler).then_some((end, Vec::new(), filler)));
        for chain in &own {
            paths.push(match &chain.steps[..] {
                _ if roles.is_transitivity(chain) => (end, Vec::new(), start),
                [first, rest @ ..] if is_role(*first) => (end, rest.to_vec(), end),
                [rest @ .., last] if is_role(*last) => (start, rest.to_vec(), start),
                all => (start, all.to_vec(), end),
            });
        }
        self.rule(start).push(role, end);
        for (from, steps, to) in paths {
            let along = steps.iter().rev().fold(to, |rest, &step| self.exprs.only(step, rest));
            self.rule(from).implied.push(along);
        }
    }

    /// For a role and its inverse.
    #[inline]
    pub fn prepare_ends(&mut self, role: RoleId) {
        if self.ends.get(role.index()).is_none_or(Option::is_none) {
            [role, role.inverse()].into_iter().for_each(|role| self.gather_ends(role));
        }
    }

    fn gather_ends(&mut self, role: RoleId) {
        let own = || self.roles.above(role).iter().filter_map(|above| self.own_ends.get(above));
        let ends = Ends {
            classes: sorted(own().flat_map(|ends| &ends.classes).copied()),
            tests: sorted(own().flat_map(|ends| &ends.tests).copied()),
            disjoint: sorted(own().flat_map(|ends| &ends.disjoint).copied()),
            has_literals: self.has_literals(role),
        };
        self.ends.resize(self.ends.len().max(role.index() + 1), None);
        self.ends[role.index()] = Some(ends);
    }

    #[inline]
    pub fn ends(&self, role: RoleId) -> &Ends {
        self.ends[role.index()].as_ref().expect("each link's role is prepared")
    }
}
