//! Rewrites the habits of printed models, which would otherwise be read as mathematics.

use std::collections::{HashMap, HashSet};

use super::forms::Form;
use super::lexer::{Kind, Token};
use super::sets;
use super::statement::{braced_subscript, is_objective_word};
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::words::split_index;

/// Statements that a bound on a whole vector may be spread into.
const MOST_SPREAD: usize = 200_000;

pub fn tidy(statements: Vec<Vec<Token>>) -> Result<Vec<Vec<Token>>> {
    let mut uses = HashMap::<&str, usize>::new();
    statements
        .iter()
        .flatten()
        .filter_map(Token::name)
        .for_each(|name| *uses.entry(name).or_default() += 1);
    let statements: Vec<Vec<Token>> = statements
        .iter()
        .flat_map(|tokens| without_subscript(tokens, &uses))
        .collect();
    let is_data = |three: &&[Token]| {
        three[1].is_equals()
            && matches!(&three[2].kind, Kind::Form(form) if matches!(**form, Form::Table(_)))
    };
    let data: HashSet<&str> = statements
        .iter()
        .flat_map(|tokens| tokens.windows(3))
        .filter(is_data)
        .filter_map(|three| three[0].stem())
        .collect();
    let parts = statements
        .iter()
        .flat_map(|tokens| split_conjunctions(without_equation_number(tokens), &data));
    let is_filler = |tokens: &[Token]| {
        tokens
            .iter()
            .all(|token| token.is_word(&["end", "the", "constraints"]))
    };
    let plain = parts
        .filter(|tokens| !is_filler(tokens))
        .map(sets::as_bounds);
    spread_vector_bounds(&plain.collect::<Result<Vec<_>>>()?)
}

/// `min_x …` and `min_{x, y} …` as `min …`, since every name is a variable anyway. The bounds in
/// `min_{x >= 2} …` become a statement of their own.
fn without_subscript(tokens: &[Token], uses: &HashMap<&str, usize>) -> Vec<Vec<Token>> {
    let (first, rest) = (&tokens[0], &tokens[1..]);
    if let Some(subscript) = braced_subscript(tokens) {
        let objective = [&tokens[..1], &rest[subscript.len() + 2..]].concat();
        let is_list = subscript
            .iter()
            .all(|token| token.is(',') || (token.name().is_some() && !token.is_claim()));
        return if is_list {
            vec![objective]
        } else {
            vec![objective, subscript.to_vec()]
        };
    }
    // A name such as min_price is used more than once, or has a bound or a value.
    let is_about_name = |token: &Token| {
        token.kind == Kind::Perp
            || token.is_claim() && !(token.is_equals() && rest[0].name().is_some())
    };
    let keyword = first
        .name()
        .filter(|name| uses[name] == 1)
        .and_then(|name| name.split_once('_'));
    match keyword.map(|(word, _)| Token {
        kind: Kind::Name(word.into()),
        span: first.span.clone(),
    }) {
        Some(keyword)
            if is_objective_word(&keyword)
                && !rest.is_empty()
                && !rest.iter().any(is_about_name) =>
        {
            vec![[&[keyword], rest].concat()]
        }
        _ => vec![tokens.to_vec()],
    }
}

/// Copied from a PDF, x₁² becomes `x12` or `x21`. Gives the power, where its base is known and the
/// index before is not.
pub fn flattened_power(name: &str, is_known: impl Fn(&str) -> bool) -> Option<String> {
    let (stem, digits) = split_index(name);
    let index: u32 = digits.parse().ok()?;
    let readings = [
        digits.split_at(digits.len() - 1),
        (&digits[1..], &digits[..1]),
    ];
    let (base, exponent) = readings.into_iter().find(|&(base, exponent)| {
        matches!(exponent, "2" | "3")
            && stem.chars().count() == 1
            && is_known(&format!("{stem}{base}"))
    })?;
    (!is_known(&format!("{stem}{}", index - 1))).then(|| format!("{stem}{base}^{exponent}"))
}

/// The message for a name that is probably a slip for `meant`.
pub fn doubt(name: &str, meant: &str) -> String {
    format!("Did you mean {meant}? If {name} is a variable of its own, add the line “{name} >= 0”.")
}

/// Drops `(1)` from either end of a constraint, and `1.` or `1)` from its beginning, where a space
/// sets it apart.
fn without_equation_number(mut tokens: &[Token]) -> &[Token] {
    let whole = |token: &Token| matches!(token.kind, Kind::Number(Numeral { value, .. }) if value.fract() == 0.0 && value < 1000.0);
    let is_tag = |part: &[Token]| matches!(part, [open, number, close] if open.kind == Kind::Open('(') && whole(number) && close.kind == Kind::Close(')'));
    let is_apart = |tokens: &[Token], at: usize| tokens[at - 1].span.end < tokens[at].span.start;
    let lead = match tokens {
        _ if tokens.get(..3).is_some_and(is_tag) => 3,
        [number, close, ..] if whole(number) && close.kind == Kind::Close(')') => 2,
        // The point is part of the number's token.
        [
            Token {
                kind: Kind::Number(Numeral { value, .. }),
                span,
            },
            ..,
        ] if whole(&tokens[0]) && span.len() == value.to_string().len() + 1 => 1,
        _ => 0,
    };
    if lead > 0
        && tokens
            .get(lead)
            .is_some_and(|next| next.begins_term() || next.is('-'))
        && is_apart(tokens, lead)
    {
        tokens = &tokens[lead..];
    }
    match tokens.len().checked_sub(3) {
        Some(at @ 2..)
            if is_tag(&tokens[at..])
                && is_apart(tokens, at)
                && tokens[at - 1].ends_term()
                && !super::parser::is_function(&tokens[at - 1])
                && !tokens[0].is_word(&["start"]) =>
        {
            &tokens[..at]
        }
        _ => tokens,
    }
}

/// Whether the relations around a comma differ, as in `2x <= b, x >= 0`, so that they cannot be
/// those of one chain.
fn has_turned(before: &[Token], after: &[Token]) -> bool {
    const NEAREST: usize = 4;
    let relations = before
        .iter()
        .rev()
        .take(2)
        .find(|token| token.is_relation())
        .zip(after.iter().take(NEAREST).find(|token| token.is_relation()));
    relations.is_some_and(|(left, right)| left.kind != right.kind)
}

/// `x >= 0, y >= 0` and `x <= 3 and x >= 1` are two statements each; `0 <= x, y <= 1` is one.
/// `A*x >= b, x >= 0` is two where b is among the vectors of `data`.
fn split_conjunctions<'a>(tokens: &'a [Token], data: &HashSet<&str>) -> Vec<&'a [Token]> {
    let last_claim = tokens
        .iter()
        .rposition(Token::is_claim)
        .filter(|_| !tokens[0].is_word(&["start"]));
    let (mut parts, mut from, mut depth, mut has_claim) = (Vec::new(), 0, 0, false);
    for (at, token) in tokens.iter().enumerate().take(last_claim.unwrap_or(0)) {
        depth += i32::from(matches!(token.kind, Kind::Open(_)))
            - i32::from(matches!(token.kind, Kind::Close(_)));
        let is_decimal_mark = || {
            matches!(tokens[at + 1].kind, Kind::Number(_))
                && tokens[at + 1].span.start == token.span.end
        };
        let is_in_list = || {
            tokens[at - 1]
                .name()
                .is_some_and(|name| !data.contains(name))
                && !has_turned(&tokens[from..at], &tokens[at..])
                && !tokens[at - 1].is_claim()
                && !tokens[from..at]
                    .iter()
                    .rev()
                    .take(4)
                    .any(Token::is_membership)
        };
        if has_claim
            && depth == 0
            && (token.is_word(&["and"]) || (token.is(',') && !is_in_list() && !is_decimal_mark()))
        {
            parts.push(&tokens[from..at]);
            (from, has_claim) = (at + 1, false);
        }
        has_claim |= token.is_claim();
    }
    parts.push(&tokens[from..]);
    parts
}

/// `x >= 0` or `x_i >= 0` beside x1, x2, … is about each of them, unless that name is used
/// otherwise too.
fn spread_vector_bounds(statements: &[Vec<Token>]) -> Result<Vec<Vec<Token>>> {
    let subject = |tokens: &[Token]| {
        let mut names = tokens
            .iter()
            .enumerate()
            .filter(|(_, token)| token.name().is_some() && !token.is_word(&["free"]));
        let is_bound = (2..=7).contains(&tokens.len())
            && !tokens
                .iter()
                .any(|token| token.is_equals() || matches!(token.kind, Kind::Perp | Kind::Form(_)));
        names
            .next()
            .filter(|_| is_bound && names.next().is_none())
            .map(|(at, _)| at)
    };
    let others = statements
        .iter()
        .filter(|tokens| subject(tokens).is_none())
        .flat_map(|tokens| tokens.iter().filter_map(Token::name));
    let (mut families, mut used) = (HashMap::<&str, Vec<&str>>::new(), HashSet::new());
    for name in others.filter(|&name| used.insert(name)) {
        families.entry(split_index(name).0).or_default().push(name);
    }

    let has_no_terms = |tokens: &&Vec<Token>| {
        !tokens.windows(2).any(|pair| {
            pair[0].name().is_some()
                && matches!(pair[1].kind, Kind::Symbol('+' | '-' | '*' | '/' | '^'))
        })
    };
    let bounds = statements
        .iter()
        .filter(has_no_terms)
        .filter(|tokens| tokens.iter().any(Token::is_claim));
    let declared: HashSet<&str> = bounds.flatten().filter_map(Token::name).collect();

    let mut spread = Vec::new();
    for tokens in statements {
        let family = subject(tokens).and_then(|at| {
            let name = tokens[at].name()?;
            let stem = ["_i", "_j", "ᵢ", "ⱼ"]
                .iter()
                .find_map(|index| name.strip_suffix(index))
                .unwrap_or(name);
            let is_free_name = !used.contains(name) && !used.contains(stem);
            Some((
                at,
                families
                    .get(stem)
                    .filter(|family| is_free_name && spread.len() + family.len() <= MOST_SPREAD)?,
            ))
        });
        let Some((at, family)) = family else {
            spread.push(tokens.to_vec());
            continue;
        };
        for &member in family {
            // The bound would declare a name that must still be questioned.
            if let Some(power) = flattened_power(member, |name| used.contains(name))
                .filter(|_| !declared.contains(member))
            {
                let place = statements
                    .iter()
                    .flatten()
                    .find(|token| token.name() == Some(member))
                    .unwrap_or(&tokens[at]);
                return Err(Error::at(place.span.clone(), doubt(member, &power)));
            }
            let mut copy = tokens.to_vec();
            copy[at].kind = Kind::Name(member.into());
            spread.push(copy);
        }
    }
    Ok(spread)
}
