//! The sentence above several runs, and a thing to try.

use serde::Serialize;

use super::landscape::LARGEST_MOVABLE_START;
use crate::analysis::exploration::Exploration;
use crate::analysis::member::Member;
use crate::judge::Verdict;
use crate::words::listed;

#[derive(Serialize, tsify::Tsify)]
pub struct Lead {
    /// "Two ways downhill: Ψ arrives, M gets stuck."
    finding: String,
    /// What dragging the start might show. Empty where there is nothing to suggest.
    challenge: String,
    /// What the merit functions are. Empty unless the runs differ in nothing else.
    context: String,
}

fn in_words(count: usize) -> String {
    const WORDS: [&str; 7] = ["none", "one", "two", "three", "four", "five", "six"];
    WORDS
        .get(count)
        .map_or_else(|| count.to_string(), |&word| word.into())
}

fn context(exploration: &Exploration) -> String {
    if exploration.members[0].has_rival || exploration.follows_objective() {
        return String::new();
    }
    let symbols: Vec<String> = exploration
        .live()
        .map(|member| member.symbol().into())
        .collect();
    let symbols = listed(symbols.into_iter());
    format!("{symbols} score how badly a point fails the task. One method goes downhill on each.")
}

/// ": Ψ arrives, M gets stuck."
fn one_failure(exploration: &Exploration, failed: &Member) -> String {
    let others = exploration
        .live()
        .filter(|member| member.run.assessment.is_answer());
    let others: Vec<String> = others.map(|member| member.label.clone()).collect();
    let arrive = if others.len() == 1 {
        "arrives"
    } else {
        "arrive"
    };
    let fate = match failed.run.verdict {
        Verdict::Stationary => "gets stuck",
        _ => "does not",
    };
    let others = listed(others.into_iter());
    format!(": {others} {arrive}, {} {fate}.", failed.label)
}

impl Lead {
    pub fn of(exploration: &Exploration) -> Option<Self> {
        let count = Some(exploration.live().count()).filter(|&count| count > 1)?;
        let is_downhill = exploration
            .live()
            .all(|member| member.options.follows_merit());
        let mut ways = in_words(count)
            + if is_downhill {
                " ways downhill"
            } else {
                " runs"
            };
        ways[..1].make_ascii_uppercase();
        let failed: Vec<&Member> = exploration
            .live()
            .filter(|member| !member.run.assessment.is_answer())
            .collect();
        let is = |verdict: Verdict| move |member: &&Member| member.run.verdict == verdict;
        let (ending, challenge) = match failed[..] {
            _ if exploration.live().any(|member| member.is_withheld) => {
                (". How will they end?".into(), String::new())
            }
            _ if failed.iter().any(is(Verdict::Infeasible)) => {
                (", and no solution to reach.".into(), String::new())
            }
            [] => (
                format!(", and {} arrive.", if count == 2 { "both" } else { "all" }),
                "do they always?".into(),
            ),
            _ if failed.len() == count => (
                format!(
                    ", and {} arrives.",
                    if count == 2 { "neither" } else { "none" }
                ),
                "does another do better?".into(),
            ),
            [member] => (
                one_failure(exploration, member),
                "can you rescue it?".into(),
            ),
            _ => (
                format!(", and {} do not arrive.", in_words(failed.len())),
                "can you rescue them?".into(),
            ),
        };
        let can_drag = !challenge.is_empty() && exploration.problem.n() <= LARGEST_MOVABLE_START;
        Some(Self {
            finding: ways + &ending,
            context: context(exploration),
            challenge: if can_drag {
                format!("Drag the start: {challenge}")
            } else {
                String::new()
            },
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::scenarios::{BOTH_MERITS, scene};
    use crate::strategy::Method;

    #[test]
    fn the_finding_follows_the_verdicts_and_waits_for_them() {
        let finding = |problem: &str, start: f64, horizon: usize| {
            let mut exploration =
                scene(problem, Method::Lbfgs, &BOTH_MERITS, Some(start)).exploration;
            exploration.withhold_beyond(horizon);
            Lead::of(&exploration).unwrap().finding
        };
        assert!(finding("hs35", 10.0, usize::MAX).ends_with("Ψ arrives, M gets stuck."));
        assert!(finding("hs35", 0.5, usize::MAX).contains("both"));
        assert!(finding("unsolvable", 2.0, usize::MAX).contains("neither"));
        assert_eq!(finding("hs35", 10.0, 1), finding("hs35", 0.5, 1));
    }
}
