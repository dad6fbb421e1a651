//! `A\b`: a square system, or least squares.

use super::room::{Fallible, Fault, Room};
use super::value::Value;
use crate::linear::DenseLu;
use crate::vector::{add_scaled, all_finite, dot, largest_magnitude, norm};

pub const SINGULAR: Fault = Fault::Unfit("and the system is singular");

pub fn solve(matrix: &Value, sides: &Value, room: &Room) -> Fallible<Value> {
    let ([rows, unknowns], [others, count]) = (matrix.shape(), sides.shape());
    if rows * unknowns + sides.len() == 0 {
        return Ok(Value::column(Vec::new()));
    }
    if rows != others {
        return Err(Fault::Unfit("so they make no linear system"));
    }
    if rows < unknowns {
        return Err(Fault::Unfit(
            "so the system has more unknowns than equations",
        ));
    }
    let mut entries = room.zeros([unknowns, count])?;
    if !all_finite(matrix.entries()) {
        entries.fill(f64::NAN);
    } else if rows == unknowns {
        entries.copy_from_slice(sides.entries());
        solve_square(matrix, &mut entries, room)?;
    } else if unknowns > 0 {
        least_squares(matrix, sides.entries(), &mut entries, room)?;
    }
    Ok(Value::of([unknowns, count], entries))
}

/// The power of two that brings `size` near 1. Scaling by it rounds nothing.
fn balance(size: f64) -> f64 {
    match size.is_normal() {
        true => (-size.log2().round()).exp2(),
        false => 1.0,
    }
}

/// Rows and columns are balanced first, so that units do not pass for singularity.
fn solve_square(matrix: &Value, sides: &mut [f64], room: &Room) -> Fallible<()> {
    let n = matrix.shape()[0];
    let mut lu = DenseLu::default();
    lu.entries = room.filled([n; 2], &|column, row| matrix.entries()[column * n + row])?;
    let (mut row_factors, mut largest) = (Vec::new(), vec![0.0f64; n]);
    for row in lu.entries.chunks_mut(n) {
        let factor = balance(largest_magnitude(row));
        row_factors.push(factor);
        for (entry, largest) in row.iter_mut().zip(&mut largest) {
            *entry *= factor;
            *largest = largest.max(entry.abs());
        }
    }
    let column_factors: Vec<f64> = largest.into_iter().map(balance).collect();
    for row in lu.entries.chunks_mut(n) {
        scale(row, &column_factors);
    }
    // A pivot below the rounding of the elimination may as well be 0.
    if !lu.factor(n, room.budget)? || lu.pivot_ratio() <= n as f64 * f64::EPSILON {
        return Err(SINGULAR);
    }
    for side in sides.chunks_mut(n) {
        room.budget.spend((n * n) as f64)?;
        scale(side, &row_factors);
        lu.solve(side);
        scale(side, &column_factors);
    }
    Ok(())
}

fn scale(entries: &mut [f64], factors: &[f64]) {
    for (entry, factor) in entries.iter_mut().zip(factors) {
        *entry *= factor;
    }
}

/// By modified Gram–Schmidt, with the right-hand sides as further columns (Björck, 1967).
fn least_squares(
    matrix: &Value,
    sides: &[f64],
    solutions: &mut [f64],
    room: &Room,
) -> Fallible<()> {
    let [rows, unknowns] = matrix.shape();
    let width = unknowns + sides.len() / rows;
    room.claim([rows, width])?;
    let mut columns = [matrix.entries(), sides].concat();
    // By columns: R, and then Qᵀb for each b.
    let mut factor = room.zeros([unknowns, width])?;
    for k in 0..unknowns {
        room.budget.spend(2.0 * columns.len() as f64)?;
        let (pivot, later) = columns[k * rows..].split_at_mut(rows);
        let length = norm(pivot);
        if length <= rows as f64 * f64::EPSILON * norm(&matrix.entries()[k * rows..][..rows]) {
            return Err(SINGULAR);
        }
        factor[k * unknowns + k] = length;
        for (j, column) in (k + 1..).zip(later.chunks_mut(rows)) {
            let share = dot(pivot, column) / length;
            factor[j * unknowns + k] = share;
            add_scaled(column, -share / length, pivot);
        }
    }
    solutions.copy_from_slice(&factor[unknowns * unknowns..]);
    for solution in solutions.chunks_mut(unknowns) {
        for k in (0..unknowns).rev() {
            solution[k] /= factor[k * unknowns + k];
            let known = solution[k];
            add_scaled(&mut solution[..k], -known, &factor[k * unknowns..][..k]);
        }
    }
    Ok(())
}
