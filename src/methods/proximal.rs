//! Proximal perturbation (Billups, 1995): a sequence of easier problems F(x) + λ(x − centre).
//!
//! Their solutions follow the flow of −F, so they can climb out of a local minimum of Ψ and do not
//! leap to a pole. The added λI also makes a singular monotone problem regular.

use super::ending::Flow;
use super::newton::{self, NewtonConfig};
use super::scaling::Scaling;
use super::search::Search;

const MOST_ITERATIONS: usize = 120;
/// Each easier problem is solved only roughly, and soon given up.
const INNER: NewtonConfig = NewtonConfig {
    max_iterations: 8,
    stall_iterations: 3,
    stall_ratio: 0.7,
    nonmonotone_window: 1,
    target_ratio: 1e-3,
};
/// Beside a scaled Jacobian whose entries are near 1, a λ this large has come to swamp F.
const LARGEST_WEIGHT: f64 = 1e8;
const FIRST_WEIGHT: f64 = 0.3;
/// λ is multiplied by these after a problem that was easy, one that was solved, and one that was
/// not.
const AFTER_EASY: f64 = 0.3;
const AFTER_SOLVED: f64 = 0.8;
const AFTER_FAILED: f64 = 6.0;
const EASY_ITERATIONS: usize = 2;
/// It is done once Ψ has fallen to this share, and so has left the basin where it stalled.
const TARGET_RATIO: f64 = 0.01;

pub fn run(search: &mut Search, scaling: &Scaling) -> Flow {
    let target = TARGET_RATIO * scaling.merit(search.problem, &search.x, &search.f);
    let limit = search.monitor.iterations() + MOST_ITERATIONS;
    let mut perturbed = Scaling {
        proximal_weight: FIRST_WEIGHT,
        centre: search.x.clone(),
        ..scaling.clone()
    };
    while search.monitor.iterations() < limit && perturbed.proximal_weight < LARGEST_WEIGHT {
        let before = search.monitor.iterations();
        if newton::iterate(search, &perturbed, INNER)? {
            if scaling.merit(search.problem, &search.x, &search.f) < target {
                break;
            }
            let was_easy = search.monitor.iterations() - before <= EASY_ITERATIONS;
            perturbed.proximal_weight *= if was_easy { AFTER_EASY } else { AFTER_SOLVED };
            perturbed.centre.clone_from(&search.x);
        } else {
            perturbed.proximal_weight *= AFTER_FAILED;
            if search.x != perturbed.centre {
                search.jump_to(perturbed.centre.clone())?;
            }
        }
    }
    Ok(())
}
