//! Standard output for results, and standard error for all else.

use super::failure;
use anyhow::Result;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use typica::{OutputFile, Progress, printable};

/// A run shorter than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(400);

#[derive(Clone)]
pub struct Console {
    quiet: bool,
    syncs: bool,
    started: Instant,
    progress: ProgressBar,
    summary: Arc<Mutex<String>>,
    /// Whether the time for the work is over, because its result is being written.
    writing: Arc<Mutex<bool>>,
}

impl Console {
    pub fn new(quiet: bool, syncs: bool) -> Self {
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
        Self { quiet, syncs, started: Instant::now(), progress, summary: Arc::default(), writing: Arc::default() }
    }

    pub fn stage(&self, what: &str) {
        self.progress.set_message(printable(what).into_owned());
    }

    /// For the library to call as it works.
    pub fn observer(&self) -> impl Fn(Progress<'_>) + Send + Sync + 'static {
        let console = self.clone();
        move |progress| match progress {
            Progress::Reading(name) => console.stage(&format!("reading {name}")),
            Progress::Triples(count) => console.progress.inc(count as u64),
            Progress::Waiting => console.note("waiting for another typica to finish with the store"),
            Progress::Committing => console.work_is_done(),
            #[allow(unreachable_patterns, reason = "only the library may count on the list being whole")]
            _ => {}
        }
    }

    pub fn say(&self, line: &str) {
        // There is nobody left to tell if standard error is closed.
        self.progress.suspend(|| drop(writeln!(io::stderr(), "{}", printable(line))));
    }

    pub fn warn(&self, warning: impl Display) {
        self.say(&format!("warning: {warning}"));
    }

    pub fn warn_of_all(&self, warnings: impl IntoIterator<Item = impl Display>) {
        warnings.into_iter().for_each(|warning| self.warn(warning));
    }

    pub fn note(&self, line: &str) {
        if !self.quiet {
            self.say(line);
        }
    }

    /// Reports an error, and returns its exit status.
    pub fn fail(&self, error: &anyhow::Error) -> u8 {
        self.progress.finish_and_clear();
        self.say(&format!("error: {}", failure::message(error)));
        failure::status(error)
    }

    /// Ends the process with an error, unless the work is done.
    pub fn abandon(&self, error: &anyhow::Error) {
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
    pub fn set_summary<T: Display>(&self, line: impl FnOnce() -> T) {
        if let (false, Ok(mut summary)) = (self.quiet, self.summary.lock()) {
            *summary = line().to_string();
        }
    }

    pub fn finish(&self) {
        self.progress.finish_and_clear();
        if let Ok(summary) = self.summary.lock()
            && !summary.is_empty()
        {
            self.say(&format!("{summary} ({:.2} s in all)", self.started.elapsed().as_secs_f64()));
        }
    }

    /// Opens a result's destination, so that a wrong path is met before the work is done.
    pub fn destination(&self, path: Option<&Path>) -> Result<Destination<'_>> {
        let file = path.filter(|&path| path != Path::new("-")).map(OutputFile::create).transpose()?;
        Ok(Destination { console: self, file: file.map(|file| file.with_sync(self.syncs)) })
    }

    /// Prints text for people. A closed pipe is no failure, and must not change the answer's exit status.
    pub fn print(&self, text: impl Display) -> Result<()> {
        match self.destination(None)?.write(|out| Ok(out.write_all(printable(&text.to_string()).as_bytes())?)) {
            Err(error) if failure::is_closed_pipe(&error) => {
                self.set_summary(String::new);
                Ok(())
            }
            outcome => outcome,
        }
    }
}

pub struct Destination<'a> {
    console: &'a Console,
    file: Option<OutputFile>,
}

impl Destination<'_> {
    /// The work counts as done from the first byte.
    pub fn write<T>(self, write: impl FnOnce(&mut dyn Write) -> Result<T, typica::Error>) -> Result<T> {
        let console = self.console;
        let to = |out: &mut dyn Write, is_terminal| write(&mut Announced { out, console: Some(console), is_terminal });
        if let Some(mut file) = self.file {
            let value = to(&mut file, false)?;
            console.work_is_done();
            file.commit()?;
            return Ok(value);
        }
        let mut stdout = io::stdout().lock();
        let value = match stdout.is_terminal() {
            true => to(&mut Terminal { out: &mut stdout, pending: Vec::new() }, true)?,
            false => to(&mut stdout, false)?,
        };
        stdout.flush()?;
        Ok(value)
    }
}

/// Tells the console when writing begins.
struct Announced<'a> {
    out: &'a mut dyn Write,
    console: Option<&'a Console>,
    is_terminal: bool,
}

impl Write for Announced<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(console) = self.console.take() {
            console.work_is_done();
            if self.is_terminal { console.progress.finish_and_clear() } else { console.stage("writing") }
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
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
