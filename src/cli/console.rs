//! Standard output for results, and standard error for all else.

use crate::Materialization;
use crate::error::{Error, Result};
use crate::options::{Choice, View};
use crate::output::file::OutputFile;
use crate::text::{count, grouped, printable};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// A run shorter than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(400);

pub struct Console {
    quiet: bool,
    started: Instant,
    progress: ProgressBar,
    summary: Mutex<String>,
    /// Whether the time for the work is over, because its result is being written.
    writing: Mutex<bool>,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        let style = ProgressStyle::with_template("{spinner} {msg} ({human_pos} triples read, {elapsed})");
        let progress = ProgressBar::hidden().with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        if !quiet && io::stderr().is_terminal() {
            let progress = progress.clone();
            std::thread::spawn(move || {
                std::thread::sleep(PATIENCE);
                if !progress.is_finished() {
                    progress.set_draw_target(ProgressDrawTarget::stderr());
                    progress.enable_steady_tick(Duration::from_millis(100));
                }
            });
        }
        Self { quiet, started: Instant::now(), progress, summary: Mutex::default(), writing: Mutex::default() }
    }

    pub fn stage(&self, what: &str) {
        self.progress.set_message(printable(what).into_owned());
    }

    pub fn count_triples(&self, triples: usize) {
        self.progress.inc(triples as u64);
    }

    pub fn say(&self, line: &str) {
        // There is nobody left to tell if standard error is closed.
        self.progress.suspend(|| drop(writeln!(io::stderr(), "{}", printable(line))));
    }

    pub fn warn(&self, warning: &str) {
        self.say(&format!("warning: {warning}"));
    }

    pub fn note(&self, line: &str) {
        if !self.quiet {
            self.say(line);
        }
    }

    /// Reports an error, and returns its exit status.
    pub fn fail(&self, error: &Error) -> u8 {
        self.progress.finish_and_clear();
        self.say(&format!("error: {error}"));
        super::status(error)
    }

    /// Ends the process with an error, unless the work is done.
    pub fn abandon(&self, error: &Error) {
        if let Ok(writing) = self.writing.lock()
            && !*writing
        {
            std::process::exit(self.fail(error).into());
        }
    }

    /// From here on `--timeout` does not end the process.
    pub fn work_is_done(&self) {
        if let Ok(mut writing) = self.writing.lock() {
            *writing = true;
        }
    }

    /// Sets the line that ends the run.
    pub fn summarize(&self, result: &Materialization, reasoning: Duration) {
        if self.quiet {
            return;
        }
        let graphs = result
            .derived
            .graphs(View::Presumed)
            .filter(|(name, graph)| *name == "strict" || (*name != "ranks" && !graph.is_empty()));
        let mut derived: Vec<String> =
            graphs.map(|(name, graph)| format!("{} {name}", grouped(result.legal(graph).count()))).collect();
        if !result.derived.contexts.is_empty() {
            let [cautious, brave] = [0, 1].map(|kind| {
                grouped(result.derived.contexts.iter().map(|(_, graphs)| graphs[kind].len()).sum::<usize>())
            });
            derived.push(format!(
                "{cautious} cautious and {brave} brave in {}",
                count(result.derived.contexts.len(), "context")
            ));
        }
        let counts = result.reasoner.counts();
        let defaults =
            if counts.defaults == 0 { String::new() } else { format!(" with {}", count(counts.defaults, "default")) };
        let problems = if counts.problems == 0 {
            String::new()
        } else {
            format!("; {} for `typica check`", count(counts.problems, "problem"))
        };
        let (logic, read) = (result.logic().name(), count(result.dataset.union().len(), "triple"));
        self.set_summary(format!(
            "logic {logic}: read {read}{defaults}; derived {} in {:.2} s{problems}",
            derived.join(", "),
            reasoning.as_secs_f64()
        ));
    }

    pub fn set_summary(&self, line: String) {
        if let Ok(mut summary) = self.summary.lock() {
            *summary = line;
        }
    }

    pub fn finish(&self) {
        self.progress.finish_and_clear();
        if let Ok(summary) = self.summary.lock()
            && !self.quiet
            && !summary.is_empty()
        {
            self.say(&format!("{summary} ({:.2} s in all)", self.started.elapsed().as_secs_f64()));
        }
    }

    /// Opens a result's destination, so that a wrong path is met before the work is done.
    pub fn destination(&self, path: Option<&Path>) -> Result<Destination<'_>> {
        let file = path.filter(|&path| path != Path::new("-")).map(OutputFile::create).transpose()?;
        Ok(Destination { console: self, file })
    }

    /// Prints text for people. A closed pipe is no failure, and must not change the answer's exit status.
    pub fn print(&self, text: &str) -> Result<()> {
        match self.destination(None)?.write(|out| Ok(out.write_all(printable(text).as_bytes())?)) {
            Err(error) if error.is_closed_pipe() => {
                self.set_summary(String::new());
                Ok(())
            }
            outcome => outcome,
        }
    }

    pub fn print_json(&self, json: &serde_json::Value) -> Result<()> {
        self.print(&crate::present::json_text(json))
    }
}

pub struct Destination<'a> {
    console: &'a Console,
    file: Option<OutputFile>,
}

impl Destination<'_> {
    pub fn write(self, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        self.console.work_is_done();
        if let Some(mut file) = self.file {
            self.console.stage("writing");
            write(&mut file)?;
            return file.commit();
        }
        let mut stdout = io::stdout().lock();
        if stdout.is_terminal() {
            self.console.progress.finish_and_clear();
            write(&mut Terminal { out: &mut stdout, pending: Vec::new() })?;
        } else {
            self.console.stage("writing");
            write(&mut stdout)?;
        }
        Ok(stdout.flush()?)
    }
}

/// Keeps control characters from a terminal, whatever the format lets through.
struct Terminal<W> {
    out: W,
    /// The start of a character that the last write cut.
    pending: Vec<u8>,
}

impl<W: Write> Write for Terminal<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.extend_from_slice(bytes);
        let whole = match std::str::from_utf8(&self.pending) {
            Err(error) if error.error_len().is_none() => error.valid_up_to(),
            _ => self.pending.len(),
        };
        let text = String::from_utf8_lossy(&self.pending[..whole]).replace("\r\n", "\n");
        self.out.write_all(printable(&text).as_bytes())?;
        self.pending.drain(..whole);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
