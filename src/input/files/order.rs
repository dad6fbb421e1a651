//! Refuses arrays whose labels stand in different orders, since their entries are matched by place.

use foldhash::HashMap;

use crate::error::{Error, Result};
use crate::words::quoted;

/// Each is compared with every other. The arrays of a problem have fewer.
const MOST_COMPARED: usize = 40;

/// The labels along one side of an array.
#[derive(Clone)]
pub struct Order(Vec<String>);

impl Order {
    pub fn of<'a>(labels: impl IntoIterator<Item = &'a str>) -> Self {
        let filled = labels.into_iter().filter(|label| !label.is_empty());
        Self(filled.map(str::to_lowercase).collect())
    }

    /// `None` if a label comes twice, as a unit or a remark may.
    fn places(&self) -> Option<HashMap<&str, usize>> {
        let places: HashMap<&str, usize> = self.0.iter().map(String::as_str).zip(0..).collect();
        (places.len() == self.0.len()).then_some(places)
    }

    /// Two neighbours that come the other way round among `places`, if those have all its labels.
    fn swapped_in(&self, places: &HashMap<&str, usize>) -> Option<&[String]> {
        let place = |label: &String| places.get(label.as_str());
        let is_among = self.0.iter().all(|label| place(label).is_some());
        let mut neighbours = self.0.windows(2).filter(|_| is_among);
        neighbours.find(|pair| place(&pair[0]) > place(&pair[1]))
    }
}

pub fn check<'a>(orders: impl Iterator<Item = &'a Order>) -> Result<()> {
    let with_places = |order: &'a Order| Some((order, order.places()?));
    let orders: Vec<_> = orders.take(MOST_COMPARED).filter_map(with_places).collect();
    for (order, _) in &orders {
        if let Some([first, second]) = orders.iter().find_map(|other| order.swapped_in(&other.1)) {
            return Err(Error::problem(format!(
                "The labels {} and {} come in one order here and in another order there. \
                 Sort all rows and columns the same way.",
                quoted(first),
                quoted(second)
            )));
        }
    }
    Ok(())
}
