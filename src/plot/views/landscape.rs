//! A run's path over its own merit function: a curve for one variable, contours for more.

use super::{Card, draw_path, has_failed_by, look, raise_ends};
use crate::analysis::member::Member;
use crate::analysis::plane::{Direction, Plane};
use crate::analysis::range::{AxisRange, Window};
use crate::analysis::slice::Slice;
use crate::analysis::study::{Study, point_in_words};
use crate::analysis::terrain::Heights;
use crate::methods::Pivots;
use crate::plot::clip::clip;
use crate::plot::figure::{Axis, DRAG_HINT, Figure, Point, Shape, Stroke};
use crate::plot::raster::{Raster, sample};
use crate::plot::theme::Ink;
use crate::strategy::Method;
use crate::words::counted;

/// Operations that one landscape may take; its grid is as fine as they allow.
const BUDGET: usize = 12_000_000;
/// A moved start is written out number by number, which a text box cannot bear for more variables.
pub const LARGEST_MOVABLE_START: usize = 10_000;
const FINEST_GRID: usize = 161;
const COARSEST_GRID: usize = 12;
const AS_WRITTEN: &str = "The plot shows the merit of the model as written, which need not be 0 at \
     an optimum on a kink. The run follows another, with helper variables for the kinks.";

/// What all the landscapes of a study share.
pub struct Stage<'a> {
    pub study: &'a Study,
    pub plane: &'a Plane,
    pub window: Window,
    pub selected: usize,
    /// During Play: the share of the step after `selected` that the ball has rolled.
    pub rolled: Option<f64>,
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
fn slice_under(
    &Stage {
        study,
        plane,
        window,
        selected,
        ..
    }: &Stage,
    member: &Member,
) -> Option<Raster> {
    let mut slice = Slice::new(
        &study.problem,
        &member.options.phi(),
        plane,
        &member.snapshot(selected).x,
    );
    let size = (BUDGET / slice.cost().max(1)).isqrt().min(FINEST_GRID);
    (size >= COARSEST_GRID)
        .then(|| Raster::contours(size, &sample(window, size, |at| slice.merit(at))))
}

/// A figure with the plane's axes and nothing on them.
pub fn blank(
    &Stage {
        study,
        plane,
        window,
        ..
    }: &Stage,
) -> Figure {
    let up = plane
        .up
        .as_ref()
        .map(|up| up.title(&study.problem))
        .unwrap_or_default();
    Figure::new(
        Axis::linear(plane.across.title(&study.problem), window[0]),
        Axis::linear(up, window[1]),
    )
}

pub fn card(stage: &Stage, member: &Member, ground: Ground, keeps_raster: bool) -> Card {
    let &Stage {
        study,
        plane,
        selected,
        ..
    } = stage;
    let mut figure = if plane.up.is_some() {
        let raster = match ground {
            _ if keeps_raster => None,
            Ground::Slice => slice_under(stage, member),
            Ground::Lowest(heights) => {
                heights.map(|heights| Raster::contours(heights.size, &heights.merits))
            }
        };
        Figure {
            raster,
            keeps_raster,
            ..blank(stage)
        }
    } else {
        curve(stage, member)
    };
    let top = figure.axes[1].range.at(0.97);
    let locate = |x: &[f64]| match plane.up {
        Some(_) => plane.project(x),
        None => [
            x[0],
            member
                .options
                .phi()
                .total(&study.problem, x, &study.problem.evaluate(x)),
        ],
    };
    let locate_start = |x: &[f64]| {
        let [across, up] = locate(x);
        [
            across,
            if plane.up.is_none() && x == member.snapshot(0).x {
                up.min(top)
            } else {
                up
            },
        ]
    };
    draw_runs(&mut figure, stage, member, &locate_start);
    if figure.raster.is_none()
        && plane.up.is_some()
        && !keeps_raster
        && matches!(ground, Ground::Slice)
    {
        figure.label(
            [stage.window[0].at(0.3), top],
            "too large for contours",
            Ink::Muted,
        );
    }
    if let Some([across, up]) = figure.raster.as_ref().and_then(Raster::undefined_spot) {
        figure.label(
            [stage.window[0].at(across), stage.window[1].at(up)],
            "striped: no finite value",
            Ink::Muted,
        );
    }

    let ground = match study.problem.n() {
        1 => format!("{} as a curve", member.symbol()),
        2 => format!("Contours of {}", member.symbol()),
        _ if matches!(ground, Ground::Lowest(_)) => {
            format!("The lowest {} over the hidden variables", member.symbol())
        }
        _ => format!(
            "A slice of {} through iterate {}",
            member.symbol(),
            member.snapshot(selected).iteration
        ),
    };
    let reached = member.snapshot(if member.is_withheld {
        selected
    } else {
        usize::MAX
    });
    let description = format!(
        "{ground}, with {} across and {} up. The path goes from {} to {} in {}. {}.",
        figure.axes[0].title,
        figure.axes[1].title,
        point_in_words(&member.snapshot(0).x, 4),
        point_in_words(&reached.x, 4),
        counted(reached.iteration, "iteration"),
        member.headline(),
    );
    let card = Card::about(member).showing(figure, description);
    if member.has_helpers(&study.problem) {
        return card.noting(AS_WRITTEN);
    }
    card
}

/// The start, the path of `member` and of its ghosts, any ray, and the solutions.
pub fn draw_runs(
    figure: &mut Figure,
    stage: &Stage,
    member: &Member,
    locate: &dyn Fn(&[f64]) -> Point,
) {
    let (
        &Stage {
            study, selected, ..
        },
        ink,
    ) = (stage, look(member).0);
    let path_of = |member: &Member| -> Vec<(Point, usize)> {
        member
            .trace
            .snapshots
            .iter()
            .map(|kept| (locate(&kept.x), kept.iteration))
            .collect()
    };
    let (start, pivots) = (
        locate(&member.snapshot(0).x),
        member.options.method.pivots(),
    );
    let is_movable = study.problem.n() <= LARGEST_MOVABLE_START && !pivots;
    figure.handle = (is_movable && figure.contains(start)).then_some(start);
    if !pivots {
        figure.marker(start, Shape::Handle, Ink::Text, 8.0);
    }
    if member.options.method == Method::Interior && !member.is_withheld {
        mark_central_path(figure, study, locate);
    }
    let has_ray = mark_ray(figure, stage, member);
    if has_failed_by(member, selected) && member.run.iterations > 0 && !has_ray {
        let flat = mark_valley(figure, stage, member).unwrap_or_default();
        figure.label(
            locate(&member.run.x),
            format!("{} stops{flat}", member.label),
            ink,
        );
    }
    let (name, hint) = (
        if pivots { "first basis" } else { "start" },
        if is_movable { DRAG_HINT } else { "" },
    );
    figure.label(start, format!("{name}{hint}"), Ink::Text);
    for ghost in study.ghosts_of(member) {
        let path = path_of(ghost);
        draw_path(figure, ghost, &path, selected);
        let named = if has_failed_by(ghost, selected) {
            path.len() - 1
        } else {
            path.len() / 8
        };
        figure.label(path[named].0, &ghost.label, look(ghost).0);
    }
    draw_path(figure, member, &path_of(member), selected);
    figure
        .markers
        .retain(|marker| pivots || marker.at != start || marker.radius > 3.0);
    mark_solutions(figure, study, locate);
    raise_ends(figure);
}

fn mark_central_path(figure: &mut Figure, study: &Study, locate: &dyn Fn(&[f64]) -> Point) {
    let path: Vec<Point> = study.central_path().iter().map(|x| locate(x)).collect();
    let visible: Vec<Point> = path
        .iter()
        .copied()
        .filter(|&point| figure.contains(point))
        .collect();
    // Its points crowd toward the solution, so an early one is clear of the other labels.
    if let Some(&named) = visible.get(1) {
        figure.label(named, "central path", Ink::Text);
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
        look(member).0,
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

/// Draws the flat valley that the run ended in, if the plane sees it from the side, and gives words
/// for it.
fn mark_valley(
    figure: &mut Figure,
    &Stage {
        study,
        plane,
        window,
        ..
    }: &Stage,
    member: &Member,
) -> Option<String> {
    let valley = member
        .flat_valley(&study.problem)
        .filter(|_| plane.up.is_some() && !figure.has_equal_scales)?;
    let (end, seen) = (
        plane.project(&member.run.x),
        plane.project(&valley.direction.to_vector(study.problem.n())),
    );
    let ends = valley
        .flat
        .map(|extent| [0, 1].map(|axis| end[axis] + extent.step * seen[axis]));
    let piece = clip(&ends, window)
        .pop()
        .filter(|_| seen[0].hypot(seen[1]) > 0.5)?;
    figure.line(piece, Ink::Text, Stroke::Dashed);
    Some(match valley.direction {
        Direction::Variable(i) => format!(": it ignores {}", study.problem.label(i)),
        Direction::Mixed(_) => " in a flat valley".into(),
    })
}

pub fn mark_solutions(figure: &mut Figure, study: &Study, locate: &dyn Fn(&[f64]) -> Point) {
    const MOST_NAMED: usize = 9;
    let marks = study.marked_points();
    let is_numbered = marks.len() > 1;
    // In a crowd, a long name reaches to the next point.
    let other = if marks.len() > MOST_NAMED / 2 {
        "KKT"
    } else {
        "KKT point"
    };
    for (place, mark) in marks.iter().enumerate() {
        let (at, name) = (
            locate(mark.x),
            if mark.is_answer { "solution" } else { other },
        );
        let (shape, radius) = if mark.is_answer {
            (Shape::Star, 8.5)
        } else {
            (Shape::Ring, 4.0)
        };
        figure.marker(at, shape, Ink::Text, radius);
        if marks.len() <= MOST_NAMED {
            figure.label(
                at,
                if is_numbered {
                    format!("{name} {}", place + 1)
                } else {
                    name.into()
                },
                Ink::Text,
            );
        }
    }
}

fn curve(
    &Stage {
        study,
        plane,
        window,
        ..
    }: &Stage,
    member: &Member,
) -> Figure {
    const SAMPLES: u32 = 400;
    let mut slice = Slice::new(&study.problem, &member.options.phi(), plane, study.start());
    let points: Vec<Point> = (0..=SAMPLES)
        .map(|i| window[0].at(f64::from(i) / f64::from(SAMPLES)))
        .map(|x| [x, slice.merit([x, 0.0])])
        .collect();
    // The height depends on the window alone, so that it holds still while the start is dragged.
    let middle = &points[points.len() / 5..points.len() * 4 / 5];
    let highest = AxisRange::around(middle.iter().map(|point| point[1]).chain([0.0])).high();
    let mut figure = Figure::new(
        Axis::linear(study.problem.label(0), window[0]),
        Axis::linear(
            member.symbol(),
            AxisRange::new(-0.08 * highest, 1.3 * highest),
        ),
    );
    figure.line(points, Ink::Muted, Stroke::Thin);
    figure
}
