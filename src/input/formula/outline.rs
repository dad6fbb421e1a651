//! Takes a text as far as its statements, each with the clause that repeats it.

use std::collections::HashSet;
use std::rc::Rc;

use super::clause::{self, Clause};
use super::lexer::{self, Kind, Span, Token, span_of};
use super::{forms, statement};
use crate::error::Result;

pub struct Line {
    pub tokens: Vec<Token>,
    pub clause: Option<Clause>,
}

pub struct Outline {
    /// As they were written, in order.
    pub lines: Vec<Line>,
    /// Where each of them begins.
    starts: Vec<usize>,
    pub has_indices: bool,
}

impl Outline {
    pub fn of(text: &str) -> Result<Self> {
        let mut tokens = forms::gather(&lexer::tokenize(text)?, false)?;
        let has_indices = forms::has_indices(&tokens);
        if has_indices {
            tokens = forms::gather(&lexer::tokenize_as(text, false)?, true)?;
        }
        let mut lines = Vec::new();
        for mut tokens in statement::split(tokens) {
            let clause = if has_indices {
                clause::take_from(&mut tokens)?
            } else {
                None
            };
            lines.push(Line { tokens, clause });
        }
        if has_indices {
            mark_subscripts(&mut lines);
        }
        Ok(Self {
            starts: lines
                .iter()
                .map(|line| span_of(&line.tokens).start)
                .collect(),
            lines,
            has_indices,
        })
    }

    /// The clause of the line that `span` lies in. Statements are rewritten and split, but their
    /// tokens keep their places.
    pub fn clause_at(&self, span: &Span) -> Option<&Clause> {
        self.lines[self
            .starts
            .partition_point(|&start| start <= span.start)
            .checked_sub(1)?]
        .clause
        .as_ref()
    }
}

fn mark_subscripts(lines: &mut [Line]) {
    let function = |line: &Line| match &line.tokens[..] {
        [
            name,
            Token {
                kind: Kind::Open('('),
                ..
            },
            ..,
        ] if line.clause.is_none() && statement::is_function_head(&line.tokens) => {
            name.name().map(String::from)
        }
        _ => None,
    };
    let functions: HashSet<String> = lines.iter().filter_map(function).collect();
    for Line { tokens, clause } in lines {
        let bound: Vec<Rc<str>> = clause
            .iter()
            .flat_map(|clause| &clause.loops)
            .map(|each| Rc::clone(&each.0))
            .collect();
        for tokens in [tokens]
            .into_iter()
            .chain(clause.as_mut().map(|clause| &mut clause.condition))
        {
            clause::mark_subscripts(tokens, &bound, &|name| functions.contains(name));
        }
    }
}
