//! The runs' maps alone, each over its valley seen from the side.

use super::Card;
use super::landscape::Stage;
use super::side::{self, Outlook};
use crate::analysis::exploration::Exploration;
use crate::analysis::floor::Floor;
use crate::analysis::lowest;
use crate::analysis::member::Member;
use crate::analysis::plane::Plane;
use crate::plot::survey::Survey;
use crate::plot::tabs::Profile;

pub const PROFILE: Profile = Profile {
    title: "Paths",
    about: "each run on its landscape",
    // Pivots are followed in their tableaux, under the same maps.
    applies: |exploration| !(exploration.only_pivots() && exploration.taught().is_some()),
    searches: false,
    keeps_maps: |_| true,
    // Maps and side views belong to the runs' own cards.
    cards: |_, _| Vec::new(),
};

/// Whether the valley's floor can be computed, and may be shown.
pub fn has_floor(exploration: &Exploration) -> bool {
    let problem = &exploration.problem;
    problem.n() > 1
        && lowest::is_affordable(problem)
        && !problem.is_grid
        && !exploration.only_pivots()
        && !exploration.follows_objective()
        && !exploration.is_veiled()
        && !exploration.live().any(|member| member.has_helpers(problem))
}

/// One for each live run. While the start `is_held`, the floors stay as they are.
pub fn side_cards(
    survey: &mut Survey,
    stage: &Stage,
    outlook: &Outlook,
    is_held: bool,
) -> Vec<Card> {
    let exploration = stage.exploration;
    let line = Plane {
        across: outlook.direction.clone(),
        up: None,
    };
    let site = |member: &Member| Floor::site(member.options.phi(), line.clone(), outlook.range);
    for member in exploration.live() {
        survey.sound(
            exploration,
            &site(member),
            Some(member).filter(|_| !is_held),
        );
    }
    let floors: Vec<&Floor> = exploration
        .live()
        .filter_map(|member| survey.floor(&site(member)))
        .collect();
    side::cards(exploration, outlook, &floors, stage.selected, stage.rolled)
}
