//! Where an axis gets its ticks, and what they say.

use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

use super::figure::{Axis, Scale};
use crate::words::rounded;

pub fn ticks(axis: &Axis, most: usize) -> Vec<(f64, String)> {
    if !axis.names.is_empty() {
        return (1..).map(f64::from).zip(axis.names.clone()).collect();
    }
    // plotters misplaces ticks on very small and very large ranges, so it is asked about a rescaled
    // one.
    let unit = 10f64.powf(axis.range.width().log10().floor() - 1.0);
    let rescaled = RangedCoordf64::from(axis.range.low() / unit..axis.range.high() / unit);
    let mut values: Vec<f64> = rescaled
        .key_points(most.max(3))
        .iter()
        .map(|value| (value * 100.0).round() / 100.0 * unit)
        .collect();
    values.retain(|&value| match axis.scale {
        Scale::Linear => true,
        Scale::NonNegative => value >= 0.0,
        _ => (value - value.round()).abs() < 1e-6,
    });
    let size = axis.range.low().abs().max(axis.range.high().abs());
    let digits = (size / axis.range.width()).log10().ceil().max(0.0) as usize + 3;
    let decade = |value: f64| (value, power_of_ten(value.round() as i32));
    match axis.scale {
        Scale::Linear | Scale::NonNegative | Scale::Count => values
            .into_iter()
            .map(|value| (value, rounded(value, digits)))
            .collect(),
        Scale::Log => values.into_iter().map(decade).collect(),
        Scale::LogWithZero(zero) => {
            let clear = values
                .into_iter()
                .filter(|value| value - f64::from(zero) > 0.07 * axis.range.width());
            [(zero.into(), "0".into())]
                .into_iter()
                .chain(clear.map(decade))
                .collect()
        }
        Scale::Ratio => ratios(axis, most),
        Scale::SignedLog(least) => signed_decades(axis, least, most),
        Scale::Blank => Vec::new(),
    }
}

/// The finest of some series of round numbers that has room.
fn ratios(axis: &Axis, most: usize) -> Vec<(f64, String)> {
    const SERIES: [&[f64]; 5] = [
        &[
            1.0, 1.1, 1.2, 1.3, 1.4, 1.6, 1.8, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0,
        ],
        &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
        &[1.0, 2.0, 5.0],
        &[1.0, 3.0],
        &[1.0],
    ];
    let mut ticks = Vec::new();
    for series in SERIES {
        ticks.clear();
        for decade in axis.range.low().floor() as i32..=axis.range.high() as i32 {
            for value in series.iter().map(|factor| factor * 10f64.powi(decade)) {
                let is_within = axis.range.contains(value.log10());
                ticks.extend(is_within.then(|| (value.log10(), rounded(value, 2))));
            }
        }
        if ticks.len() <= most.max(3) + 1 {
            break;
        }
    }
    ticks
}

/// 0, and powers of ten to both sides of it.
fn signed_decades(axis: &Axis, least: i32, most: usize) -> Vec<(f64, String)> {
    let decades = axis.range.width() / std::f64::consts::LN_10;
    let stride = (decades / most.max(3) as f64).ceil().max(1.0) as usize;
    // The first power lies nearer to 0 than a decade is long.
    let first = least + i32::from(stride > 1 || decades + 2.0 > most as f64) * stride as i32;
    let powers: Vec<f64> = (first..=f64::MAX_10_EXP)
        .step_by(stride)
        .take(most + 3)
        .map(|n| 10f64.powi(n))
        .collect();
    let values = powers
        .iter()
        .rev()
        .map(|power| -power)
        .chain([0.0])
        .chain(powers.iter().copied());
    let tick = |value: f64| (axis.scale.coordinate(value), rounded(value, 1));
    values
        .filter(|&value| axis.range.contains(axis.scale.coordinate(value)))
        .map(tick)
        .collect()
}

/// `value` to `digits` digits. A tiny or huge one has `leading` digits, as in "8 × 10⁻¹³".
pub fn in_figures(value: f64, digits: usize, leading: usize) -> String {
    let plain = rounded(value, digits);
    let short = rounded(value, leading);
    match short.split_once('e').filter(|_| plain.contains('e')) {
        Some((first, exponent)) => {
            format!("{first} × {}", power_of_ten(exponent.parse().unwrap_or(0)))
        }
        None => plain,
    }
}

fn power_of_ten(exponent: i32) -> String {
    let raised = |c: char| {
        c.to_digit(10)
            .and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize))
            .unwrap_or('⁻')
    };
    match exponent {
        0 => "1".into(),
        1 => "10".into(),
        _ => "10"
            .chars()
            .chain(exponent.to_string().chars().map(raised))
            .collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::range::AxisRange;

    fn texts(low: f64, high: f64, scale: Scale) -> Vec<String> {
        ticks(&Axis::new("", AxisRange::new(low, high), scale), 5)
            .into_iter()
            .map(|tick| tick.1)
            .collect()
    }

    #[test]
    fn a_tiny_or_huge_value_is_written_with_a_power_of_ten() {
        let written = [0.122727, 8.3e-13, 9.7e-5, 2.4e8, 0.0].map(|value| in_figures(value, 4, 1));
        assert_eq!(written, ["0.1227", "8 × 10⁻¹³", "1 × 10⁻⁴", "2 × 10⁸", "0"]);
    }

    #[test]
    fn ticks_are_round_and_distinct_at_any_magnitude() {
        assert_eq!(
            texts(-0.1, 0.35, Scale::Linear),
            ["−0.1", "0", "0.1", "0.2", "0.3"]
        );
        assert_eq!(
            texts(-32.0, 1.0, Scale::Log),
            ["10⁻³⁰", "10⁻²⁰", "10⁻¹⁰", "1"]
        );
        assert_eq!(texts(0.0, 1.4, Scale::Ratio), ["1", "2", "5", "10", "20"]);
        assert_eq!(
            texts(-2.0, 2.0, Scale::Ratio),
            ["0.01", "0.1", "1", "10", "100"]
        );
        assert_eq!(texts(-0.1, 1.1, Scale::Count), ["0", "1"]);
        for (low, high) in [
            (0.0, 0.0),
            (1e-30, 3e-30),
            (1.0, 1.0 + 1e-14),
            (-1e308, f64::INFINITY),
            (1e200, 1e200),
        ] {
            let found = texts(low, high, Scale::Linear);
            assert!(
                found.len() >= 2 && found.windows(2).all(|pair| pair[0] != pair[1]),
                "{found:?}"
            );
        }
    }
}
