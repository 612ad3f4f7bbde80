//! XML with limits, line numbers and entities, and RDF/XML on top of it.

mod doctype;
mod feed;
mod guard;
pub mod rdf;
mod stand_ins;

pub use doctype::with_plain_doctype;
pub use feed::{Cursor, Feed};
pub use guard::Guard;
