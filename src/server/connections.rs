//! Takes connections until a signal comes, and then lets the changes that are being made finish.

use super::exchange::{self, PATIENCE, Server};
use super::{Endpoint, heap};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use std::convert::Infallible;
use std::io;
use std::net::SocketAddr;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};
use tokio_io_timeout::TimeoutStream;

/// How long the last replies may take to leave.
const FAREWELL: Duration = Duration::from_secs(2);

impl Endpoint {
    /// Serves until SIGTERM or Ctrl-C. One thread moves all bytes, and each request is worked on by another.
    pub fn listen(self, address: SocketAddr, on_ready: impl FnOnce()) -> io::Result<()> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        runtime.block_on(async {
            let (listener, mut signals) = (TcpListener::bind(address).await?, Signals::catch()?);
            let (most, server) = (self.limits.connections, Arc::new(Server::new(self)));
            let places = Arc::new(Semaphore::new(most));
            heap::trim();
            on_ready();
            tokio::select! {
                () = accept(listener, &server, &places) => {}
                () = signals.next() => {}
            }
            let finish = async {
                server.stop().await;
                timeout(FAREWELL, places.acquire_many(most as u32)).await.ok();
            };
            tokio::select! {
                () = finish => {}
                () = signals.next() => {}
            }
            Ok(())
        })
    }
}

async fn accept(listener: TcpListener, server: &Arc<Server>, places: &Arc<Semaphore>) {
    while let Ok(place) = Arc::clone(places).acquire_owned().await {
        // There may be no file descriptor to spare for a while.
        let Ok((stream, client)) = listener.accept().await else {
            sleep(Duration::from_millis(50)).await;
            continue;
        };
        let server = Arc::clone(server);
        tokio::spawn(async move {
            converse(stream, client, &server).await;
            drop(place);
        });
    }
}

/// An error here is a client's, and ends only its connection.
async fn converse(stream: TcpStream, client: SocketAddr, server: &Arc<Server>) {
    stream.set_nodelay(true).ok();
    let mut stream = TimeoutStream::new(stream);
    stream.set_write_timeout(Some(PATIENCE));
    let service =
        service_fn(|request| async move { Ok::<_, Infallible>(exchange::answer(server, request, client).await) });
    let mut builder = http1::Builder::new();
    builder.timer(TokioTimer::new()).header_read_timeout(PATIENCE);
    let mut connection = pin!(builder.serve_connection(TokioIo::new(Box::pin(stream)), service));
    tokio::select! {
        _ = connection.as_mut() => return,
        () = server.stopping() => connection.as_mut().graceful_shutdown(),
    }
    connection.await.ok();
}

#[cfg(unix)]
struct Signals([tokio::signal::unix::Signal; 2]);

#[cfg(unix)]
impl Signals {
    fn catch() -> io::Result<Self> {
        use tokio::signal::unix::{SignalKind, signal};
        Ok(Self([signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?]))
    }

    async fn next(&mut self) {
        let [terminate, interrupt] = &mut self.0;
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    }
}

#[cfg(windows)]
struct Signals(tokio::signal::windows::CtrlC);

#[cfg(windows)]
impl Signals {
    fn catch() -> io::Result<Self> {
        tokio::signal::windows::ctrl_c().map(Self)
    }

    async fn next(&mut self) {
        self.0.recv().await;
    }
}
