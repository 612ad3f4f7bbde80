//! One request, from its head to its reply: within the limits, and given up when nobody waits for it.

use super::body::too_long;
use super::call::Call;
use super::log::Entry;
use super::reply::{Content, Failure, Reply, set};
use super::{Endpoint, heap};
use futures_util::stream::try_unfold;
use http_body_util::combinators::UnsyncBoxBody;
use http_body_util::{BodyExt, Full, StreamBody};
use hyper::body::{Body, Bytes, Frame, Incoming};
use hyper::http::request::Parts;
use hyper::http::uri::{Authority, Scheme};
use hyper::{Request, Response, StatusCode, Uri, header};
use std::io;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::{Duration, Instant};
use tokio::io::AsyncReadExt;
use tokio::sync::{RwLock, Semaphore, oneshot, watch};
use tokio::time::{sleep, timeout};
use typica::Cancellation;

/// How long a connection may stay silent, or leave a reply unread.
pub const PATIENCE: Duration = Duration::from_secs(15);

/// How long a refused body is still read. A client that cannot finish sending may never see the refusal.
const DRAINING: Duration = Duration::from_secs(2);

const FILE_CHUNK: usize = 256 << 10;

pub struct Server {
    endpoint: Endpoint,
    /// One for each request that is being worked on, those that were given up included.
    workers: Arc<Semaphore>,
    /// Shared by the requests that may change the store.
    changing: Arc<RwLock<()>>,
    is_stopping: watch::Sender<bool>,
}

impl Server {
    pub fn new(endpoint: Endpoint) -> Self {
        let workers = Arc::new(Semaphore::new(endpoint.limits.connections));
        Self { endpoint, workers, changing: Arc::default(), is_stopping: watch::Sender::new(false) }
    }

    /// Gives up the queries, and waits for the changes.
    pub async fn stop(&self) {
        self.is_stopping.send_replace(true);
        drop(self.changing.write().await);
    }

    pub async fn stopping(&self) {
        self.is_stopping.subscribe().wait_for(|&is_stopping| is_stopping).await.ok();
    }

    async fn reply(self: &Arc<Self>, head: &mut Parts, mut body: Incoming) -> Reply {
        let received = async {
            head.uri = absolute(head)?;
            self.endpoint.guard.admit(head)?;
            receive(&mut body, self.endpoint.limits.body).await
        };
        let received = received.await;
        if received.is_err() && !head.headers.contains_key(header::EXPECT) {
            timeout(DRAINING, async { while let Some(Ok(_)) = body.frame().await {} }).await.ok();
        }
        self.work(Call::read(head.clone(), received?, self.endpoint.limits.body)?).await
    }

    async fn work(self: &Arc<Self>, call: Call) -> Reply {
        let (limits, may_write) = (&self.endpoint.limits, call.may_write());
        let stopping = || Failure::limit("the server is stopping");
        if *self.is_stopping.borrow() {
            return Err(stopping());
        }
        let changing = if may_write { Some(Arc::clone(&self.changing).read_owned().await) } else { None };
        let busy = || Failure::limit("too many requests are running; --max-connections raises the limit");
        let place = timeout(limits.time, Arc::clone(&self.workers).acquire_owned()).await.map_err(|_| busy())?;
        let cancellation = Cancellation::new().with_memory_limit(&limits.memory);
        let (served, mut task) =
            (self.endpoint.served.with_cancellation(&cancellation), CancelOnDrop(Some(cancellation)));
        let (server, (sender, mut outcome)) = (Arc::clone(self), oneshot::channel());
        let worker = move || {
            let (started, reply) = (Instant::now(), server.endpoint.route(&call, &served));
            drop((place, changing));
            sender.send(reply).ok();
            heap::trim_after(started.elapsed());
        };
        std::thread::Builder::new().stack_size(limits.stack).spawn(worker).map_err(typica::Error::from)?;

        let failed = || Failure::new(StatusCode::INTERNAL_SERVER_ERROR, "the request failed");
        tokio::select! {
            reply = &mut outcome => {
                task.0 = None;
                return reply.map_err(|_| failed())?;
            }
            () = self.stopping(), if !may_write => return Err(stopping()),
            () = sleep(limits.time) => drop(task),
        }
        // Whoever asked for a change must learn whether it was made.
        let late = if may_write { outcome.await.map_err(|_| failed())?.ok() } else { None };
        let seconds = limits.time.as_secs_f64();
        late.ok_or_else(|| Failure::limit(format!("there was no answer in {seconds} s; --timeout allows more")))
    }
}

/// When a client goes, the future that answers it is dropped.
struct CancelOnDrop(Option<Cancellation>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.iter().for_each(Cancellation::cancel);
    }
}

type Outgoing = UnsyncBoxBody<Bytes, io::Error>;

pub async fn answer(server: &Arc<Server>, request: Request<Incoming>, client: SocketAddr) -> Response<Outgoing> {
    let (mut head, body) = request.into_parts();
    let mut entry = Entry::begin(&server.endpoint.log, client, &head);
    let mut response = server.reply(&mut head, body).await.unwrap_or_else(Failure::into_response);
    server.endpoint.guard.add_headers(&head, &mut response);
    entry.end(&response);
    if response.status() != StatusCode::NO_CONTENT {
        let length = response.body().length.to_string();
        set(&mut response, header::CONTENT_LENGTH, &length);
    }
    response.map(outgoing)
}

/// The URL with the host that the request names.
fn absolute(head: &Parts) -> Result<Uri, Failure> {
    let mut parts = head.uri.clone().into_parts();
    let mut hosts = head.headers.get_all(header::HOST).iter();
    let named =
        hosts.next().filter(|_| hosts.next().is_none()).and_then(|host| Authority::try_from(host.as_bytes()).ok());
    (parts.scheme, parts.authority) = (Some(Scheme::HTTP), parts.authority.or(named));
    Uri::from_parts(parts).map_err(|_| Failure::bad("the request needs a path and one Host header"))
}

async fn receive(body: &mut Incoming, limit: usize) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    loop {
        if (bytes.len() as u64).saturating_add(body.size_hint().lower()) > limit as u64 {
            return Err(too_long(limit));
        }
        let silent = |_| Failure::new(StatusCode::REQUEST_TIMEOUT, "the rest of the body did not come");
        let Some(frame) = timeout(PATIENCE, body.frame()).await.map_err(silent)? else { return Ok(bytes) };
        let frame = frame.map_err(|error| Failure::bad(format!("the body could not be read: {error}")))?;
        frame.data_ref().into_iter().for_each(|data| bytes.extend_from_slice(data));
    }
}

fn outgoing(content: Content) -> Outgoing {
    let Some(file) = content.file else {
        return Full::from(content.bytes).map_err(|never| match never {}).boxed_unsync();
    };
    let chunks = try_unfold(tokio::fs::File::from_std(file), |mut file| async {
        let mut chunk = Vec::with_capacity(FILE_CHUNK);
        let length = file.read_buf(&mut chunk).await?;
        Ok((length > 0).then(|| (Frame::data(chunk.into()), file)))
    });
    StreamBody::new(chunks).boxed_unsync()
}
