//! Rescaling rows and variables changes neither the verdict of the automatic method nor its answer.

use fastrand::Rng;
use ncp_explorer::{Method, Problem, Verdict};

use crate::common::{auto, has_digits, run, test, uniform};

fn scales(rng: &mut Rng, n: usize) -> Vec<f64> {
    (0..n).map(|_| [1e-10, 1.0, 1e10][rng.usize(..3)]).collect()
}

/// The text of `rows`, which are in A, B, C and D, with each row and variable rescaled.
fn rescaled(rows: &[&str], by_row: &[f64], by_variable: &[f64]) -> String {
    let line = |(i, row): (usize, &&str)| {
        let substitute = |row: String, (j, name): (usize, char)| {
            row.replace(name, &format!("({:e}*x{})", by_variable[j], j + 1))
        };
        let row = "ABCD"
            .chars()
            .take(rows.len())
            .enumerate()
            .fold(row.to_string(), substitute);
        format!("F{} = {:e}*({row})\n", i + 1, by_row[i])
    };
    rows.iter().enumerate().map(line).collect()
}

#[test]
fn a_nonlinear_problem_keeps_its_one_solution() {
    let cases: [(&[&str], &[f64]); 6] = [
        (&["A^2 - 2"], &[2f64.sqrt()]),
        (&["(A - 1)^2 - 1.01"], &[1.0 + 1.01f64.sqrt()]),
        (&["exp(A) + B - 3", "A + B"], &[3f64.ln(), 0.0]),
        (&["log(A) + B - 2", "B^3 - A - 7"], &[1.0, 2.0]),
        (
            &["B - 5/A", "C - A", "D - B*(A/C)^5.6", "5 - D"],
            &[1.0, 5.0, 1.0, 5.0],
        ),
        (
            &[
                "3A^2 + 2A*B + 2B^2 + C + 3D - 6",
                "2A^2 + A + B^2 + 3C + 2D - 2",
                "3A^2 + A*B + 2B^2 + 2C + 3D - 1",
                "A^2 + 3B^2 + 2C + 3D - 3",
            ],
            &[1.5f64.sqrt(), 0.0, 0.0, 0.5],
        ),
    ];
    let mut rng = Rng::with_seed(10);
    for (rows, solution) in cases.into_iter().cycle().take(20 * cases.len()) {
        let (by_row, by_variable) = (scales(&mut rng, rows.len()), scales(&mut rng, rows.len()));
        let source = rescaled(rows, &by_row, &by_variable);
        let run = auto(&source);
        let unscaled: Vec<f64> = run
            .x
            .iter()
            .zip(&by_variable)
            .map(|(entry, scale)| entry * scale)
            .collect();
        assert!(
            run.verdict == Verdict::Solved && has_digits(&unscaled, solution),
            "{source}{unscaled:?}"
        );
    }
}

#[test]
fn a_problem_with_no_solution_keeps_its_verdict() {
    let cases: [&[&str]; 5] = [
        &["-exp(-A)"],
        &["-(A - 1)^2 - 0.01"],
        &["B - 1", "A + 1"],
        &["1 - B", "B - 3"],
        &["A - B - 1", "B - A - 1"],
    ];
    let mut rng = Rng::with_seed(12);
    for rows in cases.into_iter().cycle().take(10 * cases.len()) {
        let source = rescaled(
            rows,
            &scales(&mut rng, rows.len()),
            &scales(&mut rng, rows.len()),
        );
        assert_eq!(auto(&source).verdict, Verdict::Infeasible, "{source}");
    }
}

#[test]
fn a_strongly_monotone_lcp_keeps_its_planted_solution() {
    let mut rng = Rng::with_seed(11);
    for case in 0..200 {
        let n = rng.usize(1..=12);
        let mut rows: Vec<Vec<f64>> = (0..n).map(|_| uniform(&mut rng, n, -1.0, 1.0)).collect();
        (0..n).for_each(|i| rows[i][i] += n as f64 + 1.0);
        let solution: Vec<f64> = (0..n)
            .map(|_| f64::from(rng.bool()) * (0.5 + rng.f64()))
            .collect();
        let (by_row, by_variable) = (scales(&mut rng, n), scales(&mut rng, n));
        let mut q = Vec::new();
        for (i, row) in rows.iter_mut().enumerate() {
            let product: f64 = row.iter().zip(&solution).map(|(entry, x)| entry * x).sum();
            q.push(by_row[i] * (f64::from(solution[i] == 0.0) - product));
            row.iter_mut()
                .zip(&by_variable)
                .for_each(|(entry, scale)| *entry *= by_row[i] * scale);
        }
        let run = run(&Problem::linear(&rows, &q).unwrap(), Method::Auto);
        let unscaled: Vec<f64> = run
            .x
            .iter()
            .zip(&by_variable)
            .map(|(entry, scale)| entry * scale)
            .collect();
        assert!(
            run.verdict == Verdict::Solved && has_digits(&unscaled, &solution),
            "case {case}: {unscaled:?}"
        );
    }
}

#[test]
fn a_model_keeps_its_optimum() {
    let mut rng = Rng::with_seed(13);
    for _ in 0..30 {
        let [gain, limit, a, b] = scales(&mut rng, 4)[..] else {
            unreachable!()
        };
        let source = format!(
            "maximize {gain:e}*({a:e}*x)*({b:e}*y)^2\ns.t. {limit:e}*({a:e}*x + {b:e}*y - 6) <= 0"
        );
        let run = auto(&source);
        assert!(
            run.verdict == Verdict::Solved && has_digits(&run.x, &[2.0 / a, 4.0 / b]),
            "{source}: {:?}",
            run.x
        );
    }
}
