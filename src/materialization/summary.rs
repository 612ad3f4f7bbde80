//! A result in numbers.

use super::Materialization;
use crate::options::{Choice, Logic};
use crate::text::{count, grouped};
use std::fmt;
use std::time::Duration;

/// A result in numbers. It prints as the line that ends a run of the command.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Summary {
    /// The logic that was used.
    pub logic: Logic,
    /// The distinct triples of the input.
    pub asserted: usize,
    /// The defaults that were used.
    pub defaults: usize,
    /// The triples in the graph `strict`.
    pub strict: usize,
    /// The triples in the graph `typical`.
    pub typical: usize,
    /// The triples in the graph `presumed`.
    pub presumed: usize,
    /// The contexts.
    pub contexts: usize,
    /// The triples in all their cautious graphs.
    pub cautious: usize,
    /// The triples in all their brave graphs.
    pub brave: usize,
    /// The empty terms and clashes that [`Materialization::check`] would explain.
    pub problems: usize,
    /// The time that reasoning took.
    pub duration: Duration,
}

impl Materialization {
    /// The result in numbers.
    pub fn summary(&self) -> Summary {
        let (reasoned, derived) = (self.reasoned(), &self.reasoned().derived);
        let counts = reasoned.answering().counts();
        Summary {
            logic: self.logic(),
            asserted: reasoned.dataset.union().len(),
            defaults: counts.defaults,
            strict: reasoned.legal(&derived.strict).count(),
            typical: reasoned.legal(&derived.typical).count(),
            presumed: reasoned.legal(&derived.presumed).count(),
            contexts: derived.contexts.len(),
            cautious: derived.contexts.iter().map(|graphs| graphs.cautious.len()).sum(),
            brave: derived.contexts.iter().map(|graphs| graphs.brave.len()).sum(),
            problems: counts.problems,
            duration: reasoned.duration,
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "logic {}: read {}", self.logic.name(), count(self.asserted, "triple"))?;
        if self.defaults > 0 {
            write!(f, " with {}", count(self.defaults, "default"))?;
        }
        write!(f, "; derived {} strict", grouped(self.strict))?;
        for (size, graph) in
            [(self.typical, "typical"), (self.presumed, "presumed")].into_iter().filter(|&(size, _)| size > 0)
        {
            write!(f, ", {} {graph}", grouped(size))?;
        }
        if self.contexts > 0 {
            write!(
                f,
                ", {} cautious and {} brave in {}",
                grouped(self.cautious),
                grouped(self.brave),
                count(self.contexts, "context")
            )?;
        }
        write!(f, " in {:.2} s", self.duration.as_secs_f64())?;
        if self.problems > 0 {
            write!(f, "; {} for `typica check`", count(self.problems, "problem"))?;
        }
        Ok(())
    }
}
