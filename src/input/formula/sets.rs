//! Rewrites `x ∈ [0, 4]`, `x ∈ ℝ` and `x unrestricted` as bounds.

use super::lexer::{Kind, Relation, Token, span_of};
use crate::error::{Error, Result};

const WHOLE_NUMBERS: &str = "Variables cannot be restricted to whole numbers: they are continuous.";

/// Any other statement comes back as it is.
pub fn as_bounds(tokens: Vec<Token>) -> Result<Vec<Token>> {
    if let [.., before, last] = &tokens[..]
        && last.is_word(&["integer", "integers", "binary"])
        && (before.begins_term() || before.is(','))
    {
        return Err(Error::at(last.span.clone(), WHOLE_NUMBERS));
    }
    let (claim, condition) =
        tokens.split_at(tokens.iter().position(|token| token.kind == Kind::Perp).unwrap_or(tokens.len()));
    let Some(at @ 1..) = claim.iter().position(Token::is_claim) else { return Ok(tokens) };
    let (names, mark, set) = (&claim[..at], &claim[at], &claim[at + 1..]);
    let token = |kind| Token { kind, span: mark.span.clone() };
    let at_most = [token(Kind::Relation(Relation::AtMost))];
    let free = || [names, &[token(Kind::Name("free".into()))]].concat();
    let is_reals =
        |set: &Token| matches!(set.name().map(|name| name.trim_end_matches('_')), Some("R" | "ℝ" | "Rⁿ" | "ℝⁿ"));
    let is_dimension = |rest: &[Token]| matches!(rest, [] | [Token { kind: Kind::Symbol('^'), .. }, _]);
    let bounds = match set {
        _ if mark.is_word(&["unrestricted"]) && set.iter().all(|word| word.is_word(&["in", "sign"])) => free(),
        _ if !mark.is_membership() => return Ok(tokens),
        [reals, rest @ ..] if is_reals(reals) && is_dimension(rest) => free(),
        [reals, rest @ .., plus] if is_reals(reals) && is_dimension(rest) && plus.is('+') => {
            [&[token(Kind::Number(0.0))], &at_most, names].concat()
        }
        [whole, ..] if matches!(whole.name(), Some("Z" | "N" | "ℤ" | "ℕ")) || whole.kind == Kind::Open('{') => {
            return Err(Error::at(span_of(set), WHOLE_NUMBERS));
        }
        _ => {
            let (lower, upper) = interval(set).ok_or_else(|| {
                Error::at(
                    span_of(&claim[at..]),
                    "A set is written [0, 4], [0, inf), R or R+. A finite end belongs to it.",
                )
            })?;
            [lower, &at_most, names, &at_most, upper].concat()
        }
    };
    Ok([&bounds, condition].concat())
}

fn interval(set: &[Token]) -> Option<(&[Token], &[Token])> {
    let [open, inside @ .., close] = set else { return None };
    let [lower, upper] = inside.split(|token| token.is(',')).collect::<Vec<_>>()[..] else { return None };
    let fits = |end: &[Token], bracket: &Token, [closed, open]: [Kind; 2]| {
        end.last().is_some_and(|last| {
            bracket.kind == closed || (bracket.kind == open && last.kind == Kind::Number(f64::INFINITY))
        })
    };
    (fits(lower, open, ['[', '('].map(Kind::Open)) && fits(upper, close, [']', ')'].map(Kind::Close)))
        .then_some((lower, upper))
}
