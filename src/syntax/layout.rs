//! Finds the lines of a text as a reader does: brackets pair up, equation numbers go, and a
//! statement goes on in the next line where it must.

use std::ops::Range;

use super::names::Names;
use super::tags::Page;
use super::token::{Gap, Kind, Token, Word, after, at, clause_heading, outermost, span_of};
use super::tree::Question;
use crate::error::{Error, Result};
use crate::words::quoted;

/// The tokens of a line, by their places. `subject to` stands alone.
pub type Line = Range<usize>;

pub fn lines(
    tokens: &mut Vec<Token>,
    page: &Page,
    questions: &mut Vec<Question>,
) -> Result<Vec<Line>> {
    pair_brackets(tokens)?;
    mark_short_heading(tokens, page.names);
    let tags = page.tags(tokens, &segments(tokens), questions);
    if !tags.is_empty() {
        remove(tokens, &tags);
    }
    let is_filler = |token: &Token| token.word == Word::Filler || token.is(':');
    let segments: Vec<Segment> = segments(tokens)
        .into_iter()
        .filter(|places| !tokens[places.clone()].iter().all(is_filler))
        .map(|places| Segment::of(tokens, places))
        .collect();
    let mut lines: Vec<Segment> = Vec::new();
    let mut is_constraint = false;
    for (place, next) in segments.iter().enumerate() {
        is_constraint |= tokens[next.places.start].kind == Kind::SubjectTo;
        let joins = |line: &&mut Segment| {
            let wrapped = Wrapped::find(tokens, line, &segments[place..]).filter(|_| is_constraint);
            wrapped.map_or_else(
                || line.goes_on_in(next, tokens),
                |wrapped| wrapped.joins(page.source, questions),
            )
        };
        match lines.last_mut().filter(joins) {
            Some(line) => line.extend(next, tokens),
            None => lines.push(next.clone()),
        }
    }
    let without_comma = |line: Segment| {
        let Range { start, end } = line.places;
        start..end - usize::from(tokens[end - 1].is(','))
    };
    let lines = lines.into_iter().map(without_comma);
    Ok(lines.filter(|line| !line.is_empty()).collect())
}

/// A lone `st` between an objective and a term is `subject to`, in a text that has no other.
fn mark_short_heading(tokens: &mut [Token], names: &Names) {
    let spellings = ["st", "ST", "St"].map(|spelling| names.find(spelling));
    let is_short = |token: &Token| token.is_name() && spellings.contains(&token.name());
    let mut headings = (1..tokens.len())
        .filter(|&place| is_short(&tokens[place]) || tokens[place].kind == Kind::SubjectTo);
    let (Some(place), None) = (headings.next(), headings.next()) else {
        return;
    };
    let (before, next) = (&tokens[place - 1], at(tokens, place + 1));
    let is_before_term = next.begins_term() || (next.is('-') && at(tokens, place + 2).touches());
    let is_apart = !(before.is_operator() || before.is_relation() || tokens[place].touches());
    let has_objective = tokens[..place].iter().any(Token::is_objective_word);
    let has_claim = tokens[place..].iter().any(Token::is_relation);
    if is_apart
        && has_objective
        && has_claim
        && (next.is(':') || next.gap == Gap::Line || (is_before_term && !next.touches()))
    {
        tokens[place].kind = Kind::SubjectTo;
    }
}

pub fn closer_of(opener: Kind) -> char {
    match opener {
        Kind::Open('[') => ']',
        Kind::Open('{') => '}',
        _ => ')',
    }
}

pub fn never_closed(opener: &Token) -> Error {
    let Kind::Open(bracket) = opener.kind else {
        unreachable!("only a bracket is closed")
    };
    let closer = closer_of(opener.kind);
    let message = format!("This {bracket} is never closed. Add {closer} where it ends.");
    Error::at(opener.span(), message)
}

/// Gives each opening bracket its reach. One that closes nothing may be that of `1)`.
pub fn pair_brackets(tokens: &mut [Token]) -> Result<()> {
    let mut open = Vec::new();
    for place in 0..tokens.len() {
        match tokens[place].kind {
            Kind::Open(_) => open.push(place),
            Kind::Close(closer) => {
                let Some(opening) = open.pop() else { continue };
                let is_interval = at(tokens, opening.wrapping_sub(1)).is_membership();
                if closer != closer_of(tokens[opening].kind) && !is_interval {
                    let fits = |&outer: &usize| closer == closer_of(tokens[outer].kind);
                    return Err(match open.iter().any(fits) {
                        true => never_closed(&tokens[opening]),
                        false => mismatch(&tokens[opening], &tokens[place]),
                    });
                }
                tokens[opening].reach = (place - opening) as u32;
            }
            _ => {}
        }
    }
    open.first()
        .map_or(Ok(()), |&opening| Err(never_closed(&tokens[opening])))
}

pub fn mismatch(opener: &Token, closer: &Token) -> Error {
    let meant = closer_of(opener.kind);
    let message = format!("This bracket does not match. Did you mean {meant}?");
    Error::at(closer.span(), message)
}

/// The stretches between line breaks, semicolons and `subject to`, outside every bracket.
fn segments(tokens: &[Token]) -> Vec<Range<usize>> {
    let (mut segments, mut first) = (Vec::new(), 0);
    let mut close = |first: &mut usize, end: usize, next: usize| {
        segments.extend((*first < end).then_some(*first..end));
        *first = next;
    };
    for (place, token) in outermost(tokens) {
        if token.gap == Gap::Line || token.kind == Kind::SubjectTo {
            close(&mut first, place, place);
        }
        match token.kind {
            Kind::SubjectTo => close(&mut first, place + 1, place + 1),
            Kind::Sign(';') if tokens[first].word != Word::Start => {
                close(&mut first, place, place + 1)
            }
            Kind::Sign(':') if first == place => first += 1,
            _ => {}
        }
    }
    close(&mut first, tokens.len(), 0);
    segments
}

fn remove(tokens: &mut Vec<Token>, tags: &[Range<usize>]) {
    for tag in tags {
        if tokens[tag.start].gap == Gap::Line && tag.end < tokens.len() {
            tokens[tag.end].gap = Gap::Line;
        }
        for token in &mut tokens[tag.clone()] {
            token.kind = Kind::End;
        }
    }
    tokens.retain(|token| token.kind != Kind::End);
}

#[derive(Clone)]
struct Segment {
    places: Range<usize>,
    /// Whether it has a relation or a ⊥ before any clause, and so could be a statement.
    is_whole: bool,
    /// Where its last statement begins, if that has none yet.
    unfinished: Option<usize>,
}

/// Whether the token at `place` may part two statements of a line.
fn parts_statements(line: &[Token], place: usize) -> bool {
    let token = &line[place];
    let begins = token.begins_term() || (token.is('-') && at(line, place + 1).touches());
    let is_column =
        token.gap == Gap::Column && begins && at(line, place.wrapping_sub(1)).ends_term();
    token.is(',') || token.word == Word::And || is_column
}

fn is_list(tokens: &[Token]) -> bool {
    tokens.iter().all(|token| token.is_name() || token.is(','))
}

impl Segment {
    fn of(tokens: &[Token], places: Range<usize>) -> Self {
        let line = &tokens[places.clone()];
        let (mut is_whole, mut unfinished) = (false, Some(0));
        for (place, token) in outermost(line) {
            if token.word == Word::For && clause_heading(&line[place..]).is_some() {
                break;
            } else if matches!(token.kind, Kind::Relation(_) | Kind::Perp) {
                (is_whole, unfinished) = (true, None);
            } else if unfinished.is_none() && parts_statements(line, place) {
                unfinished = Some(place + usize::from(token.is(',') || token.word == Word::And));
            }
        }
        // The names of `0 <= x, y` end a statement, and begin none.
        let unfinished = unfinished.filter(|&first| !(is_whole && is_list(&line[first..])));
        Self {
            unfinished: unfinished.map(|first| places.start + first),
            places,
            is_whole,
        }
    }

    fn extend(&mut self, next: &Self, tokens: &[Token]) {
        let line = &tokens[next.places.clone()];
        let parting = outermost(line).find(|&(place, _)| parts_statements(line, place));
        let begins_anew = parting.filter(|_| tokens[self.places.end - 1].is_relation());
        self.unfinished = match (next.is_whole, begins_anew) {
            (true, _) => next.unfinished,
            (false, Some((place, _))) if place + 1 < line.len() => {
                Some(next.places.start + place + 1)
            }
            (false, _) => self.unfinished,
        };
        self.places.end = next.places.end;
        self.is_whole |= next.is_whole;
    }

    /// Whether a statement that has come this far goes on in `next`.
    fn goes_on_in(&self, next: &Self, tokens: &[Token]) -> bool {
        let (own, line) = (&tokens[self.places.clone()], &tokens[next.places.clone()]);
        let (last, first) = (&own[own.len() - 1], &line[0]);
        let is_keyword = matches!(first.word, Word::Start | Word::Free | Word::Bounds)
            || (first.is_objective_word() && first.span().len() > "\\max".len());
        // The + of `x ∈ R+` is no operator.
        let ends_in_set = last.is('+')
            && own.iter().rev().take(5).any(Token::is_membership)
            && first.kind != Kind::Perp;
        if self.places.end < next.places.start || [last.kind, first.kind].contains(&Kind::SubjectTo)
        {
            false
        } else if clause_heading(line).is_some() {
            true
        } else if is_keyword || ends_in_set {
            false
        } else if awaits_objective(own)
            || [last.kind, first.kind].contains(&Kind::Perp)
            || first.is_relation()
        {
            true
        } else if next.is_whole {
            let is_assignment = first.is_name() && at(line, 1).is_equals();
            let is_plain = |token: &Token| {
                !token.is_claim() && (token.word == Word::None || token.word == Word::Sum)
            };
            let is_wrapped = |from: usize| {
                let is_sum = || tokens[from..self.places.end].iter().all(is_plain);
                last.is_operator() || last.is(':') || (first.is_operator() && is_sum())
            };
            let is_limit = first.is_number() && line.len() > 1 && parts_statements(line, 1);
            (last.is_relation() && is_limit)
                || (self.unfinished.is_some_and(is_wrapped) && !is_assignment)
        } else if last.is(',') {
            !self.is_whole || is_list(line) || own[0].word == Word::Start
        } else {
            let is_player =
                first.word == Word::Over && at(line, 1).is_name() && !at(line, 1).is_claim();
            last.is_operator() || first.is_operator() || last.is_relation() || is_player
        }
    }
}

/// Whether `line` is no more than `minimize:` or `min_{x, y}`.
fn awaits_objective(line: &[Token]) -> bool {
    let heading = if at(line, 1).is('_') {
        after(line, 2)
    } else {
        1
    };
    line[0].is_objective_word() && line.len() == heading + usize::from(line[line.len() - 1].is(':'))
}

/// After a whole constraint: lines that begin with a minus and have no relation, and then one that
/// has. They may end the constraint above, or begin the one below.
struct Wrapped<'a> {
    above: &'a [Token],
    first: &'a [Token],
    /// The first token of the line with the relation, and the one before it.
    seam: [&'a Token; 2],
}

impl<'a> Wrapped<'a> {
    /// Beyond this many lines, a sum belongs to the constraint that it follows.
    const LONGEST: usize = 200;

    fn find(tokens: &'a [Token], line: &Segment, rest: &[Segment]) -> Option<Self> {
        let (above, first) = (
            &tokens[line.places.clone()],
            &tokens[rest[0].places.clone()],
        );
        let is_open =
            line.unfinished.is_none() && above[above.len() - 1].ends_term() && !rest[0].is_whole;
        if !(is_open && first[0].is('-')) || line.places.end < rest[0].places.start {
            return None;
        }
        let seam = |segment: &Segment| {
            [segment.places.start - 1, segment.places.start].map(|at| &tokens[at])
        };
        let is_joined = |segment: &&Segment| {
            let [last, first] = seam(segment);
            last.is_operator() || first.is_operator() || first.is_relation()
        };
        let mut joined = rest[1..].iter().take(Self::LONGEST).take_while(is_joined);
        let seam = seam(joined.find(|segment| segment.is_whole)?);
        Some(Self { above, first, seam })
    }

    /// Whether they go with the constraint above.
    fn joins(&self, source: &str, questions: &mut Vec<Question>) -> bool {
        let [last, opening] = self.seam;
        let is_complete = self.above[self.above.len() - 1].is_number();
        let has_lower_limit = self
            .above
            .iter()
            .take_while(|t| !t.is_relation())
            .all(|t| !t.is_name());
        let is_one_chain = opening.is_relation() && has_lower_limit;
        let is_negated = opening.is('+') && at(self.first, 1).touches();
        let begins_anew = is_complete && !is_one_chain && (opening.is_relation() || is_negated);
        if last.is_operator() || begins_anew {
            return false;
        }
        let span = span_of(self.first);
        let edits = vec![(span.start..span.start, "; ".into())];
        Question {
            note: format!(
                "The line {} was taken to go on from the constraint above it.",
                quoted(&source[span])
            ),
            label: "Begin a new constraint there".into(),
            edits,
        }
        .join(questions);
        true
    }
}
