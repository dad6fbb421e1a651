//! Spells pasted LaTeX in the language's own characters. A command that has no meaning here keeps
//! its backslash, at which the parser stops.

use super::names::greek_letter;
use super::source::{Placed, SEPARATOR};
use super::tree::Span;
use crate::words::quoted;

/// Commands within the arguments of others.
const DEEPEST: usize = 100;

const SIGNS: &[(&str, &str)] = &[
    ("le leq leqslant leqq", "≤"),
    ("ge geq geqslant geqq", "≥"),
    ("ne neq", "≠"),
    ("lt", "<"),
    ("gt", ">"),
    ("perp bot", "⊥"),
    ("cdot times ast", "*"),
    ("div", "/"),
    ("in", "∈"),
    ("infty", "∞"),
    ("forall", " for "),
    ("land wedge", " and "),
    ("dots ldots cdots", "…"),
    ("top intercal", "⊤"),
    ("sum", " Σ"),
    ("prod", " Π"),
    ("Sigma", " Sigma"),
    ("vert", "|"),
    ("lVert rVert Vert", "‖"),
    ("quad qquad", "&"),
    ("nonumber notag", " "),
    ("limits nolimits displaystyle textstyle", ""),
];
const SIZES: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr";
const FUNCTIONS: &str = "exp ln log sin cos tan sinh cosh tanh arcsin arccos arctan min max";
/// These only choose a typeface for what is in their braces.
const TYPEFACES: &str = "text textrm textbf textit mbox operatorname mathop mathrm mathbf mathbb \
                         mathit mathsf mathcal boldsymbol bm vec";
/// These are dropped with what is in their braces.
const MARGINS: &str = "label tag hspace phantom";

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

pub fn translated(characters: &[Placed]) -> Vec<Placed> {
    let mut translator = Translator {
        plain: Vec::new(),
        matrices: 0,
        depth: 0,
        has_failed: false,
    };
    translator.all(characters);
    translator.plain
}

/// Why the command that was `typed` cannot be used.
pub fn refusal(typed: &str) -> String {
    match typed {
        "\\begin{cases}" => "Write cases as if(x <= 1, one formula, the other).".into(),
        "\\begin{array}" => "Write a matrix as M = [2 1; 1 2].".into(),
        "\\partial" | "\\nabla" => "Write a derivative as diff(formula, x).".into(),
        "\\frac" | "\\dfrac" | "\\tfrac" => {
            "A fraction needs both its braces: \\frac{a}{b}.".into()
        }
        "\\sqrt" => "A root needs its braces: \\sqrt{x}.".into(),
        _ => format!(
            "The LaTeX command {} cannot be used. Write a plain name or sign.",
            quoted(typed)
        ),
    }
}

struct Translator {
    plain: Vec<Placed>,
    /// How many matrices are open. In one, `&` parts the entries and `\\` the rows.
    matrices: usize,
    depth: usize,
    /// The parser will stop there, so later commands need not be read.
    has_failed: bool,
}

/// What is still to be read.
type Rest<'a> = &'a [Placed];

fn trimmed(rest: Rest) -> Rest {
    &rest[rest.iter().take_while(|c| c.0 == ' ').count()..]
}

fn begins_with(rest: Rest, word: &str) -> bool {
    let found = rest.iter().map(|c| c.0).take(word.chars().count());
    found.eq(word.chars())
}

/// The inside of the group that `rest` begins with, and what follows it.
fn group(rest: Rest, [open, close]: [char; 2]) -> Option<(Rest, Rest)> {
    rest.first().filter(|first| first.0 == open)?;
    let mut depth = 0;
    let end = rest.iter().take_while(|c| c.0 != '\n').position(|c| {
        depth += i32::from(c.0 == open) - i32::from(c.0 == close);
        depth == 0
    })?;
    Some((&rest[1..end], &rest[end + 1..]))
}

fn braced(rest: Rest) -> Option<(Rest, Rest)> {
    group(trimmed(rest), ['{', '}'])
}

/// As in TeX: a group, a command or a single character.
fn argument(rest: Rest) -> Option<(Rest, Rest)> {
    let rest = trimmed(rest);
    match rest.first()?.0 {
        '{' => braced(rest),
        '\\' => Some(rest.split_at(1 + letters(&rest[1..]))),
        c => c.is_alphanumeric().then(|| rest.split_at(1)),
    }
}

fn letters(rest: Rest) -> usize {
    let is_letter = |c: &&Placed| c.0.is_ascii_alphabetic();
    rest.iter().take_while(is_letter).count()
}

fn spelt(characters: Rest) -> String {
    characters.iter().map(|c| c.0).collect()
}

impl Translator {
    fn write(&mut self, text: &str, span: &Span) {
        self.plain.extend(text.chars().map(|c| (c, span.clone())));
    }

    fn all(&mut self, mut rest: Rest) {
        while let Some(((c, span), after)) = rest.split_first() {
            rest = match c {
                '\\' => self.command(rest),
                _ => {
                    let plain = match c {
                        '$' | '~' if !begins_with(rest, "~=") => ' ',
                        '&' if self.matrices > 0 => ',',
                        _ => *c,
                    };
                    self.plain.push((plain, span.clone()));
                    after
                }
            };
        }
    }

    /// Translates the command that `whole` begins with, and gives what follows.
    fn command<'a>(&mut self, whole: Rest<'a>) -> Rest<'a> {
        let length = (1 + letters(&whole[1..]).max(1)).min(whole.len());
        let (word, rest) = (spelt(&whole[1..length]), &whole[length..]);
        let span = whole[0].1.start..whole[length - 1].1.end;
        self.depth += 1;
        let known =
            (self.depth <= DEEPEST && !self.has_failed).then(|| self.known(&word, rest, &span));
        self.depth -= 1;
        known.flatten().unwrap_or_else(|| {
            self.has_failed = true;
            self.write("\\", &span);
            rest
        })
    }

    fn known<'a>(&mut self, word: &str, rest: Rest<'a>, span: &Span) -> Option<Rest<'a>> {
        let meaning: String = match word {
            "\\" if self.matrices > 0 => ";".into(),
            "\\" => {
                self.write("\n", span);
                let skip = group(rest, ['[', ']']).filter(|skip| is_length(skip.0));
                return Some(skip.map_or(rest, |skip| skip.1));
            }
            "{" | "}" | "_" => word.into(),
            "|" => "‖".into(),
            // Braces keep what these say: which bar opens, and which closes.
            "lvert" => format!("{SEPARATOR}{{|"),
            "rvert" => "|}".into(),
            "left" | "right" if begins_with(rest, "|") => {
                return self.known(
                    if word == "left" { "lvert" } else { "rvert" },
                    &rest[1..],
                    &(span.start..rest[0].1.end),
                );
            }
            "\n" | "," | ";" | ":" | "!" | " " | "[" | "]" | "(" | ")" => " ".into(),
            "frac" | "dfrac" | "tfrac" => {
                let (above, rest) = argument(rest)?;
                let (below, after) = argument(rest)?;
                return Some(self.fill("{{#}/{#}}", &[above, below], span, rest, after));
            }
            "sqrt" if !begins_with(trimmed(rest), "(") => {
                let degree = group(rest, ['[', ']']);
                let (radicand, after) = argument(degree.map_or(rest, |degree| degree.1))?;
                return Some(match degree {
                    Some((degree, _)) => {
                        self.fill("{{#}^{1/{#}}}", &[radicand, degree], span, rest, after)
                    }
                    None => self.fill("√{#}", &[radicand], span, rest, after),
                });
            }
            "sqrt" => "√".into(),
            "underset" => {
                let (below, rest) = braced(rest)?;
                let (main, after) = braced(rest)?;
                return Some(self.fill("#_{#}", &[main, below], span, rest, after));
            }
            "begin" | "end" => return self.frame(word == "begin", rest, span),
            _ if is_among(word, TYPEFACES) => {
                let (inside, after) = argument(rest)?;
                return Some(self.fill("#", &[inside], span, rest, after));
            }
            _ if is_among(word, MARGINS) => return Some(braced(rest)?.1),
            _ if is_among(word, SIZES) => return Some(self.after_size(rest)),
            _ if is_among(word, FUNCTIONS) => {
                self.part(span);
                self.write(word, span);
                if !(begins_with(rest, "_") || begins_with(rest, "\\limits")) {
                    self.part(span);
                }
                return Some(rest);
            }
            _ => match greek_letter(word.trim_start_matches("var")) {
                Some(letter) => {
                    self.part(span);
                    letter.into()
                }
                None => SIGNS.iter().find(|sign| is_among(word, sign.0))?.1.into(),
            },
        };
        self.write(&meaning, span);
        Some(rest)
    }

    /// Keeps a name from running into the one before.
    fn part(&mut self, span: &Span) {
        if self.plain.last().is_some_and(|c| c.0.is_alphanumeric()) {
            self.plain.push((SEPARATOR, span.clone()));
        }
    }

    /// Writes `pattern`, with an argument for each `#`. They were read from `rest`, up to `after`.
    fn fill<'a>(
        &mut self,
        pattern: &str,
        arguments: &[Rest],
        command: &Span,
        rest: Rest,
        after: Rest<'a>,
    ) -> Rest<'a> {
        let last = &rest[rest.len() - after.len() - 1].1;
        self.part(command);
        for (place, piece) in pattern.split('#').enumerate() {
            let argument = arguments.get(place);
            self.write(piece, argument.map_or(last, |_| command));
            self.all(argument.unwrap_or(&&[][..]));
        }
        if after.first().is_some_and(|next| next.0.is_alphabetic()) {
            self.part(last);
        }
        after
    }

    /// `\left\{` before a block, and `\right.` after it, are no brackets.
    fn after_size<'a>(&mut self, rest: Rest<'a>) -> Rest<'a> {
        let is_blank = |c: &&Placed| matches!(c.0, ' ' | '\n');
        let before_block = |inner: &Rest| {
            begins_with(
                &inner[inner.iter().take_while(is_blank).count()..],
                "\\begin",
            )
        };
        match rest {
            [('.', _), inner @ ..] => inner,
            [('\\', _), ('{', _), inner @ ..] if before_block(&inner) => inner,
            _ => rest,
        }
    }

    /// A matrix is a table. Any other environment only lays out lines, unless a value belongs where
    /// it begins.
    fn frame<'a>(&mut self, is_begin: bool, rest: Rest<'a>, command: &Span) -> Option<Rest<'a>> {
        let (name, mut after) = braced(rest)?;
        let span = command.start..rest[rest.len() - after.len() - 1].1.end;
        let name = spelt(name);
        if name.ends_with("matrix") {
            self.matrices = (self.matrices + 2 * usize::from(is_begin)).checked_sub(1)?;
            self.write(if is_begin { "[" } else { "]" }, &span);
            return Some(after);
        }
        let mut before = self.plain.iter().rev().filter(|c| !" &".contains(c.0));
        if is_begin && before.next().is_some_and(|c| "=+-*([".contains(c.0)) {
            self.write("\\", &span);
            return Some(after);
        }
        if is_begin && (name == "array" || name.contains("alignat") || name == "alignedat") {
            after = braced(after).map_or(after, |columns| columns.1);
        }
        self.write("\n", &span);
        Some(after)
    }
}

/// Whether a bracket after `\\` holds a length such as `2pt`.
fn is_length(inside: Rest) -> bool {
    let inside = spelt(inside);
    let unit = ["pt", "mm", "cm", "em", "ex"].iter();
    unit.filter_map(|unit| inside.strip_suffix(unit))
        .any(|size| size.parse::<f64>().is_ok())
}
