//! The `typica` command.

fn main() -> std::process::ExitCode {
    typica::command_line()
}
