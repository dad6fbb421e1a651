//! The list of views. All that the rest of the code knows of one is in its module's `PROFILE`.

use serde::{Deserialize, Serialize};

use super::scene::{Kept, View};
use super::views::landscape::Stage;
use super::views::{
    Card, basins, cones, inspector, iterations, line_search, order, overview, pairs, problem,
    profile, properties, solutions, sweep, tableau, values, why,
};
use crate::analysis::entries::{families, whole};
use crate::analysis::exploration::Exploration;
use crate::error::Result;
use crate::inspect::Inspection;
use crate::problem::Equilibrium;
use crate::problem::Problem;
use crate::registry::registry;

registry! {
    /// In the order of the page's menu. Links name a view by its id.
    #[derive(Serialize, Deserialize, tsify::Tsify)]
    #[serde(rename_all = "lowercase")]
    pub enum Tab: Profile {
        #[default]
        Side = "side" in overview,
        Tableau = "tableau" in tableau,
        Values = "values" in values,
        Basins = "basins" in basins,
        Why = "why" in why,
        Pairs = "pairs" in pairs,
        Profile = "profile" in profile,
        Sweep = "sweep" in sweep,
        Solutions = "solutions" in solutions,
        Point = "point" in inspector,
        Search = "search" in line_search,
        Iterations = "iterations" in iterations,
        Order = "order" in order,
        Cones = "cones" in cones,
        Phi = "phi" in properties,
    }
}

/// What there is to know of a view.
pub struct Profile {
    pub title: &'static str,
    /// What it shows, for the menu.
    pub about: &'static str,
    pub applies: fn(&Exploration) -> bool,
    /// Whether it seeks answers of its own, beyond the exploration's runs. An exercise then leaves it out.
    pub searches: bool,
    /// Whether the runs' maps stay above it. Otherwise it has the stage to itself.
    pub keeps_maps: fn(&Exploration) -> bool,
    pub cards: fn(&Sight, &mut Kept) -> Vec<Card>,
}

/// What a view's cards are made from.
pub struct Sight<'a> {
    pub stage: &'a Stage<'a>,
    pub view: &'a View,
    /// A table follows this iteration, not the hovered one, so that it stays put under the pointer.
    pub chosen: usize,
    /// Present where the problem itself is drawn.
    pub ground: Option<&'a problem::Ground>,
    /// Present for the view of a point.
    pub inspection: Option<&'a Result<Inspection>>,
}

/// More numbered entries than this are easier to read as a curve than as a table.
const MOST_TABULATED: usize = 12;

impl Tab {
    pub fn all_for(exploration: &Exploration) -> Vec<Self> {
        let tabs = Self::ALL.iter().map(|entry| entry.1);
        tabs.filter(|tab| (tab.profile().applies)(exploration) && !tab.is_veiled(exploration))
            .collect()
    }

    /// Whether it applies, but waits until an exercise has been played.
    pub fn is_veiled(self, exploration: &Exploration) -> bool {
        let profile = self.profile();
        profile.searches && exploration.is_veiled() && (profile.applies)(exploration)
    }

    /// The view that `problem` opens on.
    pub fn suiting(problem: &Problem) -> Self {
        let own_variables = problem.own_variables();
        let is_game = matches!(
            problem.equilibrium.as_deref(),
            Some(Equilibrium::Game { .. })
        );
        if problem.is_grid || (problem.n() > MOST_TABULATED && is_numbered(problem)) {
            Self::Profile
        } else if problem.objective.is_some() && own_variables <= 2 {
            Self::Side
        } else if is_game || problem.objective.is_some() || names_quantities(problem) {
            Self::Values
        } else {
            Self::Side
        }
    }
}

/// Whether its variables have indices, and all of those are numbers.
fn is_numbered(problem: &Problem) -> bool {
    let names = || -> Vec<String> { (0..problem.n()).map(|i| problem.alias(i)).collect() };
    problem.has_indices()
        && families(&names())
            .iter()
            .flat_map(|family| family.axes.iter().flatten())
            .all(|index| whole(index).is_some())
}

/// Whether it speaks of prices, flows or the like, where an abstract problem has only x and λ.
fn names_quantities(problem: &Problem) -> bool {
    let is_abstract = |i: usize| {
        let name = problem.alias(i);
        let stem = name.split(|c: char| !c.is_alphabetic()).next();
        matches!(stem, Some("x" | "λ"))
    };
    let has_definitions = !problem.definitions(&problem.default_start()).is_empty();
    has_definitions || (problem.n() > 2 && !(0..problem.n()).all(is_abstract))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_problem_opens_on_the_view_that_suits_it() {
        let builtins = [
            ("hs35", Tab::Side),
            ("hs34", Tab::Side),
            ("tridiagonal", Tab::Side),
            ("unsolvable", Tab::Side),
            ("nash", Tab::Values),
            ("mathiesen", Tab::Values),
            ("transmcp", Tab::Values),
            ("obstacle", Tab::Profile),
        ];
        for (id, tab) in builtins {
            let problem = Problem::builtin(id, None).unwrap();
            assert_eq!(Tab::suiting(&problem), tab, "{id}");
        }
        let texts = [
            ("minimize x^2 + y^2\nsubject to x + y >= 1", Tab::Side),
            ("minimize x^2 + y^2 + z^2", Tab::Values),
            (
                "maximize (9 - a - b)*a over a\nmaximize (9 - a - b)*b over b",
                Tab::Values,
            ),
            ("u[i] >= 0 perp u[i] - i  for i in 1..30", Tab::Profile),
        ];
        for (text, tab) in texts {
            let problem = Problem::from_text(text).unwrap();
            assert_eq!(Tab::suiting(&problem), tab, "{text}");
        }
    }

    #[test]
    fn a_view_is_serialised_as_its_id() {
        for (id, tab) in Tab::ALL {
            assert_eq!(format!("{tab:?}").to_lowercase(), *id);
        }
    }
}
