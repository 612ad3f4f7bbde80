//! Files as people save them, slips in them, and output that is whole or absent.

use crate::support::*;
use std::collections::BTreeSet;
use std::io::Write;

const SAMPLE: &str = ":Bird ty:sc_t :Flier .\n# café\n:zoë a :Bird ; :note \"\"\"déjà\nvu\"\"\" .\n";

fn triples(folder: &Folder, arguments: &[&str]) -> BTreeSet<String> {
    folder.run(&[&["materialize", "--format", "nt"], arguments].concat()).ok().out.lines().map(str::to_owned).collect()
}

/// The sample in each format, with its extension.
fn samples() -> Vec<(&'static str, String)> {
    let converted = |format| typica(&["materialize", "--view", "asserted", "--format", format], SAMPLE).ok().out;
    let formats = ["nt", "nq", "trig", "rdf", "jsonld"].into_iter().map(|format| (format, converted(format)));
    formats.chain([("ttl", turtle(SAMPLE))]).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest)
}

type Packer = fn(&[u8]) -> Vec<u8>;
const PACKERS: [Packer; 3] = [gzip, bzip2, zstd];

fn saved_again(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let (marked, (front, back)) = (format!("\u{FEFF}{text}"), text.as_bytes().split_at(text.len() / 2));
    let mut variants: Vec<Vec<u8>> = vec![
        marked.clone().into(),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
    ];
    variants.extend(PACKERS.iter().flat_map(|pack| [pack(marked.as_bytes()), [pack(front), pack(back)].concat()]));
    variants
}

#[test]
fn every_format_saved_in_every_way_gives_the_same() {
    let expected = triples(&Folder::new().with("a.ttl", turtle(SAMPLE)), &["a.ttl"]);
    assert!(expected.iter().any(|line| line.contains("déjà\\nvu")));
    for (extension, text) in samples() {
        let name = format!("a.{extension}");
        for (number, variant) in saved_again(&text).into_iter().enumerate() {
            assert_eq!(
                triples(&Folder::new().with(&name, variant), &[&name]),
                expected,
                "{extension}, variant {number}"
            );
        }
        for name in [&name.to_uppercase(), "a.owl", "a.n3", "a.txt", "a.xml", "mes données à lire"] {
            assert_eq!(triples(&Folder::new().with(name, &text), &[name]), expected, "{extension} as {name}");
        }
        let piped = run(command().args(["materialize", "--format", "nt", "-"]), text.as_bytes()).ok().out;
        assert_eq!(piped.lines().map(str::to_owned).collect::<BTreeSet<_>>(), expected, "{extension} piped");
    }
}

#[test]
fn query_files_may_be_saved_in_those_ways_too() {
    for variant in saved_again("# qui vole ?\nASK {\n :zoë a :Flier }\n") {
        Folder::new()
            .with("a.ttl", turtle(SAMPLE))
            .with("q.rq", variant)
            .run(&["query", "a.ttl", "--query-file", "q.rq"])
            .prints(0, &["true"]);
    }
}

#[test]
fn a_legacy_code_page_is_named_and_can_be_read() {
    let expected = triples(&Folder::new().with("a.ttl", turtle(SAMPLE)), &["a.ttl"]);
    let latin = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    for (extension, text) in samples() {
        let folder = Folder::new().with("a", latin(&text));
        folder.run(&["materialize", "a"]).says(2, &["not UTF-8", "--encoding"]);
        folder.run(&["materialize", "a", "--lenient"]).says(2, &["--encoding"]);
        assert_eq!(triples(&folder, &["a", "--encoding", "cp1252"]), expected, "{extension}");
        if extension == "rdf" {
            assert_eq!(
                triples(&Folder::new().with("a", latin(&text.replace("UTF-8", "ISO-8859-1"))), &["a"]),
                expected
            );
        }
    }
}

#[test]
fn a_file_cut_short_is_refused() {
    for (_, text) in samples() {
        for pack in PACKERS {
            let packed = pack(text.as_bytes());
            Folder::new().with("a", &packed[..packed.len() - 6]).run(&["materialize", "a"]).says(2, &["cut short"]);
        }
    }
    let xml = &samples()[3].1;
    Folder::new()
        .with("a.rdf", xml.replace("</rdf:RDF>", ""))
        .run(&["materialize", "a.rdf"])
        .says(2, &["a.rdf:", "cut short"]);
}

#[test]
fn other_ontology_languages_are_named() {
    for (text, name) in [
        ("format-version: 1.2\n\n[Term]\nid: GO:1\n", "OBO"),
        ("Prefix: : <http://example.org/>\nClass: Bird\n", "Manchester"),
    ] {
        Folder::new().with("a.owl", text).run(&["materialize", "a.owl"]).says(2, &[name, "robot convert"]);
    }
    Folder::new()
        .with("a.json", r#"{"@context": "http://localhost/context", "a": 1}"#)
        .run(&["materialize", "a.json"])
        .says(2, &["fetches nothing"]);
}

#[test]
fn an_empty_file_or_prefixes_alone_succeed() {
    for name in ["a.ttl", "a.nt", "a.rdf", "a.jsonld", "a"] {
        assert!(triples(&Folder::new().with(name, ""), &[name]).is_empty());
    }
    assert!(triples(&Folder::new().with("a.ttl", turtle("")), &["a.ttl"]).is_empty());
}

#[test]
fn relative_iris_resolve_against_the_file_or_the_base() {
    let folder = Folder::new().with("a b.ttl", "<#a> <#p> <> .");
    folder.run(&["materialize", "a b.ttl", "--format", "nt"]).prints(0, &["<file:///", "/a%20b.ttl#a>"]);
    folder.run(&["ask", "a b.ttl", "--goal", "<#a> <#p> <>"]).ok();
    assert_eq!(triples(&folder, &["a b.ttl", "--base", "urn:x:y"]), set(&["<urn:x:y#a> <urn:x:y#p> <urn:x:y> ."]));
    typica(&["materialize"], "<#a> <#p> <> .").says(2, &["--base"]);
}

#[test]
fn one_bad_iri_deep_in_a_dump_is_placed_and_lenient_counts_it() {
    let line = |n| format!("<urn:ex:s{n}> <urn:ex:p> <urn:ex:o{}> .\n", if n == 40_000 { "#a#b" } else { "" });
    let folder = Folder::new().with("dump.nt", (1..=50_000).map(line).collect::<String>());
    folder.run(&["materialize", "dump.nt"]).says(2, &["dump.nt:40000:28"]);
    let lenient = folder
        .run(&["materialize", "dump.nt", "--lenient", "--format", "nt"])
        .says(0, &["skipped 1 bad statement", "dump.nt:40000"]);
    assert_eq!(lenient.out.lines().count(), 49_999);
}

#[test]
fn a_syntax_error_in_the_last_file_leaves_the_output_as_it_was() {
    let xml = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>\n\n<rdf:Description rdf:about='a b'/></rdf:RDF>";
    for (name, text, place) in [
        ("b.ttl", &*turtle(":a :b ."), "b.ttl:2:7"),
        ("b.rdf", xml, "b.rdf:3:"),
        ("b.jsonld", "{\"@id\":\n]}", "b.jsonld:2:1"),
    ] {
        let folder = Folder::new().with("a.ttl", turtle(SAMPLE)).with(name, text).with("out.nt", "old");
        folder.run(&["materialize", "a.ttl", name, "-o", "out.nt"]).says(2, &[place]);
        assert_eq!((folder.read("out.nt"), folder.names().len()), ("old".to_owned(), 3));
    }
}

#[test]
fn one_label_in_two_files_is_two_nodes() {
    let folder = Folder::new().with("a.ttl", turtle("_:b a :A . _:b a :C .")).with("b.ttl", turtle("_:b a :B ."));
    assert_eq!(
        folder.run(&["ask", "a.ttl", "b.ttl", "--goal", "[] a :A, :C", "--goal", "[] a :A, :B"]).out,
        "true\nfalse\n"
    );
}

#[test]
fn slips_get_help() {
    let run = |body| typica(&["materialize"], body);
    run(":A ty:sct :B .").says(2, &["standard input", ":A ty:sct :B", "did you mean ty:sc_t?"]);
    run(":A rdfs:subclassOf :B .").says(0, &["rdfs:subclassOf", "did you mean rdfs:subClassOf?"]);
    run(":A owl:subClassOf :B .").says(0, &["did you mean rdfs:subClassOf?"]);
    run(":A <https://www.w3.org/2000/01/rdf-schema#subClassOf> :B .")
        .says(0, &["write `@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#>"]);
    run(":A :sc_t :B .").says(0, &["did you mean ty:sc_t"]);
    run(":p owl:disjointWith :q . :x :p :y ; :q :y .").says(0, &["did you mean owl:propertyDisjointWith?"]);
    run(":p ty:sc_t :q . :x :p :y . :q rdfs:subPropertyOf :r .").says(0, &["did you mean ty:sp_t?"]);
    run(":o owl:imports <http://localhost/other> .").says(0, &["nothing is fetched", "http://localhost/other"]);
    run("").says(0, &["holds no triples"]);
    run(":A ty:defeasible true .").says(2, &["not an axiom"]);
    for value in ["ty:rank -1", "ty:rank 1.5", "ty:rank 'high'", "ty:weight 0", "ty:weight 99999999999999999999"] {
        typica(&["materialize"], &format!(":A rdfs:subClassOf :B {{| {value} |}} ."))
            .says(2, &[":A rdfs:subClassOf :B", "whole number"]);
    }
    let clean = ":a a rdfs:Class, rdf:List, rdf:Property, rdfs:Resource, owl:Class, owl:Thing, owl:Nothing, owl:Axiom ; rdfs:label 'a' ;
        rdfs:member :b ; rdf:value 1 ; rdf:_1 :c ; owl:distinctMembers () ;
        rdfs:seeAlso owl:onDatatype, owl:datatypeComplementOf, rdf:Alt, rdf:Bag, rdf:Seq, rdf:HTML, rdf:JSON, rdf:Statement, rdf:subject, rdf:predicate, rdf:object,
        rdf:langString, rdf:XMLLiteral, rdfs:Literal, rdfs:Container, rdfs:comment, rdfs:isDefinedBy, owl:Annotation,
        owl:DataRange, owl:DatatypeProperty, owl:OntologyProperty, owl:DeprecatedClass, owl:deprecated, owl:onDataRange,
        owl:onProperties, owl:withRestrictions, owl:topObjectProperty, owl:versionInfo, owl:versionIRI .";
    assert_eq!(typica(&["materialize", "-q"], clean).ok().err, "");
}

#[test]
fn the_output_may_be_an_input_and_a_disagreeing_name_is_warned_of() {
    let folder = Folder::new().with("a.ttl", turtle(SAMPLE));
    let expected = triples(&folder, &["a.ttl"]);
    folder.run(&["materialize", "a.ttl", "-o", "a.ttl", "--sync"]).ok();
    assert_eq!(triples(&folder, &["a.ttl", "--view", "asserted"]), expected);
    folder.run(&["materialize", "a.ttl", "-o", "out.ttl", "--format", "nq"]).says(0, &["disagree"]);
    assert_eq!(folder.names(), set(&["a.ttl", "out.ttl"]));
}

fn large_output() -> String {
    turtle(&(0..700).map(|n| format!(":C{n} rdfs:subClassOf :C{} .\n", n + 1)).collect::<String>())
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_or_a_kill_while_writing_leaves_the_old_file_and_no_other() {
    // The limit on file size fails the write, or with the signal left alone kills the process in the middle of it.
    for (trap, status) in [("trap '' XFSZ;", 2), ("", -1)] {
        let folder = Folder::new().with("a.ttl", large_output()).with("out.nt", "old");
        let script = format!("{trap} ulimit -c 0; ulimit -f 200; exec \"$0\" materialize a.ttl -o out.nt");
        let mut shell = std::process::Command::new("sh");
        assert_eq!(
            run(shell.args(["-c", &script, env!("CARGO_BIN_EXE_typica")]).current_dir(folder.path("")), b"").status,
            status
        );
        assert_eq!((folder.read("out.nt"), folder.names()), ("old".to_owned(), set(&["a.ttl", "out.nt"])));
    }
    typica(&["materialize", "-o", "/dev/full"], SAMPLE).says(2, &["cannot write /dev/full"]);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::new().with("a.ttl", large_output());
    for arguments in [
        &["materialize"][..],
        &["materialize", "--format", "jsonld"],
        &["query", "--query", "SELECT * { :C0 ?p ?o . :C1 ?q ?r }", "--results-format", "json"],
    ] {
        let piped = std::process::Stdio::piped;
        let mut child = folder.command().args(arguments).arg("a.ttl").stdout(piped()).stderr(piped()).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}

#[test]
fn control_characters_are_escaped_in_tables_and_messages() {
    let table = typica(&["query", "--query", "SELECT ?o { ?s ?p ?o }"], r#":a :b "\u001B[2J\u009B\u202E" ."#).ok().out;
    assert!(table.contains(r"\u001B[2J\u009B\u202E"), "{table}");
    assert!(!typica(&["materialize"], ":a :b \u{1B}[2J .").says(2, &["\\u001B"]).err.contains('\u{1B}'));
}

#[test]
fn no_mutation_of_a_valid_file_causes_a_panic() {
    let mut samples = samples();
    let annotated = ":A rdfs:subClassOf :B {| ty:defeasible true |} . [] a owl:AllDisjointClasses ; owl:members (:A :B) . :g { :a :b 1.5e3, 'x'@en }";
    samples.push(("trig", turtle(&format!("{} {annotated}", project_file("data/access.ttl")))));
    let pieces: Vec<&str> = "<< >> <<( )>> {| |} [ ] ( ) { } \" ' \"\"\" \\ \\u \\uD800 @ ^^ _: # . ; , \n \r \0 é &a; <!-- ]]> \"@id\": null".split(' ').collect();
    for_seeds(400, |rng| {
        let (extension, text) = &samples[rng.usize(..samples.len())];
        let mut bytes = text.clone().into_bytes();
        for _ in 0..rng.usize(1..4) {
            let start = rng.usize(..=bytes.len());
            let end = bytes.len().min(start + rng.usize(..12));
            let new = match rng.u8(..4) {
                0 => vec![rng.u8(..)],
                1 => bytes[start..end].repeat(rng.usize(..3)),
                _ => pieces[rng.usize(..pieces.len())].into(),
            };
            bytes.splice(start..end, new);
        }
        let name = format!("a.{extension}");
        let arguments = [&["materialize"][..], &["check"], &["draw"], &["materialize", "--lenient", "--format", "rdf"]]
            [rng.usize(..4)];
        let outcome = Folder::new().with(&name, &bytes).run(&[arguments, &[&name]].concat());
        assert!((0..=3).contains(&outcome.status), "{outcome:?} for {}", String::from_utf8_lossy(&bytes));
    });
}

#[test]
fn a_lone_carriage_return_in_a_literal_is_data_where_lines_end_in_crlf() {
    let text = "<urn:a> <urn:p> '''one\rtwo\r\nthree''' .\r\n";
    run(command().args(["materialize", "--format", "nt", "-"]), text.as_bytes()).prints(0, &[r#""one\rtwo\nthree""#]);
}

#[test]
fn json_ld_says_what_it_drops() {
    let read = |members: &str| {
        let context = r#""@context": {"ex": "http://example.org/", "unwanted": null}"#;
        let document = format!(r#"{{{context}, "@id": "ex:a", "ex:p": "kept", {members}}}"#);
        run(command().args(["materialize", "-", "--format", "nt", "-q"]), document.as_bytes()).prints(0, &["kept"])
    };
    for (members, words) in [
        (r#""parnet": {"@id": "ex:b", "ex:q": 1}"#, ["maps to no IRI", "`parnet`"]),
        (r#""@typ": "ex:Oak""#, ["maps to no IRI", "`@typ`"]),
        (r#""_:p": 1"#, ["maps to no IRI", "`_:p`"]),
        (r#""ex:q": [{"@id": "ex:red oak"}, {"@id": "relative"}]"#, ["2 values", "red oak`, `relative`"]),
        (r#""@type": "ex:Red Oak""#, ["not an absolute IRI", "Red Oak"]),
        (r#""ex:q": {"@value": "oak", "@language": "en_US"}"#, ["language tag", "`en_US`"]),
    ] {
        read(members).says(0, &words);
    }
    assert_eq!(read(r#""unwanted": 1, "ex:q": "a \"@word\": b", "ex:r": "@word""#).err, "");
}
