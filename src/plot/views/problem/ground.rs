//! What holds still in the picture of a problem: the feasible set, its edges, and the objective's
//! contours.

use crate::analysis::contour::Field;
use crate::analysis::description::row_label;
use crate::analysis::exploration::Exploration;
use crate::analysis::range::Window;
use crate::judge::farkas::allowed_weights;
use crate::plot::figure::{Figure, Label, Line, Placing, Point, Stroke, overscanned};
use crate::plot::raster::{Raster, bilinear, sample};
use crate::plot::theme::Ink;
use crate::problem::{Objective, Problem};
use crate::report::{bound_label, constraint_label};
use crate::vector::sorted_by;
use crate::words::{listed, rounded};

const REGION_GRID: usize = 201;
/// For a curve, and for a straight line, whose points serve only as places for its label.
const CURVE_GRIDS: [usize; 2] = [121, 41];
/// The contours part the picture's area at these shares.
const LEVELS: [f64; 8] = [0.02, 0.08, 0.18, 0.3, 0.44, 0.6, 0.76, 0.92];
/// A point is on the edge of the feasible set if it lies outside by less than this share of the
/// window.
const ON_EDGE: f64 = 0.02;
/// About this many places along a curve are offered to its label.
const SPOTS: usize = 24;
/// A constraint is active at a point that lies within this share of the window from it, which is
/// below a pixel.
const ACTIVE: f64 = 1e-3;
const ROW_INKS: [Ink; 2] = [Ink::Rose, Ink::Olive];

pub struct Ground {
    pub window: Window,
    pub raster: Raster,
    pub lines: Vec<Line>,
    pub labels: Vec<Label>,
    /// A model's inequalities and bounds.
    edges: Vec<Edge>,
    /// What it shows: in a line for under the picture, and in full.
    pub key: &'static str,
    pub description: String,
}

struct Edge {
    name: String,
    limit: Limit,
    /// Its place among the lines.
    line: usize,
}

#[derive(Clone, Copy)]
pub enum Limit {
    Row(usize),
    Bound { variable: usize, value: f64 },
}

struct Builder {
    window: Window,
    depths: Vec<f32>,
    /// The places of solutions and of labels, from which the next label keeps away.
    taken: Vec<Point>,
    lines: Vec<Line>,
    labels: Vec<Label>,
}

/// F at a point of the plane, with any multipliers at 0.
fn rows_at(problem: &Problem, point: Point) -> Vec<f64> {
    let mut x = vec![0.0; problem.n()];
    x[..2].copy_from_slice(&point);
    problem.evaluate(&x)
}

impl Ground {
    pub fn of(exploration: &Exploration, window: Window) -> Self {
        let (problem, cover) = (&exploration.problem, overscanned(window));
        let objective = problem.objective.as_deref();
        let rows = objective.map_or(0..2, |objective| objective.constraints(problem));
        let taken = exploration
            .marked_points()
            .iter()
            .map(|mark| [mark.x[0], mark.x[1]])
            .collect();
        let depths = depths(problem, rows.clone(), window);
        let mut builder = Builder {
            window,
            depths,
            taken,
            lines: Vec::new(),
            labels: Vec::new(),
        };
        let (mut names, mut edges) = (Vec::new(), Vec::new());
        for i in rows.clone() {
            let row = |point: Point| rows_at(problem, point)[i];
            let curve = match problem.linear_row(i) {
                Some(_) => Field::new(cover, CURVE_GRIDS[1], &row).contour(0.0),
                None => Field::new(cover, CURVE_GRIDS[0], &row).zeros(),
            };
            let (name, ink, stroke) = match objective {
                Some(objective) => (
                    format!(
                        "{} ({})",
                        constraint_label(problem, objective, i),
                        problem.label(i)
                    ),
                    Ink::Psi,
                    if problem.lower[i] < 0.0 {
                        Stroke::Heavy
                    } else {
                        Stroke::Thin
                    },
                ),
                None => (format!("{} = 0", row_label(i)), ROW_INKS[i], Stroke::Strong),
            };
            if stroke == Stroke::Thin {
                edges.push(Edge {
                    name: name.clone(),
                    limit: Limit::Row(i),
                    line: builder.lines.len(),
                });
            }
            builder.add(curve, Some(name.clone()), ink, stroke);
            names.push(name);
        }
        for (j, is_lower) in [(0, true), (1, true), (0, false), (1, false)] {
            let bound = if is_lower {
                problem.lower[j]
            } else {
                problem.upper[j]
            };
            let along = (0..=80).map(|step| cover[1 - j].at(f64::from(step) / 80.0));
            let edge = along.map(|other| {
                if j == 0 {
                    [bound, other]
                } else {
                    [other, bound]
                }
            });
            if bound.is_finite() {
                let (name, limit) = (
                    bound_label(problem, j, is_lower),
                    Limit::Bound {
                        variable: j,
                        value: bound,
                    },
                );
                edges.extend(objective.map(|_| Edge {
                    name: name.clone(),
                    limit,
                    line: builder.lines.len(),
                }));
                builder.add(edge.collect(), Some(name), Ink::Muted, Stroke::Thin);
            }
        }
        objective
            .into_iter()
            .for_each(|objective| builder.add_contours(objective));
        let key = match objective {
            Some(_) if rows.into_iter().any(|i| problem.lower[i] < 0.0) => {
                "feasible: the thick curve, where it is shaded; grey and dashed: contours of the objective f"
            }
            Some(_) => {
                "shaded: feasible; thick: active constraints; grey and dashed: contours of the objective f"
            }
            None => "shaded: x is within its bounds, and F has the right sign",
        };
        let description = format!(
            "The problem, with the curves {}. {key}.",
            listed(names.into_iter())
        );
        let Builder {
            depths,
            lines,
            labels,
            ..
        } = builder;
        Self {
            window,
            raster: Raster::Region {
                size: REGION_GRID,
                depths,
                window: cover,
            },
            lines,
            labels,
            edges,
            key,
            description,
        }
    }

    /// With nothing on it yet. During a drag, the page `keeps_raster`.
    pub fn figure(&self, problem: &Problem, keeps_raster: bool) -> Figure {
        Figure {
            raster: (!keeps_raster).then(|| self.raster.clone()),
            keeps_raster,
            is_aligned: true,
            backdrop: self.lines.clone(),
            ..Figure::with_equal_scales([0, 1].map(|j| problem.label(j)), self.window)
        }
    }

    /// The inequalities that hold with equality at `x`: each name, and a thick line to lay over the
    /// thin one.
    pub fn active(&self, problem: &Problem, x: &[f64]) -> Vec<(&str, Line)> {
        let (f, jacobian, near) = (
            problem.evaluate(x),
            problem.function.jacobian(x),
            ACTIVE * self.window[0].width(),
        );
        self.thickened(&|limit| match limit {
            Limit::Row(i) => f[i].abs() <= near * jacobian.get(i, 0).hypot(jacobian.get(i, 1)),
            Limit::Bound { variable, value } => (x[variable] - value).abs() <= near,
        })
    }

    /// The same for any choice of them.
    pub fn thickened(&self, is_active: &dyn Fn(Limit) -> bool) -> Vec<(&str, Line)> {
        // An equation stays the thickest, since it is the feasible set.
        let stroke = if self.lines.iter().any(|line| line.stroke == Stroke::Heavy) {
            Stroke::Strong
        } else {
            Stroke::Heavy
        };
        let edges = self.edges.iter().filter(|edge| is_active(edge.limit));
        edges
            .map(|edge| {
                (
                    &edge.name[..],
                    Line {
                        stroke,
                        ..self.lines[edge.line].clone()
                    },
                )
            })
            .collect()
    }
}

/// How far inside the feasible set each node is, roughly, as a share of the window. An equation is
/// drawn, not shaded.
fn depths(problem: &Problem, rows: std::ops::Range<usize>, window: Window) -> Vec<f32> {
    const PROBES: usize = 5;
    let side = window[0].width();
    let signed = |i: usize| match allowed_weights(problem, i) {
        weights if weights.low == 0.0 && weights.high > 0.0 => Some(1.0),
        weights if weights.high == 0.0 && weights.low < 0.0 => Some(-1.0),
        _ => None,
    };
    let weight = |i: usize| {
        let values = sample(window, PROBES, |point| rows_at(problem, point)[i]);
        Some((
            i,
            signed(i)? / crate::analysis::range::AxisRange::around(values).width(),
        ))
    };
    let weights: Vec<(usize, f64)> = rows.filter_map(weight).collect();
    let depth = |point: Point| {
        let f = rows_at(problem, point);
        let of_rows = weights.iter().map(|&(i, weight)| {
            if f[i].is_nan() {
                -ON_EDGE
            } else {
                weight * f[i]
            }
        });
        let of_bounds =
            (0..2).map(|j| (point[j] - problem.lower[j]).min(problem.upper[j] - point[j]) / side);
        of_rows.chain(of_bounds).fold(1.0, f64::min).max(-1.0)
    };
    sample(overscanned(window), REGION_GRID, depth)
        .into_iter()
        .map(|depth| depth as f32)
        .collect()
}

impl Builder {
    fn add(&mut self, points: Vec<Point>, name: Option<String>, ink: Ink, stroke: Stroke) {
        let (cover, side) = (overscanned(self.window), self.window[0].width());
        let is_shown = |point: &&Point| {
            (0..2).all(|axis| self.window[axis].stretched(0.9).contains(point[axis]))
        };
        let merit = |point: &Point| {
            let depth = bilinear(
                REGION_GRID,
                [0, 1].map(|axis| cover[axis].share(point[axis])),
                |node| self.depths[node].into(),
            );
            let room = self
                .taken
                .iter()
                .map(|other| (point[0] - other[0]).hypot(point[1] - other[1]) / side)
                .fold(1.0, f64::min);
            // An edge is best named where it bounds the feasible set, and a contour outside of it.
            room + if (depth > -ON_EDGE) != (stroke == Stroke::Faint) && room > 0.15 {
                1.0
            } else {
                0.0
            }
        };
        let shown: Vec<Point> = points.iter().filter(is_shown).copied().collect();
        let spots: Vec<Point> = shown
            .iter()
            .step_by(shown.len() / SPOTS + 1)
            .copied()
            .collect();
        if let ([at, others @ ..], Some(text)) = (&sorted_by(&spots, |spot| -merit(spot))[..], name)
        {
            self.taken.push(*at);
            self.labels.push(Label {
                at: *at,
                text,
                ink,
                // Contours lie side by side, so only a name on one tells which is meant.
                placing: match stroke {
                    Stroke::Faint => Placing::Within(others.into()),
                    _ => Placing::Along(others.into()),
                },
            });
        }
        self.lines.push(Line {
            points,
            ink,
            stroke,
        });
    }

    fn add_contours(&mut self, objective: &Objective) {
        let value = |point: Point| objective.formula.value(&point);
        let cost = |point: Point| objective.cost(&point);
        let wider = [self.window[0].stretched(1.8), self.window[1]];
        let (costs, field) = (
            Field::new(wider, 31, &cost),
            Field::new(overscanned(self.window), CURVE_GRIDS[0], &value),
        );
        let spread = costs.quantile(0.6) - costs.quantile(0.02);
        let step = 10f64.powf((0.05 * spread).log10().floor());
        let mut levels = Vec::from(LEVELS.map(|share| {
            (costs.quantile(share) / step).round()
                * step
                * if objective.maximize { -1.0 } else { 1.0 }
        }));
        levels.dedup();
        for (rank, level) in levels
            .into_iter()
            .filter(|level| level.is_finite())
            .enumerate()
        {
            let name = (rank % 3 == 1).then(|| format!("f = {}", rounded(level, 6)));
            self.add(field.contour(level), name, Ink::Muted, Stroke::Faint);
        }
    }
}
