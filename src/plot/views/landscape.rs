//! A run's path over its own merit function: a curve for one variable, contours for more.

use super::overlay::draw_runs;
use super::{Card, look};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::Member;
use crate::analysis::plane::Plane;
use crate::analysis::range::{AxisRange, Window};
use crate::analysis::slice::Slice;
use crate::analysis::terrain::Heights;
use crate::analysis::walk::Walk;
use crate::merit::Merit;
use crate::plot::figure::{Axis, Figure, Point, Stroke};
use crate::plot::raster::{Raster, sample};
use crate::plot::theme::Ink;
use crate::vector::sorted_by;
use crate::words::{counted, point_in_words};

/// Operations that one landscape may take; its grid is as fine as they allow.
const BUDGET: usize = 12_000_000;
/// A moved start is written out number by number, which a text box cannot bear for more variables.
pub const LARGEST_MOVABLE_START: usize = 10_000;
const FINEST_GRID: usize = 161;
const COARSEST_GRID: usize = 12;
const AS_WRITTEN: &str = "The plot shows the merit of the model as written, which need not be 0 at \
     an optimum on a kink. The run follows another, with helper variables for the kinks.";

/// What all the landscapes of an exploration share.
pub struct Stage<'a> {
    pub exploration: &'a Exploration,
    pub plane: &'a Plane,
    pub window: Window,
    pub selected: usize,
    /// During Play: the share of the step after `selected` that the ball has rolled.
    pub rolled: Option<f64>,
    /// The run whose text is being stepped through, and where.
    pub walk: Option<(&'a Member, &'a Walk)>,
}

/// What lies under a path.
#[derive(Clone, Copy)]
pub enum Ground<'a> {
    /// The merit with the hidden variables at those of the selected iterate.
    Slice,
    /// The lowest merit over the hidden variables, once a first grid of it is complete.
    Lowest(Option<&'a Heights>),
    Nothing,
}

/// The level that heights are counted from. A merit function's is 0. An objective's lies as far below
/// the lowest of its `values` as a hundredth of them lie above, so that the grid resolves its valleys.
fn base_of(member: &Member, values: &[f64]) -> f64 {
    if member.options.merit != Merit::Objective {
        return 0.0;
    }
    let mut finite: Vec<f64> = values
        .iter()
        .copied()
        .filter(|value| value.is_finite())
        .collect();
    finite = sorted_by(&finite, |&value| value);
    finite
        .first()
        .map_or(0.0, |lowest| 2.0 * lowest - finite[finite.len() / 100])
}

/// Absent where that costs too much.
fn slice_under(
    &Stage {
        exploration,
        plane,
        window,
        selected,
        ..
    }: &Stage,
    member: &Member,
) -> Option<Raster> {
    let mut slice = Slice::new(
        &exploration.problem,
        &member.options.phi(),
        plane,
        &member.snapshot(selected).x,
    );
    let size = (BUDGET / slice.cost().max(1)).isqrt().min(FINEST_GRID);
    (size >= COARSEST_GRID).then(|| {
        let values = sample(window, size, |at| slice.merit(at));
        Raster::terraces_above(base_of(member, &values), size, &values, look(member).0)
    })
}

/// A figure with the plane's axes and nothing on them.
pub fn blank(
    &Stage {
        exploration,
        plane,
        window,
        ..
    }: &Stage,
) -> Figure {
    let up = plane
        .up
        .as_ref()
        .map(|up| up.title(&exploration.problem))
        .unwrap_or_default();
    Figure {
        is_aligned: true,
        has_grid: false,
        ..Figure::new(
            Axis::linear(plane.across.title(&exploration.problem), window[0]),
            Axis::linear(up, window[1]),
        )
    }
}

pub fn card(stage: &Stage, member: &Member, ground: Ground, keeps_raster: bool) -> Card {
    let &Stage {
        exploration,
        plane,
        selected,
        ..
    } = stage;
    let mut figure = if plane.up.is_some() {
        let raster = match ground {
            _ if keeps_raster => None,
            Ground::Nothing => None,
            Ground::Slice => slice_under(stage, member),
            Ground::Lowest(heights) => heights
                .map(|heights| Raster::terraces(heights.size, &heights.merits, look(member).0)),
        };
        Figure {
            raster,
            keeps_raster,
            has_grid: matches!(ground, Ground::Nothing),
            ..blank(stage)
        }
    } else if matches!(ground, Ground::Nothing) {
        let merits = member.trace.iterations.iter().map(|row| row.merit);
        merit_axes(stage, member, merits)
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
                .total(&exploration.problem, x, &exploration.problem.evaluate(x)),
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
    if let Ground::Lowest(Some(heights)) = ground {
        super::climb::explain(&mut figure, stage, member, heights);
    }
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

    let ground = match exploration.problem.n() {
        _ if matches!(ground, Ground::Nothing) => "Bare axes".into(),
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
    let card = Card::map(member, exploration.ghosts_of(member)).showing(figure, description);
    if member.has_helpers(&exploration.problem) {
        return card.noting(AS_WRITTEN);
    }
    card
}

/// For one variable, with room for `merits`.
fn merit_axes(stage: &Stage, member: &Member, merits: impl Iterator<Item = f64>) -> Figure {
    let merits: Vec<f64> = merits.collect();
    let base = base_of(member, &merits);
    let height = AxisRange::around(merits.iter().map(|merit| merit - base).chain([0.0])).high();
    Figure::new(
        Axis::linear(stage.exploration.problem.label(0), stage.window[0]),
        Axis::linear(
            member.symbol(),
            AxisRange::new(base - 0.08 * height, base + 1.3 * height),
        ),
    )
}

fn curve(stage: &Stage, member: &Member) -> Figure {
    const SAMPLES: u32 = 400;
    let (exploration, phi) = (stage.exploration, member.options.phi());
    let mut slice = Slice::new(&exploration.problem, &phi, stage.plane, exploration.start());
    let points: Vec<Point> = (0..=SAMPLES)
        .map(|i| stage.window[0].at(f64::from(i) / f64::from(SAMPLES)))
        .map(|x| [x, slice.merit([x, 0.0])])
        .collect();
    // The height depends on the window alone, so that it holds still while the start is dragged.
    let middle = &points[points.len() / 5..points.len() * 4 / 5];
    let mut figure = merit_axes(stage, member, middle.iter().map(|point| point[1]));
    draw_profile(&mut figure, points.into_iter(), look(member).0);
    figure
}

/// Makes the figure a view from the side: a curve, with the earth beneath it.
pub fn draw_profile(figure: &mut Figure, curve: impl Iterator<Item = Point> + Clone, ink: Ink) {
    /// As a share of the axis. Cut off there, a cliff keeps its slope within the picture.
    const FAR_ABOVE: f64 = 1e6;
    let [across, up] = figure.window();
    let surface = curve.clone().map(|[position, merit]| {
        [
            position,
            if merit.is_finite() {
                merit.min(up.at(FAR_ABOVE))
            } else {
                up.low()
            },
        ]
    });
    let base = [[across.high(), up.low()], [across.low(), up.low()]];
    figure.line(surface.chain(base), ink, Stroke::Tint);
    figure.line(curve, ink, Stroke::Strong);
    figure.settle_lines();
    figure.has_grid = false;
    figure.is_aligned = true;
}
