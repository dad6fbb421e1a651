//! What an expression comes to: a node of the graph, or a vector or matrix of them.

use std::rc::Rc;

use super::set::{Index, Set};
use crate::error::{Error, Result};
use crate::problem::expression::NodeId;
use crate::syntax::Span;

#[derive(Clone, Debug)]
pub enum Value {
    Scalar(NodeId),
    Array(Rc<Array>),
}

/// A vector has one axis, and is neither a row nor a column.
#[derive(Debug)]
pub struct Array {
    pub axes: Vec<Set>,
    /// The last index runs fastest.
    pub nodes: Vec<NodeId>,
}

impl Array {
    pub fn shape(&self) -> Vec<usize> {
        self.axes.iter().map(Set::count).collect()
    }

    /// The indices of the entry at `place`.
    pub fn indices(&self, mut place: usize) -> Vec<Index> {
        let mut indices: Vec<Index> = Vec::new();
        for axis in self.axes.iter().rev() {
            indices.insert(0, axis.get(place % axis.count()));
            place /= axis.count();
        }
        indices
    }

    pub fn entry(&self, indices: &[Index]) -> Option<NodeId> {
        let mut steps = self.axes.iter().zip(indices);
        let place = steps.try_fold(0, |place, (axis, &index)| {
            Some(place * axis.count() + axis.place_of(index)?)
        })?;
        (indices.len() == self.axes.len()).then(|| self.nodes[place])
    }
}

/// "3 entries", "2 × 3 entries"
pub fn size_in_words(shape: &[usize]) -> String {
    let counts: Vec<String> = shape.iter().map(usize::to_string).collect();
    if counts.is_empty() || shape == [1] {
        "1 entry".into()
    } else {
        format!("{} entries", counts.join(" × "))
    }
}

impl Value {
    pub fn array(axes: Vec<Set>, nodes: Vec<NodeId>) -> Self {
        Self::Array(Rc::new(Array { axes, nodes }))
    }

    pub fn as_array(&self) -> Option<&Rc<Array>> {
        match self {
            Self::Scalar(_) => None,
            Self::Array(array) => Some(array),
        }
    }

    pub fn nodes(&self) -> &[NodeId] {
        match self {
            Self::Scalar(node) => std::slice::from_ref(node),
            Self::Array(array) => &array.nodes,
        }
    }

    pub fn shape(&self) -> Vec<usize> {
        self.as_array().map_or(Vec::new(), |array| array.shape())
    }

    /// A single number stands for every entry.
    pub fn get(&self, place: usize) -> NodeId {
        match self {
            Self::Scalar(node) => *node,
            Self::Array(array) => array.nodes[place],
        }
    }

    pub fn scalar(&self, span: &Span) -> Result<NodeId> {
        let Self::Scalar(node) = self else {
            let size = size_in_words(&self.shape());
            let advice = "Pick one, as in x[1], or make one of them with sum(…), norm(…) or c'*x.";
            let message = format!("One value belongs here, but this has {size}. {advice}");
            return Err(Error::at(span.clone(), message));
        };
        Ok(*node)
    }

    pub fn transposed(&self) -> Self {
        let (Self::Array(array), &[rows, columns]) = (self, &self.shape()[..]) else {
            return self.clone();
        };
        let nodes = (0..rows * columns)
            .map(|place| array.nodes[place % rows * columns + place / rows])
            .collect();
        Self::array(array.axes.iter().rev().cloned().collect(), nodes)
    }
}

/// The array among `values` whose shape they all have, or `None` if all are single numbers.
pub fn common<'a>(values: &'a [Value], span: &Span) -> Result<Option<&'a Rc<Array>>> {
    let mut arrays = values.iter().filter_map(Value::as_array);
    let Some(first) = arrays.next() else {
        return Ok(None);
    };
    let Some(other) = arrays.find(|other| other.shape() != first.shape()) else {
        return Ok(Some(first));
    };
    let [first, other] = [first, other].map(|array| size_in_words(&array.shape()));
    let message = format!("The sizes do not match: one part has {first}, and another {other}.");
    Err(Error::at(span.clone(), message))
}
