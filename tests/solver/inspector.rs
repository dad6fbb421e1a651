//! Points whose answers are worked out by hand, and those that rounding leaves open.

use ncp_explorer::{Inspection, Problem, SecondOrder, Sign, inspect};

use crate::common::{assert_near, auto, builtin, test, text};

const YES: Option<bool> = Some(true);
const NO: Option<bool> = Some(false);
const DISC: &str = "maximize x + y\nx, y free\nsubject to x^2 + y^2 <= 1";

fn at(source: &str, x: &[&str]) -> Inspection {
    inspect(&text(source), x).unwrap()
}

fn answers(found: &Inspection) -> [Option<bool>; 4] {
    [found.feasible, found.licq, found.mfcq, found.kkt]
}

#[test]
fn an_irrational_optimum_holds_as_a_formula_and_as_its_double() {
    let half = 0.5f64.sqrt();
    let doubles = inspect(&text(DISC), &[half, half]).unwrap();
    for found in [at(DISC, &["sqrt(2)/2", "cos(pi/4)"]), doubles] {
        assert_eq!((answers(&found), found.unique), ([YES; 4], YES));
        assert_near(&found.multipliers.unwrap(), &[half], 1e-15);
        // The Lagrangian is x + y + λ(1 − x² − y²).
        assert_near(&found.curvature.unwrap(), &[-2.0 * half], 1e-14);
        assert_eq!(found.second_order, Some(SecondOrder::Optimum));
    }
}

#[test]
fn a_few_digits_of_it_are_another_point() {
    let inside = at(DISC, &["0.7071", "0.7071"]);
    assert_eq!((inside.feasible, inside.kkt), (YES, NO));
    assert_eq!(
        (inside.active.len(), inside.direction),
        (0, Some(vec![1.0, 1.0]))
    );
    let outside = at(DISC, &["0.70710679", "0.70710679"]);
    assert_eq!(answers(&outside), [NO, None, None, NO]);
    assert_eq!(at(DISC, &["cos(pi/2)", "1"]).active, [0]);
}

#[test]
fn a_multiplier_of_the_wrong_sign_comes_with_the_way_off_its_constraint() {
    let source = "maximize 3x + 5y\nsubject to\nx <= 4\n2y <= 12\n3x + 2y <= 18";
    let corner = at(source, &["4", "3"]);
    assert_eq!((corner.kkt, corner.wrong_sign), (NO, Some(0)));
    let would_be = Vec::from_iter(corner.constraints.iter().flat_map(|each| each.multiplier));
    assert_eq!(would_be, [-4.5, 0.0, 2.5, 0.0, 0.0]);
    assert_near(&corner.direction.unwrap(), &[-2.0 / 3.0, 1.0], 1e-15);
    assert_eq!(corner.multipliers, None);
    assert_eq!(
        at(source, &["2", "6"]).multipliers.unwrap(),
        [0.0, 1.5, 1.0]
    );
}

#[test]
fn a_cusp_has_only_fritz_johns_multipliers_and_no_direction() {
    let found = at("minimize -x\nsubject to y <= (1 - x)^3", &["1", "0"]);
    assert_eq!(answers(&found), [YES, NO, NO, NO]);
    assert_eq!(found.fritz_john.unwrap(), [1.0, 0.0, 1.0]);
    assert_eq!(found.direction, None);
}

#[test]
fn three_lines_through_a_corner_leave_a_range() {
    let source = "maximize x + y\nsubject to\nx <= 1\ny <= 1\nx + 2y <= 3";
    let found = at(source, &["1", "1"]);
    assert_eq!((answers(&found), found.unique), ([YES, NO, YES, YES], NO));
    let ranges = Vec::from_iter(found.constraints.iter().flat_map(|each| each.range));
    assert_eq!(ranges, [[0.5, 1.0], [0.0, 1.0], [0.0, 0.5]]);
    let twice = at(
        "minimize x\nx, y free\nsubject to\nx - 0y = 1\n2x = 2",
        &["1", "5"],
    );
    assert_eq!(
        twice.constraints[0].range,
        Some([f64::NEG_INFINITY, f64::INFINITY])
    );
}

#[test]
fn the_curvature_is_the_lagrangians_and_not_the_objectives() {
    let on_parabola = |bend: &str| {
        let source = format!("minimize (x - 1)^2 + y^2\nx, y free\nsubject to x = {bend}*y^2");
        let found = at(&source, &["0", "0"]);
        (found.curvature.unwrap(), found.second_order)
    };
    let [gentle, sharp, between] = ["0.25", "1", "0.5"].map(on_parabola);
    assert_near(
        &[gentle.0[0], sharp.0[0], between.0[0]],
        &[1.0, -2.0, 0.0],
        1e-14,
    );
    let expected = [
        Some(SecondOrder::Optimum),
        Some(SecondOrder::Opposite),
        None,
    ];
    assert_eq!([gentle.1, sharp.1, between.1], expected);
    assert_eq!(
        at("minimize x^2 - y^2", &["0", "0"]).second_order,
        Some(SecondOrder::Saddle)
    );
    assert_eq!(at("minimize x*y", &["0", "0"]).second_order, None);
    assert_eq!(at("minimize x^3\nx free", &["0"]).second_order, None);
}

#[test]
fn what_rounding_cannot_decide_is_open() {
    let touching = "minimize x\nx, y free\nsubject to\nx^2 + y^2 <= 1\nx + y >= sqrt(2)";
    assert_eq!(
        answers(&at(touching, &["sqrt(2)/2"; 2])),
        [YES, None, None, None]
    );
    let nearly = "minimize y\nx, y free\nsubject to\nx + y >= 0\nx + 1.000000000001y <= 0";
    assert_eq!(at(nearly, &["0", "0"]).licq, YES);
    let far = at("minimize x\nsubject to x - y >= 1", &["1e17*sqrt(2)"; 2]);
    assert_eq!((far.feasible, far.constraints[0].sign), (None, Sign::Open));
    assert_eq!(
        at("minimize x\nsubject to x - y >= 1", &["1e17"; 2]).feasible,
        NO
    );
}

#[test]
fn a_point_within_rounding_of_a_tangency_is_not_taken_for_a_crossing() {
    let discs =
        "minimize x2\nx1, x2 free\nsubject to\n(x1 - 1)^2 + x2^2 <= 1\n(x1 + 1)^2 + x2^2 <= 1";
    assert_eq!(answers(&at(discs, &["0", "0"])), [YES, NO, NO, NO]);
    for y in [
        "6.8e-9",
        "6.812345678901234e-9",
        "-sqrt(2)*1e-9",
        "pi*1e-12",
    ] {
        let found = at(discs, &["0", y]);
        assert_eq!(answers(&found), [YES, None, None, None], "{y}");
        assert_eq!(found.direction, None);
    }
    for power in ["x1^2 - 2x1 + 1", "x1^3 - 3x1^2 + 3x1 - 1"] {
        let theorem = at(&format!("F1 = {power}"), &["1.000000001"]).theorem;
        assert_eq!(theorem.unwrap().applies, None, "{power}");
    }
    // These truly cross, at a small angle.
    let lens = discs.replace("<= 1", "<= 1.000001");
    assert_eq!(answers(&at(&lens, &["0", "-0.001"])), [YES; 4]);
    let lens = discs.replace("<= 1", "<= 1.000002");
    assert_eq!(answers(&at(&lens, &["0", "-sqrt(2)/1000"])), [YES; 4]);
}

#[test]
fn a_near_miss_an_underflow_and_a_kink_earn_no_tick() {
    assert_eq!(
        at("minimize x\nsubject to (x - 1)^2 + 1e-40 <= 0", &["1"]).feasible,
        NO
    );
    assert_ne!(
        at("minimize x\nsubject to exp(-x^2) <= 0", &["30"]).feasible,
        YES
    );
    assert_ne!(
        at("minimize x\nsubject to (1 - tanh(20))*x^2 <= 0", &["3"]).feasible,
        YES
    );
    assert_ne!(at("minimize exp(-x^2)", &["30"]).kkt, YES);
    assert_eq!(at("minimize 1e-30*x", &["1"]).kkt, NO);
    for source in [
        "minimize abs(x - 1)",
        "minimize x^2 + step(x - 1)",
        "minimize sqrt(x - 1)",
    ] {
        let found = at(source, &["1"]);
        assert_eq!((found.smooth, found.kkt), (false, None), "{source}");
    }
    assert_eq!(
        at("minimize x\nsubject to log(x - 2) <= 0", &["1"]).feasible,
        NO
    );
}

#[test]
fn the_solvers_answers_are_kkt_points_with_its_multipliers() {
    let sources = [
        "minimize x*y\nx, y free\nsubject to x^2 + 2y^2 <= 4",
        "minimize exp(x) + (y - 3)^2 + z^2\nsubject to\nx + y + z = 2\ny^2 <= x + 1",
        "maximize log(a) + 2log(b) + log(c)\nsubject to 3a + 7b + 11c <= 10\nstart 1, 1, 1",
    ];
    for source in sources {
        let (run, own) = (auto(source), if source.contains("x*y") { 2 } else { 3 });
        let found = inspect(&text(source), &run.x[..own]).unwrap();
        assert_eq!(found.second_order, Some(SecondOrder::Optimum), "{found:?}");
        assert_near(&found.multipliers.unwrap(), &run.x[own..], 1e-12);
    }
}

#[test]
fn theorem_3_3_needs_each_of_its_hypotheses() {
    let hypotheses = |problem: &Problem, x: &[&str]| {
        let theorem = inspect(problem, x).unwrap().theorem.unwrap();
        [theorem.nondegenerate, theorem.independent, theorem.applies]
    };
    assert_eq!(
        hypotheses(&builtin("hs35"), &["4/3", "7/9", "4/9", "2/9"]),
        [YES; 3]
    );
    assert_eq!(
        hypotheses(&text("F1 = x1\nF2 = x2 - 1"), &["0", "1"]),
        [NO, YES, NO]
    );
    let line = Problem::linear(&[[1.0, 1.0], [1.0, 1.0]], &[-1.0, -1.0]).unwrap();
    assert_eq!(hypotheses(&line, &["1/3", "2/3"]), [YES, NO, NO]);
    assert_eq!(
        hypotheses(&text("0 <= x <= 1 perp x - 2"), &["1"]),
        [YES, YES, NO]
    );
    assert_eq!(
        hypotheses(&text("F1 = abs(x1 - 1)"), &["1"]),
        [YES, None, None]
    );
    let closure = Problem::from_fn(1, |x, f| f[0] = x[0] - 2.0).unwrap();
    assert_eq!(hypotheses(&closure, &["2"]), [YES, None, None]);
}

#[test]
fn each_pair_is_told_apart() {
    let found = at(
        "F1 = x1 + 1\nF2 = x2 - 1\nF3 = x3\nF4 = x4",
        &["0", "0", "0", "2"],
    );
    let pairs = Vec::from_iter(found.pairs.iter().map(|pair| (pair.holds, pair.degenerate)));
    assert_eq!(pairs, [(YES, NO), (NO, NO), (YES, YES), (NO, NO)]);
    assert_eq!((found.feasible, found.kkt, found.theorem), (NO, NO, None));
}

#[test]
fn a_bad_point_is_refused_with_its_cause() {
    let cases: [(&[&str], &str); 7] = [
        (&["1", "2", "3"], "needs 2 numbers, for x and y; it has 3"),
        (&["1", "sqrt(-1)"], "y: “sqrt(-1)” is not a finite number"),
        (&["x", "1"], "x: “x” is not a finite number"),
        (&["1", "(2"], "y: "),
        (&["", "1"], "x: The formula is empty"),
        (&["NaN", "inf"], "x: "),
        (&["1e20*sin(pi)", "1"], "x: Rounding leaves too few digits"),
    ];
    for (x, expected) in cases {
        let error = inspect(&text(DISC), x).unwrap_err();
        assert!(
            error.to_string().contains(expected) && error.field() == "x",
            "{error}"
        );
    }
    let large = Problem::builtin("tridiagonal", Some(101)).unwrap();
    assert!(
        inspect(&large, &[0.0; 101])
            .unwrap_err()
            .to_string()
            .contains("up to 100")
    );
}
