//! The built-in problems.

mod classic;
mod families;
mod functions;
mod paper;

use super::Problem;
use crate::error::{Error, ErrorKind, Result};
use crate::words::{grouped, suggestion};

/// An entry of the [`catalog`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Builtin {
    /// The name that [`Problem::builtin`] takes.
    pub id: &'static str,
    /// A short name for menus.
    pub title: &'static str,
    /// What the problem and its variables stand for.
    pub story: &'static str,
    /// A sentence on what the problem shows.
    pub teaches: &'static str,
    /// Whether F is monotone, in words.
    pub monotonicity: &'static str,
    /// Where the problem comes from.
    pub credit: &'static str,
    /// The two variables that show it best.
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
    pub(crate) axes: [usize; 2],
    pub(crate) source: Source,
}

#[derive(Debug)]
pub enum Source {
    /// The first start is the default.
    Text {
        text: &'static str,
        starts: &'static [&'static [f64]],
        solutions: &'static [&'static [f64]],
    },
    Family(Family),
}

#[derive(Debug)]
pub struct Family {
    /// F for any n, as it is printed.
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
    pub formulas: &'static [&'static str],
    /// The problem in the formula language. `build` gives the same, without reading and beyond the
    /// limits of a text.
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
    pub text: fn(usize) -> String,
    pub default_n: usize,
    pub largest_n: usize,
    pub build: fn(usize) -> Result<Problem>,
    pub solution: Option<fn(usize) -> Vec<f64>>,
}

/// The built-in problems.
pub fn catalog() -> impl Iterator<Item = &'static Builtin> {
    paper::PROBLEMS
        .iter()
        .chain(&classic::PROBLEMS)
        .chain(&functions::PROBLEMS)
}

pub fn find(id: &str) -> Result<&'static Builtin> {
    catalog().find(|builtin| builtin.id == id).ok_or_else(|| {
        let ids: Vec<&str> = catalog().map(|builtin| builtin.id).collect();
        let meant = suggestion(id, ids.iter().copied());
        Error::problem(format!(
            "There is no built-in problem {}.{meant} The ids are {}.",
            crate::words::quoted(id),
            ids.join(", ")
        ))
    })
}

impl Builtin {
    /// The starts used in the literature; the first is the default.
    /// Empty for a problem that comes in any size, which has one start for each size.
    pub fn starts(&self) -> &'static [&'static [f64]] {
        match self.source {
            Source::Text { starts, .. } => starts,
            Source::Family(_) => &[],
        }
    }

    /// The problem in the formula language.
    #[cfg(any(feature = "web", test))]
    pub(crate) fn text(&self, n: usize) -> String {
        match &self.source {
            Source::Text { text, .. } => (*text).into(),
            Source::Family(family) => (family.text)(n),
        }
    }

    /// The known solutions with `n` variables. There may be others.
    pub fn solutions(&self, n: usize) -> Vec<Vec<f64>> {
        match &self.source {
            Source::Text { solutions, .. } => solutions
                .iter()
                .filter(|x| x.len() == n)
                .map(|x| x.to_vec())
                .collect(),
            Source::Family(family) => family
                .solution
                .filter(|_| (1..=family.largest_n).contains(&n))
                .map(|solution| solution(n))
                .into_iter()
                .collect(),
        }
    }
}

impl Problem {
    /// The [`catalog`]'s problem `id`. `n` sets the number of variables of one that comes in any
    /// size.
    pub fn builtin(id: &str, n: Option<usize>) -> Result<Self> {
        match &find(id)?.source {
            Source::Text { text, starts, .. } => {
                let mut problem = Self::from_text(text)?.starting_at(Some(starts[0].to_vec()));
                // Programs know a labelled problem's variables as x1, x2, ….
                if problem.names.iter().any(|name| name.contains('[')) {
                    let numbered = (1..=problem.n()).map(|i| format!("x{i}")).collect();
                    problem.aliases = std::mem::replace(&mut problem.names, numbered);
                }
                match n {
                    Some(n) if n != problem.n() => Err(Error::new(
                        "n",
                        format!("{id} always has n = {}. Leave n out.", problem.n()),
                    )),
                    _ => Ok(problem),
                }
            }
            Source::Family(family) => match n.unwrap_or(family.default_n) {
                n if (1..=family.largest_n).contains(&n) => (family.build)(n),
                n => {
                    let largest = grouped(family.largest_n);
                    let error = Error::new(
                        "n",
                        format!("n must be a whole number from 1 to {largest}."),
                    );
                    Err(match n {
                        0 => error,
                        _ => error.of_kind(ErrorKind::TooLarge),
                    })
                }
            },
        }
    }
}
