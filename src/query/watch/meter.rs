//! The count of what the query on this thread holds.

use crate::deadline::Cancellation;
use crate::error::{Error, Result};
use crate::memory::Holding;
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

/// How many bytes are taken between two looks.
const BETWEEN_LOOKS: usize = 64 << 10;

thread_local! {
    static RUNNING: RefCell<Option<Rc<Meter>>> = const { RefCell::new(None) };
    // Apart from the meter, since every copy of a term touches them.
    static HELD: Cell<usize> = const { Cell::new(0) };
    static UNTIL_LOOK: Cell<usize> = const { Cell::new(0) };
}

pub struct Meter {
    cancellation: Cancellation,
    holding: Holding,
    /// What the query held when it last gave a result. A thread may take turns at several.
    held: Cell<usize>,
}

struct Stop(Error);

impl Meter {
    pub fn new(cancellation: &Cancellation) -> Rc<Self> {
        Rc::new(Self { cancellation: cancellation.clone(), holding: cancellation.holding(), held: Cell::new(0) })
    }

    /// After an error, whatever the work touched is good only for dropping.
    pub fn watch<T>(self: &Rc<Self>, work: impl FnOnce() -> T) -> Result<T> {
        self.look(self.held.get())?;
        RUNNING.set(Some(Rc::clone(self)));
        HELD.set(self.held.get());
        let outcome = catch_unwind(AssertUnwindSafe(work));
        self.held.set(HELD.get());
        RUNNING.set(None);
        outcome.map_err(|payload| payload.downcast::<Stop>().unwrap_or_else(|panic| resume_unwind(panic)).0)
    }

    fn look(&self, held: usize) -> Result<()> {
        self.cancellation.check()?;
        self.holding.set(held)
    }
}

#[inline]
pub fn take(bytes: usize) {
    HELD.set(HELD.get().saturating_add(bytes));
    match UNTIL_LOOK.get().checked_sub(bytes) {
        Some(rest) => UNTIL_LOOK.set(rest),
        None => stop_if_due(),
    }
}

#[inline]
pub fn give_back(bytes: usize) {
    HELD.set(HELD.get().saturating_sub(bytes));
}

#[cold]
fn stop_if_due() {
    UNTIL_LOOK.set(BETWEEN_LOOKS);
    let Some(meter) = RUNNING.with_borrow(Option::clone) else { return };
    match meter.look(HELD.get()) {
        Ok(()) => {}
        Err(reason) if cfg!(panic = "unwind") => resume_unwind(Box::new(Stop(reason))),
        Err(_) => meter.cancellation.cancel(),
    }
}
