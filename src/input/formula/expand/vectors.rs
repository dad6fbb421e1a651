//! Vectors and matrices as wholes: `M*x + q`, `norm(x)`, `diag(d)`.

use std::rc::Rc;

use foldhash::HashSet;

use super::loops::Body;
use crate::error::{Error, Result};
use crate::input::formula::lengths::{Axis, Sample};
use crate::input::formula::scope::Scope;
use crate::input::formula::set::{Index, Set};
use crate::input::formula::value::{Array, Value, size_in_words};
use crate::interval::Numeral;
use crate::problem::expression::{Binary, NodeId, Unary};
use crate::syntax::{Clause, Expr, Form, Span, Symbol};
use crate::words::counted;

impl<'t> Scope<'t> {
    /// The vector or matrix that `stem` alone stands for, if the text has made it one.
    pub fn whole_array(&mut self, stem: Symbol, span: &Span) -> Result<Option<Rc<Array>>> {
        if self.meaning(stem).array.is_none() && self.node(stem).is_none() {
            // Taken out, so that a length cannot depend on itself.
            if let Some(axis) = self.lengths.vectors.remove(&stem) {
                self.declare_vector(stem, axis, span)?;
            } else if let Some(sample) = self.lengths.samples.remove(&stem) {
                self.meaning_mut(stem).array = Some(self.family(stem, &sample)?);
            }
        }
        Ok(self.meaning(stem).array.clone())
    }

    fn declare_vector(&mut self, stem: Symbol, axis: Axis<'t>, span: &Span) -> Result<()> {
        let set = match axis {
            Axis::Counted(count) => Set::first(count),
            Axis::Numbered(ref set) => set.clone(),
            Axis::Stated(dimension) => Set::Range(1, self.whole(dimension)?),
            Axis::Along { array, place } => {
                let Some(set) = self
                    .whole_array(array, span)?
                    .and_then(|array| array.axes.get(place).cloned())
                else {
                    let [stem, array] = [stem, array].map(|name| self.spelling(name));
                    let message = format!(
                        "{stem} takes its length from {array}. Move the definition of {array} above this line."
                    );
                    return Err(Error::at(span.clone(), message));
                };
                set
            }
        };
        self.spend(set.count(), span)?;
        let mut nodes = Vec::new();
        for place in 0..set.count() {
            nodes.push(self.declare_entry(stem, &[set.get(place)], span));
            self.spend(0, span)?;
        }
        let array = Rc::new(Array {
            axes: vec![set],
            nodes,
        });
        if let Some((index, span)) = self.lengths.entry_outside(stem, &array.axes[0]) {
            return Err(Error::at(span, self.out_of_range(stem, &[index], &array)));
        }
        let meaning = self.meaning_mut(stem);
        (meaning.array, meaning.is_closed) = (Some(array), !matches!(axis, Axis::Numbered(_)));
        Ok(())
    }

    /// All the entries of `stem`, where the text runs through them with an index.
    fn family(&mut self, stem: Symbol, sample: &Sample<'t>) -> Result<Rc<Array>> {
        let (mut nodes, mut seen) = (Vec::new(), HashSet::<Vec<Index>>::default());
        let outer = (
            std::mem::take(&mut self.bindings),
            std::mem::take(&mut self.frame),
            std::mem::replace(&mut self.repeats, 1.0),
        );
        let outcome = self.within_all(&sample.clauses, &mut |scope| {
            let node = scope.entry_at(stem, sample.indices, &sample.span)?;
            nodes.extend(
                seen.insert(scope.index_list(sample.indices)?)
                    .then_some(node),
            );
            Ok(())
        });
        (self.bindings, self.frame, self.repeats) = outer;
        let axes = vec![Set::first(nodes.len())];
        outcome.map(|()| Rc::new(Array { axes, nodes }))
    }

    fn within_all(&mut self, clauses: &[&'t Clause], body: Body<'_, 't>) -> Result<()> {
        let Some((first, rest)) = clauses.split_first() else {
            return body(self);
        };
        self.each(Some(first), &[], &mut |scope| scope.within_all(rest, body))
    }

    /// One row or one column is a vector.
    pub(super) fn table(&mut self, rows: &'t [Vec<Expr>], span: &Span) -> Result<Value> {
        let columns = rows.first().map_or(0, Vec::len);
        if let Some(place) = rows.iter().position(|row| row.len() != columns) {
            let (first, row) = (counted(columns, "number"), &rows[place]);
            let message = format!(
                "The rows differ in length: row 1 has {first}, and row {} has {}.",
                place + 1,
                row.len()
            );
            return Err(Error::at(
                super::between(&row[0], &row[row.len() - 1]),
                message,
            ));
        }
        self.spend(rows.len() * columns, span)?;
        let cells = rows.iter().flatten().map(|cell| self.scalar(cell));
        let nodes = cells.collect::<Result<Vec<NodeId>>>()?;
        let counts = if rows.len() > 1 && columns > 1 {
            vec![rows.len(), columns]
        } else {
            vec![nodes.len()]
        };
        Ok(Value::array(
            counts.into_iter().map(Set::first).collect(),
            nodes,
        ))
    }

    pub(super) fn transposed(&mut self, operand: &'t Expr, span: &Span) -> Result<Value> {
        let value = self.value(operand)?;
        if value.as_array().is_some() {
            self.spend(value.nodes().len(), span)?;
            return Ok(value.transposed());
        }
        let advice = match (
            &operand.form,
            self.source[span.clone()]
                .trim_end_matches('}')
                .ends_with('T'),
        ) {
            (Form::Name(_), false) => {
                "Give a vector its values, as in c = [1, 2], or its length, as in x in R^2, and write x'Qx as x'*Q*x. For a slope write diff(formula, x)."
            }
            (_, false) => "For any other slope write diff(formula, x).",
            (_, true) => {
                "Give a vector its values, as in c = [1, 2]. If T is a variable, add the line “T >= 0”."
            }
        };
        let message = format!(
            "A prime or ^T belongs to a vector, a matrix or a function of your own, but this is one number. {advice}"
        );
        Err(Error::at(span.clone(), message))
    }

    pub(super) fn bars(&mut self, operand: &'t Expr, span: &Span) -> Result<Value> {
        let value = self.value(operand)?;
        if value.as_array().is_some() {
            let message =
                "For the length of a vector write norm(x), and for each entry's size abs(x).";
            return Err(Error::at(span.clone(), message));
        }
        self.apply(Unary::Abs, &value, span)
    }

    /// Two vectors give their inner product. `is_turned` is for a right one with a prime.
    pub(super) fn matrix_product(
        &mut self,
        left: &Array,
        right: &Array,
        is_turned: bool,
        span: &Span,
    ) -> Result<Value> {
        if is_turned && left.axes.len() == 1 && right.axes.len() == 1 {
            let message = "Write an outer product by its entries: A[i, j] = x[i]*y[j] for …";
            return Err(Error::at(span.clone(), message));
        }
        let inner = right.axes[0].count();
        if left.axes.len() > 2
            || right.axes.len() > 2
            || left.axes[left.axes.len() - 1].count() != inner
            || inner == 0
        {
            let [left, right] = [left, right].map(|array| size_in_words(&array.shape()));
            return Err(Error::at(
                span.clone(),
                format!("The sizes do not fit a product: {left} times {right}."),
            ));
        }
        let (rows, columns) = (left.nodes.len() / inner, right.nodes.len() / inner);
        self.spend(rows.saturating_mul(columns).saturating_mul(inner), span)?;
        let (zero, mut nodes) = (self.graph.constant(0.0), Vec::new());
        for place in 0..rows * columns {
            let factors = |k: usize| {
                [
                    left.nodes[place / columns * inner + k],
                    right.nodes[k * columns + place % columns],
                ]
            };
            // The zeros of a matrix leave no terms, so a sparse one stays sparse.
            let terms = (0..inner)
                .map(factors)
                .filter(|factors| !factors.contains(&zero));
            nodes.push(terms.fold(zero, |sum, [a, b]| {
                let term = self.graph.binary(Binary::Multiply, a, b);
                self.graph.binary(Binary::Add, sum, term)
            }));
            self.spend(0, span)?;
        }
        let axes = [&left.axes[..left.axes.len() - 1], &right.axes[1..]].concat();
        Ok(if axes.is_empty() {
            Value::Scalar(nodes[0])
        } else {
            Value::array(axes, nodes)
        })
    }

    pub(super) fn norm(
        &mut self,
        vector: &Value,
        order: Option<NodeId>,
        span: &Span,
    ) -> Result<Value> {
        let order = order.map_or(Some(Numeral::ratio(2, 1)), |order| {
            self.graph.as_numeral(order)
        });
        let Some(order) = order.filter(|order| order.value >= 1.0) else {
            return Err(Error::at(
                span.clone(),
                "The order of a norm is a number from 1 up, or inf.",
            ));
        };
        if vector.shape().len() > 1 {
            let message = "norm takes a vector. For the entries of a matrix write sqrt(sum(M.^2)).";
            return Err(Error::at(span.clone(), message));
        }
        if order.value == 2.0 && vector.nodes().len() > 1 {
            let squares = self.apply(Unary::Square, vector, span)?;
            let total = self.fold(Binary::Add, &squares, span)?;
            let norm = self.apply(Unary::Sqrt, &total, span)?;
            self.squared_norms.insert(norm.get(0), total.get(0));
            return Ok(norm);
        }
        let sizes = self.apply(Unary::Abs, vector, span)?;
        if order.value == 1.0 || !order.is_finite() || sizes.nodes().len() == 1 {
            return self.fold(
                if order.is_finite() {
                    Binary::Add
                } else {
                    Binary::Max
                },
                &sizes,
                span,
            );
        }
        let [power, root] = [order, Numeral::ratio(1, 1) / order]
            .map(|exponent| Value::Scalar(self.graph.numeral(exponent)));
        let powers = self.combine(Binary::Power, sizes, power, span)?;
        let total = self.fold(Binary::Add, &powers, span)?;
        self.combine(Binary::Power, total, root, span)
    }

    /// ‖x‖² as a sum of squares, which unlike the root has a slope at 0.
    pub(super) fn without_root(&mut self, base: Value, exponent: Value) -> (Value, Value) {
        let (Value::Scalar(norm), Value::Scalar(power)) = (&base, &exponent) else {
            return (base, exponent);
        };
        let power = self
            .graph
            .as_numeral(*power)
            .filter(|power| power.value >= 2.0);
        match power.and_then(|power| Some((*self.squared_norms.get(norm)?, power))) {
            Some((squares, power)) => {
                let half = self.graph.numeral(power / Numeral::ratio(2, 1));
                (Value::Scalar(squares), Value::Scalar(half))
            }
            None => (base, exponent),
        }
    }

    /// The matrix with a vector on its diagonal, or the diagonal of a matrix.
    pub(super) fn diagonal(&mut self, array: &Array, span: &Span) -> Result<Value> {
        let (axis, n) = (array.axes[0].clone(), array.axes[0].count());
        if array.axes.len() == 1 {
            self.spend(n.saturating_mul(n), span)?;
            let mut nodes = vec![self.graph.constant(0.0); n * n];
            (0..n).for_each(|i| nodes[i * n + i] = array.nodes[i]);
            return Ok(Value::array(vec![axis.clone(), axis], nodes));
        }
        if array.axes[1].count() != n {
            let message = format!(
                "diag takes a square matrix, but this has {}.",
                size_in_words(&array.shape())
            );
            return Err(Error::at(span.clone(), message));
        }
        Ok(Value::array(
            vec![axis],
            array.nodes.iter().step_by(n + 1).copied().collect(),
        ))
    }
}
