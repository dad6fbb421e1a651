//! Gives the text of an affine problem another constant term, and leaves the rest as it was
//! written.
//!
//! The constants can stand in a vector, a row or a parameter. So each number is tried, and the text
//! read again.

use crate::problem::Problem;
use crate::syntax::{Expr, Form, Joint, Span, Text};
use crate::words::as_printed;

/// A longer text would be read too often for a drag.
const MOST_NUMBERS: usize = 100;
const TOLERANCE: f64 = 1e-10;

/// A number with its sign, or the empty place at the end of a line.
struct Slot {
    span: Span,
    value: f64,
    /// Whether it is added to something, so that it needs a sign.
    follows_term: bool,
}

/// `None` if no number of the text stands for an entry alone. NaN keeps an entry.
pub fn with_offset(text: &str, offset: &[f64]) -> Option<String> {
    offset
        .iter()
        .enumerate()
        .try_fold(text.into(), |text: String, (row, &entry)| {
            with_entry(&text, row, entry)
        })
}

fn with_entry(text: &str, row: usize, entry: f64) -> Option<String> {
    let problem = Problem::from_text(text).ok()?;
    let slots =
        Some(slots(&problem.origin.as_ref()?.text)).filter(|slots| slots.len() <= MOST_NUMBERS)?;
    let before = problem.function.affine()?;
    let (n, old) = (problem.n(), *before.offset.get(row)?);
    if entry.is_nan() || entry == old {
        return Some(text.into());
    }
    let is_as_wanted = |edited: &String| {
        let Ok(read) = Problem::from_text(edited) else {
            return false;
        };
        let is_alike = read.names == problem.names && read.bounds() == problem.bounds();
        read.function
            .affine()
            .filter(|_| is_alike)
            .is_some_and(|after| {
                (after.offset[row] - entry).abs() <= TOLERANCE * entry.abs().max(old.abs())
                    && (0..n).all(|i| i == row || after.offset[i] == before.offset[i])
                    && (0..n).all(|i| after.matrix.row(i).eq(before.matrix.row(i)))
            })
    };
    let edits = |slot: Slot| {
        [1.0, -1.0].map(|sign| slot.filled(text, sign * entry + (slot.value - sign * old)))
    };
    slots.into_iter().flat_map(edits).find(is_as_wanted)
}

/// The numbers come first, so that a row gains a constant only if it has none.
fn slots(text: &Text) -> Vec<Slot> {
    let mut slots = Vec::new();
    for part in text
        .statements
        .iter()
        .flat_map(|statement| statement.parts())
    {
        add_numbers(part, &text.source, &mut slots);
    }
    slots.extend(text.statements.iter().map(|statement| Slot {
        span: statement.span.end..statement.span.end,
        value: 0.0,
        follows_term: true,
    }));
    slots
}

fn add_numbers(expr: &Expr, source: &str, slots: &mut Vec<Slot>) {
    if let Some(value) = constant(expr) {
        let span = expr.span.clone();
        return slots.push(Slot {
            span,
            value,
            follows_term: false,
        });
    }
    let Form::Sum(terms) = &expr.form else {
        return expr.each_part(&mut |part| add_numbers(part, source, slots));
    };
    add_numbers(&terms[0].1, source, slots);
    for pair in terms.windows(2) {
        let (is_subtracted, term) = &pair[1];
        let sign = source
            .get(pair[0].1.span.end..term.span.start)
            .map(str::trim_start);
        match constant(term).zip(sign) {
            Some((size, sign)) => slots.push(Slot {
                span: term.span.start - sign.len()..term.span.end,
                value: if *is_subtracted { -size } else { size },
                follows_term: true,
            }),
            None => add_numbers(term, source, slots),
        }
    }
}

/// The value of `-2` or `1/3`.
fn constant(expr: &Expr) -> Option<f64> {
    match &expr.form {
        Form::Product(factors) => match &factors[..] {
            [(_, above), (Joint::Over, below)] => {
                Some(above.literal()?.value / below.literal()?.value)
            }
            _ => None,
        },
        _ => Some(expr.literal()?.value),
    }
}

impl Slot {
    fn filled(&self, text: &str, value: f64) -> String {
        let size = as_printed(value.abs(), 12);
        let sign = match (self.follows_term, value < 0.0) {
            (true, true) => "- ",
            (true, false) => "+ ",
            (false, true) => "-",
            (false, false) => "",
        };
        let gap = if self.span.is_empty() { " " } else { "" };
        format!(
            "{}{gap}{sign}{size}{}",
            &text[..self.span.start],
            &text[self.span.end..]
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_constants_change() {
        let cases = [
            (
                "M = [1 2; 2 1]\nq = [{}]\nx >= 0 perp M*x + q",
                "-1; -1",
                "0.5; -3",
            ),
            (
                "M = [1 2; 2 1]; q = [{}]' # é\nx >= 0 ⊥ M*x + q",
                "-1/3 2",
                "0.5 -3",
            ),
            (
                "F1 = x1 + 2x2 {}",
                "- 1\nF2 = 1 + 2x1 + x2",
                "+ 0.5\nF2 = -3 + 2x1 + x2",
            ),
            (
                "F1 = x1{}",
                " # none\nF2 = 2(x2 - 1)",
                " + 0.5 # none\nF2 = 2(x2 - 1) - 1",
            ),
            (
                "param c = {}",
                "2\nu >= 0 ⊥ u - c\nv >= 0 ⊥ u + v >= 1",
                "-0.5\nu >= 0 ⊥ u - c\nv >= 0 ⊥ u + v >= 3",
            ),
        ];
        for (frame, before, after) in cases {
            assert_eq!(
                with_offset(&frame.replace("{}", before), &[0.5, -3.0]),
                Some(frame.replace("{}", after))
            );
        }
        assert_eq!(
            with_offset("M = [1 2; 2 1]\nx >= 0 ⊥ M*x - 1", &[0.5, -3.0]),
            None
        );
    }
}
