//! Chooses what each run's path is drawn over, and makes its map.

use super::framing::Framing;
use super::relief::{Pose, tilted};
use super::scene::{Shading, View};
use super::survey::Survey;
use super::views::landscape::{self, Ground, Stage};
use super::views::{Card, membrane, problem};
use crate::analysis::exploration::Exploration;
use crate::analysis::lowest;
use crate::analysis::member::Member;
use crate::analysis::terrain::Site;

/// What lies under the paths.
#[derive(Clone, Copy)]
pub enum Underlay<'a> {
    /// The feasible set, or the curves Fᵢ = 0.
    Problem(&'a problem::Ground),
    Membrane,
    /// In an exercise, where a landscape's wells would show the answer.
    Nothing,
    Landscape {
        /// Absent where there is no choice.
        shading: Option<Shading>,
        pose: Option<Pose>,
    },
}

impl<'a> Underlay<'a> {
    pub fn of(exploration: &Exploration, view: &View, ground: Option<&'a problem::Ground>) -> Self {
        let problem = &exploration.problem;
        match ground {
            Some(ground) => Self::Problem(ground),
            // Two variables say little about a grid, so its picture comes first.
            None if problem.is_grid && view.axes.is_none() && !view.best_fit => Self::Membrane,
            None if exploration.is_veiled() => Self::Nothing,
            None => Self::Landscape {
                shading: (problem.n() > 2
                    && lowest::is_affordable(problem)
                    && !exploration.follows_objective())
                .then_some(view.shading),
                pose: view.relief.filter(|_| problem.n() > 1),
            },
        }
    }

    pub fn shading(self) -> Option<Shading> {
        match self {
            Self::Landscape { shading, .. } => shading,
            _ => None,
        }
    }

    /// Absent unless it is a landscape.
    pub fn is_tilted(self) -> Option<bool> {
        match self {
            Self::Landscape { pose, .. } => Some(pose.is_some()),
            _ => None,
        }
    }
}

/// A card for each live run. If it `holds_ground`, the last picture's rasters are not sent again.
pub fn cards(
    stage: &Stage,
    framing: &Framing,
    underlay: Underlay,
    survey: &mut Survey,
    holds_ground: bool,
) -> Vec<Card> {
    let exploration = stage.exploration;
    let site = |member: &Member| Site {
        phi: member.options.phi(),
        plane: stage.plane.clone(),
        window: stage.window,
    };
    let is_lowest = underlay.shading() == Some(Shading::Lowest);
    survey.want(
        exploration,
        exploration.live().filter(|_| is_lowest).map(site).collect(),
    );
    let card = |member: &Member| match underlay {
        Underlay::Problem(ground) => captioned(
            problem::card(stage, member, ground, holds_ground),
            ground.key,
        ),
        Underlay::Membrane => captioned(
            membrane::from_above(exploration, member, stage.selected),
            "The membrane, from above.",
        ),
        Underlay::Nothing => captioned(
            landscape::card(stage, member, Ground::Nothing, false),
            "The landscape appears once the run is played.",
        ),
        Underlay::Landscape { pose, .. } => {
            let ground = if is_lowest {
                Ground::Lowest(survey.heights(&site(member)))
            } else {
                Ground::Slice
            };
            let flat = landscape::card(stage, member, ground, holds_ground && pose.is_none());
            match pose {
                Some(pose) => as_surface(flat, pose, member.symbol()),
                None => {
                    let caption = framing.caption(&exploration.problem, member.symbol(), is_lowest);
                    captioned(flat, &caption)
                }
            }
        }
    };
    exploration.live().map(card).collect()
}

fn captioned(mut card: Card, caption: &str) -> Card {
    if let Some(figure) = &mut card.figure {
        figure.caption = caption.into();
    }
    card
}

fn as_surface(mut card: Card, pose: Pose, symbol: &str) -> Card {
    card.figure = card.figure.map(|flat| tilted(flat, pose, symbol));
    card.description += " It is tilted into a surface, whose height is the logarithm of the merit.";
    card
}
