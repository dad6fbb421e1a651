//! The entries of an array: picking, replacing and joining them. Indices count from 1.

use std::rc::Rc;

use super::room::{Fallible, Fault, Room};
use super::value::{Array, Shape, Value};
use crate::words::number;

/// The value of an index, or `None` for a colon.
pub type Index = Option<Value>;

/// The rows and the columns that indices name, from 0. One index alone counts through all entries,
/// as if they were one column.
struct Selection {
    places: [Vec<usize>; 2],
    /// The array's shape, as the indices see it.
    extent: Shape,
}

/// How far the index at `position` of `count` can go: what `end` stands for there.
pub fn extent(shape: Shape, position: usize, count: usize) -> usize {
    match count {
        1 => shape[0] * shape[1],
        _ => shape[position],
    }
}

fn places(index: &Index, extent: usize, may_grow: bool) -> Fallible<Vec<usize>> {
    let Some(index) = index else {
        return Ok((0..extent).collect());
    };
    let entries = index.entries();
    if index.is_mask() {
        if entries.len() != extent {
            return Err(Fault::Index(format!(
                "and its mask has the length {}",
                entries.len()
            )));
        }
        return Ok((0..extent).filter(|&place| entries[place] != 0.0).collect());
    }
    let mut places = Vec::with_capacity(entries.len());
    for &entry in entries {
        let advice = match entry {
            0.0 => ": indices count from 1",
            _ if entry.fract() != 0.0 || entry < 0.0 => ". For a product, write *",
            _ if entry > extent as f64 && !may_grow => "",
            _ => {
                places.push(entry as usize - 1);
                continue;
            }
        };
        return Err(Fault::Index(format!(
            "so it has no index {}{advice}",
            number(entry)
        )));
    }
    Ok(places)
}

impl Selection {
    fn of(shape: Shape, indices: &[Index], may_grow: bool) -> Fallible<Self> {
        let extent = match indices.len() {
            1 => [shape[0] * shape[1], 1],
            _ => shape,
        };
        let along =
            |axis: usize| places(indices.get(axis).unwrap_or(&None), extent[axis], may_grow);
        let places = [along(0)?, along(1)?];
        Ok(Self { places, extent })
    }

    fn shape(&self) -> Shape {
        self.places.each_ref().map(Vec::len)
    }

    /// The least extent that holds it and the array.
    fn reach(&self) -> Shape {
        let beyond = |axis: usize| {
            self.places[axis]
                .iter()
                .max()
                .map_or(0, |last| last.saturating_add(1))
        };
        [0, 1].map(|axis| beyond(axis).max(self.extent[axis]))
    }
}

pub fn pick(array: &Value, indices: &[Index], room: &Room) -> Fallible<Value> {
    let selection = Selection::of(array.shape(), indices, false)?;
    let ([rows, columns], height) = (&selection.places, selection.extent[0]);
    let entry = |row: usize, column: usize| array.entries()[columns[column] * height + rows[row]];
    let entries = room.filled(selection.shape(), &entry)?;
    let stays_row = matches!((indices, array.shape()), ([Some(_)], [1, (2..)]));
    let shape = if stays_row {
        [1, rows.len()]
    } else {
        selection.shape()
    };
    Ok(Value::of(shape, entries).masked(array.is_mask()))
}

/// As in MATLAB, an array that `may_grow` is padded with zeros, and `[]` takes entries out.
pub fn replace(
    array: &mut Value,
    indices: &[Index],
    new: &Value,
    may_grow: bool,
    room: &Room,
) -> Fallible<()> {
    if new.shape() == [0, 0] {
        *array = without(array, indices, room)?;
        return Ok(());
    }
    let mut shape = array.shape();
    // The first column or row says how long all are.
    if let ([0, 0], Some(axis), 2) = (
        shape,
        indices.iter().position(Option::is_none),
        indices.len(),
    ) {
        shape[axis] = new.len();
    }
    let selection = Selection::of(shape, indices, may_grow)?;
    let [rows, columns] = selection.shape();
    let is_line = selection.shape().contains(&1) && (new.is_vector() || indices.len() == 1);
    if !(new.len() == 1
        || new.shape() == [rows, columns]
        || (is_line && new.len() == rows * columns))
    {
        return Err(Fault::Unfit(
            "which does not fit the entries that it is to replace",
        ));
    }
    let reach = selection.reach();
    let grown = match (indices.len(), shape) {
        (2, _) => reach,
        _ if reach == selection.extent => shape,
        (_, [1, (2..)]) => [1, reach[0]],
        (_, [_, 0 | 1]) => reach,
        _ => return Err(Fault::Index(format!("so it has no index {}", reach[0]))),
    };
    let is_mask = (array.is_mask() || array.len() == 0) && new.is_mask();
    // All that can fail comes first, so that the array is whole afterwards.
    room.claim([rows, columns])?;
    let mut result = padded(array, grown, room)?;
    *array = Value::Number(0.0);
    let changed = Rc::make_mut(&mut result);
    let mut entries = new.entries().iter().cycle();
    for column in &selection.places[1] {
        for (row, entry) in selection.places[0].iter().zip(&mut entries) {
            changed.entries[column * reach[0] + row] = *entry;
        }
    }
    *array = match changed.entries[..] {
        [only] => Value::Number(only),
        _ => Value::Array(result),
    }
    .masked(is_mask);
    Ok(())
}

/// With the room for changing it.
fn padded(array: &Value, shape: Shape, room: &Room) -> Fallible<Rc<Array>> {
    let [rows, columns] = array.shape();
    if let Value::Array(array) = array
        && array.shape == shape
    {
        room.claim_copy(array)?;
        return Ok(Rc::clone(array));
    }
    let entry = |row: usize, column: usize| match row < rows && column < columns {
        true => array.entries()[column * rows + row],
        false => 0.0,
    };
    Ok(Rc::new(Array {
        shape,
        entries: room.filled(shape, &entry)?,
        is_mask: false,
    }))
}

fn without(array: &Value, indices: &[Index], room: &Room) -> Fallible<Value> {
    if indices.iter().flatten().count() != 1 {
        return Err(Fault::Unfit(
            "and only whole rows or columns can be taken out",
        ));
    }
    let selection = Selection::of(array.shape(), indices, false)?;
    let mut others = indices.to_vec();
    for (axis, index) in others
        .iter_mut()
        .enumerate()
        .filter(|index| index.1.is_some())
    {
        let mut is_kept = vec![1.0; selection.extent[axis]];
        selection.places[axis]
            .iter()
            .for_each(|&place| is_kept[place] = 0.0);
        *index = Some(Value::column(is_kept).masked(true));
    }
    pick(array, &others, room)
}

/// `parts` one below another (`axis` 0) or side by side (1). The empty ones are left out.
pub fn join(mut parts: Vec<Value>, axis: usize, room: &Room) -> Fallible<Value> {
    parts.retain(|part| part.len() > 0);
    let Some(mut shape) = parts.first().map(Value::shape) else {
        return Ok(Value::of([0, 0], Vec::new()));
    };
    if parts
        .iter()
        .any(|part| part.shape()[1 - axis] != shape[1 - axis])
    {
        return Err(Fault::Unfit(
            [
                "so they cannot be stacked",
                "so they cannot stand side by side",
            ][axis],
        ));
    }
    shape[axis] = parts
        .iter()
        .map(|part| part.shape()[axis])
        .fold(0, usize::saturating_add);
    let mut entries = Vec::with_capacity(room.claim(shape)?);
    let rounds = if axis == 0 { shape[1] } else { 1 };
    for round in 0..rounds {
        for part in &parts {
            let length = part.len() / rounds;
            entries.extend_from_slice(&part.entries()[round * length..][..length]);
        }
    }
    Ok(Value::of(shape, entries).masked(parts.iter().all(Value::is_mask)))
}

/// The numbers `first`, `first + step`, … up to `last`.
#[derive(Clone, Copy)]
pub struct Range {
    first: f64,
    step: f64,
    pub count: usize,
}

impl Range {
    /// `ends` are the first and the last, with any step between them.
    pub fn of(ends: &[Value]) -> Fallible<Self> {
        /// As a share of a step. The last of 0:0.1:0.3 is reached only to rounding.
        const SLACK: f64 = 1e-10;
        let numbers: Option<Vec<f64>> = ends.iter().map(Value::number).collect();
        let (first, step, last) = match numbers.as_deref() {
            Some(&[first, last]) => (first, 1.0, last),
            Some(&[first, step, last]) => (first, step, last),
            _ => return Err(Fault::Unfit("and a range is made of single numbers")),
        };
        let steps = (last - first) / step;
        if steps.is_nan() || step == 0.0 {
            return Err(Fault::Unfit("which makes no range"));
        }
        let count = (steps + SLACK + 1.0).floor() as usize;
        Ok(Self { first, step, count })
    }

    pub fn at(self, place: usize) -> f64 {
        self.first + place as f64 * self.step
    }
}

/// The numbers that a loop goes through.
pub enum Sequence {
    Range(Range),
    Listed(Value),
}

impl Sequence {
    pub fn len(&self) -> usize {
        match self {
            Self::Range(range) => range.count,
            Self::Listed(listed) => listed.len(),
        }
    }

    pub fn at(&self, place: usize) -> f64 {
        match self {
            Self::Range(range) => range.at(place),
            Self::Listed(listed) => listed.entries()[place],
        }
    }
}
