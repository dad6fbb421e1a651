//! What is drawn over a map: the start, the paths, the ball, a ray or a flat valley, and the
//! solutions.

use super::ball::Ball;
use super::landmarks::{START, mark_solutions};
use super::landscape::{LARGEST_MOVABLE_START, Stage};
use super::path::Path;
use super::{has_failed_by, listing, raise_ends};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::Member;
use crate::merit::Evaluator;
use crate::methods::Pivots;
use crate::plot::clip::{between, clip, distance};
use crate::plot::figure::{Figure, Placing, Point, Shape, Stroke};
use crate::plot::theme::Ink;
use crate::strategy::Method;
use crate::vector::{add_scaled, dot, norm, sorted_by};

/// The start, the path of `member` and of its ghosts, any ray, and the solutions.
pub fn draw_runs(
    figure: &mut Figure,
    stage: &Stage,
    member: &Member,
    locate: &dyn Fn(&[f64]) -> Point,
) {
    let &Stage {
        exploration,
        selected,
        rolled,
        ..
    } = stage;
    let path_of = |member: &Member| -> Vec<(Point, usize)> {
        member
            .trace
            .snapshots
            .iter()
            .map(|kept| (locate(&kept.x), kept.iteration))
            .collect()
    };
    // Iterates on a curve need no line, and straight ones between them would only hide it.
    let draw = |path: Path, figure: &mut Figure| match stage.plane.up {
        Some(_) => path.draw(figure),
        None => path.draw_along(figure, Vec::new()),
    };
    let (start, pivots) = (
        locate(&member.snapshot(0).x),
        member.options.method.pivots(),
    );
    let is_movable = exploration.problem.n() <= LARGEST_MOVABLE_START && !pivots;
    figure.handle = (is_movable && figure.contains(start)).then_some(start);
    if !pivots {
        figure.marker(start, Shape::Handle, Ink::Text, 8.0);
    }
    if member.options.method == Method::Interior && !member.is_withheld {
        mark_central_path(figure, exploration, locate);
    }
    let has_ray = mark_ray(figure, stage, member);
    let has_stopped = has_failed_by(member, selected) && member.run.iterations > 0 && !has_ray;
    if has_stopped && mark_valley(figure, stage, member).is_none() {
        figure.label(
            locate(&member.run.x),
            format!("{} stops", member.label),
            Ink::Text,
        );
    }
    figure.label(start, if pivots { "first basis" } else { START }, Ink::Text);
    for ghost in exploration.ghosts_of(member) {
        let path = path_of(ghost);
        draw(Path::on_map(ghost, &path, selected), figure);
        let named = if has_failed_by(ghost, selected) {
            path.len() - 1
        } else {
            path.len() / 8
        };
        figure.label(path[named].0, &ghost.label, Ink::Text);
    }
    let ball = Ball::of(&exploration.problem, member, selected, rolled);
    let ball = ball.map(|ball| (locate(&ball.x), ball));
    let stops = path_of(member);
    let path = Path::on_map(member, &stops, selected);
    draw(path.rolling_to(ball.as_ref().map(|ball| ball.0)), figure);
    figure
        .markers
        .retain(|marker| pivots || marker.at != start || marker.shape != Shape::Bead);
    mark_solutions(figure, exploration, locate);
    if let Some((_, walk)) = stage.walk.filter(|walk| std::ptr::eq(walk.0, member)) {
        listing::draw(figure, walk, locate);
    }
    match ball {
        Some((at, ball)) if stage.plane.up.is_some() => ball.draw(figure, at),
        Some((at, ball)) => ball.draw_at_height(figure, at[0]),
        None => {}
    }
    raise_ends(figure);
}

fn mark_central_path(
    figure: &mut Figure,
    exploration: &Exploration,
    locate: &dyn Fn(&[f64]) -> Point,
) {
    let path: Vec<Point> = exploration
        .central_path()
        .iter()
        .map(|x| locate(x))
        .collect();
    let visible: Vec<Point> = path
        .iter()
        .copied()
        .filter(|&point| figure.contains(point))
        .collect();
    // Its points crowd toward the solution, so an early one is clear of the other labels.
    if let Some(&named) = visible.get(1) {
        figure.label_placed(named, "central path", Ink::Text, Placing::Along(visible));
        figure.line(path, Ink::Text, Stroke::Dashed);
    }
}

/// An arrow from where Lemke's method found a ray, once the replay is there. Says whether there is
/// one.
fn mark_ray(
    figure: &mut Figure,
    &Stage {
        plane,
        window,
        selected,
        ..
    }: &Stage,
    member: &Member,
) -> bool {
    let Pivots { steps, ray } = &member.run.pivots;
    let found_at = if steps.is_empty() {
        member.run.iterations
    } else {
        steps.len()
    };
    let Some(ray) = ray
        .as_ref()
        .filter(|_| selected >= found_at && plane.up.is_some())
    else {
        return false;
    };
    let (from, seen, ink) = (
        plane.project(&member.snapshot(found_at).x),
        plane.project(ray),
        Ink::Text,
    );
    let length = (seen[0] / window[0].width()).hypot(seen[1] / window[1].width());
    let far = [0, 1].map(|axis| from[axis] + 2.0 * seen[axis] / length);
    match clip(&[from, far], window.map(|range| range.stretched(0.96))).pop() {
        Some(piece) => {
            figure.label(piece[1], "ray", ink);
            figure.line(piece, ink, Stroke::Arrow);
        }
        None => figure.label(from, "a ray, out of this plane", ink),
    }
    true
}

/// Draws and names the flat valley that the run ended in, if the plane sees it from the side.
fn mark_valley(
    figure: &mut Figure,
    &Stage {
        exploration,
        plane,
        window,
        ..
    }: &Stage,
    member: &Member,
) -> Option<()> {
    /// The places along the line that are tested.
    const SPOTS: u8 = 12;
    let valley = member
        .flat_valley(&exploration.problem)
        .filter(|_| plane.up.is_some() && !figure.has_equal_scales)?;
    let direction = valley.direction.to_vector(exploration.problem.n());
    let (end, seen) = (plane.project(&member.run.x), plane.project(&direction));
    let ends = valley
        .flat
        .map(|extent| [0, 1].map(|axis| end[axis] + extent.step * seen[axis]));
    let piece = clip(&ends, window)
        .pop()
        .filter(|_| seen[0].hypot(seen[1]) > 0.5)?;
    let spots: Vec<Point> = (0..SPOTS)
        .map(|spot| {
            between(
                piece[0],
                piece[1],
                (f64::from(spot) + 0.5) / f64::from(SPOTS),
            )
        })
        .collect();
    let behind = |spot: &Point| {
        let step = dot(&[spot[0] - end[0], spot[1] - end[1]], &seen) / dot(&seen, &seen);
        let mut x = member.run.x.clone();
        add_scaled(&mut x, step, &direction);
        x
    };
    let words = if is_stuck_at_all(exploration, member, spots.iter().map(behind)) {
        "stuck anywhere on this line".into()
    } else {
        format!("{} is level on this line", member.symbol())
    };
    let middle = between(piece[0], piece[1], 0.5);
    let central = sorted_by(&spots, |&spot| distance(spot, middle));
    figure.label_placed(middle, words, Ink::Text, Placing::Along(central));
    figure.line(piece, Ink::Text, Stroke::Dotted);
    Some(())
}

/// A merit that is level along a line may still fall to its side. So the gradient must be about as
/// small at each of `points` as where the run stopped.
fn is_stuck_at_all(
    exploration: &Exploration,
    member: &Member,
    mut points: impl Iterator<Item = Vec<f64>>,
) -> bool {
    const SLACK: f64 = 10.0;
    /// A run may stop at a gradient of exactly 0. Beside the merit, one of this size is rounding.
    const ROUNDING: f64 = 1e-7;
    let mut evaluator = Evaluator::new(&exploration.problem, &member.options.phi());
    let mut steepness = |x: &[f64]| norm(&evaluator.gradient(x));
    let limit = SLACK * steepness(&member.run.x) + ROUNDING * member.run.merit;
    points.all(|x| steepness(&x) <= limit)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::scenarios::opening;

    #[test]
    fn a_run_is_stuck_only_where_the_gradient_vanishes() {
        let exploration = opening().exploration;
        let m = &exploration.members[1];
        let is_stuck_after = |variable: usize, step: f64| {
            let mut x = m.run.x.clone();
            x[variable] += step;
            is_stuck_at_all(&exploration, m, [x].into_iter())
        };
        assert!(is_stuck_after(3, 3.0) && is_stuck_after(3, -3.0));
        assert!(!is_stuck_after(3, -6.0) && !is_stuck_after(0, 0.01));
    }
}
