//! The tests that see typica from outside: through the command, or the library's public interface.

mod alc;
mod commands;
mod conformance;
mod description;
mod files;
mod library;
mod limits;
mod rdfs;
mod readme;
mod support;
mod weighted;
