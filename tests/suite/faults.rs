//! Small inputs that once went wrong, from `tests/faults`.
//!
//! A case has `files` (or `input`, for in.ttl), a `command`, its `status` (0 unless given), and patterns that must
//! (`out`, `err`) or must not (`not_out`, `not_err`) be found. Turtle and TriG get the usual prefixes.

use crate::support::*;
use toml::{Table, Value};

fn folder_of(case: &Value) -> Folder {
    let files = case
        .get("files")
        .cloned()
        .unwrap_or_else(|| Table::from_iter([("in.ttl".to_owned(), case["input"].clone())]).into());
    files.as_table().unwrap().iter().fold(Folder::new(), |folder, (name, text)| {
        let text = text.as_str().unwrap();
        std::fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
        folder
            .with(name, if name.ends_with(".ttl") || name.ends_with(".trig") { turtle(text) } else { text.to_owned() })
    })
}

fn passes(case: &Value, run: &Run) -> bool {
    let all_are = |key: &str, text: &str, is_wanted: bool| {
        let mut patterns = case.get(key).into_iter().flat_map(|patterns| patterns.as_array().unwrap());
        patterns.all(|pattern| {
            regex::Regex::new(&format!("(?m){}", pattern.as_str().unwrap().replace(r"\Z", r"\z")))
                .unwrap()
                .is_match(text)
                == is_wanted
        })
    };
    i64::from(run.status) == case.get("status").map_or(0, |status| status.as_integer().unwrap())
        && all_are("out", &run.out, true)
        && all_are("err", &run.err, true)
        && all_are("not_out", &run.out, false)
        && all_are("not_err", &run.err, false)
}

fn run_cases(file: &str) {
    let cases: Table = project_file(&format!("tests/faults/{file}")).parse().unwrap();
    let failure = |(name, case): (&String, &Value)| {
        let words = shlex::split(case["command"].as_str().unwrap()).unwrap();
        let run = folder_of(case).run(&words.iter().map(String::as_str).collect::<Vec<_>>());
        (!passes(case, &run)).then(|| format!("{name}: {run:?}"))
    };
    let failures: Vec<String> = cases.iter().filter_map(failure).collect();
    assert!(!cases.is_empty() && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn wrong_answers_stay_mended() {
    run_cases("answers.toml");
}

#[test]
fn models_work_as_people_first_write_them() {
    run_cases("owl.toml");
}

#[test]
fn queries_find_and_keep_what_was_written() {
    run_cases("query.toml");
}

#[test]
fn projects_open_as_their_tools_leave_them() {
    run_cases("files.toml");
}
