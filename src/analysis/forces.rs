//! The KKT condition as a balance of forces: the objective pulls, and each active constraint pushes
//! back.

use super::kkt;
use super::smoothness::has_smooth_rows;
use crate::judge::Conditions;
use crate::judge::Verdict;
use crate::problem::{Function, Objective, Problem};
use crate::report::bound_label;
use crate::run::Run;
use crate::vector::all_finite;
use crate::words::{listed, number, point_in_words};

/// Beside the objective's pull, a force below this share is too short to draw.
const NEGLIGIBLE: f64 = 1e-3;
/// An entry below this share of its vector is printed as 0.
const ROUNDING: f64 = 1e-9;

pub type Force = [f64; 2];

pub struct Forces {
    pub pull: Force,
    pub pull_name: &'static str,
    /// Each with its multiplier in words.
    pub pushes: Vec<(Force, String)>,
    /// Whether a subgradient stands in for a gradient.
    is_at_kink: bool,
    balance: Balance,
}

/// Only the run's verdict can say that the forces balance.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Balance {
    Holds,
    /// They cancel to the eye, at a point that is not known to be a KKT point.
    Unconfirmed,
    Fails,
}

pub fn length([a, b]: Force) -> f64 {
    a.hypot(b)
}

pub fn resultant(forces: impl Iterator<Item = Force>) -> Force {
    forces.fold([0.0; 2], |sum, force| [0, 1].map(|j| sum[j] + force[j]))
}

/// −∇f, or ∇f to maximise. It is not taken from F, in which large multipliers would swamp it.
fn pull_of(objective: &Objective, x: &[f64]) -> Force {
    let weight = if objective.maximize { 1.0 } else { -1.0 };
    let (mut work, mut pull) = (Vec::new(), vec![0.0; x.len()]);
    let formula = &objective.formula;
    formula.evaluate(x, &mut [0.0], &mut work);
    formula.add_transposed_product(x, &[weight], &mut pull, &mut work);
    [pull[0], pull[1]]
}

fn is_smooth_constraint(problem: &Problem, i: usize, x: &[f64]) -> bool {
    let unmoved: Vec<usize> = (0..x.len()).collect();
    let mut rows = problem
        .tape
        .iter()
        .map(|tape| tape.restricted(&[i], &unmoved));
    rows.all(|row| has_smooth_rows(&row, problem, x))
}

/// Whether `run` is solved where no constraint or bound has a multiplier.
fn is_unconstrained(problem: &Problem, objective: &Objective, run: &Run) -> bool {
    let solution = run.assessment.solution.clone();
    let here = solution.and_then(|solution| Conditions::at(problem, solution));
    here.is_some_and(|here| {
        let active = kkt::active(objective, &here);
        run.verdict == Verdict::Solved && active.iter().all(|active| active.multiplier == 0.0)
    })
}

impl Forces {
    /// At the iterate `x` of `run`, on a model in two variables. A variable rests on a bound that
    /// is within `reach`. The error says why there is nothing to draw.
    pub fn at(
        problem: &Problem,
        objective: &Objective,
        run: &Run,
        x: &[f64],
        reach: f64,
    ) -> Result<Self, &'static str> {
        let verdict = (x == run.x).then_some(run.verdict);
        let is_solved = verdict == Some(Verdict::Solved);
        let f = verdict.map_or_else(|| problem.evaluate(x), |_| run.f.clone());
        let jacobian = problem.function.jacobian(x);
        let acting = objective.constraints(problem).filter(|&i| x[i] != 0.0);

        // The objective's force, and then those of the acting constraints.
        let mut forces = vec![pull_of(objective, x)];
        let mut is_smooth = vec![has_smooth_rows(&objective.formula, problem, x)];
        for i in acting.clone() {
            forces.push([0, 1].map(|j| x[i] * jacobian.get(i, j)));
            is_smooth.push(is_smooth_constraint(problem, i, x));
        }
        let kinked: Vec<usize> = (0..forces.len()).filter(|&k| !is_smooth[k]).collect();
        match kinked[..] {
            [] if !all_finite(forces.as_flattened()) => {
                return Err("A gradient is not finite here.");
            }
            [] if verdict.is_some() && is_unconstrained(problem, objective, run) => {
                return Err("Here ∇f = 0, so no constraint needs to push.");
            }
            [] => {}
            // The forces add up to −F, which gives the one subgradient among them.
            [k] if is_solved && problem.is_convex() => {
                forces[k] = [f[0], f[1]];
                forces[k] = resultant(forces.iter().copied()).map(|entry| -entry);
            }
            _ => return Err("A formula is not smooth here, so no gradients are drawn."),
        }

        let pull = forces.remove(0);
        let multiplier = |i: usize| format!("{} = {}", problem.label(i), number(x[i]));
        let mut pushes: Vec<_> = forces.into_iter().zip(acting.map(multiplier)).collect();
        pushes.extend((0..2).filter_map(|j| push_of_bound(problem, j, x[j], f[j], reach)));
        let leftover = length(resultant(pushes.iter().map(|push| push.0).chain([pull])));
        let balance = match verdict {
            Some(Verdict::Solved) => Balance::Holds,
            _ if leftover > NEGLIGIBLE * length(pull) => Balance::Fails,
            Some(Verdict::Approximate) => Balance::Holds,
            _ => Balance::Unconfirmed,
        };
        pushes.retain(|push| length(push.0) > NEGLIGIBLE * length(pull));
        let is_at_kink = !kinked.is_empty();
        if is_at_kink && pushes.is_empty() {
            return Err(
                "A formula is not smooth here. 0 is a subgradient of f, so no constraint needs to push.",
            );
        }
        let pull_name = match (is_smooth[0], objective.maximize) {
            (true, true) => "∇f",
            (true, false) => "−∇f",
            (false, true) => "∂f",
            (false, false) => "−∂f",
        };
        Ok(Self {
            pull,
            pull_name,
            pushes,
            is_at_kink,
            balance,
        })
    }

    pub fn in_words(&self) -> String {
        let is_rounding = |entry: f64| entry.abs() < ROUNDING * length(self.pull);
        let shown = self
            .pull
            .map(|entry| if is_rounding(entry) { 0.0 } else { entry });
        let (name, pull) = (self.pull_name, point_in_words(&shown, 4));
        let multipliers = listed(self.pushes.iter().map(|push| push.1.clone()));
        let outcome = match self.balance {
            Balance::Holds => "The forces balance.",
            Balance::Unconfirmed => "The forces nearly cancel, but that does not make a KKT point.",
            Balance::Fails => "The forces do not balance.",
        };
        if self.is_at_kink {
            format!(
                "A formula is not smooth here, so a subgradient stands in for its gradient. \
                 The objective pulls along {pull}, and the constraints push with {multipliers}. {outcome}"
            )
        } else if self.pushes.is_empty() {
            format!("The objective pulls along {name} = {pull}, and nothing pushes back.")
        } else {
            format!(
                "The objective pulls along {name} = {pull}. \
                 A constraint pushes with its gradient times its multiplier: {multipliers}. {outcome}"
            )
        }
    }
}

/// A bound takes up all of Fⱼ that points out of it.
fn push_of_bound(
    problem: &Problem,
    j: usize,
    x: f64,
    f: f64,
    reach: f64,
) -> Option<(Force, String)> {
    let is_lower = f > 0.0;
    let bound = if is_lower {
        problem.lower[j]
    } else {
        problem.upper[j]
    };
    let force = [0, 1].map(|axis| if axis == j { f } else { 0.0 });
    let name = format!(
        "{} ({})",
        number(f.abs()),
        bound_label(problem, j, is_lower)
    );
    ((x - bound).abs() <= reach).then_some((force, name))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Merit, Method, Options, solve};

    fn caption_of(problem: &Problem, run: &Run, x: &[f64]) -> String {
        let objective = problem.objective.as_deref().unwrap();
        Forces::at(problem, objective, run, x, 1e-4).map_or_else(String::from, |f| f.in_words())
    }

    /// At `x`, or else at the end of the run.
    fn caption(text: &str, options: Options, x: Option<&[f64]>) -> String {
        let problem = Problem::from_text(text).unwrap();
        let run = solve(&problem, &options).unwrap();
        caption_of(&problem, &run, x.unwrap_or(&run.x))
    }

    #[track_caller]
    fn assert_says(caption: String, phrases: &[&str], never: &str) {
        let has_all = phrases.iter().all(|phrase| caption.contains(phrase));
        assert!(has_all && !caption.contains(never), "{caption}");
    }

    #[test]
    fn the_forces_balance_only_at_a_kkt_point() {
        let text = "maximize x + 2y subject to x^2 + y^2 <= 5";
        let at = |x| caption(text, Options::default(), x);
        assert_says(at(None), &["∇f = (1, 2)", "λ = 0.5", "forces balance"], "−");
        assert_says(at(Some(&[2.0, 1.0, 0.5])), &["do not balance"], "−");
        // The constraint is slack there, and has no right to push.
        assert_says(at(Some(&[0.5, 1.0, 1.0])), &["nearly cancel"], "balance");
    }

    #[test]
    fn huge_multipliers_do_not_hide_the_pull() {
        let text = "minimize -x1 subject to x2 - (1 - x1)^3 <= 0";
        let at = |x| caption(text, Options::default(), x);
        assert_says(at(None), &["−∇f = (1, 0)"], "forces balance");
        let at_cusp = at(Some(&[1.0, 0.0, 1e18]));
        assert_says(at_cusp, &["−∇f = (1, 0)", "do not balance"], "nearly");
    }

    #[test]
    fn a_gradient_is_not_zero_for_being_small_beside_the_curvature() {
        let text = "minimize (1 - x)^2 + 100(y - x^2)^2";
        let at = |x| caption(text, Options::default(), x);
        assert_says(at(None), &["Here ∇f = 0"], "pulls");
        let in_valley = at(Some(&[0.99, 0.9801]));
        assert_says(in_valley, &["−∇f = (0.02, 0)", "nothing pushes"], "∇f = 0");
        let held = caption(&format!("{text}\nx <= 0.99"), Options::default(), None);
        assert_says(held, &["0.02 (x ≤ 0.99)", "forces balance"], "∇f = 0");

        let on_m = Options {
            method: Method::Lbfgs,
            merit: Merit::MangasarianSolodov,
            start: Some(vec![-1.2, 1.0]),
            ..Options::default()
        };
        let problem = Problem::from_text(text).unwrap();
        let run = solve(&problem, &on_m).unwrap();
        let caption = caption_of(&problem, &run, &run.x);
        assert_says(caption, &["pulls along"], "∇f = 0");
    }

    #[test]
    fn a_bound_pushes_however_slightly_if_that_is_proved() {
        let at_end = |text| caption(text, Options::default(), None);
        let slight = at_end("minimize x^2 + y^2 - 2.00000000000001x*y\nx, y <= 1e9");
        assert_says(slight, &["(x ≤ 1e9)", "forces balance"], "∇f = 0");
        let idle = at_end("minimize (x - y - 0.1)^2 + (y - 0.2)^2\nx <= 0.3");
        assert_says(idle, &["Here ∇f = 0"], "pulls");
    }

    #[test]
    fn no_gradient_is_stated_at_a_kink() {
        let cases: [(&str, &[f64]); 3] = [
            ("minimize abs(x - 1) + y^2", &[1.0, 2.0]),
            ("minimize x^2 + step(y - 2)", &[1.0, 2.0]),
            ("maximize x subject to max(x, y) <= 3", &[2.0, 2.0, 1.0]),
        ];
        for (text, x) in cases {
            let caption = caption(text, Options::default(), Some(x));
            assert_says(caption, &["not smooth"], "∇");
        }
        let beside = caption(cases[0].0, Options::default(), Some(&[1.5, 2.0]));
        assert_says(beside, &["−∇f = (−1, −4)"], "smooth");
    }

    #[test]
    fn a_solved_kink_has_the_subgradient_that_its_multipliers_give() {
        let solved_at = |text, x: [f64; 3]| {
            let problem = Problem::from_text(text).unwrap();
            let mut run = solve(&problem, &Options::default()).unwrap();
            (run.verdict, run.x, run.f) = (Verdict::Solved, x.into(), vec![0.0; 3]);
            let objective = problem.objective.as_deref().unwrap();
            Forces::at(&problem, objective, &run, &x, 1e-4).unwrap()
        };
        let bundle = solved_at(
            "maximize min(x, y) subject to x + 3y <= 8",
            [2.0, 2.0, 0.25],
        );
        assert_eq!(bundle.pull, [0.25, 0.75]);
        assert_says(bundle.in_words(), &["subgradient", "forces balance"], "∇");
        let corner = solved_at("maximize x + 2y subject to max(x, y) <= 3", [3.0, 3.0, 3.0]);
        assert_eq!(
            (corner.pull, corner.pushes[0].0),
            ([1.0, 2.0], [-1.0, -2.0])
        );
    }
}
