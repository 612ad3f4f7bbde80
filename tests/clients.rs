//! The command and the server, compiled outside the library. They do not build if they use more than its public items.

#[path = "../src/cli/mod.rs"]
mod cli;
#[path = "../src/server/mod.rs"]
mod server;

/// Keeps all of both in use.
#[test]
fn the_command_has_an_entry() {
    let _: fn() -> std::process::ExitCode = cli::main;
}
