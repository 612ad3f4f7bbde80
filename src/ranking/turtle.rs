//! Writes an ontology with its defaults replaced, as Turtle in the form that Protégé reads.

use super::expressions::Writer;
use crate::answers::Rank;
use crate::error::Result;
use crate::graph::{Dataset, Id, Map, Names, Set, Triple, TripleSet, sorted, term};
use crate::input::Format;
use crate::logic::alc::tools::Rewritten;
use crate::output::turtle::TextWriter;
use crate::owl::{Axiom, Concept, Ontology, Role};
use crate::vocab::*;
use std::io::Write;

pub fn write(dataset: &Dataset, ontology: &Ontology, defaults: &[Rewritten], out: &mut dyn Write) -> Result<()> {
    let (names, concepts) = (Names::new(dataset), &ontology.concepts);
    let mut writer = TextWriter::new(out, Format::Turtle, &dataset.prefixes);
    writer.start_graph(None);
    writer.triples(&without_defaults(dataset, ontology), &dataset.terms)?;
    writer.finish()?;

    let short = |id: Id| dataset.prefixes.short(names.full(id));
    let roles = concepts.iter().filter_map(Concept::role).map(Role::property).filter(|&role| !is_known(role));
    let has_literals = |role| ontology.screen.as_ref().is_some_and(|screen| screen.kinds.has_literals(role));
    let declarations = (concepts.classes().into_iter().map(|class| (class, CLASS)))
        .chain(roles.map(|role| (role, if has_literals(role) { DATATYPE_PROPERTY } else { OBJECT_PROPERTY })))
        .chain([(DEFEASIBLE, ANNOTATION_PROPERTY), (RANK, ANNOTATION_PROPERTY)]);
    writeln!(out)?;
    for (term, kind) in
        sorted(declarations).into_iter().filter(|&(term, kind)| !dataset.union().contains([term, TYPE, kind]))
    {
        writeln!(out, "{} a {} .", short(term), short(kind))?;
    }

    let mut labels = (1..).map(|number| format!("_:d{number}")).filter(|label| dataset.terms.find(label).is_none());
    let strict: Set<_> = ontology
        .statements
        .iter()
        .filter(|statement| statement.default.is_none())
        .map(|statement| &statement.axiom)
        .collect();
    for &Rewritten { inclusion: (from, to), rank, statement } in defaults {
        // Such a default says nothing, and its annotation would make the strict axiom a default.
        if strict.contains(&Axiom::SubClass(from, to)) {
            continue;
        }
        writeln!(out)?;
        // The axiom and its annotation must share their nodes.
        let mut node = |concept| -> Result<String> {
            let Some(term) = concepts.term(concept) else {
                let label = labels.next().unwrap_or_default();
                writeln!(out, "{label} {} .", Writer { concepts, short: &short }.description(concept, false))?;
                return Ok(label);
            };
            Ok(short(term))
        };
        let (from, to) = (node(from)?, node(to)?);
        writeln!(out, "{from} {} {to} .", short(SUB_CLASS_OF))?;
        if rank == Some(Rank::INFINITE) {
            continue;
        }
        let mut properties = vec![
            (ANNOTATED_SOURCE, from),
            (ANNOTATED_PROPERTY, short(SUB_CLASS_OF)),
            (ANNOTATED_TARGET, to),
            (DEFEASIBLE, "true".to_owned()),
        ];
        properties.extend(rank.map(|rank| (RANK, rank.to_string())));
        let annotation =
            statement.map(|at| &ontology.statements[at]).filter(|statement| statement.evidence != statement.triple);
        let remarks = annotation
            .into_iter()
            .flat_map(|statement| dataset.union().starting(&statement.evidence[..1]))
            .filter(|triple| !is_known(triple[1]));
        properties.extend(remarks.map(|&[_, property, value]| (property, short(value))));
        let properties: String =
            properties.into_iter().map(|(property, value)| format!(" ;\n    {} {value}", short(property))).collect();
        writeln!(out, "[] a {}{properties} .", short(AXIOM))?;
    }
    Ok(())
}

/// The input without the defaults that were read, their annotations, and the expressions that only they use.
fn without_defaults(dataset: &Dataset, ontology: &Ontology) -> TripleSet {
    let graph = dataset.union();
    let defaults =
        || ontology.statements.iter().chain(&ontology.repeated).filter(|statement| statement.default.is_some());
    let read: Set<Triple> = defaults().map(|statement| statement.evidence).collect();
    let mut dropped: Set<Triple> = ontology
        .withheld
        .iter()
        .filter(|(_, annotation)| read.contains(*annotation))
        .map(|(triple, _)| *triple)
        .collect();
    for statement in defaults() {
        match statement.evidence == statement.triple {
            true => dropped.extend([statement.triple]),
            false => dropped.extend(graph.starting(&statement.evidence[..1])),
        }
    }
    let is_structure = |triple: &Triple| {
        matches!(triple[1], TYPE | FIRST | REST | ON_PROPERTY | ON_CLASS | ON_DATA_RANGE | INVERSE_OF)
            || matches!(triple[1], ON_DATATYPE | WITH_RESTRICTIONS | DATATYPE_COMPLEMENT_OF)
            || CLASS_CONSTRUCTORS.contains(&triple[1])
            || term::iri(dataset.terms.text(triple[1])).is_some_and(|facet| facet.starts_with(XSD))
    };
    let mut uses: Map<Id, usize> = Map::default();
    graph
        .iter()
        .filter(|triple| !dropped.contains(*triple))
        .for_each(|triple| *uses.entry(triple[2]).or_default() += 1);
    let mut waiting: Vec<Id> = dropped.iter().flat_map(|triple| [triple[0], triple[2]]).collect();
    while let Some(node) = waiting.pop() {
        let own: Vec<Triple> =
            graph.starting(&[node]).iter().copied().filter(|triple| !dropped.contains(triple)).collect();
        if term::is_blank(dataset.terms.text(node))
            && uses.get(&node).is_none_or(|&count| count == 0)
            && own.iter().all(is_structure)
        {
            for triple in own {
                dropped.insert(triple);
                uses.entry(triple[2]).and_modify(|count| *count -= 1);
                waiting.push(triple[2]);
            }
        }
    }
    graph.iter().copied().filter(|triple| !dropped.contains(triple)).collect()
}
