//! The contexts, and the relations that order them.

use crate::error::{Error, Result};
use crate::graph::{Adjacency, Id, Marks, Names, sorted, term};
use crate::logic::Input;
use crate::vocab::*;

/// A context's position in [`Hierarchy::names`]. One past the last is the global knowledge, which is above all.
pub type Context = u32;

pub struct Relation {
    /// `None` for the relation of the global defaults that name none, which orders no two contexts.
    pub name: Option<Id>,
    /// From a context to those directly above it.
    pub up: Adjacency<Context>,
    down: Adjacency<Context>,
}

pub struct Hierarchy {
    pub names: Vec<Id>,
    /// The one that counts most first.
    pub relations: Vec<Relation>,
}

impl Hierarchy {
    pub fn read(input: Input<'_>, names: Vec<Id>) -> Result<Self> {
        let (graph, shown) = (input.index.graph, Names::new(input.dataset));
        if let Some(&blank) = names.iter().find(|&&name| term::iri(shown.full(name)).is_none()) {
            return Err(Error::input(format!("the context {} needs an IRI for a name", shown.term(blank))));
        }
        let mut hierarchy = Self { names, relations: Vec::new() };
        for name in relations_by_priority(input)? {
            let edge = |&triple @ [below, _, above]: &[Id; 3]| {
                let stranger =
                    || Error::input("it relates something that is not declared a context").at(shown.place(triple));
                hierarchy.find(below).zip(hierarchy.find(above)).ok_or_else(stranger)
            };
            let up =
                Adjacency::new(graph.iter().filter(|triple| triple[1] == name).map(edge).collect::<Result<Vec<_>>>()?);
            let mut above = Marks::new(hierarchy.len());
            if let Some(context) =
                (0..hierarchy.global()).find(|&context| above.beyond(&up, context).contains(&context))
            {
                let (relation, context) = (shown.term(name), shown.term(hierarchy.names[context as usize]));
                return Err(Error::input(format!("the context relation {relation} has a cycle through {context}")));
            }
            hierarchy.relations.push(Relation { name: Some(name), down: up.reversed(), up });
        }
        hierarchy.relations.push(Relation { name: None, up: Adjacency::new([]), down: Adjacency::new([]) });
        Ok(hierarchy)
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn global(&self) -> Context {
        self.names.len() as Context
    }

    pub fn name(&self, context: Context) -> Option<Id> {
        self.names.get(context as usize).copied()
    }

    pub fn find(&self, name: Id) -> Option<Context> {
        self.names.binary_search(&name).ok().map(|position| position as Context)
    }

    /// In order: a context and those below it along any relations but `except`.
    pub fn at_or_below(&self, context: Context, except: Option<usize>) -> Vec<Context> {
        if context == self.global() {
            return if except.is_some() { vec![context] } else { (0..=context).collect() };
        }
        let (mut found, mut next) = (Marks::new(self.len()), 0);
        found.insert(context);
        while let Some(&context) = found.members().get(next) {
            next += 1;
            for (_, relation) in self.relations.iter().enumerate().filter(|(position, _)| Some(*position) != except) {
                relation.down[context].iter().for_each(|&below| _ = found.insert(below));
            }
        }
        sorted(found.members().iter().copied())
    }

    /// In order: the contexts strictly below any of these along one relation.
    pub fn below(&self, contexts: &[Context], relation: usize) -> Vec<Context> {
        if contexts.contains(&self.global()) {
            return (0..self.global()).collect();
        }
        let down = &self.relations[relation].down;
        sorted(
            Marks::new(self.len())
                .reach(down, contexts.iter().flat_map(|&context| &down[context]).copied())
                .iter()
                .copied(),
        )
    }
}

fn relations_by_priority(input: Input<'_>) -> Result<Vec<Id>> {
    let (index, shown) = (input.index, Names::new(input.dataset));
    let priority = |relation: Id| {
        let number = |&triple: &[Id; 3]| {
            let number =
                term::split_literal(shown.full(triple[2])).and_then(|(digits, _)| digits.trim().parse::<u32>().ok());
            number
                .filter(|&number| number > 0)
                .ok_or_else(|| Error::input("a priority must be a whole number from 1").at(shown.place(triple)))
        };
        Ok((index.graph.starting(&[relation, PRIORITY]).iter().map(number).collect::<Result<Vec<u32>>>()?, relation))
    };
    let declared =
        sorted(index.typed(CONTEXT_RELATION).iter().map(|triple| priority(triple[0])).collect::<Result<Vec<_>>>()?);
    if let Some(pair) =
        declared.windows(2).find(|pair| pair.iter().any(|relation| relation.0.len() != 1) || pair[0].0 == pair[1].0)
    {
        let [first, second] = [0, 1].map(|position| shown.term(pair[position].1));
        return Err(Error::input(format!(
            "the context relations {first} and {second} each need one ty:priority, and the two must differ"
        )));
    }
    // CKRew's two relations need no declaration, and time counts before coverage.
    let is_used = |&(relation, mark): &(Id, Id)| {
        !index.with(relation).is_empty() || index.with(CKR_AXIOM_TYPE).iter().any(|triple| triple[2] == mark)
    };
    let ckrew = [(CKR_LATER, CKR_OVER_TIME), (CKR_NARROWER, CKR_OVER_COVERAGE)]
        .into_iter()
        .filter(is_used)
        .map(|(relation, _)| relation);
    let declared: Vec<Id> = declared.into_iter().map(|(_, relation)| relation).collect();
    Ok(declared.iter().copied().chain(ckrew.filter(|relation| !declared.contains(relation))).collect())
}
