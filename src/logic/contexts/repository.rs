//! Reads each context's axioms from its graphs.

use super::ckrew::{self, Meta};
use super::hierarchy::{Context, Hierarchy};
use crate::error::Result;
use crate::graph::{Id, Set, Triple, TripleSet, sorted};
use crate::logic::{Ignored, Input, Phrase, phrase};
use crate::owl::{Axiom, Concepts, Reader, Remarks, Statement};
use crate::present::Names;
use crate::survey::{self, Index};
use crate::vocab::*;

pub struct Repository {
    pub hierarchy: Hierarchy,
    pub concepts: Concepts,
    /// Each with the context that states it.
    pub statements: Vec<(Context, Statement)>,
    /// The asserted triples of the global knowledge.
    pub global: TripleSet,
    /// Asserted triples that stand for annotated defaults.
    pub withheld: Set<Triple>,
    pub meta: Meta,
}

impl Repository {
    pub fn read(input: Input<'_>) -> Result<(Self, Vec<Ignored>, Vec<Phrase>)> {
        let dataset = input.dataset;
        let (mut concepts, mut withheld) = (Concepts::default(), Set::default());
        let mut read = |graph: &TripleSet, concepts: &mut Concepts| -> Result<Vec<Statement>> {
            let index = Index::new(graph);
            let mut reader = Reader::new(graph, Names::new(dataset), concepts, input.options.max_nesting);
            let (mut statements, twins) = reader.with_remarks(&survey::annotations(&index, dataset)?)?;
            withheld.extend(twins.into_iter().map(|(triple, _)| triple));
            statements.extend(ckrew::evaluations(&index, concepts, dataset)?);
            Ok(statements)
        };
        let (global, named): (Vec<_>, Vec<_>) =
            dataset.graphs().partition(|(name, _)| matches!(name, None | Some(CKR_GLOBAL)));
        let global: TripleSet = global.iter().flat_map(|(_, triples)| triples.iter().copied()).collect();
        let everywhere = read(&global, &mut concepts)?;
        let meta = Meta::derive(input, &everywhere, &concepts)?;
        let declared = input.index.typed(CONTEXT).iter().map(|triple| triple[0]);
        let hierarchy = Hierarchy::read(input, sorted(declared.chain(meta.members(CKR_CONTEXT))))?;

        let is_relation = |term| hierarchy.relations.iter().any(|relation| relation.name == Some(term));
        let is_structure = |statement: &Statement| {
            statement.axiom == Axiom::Other(CONTEXT)
                || is_relation(statement.triple[1])
                || ckrew::is_meta(statement, &global, &meta)
        };
        let mut statements: Vec<_> = everywhere.into_iter().map(|statement| (hierarchy.global(), statement)).collect();
        let mut strays = Vec::new();
        for (name, graph) in named.into_iter().filter_map(|(name, graph)| Some((name?, graph))) {
            let owners = sorted(
                hierarchy.find(name).into_iter().chain(meta.users(name).filter_map(|user| hierarchy.find(user))),
            );
            match owners[..] {
                [] => strays.extend(graph.iter()),
                [only] => {
                    statements.extend(read(&graph, &mut concepts)?.into_iter().map(|statement| (only, statement)))
                }
                _ => statements.extend(
                    read(&graph, &mut concepts)?
                        .iter()
                        .flat_map(|statement| owners.iter().map(|&owner| (owner, statement.clone()))),
                ),
            }
        }
        let remarks = Remarks::among(statements.iter().map(|(_, statement)| statement), &concepts, dataset.union());
        statements.retain(|(_, statement)| !is_structure(statement) && !remarks.has(statement));
        // The hierarchy is read from every graph.
        strays.retain(|triple: &Triple| {
            !is_relation(triple[1]) && !matches!(triple[1..], [TYPE, CONTEXT | CONTEXT_RELATION] | [PRIORITY, _])
        });
        let ignored = vec![Ignored { construct: phrase!("a named graph that belongs to no context"), axioms: strays }];
        let warnings = meta.missing_modules(dataset).into_iter().collect();
        Ok((Self { hierarchy, concepts, statements, global, withheld, meta }, ignored, warnings))
    }

    /// The names of the graphs that hold a context's own knowledge.
    pub fn graphs_of(&self, context: Context) -> Vec<Id> {
        self.hierarchy.name(context).into_iter().flat_map(|name| self.meta.modules(name).chain([name])).collect()
    }

    /// The contexts that an `eval` reads: the one named, or the members of a class of contexts.
    pub fn evaluated(&self, term: Id) -> Vec<Context> {
        sorted(self.meta.members(term).chain([term]).filter_map(|name| self.hierarchy.find(name)))
    }
}
