//! One line search: the merit along the step, the conditions, and every trial.

use super::{Card, Table, look};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::Member;
use crate::analysis::range::AxisRange;
use crate::analysis::slice::{along, merit_cost};
use crate::methods::own::OwnMethod;
use crate::methods::{LineSearch, Outcome, Trial};
use crate::plot::figure::{Axis, Figure, Point, Shape, Stroke};
use crate::plot::tabs::Profile;
use crate::plot::theme::Ink;
use crate::words::{counted, number, rounded};

pub const PROFILE: Profile = Profile {
    title: "Line search",
    about: "how each step's length was chosen",
    applies: |exploration| {
        exploration.live().any(|member| {
            let options = &member.options;
            let searches = options.text().map_or(
                options.read_settings().contains(&"sigma"),
                OwnMethod::may_search,
            );
            searches && !member.has_helpers(&exploration.problem)
        })
    },
    searches: false,
    keeps_maps: |_| true,
    cards: |sight, _| {
        let stage = sight.stage;
        let live = stage.exploration.live();
        live.map(|member| card(stage.exploration, member, stage.selected))
            .collect()
    },
};

/// Operations that sampling the curve may take.
const BUDGET: usize = 20_000_000;
const LISTED_TRIALS: usize = 120;
/// Of a long list, the first and the last trials that are shown at once.
const FIRST_UNFOLDED: usize = 2;
const LAST_UNFOLDED: usize = 3;

/// Shows the search that leaves the selected iterate; at the end of a run, the one that arrived
/// there.
pub fn card(exploration: &Exploration, member: &Member, selected: usize) -> Card {
    let mut reached = member
        .trace
        .snapshots
        .iter()
        .rev()
        .skip_while(|snapshot| snapshot.iteration > selected)
        .take(if selected < member.run.iterations {
            1
        } else {
            2
        });
    let Some((snapshot, search)) = reached.find_map(|snapshot| {
        Some((
            snapshot,
            snapshot
                .search
                .as_ref()
                .filter(|search| !search.trials.is_empty())?,
        ))
    }) else {
        return Card::about(member).noting(if member.options.method.pivots() {
            "Lemke's method pivots; it has no line search."
        } else if member.has_helpers(&exploration.problem) {
            "This run has helper variables for the kinks, so its line searches are not shown."
        } else if member.is_cut() {
            "Step forward to see a line search."
        } else {
            "No line search took place at this iteration."
        });
    };
    let mut trials = search.trials.iter();
    let accepted = trials.rfind(|trial| trial.outcome == Outcome::Accepted);
    let longest = search
        .trials
        .iter()
        .map(|trial| trial.step)
        .fold(0.0, f64::max);
    // Early trials can be far too long to share a plot with the step that was taken.
    let reach = accepted.map_or(1.1 * longest, |taken| {
        (1.15 * longest).clamp(1.6 * taken.step, 4.6 * taken.step)
    });
    let samples = (BUDGET / merit_cost(&exploration.problem)).clamp(8, 200);
    let (problem, phi) = (&exploration.problem, member.options.minimised());
    let mut merit_at = along(
        problem,
        &snapshot.x,
        &search.direction,
        |x, f| match &search.scaling {
            Some(scaling) => scaling.merit(problem, x, f),
            None => phi.total(problem, x, f),
        },
    );
    let name = match &search.scaling {
        Some(scaling) if scaling.proximal_weight > 0.0 => "perturbed Ψ",
        Some(_) => "scaled Ψ",
        None => phi.merit.symbol_on(problem),
    };
    let curve: Vec<Point> = (0..=samples)
        .map(|i| reach * i as f64 / samples as f64)
        .map(|step| [step, merit_at(step)])
        .collect();

    let heights = AxisRange::around(curve.iter().map(|point| point[1]).chain([search.reference]));
    let drop = search.reference - heights.low();
    let top = if drop > 0.0 {
        search.reference + 0.8 * drop
    } else {
        heights.high()
    };
    let (across, up) = (
        AxisRange::new(0.0, reach).padded(0.02),
        AxisRange::new(heights.low(), top).padded(0.16),
    );
    let mut figure = Figure::new(
        Axis::linear("step length t", across),
        Axis::linear(format!("{name}(x + t·d)"), up),
    );
    figure.line(curve, look(member).0, Stroke::Strong);
    draw_trials(&mut figure, search);
    let has_line = search.armijo_slope.is_finite();
    if has_line {
        draw_conditions(&mut figure, search, accepted);
    }

    let ending = accepted.map_or("none was accepted".into(), |taken| {
        format!("t = {} was accepted", number(taken.step))
    });
    let summary = format!(
        "From iterate {}: {}; {ending}.",
        snapshot.iteration,
        counted(search.trials.len(), "trial")
    );
    let rule = match search.slope_bound {
        Some(bound) => format!(
            "A step must end below the Armijo line, with a slope within ±{} (the shaded wedge).",
            rounded(bound, 3)
        ),
        None if has_line => {
            "A step must end below the Armijo line; one that does not is shortened.".into()
        }
        None if search.trials[0].slope.is_some() => {
            "An exact search ends where the slope is 0.".into()
        }
        None => "These are the points at which the text has asked for the merit.".into(),
    };
    let description = format!(
        "{name} along the search direction, {} at {}. {summary} The table lists the trials.",
        if has_line {
            "under an Armijo line that begins"
        } else {
            "beginning"
        },
        number(search.reference)
    );
    Card {
        table: Some(table(name, search)),
        ..Card::about(member)
            .at(snapshot.iteration)
            .showing(figure, description)
            .noting(format!("{summary} {rule}"))
    }
}

fn draw_conditions(figure: &mut Figure, search: &LineSearch, accepted: Option<&Trial>) {
    let [across, up] = figure.window();
    let armijo = |step: f64| [step, search.reference + step * search.armijo_slope];
    figure.line(
        [armijo(0.0), armijo(across.high())],
        Ink::Text,
        Stroke::Dashed,
    );
    figure.label(armijo(across.at(0.3)), "Armijo line", Ink::Text);
    let (
        Some(bound),
        Some(&Trial {
            step,
            merit,
            slope: Some(slope),
            ..
        }),
    ) = (search.slope_bound, accepted)
    else {
        return;
    };
    let width =
        (0.12 * across.width()).min(0.95 * (merit - up.low()).min(up.high() - merit) / bound);
    let tip = |side: f64, slope: f64| [step + side * width, merit + side * width * slope];
    figure.line(
        [
            tip(-1.0, bound),
            tip(1.0, bound),
            tip(1.0, -bound),
            tip(-1.0, -bound),
        ],
        Ink::Text,
        Stroke::Tint,
    );
    figure.line([tip(-1.0, slope), tip(1.0, slope)], Ink::Text, Stroke::Thin);
    figure.label(tip(1.0, -0.5 * bound), "Wolfe slopes", Ink::Muted);
}

/// A trial that lies off the plot is drawn at its edge.
fn draw_trials(figure: &mut Figure, search: &LineSearch) {
    let [across, up] = figure.window();
    for (index, trial) in search.trials.iter().enumerate().rev().take(12) {
        let (is_far, is_high) = (trial.step > across.high(), !up.contains(trial.merit));
        let at = [
            trial.step.min(across.at(0.98)),
            if is_high { up.at(0.96) } else { trial.merit },
        ];
        if trial.outcome == Outcome::Accepted {
            figure.marker(at, Shape::Dot, Ink::Text, 4.5);
            figure.label(at, format!("{} accepted", index + 1), Ink::Text);
        } else {
            figure.marker(at, Shape::Cross, Ink::Muted, 5.5);
            figure.label(
                at,
                format!(
                    "{}{}",
                    index + 1,
                    if is_far {
                        " →"
                    } else if is_high {
                        " ↑"
                    } else {
                        ""
                    }
                ),
                Ink::Muted,
            );
        }
    }
    // The latest trial had the first choice of a label's place, and must also lie on top.
    figure.markers.reverse();
}

fn table(name: &str, search: &LineSearch) -> Table {
    let row = |(index, trial): (usize, &Trial)| {
        let outcome = match trial.outcome {
            Outcome::Accepted => "accepted",
            Outcome::Undefined => "F is undefined or overflows",
            Outcome::TooLittleDecrease => "above the Armijo line",
            Outcome::NoBetter => "no lower than an earlier trial",
            Outcome::StillFalling => "still falling too steeply",
            Outcome::AlreadyRising => "already rising too steeply",
            Outcome::NotTaken => "not taken",
        };
        vec![
            (index + 1).to_string(),
            rounded(trial.step, 3),
            number(trial.merit),
            trial.slope.map_or("–".into(), |slope| rounded(slope, 3)),
            outcome.into(),
        ]
    };
    let skipped = search.trials.len().saturating_sub(LISTED_TRIALS);
    let listed = search.trials.len() - skipped;
    let head = ["trial", "t", name, "slope", "outcome"];
    Table {
        head: head.map(String::from).into(),
        rows: search
            .trials
            .iter()
            .enumerate()
            .skip(skipped)
            .map(row)
            .collect(),
        folded: Some([FIRST_UNFOLDED, listed.saturating_sub(LAST_UNFOLDED)])
            .filter(|[from, to]| *to > from + 1),
        ..Table::default()
    }
}
