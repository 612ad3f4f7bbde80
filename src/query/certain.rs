//! The certain answers of a conjunctive query across contexts: those that hold in every preferred model, perhaps for
//! different reasons in each.
//!
//! The query's conjunctive core is run on what holds in some model. Each answer's witnesses are then put to the
//! reasoner, and the core is replaced by the answers that pass, so that SPARQL does the aggregating and ordering.

use super::walk::{self, Part};
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Id, Map, Triple, term};
use crate::logic::contexts::Contexts;
use crate::options::View;
use crate::reasoned::Reasoned;
use oxigraph::sparql::{QueryResults, SparqlEvaluator};
use oxrdf::{Dataset, GraphName, NamedOrBlankNode, Term, Variable};
use spargebra::Query;
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern};

/// A triple pattern with its graph.
type QuadPattern = (Option<TermPattern>, [TermPattern; 3]);

/// `context` is the one that the default graph stands for.
pub fn rewrite(mut query: Query, result: &Reasoned, context: Option<Id>, deadline: &Deadline) -> Result<Query> {
    let contexts = result.contexts("--certain")?;
    let not_conjunctive = || {
        Error::input(
            "--certain needs a conjunctive query: triples, GRAPH, VALUES and FILTER, with no FROM, OPTIONAL, UNION, path or EXISTS",
        )
    };
    if query.dataset().is_some() || walk::has_exists(&mut query) {
        return Err(not_conjunctive());
    }
    if let Query::Ask { pattern, .. } | Query::Construct { pattern, .. } = &mut query {
        drop_projection(pattern);
    }
    let mut is_grouped = false;
    let slot = core_of(&mut query, &mut is_grouped).ok_or_else(not_conjunctive)?;
    let mut core = std::mem::take(slot);
    let mut named = Vec::new();
    core.on_in_scope_variable(|variable| named.extend((!named.contains(variable)).then(|| variable.clone())));
    // An aggregate counts distinct answers over all named variables. Elsewhere only the variables that are used matter.
    let used = used_variables(&mut query);
    named.retain(|variable| is_grouped || used.contains(variable));

    let mut patterns = Vec::new();
    collect(&mut core, None, &mut patterns);
    let dataset = possible_triples(result, contexts, context, &patterns)?;
    let everything = Query::Select { dataset: None, pattern: core, base_iri: None };
    let QueryResults::Solutions(solutions) =
        SparqlEvaluator::new().for_query(everything).on_queryable_dataset(&dataset).execute()?
    else {
        return Err(not_conjunctive());
    };
    let (mut positions, mut answers) = (Map::<Vec<Option<Term>>, usize>::default(), Vec::new());
    for solution in solutions {
        let solution = solution?;
        let id = |pattern: &TermPattern| {
            let value = match pattern {
                TermPattern::Variable(variable) => solution.get(variable)?.clone(),
                TermPattern::NamedNode(node) => node.clone().into(),
                TermPattern::Literal(literal) => literal.clone().into(),
                _ => return None,
            };
            result.dataset.terms.find(&term::text(value.as_ref()))
        };
        let assertion = |(graph, triple): &QuadPattern| {
            Some((graph.as_ref().map_or(context, id), [id(&triple[0])?, id(&triple[1])?, id(&triple[2])?]))
        };
        let answer = named.iter().map(|variable| solution.get(variable).cloned()).collect();
        let position = *positions.entry(answer).or_insert_with_key(|answer| {
            answers.push((answer.clone(), Vec::new()));
            answers.len() - 1
        });
        let (_, witnesses) = &mut answers[position];
        witnesses.push(patterns.iter().filter_map(assertion).collect::<Vec<(Option<Id>, Triple)>>());
    }
    let mut bindings = Vec::new();
    for (answer, witnesses) in answers {
        // A blank node is not a name, and so is no certain answer.
        let row: Option<Vec<Option<GroundTerm>>> =
            answer.into_iter().map(|value| value.map(GroundTerm::try_from).transpose().ok()).collect();
        bindings.extend(if contexts.is_certain(&witnesses, deadline)? { row } else { None });
    }
    bindings.sort_by_cached_key(|row| format!("{row:?}"));
    *core_of(&mut query, &mut is_grouped).ok_or_else(not_conjunctive)? =
        GraphPattern::Values { variables: named, bindings };
    Ok(query)
}

/// The variables that a query's modifiers and its template mention.
fn used_variables(query: &mut Query) -> Vec<Variable> {
    let mut used = Vec::new();
    if let Query::Construct { template, .. } = query {
        GraphPattern::Bgp { patterns: template.clone() }.on_in_scope_variable(|variable| used.push(variable.clone()));
    }
    walk::in_pattern(walk::pattern_of(query), &mut |part| {
        match part {
            Part::Pattern(GraphPattern::Project { variables, .. }) => used.extend_from_slice(variables),
            Part::Expression(Expression::Variable(variable) | Expression::Bound(variable)) => {
                used.push(variable.clone())
            }
            _ => {}
        }
        true
    });
    used
}

/// The parser projects an ASK or a CONSTRUCT on all its variables, which would make them all part of the answer.
fn drop_projection(pattern: &mut GraphPattern) {
    match pattern {
        GraphPattern::Slice { inner, .. } => drop_projection(inner),
        GraphPattern::Project { inner, .. } => *pattern = std::mem::take(inner),
        _ => {}
    }
}

/// The conjunctive pattern under the query's modifiers.
fn core_of<'a>(query: &'a mut Query, is_grouped: &mut bool) -> Option<&'a mut GraphPattern> {
    let mut pattern = walk::pattern_of(query);
    while !is_conjunctive(pattern) {
        *is_grouped |= matches!(pattern, GraphPattern::Group { .. });
        pattern = match pattern {
            GraphPattern::Project { inner, .. }
            | GraphPattern::Distinct { inner }
            | GraphPattern::Reduced { inner }
            | GraphPattern::Slice { inner, .. }
            | GraphPattern::OrderBy { inner, .. }
            | GraphPattern::Extend { inner, .. }
            | GraphPattern::Filter { inner, .. }
            | GraphPattern::Group { inner, .. } => inner,
            _ => return None,
        };
    }
    Some(pattern)
}

fn is_conjunctive(pattern: &GraphPattern) -> bool {
    match pattern {
        GraphPattern::Bgp { patterns } => {
            !patterns.iter().any(|triple| matches!(triple.object, TermPattern::Triple(_)))
        }
        GraphPattern::Values { .. } => true,
        GraphPattern::Join { left, right } => is_conjunctive(left) && is_conjunctive(right),
        GraphPattern::Graph { inner, .. } | GraphPattern::Filter { inner, .. } => is_conjunctive(inner),
        _ => false,
    }
}

/// Lists the triple patterns, and makes their blank nodes variables so that the witnesses can be read off.
fn collect(pattern: &mut GraphPattern, graph: Option<&NamedNodePattern>, found: &mut Vec<QuadPattern>) {
    match pattern {
        GraphPattern::Bgp { patterns } => {
            for triple in patterns {
                for end in [&mut triple.subject, &mut triple.object] {
                    if let TermPattern::BlankNode(node) = end {
                        *end = Variable::new_unchecked(format!("blank·{}", node.as_str())).into();
                    }
                }
                found.push((
                    graph.cloned().map(Into::into),
                    [triple.subject.clone(), triple.predicate.clone().into(), triple.object.clone()],
                ));
            }
        }
        GraphPattern::Join { left, right } => [left, right].into_iter().for_each(|side| collect(side, graph, found)),
        GraphPattern::Graph { name, inner } => collect(inner, Some(name), found),
        GraphPattern::Filter { inner, .. } => collect(inner, graph, found),
        _ => {}
    }
}

/// Under each context's own name, what holds there in some preferred model. This dataset keeps literals as written.
fn possible_triples(
    result: &Reasoned,
    contexts: &Contexts,
    context: Option<Id>,
    patterns: &[QuadPattern],
) -> Result<Dataset> {
    let terms = &result.dataset.terms;
    let wanted = |place: fn(&QuadPattern) -> Option<&TermPattern>, id: Id| {
        patterns.iter().filter_map(place).any(
            |term| !matches!(term, TermPattern::NamedNode(node) if Some(node.as_str()) != term::iri(terms.text(id))),
        )
    };
    for name in patterns
        .iter()
        .filter_map(|(graph, _)| if let Some(TermPattern::NamedNode(name)) = graph { Some(name) } else { None })
    {
        if !terms.find(&name.to_string()).is_some_and(|id| contexts.is_context(id)) {
            return Err(Error::input(format!("under --certain, GRAPH names a context, and {name} is not one")));
        }
    }
    let mut dataset = Dataset::new();
    let named = result
        .derived
        .contexts
        .iter()
        .map(|graphs| graphs.name)
        .filter(|&name| wanted(|(graph, _)| graph.as_ref(), name));
    let graphs = named.filter_map(|name| Some((Some(name), NamedOrBlankNode::try_from(terms.term(name)).ok()?.into())));
    for (name, graph) in graphs.chain([(context, GraphName::DefaultGraph)]) {
        let brave = result
            .derived
            .contexts
            .iter()
            .filter(|graphs| Some(graphs.name) == name)
            .flat_map(|graphs| graphs.brave.iter());
        let certain = contexts.view(result.facts(&Deadline::default()), name, View::Strict)?;
        let triples =
            certain.iter().chain(brave).filter(|triple| wanted(|(_, [_, predicate, _])| Some(predicate), triple[1]));
        dataset.extend(triples.filter_map(|&triple| Some(result.triple(triple)?.in_graph(graph.clone()))));
    }
    Ok(dataset)
}
