//! Programs that are given as arrays, by the names that MATLAB, SciPy, CVXOPT and OSQP have for
//! them.

use foldhash::HashMap;

use super::{Constraint, INFINITY, Polynomial, Program};
use crate::error::{Error, Result};
use crate::input::files::block::Block;
use crate::problem::limits::FORMULA_BYTES;
use crate::words::{listed, quoted};

const HESSIANS: [&str; 3] = ["H", "P", "Q"];
const COSTS: [&str; 9] = ["f", "c", "q", "g", "p", "F", "C", "cost", "obj"];
/// The matrices of constraints, each with its right side. Only a program has those after the first
/// two.
const SYSTEMS: [[&str; 2]; 7] = [
    ["A", "b"],
    ["G", "h"],
    ["Aeq", "beq"],
    ["A_eq", "b_eq"],
    ["A_ub", "b_ub"],
    ["Aineq", "bineq"],
    ["Ain", "bin"],
];
/// The lists of integer variables in MATLAB and SciPy.
const INTEGERS: [&str; 2] = ["intcon", "integrality"];
/// Sizes, starts and results. Any other array might be part of the program.
const HARMLESS: [&str; 6] = ["n", "m", "x0", "x", "fval", "exitflag"];
/// A Hessian that was computed may be this far from symmetric, relative to an entry.
const ASYMMETRY: f64 = 1e-10;
const IS_PROGRAM: &str = "These arrays are a linear or quadratic program, not M and q.";

/// lower ≤ matrix·x ≤ upper, by the arrays' names. A side may be "".
type System = [&'static str; 3];

struct Convention {
    solver: &'static str,
    meaning: &'static str,
    /// Without these, the names could be another convention's.
    needs: &'static [&'static str],
    hessian: &'static str,
    cost: &'static str,
    systems: &'static [System],
    bounds: &'static [&'static str],
    default_lower: f64,
}

const CONVEX: Convention = Convention {
    solver: "CVXOPT and qpsolvers",
    meaning: "Gx ≤ h, Ax = b, and x free unless lb or ub is given",
    needs: &["q", "G"],
    hessian: "P",
    cost: "q",
    systems: &[["", "G", "h"], ["b", "A", "b"]],
    bounds: &["lb", "ub"],
    default_lower: -INFINITY,
};

const CONVENTIONS: [Convention; 5] = [
    Convention {
        solver: "MATLAB's linprog and quadprog",
        meaning: "Ax ≤ b, Aeq·x = beq, and x free unless lb or ub is given",
        needs: &["f"],
        hessian: "H",
        cost: "f",
        systems: &[
            ["", "A", "b"],
            ["", "Aineq", "bineq"],
            ["beq", "Aeq", "beq"],
        ],
        bounds: &["lb", "ub"],
        default_lower: -INFINITY,
    },
    Convention {
        solver: "SciPy's linprog",
        meaning: "A_ub·x ≤ b_ub, A_eq·x = b_eq, and x ≥ 0 unless bounds is given",
        needs: &["c"],
        hessian: "",
        cost: "c",
        systems: &[["", "A_ub", "b_ub"], ["b_eq", "A_eq", "b_eq"]],
        bounds: &["bounds"],
        default_lower: 0.0,
    },
    Convention {
        needs: &["c", "G"],
        hessian: "",
        cost: "c",
        ..CONVEX
    },
    CONVEX,
    Convention {
        solver: "OSQP",
        meaning: "l ≤ Ax ≤ u, and x free",
        needs: &["P", "q", "l", "u"],
        systems: &[["l", "A", "u"]],
        bounds: &[],
        ..CONVEX
    },
];

/// Whether an array of this name may be part of a program.
pub fn is_part(name: &str) -> bool {
    [
        &HESSIANS[..],
        &COSTS,
        SYSTEMS.as_flattened(),
        &INTEGERS,
        &["bounds"],
    ]
    .iter()
    .any(|names| names.contains(&name))
}

/// Whether arrays of these names are a program. Beside M and q, they are only what those came from.
pub fn are_named(has: &dyn Fn(&str) -> bool) -> bool {
    let has_any = |names: &[&str]| names.iter().any(|name| has(name));
    let has_system = |system: &[&str; 2]| system.iter().all(|name| has(name));
    let is_program = SYSTEMS[2..].iter().any(has_system)
        || SYSTEMS.iter().any(has_system) && (has_any(&COSTS) || has_any(&HESSIANS))
        || has("A") && has_any(&HESSIANS) && has_any(&COSTS);
    is_program && !(has("M") && has("q"))
}

/// As [`are_named`], where costs are a vector, and a lone number such as `c = 0.5` is none.
pub fn are_present(blocks: &[&Block]) -> bool {
    let is_scalar = |block: &Block| (block.rows, block.columns) == (1, 1);
    let is_matrix = |name: &str| SYSTEMS.iter().any(|system| system[0] == name);
    let is_wide = |block: &&Block| is_matrix(&block.name) && block.columns > 1;
    let has_several_variables = blocks.iter().any(is_wide);
    are_named(&|name| {
        let is_objective = COSTS.contains(&name) || HESSIANS.contains(&name);
        blocks.iter().any(|block| {
            block.name == name
                && (block.is_vector() || !COSTS.contains(&name))
                && !(is_objective && has_several_variables && is_scalar(block))
        })
    })
}

/// Says that the arrays are a program, before the `fault` that keeps it from being read.
pub fn refusal(fault: impl std::fmt::Display) -> Error {
    Error::problem(format!("{IS_PROGRAM} {fault}"))
}

pub fn is_refusal(error: &Error) -> bool {
    error.to_string().starts_with(IS_PROGRAM)
}

/// `unreadable` names the file's variables that hold no array.
pub fn read(blocks: &[&Block], unreadable: &[&str]) -> Result<Program> {
    let names = || blocks.iter().map(|block| &block.name[..]);
    if let Some(list) = blocks.iter().find(|block| INTEGERS.contains(&&*block.name)) {
        return Err(refusal(super::not_continuous(
            "Integer variables",
            &list.name,
        )));
    }
    let is_needed = |name: &&&str| is_part(name) || ["lb", "ub", "l", "u"].contains(name);
    if let Some(name) = unreadable.iter().find(is_needed) {
        return Err(refusal(format_args!("{} cannot be read.", quoted(name))));
    }
    let (left_out, used): (Vec<&str>, Vec<&str>) =
        names().partition(|name| HARMLESS.contains(name));
    let Some(convention) = CONVENTIONS.iter().find(|each| each.fits(&used)) else {
        return Err(refusal(format_args!(
            "The names {} do not settle its relations and bounds. \
             Write it as formulas, as in “minimize c'*x subject to A*x <= b”, \
             or use only MATLAB's names H, f, A, b, Aeq, beq, lb and ub.",
            listed(used.iter().map(|name| quoted(name)))
        )));
    };
    let mut program = convention.program(&Arrays(blocks)).map_err(refusal)?;
    program.source = format!("the arrays {}", used.join(", "));
    program.remarks.push(format!(
        "They are a program, as in {}: it is minimised, with {}.",
        convention.solver, convention.meaning
    ));
    program.remark_on("Left out", &left_out);
    Ok(program)
}

struct Arrays<'a>(&'a [&'a Block]);

impl Arrays<'_> {
    fn get(&self, name: &str) -> Option<&Block> {
        self.0.iter().copied().find(|block| block.name == name)
    }

    /// Where `is_bound`, one number holds for all.
    fn vector(&self, name: &str, length: usize, is_bound: bool) -> Result<Option<Vec<f64>>> {
        let Some(block) = self.get(name) else {
            return Ok(None);
        };
        match block.is_vector().then(|| block.to_vector()) {
            Some(entries) if entries.len() == length => Ok(Some(entries)),
            Some(entries) if is_bound && entries.len() == 1 => Ok(Some(vec![entries[0]; length])),
            _ => Err(misfit(block, &format!("a vector of {length}"))),
        }
    }
}

fn misfit(block: &Block, shape: &str) -> Error {
    let (name, found) = (quoted(&block.name), block.shape());
    Error::problem(format!("{name} must be {shape}, but it is {found}."))
}

impl Convention {
    /// Whether each name is its own, and given once, and each system is whole.
    fn fits(&self, names: &[&str]) -> bool {
        let has = |name: &&str| names.contains(name);
        let is_own = |name: &&str| {
            [
                &[self.hessian, self.cost],
                self.bounds,
                self.systems.as_flattened(),
            ]
            .iter()
            .any(|own| own.contains(name))
                && !name.is_empty()
                && names.iter().filter(|other| *other == name).count() == 1
        };
        let is_whole = |system: &System| {
            !system.iter().any(has) || system.iter().all(|name| name.is_empty() || has(name))
        };
        self.needs.iter().all(has) && names.iter().all(is_own) && self.systems.iter().all(is_whole)
    }

    fn program(&self, arrays: &Arrays) -> Result<Program> {
        let n = arrays
            .get(self.cost)
            .map_or(0, |cost| cost.rows.max(cost.columns));
        // Each entry takes several characters.
        if n + arrays
            .0
            .iter()
            .map(|block| block.entries().count())
            .sum::<usize>()
            > FORMULA_BYTES
        {
            return Err(super::text::too_long());
        }
        let mut program = Program::default();
        let costs = arrays.vector(self.cost, n, false)?.unwrap_or_default();
        program.objective.linear = costs.into_iter().enumerate().collect();
        if let Some(hessian) = arrays.get(self.hessian) {
            self.check_hessian(hessian, n)?;
            let halved = hessian.entries().map(|(i, j, value)| ((i, j), value / 2.0));
            program.objective.quadratic = halved.collect();
        }
        for system in self.systems {
            program.constraints.extend(constraints(arrays, system, n)?);
        }
        for (index, [lower, upper]) in (1..).zip(self.bounds(arrays, n)?) {
            let place = program.variable(&format!("x{index}"));
            let variable = &mut program.variables[place];
            (variable.lower, variable.upper) = (lower, upper);
        }
        Ok(program)
    }

    /// MATLAB takes the symmetric part of H. The others read one triangle of P, but not the same.
    fn check_hessian(&self, hessian: &Block, n: usize) -> Result<()> {
        if (hessian.rows, hessian.columns) != (n, n) {
            return Err(misfit(hessian, &format!("{n} × {n}")));
        }
        let entries: HashMap<(usize, usize), f64> = (hessian.entries())
            .map(|(i, j, value)| ((i, j), value))
            .collect();
        let is_mirrored = |(&(i, j), value): (&(usize, usize), &f64)| {
            (value - entries.get(&(j, i)).unwrap_or(&0.0)).abs() <= ASYMMETRY * value.abs()
        };
        if self.hessian == "H" || entries.iter().all(is_mirrored) {
            return Ok(());
        }
        Err(Error::problem(
            "P is not symmetric, and solvers differ in which triangle they read. Give both.",
        ))
    }

    fn bounds(&self, arrays: &Arrays, n: usize) -> Result<Vec<[f64; 2]>> {
        if let Some(pairs) = arrays.get("bounds") {
            return match (pairs.rows, pairs.columns) {
                (1, 2) | (2, 1) => Ok(vec![[0, 1].map(|side| pairs.to_vector()[side]); n]),
                (rows, 2) if rows == n => {
                    let sides = pairs.column(0).into_iter().zip(pairs.column(1));
                    Ok(sides.map(<[f64; 2]>::from).collect())
                }
                _ => Err(misfit(pairs, &format!("{n} × 2"))),
            };
        }
        // MATLAB gives a short vector of bounds to the first variables only.
        let side = |name, default| {
            let given = arrays.vector(name, n, self.hessian != "H")?;
            Ok::<_, Error>(given.unwrap_or_else(|| vec![default; n]))
        };
        let sides = (side("lb", self.default_lower)?.into_iter()).zip(side("ub", INFINITY)?);
        Ok(sides.map(<[f64; 2]>::from).collect())
    }
}

fn constraints(
    arrays: &Arrays,
    &[lower, name, upper]: &System,
    n: usize,
) -> Result<Vec<Constraint>> {
    let Some(mut matrix) = arrays.get(name).cloned() else {
        return Ok(Vec::new());
    };
    // NumPy saves a single row as a plain vector.
    if matrix.columns == 1 && matrix.rows == n {
        matrix = matrix.transposed();
    }
    if matrix.columns != n {
        return Err(misfit(&matrix, &format!("a matrix of {n} columns")));
    }
    let lower = arrays.vector(lower, matrix.rows, false)?;
    let upper = arrays.vector(upper, matrix.rows, false)?;
    let row = |at: usize| Constraint {
        name: format!("{}{}", name.replace('_', ""), at + 1),
        body: Polynomial::default(),
        lower: lower.as_ref().map_or(-INFINITY, |limits| limits[at]),
        upper: upper.as_ref().map_or(INFINITY, |limits| limits[at]),
    };
    let mut rows: Vec<Constraint> = (0..matrix.rows).map(row).collect();
    for (i, j, value) in matrix.entries() {
        rows[i].body.linear.push((j, value));
    }
    Ok(rows)
}
