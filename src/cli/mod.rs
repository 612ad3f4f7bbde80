//! The command line: arguments to a command, and errors to an exit status.

mod ask;
mod change;
mod check;
mod console;
mod draw;
mod explain;
mod failure;
mod flags;
mod input;
mod materialize;
mod measure;
mod models;
mod output;
mod query;
mod rank;
mod ranking;
#[cfg(feature = "server")]
mod serve;
mod source;
mod spaces;
mod step;
mod stream;

use anyhow::Result;
use clap::{Parser, Subcommand};
use console::Console;
use failure::LimitReached;
use input::Input;
use source::Source;
use std::ffi::OsString;
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};

const EXAMPLES: &str = "\
Examples:
  typica materialize birds.ttl -o birds.trig
  typica ask birds.ttl --goal ':tweety a :Flier'
  typica explain birds.ttl --goal ':pingu a :Flier'
  typica query birds.ttl --query 'SELECT ?x { ?x a :Flier }'

Exit status: 0 done, or yes; 1 no; 2 bad usage or input; 3 a limit was reached.";

/// Reasons over RDF with exceptions: birds typically fly, penguins don't.
#[derive(Parser)]
#[command(name = "typica", version, after_help = EXAMPLES, max_term_width = 110)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Materialize(materialize::Materialize),
    Query(query::Query),
    Ask(ask::Ask),
    Explain(explain::Explain),
    Check(check::Check),
    Rank(rank::Rank),
    Draw(draw::Draw),
    #[command(subcommand)]
    Ranking(ranking::Ranking),
    Spaces(spaces::Spaces),
    Models(models::Models),
    Measure(measure::Measure),
    Load(change::Load),
    Update(change::Update),
    #[cfg(feature = "server")]
    Serve(serve::Serve),
    Stream(stream::Stream),
    SparkStep(step::Step),
}

trait Run: Sync {
    fn source(&self) -> &Source;

    /// Returns whether the answer is yes.
    fn run(&self, console: &Console) -> Result<bool>;
}

impl Command {
    fn as_run(&self) -> &dyn Run {
        match self {
            Self::Materialize(command) => command,
            Self::Query(command) => command,
            Self::Ask(command) => command,
            Self::Explain(command) => command,
            Self::Check(command) => command,
            Self::Rank(command) => command,
            Self::Draw(command) => command,
            Self::Ranking(command) => command,
            Self::Spaces(command) => command,
            Self::Models(command) => command,
            Self::Measure(command) => command,
            Self::Load(command) => command,
            Self::Update(command) => command,
            #[cfg(feature = "server")]
            Self::Serve(command) => command,
            Self::Stream(command) => command,
            Self::SparkStep(command) => command,
        }
    }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    ExitCode::from(main_with(std::env::args_os()))
}

/// Runs a command line, whose first word is the program, and returns the exit status. A process may do so once.
pub fn main_with(words: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = Arguments::parse_from(words);
    let command = arguments.command.as_run();
    let console = Console::new(command.source().quiet, command.source().sync);
    match run(command, &console) {
        Ok(is_yes) => {
            console.finish();
            u8::from(!is_yes)
        }
        Err(error) if failure::is_closed_pipe(&error) => 0,
        Err(error) => console.fail(&error),
    }
}

fn run(command: &dyn Run, console: &Console) -> Result<bool> {
    let source = command.source();
    let no_room = |error: &dyn std::fmt::Display| {
        LimitReached(format!("no room for the threads ({error}); lower --max-nesting or --threads"))
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(source.threads.map_or(0, usize::from));
    pool.stack_size(source.stack_size()).build_global().map_err(|error| no_room(&error))?;
    let (finished, watch) = mpsc::channel::<()>();
    std::thread::scope(|threads| {
        let worker = std::thread::Builder::new().stack_size(source.stack_size()).spawn_scoped(threads, move || {
            let _finished = finished;
            command.run(console)
        });
        let worker = worker.map_err(|error| no_room(&error))?;
        // The searches look at the clock themselves, but reading and SPARQL do not.
        if let Some(timeout) =
            source.timeout.filter(|&timeout| watch.recv_timeout(timeout) == Err(RecvTimeoutError::Timeout))
        {
            let message = format!("there was no answer in {} s; --timeout allows more", timeout.as_secs_f64());
            console.abandon(&LimitReached(message).into());
        }
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
