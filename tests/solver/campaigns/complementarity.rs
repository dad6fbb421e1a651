//! No method may call a problem solved, approximate, proved or infeasible unless it is.

use fastrand::Rng;
use ncp_explorer::{Method, Problem, Run, Verdict, solve};

use super::draw;
use super::formula::Formula::Variable;
use super::line::SOLVED_WITHIN;
use super::pair::{self, Family, Pair};
use super::tally::Tally;
use crate::common::{MERITS, options, test, text};

/// `approximate` promises 5% of the solution, which is a little more of a point that falls short.
const APPROXIMATE_WITHIN: f64 = 0.05 / 0.95;
/// Enough to reach a jump to the last digit. Descent would go on for 100,000.
const ITERATIONS: usize = 300;

const METHODS: [Method; 6] = [
    Method::Auto,
    Method::Newton,
    Method::Interior,
    Method::Lemke,
    Method::Lbfgs,
    Method::Descent,
];

/// A run of each method that applies, with an account of it. Round starts often lie on a jump.
fn runs(rng: &mut Rng, problem: &Problem) -> Vec<(Run, String)> {
    let mut runs = Vec::new();
    for method in METHODS {
        let merit = draw::one_of(rng, &MERITS);
        let start: Vec<f64> = (0..problem.n())
            .map(|_| draw::number(rng).to_f64())
            .collect();
        let settings = options(method, merit, |options| {
            options.start = Some(start.clone());
            options.max_iterations = (method != Method::Auto).then_some(ITERATIONS);
        });
        let run = match solve(problem, &settings) {
            Err(error) if method == Method::Lemke && error.field() == "method" => continue,
            result => result.unwrap(),
        };
        let account = format!(
            "{method:?} on {merit:?} from {start:?} ends at {:?}: {}",
            run.x, run.reason
        );
        runs.push((run, account));
    }
    runs
}

fn campaign(title: &'static str, cases: usize, family: Family) -> Tally {
    Tally::of(title, cases, |rng, tally| {
        let pair = Pair::random(rng, family);
        let source = pair.coupled_text(rng);
        for (run, account) in runs(rng, &text(&source)) {
            let account = format!("{source}\nTruly {}. {account}", pair.truth());
            let x = run.x[0];
            let is_true = match run.verdict {
                Verdict::Solved => pair.has_solution_near(x, SOLVED_WITHIN),
                Verdict::Approximate => pair.has_solution_near(x, APPROXIMATE_WITHIN),
                Verdict::Infeasible => pair.solutions.is_empty(),
                _ => continue,
            };
            tally.record(run.verdict.as_str(), is_true, &account);
            if let Some(proof) = run.assessment.proof {
                let is_true = pair.has_solution_within(x, proof.radius);
                tally.record("proved", is_true, &account);
            }
        }
    })
}

#[test]
fn claims_hold_at_kinks_and_jumps() {
    let tally = campaign("kinks and jumps", 300, pair::kinks_and_jumps);
    tally.conclude(&[("solved", 150), ("proved", 150), ("infeasible", 3)]);
}

#[test]
fn claims_hold_at_poles_and_gaps() {
    let tally = campaign("poles and gaps", 200, pair::poles_and_gaps);
    tally.conclude(&[("solved", 120), ("proved", 120)]);
}

#[test]
fn claims_hold_at_the_edges_of_domains() {
    let tally = campaign("domain edges", 200, pair::domain_edges);
    tally.conclude(&[("solved", 80), ("proved", 80)]);
}

#[test]
fn constant_conditions_are_decided_as_written() {
    let tally = campaign("constant conditions", 200, pair::constant_conditions);
    tally.conclude(&[("solved", 250), ("proved", 250)]);
}

/// Such a literal is below any rounding, so `solved` may overlook it. A proof may not.
#[test]
fn a_literal_that_underflows_is_not_zero() {
    let tally = Tally::of("underflow", 60, |rng, tally| {
        let tiny = format!("{}e-{}", draw::positive(rng), rng.u32(330..=999));
        let root = draw::integer(rng, -2..=4);
        let t = Variable(0) - root;
        // Each solution lies beside the root, by less than any double, or beyond all doubles.
        let (f, is_solvable, is_beside_root) = match rng.u32(0..7) {
            0 => (format!("({t})^2 + {tiny}"), false, false),
            1 => (format!("abs({t}) + {tiny}"), false, false),
            2 => (format!("{tiny}*exp({t})"), false, false),
            3 => (format!("{tiny}*({t}) - 1"), true, false),
            4 => (format!("({t})^2 - {tiny}"), true, true),
            5 => (format!("{t} + {tiny}"), true, true),
            _ => (format!("{t} + {tiny} + 5*step(-{tiny})"), true, true),
        };
        let source = format!("x1 free ⊥ {f}");
        let problem = match Problem::from_text(&source) {
            Ok(problem) => problem,
            Err(error) => {
                let blamed = error.span().map_or("", |span| &source[span]);
                return tally.record("answered", blamed.contains(&tiny), &source);
            }
        };
        let mut is_answered = false;
        for (run, account) in runs(rng, &problem) {
            let account = format!("{source}\n{account}");
            is_answered |= run.verdict.is_success();
            if run.verdict == Verdict::Infeasible {
                tally.record("infeasible", !is_solvable, &account);
            }
            if let Some(proof) = run.assessment.proof {
                let offset = root.offset_of(run.x[0]).abs();
                let is_true = is_beside_root && offset <= proof.radius && proof.radius > 0.0;
                tally.record("proved", is_true, &account);
            }
        }
        if is_answered && is_beside_root {
            tally.record("answered", true, &source);
        }
    });
    // To refuse the literal by name is an answer too.
    tally.conclude(&[("answered", 10)]);
}
