//! What stands beside the text of a method, and what its lines draw on the map.

use serde::Serialize;

use super::Table;
use crate::analysis::member::Member;
use crate::analysis::walk::{Place, Walk};
use crate::methods::Ending;
use crate::methods::own::{Pass, Role};
use crate::plot::figure::{Figure, Point, Shape, Stroke};
use crate::plot::theme::Ink;
use crate::problem::Problem;
use crate::words::rounded;

const DIGITS: usize = 3;
const MOST_COLUMNS: usize = 6;
const MOST_ROWS: usize = 4;
const MOST_ARROWS: usize = 3;
/// An arrow has its true length if that is between these shares of the map. Otherwise a power of ten
/// brings it there, and its label says so.
const ARROW_LENGTHS: std::ops::Range<f64> = 0.045..0.45;

#[derive(Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct Listing {
    /// The line that is lit, from 1.
    pub line: Option<usize>,
    /// By line.
    pub values: Vec<(usize, String)>,
    /// Which iteration those are of, or why the run ends at the line.
    pub caption: String,
    pub is_slip: bool,
    /// The iteration's vectors, with a column for each variable.
    pub vectors: Option<Table>,
    pub place: Place,
    pub previous: Option<Place>,
    pub next: Option<Place>,
}

impl Listing {
    pub fn of(problem: &Problem, member: &Member, walk: &Walk) -> Self {
        let (Place { k, line }, pass) = (walk.place, walk.pass.as_ref());
        let halt = member
            .run
            .halt
            .as_ref()
            .map(|halt| (halt.line, &halt.cause[..]));
        // A built-in run knows no lines, so its twin's replay tells.
        let halt = halt
            .or(pass.and_then(|pass| pass.halt))
            .filter(|_| walk.is_halting);
        let values = pass.map_or(&[][..], |pass| &pass.values);
        let caption = match (halt, pass, line) {
            (Some((line, cause)), ..) => format!("The run ends at line {line}: {cause}."),
            (_, None, None) if k == 0 => "At the start. No line has run yet.".into(),
            (_, None, _) => {
                "The values are not shown, since running this far again would take long.".into()
            }
            (.., None) if !walk.is_halting => format!(
                "The values are those of the iteration from step {} to step {k}.",
                k - 1
            ),
            _ => format!(
                "The values so far, on the way from step {k} to step {}.",
                k + 1
            ),
        };
        Self {
            line: halt
                .map(|halt| halt.0)
                .or(line.and(values.last()).map(|last| last.0)),
            values: values
                .iter()
                .map(|(line, value)| (*line, value.in_words(digits_of(value.shape))))
                .collect(),
            caption,
            is_slip: halt.is_some() && matches!(member.run.ending, Ending::Slipped { .. }),
            vectors: pass
                .filter(|_| problem.n() > 1)
                .map(|pass| vectors(problem, pass)),
            place: walk.place,
            previous: walk.previous,
            next: walk.next,
        }
    }
}

/// Beside its line, a longer vector has room for fewer.
fn digits_of([rows, columns]: [usize; 2]) -> usize {
    if rows * columns > 2 {
        DIGITS - 1
    } else {
        DIGITS
    }
}

fn vectors(problem: &Problem, pass: &Pass) -> Table {
    let columns = problem.n().min(MOST_COLUMNS);
    let more = || (problem.n() > columns).then(|| "…".to_string());
    let row = |name: &str, entries: &[f64]| {
        let cells = entries[..columns]
            .iter()
            .map(|&entry| rounded(entry, DIGITS));
        [name.to_string()]
            .into_iter()
            .chain(cells)
            .chain(more())
            .collect()
    };
    let own = pass
        .vectors
        .iter()
        .take(MOST_ROWS)
        .map(|vector| row(&vector.name, &vector.entries));
    let moved = (pass.x != pass.from).then(|| row("new x", &pass.x));
    let labels = (0..columns).map(|j| problem.label(j));
    Table {
        head: ["vector".to_string()]
            .into_iter()
            .chain(labels)
            .chain(more())
            .collect(),
        rows: [row("x", &pass.from)]
            .into_iter()
            .chain(own)
            .chain(moved)
            .collect(),
        ..Table::default()
    }
}

/// The trial points, and the vectors: points as rings, and directions as arrows from the iterate.
pub fn draw(figure: &mut Figure, walk: &Walk, locate: &dyn Fn(&[f64]) -> Point) {
    let Some(pass) = &walk.pass else { return };
    for trial in pass.trials.iter().filter(|&trial| *trial != pass.from) {
        figure.marker(locate(trial), Shape::Ring, Ink::Muted, 2.6);
    }
    let mut name = |point: &[f64], name: &str| {
        figure.marker(locate(point), Shape::Ring, Ink::Text, 4.0);
        figure.label(locate(point), name, Ink::Text);
    };
    let playing = |role| {
        pass.vectors
            .iter()
            .filter(move |vector| vector.role == role)
    };
    playing(Role::Point)
        .filter(|point| point.entries != pass.x || walk.place.line.is_some())
        .for_each(|point| name(&point.entries, &point.name));
    if walk.place.line.is_some() && pass.x != pass.from {
        name(&pass.x, "new x");
    }
    for direction in playing(Role::Direction).take(MOST_ARROWS) {
        draw_arrow(
            figure,
            locate(&pass.from),
            locate(&direction.entries),
            &direction.name,
        );
    }
}

fn draw_arrow(figure: &mut Figure, from: Point, vector: Point, name: &str) {
    /// What is shorter than this share of the map has vanished to the eye, and should be seen to.
    const VANISHED: f64 = 1e-4;
    let window = figure.window();
    let length = (vector[0] / window[0].width()).hypot(vector[1] / window[1].width());
    if !(length.is_finite() && length > VANISHED && figure.contains(from)) {
        return;
    }
    let tip = |power: i32| [0, 1].map(|axis| from[axis] + vector[axis] * 10f64.powi(power));
    let mut power = match ARROW_LENGTHS.contains(&length) {
        true => 0,
        false => (ARROW_LENGTHS.end / length).log10().floor() as i32,
    };
    power -= i32::from(!figure.contains(tip(power)));
    let factor = rounded(10f64.powi(power.abs()), 1);
    let label = match power {
        0 => name.into(),
        1.. => format!("{factor} {name}"),
        _ => format!("{name}/{factor}"),
    };
    figure.line([from, tip(power)], Ink::Rose, Stroke::Arrow);
    figure.label(tip(power), label, Ink::Rose);
}
