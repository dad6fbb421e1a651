//! Our intervals against an independent oracle: astro-float's arithmetic in 192 bits.

use astro_float_num::{BigFloat, Consts, RoundingMode};
use fastrand::Rng;

use super::rounding::EnclosedSum;
use super::{Interval, Numeral};

const ROUNDS: usize = 600;
const BITS: usize = 192;
const NEAREST: RoundingMode = RoundingMode::ToEven;

fn exact(value: f64) -> BigFloat {
    // Scaled, since the oracle misreads subnormal doubles.
    let lift = if value.is_subnormal() {
        2f64.powi(100)
    } else {
        1.0
    };
    BigFloat::from_f64(value * lift, BITS).div(&BigFloat::from_f64(lift, BITS), BITS, NEAREST)
}

/// Small whole numbers, everyday sizes, the neighbourhood of multiples of π/2, and the extremes of
/// the range.
fn number(rng: &mut Rng) -> f64 {
    let size = match rng.u8(..8) {
        0 => f64::from(rng.u8(..5)),
        1 => f64::from(rng.u8(..40)) * std::f64::consts::FRAC_PI_2,
        2 => 10f64.powf(630.0 * rng.f64() - 322.0),
        3 => 1.0 + (rng.f64() - 0.5) * 1e-12,
        _ => 10f64.powf(5.0 * rng.f64() - 3.0),
    };
    if rng.bool() { size } else { -size }
}

/// An interval, and a point of it.
fn operand(rng: &mut Rng) -> (Interval, BigFloat) {
    let first = number(rng);
    let second = [
        first,
        first * (1.0 + 1e-9 * rng.f64()),
        first + rng.f64(),
        number(rng),
    ][rng.usize(..4)];
    let range = Interval::new(first.min(second), first.max(second));
    let inside = (first + rng.f64() * (0.5 * second - 0.5 * first)).clamp(range.low, range.high);
    let point = [first, second, inside][rng.usize(..3)];
    (range, exact(point))
}

/// Says whether there was anything to check: an undefined result claims nothing.
#[track_caller]
fn holds(ours: Interval, truth: impl FnOnce() -> BigFloat, context: &dyn std::fmt::Debug) -> bool {
    if ours.is_defined() {
        let truth = truth();
        assert!(
            exact(ours.low) <= truth && truth <= exact(ours.high),
            "{context:?}: {ours:?} misses {truth}"
        );
    }
    ours.is_defined()
}

#[test]
fn every_function_encloses_the_true_value() {
    type Case = (
        &'static str,
        fn(Interval) -> Interval,
        fn(&BigFloat, usize, RoundingMode, &mut Consts) -> BigFloat,
    );
    let cases: [Case; 14] = [
        ("abs", Interval::abs, |x, _, _, _| x.abs()),
        ("square", Interval::square, |x, bits, mode, _| {
            x.mul(x, bits, mode)
        }),
        ("sqrt", Interval::sqrt, |x, bits, mode, _| {
            x.sqrt(bits, mode)
        }),
        ("exp", Interval::exp, BigFloat::exp),
        ("ln", Interval::ln, BigFloat::ln),
        ("sin", Interval::sin, BigFloat::sin),
        ("cos", Interval::cos, BigFloat::cos),
        ("tan", Interval::tan, BigFloat::tan),
        ("asin", Interval::asin, BigFloat::asin),
        ("acos", Interval::acos, BigFloat::acos),
        ("atan", Interval::atan, BigFloat::atan),
        ("sinh", Interval::sinh, BigFloat::sinh),
        ("cosh", Interval::cosh, BigFloat::cosh),
        ("tanh", Interval::tanh, BigFloat::tanh),
    ];
    let (mut rng, mut constants) = (Rng::with_seed(1788), Consts::new().unwrap());
    for (name, ours, theirs) in cases {
        let check = |_: &usize| {
            let (range, point) = operand(&mut rng);
            // Beyond that, the oracle takes long over an exponential that overflows anyway.
            let is_affordable = range.magnitude() < 1e4 || !(name == "exp" || name.ends_with('h'));
            is_affordable
                && holds(
                    ours(range),
                    || theirs(&point, BITS, NEAREST, &mut constants),
                    &(name, range),
                )
        };
        assert!(
            (0..ROUNDS).filter(check).count() > ROUNDS / 5,
            "{name} is seldom defined"
        );
    }
}

#[test]
fn every_operator_encloses_the_true_value() {
    type Case = (
        &'static str,
        fn(Interval, Interval) -> Interval,
        fn(&BigFloat, &BigFloat, usize, RoundingMode) -> BigFloat,
    );
    let cases: [Case; 5] = [
        ("+", |a, b| a + b, BigFloat::add),
        ("-", |a, b| a - b, BigFloat::sub),
        ("*", |a, b| a * b, BigFloat::mul),
        ("/", |a, b| a / b, BigFloat::div),
        ("min", Interval::min, |a, b, _, _| a.min(b)),
    ];
    // Enough for the sum of any two doubles to be exact.
    let (mut rng, bits) = (Rng::with_seed(754), 2_176);
    for (name, ours, theirs) in cases {
        let check = |_: &usize| {
            let [(a, a_point), (b, b_point)] = [(); 2].map(|()| operand(&mut rng));
            holds(
                ours(a, b),
                || theirs(&a_point, &b_point, bits, NEAREST),
                &(name, a, b),
            )
        };
        assert!(
            (0..20 * ROUNDS).filter(check).count() > 10 * ROUNDS,
            "{name} is seldom defined"
        );
    }
}

#[test]
fn powers_enclose_the_true_value() {
    let (mut rng, mut constants, mut defined) = (Rng::with_seed(2), Consts::new().unwrap(), 0);
    for _ in 0..ROUNDS {
        let ((base, point), whole) = (operand(&mut rng), rng.i32(-70..70));
        let positive = point.powi(whole.unsigned_abs() as usize, BITS, NEAREST);
        let truth = || {
            if whole < 0 {
                positive.reciprocal(BITS, NEAREST)
            } else {
                positive.clone()
            }
        };
        defined += usize::from(holds(
            base.pow(Interval::point(whole.into())),
            truth,
            &(base, whole),
        ));
        let real = 8.0 * rng.f64() - 4.0;
        let truth = || point.pow(&exact(real), BITS, NEAREST, &mut constants);
        defined += usize::from(holds(
            base.pow(Interval::new(real, real + 0.1)),
            truth,
            &(base, real),
        ));
    }
    assert!(defined > ROUNDS);
}

#[test]
fn an_interval_that_holds_a_pole_or_leaves_the_domain_is_undefined() {
    let across_zero = Interval::new(-1e-300, 1.0);
    let results = [
        Interval::ONE / across_zero,
        across_zero.sqrt(),
        Interval::new(0.0, 1.0).ln(),
        across_zero.pow(Interval::point(0.5)),
        across_zero.pow(Interval::point(-2.0)),
        Interval::new(1.5, 1.6).tan(),
        Interval::new(0.5, 1.0f64.next_up()).asin(),
        Interval::UNDEFINED * Interval::ZERO,
        Interval::UNDEFINED.max(Interval::ONE),
        Interval::UNDEFINED.pow(Interval::ZERO),
        Interval::UNDEFINED.cos(),
    ];
    assert!(
        results.iter().all(|result| !result.is_defined()),
        "{results:?}"
    );
}

#[test]
fn exact_results_stay_exact() {
    let [three, four] = [3.0, 4.0].map(Interval::point);
    assert_eq!(
        (three.square() + four.square()).sqrt() / four - Interval::ZERO.exp(),
        Interval::point(0.25)
    );
    assert_eq!(
        (-three).pow(three) + Interval::ONE.ln(),
        Interval::point(-27.0)
    );
}

fn written(text: &str) -> Numeral {
    Numeral::written(text).unwrap()
}

#[test]
fn decimals_mean_what_was_written() {
    let [tenth, fifth, sum] = ["0.1", ".20", "3e-1"].map(written);
    let nothing = tenth + fifth - sum;
    assert!(nothing.value == 0.0 && nothing.is_exactly(0.0));
    assert!(
        !(Numeral::exactly(0.1) + Numeral::exactly(0.2) - Numeral::exactly(0.3))
            .enclosure()
            .contains(0.0)
    );
    // 1.00000000000000001 is read as 1, and is not 1.
    assert!(written("1.00000000000000001").enclosure().high > 1.0);
    let tiny = written("1e-17");
    let overflowed = tiny * tiny + tenth - tenth;
    assert!(overflowed.enclosure().contains(1e-34) && !overflowed.is_exactly(0.0));
}

#[test]
fn a_product_is_in_lowest_terms() {
    for (a, b, terms) in [
        ("0.75", "-1.6", (-6, 5)),
        ("0", "0.3", (0, 1)),
        ("0.125", "24", (3, 1)),
    ] {
        assert_eq!((written(a) * written(b)).as_fraction(), Some(terms));
    }
    let least = written("-4294967296") * written("2147483648");
    assert_eq!((-least).value, 2f64.powi(63));
}

#[test]
fn decimals_stay_exact_at_any_power_of_ten() {
    let tiny = written("3e-25") * written("1.5e-10") + written("2e-35");
    assert!(
        (tiny * written("2e35")).is_exactly(13.0) && (tiny - written("6.5e-35")).is_exactly(0.0)
    );
    let range = (written("1e40") / written("3e-7")).enclosure();
    assert!(range.contains(1e47 / 3.0) && range.high < (1.0 + 1e-14) * range.low);
}

#[test]
fn a_sum_that_cancels_keeps_its_digits() {
    let mut sum = EnclosedSum::ZERO;
    for (a, b) in [
        (0.1, 0.3),
        (1e15, 1.0 + f64::EPSILON),
        (-0.3, 0.1),
        (-1e15, 1.0),
    ] {
        sum.add_product(a, b);
    }
    let range = sum.value();
    assert!(
        range.contains(1e15 * f64::EPSILON) && range.high - range.low < 1e-15,
        "{range:?}"
    );
}
