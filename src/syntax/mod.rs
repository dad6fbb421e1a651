//! From a text to its tree, once, and from a tree back to text and to TeX. Nothing here knows a
//! value. docs/formulas.md states the grammar.

pub mod characters;
#[cfg(feature = "web")]
pub mod colours;
mod latex;
mod layout;
mod lexer;
mod names;
mod parser;
pub mod print;
pub mod script;
mod source;
mod tags;
#[cfg(feature = "web")]
pub mod tex;
mod token;
mod transposes;
mod tree;
mod vocabulary;
mod word;

use foldhash::HashMap;

use lexer::Lexed;
pub use names::{Names, Symbol, with_greek_letter};
pub use parser::NESTING;
use parser::Parser;
use script::Script;
use token::{Kind as TokenKind, Token, Word};
pub use tree::*;
pub use vocabulary::Builtins;
use vocabulary::Vocabulary;

use crate::error::{Error, Result};

impl Text {
    pub fn parse(source: &str, builtins: &Builtins) -> Result<Self> {
        let mut names = Names::default();
        let mut lexed = lexer::tokenize(source, &mut names);
        if declares_one_letter_twice(source, &lexed.tokens, &names) {
            names = Names::with_greek_apart();
            lexed = lexer::tokenize(source, &mut names);
        }
        transposes::part(source, &mut lexed.tokens, &mut names);
        // The rows F1, F2, … bring their variables with them.
        names.intern("x");
        Self::of_tokens(source, lexed, names, builtins)
    }

    /// For a text with no unknowns but the single `letters`, in which `ab` can only be a product.
    pub fn parse_in_letters(source: &str, letters: &[&str], builtins: &Builtins) -> Result<Self> {
        let mut names = Names::default();
        let mut known: Vec<Symbol> = letters.iter().map(|letter| names.intern(letter)).collect();
        let mut lexed = lexer::tokenize(source, &mut names);
        let assigned = lexed.tokens.windows(2).filter(|pair| pair[1].is_equals());
        known.extend(assigned.filter_map(|pair| pair[0].name()));
        let functions = Vocabulary::of_names(&names, builtins);
        let factors = |token: &Token| -> Option<Vec<Token>> {
            let name = token
                .name()
                .filter(|name| !known.contains(name) && !functions.is_function(token))?;
            let factor = |(place, letter): (usize, char)| {
                let letter = names
                    .find(&letter.to_string())
                    .filter(|letter| known.contains(letter))?;
                let gap = if place == 0 {
                    token.gap
                } else {
                    token::Gap::None
                };
                Some(Token {
                    kind: TokenKind::Name(letter),
                    word: Word::None,
                    gap,
                    ..*token
                })
            };
            names
                .spelling(name)
                .chars()
                .enumerate()
                .map(factor)
                .collect()
        };
        let unglued = lexed
            .tokens
            .iter()
            .flat_map(|token| factors(token).unwrap_or_else(|| vec![*token]));
        lexed.tokens = unglued.collect();
        // It has no objective, so a min that begins a line is the function.
        for token in lexed
            .tokens
            .iter_mut()
            .filter(|token| token.is_objective_word())
        {
            token.word = Word::None;
        }
        Self::of_tokens(source, lexed, names, builtins)
    }

    /// The text `F1 = …`, `F2 = …` of these formulas, and where each begins in it. An error's place
    /// is within its formula, which it calls by its `label`.
    pub fn of_rows(
        rows: &[&str],
        label: &dyn Fn(usize) -> String,
        builtins: &Builtins,
    ) -> Result<(Self, Vec<usize>)> {
        let (mut source, mut names, mut lexed) =
            (String::new(), Names::default(), Lexed::default());
        names.intern("x");
        let (mut starts, mut lines) = (Vec::new(), Vec::new());
        for (number, row) in (1..).zip(rows) {
            source += &format!("F{number} = ");
            starts.push(source.len());
            lines.push(lexed.append(lexer::tokenize(row, &mut names), source.len()));
            source += &format!("{row}\n");
        }
        let within = |row: usize, error: Error| error.moved_back(starts[row]).within(label(row));
        for (row, line) in lines.iter().enumerate() {
            layout::pair_brackets(&mut lexed.tokens[line.clone()])
                .map_err(|error| within(row, error))?;
        }
        if let Some(row) = lines.iter().position(|line| line.is_empty()) {
            return Err(within(row, Error::text("The formula is empty.")));
        }
        let (mut vocabulary, mut questions) = (Vocabulary::of_names(&names, builtins), Vec::new());
        vocabulary.study_formulas(&lexed.tokens, &lines);
        let mut parser = Parser::new(&source, &lexed, &mut names, &vocabulary, &mut questions);
        let statement = |(row, line): (usize, &layout::Line)| {
            parser
                .row_of(row + 1, line)
                .map_err(|error| within(row, error))
        };
        let statements = lines
            .iter()
            .enumerate()
            .map(statement)
            .collect::<Result<_>>()?;
        let has_indices = vocabulary.has_indices;
        Ok((
            Self {
                source,
                names,
                statements,
                questions,
                has_indices,
            },
            starts,
        ))
    }

    fn of_tokens(
        source: &str,
        mut lexed: Lexed,
        mut names: Names,
        builtins: &Builtins,
    ) -> Result<Self> {
        let (mut vocabulary, mut questions) = (Vocabulary::of_names(&names, builtins), Vec::new());
        let page = tags::Page {
            source,
            names: &names,
            is_function: &|token| vocabulary.is_function(token),
        };
        let lines = layout::lines(&mut lexed.tokens, &page, &mut questions)?;
        vocabulary.exploration(&lexed.tokens, &lines, &names);
        let statements = Parser::new(source, &lexed, &mut names, &vocabulary, &mut questions)
            .statements(&lines)?;
        Ok(Self {
            source: source.into(),
            names,
            statements,
            questions,
            has_indices: vocabulary.has_indices,
        })
    }
}

impl Script {
    pub fn parse(source: &str) -> Result<Self> {
        let mut names = Names::default();
        let mut lexed = lexer::tokenize_as(source, &mut names, true);
        if declares_one_letter_twice(source, &lexed.tokens, &names) {
            names = Names::with_greek_apart();
            lexed = lexer::tokenize_as(source, &mut names, true);
        }
        layout::pair_brackets(&mut lexed.tokens)?;
        // A spelling that MATLAB and Julia agree on is no question here.
        let (vocabulary, mut questions) = (Vocabulary::default(), Vec::new());
        let parser = Parser::new(source, &lexed, &mut names, &vocabulary, &mut questions);
        let (prelude, repeat, body) = parser.for_method().script()?;
        Ok(Self {
            names,
            prelude,
            repeat,
            body,
        })
    }
}

/// Where the byte `at` stands in `text`, counted from 1.
pub fn line_and_column(text: &str, at: usize) -> [usize; 2] {
    let before = &text[..at];
    let breaks = before.bytes().filter(|byte| b"\n\r".contains(byte)).count();
    let last = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    [
        1 + breaks - before.matches("\r\n").count(),
        1 + last.chars().count(),
    ]
}

/// Puts the line and the column in front of an error in `text`.
pub fn located(error: Error, text: &str) -> Error {
    match error.span().map(|span| line_and_column(text, span.start)) {
        Some([line, column]) => error.within(format_args!("Line {line}, column {column}")),
        None => error,
    }
}

/// Whether `line` has a ⊥, or begins like a row or an objective. It may be wrong in any other way.
#[cfg(feature = "web")]
pub fn opens_problem(line: &str) -> bool {
    let mut names = Names::default();
    let mut tokens = lexer::tokenize(line, &mut names).tokens;
    _ = layout::pair_brackets(&mut tokens);
    let first = token::at(&tokens, 0);
    let is_row = |name| vocabulary::row_name(names.spelling(name)).is_some();
    let is_stray = |token: &Token| matches!(token.kind, TokenKind::Stray(_));
    let is_telling = tokens.iter().any(|token| token.kind == TokenKind::Perp)
        || (first.name().is_some_and(is_row) && vocabulary::assignment(&tokens).is_some())
        || (first.is_objective_word()
            && Vocabulary::default()
                .objective_heading(&tokens, &names)
                .is_some());
    is_telling && !tokens.iter().any(is_stray)
}

/// Whether both `lambda` and `λ`, say, are defined or paired, which makes them two names.
fn declares_one_letter_twice(source: &str, tokens: &[Token], names: &Names) -> bool {
    let mut spelt_out = HashMap::default();
    let is_greek = |name| {
        with_greek_letter(names.spelling(name)).is_some() || !names.spelling(name).is_ascii()
    };
    names.symbols().any(is_greek)
        && tokens
            .chunk_by(|_, next| next.gap != token::Gap::Line && !next.is(';'))
            .any(|line| {
                let Some(mark) = line
                    .iter()
                    .position(|token| token.kind == TokenKind::Perp)
                    .or(line.iter().position(Token::is_equals))
                else {
                    return false;
                };
                let mut subjects = line[..mark]
                    .iter()
                    .filter(|token| token.is_name() && token.word == Word::None);
                let (Some(subject), None) = (subjects.next(), subjects.next()) else {
                    return false;
                };
                let is_spelt_out =
                    source[subject.span()].starts_with(|c: char| c.is_ascii_alphabetic());
                line[0].word != Word::Start
                    && *spelt_out.entry(subject.name()).or_insert(is_spelt_out) != is_spelt_out
            })
}
