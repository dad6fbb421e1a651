//! A place within a run of a method as text: an iteration, and how far it has been carried out.

use serde::Serialize;

use super::member::Member;
use crate::methods::Ending;
use crate::methods::own::Pass;
use crate::problem::Problem;

/// At iterate `k`; or within the iteration that leaves it, after the `line` that is carried out in
/// this place, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, tsify::Tsify)]
#[tsify(missing_as_null)]
pub struct Place {
    pub k: usize,
    pub line: Option<usize>,
}

/// What is shown at a place. At an iterate, that is the iteration which has led there, so nothing
/// that lies ahead is told.
pub struct Walk {
    pub place: Place,
    /// Absent at the start, and where it would take long to run the method again.
    pub pass: Option<Pass>,
    /// Whether the pass is the one in which the text has ended the run.
    pub is_halting: bool,
    pub previous: Option<Place>,
    pub next: Option<Place>,
}

impl Walk {
    pub fn at(problem: &Problem, member: &Member, asked: Place) -> Self {
        let last = member.run.iterations;
        let k = asked.k.min(last);
        let halt = member.run.halt.as_ref();
        // The last iterate is left by a pass that never ends.
        let twin_fails = matches!(member.run.ending, Ending::SearchFailed | Ending::Flat);
        let breaks_off = twin_fails || halt.is_some_and(|halt| halt.pass == last);
        let is_whole = |k: usize| k < last || member.is_cut();
        let [at, within] = [
            |k, _| Place { k, line: None },
            |k, line| Place {
                k,
                line: Some(line),
            },
        ];
        let end_of = |k: usize| Some(within(k.checked_sub(1)?, u32::MAX as usize));
        let replay = |k: usize, line: Option<usize>| member.pass(problem, (k, k < last), line);

        if let Some(line) = asked.line.filter(|_| is_whole(k) || breaks_off) {
            let pass = replay(k, Some(line));
            let line = pass
                .as_ref()
                .map_or(0, |pass| pass.moments.saturating_sub(1));
            let next = match pass.as_ref().is_some_and(|pass| pass.goes_on) {
                true => within(k, line + 1),
                false if breaks_off && k + 1 == last => within(last, 0),
                false => at(k + usize::from(is_whole(k)), 0),
            };
            let previous = match line {
                0 if !is_whole(k) => end_of(k),
                0 => Some(at(k, 0)),
                _ => Some(within(k, line - 1)),
            };
            return Self {
                place: within(k, line),
                pass,
                is_halting: false,
                previous,
                next: Some(next),
            };
        }
        let is_at_end = k == last && !member.is_withheld;
        let shown = if is_at_end && breaks_off {
            Some(k)
        } else {
            k.checked_sub(1)
        };
        Self {
            place: at(k, 0),
            pass: shown.and_then(|shown| replay(shown, None)),
            is_halting: is_at_end && (twin_fails || halt.is_some()),
            previous: shown.and_then(|shown| end_of(shown + 1)),
            next: is_whole(k).then(|| within(k, 0)),
        }
    }
}
