use super::{Console, Run, Source, flags};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::server::{self, Endpoint, Guard, Limits};
use crate::store::{Access, Kept};
use oxrdf::GraphName;
use std::io::Write;
use std::net::{SocketAddr, TcpListener, ToSocketAddrs};
use std::path::PathBuf;
use std::time::Duration;

const DEFAULT_TIME: Duration = Duration::from_secs(30);

/// Serve a SPARQL endpoint, and a page to explore it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica serve birds.ttl                           in memory; then open http://localhost:7878/
  typica serve --store birds.db --allow-updates
  typica serve --store birds.db --bind 0.0.0.0:7878 --host kb.example.org --allow-updates --token-file token.txt

Here --timeout limits each request, and is 30 seconds unless given.")]
pub struct Serve {
    /// The address to listen on; port 0 takes a free one
    #[arg(long, value_name = "HOST:PORT", default_value = "127.0.0.1:7878")]
    bind: String,
    /// Accept SPARQL updates, and writes to /store
    #[arg(long)]
    allow_updates: bool,
    /// A file with the token that every change must bring [default: the variable TYPICA_TOKEN]
    #[arg(long, value_name = "FILE", requires = "allow_updates")]
    token_file: Option<PathBuf>,
    /// Let the pages of this origin call the server, or of any for `*`; may be repeated
    #[arg(long, value_name = "ORIGIN", value_parser = origin)]
    cors: Vec<String>,
    /// A name that clients reach the server by, other than localhost or an address; may be repeated
    #[arg(long, value_name = "NAME")]
    host: Vec<String>,
    /// The largest request body
    #[arg(long, help_heading = "Limits", value_name = "SIZE", default_value = "32M", value_parser = flags::size)]
    max_body: usize,
    /// The largest reply
    #[arg(long, help_heading = "Limits", value_name = "SIZE", default_value = "1G", value_parser = flags::size)]
    max_result: usize,
    /// The most connections at once; further ones wait
    #[arg(long, help_heading = "Limits", value_name = "N", default_value_t = 64, value_parser = clap::value_parser!(u16).range(1..))]
    max_connections: u16,
    #[command(flatten)]
    source: Source,
}

fn origin(text: &str) -> Result<String, &'static str> {
    let is_origin =
        text.trim_end_matches('/').split_once("://").is_some_and(|(_, rest)| !rest.is_empty() && !rest.contains('/'));
    if is_origin || text == "*" {
        Ok(text.to_owned())
    } else {
        Err("it must be an origin such as https://example.org, or *")
    }
}

impl Serve {
    /// Tries the address before the data is read, which may take long, and finds the port for port 0.
    fn address(&self) -> Result<SocketAddr> {
        let addresses =
            self.bind.to_socket_addrs().map_err(|error| Error::input(format!("--bind {}: {error}", self.bind)))?;
        let address =
            addresses.min_by_key(SocketAddr::is_ipv6).ok_or_else(|| Error::input("--bind names no address"))?;
        if self.allow_updates && self.token()?.is_none() && !address.ip().is_loopback() {
            return Err(Error::input(format!("other machines can reach {address}, so --allow-updates needs a token"))
                .with_hint("put one in a file for --token-file, or in the variable TYPICA_TOKEN"));
        }
        TcpListener::bind(address)
            .and_then(|trial| trial.local_addr())
            .map_err(|error| server::cannot_listen(address, error))
    }

    fn token(&self) -> Result<Option<String>> {
        let from_file =
            self.token_file.as_ref().map(|path| crate::input::read_text(path, &self.source.settings())).transpose()?;
        match from_file.or_else(|| std::env::var("TYPICA_TOKEN").ok()) {
            Some(token) if token.trim().is_empty() => Err(Error::input("the token is empty")),
            token => Ok(token.map(|token| token.trim().to_owned())),
        }
    }

    /// The data, with derived graphs that fit the options.
    fn prepare(&self, console: &Console) -> Result<(Kept, Options)> {
        let (kept, dataset) = match &self.source.store {
            Some(path) if self.source.is_stored()? => {
                let access = Access { writes: self.allow_updates, creates: self.allow_updates, serves: true };
                (
                    Kept::open(path, access, &|| console.note("waiting for another typica to finish with the store"))?,
                    None,
                )
            }
            _ => (Kept::in_memory()?, Some(self.source.read_to_store(console)?)),
        };
        let state = kept.state();
        let options = Options { timeout: None, ..self.source.options_over(state.options.clone()) };
        if state.logic.is_none() || !options.reasons_like(&state.options) {
            if dataset.is_none() && !self.allow_updates {
                return Err(Error::input("the store has not been materialized with these options")
                    .with_hint("run `typica load --store DIR` with them first"));
            }
            console.stage("reasoning");
            let changed = kept.change(&options, |edit| {
                dataset.iter().try_for_each(|dataset| edit.load(dataset, &GraphName::DefaultGraph))
            })?;
            changed.warnings.iter().for_each(|warning| console.warn(warning));
            console.set_summary(super::change::summary(&changed, &kept));
        } else if state.is_outdated {
            console.warn("an earlier release wrote the store's derived graphs; `typica load --store DIR` would derive them again");
        }
        if options.complete {
            kept.whole(&options)?;
        }
        Ok((kept, options))
    }
}

impl Run for Serve {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        console.work_is_done();
        let address = self.address()?;
        let (kept, options) = self.prepare(console)?;
        let time = self.source.timeout.unwrap_or(DEFAULT_TIME);
        let hosts =
            self.host.iter().chain([&self.bind]).filter_map(|name| name.split(':').next()).map(str::to_owned).collect();
        let endpoint = Endpoint {
            kept: Box::leak(Box::new(kept)),
            guard: Guard {
                allows_updates: self.allow_updates,
                token: self.token()?,
                origins: self.cors.clone(),
                hosts,
            },
            limits: Limits {
                body: self.max_body,
                result: self.max_result,
                time,
                connections: self.max_connections.into(),
            },
            options: Options { timeout: Some(time), ..options },
            settings: self.source.settings(),
            view: self.source.view,
            context: self.source.context.clone(),
            on_change: |changed| {
                let say = |warning: &String| {
                    drop(writeln!(std::io::stderr(), "warning: {}", crate::text::printable(warning)))
                };
                changed.warnings.iter().for_each(say);
            },
            cache: Default::default(),
            running: 0.into(),
        };
        let mode = match (self.allow_updates, &self.source.store) {
            (false, _) => "read-only",
            (true, None) => "updates are kept in memory only",
            (true, Some(_)) => "updates go to the store",
        };
        Box::leak(Box::new(endpoint)).listen(address, || {
            console.finish();
            console.say(&format!("listening on http://{address}/ ({mode})"));
        })?;
        Ok(true)
    }
}
