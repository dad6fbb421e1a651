//! Games, variational inequalities and bounds that move. Each solution is worked out by hand.

use ncp_explorer::{AllOptions, Method, Optimality, Problem, Verdict, solve_all};

use crate::common::{assert_near, auto, run, test, text};

const BEST_REPLIES: &str = "Each player's choice is known to be a best reply";

#[track_caller]
fn assert_solved(source: &str, expected: &[f64], claim: &str) {
    let run = auto(source);
    assert_eq!(run.verdict, Verdict::Solved, "{source}: {}", run.reason);
    assert_near(&run.x[..expected.len()], expected, 1e-8);
    assert!(run.reason.contains(claim), "{source}: {}", run.reason);
}

#[test]
fn players_reach_their_equilibrium() {
    let cases: [(&str, &[f64]); 5] = [
        (
            "max x*(10 - x - y) over x\nmax y*(8 - x - y) over y",
            &[4.0, 2.0],
        ),
        ("min_a (a - b)^2\nmin_b (b - 3)^2", &[3.0, 3.0]),
        (
            "max (10 - sum(q))*q[i] over q[i] for i in 1..3\ns.t. q[i] <= i",
            &[1.0, 2.0, 3.0],
        ),
        (
            "max (10 - sum(q))*q[i] over q[i] for i in 1..3\ns.t. q[i] <= i\nsubject to all\nsum(q) <= 4.5",
            &[1.0, 1.75, 1.75],
        ),
        (
            "A = [2 -1; -1 1]\nmax x'*A*y over x\ns.t. sum(x) = 1\nmin x'*A*y over y\ns.t. sum(y) = 1",
            &[0.4, 0.6, 0.4, 0.6],
        ),
    ];
    for (source, expected) in cases {
        assert_solved(source, expected, BEST_REPLIES);
    }
}

#[test]
fn multipliers_have_the_names_of_their_constraints() {
    let source = "max 6x - x^2 over x\ns.t. own: x <= 1\nmax 6y - y^2 over y\nsubject to all\nboth: x + y <= 3";
    assert_eq!([2, 3].map(|i| text(source).name(i)), ["λ_own", "λ_both"]);
    assert_solved(source, &[1.0, 2.0, 2.0, 2.0], BEST_REPLIES);
}

#[test]
fn a_worst_reply_is_no_equilibrium() {
    // The start meets the KKT conditions, and is the first player's minimum.
    let source = "max (x - 1)^2 over x\ns.t. x <= 3\nmin (y - x)^2 over y\nstart x = 1, y = 1";
    let stuck = run(&text(source), Method::Newton);
    assert!(
        !stuck.assessment.is_answer() && stuck.reason.contains("no Nash equilibrium"),
        "{}",
        stuck.reason
    );
    assert_solved(source, &[3.0, 3.0], BEST_REPLIES);

    // One flees and the other follows, so there is none.
    let chase = auto("max (x - y)^2 over x\ns.t. x <= 1\nmin (y - x)^2 over y");
    assert_eq!(chase.verdict, Verdict::Unfinished, "{}", chase.reason);
    assert!(chase.reason.contains("no Nash equilibrium"));

    let all = solve_all(&text(source), &AllOptions::default()).unwrap();
    for solution in &all.solutions {
        let expected = if solution.x[0] == 3.0 {
            Optimality::Global
        } else {
            Optimality::Refuted
        };
        assert_eq!(solution.optimality, Some(expected), "{:?}", solution.x);
    }
    assert_eq!(all.solutions.len(), 3);
}

#[test]
fn a_reply_that_is_not_proved_best_is_called_unknown() {
    let many = "max -(x[i]^2 - 1)^2 over x[i] for i in 1..25\nstart x = 1";
    assert_solved(
        many,
        &[1.0; 25],
        "It is not known whether the choice of x₂₁",
    );
}

#[test]
fn a_game_that_is_not_clear_is_refused_or_asked_about() {
    let players = "max x*(10 - x - y) over x\nmax y*(10 - x - y) over y";
    let cases = [
        (players.replace(" over x", ""), "over q1"),
        (players.replace("over y", "over x"), "x is chosen twice"),
        (players.replace("10", "a"), "No player chooses a"),
        (
            format!("{players}\nsubject to x <= 1"),
            "no variable of the player above it",
        ),
    ];
    for (source, cause) in cases {
        let message = Problem::from_text(&source).expect_err(&source).to_string();
        assert!(message.contains(cause), "{source}: {message}");
    }
    let readings = auto(&format!("{players}\nsubject to x + y <= 6")).readings;
    assert_solved(&readings[0].text, &[3.0, 3.0], BEST_REPLIES);
}

#[test]
fn a_variational_inequality_is_claimed_only_on_a_convex_set() {
    let rows = "F1 = x1 - 6\nF2 = x2 - 8\nx1, x2 free\nsubject to";
    assert_solved(
        &format!("{rows} norm(x)^2 <= 25"),
        &[3.0, 4.0, 0.5],
        "The set is convex",
    );
    assert_solved(
        &format!("{rows} x1 + x2 = 2"),
        &[0.0, 2.0],
        "The set is convex",
    );
    assert_solved(
        &format!("{rows} norm(x)^2 >= 25"),
        &[6.0, 8.0],
        "not known to be convex",
    );
    // Its one point solves it, and has no multiplier.
    assert_eq!(
        auto("F1 = 1\nx1 free\nsubject to x1^2 <= 0").verdict,
        Verdict::Unfinished
    );
}

#[test]
fn a_bound_may_move() {
    let friction = |push: f64, bounds: &str| format!("N >= 0 ⊥ N - 8\n{bounds} ⊥ {push} + f");
    for bounds in ["-N/4 <= f <= N/4", "N/4 >= f >= -N/4", "f in [-N/4, N/4]"] {
        for (push, force) in [(1.0, -1.0), (5.0, -2.0), (-5.0, 2.0)] {
            assert_solved(&friction(push, bounds), &[8.0, force], "");
        }
    }
    let half = friction(-9.0, "0 <= f <= N");
    assert_eq!(
        (text(&half).n(), text(&half).name(2)),
        (3, "λ_upper_f".into())
    );
    assert_solved(&half, &[8.0, 8.0, 1.0], "");
    let readings = auto(&friction(-9.0, "f <= N")).readings;
    assert_solved(&readings[0].text, &[8.0, 8.0], "");
}
