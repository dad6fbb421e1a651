//! Pairs each condition with a variable: `x ≥ 0 ⊥ F`, with bounds that may move, and the
//! generalised `G ≥ 0 ⊥ F ≥ 0`.

use foldhash::HashSet;

use super::bounds::{self, Chain, Limited};
use super::scope::Scope;
use super::value::size_in_words;
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::problem::expression::{Binary, NodeId, Unary};
use crate::syntax::print::Printer;
use crate::syntax::{Callee, Claim, Form, Question, Relation, Span};
use crate::words::quoted;

/// A bound that depends on other variables.
pub struct MovingBound {
    /// Its variable's place among the rows.
    pub row: usize,
    pub is_upper: bool,
    pub slack: NodeId,
    pub span: Span,
}

#[derive(Default)]
pub struct Pairs<'t> {
    pub rows: Vec<(usize, NodeId)>,
    pub paired: HashSet<usize>,
    /// Conditions whose left side is no single variable.
    pub general: Vec<(Limited, NodeId)>,
    /// Those of them that read `expression ⊥ variable`, with where the two sides are written.
    pub reversed: Vec<(usize, [Span; 2])>,
    pub moving: Vec<MovingBound>,
    /// Variables that are paired with an equation, which a bound elsewhere would loosen.
    pub equations: Vec<(usize, &'t Claim)>,
    pub questions: Vec<Question>,
}

impl<'t> Pairs<'t> {
    pub fn add(&mut self, scope: &mut Scope<'t>, sides: &'t [Claim; 2], perp: &Span) -> Result<()> {
        let [left, right] = sides;
        if right.is_free {
            return Err(Error::at(
                right.span.clone(),
                "A free variable stands before ⊥, as in p free ⊥ supply = demand.",
            ));
        }
        let (lefts, rights) = (bounds::chains(scope, left)?, bounds::chains(scope, right)?);
        if lefts.len() != rights.len() {
            let [left, right] = [&lefts, &rights].map(|side| size_in_words(&[side.len()]));
            let message = format!(
                "The two sides of ⊥ differ in size: {left} and {right}. To pair them one by one, write x[i] >= 0 ⊥ … for i in 1..n."
            );
            return Err(Error::at(perp.clone(), message));
        }
        let is_given = |chain: &Chain| {
            chain
                .terms
                .iter()
                .all(|&term| scope.graph.as_constant(term).is_some())
        };
        let entry = left
            .terms
            .iter()
            .find(|term| matches!(term.form, Form::Entry(..)));
        if let Some(entry) = entry.filter(|_| lefts.iter().any(is_given)) {
            let message = "This entry has been given a value, so it takes no condition. Leave it out of the range, or add “if i != …”.";
            return Err(Error::at(entry.span.clone(), message));
        }
        self.question_size(scope, sides);
        let mut chains = lefts.into_iter().zip(rights);
        chains.try_for_each(|(left, right)| self.add_one(scope, [left, right], sides.each_ref()))
    }

    /// In friction, `|f| <= N ⊥ v` stands for two bounds on f.
    fn question_size(&mut self, scope: &Scope, [left, right]: &[Claim; 2]) {
        let ([size, limit], [Relation::AtMost], []) =
            (&left.terms[..], &left.relations[..], &right.relations[..])
        else {
            return;
        };
        let subject = match &size.form {
            Form::Bars(subject) => subject,
            Form::Call(Callee::Builtin("abs"), arguments) => &arguments[0],
            _ => return,
        };
        if subject.stem().is_none() {
            return;
        }
        let printer = Printer(scope.names);
        let [subject, limit] = [subject, limit].map(|part| printer.operand(part));
        let bounds = format!("-{limit} <= {subject} <= {limit}");
        Question {
            note: format!(
                "{} was read as one inequality, so what follows ⊥ has the same sign at both its ends.",
                quoted(&scope.source[left.span.clone()])
            ),
            label: format!("Read it as {bounds}"),
            edits: vec![(left.span.clone(), bounds)],
        }
        .join(&mut self.questions);
    }

    fn unpaired(&self, scope: &Scope, node: NodeId) -> Option<usize> {
        scope
            .graph
            .as_variable(node)
            .filter(|variable| !self.paired.contains(variable))
    }

    fn add_one(
        &mut self,
        scope: &mut Scope,
        mut chains: [Chain; 2],
        mut sides: [&'t Claim; 2],
    ) -> Result<()> {
        let subject = |chain: &Chain| self.unpaired(scope, bounds::limited(scope, chain)?.subject);
        let is_turned =
            !sides[0].is_free && !chains[1].relations.is_empty() && chains[0].relations.len() <= 1;
        if is_turned && subject(&chains[0]).is_none() && subject(&chains[1]).is_some() {
            chains.reverse();
            sides.reverse();
        }
        let [left, right] = chains;
        let variable = subject(&left);
        let Some(mut limited) =
            bounds::limited(scope, &left).or_else(|| self.generalised(scope, &left, sides))
        else {
            return self.add_moving(scope, &left, &right, sides);
        };
        let is_equation = right.relations == [Relation::Equal];
        if sides[0].is_free || (left.relations.is_empty() && is_equation) {
            (limited.lower, limited.upper) = (Some(-Numeral::INFINITY), Some(Numeral::INFINITY));
        } else if !left.relations.is_empty() {
            limited.lower.get_or_insert(-Numeral::INFINITY);
        }
        let has_bounds = [
            limited.lower.is_none_or(Numeral::is_finite),
            limited.upper.is_some_and(Numeral::is_finite),
        ];
        let condition = condition(scope, has_bounds, &right, sides)?;
        let Some(variable) = variable else {
            let is_bare =
                !sides[0].is_free && left.relations.is_empty() && right.relations.is_empty();
            let partner = scope.graph.as_variable(condition).filter(|_| is_bare);
            self.reversed
                .extend(partner.map(|variable| (variable, [left.span, right.span])));
            self.general.push((limited, condition));
            return Ok(());
        };
        self.equations
            .extend(is_equation.then_some((variable, sides[1])));
        self.pair(scope, variable, &limited, condition)
    }

    fn pair(
        &mut self,
        scope: &mut Scope,
        variable: usize,
        limited: &Limited,
        condition: NodeId,
    ) -> Result<()> {
        self.paired.insert(variable);
        self.rows.push((variable, condition));
        bounds::apply(scope, variable, limited)
    }

    /// An inequality between two formulas, as its slack.
    fn generalised(
        &mut self,
        scope: &mut Scope,
        left: &Chain,
        sides: [&Claim; 2],
    ) -> Option<Limited> {
        let is_varying = left
            .terms
            .iter()
            .any(|&term| scope.graph.as_constant(term).is_none());
        if !(is_varying && matches!(left.relations, [Relation::AtLeast | Relation::AtMost])) {
            return None;
        }
        let is_upper_bound =
            left.relations == [Relation::AtMost] && self.unpaired(scope, left.terms[0]).is_some();
        if is_upper_bound && sides[1].relations.is_empty() {
            Question {
                note: format!(
                    "{} was read as an inequality beside another, so what follows ⊥ is ≥ 0. At an upper bound it would be ≤ 0.",
                    quoted(&scope.source[left.span.clone()])
                ),
                label: "Read it as an upper bound".into(),
                edits: vec![(left.span.start..left.span.start, "-inf <= ".into())],
            }
            .join(&mut self.questions);
        }
        Some(Limited {
            subject: left.slack(&mut scope.graph, 0),
            lower: Some(Numeral::ZERO),
            upper: None,
            span: left.span.clone(),
        })
    }

    /// `l <= x <= u ⊥ F`, where l or u is a formula.
    fn add_moving(
        &mut self,
        scope: &mut Scope,
        left: &Chain,
        right: &Chain,
        sides: [&Claim; 2],
    ) -> Result<()> {
        let is_between = matches!(left.relations, [first, second] if first == second && *first != Relation::Equal);
        let Some(variable) = is_between
            .then(|| self.unpaired(scope, left.terms[1]))
            .flatten()
        else {
            let message = "Before ⊥ belongs a variable between its bounds, as in 0 <= q <= 4. Each variable stands there once.";
            return Err(Error::at(left.span.clone(), message));
        };
        let (mut limits, mut has_bounds) = ([-Numeral::INFINITY, Numeral::INFINITY], [true; 2]);
        for place in 0..2 {
            let [smaller, larger] = left.ordered(place);
            let is_upper = (place == 1) == (left.relations[0] == Relation::AtMost);
            match scope
                .graph
                .as_numeral(if is_upper { larger } else { smaller })
            {
                Some(limit) => {
                    (
                        limits[usize::from(is_upper)],
                        has_bounds[usize::from(is_upper)],
                    ) = (limit, limit.is_finite())
                }
                None => self.moving.push(MovingBound {
                    row: self.rows.len(),
                    is_upper,
                    slack: left.slack(&mut scope.graph, place),
                    span: left.span.clone(),
                }),
            }
        }
        let [lower, upper] = limits.map(Some);
        let limited = Limited {
            subject: left.terms[1],
            lower,
            upper,
            span: left.span.clone(),
        };
        let condition = condition(scope, has_bounds, right, sides)?;
        self.pair(scope, variable, &limited, condition)
    }
}

/// `a = b` as `a - b`.
pub fn difference(scope: &Scope, equation: &Claim) -> String {
    let printer = Printer(scope.names);
    let left = printer.expr(&equation.terms[0]);
    match equation.terms[1].literal() {
        Some(number) if number.is_zero() => left,
        _ => format!("{left} - {}", printer.operand(&equation.terms[1])),
    }
}

/// The F that the right side of a pair stands for, given which of its two bounds the left side has.
fn condition(
    scope: &mut Scope,
    has_bounds: [bool; 2],
    right: &Chain,
    sides: [&Claim; 2],
) -> Result<NodeId> {
    let fault = match (right.relations, has_bounds) {
        ([], _) => return Ok(right.terms[0]),
        ([Relation::Equal], [false, false]) => {
            return Ok(scope
                .graph
                .binary(Binary::Subtract, right.terms[0], right.terms[1]));
        }
        ([Relation::Equal], _) => {
            let line = format!(
                "{} ⊥ {}",
                Printer(scope.names).claim(sides[0]),
                difference(scope, sides[1])
            );
            &format!(
                "An equation cannot stand beside a bound, since at the bound it need not hold. To keep the bound, leave out the =: “{line}” is 0 off the bound, ≥ 0 at a lower one and ≤ 0 at an upper one."
            )
        }
        ([_], [true, false]) => return Ok(right.slack(&mut scope.graph, 0)),
        ([_], [false, true]) => {
            let slack = right.slack(&mut scope.graph, 0);
            return Ok(scope.graph.unary(Unary::Negate, slack));
        }
        ([_], [true, true]) => {
            "With two bounds the sign depends on which one is reached. Write the expression alone, without ≥ or ≤."
        }
        ([_], [false, false]) => "A free variable belongs to an equation. Did you mean = here?",
        _ => "After ⊥ belongs one expression, or one comparison.",
    };
    Err(Error::at(right.span.clone(), fault))
}

/// The error for a pair in a model, with the constraints that would say the same.
pub fn within_model(scope: &Scope, sides: &[Claim; 2], perp: &Span) -> Error {
    let printer = Printer(scope.names);
    let factor = |side: &Claim| {
        let (larger, smaller) = match (&side.terms[..], &side.relations[..]) {
            ([only], _) => return Some(printer.operand(only)),
            ([left, right], [Relation::AtLeast]) => (left, right),
            ([left, right], [Relation::AtMost]) => (right, left),
            _ => return None,
        };
        Some(match smaller.literal() {
            Some(number) if number.is_zero() => printer.operand(larger),
            _ => format!("({} - {})", printer.expr(larger), printer.operand(smaller)),
        })
    };
    let [left, right] = match sides.each_ref().map(factor) {
        [Some(left), Some(right)] if !sides[0].is_free => [left, right],
        _ => ["x".into(), "y".into()],
    };
    let message = format!(
        "⊥ cannot stand in a model. Write it as a product, in three constraints: {left} >= 0, {right} >= 0 and {left}*{right} = 0. Such a model may have an optimum that is no KKT point."
    );
    Error::at(perp.clone(), message)
}
