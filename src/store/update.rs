//! SPARQL Update. Oxigraph does not tell which quads it changes, so only the matching is left to its evaluator.

use super::Edit;
use super::direct;
use super::incoming::FreshNodes;
use super::source::is_derived;
use crate::deadline::Cancellation;
use crate::error::{Error, Result};
use crate::graph::term;
use crate::options::View;
use crate::query::allow_no_steps;
use crate::query::update::{Operation, Transfer, Update, Verb};
use crate::query::watch::bytes_of;
use oxrdf::{GraphName, NamedOrBlankNode, Quad, Term};
use spareval::{QueryResults, QuerySolution};
use spargebra::algebra::GraphTarget;
use spargebra::term::{GraphNamePattern, QuadPattern, TermPattern, TriplePattern};
use spargebra::{GraphUpdateOperation, Query};
use std::rc::Rc;

/// How each `WHERE` is matched.
pub struct Matcher<'a> {
    pub view: Option<View>,
    pub cancellation: &'a Cancellation,
}

pub fn apply(update: Update, edit: &mut Edit<'_>, matcher: &Matcher<'_>) -> Result<()> {
    update.operations.into_iter().try_for_each(|operation| match operation {
        Operation::Plain(operation) => plain(*operation, update.base.as_ref(), edit, matcher),
        Operation::Transfer(operation) => transfer(&operation, edit),
    })
}

fn transfer(Transfer { verb, is_silent, from, to }: &Transfer, edit: &mut Edit<'_>) -> Result<()> {
    Edit::check_writable(to.as_ref())?;
    if !edit.has_graph(from)? {
        let is_harmless = *is_silent || *verb == Verb::Add;
        return if is_harmless { Ok(()) } else { Err(Error::input(format!("there is no graph {from}"))) };
    }
    let quads = edit.after.quads_for_pattern(None, None, None, Some(from.as_ref())).collect::<Result<Vec<_>, _>>()?;
    if *verb != Verb::Add {
        edit.clear_graph(to)?;
    }
    edit.create_graph(to)?;
    quads.into_iter().try_for_each(|quad| edit.insert(Quad { graph_name: to.clone(), ..quad }))?;
    if *verb == Verb::Move { edit.drop_graph(from) } else { Ok(()) }
}

fn plain(
    operation: GraphUpdateOperation,
    base: Option<&oxiri::Iri<String>>,
    edit: &mut Edit<'_>,
    matcher: &Matcher<'_>,
) -> Result<()> {
    match operation {
        GraphUpdateOperation::InsertData { data } => {
            let mut fresh = FreshNodes::default();
            for quad in data {
                let [subject, object] = [quad.subject.into(), quad.object].map(|end| fresh.in_term(end));
                let triple = term::triple(subject, quad.predicate.into(), object);
                triple.into_iter().try_for_each(|triple| edit.insert(triple.in_graph(graph(&quad.graph_name))))?;
            }
        }
        GraphUpdateOperation::DeleteData { data } => {
            for quad in data {
                edit.remove(Quad::new(quad.subject, quad.predicate, quad.object, graph(&quad.graph_name)))?;
            }
        }
        GraphUpdateOperation::DeleteInsert { delete, insert, using, pattern } => {
            let delete = delete.into_iter().map(|quad| QuadPattern {
                subject: quad.subject.into(),
                predicate: quad.predicate,
                object: quad.object.into(),
                graph_name: quad.graph_name,
            });
            let query = Query::Select { dataset: using, pattern: *pattern, base_iri: base.cloned() };
            let [deleted, inserted] = matcher.fill([delete.collect(), insert], query, edit)?;
            deleted.into_iter().try_for_each(|quad| edit.remove(quad))?;
            for quad in inserted {
                // Functions can make a literal that no file could hold.
                let fault = quad.object.is_literal().then(|| crate::input::quad_fault(quad.as_ref())).flatten();
                fault.map_or_else(|| edit.insert(quad), |fault| Err(Error::input(fault)))?;
            }
        }
        GraphUpdateOperation::Load { silent: true, .. } => {}
        GraphUpdateOperation::Load { source, .. } => {
            return Err(Error::input(format!("LOAD {source} is not done: typica fetches nothing"))
                .with_hint("give the file to `typica load`, or send it to /store"));
        }
        GraphUpdateOperation::Create { silent, graph } => {
            let graph = graph.into();
            Edit::check_writable(GraphName::as_ref(&graph))?;
            if !silent && edit.has_graph(&graph)? {
                return Err(Error::input(format!("the graph {graph} exists already")));
            }
            edit.create_graph(&graph)?;
        }
        GraphUpdateOperation::Clear { silent, graph } => {
            targets(graph, silent, edit)?.iter().try_for_each(|graph| edit.clear_graph(graph))?
        }
        GraphUpdateOperation::Drop { silent, graph } => {
            targets(graph, silent, edit)?.iter().try_for_each(|graph| edit.drop_graph(graph))?
        }
    }
    Ok(())
}

fn graph(name: &spargebra::term::GraphName) -> GraphName {
    match name {
        spargebra::term::GraphName::NamedNode(name) => name.clone().into(),
        spargebra::term::GraphName::DefaultGraph => GraphName::DefaultGraph,
    }
}

/// `ALL` and `NAMED` mean the asserted graphs.
fn targets(target: GraphTarget, silent: bool, edit: &Edit<'_>) -> Result<Vec<GraphName>> {
    Ok(match target {
        GraphTarget::DefaultGraph => vec![GraphName::DefaultGraph],
        GraphTarget::AllGraphs => edit.graphs()?,
        GraphTarget::NamedGraphs => edit.graphs()?.split_off(1),
        GraphTarget::NamedNode(name) => {
            let graph = GraphName::from(name);
            Edit::check_writable(graph.as_ref())?;
            if !silent && !edit.has_graph(&graph)? {
                return Err(Error::input(format!("there is no graph {graph}")));
            }
            vec![graph]
        }
    })
}

impl Matcher<'_> {
    /// The quads of the templates to delete and to insert, for all solutions. One with an unbound variable or a
    /// misplaced term is left out.
    fn fill(&self, templates: [Vec<QuadPattern>; 2], mut query: Query, edit: &Edit<'_>) -> Result<[Vec<Quad>; 2]> {
        allow_no_steps(&mut query);
        let (mut filled, mut bytes, holding) = ([Vec::new(), Vec::new()], 0, self.cancellation.holding());
        let results = direct::evaluate(query, Rc::new(&edit.after), self.view, false, self.cancellation)?;
        let QueryResults::Solutions(solutions) = results else { return Ok(filled) };
        // To delete from whichever graph has a triple, or to replace it there, is to pass over the derived graphs.
        let [deleting, _] = &templates;
        let is_whichever = |graph: &GraphNamePattern| {
            matches!(graph, GraphNamePattern::Variable(_))
                && deleting.iter().any(|pattern| pattern.graph_name == *graph)
        };
        for solution in solutions {
            let mut values = Values { solution: solution?, fresh: FreshNodes::default() };
            for (quads, template) in filled.iter_mut().zip(&templates) {
                for pattern in template {
                    let is_meant =
                        |quad: &Quad| !is_derived(quad.graph_name.as_ref()) || !is_whichever(&pattern.graph_name);
                    let Some(quad) = values.quad(pattern).filter(is_meant) else { continue };
                    bytes += 2 * size_of::<Quad>() + bytes_of(&quad.object);
                    quads.push(quad);
                }
            }
            holding.set(bytes)?;
        }
        Ok(filled)
    }
}

struct Values {
    solution: QuerySolution,
    fresh: FreshNodes,
}

impl Values {
    fn quad(&mut self, pattern: &QuadPattern) -> Option<Quad> {
        let graph: GraphName = match &pattern.graph_name {
            GraphNamePattern::DefaultGraph => GraphName::DefaultGraph,
            GraphNamePattern::NamedNode(name) => name.clone().into(),
            GraphNamePattern::Variable(name) => {
                NamedOrBlankNode::try_from(self.solution.get(name)?.clone()).ok()?.into()
            }
        };
        let QuadPattern { subject, predicate, object, .. } = pattern.clone();
        let triple = TriplePattern { subject, predicate, object };
        Some(self.triple(triple)?.in_graph(graph))
    }

    fn triple(&mut self, pattern: TriplePattern) -> Option<oxrdf::Triple> {
        term::triple(self.term(pattern.subject)?, self.term(pattern.predicate.into())?, self.term(pattern.object)?)
    }

    fn term(&mut self, pattern: TermPattern) -> Option<Term> {
        Some(match pattern {
            TermPattern::NamedNode(name) => name.into(),
            TermPattern::Literal(literal) => literal.into(),
            TermPattern::BlankNode(node) => self.fresh.in_term(node.into()),
            TermPattern::Variable(name) => self.solution.get(&name)?.clone(),
            TermPattern::Triple(triple) => self.triple(*triple)?.into(),
        })
    }
}
