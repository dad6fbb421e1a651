//! An expression as TeX. It keeps its indexed form, and what is long is cut.

use crate::syntax::names::{Symbol, split_subscript};
use crate::syntax::print::{Binding, digits};
use crate::syntax::tree::{Callee, Claim, Clause, Comparator, Expr, Form, Joint, Relation};
use crate::words::split_index;

/// Of a longer sum, product or list, the rest is left out.
const MOST_PARTS: usize = 40;
const MOST_ROWS: usize = 6;
const MOST_COLUMNS: usize = 10;

/// A name, or that of an entry such as `x[a,3]`.
pub fn name(name: &str) -> String {
    let word = |word: &str| match word.chars().count() <= 1
        || word.chars().all(|c| c.is_ascii_digit() || c == '-')
    {
        true => word.replace('_', "\\_"),
        false => format!("\\mathrm{{{}}}", word.replace('_', "\\_")),
    };
    let (stem, below) = match (
        name.split_once('['),
        split_index(name),
        split_subscript(name),
    ) {
        (Some((stem, indices)), ..) => (
            stem,
            indices
                .trim_end_matches(']')
                .split(',')
                .map(word)
                .collect::<Vec<String>>()
                .join(","),
        ),
        (_, _, Some((stem, below))) if stem.chars().count() == 1 && !below.is_empty() => {
            (stem, word(&below))
        }
        (_, (stem, digits), _) => (stem, digits.into()),
    };
    if below.is_empty() {
        word(stem)
    } else {
        format!("{}_{{{below}}}", word(stem))
    }
}

pub fn number(value: f64) -> String {
    match digits(value).split_once('e') {
        _ if value.is_infinite() => digits(value).replace("inf", "\\infty "),
        Some(("1", exponent)) => format!("10^{{{exponent}}}"),
        Some((mantissa, exponent)) => format!("{mantissa}\\cdot 10^{{{exponent}}}"),
        None => digits(value),
    }
}

fn bracketed(tex: &str) -> String {
    // Brackets that stretch keep a line from breaking within them.
    match ["\\frac", "\\sum", "\\prod", "\\begin"]
        .iter()
        .any(|tall| tex.contains(tall))
    {
        true => format!("\\left({tex}\\right)"),
        false => format!("({tex})"),
    }
}

fn cut(parts: impl ExactSizeIterator<Item = String>, most: usize, dots: &str) -> Vec<String> {
    let more = (parts.len() > most).then(|| dots.to_string());
    parts.take(most).chain(more).collect()
}

/// A dot stands only where factors could be taken for one name, one number or a call.
fn sign_between(
    typesetter: &Typesetter,
    left: &Expr,
    (joint, right): &(Joint, Expr),
    written: &str,
) -> &'static str {
    let last = if let Form::Negated(operand) = &left.form {
        operand
    } else {
        left
    };
    let is_after_word = last
        .stem()
        .is_some_and(|stem| typesetter.name(stem).starts_with("\\mathrm"));
    let is_word = written.starts_with("\\mathrm");
    let is_number =
        written.starts_with(|c: char| c.is_ascii_digit()) || written.starts_with("\\frac");
    let is_like_call = left.stem().is_some() && Binding::of(right) < Binding::Power;
    match joint {
        Joint::ByEntry => " \\odot ",
        _ if is_number
            || is_like_call
            || is_after_word
            || (is_word && left.literal().is_none()) =>
        {
            " \\cdot "
        }
        _ if is_word || left.stem().is_some() => "\\,",
        _ => " ",
    }
}

/// It holds the spelling of each name.
pub(super) struct Typesetter<'a>(pub &'a dyn Fn(Symbol) -> String);

impl Typesetter<'_> {
    pub fn name(&self, symbol: Symbol) -> String {
        match &self.0(symbol)[..] {
            "pi" => "π".into(),
            spelling => name(spelling),
        }
    }

    pub fn claim(&self, claim: &Claim) -> String {
        let chain = self.chain(
            &claim.terms,
            claim.relations.iter().copied().map(Comparator::Weak),
        );
        chain + if claim.is_free { "\\text{ free}" } else { "" }
    }

    fn chain(&self, sides: &[Expr], marks: impl Iterator<Item = Comparator>) -> String {
        let step = |(mark, side): (Comparator, &Expr)| {
            let mark = match mark {
                Comparator::Weak(Relation::AtMost) => "\\le",
                Comparator::Weak(Relation::AtLeast) => "\\ge",
                Comparator::Weak(Relation::Equal) => "=",
                Comparator::Below => "<",
                Comparator::Above => ">",
                Comparator::Unequal => "\\ne",
            };
            format!(" {mark} {}", self.expr(side))
        };
        self.expr(&sides[0])
            + &marks
                .zip(&sides[1..])
                .take(MOST_PARTS)
                .map(step)
                .collect::<String>()
    }

    pub fn clause(&self, clause: &Clause) -> String {
        let each = |(index, set): &(Symbol, Expr)| match set.form {
            Form::Range(_) => format!("{} = {}", self.name(*index), self.expr(set)),
            _ => format!("{} \\in {}", self.name(*index), self.expr(set)),
        };
        let condition = clause
            .condition
            .iter()
            .map(|condition| self.expr(condition));
        clause
            .loops
            .iter()
            .map(each)
            .chain(condition)
            .collect::<Vec<String>>()
            .join(";\\; ")
    }

    fn within(&self, expr: &Expr, needed: Binding) -> String {
        let is_open_ended = matches!(expr.form, Form::Series { .. }) && needed > Binding::Product;
        match Binding::of(expr) < needed || is_open_ended {
            true => bracketed(&self.expr(expr)),
            false => self.expr(expr),
        }
    }

    fn joined(&self, parts: &[Expr], mark: &str, needed: Binding) -> String {
        cut(
            parts.iter().map(|part| self.within(part, needed)),
            MOST_PARTS,
            "\\dots",
        )
        .join(mark)
    }

    pub fn listed(&self, parts: &[Expr]) -> String {
        self.joined(parts, ", ", Binding::Any)
    }

    /// What carries an exponent.
    fn base(&self, expr: &Expr) -> String {
        let tex = self.within(expr, Binding::Atom);
        match expr.form {
            Form::Number(_) if tex.contains(['^', '{']) => bracketed(&tex),
            _ => tex,
        }
    }

    pub fn expr(&self, expr: &Expr) -> String {
        match &expr.form {
            Form::Number(value) => match value.as_fraction() {
                Some((thirds, 3)) => format!("\\frac{{{thirds}}}{{3}}"),
                _ => number(value.value),
            },
            Form::Name(name) => self.name(*name),
            Form::Indexed(..) => unreachable!("only a method has it"),
            Form::Entry(stem, indices) => {
                let stem = self.name(*stem);
                let stem = if stem.contains("_{") {
                    format!("{{{stem}}}")
                } else {
                    stem
                };
                format!("{stem}_{{{}}}", self.listed(indices))
            }
            Form::Sum(terms) => {
                let term = |(place, (is_subtracted, term)): (usize, &(bool, Expr))| {
                    let sign = if *is_subtracted {
                        " - "
                    } else if place > 0 {
                        " + "
                    } else {
                        ""
                    };
                    let tex = self.within(term, Binding::Product);
                    sign.to_string()
                        + &if place > 0 && tex.starts_with('-') {
                            bracketed(&tex)
                        } else {
                            tex
                        }
                };
                cut(terms.iter().enumerate().map(term), MOST_PARTS, " + \\dots").concat()
            }
            Form::Product(factors) => self.product(factors),
            Form::Negated(operand) => format!("-{}", self.within(operand, Binding::Product)),
            Form::Power { parts, .. } => {
                format!("{}^{{{}}}", self.base(&parts[0]), self.expr(&parts[1]))
            }
            Form::Transposed(operand) => format!("{}^{{\\top}}", self.base(operand)),
            Form::Bars(operand) => format!("\\lvert {}\\rvert ", self.expr(operand)),
            Form::Call(callee, arguments) => self.call(*callee, arguments),
            Form::Series {
                is_product,
                clause,
                body,
            } => {
                let limits = match (
                    &clause.loops[..],
                    &clause.loops[0].1.form,
                    &clause.condition,
                ) {
                    ([(index, _)], Form::Range(ends), None) => {
                        let [first, last] =
                            [&ends[0], &ends[ends.len() - 1]].map(|end| self.expr(end));
                        format!("_{{{} = {first}}}^{{{last}}}", self.name(*index))
                    }
                    _ => format!("_{{{}}}", self.clause(clause)),
                };
                let sign = if *is_product { "\\prod" } else { "\\sum" };
                format!("{sign}{limits} {}", self.within(body, Binding::Product))
            }
            Form::Cases(parts) => {
                let [condition, then, otherwise] = parts.each_ref().map(|part| self.expr(part));
                format!(
                    "\\begin{{cases}}{then} & \\text{{if }}{condition} \\\\ {otherwise} & \\text{{otherwise}}\\end{{cases}}"
                )
            }
            Form::Table(rows) => self.table(rows),
            Form::List(members) => self.listed(members),
            Form::Range(ends) => {
                let (last, first) = ends.split_last().expect("a range has ends");
                format!("{}, \\dots, {}", self.listed(first), self.expr(last))
            }
            Form::Members(members) => format!("\\{{{}\\}}", self.listed(members)),
            Form::Comparison(sides, marks) => self.chain(sides, marks.iter().copied()),
            Form::Membership(parts) => self.joined(&parts[..], " \\in ", Binding::Any),
            Form::Not(operand) => format!(
                "\\text{{not }}{}",
                self.within(operand, Binding::Comparison)
            ),
            Form::All(parts) => self.joined(parts, "\\text{ and }", Binding::Comparison),
            Form::Any(parts) => self.joined(parts, "\\text{ or }", Binding::All),
        }
    }

    /// A divisor goes under the factors since the last one, which shows where it ends.
    fn product(&self, factors: &[(Joint, Expr)]) -> String {
        let shown = &factors[..factors.len().min(MOST_PARTS)];
        let is_one_piece = |left: &(Joint, Expr), right: &(Joint, Expr)| {
            left.0 != Joint::Over || right.0 == Joint::Over
        };
        let (mut tex, mut last) = (String::new(), None);
        for piece in shown.chunk_by(is_one_piece) {
            let count = piece
                .iter()
                .take_while(|factor| factor.0 != Joint::Over)
                .count();
            let (above, below) = piece.split_at(count);
            let fraction = |above: String, (_, divisor): &(Joint, Expr)| {
                format!("\\frac{{{above}}}{{{}}}", self.expr(divisor))
            };
            let written = match above {
                [(_, only)] if !below.is_empty() => self.expr(only),
                _ => self.side_by_side(above, last.is_none()),
            };
            let written = below.iter().fold(written, fraction);
            tex += last.map_or("", |last| sign_between(self, last, &piece[0], &written));
            tex += &written;
            last = piece.last().map(|factor| &factor.1);
        }
        tex + if factors.len() > MOST_PARTS {
            " \\cdots"
        } else {
            ""
        }
    }

    /// Factors with no divisor among them. Only the first of a product may show a bare sign.
    fn side_by_side(&self, factors: &[(Joint, Expr)], is_first: bool) -> String {
        let mut tex = String::new();
        for (place, factor) in factors.iter().enumerate() {
            let needed = match &factor.1.form {
                Form::Product(inner)
                    if inner[inner.len() - 1].0 == Joint::Over && inner.len() == 2 =>
                {
                    Binding::Product
                }
                Form::Series { .. } if place + 1 == factors.len() => Binding::Product,
                _ if place == 0 && is_first => Binding::Sign,
                _ => Binding::Power,
            };
            let written = self.within(&factor.1, needed);
            tex += factors[..place]
                .last()
                .map_or("", |left| sign_between(self, &left.1, factor, &written));
            tex += &written;
        }
        tex
    }

    fn call(&self, callee: Callee, arguments: &[Expr]) -> String {
        let head = match (callee, arguments) {
            (Callee::Builtin("sqrt"), [only]) => return format!("\\sqrt{{{}}}", self.expr(only)),
            (Callee::Builtin("abs"), [only]) => {
                return format!("\\lvert {}\\rvert ", self.expr(only));
            }
            (Callee::Builtin("norm"), [vector, order @ ..]) => {
                let below = order
                    .first()
                    .map(|order| format!("_{{{}}}", self.expr(order)));
                return format!(
                    "\\lVert {}\\rVert {}",
                    self.expr(vector),
                    below.unwrap_or_default()
                );
            }
            (Callee::Builtin("diff"), [formula, variable]) => {
                let above = self.within(formula, Binding::Atom);
                return format!(
                    "\\frac{{\\partial {above}}}{{\\partial {}}}",
                    self.expr(variable)
                );
            }
            (Callee::Builtin("log"), _) => "\\operatorname{ln}".into(),
            (Callee::Builtin(function), _) => format!("\\operatorname{{{function}}}"),
            (Callee::Own { name, primes }, _) => {
                self.name(name) + &"'".repeat(primes.min(MOST_PARTS))
            }
        };
        head + &bracketed(&self.listed(arguments))
    }

    /// A vector is listed, so that a line may break within it.
    fn table(&self, rows: &[Vec<Expr>]) -> String {
        let cells = |cells: &mut dyn ExactSizeIterator<Item = &Expr>| {
            cut(cells.map(|cell| self.expr(cell)), MOST_COLUMNS, "\\dots")
        };
        if rows.len() == 1 || rows.iter().all(|row| row.len() == 1) {
            let entries: Vec<&Expr> = rows.iter().flatten().collect();
            return format!("({})", cells(&mut entries.into_iter()).join(", "));
        }
        let rows = cut(
            rows.iter().map(|row| cells(&mut row.iter()).join(" & ")),
            MOST_ROWS,
            "\\vdots",
        );
        format!("\\begin{{bmatrix}}{}\\end{{bmatrix}}", rows.join(" \\\\ "))
    }
}
