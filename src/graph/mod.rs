//! RDF as integers: the term dictionary and sorted triple tables.

mod adjacency;
mod batch;
mod builder;
mod components;
mod dataset;
mod datatype;
mod dictionary;
mod goal;
mod indexed;
mod labels;
mod marks;
mod names;
mod partition;
mod prefixes;
mod spellings;
pub mod term;
mod triples;
mod usual_prefixes;
mod value;

pub use adjacency::Adjacency;
pub use batch::Batch;
pub use builder::{BlankNodes, DatasetBuilder, Receiver};
pub use components::{Components, components};
pub use dataset::Dataset;
pub use datatype::{Datatype, TextForm};
pub use dictionary::Dictionary;
pub use goal::{Goal, goal_naming};
pub use indexed::{Indexed, Matches, position_among};
#[cfg(feature = "server")]
pub use labels::LABELS;
pub use marks::Marks;
pub use names::{LabelsMet, Names, Wording, not_in_data};
pub use partition::Partition;
pub use prefixes::Prefixes;
pub use spellings::Spellings;
pub use triples::TripleSet;
pub use value::Value;

pub use crate::vocab::Id;

/// No term has this id or a later one, so the logics use them for what they make up.
pub const FIRST_UNNAMED: Id = 3 << 30;

/// Subject, predicate, object.
pub type Triple = [Id; 3];

// A fixed seed keeps every run alike.
pub type Map<K, V> = std::collections::HashMap<K, V, foldhash::fast::FixedState>;
pub type Set<T> = std::collections::HashSet<T, foldhash::fast::FixedState>;

/// Sorts and drops repeats.
pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

/// Each two members of a list.
pub fn pairs<T: Copy>(members: &[T]) -> impl Iterator<Item = (T, T)> {
    members.iter().enumerate().flat_map(|(position, &a)| members[position + 1..].iter().map(move |&b| (a, b)))
}
