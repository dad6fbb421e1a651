//! A run written down as it goes, so that its best point outlives a worker that has to be ended.

use serde::{Deserialize, Serialize};

use crate::methods::{Iteration, Snapshot, Trace};
use crate::problem::Problem;
use crate::run::Form;
use crate::strategy::Options;

/// What has happened since the entry before.
#[derive(Clone, Default, Serialize, Deserialize, tsify::Tsify)]
#[tsify(missing_as_null)]
pub struct LogEntry {
    /// The scalars of each iteration, one row after another.
    rows: Vec<f64>,
    /// The iteration and the iterate of the lowest merit so far, if it is one of these.
    best: Option<(usize, Vec<f64>)>,
}

#[derive(Default)]
pub struct Logbook {
    entry: LogEntry,
    written: usize,
    lowest_merit: Option<f64>,
}

impl Logbook {
    pub fn write(&mut self, row: &[f64], x: &[f64]) {
        let merit = row[0];
        if merit <= self.lowest_merit.unwrap_or(f64::INFINITY) {
            self.lowest_merit = Some(merit);
            let (iteration, point) = self.entry.best.get_or_insert_default();
            *iteration = self.written;
            x.clone_into(point);
        }
        self.entry.rows.extend(row);
        self.written += 1;
    }

    pub fn take_entry(&mut self) -> LogEntry {
        std::mem::take(&mut self.entry)
    }
}

/// The run up to its best point. Absent if `entries` hold none.
pub fn trace_of(entries: &[LogEntry], problem: &Problem, options: &Options) -> Option<Trace> {
    let form = Form::of(problem, options.method);
    let start = (0, form.start(options.start.as_deref()));
    let bests = entries.iter().filter_map(|entry| entry.best.as_ref());
    let &(last, _) = bests.clone().next_back()?;
    let snapshots = [&start].into_iter().chain(bests.filter(|best| best.0 > 0));
    let snapshots = snapshots.map(|(iteration, x)| Snapshot {
        iteration: *iteration,
        x: form.own_part(x),
        search: None,
    });
    let rows = entries
        .iter()
        .flat_map(|entry| entry.rows.chunks_exact(Iteration::COLUMNS));
    let iterations = rows.take(last + 1).map(Iteration::from_row);
    Some(Trace::of(iterations.collect(), snapshots.collect()))
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, Mutex};

    use super::*;
    use crate::budget::OnProgress;
    use crate::strategy::Method;

    #[test]
    fn a_log_gives_back_the_trace_up_to_the_lowest_merit() {
        let kinked = Problem::from_text("minimize abs(x - 3) + (y - 2)^2\nsubject to x + y <= 4");
        let cases = [
            (Problem::builtin("hs35", None), Method::Lbfgs),
            (Problem::builtin("billups", None), Method::Auto),
            (kinked, Method::Newton),
        ];
        for (problem, method) in cases {
            let problem = problem.unwrap();
            let log = Arc::new(Mutex::new((Logbook::default(), Vec::new())));
            let shared = Arc::clone(&log);
            let scribe = move |row: &[f64], x: &[f64]| {
                let (book, entries) = &mut *shared.lock().unwrap();
                book.write(row, x);
                if book.written % 2 == 0 {
                    entries.push(book.take_entry());
                }
            };
            let options = Options {
                method,
                trace: true,
                max_iterations: Some(3),
                on_progress: Some(OnProgress::new(|_| true).with_scribe(scribe)),
                ..Options::default()
            };
            let whole = crate::solve(&problem, &options).unwrap().trace.unwrap();
            let logged = trace_of(&log.lock().unwrap().1, &problem, &options).unwrap();
            let best = logged.snapshots.last().unwrap();
            let lowest = logged.iterations[best.iteration].merit;
            assert!(best.iteration > 0, "{method:?}");
            assert!(whole.iterations.iter().all(|row| row.merit >= lowest));
            assert_eq!(logged.iterations, whole.iterations[..=best.iteration]);
            for kept in &logged.snapshots {
                assert_eq!(kept.x, whole.snapshots[kept.iteration].x, "{method:?}");
            }
        }
    }
}
