//! Methods as text.

mod language;
mod objective;
mod order;
mod shelf;
mod slips;

use ncp_explorer::{Merit, Method, Options, OwnMethod, Problem, Run, solve};

use crate::common::options;

pub fn with_method(method: OwnMethod, merit: Merit, change: impl FnOnce(&mut Options)) -> Options {
    options(Method::Own, merit, |options| {
        options.own_method = Some(method);
        change(options);
    })
}

/// With Ψ, unless `change` chooses another merit.
#[track_caller]
pub fn run_text(problem: &Problem, text: &str, change: impl FnOnce(&mut Options)) -> Run {
    let method = OwnMethod::from_text(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
    solve(
        problem,
        &with_method(method, Merit::FischerBurmeister, change),
    )
    .unwrap()
}

pub fn run_shelved(
    problem: &Problem,
    id: &str,
    merit: Merit,
    change: impl FnOnce(&mut Options),
) -> Run {
    let method = OwnMethod::from_shelf(id).unwrap();
    solve(problem, &with_method(method, merit, change)).unwrap()
}

/// One iteration of `body` from (1, 2, 3), where F = (x₁ + x₂ − 9, x₂², x₃ − x₁) and x₃ ≤ 5.
#[track_caller]
pub fn one_pass(body: &str) -> Run {
    let problem = crate::common::text("F1 = x1 + x2 - 9\nF2 = x2^2\nF3 = x3 - x1\nx3 <= 5");
    run_text(&problem, &format!("repeat\n{body}\nend"), |options| {
        (options.start, options.max_iterations) = (Some(vec![1.0, 2.0, 3.0]), Some(1));
    })
}
