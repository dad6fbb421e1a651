//! Sums, products and numbers that the grammar reads one way, and that people often mean in another.

use super::Parser;
use super::expression::is_one;
use crate::syntax::token::{Gap, Token};
use crate::syntax::tree::{Callee, Expr, Form, Joint, Question, Span};
use crate::words::quoted;

type Factor = (Joint, Expr);

impl Parser<'_> {
    pub(super) fn question_product(&mut self, factors: &[Factor]) {
        let roots = factors
            .windows(2)
            .filter(|pair| self.root(pair).is_some())
            .count();

        for (place, pair) in factors.windows(2).enumerate() {
            let (joint, left) = &pair[0];
            let is_glued = matches!(pair[1].0, Joint::Touching | Joint::Bracket);
            let end = || glued_end(&factors[place + 1..]);
            if let Some((exponent, is_usual)) = self.root(pair) {
                // No one divides twice in one product.
                if is_usual || roots > 1 {
                    self.offer(left, exponent.start..pair[1].1.span.end, ROOTS);
                }
            } else if let Some(exponent) = self.cut_exponent(pair) {
                self.offer(left, exponent.start..end(), EXPONENTS);
            } else if is_glued
                && *joint == Joint::Over
                && !is_coefficient(&factors[..=place])
                && self.is_bare(left)
            {
                self.offer(&factors[place - 1].1, left.span.start..end(), DIVISORS);
            } else if let Some(radicand) = self.bare_radicand(left).filter(|_| is_glued) {
                self.offer(left, radicand.start..end(), RADICANDS);
            } else if is_glued {
                self.question_mixed_number(left, &pair[1].1);
            }
        }
    }

    /// `2\frac{1}{2}` may be two and a half.
    fn question_mixed_number(&mut self, whole: &Expr, fraction: &Expr) {
        let Form::Product(parts) = &fraction.form else {
            return;
        };
        let is_numeric =
            whole.literal().is_some() && parts.iter().all(|part| part.1.literal().is_some());
        if is_numeric && self.written(&fraction.span).starts_with("\\frac") {
            let (start, end) = (
                whole.span.start
                    + self
                        .written(&whole.span)
                        .find(char::is_numeric)
                        .unwrap_or(0),
                fraction.span.end,
            );
            let edits = [(start, "("), (fraction.span.start, " + "), (end, ")")];
            self.ask(
                &(start..end),
                "a product, and not for a mixed number",
                "Add the fraction",
                &edits,
            );
        }
    }

    /// The exponent of `y^1-a`, where the 1 alone is pointless.
    pub(super) fn question_sum(&mut self, left: &Expr, right: &Expr) {
        let last = match &left.form {
            Form::Product(factors) => &factors[factors.len() - 1].1,
            _ => left,
        };
        let exponent = self.bare_power(last).map(|parts| &parts[1]);

        if let Some(exponent) =
            exponent.filter(|exponent| is_one(exponent) && self.is_tight(left, right))
        {
            let end = match &right.form {
                Form::Product(factors) => glued_end(factors),
                _ => right.span.end,
            };
            self.offer(last, exponent.span.start..end, EXPONENTS);
        }
    }

    /// `3e1` in a text that has a name e1.
    pub(super) fn question_number(&mut self, number: &Token) {
        let span = number.span();
        let written = self.written(&span);
        let Some(mark) = written.bytes().position(|byte| byte | 0x20 == b'e') else {
            return;
        };
        // No one multiplies by 1.
        if &written[..mark] == "1" {
            return;
        }
        let is_signed = written.contains(['+', '-']);
        let name = self.names.find(if is_signed {
            &written[mark..=mark]
        } else {
            &written[mark..]
        });
        let role = name.map(|name| self.vocabulary.role(name));
        if role.is_some_and(|role| {
            if is_signed {
                role.is_subject
            } else {
                role.uses > 0
            }
        }) {
            self.ask(
                &span,
                "one number, and not for a multiple of a name",
                "Read the e as a name",
                &[(span.start + mark, "*")],
            );
        }
    }

    /// Some books repeat the sign at which a line is broken.
    pub(super) fn question_sign(&mut self) {
        let (before, sign) = (self.previous(), self.peek());
        if sign.gap == Gap::Line && sign.is('-') && before.is('-') {
            Question {
                note: "The minus at the end of a line and the one that begins the next were taken for a plus.".into(),
                label: "Read them as one minus".into(),
                edits: vec![(before.span(), String::new())],
            }
            .join(self.questions);
        }
    }

    /// The next sign may end a positive or negative part, as in `(x - 1)^+y`. No one takes that of e or of 2.
    pub(super) fn question_part(&mut self, base: &Expr) {
        if self.is_e(base) || base.literal().is_some() {
            return;
        }
        let span = base.span.start..self.peek().span().end;
        let sign = if self.peek().is('-') { "-" } else { "" };
        let part = format!("max(0, {sign}{})", self.written(&base.span));
        Question {
            note: format!(
                "The last sign of {} was taken to begin an exponent.",
                quoted(self.written(&span))
            ),
            label: format!("Read it as {part}"),
            edits: vec![(span, format!(" {part}"))],
        }
        .join(self.questions);
    }

    fn is_e(&self, base: &Expr) -> bool {
        base.name()
            .is_some_and(|name| self.names.spelling(name) == "e")
    }

    /// Says what `span` was taken for, and offers the `insertions`.
    fn ask(&mut self, span: &Span, meaning: &str, label: &str, insertions: &[(usize, &str)]) {
        Question {
            note: format!("{} was taken for {meaning}.", quoted(self.written(span))),
            label: label.into(),
            edits: insertions
                .iter()
                .map(|&(at, text)| (at..at, text.into()))
                .collect(),
        }
        .join(self.questions);
    }

    /// Whether it has no brackets around it, and is not written in LaTeX or raised.
    fn is_bare(&self, expr: &Expr) -> bool {
        let written = self.written(&expr.span);
        let first = written.trim_start_matches(['-', '−']).chars().next();
        first.is_some_and(|c| {
            c.is_ascii_alphanumeric() || c == '.' || c == '\\' || ('Α'..='ω').contains(&c)
        }) && !written.contains('{')
    }

    fn bare_power<'e>(&self, expr: &'e Expr) -> Option<&'e [Expr; 2]> {
        match &expr.form {
            Form::Negated(operand) => self.bare_power(operand),
            Form::Power { parts, .. } => {
                let is_enclosed = parts[1].span.end < expr.span.end;
                (!is_enclosed && self.is_bare(&parts[1])).then_some(parts)
            }
            _ => None,
        }
    }

    fn bare_radicand(&self, expr: &Expr) -> Option<Span> {
        let Form::Call(Callee::Builtin("sqrt"), arguments) = &expr.form else {
            return None;
        };
        let is_sign = self.written(&expr.span).starts_with('√');
        (is_sign && self.is_bare(&arguments[0])).then(|| arguments[0].span.clone())
    }

    /// The exponent of `x^2/5`, and whether it looks like a root by itself: the 1 of `x^1/2` is
    /// pointless, and ⅔ is a usual exponent, as 2/4 is not.
    fn root(&self, pair: &[Factor]) -> Option<(Span, bool)> {
        let [(_, power), (Joint::Over, divisor)] = pair else {
            return None;
        };
        let [_, exponent] = self.bare_power(power)?;
        let above = exponent.literal()?.value.abs();
        let below = divisor
            .literal()
            .filter(|_| self.is_tight(power, divisor))
            .map(|below| below.value);
        let is_usual =
            above == 1.0 || below.is_some_and(|below| USUAL_ROOTS.contains(&(above, below)));
        (is_usual || below.is_some_and(|below| above < below))
            .then(|| (exponent.span.clone(), is_usual))
    }

    fn is_tight(&self, left: &Expr, right: &Expr) -> bool {
        let between = self.source.get(left.span.end..right.span.start);
        between.is_some_and(|between| !between.contains(char::is_whitespace))
    }

    /// The exponent of `e^-2y`, `2^3x` or `e^-x/2`, which seems to go on. That of `x^2y` does not.
    fn cut_exponent(&self, pair: &[Factor]) -> Option<Span> {
        let [(_, power), (joint, next)] = pair else {
            return None;
        };
        let [base, exponent] = self.bare_power(power)?;
        let is_e = self.is_e(base);
        let is_signed = matches!(exponent.form, Form::Negated(_));
        let is_number = exponent.literal().is_some();
        let is_tight = self.is_tight(power, next);
        let goes_on = match joint {
            Joint::Touching | Joint::Bracket => {
                is_e || is_signed || !is_number || base.literal().is_some()
            }
            Joint::Spaced => is_e && is_number,
            Joint::Over => is_e && is_signed && is_tight,
            _ => is_e && is_number && is_tight,
        };
        goes_on.then(|| exponent.span.clone())
    }

    /// Offers brackets around `span`, which follows the beginning of `first`.
    fn offer(&mut self, first: &Expr, span: Span, label: &str) {
        let pieces = [first.span.start..span.start, span.clone()].map(|span| self.source.get(span));
        let [Some(head), Some(tail)] = pieces else {
            return;
        };
        let part = match label {
            DIVISORS => "divisor",
            RADICANDS => "root",
            _ => "exponent",
        };
        Question {
            note: format!(
                "In {}, the {part} was taken to end at its first term, so this is not {}.",
                quoted(&format!("{head}{tail}")),
                quoted(&format!("{head}({tail})"))
            ),
            label: label.into(),
            edits: vec![
                (span.start..span.start, "(".into()),
                (span.end..span.end, ")".into()),
            ],
        }
        .join(self.questions);
    }
}

/// No exponent or divisor is meant to have more factors.
const MOST_GLUED: usize = 20;
const USUAL_ROOTS: [(f64, f64); 5] = [(2.0, 3.0), (3.0, 2.0), (3.0, 4.0), (4.0, 3.0), (5.0, 2.0)];
const ROOTS: &str = "Read the fraction as the exponent";
const EXPONENTS: &str = "Put it all in the exponent";
const DIVISORS: &str = "Divide by the whole product";
const RADICANDS: &str = "Put it all under the root";

/// Where the first of `factors` ends, with those that touch it.
fn glued_end(factors: &[Factor]) -> usize {
    let is_glued = |factor: &&Factor| matches!(factor.0, Joint::Touching | Joint::Bracket);
    let last = factors[1..]
        .iter()
        .take(MOST_GLUED)
        .take_while(is_glued)
        .last();
    last.unwrap_or(&factors[0]).1.span.end
}

/// The last two of `factors` are a fraction such as the 1/2 of `1/2x`. No one writes a whole
/// coefficient as the 1000/2 of `1000/2q`.
fn is_coefficient(factors: &[Factor]) -> bool {
    let [.., (_, above), (_, below)] = factors else {
        return false;
    };
    let terms = above.literal().zip(below.literal());
    terms.is_some_and(|(above, below)| (above.value / below.value).fract() != 0.0)
}
