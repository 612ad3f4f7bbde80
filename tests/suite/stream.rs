//! `stream` against `materialize`.

use crate::mixture;
use crate::support::*;
use std::collections::BTreeSet;
use typica::oxigraph::io::RdfFormat;
use typica::oxigraph::model::Dataset;
use typica::oxigraph::model::dataset::CanonicalizationAlgorithm;

fn sorted_lines(text: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = text.lines().collect();
    lines.sort_unstable();
    lines
}

/// Repeats count, and so do the warnings.
#[track_caller]
fn assert_same(folder: &Folder, flags: &[&str], memory: &str) -> Run {
    let batch = folder.run(&[&["materialize", "schema.trig", "data.trig"], flags].concat()).ok();
    let stream =
        folder.run(&[&["stream", "--schema", "schema.trig", "data.trig", "--memory", memory], flags].concat()).ok();
    let input = folder.read("schema.trig") + &folder.read("data.trig");
    let [ours, theirs] = [&stream, &batch].map(|run| sorted_lines(&run.out));
    let odd: Vec<_> = BTreeSet::from_iter(&ours).symmetric_difference(&BTreeSet::from_iter(&theirs)).copied().collect();
    assert!(ours == theirs, "{odd:#?} with {flags:?} for\n{}", &input[..input.len().min(5000)]);
    let warnings = |run: &Run| run.err.lines().filter(|line| line.contains("outside the logic")).collect::<String>();
    assert_eq!(warnings(&stream), warnings(&batch));
    stream
}

#[test]
fn it_equals_materialize() {
    let presumptions = std::cell::Cell::new(0);
    for_seeds(250, |rng| {
        let mut files = [mixture::DISJOINT.to_owned(), String::new()];
        for _ in 0..rng.usize(3..14) {
            let triples = mixture::schema(rng);
            files[usize::from(rng.u8(..4) == 0)] += &mixture::in_some_graph(rng, &triples);
        }
        for _ in 0..rng.usize(..25) {
            let triples = mixture::data(rng);
            files[usize::from(rng.u8(..8) > 0)] += &mixture::in_some_graph(rng, &triples);
        }
        let folder = Folder::new().with("schema.trig", turtle(&files[0])).with("data.trig", turtle(&files[1]));
        let closure = ["rational", "inheritance", "lexicographic"][rng.usize(..3)];
        let more: [&[&str]; 4] = [
            &["--format", "nq"],
            &["--format", "nq", "--disjointness", "compact"],
            &["--format", "nq", "--derived-only"],
            &["--format", "nt", "--view", "strict"],
        ];
        let flags = [&["--closure", closure], more[rng.usize(..6).saturating_sub(2)]].concat();
        // One byte ends a block after each object of each subject.
        let run = assert_same(&folder, &flags, ["1B", "2K", "64M"][rng.usize(..3)]);
        presumptions.set(presumptions.get() + usize::from(run.out.contains("graph:presumed")));
    });
    assert!(presumptions.get() > 50, "only {presumptions:?} inputs had presumptions");
}

#[test]
fn it_equals_materialize_when_it_spills_and_merges_in_rounds() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let schema = format!(
        "{} :A rdfs:subClassOf :B ; ty:sc_t :no . :B ty:sc_t :yes . :p rdfs:range :A ; ty:sp_t :on . :q rdfs:domain :yes ; rdfs:range :no .",
        mixture::DISJOINT
    );
    // A batch ends with a piece of text, so long lines make many of them.
    let padding = " ".repeat(400);
    let line = |_| {
        let subject = if rng.u8(..10) == 0 { 0 } else { rng.u32(..20_000) };
        format!(":i{subject} :{} :i{}{padding}.\n", ["p", "q", "off", "on"][rng.usize(..4)], rng.u32(..20_000))
    };
    let data: String = (0..40_000).map(line).collect();
    let folder = Folder::new().with("schema.trig", turtle(&schema)).with("data.trig", turtle(&data));
    let run = assert_same(&folder, &["--format", "nq"], "16K").says(0, &["clashes"]);
    let runs: usize = run.err.split(" sorted runs").next().unwrap().rsplit(' ').next().unwrap().parse().unwrap();
    assert!(runs > 50, "{runs}");
}

#[test]
fn a_subject_that_spans_blocks_has_each_clash_once() {
    let schema = "rdfs:subClassOf rdfs:subPropertyOf :on, :off . :on owl:propertyDisjointWith :off . :A rdfs:subClassOf :B . :B rdfs:subClassOf :C .";
    let folder = Folder::new().with("schema.trig", turtle(schema)).with("data.trig", turtle(":A :p :x, :y, :z ."));
    assert_same(&folder, &["--format", "nq"], "1B").says(0, &["3 clashes"]);
}

#[test]
fn blank_nodes_belong_to_their_file() {
    let text = turtle("_:a :p _:b, [ :p _:f2_a ] . _:f1_a :p <<( _:a :p _:b )>> . :p rdfs:range :C .");
    let folder = Folder::new().with("1.ttl", &text).with("2.ttl", &text).with("3.ttl", &text);
    let [batch, stream] = [&["materialize"][..], &["stream", "--schema"]].map(|command| {
        let run = folder.run(&[command, &["1.ttl", "2.ttl", "3.ttl", "--format", "trig"]].concat()).ok();
        let mut dataset = Dataset::from_iter(parse(RdfFormat::TriG, &run.out));
        dataset.canonicalize(CanonicalizationAlgorithm::Unstable);
        dataset
    });
    assert_eq!(stream, batch);
}

#[test]
fn what_it_cannot_do_is_said_and_leaves_no_output() {
    let folder = Folder::new()
        .with("good.ttl", turtle(":A rdfs:subClassOf :B . :x a :A ."))
        .with("weighted.ttl", turtle(":A ty:sc_t :B {| ty:weight 2 |} ."))
        .with("slip.ttl", turtle(":x :p :y, ty:sct ."))
        .with("bad.ttl", turtle(":x :p ."));
    let stream = |more: &[&str]| folder.run(&[&["stream", "-o", "out.nq", "--schema", "good.ttl"], more].concat());
    stream(&["weighted.ttl"]).says(2, &["logic weighted", "materialize"]);
    stream(&["slip.ttl"]).says(2, &["did you mean ty:sc_t"]);
    stream(&["bad.ttl"]).says(2, &["bad.ttl:2:"]);
    stream(&["good.ttl", "--temp-dir", "missing"]).says(2, &["missing", "--temp-dir"]);
    stream(&["good.ttl", "--max-derived", "0"]).says(3, &["--max-derived"]);
    stream(&["good.ttl", "--memory", "much"]).says(2, &["--memory"]);
    assert!(!folder.names().contains("out.nq"));
}
