//! An inspection in words: what the point is, and an answer to each question.

use crate::inspect::{Inspection, Pair, SecondOrder};
use crate::problem::{Objective, Problem};
use crate::words::{listed, point_in_words, rounded};

pub const DIGITS: usize = 6;
const OPEN: &str = "Open: rounding does not let us tell.";
const KINK: &str = "Not asked: a formula has a kink, a jump or an edge here.";

/// What a point is, as the end of a sentence about it, and each question with its answer.
pub struct Findings {
    pub verdict: String,
    pub answers: Vec<Vec<String>>,
}

impl Findings {
    pub fn of(problem: &Problem, found: &Inspection) -> Self {
        let mut findings = Self {
            verdict: String::new(),
            answers: Vec::new(),
        };
        match &problem.objective {
            Some(objective) => findings.about_model(problem, objective, found),
            None => findings.about_pairs(problem, found),
        }
        findings
    }

    #[inline(never)]
    fn add(&mut self, question: &str, answer: &str) {
        self.answers.push(vec![question.into(), answer.into()]);
    }

    #[inline(never)]
    fn decide(&mut self, question: &str, answer: Option<bool>, [yes, no, open]: [&str; 3]) {
        self.add(
            question,
            answer.map_or(open, |holds| if holds { yes } else { no }),
        );
    }

    fn about_model(&mut self, problem: &Problem, objective: &Objective, found: &Inspection) {
        let names = |is_listed: &dyn Fn(usize) -> bool| {
            let places = (0..found.constraints.len()).filter(|&k| is_listed(k));
            listed(Vec::from_iter(places.map(|k| found.constraints[k].name.clone())).into_iter())
        };
        let failing = names(&|k| found.constraints[k].holds() == found.feasible);
        let violated = format!("No: it violates {failing}.");
        let hidden = format!("Open: rounding hides whether {failing} holds.");
        self.decide("Feasible", found.feasible, ["Yes.", &violated, &hidden]);
        let [goal, opposite] = match objective.maximize {
            true => ["maximum", "minimum"],
            false => ["minimum", "maximum"],
        };
        self.verdict = match (found.feasible, found.kkt, found.second_order) {
            (Some(false), ..) => "is not feasible".into(),
            (None, ..) => "may or may not be feasible".into(),
            (_, None, _) => "is feasible, and may be a KKT point".into(),
            (_, Some(false), _) => "is feasible, but no KKT point".into(),
            _ if problem.is_convex() => format!("is a KKT point, and a global {goal}"),
            (.., Some(SecondOrder::Optimum)) => {
                format!("is a KKT point, and a strict local {goal}")
            }
            (.., Some(SecondOrder::Opposite)) => format!("is a KKT point, but a local {opposite}"),
            (.., Some(SecondOrder::Saddle)) => "is a KKT point, but a saddle".into(),
            (.., Some(_)) => format!("is a KKT point, but no local {goal}"),
            _ => "is a KKT point".into(),
        };
        if found.feasible != Some(true) {
            return;
        }
        let open = if found.smooth { OPEN } else { KINK };
        if found.active.is_empty() {
            self.add("Active", "None, so LICQ and MFCQ hold.");
        } else {
            self.add("Active", &names(&|k| found.active.contains(&k)));
            self.decide(
                "LICQ",
                found.licq,
                [
                    "Holds: the active gradients are independent.",
                    "Fails: the active gradients are dependent.",
                    open,
                ],
            );
            self.decide(
                "MFCQ",
                found.mfcq,
                [
                    "Holds: no λ ≠ 0 with the right signs gives ∑ λ∇g = 0.",
                    "Fails: some λ ≠ 0 with the right signs gives ∑ λ∇g = 0.",
                    open,
                ],
            );
        }
        let chosen = Vec::from_iter(found.constraints.iter().flat_map(|each| each.multiplier));
        let several = format!(
            "Yes. The multipliers are not unique, and the table has their ranges. One choice is λ = {}.",
            point_in_words(&chosen, 4)
        );
        let yes = match found.unique {
            _ if found.active.is_empty() => "Yes: ∇f = 0.",
            Some(true) => "Yes, with unique multipliers.",
            Some(false) => &several,
            None => "Yes, with the table's choice of λ. Whether it is unique is open.",
        };
        let no = match found.wrong_sign.map(|k| &found.constraints[k]) {
            Some(constraint) => format!(
                "No: the multiplier of {} would be {}, which is the wrong sign.",
                constraint.name,
                rounded(constraint.multiplier.unwrap_or_default(), DIGITS)
            ),
            None if found.active.is_empty() => "No: ∇f is not 0.".into(),
            None => "No: ∇f is no combination of the active gradients.".into(),
        };
        self.decide("KKT point", found.kkt, [yes, &no, open]);
        match found.kkt {
            Some(true) => self.about_curvature(problem, found, goal),
            Some(false) => self.about_improving(found, goal),
            None => {}
        }
    }

    fn about_improving(&mut self, found: &Inspection, goal: &str) {
        if let Some(direction) = &found.direction {
            let is_bent = found.constraints.iter().any(|each| each.is_equation);
            let way = if is_bent {
                "tangent to the feasible set"
            } else {
                "feasible"
            };
            let answer = format!(
                "d = {} is {way}, and improves f. So this is no local {goal}.",
                point_in_words(direction, 4)
            );
            self.add("Direction", &answer);
        }
        let hope = match found.direction {
            Some(_) => "",
            None => " So it may still be an optimum.",
        };
        let yes = format!("Yes, with 0 for the objective, and the table's multipliers.{hope}");
        let no = "No: where MFCQ holds, a Fritz John point is a KKT point.";
        self.decide(
            "Fritz John",
            found.mfcq.map(|holds| !holds),
            [&yes, no, OPEN],
        );
    }

    fn about_curvature(&mut self, problem: &Problem, found: &Inspection, goal: &str) {
        let eigenvalues = match found.curvature.as_deref() {
            None => OPEN.into(),
            Some([]) => "No direction runs along all the active constraints.".into(),
            Some(values) => format!(
                "{} has the eigenvalue{} {}.",
                match found.active.is_empty() {
                    true => "The Hessian of f",
                    false if found.unique != Some(true) =>
                        "Along the active constraints, and for that choice of λ, the Lagrangian's Hessian",
                    false => "Along the active constraints, the Lagrangian's Hessian",
                },
                if values.len() == 1 { "" } else { "s" },
                listed(values.iter().map(|&value| rounded(value, 4)))
            ),
        };
        self.add("Curvature", &eigenvalues);
        let mut answer = match found.second_order {
            Some(SecondOrder::Optimum) => {
                format!("The sufficient conditions hold: a strict local {goal}.")
            }
            Some(_) => {
                "The necessary conditions fail: a direction that keeps every constraint with \
                 λ ≠ 0 active has the wrong curvature. So feasible points nearby are better."
                    .into()
            }
            None => "The second derivatives do not decide.".into(),
        };
        if problem.is_convex() {
            answer += " The model is convex, so every KKT point is a global optimum.";
        }
        self.add("Second order", &answer);
    }

    fn about_pairs(&mut self, problem: &Problem, found: &Inspection) {
        let names = |is_listed: &dyn Fn(&Pair) -> bool| {
            let places = (0..found.pairs.len()).filter(|&i| is_listed(&found.pairs[i]));
            listed(Vec::from_iter(places.map(|i| problem.label(i))).into_iter())
        };
        self.verdict = match (found.kkt, found.theorem.and_then(|each| each.nondegenerate)) {
            (Some(true), Some(true)) => "is a nondegenerate solution",
            (Some(true), Some(false)) => "is a degenerate solution",
            (Some(true), None) => "is a solution",
            (Some(false), _) => "is no solution",
            (None, _) => "may or may not be a solution",
        }
        .into();
        self.decide(
            "Feasible",
            found.feasible,
            [
                "Yes: x is within its bounds, and F has the right signs.",
                "No: x is outside its bounds, or F has a wrong sign.",
                OPEN,
            ],
        );
        let no = format!(
            "No: the pair fails for {}.",
            names(&|pair| pair.holds == Some(false))
        );
        self.decide("Solution", found.kkt, ["Yes: every pair holds.", &no, OPEN]);
        let Some(theorem) = found.theorem else {
            return self.add("Theorem 3.3", "It speaks only of solutions.");
        };
        let open = if found.smooth { OPEN } else { KINK };
        let both_vanish = names(&|pair| pair.degenerate == Some(true));
        let no = format!("No: both members of the pair vanish for {both_vanish}.");
        let yes = "Yes: no pair has both members at 0.";
        self.decide("Nondegenerate", theorem.nondegenerate, [yes, &no, OPEN]);
        self.decide(
            "Independent",
            theorem.independent,
            [
                "Yes: ∇Fᵢ where xᵢ is off its bounds, and eᵢ elsewhere, are independent.",
                "No: ∇Fᵢ where xᵢ is off its bounds, and eᵢ elsewhere, are dependent.",
                open,
            ],
        );
        let no = match problem.is_standard() {
            true => "Does not apply.",
            false => "Does not apply: it is for the bounds 0 and ∞.",
        };
        let yes = "Applies: Ψ has a positive definite Hessian here.";
        self.decide("Theorem 3.3", theorem.applies, [yes, no, open]);
    }
}
