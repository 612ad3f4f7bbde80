//! The time at which a search gives up.

use crate::error::{Error, Result};
use std::time::{Duration, Instant};

#[derive(Debug, Default, Clone, Copy)]
pub struct Deadline(Option<(Instant, Duration)>);

impl Deadline {
    pub fn after(timeout: Option<Duration>) -> Self {
        Self(timeout.map(|timeout| (Instant::now(), timeout)))
    }

    pub fn check(self) -> Result<()> {
        match self.0 {
            Some((start, timeout)) if start.elapsed() >= timeout => Err(Self::missed(timeout)),
            _ => Ok(()),
        }
    }

    pub fn missed(timeout: Duration) -> Error {
        Error::limit(format!("there was no answer in {} s; --timeout allows more", timeout.as_secs_f64()))
    }
}
