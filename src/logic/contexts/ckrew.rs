//! The format of the CKRew prototype, in which reasoning over the global knowledge says what the contexts are.

use super::closure::Strict;
use super::rules::Program;
use crate::answers::{Name, Phrase, phrase};
use crate::error::{Error, Result};
use crate::graph::{Dataset, Id, Names, TripleSet, sorted};
use crate::logic::Input;
use crate::owl::{Axiom, Concept, Concepts, Role, Statement};
use crate::survey::Index;
use crate::vocab::*;

/// What follows about contexts and modules, as object, predicate, subject.
#[derive(Default)]
pub struct Meta(TripleSet);

impl Meta {
    pub fn derive(input: Input<'_>, global: &[Statement], concepts: &Concepts) -> Result<Self> {
        let mut concepts = concepts.clone();
        let program = Program::of_one_context(
            global.iter().filter(|statement| statement.default.is_none()),
            &mut concepts,
            input.dataset,
        );
        let strict = Strict::new(&program, &concepts, input)?;
        let assertions = strict.facts.facts().iter().filter_map(|&fact| strict.assertion(fact));
        let triples = assertions.map(|(_, triple)| triple).filter(|triple| matches!(triple[1], TYPE | CKR_HAS_MODULE));
        // What has a module is a context, as CKRew's schema says.
        let owners = input.index.with(CKR_HAS_MODULE).iter().map(|triple| [triple[0], TYPE, CKR_CONTEXT]);
        Ok(Self(triples.chain(owners).map(|[subject, predicate, object]| [object, predicate, subject]).collect()))
    }

    pub fn members(&self, class: Id) -> impl Iterator<Item = Id> {
        self.0.objects(class, TYPE)
    }

    pub fn users(&self, module: Id) -> impl Iterator<Item = Id> {
        self.0.objects(module, CKR_HAS_MODULE)
    }

    pub fn modules(&self, context: Id) -> impl Iterator<Item = Id> {
        self.0.iter().filter(move |triple| triple[1..] == [CKR_HAS_MODULE, context]).map(|triple| triple[0])
    }

    /// A warning for the modules that some context has and no file or graph fills.
    pub fn missing_modules(&self, dataset: &Dataset) -> Option<Phrase> {
        let filled: Vec<Id> = dataset.graphs().filter_map(|(name, _)| name).collect();
        let missing = sorted(
            self.0
                .iter()
                .filter(|triple| triple[1] == CKR_HAS_MODULE && !filled.contains(&triple[0]))
                .map(|triple| triple[0]),
        );
        let names = Phrase::join(missing.iter().copied().map(Name), ", ");
        (!missing.is_empty())
            .then(|| phrase!("no graph or file is named after these modules, so they are empty: {names}"))
    }
}

/// Whether a statement is about contexts and modules, rather than knowledge that holds in them.
pub fn is_meta(statement: &Statement, global: &TripleSet, meta: &Meta) -> bool {
    let [subject, _, object] = statement.triple;
    statement.triple.iter().any(|term| [CKR_CONTEXT, CKR_MODULE, CKR_HAS_MODULE, CKR_AXIOM_TYPE_CLASS].contains(term))
        || global.contains([object, ON_PROPERTY, CKR_HAS_MODULE])
        || (statement.axiom.is_assertion()
            && meta.0.contains([CKR_CONTEXT, TYPE, subject])
            && global.contains(statement.triple))
}

/// A named class or property that stands for another as it is in some contexts.
pub fn evaluations(index: &Index<'_>, concepts: &mut Concepts, dataset: &Dataset) -> Result<Vec<Statement>> {
    let mut statements = Vec::new();
    for &triple @ [name, _, object] in index.with(CKR_EVAL_OBJECT) {
        let places = index.graph.starting(&[name, CKR_EVAL_META]);
        if places.is_empty() {
            return Err(Error::input("it has no ckr:hasEvalMeta").at(Names::new(dataset).place(triple)));
        }
        let is_role = index
            .graph
            .starting(&[name])
            .iter()
            .any(|own| own[1] == SUB_PROPERTY_OF || own[1..] == [TYPE, OBJECT_PROPERTY]);
        for &[_, _, place] in places {
            let axiom = if is_role {
                Axiom::SubRole(vec![Role::Eval(object, place)], Role::Named(name))
            } else {
                let class = concepts.named(object);
                Axiom::SubClass(concepts.add(Concept::Eval(class, place)), concepts.named(name))
            };
            statements.push(Statement::strict(axiom, [name, EVAL_OF, object], triple));
        }
    }
    Ok(statements)
}
