//! Runs the `console` examples of the README and the docs, and compares what they print.

use crate::support::*;

/// Splits a command as a shell would, for the single quotes that the examples use.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(|(position, part)| if position % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

fn check_page(name: &str) -> usize {
    let page = project_file(name);
    let examples: Vec<&str> = blocks(&page, "console").flat_map(|block| block[2..].split("\n$ ")).collect();
    for example in &examples {
        let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
        let arguments = line.strip_prefix("typica ").or(line.strip_prefix("cargo run -q --release -- ")).unwrap();
        let outcome = run(command().args(words(arguments)).current_dir(env!("CARGO_MANIFEST_DIR")), b"");
        assert!(outcome.status < 2, "{name}: {line}: {outcome:?}");
        assert_eq!(outcome.out.trim_end(), expected.trim_end(), "{name}: {line}");
    }
    examples.len()
}

#[test]
fn the_readme_examples_print_what_they_show() {
    assert!(check_page("README.md") > 1);
    let readme = project_file("README.md");
    assert!(project_file("data/penguins.ttl").contains(blocks(&readme, "turtle").next().unwrap()));
}

#[test]
fn the_examples_in_the_docs_print_what_they_show() {
    let pages = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    assert!(
        pages.filter(|name| name.ends_with(".md")).map(|name| check_page(&format!("docs/{name}"))).sum::<usize>() > 3
    );
}

#[test]
fn the_guide_shows_its_files() {
    let guide = project_file("docs/guide.md");
    let files = ["shop", "food", "promotion"].map(|name| project_file(&format!("data/guide/{name}.ttl")));
    assert!(blocks(&guide, "turtle").zip(files).all(|(shown, file)| file.ends_with(shown)));
}

#[test]
fn the_table_of_rules_names_code_that_exists() {
    let page = project_file("docs/architecture.md");
    let rows = page.split("## From rule to code").nth(1).unwrap().split("\n## ").next().unwrap().lines();
    let mut code = String::new();
    for name in rows.filter_map(|row| row.split(" | ").nth(1)).flat_map(|cell| cell.split('`').skip(1).step_by(2)) {
        match name.ends_with(".rs") {
            true => code = project_file(&format!("src/logic/{name}")),
            false => assert!(code.contains(&format!("fn {name}")), "{name}"),
        }
    }
}

#[test]
fn the_readme_picture_is_what_draw_gives() {
    assert_eq!(typica(&["draw"], &project_file("data/penguins.ttl")).ok().out, project_file("docs/penguins.svg"));
}
