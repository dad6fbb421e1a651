//! Finds the equation numbers of a printed model: `(2.1)` or `[3]` after a line, and `(a)`, `1.` or
//! `1)` before it. One that could be a factor is asked about, unless its neighbours settle that.

use std::ops::Range;

use super::names::Names;
use super::token::{Gap, Kind, Token, Word, at, outermost, span_of};
use super::tree::Question;
use crate::words::quoted;

/// No equation number has more characters.
const LONGEST: usize = 12;
/// Or a larger number.
const LARGEST: u32 = 999;

#[derive(Clone, PartialEq)]
enum Spelling {
    /// It can be no factor, as `1)` or `(A.2)`.
    Certain,
    /// The 2 and the 1 of `(2.1)`.
    Numbers(Vec<u32>),
    /// `(0.5)` or `(1200)`
    Unlikely,
    /// `-- (1)`, which may be a term.
    Dashed,
    /// `(2a)`, `(P)` or `(ii)`
    Letters { is_name_of_text: bool },
}

struct Tag {
    /// With any punctuation that leads to it.
    tokens: Range<usize>,
    spelling: Spelling,
    is_leading: bool,
    /// What parts it from the formula.
    gap: Gap,
}

impl Tag {
    fn is_far(&self) -> bool {
        self.gap >= Gap::Wide
    }
}

pub struct Page<'a> {
    pub source: &'a str,
    pub names: &'a Names,
    pub is_function: &'a dyn Fn(&Token) -> bool,
}

impl Page<'_> {
    /// `segments` are the stretches of `tokens` between the ends of lines. Gives the places of the
    /// tokens that are no part of the mathematics.
    pub fn tags(
        &self,
        tokens: &[Token],
        segments: &[Range<usize>],
        questions: &mut Vec<Question>,
    ) -> Vec<Range<usize>> {
        let mut tags = Vec::new();
        for segment in segments {
            let line = &tokens[segment.clone()];
            let before = at(tokens, segment.start.wrapping_sub(1));
            let goes_on = before.is_operator() || before.is_relation() || before.kind == Kind::Perp;
            let leading = self.leading(line).filter(|_| !goes_on);
            let rest = leading.as_ref().map_or(0, |tag| tag.tokens.end);
            let trailing = self.trailing(line, before);
            let trailing = trailing.filter(|tag| tag.tokens.start >= rest);
            tags.extend(
                leading
                    .into_iter()
                    .chain(trailing)
                    .chain(full_stop(line, at(tokens, segment.end)))
                    .map(|tag| Tag {
                        tokens: segment.start + tag.tokens.start..segment.start + tag.tokens.end,
                        ..tag
                    }),
            );
        }
        self.look_up_letters(tokens, &mut tags);
        let company = [false, true].map(|is_leading| Company::of(&tags, is_leading));
        let mut found = Vec::new();
        for tag in tags {
            let (is_tag, is_doubtful) = company[usize::from(tag.is_leading)].settle(&tag);
            if is_doubtful {
                self.question(&tag, is_tag, tokens).join(questions);
            }
            found.extend(is_tag.then_some(tag.tokens));
        }
        found
    }

    fn question(&self, tag: &Tag, is_tag: bool, tokens: &[Token]) -> Question {
        let span = span_of(&tokens[tag.tokens.clone()]);
        let written = quoted(&self.source[span.clone()]);
        let inner_end = if tag.is_leading { span.end } else { span.start };
        let part = if tag.spelling == Spelling::Dashed {
            "term"
        } else {
            "factor"
        };
        match is_tag {
            true => Question {
                note: format!("{written} was taken for an equation number, and left out."),
                label: "Read it as a factor".into(),
                edits: vec![(inner_end..inner_end, "*".into())],
            },
            false => Question {
                note: format!("{written} was taken for a {part}, and not for an equation number."),
                label: "Read it as an equation number".into(),
                edits: vec![(span, String::new())],
            },
        }
    }

    fn look_up_letters(&self, tokens: &[Token], tags: &mut [Tag]) {
        let is_lettered = |tag: &Tag| matches!(tag.spelling, Spelling::Letters { .. });
        if !tags.iter().any(is_lettered) {
            return;
        }
        let stem = |name| self.names.numbered(name).map_or(name, |parts| parts.0);
        let mut uses = vec![0usize; self.names.count()];
        for name in tokens.iter().filter_map(Token::name) {
            uses[stem(name).place()] += 1;
        }
        let names_of = |tag: &Tag| tokens[tag.tokens.clone()].iter().filter_map(Token::name);
        for name in tags.iter().flat_map(names_of) {
            uses[stem(name).place()] -= 1;
        }
        for tag in tags.iter_mut().filter(|tag| is_lettered(tag)) {
            let is_name_of_text = names_of(tag).all(|name| uses[stem(name).place()] > 0);
            tag.spelling = Spelling::Letters { is_name_of_text };
        }
    }

    /// `None` unless `inside` is spelt like an equation number.
    fn spelling(&self, inside: &[Token]) -> Option<Spelling> {
        let written = self.source.get(span_of(inside))?;
        let mut words = ["Eq.", "eq.", "Eq ", "eq "].into_iter();
        let bare = words.find_map(|word| written.strip_prefix(word));
        let tag = bare.unwrap_or(written).trim_start();
        let tag = tag.trim_end_matches(['\'', '′', '*']);
        let parts = || tag.split(['.', '-', '–']);
        if written.is_empty()
            || written.len() > LONGEST
            || !(tag.is_empty() || parts().all(is_short))
        {
            return None;
        }
        let is_stray = |token: &Token| matches!(token.kind, Kind::Stray(_));
        let has_names = inside.iter().any(Token::is_name);
        let is_dotted = has_names && tag.contains('.');
        if bare.is_some() || is_dotted || inside.iter().any(is_stray) {
            return Some(Spelling::Certain);
        }
        if has_names {
            let is_name_of_text = true;
            return (parts().count() == 1).then_some(Spelling::Letters { is_name_of_text });
        }
        if tag.len() < written.len() {
            return Some(Spelling::Certain);
        }
        let number = |part: &str| {
            let is_plain = tag == "0" || !part.starts_with('0');
            part.parse()
                .ok()
                .filter(|&number| is_plain && number <= LARGEST)
        };
        Some(
            parts()
                .map(number)
                .collect::<Option<_>>()
                .map_or(Spelling::Unlikely, Spelling::Numbers),
        )
    }

    fn bracketed(&self, tokens: &[Token]) -> Option<Spelling> {
        let [open, inside @ .., _] = tokens else {
            return None;
        };
        let is_bracket = matches!(open.kind, Kind::Open('(' | '['));
        (is_bracket && open.reach as usize + 1 == tokens.len()).then(|| self.spelling(inside))?
    }

    fn leading(&self, line: &[Token]) -> Option<Tag> {
        let first = line.first()?;
        let before_mark = || self.spelling(&line[..1]).and(Some((2, Spelling::Certain)));
        let (length, spelling) = match (first.kind, at(line, 1).kind) {
            (Kind::Open(_), _) => {
                let length = 1 + first.reach as usize;
                (length, self.bracketed(line.get(..length)?)?)
            }
            (_, Kind::Close(')')) => before_mark()?,
            (Kind::Name(_), Kind::Stray('.')) if !at(line, 2).touches() => before_mark()?,
            (Kind::Number(_), Kind::Sign(':')) => (1, Spelling::Certain),
            (Kind::Number(_), _) => {
                let number = self.source[first.span()].strip_suffix('.')?.parse().ok();
                let number = number.filter(|&number| number <= LARGEST)?;
                (1, Spelling::Numbers(vec![number]))
            }
            _ => return None,
        };
        let next = at(line, length);
        let is_sum = next.is('-') && !at(line, length + 1).touches();
        let is_before_term = next.begins_term() || next.is('-') || next.is('|') || next.is('‖');
        let fits = match &spelling {
            Spelling::Certain => is_before_term,
            Spelling::Numbers(numbers) if numbers.len() == 1 => is_before_term && !next.touches(),
            _ => is_before_term && !next.touches() && !is_sum,
        };
        // No factor stands before a number or an objective.
        let is_certain = next.is(':') || next.is_number() || next.is_objective_word();
        (fits || next.is(':')).then(|| Tag {
            tokens: 0..length + usize::from(next.is(':')),
            spelling: if is_certain {
                Spelling::Certain
            } else {
                spelling
            },
            is_leading: true,
            gap: next.gap,
        })
    }

    /// `before` ends the line above.
    fn trailing(&self, line: &[Token], before: &Token) -> Option<Tag> {
        let is_punctuation =
            |token: &Token| matches!(token.kind, Kind::Stray('.') | Kind::Sign(','));
        let end = line.len() - usize::from(is_punctuation(line.last()?));
        let is_closed = matches!(at(line, end.wrapping_sub(1)).kind, Kind::Close(_));
        if !is_closed || line[0].word == Word::Start {
            return None;
        }
        let (opening, open) = outermost(&line[..end]).last()?;
        let spelling = self.bracketed(&line[opening..end])?;
        let is_leader = |token: &&Token| is_punctuation(token) || token.is('…') || token.is('-');
        let leaders = line[..opening].iter().rev().take_while(is_leader).count();
        let first = opening - leaders;
        let last = first.checked_sub(1).map_or(before, |last| &line[last]);
        let is_long = |dash: &Token| {
            ["—", "―"].contains(&&self.source[dash.span()])
                && dash.gap >= Gap::Space
                && matches!(spelling, Spelling::Numbers(_) | Spelling::Certain)
        };
        let is_dashed = |dash: &Token| dash.is('-') && dash.gap >= Gap::Wide;
        let is_in_doubt = matches!(spelling, Spelling::Numbers(_))
            && match &line[first..opening] {
                [dash] => is_dashed(dash) && !is_long(dash),
                [dash, other] => dash.is('-') && other.is('-') && other.touches(),
                _ => false,
            };
        let is_operand = match &line[first..opening] {
            [] if open.touches() => !(last.is_number() && matches!(spelling, Spelling::Numbers(_))),
            [] => last.is_objective_word() || last.is_membership(),
            // `- (1)` and `- -(1)` subtract, and `1..(3)` is a range.
            [minus] | [_, minus] if minus.is('-') => !is_in_doubt && !is_long(minus),
            [dots] => dots.is('…') && dots.touches(),
            _ => false,
        };
        let is_after_term = last.ends_term() || last.is('|') || last.is('‖');
        if is_operand || !is_after_term || (self.is_function)(last) {
            return None;
        }
        let ends_sentence =
            last.is_number() && !open.touches() && self.source[last.span()].ends_with('.');
        let is_certain = leaders > 0 || open.gap >= Gap::Column || ends_sentence;
        Some(Tag {
            tokens: first..end,
            spelling: match (is_in_doubt, is_certain) {
                (true, _) => Spelling::Dashed,
                (_, true) => Spelling::Certain,
                _ => spelling,
            },
            is_leading: false,
            gap: open.gap,
        })
    }
}

/// Whether `part` could stand between the points of an equation number. By custom, x, y and z are
/// unknowns, but `(y1)` may name a constraint's multiplier.
fn is_short(part: &str) -> bool {
    let letters = part.replace(|c: char| c.is_ascii_digit(), "");
    let is_roman = letters.chars().all(|c| "iv".contains(c));
    let is_capitals = letters.chars().all(|c| c.is_ascii_uppercase());
    let is_numbered = part.starts_with(['y', 'z']) && letters.len() < part.len();
    let is_plain = letters
        .chars()
        .all(|c| c.is_ascii_alphabetic() && (is_numbered || !"xyz".contains(c)));
    !part.is_empty() && is_plain && (letters.len() <= 2 || is_roman || is_capitals)
}

/// Or MATLAB's `...` between an operator and the term that begins the `next` line.
fn full_stop(line: &[Token], next: &Token) -> Option<Tag> {
    let is_wrap = matches!(line, [.., sign, dots] if sign.is_operator() && dots.is('…'))
        && next.begins_term();
    (is_wrap || line.last()?.kind == Kind::Stray('.')).then_some(Tag {
        tokens: line.len() - 1..line.len(),
        spelling: Spelling::Certain,
        is_leading: false,
        gap: Gap::Space,
    })
}

/// What the tags at one end of the lines say of each other.
struct Company {
    /// Whether their numbers follow each other, as factors would not.
    counts_on: bool,
    /// How many have letters that are no names of the text.
    lettered: usize,
    has_certain: bool,
}

impl Company {
    fn of(tags: &[Tag], is_leading: bool) -> Self {
        let own = || tags.iter().filter(|tag| tag.is_leading == is_leading);
        let run: Vec<(&Tag, u32, &[u32])> = own()
            .filter_map(|tag| match &tag.spelling {
                Spelling::Numbers(numbers) => {
                    let (last, section) = numbers.split_last()?;
                    Some((tag, *last, section))
                }
                _ => None,
            })
            .collect();
        let is_telling = match run[..] {
            [] | [_] => false,
            [(first, number, section), _] => first.is_far() || number <= 2 || !section.is_empty(),
            _ => true,
        };
        let is_counted = run.windows(2).all(|pair| {
            let [(_, number, section), (_, next, next_section)] = [pair[0], pair[1]];
            section == next_section && next == number + 1
        });
        let unknown = Spelling::Letters {
            is_name_of_text: false,
        };
        Self {
            counts_on: is_telling && is_counted,
            has_certain: own().any(|tag| tag.spelling == Spelling::Certain && tag.tokens.len() > 1),
            lettered: own().filter(|tag| tag.spelling == unknown).count(),
        }
    }

    /// Whether `tag` is an equation number, and whether that is in doubt.
    fn settle(&self, tag: &Tag) -> (bool, bool) {
        match tag.spelling {
            Spelling::Certain => (true, false),
            Spelling::Unlikely => (false, tag.is_far() && !tag.is_leading),
            Spelling::Dashed => (false, true),
            // `6(2)` is how products are written, but a copy from a PDF may have lost the space.
            Spelling::Numbers(ref numbers) if !tag.is_leading && tag.gap == Gap::None => (
                false,
                numbers.len() > 1 || self.counts_on && numbers != &[1],
            ),
            Spelling::Numbers(_) if self.counts_on => (true, false),
            // As a factor, 1 would change nothing.
            Spelling::Numbers(ref numbers) => (numbers.len() == 1 || tag.is_far(), numbers != &[1]),
            Spelling::Letters { is_name_of_text } if is_name_of_text => {
                (false, tag.is_far() || self.lettered > 0)
            }
            Spelling::Letters { .. } if tag.is_far() || self.lettered > 1 || self.has_certain => {
                (true, false)
            }
            Spelling::Letters { .. } => (false, true),
        }
    }
}
