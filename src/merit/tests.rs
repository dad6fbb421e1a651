//! The paper's lemmas about φ, on seeded samples.

use fastrand::Rng;

use super::*;
use crate::problem::catalog::catalog;
use crate::problem::spectrum::{eigenpairs, smallest_eigenvalue};
use crate::vector::dot;

const INFINITY: f64 = f64::INFINITY;

/// Pairs over twelve decades, a fair share of them on an axis.
fn pairs() -> impl Iterator<Item = (f64, f64)> {
    let mut rng = Rng::with_seed(21);
    let mut entry = move || match rng.u8(0..6) {
        0 => 0.0,
        kind => 10f64.powf(12.0 * rng.f64() - 6.0) * if kind <= 2 { -1.0 } else { 1.0 },
    };
    (0..20_000).map(move |_| (entry(), entry()))
}

fn is_complementary(a: f64, b: f64) -> bool {
    a >= 0.0 && b >= 0.0 && a * b == 0.0
}

fn m(alpha: f64) -> Phi {
    Phi::new(Merit::MangasarianSolodov, alpha, None)
}

fn point(rng: &mut Rng, n: usize, radius: f64) -> Vec<f64> {
    (0..n).map(|_| radius * (2.0 * rng.f64() - 1.0)).collect()
}

#[test]
fn each_merit_function_is_its_formula_and_vanishes_at_solutions_within_any_bounds() {
    let mut rng = Rng::with_seed(12);
    for &(id, merit) in Merit::ALL
        .iter()
        .filter(|entry| !entry.1.profile().formula.is_empty())
    {
        let typed = OwnPhi::from_text(merit.profile().formula).unwrap();
        let [built, own] = [merit, Merit::Own].map(|merit| Phi::new(merit, 1.7, Some(&typed)));
        for pair in (0..200).map(|_| point(&mut rng, 2, 3.0)) {
            let [one, other] = [&built, &own].map(|phi| phi.term(pair[0], pair[1], 0.0, INFINITY));
            let gaps = [
                one.value - other.value,
                one.in_x - other.in_x,
                one.in_f - other.in_f,
            ];
            assert!(gaps.iter().all(|gap| gap.abs() < 1e-12), "{id} at {pair:?}");
        }
        for (lower, upper) in [
            (-1.0, INFINITY),
            (-INFINITY, 2.0),
            (-1.0, 2.0),
            (-INFINITY, INFINITY),
            (2.0, 2.0),
        ] {
            for (x, f) in [-2.0, -1.0, 0.5, 2.0, 3.0]
                .into_iter()
                .flat_map(|x| [-1.0, 0.0, 1.0].map(|f| (x, f)))
            {
                let is_solved = x == f64::clamp(x - f, lower, upper);
                let vanishes =
                    [&built, &own].map(|phi| phi.term(x, f, lower, upper).value.abs() < 1e-14);
                assert_eq!(
                    vanishes, [is_solved; 2],
                    "{id} at ({x}, {f}) in [{lower}, {upper}]"
                );
            }
        }
    }
}

#[test]
fn lemma_2_1() {
    for (a, b) in pairs() {
        let term = Phi::FISCHER_BURMEISTER.term(a, b, 0.0, INFINITY);
        assert_eq!(
            term.value == 0.0,
            is_complementary(a, b),
            "(i) at ({a}, {b})"
        );
        assert!(term.value >= 0.0, "(ii) at ({a}, {b})");
        assert!(term.in_x * term.in_f >= 0.0, "(iv) at ({a}, {b})");
        assert_eq!(
            term.in_x * term.in_f == 0.0,
            term.value == 0.0,
            "(v) at ({a}, {b})"
        );
        // (iii) at the one doubtful point: the gradient tends to ∇φ(0, 0) = 0.
        assert!(term.in_x.hypot(term.in_f) <= 6.0 * a.hypot(b));
    }
}

#[test]
fn lemma_5_1_and_what_m_lacks() {
    for alpha in [1.0001, 1.1, 2.0, 50.0] {
        for (a, b) in pairs() {
            let value = m(alpha).term(a, b, 0.0, INFINITY).value;
            assert!(
                value >= 0.0 && (value == 0.0) == is_complementary(a, b),
                "α = {alpha} at ({a}, {b})"
            );
        }
        let term = m(alpha).term(100.0, 1.0, 0.0, INFINITY);
        assert!(
            term.in_x * term.in_f == 0.0 && term.value > 0.0,
            "M lacks property (v)"
        );
    }
}

#[test]
fn the_stable_forms_agree_with_the_textbook_and_do_not_cancel() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..2000 {
        let ([a, b], alpha) = (
            [0; 2].map(|_| 10.0 * rng.f64() - 5.0),
            1.0 + 3.0 * rng.f64(),
        );
        let psi = 0.5 * (a.hypot(b) - a - b).powi(2);
        let lagrangian = a * b
            + ((a - alpha * b).max(0.0).powi(2) - a * a + (b - alpha * a).max(0.0).powi(2) - b * b)
                / (2.0 * alpha);
        assert!((Phi::FISCHER_BURMEISTER.term(a, b, 0.0, INFINITY).value - psi).abs() < 1e-12);
        assert!((m(alpha).term(a, b, 0.0, INFINITY).value - lagrangian).abs() < 1e-12);
    }
    assert!(
        (m(1.1).term(1e8, 1e-4, 0.0, INFINITY).value / (0.21 / 2.2 * 1e-8) - 1.0).abs() < 1e-12
    );
    assert!(
        (Phi::FISCHER_BURMEISTER.term(1e8, 1e-9, 0.0, INFINITY).value / 0.5e-18 - 1.0).abs()
            < 1e-12
    );
    assert!(
        (Phi::FISCHER_BURMEISTER
            .term(1e200, 3.0, 0.0, INFINITY)
            .value
            - 4.5)
            .abs()
            < 1e-12
    );
}

#[test]
fn with_bounds_m_is_the_d_gap_function_and_both_have_true_partials() {
    let mut rng = Rng::with_seed(8);
    let boxes = [
        (0.0, INFINITY),
        (-1.0, 2.0),
        (-INFINITY, 1.0),
        (-INFINITY, INFINITY),
        (1.0, 1.0),
        (2.0, 2.1),
    ];
    for (lower, upper) in boxes.into_iter().cycle().take(6000) {
        let ([x, f], alpha) = (
            [0; 2].map(|_| 10.0 * rng.f64() - 5.0),
            1.0 + 3.0 * rng.f64(),
        );
        let gap = |s: f64| {
            let step = x - (x - f / s).clamp(lower, upper);
            f * step - 0.5 * s * step * step
        };
        assert!(
            (m(alpha).term(x, f, lower, upper).value - (gap(1.0 / alpha) - gap(alpha))).abs()
                < 1e-11
        );
        for phi in [
            Phi::FISCHER_BURMEISTER,
            m(alpha),
            Phi::new(Merit::PenalizedFischerBurmeister, alpha, None),
        ] {
            let (term, value) = (phi.term(x, f, lower, upper), |x, f| {
                phi.term(x, f, lower, upper).value
            });
            assert!((term.in_x - (value(x + 1e-6, f) - value(x - 1e-6, f)) / 2e-6).abs() < 1e-5);
            assert!((term.in_f - (value(x, f + 1e-6) - value(x, f - 1e-6)) / 2e-6).abs() < 1e-5);
            assert!(term.value > 0.0);
            let solved = if f > 0.0 { lower } else { upper };
            assert!(
                !solved.is_finite() || value(solved, f) == 0.0,
                "{phi:?} at ({solved}, {f}) in [{lower}, {upper}]"
            );
        }
    }
}

#[test]
fn gradients_agree_with_finite_differences() {
    let mut rng = Rng::with_seed(3);
    for builtin in catalog() {
        let problem = Problem::builtin(builtin.id, None).unwrap();
        for phi in [Phi::FISCHER_BURMEISTER, m(1.1), m(4.0)] {
            let x: Vec<f64> = point(&mut rng, problem.n(), 1.0)
                .iter()
                .map(|entry| entry + 1.5)
                .collect();
            let direction = point(&mut rng, problem.n(), 1.0);
            let along = |step: f64| {
                let moved: Vec<f64> = x
                    .iter()
                    .zip(&direction)
                    .map(|(from, along)| from + step * along)
                    .collect();
                phi.total(&problem, &moved, &problem.evaluate(&moved))
            };
            let slope = dot(&Evaluator::new(&problem, &phi).gradient(&x), &direction);
            let difference = (along(1e-6) - along(-1e-6)) / 2e-6;
            assert!(
                (slope - difference).abs() <= 1e-5 * (1.0 + slope.abs()),
                "{}: {slope} against {difference}",
                builtin.id
            );
        }
    }
}

#[test]
fn lemma_4_1() {
    let mut rng = Rng::with_seed(41);
    for id in ["tridiagonal", "diagonal", "hs35", "hs76"] {
        let problem = Problem::builtin(id, None).unwrap();
        let modulus = smallest_eigenvalue(&problem.function.affine().unwrap().matrix).unwrap();
        assert!(if id.starts_with("hs") {
            modulus.abs() < 1e-12
        } else {
            modulus > 0.1
        });
        for _ in 0..500 {
            let mut evaluator = Evaluator::new(&problem, &Phi::FISCHER_BURMEISTER);
            let gradient = evaluator.gradient(&point(&mut rng, problem.n(), 20.0));
            let slope = -dot(&gradient, &evaluator.in_f);
            assert!(
                slope < 0.0
                    && slope <= -modulus * dot(&evaluator.in_f, &evaluator.in_f) * (1.0 - 1e-12),
                "{id}"
            );
        }
    }
}

#[test]
fn theorem_3_3_at_the_solution_of_hs_35() {
    let problem = Problem::builtin("hs35", None).unwrap();
    let solution = [4.0 / 3.0, 7.0 / 9.0, 4.0 / 9.0, 2.0 / 9.0];
    assert!(
        solution
            .iter()
            .zip(problem.evaluate(&solution))
            .all(|(x, f)| x + f > 0.2),
        "the solution is nondegenerate"
    );
    let slope = |i: usize, j: usize, step: f64| {
        let mut x = solution;
        x[j] += step;
        Evaluator::new(&problem, &Phi::FISCHER_BURMEISTER).gradient(&x)[i]
    };
    // The Hessian exists: differences from either side agree.
    let one_sided = |step: f64| move |i, j| (slope(i, j, step) - slope(i, j, 0.0)) / step;
    assert!(
        (0..16)
            .all(|k| (one_sided(1e-8)(k / 4, k % 4) - one_sided(-1e-8)(k / 4, k % 4)).abs() < 1e-3)
    );
    assert!(eigenpairs(4, &one_sided(1e-8))[0].value > 0.1);
}
