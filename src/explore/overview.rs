//! The result in numbers, and what `check` finds.

use super::atlas::is_own;
use super::{Visit, cached, page};
use crate::answers::Finding;
use crate::error::Result;
use crate::graph::Id;
use crate::logic::Facts;
use crate::options::{Choice, Logic};
use crate::vocab::TYPE;
use serde_json::{Value as Json, json};

const PAGE: usize = 5;
const MOST_MEMBERS: usize = 12;

pub struct Checked {
    findings: Vec<Json>,
    unread: usize,
}

impl Visit<'_> {
    pub(super) fn about(&self) -> Json {
        let (summary, dataset, atlas) = (self.result.summary(), self.dataset(), self.atlas);
        let has_own_type =
            |own: &&[[Id; 3]]| own.iter().any(|triple| triple[1] == TYPE && is_own(dataset.terms.text(triple[2])));
        let subjects = atlas.graph.facts().chunk_by(|a, b| a[0] == b[0]);
        let is_individual = |&term: &Id| is_own(dataset.terms.text(term)) && atlas.hierarchy_of(term).is_none();
        let individuals = subjects.filter(has_own_type).map(|own| own[0][0]).filter(is_individual).count();
        let usual: String = dataset.prefixes.with_usual().map(|(name, _)| format!("{name}: ")).collect();
        let has_closure = summary.defaults > 0 && matches!(summary.logic, Logic::Rdfs | Logic::Alc | Logic::Dl);
        let contexts = self.result.reasoned().derived.contexts.iter().map(|graphs| self.words.term(graphs.name));
        json!({
            "logic": summary.logic.name(),
            "closure": has_closure.then(|| self.result.closure().name()),
            "files": dataset.files().iter().filter(|name| !name.is_empty()).collect::<Vec<_>>(),
            "warnings": self.result.warnings(),
            "prefixes": dataset.prefixes.for_text(&usual, &dataset.terms).to_json(),
            "context": self.result.context.map(|context| dataset.terms.text(context)),
            "contexts": contexts.collect::<Json>(),
            "counts": {
                "classes": atlas.classes.size(),
                "properties": atlas.properties.size(),
                "individuals": individuals,
                "defaults": summary.defaults,
                "asserted": summary.asserted,
                "certain": summary.strict,
                "presumed": summary.typical + summary.presumed,
                "cautious": summary.cautious,
            },
        })
    }

    pub(super) fn findings(&self) -> Result<Json> {
        let reasoned = self.result.reasoned();
        let finding = |finding: &Finding| {
            let member = |terms: &Vec<Id>| terms.iter().map(|&term| self.words.of_term(term)).collect();
            json!({
                "kind": finding.kind.name(),
                "problem": finding.is_problem,
                "cause": self.words.sentence(&finding.title),
                "members": page(&finding.members, 0, MOST_MEMBERS, member),
                "proof": self.words.steps(&finding.proof),
            })
        };
        let check = |facts: Facts<'_>| {
            let findings = reasoned.ordered_findings(facts)?.iter().map(finding).collect();
            Ok(Checked { findings, unread: reasoned.unread_axioms(facts) })
        };
        let Checked { findings: all, unread } = &*cached(&self.memory.findings, || self.result.answer(0, check))?;
        let mut listing = page(all, self.offset(), PAGE, Json::clone);
        listing["problems"] = all.iter().filter(|finding| finding["problem"] == true).count().into();
        listing["unread"] = (*unread).into();
        Ok(listing)
    }
}
