//! Names an area on a map, so that colour is not the only cue.

use crate::plot::figure::{Figure, Placing, Point, Shape};
use crate::plot::raster::Cell;
use crate::plot::theme::Ink;
use crate::vector::sorted_by;

/// The map is looked at in at most this many blocks to a side.
const BLOCKS: usize = 32;
/// A name is wider than high, so a block up counts as this many across.
const ASPECT: usize = 3;
const MOST_SPOTS: usize = 40;
/// About the width of a letter, as a share of the map.
const LETTER: f64 = 0.018;

/// Puts `name` where the cells of `ink` leave most room around it, if there are any.
pub fn name_area(figure: &mut Figure, size: usize, cells: &[Cell], ink: Ink, name: &str) {
    let blocks = BLOCKS.min(size);
    let middle = |block: usize| (2 * block + 1) * size / (2 * blocks);
    let all = (0..blocks * blocks).map(|block| [block % blocks, block / blocks]);
    let (inside, outside): (Vec<[usize; 2]>, Vec<[usize; 2]>) =
        all.partition(|&[column, row]| cells[middle(row) * size + middle(column)].ink == ink);
    let room = |&[column, row]: &[usize; 2]| {
        let to_edge = |block: usize| (block + 1).min(blocks - block);
        let to_others = outside.iter().map(|other| {
            other[0]
                .abs_diff(column)
                .max(ASPECT * other[1].abs_diff(row))
        });
        to_others.fold(to_edge(column).min(ASPECT * to_edge(row)), usize::min)
    };
    // Among blocks with equal room, the one nearest the middle of the map comes first.
    let off_centre = |block: &[usize; 2]| {
        let steps: usize = block.iter().map(|index| index.abs_diff(blocks / 2)).sum();
        steps as f64 / (blocks + 1) as f64
    };
    let rank = |block: &[usize; 2]| (*block, off_centre(block) - room(block) as f64);
    let ranked: Vec<([usize; 2], f64)> = inside.iter().map(rank).collect();
    let [across, up] = figure.window();
    let share = |block: usize| (middle(block) as f64 + 0.5) / size as f64;
    let place = |[column, row]: [usize; 2]| [across.at(share(column)), up.at(1.0 - share(row))];
    let ranked = sorted_by(&ranked, |block| block.1);
    let needed = 0.5 * LETTER * (name.chars().count() * blocks) as f64;
    let roomy = ranked
        .iter()
        .take_while(|block| room(&block.0) as f64 >= needed);
    let spots: Vec<Point> = roomy.take(MOST_SPOTS).map(|block| place(block.0)).collect();
    match (&spots[..], ranked.first()) {
        ([best, others @ ..], _) => {
            figure.label_placed(*best, name, Ink::Text, Placing::Within(others.into()));
        }
        // A name that reaches over other areas would seem to be theirs, so a dot shows which is meant.
        (_, Some(&(block, _))) => {
            figure.marker(place(block), Shape::Dot, Ink::Text, 2.4);
            figure.label(place(block), name, Ink::Text);
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::range::AxisRange;
    use crate::plot::figure::Axis;

    #[test]
    fn a_wide_area_bears_its_name_and_a_narrow_one_has_a_dot() {
        const SIZE: usize = 64;
        let axis = Axis::linear("", AxisRange::new(0.0, SIZE as f64));
        let mut figure = Figure::new(axis.clone(), axis);
        let ink = |at: usize| {
            if at % SIZE < 4 {
                Ink::Stationary
            } else {
                Ink::Solved
            }
        };
        let cells: Vec<Cell> = (0..SIZE * SIZE)
            .map(|at| Cell::plain(ink(at), 100))
            .collect();
        for ink in [Ink::Solved, Ink::Stationary, Ink::Unfinished] {
            name_area(&mut figure, SIZE, &cells, ink, "its own name");
        }
        let ([wide, narrow], [dot]) = (&figure.labels[..], &figure.markers[..]) else {
            panic!("{:?}", figure.labels);
        };
        assert!(matches!(wide.placing, Placing::Within(_)) && wide.at[0] > 20.0);
        assert!(narrow.at == dot.at && dot.at[0] < 4.0);
    }
}
