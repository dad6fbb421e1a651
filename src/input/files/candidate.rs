//! One way to read a file: its arrays, and what the user should be told about them.

use super::assemble::role_of;
use super::block::Block;
use super::labels::names_array;
use super::order::Order;
use crate::error::{Error, Result};
use crate::words::quoted;

/// A saved workspace holds far fewer, and each costs a note.
pub const MOST_VARIABLES: usize = 1000;

#[derive(Default)]
pub struct Candidate {
    pub blocks: Vec<Block>,
    pub notes: Vec<String>,
    /// What could not be read, and why. It also explains a failure to find M or q.
    pub omissions: Vec<String>,
    /// The names of the variables among those that are not merely empty.
    pub unreadable: Vec<String>,
    pub orders: Vec<Order>,
    /// Whether a title or a heading says so.
    pub says_maximize: bool,
}

/// A variable of a file that is intact: its numbers, or why it has none that could be used.
pub type Variable = Result<Block>;

impl Candidate {
    pub fn of(blocks: Vec<Block>) -> Self {
        Self {
            blocks,
            ..Self::default()
        }
    }

    /// A single array goes by the name of its file or sheet, unless its own name says what it is.
    pub fn name_lone_block(&mut self, name: &str) {
        if let [only] = &mut self.blocks[..]
            && role_of(&only.name).is_none()
            && (names_array(name) || !names_array(&only.name))
        {
            only.name = name.into();
        }
    }

    /// A variable that cannot be used is left out, unless its name makes it part of the problem.
    pub fn add(&mut self, name: &str, variable: Variable) -> Result<()> {
        if self.blocks.len() + self.omissions.len() >= MOST_VARIABLES {
            return Err(Error::too_large(
                "The file holds too many variables. Save only M, q and the bounds.",
            ));
        }
        match variable {
            Ok(block) => self.blocks.push(block.named(name)),
            Err(error) if is_essential(name) => return Err(error.within(quoted(name))),
            Err(error) => {
                self.omissions
                    .push(format!("{} was left out. {error}", quoted(name)));
                self.unreadable.push(name.into());
            }
        }
        Ok(())
    }

    /// MATLAB and Octave write `[]` for a bound that is not given.
    pub fn add_empty(&mut self, name: &str) {
        if self.omissions.len() < MOST_VARIABLES {
            self.omissions
                .push(format!("{} was left out. It is empty.", quoted(name)));
        }
    }
}

/// A workspace has other uses for letters such as a, m and L.
fn is_essential(name: &str) -> bool {
    ["M", "q", "l", "u"].contains(&name) || name.len() > 1 && role_of(name).is_some()
}

pub fn not_real() -> Error {
    Error::problem("It is not an array of real numbers.")
}

pub fn structure() -> Error {
    Error::problem("It is a struct. Save its fields with save('lcp.mat', '-struct', 'name').")
}

pub fn too_many_dimensions(count: usize) -> Error {
    Error::problem(format!("The array has {count} dimensions; a matrix has 2."))
}
