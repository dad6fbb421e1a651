//! Everything that the page shows of an exploration, for one choice of view.

use serde::{Deserialize, Serialize};

use super::figure::squared;
use super::framing::{Choice, Framing};
use super::maps::{self, Underlay};
use super::relief::Pose;
use super::survey::Survey;
use super::tabs::{Sight, Tab};
use super::views::convergence::{self, Abscissa, Quantity};
use super::views::landscape::Stage;
use super::views::lead::Lead;
use super::views::listing::Listing;
use super::views::run::RunCard;
use super::views::side::Outlook;
use super::views::{Card, as_bytes, cones, inspector, order, overview, problem, tableau};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::{Member, Request, Role};
use crate::analysis::plane::Plane;
use crate::analysis::range::Window;
use crate::analysis::sampling::Sheet;
use crate::analysis::walk::{Place, Walk};
use crate::budget::OnProgress;
use crate::error::Result;
use crate::merit::Phi;
use crate::words::point_in_words;

/// Up to this size a proof takes microseconds. Above it, proofs wait until a drag is over.
const PROVED_AT_ONCE: usize = 12;

/// How an exploration is looked at. The page's scenario holds these fields.
#[derive(Clone, Debug, Deserialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct View {
    /// The selected iteration; by default the last.
    pub k: Option<usize>,
    /// The iteration under the pointer, which is shown in place of `k`.
    pub hovered: Option<usize>,
    /// During Play: the share of the step after `k` that the ball has rolled.
    pub rolled: Option<f64>,
    /// Keeps back the verdicts and the paths beyond `k`.
    pub suspense: bool,
    /// Whether an exercise keeps its outcome back. `k` is then 0 by default.
    #[serde(default)]
    #[tsify(optional)]
    pub withholds: bool,
    /// Whether a lesson's question is open, which a search for solutions must not answer.
    #[serde(default)]
    #[tsify(optional)]
    pub is_asking: bool,
    /// By default the problem for a model or for pivots, where it can be drawn.
    pub subject: Option<Subject>,
    pub relief: Option<Pose>,
    /// How far the picture of the cones reaches, once q has been dragged.
    pub cones: Option<f64>,
    pub shading: Shading,
    pub axes: Option<[usize; 2]>,
    pub best_fit: bool,
    pub window: Option<Window>,
    /// Keeps the plane, window and contours as they were, during a drag.
    pub hold: bool,
    pub quantity: Quantity,
    pub abscissa: Abscissa,
    /// By default the one that suits the problem.
    pub tab: Option<Tab>,
    /// The text of the point to inspect. By default that is the end of the first run.
    #[serde(default)]
    #[tsify(optional)]
    pub point: Option<String>,
    /// The place among the live runs of the one whose text is shown.
    #[serde(default)]
    #[tsify(optional)]
    pub listed: Option<usize>,
    /// Within the iteration after `k`: the line that was carried out last, counted from 0.
    #[serde(default)]
    #[tsify(optional)]
    pub line: Option<usize>,
    /// Whether the maps are too small for a caption.
    #[serde(default)]
    #[tsify(optional)]
    pub is_thumbnail: bool,
}

/// What a landscape makes of the variables that it hides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, tsify::Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Shading {
    Lowest,
    Slice,
}

/// What a run's path is drawn over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, tsify::Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Subject {
    Problem,
    Merit,
}

#[derive(Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct Picture {
    /// The iteration shown, and the last one. While that is withheld, it is the next one.
    pub k: usize,
    pub last: usize,
    /// Whether an exercise's outcome is still kept back.
    pub is_veiled: bool,
    /// What the runs come to, taken together. Absent for a single run.
    pub lead: Option<Lead>,
    pub runs: Vec<RunCard>,
    pub pins: Vec<String>,
    pub convergence: Card,
    /// For the run that is `listed`: what stands beside its text, and its order of convergence.
    pub listing: Option<Listing>,
    pub order: Option<Card>,
    /// The views that apply, and the one that `details` are of.
    pub tabs: Vec<Tab>,
    pub tab: Tab,
    /// The view that was asked for, if it waits until an exercise has been played.
    pub veiled_tab: Option<Tab>,
    pub details: Vec<Card>,
    /// Whether the runs' maps stay above those.
    pub keeps_maps: bool,
    /// Absent where there is no choice.
    pub shading: Option<Shading>,
    /// Likewise.
    pub subject: Option<Subject>,
    /// Absent unless there is a landscape to tilt.
    pub is_tilted: Option<bool>,
    /// How far the cones reach, where they are shown.
    pub cones: Option<f64>,
    /// Whether the convergence plot is of Lemke's z₀.
    pub shows_pivots: bool,
    /// Whether [`Scene::refine`] has a finer landscape to come.
    pub is_coarse: bool,
    /// The variables on the axes, unless the plane is fitted.
    pub axes: Option<[usize; 2]>,
    pub shows_membrane: bool,
    pub window: Window,
    /// The starts to map, when the basins are shown.
    #[serde(serialize_with = "as_bytes")]
    #[tsify(type = "Uint8Array | null")]
    pub sheet: Option<Sheet>,
}

/// What has been computed for earlier pictures, and may serve again.
#[derive(Default)]
pub struct Kept {
    pub survey: Survey,
    /// The cards of the φ that were last checked.
    pub checked: Vec<(Phi, Card)>,
}

pub struct Scene {
    pub exploration: Exploration,
    default_axes: [usize; 2],
    default_tab: Tab,
    framing: Option<Framing>,
    ground: Option<problem::Ground>,
    kept: Kept,
}

impl Scene {
    pub fn new(exploration: Exploration, default_axes: [usize; 2]) -> Self {
        Self {
            default_tab: Tab::suiting(&exploration.problem),
            exploration,
            default_axes,
            framing: None,
            ground: None,
            kept: Kept::default(),
        }
    }

    pub fn solve(
        &mut self,
        requests: Vec<Request>,
        listener: &dyn Fn(usize) -> Option<OnProgress>,
    ) -> Result<()> {
        if self.exploration.update(requests, listener)? {
            self.framing
                .iter_mut()
                .for_each(|framing| framing.is_stale = true);
        }
        Ok(())
    }

    /// The plane of the last picture.
    pub fn plane(&self) -> Option<&Plane> {
        self.framing.as_ref().map(|framing| &framing.plane)
    }

    fn subject(&self, view: &View, tab: Tab) -> Option<Subject> {
        let exploration = &self.exploration;
        let is_model = exploration.problem.objective.is_some() && !exploration.follows_objective();
        let usual = if is_model || exploration.only_pivots() {
            Subject::Problem
        } else {
            Subject::Merit
        };
        problem::applies(&exploration.problem).then(|| match tab {
            Tab::Point => Subject::Problem,
            _ => view.subject.unwrap_or(usual),
        })
    }

    /// Works a little on the landscapes of the last picture. Says whether a new picture would show
    /// more.
    pub fn refine(&mut self) -> bool {
        self.kept.survey.advance(&self.exploration)
    }

    /// The last framing, if it still serves, or else a new one.
    fn take_framing(&mut self, view: &View, subject: Option<Subject>) -> Framing {
        // The window is fitted to the whole runs, so that it holds still while they unfold.
        self.exploration.withhold_beyond(usize::MAX);
        let choice = Choice::of(view, subject, &self.exploration);
        let serves =
            |framing: &Framing| framing.choice == choice && (view.hold || !framing.is_stale);
        let mut framing = match self.framing.take().filter(serves) {
            Some(framing) => framing,
            None => {
                // Its labels avoid the solutions, so they would tell where those are.
                self.ground.take_if(|_| choice.veil.is_some());
                Framing::new(&self.exploration, choice, self.default_axes)
            }
        };
        if !view.hold {
            (framing.outlook, framing.convergence) = (None, None);
        }
        framing
    }

    /// The exploration must have a live run.
    pub fn picture(&mut self, view: &View) -> Picture {
        self.exploration.unveil();
        if !view.hold || self.exploration.problem.n() <= PROVED_AT_ONCE {
            self.exploration.prove();
        }
        let asked_for = view.k.unwrap_or(0);
        let is_veiled = view.withholds && asked_for < self.exploration.last_iteration().max(1);
        if is_veiled {
            self.exploration.veil_beyond(asked_for);
        }
        self.exploration.is_asking = view.is_asking;
        let tabs = Tab::all_for(&self.exploration);
        let asked = view.tab.unwrap_or(self.default_tab);
        let tab = if tabs.contains(&asked) {
            asked
        } else {
            tabs[0]
        };
        let subject = self.subject(view, tab);
        let mut framing = self.take_framing(view, subject);
        let last = self.exploration.last_iteration();
        let chosen = view.k.map_or(last, |k| k.min(last));
        let horizon = if view.suspense { chosen } else { last };
        self.exploration.withhold_beyond(horizon);

        let (exploration, problem) = (&self.exploration, &self.exploration.problem);
        let shows_problem = subject == Some(Subject::Problem);
        let inspection =
            (tab == Tab::Point).then(|| inspector::inspection(exploration, view.point.as_deref()));
        let window = match (view.window, &inspection) {
            (Some(window), _) if shows_problem => squared(window),
            (None, Some(Ok(found))) if shows_problem => problem::reaching(framing.fit, &found.x),
            (window, _) => window.unwrap_or(framing.fit),
        };
        let selected = view.hovered.map_or(chosen, |k| k.min(horizon));
        let listed = view.listed.and_then(|place| exploration.live().nth(place));
        let place = Place {
            k: selected,
            line: view.line.filter(|_| view.hovered.is_none()),
        };
        let walk = listed.filter(|member| member.text().is_some());
        let walk = walk.map(|member| (member, Walk::at(problem, member, place)));
        let stage = Stage {
            exploration,
            plane: &framing.plane,
            window,
            selected,
            rolled: view.rolled,
            walk: walk
                .as_ref()
                .filter(|_| view.rolled.is_none())
                .map(|(member, walk)| (*member, walk)),
        };
        self.ground
            .take_if(|ground| !shows_problem || ground.window != window);
        let ground = shows_problem.then(|| {
            &*self
                .ground
                .get_or_insert_with(|| problem::Ground::of(exploration, window))
        });
        let underlay = Underlay::of(exploration, view, ground);

        let sight = Sight {
            stage: &stage,
            view,
            chosen,
            ground,
            inspection: inspection.as_ref(),
        };
        let details = (tab.profile().cards)(&sight, &mut self.kept);

        let survey = &mut self.kept.survey;
        let holds_ground = view.hold && framing.grounds == exploration.live().count();
        let mut maps = maps::cards(&stage, &framing, underlay, survey, holds_ground);
        if view.is_thumbnail {
            let figures = maps.iter_mut().filter_map(|map| map.figure.as_mut());
            figures.for_each(|figure| figure.caption.clear());
        }
        let mut sides = Vec::new();
        let has_room = tab == Tab::Side && listed.is_none();
        if has_room && underlay.is_tilted() == Some(false) && overview::has_floor(exploration) {
            let outlook = framing
                .outlook
                .get_or_insert_with(|| Outlook::under_map(&stage));
            sides = overview::side_cards(survey, &stage, outlook, view.hold);
        }
        let mut sides = sides.into_iter();
        let run_card = |(member, map)| RunCard::around(map, sides.next(), &stage, member);
        let runs = exploration.live().zip(maps).map(run_card).collect();

        let pivoting = exploration
            .taught()
            .filter(|_| exploration.members.len() == 1);
        let convergence = match pivoting {
            Some(member) => tableau::artificial_card(exploration, member, stage.selected),
            None => convergence::card(
                exploration,
                view.quantity,
                view.abscissa,
                stage.selected,
                tab == Tab::Why,
                &mut framing.convergence,
            ),
        };
        // The distances need a proved solution.
        let is_measured =
            !is_veiled && tab != Tab::Order && (!view.hold || problem.n() <= PROVED_AT_ONCE);
        let order = listed.filter(|_| is_measured).map(|member| {
            let others = exploration
                .members
                .iter()
                .filter(|&other| !std::ptr::eq(other, member));
            order::card(exploration, member, others, [selected, chosen])
        });
        let picture = Picture {
            listing: walk
                .as_ref()
                .map(|(member, walk)| Listing::of(problem, member, walk)),
            order,
            k: stage.selected,
            last: last + usize::from(is_veiled),
            is_veiled,
            lead: Lead::of(exploration),
            runs,
            pins: pins_in_words(exploration),
            convergence,
            tabs,
            tab,
            veiled_tab: asked.is_veiled(exploration).then_some(asked),
            details,
            keeps_maps: (tab.profile().keeps_maps)(exploration),
            shading: underlay.shading(),
            subject,
            is_tilted: underlay.is_tilted().filter(|_| problem.n() > 1),
            cones: cones::lcp(problem)
                .filter(|_| tab == Tab::Cones)
                .map(|lcp| cones::reach(lcp, view.cones)),
            shows_pivots: pivoting.is_some(),
            is_coarse: !self.kept.survey.is_finished(),
            axes: framing.plane.axes(),
            shows_membrane: matches!(underlay, Underlay::Membrane),
            window,
            sheet: (tab == Tab::Basins).then(|| {
                Sheet::through(exploration.start(), stage.plane, window).telling(exploration)
            }),
        };
        framing.grounds = exploration.live().count();
        self.framing = Some(framing);
        picture
    }
}

fn pins_in_words(exploration: &Exploration) -> Vec<String> {
    let in_words = |ghost: &Member| {
        let start = point_in_words(&ghost.snapshot(0).x, 4);
        format!("{}, from {start}: {}", ghost.label, ghost.headline())
    };
    let ghosts = exploration
        .members
        .iter()
        .filter(|member| member.role == Role::Pinned);
    ghosts.map(in_words).collect()
}
