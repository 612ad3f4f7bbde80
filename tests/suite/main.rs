//! The tests that see typica from outside: through the command, or the library's public interface.

mod agreement;
mod alc;
mod closures;
mod commands;
mod conformance;
mod constructs;
mod contexts;
mod description;
#[cfg(feature = "rocksdb")]
mod disk;
mod dl;
mod el;
mod el_profile;
mod endpoint;
mod faults;
mod files;
mod kept;
mod labels;
mod layers;
mod library;
mod limits;
mod mapping;
mod mixture;
mod owl_syntaxes;
mod projects;
mod query;
mod rdfs;
mod readme;
mod released;
mod rl;
mod server;
mod stream;
mod support;
mod unread;
mod weighted;
