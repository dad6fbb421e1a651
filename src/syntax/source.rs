//! A text in the language's own characters: look-alikes, raised letters and LaTeX are spelt out.
//! Each character keeps the place of what it stands for.

use std::borrow::Cow;
use std::cell::OnceCell;

use foldhash::HashSet;

use super::characters::plain;
use super::latex;
use super::tree::Span;

/// Ends a name without making a space. No text holds it, since it has no width.
pub const SEPARATOR: char = '\u{2063}';

/// Of a longer name, only this many letters are compared.
const LONGEST_BASE: usize = 100;
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴺᵅᵝᵞᵟᶿ";
const RAISED_AS: &str = "0123456789+-()/abcdefghijklmnoprstuvwxyzNαβγδθ";

/// A character, and the bytes that were typed for it.
pub type Placed = (char, Span);

pub struct Source<'a> {
    pub plain: Cow<'a, str>,
    /// For each byte of `plain`. Empty where that is the text itself.
    places: Vec<[u32; 2]>,
}

impl<'a> Source<'a> {
    pub fn of(text: &'a str, reads_latex: bool) -> Self {
        let is_plain = |c: char| c.is_ascii() || "⊥≤≥".contains(c);
        if !text.contains('\\') && (text.is_ascii() || text.chars().all(is_plain)) {
            return Self {
                plain: text.into(),
                places: Vec::new(),
            };
        }
        let placed = |(at, c): (usize, char)| Some((plain(c)?, at..at + c.len_utf8()));
        let mut characters: Vec<Placed> = text.char_indices().filter_map(placed).collect();
        drop_comments(&mut characters);
        if reads_latex && characters.iter().any(|character| character.0 == '\\') {
            characters = latex::translated(&characters);
        }
        let (mut plain, mut places) = (String::new(), Vec::new());
        for (c, span) in lowered(&characters, text) {
            plain.push(c);
            places.resize(plain.len(), [span.start as u32, span.end as u32]);
        }
        Self {
            plain: plain.into(),
            places,
        }
    }

    /// What was typed for these bytes of `plain`, of which there is at least one.
    pub fn typed(&self, bytes: Span) -> [u32; 2] {
        match self.places.is_empty() {
            true => [bytes.start as u32, bytes.end as u32],
            false => {
                let [first, last] = [bytes.start, bytes.end - 1].map(|at| self.places[at]);
                [first[0].min(last[0]), first[1].max(last[1])]
            }
        }
    }
}

/// `%` and `//` right after a term would be a percentage or a division, which must not vanish.
pub fn opens_comment(before: Option<char>, c: char, next: Option<char>) -> bool {
    let stands_apart = before.is_none_or(|before| before.is_whitespace() || before == ';');
    c == '#' || (stands_apart && (c == '%' || (c == '/' && next == Some('/'))))
}

/// Leaves of each comment what cannot be taken for LaTeX.
fn drop_comments(characters: &mut [Placed]) {
    let mut is_comment = false;
    for at in 0..characters.len() {
        let [before, next] = [at.wrapping_sub(1), at + 1].map(|at| Some(characters.get(at)?.0));
        let c = characters[at].0;
        is_comment = c != '\n' && (is_comment || opens_comment(before, c, next));
        if is_comment && matches!(c, '\\' | '{' | '}' | '&') {
            characters[at].0 = '?';
        }
    }
}

fn on_the_line(c: char) -> Option<char> {
    let place = (!c.is_ascii()).then(|| RAISED.chars().position(|raised| raised == c))??;
    RAISED_AS.chars().nth(place)
}

/// Writes `x²` as `x^{2}` and `eˣ` as `e^{x}`. The ᵈ of a demand qᵈ is part of its name: a raised
/// word is an exponent only after `e`, or if the text has it on the line too and does not define
/// the whole.
fn lowered(characters: &[Placed], text: &str) -> Vec<Placed> {
    let words = OnceCell::<[HashSet<String>; 2]>::new();
    let is_exponent = |base: &[Placed], run: &[Placed]| {
        let length = base
            .iter()
            .rev()
            .take(LONGEST_BASE)
            .take_while(|c| c.0.is_alphabetic())
            .count();
        let base: String = base[base.len() - length..].iter().map(|c| c.0).collect();
        let word: String = run.iter().filter_map(|c| on_the_line(c.0)).collect();
        if matches!(&base[..], "" | "e" | "R" | "ℝ") || !word.chars().all(char::is_alphabetic) {
            return true;
        }
        let [written, defined] = words.get_or_init(|| words_of(text));
        let whole: String = base.chars().chain(run.iter().map(|c| c.0)).collect();
        written.contains(&word) && !defined.contains(&whole)
    };
    let (mut plain, mut at) = (Vec::with_capacity(characters.len()), 0);
    for run in characters.chunk_by(|a, b| on_the_line(a.0).is_some() == on_the_line(b.0).is_some())
    {
        if on_the_line(run[0].0).is_some() && is_exponent(&characters[..at], run) {
            let (first, last) = (&run[0].1, &run[run.len() - 1].1);
            plain.extend([('^', first.clone()), ('{', first.clone())]);
            plain.extend(
                run.iter()
                    .filter_map(|c| Some((on_the_line(c.0)?, c.1.clone()))),
            );
            plain.push(('}', last.clone()));
        } else {
            plain.extend_from_slice(run);
        }
        at += run.len();
    }
    plain
}

/// The runs of letters on the line, and whatever stands before the first `=` of a line.
fn words_of(text: &str) -> [HashSet<String>; 2] {
    let text: String = text.chars().filter_map(plain).collect();
    let written = text.split(|c: char| !c.is_alphabetic() || on_the_line(c).is_some());
    let defined = text
        .lines()
        .filter_map(|line| line.split_once('=')?.0.split_whitespace().next_back());
    [
        written.map(String::from).collect(),
        defined.map(String::from).collect(),
    ]
}
