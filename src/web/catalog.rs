//! `catalog`.

use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::values::to_js;
use crate::analysis::description;
use crate::error::Result;
use crate::problem::Problem;
use crate::problem::catalog::{Builtin, Source};

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct CatalogEntry {
    id: &'static str,
    title: &'static str,
    /// What the problem and its variables stand for.
    story: &'static str,
    teaches: &'static str,
    monotonicity: &'static str,
    credit: &'static str,
    /// The default size, which `names`, `starts` and `solutions` are for.
    n: usize,
    /// Whether the problem takes `n`.
    any_size: bool,
    names: Vec<String>,
    formulas: Vec<String>,
    starts: Vec<Vec<f64>>,
    solutions: Vec<Vec<f64>>,
}

/// The built-in problems.
#[wasm_bindgen(unchecked_return_type = "CatalogEntry[]")]
pub fn catalog() -> Result<JsValue> {
    Ok(to_js(
        &crate::catalog()
            .map(entry)
            .collect::<Result<Vec<CatalogEntry>>>()?,
    ))
}

fn entry(builtin: &Builtin) -> Result<CatalogEntry> {
    let &Builtin {
        id,
        title,
        story,
        teaches,
        monotonicity,
        credit,
        ..
    } = builtin;
    let problem = Problem::builtin(id, None)?;
    let (any_size, formulas, starts) = match &builtin.source {
        Source::Family(family) => (
            true,
            family.formulas.iter().map(|&line| line.into()).collect(),
            vec![problem.default_start()],
        ),
        Source::Text { starts, .. } => (
            false,
            description::formulas(&problem),
            starts.iter().map(|start| start.to_vec()).collect(),
        ),
    };
    let (n, names) = (
        problem.n(),
        (0..problem.n()).map(|i| problem.name(i)).collect(),
    );
    Ok(CatalogEntry {
        id,
        title,
        story,
        teaches,
        monotonicity,
        credit,
        n,
        any_size,
        names,
        formulas,
        starts,
        solutions: builtin.solutions(n),
    })
}
