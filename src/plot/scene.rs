//! Everything that the page shows of a study, for one choice of view.

use serde::{Deserialize, Serialize};

use super::views::convergence::{self, Abscissa, Quantity};
use super::views::landscape::{self, Stage};
use super::views::run::RunCard;
use super::views::{Card, as_bytes, basins, iterations, line_search, membrane, pairs, profile, values, why};
use crate::analysis::plane::{Direction, Plane};
use crate::analysis::range::Window;
use crate::analysis::sampling::Sheet;
use crate::analysis::study::{Member, Role, Study, point_in_words};
use crate::error::Result;
use crate::solver::Options;

/// Up to this size a proof takes microseconds. Above it, proofs wait until a drag is over.
const PROVED_AT_ONCE: usize = 12;

/// How a study is looked at. The page's scenario holds these fields.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct View {
    /// The selected iteration; by default the last.
    pub k: Option<usize>,
    /// The iteration under the pointer, which is shown in place of `k`.
    pub hovered: Option<usize>,
    pub axes: Option<[usize; 2]>,
    pub best_fit: bool,
    pub window: Option<Window>,
    /// Keeps the plane, window and contours as they were, during a drag.
    pub hold: bool,
    pub quantity: Quantity,
    pub abscissa: Abscissa,
    pub tab: Tab,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Tab {
    Pairs,
    Search,
    Iterations,
    Values,
    Profile,
    Basins,
    Why,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Picture {
    /// The iteration shown, and the last one.
    pub k: usize,
    pub last: usize,
    pub runs: Vec<RunCard>,
    pub pins: Vec<String>,
    pub convergence: Card,
    pub details: Vec<Card>,
    /// The variables on the axes, unless the plane is fitted.
    pub axes: Option<[usize; 2]>,
    pub shows_membrane: bool,
    pub caption: String,
    pub window: Window,
    /// The starts to map, when the basins are shown.
    #[serde(serialize_with = "as_bytes")]
    pub sheet: Option<Sheet>,
}

/// The plane of the landscapes, as last chosen.
struct Framing {
    choice: (Option<[usize; 2]>, bool),
    plane: Plane,
    /// The share of the paths' spread that a fitted plane holds.
    share: Option<f64>,
    fit: Window,
    /// How many landscapes the last picture had.
    grounds: usize,
    is_stale: bool,
}

pub struct Scene {
    pub study: Study,
    default_axes: [usize; 2],
    framing: Option<Framing>,
}

impl Scene {
    pub fn new(study: Study, default_axes: [usize; 2]) -> Self {
        Self { study, default_axes, framing: None }
    }

    pub fn solve(&mut self, requests: Vec<(Options, Role)>, progress: &mut dyn FnMut(usize, usize, f64)) -> Result<()> {
        if self.study.update(requests, progress)? {
            self.framing.iter_mut().for_each(|framing| framing.is_stale = true);
        }
        Ok(())
    }

    /// The plane of the last picture.
    pub fn plane(&self) -> Option<&Plane> {
        self.framing.as_ref().map(|framing| &framing.plane)
    }

    fn frame(&self, view: &View) -> Framing {
        let (study, n) = (&self.study, self.study.problem.n());
        let (plane, share) = match (view.best_fit && n > 2).then(|| Plane::best_fit(study)).flatten() {
            Some((plane, share)) => (plane, Some(share)),
            None => (Plane::of_variables(view.axes.unwrap_or(self.default_axes), n), None),
        };
        Framing { choice: (view.axes, view.best_fit), fit: plane.fit(study), plane, share, grounds: 0, is_stale: false }
    }

    /// The study must have a live run.
    pub fn picture(&mut self, view: &View) -> Picture {
        if !view.hold || self.study.problem.n() <= PROVED_AT_ONCE {
            self.study.prove();
        }
        let kept = self
            .framing
            .take()
            .filter(|framing| framing.choice == (view.axes, view.best_fit) && (view.hold || !framing.is_stale));
        let mut framing = kept.unwrap_or_else(|| self.frame(view));
        let (study, last) = (&self.study, self.study.last_iteration());
        let chosen = view.k.map_or(last, |k| k.min(last));
        let selected = view.hovered.map_or(chosen, |k| k.min(last));
        let stage = Stage { study, plane: &framing.plane, window: view.window.unwrap_or(framing.fit), selected };
        // Two variables say little about a grid, so its picture comes first.
        let shows_membrane = study.problem.is_grid && view.axes.is_none() && !view.best_fit;
        let holds_ground = view.hold && framing.grounds == study.live().count();
        framing.grounds = study.live().count();
        let run_card = |member: &Member| {
            let card = if shows_membrane {
                membrane::from_above(study, member, selected)
            } else {
                landscape::card(&stage, member, holds_ground)
            };
            RunCard::around(card, &study.problem, member, selected)
        };
        let pin = |ghost: &Member| {
            format!("{}, from {}: {}", ghost.label, point_in_words(&ghost.snapshot(0).x, 4), ghost.headline())
        };
        let picture = Picture {
            k: selected,
            last,
            runs: study.live().map(run_card).collect(),
            pins: study.members.iter().filter(|member| member.role == Role::Pinned).map(pin).collect(),
            convergence: convergence::card(study, view.quantity, view.abscissa, selected),
            details: details(&stage, view.tab, chosen),
            axes: match framing.plane {
                Plane { across: Direction::Variable(across), up: Some(Direction::Variable(up)) } => Some([across, up]),
                _ => None,
            },
            shows_membrane,
            caption: if shows_membrane {
                "seen from above".into()
            } else {
                caption(study.problem.n(), framing.share, view.hold)
            },
            window: stage.window,
            sheet: (view.tab == Tab::Basins).then(|| Sheet::through(study.start(), stage.plane, stage.window)),
        };
        self.framing = Some(framing);
        picture
    }
}

/// The table follows the chosen iteration, not the hovered one, so that it stays put under the pointer.
fn details(stage: &Stage, tab: Tab, chosen: usize) -> Vec<Card> {
    let (&Stage { study, selected, .. }, live) = (stage, stage.study.live());
    match tab {
        Tab::Pairs => live.map(|member| pairs::card(study, member, selected)).collect(),
        Tab::Search => live.map(|member| line_search::card(study, member, selected)).collect(),
        Tab::Iterations => live.map(|member| iterations::card(member, chosen)).collect(),
        Tab::Values => live.map(|member| values::card(study, member, selected)).collect(),
        Tab::Profile => study
            .problem
            .is_grid
            .then(|| membrane::cut(study, selected))
            .into_iter()
            .chain(profile::cards(study, selected))
            .collect(),
        Tab::Basins => live.map(|member| basins::card(stage, member)).collect(),
        Tab::Why => live.map(|member| why::card(study, member)).collect(),
    }
}

fn caption(n: usize, share: Option<f64>, hold: bool) -> String {
    let slice = if hold { "slice held still" } else { "slice through this iterate" };
    match (n, share) {
        (1, _) => "the whole merit function".into(),
        (2, _) => "the whole landscape".into(),
        (_, Some(share)) => format!("slice; holds {:.0}% of the spread", (100.0 * share).floor()),
        _ => slice.into(),
    }
}
