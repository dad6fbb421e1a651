//! The views under the timeline: when each applies, and its cards.

use serde::{Deserialize, Serialize};

use super::scene::View;
use super::views::landscape::Stage;
use super::views::{
    Card, basins, cones, indexed, iterations, line_search, membrane, pairs, products, profile,
    solutions, tableau, values, why,
};
use crate::analysis::lowest;
use crate::analysis::study::Study;
use crate::judge::exhaustive;
use crate::strategy::Method;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, tsify::Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Tab {
    Tableau,
    Side,
    Pairs,
    Phi,
    Cones,
    Search,
    Iterations,
    Values,
    Solutions,
    Profile,
    Sweep,
    Basins,
    Why,
}

impl Tab {
    pub const ALL: [Self; 13] = [
        Self::Tableau,
        Self::Side,
        Self::Pairs,
        Self::Phi,
        Self::Cones,
        Self::Search,
        Self::Iterations,
        Self::Values,
        Self::Solutions,
        Self::Profile,
        Self::Sweep,
        Self::Basins,
        Self::Why,
    ];

    pub fn all_for(study: &Study) -> Vec<Self> {
        Self::ALL
            .into_iter()
            .filter(|tab| tab.applies(study) && !tab.is_veiled(study))
            .collect()
    }

    /// Whether it applies, but would give an exercise's answer away.
    pub fn is_veiled(self, study: &Study) -> bool {
        let tells = matches!(
            self,
            Self::Side | Self::Cones | Self::Solutions | Self::Sweep | Self::Basins | Self::Phi
        );
        tells && study.hides_outcome() && self.applies(study)
    }

    fn applies(self, study: &Study) -> bool {
        let (problem, only_pivots) = (&study.problem, study.only_pivots());
        match self {
            Self::Tableau => study.taught().is_some(),
            Self::Side => {
                problem.n() > 1
                    && lowest::is_affordable(problem)
                    && !problem.is_grid
                    && !only_pivots
                    && !study.live().any(|member| member.has_helpers(problem))
            }
            // The paper itself says what its two have and lack.
            Self::Phi => study.live().any(|member| {
                member
                    .options
                    .minimised()
                    .merit
                    .profile()
                    .guarantee
                    .is_none()
            }),
            Self::Cones => cones::lcp(problem).is_some(),
            Self::Search => study.live().any(|member| {
                member.options.method.profile().settings.contains(&"sigma")
                    && !member.has_helpers(problem)
            }),
            Self::Basins => !only_pivots,
            Self::Solutions => exhaustive::is_small(problem),
            Self::Profile => problem.n() > 1,
            Self::Sweep => !problem.parameters().is_empty(),
            Self::Pairs | Self::Iterations | Self::Values | Self::Why => true,
        }
    }

    /// A table follows the `chosen` iteration, not the hovered one, so that it stays put under the
    /// pointer.
    pub fn cards(self, stage: &Stage, view: &View, chosen: usize) -> Vec<Card> {
        let (
            &Stage {
                study, selected, ..
            },
            live,
        ) = (stage, stage.study.live());
        match self {
            Self::Tableau => study.taught().map_or(Vec::new(), |member| {
                tableau::cards(study, member, selected, chosen)
            }),
            Self::Pairs => {
                let interior = study
                    .live()
                    .find(|member| member.options.method == Method::Interior);
                let products = interior.and_then(|member| products::card(study, member, selected));
                live.map(|member| pairs::card(study, member, selected))
                    .chain(products)
                    .collect()
            }
            Self::Cones => Vec::from_iter(cones::card(study, view.cones)),
            Self::Search => live
                .map(|member| line_search::card(study, member, selected))
                .collect(),
            Self::Iterations => live
                .map(|member| iterations::card(member, chosen))
                .collect(),
            Self::Values => live
                .map(|member| values::card(study, member, selected))
                .collect(),
            Self::Solutions => Vec::from_iter(
                study
                    .search_thoroughly()
                    .map(|all| solutions::card(&study.problem, all)),
            ),
            Self::Profile if study.problem.has_indices() => indexed::cards(study, selected),
            Self::Profile => {
                let cut = study
                    .problem
                    .is_grid
                    .then(|| membrane::cut(study, selected));
                cut.into_iter()
                    .chain(profile::cards(study, selected))
                    .collect()
            }
            Self::Basins => live.map(|member| basins::card(stage, member)).collect(),
            Self::Why => live.map(|member| why::card(study, member)).collect(),
            // The scene keeps what the first two are made from. A sweep is computed apart, in the
            // pool.
            Self::Side | Self::Phi | Self::Sweep => Vec::new(),
        }
    }
}
