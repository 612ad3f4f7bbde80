//! Ontologies in several files: imports, catalogs, contexts and folders.

use crate::support::*;
use typica::{Data, WarningKind};

const MAIN: &str = ":main a owl:Ontology ; owl:imports :base . :o a :Oak .";
const BASE: &str = ":base a owl:Ontology . :Oak rdfs:subClassOf :Tree .";

fn project(files: &[(&str, &str)]) -> Folder {
    files.iter().fold(Folder::new(), |folder, (name, text)| {
        std::fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
        folder.with(name, if name.ends_with(".ttl") { turtle(text) } else { (*text).to_owned() })
    })
}

fn catalog(entries: &str) -> String {
    format!("<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>")
}

fn base_is(target: &str) -> String {
    catalog(&format!("<uri name='http://example.org/base' uri='{target}'/>"))
}

fn asks_for_a_tree(folder: &Folder, arguments: &[&str]) -> Run {
    folder.run(&[&["ask", "--goal", ":o a :Tree"], arguments].concat())
}

fn finds_the_tree(folder: &Folder, arguments: &[&str]) {
    let run = asks_for_a_tree(folder, arguments).ok();
    assert!(!run.err.contains("warning"), "{run:?}");
}

#[test]
fn catalogs_are_read_as_protege_and_robot_write_them() {
    let entries = [
        "<group id='Folder' xml:base=''><uri id='x' name='http://example.org/base' uri='my%20parts/base.ttl'/></group>",
        "<group xml:base='my parts/'><uri name='http://example.org/base#' uri='base.ttl'/></group>",
        "<rewriteURI uriStartString='http://example.org/' rewritePrefix='my parts/copy-of-'/>",
        "<nextCatalog catalog='catalog-v001.xml'/><nextCatalog catalog='my parts/next.xml'/>",
    ];
    for entries in entries {
        let (own, next, base) = (catalog(entries), base_is("base.ttl"), turtle(BASE));
        let files = [("main.ttl", MAIN), ("catalog-v001.xml", &own), ("my parts/next.xml", &next)];
        let folder = project(&files).with("my parts/base.ttl", &base).with("my parts/copy-of-base", &base);
        finds_the_tree(&folder, &["main.ttl"]);
        asks_for_a_tree(&folder, &["main.ttl", "--no-imports"]).prints(1, &["false"]);
    }
    project(&[("main.ttl", MAIN), ("catalog-v001.xml", "<catalog>\n<uri name='x'/></catalog>")])
        .run(&["check", "main.ttl"])
        .says(2, &["catalog-v001.xml:2:1", "`uri`"]);
    project(&[("main.ttl", BASE)]).run(&["check", "main.ttl", "--catalog", "none.xml"]).says(2, &["none.xml"]);
}

#[test]
fn an_import_of_an_import_is_found_through_the_first_catalog_and_named_in_proofs() {
    let entries =
        "<uri name='http://example.org/part' uri='a/part.ofn'/><uri name='http://example.org/base' uri='b/base.ttl'/>";
    let folder = project(&[
        ("p/main.ttl", ":main owl:imports :part . :o a :Oak ."),
        ("p/a/part.ofn", "Ontology(<http://example.org/part> Import(<http://example.org/base>))"),
        ("p/b/base.ttl", BASE),
        ("p/catalog-v001.xml", &catalog(entries)),
    ]);
    finds_the_tree(&folder, &["p/main.ttl", "--input-format", "ttl"]);
    folder.run(&["explain", "p/main.ttl", "--goal", ":o a :Tree"]).prints(0, &["asserted in p/b/base.ttl"]);
    folder.run(&["stream", "p/main.ttl"]).prints(
        0,
        &["<http://example.org/o> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://example.org/Tree>"],
    );
}

#[test]
fn each_file_is_read_once() {
    let folder = project(&[
        ("a.ttl", "<> owl:imports <b.ttl>, <./c.ttl> . [] a :Node ."),
        ("b.ttl", "<> owl:imports <c.ttl>, <a.ttl>, <b.ttl> . [] a :Node ."),
        ("c.ttl", "[] a :Node ."),
    ]);
    for inputs in [&["a.ttl"][..], &["a.ttl", "./c.ttl", "a.ttl"], &["."], &["a.ttl", "--base", "http://example.org/x"]]
    {
        let query = ["query", "--results-format", "csv", "--query", "SELECT (COUNT(*) AS ?n) { ?x a :Node }"];
        assert_eq!(folder.run(&[&query, inputs].concat()).ok().out, "n\r\n3\r\n", "{inputs:?}");
    }
}

#[test]
fn a_named_file_supplies_its_version_iri_and_wins_over_the_catalog() {
    let folder = project(&[
        ("main.ttl", MAIN),
        ("new.ttl", ":latest a owl:Ontology ; owl:versionIRI :base . :Oak rdfs:subClassOf :Tree ."),
        ("old.ttl", ":base a owl:Ontology . :Oak rdfs:subClassOf :Shrub ."),
        ("catalog-v001.xml", &base_is("old.ttl")),
    ]);
    finds_the_tree(&folder, &["main.ttl", "new.ttl"]);
    folder.run(&["ask", "main.ttl", "new.ttl", "--goal", ":o a :Shrub"]).prints(1, &["false"]);
}

#[test]
fn calling_an_import_an_ontology_does_not_supply_it() {
    let stub = format!("{MAIN} :base a owl:Ontology .");
    asks_for_a_tree(&project(&[("main.ttl", &stub)]), &["main.ttl"])
        .says(1, &["<http://example.org/base>", "--catalog"]);
    let folder = project(&[("main.ttl", &stub), ("base.ttl", BASE), ("catalog-v001.xml", &base_is("base.ttl"))]);
    finds_the_tree(&folder, &["main.ttl"]);
}

#[test]
fn only_the_users_catalog_leads_out_of_a_folder() {
    let folder = project(&[
        ("base.ttl", BASE),
        ("p/main.ttl", MAIN),
        ("p/catalog-v001.xml", &base_is("../base.ttl")),
        ("p/climbs.ttl", ":main owl:imports <http://example.org/%2E%2E/base.ttl> . :o a :Oak ."),
        ("p/rewrites.xml", &catalog("<rewriteURI uriStartString='http://example.org/' rewritePrefix='./'/>")),
    ]);
    asks_for_a_tree(&folder, &["p/main.ttl"]).says(1, &["base.ttl lies outside p"]);
    finds_the_tree(&folder, &["p/main.ttl", "--catalog", "p/catalog-v001.xml"]);
    asks_for_a_tree(&folder, &["p/climbs.ttl", "--catalog", "p/rewrites.xml"]).says(1, &["climbs out"]);

    let by_url = format!(":main owl:imports <file://{}> . :o a :Oak .", folder.path("base.ttl").display());
    let folder = folder.with("p/url.ttl", turtle(&by_url)).with("url.ttl", turtle(&by_url));
    asks_for_a_tree(&folder, &["p/url.ttl"]).says(1, &["lies outside"]);
    finds_the_tree(&folder, &["url.ttl"]);
    let from_standard_input =
        run(folder.command().args(["ask", "-", "--goal", ":o a :Tree"]), turtle(&by_url).as_bytes());
    from_standard_input.says(1, &["standard input imports"]);
}

#[cfg(unix)]
#[test]
fn a_link_does_not_lead_out_of_a_folder() {
    let folder = project(&[("base.ttl", BASE), ("p/main.ttl", "<> owl:imports <link.ttl> . :o a :Oak .")]);
    std::os::unix::fs::symlink("../base.ttl", folder.path("p/link.ttl")).unwrap();
    std::os::unix::fs::symlink(".", folder.path("p/loop")).unwrap();
    asks_for_a_tree(&folder, &["p/main.ttl"]).says(1, &["p/link.ttl lies outside p"]);
    asks_for_a_tree(&folder, &["p"]).says(1, &["passed over 1 link"]);
}

#[test]
fn a_context_stays_in_its_folder_too() {
    let document = |context: &str| format!(r#"{{"@context": "{context}", "@id": "urn:x:b", "@type": "Book"}}"#);
    let context = r#"{"@context": {"@vocab": "http://example.org/"}}"#;
    let folder = project(&[
        ("context.jsonld", context),
        ("p/out.jsonld", &document("../context.jsonld")),
        ("p/in.jsonld", &document("c/outer.jsonld")),
        ("p/c/outer.jsonld", r#"{"@context": ["inner.jsonld"]}"#),
        ("p/c/inner.jsonld", context),
        ("p/loop.jsonld", &document("loop.jsonld")),
    ]);
    folder.run(&["materialize", "p/in.jsonld"]).prints(0, &["example.org/Book"]);
    folder.run(&["materialize", "p/out.jsonld"]).says(2, &["lies outside p", "--catalog"]);
    folder.run(&["materialize", "p/in.jsonld", "--no-imports"]).says(2, &["@context"]);
    folder.run(&["materialize", "p/loop.jsonld"]).says(2, &["p/loop.jsonld"]);
}

#[test]
fn a_folder_is_read_in_order_and_tells_what_it_passes_over() {
    let folder = project(&[
        ("p/b.ttl", "@prefix x: <urn:second:> . x:s x:p x:o ."),
        ("p/a/z.ttl", "@prefix x: <urn:first:> . x:s x:p x:o ."),
        ("p/.git/old.ttl", "broken"),
        ("p/pom.xml", "<project xmlns='urn:maven'/>"),
        ("p/package.json", r#"{"name": "p"}"#),
        ("p/data.json", r#"{"@id": "urn:x:j", "@type": "urn:x:Json"}"#),
        ("p/terms.obo", "format-version: 1.2"),
        ("q/README.md", "Nothing."),
    ]);
    let run = folder.run(&["materialize", "p"]).says(0, &["passed over 1 file", "terms.obo"]);
    run.prints(0, &["x: <urn:first:>", "<urn:second:s>", "<urn:x:Json>"]);
    folder.run(&["materialize", "q"]).says(2, &["q: this folder holds no RDF"]);
}

#[test]
fn each_side_of_a_comparison_has_its_own_imports() {
    let (catalog, other) = (base_is("base.ttl"), ":base a owl:Ontology . :Oak rdfs:subClassOf :Shrub .");
    let folder = project(&[
        ("old/main.ttl", MAIN),
        ("old/base.ttl", BASE),
        ("old/catalog-v001.xml", &catalog),
        ("new/main.ttl", MAIN),
        ("new/base.ttl", other),
        ("new/catalog-v001.xml", &catalog),
        ("merged.ttl", BASE),
    ]);
    let compare = |first, second| folder.run(&["ranking", "compare", first, second]);
    compare("old/main.ttl", "new/main.ttl").prints(1, &["different"]);
    compare("old/main.ttl", "merged.ttl").prints(0, &["equivalent"]);
    compare("old", "old/main.ttl").prints(0, &["equivalent"]);
}

#[test]
fn a_later_text_takes_back_the_warning_of_a_missing_import() {
    let data = Data::new().read_str(&turtle(MAIN)).unwrap();
    assert_eq!(data.warnings().iter().map(|warning| warning.kind()).collect::<Vec<_>>(), [WarningKind::MissingImport]);
    assert_eq!(data.read_str(&turtle(BASE)).unwrap().warnings(), []);
    let quads = parse(typica::oxigraph::io::RdfFormat::Turtle, &turtle(MAIN));
    assert_eq!(Data::from_quads(quads).unwrap().warnings().len(), 1);
}
