//! Everything that the page shows of a study, for one choice of view.

use serde::{Deserialize, Serialize};

use super::figure::squared;
use super::relief::{Pose, tilted};
use super::survey::Survey;
use super::tabs::Tab;
use super::views::convergence::{self, Abscissa, Quantity};
use super::views::landscape::{self, Ground, Stage};
use super::views::run::RunCard;
use super::views::side::{self, Outlook};
use super::views::{Card, as_bytes, cones, membrane, problem, properties, tableau};
use crate::analysis::floor::Floor;
use crate::analysis::lowest;
use crate::analysis::member::{Member, Request, Role};
use crate::analysis::plane::{Direction, Plane};
use crate::analysis::range::Window;
use crate::analysis::sampling::Sheet;
use crate::analysis::study::{Study, point_in_words};
use crate::analysis::terrain::Site;
use crate::budget::OnProgress;
use crate::error::Result;
use crate::merit::Phi;
use crate::problem::Problem;

/// Up to this size a proof takes microseconds. Above it, proofs wait until a drag is over.
const PROVED_AT_ONCE: usize = 12;

/// How a study is looked at. The page's scenario holds these fields.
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
    /// Whether that is for an exercise, which keeps back more.
    pub is_exercise: bool,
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
    pub tab: Tab,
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
    /// The iteration shown, and the last one.
    pub k: usize,
    pub last: usize,
    pub runs: Vec<RunCard>,
    pub pins: Vec<String>,
    pub convergence: Card,
    /// The views that apply, and the one that `details` are of.
    pub tabs: Vec<Tab>,
    pub tab: Tab,
    /// Whether the view that was asked for waits until an exercise has been played.
    pub is_tab_veiled: bool,
    pub details: Vec<Card>,
    /// Under the side view: why a floor is level.
    pub cause: Option<String>,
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
    pub caption: String,
    pub window: Window,
    /// The starts to map, when the basins are shown.
    #[serde(serialize_with = "as_bytes")]
    #[tsify(type = "Uint8Array | null")]
    pub sheet: Option<Sheet>,
}

/// The plane of the landscapes, as last chosen.
struct Framing {
    choice: (Option<[usize; 2]>, bool, Shading, Option<Subject>),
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
    ground: Option<problem::Ground>,
    /// The cards of the φ that were last checked.
    checked: Vec<(Phi, Card)>,
}

impl Scene {
    pub fn new(study: Study, default_axes: [usize; 2]) -> Self {
        Self {
            study,
            default_axes,
            framing: None,
            survey: Survey::default(),
            ground: None,
            checked: Vec::new(),
        }
    }

    pub fn solve(
        &mut self,
        requests: Vec<Request>,
        listener: &dyn Fn(usize) -> Option<OnProgress>,
    ) -> Result<()> {
        if self.study.update(requests, listener)? {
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

    /// A multiplier runs across, so that the side view lies under it. Slices keep the axes that old
    /// links rely on.
    fn default_axes(&self, shading: Shading) -> [usize; 2] {
        let [across, up] = self.default_axes;
        let is_multiplier =
            up < self.study.problem.n() && self.study.problem.name(up).starts_with('λ');
        if is_multiplier && shading == Shading::Lowest {
            [up, across]
        } else {
            [across, up]
        }
    }

    fn subject(&self, view: &View) -> Option<Subject> {
        let study = &self.study;
        let usual = if study.problem.objective.is_some() || study.only_pivots() {
            Subject::Problem
        } else {
            Subject::Merit
        };
        problem::applies(&study.problem).then(|| view.subject.unwrap_or(usual))
    }

    fn frame(&self, view: &View) -> Framing {
        let (study, n, subject) = (&self.study, self.study.problem.n(), self.subject(view));
        let shows_problem = subject == Some(Subject::Problem);
        let (plane, share) = match (view.best_fit && n > 2 && !shows_problem)
            .then(|| Plane::best_fit(study))
            .flatten()
        {
            Some((plane, share)) => (plane, Some(share)),
            None if shows_problem => (Plane::of_variables([0, 1], n), None),
            None => (
                Plane::of_variables(view.axes.unwrap_or(self.default_axes(view.shading)), n),
                None,
            ),
        };
        let fit = if shows_problem {
            problem::fit(study)
        } else {
            plane.fit(study)
        };
        let choice = (view.axes, view.best_fit, view.shading, subject);
        Framing {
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

    /// Works a little on the landscapes of the last picture. Says whether a new picture would show
    /// more.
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
        self.study.is_veiled = view.is_exercise;
        let subject = self.subject(view);
        let is_current = |framing: &Framing| {
            framing.choice == (view.axes, view.best_fit, view.shading, subject)
                && (view.hold || !framing.is_stale)
        };
        let mut framing = self
            .framing
            .take()
            .filter(is_current)
            .unwrap_or_else(|| self.frame(view));
        let last = self.study.last_iteration();
        let chosen = view.k.map_or(last, |k| k.min(last));
        let horizon = if view.suspense { chosen } else { last };
        self.study.withhold_beyond(horizon);

        let (study, problem) = (&self.study, &self.study.problem);
        let selected = view.hovered.map_or(chosen, |k| k.min(horizon));
        let shows_problem = subject == Some(Subject::Problem);
        let window = view.window.map_or(framing.fit, |window| {
            if shows_problem {
                squared(window)
            } else {
                window
            }
        });
        let stage = Stage {
            study,
            plane: &framing.plane,
            window,
            selected,
            rolled: view.rolled,
        };
        self.ground
            .take_if(|ground| !shows_problem || ground.window != window);
        let ground = shows_problem.then(|| {
            &*self
                .ground
                .get_or_insert_with(|| problem::Ground::of(study, window))
        });
        // Two variables say little about a grid, so its picture comes first.
        let shows_membrane = problem.is_grid && view.axes.is_none() && !view.best_fit;
        let shading = (problem.n() > 2
            && lowest::is_affordable(problem)
            && !shows_membrane
            && !shows_problem)
            .then_some(view.shading);
        let can_tilt = problem.n() > 1 && !shows_membrane && !shows_problem;
        let pose = view.relief.filter(|_| can_tilt);
        let site = |member: &Member| Site {
            phi: member.options.phi(),
            plane: stage.plane.clone(),
            window: stage.window,
        };
        let is_lowest = shading == Some(Shading::Lowest);
        self.survey.want(
            study,
            study.live().filter(|_| is_lowest).map(site).collect(),
        );

        let tabs = Tab::all_for(study);
        let tab = [view.tab, Tab::Tableau]
            .into_iter()
            .find(|tab| tabs.contains(tab))
            .unwrap_or(Tab::Pairs);
        let details = match tab {
            Tab::Side => {
                let outlook = framing
                    .outlook
                    .take()
                    .filter(|_| view.hold)
                    .unwrap_or_else(|| Outlook::of(&stage));
                side_cards(
                    &mut self.survey,
                    &stage,
                    framing.outlook.insert(outlook),
                    view.hold,
                )
            }
            Tab::Phi => phi_cards(&mut self.checked, study),
            _ => tab.cards(&stage, view, chosen),
        };

        framing.convergence.take_if(|_| !view.hold);
        let holds_ground = view.hold && framing.grounds == study.live().count();
        let run_card = |member: &Member| {
            let shaded = if is_lowest {
                Ground::Lowest(self.survey.heights(&site(member)))
            } else {
                Ground::Slice
            };
            let mut card = match ground {
                Some(ground) => problem::card(&stage, member, ground, holds_ground),
                None if shows_membrane => membrane::from_above(study, member, selected),
                None => landscape::card(&stage, member, shaded, holds_ground && pose.is_none()),
            };
            if let Some(pose) = pose {
                card.figure = card.figure.map(|flat| tilted(flat, pose, member.symbol()));
                card.description +=
                    " It is tilted into a surface, whose height is the logarithm of the merit.";
            }
            RunCard::around(card, problem, member, selected)
        };
        let pivoting = study.taught().filter(|_| study.members.len() == 1);
        let pin = |ghost: &Member| {
            format!(
                "{}, from {}: {}",
                ghost.label,
                point_in_words(&ghost.snapshot(0).x, 4),
                ghost.headline()
            )
        };
        let picture = Picture {
            k: selected,
            last,
            runs: study.live().map(run_card).collect(),
            pins: study
                .members
                .iter()
                .filter(|member| member.role == Role::Pinned)
                .map(pin)
                .collect(),
            convergence: match pivoting {
                Some(member) => tableau::artificial_card(study, member, selected),
                None => convergence::card(
                    study,
                    view.quantity,
                    view.abscissa,
                    selected,
                    tab == Tab::Why,
                    &mut framing.convergence,
                ),
            },
            tabs,
            tab,
            is_tab_veiled: view.tab.is_veiled(study),
            details,
            cause: framing
                .outlook
                .as_ref()
                .filter(|_| tab == Tab::Side)
                .and_then(|outlook| side::cause(study, outlook)),
            shading,
            subject,
            is_tilted: can_tilt.then_some(pose.is_some()),
            cones: cones::lcp(problem)
                .filter(|_| tab == Tab::Cones)
                .map(|lcp| cones::reach(lcp, view.cones)),
            shows_pivots: pivoting.is_some(),
            is_coarse: !self.survey.is_finished(),
            axes: match framing.plane {
                Plane {
                    across: Direction::Variable(across),
                    up: Some(Direction::Variable(up)),
                } => Some([across, up]),
                _ => None,
            },
            shows_membrane,
            caption: match ground {
                Some(ground) => ground.key.into(),
                None if shows_membrane => "seen from above".into(),
                None => caption(problem, is_lowest, &framing, view),
            },
            window: stage.window,
            sheet: (tab == Tab::Basins)
                .then(|| Sheet::through(study.start(), stage.plane, stage.window).telling(study)),
        };
        self.framing = Some(Framing {
            grounds: study.live().count(),
            ..framing
        });
        picture
    }
}

fn side_cards(survey: &mut Survey, stage: &Stage, outlook: &Outlook, is_held: bool) -> Vec<Card> {
    let line = Plane {
        across: outlook.direction.clone(),
        up: None,
    };
    let site = |member: &Member| Floor::site(member.options.phi(), line.clone(), outlook.range);
    for member in stage.study.live() {
        survey.sound(
            stage.study,
            &site(member),
            Some(member).filter(|_| !is_held),
        );
    }
    let floors: Vec<&Floor> = stage
        .study
        .live()
        .filter_map(|member| survey.floor(&site(member)))
        .collect();
    side::cards(stage.study, outlook, &floors, stage.selected, stage.rolled)
}

/// The newest merit function comes first, since it is the one being worked on.
fn phi_cards(checked: &mut Vec<(Phi, Card)>, study: &Study) -> Vec<Card> {
    let mut earlier = std::mem::take(checked);
    for phi in study
        .live()
        .filter(|member| member.options.method.follows_merit())
        .map(|member| member.options.phi())
    {
        if checked.iter().all(|entry| entry.0 != phi) {
            let known = earlier
                .iter()
                .position(|entry| entry.0 == phi)
                .map(|place| earlier.swap_remove(place).1);
            checked.extend(
                known
                    .or_else(|| properties::card(&phi))
                    .map(|card| (phi, card)),
            );
        }
    }
    checked.iter().rev().map(|entry| entry.1.clone()).collect()
}

fn caption(problem: &Problem, is_lowest: bool, framing: &Framing, view: &View) -> String {
    const MOST_NAMED: usize = 2;
    let is_hidden = |&j: &usize| {
        framing.plane.across != Direction::Variable(j)
            && framing.plane.up != Some(Direction::Variable(j))
    };
    let hidden: Vec<String> = (0..problem.n())
        .filter(is_hidden)
        .take(MOST_NAMED + 1)
        .map(|j| problem.label(j))
        .collect();
    let lowest = format!(
        "lowest over hidden {}",
        if hidden.len() <= MOST_NAMED {
            hidden.join(", ")
        } else {
            "variables".into()
        }
    );
    let shading = match problem.n() {
        1 => "the whole merit function",
        2 => "the whole landscape",
        _ if is_lowest => &lowest,
        _ if view.hold => "slice held still",
        _ => "slice through this iterate",
    };
    match framing.share {
        Some(share) => format!(
            "{shading}; holds {:.0}% of the spread",
            (100.0 * share).floor()
        ),
        None => shading.into(),
    }
}
