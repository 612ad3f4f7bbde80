//! What long work tells whoever watches it.

use std::fmt;
use std::sync::Arc;

/// A stage of long work.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Progress<'a> {
    /// The file of this name is next.
    Reading(&'a str),
    /// This many more triples have been read.
    Triples(usize),
    /// Another process has the store, and has had it for a second.
    Waiting,
    /// A change is about to be committed, and can no longer fail for its content.
    Committing,
}

type Callback = dyn Fn(Progress<'_>) + Send + Sync;

#[derive(Clone, Default)]
pub struct Observer(Option<Arc<Callback>>);

impl Observer {
    pub fn new(callback: impl Fn(Progress<'_>) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(callback)))
    }

    pub fn tell(&self, progress: Progress<'_>) {
        self.0.iter().for_each(|callback| callback(progress));
    }
}

impl fmt::Debug for Observer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Observer")
    }
}
