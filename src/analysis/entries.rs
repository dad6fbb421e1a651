//! Gathers the names of an indexed problem by their stems: `ship[a,b]` and `ship[a,c]` are entries
//! of one table.

use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};

use crate::vector::sorted_by;
use crate::words::split_index;

pub struct Family {
    pub stem: String,
    /// For each index, its values: numbers rise, and labels are in order of first use. Empty for a
    /// plain name.
    pub axes: Vec<Vec<String>>,
    /// By its place on each axis, an entry's place in the list of names.
    entries: HashMap<Vec<usize>, usize>,
}

fn parts(name: &str) -> (&str, Vec<&str>) {
    match (name.split_once('['), split_index(name)) {
        (Some((stem, indices)), _) if name.ends_with(']') => {
            (stem, indices.trim_end_matches(']').split(',').collect())
        }
        (_, (stem, digits)) if !digits.is_empty() && !stem.is_empty() => (stem, vec![digits]),
        _ => (name, Vec::new()),
    }
}

pub fn families(names: &[String]) -> Vec<Family> {
    let (mut groups, mut known) = (
        Vec::<(&str, Vec<(Vec<&str>, usize)>)>::new(),
        HashMap::new(),
    );
    for (place, name) in names.iter().enumerate() {
        let (stem, indices) = parts(name);
        let group = *known.entry((stem, indices.len())).or_insert_with(|| {
            groups.push((stem, Vec::new()));
            groups.len() - 1
        });
        groups[group].1.push((indices, place));
    }
    groups
        .iter()
        .map(|(stem, members)| Family::of(stem, members))
        .collect()
}

impl Family {
    fn of(stem: &str, members: &[(Vec<&str>, usize)]) -> Self {
        let mut ranks = HashMap::new();
        for (rank, &index) in members.iter().flat_map(|member| &member.0).enumerate() {
            ranks.entry(index).or_insert(rank as f64);
        }
        let are_numbers = |values: &[&str]| values.iter().all(|value| whole(value).is_some());
        let axis = |axis: usize| {
            let mut seen = HashSet::new();
            let values: Vec<&str> = members
                .iter()
                .map(|member| member.0[axis])
                .filter(|value| seen.insert(*value))
                .collect();
            let by_number = are_numbers(&values);
            sorted_by(&values, |value| {
                whole(value).filter(|_| by_number).unwrap_or(ranks[value])
            })
        };
        let axes: Vec<Vec<&str>> = (0..members[0].0.len()).map(axis).collect();
        let places: Vec<HashMap<&str, usize>> = axes
            .iter()
            .map(|values| values.iter().copied().zip(0..).collect())
            .collect();
        let key = |indices: &[&str]| {
            indices
                .iter()
                .zip(&places)
                .map(|(index, places)| places[index])
                .collect()
        };
        Self {
            stem: stem.into(),
            entries: members
                .iter()
                .map(|(indices, place)| (key(indices), *place))
                .collect(),
            axes: axes
                .iter()
                .map(|values| values.iter().map(|&value| value.into()).collect())
                .collect(),
        }
    }

    pub fn entry(&self, places: &[usize]) -> Option<usize> {
        self.entries.get(places).copied()
    }

    pub fn members(&self) -> impl Iterator<Item = usize> {
        self.entries.values().copied()
    }
}

/// An index as a number, unless it is a label.
pub fn whole(index: &str) -> Option<f64> {
    index.parse::<i64>().ok().map(|value| value as f64)
}
