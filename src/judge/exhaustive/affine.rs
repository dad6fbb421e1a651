//! Every solution of an affine problem, by deciding one pair after another.
//!
//! Each xᵢ and Fᵢ is kept as an affine form in the unknowns that are left, and each decision
//! eliminates one. The arithmetic is exact while its fractions fit, so a singular pattern is known
//! for one, and its polyhedron is searched.

use std::cmp::Ordering;

use super::boxes::{Cover, OnIsolated, Region, anchor};
use super::cell::Side;
use crate::budget::{Budget, INTERVAL_COST};
use crate::interval::{Interval, Numeral};
use crate::problem::Problem;

/// Of an operation on fractions.
const FRACTION_COST: f64 = 2.0 * INTERVAL_COST;
const MOST_SAMPLES: usize = 32;
/// Some tens of megabytes.
const MOST_BOXES: usize = 200_000;

/// Forms 0..n are x, and n..2n are F. Each is its constant, and then its coefficients.
#[derive(Clone)]
struct Dictionary {
    forms: Vec<Vec<Numeral>>,
    /// The least and the greatest value that each may take.
    limits: Vec<[Option<Numeral>; 2]>,
}

struct Search<'a> {
    problem: &'a Problem,
    within: &'a [Interval],
    on_isolated: OnIsolated<'a>,
    budget: &'a Budget<'a>,
    cover: Cover,
    boxes: usize,
}

pub fn search(
    problem: &Problem,
    within: &[Interval],
    on_isolated: OnIsolated,
    budget: &Budget,
) -> Option<Cover> {
    let (n, zero) = (problem.n(), Numeral::ZERO);
    let mut forms = vec![vec![zero; n + 1]; 2 * n];
    for i in 0..n {
        let row = problem.linear_row(i)?;
        (forms[i][i + 1], forms[n + i][0]) = (Numeral::exactly(1.0), row.constant);
        row.coefficients
            .into_iter()
            .for_each(|(j, coefficient)| forms[n + i][j + 1] = coefficient);
    }
    let of_x = within.iter().enumerate().map(|(i, range)| {
        let [lower, upper] = problem.exact_bounds(i);
        let low = if range.low <= lower.value {
            lower
        } else {
            Numeral::exactly(range.low)
        };
        let high = if range.high >= upper.value {
            upper
        } else {
            Numeral::exactly(range.high)
        };
        [low, high].map(|end| end.value.is_finite().then_some(end))
    });
    let of_f = (0..n).map(|i| {
        [problem.upper[i], problem.lower[i]].map(|bound| bound.is_infinite().then_some(zero))
    });
    let mut search = Search {
        problem,
        within,
        on_isolated,
        budget,
        cover: Cover::default(),
        boxes: 0,
    };
    search.decide(
        Dictionary {
            forms,
            limits: of_x.chain(of_f).collect(),
        },
        0,
    );
    Some(search.cover)
}

impl Dictionary {
    fn unknowns(&self) -> usize {
        self.forms[0].len() - 1
    }

    fn is_constant(&self, form: usize) -> bool {
        self.forms[form][1..]
            .iter()
            .all(|coefficient| coefficient.is_zero())
    }

    fn allowed(&self, form: usize) -> Interval {
        let [low, high] = self.limits[form].map(|limit| limit.map(Numeral::enclosure));
        Interval::new(
            low.map_or(f64::NEG_INFINITY, |end| end.low),
            high.map_or(f64::INFINITY, |end| end.high),
        )
    }

    fn is_violated(&self) -> bool {
        (0..self.forms.len())
            .any(|form| self.is_constant(form) && self.forbids(form, self.forms[form][0]))
    }

    /// Whether `value` is known to lie outside the limits of `form`.
    fn forbids(&self, form: usize, value: Numeral) -> bool {
        let [low, high] = self.limits[form];
        low.is_some_and(|low| (value - low).sign() == Some(Ordering::Less))
            || high.is_some_and(|high| (value - high).sign() == Some(Ordering::Greater))
    }

    /// The column of the coefficient that is farthest from 0, if one surely is not 0.
    fn pivot(&self, form: usize) -> Option<usize> {
        let sizes = self.forms[form]
            .iter()
            .map(|coefficient| coefficient.enclosure().mignitude())
            .enumerate()
            .skip(1);
        sizes
            .filter(|size| size.1 > 0.0)
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|size| size.0)
    }

    /// With one unknown: whether two limits are known to leave it at most one value.
    fn is_pinched(&self) -> bool {
        let mut ends = [Vec::new(), Vec::new()];
        for (form, limits) in self.forms.iter().zip(&self.limits) {
            let Some(sign) = form[1].sign().filter(|sign| sign.is_ne()) else {
                continue;
            };
            for (end, limit) in limits.iter().enumerate() {
                let step = limit.map(|limit| (limit - form[0]) / form[1]);
                ends[end ^ usize::from(sign.is_lt())].extend(step);
            }
        }
        let leave_no_room =
            |least: Numeral, most: Numeral| (most - least).sign().is_some_and(Ordering::is_le);
        ends[0]
            .iter()
            .any(|&least| ends[1].iter().any(|&most| leave_no_room(least, most)))
    }

    /// With `form` held at `value`. If no unknown can be eliminated by it, that is only noted among
    /// the limits.
    fn holding(&self, form: usize, value: Numeral) -> Option<Self> {
        if self.forbids(form, value) {
            return None;
        }
        let mut held = self.clone();
        held.limits[form] = [Some(value); 2];
        if let Some(column) = self.pivot(form) {
            let mut row = self.forms[form].clone();
            row[0] = row[0] - value;
            let pivot = row.swap_remove(column);
            for other in &mut held.forms {
                let coefficient = other.swap_remove(column);
                if !coefficient.is_zero() {
                    let factor = coefficient / pivot;
                    let terms = other.iter_mut().zip(&row).filter(|term| !term.1.is_zero());
                    terms.for_each(|(entry, &own)| *entry = *entry - factor * own);
                }
            }
            held.forms[form].fill(Numeral::ZERO);
            held.forms[form][0] = value;
        }
        Some(held)
    }
}

impl Search<'_> {
    /// Whether `dictionary` needs no more work, because it has no solution or there is no time for
    /// it.
    fn is_done_with(&mut self, dictionary: &Dictionary) -> bool {
        let entries = dictionary.forms.len() * (dictionary.unknowns() + 1);
        let is_spent =
            self.budget.spend(FRACTION_COST * entries as f64).is_err() || self.boxes > MOST_BOXES;
        if dictionary.is_violated() {
            return true;
        }
        if is_spent {
            self.give_up(dictionary);
        }
        is_spent
    }

    fn add(&mut self, region: Region, is_isolated: bool) {
        self.boxes += 1;
        if !(is_isolated && (self.on_isolated)(&region)) {
            self.cover.undecided.push(region);
        }
    }

    fn give_up(&mut self, dictionary: &Dictionary) {
        let range = |i: usize| {
            if dictionary.is_constant(i) {
                dictionary.forms[i][0].enclosure()
            } else {
                Interval::ENTIRE
            }
        };
        self.add(self.clipped(&range), false);
    }

    fn clipped(&self, range: &dyn Fn(usize) -> Interval) -> Region {
        let clip = |(i, &within): (usize, &Interval)| {
            Some(range(i).intersection(within))
                .filter(|part| part.is_defined())
                .unwrap_or(within)
        };
        self.within.iter().enumerate().map(clip).collect()
    }

    /// Goes through the sides of pair `i`, and of those after it.
    fn decide(&mut self, dictionary: Dictionary, i: usize) {
        let (problem, zero) = (self.problem, Numeral::ZERO);
        let n = problem.n();
        if i == n {
            return self.follow_edges(&dictionary, 0);
        }
        if self.is_done_with(&dictionary) {
            return;
        }
        let is_fixed = problem.lower[i] == problem.upper[i];
        for side in Side::ALL
            .into_iter()
            .take(if is_fixed { 1 } else { Side::ALL.len() })
        {
            let decided = match side.bound().map(|end| (end, problem.exact_bounds(i)[end])) {
                None => dictionary.holding(n + i, zero),
                Some((_, bound)) if bound.value.is_infinite() => None,
                Some((end, bound)) => dictionary.holding(i, bound).map(|mut held| {
                    held.limits[n + i][end] = (!is_fixed).then_some(zero);
                    held
                }),
            };
            decided
                .into_iter()
                .for_each(|decided| self.decide(decided, i + 1));
        }
    }

    /// A polyhedron is empty, or one point, if that is true of all its edges. Each of those holds
    /// further forms, from `first` on, at their limits.
    fn follow_edges(&mut self, dictionary: &Dictionary, first: usize) {
        if self.is_done_with(dictionary) {
            return;
        }
        let is_binding = |&form: &usize| {
            !dictionary.is_constant(form) && dictionary.limits[form].iter().any(Option::is_some)
        };
        let binding: Vec<usize> = (0..dictionary.forms.len()).filter(is_binding).collect();
        match dictionary.unknowns() {
            0 => {
                let point = dictionary.forms[..self.problem.n()]
                    .iter()
                    .map(|form| form[0].enclosure());
                self.add(point.collect(), true)
            }
            1 => self.add_edge(dictionary),
            _ if binding.is_empty()
                || binding.iter().any(|&form| dictionary.pivot(form).is_none()) =>
            {
                self.give_up(dictionary)
            }
            _ => {
                for form in binding.into_iter().filter(|&form| form >= first) {
                    let limits = dictionary.limits[form].into_iter().flatten();
                    limits
                        .filter_map(|limit| dictionary.holding(form, limit))
                        .for_each(|face| self.follow_edges(&face, form + 1));
                }
            }
        }
    }

    fn add_edge(&mut self, dictionary: &Dictionary) {
        let line = |form: usize| [0, 1].map(|column| dictionary.forms[form][column].enclosure());
        let mut steps = Interval::ENTIRE;
        for form in 0..dictionary.forms.len() {
            let [constant, slope] = line(form);
            let room = dictionary.allowed(form) - constant;
            if room.is_defined() && slope.is_defined() {
                steps = room.cofactors_within(slope, steps);
            }
        }
        if !steps.is_defined() {
            return;
        }
        let region = self.clipped(&|i| line(i)[0] + line(i)[1] * steps);
        if dictionary.is_pinched() {
            return self.add(region, true);
        }
        if steps == Interval::ENTIRE {
            self.give_up(dictionary)
        } else {
            self.add(region, false)
        }
        let reach = anchor(steps).abs().max(1.0);
        let ends = [(steps.low, -reach), (steps.high, reach)].map(|(end, out)| {
            if end.is_finite() {
                end
            } else {
                anchor(steps) + out
            }
        });
        for step in ends
            .into_iter()
            .take(MOST_SAMPLES.saturating_sub(self.cover.samples.len()))
        {
            let entry =
                |i: usize| dictionary.forms[i][0].value + step * dictionary.forms[i][1].value;
            self.cover
                .samples
                .push((0..self.problem.n()).map(entry).collect());
        }
    }
}
