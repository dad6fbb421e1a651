//! Every solution, against exact enumeration and planted roots; and what the automatic method
//! proves with that.

use fastrand::Rng;
use ncp_explorer::{
    AllOptions, AllSolutions, Kind, Optimality, Problem, Region, Verdict, catalog, solve_all,
};

use crate::common::{assert_near, auto, builtin, residual, test, text};

fn all(problem: &Problem) -> AllSolutions {
    solve_all(problem, &AllOptions::default()).unwrap()
}

fn is_listed(found: &AllSolutions, x: &[f64]) -> bool {
    found.solutions.iter().any(|solution| {
        solution
            .x
            .iter()
            .zip(x)
            .all(|(a, b)| (a - b).abs() <= 1e-8 * (1.0 + b.abs()))
    })
}

fn is_undecided(found: &AllSolutions, x: &[f64]) -> bool {
    let holds = |region: &Region| {
        (0..x.len()).all(|i| region.lower[i] - 1e-12 <= x[i] && x[i] <= region.upper[i] + 1e-12)
    };
    found.undecided.iter().any(holds)
}

#[track_caller]
fn assert_exactly(source: &str, expected: &[&[f64]]) {
    let found = all(&text(source));
    let is_right =
        found.solutions.len() == expected.len() && expected.iter().all(|x| is_listed(&found, x));
    assert!(found.complete && is_right, "{source}: {found:?}");
}

fn determinant(rows: &[Vec<i64>]) -> i64 {
    let minor = |j: usize| {
        rows[1..]
            .iter()
            .map(|row| [&row[..j], &row[j + 1..]].concat())
            .collect::<Vec<_>>()
    };
    let term =
        |j: usize| rows[0][j] * determinant(&minor(j)) * if j.is_multiple_of(2) { 1 } else { -1 };
    if rows.is_empty() {
        1
    } else {
        (0..rows.len()).map(term).sum()
    }
}

/// The solutions of every regular pattern, by Cramer's rule in whole numbers, and whether all
/// patterns are regular.
fn enumerate(matrix: &[Vec<i64>], q: &[i64]) -> (Vec<Vec<f64>>, bool) {
    let (n, mut solutions, mut is_regular) = (q.len(), Vec::new(), true);
    for pattern in 0..1usize << n {
        let free: Vec<usize> = (0..n).filter(|i| pattern >> i & 1 == 1).collect();
        let block = |replaced: usize| -> Vec<Vec<i64>> {
            free.iter()
                .map(|&i| {
                    free.iter()
                        .map(|&j| if j == replaced { -q[i] } else { matrix[i][j] })
                        .collect()
                })
                .collect()
        };
        let denominator = determinant(&block(n));
        is_regular &= denominator != 0;
        let scaled: Vec<i64> = (0..n)
            .map(|j| {
                if free.contains(&j) {
                    determinant(&block(j)) * denominator.signum()
                } else {
                    0
                }
            })
            .collect();
        let f = |i: usize| {
            q[i] * denominator.abs() + (0..n).map(|j| matrix[i][j] * scaled[j]).sum::<i64>()
        };
        let x: Vec<f64> = scaled
            .iter()
            .map(|&entry| entry as f64 / denominator.abs() as f64)
            .collect();
        if denominator != 0
            && (0..n).all(|i| scaled[i] >= 0 && f(i) >= 0)
            && !solutions.contains(&x)
        {
            solutions.push(x);
        }
    }
    (solutions, is_regular)
}

#[test]
fn whole_number_lcps_agree_with_exact_enumeration() {
    let (mut rng, mut completed) = (Rng::with_seed(12), 0);
    for case in 0..600 {
        let n = 1 + case % 4;
        let mut row = || (0..n).map(|_| rng.i64(-2..=2)).collect::<Vec<i64>>();
        let (matrix, q): (Vec<Vec<i64>>, _) = ((0..n).map(|_| row()).collect(), row());
        let doubles = |row: &Vec<i64>| row.iter().map(|&entry| entry as f64).collect::<Vec<f64>>();
        let problem = Problem::linear(
            &matrix.iter().map(doubles).collect::<Vec<_>>(),
            &doubles(&q),
        )
        .unwrap();
        let (found, (expected, is_regular)) = (all(&problem), enumerate(&matrix, &q));
        let context = format!("{matrix:?} {q:?}: {found:?}");
        assert!(
            expected
                .iter()
                .all(|x| is_listed(&found, x) || is_undecided(&found, x)),
            "{context}"
        );
        assert!(
            found
                .solutions
                .iter()
                .all(|solution| residual(&problem, &solution.x) < 1e-12),
            "{context}"
        );
        assert!(
            !is_regular || (found.complete && found.solutions.len() == expected.len()),
            "{context}"
        );
        // Only a continuum may be left undecided, and then more than one of its points is shown.
        assert!(found.complete || found.solutions.len() > 1, "{context}");
        // Half-whole points find the solutions of singular patterns.
        for at in 0..7usize.pow(n as u32) {
            let x: Vec<f64> = (0..n)
                .map(|i| (at / 7usize.pow(i as u32) % 7) as f64 / 2.0)
                .collect();
            assert!(
                residual(&problem, &x) > 0.0 || is_listed(&found, &x) || is_undecided(&found, &x),
                "{x:?} in {context}"
            );
        }
        completed += usize::from(found.complete);
    }
    assert!(completed > 450, "{completed}");
}

#[test]
fn planted_roots_are_all_found() {
    let mut rng = Rng::with_seed(21);
    for _ in 0..25 {
        // In u = x + y and v = x − y each row has its roots apart, so the solutions are all their
        // combinations.
        let mut roots = |count: usize| {
            (0..count)
                .map(|k| f64::from(rng.i32(0..20)) / 8.0 + 3.0 * k as f64 - 4.0)
                .collect::<Vec<f64>>()
        };
        let (us, vs) = (roots(3), roots(2));
        let product = |of: &str, roots: &[f64]| {
            roots
                .iter()
                .map(|root| format!("({of} - ({root}))"))
                .collect::<Vec<_>>()
                .join("*")
        };
        let source = format!(
            "x free ⊥ {}\ny free ⊥ exp(x/9)*{}\n",
            product("x + y", &us),
            product("x - y", &vs)
        );
        let within = Region {
            lower: vec![-50.0; 2],
            upper: vec![50.0; 2],
        };
        let mut options = AllOptions::default();
        options.within = Some(within);
        let found = solve_all(&text(&source), &options).unwrap();
        let mut planted = us
            .iter()
            .flat_map(|u| vs.iter().map(move |v| [(u + v) / 2.0, (u - v) / 2.0]));
        assert!(
            found.complete && found.solutions.len() == 6 && planted.all(|x| is_listed(&found, &x)),
            "{source}{found:?}"
        );
    }
}

#[test]
fn a_planted_solution_is_never_excluded() {
    let shapes = [
        "#^2",
        "#^3",
        "sqrt(#)",
        "exp(-#)",
        "ln(1 + #)",
        "1/(1 + #)",
        "sin(2#)",
        "abs(# - 1)",
        "min(#, 1)",
        "#^1.5",
        "tanh(#)",
        "x1*#",
        "if(# <= 1, #, 1/#)",
    ];
    let mut rng = Rng::with_seed(35);
    for _ in 0..60 {
        let n = rng.usize(1..=3);
        let planted: Vec<f64> = (0..n).map(|_| f64::from(rng.u8(0..6)) * 0.75).collect();
        let mut row = |i: usize| {
            let mut term = || {
                format!(
                    "{}*{}",
                    rng.i8(-3..=3),
                    rng.choice(shapes)
                        .unwrap()
                        .replace('#', &format!("(x{})", rng.usize(1..=n)))
                )
            };
            let formula = [term(), term(), format!("x{}", i + 1)].join(" + ");
            let at_planted = (0..n).fold(formula.clone(), |text, j| {
                text.replace(&format!("x{}", j + 1), &format!("({})", planted[j]))
            });
            format!(
                "{formula} - ({at_planted}) + {}",
                u8::from(planted[i] == 0.0)
            )
        };
        let rows: Vec<String> = (0..n).map(&mut row).collect();
        let mut options = AllOptions::default();
        options.within = Some(Region {
            lower: vec![0.0; n],
            upper: vec![30.0; n],
        });
        let found = solve_all(&Problem::from_formulas(&rows).unwrap(), &options).unwrap();
        assert!(
            is_listed(&found, &planted) || is_undecided(&found, &planted),
            "{rows:?} at {planted:?}: {found:?}"
        );
    }
}

#[test]
fn the_small_problems_of_the_catalogue_are_complete() {
    for entry in catalog() {
        let problem = builtin(entry.id);
        if problem.n() > 8 || entry.id == "mathiesen" || entry.id == "nash5" {
            continue;
        }
        let (found, known) = (all(&problem), entry.solutions(problem.n()));
        // A function has level points besides its minima, and valleys that no search can follow to infinity.
        if ["rosenbrock", "himmelblau", "beale"].contains(&entry.id) {
            assert!(known.iter().all(|x| is_listed(&found, x)), "{}", entry.id);
            continue;
        }
        let is_right =
            found.solutions.len() == known.len() && known.iter().all(|x| is_listed(&found, x));
        assert!(found.complete && is_right, "{}: {found:?}", entry.id);
    }
}

#[test]
fn unbounded_domains_poles_and_near_misses_are_decided() {
    assert_exactly("F1 = x1^2 - 3x1 + 2", &[&[0.0], &[1.0], &[2.0]]);
    assert_exactly("F1 = (x1 - 1)*(1e9 - x1)", &[&[1.0], &[1e9]]);
    assert_exactly("F1 = exp(x1) - 3x1 - 2", &[&[2.125_391_198_811_13]]);
    assert_exactly("F1 = 1/(x1 - 1) - 1", &[&[2.0]]);
    assert_exactly(
        "x free ⊥ x^2 + y^2 - 5x\ny free ⊥ x*y + y - 2x - 2",
        &[&[1.0, 2.0], &[4.0, 2.0]],
    );
    assert_exactly("x free ⊥ (x - 1)^2 + 1e-30", &[]);
    assert_exactly(
        "x free ⊥ (x - 1)^2 - 1e-16",
        &[&[1.0 - 1e-8], &[1.0 + 1e-8]],
    );
    assert_exactly("-1 <= x <= 2 ⊥ 1 - x", &[&[-1.0], &[1.0], &[2.0]]);
}

#[test]
fn a_multiple_root_is_listed_once() {
    for source in [
        "x free ⊥ x^2 - 2x + 1",
        "x free ⊥ x^3 - 3x^2 + 3x - 1",
        "x free ⊥ 1 - cos(x - 1) + (x - 1)^2",
    ] {
        let found = all(&text(source));
        assert!(
            found.solutions.len() == 1 && (found.solutions[0].x[0] - 1.0).abs() < 1e-4,
            "{source}: {found:?}"
        );
    }
}

#[test]
fn a_continuum_is_never_called_complete() {
    for problem in [
        builtin("mathiesen"),
        builtin("transmcp"),
        text("F1 = x1*x2 - 1; F2 = x1*x2 - 1"),
        text("F1 = sin(x1)"),
    ] {
        let mut options = AllOptions::default();
        options.time_limit = Some(0.05);
        let found = solve_all(&problem, &options).unwrap();
        assert!(!found.complete && !found.undecided.is_empty() && !found.solutions.is_empty());
    }
    let closure = Problem::from_fn(1, |x, f| f[0] = x[0] - 1.0).unwrap();
    assert!(!all(&closure).complete && is_listed(&all(&closure), &[1.0]));
}

#[test]
fn a_model_lists_each_kkt_point_with_its_worth() {
    let found = all(&text(
        "maximize (x - 1)^2 + 2(y - 1)^2\nsubject to\n x <= 3\n y <= 4",
    ));
    let worth = |optimality| {
        found
            .solutions
            .iter()
            .filter(|solution| solution.optimality == Some(optimality))
            .count()
    };
    assert!(found.complete);
    assert_eq!(
        [Optimality::Global, Optimality::Local, Optimality::Refuted].map(worth),
        [1, 3, 5]
    );
    assert_near(&found.solutions[0].x, &[3.0, 4.0, 4.0, 12.0], 1e-12);
    assert_eq!(found.solutions[0].objective, Some(22.0));
}

#[test]
fn the_automatic_method_proves_that_there_is_no_solution() {
    for source in [
        "F1 = -x1^2 - 1",
        "F1 = x2 - 1; F2 = x1 + 1",
        "x free ⊥ x^2 + y^2 - 1\ny free ⊥ x*y - 1",
    ] {
        let run = auto(source);
        assert_eq!(
            (run.verdict, run.assessment.kind),
            (Verdict::Infeasible, Kind::Inconsistent),
            "{source}"
        );
    }
    let run = auto("minimize x\nsubject to\n x^2 + y^2 <= 1\n x*y >= 2");
    assert_eq!(
        (run.verdict, run.assessment.kind),
        (Verdict::Infeasible, Kind::Conflict)
    );
}

#[test]
fn an_optimum_is_called_global_only_where_it_is() {
    let proved = [
        ("maximize a*b subject to a + b <= 4", 4.0),
        ("minimize x*y\nx, y free\nsubject to x^2 + y^2 = 2", -1.0),
        ("minimize x^4 - 2x^2\nx free", -1.0),
        (
            "maximize x^2 + y^2\nx, y free\nsubject to\nx + y <= 1\nx - y <= 1\n-x + y <= 1\n-x - y <= 1",
            1.0,
        ),
        // The well is too narrow for any start to fall into.
        ("minimize -x - 50exp(-1e8(x - 0.3)^2)\n0 <= x <= 1", -50.3),
    ];
    for (source, best) in proved {
        let run = auto(source);
        assert_eq!(
            run.assessment.optimality,
            Some(Optimality::Global),
            "{source}"
        );
        assert_near(&[run.objective.unwrap()], &[best], 1e-6);
    }
    // The best point is a cusp, a kink, or not attained, and the one KKT point is only local.
    let unproved = [
        "minimize 0.5y - 4(x - 0.4)^2\nsubject to (1 - x)^3 >= y",
        "minimize min((x - 1)^2, 1e6*abs(x - 3) - 1)\n0 <= x <= 4",
        "minimize (x - 1)^2*exp(-x) - exp(-1e9/(1 + x))",
    ];
    for source in unproved {
        let found = all(&text(source));
        assert!(!found.solutions.is_empty(), "{source}");
        assert!(
            found
                .solutions
                .iter()
                .all(|solution| solution.optimality != Some(Optimality::Global)
                    || solution.objective < Some(-0.9999)),
            "{source}"
        );
    }
}
