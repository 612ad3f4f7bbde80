use super::failure::Hint;
use super::{Console, Run, Source, flags};
use crate::server::{Endpoint, Guard, Limits, Served};
use anyhow::{Context, Result, anyhow, bail};
use std::net::{SocketAddr, TcpListener, ToSocketAddrs};
use std::path::PathBuf;
use std::time::Duration;
use typica::oxigraph::model::GraphName;
use typica::{Access, Data, Freshness, MaterializedStore, MemoryLimit};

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
    /// Write a line to standard error for each request
    #[arg(long)]
    log_requests: bool,
    /// Answer from the disk, more slowly, rather than index the store in memory at the start
    #[arg(long, requires = "store")]
    no_index: bool,
    /// The memory that running queries share; when it is full, the one that holds the most is stopped
    #[arg(long, help_heading = "Limits", value_name = "SIZE", default_value = "512M", value_parser = flags::size)]
    max_memory: usize,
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
    fn address(&self, has_token: bool) -> Result<SocketAddr> {
        let addresses = self.bind.to_socket_addrs().with_context(|| format!("--bind {}", self.bind))?;
        let address = addresses.min_by_key(SocketAddr::is_ipv6).context("--bind names no address")?;
        if self.allow_updates && !has_token && !address.ip().is_loopback() {
            return Err(anyhow!("other machines can reach {address}, so --allow-updates needs a token"))
                .context(Hint("put one in a file for --token-file, or in the variable TYPICA_TOKEN"));
        }
        TcpListener::bind(address).and_then(|trial| trial.local_addr()).map_err(|error| cannot_listen(address, error))
    }

    fn token(&self, console: &Console) -> Result<Option<String>> {
        let options = self.source.read_options(console)?;
        let from_file = self.token_file.as_ref().map(|path| typica::read_text(path, &options)).transpose()?;
        match from_file.or_else(|| std::env::var("TYPICA_TOKEN").ok()) {
            Some(token) if token.trim().is_empty() => bail!("the token is empty"),
            token => Ok(token.map(|token| token.trim().to_owned())),
        }
    }

    /// The data, with derived graphs that fit the options.
    fn prepare(&self, data: Data, console: &Console) -> Result<Served> {
        if self.source.store.is_some() || self.allow_updates {
            return self.store(data, console).map(Served::Store);
        }
        console.stage("reasoning");
        let result = self.source.materializer().without_timeout().materialize(data)?;
        console.warn_of_all(result.warnings());
        console.set_summary(|| result.summary());
        Ok(Served::Result(result))
    }

    fn store(&self, data: Data, console: &Console) -> Result<MaterializedStore> {
        let (store, data) = match self.source.input_store()? {
            Some(path) => {
                let access = if self.allow_updates { Access::create() } else { Access::read() };
                (self.source.open(path, access.for_server(), console)?, None)
            }
            None => (self.source.configure(&MaterializedStore::new()?)?, Some(data)),
        };
        // Here --timeout is for requests.
        let store = store.with_materializer(store.materializer().without_timeout());
        let may_write = data.is_some() || self.allow_updates;
        match store.freshness() {
            Freshness::Fresh => {}
            Freshness::Outdated if !may_write => console.warn(
                "an earlier release, or a load that was cut off, wrote the store's derived graphs, so they are derived anew in memory; `typica load --store DIR` would write them",
            ),
            _ if !may_write => {
                return Err(anyhow!("the store has not been materialized with these options"))
                    .context(Hint("run `typica load --store DIR` with them first"));
            }
            _ => {
                console.stage("reasoning");
                let change = data.map_or_else(|| store.refresh(), |data| store.load(data, &GraphName::DefaultGraph))?;
                console.warn_of_all(&change.warnings);
                console.set_summary(|| change);
            }
        }
        if self.source.reasoning.complete {
            store.materialization()?;
        }
        if !self.no_index && store.is_queried_in_place() {
            console.stage("indexing the store");
            store.index_in_memory()?;
        }
        Ok(store)
    }
}

fn cannot_listen(address: SocketAddr, error: std::io::Error) -> anyhow::Error {
    anyhow!(error).context(format!("cannot listen on {address}")).context(Hint("--bind chooses another address"))
}

impl Run for Serve {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        console.work_is_done();
        let token = self.token(console)?;
        let address = self.address(token.is_some())?;
        let hosts =
            self.host.iter().chain([&self.bind]).filter_map(|name| name.split(':').next()).map(str::to_owned).collect();
        let (for_changes, for_requests) = (console.clone(), self.log_requests.then(|| console.clone()));
        let (data, warnings) = match self.source.input_store()? {
            Some(_) => Default::default(),
            None => self.source.read_files_with_warnings(console)?,
        };
        let endpoint = Endpoint {
            served: self.prepare(data, console)?,
            input_warnings: warnings.iter().map(ToString::to_string).collect(),
            explorer: Default::default(),
            guard: Guard { allows_updates: self.allow_updates, token, origins: self.cors.clone(), hosts },
            limits: Limits {
                body: self.max_body,
                result: self.max_result,
                time: self.source.timeout.unwrap_or(DEFAULT_TIME),
                memory: MemoryLimit::new(self.max_memory),
                connections: self.max_connections.into(),
                stack: self.source.stack_size(),
                reading: self.source.limits(),
            },
            has_base: self.source.base.is_some(),
            view: self.source.view(),
            context: self.source.context.clone(),
            on_change: Box::new(move |change| for_changes.warn_of_all(&change.warnings)),
            log: Box::new(move |line| for_requests.iter().for_each(|console| console.say(&line.to_string()))),
        };
        let mode = match (self.allow_updates, &self.source.store) {
            (false, _) => "read-only",
            (true, None) => "updates are kept in memory only",
            (true, Some(_)) => "updates go to the store",
        };
        let on_ready = || {
            console.finish();
            console.say(&format!("listening on http://{address}/ ({mode})"));
        };
        endpoint.listen(address, on_ready).map_err(|error| cannot_listen(address, error))?;
        Ok(true)
    }
}
