//! The direction and the range that the side view looks along.

use crate::analysis::exploration::Exploration;
use crate::analysis::member::{Member, Role};
use crate::analysis::plane::Direction;
use crate::analysis::range::AxisRange;
use crate::analysis::valley::Valley;
use crate::merit::Phi;
use crate::plot::views::landscape::Stage;

/// A stalled run's soft direction counts as a variable if that has this much of it.
const NEARLY_A_VARIABLE: f64 = 0.97;
/// The magnified part reaches this share of the range to each side.
const MAGNIFIED: f64 = 0.17;
/// The middle of the range, as shares of it. Toward its ends a floor is often steep.
const MIDDLE: [f64; 2] = [0.13, 0.87];

/// Where the side view looks. It holds still during a drag.
#[derive(Clone)]
pub struct Outlook {
    pub direction: Direction,
    pub range: AxisRange,
    pub(super) focus: Option<Focus>,
}

/// Where a run has stalled, and the part around it that is magnified.
#[derive(Clone)]
pub(super) struct Focus {
    pub centre: f64,
    pub part: AxisRange,
    pub phi: Phi,
    pub merit: f64,
}

impl Outlook {
    /// Along the map's axis that runs across. A stall is magnified if its valley runs that way.
    pub fn under_map(stage: &Stage) -> Self {
        Self::along(stage, stage.plane.across.clone())
    }

    /// Along the flat or slow direction at a stall, and otherwise as under the map.
    pub fn along_stall(stage: &Stage) -> Self {
        match stall(stage.exploration) {
            Some((_, valley)) => Self::along(stage, simplified(&valley.direction)),
            None => Self::under_map(stage),
        }
    }

    fn along(
        &Stage {
            exploration,
            plane,
            window,
            ..
        }: &Stage,
        direction: Direction,
    ) -> Self {
        let stall =
            stall(exploration).filter(|(_, valley)| simplified(&valley.direction) == direction);
        let range = match &direction {
            across if *across == plane.across => window[0],
            up if Some(up) == plane.up.as_ref() => window[1],
            _ => {
                let ends = exploration
                    .live()
                    .flat_map(|member| [&member.snapshot(0).x[..], &member.run.x]);
                AxisRange::around(
                    ends.chain(exploration.solutions())
                        .map(|x| direction.coordinate(x)),
                )
                .padded(0.25)
            }
        };
        let focus = stall.and_then(|(member, valley)| {
            let (centre, reach) = (
                direction.coordinate(&member.run.x),
                MAGNIFIED * range.width(),
            );
            // Only the middle of a flat stretch is sure to be the lowest valley.
            let [behind, ahead] = valley.flat.map(|extent| match valley.is_flat() {
                true => (0.7 * extent.step.abs()).min(reach),
                false => reach,
            });
            let part = AxisRange::new(
                (centre - behind).max(range.low()),
                (centre + ahead).min(range.high()),
            );
            range.contains(centre).then_some(Focus {
                centre,
                part,
                phi: member.options.phi(),
                merit: member.run.merit,
            })
        });
        Self {
            direction,
            range,
            focus,
        }
    }
}

/// A run that has stalled, with its valley. A flat one comes before a slow one.
fn stall(exploration: &Exploration) -> Option<(&Member, &Valley)> {
    let problem = &exploration.problem;
    let known = || {
        exploration
            .members
            .iter()
            .filter(|member| !member.is_withheld)
    };
    let flat = known()
        .filter(|member| member.role != Role::Pinned)
        .find_map(|member| Some((member, member.flat_valley(problem)?)));
    flat.or_else(|| known().find_map(|member| Some((member, member.valley(problem)?))))
}

fn simplified(direction: &Direction) -> Direction {
    let Direction::Mixed(unit) = direction else {
        return direction.clone();
    };
    unit.iter()
        .position(|weight| weight.abs() > NEARLY_A_VARIABLE)
        .map_or(direction.clone(), Direction::Variable)
}

/// From the stall to a solution, or else the middle of the range. The floor must fit the picture
/// there.
pub(super) fn part_of_interest(exploration: &Exploration, outlook: &Outlook) -> AxisRange {
    let Some(Focus { part, .. }) = outlook.focus.clone() else {
        return AxisRange::new(outlook.range.at(MIDDLE[0]), outlook.range.at(MIDDLE[1]));
    };
    let solution = exploration
        .known_solutions
        .first()
        .map(|x| outlook.direction.coordinate(x));
    AxisRange::around(solution.into_iter().chain([part.low(), part.high()]))
}
