//! Everything that the page shows of a study, for one choice of view.

use serde::{Deserialize, Serialize};

use super::survey::Survey;
use super::views::convergence::{self, Abscissa, Quantity};
use super::views::landscape::{self, Ground, Stage};
use super::views::run::RunCard;
use super::views::side::{self, Outlook};
use super::views::{Card, as_bytes, basins, indexed, iterations, line_search, membrane, pairs, profile, values, why};
use crate::analysis::floor::Floor;
use crate::analysis::lowest;
use crate::analysis::plane::{Direction, Plane};
use crate::analysis::range::Window;
use crate::analysis::sampling::Sheet;
use crate::analysis::study::{Member, Request, Role, Study, point_in_words};
use crate::analysis::terrain::Site;
use crate::error::Result;
use crate::problem::Problem;
use crate::solver::Method;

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
    /// Keeps back the verdicts and the paths beyond `k`.
    pub suspense: bool,
    pub shading: Shading,
    pub axes: Option<[usize; 2]>,
    pub best_fit: bool,
    pub window: Option<Window>,
    /// Keeps the plane, window and contours as they were, during a drag.
    pub hold: bool,
    pub quantity: Quantity,
    pub abscissa: Abscissa,
    pub tab: Tab,
}

/// What a landscape makes of the variables that it hides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Shading {
    Lowest,
    Slice,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Tab {
    Side,
    Pairs,
    Search,
    Iterations,
    Values,
    Profile,
    Sweep,
    Basins,
    Why,
}

impl Tab {
    const ALL: [Self; 9] = [
        Self::Side,
        Self::Pairs,
        Self::Search,
        Self::Iterations,
        Self::Values,
        Self::Profile,
        Self::Sweep,
        Self::Basins,
        Self::Why,
    ];

    fn applies(self, study: &Study) -> bool {
        let (n, only_pivots) = (study.problem.n(), study.live().all(|member| member.options.method == Method::Lemke));
        match self {
            Self::Side => n > 1 && lowest::is_affordable(&study.problem) && !study.problem.is_grid && !only_pivots,
            Self::Search | Self::Basins => !only_pivots,
            Self::Profile => n > 1,
            Self::Sweep => !study.problem.parameters().is_empty(),
            _ => true,
        }
    }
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
    /// The views that apply, and the one that `details` are of.
    pub tabs: Vec<Tab>,
    pub tab: Tab,
    pub details: Vec<Card>,
    /// Under the side view: why a floor is level.
    pub cause: Option<String>,
    /// Absent where there is no choice.
    pub shading: Option<Shading>,
    /// Whether [`Scene::refine`] has a finer landscape to come.
    pub is_coarse: bool,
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
    choice: (Option<[usize; 2]>, bool, Shading),
    plane: Plane,
    /// The share of the paths' spread that a fitted plane holds.
    share: Option<f64>,
    fit: Window,
    /// How many landscapes the last picture had.
    grounds: usize,
    outlook: Option<Outlook>,
    convergence: Option<Window>,
    is_stale: bool,
}

pub struct Scene {
    pub study: Study,
    default_axes: [usize; 2],
    framing: Option<Framing>,
    survey: Survey,
}

impl Scene {
    pub fn new(study: Study, default_axes: [usize; 2]) -> Self {
        Self { study, default_axes, framing: None, survey: Survey::default() }
    }

    pub fn solve(&mut self, requests: Vec<Request>, progress: &mut dyn FnMut(usize, usize, f64)) -> Result<()> {
        if self.study.update(requests, progress)? {
            self.framing.iter_mut().for_each(|framing| framing.is_stale = true);
        }
        Ok(())
    }

    /// The plane of the last picture.
    pub fn plane(&self) -> Option<&Plane> {
        self.framing.as_ref().map(|framing| &framing.plane)
    }

    /// A multiplier runs across, so that the side view lies under it. Slices keep the axes that old links rely on.
    fn default_axes(&self, shading: Shading) -> [usize; 2] {
        let [across, up] = self.default_axes;
        let is_multiplier = up < self.study.problem.n() && self.study.problem.name(up).starts_with('λ');
        if is_multiplier && shading == Shading::Lowest { [up, across] } else { [across, up] }
    }

    fn frame(&self, view: &View) -> Framing {
        let (study, n) = (&self.study, self.study.problem.n());
        let (plane, share) = match (view.best_fit && n > 2).then(|| Plane::best_fit(study)).flatten() {
            Some((plane, share)) => (plane, Some(share)),
            None => (Plane::of_variables(view.axes.unwrap_or(self.default_axes(view.shading)), n), None),
        };
        let (choice, fit) = ((view.axes, view.best_fit, view.shading), plane.fit(study));
        Framing { choice, fit, plane, share, grounds: 0, outlook: None, convergence: None, is_stale: false }
    }

    /// Works a little on the landscapes of the last picture. Says whether a new picture would show more.
    pub fn refine(&mut self) -> bool {
        self.survey.advance(&self.study)
    }

    /// The study must have a live run.
    pub fn picture(&mut self, view: &View) -> Picture {
        if !view.hold || self.study.problem.n() <= PROVED_AT_ONCE {
            self.study.prove();
        }
        // The window is fitted to the whole runs, so that it holds still while they unfold.
        self.study.withhold_beyond(usize::MAX);
        let is_current = |framing: &Framing| {
            framing.choice == (view.axes, view.best_fit, view.shading) && (view.hold || !framing.is_stale)
        };
        let mut framing = self.framing.take().filter(is_current).unwrap_or_else(|| self.frame(view));
        let last = self.study.last_iteration();
        let chosen = view.k.map_or(last, |k| k.min(last));
        let horizon = if view.suspense { chosen } else { last };
        self.study.withhold_beyond(horizon);

        let (study, problem) = (&self.study, &self.study.problem);
        let selected = view.hovered.map_or(chosen, |k| k.min(horizon));
        let stage = Stage { study, plane: &framing.plane, window: view.window.unwrap_or(framing.fit), selected };
        // Two variables say little about a grid, so its picture comes first.
        let shows_membrane = problem.is_grid && view.axes.is_none() && !view.best_fit;
        let shading = (problem.n() > 2 && lowest::is_affordable(problem) && !shows_membrane).then_some(view.shading);
        let site =
            |member: &Member| Site { phi: member.options.phi(), plane: stage.plane.clone(), window: stage.window };
        let is_lowest = shading == Some(Shading::Lowest);
        self.survey.want(study, study.live().filter(|_| is_lowest).map(site).collect());

        let tabs: Vec<Tab> = Tab::ALL.into_iter().filter(|tab| tab.applies(study)).collect();
        let tab = if tabs.contains(&view.tab) { view.tab } else { Tab::Pairs };
        let details = if tab == Tab::Side {
            let outlook = framing.outlook.take().filter(|_| view.hold).unwrap_or_else(|| Outlook::of(&stage));
            side_cards(&mut self.survey, &stage, framing.outlook.insert(outlook), view.hold)
        } else {
            details(&stage, tab, chosen)
        };

        framing.convergence.take_if(|_| !view.hold);
        let holds_ground = view.hold && framing.grounds == study.live().count();
        let run_card = |member: &Member| {
            let ground = if is_lowest { Ground::Lowest(self.survey.heights(&site(member))) } else { Ground::Slice };
            let card = match shows_membrane {
                true => membrane::from_above(study, member, selected),
                false => landscape::card(&stage, member, ground, holds_ground),
            };
            RunCard::around(card, problem, member, selected)
        };
        let pin = |ghost: &Member| {
            format!("{}, from {}: {}", ghost.label, point_in_words(&ghost.snapshot(0).x, 4), ghost.headline())
        };
        let picture = Picture {
            k: selected,
            last,
            runs: study.live().map(run_card).collect(),
            pins: study.members.iter().filter(|member| member.role == Role::Pinned).map(pin).collect(),
            convergence: convergence::card(
                study,
                view.quantity,
                view.abscissa,
                selected,
                tab == Tab::Why,
                &mut framing.convergence,
            ),
            tabs,
            tab,
            details,
            cause: framing
                .outlook
                .as_ref()
                .filter(|_| tab == Tab::Side)
                .and_then(|outlook| side::cause(study, outlook)),
            shading,
            is_coarse: !self.survey.is_finished(),
            axes: match framing.plane {
                Plane { across: Direction::Variable(across), up: Some(Direction::Variable(up)) } => Some([across, up]),
                _ => None,
            },
            shows_membrane,
            caption: if shows_membrane {
                "seen from above".into()
            } else {
                caption(problem, is_lowest, &framing, view)
            },
            window: stage.window,
            sheet: (tab == Tab::Basins).then(|| Sheet::through(study.start(), stage.plane, stage.window)),
        };
        self.framing = Some(Framing { grounds: study.live().count(), ..framing });
        picture
    }
}

fn side_cards(survey: &mut Survey, stage: &Stage, outlook: &Outlook, is_held: bool) -> Vec<Card> {
    let line = Plane { across: outlook.direction.clone(), up: None };
    let site = |member: &Member| Floor::site(member.options.phi(), line.clone(), outlook.range);
    for member in stage.study.live() {
        survey.sound(stage.study, &site(member), Some(member).filter(|_| !is_held));
    }
    let floors: Vec<&Floor> = stage.study.live().filter_map(|member| survey.floor(&site(member))).collect();
    side::cards(stage.study, outlook, &floors, stage.selected)
}

/// The table follows the chosen iteration, not the hovered one, so that it stays put under the pointer.
fn details(stage: &Stage, tab: Tab, chosen: usize) -> Vec<Card> {
    let (&Stage { study, selected, .. }, live) = (stage, stage.study.live());
    match tab {
        Tab::Side | Tab::Pairs => live.map(|member| pairs::card(study, member, selected)).collect(),
        Tab::Search => live.map(|member| line_search::card(study, member, selected)).collect(),
        Tab::Iterations => live.map(|member| iterations::card(member, chosen)).collect(),
        Tab::Values => live.map(|member| values::card(study, member, selected)).collect(),
        Tab::Profile if study.problem.has_indices() => indexed::cards(study, selected),
        Tab::Profile => {
            let cut = study.problem.is_grid.then(|| membrane::cut(study, selected));
            cut.into_iter().chain(profile::cards(study, selected)).collect()
        }
        // A sweep is computed apart, in the pool.
        Tab::Sweep => Vec::new(),
        Tab::Basins => live.map(|member| basins::card(stage, member)).collect(),
        Tab::Why => live.map(|member| why::card(study, member)).collect(),
    }
}

fn caption(problem: &Problem, is_lowest: bool, framing: &Framing, view: &View) -> String {
    const MOST_NAMED: usize = 2;
    let is_hidden =
        |&j: &usize| framing.plane.across != Direction::Variable(j) && framing.plane.up != Some(Direction::Variable(j));
    let hidden: Vec<String> =
        (0..problem.n()).filter(is_hidden).take(MOST_NAMED + 1).map(|j| problem.label(j)).collect();
    let lowest = format!(
        "lowest over hidden {}",
        if hidden.len() <= MOST_NAMED { hidden.join(", ") } else { "variables".into() }
    );
    let shading = match problem.n() {
        1 => "the whole merit function",
        2 => "the whole landscape",
        _ if is_lowest => &lowest,
        _ if view.hold => "slice held still",
        _ => "slice through this iterate",
    };
    match framing.share {
        Some(share) => format!("{shading}; holds {:.0}% of the spread", (100.0 * share).floor()),
        None => shading.into(),
    }
}
