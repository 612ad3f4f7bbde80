//! Datatypes and facets.

use super::dl;
use crate::support::*;
use fastrand::Rng;

fn restricted(datatype: &str, facets: &str) -> String {
    format!("[ owl:onDatatype {datatype} ; owl:withRestrictions ( [ {} ] ) ]", facets.replace(", ", " ] [ "))
}

/// How many values a range has, up to one more than `most`.
fn size(range: &str, most: usize) -> usize {
    let result = dl(":d a owl:DatatypeProperty .");
    let lacks = |number| {
        let having = format!("[ owl:onProperty :d ; owl:minQualifiedCardinality {number} ; owl:onDataRange {range} ]");
        result.ask(&turtle(&format!("{having} rdfs:subClassOf owl:Nothing"))).unwrap()
    };
    (1..=most + 1).collect::<Vec<_>>().partition_point(|&number| !lacks(number))
}

#[test]
fn each_range_has_as_many_values_as_owl_says() {
    let time =
        |bound: &str| format!("xsd:minInclusive '{bound}'^^xsd:dateTime, xsd:maxInclusive '{bound}'^^xsd:dateTime");
    let ranges = [
        ("xsd:boolean".to_owned(), 2),
        ("xsd:byte".to_owned(), 256),
        ("[ owl:intersectionOf ( xsd:byte xsd:nonNegativeInteger ) ]".to_owned(), 128),
        ("[ owl:intersectionOf ( xsd:float xsd:double ) ]".to_owned(), 0),
        ("[ owl:oneOf ( 1 1.0 '01'^^xsd:byte '2/2'^^owl:rational 1e0 '1'^^xsd:float '1' '1'@en '1@EN'^^rdf:PlainLiteral ) ]".to_owned(), 5),
        ("[ owl:oneOf ( '0f'^^xsd:hexBinary '0F'^^xsd:hexBinary 'Dw=='^^xsd:base64Binary 'D w=='^^xsd:base64Binary ) ]".to_owned(), 2),
        ("[ owl:oneOf ( '2020-01-01T01:00:00+01:00'^^xsd:dateTime '2020-01-01T00:00:00Z'^^xsd:dateTime ) ]".to_owned(), 2),
        (restricted("xsd:integer", "xsd:minExclusive 0.5, xsd:maxExclusive 4"), 3),
        (restricted("xsd:decimal", "xsd:minInclusive 2, xsd:maxInclusive 2"), 1),
        (restricted("xsd:decimal", "xsd:minInclusive '1/3'^^owl:rational, xsd:maxInclusive '1/3'^^owl:rational"), 0),
        (restricted("owl:real", "xsd:minInclusive '1/3'^^owl:rational, xsd:maxInclusive '1/3'^^owl:rational"), 1),
        (restricted("xsd:decimal", "xsd:minExclusive 2, xsd:maxExclusive 2.001"), 301),
        (restricted("xsd:float", "xsd:minInclusive '0'^^xsd:float, xsd:maxInclusive '-0'^^xsd:float"), 2),
        (restricted("xsd:float", "xsd:minExclusive '-0'^^xsd:float, xsd:maxExclusive '1.4e-45'^^xsd:float"), 0),
        (restricted("xsd:double", "xsd:minInclusive 'INF'^^xsd:double"), 1),
        (restricted("xsd:dateTime", &time("2020-01-01T00:00:00")), 1),
        (restricted("xsd:dateTimeStamp", &time("2020-01-01T00:00:00")), 0),
        (restricted("xsd:dateTime", &time("2020-01-01T00:00:00Z")), 301),
        (restricted("xsd:string", "xsd:maxLength 0"), 1),
        (restricted("xsd:NCName", "xsd:length 0"), 0),
        (restricted("xsd:language", "xsd:length 1"), 52),
        (restricted("xsd:string", "xsd:length 1"), 301),
        (restricted("xsd:hexBinary", "xsd:maxLength 1"), 257),
        (restricted("xsd:base64Binary", "xsd:minLength 2, xsd:maxLength 1"), 0),
    ];
    for (range, expected) in ranges {
        assert_eq!(size(&range, 300), expected, "{range}");
    }
}

/// A range, and which of the integers from 0 to 7 it has.
fn random_range(rng: &mut Rng, depth: u32) -> (String, u8) {
    let (bound, kind) = (rng.u8(..8), rng.u8(..if depth == 0 { 4 } else { 8 }));
    let mut part = || random_range(rng, depth - 1);
    match kind {
        0 => (restricted("xsd:integer", &format!("xsd:minInclusive {bound}")), u8::MAX << bound),
        1 => (restricted("xsd:decimal", &format!("xsd:maxExclusive {bound}.5")), u8::MAX >> (7 - bound)),
        2 => {
            (format!("[ a rdfs:Datatype ; owl:oneOf ( {bound} 'x' {}.0 ) ]", bound / 2), 1 << bound | 1 << (bound / 2))
        }
        3 => [("xsd:positiveInteger", 0xFE), ("xsd:string", 0), ("owl:real", 0xFF)]
            .map(|(it, has)| (it.to_owned(), has))[usize::from(bound % 3)]
        .clone(),
        4 | 5 => {
            let (range, has) = part();
            (format!("[ owl:datatypeComplementOf {range} ]"), !has)
        }
        _ => {
            let [(a, in_a), (b, in_b)] = [part(), part()];
            let (word, has) = if kind == 6 { ("unionOf", in_a | in_b) } else { ("intersectionOf", in_a & in_b) };
            (format!("[ a rdfs:Datatype ; owl:{word} ( {a} {b} ) ]"), has)
        }
    }
}

#[test]
fn random_ranges_hold_the_integers_that_a_bit_set_does() {
    for_seeds(100, |rng| {
        let (range, has) = random_range(rng, 3);
        let small = restricted("xsd:integer", "xsd:minInclusive 0, xsd:maxInclusive 7");
        assert_eq!(
            size(&format!("[ owl:intersectionOf ( {range} {small} ) ]"), 8),
            has.count_ones() as usize,
            "{range}"
        );
        let data: String = (0..8).map(|number| format!(":i{number} :d {number} .\n")).collect();
        let result = dl(&format!("{data}[ owl:onProperty :d ; owl:someValuesFrom {range} ] rdfs:subClassOf :A ."));
        let members = (0..8).filter(|number| has >> number & 1 == 1).map(|number| format!(":i{number} rdf:type :A"));
        assert_eq!(graph(result.derived_quads(), "strict"), members.collect(), "{range}");
    });
}
