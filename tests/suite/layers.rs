//! Imports point one way.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

type Imports = BTreeMap<String, BTreeSet<String>>;

fn code(path: &Path) -> String {
    match path.read_dir() {
        Ok(entries) => entries.map(|entry| code(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rs") => {
            let text = std::fs::read_to_string(path).unwrap();
            text.lines().filter(|line| !line.trim_start().starts_with("//")).flat_map(|line| [line, "\n"]).collect()
        }
        Err(_) => String::new(),
    }
}

/// For each module in a folder, the others that it names after `lead`.
fn imports(folder: &str, lead: &str) -> Imports {
    let paths = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
    let paths: Vec<PathBuf> = paths.map(|entry| entry.unwrap().path()).collect();
    let name = |path: &PathBuf| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let (mention, word) =
        (regex::Regex::new(&format!(r"{lead}::(\w+|\{{[^;]*)")).unwrap(), regex::Regex::new(r"\w+").unwrap());
    let of = |path: &PathBuf| {
        let code = code(path);
        let named = mention.find_iter(&code).flat_map(|found| word.find_iter(found.as_str()));
        named.map(|found| found.as_str().to_owned()).filter(|other| *other != name(path)).collect::<BTreeSet<_>>()
    };
    let modules: BTreeSet<String> = paths.iter().map(name).collect();
    paths.iter().map(|path| (name(path), &of(path) & &modules)).collect()
}

/// What is left when those that import nothing are taken away, again and again.
fn on_or_above_cycles(mut imports: Imports) -> Imports {
    while let Some(leaf) = imports.iter().find(|(_, used)| used.is_empty()).map(|(name, _)| name.clone()) {
        imports.remove(&leaf);
        imports.values_mut().for_each(|used| _ = used.remove(&leaf));
    }
    imports
}

#[test]
fn the_modules_have_no_cycle() {
    let mut imports = imports("src", "crate");
    assert!(imports["logic"].contains("graph"));
    assert_eq!(on_or_above_cycles(imports.clone()), Imports::new());

    imports.get_mut("graph").unwrap().insert("logic".to_owned());
    assert!(on_or_above_cycles(imports).contains_key("graph"));
}

#[test]
fn nothing_is_imported_by_way_of_the_crates_root() {
    let through_root = regex::Regex::new(r"crate::(\{[^;]*)?\b[A-Z]\w*[;,}]").unwrap();
    let code = code(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    assert_eq!(through_root.find(&code).map(|found| found.as_str()), None);
}

#[test]
fn no_logic_imports_another() {
    // `dl` is `alc` on another engine.
    let logics: Vec<_> =
        super::mapping::LOGICS.into_iter().map(|(_, name, _)| name).filter(|&name| name != "dl").collect();
    let imports = imports("src/logic", "(?:logic|super)");
    for &logic in &logics {
        assert!(logics.iter().all(|other| !imports[logic].contains(*other)), "{logic}: {:?}", imports[logic]);
    }
}
