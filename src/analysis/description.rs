//! A problem in words and formulas, so that users can see what was read.

use serde::Serialize;

use crate::problem::definiteness::Monotonicity;
use crate::problem::expression::print::{self, TOO_LONG};
use crate::problem::{Affine, Problem, limits};
use crate::words::{grouped, rounded, signed_sum, subscripted};

const LONGEST_ROW: usize = 40;
const MOST_GROUPS: usize = 8;
const MOST_NAMED: usize = 12;

#[derive(Serialize, tsify::Tsify)]
pub struct Row {
    /// "0 ≤ q ≤ 4"
    pub variable: String,
    /// "F₁ = 2q − 3"
    pub formula: String,
}

/// The first rows of the problem.
pub fn rows(problem: &Problem) -> Vec<Row> {
    let row = |i| Row {
        variable: bounded(problem, i),
        formula: format!("{} = {}", row_label(i), formula(problem, i)),
    };
    (0..problem.n().min(limits::PRINTED_ROWS))
        .map(row)
        .collect()
}

pub fn row_label(i: usize) -> String {
    subscripted(&format!("F{}", i + 1))
}

fn formula(problem: &Problem, i: usize) -> String {
    match (&problem.tape, problem.function.affine()) {
        (Some(tape), _) => print::formula(tape, i, &|j| problem.label(j)),
        (None, Some(affine)) if affine.matrix.row(i).nth(LONGEST_ROW).is_none() => {
            let terms = affine
                .matrix
                .row(i)
                .map(|(j, value)| (value, problem.label(j)));
            signed_sum(terms.chain([(affine.offset[i], String::new())]))
        }
        _ => TOO_LONG.into(),
    }
}

/// The variables that are no multipliers or slacks. Those with the same bounds stand together.
pub fn variables(problem: &Problem) -> Vec<String> {
    let own = problem
        .origin
        .as_ref()
        .map_or(problem.n(), |origin| origin.variables);
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut others = 0;
    for i in 0..own {
        let is_alike = |group: &Vec<usize>| {
            (problem.lower[group[0]], problem.upper[group[0]])
                == (problem.lower[i], problem.upper[i])
        };
        match groups.iter().position(is_alike) {
            Some(place) => groups[place].push(i),
            None if groups.len() < MOST_GROUPS => groups.push(vec![i]),
            None => others += 1,
        }
    }
    let written = |group: &Vec<usize>| {
        let mut names: Vec<String> = group
            .iter()
            .take(MOST_NAMED)
            .map(|&i| problem.label(i))
            .collect();
        if group.len() > MOST_NAMED {
            names.splice(
                MOST_NAMED - 2..,
                ["…".into(), problem.label(group[group.len() - 1])],
            );
        }
        within_bounds(problem, group[0], &names.join(", "))
    };
    let rest = (others > 0).then(|| format!("and {} more", grouped(others)));
    groups.iter().map(written).chain(rest).collect()
}

pub fn bounded(problem: &Problem, i: usize) -> String {
    within_bounds(problem, i, &problem.label(i))
}

fn within_bounds(problem: &Problem, i: usize, name: &str) -> String {
    let [lower, upper] = [problem.lower[i], problem.upper[i]].map(|bound| rounded(bound, 6));
    match (problem.lower[i].is_finite(), problem.upper[i].is_finite()) {
        _ if problem.lower[i] == problem.upper[i] => format!("{name} = {lower}"),
        (true, true) => format!("{lower} ≤ {name} ≤ {upper}"),
        (true, false) => format!("{name} ≥ {lower}"),
        (false, true) => format!("{name} ≤ {upper}"),
        (false, false) => format!("{name} free"),
    }
}

/// What can be computed about the kind of problem.
pub fn kind(problem: &Problem) -> &'static str {
    if problem.function.affine().is_none() {
        return "nonlinear";
    }
    let known = Monotonicity::of(problem, &[]);
    match (known.is_monotone, known.is_strongly_monotone) {
        (_, Some(true)) => "affine, strongly monotone",
        (Some(true), Some(false)) => "affine, monotone, not strictly",
        (Some(true), None) => "affine, monotone",
        (Some(false), _) => "affine, not monotone",
        (None, _) => "affine",
    }
}

/// The problem in the formula language, at full precision. `rows` are its formulas, which an affine
/// F can do without.
pub fn as_text(problem: &Problem, rows: Option<Vec<String>>) -> Option<String> {
    let affine_rows = || {
        let affine = problem
            .function
            .affine()
            .filter(|_| problem.n() <= limits::PRINTED_ROWS)?;
        let row = |i: usize| {
            let terms = affine
                .matrix
                .row(i)
                .map(|(j, value)| format!("{}*x{}", exact(value), j + 1));
            terms
                .chain([exact(affine.offset[i])])
                .collect::<Vec<String>>()
                .join(" + ")
                .replace("+ -", "- ")
        };
        Some((0..problem.n()).map(row).collect())
    };
    let mut text: String = rows
        .or_else(affine_rows)?
        .iter()
        .zip(1..)
        .map(|(row, i)| format!("F{i} = {}\n", row.replace(['\r', '\n'], " ")))
        .collect();
    for i in
        (0..problem.n()).filter(|&i| (problem.lower[i], problem.upper[i]) != (0.0, f64::INFINITY))
    {
        text += &format!(
            "{} <= x{} <= {}\n",
            exact(problem.lower[i]),
            i + 1,
            exact(problem.upper[i])
        );
    }
    Some(text)
}

/// Row `i` of an LCP in the formula language, without its constant.
pub fn row_without_offset(problem: &Problem, lcp: &Affine, i: usize) -> String {
    let term = |(j, value): (usize, f64)| format!("{}*{}", exact(value), problem.name(j));
    let sum = lcp
        .matrix
        .row(i)
        .map(term)
        .reduce(|sum, term| format!("{sum} + {term}"))
        .unwrap_or("0".into());
    format!("{} >= 0 perp {}", problem.name(i), sum.replace("+ -", "- "))
}

/// The shortest text that reads back as `value`.
pub fn exact(value: f64) -> String {
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        format!("{}", value + 0.0)
    } else {
        format!("{value:e}")
    }
}
