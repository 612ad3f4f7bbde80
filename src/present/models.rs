//! What `models` prints.

use super::exact_number;
use crate::graph::Names;
use crate::logic::contexts::{Exception, Listing};
use crate::options::Choice;
use crate::text::{count, some_of, table};
use serde_json::{Value as Json, json};

pub fn text(listing: &Listing, is_justified: bool, names: &Names<'_>) -> String {
    let (preferred, justified) =
        (count(&listing.preferred, "preferred model"), count(&listing.justified, "justified model"));
    let disconnected = if listing.is_eval_disconnected { "is" } else { "is not" };
    let mut text = format!(
        "{preferred}, of {justified} (the input {disconnected} eval-disconnected; preference: {})\n",
        listing.preference.name()
    );
    let total = if is_justified { &listing.justified } else { &listing.preferred };
    if *total == 0u8.into() {
        return text + "No model is preferred: the preference runs in a circle. --justified shows the models.\n";
    }
    let row = |exception: &Exception| {
        let instances = exception.instances.iter().map(|instance| names.tuple(instance));
        let source = exception.source.map_or("global".to_owned(), |source| names.term(source));
        vec![names.term(exception.context), names.claim(&exception.default), source, some_of(instances, 3)]
    };
    let exceptions = |exceptions: &[Exception]| match exceptions {
        [] => "no exceptions\n".to_owned(),
        _ => table::render(&["in", "overridden", "from", "for"], &exceptions.iter().map(row).collect::<Vec<_>>()),
    };
    if *total == 1u8.into() {
        return text + "\n" + &exceptions(&listing.common);
    }
    text += &format!(
        "\nIn every {} model:\n{}",
        if is_justified { "justified" } else { "preferred" },
        exceptions(&listing.common)
    );
    text.extend(
        (1..).zip(&listing.models).map(|(number, model)| format!("\nAlso in model {number}:\n{}", exceptions(model))),
    );
    if *total > listing.models.len().into() {
        text += "\n…; --limit shows more\n";
    }
    text
}

pub fn json(listing: &Listing, names: &Names<'_>) -> Json {
    let exceptions = |exceptions: &[Exception]| {
        let describe = |exception: &Exception| {
            let instances: Json = exception
                .instances
                .iter()
                .map(|instance| instance.iter().map(|&term| names.full(term)).collect::<Json>())
                .collect();
            let [source, relation] =
                [exception.source, exception.relation].map(|term| term.map(|term| names.full(term)));
            json!({ "context": names.full(exception.context), "default": names.claim(&exception.default), "from": source, "relation": relation, "instances": instances })
        };
        exceptions.iter().map(describe).collect::<Json>()
    };
    json!({
        "preferred": exact_number(&listing.preferred),
        "justified": exact_number(&listing.justified),
        "eval_disconnected": listing.is_eval_disconnected,
        "preference": listing.preference.name(),
        "common": exceptions(&listing.common),
        "models": listing.models.iter().map(|model| exceptions(model)).collect::<Json>(),
    })
}
