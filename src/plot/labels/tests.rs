use super::*;
use crate::analysis::range::AxisRange;
use crate::plot::figure::Axis;
use crate::plot::scenarios::{BOTH_MERITS, details, framed, maps, opening, scene, view};
use crate::plot::scene::View;
use crate::plot::tabs::Tab;
use crate::plot::theme::Ink;
use crate::problem::catalog::catalog;
use crate::strategy::Method;

/// The canvases of a map, a side view and the convergence plot: on a desktop, and on a phone.
const SIZES: [[[f64; 2]; 3]; 2] = [
    [[530.0, 410.0], [530.0, 195.0], [310.0, 260.0]],
    [[340.0, 300.0], [340.0, 150.0], [340.0, 220.0]],
];

fn blank() -> (Figure, Frame) {
    let axis = Axis::linear("", AxisRange::new(0.0, 1.0));
    let figure = Figure::new(axis.clone(), axis);
    let frame = framed(&figure, [340.0, 260.0]);
    (figure, frame)
}

fn overlap(a: Patch, b: Patch) -> bool {
    (0..2).all(|axis| (a.centre[axis] - b.centre[axis]).abs() < a.reach[axis] + b.reach[axis])
}

/// By plain geometry, without the grid that placed them.
fn assert_nothing_covered(figure: &Figure, frame: &Frame, placed: &[Placed], case: &str) {
    let backdrop = figure
        .backdrop
        .iter()
        .filter(|line| line.stroke != Stroke::Faint);
    let lines = backdrop
        .chain(&figure.lines)
        .filter(|line| line.stroke != Stroke::Tint);
    let pieces = lines.flat_map(|line| frame.pieces_of(&line.points));
    let on_lines: Vec<Point> = pieces.flat_map(|piece| along(&piece, 1.0)).collect();
    let caption = frame.caption.iter().enumerate().map(|(row, line)| {
        let [left, middle] = frame.caption_start(row);
        let right = left + frame.theme.text_width(line, Face::Caption);
        Patch::between([[left, middle - 6.0], [right, middle + 6.0]])
    });
    let insets = figure
        .inset
        .iter()
        .flat_map(|inset| [inset.source, inset.place]);
    let mut boxes: Vec<Patch> = insets
        .map(|window| Patch::between(frame.corners_of(window)))
        .chain(caption)
        .collect();
    for Placed { label, patch, .. } in placed {
        let case = format!("{case}, {:?}: {}", frame.size, label.text);
        let is_clear = |marker: &Marker| {
            !frame.contains(marker.at) || patch.gap_to(frame.to_pixel(marker.at)) >= marker.radius
        };
        let fits = |axis: usize| {
            (patch.reach[axis]..=frame.size[axis] - patch.reach[axis]).contains(&patch.centre[axis])
        };
        assert!(
            on_lines.iter().all(|&point| patch.gap_to(point) > 0.5),
            "{case} is on a line"
        );
        assert!(figure.markers.iter().all(is_clear), "{case} is on a marker");
        assert!(
            !boxes.iter().any(|&other| overlap(other, *patch)),
            "{case} is on a text"
        );
        assert!(fits(0) && fits(1), "{case} is cut off");
        boxes.push(*patch);
    }
}

#[test]
fn across_the_catalogue_every_label_is_shown_and_covers_nothing() {
    let (mut count, mut left_out) = (0, Vec::new());
    for builtin in catalog() {
        let mut scene = scene(builtin.id, Method::Lbfgs, &BOTH_MERITS, None);
        for (k, rolled) in [(None, None), (Some(3), Some(0.5))] {
            let picture = scene.picture(&View {
                k,
                rolled,
                ..view(Tab::Side)
            });
            let sides = if picture.tab == Tab::Side {
                details(&picture)
            } else {
                Vec::new()
            };
            let kinds = [maps(&picture), sides, vec![picture.convergence]];
            let case = format!("{} at {k:?}", builtin.id);
            for (cards, size) in SIZES.iter().flat_map(|sizes| kinds.iter().zip(sizes)) {
                for figure in cards.iter().filter_map(|card| card.figure.as_ref()) {
                    let frame = framed(figure, *size);
                    let placed = place(figure, &frame, &mut None);
                    assert_nothing_covered(figure, &frame, &placed, &case);
                    count += placed.len();
                    let is_missing = |label: &&Label| {
                        frame.contains(label.at)
                            && !placed.iter().any(|shown| std::ptr::eq(shown.label, *label))
                    };
                    let missing = figure.labels.iter().filter(is_missing);
                    left_out
                        .extend(missing.map(|label| format!("{case}, {size:?}: {}", label.text)));
                }
            }
        }
    }
    assert!(
        count > 500 && left_out.is_empty(),
        "{count} shown, but not {left_out:#?}"
    );
}

#[test]
fn the_label_of_a_rolling_ball_seldom_changes_its_side() {
    const FRAMES_TO_A_STEP: usize = 10;
    let mut scene = opening();
    let steps = scene.exploration.last_iteration();
    let (mut side, mut changes) = (None, 0);
    for frame in 0..steps * FRAMES_TO_A_STEP {
        let k = Some(frame / FRAMES_TO_A_STEP);
        let rolled = Some((frame % FRAMES_TO_A_STEP) as f64 / FRAMES_TO_A_STEP as f64);
        let picture = scene.picture(&View {
            k,
            rolled,
            suspense: true,
            ..view(Tab::Side)
        });
        let figure = maps(&picture).swap_remove(0).figure.unwrap();
        let earlier = side;
        place(&figure, &framed(&figure, SIZES[0][0]), &mut side);
        assert!(side.is_some(), "frame {frame}");
        changes += usize::from(earlier.is_some() && side != earlier);
    }
    assert!(changes <= steps / 10, "{changes}");
}

#[test]
fn a_label_is_nearest_to_its_own_point_or_is_joined_to_it() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let (mut figure, frame) = blank();
        let points = [(); 6].map(|()| [rng.f64(), rng.f64()]);
        for point in points {
            figure.marker(point, Shape::Ring, Ink::Text, 4.0);
            figure.label(point, "KKT point 5", Ink::Text);
        }
        let placed = place(&figure, &frame, &mut None);
        assert!(placed.len() >= 5);
        for Placed { label, patch, .. } in placed.iter().filter(|placed| placed.leader.is_none()) {
            let away = |point: Point| distance(frame.to_pixel(point), patch.centre);
            assert!(
                points
                    .iter()
                    .all(|&point| away(point) + SAME >= away(label.at)),
                "{points:?}"
            );
        }
    }
}

#[test]
fn the_name_of_an_area_moves_on_when_its_place_is_taken() {
    let (mut figure, frame) = blank();
    let (marked, first, second) = ([0.5, 0.2], [0.5, 0.5], [0.3, 0.8]);
    figure.marker(marked, Shape::Star, Ink::Text, 8.0);
    for _ in 0..2 {
        figure.label_placed(
            marked,
            "f = −0.2",
            Ink::Muted,
            Placing::Within(vec![first, second]),
        );
    }
    let placed = place(&figure, &frame, &mut None);
    let centres: Vec<Point> = placed.iter().map(|placed| placed.patch.centre).collect();
    assert_eq!(centres, [first, second].map(|spot| frame.to_pixel(spot)));
}
