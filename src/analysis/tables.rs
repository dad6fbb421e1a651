//! The paper's tables, computed again beside the printed values.

use serde::Serialize;

use super::paper::{DESCENT_TABLES, LBFGS_TABLES, MEMORIES, SIZES};
use crate::error::Result;
use crate::merit::Merit;
use crate::problem::{Problem, catalog};
use crate::run::solve;
use crate::strategy::{Method, Options};
use crate::vector::sorted_by;
use crate::words::point_in_words;

#[derive(Serialize, tsify::Tsify)]
pub struct Comparison {
    pub summary: String,
    #[tsify(type = "PaperTable[]")]
    pub tables: Vec<Table>,
}

#[derive(Serialize, tsify::Tsify)]
#[tsify(rename = "PaperTable")]
pub struct Table {
    title: String,
    problem: &'static str,
    #[tsify(type = "Method")]
    method: &'static str,
    head: Vec<String>,
    #[tsify(type = "PaperRow[]")]
    rows: Vec<Row>,
}

#[derive(Serialize, tsify::Tsify)]
#[tsify(rename = "PaperRow", missing_as_null)]
struct Row {
    label: String,
    n: Option<usize>,
    start: Option<&'static [f64]>,
    #[tsify(type = "PaperCell[]")]
    cells: Vec<Cell>,
}

#[derive(Serialize, tsify::Tsify)]
#[tsify(rename = "PaperCell")]
struct Cell {
    #[tsify(type = "Merit")]
    merit: &'static str,
    memory: usize,
    computed: Count,
    printed: Count,
}

#[derive(Clone, Copy, PartialEq, Serialize, tsify::Tsify)]
struct Count {
    iterations: usize,
    fails: bool,
}

/// The method of the table that has the built-in problem `id`, if one has.
pub fn method_for(id: &str) -> Option<Method> {
    if DESCENT_TABLES.iter().any(|table| table.problem == id) {
        return Some(Method::Descent);
    }
    let has_it = LBFGS_TABLES.iter().any(|table| table.problem == id);
    has_it.then_some(Method::Lbfgs)
}

/// `column` alternates between Ψ and M.
fn cell(problem: &Problem, options: Options, column: usize, printed: Count) -> Result<Cell> {
    let (name, merit) = [
        ("fb", Merit::FischerBurmeister),
        ("ms", Merit::MangasarianSolodov),
    ][column % 2];
    let memory = options.memory;
    let run = solve(problem, &Options { merit, ..options })?;
    Ok(Cell {
        merit: name,
        memory,
        computed: Count {
            iterations: run.iterations,
            fails: !run.verdict.is_success(),
        },
        printed,
    })
}

pub fn compare() -> Result<Comparison> {
    let mut tables = Vec::new();
    for table in DESCENT_TABLES {
        let mut rows = Vec::new();
        for (n, counts) in SIZES.into_iter().zip(table.counts) {
            let (problem, options) = (
                Problem::builtin(table.problem, Some(n))?,
                Options {
                    method: Method::Descent,
                    ..Options::default()
                },
            );
            let cells = (0..2).map(|column| {
                cell(
                    &problem,
                    options.clone(),
                    column,
                    Count {
                        iterations: counts[column],
                        fails: false,
                    },
                )
            });
            rows.push(Row {
                label: n.to_string(),
                n: Some(n),
                start: None,
                cells: cells.collect::<Result<_>>()?,
            });
        }
        let title = format!(
            "Table {}: Algorithm 4.2 on the {} problem",
            tables.len() + 1,
            table.problem
        );
        tables.push(Table {
            title,
            problem: table.problem,
            method: "descent",
            head: ["n", "Ψ", "M"].map(String::from).into(),
            rows,
        });
    }
    for table in LBFGS_TABLES {
        let (problem, mut rows) = (Problem::builtin(table.problem, None)?, Vec::new());
        for (row, &start) in catalog::find(table.problem)?
            .starts()
            .iter()
            .enumerate()
            .take(table.counts.len())
        {
            let cells = (0..4).map(|column| {
                let options = Options {
                    method: Method::Lbfgs,
                    memory: MEMORIES[column / 2],
                    start: Some(start.to_vec()),
                    ..Options::default()
                };
                cell(
                    &problem,
                    options,
                    column,
                    Count {
                        iterations: table.counts[row][column],
                        fails: table.failures.contains(&(row, column)),
                    },
                )
            });
            rows.push(Row {
                label: point_in_words(start, 4),
                n: None,
                start: Some(start),
                cells: cells.collect::<Result<_>>()?,
            });
        }
        let columns = MEMORIES
            .into_iter()
            .flat_map(|memory| ["Ψ", "M"].map(|symbol| format!("{symbol}\nm={memory}")));
        let title = format!(
            "Table {}: L-BFGS on {}",
            tables.len() + 1,
            table.problem.replace("hs", "HS ")
        );
        tables.push(Table {
            title,
            problem: table.problem,
            method: "lbfgs",
            head: ["start".into()].into_iter().chain(columns).collect(),
            rows,
        });
    }
    Ok(Comparison {
        summary: summarise(&tables),
        tables,
    })
}

fn summarise(tables: &[Table]) -> String {
    let cells = |tables: &[Table]| -> Vec<(Count, Count)> {
        tables
            .iter()
            .flat_map(|table| &table.rows)
            .flat_map(|row| &row.cells)
            .map(|cell| (cell.computed, cell.printed))
            .collect()
    };
    let (descent, lbfgs) = (
        cells(&tables[..DESCENT_TABLES.len()]),
        cells(&tables[DESCENT_TABLES.len()..]),
    );
    let mut deviations: Vec<f64> = lbfgs
        .iter()
        .map(|(ours, theirs)| (ours.iterations as f64 / theirs.iterations as f64 - 1.0).abs())
        .collect();
    deviations = sorted_by(&deviations, |&deviation| deviation);
    // The columns alternate between Ψ and M.
    let [with_psi, with_m] = [0, 1].map(|first| {
        let column = lbfgs.iter().skip(first).step_by(2);
        column.filter(|(ours, _)| ours.fails).count()
    });
    let each = lbfgs.len() / 2;
    format!(
        "In Tables 1 and 2, {} of {} counts are exact. In Tables 3 to 6, Ψ fails in {with_psi} of \
         our {each} runs and M in {with_m}; success or failure matches the paper in {} of {} cells, and the \
         median count differs by {:.0}%.",
        descent
            .iter()
            .filter(|(ours, theirs)| ours == theirs)
            .count(),
        descent.len(),
        lbfgs
            .iter()
            .filter(|(ours, theirs)| ours.fails == theirs.fails)
            .count(),
        lbfgs.len(),
        50.0 * (deviations[deviations.len() / 2 - 1] + deviations[deviations.len() / 2]),
    )
}
