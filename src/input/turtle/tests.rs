//! Cutting a file into pieces of any size, on any number of threads, changes neither the triples nor an error.

use super::super::tests as shared;
use super::*;
use fastrand::Rng;

const TURTLE: &[&str] = &[
    ":a :p :b .\n",
    ":a :p \"text\"@en-GB, 1.5 ;\n  :q [ :p _:n ] .\n",
    "_:n :p ( 1 :b ) .\r\n",
    "@prefix : <http://example.org/later#> .\n",
    "@prefix : <relative#> .\n",
    "BASE <http://example.org/base/>\n",
    "<a> <../p> <http://example.org/a/../b> .\n",
    ":a :p \"\"\"looks like Turtle .\n:x :y :z .\n\"\"\" .\n",
    ":a # a comment that ends in a stop.\n :p :c .\n",
    ":a\\-b :p \"one\\ntwo \\u00e9\" .\n",
    ":a :p :b {| :q <<( :a :p _:n )>> |} .\n",
];
const TRIG: &[&str] = &[":g {\n:a :p :d .\n:a :p _:n .\n}\n", "<urn:typica:graph:strict> { :a :p :e . } :a :p :f .\n"];
const LINES: &[&str] = &[
    "<urn:a> <urn:p> _:n .\n",
    "_:n <urn:p> \"a .\\n\"^^<urn:t> .\n",
    "# note .\n\n",
    "<urn:a> <urn:p> \"é\"@fr .\r\n",
];
const QUADS: &[&str] = &["<urn:a> <urn:p> <urn:b> <urn:g> .\n"];
/// Each is something that a parser which checks nothing would let through, or a plain error.
const FAULTS: &[&str] = &[
    "<urn:a> <urn:p> <urn:b#c#d> .\n",
    "<urn:a> <urn:p> <urn:b c> .\n",
    "<urn:a> <urn:p> \"two\nlines\" .\n",
    "<urn:a> <urn:p> \"\\uD83D\\uDE00\" .\n",
    "<urn:a> <urn:p> \"a\"@toolongtobealanguage .\n",
    "<urn:a> <urn:p> \"a\"^^<urn:b c> .\n",
    "<urn:a> <urn:p> \"a\"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString> .\n",
    ":a\\z :p :b .\n",
    "@prefix bad: <urn:a b> .\n",
    "<urn:a> <urn:p> .\n",
];

fn outcome(text: &str, dialect: Dialect, lenient: bool, chunk_size: Option<usize>) -> Result<Vec<String>, String> {
    let whole = Chunk { text: text.into(), ends_cleanly: true };
    let scope = Scope { dialect, base: Some(shared::BASE.to_owned()), prefixes: BTreeMap::new() };
    shared::outcome(lenient, |job| match chunk_size {
        Some(size) => read(job, dialect, Box::new(text.as_bytes()), size),
        None => read_in_order(job, &scope, Position::default(), [Ok(whole)].into_iter()).map(drop),
    })
}

#[test]
fn pieces_and_threads_change_nothing() {
    let pools = [1, 2, 5].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    let mut errors = 0;
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let (dialect, read_as, statements) = match seed % 5 {
            0 => (Dialect::Turtle, Dialect::Turtle, [TURTLE, LINES].concat()),
            1 => (Dialect::TriG, Dialect::TriG, [TURTLE, TRIG, LINES].concat()),
            2 => (Dialect::NTriples, Dialect::NTriples, LINES.to_vec()),
            3 => (Dialect::NQuads, Dialect::NQuads, [LINES, QUADS].concat()),
            _ => (Dialect::NQuads, Dialect::Unknown, [LINES, LINES, QUADS].concat()),
        };
        let statements: Vec<&str> = statements.into_iter().filter(|_| rng.u8(..3) > 0).chain([LINES[0]]).collect();
        let mut lines: Vec<&str> = (0..rng.usize(..40)).map(|_| statements[rng.usize(..statements.len())]).collect();
        if rng.bool() && read_as != Dialect::Unknown {
            lines.insert(rng.usize(..=lines.len()), FAULTS[rng.usize(..FAULTS.len())]);
        }
        let header =
            if matches!(dialect, Dialect::Turtle | Dialect::TriG) { "@prefix : <http://example.org/> .\n" } else { "" };
        let (text, lenient) = (header.to_owned() + &lines.concat(), rng.u8(..4) == 0);
        let expected = outcome(&text, dialect, lenient, None);
        errors += usize::from(expected.is_err());
        for pool in &pools {
            let size = rng.usize(if read_as == Dialect::Unknown { 60 } else { 5 }..200);
            assert_eq!(
                pool.install(|| outcome(&text, read_as, lenient, Some(size))),
                expected,
                "seed {seed}, size {size}:\n{text}"
            );
        }
    }
    assert!((300..900).contains(&errors), "{errors} errors");
}

/// Tokens of every kind that the fast path reads, and near misses.
const TOKENS: &str = r#"<urn:a> <b> <#c> <> <http://h:80/é?q#f> <urn:a'b> <urn:\u0041> :a : p:b.c :1 :-a :é :a%41 :a%4 :a:b :a\.b :× _:n _:1.x _:é _:-
    a true false 1 -1 +1.50 .5 1. 1e3 1.5E-3 1.e3 1e + "" "a" 'b' "it's" '"' "\t\u00e9\U0001F600\"" "\x" "\uD800" """a"b""c""" '''x''' """"""
    "a"@en "a"@EN-gb "a"@en--ltr "a"@e1 "a"^^:t "a"^^<urn:t> 'a'^^<urn:a'b> "a"^^<urn:a"b> "a"^^xsd:string "a"^^<t> "a"^^_:n [] ()"#;
const GLUE: &[&str] = &[
    " ", " ", "\n", "\r\n", "\t", ".", ";", ",", "[", "]", "(", ")", "{", "}", "#", "\"", "\\", "<", ">", "@", "^^",
    "GRAPH ",
];

fn some_document(rng: &mut Rng, dialect: Dialect) -> String {
    let is_terse = matches!(dialect, Dialect::Turtle | Dialect::TriG);
    let tokens: Vec<&str> = TOKENS.split_whitespace().collect();
    let term = |rng: &mut Rng, usual: &[&'static str]| match rng.u8(..6) {
        0 => tokens[rng.usize(..tokens.len())],
        _ => usual[rng.usize(..if is_terse { usual.len() } else { 2 })],
    };
    let mut text = String::new();
    if is_terse {
        text += "@prefix : <urn:x:> . PREFIX p: <p#> prefix xsd: <http://www.w3.org/2001/XMLSchema#>\n";
    }
    for _ in 0..rng.usize(1..4) {
        let subject = term(rng, &["<urn:s>", "_:n", ":s", "[ :p 1 ]", "( :a ( ) )"]);
        let predicate = if rng.u8(..4) == 0 { term(rng, &["<urn:p>", "<urn:q>", "a"]) } else { "<urn:p>" };
        let object = term(rng, &["<urn:o>", "'o'", ":o , 2 ;; :q [ a :C ; ]", "( 1 [] \"\"\"x\n\"\"\" )"])
            .replace("'o'", "\"o\"");
        let other = tokens[rng.usize(..tokens.len())];
        text += &match (dialect, rng.u8(..6)) {
            (_, 0 | 1) => format!("{subject} {predicate} {other} .\n"),
            (Dialect::NQuads, 2) => format!("{subject} {predicate} {object} {} .\n", term(rng, &["<urn:g>", "_:g"])),
            (Dialect::TriG, 2) => {
                format!("{} {{ :s :p 1 .\n{subject} {predicate} {object} }}\n", term(rng, &["", ":g", "graph _:g"]))
            }
            (Dialect::Turtle, 2) => format!("@base <d/> . @prefix : <e> . [ :p {object} ] .\n"),
            _ => format!("{subject} {predicate} {object} .\n"),
        };
    }
    for _ in 0..rng.usize(..5).saturating_sub(2) {
        let (at, character) = text.char_indices().nth(rng.usize(..text.chars().count())).unwrap();
        let end = if rng.bool() { at + character.len_utf8() } else { at };
        text.replace_range(at..end, if rng.u8(..3) == 0 { "" } else { GLUE[rng.usize(..GLUE.len())] });
    }
    text.truncate(text.trim_end().len() + usize::from(rng.bool() && text.ends_with('\n')));
    text
}

#[test]
fn the_fast_path_equals_the_parser_on_valid_and_mutated_files() {
    let (mut valid, mut scanned, seeds) = (0, 0, 40_000);
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let dialect = [Dialect::Turtle, Dialect::TriG, Dialect::NTriples, Dialect::NQuads][rng.usize(..4)];
        let text = some_document(&mut rng, dialect);
        let expected = outcome(&text, dialect, false, None);
        let size = if rng.bool() { 1000 } else { rng.usize(20..200) };
        assert_eq!(outcome(&text, dialect, false, Some(size)), expected, "seed {seed}, size {size}:\n{text}");
        let scope = Scope { dialect, base: Some("http://example.org/".to_owned()), prefixes: BTreeMap::new() };
        valid += u64::from(expected.is_ok());
        scanned += u64::from(expected.is_ok() && scan(text.as_bytes(), &scope, 100).is_some());
    }
    assert!(valid > seeds / 5 && valid < seeds * 4 / 5 && scanned > valid * 4 / 5, "{valid} valid, {scanned} scanned");
}

/// Each holds one fault, after terms that would give a triple if the statement were read in part.
const BROKEN: &[&str] = &[
    ":x :at :St_Mary's .\n",
    ":x :at :St_Mary's ;\n  :p :y . # it's a church\n",
    ":x :p :y, \"never closed .\n",
    ":x :p :y, \"never closed ;\n  :q :y .\n",
    ":x :p :y, <urn:b c#d> .\n",
    ":x :p :y, <urn:open .\n",
    ":x :p [ :q :y .\n",
    ":x :p ( :y .\n",
    ":x :p :y ; undeclared:q :y .\n",
    ":x :p :y :x :y :z .\n",
];

#[test]
fn lenient_gives_what_the_file_without_its_bad_statements_gives() {
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let (dialect, good) = match rng.bool() {
            true => (Dialect::Turtle, [TURTLE, LINES].concat()),
            false => (Dialect::TriG, [TURTLE, TRIG, LINES, &["GRAPH _:g { :a :p 1.}[] {:a :p :b}\n"]].concat()),
        };
        let [mut clean, mut broken] = ["@prefix : <http://example.org/> .\n"; 2].map(str::to_owned);
        let faults = rng.usize(1..4);
        for _ in 0..faults {
            let statements: String = (0..rng.usize(..5)).map(|_| good[rng.usize(..good.len())]).collect();
            let bad = if rng.u8(..8) == 0 { ":x :p :y\n" } else { BROKEN[rng.usize(..BROKEN.len())] };
            let [open, close] = if dialect == Dialect::TriG && rng.bool() { [":h {\n", "}\n"] } else { ["", ""] };
            clean += &format!("{statements}{open}:a :p :c .\n{close}");
            broken += &format!("{statements}{open}{bad}:a :p :c .\n{close}");
        }
        let mut found = outcome(&broken, dialect, true, Some(rng.usize(5..300))).unwrap();
        assert!(found.pop().unwrap().starts_with(&format!("{faults} file:")), "seed {seed}:\n{broken}");
        assert_eq!(Ok(found), outcome(&clean, dialect, false, None), "seed {seed}:\n{broken}");
    }
}

#[test]
fn lenient_keeps_no_prefix_or_graph_that_a_bad_statement_meant_to_replace() {
    let terms = |text| outcome(text, Dialect::TriG, true, None).unwrap().join(" ");
    assert!(!terms("@prefix p: <urn:old:> .\n@prefix p: <urn:new a> .\np:a p:b p:c .").contains("urn:old:a"));
    assert!(!terms("@base <http://a b/> .\n<a> <b> <c> .").contains("example.org/a"));
    let read = terms("bad:g { <urn:a> <urn:p> 1 . <urn:a> <urn:p> 2 } <urn:b> <urn:p> 3 .");
    assert!(!read.contains("<urn:a>") && read.contains("<urn:b>") && read.contains(" 3 file:1:1"), "{read}");
}
