//! A problem in two variables itself: its feasible set and curves, with a run's path over them.

mod forces;
mod ground;
mod point;

pub use ground::Ground;
pub use point::{inspected, reaching};

use super::Card;
use super::landscape::Stage;
use super::overlay::draw_runs;
use crate::analysis::exploration::Exploration;
use crate::analysis::member::Member;
use crate::analysis::range::{AxisRange, Window};
use crate::judge::exhaustive::optimum::feasible_hull;
use crate::plot::figure::squared;
use crate::problem::Problem;
use crate::vector::largest_magnitude;
use crate::words::{listed, point_in_words};

/// Above these, the curves would be a tangle, or take too long.
const MOST_CONSTRAINTS: usize = 24;
const HIGHEST_COST: usize = 3_000;
/// An iterate or a corner of the feasible set is left out if it lies this many times farther away
/// than the rest.
const FARTHEST: f64 = 6.0;

pub fn applies(problem: &Problem) -> bool {
    let variables = problem.own_variables();
    variables == 2 && problem.n() <= 2 + MOST_CONSTRAINTS && problem.function.cost() <= HIGHEST_COST
}

/// A square around the runs' ends and the solutions, and as much of the paths and the feasible set
/// as lies near.
pub fn fit(exploration: &Exploration) -> Window {
    let problem = &exploration.problem;
    let hull = problem
        .objective
        .as_ref()
        .and_then(|objective| feasible_hull(problem, objective));
    let ends = exploration.members.iter().flat_map(|member| {
        let is_in_reach =
            largest_magnitude(&member.run.x) <= member.reach(&exploration.solutions());
        [&member.snapshot(0).x[..]]
            .into_iter()
            .chain(is_in_reach.then_some(&member.run.x[..]))
    });
    let points: Vec<&[f64]> = ends
        .chain(exploration.marked_points().into_iter().map(|mark| mark.x))
        .collect();
    let spread = |axis: usize| {
        let values = points.iter().map(|x| x[axis]);
        values.clone().fold(f64::NEG_INFINITY, f64::max) - values.fold(f64::INFINITY, f64::min)
    };
    let units = &problem.units().variables;
    let size = Some(spread(0).max(spread(1)))
        .filter(|&size| size > 1e-3 * units[0].min(units[1]))
        .unwrap_or(units[0].max(units[1]));
    // Where the whole feasible set can be shown, it is the subject, and a path that overshoots may
    // leave the picture.
    let is_near = |axis: usize, end: f64| (end - points[0][axis]).abs() <= FARTHEST * size;
    let is_whole = hull.as_ref().is_some_and(|hull| {
        (0..2).all(|axis| is_near(axis, hull[axis].low) && is_near(axis, hull[axis].high))
    });
    squared([0, 1].map(|axis| {
        let (range, centre) = (
            hull.as_ref().map_or(problem.range(axis), |hull| hull[axis]),
            points[0][axis],
        );
        let path = exploration
            .live()
            .flat_map(|member| &member.trace.snapshots)
            .map(|kept| kept.x[axis]);
        let near = path.filter(|value| !is_whole && (value - centre).abs() <= 2.0 * size);
        let corners = [range.low, range.high]
            .into_iter()
            .filter(|&end| is_near(axis, end));
        let values: Vec<f64> = points
            .iter()
            .map(|x| x[axis])
            .chain(near)
            .chain(corners)
            .collect();
        let [low, high] =
            [f64::min, f64::max].map(|pick| values.iter().copied().fold(centre, pick));
        let margin = 0.5 * (size - (high - low)).max(0.0);
        AxisRange::new(low - margin, high + margin).padded(0.27)
    }))
}

pub fn card(stage: &Stage, member: &Member, ground: &Ground, keeps_raster: bool) -> Card {
    let (problem, snapshot) = (&stage.exploration.problem, member.snapshot(stage.selected));
    let mut figure = ground.figure(problem, keeps_raster);
    let balance = problem
        .objective
        .as_deref()
        .map(|objective| forces::draw(&mut figure, problem, objective, &member.run, &snapshot.x));
    let arrows = std::mem::take(&mut figure.lines);
    draw_runs(&mut figure, stage, member, &|x| [x[0], x[1]]);
    let (names, active): (Vec<&str>, Vec<_>) =
        ground.active(problem, &snapshot.x).into_iter().unzip();
    figure.lines = [active, std::mem::take(&mut figure.lines), arrows].concat();
    figure.labels.extend(ground.labels.iter().cloned());
    let balance = balance.unwrap_or_default();
    let at = point_in_words(&snapshot.x[..2], 4);
    let on = if names.is_empty() {
        String::new()
    } else {
        format!(", on {}", listed(names.into_iter().map(String::from)))
    };
    let description = format!(
        "{} The run is at {at}{on}. {balance} {}.",
        ground.description,
        member.headline()
    );
    let card = Card::map(member, stage.exploration.ghosts_of(member)).showing(figure, description);
    if balance.is_empty() {
        card
    } else {
        card.noting(balance)
    }
}
