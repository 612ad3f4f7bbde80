//! Random input for comparing the stream and the store with a batch: schema, data, and the corners between them.

use fastrand::Rng;

const CLASSES: [&str; 7] = [":A", ":B", ":C", ":D", ":E", ":yes", ":no"];
const PROPERTIES: [&str; 5] = [":p", ":q", ":r", ":on", ":off"];
const INDIVIDUALS: [&str; 4] = [":x", ":y", ":z", ":w"];
const WORDS: [&str; 7] =
    ["rdf:type", "rdfs:subClassOf", "rdfs:subPropertyOf", "rdfs:domain", "rdfs:range", "owl:disjointWith", "ty:sc_t"];

fn pick(rng: &mut Rng, terms: &[&'static str]) -> &'static str {
    terms[rng.usize(..terms.len())]
}

/// An earlier term and a later one, so that exceptions are commoner than cycles.
fn upward(rng: &mut Rng, terms: &[&'static str]) -> (&'static str, &'static str) {
    let from = rng.usize(..terms.len() - 2);
    (terms[from], pick(rng, &terms[from + 1..]))
}

pub const DISJOINT: &str = ":yes owl:disjointWith :no . :on owl:propertyDisjointWith :off .";

/// One or a few triples.
pub fn schema(rng: &mut Rng) -> String {
    let ((class, above), (property, over)) = (upward(rng, &CLASSES), upward(rng, &PROPERTIES));
    let node = format!(":n{}", rng.u32(..));
    match rng.u8(..24) {
        0..4 => format!("{class} rdfs:subClassOf {above} ."),
        4..8 => format!("{class} ty:sc_t {above} ."),
        8..10 => format!("{property} rdfs:subPropertyOf {over} ."),
        10..12 => format!("{property} ty:sp_t {over} ."),
        12..14 => format!("{property} rdfs:domain {above} ."),
        14..17 => format!("{property} rdfs:range {above} ."),
        17 => format!("{property} rdfs:subPropertyOf {} .", pick(rng, &WORDS)),
        18 | 19 => format!("{} {} {class} .", pick(rng, &WORDS), pick(rng, &["rdfs:domain", "rdfs:range"])),
        20 => format!(
            "{} rdfs:subPropertyOf {} .",
            pick(rng, &WORDS),
            pick(rng, &[":p", ":q", "rdf:type", "rdfs:subClassOf"])
        ),
        21 => format!(
            "{node} a owl:AllDisjointClasses ; owl:members {node}a . {node}a rdf:first {class} ; rdf:rest {node}b .
             {node}b rdf:first {above} ; rdf:rest rdf:nil ."
        ),
        22 => format!(
            "{class} rdfs:subClassOf {above} . {node} rdf:reifies <<( {class} rdfs:subClassOf {above} )>> ; ty:defeasible true ."
        ),
        _ => format!(
            "{node} owl:annotatedSource :x ; owl:annotatedProperty {property} ; owl:annotatedTarget :y ; ty:defeasible true ."
        ),
    }
}

/// One triple.
pub fn data(rng: &mut Rng) -> String {
    let (subject, object) = (pick(rng, &INDIVIDUALS), pick(rng, &INDIVIDUALS));
    let (class, property) = (pick(rng, &CLASSES), pick(rng, &PROPERTIES));
    match rng.u8(..20) {
        0..6 => format!("{subject} a {class} ."),
        6..12 => format!("{subject} {property} {object} ."),
        12 => format!(
            "{subject} {property} {} .",
            pick(rng, &["'text'", "'a\\n\\u0007'@en", "7", "<<( :x :p 'in\\bside' )>>"])
        ),
        13 => format!("{subject} a {} .", pick(rng, &[":Rare", ":Rarer", "owl:Thing", "owl:Nothing"])),
        14 => format!("{subject} {} {object} .", pick(rng, &[":rare", ":rarer", "rdf:first"])),
        15 => format!("{subject} {} {object} .", pick(rng, &["owl:sameAs", "owl:differentFrom"])),
        16 => format!("{class} {property} {} .", pick(rng, &CLASSES)),
        17 => format!("{subject} {property} {class} ."),
        18 => format!("{class} a {} .", pick(rng, &CLASSES)),
        _ => format!("{subject} ty:individualRank 1 ."),
    }
}

/// The triples as TriG or as SPARQL's quad data, mostly in the default graph.
pub fn in_some_graph(rng: &mut Rng, triples: &str) -> String {
    match rng.u8(..6) {
        graph @ 0..2 => format!("GRAPH :g{graph} {{ {triples} }}\n"),
        _ => format!("{triples}\n"),
    }
}
