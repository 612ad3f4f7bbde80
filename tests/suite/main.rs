//! The tests that see typica from outside: through the command, or the library's public interface.

mod alc;
mod commands;
mod conformance;
mod contexts;
mod description;
mod el;
mod files;
mod library;
mod limits;
mod rdfs;
mod readme;
mod support;
mod weighted;
