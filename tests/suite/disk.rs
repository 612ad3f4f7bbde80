//! The store on disk.

use crate::endpoint::*;
use crate::kept::*;
use crate::store_queries::*;
use crate::support::*;
use std::collections::BTreeSet;
use std::path::Path;
use std::process::Stdio;
use std::time::{Duration, Instant};
use typica::oxigraph::io::RdfFormat;
use typica::oxigraph::model::Quad;
use typica::oxigraph::store::Store;
use typica::{Access, Closure, MaterializedStore};

const BIRDS: &str = ":Bird ty:sc_t :Flier, :Feathered . :Penguin rdfs:subClassOf :Bird ; owl:disjointWith :Flier . :tweety a :Bird . :pingu a :Penguin .";

impl Folder {
    fn on_store(&self, arguments: &[&str]) -> Run {
        self.run(&[arguments, &["--store", "db"]].concat())
    }

    fn update(&self, update: &str) -> Run {
        self.on_store(&["update", "--update", &sparql(update)])
    }

    fn stored(&self) -> Vec<Quad> {
        Store::open_read_only(self.path("db")).unwrap().iter().map(Result::unwrap).collect()
    }
}

fn birds(flags: &[&str]) -> Folder {
    let folder = Folder::new().with("birds.ttl", turtle(BIRDS));
    folder.on_store(&[&["load", "birds.ttl"], flags].concat()).ok();
    folder
}

#[test]
fn a_store_follows_the_logic_and_the_closure_that_its_data_names() {
    let folder = birds(&[]);
    let feathered = || folder.on_store(&["ask", "--goal", ":pingu a :Feathered"]).status == 0;
    assert!(!feathered());
    for setting in ["ty:closure 'inheritance'", "ty:logic 'rl'"] {
        folder.update(&format!("INSERT DATA {{ :birds {setting} }}")).ok();
        assert!(feathered(), "{setting}");
        folder.update(&format!("DELETE DATA {{ :birds {setting} }}")).ok();
        assert!(!feathered(), "{setting}");
    }
}

#[test]
fn random_edits_match_a_fresh_run_at_every_step() {
    for_seeds(8, |rng| {
        let (closure, name) = some_closure(rng);
        let (folder, mut history) = (Folder::new(), String::new());
        folder.on_store(&["load", "--closure", name]).ok();
        for edit in edits(rng, 15) {
            history += &format!("{edit}\n");
            folder.update(&edit).ok();
            assert_fresh(folder.stored(), closure, &history);
        }
    });
}

#[test]
fn it_remembers_options_and_prefixes_and_derives_only_what_changed() {
    let folder = birds(&["--closure", "inheritance"]);
    let feathered = ["query", "--query", "ASK { :pingu a :Feathered }"];
    assert_eq!(folder.on_store(&feathered).prints(0, &["true"]).err, "");
    assert_eq!(folder.on_store(&["ask", "--goal", ":pingu a :Feathered"]).prints(0, &["true"]).err, "");
    folder.on_store(&[&feathered[..], &["--closure", "rational"]].concat()).prints(1, &["false"]);
    folder.on_store(&["update", "--update", "INSERT DATA { :tweety a :Penguin }"]).says(0, &["about 1 subject"]);
    folder.update("INSERT DATA { :tweety :nickname 'T' }").says(0, &["about 2 subjects"]);
    folder.on_store(&["explain", "--goal", ":tweety a :Flier"]).prints(1, &[":Penguin"]);
    for command in ["rank", "check", "draw", "materialize"] {
        folder.on_store(&[command]).ok();
    }
    folder.on_store(&["load", "--closure", "rational"]).says(0, &["about everything"]);
    folder.on_store(&feathered).prints(1, &["false"]);
}

#[test]
fn a_failed_change_leaves_the_store_as_it_was() {
    let folder = birds(&[]).with("good.ttl", turtle(":a a :Bird .")).with("bad.ttl", turtle(":b a ."));
    let before = folder.stored();
    folder.on_store(&["load", "good.ttl", "bad.ttl"]).says(2, &["bad.ttl"]);
    folder.on_store(&["load", "good.ttl", "--max-derived", "1"]).says(3, &["as it was"]);
    folder.update("INSERT DATA { :a a :Bird . GRAPH graph:strict { :a a :Flier } }").says(2, &["derived graph"]);
    folder.update("INSERT DATA { :A ty:sc_t :B {| ty:weight 1 |} . :pingu a :Flier }").says(1, &["no model"]);
    assert_eq!(folder.stored(), before);
}

#[test]
fn a_failed_first_load_leaves_no_store() {
    let folder = Folder::new().with("birds.ttl", turtle(BIRDS));
    folder.on_store(&["load", "birds.ttl", "--max-derived", "1"]).says(3, &["--max-derived"]);
    assert_eq!(folder.names(), set(&["birds.ttl"]));
    std::fs::create_dir(folder.path("db")).unwrap();
    folder.on_store(&["load", "birds.ttl", "--max-derived", "1"]).says(3, &["--max-derived"]);
    assert_eq!(folder.path("db").read_dir().unwrap().count(), 0);

    // As a load leaves it that is killed.
    drop(MaterializedStore::open(folder.path("db"), Access::create()).unwrap());
    folder.on_store(&["rank"]).ok();
    let folder = folder.with("db/typica.new", "");
    folder.on_store(&["rank"]).says(2, &["no store"]);
    folder.on_store(&["load", "birds.ttl"]).ok();
    folder.update("CLEAR ALL").ok();
    folder.on_store(&["rank"]).ok();
}

#[test]
fn queries_on_the_disk_see_the_view_as_one_set_of_triples() {
    let (folder, stores) = (Folder::new(), std::cell::Cell::new(0));
    let new_store = || {
        let path = folder.path(&stores.replace(stores.get() + 1).to_string());
        MaterializedStore::open(path, Access::create()).unwrap()
    };
    assert_views_are_sets(10, new_store);
    assert_graphs_and_literals_count_once(&new_store());
    assert_results_outlast_a_change(&new_store());
    assert_a_path_starts_from_what_is_known(&new_store());
}

#[test]
fn a_number_finds_only_itself() {
    let folder = birds(&[]);
    folder.update("INSERT DATA { :a :n 255, 300, -1, 0.5 }").ok();
    folder.update("DELETE DATA { :a :n 255 } ; INSERT DATA { :a :n 256 }").says(0, &["asserted +1 -1"]);
    assert_fresh(folder.stored(), Closure::Rational, "255 became 256");
    folder.on_store(&["query", "--query", "ASK { ?s :n 255 }"]).prints(1, &["false"]);
    folder.update("INSERT { [] :found ?s } WHERE { ?s :n -1 }").says(0, &["asserted +1 -0"]);
}

#[test]
fn an_update_sees_a_view_on_request() {
    let folder = birds(&[]);
    let mark = ["update", "--update", "INSERT { ?x :checked true } WHERE { ?x a :Flier }"];
    folder.on_store(&mark).says(0, &["asserted +0 -0"]);
    folder.on_store(&[&mark[..], &["--view", "presumed", "--closure", "inheritance"]].concat()).says(2, &["no view"]);
    folder.on_store(&[&mark[..], &["--view", "presumed"]].concat()).says(0, &["asserted +1 -0"]);
}

#[test]
fn a_large_load_adds_and_withdraws_and_is_mended_if_it_is_cut_off_between() {
    let flock: String = (0..20_000).map(|n| format!(":b{n} a :Pet .\n")).collect();
    let folder = birds(&[]).with("flock.ttl", turtle(&format!("{flock} :tweety a :Penguin, :Bird . _:b1 a :Bird .")));
    folder.on_store(&["load", "flock.ttl"]).says(0, &["asserted +20,002 -0"]);
    folder.on_store(&["load", "flock.ttl"]).says(0, &["asserted +1 -0"]);
    assert_fresh(folder.stored(), Closure::Rational, "two large loads");

    let stale = "<http://example.org/tweety> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://example.org/Flier> <urn:typica:graph:presumed> .";
    Store::open(folder.path("db")).unwrap().load_from_slice(RdfFormat::NQuads, stale).unwrap();
    let mut saved: serde_json::Value = serde_json::from_str(&folder.read("db/typica.json")).unwrap();
    (saved["next"], saved["last-to-go"]) = (saved["state"].clone(), stale.into());
    saved["probe"] = serde_json::json!({ "quad": format!("{} .", folder.stored()[0]), "added": true });
    let folder = folder.with("db/typica.json", saved.to_string());
    folder.on_store(&["query", "--query", "ASK { :tweety a :Flier }"]).says(1, &["cut off"]);
    folder.update("INSERT DATA { :late a :Bird }").ok();
    assert_fresh(folder.stored(), Closure::Rational, "a load that was cut off");
}

#[test]
fn each_load_brings_its_own_blank_nodes() {
    let folder = birds(&[]).with("some.ttl", turtle("_:a a :Bird ."));
    (0..2).for_each(|_| drop(folder.on_store(&["load", "some.ttl", "--graph", "http://example.org/g"]).ok()));
    assert_eq!(graph(folder.stored(), "presumed").iter().filter(|line| line.starts_with("_:")).count(), 4);
}

#[test]
fn a_store_of_oxigraph_is_materialized_in_place() {
    let folder = Folder::new();
    let add = |body| Store::open(folder.path("db")).unwrap().load_from_slice(RdfFormat::Turtle, &turtle(body)).unwrap();
    add(BIRDS);
    folder.on_store(&["query", "--query", &sparql("ASK { :tweety a :Flier }")]).says(0, &["no derived graphs"]);
    folder.on_store(&["load"]).ok();
    assert_fresh(folder.stored(), Closure::Rational, "load");
    add(":tweety a :Penguin .");
    folder.on_store(&["materialize"]).ok();
    assert_fresh(folder.stored(), Closure::Rational, "materialize");
}

#[test]
fn what_is_no_store_is_left_alone() {
    let folder = birds(&[]);
    folder.run(&["rank", "--store", "missing"]).says(2, &["no store"]);
    folder.run(&["load", "--store", "."]).says(2, &["other files"]);
    folder.on_store(&["rank", "birds.ttl"]).says(2, &["not both"]);
    assert_eq!(folder.names(), set(&["birds.ttl", "db"]));
    let folder = folder.with("db/typica.json", r#"{"format": 99}"#);
    folder.on_store(&["load"]).says(2, &["format 99"]);
    folder.with("db/typica.json", "{").on_store(&["rank"]).says(2, &["damaged"]);
}

#[test]
fn writers_take_turns() {
    let folder = birds(&[]);
    std::thread::scope(|threads| {
        for writer in 0..8 {
            let folder = &folder;
            threads.spawn(move || folder.update(&format!("INSERT DATA {{ :b{writer} a :Bird }}")).ok());
        }
    });
    assert_eq!(graph(folder.stored(), "presumed").len(), 2 * 9);
    assert_fresh(folder.stored(), Closure::Rational, "eight writers");

    let folder = Folder::new();
    let server = Server::start(&folder, &["--store", "db", "--allow-updates"]);
    assert_writers_lose_nothing(&server);
    folder.update("CLEAR ALL").says(2, &["typica serve"]);
    drop(server);
    let server = Server::start(&folder, &["--store", "db"]);
    assert_eq!(server.rows(&sparql("SELECT ?x { ?x a :Flier }"), ""), ["bird80"]);
    folder.on_store(&["ask", "--goal", &turtle(":bird80 a :Flier")]).ok();
}

fn copy(from: &Path, to: &Path) {
    std::fs::create_dir(to).unwrap();
    for entry in std::fs::read_dir(from).unwrap().map(Result::unwrap) {
        std::fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
    }
}

/// The quads, and the closure that the store says they were derived under.
fn state(folder: &Folder) -> (BTreeSet<String>, i32) {
    let remembered = folder.on_store(&["ask", "--goal", ":pingu a :Feathered"]).status;
    (folder.stored().iter().map(Quad::to_string).collect(), remembered)
}

#[test]
fn a_killed_change_leaves_the_old_state_or_the_new() {
    let flock: String = (0..3000).map(|n| format!(":b{n} a :{} .\n", ["Bird", "Penguin", "Kiwi"][n % 3])).collect();
    let start = birds(&[]).with("flock.ttl", turtle(&flock));
    let flock = start.path("flock.ttl");
    let (birds, empty) = (start.path("birds.ttl"), Folder::new());
    drop(Store::open(empty.path("db")).unwrap());
    let [flock, birds] = [&flock, &birds].map(|path| path.to_str().unwrap());
    let changes: [(&Folder, &[&str]); 4] = [
        (&empty, &["load", birds, flock, "--closure", "inheritance"]),
        (&start, &["load", flock, "--closure", "inheritance"]),
        (&start, &["load", flock]),
        (&start, &["update", "--update", "DELETE DATA { :tweety a :Bird } ; INSERT DATA { :tweety a :Penguin, :Pet }"]),
    ];
    let rng = &mut fastrand::Rng::with_seed(0);
    for (start, change) in changes {
        let old = state(start);
        let copied = || {
            let folder = Folder::new();
            copy(&start.path("db"), &folder.path("db"));
            folder
        };
        let (whole, started) = (copied(), Instant::now());
        whole.on_store(change).ok();
        // The moment of the kill homes in on the commit: later after finding the old state, earlier after the new.
        let (mut delay, new, mut seen) = (started.elapsed() / 2, state(&whole), [0; 2]);
        while seen.iter().any(|&times| times < 10) {
            let folder = copied();
            let mut child =
                folder.command().args(change).args(["--store", "db"]).stderr(Stdio::null()).spawn().unwrap();
            std::thread::sleep(delay);
            child.kill().unwrap();
            child.wait().unwrap();
            let found = state(&folder);
            assert!(found == old || found == new, "{change:?} killed after {delay:?}");
            seen[usize::from(found == new)] += 1;
            let stride = 1.0 + rng.f64() / 4.0;
            delay = if found == new { delay.div_f64(stride) } else { delay.mul_f64(stride) };
            assert!(delay < Duration::from_secs(60));
            folder.update("INSERT DATA { :late a :Kiwi, :Penguin } ; DELETE DATA { :tweety a :Pet }").ok();
            assert_fresh(
                folder.stored(),
                if found.1 == 0 { Closure::Inheritance } else { Closure::Rational },
                "a kill",
            );
        }
    }
}

/// Every later version must pass this with the folder as it is. Add a folder for a new format; never remake one.
#[test]
fn the_store_of_format_1_opens_whole() {
    let (folder, fixtures) = (Folder::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stores"));
    copy(&fixtures.join("format-1"), &folder.path("db"));
    let quads = |quads: Vec<Quad>| quads.iter().map(Quad::to_string).collect::<BTreeSet<_>>();
    folder
        .on_store(&["query", "--query", "ASK { :pingu a :Feathered }"])
        .prints(0, &["true"])
        .says(0, &["an earlier release"]);
    assert_eq!(quads(folder.stored()), quads(parse(RdfFormat::NQuads, &project_file("tests/stores/format-1.nq"))));
    folder
        .on_store(&["update", "--update", "INSERT DATA { :tweety a :Penguin }"])
        .says(0, &["reasoned about everything"]);
    assert_fresh(folder.stored(), Closure::Inheritance, "an update");
    folder.on_store(&["update", "--update", "DELETE DATA { :tweety a :Penguin }"]).says(0, &["about 1 subject"]);
}
