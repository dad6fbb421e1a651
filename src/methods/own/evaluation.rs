//! Works out a method's expressions, and says in the text's own terms why one has no value.

use super::algebra::Operator;
use super::functions::Function;
use super::indexing::{Index, Range, Sequence, extent, join, pick};
use super::oracle::{Oracle, Query};
use super::program::{Kind, Node, Program};
use super::room::{Fallible, Fault, Room};
use super::searches::step_length;
use super::state::State;
use super::trials::Trials;
use super::value::{Glimpse, Shape, Value};
use crate::problem::expression::Binary;
use crate::syntax::{Comparator, Span};
use crate::vector::all_finite;
use crate::words::counted;

/// Characters of an operand that a message repeats.
const LONGEST_QUOTED: usize = 40;
const DIGITS: usize = 4;

type Operand<'s> = (&'s Span, Glimpse);

pub struct Evaluation<'a, 'm> {
    pub program: &'a Program,
    pub state: State,
    pub oracle: Oracle<'a, 'm>,
    pub room: Room<'m>,
    /// Present while the trace may get a line search from them.
    pub trials: Option<Trials>,
    /// What `end` stands for.
    end: usize,
    /// Whether every operation is checked for a result that is not finite.
    is_strict: bool,
}

impl<'a, 'm> Evaluation<'a, 'm> {
    pub fn new(program: &'a Program, state: State, oracle: Oracle<'a, 'm>, room: Room<'m>) -> Self {
        Self {
            program,
            state,
            oracle,
            room,
            trials: None,
            end: 0,
            is_strict: false,
        }
    }

    /// A value that may be kept. It is infinite only where it has that from a bound, from `inf`, or
    /// from the merit outside F's domain.
    pub fn checked(&mut self, node: &Node) -> Fallible<Value> {
        let taken = self.room.taken();
        let value = self.value(node)?;
        if self.is_strict || all_finite(value.entries()) {
            return Ok(value);
        }
        // To find the operation at fault, all is worked out again.
        self.room.begin_line(taken);
        self.is_strict = true;
        let again = self.value(node);
        self.is_strict = false;
        again
    }

    /// As in MATLAB, an array holds if all its entries do.
    pub fn holds(&mut self, condition: &Node) -> Fallible<bool> {
        let value = self.checked(condition)?;
        Ok(value.len() > 0 && !value.entries().contains(&0.0))
    }

    fn value(&mut self, node: &Node) -> Fallible<Value> {
        match &node.kind {
            Kind::Number(number) => Ok(Value::Number(*number)),
            Kind::Truth(holds) => Ok(Value::truth(*holds)),
            Kind::End => Ok(Value::Number(self.end as f64)),
            Kind::Variable(slot) => self.state.variables[*slot]
                .clone()
                .ok_or_else(|| self.unset(*slot)),
            Kind::Chain(first, rest) => self.chain(first, rest),
            Kind::Comparison(terms, comparators) => self.comparison(terms, comparators),
            Kind::Call(function, arguments) => self.of_all(node, arguments, &|values, room| {
                function.apply(values, room)
            }),
            Kind::Join(axis, parts) => {
                self.of_all(node, parts, &|values, room| join(values, *axis, room))
            }
            Kind::Range(ends) => self.of_all(node, ends, &|ends, room| {
                let range = Range::of(&ends)?;
                room.filled([range.count, 1], &|place, _| range.at(place))
                    .map(Value::column)
            }),
            Kind::Ask(query, argument) => self.ask(node, *query, argument),
            Kind::Pick(array, indices) => self.entries(array, indices),
            Kind::Cases(parts) => {
                let branch = if self.holds(&parts[0])? { 1 } else { 2 };
                self.value(&parts[branch])
            }
            Kind::Series(operation, slot, parts) => self.series(*operation, *slot, parts),
        }
    }

    fn chain(&mut self, first: &Node, rest: &[(Operator, Node)]) -> Fallible<Value> {
        let (mut value, mut span) = (self.value(first)?, first.span.clone());
        for (operator, node) in rest {
            // What is settled is not worked out further, so `k > 0 && s'*y > 0` needs no s at first.
            match (operator, value.number()) {
                (Operator::And, Some(0.0)) => return Ok(Value::truth(false)),
                (Operator::Or, Some(number)) if number.abs() > 0.0 => {
                    return Ok(Value::truth(true));
                }
                _ => {}
            }
            let right = self.value(node)?;
            value = self.combine(*operator, (&span, value), (&node.span, right))?;
            span.end = span.end.max(node.span.end);
        }
        Ok(value)
    }

    fn comparison(&mut self, terms: &[Node], comparators: &[Comparator]) -> Fallible<Value> {
        let (mut left, mut all) = (self.value(&terms[0])?, Value::truth(true));
        for (pair, &comparator) in terms.windows(2).zip(comparators) {
            let ([before, after], right) = ([&pair[0].span, &pair[1].span], self.value(&pair[1])?);
            let truth = self.combine(
                Operator::Compare(comparator),
                (before, left),
                (after, right.clone()),
            )?;
            all = match terms.len() {
                2 => truth,
                _ => self.combine(Operator::And, (&terms[0].span, all), (after, truth))?,
            };
            left = right;
        }
        Ok(all)
    }

    fn combine(
        &self,
        operator: Operator,
        left: (&Span, Value),
        right: (&Span, Value),
    ) -> Fallible<Value> {
        let operands = [(left.0, left.1.glimpse()), (right.0, right.1.glimpse())];
        let were_finite =
            self.is_strict && all_finite(left.1.entries()) && all_finite(right.1.entries());
        let result = operator.apply(left.1, right.1, &self.room);
        let whole = left.0.start..right.0.end.max(left.0.end);
        self.conclude(result, &whole, &operands, were_finite)
    }

    fn of_all(
        &mut self,
        node: &Node,
        parts: &[Node],
        operation: &dyn Fn(Vec<Value>, &Room) -> Fallible<Value>,
    ) -> Fallible<Value> {
        let (mut values, mut operands) = (
            Vec::with_capacity(parts.len()),
            Vec::with_capacity(parts.len()),
        );
        for part in parts {
            let value = self.value(part)?;
            operands.push((&part.span, value.glimpse()));
            values.push(value);
        }
        // The least of no numbers is ∞.
        let is_finite = |value: &Value| value.len() > 0 && all_finite(value.entries());
        let were_finite = self.is_strict && values.iter().all(is_finite);
        self.conclude(
            operation(values, &self.room),
            &node.span,
            &operands,
            were_finite,
        )
    }

    fn ask(&mut self, node: &Node, query: Query, argument: &Node) -> Fallible<Value> {
        let (value, x) = (self.value(argument)?, self.state.x());
        let operands = [(&argument.span, value.glimpse())];
        if value.shape() != x.shape() {
            let fault = self.blame(Fault::Unfit("but a column of"), &operands);
            return Err(fault.followed_by(&format!(" {} is needed", counted(x.len(), "number"))));
        }
        let result = if query.is_search() {
            self.trials = None;
            step_length(query, &mut self.oracle, x, value.entries()).map(Value::Number)
        } else {
            self.oracle.answer(query, &value, &self.room)
        };
        if let (Query::Merit, Ok(Value::Number(merit))) = (query, &result) {
            self.trials = self
                .trials
                .take()
                .and_then(|trials| trials.with(&value, *merit));
        }
        let were_finite = !matches!(query, Query::Merit | Query::Project);
        self.conclude(result, &node.span, &operands, were_finite)
    }

    pub fn indices(&mut self, written: &[Option<Node>], shape: Shape) -> Fallible<Vec<Index>> {
        let (outer, mut indices) = (self.end, Vec::with_capacity(written.len()));
        for (position, index) in written.iter().enumerate() {
            self.end = extent(shape, position, written.len());
            indices.push(
                index
                    .as_ref()
                    .map(|index| self.checked(index))
                    .transpose()?,
            );
        }
        self.end = outer;
        Ok(indices)
    }

    fn entries(&mut self, array: &Node, written: &[Option<Node>]) -> Fallible<Value> {
        let value = self.value(array)?;
        let indices = self.indices(written, value.shape())?;
        pick(&value, &indices, &self.room)
            .map_err(|fault| self.blame(fault, &[(&array.span, value.glimpse())]))
    }

    /// What a loop goes through. A range is not written out.
    pub fn sequence(&mut self, node: &Node) -> Fallible<Sequence> {
        let ends = match &node.kind {
            Kind::Call(Function::Transpose, inner) => return self.sequence(&inner[0]),
            Kind::Range(ends) => ends,
            _ => {
                let listed = self.checked(node)?;
                return match listed.is_vector() {
                    true => Ok(Sequence::Listed(listed)),
                    false => Err(self.blame(
                        Fault::Unfit("and a loop goes through a vector"),
                        &[(&node.span, listed.glimpse())],
                    )),
                };
            }
        };
        let mut values = Vec::new();
        for end in ends {
            values.push(self.checked(end)?);
        }
        Range::of(&values).map(Sequence::Range).map_err(|fault| {
            let operands = ends
                .iter()
                .zip(&values)
                .map(|(end, value)| (&end.span, value.glimpse()));
            self.blame(fault, &operands.collect::<Vec<Operand>>())
        })
    }

    /// Its index is its own, whatever else has that name.
    fn series(
        &mut self,
        operation: Binary,
        slot: usize,
        [values, term]: &[Node; 2],
    ) -> Fallible<Value> {
        let (sequence, outer) = (self.sequence(values)?, self.state.variables[slot].clone());
        self.room.claim([sequence.len(), 1])?;
        let (mut total, taken) = (
            Value::Number(f64::from(operation == Binary::Multiply)),
            self.room.taken(),
        );
        for place in 0..sequence.len() {
            self.room.begin_line(taken + total.len());
            self.room.budget.spend(term.span.len() as f64)?;
            self.state.variables[slot] = Some(Value::Number(sequence.at(place)));
            let value = self.value(term)?;
            total = self.combine(
                Operator::ByEntry(operation),
                (&term.span, total),
                (&term.span, value),
            )?;
        }
        self.state.variables[slot] = outer;
        Ok(total)
    }

    /// The `result` of the operation at `span`. In a strict evaluation it is a slip if it is undefined,
    /// or infinite although its operands `were_finite`.
    #[inline]
    fn conclude(
        &self,
        result: Fallible<Value>,
        span: &Span,
        operands: &[Operand],
        were_finite: bool,
    ) -> Fallible<Value> {
        match result {
            Ok(value) if self.is_strict => self.strictly(value, span, operands, were_finite),
            Ok(value) => Ok(value),
            Err(fault) => Err(self.blame(fault, operands)),
        }
    }

    #[cold]
    fn strictly(
        &self,
        value: Value,
        span: &Span,
        operands: &[Operand],
        were_finite: bool,
    ) -> Fallible<Value> {
        let fault = match value.entries() {
            entries if entries.iter().any(|entry| entry.is_nan()) => "undefined",
            entries if were_finite && !all_finite(entries) => "infinite",
            _ => return Ok(value),
        };
        let verb = if value.len() == 1 {
            "is"
        } else {
            "has an entry that is"
        };
        let values = self.account(operands, |glimpse| {
            format!("is {}", glimpse.in_words(DIGITS))
        });
        let since = if values.is_empty() { "" } else { ", since " };
        Err(Fault::NotFinite(format!(
            "{} {verb} {fault}{since}{values}",
            self.written(span)
        )))
    }

    /// Puts an account of the `operands` before the words of a fault that needs one.
    #[cold]
    pub fn blame(&self, fault: Fault, operands: &[Operand]) -> Fault {
        let words = match &fault {
            Fault::Unfit(words) => words,
            Fault::Index(words) => &words[..],
            _ => return fault,
        };
        let sizes =
            Some(self.account(operands, Glimpse::size_in_words)).filter(|sizes| !sizes.is_empty());
        let sizes = sizes.unwrap_or_else(|| {
            let numbers: Vec<String> = operands
                .iter()
                .map(|operand| self.written(operand.0))
                .collect();
            format!("the text has {}", numbers.join(" and "))
        });
        Fault::Slip(format!("{sizes}, {words}"))
    }

    /// "H is 2 × 2, and g has 3 entries". A number that is written out needs no account.
    fn account(&self, operands: &[Operand], predicate: impl Fn(&Glimpse) -> String) -> String {
        const MOST_TOLD: usize = 4;
        let mut clauses = Vec::new();
        for (span, glimpse) in operands {
            let subject = self.written(span);
            if subject.parse::<f64>().is_err() && clauses.len() < MOST_TOLD {
                clauses.push(format!("{subject} {}", predicate(glimpse)));
            }
        }
        clauses.dedup();
        clauses.join(", and ")
    }

    fn written(&self, span: &Span) -> String {
        let words: Vec<&str> = self
            .program
            .source
            .get(span.clone())
            .unwrap_or_default()
            .split_whitespace()
            .collect();
        let mut written = words.join(" ").replace(char::is_control, "�");
        if let Some((cut, _)) = written.char_indices().nth(LONGEST_QUOTED) {
            written.replace_range(cut.., "…");
        }
        written
    }

    #[cold]
    pub fn unset(&self, slot: usize) -> Fault {
        Fault::Slip(format!("{} has no value yet", self.program.names[slot]))
    }
}
