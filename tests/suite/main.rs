//! The tests that see typica from outside: through the command, or the library's public interface.

mod alc;
mod commands;
mod conformance;
mod contexts;
mod description;
#[cfg(feature = "rocksdb")]
mod disk;
mod el;
mod endpoint;
mod files;
mod kept;
mod library;
mod limits;
mod mixture;
mod rdfs;
mod readme;
mod server;
mod stream;
mod support;
mod weighted;
