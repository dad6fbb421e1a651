//! The tableaux of a run of Lemke's method, as one would work them by hand.
//!
//! They follow the solver's own pivots, in fractions for as long as those stay short. The system is
//! w − Mz − z₀ = q.

use crate::interval::Numeral;
use crate::methods::Pivots;
use crate::methods::lemke::{LARGEST_TAUGHT, StandardForm};
use crate::problem::Problem;
use crate::words::{rounded, subscripted};

/// A number is taken for a fraction if its denominator is at most this, and it differs by no more
/// than this share.
const LARGEST_DENOMINATOR: f64 = 1e5;
const RECOGNISED_WITHIN: f64 = 4.0 * f64::EPSILON;
/// Longer numerators and denominators say less than a decimal.
const LONGEST_TERM: i64 = 999_999;

#[derive(Clone)]
pub struct Tableau {
    /// Columns 0..n are w, n..2n are z, 2n is z₀, and the last is q.
    pub rows: Vec<Vec<Numeral>>,
    /// The variable of each row.
    pub basis: Vec<usize>,
    /// The variable that has just left.
    pub left: Option<usize>,
}

impl Tableau {
    pub fn first(problem: &Problem) -> Option<Self> {
        let form = (problem.n() <= LARGEST_TAUGHT).then(|| StandardForm::unscaled(problem))??;
        let n = form.offset.len();
        let row = |i: usize| {
            let slacks = (0..n).map(|j| f64::from(i == j));
            let entries = slacks
                .chain((0..n).map(|j| -form.columns.get(j, i)))
                .chain([-1.0, form.offset[i]]);
            entries.map(as_fraction).collect()
        };
        Some(Self {
            rows: (0..n).map(row).collect(),
            basis: (0..n).collect(),
            left: None,
        })
    }

    /// This one, and the one after each pivot.
    pub fn and_after(self, pivots: &Pivots) -> impl Iterator<Item = Self> {
        let mut steps = pivots.steps.iter();
        std::iter::successors(Some(self), move |before| {
            steps
                .next()
                .map(|&(row, entering)| before.pivoted(row, entering))
        })
    }

    fn pivoted(&self, row: usize, entering: usize) -> Self {
        let mut next = self.clone();
        let scaled: Vec<Numeral> = self.rows[row]
            .iter()
            .map(|&entry| entry / self.rows[row][entering])
            .collect();
        for other in &mut next.rows {
            let factor = other[entering];
            other
                .iter_mut()
                .zip(&scaled)
                .for_each(|(entry, &own)| *entry = *entry - factor * own);
            other[entering] = Numeral::ZERO;
        }
        next.rows[row] = scaled;
        next.rows[row][entering] = Numeral::exactly(1.0);
        next.left = Some(std::mem::replace(&mut next.basis[row], entering));
        next
    }

    pub fn artificial(&self) -> usize {
        2 * self.rows.len()
    }

    pub fn value(&self, row: usize) -> Numeral {
        self.rows[row][self.artificial() + 1]
    }

    pub fn z0(&self) -> Numeral {
        let row = self
            .basis
            .iter()
            .position(|&variable| variable == self.artificial());
        row.map_or(Numeral::ZERO, |row| self.value(row))
    }

    /// z₀ at first, and then the partner of the variable that has left. `None` once the basis is a
    /// solution.
    pub fn entering(&self) -> Option<usize> {
        let n = self.rows.len();
        match self.left {
            None => (0..n)
                .any(|row| self.value(row).value < 0.0)
                .then_some(2 * n),
            Some(left) => (!self.z0().is_zero()).then_some((left + n) % (2 * n)),
        }
    }

    /// How far the entering variable can grow before this row's reaches 0, if it ever does.
    pub fn ratio(&self, row: usize) -> Option<Numeral> {
        let entry = self.rows[row][self.entering().filter(|_| self.left.is_some())?];
        (entry.enclosure().low > 0.0).then(|| self.value(row) / entry)
    }
}

/// The simplest fraction that rounds to `value`, by continued fractions. 0.1 and 1/3 are meant as
/// such.
fn as_fraction(value: f64) -> Numeral {
    let ([mut before, mut last], mut rest) = ([[0.0, 1.0], [1.0, 0.0]], value);
    while last[1] <= LARGEST_DENOMINATOR && rest.is_finite() {
        (before, last) = (
            last,
            [0, 1].map(|part| rest.floor() * last[part] + before[part]),
        );
        if last[1] <= LARGEST_DENOMINATOR
            && (last[0] / last[1] - value).abs() <= RECOGNISED_WITHIN * value.abs()
        {
            return Numeral::exactly(last[0]) / Numeral::exactly(last[1]);
        }
        rest = 1.0 / (rest - rest.floor());
    }
    Numeral::rounded_to(value)
}

/// As a fraction, or else as a decimal behind ≈.
pub fn in_words(number: Numeral) -> String {
    match number
        .as_fraction()
        .filter(|terms| terms.0.abs().max(terms.1) <= LONGEST_TERM)
    {
        Some((whole, 1)) => whole.to_string().replace('-', "−"),
        Some((numerator, denominator)) => format!("{numerator}/{denominator}").replace('-', "−"),
        None if number.enclosure().contains(0.0) => "≈0".into(),
        None => format!("≈{}", rounded(number.value, 4)),
    }
}

/// The names of the columns but q. A z measures its variable from a bound.
pub fn column_names(problem: &Problem) -> Vec<String> {
    let (mut own, mut further) = (Vec::new(), Vec::new());
    for i in 0..problem.n() {
        let (name, lower, upper) = (problem.label(i), problem.lower[i], problem.upper[i]);
        own.push(match (lower.is_finite(), upper.is_finite()) {
            (true, _) if lower == 0.0 => name.clone(),
            (true, _) => format!(
                "({name} {} {})",
                if lower > 0.0 { '−' } else { '+' },
                rounded(lower.abs(), 6)
            ),
            (false, true) => format!("({} − {name})", rounded(upper, 6)),
            (false, false) => format!("{name}⁺"),
        });
        further.extend(match (lower.is_finite(), upper.is_finite()) {
            (true, true) => Some(format!("μ({name})")),
            (false, false) => Some(format!("{name}⁻")),
            _ => None,
        });
    }
    own.append(&mut further);
    let is_taken = |stem: &str| own.iter().any(|name| name.starts_with(stem));
    let stem = ["w", "s", "v"]
        .into_iter()
        .find(|stem| !is_taken(stem))
        .unwrap_or("F");
    let slacks = (1..=own.len()).map(|i| subscripted(&format!("{stem}{i}")));
    slacks
        .chain(own.iter().cloned())
        .chain(["z₀".into()])
        .collect()
}
