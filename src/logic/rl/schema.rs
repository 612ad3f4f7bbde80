//! The axioms and defaults of the input, and those that turn out to follow from its data.

use super::outside::Outside;
use crate::answers::{Construct, Ignored, Loss};
use crate::error::Result;
use crate::graph::{Id, Map, Set, Triple, TripleSet, term};
use crate::logic::Input;
use crate::owl::{Axiom, ByRules, ConceptId, Concepts, Role, Statement};
use crate::vocab::*;
use rayon::prelude::*;

/// What a default says.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Typically {
    Class(ConceptId, ConceptId),
    Property(Id, Role),
}

pub struct RuleDefault {
    pub says: Typically,
    /// A position in [`Schema::statements`].
    pub statement: usize,
    pub rank: Option<u32>,
    pub weight: Option<u32>,
}

impl RuleDefault {
    /// The same for one default that is written twice.
    fn key(&self) -> (Typically, u32, u32) {
        (self.says, self.rank.unwrap_or(0), self.weight.unwrap_or(1))
    }

    pub fn axiom(&self) -> Axiom {
        match self.says {
            Typically::Class(from, to) => Axiom::SubClass(from, to),
            Typically::Property(from, to) => Axiom::SubRole(vec![Role::Named(from)], to),
        }
    }
}

/// It only grows, so positions in it stay valid.
#[derive(Default)]
pub struct Schema {
    graph: TripleSet,
    /// The triples of that graph that are not asserted.
    pub derived: Set<Triple>,
    pub concepts: Concepts,
    pub statements: Vec<Statement>,
    pub defaults: Vec<RuleDefault>,
    pub expressions: Vec<(Id, ConceptId)>,
    /// The blank nodes that spell a class or a property.
    pub anonymous: Set<Id>,
    pub ignored: Ignored,
    met: Set<(Triple, Axiom, bool)>,
}

fn spells_anonymous(triple: Triple, input: Input<'_>) -> bool {
    (CLASS_CONSTRUCTORS.contains(&triple[1])
        || matches!(triple[1], ON_PROPERTY | INVERSE_OF | ON_DATATYPE | DATATYPE_COMPLEMENT_OF))
        && term::is_blank(input.dataset.terms.text(triple[0]))
}

/// The asserted triples that give an individual a class expression.
pub fn typed_by_expressions(input: Input<'_>) -> Vec<Triple> {
    let nodes: Set<Id> =
        input.index.schema().filter(|&triple| spells_anonymous(triple, input)).map(|triple| triple[0]).collect();
    let graph: &[Triple] = if nodes.is_empty() { &[] } else { input.index.graph };
    graph.par_iter().copied().filter(|triple| triple[1] == TYPE && nodes.contains(&triple[2])).collect()
}

impl Schema {
    pub fn read(input: Input<'_>) -> Result<Self> {
        let triples = input.index.schema().filter(|triple| !matches!(triple[1], SAME_AS | DIFFERENT_FROM));
        let mut schema = Self { graph: triples.chain(typed_by_expressions(input)).collect(), ..Self::default() };
        schema.read_graph(input)?;
        Ok(schema)
    }

    /// Whether a fact may state an axiom, or be a part of one.
    #[inline]
    pub fn may_have(&self, [_, predicate, object]: Triple) -> bool {
        match predicate {
            TYPE if is_known(object) => !matches!(object, THING | NOTHING | NAMED_INDIVIDUAL),
            TYPE => !self.anonymous.is_empty() && self.anonymous.contains(&object),
            _ => is_known(predicate) && !matches!(predicate, SAME_AS | DIFFERENT_FROM),
        }
    }

    pub fn learn(&mut self, triples: Vec<Triple>, input: Input<'_>) -> Result<()> {
        if triples.is_empty() {
            return Ok(());
        }
        self.derived.extend(&triples);
        self.graph = self.graph.iter().copied().chain(triples).collect();
        self.read_graph(input)
    }

    fn read_graph(&mut self, input: Input<'_>) -> Result<()> {
        let ByRules { mut statements, expressions, broken } =
            input.source().statements_by_rules(&self.graph, &mut self.concepts)?;
        self.anonymous
            .extend(self.graph.iter().filter(|&&triple| spells_anonymous(triple, input)).map(|triple| triple[0]));
        let annotated: Set<Triple> = input.annotations.iter().map(|annotation| annotation.axiom).collect();
        for triple in broken {
            let is_default = matches!(triple[1], SC_T | SP_T) || annotated.contains(&triple);
            self.ignored.add(Construct::Malformed, if is_default { Loss::Default } else { Loss::Axiom }, [triple]);
        }
        // An expression is a class of its own here, so a name that is the same as its node must be tied to it.
        for &triple in input.index.with(SAME_AS) {
            for node in [triple[0], triple[2]] {
                if let Ok(position) = expressions.binary_search_by_key(&node, |&(node, _)| node) {
                    let (_, class) = expressions[position];
                    statements.push(Statement::strict(
                        Axiom::Equivalent(self.concepts.named(node), class),
                        triple,
                        triple,
                    ));
                }
            }
        }
        self.expressions = expressions;
        statements.retain(|statement| {
            self.met.insert((statement.triple, statement.axiom.clone(), statement.default.is_some()))
                || statement.default.is_some()
        });

        let mut outside = Outside::default();
        let mut known: Map<_, usize> =
            (0..).zip(&self.defaults).map(|(position, default)| (default.key(), position)).collect();
        for statement in statements {
            let Some(marks) = statement.default.as_deref() else {
                outside.count_axiom(&statement, &self.concepts, &mut self.ignored);
                self.statements.push(statement);
                continue;
            };
            let (rank, weight, before) = (marks.rank, marks.weight, self.defaults.len());
            let usable = outside.defaults(&statement, &mut self.concepts, &mut self.ignored).into_iter();
            for says in usable {
                let default = RuleDefault { says, statement: self.statements.len(), rank, weight };
                let position = *known.entry(default.key()).or_insert(self.defaults.len());
                match self.defaults.get_mut(position) {
                    Some(same) => (same.rank, same.weight) = (same.rank.or(rank), same.weight.or(weight)),
                    None => self.defaults.push(default),
                }
            }
            self.statements.extend((self.defaults.len() > before).then_some(statement));
        }
        if self.is_weighted() {
            let ranked = self.defaults.iter().filter(|default| default.rank.is_some());
            self.ignored.add(
                Construct::Word(RANK),
                Loss::PartOfDefault,
                ranked.map(|default| self.statements[default.statement].triple),
            );
        }
        Ok(())
    }

    pub fn is_weighted(&self) -> bool {
        self.defaults.iter().any(|default| default.weight.is_some())
    }

    pub fn declares(&self, term: Id, kind: Id) -> bool {
        self.graph.contains([term, TYPE, kind])
    }

    /// The terms that are declared to be of a kind, such as `owl:Class`.
    pub fn declared(&self, kind: Id) -> impl Iterator<Item = Id> {
        self.graph.iter().filter(move |triple| triple[1..] == [TYPE, kind]).map(|triple| triple[0])
    }
}
