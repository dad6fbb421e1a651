//! The plane that the maps show, as it was last chosen, and the words for it.

use super::scene::{Shading, Subject, View};
use super::views::problem;
use super::views::side::Outlook;
use crate::analysis::exploration::Exploration;
use crate::analysis::plane::Plane;
use crate::analysis::range::Window;
use crate::problem::Problem;

/// What a plane was chosen by.
#[derive(PartialEq)]
pub struct Choice {
    axes: Option<[usize; 2]>,
    best_fit: bool,
    shading: Shading,
    subject: Option<Subject>,
    /// The answer may mark further points, which the window must then hold.
    is_asking: bool,
    /// The iteration that an exercise has been stepped to.
    pub veil: Option<usize>,
}

impl Choice {
    pub fn of(view: &View, subject: Option<Subject>, exploration: &Exploration) -> Self {
        Self {
            axes: view.axes,
            best_fit: view.best_fit,
            shading: view.shading,
            subject,
            is_asking: view.is_asking,
            veil: exploration
                .is_veiled()
                .then(|| exploration.last_iteration()),
        }
    }
}

pub struct Framing {
    pub choice: Choice,
    pub plane: Plane,
    /// The share of the paths' spread that a fitted plane holds.
    share: Option<f64>,
    pub fit: Window,
    /// How many landscapes the last picture had.
    pub grounds: usize,
    /// These two hold still during a drag.
    pub outlook: Option<Outlook>,
    pub convergence: Option<Window>,
    /// Whether the runs have changed since.
    pub is_stale: bool,
}

impl Framing {
    pub fn new(exploration: &Exploration, choice: Choice, problems_axes: [usize; 2]) -> Self {
        let n = exploration.problem.n();
        let shows_problem = choice.subject == Some(Subject::Problem);
        let fitted = (choice.best_fit && n > 2 && !shows_problem)
            .then(|| Plane::best_fit(exploration))
            .flatten();
        let usual = || usual_axes(&exploration.problem, problems_axes, choice.shading);
        let (plane, share) = match fitted {
            Some((plane, share)) => (plane, Some(share)),
            None if shows_problem => (Plane::of_variables([0, 1], n), None),
            None => (
                Plane::of_variables(choice.axes.unwrap_or_else(usual), n),
                None,
            ),
        };
        let fit = if shows_problem {
            problem::fit(exploration)
        } else {
            plane.fit(exploration)
        };
        Self {
            choice,
            fit,
            plane,
            share,
            grounds: 0,
            outlook: None,
            convergence: None,
            is_stale: false,
        }
    }

    /// What the landscape of the merit function `symbol` is.
    pub fn caption(&self, problem: &Problem, symbol: &str, is_lowest: bool) -> String {
        let others = self.plane.hidden_in_words(problem);
        let n = problem.n();
        let ground = match n {
            1 => return String::new(),
            2 => format!("From above. Colour: {symbol}"),
            // The search is local, so a lower value may exist.
            _ if is_lowest => {
                format!("2 of {n} dimensions. Colour: {symbol} at the best {others} found")
            }
            _ => format!("2 of {n} dimensions. Colour: {symbol} with {others} held"),
        };
        let spread = self.share.map_or(String::new(), |share| {
            let percent = (100.0 * share).floor();
            format!(" This plane holds {percent:.0}% of the paths' spread.")
        });
        format!("{ground}; deeper is lower.{spread}")
    }
}

/// A multiplier runs across, so that the side view looks along it. Slices keep the axes that old
/// links rely on.
fn usual_axes(problem: &Problem, [across, up]: [usize; 2], shading: Shading) -> [usize; 2] {
    let is_multiplier = up < problem.n() && problem.name(up).starts_with('λ');
    if is_multiplier && shading == Shading::Lowest {
        [up, across]
    } else {
        [across, up]
    }
}
