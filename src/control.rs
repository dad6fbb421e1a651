//! Bounds on a call's work: its time limit, its listener, and the allowance of a search within it.
//!
//! They hold for everything behind the call, down to a factorisation, so they belong to the thread
//! and are not handed from function to function. Long loops [`spend`] their operations, and give up
//! once the work [`is_stopped`]. What is given up looks like any other failure, so nothing that a
//! stopped call concludes from a failure is kept.

use std::cell::{Cell, RefCell};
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

/// A listener for [`Options::on_progress`](crate::Options::on_progress).
#[derive(Clone)]
pub struct OnProgress(Arc<Mutex<Listener>>);

impl OnProgress {
    /// `listener` stops the run by returning `false`.
    pub fn new(listener: impl FnMut(Progress) -> bool + Send + 'static) -> Self {
        Self(Arc::new(Mutex::new(listener)))
    }
}

impl fmt::Debug for OnProgress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("OnProgress")
    }
}

impl PartialEq for OnProgress {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// Why a call was cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interruption {
    TimeLimit,
    Listener,
    OutOfMemory,
}

#[derive(Clone, Copy)]
struct State {
    deadline: Option<f64>,
    latest: Option<Progress>,
    interruption: Option<Interruption>,
    /// Operations so far, and the counts at which something is due.
    spent: f64,
    next_reading: f64,
    next_report: f64,
    allowance: f64,
    is_watched: bool,
}

const IDLE: State = State {
    deadline: None,
    latest: None,
    interruption: None,
    spent: 0.0,
    next_reading: 0.0,
    next_report: BETWEEN_REPORTS,
    allowance: f64::INFINITY,
    is_watched: false,
};

thread_local! {
    static STATE: RefCell<State> = const { RefCell::new(IDLE) };
    static LISTENER: Cell<Option<OnProgress>> = const { Cell::new(None) };
}

/// The bounds of one call, until it is dropped. A listener or a closure F may make calls of its
/// own.
pub struct Watch {
    outer: (State, Option<OnProgress>),
}

impl Watch {
    pub fn begin(time_limit: Option<f64>, listener: Option<&OnProgress>) -> Self {
        let deadline = time_limit.and_then(|limit| Some(clock::seconds()? + limit));
        let state = State {
            deadline,
            is_watched: true,
            ..IDLE
        };
        Self {
            outer: (STATE.replace(state), LISTENER.replace(listener.cloned())),
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        STATE.set(self.outer.0);
        LISTENER.set(self.outer.1.take());
    }
}

/// Does `work`, which is stopped after about `operations`. They are counted, so it ends alike on
/// every machine.
pub fn within<T>(operations: f64, work: impl FnOnce() -> T) -> T {
    let outer = STATE.with_borrow_mut(|state| {
        let allowance = state.allowance.min(state.spent + operations);
        std::mem::replace(&mut state.allowance, allowance)
    });
    let result = work();
    STATE.with_borrow_mut(|state| state.allowance = outer);
    result
}

#[inline]
pub fn is_stopped() -> bool {
    STATE.with_borrow(|state| state.interruption.is_some() || state.spent > state.allowance)
}

pub fn interruption() -> Option<Interruption> {
    STATE.with_borrow(|state| state.interruption)
}

pub fn interrupt(cause: Interruption) {
    STATE.with_borrow_mut(|state| {
        state.interruption = state.interruption.or(state.is_watched.then_some(cause))
    });
}

/// Counts `operations`. `None` if the work is to stop.
#[inline]
pub fn spend(operations: f64) -> Option<()> {
    let is_due = STATE.with_borrow_mut(|state| {
        state.spent += operations;
        state.spent >= state.next_reading
    });
    if is_due {
        look_up(None);
    }
    (!is_stopped()).then_some(())
}

/// Like [`spend`], ahead of work that cannot be stopped. It is not begun if it could not end in
/// time.
pub fn commit(operations: impl FnOnce() -> f64) -> Option<()> {
    if let Some(deadline) = STATE.with_borrow(|state| state.deadline)
        && Some(deadline - operations() / FASTEST) < clock::seconds()
    {
        interrupt(Interruption::TimeLimit);
    }
    spend(0.0)
}

/// Tells the listener of a new iterate.
pub fn report(progress: Progress) {
    look_up(Some(progress));
}

#[inline(never)]
fn look_up(news: Option<Progress>) {
    let (deadline, due) = STATE.with_borrow_mut(|state| {
        (state.latest, state.next_reading) =
            (news.or(state.latest), state.spent + BETWEEN_READINGS);
        let is_due =
            state.interruption.is_none() && (news.is_some() || state.spent >= state.next_report);
        if is_due {
            state.next_report = state.spent + BETWEEN_REPORTS;
        }
        (state.deadline, state.latest.filter(|_| is_due))
    });
    let listener = LISTENER.take();
    // One that is locked is under way already, and has called the solver itself.
    let goes_on = listener
        .as_ref()
        .zip(due)
        .and_then(|(listener, latest)| Some(listener.0.try_lock().ok()?(latest)));
    LISTENER.set(listener);
    if goes_on == Some(false) {
        interrupt(Interruption::Listener);
    }
    if deadline.is_some() && deadline <= clock::seconds() {
        interrupt(Interruption::TimeLimit);
    }
}

/// `count` copies of `value`. `None` interrupts the call, so that it is not taken for a singular
/// matrix.
pub fn allocate<T: Clone>(value: T, count: Option<usize>) -> Option<Vec<T>> {
    let mut items = Vec::new();
    let Some(count) = count.filter(|&count| items.try_reserve_exact(count).is_ok()) else {
        interrupt(Interruption::OutOfMemory);
        return None;
    };
    items.resize(count, value);
    Some(items)
}
