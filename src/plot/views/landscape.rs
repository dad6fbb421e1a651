//! A run's path over its own merit function: a curve for one variable, contours for more.

use super::{Card, draw_path, has_failed_by, look, raise_ends};
use crate::analysis::plane::{Direction, Plane};
use crate::analysis::range::{AxisRange, Window};
use crate::analysis::slice::Slice;
use crate::analysis::study::{Member, Study, point_in_words};
use crate::analysis::terrain::Heights;
use crate::plot::clip::clip;
use crate::plot::figure::{Axis, Figure, MOVABLE_START, Point, Shape, Stroke};
use crate::plot::raster::{Raster, sample};
use crate::plot::theme::Ink;
use crate::solver::Method;
use crate::words::counted;

/// Operations that one landscape may take; its grid is as fine as they allow.
const BUDGET: usize = 12_000_000;
/// A moved start is written out number by number, which a text box cannot bear for more variables.
pub const LARGEST_MOVABLE_START: usize = 10_000;
const FINEST_GRID: usize = 161;
const COARSEST_GRID: usize = 12;

/// What all the landscapes of a study share.
pub struct Stage<'a> {
    pub study: &'a Study,
    pub plane: &'a Plane,
    pub window: Window,
    pub selected: usize,
}

/// What lies under a path.
#[derive(Clone, Copy)]
pub enum Ground<'a> {
    /// The merit with the hidden variables at those of the selected iterate.
    Slice,
    /// The lowest merit over the hidden variables, once a first grid of it is complete.
    Lowest(Option<&'a Heights>),
}

/// Absent where that costs too much.
fn slice_under(&Stage { study, plane, window, selected }: &Stage, member: &Member) -> Option<Raster> {
    let mut slice = Slice::new(&study.problem, member.options.phi(), plane, &member.snapshot(selected).x);
    let size = (BUDGET / slice.cost().max(1)).isqrt().min(FINEST_GRID);
    (size >= COARSEST_GRID).then(|| Raster::contours(size, &sample(window, size, |at| slice.merit(at))))
}

/// A figure with the plane's axes and nothing on them.
pub fn blank(&Stage { study, plane, window, .. }: &Stage) -> Figure {
    let up = plane.up.as_ref().map(|up| up.title(&study.problem)).unwrap_or_default();
    Figure::new(Axis::linear(plane.across.title(&study.problem), window[0]), Axis::linear(up, window[1]))
}

pub fn card(stage: &Stage, member: &Member, ground: Ground, keeps_raster: bool) -> Card {
    let &Stage { study, plane, selected, .. } = stage;
    let mut figure = if plane.up.is_some() {
        let raster = match ground {
            _ if keeps_raster => None,
            Ground::Slice => slice_under(stage, member),
            Ground::Lowest(heights) => heights.map(|heights| Raster::contours(heights.size, &heights.merits)),
        };
        Figure { raster, keeps_raster, ..blank(stage) }
    } else {
        curve(stage, member)
    };
    let top = figure.axes[1].range.at(0.97);
    let locate = |x: &[f64]| match plane.up {
        Some(_) => plane.project(x),
        None => [x[0], member.options.phi().total(&study.problem, x, &study.problem.evaluate(x))],
    };
    let path_of = |member: &Member| -> Vec<(Point, usize)> {
        member.trace.snapshots.iter().map(|kept| (locate(&kept.x), kept.iteration)).collect()
    };

    let mut start = locate(study.start());
    if plane.up.is_none() {
        start[1] = start[1].min(top);
    }
    let is_movable = study.problem.n() <= LARGEST_MOVABLE_START && member.options.method != Method::Lemke;
    figure.handle = (is_movable && figure.contains(start)).then_some(start);
    figure.marker(start, Shape::Handle, Ink::Text, 8.0);
    if has_failed_by(member, selected) && member.run.iterations > 0 {
        let flat = mark_valley(&mut figure, stage, member).unwrap_or_default();
        figure.label(locate(&member.run.x), format!("{} stops{flat}", member.label), look(member).0);
    }
    figure.label(start, if is_movable { MOVABLE_START } else { "start" }, Ink::Text);
    for ghost in study.ghosts_of(member) {
        let path = path_of(ghost);
        draw_path(&mut figure, ghost, &path, selected);
        let named = if has_failed_by(ghost, selected) { path.len() - 1 } else { path.len() / 8 };
        figure.label(path[named].0, &ghost.label, look(ghost).0);
    }
    draw_path(&mut figure, member, &path_of(member), selected);
    figure.markers.retain(|marker| marker.at != start || marker.radius > 3.0);
    mark_solutions(&mut figure, study.solutions().into_iter().map(locate));
    raise_ends(&mut figure);
    if figure.raster.is_none() && plane.up.is_some() && !keeps_raster && matches!(ground, Ground::Slice) {
        figure.label([stage.window[0].at(0.3), top], "too large for contours", Ink::Muted);
    }
    if let Some([across, up]) = figure.raster.as_ref().and_then(Raster::undefined_spot) {
        figure.label([stage.window[0].at(across), stage.window[1].at(up)], "striped: no finite value", Ink::Muted);
    }

    let ground = match study.problem.n() {
        1 => format!("{} as a curve", member.symbol()),
        2 => format!("Contours of {}", member.symbol()),
        _ if matches!(ground, Ground::Lowest(_)) => format!("The lowest {} over the hidden variables", member.symbol()),
        _ => format!("A slice of {} through iterate {}", member.symbol(), member.snapshot(selected).iteration),
    };
    let reached = member.snapshot(if member.is_withheld { selected } else { usize::MAX });
    let description = format!(
        "{ground}, with {} across and {} up. The path goes from {} to {} in {}. {}.",
        figure.axes[0].title,
        figure.axes[1].title,
        point_in_words(study.start(), 4),
        point_in_words(&reached.x, 4),
        counted(reached.iteration, "iteration"),
        member.headline(),
    );
    Card::about(member).showing(figure, description)
}

/// Draws the flat valley that the run ended in, if the plane sees it from the side, and gives words for it.
fn mark_valley(figure: &mut Figure, &Stage { study, plane, window, .. }: &Stage, member: &Member) -> Option<String> {
    let valley = member.flat_valley(&study.problem).filter(|_| plane.up.is_some())?;
    let (end, seen) = (plane.project(&member.run.x), plane.project(&valley.direction.to_vector(study.problem.n())));
    let ends = valley.flat.map(|extent| [0, 1].map(|axis| end[axis] + extent.step * seen[axis]));
    let piece = clip(&ends, window).pop().filter(|_| seen[0].hypot(seen[1]) > 0.5)?;
    figure.line(piece, Ink::Text, Stroke::Dashed);
    Some(match valley.direction {
        Direction::Variable(i) => format!(": it ignores {}", study.problem.label(i)),
        Direction::Mixed(_) => " in a flat valley".into(),
    })
}

pub fn mark_solutions(figure: &mut Figure, solutions: impl Iterator<Item = Point>) {
    for at in solutions {
        figure.marker(at, Shape::Star, Ink::Text, 8.5);
        figure.label(at, "solution", Ink::Text);
    }
}

fn curve(&Stage { study, plane, window, .. }: &Stage, member: &Member) -> Figure {
    const SAMPLES: u32 = 400;
    let mut slice = Slice::new(&study.problem, member.options.phi(), plane, study.start());
    let points: Vec<Point> = (0..=SAMPLES)
        .map(|i| window[0].at(f64::from(i) / f64::from(SAMPLES)))
        .map(|x| [x, slice.merit([x, 0.0])])
        .collect();
    // The height depends on the window alone, so that it holds still while the start is dragged.
    let middle = &points[points.len() / 5..points.len() * 4 / 5];
    let highest = AxisRange::around(middle.iter().map(|point| point[1]).chain([0.0])).high();
    let mut figure = Figure::new(
        Axis::linear(study.problem.label(0), window[0]),
        Axis::linear(member.symbol(), AxisRange::new(-0.08 * highest, 1.3 * highest)),
    );
    figure.line(points, Ink::Muted, Stroke::Thin);
    figure
}
