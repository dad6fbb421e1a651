//! The floors around a stall, magnified until a tilt can be seen.

use super::outlook::Focus;
use crate::analysis::floor::Floor;
use crate::analysis::member::Member;
use crate::analysis::range::AxisRange;
use crate::plot::figure::{Axis, Figure, Point, Stroke};
use crate::plot::theme::Ink;
use crate::plot::views::{Card, look};
use crate::problem::Problem;
use crate::words::{number, rounded};

/// A floor is level if it changes by less than this share of its height over the magnified part.
const LEVEL: f64 = 1e-7;
const PIECES: u32 = 24;

/// One floor within the magnified part.
pub struct Closeup {
    points: Vec<Point>,
    height: f64,
    slope: f64,
    /// If not, it is tilted one way throughout.
    pub is_level: bool,
}

impl Closeup {
    /// `None` for a floor that is neither level nor tilted, where magnifying would explain nothing.
    pub fn of(
        problem: &Problem,
        floor: &Floor,
        &Focus { centre, part, .. }: &Focus,
    ) -> Option<Self> {
        let [height, slope] = floor.sound(problem, centre);
        let position = |piece: u32| part.at(f64::from(piece) / f64::from(PIECES));
        let points: Vec<Point> = (0..=PIECES)
            .map(position)
            .map(|at| [at, floor.height_at(at)])
            .collect();
        let is_level = points
            .iter()
            .all(|point| (point[1] - height).abs() <= LEVEL * height);
        let is_tilted = points.is_sorted_by(|a, b| (b[1] - a[1]) * slope > 0.0);
        (height.is_normal() && (is_level || is_tilted)).then_some(Self {
            points,
            height,
            slope,
            is_level,
        })
    }

    pub fn lowest(&self) -> f64 {
        self.points
            .iter()
            .map(|point| point[1])
            .fold(self.height, f64::min)
    }

    pub fn slope_in_words(&self) -> String {
        format!(
            "slope {}",
            if self.is_level {
                "0".into()
            } else {
                rounded(self.slope, 2)
            }
        )
    }

    /// A box around the magnified part on the whole floor.
    pub fn outline(&self, figure: &mut Figure) {
        let margin = 0.06 * figure.axes[1].range.width();
        let highest = self
            .points
            .iter()
            .map(|point| point[1])
            .fold(self.height, f64::max);
        let (bottom, top) = (self.lowest() - margin, highest + margin);
        let [left, right] = [self.points[0][0], self.points[self.points.len() - 1][0]];
        let corners = [
            [left, bottom],
            [right, bottom],
            [right, top],
            [left, top],
            [left, bottom],
        ];
        figure.line(corners, Ink::Text, Stroke::Faint);
    }

    fn in_percent(&self) -> impl Iterator<Item = Point> {
        let change = |merit: f64| {
            if self.is_level {
                0.0
            } else {
                100.0 * (merit / self.height - 1.0)
            }
        };
        self.points
            .iter()
            .map(move |&[position, merit]| [position, change(merit)])
    }
}

/// The merits have different scales, so each floor is drawn as a share of its own height.
pub fn card(
    name: &str,
    &Focus { centre, part, .. }: &Focus,
    floors: &[(&Member, &Closeup)],
) -> Card {
    let changes = floors
        .iter()
        .flat_map(|(_, closeup)| closeup.in_percent())
        .map(|point| point[1]);
    let up = AxisRange::around(changes).padded(0.3);
    let mut figure = Figure::new(
        Axis::linear(name, part),
        Axis::linear("change in height, %", up),
    );
    let mut description = format!(
        "The floor near {name} = {}, as a share of its height there.",
        rounded(centre, 3)
    );
    for &(member, closeup) in floors {
        let (symbol, ink, slope) = (member.symbol(), look(member).0, closeup.slope_in_words());
        let points: Vec<Point> = closeup.in_percent().collect();
        let in_percent = format!(
            "slope {}%",
            rounded(100.0 * closeup.slope / closeup.height, 2)
        );
        let named = if closeup.is_level {
            &slope
        } else {
            &in_percent
        };
        figure.label(points[points.len() / 5], format!("{symbol}: {named}"), ink);
        figure.line(points, ink, Stroke::Heavy);
        description += &format!(
            " {symbol} has the height {} and {slope}.",
            number(closeup.height)
        );
    }
    figure.settle_lines();
    let title = if floors.len() > 1 {
        "Both boxes, magnified alike"
    } else {
        "The box, magnified"
    };
    Card::titled(title).showing(figure, description)
}
