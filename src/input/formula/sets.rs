//! Rewrites `x ∈ [0, 4]`, `x ∈ ℝ` and `x unrestricted` as bounds.

use super::lexer::{Kind, Relation, Token, span_of};
use super::statement::labelled;
use crate::error::{Error, Result};
use crate::interval::Numeral;

const WHOLE_NUMBERS: &str = "Variables cannot be restricted to whole numbers: they are continuous.";

/// Any other statement comes back as it is.
pub fn as_bounds(tokens: &[Token]) -> Result<Vec<Token>> {
    if let [.., before, last] = tokens
        && last.is_word(&["integer", "integers", "binary"])
        && (before.begins_term() || before.is(','))
    {
        return Err(Error::at(last.span.clone(), WHOLE_NUMBERS));
    }
    let (claim, condition) = tokens.split_at(
        tokens
            .iter()
            .position(|token| token.kind == Kind::Perp)
            .unwrap_or(tokens.len()),
    );
    let (label, claim) = claim.split_at(claim.len() - labelled(claim).1.len());
    let Some(at @ 1..) = claim.iter().position(Token::is_claim) else {
        return Ok(tokens.to_vec());
    };
    let (names, mark, set) = (&claim[..at], &claim[at], &claim[at + 1..]);
    let token = |kind| Token {
        kind,
        span: mark.span.clone(),
    };
    let at_most = [token(Kind::Relation(Relation::AtMost))];
    let free = || [names, &[token(Kind::Name("free".into()))]].concat();
    // Followed by anything else, `in` is a name.
    let has_set =
        mark.is('∈') || (mark.is_membership() && set.first().is_some_and(Token::begins_term));
    let bounds = match set {
        _ if mark.is_word(&["unrestricted"])
            && set.iter().all(|word| word.is_word(&["in", "sign"])) =>
        {
            free()
        }
        _ if !has_set => return Ok(tokens.to_vec()),
        _ if pluses_of_reals(set) == Some(0) => free(),
        _ if pluses_of_reals(set) == Some(1) => {
            [&[token(Kind::Number(Numeral::ZERO))], &at_most, names].concat()
        }
        [whole, ..]
            if matches!(whole.name(), Some("Z" | "N" | "ℤ" | "ℕ"))
                || whole.kind == Kind::Open('{') =>
        {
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
    Ok([label, &bounds, condition].concat())
}

/// How many pluses adorn ℝ or ℝⁿ, wherever they are written. `None` for any other set.
fn pluses_of_reals(set: &[Token]) -> Option<usize> {
    let (reals, rest) = set.split_first()?;
    let mut others = rest.iter().enumerate().filter(|(_, token)| {
        !matches!(
            token.kind,
            Kind::Symbol('+' | '^') | Kind::Open('{') | Kind::Close('}')
        )
    });
    let is_dimension = |(at, token): (usize, &Token)| {
        token.begins_term() && rest[..at].iter().any(|before| before.is('^'))
    };
    let is_reals = matches!(reals.name()?.trim_end_matches('_'), "R" | "ℝ" | "Rⁿ" | "ℝⁿ");
    (is_reals && others.next().is_none_or(is_dimension) && others.next().is_none())
        .then(|| rest.iter().filter(|token| token.is('+')).count())
}

fn interval(set: &[Token]) -> Option<(&[Token], &[Token])> {
    let [open, inside @ .., close] = set else {
        return None;
    };
    let [lower, upper] = inside.split(|token| token.is(',')).collect::<Vec<_>>()[..] else {
        return None;
    };
    let fits = |end: &[Token], bracket: &Token, [closed, open]: [Kind; 2]| {
        end.last().is_some_and(|last| {
            bracket.kind == closed
                || (bracket.kind == open && last.kind == Kind::Number(Numeral::INFINITY))
        })
    };
    (fits(lower, open, ['[', '('].map(Kind::Open))
        && fits(upper, close, [']', ')'].map(Kind::Close)))
    .then_some((lower, upper))
}
