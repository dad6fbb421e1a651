//! Bounds on work: a call's time limit and listener, and the allowances of the searches within it.
//!
//! Whatever may take long is handed a [`Budget`], spends its operations there, and passes the error
//! up. So work that was stopped never looks like work that has failed.

use std::cell::Cell;
use std::fmt;
use std::sync::{Arc, Mutex};

use crate::clock;

/// The clock is read after this many operations, about a millisecond.
const BETWEEN_READINGS: f64 = 5e5;
/// Between iterations, the listener is called after this many, so that it can stop work that has
/// none.
const BETWEEN_REPORTS: f64 = 2e7;
/// Operations per second that a factorisation does not reach.
const FASTEST: f64 = 1e10;
/// One operation on intervals counts as this many.
pub const INTERVAL_COST: f64 = 50.0;

/// How far a run has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The latest iteration, 0 for the start.
    pub iteration: usize,
    /// The residual there.
    pub residual: f64,
}

type Listener = dyn FnMut(Progress) -> bool + Send;
/// Is given each iterate, after its scalars.
type Scribe = dyn FnMut(&[f64], &[f64]) + Send;

/// A listener for [`Options::on_progress`](crate::Options::on_progress).
#[derive(Clone)]
pub struct OnProgress {
    listener: Arc<Mutex<Listener>>,
    scribe: Option<Arc<Mutex<Scribe>>>,
}

impl OnProgress {
    /// `listener` stops the run by returning `false`.
    pub fn new(listener: impl FnMut(Progress) -> bool + Send + 'static) -> Self {
        Self {
            listener: Arc::new(Mutex::new(listener)),
            scribe: None,
        }
    }

    /// `scribe` hears of the iterates of a run that is traced.
    #[cfg(feature = "web")]
    pub(crate) fn with_scribe(self, scribe: impl FnMut(&[f64], &[f64]) + Send + 'static) -> Self {
        Self {
            scribe: Some(Arc::new(Mutex::new(scribe))),
            ..self
        }
    }
}

impl fmt::Debug for OnProgress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("OnProgress")
    }
}

impl PartialEq for OnProgress {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.listener, &other.listener)
    }
}

/// Why work was cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interruption {
    TimeLimit,
    Listener,
    OutOfMemory,
    /// A [part](Budget::part) of the work has used up its operations.
    Allowance,
}

pub type Stoppable<T> = Result<T, Interruption>;

/// Once it has refused, it always refuses.
pub struct Budget<'a> {
    spent: Cell<f64>,
    allowance: f64,
    source: Source<'a>,
}

enum Source<'a> {
    Call(Watch),
    Part(&'a Budget<'a>),
}

/// The bounds of one whole call.
struct Watch {
    deadline: Option<f64>,
    listener: Option<OnProgress>,
    latest: Cell<Option<Progress>>,
    interruption: Cell<Option<Interruption>>,
    /// The operations at which the clock, and the listener, are next due.
    next_reading: Cell<f64>,
    next_report: Cell<f64>,
}

impl Budget<'_> {
    pub fn new(time_limit: Option<f64>, listener: Option<&OnProgress>) -> Self {
        let watch = Watch {
            deadline: time_limit.and_then(|limit| Some(clock::seconds()? + limit)),
            listener: listener.cloned(),
            latest: Cell::new(None),
            interruption: Cell::new(None),
            next_reading: Cell::new(0.0),
            next_report: Cell::new(BETWEEN_REPORTS),
        };
        Self {
            spent: Cell::new(0.0),
            allowance: f64::INFINITY,
            source: Source::Call(watch),
        }
    }

    /// Only a lack of memory stops it.
    pub fn unlimited() -> Self {
        Self::new(None, None)
    }

    /// For work that may take about `operations`. They are counted, so it ends alike on every
    /// machine.
    pub fn part(&self, operations: f64) -> Budget<'_> {
        Budget {
            spent: Cell::new(0.0),
            allowance: operations,
            source: Source::Part(self),
        }
    }

    /// What `work` gives, or `None` if it needs more than `operations`.
    pub fn attempt<T>(
        &self,
        operations: f64,
        work: impl FnOnce(&Budget) -> Stoppable<T>,
    ) -> Stoppable<Option<T>> {
        let result = work(&self.part(operations));
        self.check()?;
        Ok(result.ok())
    }

    pub fn spent(&self) -> f64 {
        self.spent.get()
    }

    #[inline]
    pub fn spend(&self, operations: f64) -> Stoppable<()> {
        let spent = self.spent.get() + operations;
        self.spent.set(spent);
        match &self.source {
            Source::Call(watch) => watch.check(spent)?,
            Source::Part(whole) => whole.spend(operations)?,
        }
        if spent > self.allowance {
            Err(Interruption::Allowance)
        } else {
            Ok(())
        }
    }

    pub fn check(&self) -> Stoppable<()> {
        self.spend(0.0)
    }

    /// Comes before work that cannot be stopped, which is not begun if it could not end in time.
    pub fn commit(&self, operations: impl FnOnce() -> Stoppable<f64>) -> Stoppable<()> {
        if let Some(deadline) = self.watch().0.deadline
            && Some(deadline - operations()? / FASTEST) < clock::seconds()
        {
            self.watch().0.interrupt(Interruption::TimeLimit);
        }
        self.check()
    }

    /// Whether a time limit or a listener can end the work.
    pub fn is_watched(&self) -> bool {
        let watch = self.watch().0;
        watch.deadline.is_some() || watch.listener.is_some()
    }

    /// What the listener hears during long work before the first iterate.
    pub fn begin_at(&self, progress: Progress) {
        self.watch().0.latest.set(Some(progress));
    }

    /// Tells the listener of a new iterate.
    pub fn report(&self, progress: Progress) {
        let (watch, spent) = self.watch();
        watch.latest.set(Some(progress));
        watch.next_report.set(spent);
        watch.look_up(spent);
    }

    /// Tells the listener's scribe, if it has one.
    pub fn dictate(&self, scalars: &[f64], x: &[f64]) {
        let listener = self.watch().0.listener.as_ref();
        let scribe = listener.and_then(|listener| listener.scribe.as_ref()?.try_lock().ok());
        if let Some(mut scribe) = scribe {
            scribe(scalars, x);
        }
    }

    pub fn out_of_memory(&self) -> Interruption {
        self.watch().0.interrupt(Interruption::OutOfMemory)
    }

    /// `count` copies of `value`.
    pub fn allocate<T: Clone>(&self, value: T, count: Option<usize>) -> Stoppable<Vec<T>> {
        let mut items = Vec::new();
        let count = count.filter(|&count| items.try_reserve_exact(count).is_ok());
        items.resize(count.ok_or_else(|| self.out_of_memory())?, value);
        Ok(items)
    }

    /// The whole call's bounds, and its operations so far.
    fn watch(&self) -> (&Watch, f64) {
        match &self.source {
            Source::Call(watch) => (watch, self.spent.get()),
            Source::Part(whole) => whole.watch(),
        }
    }
}

impl Watch {
    #[inline]
    fn check(&self, spent: f64) -> Stoppable<()> {
        if spent >= self.next_reading.get() {
            self.look_up(spent);
        }
        self.interruption.get().map_or(Ok(()), Err)
    }

    /// The first cause stands.
    fn interrupt(&self, cause: Interruption) -> Interruption {
        let first = self.interruption.get().unwrap_or(cause);
        self.interruption.set(Some(first));
        first
    }

    #[inline(never)]
    fn look_up(&self, spent: f64) {
        self.next_reading.set(spent + BETWEEN_READINGS);
        if spent >= self.next_report.get() && self.interruption.get().is_none() {
            self.next_report.set(spent + BETWEEN_REPORTS);
            if self.ask_listener() == Some(false) {
                self.interrupt(Interruption::Listener);
            }
        }
        if self.deadline.is_some() && self.deadline <= clock::seconds() {
            self.interrupt(Interruption::TimeLimit);
        }
    }

    /// Whether to go on.
    fn ask_listener(&self) -> Option<bool> {
        // One that is locked is under way already, and has called the solver itself.
        let mut listener = self.listener.as_ref()?.listener.try_lock().ok()?;
        Some(listener(self.latest.get()?))
    }
}
