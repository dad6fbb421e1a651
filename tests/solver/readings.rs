//! Where the reading of a text decides its answer, the result offers the other one.

use crate::common::{auto, has_digits, test};

/// The text of the one other reading, whose note must be in the reason.
#[track_caller]
fn other_reading(source: &str) -> String {
    let run = auto(source);
    let [reading] = &run.readings[..] else {
        panic!("{source}: {:?}", run.readings)
    };
    assert!(run.reason.contains(&reading.note));
    reading.text.clone()
}

#[test]
fn a_default_bound_that_binds_can_be_lifted() {
    let disc = "minimize x + y\nsubject to\nx^2 + y^2 <= 2";
    assert!(has_digits(&auto(disc).x, &[0.0, 0.0]));
    let lifted = auto(&other_reading(disc));
    assert!(has_digits(&lifted.x, &[-1.0, -1.0]) && lifted.readings.is_empty());
    assert!(has_digits(
        &auto(&other_reading(
            "maximize x\nsubject to\nx + y <= -3\ny >= 1"
        ))
        .x,
        &[-4.0, 1.0]
    ));
}

#[test]
fn a_coefficient_with_no_value_can_become_a_parameter() {
    let budget = auto(&other_reading("maximize x*y\nsubject to\np*x + y <= 10"));
    assert!(has_digits(&budget.x, &[5.0, 5.0]));
}

#[test]
fn a_free_variable_after_the_sign_can_get_an_equation() {
    let source = "x free\nx + 1 ⊥ x";
    assert!(has_digits(&auto(source).x, &[0.0]));
    assert!(has_digits(&auto(&other_reading(source)).x, &[-1.0]));
}

#[test]
fn nothing_is_offered_where_the_reading_decides_nothing() {
    let cases = [
        "minimize x + y\nx >= 0\ny >= 0\nsubject to\nx^2 + y^2 <= 2",
        "maximize x + y\nsubject to\nx^2 + y^2 <= 2",
        "maximize a*b\nsubject to\na + b <= 4",
        "maximize x*y",
        "minimize x\nsubject to\nx + y <= 1\nx + y >= 2",
        "F1 = x1 + 1",
    ];
    cases
        .into_iter()
        .for_each(|source| assert_eq!(auto(source).readings, [], "{source}"));
}
