//! Narrows a cell by the mean value theorem, which is sharp where the cell is small and propagation
//! is not.

use super::boxes::anchor;
use super::cell::Cell;
use crate::budget::Budget;
use crate::interval::Interval;
use crate::linear::DenseLu;
use crate::problem::expression::Tape;

/// What a step has shown of a cell.
#[derive(Clone, Copy, PartialEq)]
pub enum Finding {
    Empty,
    /// The Jacobian of its equations is regular throughout, so they have at most one root in it.
    Regular,
    Nothing,
}

/// `sizes` are typical of the variables.
pub fn step(tape: &Tape, cell: &mut Cell, sizes: &[f64]) -> Finding {
    let ranges = tape.enclose(&cell.region);
    let rows: Vec<usize> = (0..ranges.len())
        .filter(|&i| cell.wanted[i].is_some() && ranges[i].is_defined())
        .collect();
    let slopes = tape.enclose_slopes(&cell.region, &rows);
    let centre: Vec<Interval> = cell
        .region
        .iter()
        .map(|&range| Interval::point(anchor(range)))
        .collect();
    let at_centre = tape.enclose(&centre);
    let offsets: Vec<Interval> = cell
        .region
        .iter()
        .zip(&centre)
        .map(|(&range, &middle)| range - middle)
        .collect();
    for (&i, slopes) in rows.iter().zip(&slopes) {
        let range = slopes
            .iter()
            .fold(at_centre[i], |sum, &(j, slope)| sum + slope * offsets[j]);
        if range.is_defined() && cell.wanted[i].is_some_and(|wanted| !wanted.meets(range)) {
            return Finding::Empty;
        }
    }
    let equations = cell.equations();
    let n = equations.len();
    let (mut jacobian, mut residual) = (vec![Interval::ZERO; n * n], Vec::new());
    for (k, i) in equations.iter().enumerate() {
        let Ok(row) = rows.binary_search(i) else {
            return Finding::Nothing;
        };
        residual.push(at_centre[*i]);
        for &(j, slope) in &slopes[row] {
            match equations.binary_search(&j) {
                Ok(l) => jacobian[k * n + l] = slope,
                Err(_) => residual[k] = residual[k] + slope * offsets[j],
            }
        }
    }
    let is_bounded = jacobian
        .iter()
        .chain(&residual)
        .all(|range| range.is_bounded());
    let Some(system) = is_bounded
        .then(|| preconditioned(&jacobian, &residual))
        .flatten()
    else {
        return Finding::Nothing;
    };
    gauss_seidel(&system, cell, &centre, sizes)
}

/// Each row of C·J with its entry of C·r, where C is near the inverse of J.
fn preconditioned(
    jacobian: &[Interval],
    residual: &[Interval],
) -> Option<Vec<(Vec<Interval>, Interval)>> {
    let (n, mut lu) = (residual.len(), DenseLu::default());
    lu.entries = (0..n * n)
        .map(|at| jacobian[at % n * n + at / n].midpoint())
        .collect();
    // The search has paid for this step as a whole.
    (lu.factor(n, &Budget::unlimited()) == Ok(true)).then_some(())?;
    let row = |k: usize| {
        let mut weights: Vec<f64> = (0..n).map(|l| f64::from(l == k)).collect();
        lu.solve(&mut weights);
        let combined = |entry: &dyn Fn(usize) -> Interval| {
            (0..n).fold(Interval::ZERO, |sum, l| {
                sum + Interval::point(weights[l]) * entry(l)
            })
        };
        let entries: Vec<Interval> = (0..n)
            .map(|column| combined(&|l| jacobian[l * n + column]))
            .collect();
        let target = combined(&|l| residual[l]);
        let is_bounded = entries
            .iter()
            .chain([&target])
            .all(|range| range.is_bounded());
        is_bounded.then_some((entries, target))
    };
    (0..n).map(row).collect()
}

/// Hansen and Sengupta's operator (1981).
fn gauss_seidel(
    system: &[(Vec<Interval>, Interval)],
    cell: &mut Cell,
    centre: &[Interval],
    sizes: &[f64],
) -> Finding {
    let (equations, mut is_dominant) = (cell.equations(), true);
    for (k, ((entries, target), &i)) in system.iter().zip(&equations).enumerate() {
        let (mut others, mut weight) = (*target, Interval::ZERO);
        for (&entry, &j) in entries.iter().zip(&equations).filter(|(_, j)| **j != i) {
            others = others + entry * (cell.region[j] - centre[j]);
            weight = weight + entry.abs() * Interval::point(sizes[j]);
        }
        is_dominant &= (entries[k].abs() * Interval::point(sizes[i])).low > weight.high;
        if others.is_defined() {
            let offset = (-others).cofactors_within(entries[k], cell.region[i] - centre[i]);
            cell.region[i] = cell.region[i].intersection(centre[i] + offset);
        }
        if !cell.region[i].is_defined() {
            return Finding::Empty;
        }
    }
    if is_dominant {
        Finding::Regular
    } else {
        Finding::Nothing
    }
}
