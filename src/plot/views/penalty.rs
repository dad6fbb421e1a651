//! One pair's penalty φ in the plane of (xᵢ, Fᵢ): its contours, and M's regions.

use std::f64::consts::FRAC_PI_2;

use crate::analysis::contour::Field;
use crate::merit::Phi;
use crate::plot::figure::{Figure, Point, Scale, Stroke};
use crate::plot::theme::Ink;

pub fn draw_contours(figure: &mut Figure, phi: &Phi) {
    if phi.merit.profile().is_homogeneous {
        draw_scaled_contours(figure, phi)
    } else {
        trace_contours(figure, phi)
    }
}

fn trace_contours(figure: &mut Figure, phi: &Phi) {
    const GRID: usize = 41;
    let scale = figure.axes[0].scale;
    let value = |[a, b]: Point| {
        phi.term(scale.value(a), scale.value(b), 0.0, f64::INFINITY)
            .value
    };
    let field = Field::new(figure.window(), GRID, &value);
    for share in [0.25, 0.5, 0.75] {
        figure.line(
            field.contour(field.quantile(share)),
            Ink::Muted,
            Stroke::Faint,
        );
    }
}

/// Where φ is homogeneous of degree 2, every contour is a scaled copy of one curve.
fn draw_scaled_contours(figure: &mut Figure, phi: &Phi) {
    const SAMPLES: u32 = 48;
    let ([across, up], value) = (figure.window(), |a: f64, b: f64| {
        phi.term(a, b, 0.0, f64::INFINITY).value
    });
    let scale = figure.axes[0].scale;
    let highest = value(scale.value(across.high()), scale.value(up.high()));
    let sizes = if scale == Scale::Linear {
        [0.1, 0.3, 0.6]
    } else {
        [0.01, 0.06, 0.4]
    };
    // The angles of the quadrant inside the corner, and of the three outside it.
    for (from, sweep) in [(0.0, FRAC_PI_2), (FRAC_PI_2, 3.0 * FRAC_PI_2)] {
        let angles = (1..SAMPLES).map(|i| {
            from + sweep
                * (FRAC_PI_2 * f64::from(i) / f64::from(SAMPLES))
                    .sin()
                    .powi(2)
        });
        let unit: Vec<Point> = angles
            .map(f64::sin_cos)
            .map(|(b, a)| [a, b].map(|entry| entry * (highest / value(a, b)).sqrt()))
            .collect();
        for size in sizes {
            let contour = unit
                .iter()
                .map(|point| point.map(|entry| scale.coordinate(size * entry)));
            figure.line(contour, Ink::Muted, Stroke::Faint);
        }
    }
}

/// The lines F = αx and x = αF, which part M's four regions.
pub fn draw_regions(figure: &mut Figure, alpha: f64) {
    let ([across, up], scale) = (figure.window(), figure.axes[0].scale);
    let times = |slope: f64, a: f64| scale.coordinate(slope * scale.value(a));
    let positions = (0..=100).map(|i| across.at(f64::from(i) / 100.0));
    for slope in [alpha, 1.0 / alpha] {
        figure.line(
            positions.clone().map(|a| [a, times(slope, a)]),
            Ink::Muted,
            Stroke::Dashed,
        );
    }
    let edge = positions.map(|a| {
        [
            a,
            times(alpha, a)
                .min(times(1.0 / alpha, a))
                .clamp(up.low(), up.high()),
        ]
    });
    figure.line(
        edge.chain([[across.high(), up.low()], [across.low(), up.low()]]),
        Ink::M,
        Stroke::Tint,
    );
    let (high, far) = (0.8 * up.high(), 0.75 * across.high());
    figure.label(
        [(0.25 * times(1.0 / alpha, high)).min(0.25 * far), high],
        "φ ∝ xᵢ²",
        Ink::Text,
    );
    figure.label(
        [0.8 * far, (0.4 * times(1.0 / alpha, far)).min(0.4 * high)],
        "φ ∝ Fᵢ²",
        Ink::Text,
    );
}
