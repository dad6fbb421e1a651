//! A list of solutions holds no false one and none twice, and leaves out none unawares.

use ncp_explorer::{AllOptions, AllSolutions, Region, solve_all};

use super::draw;
use super::line::SOLVED_WITHIN;
use super::pair::{self, Family, Pair};
use super::rational::{Rational, ratio, whole};
use super::tally::Tally;
use crate::common::{test, text};

fn list(source: &str) -> (AllSolutions, Vec<f64>) {
    let all = solve_all(&text(source), &AllOptions::default()).unwrap();
    let listed = all.solutions.iter().map(|found| found.x[0]).collect();
    (all, listed)
}

fn covers(region: &Region, x: Rational) -> bool {
    (region.lower[0]..=region.upper[0]).contains(&x.to_f64())
}

fn check(pair: &Pair, source: &str, tally: &mut Tally) {
    let (all, listed) = list(source);
    let account = format!(
        "{source}\nTruly {}. Listed are {}, from {:?}",
        pair.truth(),
        listed.len(),
        &listed[..listed.len().min(6)]
    );
    for (&x, solution) in listed.iter().zip(&all.solutions) {
        tally.record("solved", pair.has_solution_near(x, SOLVED_WITHIN), &account);
        if let Some(proof) = solution.proof {
            let is_true = pair.has_solution_within(x, proof.radius);
            tally.record("proved", is_true, &account);
        }
    }
    let has_continuum = pair.solutions.iter().any(|cell| cell.point().is_none());
    let mut unlisted = Vec::new();
    for cell in &pair.solutions {
        let copies = listed.iter().filter(|&&x| cell.is_near(x, SOLVED_WITHIN));
        match copies.count() {
            _ if cell.point().is_none() => unlisted.extend(cell.samples()),
            0 => unlisted.extend(cell.point()),
            _ if has_continuum => {}
            copies => tally.record("listed once", copies == 1, &account),
        }
    }
    if all.complete {
        tally.record("complete", unlisted.is_empty(), &account);
    } else {
        let is_undecided = |&x: &Rational| all.undecided.iter().any(|rest| covers(rest, x));
        let is_true = unlisted.iter().all(is_undecided);
        tally.record("complete but for the undecided", is_true, &account);
    }
}

#[test]
fn lists_hold_at_kinks_jumps_poles_and_edges() {
    let families: [Family; 4] = [
        pair::kinks_and_jumps,
        pair::poles_and_gaps,
        pair::domain_edges,
        pair::constant_conditions,
    ];
    let tally = Tally::of("lists", 600, |rng, tally| {
        let family = draw::one_of(rng, &families);
        let pair = Pair::random(rng, family);
        check(&pair, &pair.coupled_text(rng), tally);
    });
    tally.conclude(&[("solved", 60), ("proved", 50), ("complete", 40)]);
}

#[test]
fn a_multiple_root_is_listed_once() {
    let tally = Tally::of("multiple roots", 150, |rng, tally| {
        // The rounding of a coupling term would blur a triple root to five digits.
        let pair = Pair::random(rng, pair::multiple_roots);
        check(&pair, &pair.text(), tally);
    });
    tally.conclude(&[("listed once", 90)]);
}

#[test]
fn a_box_of_a_few_doubles_may_hold_many_solutions() {
    let tally = Tally::of("boxes of a few doubles", 60, |rng, tally| {
        let exponent = rng.u32(54..=62);
        // In its many digits, the bound would itself be known only to a double.
        let (lower, spacing) = (format!("2^{exponent}"), whole(1 << (exponent - 52)));
        let width = draw::integer(rng, 1..=4) * spacing;
        let t = format!("x1 - {lower}");
        let [a, b] = [1..=4, 5..=9].map(|range| draw::tenths(rng, range) * spacing);
        // The fewest solutions that there are. A bound is one where F points out of the box.
        let (f, fewest) = match rng.u32(0..4) {
            0 => ("sin(4*x1)".to_owned(), width.to_f64()),
            1 => (format!("({t} - {a})*({t} - {b})"), 3.0),
            2 => (format!("{a} - ({t})"), 3.0),
            _ => (format!("{t} + {}", a + ratio(1, 2)), 1.0),
        };
        let source = format!("{lower} <= x1 <= {lower} + {width} ⊥ {f}");
        let (all, listed) = list(&source);
        if all.complete {
            let account = format!("{source}\nTruly {fewest} or more. Listed are {listed:?}");
            tally.record("complete", listed.len() as f64 >= fewest, &account);
        }
    });
    tally.conclude(&[("complete", 10)]);
}
