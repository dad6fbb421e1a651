//! Proximal perturbation (Billups, 1995): a sequence of easier problems F(x) + λ(x − centre).
//!
//! Their solutions follow the flow of −F, so they can climb out of a local minimum of Ψ; and the added λI makes a
//! singular monotone problem regular.

use super::lens::Lens;
use super::newton::{self, Pace};
use super::walk::{Flow, Walk};

const INNER: Pace = Pace { iterations: 8, patience: 3, progress: 0.7, window: 1, goal: 1e-3 };

/// Goes on until Ψ is well below its value at the stall, or `iterations` are spent.
pub fn run(walk: &mut Walk, scales: &Lens, iterations: usize) -> Flow {
    let (stalled_at, limit) = (scales.merit(walk.problem, &walk.x, &walk.f), walk.monitor.iterations() + iterations);
    let mut lens = Lens { pull: 0.3, centre: walk.x.clone(), ..scales.clone() };
    while walk.monitor.iterations() < limit && lens.pull < 1e8 {
        let before = walk.monitor.iterations();
        if newton::run(walk, &lens, INNER)? {
            if scales.merit(walk.problem, &walk.x, &walk.f) < 0.01 * stalled_at {
                break;
            }
            lens.centre.clone_from(&walk.x);
            lens.pull *= if walk.monitor.iterations() - before <= 2 { 0.3 } else { 0.8 };
        } else {
            lens.pull *= 6.0;
            if walk.x != lens.centre {
                walk.go_to(lens.centre.clone())?;
            }
        }
    }
    Ok(())
}
