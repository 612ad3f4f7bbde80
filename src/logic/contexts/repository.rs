//! Reads each context's axioms from its graphs.

use super::ckrew::{self, Meta};
use super::hierarchy::{Context, Hierarchy};
use crate::answers::{Construct, Ignored, Loss, Phrase};
use crate::error::Result;
use crate::graph::{Id, Map, Set, Triple, TripleSet, sorted};
use crate::logic::Input;
use crate::owl::{Axiom, Concepts, Defaults, Profile, Remarks, Source, Statement};
use crate::survey::{self, Extent, Index};
use crate::vocab::*;

/// SROIQ-RL, with `eval`.
const PROFILE: Profile = Profile {
    left: &[UNION_OF, SOME_VALUES_FROM, HAS_VALUE, ONE_OF, EVAL_OF],
    right: &[COMPLEMENT_OF, ALL_VALUES_FROM, HAS_VALUE, MAX_CARDINALITY],
    opaque: &[],
    words: &[
        INVERSE_OF,
        EVAL_OF,
        PROPERTY_CHAIN_AXIOM,
        TRANSITIVE_PROPERTY,
        SYMMETRIC_PROPERTY,
        ASYMMETRIC_PROPERTY,
        IRREFLEXIVE_PROPERTY,
        FUNCTIONAL_PROPERTY,
        INVERSE_FUNCTIONAL_PROPERTY,
        PROPERTY_DISJOINT_WITH,
        NEGATIVE_PROPERTY_ASSERTION,
        DIFFERENT_FROM,
        ALL_DIFFERENT,
    ],
    defaults: Defaults::All,
    marks: &[DEFEASIBLE_OVER],
};

pub struct Repository {
    pub hierarchy: Hierarchy,
    pub concepts: Concepts,
    /// Each with the context that states it.
    pub statements: Vec<(Context, Statement)>,
    /// The asserted triples of the global knowledge.
    pub global: TripleSet,
    /// Asserted triples that look strict and are defaults, each with its graph. `None` is the global knowledge.
    pub withheld: Set<(Option<Id>, Triple)>,
    pub meta: Meta,
}

/// A graph's statements as they are written.
struct Module<'a> {
    name: Option<Id>,
    graph: &'a TripleSet,
    statements: Vec<Statement>,
    withheld: Map<Triple, Triple>,
}

impl<'a> Module<'a> {
    fn read(name: Option<Id>, graph: &'a TripleSet, input: Input<'_>, concepts: &mut Concepts) -> Result<Self> {
        let (index, dataset) = (Index::new(graph), input.dataset);
        let annotations = &survey::annotations(&index, dataset)?;
        let source = Source { dataset, graph, extent: Extent::OneGraph, annotations, options: input.options };
        let (mut statements, withheld) = source.statements(concepts)?;
        statements.extend(ckrew::evaluations(&index, concepts, dataset)?);
        Ok(Self { name, graph, statements, withheld })
    }
}

impl Repository {
    pub fn read(input: Input<'_>) -> Result<(Self, Ignored, Vec<Phrase>)> {
        let (dataset, mut concepts, mut ignored) = (input.dataset, Concepts::default(), Ignored::default());
        let (global, named): (Vec<_>, Vec<_>) =
            dataset.graphs().partition(|(name, _)| matches!(name, None | Some(CKR_GLOBAL)));
        let global: TripleSet = global.iter().flat_map(|(_, triples)| triples.iter().copied()).collect();
        let everywhere = Module::read(None, &global, input, &mut concepts)?;
        let (usable, _) = PROFILE.fit(everywhere.statements.clone(), &mut concepts, &mut Ignored::default());
        let meta = Meta::derive(input, &usable, &concepts)?;
        let declared = input.index.typed(CONTEXT).iter().map(|triple| triple[0]);
        let hierarchy = Hierarchy::read(input, sorted(declared.chain(meta.members(CKR_CONTEXT))))?;

        let is_relation = |term| hierarchy.relations.iter().any(|relation| relation.name == Some(term));
        let mut modules = vec![(vec![hierarchy.global()], everywhere)];
        for (name, graph) in named.iter().filter_map(|(name, graph)| Some(((*name)?, graph))) {
            let owners = sorted([name].into_iter().chain(meta.users(name)).filter_map(|owner| hierarchy.find(owner)));
            if owners.is_empty() {
                // The hierarchy is read from every graph.
                let is_hierarchy = |triple: &Triple| {
                    is_relation(triple[1]) || matches!(triple[1..], [TYPE, CONTEXT | CONTEXT_RELATION] | [PRIORITY, _])
                };
                ignored.add(
                    Construct::StrayGraph,
                    Loss::Axiom,
                    graph.iter().copied().filter(|triple| !is_hierarchy(triple)),
                );
            } else {
                modules.push((owners, Module::read(Some(name), graph, input, &mut concepts)?));
            }
        }

        let remarks = Remarks::among(modules.iter().flat_map(|(_, module)| &module.statements), &concepts, dataset);
        let is_structure = |statement: &Statement| {
            statement.axiom == Axiom::Other(CONTEXT)
                || is_relation(statement.triple[1])
                || ckrew::is_meta(statement, &global, &meta)
        };
        let (mut statements, mut withheld) = (Vec::new(), Set::default());
        for (owners, module) in modules {
            let mut written = module.statements;
            written.retain(|statement| !remarks.has(statement));
            written.extend(remarks.assertions_in(module.graph, &module.withheld, &mut concepts));
            written.retain(|statement| !is_structure(statement));
            let homeless =
                written.extract_if(.., |statement| statement.default.is_some() && hierarchy.names.is_empty());
            ignored.add(Construct::NoContext, Loss::Default, homeless.map(|statement| statement.triple));
            let (fitted, _) = PROFILE.fit(written, &mut concepts, &mut ignored);
            statements
                .extend(fitted.iter().flat_map(|statement| owners.iter().map(|&owner| (owner, statement.clone()))));
            let twins = module.withheld.into_keys().filter(|triple| !matches!(triple[1], SC_T | SP_T));
            withheld.extend(twins.map(|triple| (module.name, triple)));
        }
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
