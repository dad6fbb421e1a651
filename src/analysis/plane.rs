//! The plane in which paths are drawn and the merit is sliced.

use serde::{Deserialize, Serialize};

use super::exploration::Exploration;
use super::range::{AxisRange, Window};
use crate::problem::Problem;
use crate::vector::{add_scaled, dot, largest_magnitude, norm, sorted_by};
use crate::words::signed_sum;

/// A unit vector.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    Variable(usize),
    Mixed(Vec<f64>),
}

impl Direction {
    pub fn coordinate(&self, x: &[f64]) -> f64 {
        match self {
            Self::Variable(i) => x[*i],
            Self::Mixed(unit) => dot(unit, x),
        }
    }

    /// Moves `x` along this direction until its coordinate is `value`. NaN leaves it where it is.
    pub fn set(&self, x: &mut [f64], value: f64) {
        match self {
            _ if value.is_nan() => {}
            Self::Variable(i) => x[*i] = value,
            Self::Mixed(unit) => add_scaled(x, value - dot(unit, x), unit),
        }
    }

    pub fn to_vector(&self, n: usize) -> Vec<f64> {
        let mut unit = vec![0.0; n];
        self.set(&mut unit, 1.0);
        unit
    }

    /// The variable's name, or the largest terms of the mixture.
    pub fn title(&self, problem: &Problem) -> String {
        // Labels such as ship[seattle,chicago] leave room on an axis for one term only.
        const LONGEST_PAIRED: usize = 12;
        let unit = match self {
            Self::Variable(i) => return problem.label(*i),
            Self::Mixed(unit) => unit,
        };
        let mut terms: Vec<(usize, f64)> = unit
            .iter()
            .map(|weight| (weight * 100.0).round() / 100.0)
            .enumerate()
            .filter(|term| term.1 != 0.0)
            .collect();
        terms = sorted_by(&terms, |term| -term.1.abs());
        let has_long_name = terms
            .iter()
            .take(2)
            .any(|term| problem.label(term.0).chars().count() > LONGEST_PAIRED);
        let shown = if has_long_name { 1 } else { 2 };
        match terms.len() {
            0 => "a mixture of all variables".into(),
            count => {
                signed_sum(
                    terms
                        .iter()
                        .take(shown)
                        .map(|&(i, weight)| (weight, problem.label(i))),
                ) + if count > shown { " + …" } else { "" }
            }
        }
    }
}

/// Two orthogonal directions. With one variable there is only the first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plane {
    pub across: Direction,
    pub up: Option<Direction>,
}

impl Plane {
    /// The variables on the axes, unless the plane is fitted.
    pub fn axes(&self) -> Option<[usize; 2]> {
        match *self {
            Self {
                across: Direction::Variable(across),
                up: Some(Direction::Variable(up)),
            } => Some([across, up]),
            _ => None,
        }
    }

    /// What is on neither axis: the variables by name, if they are few enough to list.
    pub fn hidden_in_words(&self, problem: &Problem) -> String {
        const MOST_LISTED: usize = 2;
        let Some(axes) = self.axes().filter(|_| problem.n() <= 2 + MOST_LISTED) else {
            return "hidden values".into();
        };
        let hidden = (0..problem.n()).filter(|j| !axes.contains(j));
        let labels: Vec<String> = hidden.map(|j| problem.label(j)).collect();
        labels.join(", ")
    }

    /// Falls back on the first two variables where `[across, up]` are not two of the `n`.
    pub fn of_variables([across, up]: [usize; 2], n: usize) -> Self {
        let [across, up] = if across < n && up < n && across != up {
            [across, up]
        } else {
            [0, 1]
        };
        Self {
            across: Direction::Variable(across),
            up: (n > 1).then_some(Direction::Variable(up)),
        }
    }

    /// The plane of the paths' first two principal components, and the share of their spread that
    /// it holds.
    pub fn best_fit(exploration: &Exploration) -> Option<(Self, f64)> {
        const POINTS_PER_RUN: usize = 60;
        let sampled = exploration.live().flat_map(|member| {
            let snapshots = &member.trace.snapshots;
            snapshots
                .iter()
                .step_by(snapshots.len().div_ceil(POINTS_PER_RUN))
                .chain(snapshots.last())
        });
        let mut points: Vec<Vec<f64>> = sampled.map(|snapshot| snapshot.x.clone()).collect();
        let mut centre = vec![0.0; exploration.problem.n()];
        points
            .iter()
            .for_each(|point| add_scaled(&mut centre, 1.0 / points.len() as f64, point));
        points
            .iter_mut()
            .for_each(|point| add_scaled(point, -1.0, &centre));
        let spread =
            |points: &[Vec<f64>]| points.iter().map(|point| dot(point, point)).sum::<f64>();
        let total = spread(&points);
        if !(total.is_normal() && total > 1e-20 * dot(&centre, &centre)) {
            return None;
        }
        let across = remove_component(&mut points)?;
        if spread(&points) < 1e-20 * total {
            // The paths lie on one line, so any direction across it will do.
            let least =
                (0..across.len()).min_by(|&i, &j| across[i].abs().total_cmp(&across[j].abs()))?;
            points = vec![Direction::Variable(least).to_vector(across.len())];
            add_scaled(&mut points[0], -across[least], &across);
            let up = remove_component(&mut points)?;
            return Some((
                Self {
                    across: Direction::Mixed(across),
                    up: Some(Direction::Mixed(up)),
                },
                1.0,
            ));
        }
        let up = remove_component(&mut points)?;
        Some((
            Self {
                across: Direction::Mixed(across),
                up: Some(Direction::Mixed(up)),
            },
            1.0 - spread(&points) / total,
        ))
    }

    pub fn project(&self, x: &[f64]) -> [f64; 2] {
        [
            self.across.coordinate(x),
            self.up.as_ref().map_or(0.0, |up| up.coordinate(x)),
        ]
    }

    /// Moves `x` within the plane to the point that projects to `[across, up]`.
    pub fn place(&self, x: &mut [f64], [across, up]: [f64; 2]) {
        self.across.set(x, across);
        self.up.iter().for_each(|direction| direction.set(x, up));
    }

    /// A window around every path and solution.
    pub fn fit(&self, exploration: &Exploration) -> Window {
        let iterates = exploration.members.iter().flat_map(|member| {
            let reach = member.reach(&exploration.solutions());
            let path = member
                .trace
                .snapshots
                .iter()
                .map(|snapshot| &snapshot.x[..]);
            path.filter(move |x| largest_magnitude(x) <= reach)
        });
        let points: Vec<[f64; 2]> = iterates
            .chain(exploration.solutions())
            .map(|x| self.project(x))
            .collect();
        let tight = [0, 1].map(|axis| {
            let values = points.iter().map(|point| point[axis]);
            (
                values.clone().fold(f64::INFINITY, f64::min),
                values.fold(f64::NEG_INFINITY, f64::max),
            )
        });
        let widest = tight
            .iter()
            .map(|(low, high)| high - low)
            .fold(0.0, f64::max);
        // A path that hardly moves along an axis still needs some landscape around it.
        let least = if widest < 1e-3 { 2.0 } else { 0.2 * widest };
        let padding = if self.up.is_some() { 0.17 } else { 0.5 };
        tight.map(|(low, high)| {
            let margin = 0.5 * (least - (high - low)).max(0.0);
            AxisRange::new(low - margin, high + margin).padded(padding)
        })
    }
}

/// Finds the principal direction of `points` by power iteration, and removes it from them.
fn remove_component(points: &mut [Vec<f64>]) -> Option<Vec<f64>> {
    let mut unit = points
        .iter()
        .max_by(|a, b| norm(a).total_cmp(&norm(b)))?
        .clone();
    for _ in 0..40 {
        let mut image = vec![0.0; unit.len()];
        points
            .iter()
            .for_each(|point| add_scaled(&mut image, dot(point, &unit), point));
        let largest = largest_magnitude(&image);
        // The largest entry is made positive, so that the picture does not flip between runs.
        let pivot = *image
            .iter()
            .find(|entry| entry.abs() == largest && largest.is_normal())?;
        image.iter_mut().for_each(|entry| *entry /= pivot);
        let length = norm(&image);
        unit = image.iter().map(|entry| entry / length).collect();
    }
    points.iter_mut().for_each(|point| {
        let along = dot(point, &unit);
        add_scaled(point, -along, &unit);
    });
    Some(unit)
}
