//! Names an area on a map, so that colour is not the only cue.

use crate::plot::figure::{Figure, Placing, Point};
use crate::plot::raster::Cell;
use crate::plot::theme::Ink;
use crate::vector::sorted_by;

/// The map is looked at in at most this many blocks to a side.
const BLOCKS: usize = 32;
/// A name is wider than high, so a block up counts as this many across.
const ASPECT: usize = 3;
const MOST_SPOTS: usize = 40;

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
    let spots: Vec<Point> = sorted_by(&ranked, |block| block.1)
        .into_iter()
        .take(MOST_SPOTS)
        .map(|([column, row], _)| [across.at(share(column)), up.at(1.0 - share(row))])
        .collect();
    if let [best, others @ ..] = &spots[..] {
        figure.label_placed(*best, name, Ink::Text, Placing::Within(others.into()));
    }
}
