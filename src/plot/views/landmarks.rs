//! The marks of the solutions, and what becomes of the start's mark where it lies on one.

use crate::analysis::exploration::Exploration;
use crate::plot::figure::{Figure, Marker, Point, Shape};
use crate::plot::theme::Ink;

/// The label of the start.
pub const START: &str = "start";
const MOST_NAMED: usize = 9;
/// On a map of some 400 pixels, points closer than this share of an axis are one to the eye.
const SPOTS_TO_AN_AXIS: f64 = 200.0;
const STAR: f64 = 8.5;
/// Radii that leave a gap between a star and the start's ring, and between that and its grip.
const STAR_IN_RING: f64 = 6.8;
const RING_AROUND_STAR: f64 = 10.0;

pub fn mark_solutions(
    figure: &mut Figure,
    exploration: &Exploration,
    locate: &dyn Fn(&[f64]) -> Point,
) {
    let marks = exploration.marked_points();
    // In a crowd, a long name reaches to the next point.
    let other = if marks.len() > MOST_NAMED / 2 {
        "KKT"
    } else {
        "KKT point"
    };
    for (place, mark) in marks.iter().enumerate() {
        let at = locate(mark.x);
        let start = widen_start_at(figure, at);
        let (noun, shape, radius) = match (mark.is_answer, start) {
            (true, None) => ("solution", Shape::Star, STAR),
            (true, Some(_)) => ("solution", Shape::Star, STAR_IN_RING),
            (false, _) => (other, Shape::Ring, 4.0),
        };
        figure.marker(at, shape, Ink::Text, radius);
        if marks.len() > MOST_NAMED {
            continue;
        }
        let name = match marks.len() {
            1 => noun.into(),
            _ => format!("{noun} {}", place + 1),
        };
        let mut labels = figure.labels.iter_mut();
        // Not "start = solution": the two may differ in variables that the plot hides.
        match labels.find(|label| Some(label.at) == start && label.text == START) {
            Some(label) => label.text = format!("{START} and {name}"),
            None => figure.label(at, name, Ink::Text),
        }
    }
}

/// If the start's ring lies at `spot`, makes room in it for another mark, and gives its centre.
fn widen_start_at(figure: &mut Figure, spot: Point) -> Option<Point> {
    let is_there = |marker: &Marker| {
        marker.shape == Shape::Handle && figure.is_one_spot([marker.at, spot], SPOTS_TO_AN_AXIS)
    };
    let place = figure.markers.iter().position(is_there)?;
    let ring = &mut figure.markers[place];
    ring.radius = RING_AROUND_STAR;
    Some(ring.at)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::scenarios::{maps, scene, view};
    use crate::plot::tabs::Tab;
    use crate::strategy::Method;

    fn map_from(start: f64, tab: Tab) -> Figure {
        let merits = [crate::merit::Merit::FischerBurmeister];
        let text = "F1 = x1 - 1\nF2 = x2 - 1";
        let picture = scene(text, Method::Lbfgs, &merits, Some(start)).picture(&view(tab));
        maps(&picture).remove(0).figure.unwrap()
    }

    fn names(figure: &Figure) -> Vec<&str> {
        figure.labels.iter().map(|label| &*label.text).collect()
    }

    #[test]
    fn a_start_on_a_solution_rings_its_star_and_shares_its_label() {
        for tab in [Tab::Side, Tab::Basins] {
            let figure = map_from(1.0, tab);
            let [ring, star] = [Shape::Handle, Shape::Star].map(|shape| {
                let marker = figure.markers.iter().find(|marker| marker.shape == shape);
                marker.unwrap().radius
            });
            assert!(ring > star + 2.0, "{tab:?}: {ring} around {star}");
            assert_eq!(names(&figure), ["start and solution"]);
            assert_eq!(names(&map_from(3.0, tab)), ["start", "solution"]);
        }
    }
}
