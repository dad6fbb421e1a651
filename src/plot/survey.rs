//! The landscapes and floors of a problem that have been computed, kept for when they are wanted
//! again.

use std::cell::OnceCell;

use crate::analysis::exploration::Exploration;
use crate::analysis::floor::Floor;
use crate::analysis::lowest;
use crate::analysis::member::Member;
use crate::analysis::terrain::{Heights, Site, Terrain};

/// Enough for both merits in several windows. A finished landscape takes 130 KB.
const MOST_KEPT: usize = 16;
/// The operations of one portion: a few milliseconds.
const PORTION: usize = 600_000;
/// The iterates of a run that are checked against its floor.
const MOST_ADMITTED: usize = 200;

#[derive(Default)]
pub struct Survey {
    seeds: OnceCell<Vec<Vec<f64>>>,
    /// In both lists, the one used last comes last.
    terrains: Vec<Terrain>,
    floors: Vec<Floor>,
    /// The landscapes of the latest picture.
    wanted: Vec<Site>,
}

/// Brings the entry that `matches` to the end of `kept`, making it if there is none.
fn recall<T>(kept: &mut Vec<T>, matches: impl Fn(&T) -> bool, make: impl FnOnce() -> T) -> &mut T {
    let entry = kept
        .iter()
        .position(matches)
        .map_or_else(make, |index| kept.remove(index));
    kept.drain(..kept.len().saturating_sub(MOST_KEPT - 1));
    kept.push(entry);
    let last = kept.len() - 1;
    &mut kept[last]
}

impl Survey {
    /// Begins those of `sites` that are new.
    pub fn want(&mut self, exploration: &Exploration, sites: Vec<Site>) {
        for site in &sites {
            let seeds = self
                .seeds
                .get_or_init(|| lowest::seeds(&exploration.problem, &exploration.known_solutions));
            recall(
                &mut self.terrains,
                |terrain| terrain.site == *site,
                || {
                    let mut terrain = Terrain::new(site.clone());
                    terrain.advance(&exploration.problem, seeds, PORTION);
                    terrain
                },
            );
        }
        self.wanted = sites;
    }

    pub fn is_finished(&self) -> bool {
        self.terrains
            .iter()
            .all(|terrain| terrain.is_finished() || !self.wanted.contains(&terrain.site))
    }

    /// Works one portion on the coarsest landscape that is wanted. Says whether there is something
    /// new to show.
    pub fn advance(&mut self, exploration: &Exploration) -> bool {
        let open = self
            .terrains
            .iter_mut()
            .filter(|terrain| !terrain.is_finished() && self.wanted.contains(&terrain.site));
        let coarsest =
            open.min_by_key(|terrain| terrain.heights.as_ref().map(|heights| heights.size));
        coarsest
            .zip(self.seeds.get())
            .is_none_or(|(terrain, seeds)| terrain.advance(&exploration.problem, seeds, PORTION))
    }

    pub fn heights(&self, site: &Site) -> Option<&Heights> {
        self.terrains
            .iter()
            .find(|terrain| terrain.site == *site)?
            .heights
            .as_ref()
    }

    /// Computes the floor at `site`, and lowers it to any iterate of `member` that would lie
    /// beneath it.
    pub fn sound(&mut self, exploration: &Exploration, site: &Site, member: Option<&Member>) {
        let problem = &exploration.problem;
        let seeds = self
            .seeds
            .get_or_init(|| lowest::seeds(problem, &exploration.known_solutions));
        let floor = recall(
            &mut self.floors,
            |floor| floor.site == *site,
            || Floor::new(problem, site.clone(), seeds),
        );
        exploration
            .known_solutions
            .iter()
            .for_each(|solution| floor.admit(problem, solution, 0.0));
        let Some(Member { trace, .. }) = member else {
            return;
        };
        for kept in trace
            .snapshots
            .iter()
            .rev()
            .step_by(trace.snapshots.len().div_ceil(MOST_ADMITTED))
        {
            floor.admit(problem, &kept.x, trace.iterations[kept.iteration].merit);
        }
    }

    pub fn floor(&self, site: &Site) -> Option<&Floor> {
        self.floors.iter().find(|floor| floor.site == *site)
    }
}
