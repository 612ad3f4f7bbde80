//! The models as a whole: their number and exceptions, ties, the report, and the picture of the hierarchy.

use super::Contexts;
use super::diagram::TRUE;
use super::models::Models;
use crate::answers::*;
use crate::answers::{Name, Phrase, phrase};
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Id, Map, Triple, sorted};
use crate::logic::Facts;
use crate::options::{Choice, Preference};
use crate::rules::Atom;
use num_bigint::BigUint;
use std::collections::BTreeMap;

/// One default overridden in one context.
pub struct Exception {
    pub context: Id,
    pub default: Claim,
    /// The context that states it. `None` is the global knowledge.
    pub source: Option<Id>,
    pub relation: Option<Id>,
    pub instances: Vec<Vec<Id>>,
}

pub struct Listing {
    pub justified: BigUint,
    pub preferred: BigUint,
    pub preference: Preference,
    pub is_eval_disconnected: bool,
    /// The exceptions that all models of the chosen set have; then, for some of them, their further ones.
    pub common: Vec<Exception>,
    pub models: Vec<Vec<Exception>>,
}

impl Contexts {
    fn grouped(&self, instances: impl IntoIterator<Item = Atom>) -> Vec<Exception> {
        let mut groups: BTreeMap<_, Vec<Vec<Id>>> = BTreeMap::new();
        for instance in instances.into_iter().filter_map(|atom| self.ground.instance(atom)) {
            groups.entry((instance.context, instance.default)).or_default().push(instance.about.to_vec());
        }
        let (hierarchy, concepts) = (&self.repository.hierarchy, &self.repository.concepts);
        let describe = |((context, default), instances): ((_, u32), _)| {
            let default = &self.program.defaults[default as usize];
            let (source, statement) = &self.repository.statements[default.statement];
            let (context, source, relation) =
                (hierarchy.name(context)?, hierarchy.name(*source), hierarchy.relations[default.relation].name);
            Some(Exception {
                context,
                default: concepts.claim(&statement.axiom, true),
                source,
                relation,
                instances: sorted::<Vec<Id>>(instances),
            })
        };
        groups.into_iter().filter_map(describe).collect()
    }

    /// The instances that are overridden in all the models, and those overridden in only some.
    fn overridden(&self, models: &Models) -> (Vec<Atom>, Vec<Atom>) {
        let instances = self.conflicts.list.iter().flat_map(|conflict| &conflict.instances).copied();
        instances.filter(|&atom| models.value(atom) != TRUE).partition(|&atom| models.value(atom) == super::FALSE)
    }

    pub(super) fn with_models<T>(
        &self,
        is_justified: bool,
        deadline: &Deadline,
        work: impl FnOnce(&mut Models) -> Result<T>,
    ) -> Result<T> {
        if is_justified {
            work(&mut Models::justified(&self.ground, &self.conflicts, deadline)?)
        } else {
            work(&mut self.preferred(deadline))
        }
    }

    pub fn listing(&self, is_justified: bool, limit: usize, deadline: &Deadline) -> Result<Listing> {
        let mut repeats: Map<usize, u32> = Map::default();
        self.conflicts.list.iter().for_each(|conflict| {
            *repeats.entry(self.conflicts.shapes[conflict.shape].solutions.len()).or_default() += 1
        });
        let justified = repeats.into_iter().map(|(ways, repeats)| BigUint::from(ways).pow(repeats)).product();
        let preferred = self.preferred(deadline).count.clone();
        self.with_models(is_justified, deadline, |models| {
            let common = sorted(self.overridden(models).0);
            let further = |model| {
                self.grouped(self.overridden_in(&model).into_iter().filter(|atom| common.binary_search(atom).is_err()))
            };
            let listed = models.iter(TRUE)?.take(limit).map(further).collect();
            let (preference, is_eval_disconnected) = (self.preference, self.is_eval_disconnected);
            Ok(Listing {
                justified,
                preferred,
                preference,
                is_eval_disconnected,
                common: self.grouped(common),
                models: listed,
            })
        })
    }

    /// The assertions of the first preferred model, by context.
    pub fn one_model(&self, deadline: &Deadline) -> Result<BTreeMap<Id, Vec<Triple>>> {
        let model = self.preferred(deadline).iter(TRUE)?.next().unwrap_or_default();
        let horn = self.chained_without(&self.overridden_in(&model));
        let mut graphs: BTreeMap<Id, Vec<Triple>> = BTreeMap::new();
        for (context, triple) in
            self.ground.atoms().filter(|&atom| horn.holds(atom)).filter_map(|atom| self.ground.assertion(atom))
        {
            self.repository
                .hierarchy
                .name(context)
                .into_iter()
                .for_each(|name| graphs.entry(name).or_default().push(triple));
        }
        Ok(graphs)
    }

    pub(super) fn findings(&self, facts: Facts<'_>) -> Result<Vec<Finding>> {
        let models = self.preferred(facts.deadline);
        if models.count == 0u8.into() {
            let title = phrase!(
                "no model is preferred: the preference runs in a circle here; `typica models --justified` shows the models"
            );
            return Ok(vec![Finding {
                kind: FindingKind::NoModel,
                is_problem: true,
                title,
                members: Vec::new(),
                proof: Vec::new(),
            }]);
        }
        let mut ties: BTreeMap<_, Vec<Vec<Id>>> = BTreeMap::new();
        for conflict in &self.conflicts.list {
            let tied = conflict.instances.iter().filter(|&&atom| models.value(atom) > TRUE);
            let tied: Vec<_> = tied.filter_map(|&atom| self.ground.instance(atom)).collect();
            if let Some(first) = tied.first() {
                let statements =
                    sorted(tied.iter().map(|instance| self.program.defaults[instance.default as usize].statement));
                ties.entry((first.context, statements))
                    .or_default()
                    .extend(sorted(tied.iter().map(|instance| instance.about.to_vec())));
            }
        }
        let describe = |((context, statements), members): ((_, Vec<usize>), _)| {
            let sentences = statements.iter().map(|&position| {
                self.repository.concepts.sentence(&self.repository.statements[position].1.axiom, true)
            });
            let title = phrase!("{} in {}", Phrase::join(sentences, " against "), self.repository.place(context));
            Finding {
                kind: FindingKind::Tie,
                is_problem: false,
                title,
                members,
                proof: statements.iter().map(|&position| self.axiom_step(position).leaf()).collect(),
            }
        };
        Ok(ties.into_iter().map(describe).collect())
    }

    pub(super) fn report_entries(&self) -> Vec<ReportEntry> {
        let (always, sometimes) = self.overridden(&self.preferred(&Deadline::default()));
        let run = vec![
            ("preference", Value::Claim(phrase!("{}", self.preference.name()).into())),
            ("evalDisconnected", Value::Flag(self.is_eval_disconnected)),
        ];
        let mut entries = vec![ReportEntry { class: "Run", details: run }];
        for (class, instances) in [("Exception", always), ("Tie", sometimes)] {
            for Exception { context, default, source, instances, .. } in self.grouped(instances) {
                let about = sorted(instances.iter().map(|instance| instance[0])).into_iter().map(Value::Term).collect();
                let details = [
                    ("context", Value::Term(context)),
                    ("axiom", Value::Claim(default)),
                    ("about", Value::List(about)),
                ];
                entries.push(ReportEntry {
                    class,
                    details: details
                        .into_iter()
                        .chain(source.map(|source| ("statedIn", Value::Term(source))))
                        .collect(),
                });
            }
        }
        entries
    }

    pub(super) fn hierarchy_picture(&self) -> Picture {
        let hierarchy = &self.repository.hierarchy;
        let node = |&name: &Id| PictureNode {
            term: Some(name),
            label: phrase!("{}", Name(name)),
            shape: Shape::Context,
            rank: None,
        };
        let mut picture = Picture { nodes: hierarchy.names.iter().map(node).collect(), edges: Vec::new() };
        for relation in &hierarchy.relations {
            let label = Phrase::join(relation.name.map(Name), "");
            picture.edges.extend(relation.up.iter().map(|(from, &to)| PictureEdge {
                from: from as usize,
                to: to as usize,
                stroke: Stroke::Link,
                label: label.clone(),
            }));
        }
        picture
    }
}
