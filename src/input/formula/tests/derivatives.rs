//! The derivatives of typed formulas.

use fastrand::Rng;

use super::*;
use crate::problem::expression::FUNCTIONS;

fn random_expression(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return if rng.u8(..4) == 0 {
            format!("{:.2}", 0.2 + rng.f64())
        } else {
            format!("x{}", rng.u8(1..=3))
        };
    }
    let [a, b] = [(); 2].map(|()| random_expression(rng, depth - 1));
    match rng.u8(..9) {
        // a − a and a / a sit exactly on the poles of what encloses them.
        1 | 3 if a == b => a,
        kind @ 0..5 => format!("({a} {} {b})", ['+', '-', '*', '/', '^'][usize::from(kind)]),
        5 => format!("{}({a}, {b})", if rng.bool() { "min" } else { "max" }),
        6 => format!("-{a}^2"),
        _ => format!("{}({a})", FUNCTIONS[rng.usize(..FUNCTIONS.len())].0),
    }
}

#[test]
fn derivatives_agree_with_finite_differences() {
    let (mut rng, mut checked) = (Rng::with_seed(7), 0);
    for _ in 0..3000 {
        let expression = random_expression(&mut rng, 3);
        let x: Vec<f64> = (0..3).map(|_| 0.1 + 0.8 * rng.f64()).collect();
        let Ok(rows) = Problem::from_formulas(&[&expression, "0", "0"]) else {
            continue;
        };
        let model = problem(&format!("x1, x2, x3 >= 0\nminimize {expression}"));
        let (jacobian, gradient) = (rows.function.jacobian(&x), model.evaluate(&x));
        let (mut product, mut work) = (vec![0.0; 3], Vec::new());
        rows.function.evaluate(&x, &mut [0.0; 3], &mut work);
        rows.function
            .add_transposed_product(&x, &[1.0, 0.0, 0.0], &mut product, &mut work);
        for j in 0..3 {
            let difference = |step: f64| {
                let mut moved = x.clone();
                moved[j] += step;
                (rows.evaluate(&moved)[0] - rows.evaluate(&x)[0]) / step
            };
            let (ahead, behind) = (difference(1e-6), difference(-1e-6));
            // Near a kink or a pole, differences say nothing.
            if (ahead - behind).abs() < 1e-3 && rows.evaluate(&x)[0].abs() < 1e3 && ahead != 0.0 {
                for found in [jacobian.get(0, j), product[j], gradient[j]] {
                    assert!(
                        (found - 0.5 * (ahead + behind)).abs() < 1e-5 * (1.0 + ahead.abs()),
                        "{expression} in x{}: {found}",
                        j + 1
                    );
                }
                checked += 1;
            }
        }
    }
    assert!(checked > 4000, "{checked}");
}

#[test]
fn a_flat_operand_hides_an_infinite_slope() {
    assert_eq!(
        problem("F1 = sqrt(max(0, x1)) + x1")
            .function
            .jacobian(&[-1.0])
            .get(0, 0),
        1.0
    );
    assert_eq!(
        problem("minimize sqrt(max(0, x)) + x").evaluate(&[-1.0]),
        [1.0]
    );
}
