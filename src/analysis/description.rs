//! A problem in words and formulas, so that users can see what was read.

use foldhash::HashMap;
use serde::Serialize;

use crate::input::formula::parse;
use crate::problem::definiteness::Monotonicity;
use crate::problem::expression::print::{self, TOO_LONG};
use crate::problem::{Affine, Problem, limits};
use crate::syntax::tex;
use crate::words::{as_printed, exact, grouped, rounded, signed_sum, subscripted};

const LONGEST_ROW: usize = 40;
const MOST_GROUPS: usize = 8;
const MOST_NAMED: usize = 12;
const BOUND_DIGITS: usize = 6;

#[derive(Serialize, tsify::Tsify)]
pub struct Row {
    /// "0 ≤ q ≤ 4"
    pub variable: String,
    /// "F₁ = 2q − 3"
    pub formula: String,
    /// Those two in TeX.
    pub tex: [String; 2],
}

/// The first rows of the problem.
pub fn rows(problem: &Problem) -> Vec<Row> {
    let row = |(i, formula)| Row {
        variable: bounded(problem, i),
        formula,
        tex: [
            within_bounds(problem, i, &tex::name(&problem.alias(i)), &TEX),
            format!("F_{{{}}} = {}", i + 1, formula_as_tex(problem, i)),
        ],
    };
    formulas(problem).into_iter().enumerate().map(row).collect()
}

/// The first rows as plain text: "F₁ = 2q − 3".
pub fn formulas(problem: &Problem) -> Vec<String> {
    let label = |j| problem.label(j);
    let row = |i| format!("{} = {}", row_label(i), formula(problem, i, &label));
    (0..problem.n().min(limits::PRINTED_ROWS))
        .map(row)
        .collect()
}

pub fn row_label(i: usize) -> String {
    subscripted(&format!("F{}", i + 1))
}

fn formula(problem: &Problem, i: usize, label: &dyn Fn(usize) -> String) -> String {
    match (&problem.tape, problem.function.affine()) {
        (Some(tape), _) => print::formula(tape, i, label),
        (None, Some(affine)) if affine.matrix.row(i).nth(LONGEST_ROW).is_none() => {
            let terms = affine.matrix.row(i).map(|(j, value)| (value, label(j)));
            signed_sum(terms.chain([(affine.offset[i], String::new())]))
        }
        _ => TOO_LONG.into(),
    }
}

/// The printed row is read back, so that it is typeset as a user's line is. Its variables go by
/// number meanwhile, since an entry such as `x[a,3]` reads as one only in its own text.
fn formula_as_tex(problem: &Problem, i: usize) -> String {
    let printed = formula(problem, i, &|j| format!("x{j}"));
    let named = |spelling: &str| match spelling.strip_prefix('x').map(str::parse) {
        Some(Ok(j)) => problem.alias(j),
        _ => spelling.into(),
    };
    Some(printed)
        .filter(|printed| printed != TOO_LONG)
        .and_then(|printed| parse(&format!("F1 = {printed}")).ok()?.tex_of_row(&named))
        .unwrap_or_else(|| format!("\\text{{{TOO_LONG}}}"))
}

/// The variables that are no multipliers or slacks, in TeX. Those with the same bounds stand
/// together, and an indexed one goes by its stem if all its entries do.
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
    let uniform = uniform_stems(problem, own);
    let name = |&i: &usize| {
        let alias = problem.alias(i);
        let stem = stem_of(&alias).filter(|&stem| uniform.get(stem) == Some(&true));
        tex::name(stem.unwrap_or(&alias))
    };
    let written = |group: &Vec<usize>| {
        let mut names: Vec<String> = Vec::new();
        for name in group.iter().map(name) {
            if names.len() > MOST_NAMED {
                break;
            }
            if !names.contains(&name) {
                names.push(name);
            }
        }
        if names.len() > MOST_NAMED {
            let last = name(&group[group.len() - 1]);
            names.splice(MOST_NAMED - 2.., ["\\dots".into(), last]);
        }
        within_bounds(problem, group[0], &names.join(", "), &TEX)
    };
    let rest = (others > 0).then(|| format!("\\text{{and {} more}}", grouped(others)));
    groups.iter().map(written).chain(rest).collect()
}

/// The x of `x[a,3]`.
fn stem_of(name: &str) -> Option<&str> {
    Some(name.split_once('[')?.0)
}

/// For each indexed name among the first `count`: whether all its entries have the same bounds.
fn uniform_stems(problem: &Problem, count: usize) -> HashMap<String, bool> {
    let (mut first_bounds, mut uniform) = (HashMap::default(), HashMap::default());
    for i in 0..count.min(problem.names.len()) {
        let Some(stem) = stem_of(&problem.alias(i)).map(String::from) else {
            continue;
        };
        let bounds = (problem.lower[i], problem.upper[i]);
        let first = *first_bounds.entry(stem.clone()).or_insert(bounds);
        *uniform.entry(stem).or_insert(true) &= bounds == first;
    }
    uniform
}

pub fn bounded(problem: &Problem, i: usize) -> String {
    within_bounds(problem, i, &problem.label(i), &PLAIN)
}

/// What plain text and TeX write differently in a bound.
struct Notation {
    number: fn(f64) -> String,
    free: &'static str,
}

const PLAIN: Notation = Notation {
    number: |bound| rounded(bound, BOUND_DIGITS),
    free: " free",
};
const TEX: Notation = Notation {
    number: |bound| tex::number(as_printed(bound, BOUND_DIGITS) + 0.0),
    free: "\\text{ free}",
};

fn within_bounds(problem: &Problem, i: usize, name: &str, notation: &Notation) -> String {
    let [lower, upper] = [problem.lower[i], problem.upper[i]].map(notation.number);
    match (problem.lower[i].is_finite(), problem.upper[i].is_finite()) {
        _ if problem.lower[i] == problem.upper[i] => format!("{name} = {lower}"),
        (true, true) => format!("{lower} ≤ {name} ≤ {upper}"),
        (true, false) => format!("{name} ≥ {lower}"),
        (false, true) => format!("{name} ≤ {upper}"),
        (false, false) => format!("{name}{}", notation.free),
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::catalog::catalog;

    #[test]
    fn a_row_is_typeset_with_its_names_and_bounds() {
        let text = "-1e-7 <= price <= 4 ⊥ price^2/(1 + y) - sqrt(y)\ny free ⊥ y*price - 2";
        let rows = rows(&Problem::from_text(text).unwrap());
        let cells = rows.iter().flat_map(|row| &row.tex);
        assert_eq!(
            cells.collect::<Vec<_>>(),
            [
                r"-1\cdot 10^{-7} ≤ \mathrm{price} ≤ 4",
                r"F_{1} = \frac{\mathrm{price}^{2}}{y + 1} - \sqrt{y}",
                r"y\text{ free}",
                r"F_{2} = y \cdot \mathrm{price} - 2",
            ]
        );
    }

    #[test]
    fn entries_with_the_same_bounds_go_by_their_stem() {
        let text = "minimize sum(x[i, i]^2 + y[i, i]^2 for i in 1..2)\nx[i, i] >= 0 for i in 1..2\ny[i, i] >= i for i in 1..2";
        let variables = variables(&Problem::from_text(text).unwrap());
        assert_eq!(variables, ["x ≥ 0", "y_{1,1} ≥ 1", "y_{2,2} ≥ 2"]);
    }

    #[test]
    fn every_built_in_row_that_is_printed_is_typeset() {
        for builtin in catalog() {
            let problem = Problem::builtin(builtin.id, None).unwrap();
            for Row { formula, tex, .. } in rows(&problem) {
                let is_too_long = [&formula, &tex[1]].map(|text| text.contains(TOO_LONG));
                assert_eq!(is_too_long[0], is_too_long[1], "{formula}");
            }
        }
    }
}
