//! A text as lines of TeX, for showing how it was read.

mod expression;

use expression::Typesetter;
pub use expression::{name, number};

use super::tree::{Expr, Form, Kind, Statement, Text};

/// Of the conditions, and of the definitions.
const MOST_LINES: usize = 30;

/// What a line does in its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub enum LineRole {
    Definition,
    Minimize,
    Maximize,
    Constraint,
    Shared,
    Bound,
    Condition,
}

#[derive(Clone, Debug, serde::Serialize, tsify::Tsify)]
#[tsify(rename = "TexLine", missing_as_null)]
pub struct Line {
    pub role: LineRole,
    pub tex: String,
    /// If the line lists data, as a table or a set of labels does: the name that it defines.
    pub data: Option<String>,
}

impl Text {
    pub fn is_structured(&self) -> bool {
        self.has_indices
            || self
                .statements
                .iter()
                .any(|statement| matches!(statement.kind, Kind::Function(_)))
    }

    /// The first conditions and then the first definitions, and how many lines that leaves out. Plain
    /// bounds and the start are no lines.
    pub fn tex_lines(&self) -> (Vec<Line>, usize) {
        let is_definition = |statement: &&Statement| {
            matches!(
                statement.kind,
                Kind::Definition(_) | Kind::Set { .. } | Kind::Function(_)
            )
        };
        let is_shown = |statement: &&Statement| match statement.kind {
            Kind::Bound(_) => statement.clause.is_some(),
            _ => !matches!(statement.kind, Kind::Start(_) | Kind::StartList(_)),
        };
        let (definitions, conditions): (Vec<_>, Vec<_>) = self
            .statements
            .iter()
            .filter(is_shown)
            .partition(is_definition);
        let first = [&conditions, &definitions]
            .into_iter()
            .flat_map(|all| all.iter().take(MOST_LINES));
        let spelling = |name| self.names.spelling(name).into();
        let lines: Vec<Line> = first
            .filter_map(|statement| Typesetter(&spelling).line(statement))
            .collect();
        let left_out = conditions.len() + definitions.len() - lines.len();
        (lines, left_out)
    }

    /// The formula of a text that is one row, with each name spelt anew.
    pub fn tex_of_row(&self, respelt: &dyn Fn(&str) -> String) -> Option<String> {
        let Kind::Row { value, .. } = &self.statements.first()?.kind else {
            return None;
        };
        Some(Typesetter(&|name| respelt(self.names.spelling(name))).expr(value))
    }
}

impl Typesetter<'_> {
    fn line(&self, statement: &Statement) -> Option<Line> {
        let equation = |left: String, right: &Expr| format!("{left} = {}", self.expr(right));
        let (role, mut tex) = match &statement.kind {
            Kind::Definition(definition) => (
                LineRole::Definition,
                equation(self.expr(&definition.target), &definition.value),
            ),
            Kind::Set { name, members } => {
                (LineRole::Definition, equation(self.name(*name), members))
            }
            Kind::Function(function) => {
                let parameters: Vec<String> = function
                    .parameters
                    .iter()
                    .map(|&name| self.name(name))
                    .collect();
                let head = format!("{}({})", self.name(function.name), parameters.join(", "));
                (LineRole::Definition, equation(head, &function.body))
            }
            Kind::Row {
                is_g, index, value, ..
            } => {
                let index = index
                    .as_ref()
                    .map(|index| format!("_{{{}}}", self.expr(index)));
                let head = format!(
                    "{}{}",
                    if *is_g { 'G' } else { 'F' },
                    index.unwrap_or_default()
                );
                (LineRole::Condition, equation(head, value))
            }
            Kind::Pair { sides, .. } => (
                LineRole::Condition,
                format!(
                    "{} \\;\\perp\\; {}",
                    self.claim(&sides[0]),
                    self.claim(&sides[1])
                ),
            ),
            Kind::Objective(objective) => {
                let mut tex = match objective.name {
                    Some(name) => equation(self.name(name), &objective.value),
                    None => self.expr(&objective.value),
                };
                if !objective.over.is_empty() {
                    tex += &format!("\\quad\\text{{over }}{}", self.listed(&objective.over));
                }
                (
                    if objective.maximize {
                        LineRole::Maximize
                    } else {
                        LineRole::Minimize
                    },
                    tex,
                )
            }
            Kind::Constraint {
                label,
                claim,
                is_shared,
            } => {
                let label = label
                    .as_ref()
                    .map(|label| format!("{}\\text{{: }}", self.expr(label)));
                (
                    if *is_shared {
                        LineRole::Shared
                    } else {
                        LineRole::Constraint
                    },
                    label.unwrap_or_default() + &self.claim(claim),
                )
            }
            Kind::Bound(claim) => (LineRole::Bound, self.claim(claim)),
            Kind::Start(_) | Kind::StartList(_) => return None,
        };
        if let Some(clause) = &statement.clause {
            tex += &format!("\\quad\\text{{for }}{}", self.clause(clause));
        }
        let data = self.data(&statement.kind);
        Some(Line { role, tex, data })
    }

    fn data(&self, kind: &Kind) -> Option<String> {
        let (name, value) = match kind {
            Kind::Definition(definition) => (definition.target.stem()?, &definition.value),
            Kind::Set { name, members } => (*name, members),
            _ => return None,
        };
        let is_listed = match &value.form {
            Form::Table(rows) => rows.iter().flatten().all(|cell| cell.literal().is_some()),
            form => matches!(form, Form::Members(_) | Form::List(_)),
        };
        is_listed.then(|| self.name(name))
    }
}
