//! OWL's functional syntax and OWL/XML, against the triples of the W3C's mapping.

use crate::support::*;
use std::collections::BTreeSet;
use typica::oxigraph::io::RdfFormat;
use typica::oxigraph::model::Dataset;
use typica::oxigraph::model::dataset::CanonicalizationAlgorithm;
use typica::{Data, ErrorKind, Format, Logic, Materializer, ReadOptions};

/// An axiom and its triples. Classes are capitals, `:p :q :r` object properties, `:d :e` data properties, `:n` an
/// annotation property, `:T` a datatype, and `:a :b :c` individuals.
const AXIOMS: &[(&str, &str)] = &[
    ("SubClassOf(:A :B)", ":A rdfs:subClassOf :B"),
    ("EquivalentClasses(:A :B :C)", ":A owl:equivalentClass :B . :B owl:equivalentClass :C"),
    ("DisjointClasses(:A :B :A)", ":A owl:disjointWith :B"),
    ("DisjointClasses(:A :A)", ":A owl:disjointWith :A"),
    ("DisjointClasses(:A :B :C)", "[] a owl:AllDisjointClasses ; owl:members (:A :B :C)"),
    ("DisjointUnion(:A :B :C)", ":A owl:disjointUnionOf (:B :C)"),
    ("SubObjectPropertyOf(:p ObjectInverseOf(:q))", ":p rdfs:subPropertyOf [ owl:inverseOf :q ]"),
    ("SubObjectPropertyOf(ObjectPropertyChain(:p :q) :r)", ":r owl:propertyChainAxiom (:p :q)"),
    ("EquivalentObjectProperties(:p :q)", ":p owl:equivalentProperty :q"),
    ("DisjointObjectProperties(:p :q :r)", "[] a owl:AllDisjointProperties ; owl:members (:p :q :r)"),
    ("InverseObjectProperties(:p :q)", ":p owl:inverseOf :q"),
    ("ObjectPropertyDomain(:p :A) ObjectPropertyRange(:p :B)", ":p rdfs:domain :A ; rdfs:range :B"),
    ("FunctionalObjectProperty(:p) TransitiveObjectProperty(:p)", ":p a owl:FunctionalProperty, owl:TransitiveProperty"),
    ("InverseFunctionalObjectProperty(:p)", ":p a owl:InverseFunctionalProperty"),
    ("ReflexiveObjectProperty(:p) IrreflexiveObjectProperty(:q)", ":p a owl:ReflexiveProperty . :q a owl:IrreflexiveProperty"),
    ("SymmetricObjectProperty(:p) AsymmetricObjectProperty(:q)", ":p a owl:SymmetricProperty . :q a owl:AsymmetricProperty"),
    ("SubDataPropertyOf(:d :e) EquivalentDataProperties(:d :e)", ":d rdfs:subPropertyOf :e ; owl:equivalentProperty :e"),
    ("DisjointDataProperties(:d :e) FunctionalDataProperty(:d)", ":d owl:propertyDisjointWith :e ; a owl:FunctionalProperty"),
    ("DataPropertyDomain(:d :A) DataPropertyRange(:d xsd:int)", ":d rdfs:domain :A ; rdfs:range xsd:int"),
    ("HasKey(:A (:p) (:d :e))", ":A owl:hasKey (:p :d :e)"),
    ("SameIndividual(:a :b :c)", ":a owl:sameAs :b . :b owl:sameAs :c"),
    ("DifferentIndividuals(:a :b)", ":a owl:differentFrom :b"),
    ("DifferentIndividuals(:a :b :c)", "[] a owl:AllDifferent ; owl:members (:a :b :c)"),
    ("ClassAssertion(:A _:x) ObjectPropertyAssertion(:p :a _:x)", ":a :p [ a :A ]"),
    ("ObjectPropertyAssertion(ObjectInverseOf(:p) :a :b)", ":b :p :a"),
    (r#"DataPropertyAssertion(:d :a "01"^^xsd:int) DataPropertyAssertion(:d :a "é"@fr)"#, ":a :d '01'^^xsd:int, 'é'@fr"),
    (
        "NegativeObjectPropertyAssertion(:p :a :b)",
        "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetIndividual :b",
    ),
    (
        r#"NegativeDataPropertyAssertion(Annotation(:n "x") :d :a "v")"#,
        "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty :d ; owl:targetValue 'v' ; :n 'x'",
    ),
    ("AnnotationAssertion(:n <urn:x:s> <urn:x:o>)", "<urn:x:s> :n <urn:x:o>"),
    ("SubAnnotationPropertyOf(:n rdfs:label)", ":n rdfs:subPropertyOf rdfs:label"),
    ("AnnotationPropertyDomain(:n <urn:x:s>) AnnotationPropertyRange(:n <urn:x:o>)", ":n rdfs:domain <urn:x:s> ; rdfs:range <urn:x:o>"),
    (
        r#"SubClassOf(Annotation(Annotation(:n "inner") :n "outer") :A ObjectComplementOf(:B))"#,
        ":A rdfs:subClassOf _:not . _:not a owl:Class ; owl:complementOf :B .
         _:axiom a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget _:not ; :n 'outer' .
         [] a owl:Annotation ; owl:annotatedSource _:axiom ; owl:annotatedProperty :n ; owl:annotatedTarget 'outer' ; :n 'inner'",
    ),
    (
        r#"DatatypeDefinition(:T DatatypeRestriction(xsd:int xsd:minInclusive "1" xsd:maxInclusive "2"))"#,
        ":T owl:equivalentClass [ a rdfs:Datatype ; owl:onDatatype xsd:int ;
            owl:withRestrictions ([ xsd:minInclusive '1' ] [ xsd:maxInclusive '2' ]) ]",
    ),
    (
        r#"DataPropertyRange(:d DataUnionOf(DataOneOf("a" "b") DataIntersectionOf(:T DataComplementOf(xsd:int))))"#,
        ":d rdfs:range [ a rdfs:Datatype ; owl:unionOf ([ a rdfs:Datatype ; owl:oneOf ('a' 'b') ]
            [ a rdfs:Datatype ; owl:intersectionOf (:T [ a rdfs:Datatype ; owl:datatypeComplementOf xsd:int ]) ]) ]",
    ),
    (
        "DLSafeRule(Body(ClassAtom(:A Variable(<urn:x:v>))) Head(ObjectPropertyAtom(:p Variable(<urn:x:v>) :a)))",
        "@prefix swrl: <http://www.w3.org/2003/11/swrl#> . <urn:x:v> a swrl:Variable .
         [] a swrl:Imp ; swrl:body ([ a swrl:ClassAtom ; swrl:classPredicate :A ; swrl:argument1 <urn:x:v> ]) ;
         swrl:head ([ a swrl:IndividualPropertyAtom ; swrl:propertyPredicate :p ; swrl:argument1 <urn:x:v> ; swrl:argument2 :a ])",
    ),
];

/// A class expression, and the predicates and objects of its node.
const CLASSES: &[(&str, &str)] = &[
    ("ObjectIntersectionOf(:B :C)", "a owl:Class ; owl:intersectionOf (:B :C)"),
    ("ObjectUnionOf(:B ObjectOneOf(:a :b))", "a owl:Class ; owl:unionOf (:B [ a owl:Class ; owl:oneOf (:a :b) ])"),
    ("ObjectSomeValuesFrom(:p :B)", "a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom :B"),
    ("ObjectAllValuesFrom(:p :B)", "a owl:Restriction ; owl:onProperty :p ; owl:allValuesFrom :B"),
    ("ObjectHasValue(:p :a)", "a owl:Restriction ; owl:onProperty :p ; owl:hasValue :a"),
    ("ObjectHasSelf(:p)", "a owl:Restriction ; owl:onProperty :p ; owl:hasSelf true"),
    (
        "ObjectMinCardinality(2 :p)",
        "a owl:Restriction ; owl:onProperty :p ; owl:minCardinality '2'^^xsd:nonNegativeInteger",
    ),
    (
        "ObjectExactCardinality(2 :p :B)",
        "a owl:Restriction ; owl:onProperty :p ; owl:qualifiedCardinality '2'^^xsd:nonNegativeInteger ; owl:onClass :B",
    ),
    ("DataSomeValuesFrom(:d xsd:int)", "a owl:Restriction ; owl:onProperty :d ; owl:someValuesFrom xsd:int"),
    ("DataAllValuesFrom(:d :e :T)", "a owl:Restriction ; owl:onProperties (:d :e) ; owl:allValuesFrom :T"),
    (r#"DataHasValue(:d "v")"#, "a owl:Restriction ; owl:onProperty :d ; owl:hasValue 'v'"),
    (
        "DataMaxCardinality(0 :d :T)",
        "a owl:Restriction ; owl:onProperty :d ; owl:maxQualifiedCardinality '0'^^xsd:nonNegativeInteger ; owl:onDataRange :T",
    ),
];

/// Names, their element in OWL/XML, and their class in RDF.
const ENTITIES: [(&str, &str, &str); 6] = [
    ("A B C", "Class", "owl:Class"),
    ("p q r", "ObjectProperty", "owl:ObjectProperty"),
    ("d e", "DataProperty", "owl:DatatypeProperty"),
    ("n label", "AnnotationProperty", "owl:AnnotationProperty"),
    ("a b c", "NamedIndividual", "owl:NamedIndividual"),
    ("T int", "Datatype", "rdfs:Datatype"),
];

fn cases() -> Vec<(String, String)> {
    let classes = CLASSES
        .iter()
        .map(|(class, node)| (format!("SubClassOf(:A {class})"), format!(":A rdfs:subClassOf [ {node} ]")));
    AXIOMS.iter().map(|&(axiom, triples)| (axiom.to_owned(), triples.to_owned())).chain(classes).collect()
}

fn tokens(axioms: &str) -> Vec<String> {
    axioms.replace('(', "( ").replace(')', " ) ").split_whitespace().map(str::to_owned).collect()
}

fn entity(token: &str) -> Option<(&'static str, &'static str)> {
    let (_, local) = token.split_once(':')?;
    ENTITIES
        .iter()
        .find(|(names, ..)| names.split(' ').any(|name| name == local))
        .map(|&(_, element, class)| (element, class))
}

fn functional(axioms: &str) -> String {
    format!("Prefix(:=<http://example.org/>)\nOntology(<urn:x:ontology>\n{axioms}\n)")
}

fn owl_xml(axioms: &str) -> String {
    let (mut open, mut xml, mut is_facet_open) = (Vec::new(), String::new(), false);
    for token in tokens(axioms) {
        xml += &if let Some(keyword) = token.strip_suffix('(') {
            open.push(keyword.to_owned());
            if keyword.is_empty() { String::new() } else { format!("<{keyword}>") }
        } else if token == ")" {
            open.pop().filter(|keyword| !keyword.is_empty()).map_or(String::new(), |keyword| format!("</{keyword}>\n"))
        } else if let Some((value, suffix)) = token.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
            let attribute = suffix.replace("^^xsd:int", "datatypeIRI='&xsd;int'").replace("@fr", "xml:lang='fr'");
            let end = if std::mem::take(&mut is_facet_open) { "</FacetRestriction>" } else { "" };
            format!("<Literal {attribute}>{value}</Literal>{end}")
        } else if let Some((element, _)) = entity(&token).filter(|_| !token.starts_with('<')) {
            format!("<{element} abbreviatedIRI='{token}'/>")
        } else if let Some(facet) = token.strip_prefix("xsd:") {
            is_facet_open = true;
            format!("<FacetRestriction facet='&xsd;{facet}'>")
        } else if let Some(name) = token.strip_prefix("_:") {
            format!("<AnonymousIndividual nodeID='{name}'/>")
        } else {
            let iri = token.trim_matches(['<', '>']);
            let attribute = match open.last().map(String::as_str) {
                Some("Variable") => "IRI",
                _ if iri == token => "cardinality",
                _ => "",
            };
            if attribute.is_empty() { format!("<IRI>{iri}</IRI>") } else { format!("\u{8} {attribute}='{iri}'>") }
        };
    }
    format!(
        "<!DOCTYPE Ontology [<!ENTITY xsd 'http://www.w3.org/2001/XMLSchema#'>]>
<Ontology xmlns='http://www.w3.org/2002/07/owl#' ontologyIRI='urn:x:ontology'><Prefix name='' IRI='http://example.org/'/>
{}</Ontology>",
        xml.replace(">\u{8}", "")
    )
}

fn canonical(nquads: &str) -> BTreeSet<String> {
    let mut dataset: Dataset =
        parse(RdfFormat::TriG, nquads).into_iter().filter(|quad| quad.graph_name.is_default_graph()).collect();
    dataset.canonicalize(CanonicalizationAlgorithm::Unstable);
    dataset.iter().map(|quad| quad.to_string()).collect()
}

fn triples_of(text: &str) -> BTreeSet<String> {
    let data = Data::new().read_str(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let mut written = Vec::new();
    Materializer::new().with_logic(Logic::Rdfs).reason(data).unwrap().write(Format::TriG, &mut written).unwrap();
    canonical(&String::from_utf8(written).unwrap())
}

#[test]
fn each_construct_gives_the_triples_of_the_mapping_in_both_syntaxes() {
    for (axioms, triples) in cases() {
        let own = tokens(&axioms).into_iter().filter(|token| token.starts_with(':'));
        let declarations: String = own.map(|name| format!("{name} a {} .", entity(&name).unwrap().1)).collect();
        let expected = canonical(&turtle(&format!("<urn:x:ontology> a owl:Ontology . {declarations} {triples} .")));
        assert_eq!(triples_of(&functional(&axioms)), expected, "{axioms}");
        assert_eq!(triples_of(&owl_xml(&axioms)), expected, "{}", owl_xml(&axioms));
    }
}

#[test]
fn the_header_and_the_spellings_of_literals_are_read() {
    let expected = canonical(&turtle(
        r#"<urn:x:o> a owl:Ontology ; owl:versionIRI <urn:x:v> ; owl:imports <urn:x:i> ;
           rdfs:comment 'a "b" \\ \\n\nc', "plain", "tagged"@en . <http://example.org/o/A> a owl:Class ."#,
    ));
    let text = r#"# Saved by hand.
        Prefix( e: = <http://example.org/o/> ) Ontology (<urn:x:o> <urn:x:v> Import(<urn:x:i>) # a comment )
        Annotation(rdfs:comment "a \"b\" \\ \n
c"^^xsd:string) Annotation(rdfs:comment "plain@"^^rdf:PlainLiteral) Annotation(rdfs:comment "tagged@en"^^rdf:PlainLiteral)
        Declaration(Class(e:A)))"#;
    assert_eq!(triples_of(text), expected);
    let comment = |literal: &str| {
        format!("<o:Annotation><o:AnnotationProperty abbreviatedIRI='rdfs:comment'/>{literal}</o:Annotation>")
    };
    let plain = "datatypeIRI='http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral'";
    let comments = [
        comment("<o:Literal>a &quot;b\" <![CDATA[\\ \\n]]>\nc</o:Literal>"),
        comment(&format!("<o:Literal {plain} xml:lang=''>plain</o:Literal>")),
        comment(&format!("<o:Literal {plain} xml:lang='en'>tagged</o:Literal>")),
    ];
    let text = format!(
        "<o:Ontology xmlns:o='http://www.w3.org/2002/07/owl#' xml:base='http://example.org/o/' ontologyIRI='urn:x:o' versionIRI='urn:x:v'>
         <o:Import> urn:x:i </o:Import>{}<o:Declaration><o:Class IRI='A'/></o:Declaration></o:Ontology>",
        comments.concat()
    );
    assert_eq!(triples_of(&text), expected);
}

#[test]
fn an_iri_that_the_owl_api_cut_short_is_whole_again() {
    for (base, written, whole) in [("o", "/A", "o/A"), ("o#", "A", "o#A"), ("o", "#A", "o#A"), ("o", "A", "A")] {
        let text = format!(
            "<Ontology xmlns='http://www.w3.org/2002/07/owl#' xml:base='http://example.org/{base}' ontologyIRI='http://example.org/{base}'>
             <Declaration><Class IRI='{written}'/></Declaration></Ontology>"
        );
        assert!(
            triples_of(&text).iter().any(|triple| triple.starts_with(&format!("<http://example.org/{whole}> "))),
            "{text}"
        );
    }
}

#[test]
fn an_annotation_makes_a_default_in_owl_xml() {
    let flag =
        "<Annotation><AnnotationProperty IRI='urn:typica:vocab:defeasible'/><Literal>true</Literal></Annotation>";
    let text =
        owl_xml("SubClassOf(:A :B) ClassAssertion(:A :a)").replace("<SubClassOf>", &format!("<SubClassOf>{flag}"));
    let folder = Folder::new().with("in.owl", text);
    folder.run(&["ask", "in.owl", "--goal", ":a a :B"]).ok();
    folder.run(&["ask", "in.owl", "--goal", ":a a :B", "--view", "strict"]).prints(1, &["false"]);
}

#[test]
fn a_fault_has_its_place_and_spoils_one_axiom() {
    let faults = [
        ("SubClassOf(:A)", "3:1: `SubClassOf` has too few parts"),
        ("SubClassOf(:A :B :C)", "3:18: expected the end of `SubClassOf`"),
        ("SubClassOf(:A x:B)", "3:15: the prefix `x:` is not declared"),
        ("SubClassOf(:A \"B\")", "3:15: expected a class, but found the literal \"B\""),
        ("SubclassOf(:A :B)", "3:1: expected an axiom, but found `SubclassOf`"),
        ("ClassAssertion(ObjectMinCardinality(:p) :a)", "3:37: expected a whole number"),
    ];
    for (axiom, message) in faults {
        let folder = Folder::new().with("a.ofn", functional(&format!("{axiom}\nSubClassOf(:B :C)")));
        folder.run(&["check", "a.ofn"]).says(2, &[&format!("a.ofn:{message}"), "--lenient"]);
        let run = folder.run(&["materialize", "a.ofn", "--lenient"]).says(0, &["skipped 1 bad statement"]);
        assert!(run.out.contains("rdfs:subClassOf :C") && !run.out.contains(":A"), "{run:?}");
    }
    let broken = [
        (functional("SubClassOf(:A :B"), "a:2:1: this `Ontology(` is never closed"),
        (functional("Annotation(:n \"x)"), "a:3:15: this string has no closing quote"),
        (functional("SubClassOf(:A :B))"), "a:4:1: expected the end of the file"),
        (owl_xml("SubClassOf(:A :B)").replace("</Ontology>", ""), "cut short"),
        (owl_xml("SubClassOf(:A :B)").replace("<SubClassOf>", "<SubClassOf>text"), "a:3:13: expected an element"),
    ];
    for (text, message) in broken {
        Folder::new().with("a", text).run(&["check", "a", "--lenient"]).says(2, &[message]);
    }
    let misplaced = owl_xml("SubClassOf(:A :B) SubClassOf(:A :p)");
    Folder::new()
        .with("a", misplaced)
        .run(&["check", "a"])
        .says(2, &["a:4:41: expected a class, but found `ObjectProperty`"]);
}

#[test]
fn the_limits_apply() {
    let nested = |depth| format!("SubClassOf(:A {}:B{})", "ObjectComplementOf(".repeat(depth), ")".repeat(depth));
    let long = format!("Annotation(:n \"{}\")", "x".repeat(100_000));
    for write in [functional, owl_xml] {
        let run = |axioms: &str, flags: &[&str]| {
            Folder::new().with("a", write(axioms)).run(&[&["materialize", "a"], flags].concat())
        };
        run(&nested(4990), &[]).ok();
        run(&nested(100_000), &[]).says(3, &["--max-nesting"]);
        run(&long, &["--max-term-size", "1000"]).says(3, &["--max-term-size"]);
    }
}

#[test]
fn no_mutation_of_a_file_panics() {
    let axioms: Vec<String> = cases().into_iter().map(|(axiom, _)| axiom).collect();
    let outcomes = std::sync::Mutex::new([0; 2]);
    for_seeds(3000, |rng| {
        let chosen: Vec<&str> = (0..3).map(|_| axioms[rng.usize(..axioms.len())].as_str()).collect();
        let mut bytes = [functional, owl_xml][rng.usize(..2)](&chosen.join("\n")).into_bytes();
        for _ in 0..rng.usize(1..4) {
            let start = rng.usize(..bytes.len());
            let range = start..bytes.len().min(start + rng.usize(..20));
            let new = match rng.u8(..4) {
                0 => Vec::new(),
                1 => vec![rng.u8(..)],
                2 => vec![rng.choice(*b"()<>\"'\\^@&;:#/= 0").unwrap()],
                _ => bytes[rng.usize(..bytes.len())..].iter().take(rng.usize(..60)).copied().collect(),
            };
            bytes.splice(if rng.bool() { start..start } else { range }, new);
        }
        let data = Data::with_options(ReadOptions::new().with_lenient(rng.bool())).read_bytes(&bytes);
        let outcome = data.and_then(|data| Materializer::new().with_logic(Logic::El).reason(data)?.check());
        assert!(outcome.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::Input), "{outcome:?}");
        outcomes.lock().unwrap()[usize::from(outcome.is_ok())] += 1;
    });
    assert!(outcomes.lock().unwrap().iter().all(|&count| count > 300), "{outcomes:?}");
}
