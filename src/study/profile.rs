//! Performance profiles (Dolan and Moré, Benchmarking optimization software with performance
//! profiles, 2002).

use crate::vector::sorted_by;

/// How one solver compares with the best on each case.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify))]
#[cfg_attr(feature = "web", tsify(missing_as_null))]
pub struct Profile {
    /// The solver's.
    pub name: String,
    /// By case: its cost over the least cost of any solver, or infinity where it has failed.
    pub ratios: Vec<f64>,
    /// Each ratio τ at which the profile rises, with the share of all cases that are solved within τ
    /// times the least cost. A case that nobody solves counts against all.
    pub steps: Vec<[f64; 2]>,
    /// How many cases it has solved.
    pub solved: usize,
    /// Its median cost on those.
    pub median: Option<f64>,
}

impl Profile {
    /// `costs` go by case, and within that by solver.
    pub(crate) fn all(names: &[String], costs: &[f64]) -> Vec<Self> {
        let mut all = Vec::new();
        for (solver, name) in names.iter().enumerate() {
            let (mut own, mut ratios) = (Vec::new(), Vec::new());
            for case in costs.chunks_exact(names.len()) {
                let least = case.iter().copied().fold(f64::INFINITY, f64::min);
                own.extend(Some(case[solver]).filter(|&cost| cost != f64::INFINITY));
                ratios.push(match case[solver] {
                    f64::INFINITY => f64::INFINITY,
                    // A clock that stands still gives 0/0.
                    cost if cost == least => 1.0,
                    cost => cost / least,
                });
            }
            all.push(Self {
                name: name.clone(),
                steps: steps(&ratios),
                ratios,
                solved: own.len(),
                median: median(&own),
            });
        }
        all
    }
}

fn steps(ratios: &[f64]) -> Vec<[f64; 2]> {
    let mut steps: Vec<[f64; 2]> = Vec::new();
    for (place, &ratio) in sorted_by(ratios, |&ratio| ratio).iter().enumerate() {
        steps.pop_if(|last| last[0] == ratio);
        if ratio.is_finite() {
            steps.push([ratio, (place + 1) as f64 / ratios.len() as f64]);
        }
    }
    steps
}

/// `None` of no values.
pub fn median(values: &[f64]) -> Option<f64> {
    let sorted = sorted_by(values, |&value| value);
    let upper = *sorted.get(sorted.len() / 2)?;
    Some(upper.midpoint(sorted[(sorted.len() - 1) / 2]))
}
