//! Turns pasted LaTeX into the language's own characters. Each keeps the place of the command that
//! it stands for.

use super::lexer::Span;
use crate::error::{Error, Result};
use crate::words::quoted;

/// Stands for `\frac`. No text can hold it, since it is read as a plain slash.
pub const FRACTION: char = '⁄';

/// A space keeps a name from running into the one before.
const COMMANDS: [(&str, &str); 34] = [
    ("le leq leqslant", "≤"),
    ("ge geq geqslant", "≥"),
    ("ne neq", "≠"),
    ("lt", "<"),
    ("gt", ">"),
    ("perp bot", "⊥"),
    ("cdot times ast", "*"),
    ("in", "∈"),
    ("infty", "∞"),
    ("forall", " for "),
    ("dots ldots cdots", "…"),
    ("top intercal", "T"),
    ("frac dfrac tfrac", "⁄"),
    ("sum", " Σ"),
    ("prod", " Π"),
    ("lvert rvert vert", "|"),
    (
        "left right big Big bigl bigr Bigl Bigr limits displaystyle",
        "",
    ),
    ("quad qquad nonumber", " "),
    ("alpha", " α"),
    ("beta", " β"),
    ("gamma", " γ"),
    ("delta", " δ"),
    ("epsilon varepsilon", " ε"),
    ("eta", " η"),
    ("theta", " θ"),
    ("kappa", " κ"),
    ("lambda", " λ"),
    ("mu", " μ"),
    ("nu", " ν"),
    ("pi", " π"),
    ("rho", " ρ"),
    ("sigma", " σ"),
    ("tau", " τ"),
    ("omega", " ω"),
];
const FUNCTIONS: &str = "exp ln log sqrt sin cos tan sinh cosh tanh arcsin arccos arctan min max";
/// These only choose a typeface for what is in their braces.
const TYPEFACES: &str = "text textrm mathrm mathbf mathbb mathit operatorname mbox";
/// These are dropped with what is in their braces.
const FRAMES: &str = "begin end label tag";
const ARRAYS: [&str; 3] = ["matrix", "cases", "array"];

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

pub fn translated(characters: Vec<(char, Span)>) -> Result<Vec<(char, Span)>> {
    let (mut plain, mut next, mut is_comment) = (Vec::new(), 0, false);
    let at = |index: usize| characters.get(index).map(|character| character.0);
    let word_from = |first: usize, accept: fn(&char) -> bool| {
        (first..)
            .map_while(at)
            .take_while(accept)
            .collect::<String>()
    };
    while let Some((c, span)) = characters.get(next).cloned() {
        next += 1;
        let is_apart = next == 1 || matches!(at(next - 2), Some(' ' | '\n' | ';'));
        let opens_comment =
            c == '#' || (is_apart && (c == '%' || (c == '/' && at(next) == Some('/'))));
        is_comment = c != '\n' && (is_comment || opens_comment);
        if is_comment || c != '\\' {
            let is_markup = matches!(c, '&' | '$');
            plain.push((if is_markup && !is_comment { ' ' } else { c }, span));
            continue;
        }
        let word = word_from(next, char::is_ascii_alphabetic);
        next += word.len().max(1);
        let span = span.start..characters.get(next - 1).map_or(span.end, |last| last.1.end);
        let takes_braces =
            at(next) == Some('{') && (is_among(&word, TYPEFACES) || is_among(&word, FRAMES));
        let braced = if takes_braces {
            word_from(next + 1, |&c| c != '}' && c != '\n')
        } else {
            String::new()
        };
        next += if takes_braces {
            braced.chars().count() + 2
        } else {
            0
        };
        let meaning = match (&word[..], at(next - 1)) {
            ("", Some('\\')) => "\n".into(),
            ("", Some(brace @ ('{' | '}'))) => brace.into(),
            ("", Some(',' | ';' | ':' | '!' | ' ' | '[' | ']' | '(' | ')')) => " ".into(),
            _ if is_among(&word, FUNCTIONS) => format!(" {word}"),
            _ if takes_braces && is_among(&word, TYPEFACES) => braced,
            _ if takes_braces && !ARRAYS.iter().any(|array| braced.contains(array)) => " ".into(),
            _ => match COMMANDS.iter().find(|command| is_among(&word, command.0)) {
                Some(command) => command.1.into(),
                None => return Err(Error::at(span, refusal(&word, &braced))),
            },
        };
        plain.extend(meaning.chars().map(|c| (c, span.clone())));
    }
    Ok(plain)
}

fn refusal(word: &str, braced: &str) -> String {
    match word {
        "begin" if braced == "cases" => "Write cases as if(x <= 1, one formula, the other).".into(),
        "begin" => "Write a matrix as M = [2 1; 1 2].".into(),
        "partial" | "nabla" => "Write a derivative as diff(formula, x).".into(),
        _ => format!(
            "The LaTeX command {} cannot be used. Write a plain name or sign.",
            quoted(&format!("\\{word}"))
        ),
    }
}
