//! The record of a run: scalars for every iteration, and as many iterates as the budget allows.

use std::sync::Arc;

use super::scaling::Scaling;

/// The bytes that one run's stored iterates and line searches may take.
const BUDGET: usize = 32 << 20;

/// The history of a run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Trace {
    /// One entry per iteration, the first for the start. Never thinned.
    pub iterations: Vec<Iteration>,
    /// The first and the last iterate, and evenly spaced ones between them: all, if they fit in 32
    /// MiB.
    pub snapshots: Vec<Snapshot>,
    /// Snapshots are kept at multiples of 2 to this power.
    thinnings: u32,
    bytes: usize,
}

/// The scalars at one iterate.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Iteration {
    /// The merit value.
    pub merit: f64,
    /// max |x − clamp(x − F, l, u)|
    pub residual: f64,
    /// The Euclidean norm of the merit function's gradient.
    pub gradient_norm: f64,
    /// The step length t that led here; 0 at the start.
    pub step: f64,
    /// The trials that the line search took to find that step.
    pub trials: usize,
    /// The method's evaluations of F so far.
    pub evaluations: usize,
    /// The method's uses of the Jacobian so far. Measuring `gradient_norm` for the trace is not
    /// counted.
    pub jacobian_evaluations: usize,
}

impl Iteration {
    /// The length of a row.
    pub(crate) const COLUMNS: usize = 7;

    /// The merit comes first.
    pub(crate) fn to_row(self) -> [f64; Self::COLUMNS] {
        [
            self.merit,
            self.residual,
            self.gradient_norm,
            self.step,
            self.trials as f64,
            self.evaluations as f64,
            self.jacobian_evaluations as f64,
        ]
    }

    #[cfg(feature = "web")]
    pub(crate) fn from_row(row: &[f64]) -> Self {
        Self {
            merit: row[0],
            residual: row[1],
            gradient_norm: row[2],
            step: row[3],
            trials: row[4] as usize,
            evaluations: row[5] as usize,
            jacobian_evaluations: row[6] as usize,
        }
    }
}

/// An iterate, and the search that left it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Snapshot {
    /// The iteration, 0 for the start.
    pub iteration: usize,
    /// The iterate.
    pub x: Vec<f64>,
    /// Absent where no search began here.
    pub search: Option<LineSearch>,
}

/// One line search. A step t is accepted if merit ≤ `reference` + t·`armijo_slope` and,
/// in a Wolfe search, |slope| ≤ `slope_bound`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LineSearch {
    /// The direction d.
    pub direction: Vec<f64>,
    /// Where the Armijo line begins.
    pub reference: f64,
    /// The slope of the Armijo line. NaN in an exact search, and in one that a text has written out.
    pub armijo_slope: f64,
    /// Present in a Wolfe search.
    pub slope_bound: Option<f64>,
    /// Every step tried, in order.
    pub trials: Vec<Trial>,
    /// Present where the automatic method searched on Ψ of a scaled or perturbed problem.
    pub(crate) scaling: Option<Arc<Scaling>>,
}

/// One step that a line search tried.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trial {
    /// The step length t.
    pub step: f64,
    /// The merit at x + t·d.
    pub merit: f64,
    /// The merit's derivative in t, where the search computed it.
    pub slope: Option<f64>,
    /// What the search made of it.
    pub outcome: Outcome,
}

/// Why a trial step was taken or rejected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "web", derive(tsify::Tsify), serde(rename_all = "camelCase"))]
pub enum Outcome {
    /// It met every condition.
    Accepted,
    /// F is undefined there, or overflows.
    Undefined,
    /// The merit lies above the Armijo line.
    TooLittleDecrease,
    /// The merit is no lower than at an earlier trial.
    NoBetter,
    /// The merit still falls too steeply.
    StillFalling,
    /// The merit already rises too steeply.
    AlreadyRising,
    /// A method as text has tried it, and has not gone there.
    NotTaken,
}

impl Snapshot {
    fn bytes(&self) -> usize {
        let search = self.search.as_ref().map_or(0, |search| {
            // A scaling has up to three vectors. It is shared with other searches, which this
            // counts it again for.
            size_of_val(&search.direction[..]) * if search.scaling.is_some() { 4 } else { 1 }
                + size_of_val(&search.trials[..])
        });
        size_of::<Self>() + size_of_val(&self.x[..]) + search
    }
}

impl Trace {
    /// The first snapshot is that of the start.
    #[cfg(feature = "web")]
    pub(crate) fn of(iterations: Vec<Iteration>, snapshots: Vec<Snapshot>) -> Self {
        Self {
            iterations,
            snapshots,
            ..Self::default()
        }
    }

    /// What had been recorded when the run reached `iteration`.
    #[cfg(feature = "web")]
    pub(crate) fn until(&self, iteration: usize) -> Self {
        let reached = self.snapshots.iter();
        let reached = reached.take_while(|snapshot| snapshot.iteration <= iteration);
        let mut snapshots: Vec<Snapshot> = reached.cloned().collect();
        if let Some(last) = snapshots.last_mut() {
            last.search.take_if(|_| last.iteration == iteration);
        }
        Self::of(self.iterations[..=iteration].to_vec(), snapshots)
    }

    fn is_due(&self, iteration: usize) -> bool {
        iteration.trailing_zeros() >= self.thinnings
    }

    pub(super) fn push(&mut self, scalars: Iteration, x: &[f64]) {
        self.iterations.push(scalars);
        if self.is_due(self.iterations.len() - 1) {
            self.keep_latest(x);
        }
    }

    /// Stores the latest iterate whether it is due or not.
    pub(super) fn keep_latest(&mut self, x: &[f64]) {
        let iteration = self.iterations.len() - 1;
        if self
            .snapshots
            .last()
            .is_none_or(|last| last.iteration != iteration)
        {
            let snapshot = Snapshot {
                iteration,
                x: x.to_vec(),
                search: None,
            };
            self.make_room(snapshot.bytes());
            self.bytes += snapshot.bytes();
            self.snapshots.push(snapshot);
        }
    }

    /// Replaces the latest iterate. Without a `gradient_norm`, the old one stays.
    pub(crate) fn amend(
        &mut self,
        merit: f64,
        residual: f64,
        gradient_norm: Option<f64>,
        x: &[f64],
    ) {
        let iteration = self.iterations.len() - 1;
        let old = self.iterations[iteration];
        let gradient_norm = gradient_norm.unwrap_or(old.gradient_norm);
        self.iterations[iteration] = Iteration {
            merit,
            residual,
            gradient_norm,
            ..old
        };
        if let Some(last) = self
            .snapshots
            .last_mut()
            .filter(|last| last.iteration == iteration)
        {
            last.x.copy_from_slice(x);
        }
    }

    /// Attaches the search from the latest iterate, if that one is stored.
    pub(super) fn attach(&mut self, search: impl FnOnce() -> LineSearch) {
        let iteration = self.iterations.len() - 1;
        if let Some(last) = self
            .snapshots
            .last_mut()
            .filter(|last| last.iteration == iteration)
        {
            self.bytes -= last.bytes();
            last.search = Some(search());
            self.bytes += last.bytes();
            self.make_room(0);
        }
    }

    /// Adds the scaling to the search from the latest iterate.
    pub(super) fn attach_scaling(&mut self, scaling: &Arc<Scaling>) {
        let latest = self
            .snapshots
            .last()
            .filter(|last| last.iteration + 1 == self.iterations.len());
        if let Some(search) = latest.and_then(|last| last.search.clone()) {
            self.attach(|| LineSearch {
                scaling: Some(Arc::clone(scaling)),
                ..search
            });
        }
    }

    fn make_room(&mut self, needed: usize) {
        while self.bytes + needed > BUDGET && self.snapshots.len() > 1 {
            self.thinnings += 1;
            let thinnings = self.thinnings;
            self.snapshots
                .retain(|snapshot| snapshot.iteration.trailing_zeros() >= thinnings);
            self.bytes = self.snapshots.iter().map(Snapshot::bytes).sum();
        }
    }
}

/// The course of the pivots that a textbook would take, and any ray.
#[derive(Clone, Debug, Default)]
pub struct Pivots {
    /// The row of each, and the variable that entered.
    pub steps: Vec<(usize, usize)>,
    /// The direction in x along which the last variable could enter without limit.
    pub ray: Option<Vec<f64>>,
}
