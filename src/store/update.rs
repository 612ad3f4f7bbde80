//! SPARQL Update. Oxigraph finds the matches, but it does not tell which quads it changes, so they are changed here.

use super::Edit;
use super::edit::rename;
use crate::error::{Error, Result};
use crate::graph::{Map, term};
use crate::query::update::{Operation, Transfer, Update, Verb};
use oxigraph::sparql::{CancellationToken, QueryResults, QuerySolution, SparqlEvaluator};
use oxrdf::{BlankNode, GraphName, NamedOrBlankNode, Quad, Term};
use spargebra::algebra::GraphTarget;
use spargebra::term::{GraphNamePattern, QuadPattern, TermPattern, TriplePattern};
use spargebra::{GraphUpdateOperation, Query};

pub fn apply(update: Update, edit: &mut Edit<'_>, cancel: &CancellationToken) -> Result<()> {
    update.operations.into_iter().try_for_each(|operation| match operation {
        Operation::Plain(operation) => plain(*operation, update.base.as_ref(), edit, cancel),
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
    cancel: &CancellationToken,
) -> Result<()> {
    match operation {
        GraphUpdateOperation::InsertData { data } => {
            let mut fresh: Map<BlankNode, BlankNode> = Map::default();
            for quad in data {
                let mut ends = [quad.subject.into(), quad.object];
                ends.iter_mut()
                    .for_each(|end| rename(end, &mut |node| *node = fresh.entry(node.clone()).or_default().clone()));
                let [subject, object] = ends;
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
            let query = SparqlEvaluator::new().with_cancellation_token(cancel.clone()).for_query(query);
            let [deleted, inserted] = match query.on_transaction(&edit.after).execute()? {
                QueryResults::Solutions(solutions) => fill([delete.collect(), insert], solutions)?,
                _ => Default::default(),
            };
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

/// The quads of each template for all solutions. One with an unbound variable or a misplaced term is left out.
fn fill(
    templates: [Vec<QuadPattern>; 2],
    solutions: oxigraph::sparql::QuerySolutionIter<'_>,
) -> Result<[Vec<Quad>; 2]> {
    let mut filled = [Vec::new(), Vec::new()];
    for solution in solutions {
        let mut values = Values { solution: solution?, fresh: Map::default() };
        for (quads, template) in filled.iter_mut().zip(&templates) {
            quads.extend(template.iter().filter_map(|pattern| values.quad(pattern)));
        }
    }
    Ok(filled)
}

struct Values {
    solution: QuerySolution,
    fresh: Map<BlankNode, BlankNode>,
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
            TermPattern::BlankNode(node) => self.fresh.entry(node).or_default().clone().into(),
            TermPattern::Variable(name) => self.solution.get(&name)?.clone(),
            TermPattern::Triple(triple) => self.triple(*triple)?.into(),
        })
    }
}
