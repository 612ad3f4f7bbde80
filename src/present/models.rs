//! The models of contexts.

use super::json::{as_json, exact_number, labelled};
use crate::graph::{Dataset, Names};
use crate::logic::contexts::{Exception, Listing};
use crate::options::Choice;
use crate::text::{count, some_of, table};
use serde_json::{Value as Json, json};
use std::fmt;
use std::sync::Arc;

/// How many models the contexts have, and their exceptions. It prints as `typica models` does.
pub struct Models {
    pub(crate) listing: Listing,
    pub(crate) is_justified: bool,
    pub(crate) dataset: Arc<Dataset>,
}

impl Models {
    /// How many are preferred, or `None` if that is past 64 bits. JSON has every digit.
    pub fn preferred(&self) -> Option<u64> {
        (&self.listing.preferred).try_into().ok()
    }

    /// The same for the justified ones.
    pub fn justified(&self) -> Option<u64> {
        (&self.listing.justified).try_into().ok()
    }

    fn json(&self) -> Json {
        labelled(&self.dataset, |names| json(&self.listing, names))
    }
}

as_json!(Models);

impl fmt::Display for Models {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&text(&self.listing, self.is_justified, &Names::new(&self.dataset)))
    }
}

fn text(listing: &Listing, is_justified: bool, names: &Names<'_>) -> String {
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

fn json(listing: &Listing, names: &Names<'_>) -> Json {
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
