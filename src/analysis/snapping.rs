//! Puts a dragged point on the solution, the corner or the curve that it is near, and writes it
//! with as few digits as keep it there.

use super::exploration::Exploration;
use crate::judge::Conditions;
use crate::problem::Problem;
use crate::words::{as_printed, exact};

type Point = [f64; 2];

/// Where two curves only touch, Newton's method gains less than a digit in a step.
const NEWTON_STEPS: usize = 80;
const LARGEST_DENOMINATOR: u32 = 100;
/// Fractions are tried within these shares of the reach. Curves that touch agree to rounding over a
/// stretch, so Newton's method may end as far as the first from their point.
const NEARLY: [f64; 3] = [1e-3, 1e-9, 0.0];
/// The share of a computed solution's entry that may be rounding.
const LAST_DIGITS: f64 = 1e-14;

/// Where a row is 0, or where a variable has a value.
#[derive(Clone, Copy)]
enum Curve {
    Row(usize),
    Level(usize, f64),
}

fn with_multipliers(problem: &Problem, point: Point) -> Vec<f64> {
    let mut x = point.to_vec();
    x.resize(problem.n(), 0.0);
    x
}

impl Curve {
    /// Its function's value and gradient.
    fn at(self, problem: &Problem, point: Point) -> (f64, Point) {
        match self {
            Self::Level(j, level) => (point[j] - level, [f64::from(j == 0), f64::from(j == 1)]),
            Self::Row(i) => {
                let x = with_multipliers(problem, point);
                let slopes = problem.function.jacobian(&x);
                (
                    problem.evaluate(&x)[i],
                    [slopes.get(i, 0), slopes.get(i, 1)],
                )
            }
        }
    }

    fn holds(self, problem: &Problem, point: Point) -> bool {
        match self {
            Self::Level(j, level) => point[j] == level,
            Self::Row(i) => Conditions::at(problem, with_multipliers(problem, point))
                .is_some_and(|here| here.vanishes(i)),
        }
    }
}

/// Where both curves meet, within `reach` of `from`.
fn crossing(problem: &Problem, curves: [Curve; 2], from: Point, reach: f64) -> Option<Point> {
    let mut point = from;
    for _ in 0..NEWTON_STEPS {
        let [(g, [a, b]), (h, [c, d])] = curves.map(|curve| curve.at(problem, point));
        let determinant = a * d - b * c;
        if determinant == 0.0 {
            break;
        }
        point[0] -= (d * g - b * h) / determinant;
        point[1] -= (a * h - c * g) / determinant;
    }
    let within = |share: f64| point.map(|entry| simplified(entry, share * reach));
    let is_on_both = |&point: &Point| curves.iter().all(|curve| curve.holds(problem, point));
    let found = NEARLY.into_iter().map(within).find(is_on_both);
    found.filter(|&found| distance(found, from) <= reach)
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The numerator and denominator of the simplest one that differs by at most `gap`.
fn fraction_near(value: f64, gap: f64) -> Option<[f64; 2]> {
    let mut terms = (1..=LARGEST_DENOMINATOR).map(|q| [(value * f64::from(q)).round(), q.into()]);
    terms.find(|[p, q]| (p / q - value).abs() <= gap)
}

fn simplified(value: f64, gap: f64) -> f64 {
    fraction_near(value, gap).map_or(value, |[p, q]| p / q)
}

fn written(value: f64) -> String {
    match fraction_near(value, 0.0) {
        Some([p, q]) if as_printed(value, 12) != value => format!("{p}/{q}"),
        _ => exact(value),
    }
}

/// The text of the point for `target`, in a problem of two variables.
pub fn snapped(exploration: &Exploration, target: Point, reach: f64) -> String {
    let problem = &exploration.problem;
    // Far less than the reach, and a power of ten.
    let step = 10f64.powf((0.3 * reach).log10().floor());
    let tidy = target.map(|entry| as_printed((entry / step).round() * step, 12));
    let rows =
        (problem.objective.as_ref()).map_or(0..2, |objective| objective.constraints(problem));
    let mut curves = Vec::from_iter(rows.map(Curve::Row));
    for j in 0..2 {
        curves.extend([problem.lower[j], problem.upper[j]].map(|bound| Curve::Level(j, bound)));
    }
    curves.retain(|curve| {
        let (value, [a, b]) = curve.at(problem, target);
        value.abs() <= reach * a.hypot(b)
    });

    let mut found = Vec::new();
    for mark in exploration.marked_points() {
        // A run's own end may be only close to a solution.
        let is_solution = Conditions::at(problem, mark.x.to_vec()).is_some_and(|here| here.hold());
        let point = [mark.x[0], mark.x[1]];
        found.extend(
            (is_solution && distance(point, target) <= reach)
                .then(|| point.map(|entry| simplified(entry, LAST_DIGITS * entry.abs()))),
        );
    }
    for (place, &curve) in curves.iter().enumerate() {
        for &other in &curves[..place] {
            found.extend(crossing(problem, [curve, other], target, reach));
        }
    }
    for &curve in &curves {
        // The entry that runs along the curve stays tidy.
        let [a, b] = curve.at(problem, target).1;
        let kept = usize::from(a.abs() > b.abs());
        let level = Curve::Level(kept, tidy[kept]);
        found.extend(crossing(problem, [curve, level], tidy, 2.0 * reach));
    }
    let [x, y] = found.first().unwrap_or(&tidy).map(written);
    format!("{x}, {y}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, inspect};

    fn dragged(text: &str, targets: &[Point]) -> Vec<String> {
        let problem = Problem::from_text(text).unwrap();
        let exploration = Exploration::of_one_run(problem, Options::default());
        let snap = |&target: &Point| snapped(&exploration, target, 0.1);
        targets.iter().map(snap).collect()
    }

    #[test]
    fn a_point_snaps_to_corners_then_to_edges_and_else_to_few_digits() {
        let text = "maximize x + 9y\nsubject to\nx + 2y <= 4\n2x + y <= 3";
        let targets = [
            [0.7, 1.63],
            [0.04, -0.05],
            [1.23456, 0.5],
            [0.03, 1.0],
            [0.512345, 0.6],
        ];
        let expected = ["2/3, 5/3", "0, 0", "1.25, 0.5", "0, 1", "0.51, 0.6"];
        assert_eq!(dragged(text, &targets), expected);
        assert_eq!(
            dragged("minimize y\nsubject to y <= (1 - x)^3", &[[0.95, 0.02]]),
            ["1, 0"]
        );
    }

    #[test]
    fn a_point_snaps_to_where_two_curves_touch() {
        let text =
            "minimize x2\nx1, x2 free\nsubject to\n(x1 - 1)^2 + x2^2 <= 1\n(x1 + 1)^2 + x2^2 <= 1";
        let targets = [[0.01, 0.03], [-0.02, -0.05], [0.004, 0.0001]];
        assert_eq!(dragged(text, &targets), ["0, 0"; 3]);
    }

    #[test]
    fn a_point_on_a_curve_is_active_and_one_on_the_optimum_is_a_kkt_point() {
        let text = "maximize x + y\nx, y free\nsubject to x^2 + y^2 <= 1";
        let angles = (0..60).map(|step| std::f64::consts::FRAC_PI_4 + 0.05 + f64::from(step) / 9.0);
        let targets = Vec::from_iter(angles.map(|angle| [1.04 * angle.cos(), 1.04 * angle.sin()]));
        for (place, point) in dragged(text, &targets).iter().enumerate() {
            let entries = Vec::from_iter(point.split(','));
            let found = inspect(&Problem::from_text(text).unwrap(), &entries).unwrap();
            assert_eq!(found.active, [0], "{point}");
            assert!(place > 0 || found.kkt == Some(true), "{point}");
        }
    }
}
