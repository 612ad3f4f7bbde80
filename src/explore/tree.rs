//! The branches of the class and property trees.

use super::{Visit, page};
use crate::error::Result;
use crate::graph::Id;
use crate::vocab::TYPE;
use serde_json::{Value as Json, json};

const PAGE: usize = 50;

impl Visit<'_> {
    /// A page of the children of `term`, or of the roots. `showing` names one to add if it is on a later page.
    pub(super) fn tree(&self) -> Result<Json> {
        let is_of_classes = self.text("of") != "properties";
        let hierarchy = if is_of_classes { &self.atlas.classes } else { &self.atlas.properties };
        let given = |name| (!self.text(name).is_empty()).then(|| self.id(name)).transpose();
        let mut children = hierarchy.children(given("term")?).to_vec();
        let uses = |term| if is_of_classes { self.atlas.count(TYPE, Some(term)) } else { self.atlas.count(term, None) };
        let is_root = self.text("term").is_empty();
        // An ontology's own roots would drown among the lone terms that it only mentions.
        let is_lone = |term| is_root && hierarchy.children(Some(term)).is_empty();
        children.sort_by_cached_key(|&term| (self.words.is_deprecated(term), is_lone(term), self.words.sort_key(term)));
        let item = |&term: &Id| json!({ "term": self.words.term(term), "children": hierarchy.children(Some(term)).len(), "uses": uses(term) });
        let mut listing = page(&children, self.offset(), PAGE, item);
        let showing =
            given("showing")?.filter(|term| children.iter().skip(self.offset() + PAGE).any(|child| child == term));
        listing["showing"] = showing.as_ref().map(item).into();
        Ok(listing)
    }
}
