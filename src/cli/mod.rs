//! The command line: arguments to a command, and errors to an exit status.

mod ask;
mod change;
mod check;
mod console;
mod draw;
mod explain;
mod flags;
mod materialize;
mod measure;
mod models;
mod query;
mod rank;
mod ranking;
mod serve;
mod source;
mod spaces;
mod step;
mod stream;

use crate::error::{Error, ErrorKind, Result};
use crate::options::Choice;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, Subcommand};
use console::Console;
use source::Source;
use std::process::ExitCode;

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
            Self::Serve(command) => command,
            Self::Stream(command) => command,
            Self::SparkStep(command) => command,
        }
    }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let command = arguments.command.as_run();
    let console = Console::new(command.source().quiet);
    match run(command, &console) {
        Ok(is_yes) => {
            console.finish();
            ExitCode::from(u8::from(!is_yes))
        }
        Err(error) if error.is_closed_pipe() => ExitCode::SUCCESS,
        Err(error) => ExitCode::from(console.fail(&error)),
    }
}

fn status(error: &Error) -> u8 {
    match error.kind() {
        ErrorKind::Input | ErrorKind::Io => 2,
        ErrorKind::Limit => 3,
        ErrorKind::NoModel => 1,
    }
}

fn run(command: &dyn Run, console: &Console) -> Result<bool> {
    let source = command.source();
    // Parsing recurses on nested triple terms.
    let stack = source.max_nesting.saturating_mul(1 << 10).saturating_add(8 << 20);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(source.threads.map_or(0, usize::from)).stack_size(stack);
    pool.build_global().map_err(|error| {
        Error::limit(format!("no room for the threads ({error}); lower --max-nesting or --threads"))
    })?;
    let (finished, watch) = std::sync::mpsc::channel::<()>();
    std::thread::scope(|threads| {
        // The searches look at the clock themselves, but reading and SPARQL do not.
        if let Some(timeout) = source.timeout {
            threads.spawn(move || {
                if watch.recv_timeout(timeout) == Err(std::sync::mpsc::RecvTimeoutError::Timeout) {
                    console.abandon(&crate::deadline::Deadline::missed(timeout));
                }
            });
        }
        let outcome = crate::stack::on_large_stack(source.max_nesting, || command.run(console));
        drop(finished);
        outcome
    })
}

/// Parses a setting by its names.
fn choice<T: Choice>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::ALL.iter().map(|choice| choice.name()))
        .try_map(|name| T::from_name(&name).ok_or("unknown value"))
}
