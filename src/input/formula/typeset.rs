//! A text as it was read, in the elements of MathML. It keeps its indexed form, so it is as short
//! as it was written.

use super::clause::Clause;
use super::forms::Form;
use super::lexer::{Kind, Relation, Token};
use super::outline::Line;
use super::parser::is_function;
use super::statement::is_objective_word;
use crate::words::{rounded, split_index};

const MOST_LINES: usize = 40;
const MOST_TOKENS: usize = 160;
/// A larger table is cut after these rows and columns.
const MOST_ROWS: usize = 6;
const MOST_COLUMNS: usize = 10;
const WORDS: [&str; 14] = [
    "set",
    "param",
    "parameter",
    "let",
    "start",
    "free",
    "in",
    "and",
    "or",
    "not",
    "bounds",
    "unrestricted",
    "if",
    "for",
];

/// An element with either a text or children.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify))]
#[cfg_attr(feature = "web", tsify(rename = "Typeset"))]
#[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
pub struct Math {
    tag: &'static str,
    class: &'static str,
    text: String,
    #[cfg_attr(feature = "web", tsify(type = "Typeset[]"))]
    children: Vec<Math>,
}

fn leaf(tag: &'static str, text: impl Into<String>) -> Math {
    Math {
        tag,
        class: "",
        text: text.into(),
        children: Vec::new(),
    }
}

fn node(tag: &'static str, children: Vec<Math>) -> Math {
    Math {
        tag,
        class: "",
        text: String::new(),
        children,
    }
}

fn words(text: &str) -> Math {
    leaf("mtext", format!("\u{a0}{text}\u{a0}"))
}

/// Each line as a list of elements, between which it may break.
pub fn lines(lines: &[Line]) -> Vec<Vec<Math>> {
    let line = |Line { tokens, clause }: &Line| {
        let mut elements = elements(tokens);
        if let Some(clause) = clause {
            elements.extend([vec![words("\u{a0}for")], loops(clause)].concat());
        }
        elements
    };
    let more = (lines.len() > MOST_LINES).then(|| {
        vec![words(&format!(
            "… and {} more lines",
            lines.len() - MOST_LINES
        ))]
    });
    lines
        .iter()
        .take(MOST_LINES)
        .map(line)
        .chain(more)
        .collect()
}

fn row(tokens: &[Token]) -> Math {
    node("mrow", elements(tokens))
}

fn loops(clause: &Clause) -> Vec<Math> {
    let each = clause
        .loops
        .iter()
        .map(|(index, set)| [vec![name(index), leaf("mo", "∈")], elements(set)].concat());
    let mut elements = each.collect::<Vec<_>>().join(&leaf("mo", ","));
    if !clause.condition.is_empty() {
        elements.extend([vec![words("if")], self::elements(&clause.condition)].concat());
    }
    elements
}

fn name(name: &str) -> Math {
    match split_index(name) {
        (stem, digits) if !digits.is_empty() && !stem.is_empty() => {
            node("msub", vec![leaf("mi", stem), leaf("mn", digits)])
        }
        _ => leaf("mi", name),
    }
}

fn elements(tokens: &[Token]) -> Vec<Math> {
    let (mut elements, mut at) = (Vec::new(), 0);
    while let Some(token) = tokens.get(at).filter(|_| at < MOST_TOKENS) {
        let end = at
            + 1
            + if token.is('^') {
                operand_length(&tokens[at + 1..])
            } else {
                0
            };
        let is_spaced = at > 0 && tokens[at - 1].stem().is_some() && token.stem().is_some();
        match elements.pop_if(|_| end > at + 1) {
            Some(base) => {
                let exponent = &tokens[at + 1..end];
                elements.push(node(
                    "msup",
                    vec![
                        base,
                        row(super::forms::unbracketed(exponent).unwrap_or(exponent)),
                    ],
                ));
            }
            None => {
                elements.extend(is_spaced.then(|| leaf("mtext", "\u{2009}")));
                elements.extend(as_list(token).unwrap_or_else(|| vec![single(token, at == 0)]));
            }
        }
        at = end;
    }
    elements.extend((at < tokens.len()).then(|| leaf("mo", "…")));
    elements
}

/// A vector is listed, so that a line may break within it.
fn as_list(token: &Token) -> Option<Vec<Math>> {
    let Kind::Form(form) = &token.kind else {
        return None;
    };
    let Form::Table(rows) = &**form else {
        return None;
    };
    let cells = (rows.len() == 1 || rows.iter().all(|cells| cells.len() == 1))
        .then(|| rows.iter().flatten())?;
    let more = cells
        .clone()
        .nth(MOST_COLUMNS)
        .map(|_| vec![leaf("mo", "…")]);
    let shown: Vec<Vec<Math>> = cells
        .take(MOST_COLUMNS)
        .map(|cell| vec![row(cell)])
        .chain(more)
        .collect();
    Some(
        [
            vec![leaf("mo", "(")],
            shown.join(&leaf("mo", ",")),
            vec![leaf("mo", ")")],
        ]
        .concat(),
    )
}

/// How many tokens an exponent takes. None, where it is not plain enough to be raised.
fn operand_length(tokens: &[Token]) -> usize {
    let (sign, mut depth) = (
        usize::from(tokens.first().is_some_and(|first| first.is('-'))),
        0,
    );
    let closes = |token: &Token| {
        depth += i32::from(matches!(token.kind, Kind::Open(_)))
            - i32::from(matches!(token.kind, Kind::Close(_)));
        depth == 0
    };
    let length = tokens[sign..]
        .iter()
        .take(MOST_TOKENS)
        .position(closes)
        .map_or(0, |last| sign + last + 1);
    let is_plain =
        length > 0 && tokens[length - 1].ends_term() && !is_function(&tokens[length - 1]);
    if is_plain && !tokens.get(length).is_some_and(|next| next.is('^')) {
        length
    } else {
        0
    }
}

fn single(token: &Token, is_first: bool) -> Math {
    let sign = match &token.kind {
        Kind::Number(number) => return leaf("mn", rounded(number.value, 12)),
        Kind::Name(word) if token.is_word(&WORDS) || (is_first && is_objective_word(token)) => {
            return if is_first {
                leaf("mtext", format!("{word}\u{a0}"))
            } else {
                words(word)
            };
        }
        Kind::Name(word) if is_function(token) => return leaf("mi", &**word),
        Kind::Name(word) => return name(word),
        Kind::Form(form) => return of_form(form),
        Kind::SubjectTo => return words("subject to"),
        Kind::Perp => return words("⊥"),
        Kind::Relation(Relation::AtMost) => '≤',
        Kind::Relation(Relation::AtLeast) => '≥',
        Kind::Relation(Relation::Equal) => '=',
        Kind::Symbol('-') => '−',
        Kind::Symbol('*') => '·',
        Kind::Symbol('\'') => '′',
        Kind::Symbol(sign) | Kind::Open(sign) | Kind::Close(sign) => *sign,
    };
    leaf("mo", sign)
}

/// The style sheet draws its brackets, since few devices have a font that can stretch them.
fn table(rows: Vec<Vec<Math>>, class: &'static str) -> Math {
    let cells = |cells: Vec<Math>| {
        node(
            "mtr",
            cells
                .into_iter()
                .map(|cell| node("mtd", vec![cell]))
                .collect(),
        )
    };
    Math {
        class,
        ..node("mtable", rows.into_iter().map(cells).collect())
    }
}

fn of_form(form: &Form) -> Math {
    match form {
        Form::Entry { stem, indices } => {
            let indices = indices
                .iter()
                .map(|index| vec![row(index)])
                .collect::<Vec<_>>()
                .join(&leaf("mo", ","));
            node("msub", vec![leaf("mi", stem), node("mrow", indices)])
        }
        Form::Series {
            is_product,
            clause,
            body,
        } => {
            let sign = node(
                "munder",
                vec![
                    leaf("mo", if *is_product { "∏" } else { "∑" }),
                    node("mrow", loops(clause)),
                ],
            );
            let has_terms = super::forms::outermost(body)
                .any(|(at, token)| at > 0 && (token.is('+') || token.is('-')));
            let body = if has_terms {
                vec![leaf("mo", "("), row(body), leaf("mo", ")")]
            } else {
                vec![row(body)]
            };
            node("mrow", [vec![sign], body].concat())
        }
        Form::Cases([condition, then, otherwise]) => {
            let cases = vec![
                vec![row(then), node("mrow", vec![words("if"), row(condition)])],
                vec![row(otherwise), words("otherwise")],
            ];
            table(cases, "cases")
        }
        Form::Table(rows) => {
            let cut = |cells: &Vec<Vec<Token>>| {
                let more = (cells.len() > MOST_COLUMNS).then(|| leaf("mo", "…"));
                cells
                    .iter()
                    .take(MOST_COLUMNS)
                    .map(|cell| row(cell))
                    .chain(more)
                    .collect()
            };
            let more = (rows.len() > MOST_ROWS).then(|| vec![leaf("mo", "⋮")]);
            table(
                rows.iter().take(MOST_ROWS).map(cut).chain(more).collect(),
                "matrix",
            )
        }
        Form::Fraction([above, below]) => node("mfrac", vec![row(above), row(below)]),
    }
}
