//! The memory and the time that a method may take, and what can go wrong in one operation.

use std::cell::Cell;
use std::rc::Rc;

use super::value::{Array, Shape, by};
use crate::budget::{Budget, Interruption};

/// 2,000 × 2,000, which takes 32 MB.
pub const LARGEST_ARRAY: usize = 4_000_000;
/// In the variables and the intermediate results of one line together.
const MOST_ENTRIES: usize = 40_000_000;

/// Why an operation has no result.
#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// The operands do not suit it. The words follow an account of them.
    Unfit(&'static str),
    /// An index does not suit its array. The words follow an account of that.
    Index(String),
    /// The words stand alone.
    Slip(String),
    /// A value is infinite or undefined. The words stand alone.
    NotFinite(String),
    /// The text ends the run, or a search that it has asked for does.
    Halt(&'static str),
    Interrupted(Interruption),
}

pub type Fallible<T> = Result<T, Fault>;

impl Fault {
    pub fn followed_by(self, more: &str) -> Self {
        match self {
            Self::Slip(words) => Self::Slip(words + more),
            Self::NotFinite(words) => Self::NotFinite(words + more),
            other => other,
        }
    }
}

impl From<Interruption> for Fault {
    fn from(interruption: Interruption) -> Self {
        Self::Interrupted(interruption)
    }
}

pub struct Room<'a> {
    pub budget: &'a Budget<'a>,
    taken: Cell<usize>,
}

impl<'a> Room<'a> {
    pub fn new(budget: &'a Budget<'a>) -> Self {
        Self {
            budget,
            taken: Cell::new(0),
        }
    }

    /// Between two lines, all that is alive is what the variables hold.
    pub fn begin_line(&self, held: usize) {
        self.taken.set(held);
    }

    pub fn taken(&self) -> usize {
        self.taken.get()
    }

    /// Comes before an array is made.
    pub fn claim(&self, shape: Shape) -> Fallible<usize> {
        let size = shape[0].saturating_mul(shape[1]);
        if size.max(shape[0]).max(shape[1]) > LARGEST_ARRAY {
            return Err(too_large(shape));
        }
        self.taken.set(self.taken.get() + size);
        if self.taken.get() > MOST_ENTRIES {
            let words = "the arrays together would have more than the limit of 40,000,000 entries";
            return Err(Fault::Slip(words.into()));
        }
        self.budget.spend(size as f64)?;
        Ok(size)
    }

    pub fn zeros(&self, shape: Shape) -> Fallible<Vec<f64>> {
        Ok(vec![0.0; self.claim(shape)?])
    }

    /// With `entry(row, column)` in each place.
    pub fn filled(&self, shape: Shape, entry: &dyn Fn(usize, usize) -> f64) -> Fallible<Vec<f64>> {
        let mut entries = self.zeros(shape)?;
        for (column, part) in entries.chunks_mut(shape[0].max(1)).enumerate() {
            for (row, place) in part.iter_mut().enumerate() {
                *place = entry(row, column);
            }
        }
        Ok(entries)
    }

    /// Comes before `array` is changed, for which one that is shared is copied.
    pub fn claim_copy(&self, array: &Rc<Array>) -> Fallible<()> {
        if Rc::strong_count(array) > 1 {
            self.claim(array.shape)?;
        }
        Ok(())
    }

    /// For changing all of `array` in place.
    pub fn own<'r>(&self, array: &'r mut Rc<Array>) -> Fallible<&'r mut Array> {
        self.claim_copy(array)?;
        Ok(Rc::make_mut(array))
    }
}

#[cold]
fn too_large(shape: Shape) -> Fault {
    // A count beyond this has been cut off, at a place that depends on the machine.
    let size = match shape.iter().any(|&side| side >= u32::MAX as usize) {
        true => "this size".into(),
        false => by(shape),
    };
    Fault::Slip(format!(
        "an array of {size} would have more than the limit of 4,000,000 entries"
    ))
}
