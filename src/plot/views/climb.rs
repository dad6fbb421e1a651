//! A word on the map where a path seems to climb, though its merit falls.

use super::landscape::Stage;
use crate::analysis::member::Member;
use crate::analysis::terrain::Heights;
use crate::plot::figure::{Figure, Point};
use crate::plot::raster::grid::bilinear;
use crate::plot::theme::Ink;

/// Ground that rises by less than this factor is within about one terrace.
const LEAST_RISE: f64 = 1.5;
/// As a share of the map. A shorter step is hardly seen to climb.
const SHORTEST_STEP: f64 = 0.1;

/// The ground is the lowest merit over the hidden variables, which a step can lower on its own.
pub fn explain(figure: &mut Figure, stage: &Stage, member: &Member, heights: &Heights) {
    let shares = |at: Point| [0, 1].map(|axis| stage.window[axis].share(at[axis]));
    let ground = |at: Point| bilinear(heights.size, shares(at), |node| heights.merits[node]);
    let merit = |iteration: usize| member.trace.iterations[iteration].merit;
    let steps = member.trace.snapshots.windows(2);
    let mut shown = steps.take_while(|step| step[1].iteration <= stage.selected);
    let top = shown.find_map(|step| {
        let [from, to] = [0, 1].map(|end| stage.plane.project(&step[end].x));
        let ([left, low], [right, high]) = (shares(from), shares(to));
        let seems_to_climb = figure.contains(from)
            && (right - left).hypot(high - low) >= SHORTEST_STEP
            && ground(to) >= LEAST_RISE * ground(from);
        let falls = merit(step[1].iteration) < merit(step[0].iteration);
        (seems_to_climb && falls).then_some(to)
    });
    if let Some(top) = top {
        let others = stage.plane.hidden_in_words(&stage.exploration.problem);
        figure.label(top, format!("uphill here, downhill in {others}"), Ink::Text);
    }
}

#[cfg(test)]
mod tests {
    use crate::plot::scenarios::{finished, maps, opening, view};
    use crate::plot::tabs::Tab;

    #[test]
    fn on_hs_35_only_m_seems_to_climb() {
        let picture = finished(&mut opening(), &view(Tab::Side));
        let is_explained = |card: &crate::plot::views::Card| {
            let labels = &card.figure.as_ref().unwrap().labels;
            labels.iter().any(|label| label.text.contains("uphill"))
        };
        let explained: Vec<bool> = maps(&picture).iter().map(is_explained).collect();
        assert_eq!(explained, [false, true]);
    }
}
