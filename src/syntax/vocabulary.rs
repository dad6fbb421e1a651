//! What the grammar needs to know of the whole text: which names are functions, which have values,
//! and whether there are indices. `f(x)` is a call, an entry or a product by that.

use super::layout::Line;
use super::names::{Names, Symbol};
use super::token::{Kind, Token, Word, after, at, clause_heading, inside, outermost};

/// The functions that a kind of text has.
pub struct Builtins {
    /// These are spelt in any case.
    pub functions: Vec<&'static str>,
    /// These are functions only in a text that does not use them as names.
    pub words: &'static [&'static str],
}

#[derive(Clone, Copy, Default)]
pub struct Role {
    pub builtin: Option<&'static str>,
    /// Whether it is one of [`Builtins::functions`].
    pub is_reserved: bool,
    pub is_own_function: bool,
    pub uses: u32,
    /// Where it first stands with no bracket after it.
    pub first_alone: Option<u32>,
    pub is_assigned: bool,
    /// Whether it is assigned numbers, or a formula in such names.
    pub is_given: bool,
    /// Whether it is given, and by single numbers alone.
    pub is_number: bool,
    /// Whether it is assigned a table or a set.
    pub is_collection: bool,
    /// Whether it stands anywhere but after `^`, as the T of `A^T` does not.
    pub is_on_the_line: bool,
    /// Whether it stands anywhere but between a term and a name, as a keyword `over` does not.
    pub is_operand: bool,
    pub is_in_pair: bool,
    /// Whether it is a whole side of a bound, as in `step >= 0`.
    pub is_subject: bool,
}

#[derive(Default)]
pub struct Vocabulary {
    roles: Vec<Role>,
    /// That of a name which the parser puts together.
    unknown: Role,
    pub functions: Vec<&'static str>,
    pub objectives: usize,
    /// Whether it has several objectives, or one with `over`.
    pub has_players: bool,
    /// Whether the text has a range, a set, a table or a double index. Only then is `a[x + 1]` an
    /// entry and no product.
    pub has_indices: bool,
    /// Whether it has a norm, an inner product or an operation by entry.
    pub has_vectors: bool,
}

impl Vocabulary {
    /// Knows the built-in functions alone.
    pub fn of_names(names: &Names, builtins: &Builtins) -> Self {
        let role = |symbol| {
            let name = names.spelling(symbol);
            let mut functions = builtins.functions.iter();
            let function = functions.find(|function| function.eq_ignore_ascii_case(name));
            let name = match name {
                "Σ" => "sum",
                "Π" => "prod",
                _ => name,
            };
            let word = || builtins.words.iter().find(|&&word| word == name);
            Role {
                builtin: function.or_else(word).copied(),
                is_reserved: function.is_some(),
                ..Role::default()
            }
        };
        Self {
            roles: names.symbols().map(role).collect(),
            functions: [&builtins.functions[..], builtins.words].concat(),
            ..Self::default()
        }
    }

    pub fn role(&self, name: Symbol) -> &Role {
        self.roles.get(name.place()).unwrap_or(&self.unknown)
    }

    pub fn is_function(&self, token: &Token) -> bool {
        let role = token.name().map(|name| self.role(name));
        role.is_some_and(|role| role.builtin.is_some() || role.is_own_function)
    }

    pub fn exploration(&mut self, tokens: &[Token], lines: &[Line], names: &Names) {
        let lines = || lines.iter().map(|line| &tokens[line.clone()]);
        lines().for_each(|line| self.note_uses(line));
        for line in lines() {
            self.objectives += usize::from(self.objective_heading(line, names).is_some());
        }
        let has_over = names
            .find("over")
            .is_some_and(|over| !self.role(over).is_operand);
        self.has_players = self.objectives > 1 || (self.objectives == 1 && has_over);
        let mut is_opening = true;
        for line in lines() {
            let is_bounds = line[0].word == Word::Bounds && !at(line, 1).is_claim();
            let is_player = self.has_players && self.objective_heading(line, names).is_some();
            let is_explanation = line[0].word == Word::Where && assignment(&line[1..]).is_some();
            is_opening = is_player
                || is_explanation
                || (is_opening && line[0].kind != Kind::SubjectTo && !is_bounds);
            let is_announced =
                matches!(line[0].word, Word::Let | Word::Param | Word::Set) || is_explanation;
            match is_announced && at(line, 1).is_name() {
                true => self.note_definitions(&line[1..], names),
                false if is_opening => self.note_definitions(line, names),
                false => {}
            }
        }
        self.drop_shadowed();
    }

    /// For lines that are expressions alone.
    pub fn study_formulas(&mut self, tokens: &[Token], lines: &[Line]) {
        lines
            .iter()
            .for_each(|line| self.note_uses(&tokens[line.clone()]));
        self.drop_shadowed();
    }

    fn drop_shadowed(&mut self) {
        for role in &mut self.roles {
            let is_name = role.first_alone.is_some() || role.is_own_function;
            let is_shadowed = role.is_subject || (role.is_reserved && role.is_assigned);
            role.builtin
                .take_if(|_| is_shadowed || (is_name && !role.is_reserved));
        }
    }

    fn note_uses(&mut self, line: &[Token]) {
        let is_pair = line.iter().any(|token| matches!(token.kind, Kind::Perp));
        let mut before = [&Token::END; 2];
        for (place, token) in line.iter().enumerate() {
            let next = at(line, place + 1);
            if let Kind::Name(name) = token.kind {
                let role = &mut self.roles[name.place()];
                role.uses += 1;
                if !(next.is_open() || next.is('_')) {
                    role.first_alone.get_or_insert(token.place[0]);
                }
                role.is_on_the_line |=
                    !(before[1].is('^') || (before[0].is('^') && before[1].is_open()));
                let follows_term =
                    before[1].ends_term() || matches!(before[1].kind, Kind::Sign('|' | '‖' | ','));
                role.is_operand |= !(follows_term && next.is_name());
                role.is_in_pair |= is_pair;
                let is_edge = |token: &Token| {
                    token.is_claim() || matches!(token.kind, Kind::End | Kind::Sign(':'))
                };
                role.is_subject |= is_edge(before[1])
                    && is_edge(next)
                    && line.len() > 1
                    && !token.is_objective_word();
            }
            self.has_indices = self.has_indices || self.shows_indices(line, place);
            let is_vector_call = |name: Symbol| {
                next.is_open() && matches!(self.role(name).builtin, Some("norm" | "dot"))
            };
            self.has_vectors |= matches!(token.kind, Kind::Sign('‖') | Kind::Dotted(_))
                || (token.is('\'') && next.is('*'))
                || token.name().is_some_and(is_vector_call);
            before = [before[1], token];
        }
    }

    fn shows_indices(&self, line: &[Token], place: usize) -> bool {
        let (token, before) = (&line[place], at(line, place.wrapping_sub(1)));
        match token.kind {
            Kind::Sign('…') => true,
            // The `, i = 1, 2` of a book.
            Kind::Sign(',') => {
                before.is_number()
                    && at(line, place + 1).is_number()
                    && line[0].word != Word::Start
                    && matches!(line[..place], [.., mark, name, equals, _] if (mark.is(',') || mark.is_open()) && name.is_name() && equals.is_equals())
            }
            Kind::Name(_) => match token.word {
                Word::For => clause_heading(&line[place..]).is_some(),
                Word::Set => at(line, place + 1).is_name() && at(line, place + 2).is_equals(),
                Word::Sum | Word::Product => series_heading(&line[place..]).is_some(),
                _ => false,
            },
            Kind::Open('[') if before.is_membership() || before.word == Word::Start => false,
            Kind::Open('[') if before.is_equals() && place == 2 && line[0].word == Word::Start => {
                false
            }
            Kind::Open('[') => is_table(inside(line, place)) && !self.is_function(before),
            Kind::Open('{') if before.is('_') => {
                let is_list = outermost(inside(line, place)).any(|(_, token)| token.is(','));
                is_list && !at(line, place.wrapping_sub(2)).is_objective_word()
            }
            _ => false,
        }
    }

    /// `a = 2, b = 3` has two.
    fn note_definitions(&mut self, line: &[Token], names: &Names) {
        let has_clause = outermost(line).any(|(place, _)| clause_heading(&line[place..]).is_some());
        let commas = outermost(line).filter(|(_, token)| token.is(','));
        let mut first = 0;
        for end in commas.map(|(place, _)| place).chain([line.len()]) {
            let part = &line[std::mem::replace(&mut first, end + 1)..end];
            let (Some(name), Some(equals)) = (at(part, 0).name(), assignment(part)) else {
                return;
            };
            if function_head(part).is_some() && !has_clause {
                let is_row = self.objectives == 0 && row_name(names.spelling(name)).is_some();
                let role = &mut self.roles[name.place()];
                role.is_own_function |= !is_row || role.is_in_pair;
                continue;
            }
            let value = &part[equals + 1..];
            let is_collection = at(value, 0).is_open() && at(value, 0).kind != Kind::Open('(');
            let is_given = has_clause || self.is_given(value, names);
            let is_single = |token: &Token| {
                let is_array = |name| self.role(name).is_assigned && !self.role(name).is_number;
                token.kind != Kind::Open('[') && !token.name().is_some_and(is_array)
            };
            let mut before_range = value.iter().take_while(|token| !token.is_membership());
            let is_number = is_given && equals == 1 && before_range.all(is_single);
            let role = &mut self.roles[name.place()];
            role.is_number |= is_number;
            role.is_assigned = true;
            role.is_given |= is_given;
            role.is_collection |=
                is_collection || value.iter().any(|token| token.is('…') || token.is(':'));
        }
    }

    /// Whether no name of `tokens` outside an index is an unknown.
    pub fn is_given(&self, tokens: &[Token], names: &Names) -> bool {
        let mut place = 0;
        while let Some(token) = tokens.get(place) {
            let is_entry = token.is_name() && at(tokens, place + 1).kind == Kind::Open('[');
            if let Some(name) = token.name().filter(|_| token.word != Word::In) {
                let spelling = names.spelling(name);
                let stem = names.every_entry_of(name).unwrap_or(name);
                let is_known = self.role(name).is_given || self.role(stem).is_given;
                if !(is_known || self.is_function(token) || ["pi", "π", "e"].contains(&spelling)) {
                    return false;
                }
            }
            place = if is_entry {
                after(tokens, place + 1)
            } else {
                place + 1
            };
        }
        true
    }

    /// For a line that is an objective: whether it maximises, and the `x` of a `min_x`.
    pub fn objective_heading<'a>(
        &self,
        line: &[Token],
        names: &'a Names,
    ) -> Option<(bool, Option<&'a str>)> {
        let name = line.first()?.name()?;
        let spelling = names.spelling(name);
        let (word, below) = match spelling.split_once('_') {
            Some((word, below)) => (Word::of(word), Some(below)),
            None => (line[0].word, None),
        };
        if !matches!(word, Word::Minimize | Word::Maximize) {
            return None;
        }
        let own =
            outermost(line).take_while(|&(place, _)| clause_heading(&line[place..]).is_none());
        let mut claims = own.filter(|(_, token)| {
            matches!(token.kind, Kind::Relation(_) | Kind::Perp | Kind::Sign('∈'))
        });
        let first_claim = claims.next().map(|(place, _)| place);
        // `max(x, y) <= 1` is a constraint, and a name such as min_price has a bound or a value.
        let is_naming = |place: usize| {
            let head = if at(line, 1).is('_') {
                after(line, 2)
            } else {
                1
            };
            let head = head + usize::from(at(line, head).is(':'));
            let named = &line[head.min(line.len())..];
            let is_head = at(named, 1).kind != Kind::Open('(') || function_head(named).is_some();
            is_head && assignment(named).is_some_and(|equals| head + equals == place)
        };
        let is_plain = first_claim.is_none_or(is_naming) && claims.next().is_none();
        let is_objective = match below {
            Some(_) => {
                is_plain && line.len() > 1 && self.role(name).uses == 1 && !at(line, 1).is_claim()
            }
            None => {
                is_plain
                    || spelling.len() > "min".len()
                    || at(line, 1).is_name()
                    || at(line, 1).is_number()
            }
        };
        is_objective.then_some((word == Word::Maximize, below))
    }
}

/// The place of the `=`, if `tokens` begin with `a =`, `a[i] =` or `a(x, y) =`.
pub fn assignment(tokens: &[Token]) -> Option<usize> {
    tokens.first()?.name()?;
    let mut place = 1;
    while at(tokens, place).is_open()
        || (at(tokens, place).is('_') && at(tokens, place + 1).is_open())
    {
        place = after(tokens, place);
    }
    at(tokens, place).is_equals().then_some(place)
}

/// The arguments, if `tokens` begin with `f(x, y) =`.
pub fn function_head(tokens: &[Token]) -> Option<Vec<Symbol>> {
    let is_call = at(tokens, 1).kind == Kind::Open('(') && assignment(tokens)? == after(tokens, 1);
    let arguments = inside(tokens, 1).iter().filter(|token| !token.is(','));
    is_call.then(|| arguments.map(Token::name).collect())?
}

/// For the name of a row: whether it is a G, and its digits.
pub fn row_name(name: &str) -> Option<(bool, &str)> {
    let (letter, digits) = name.split_at_checked(1)?;
    let is_row = match (letter, digits) {
        ("F" | "G", "") => true,
        ("F" | "G" | "f", _) => digits.parse::<usize>().is_ok(),
        _ => false,
    };
    is_row.then_some((letter == "G", digits))
}

/// The place of the bracket, if `tokens` begin with `Σ_{i = 1}` or `sum {i in I}`.
pub fn series_heading(tokens: &[Token]) -> Option<usize> {
    let opening = 1 + usize::from(at(tokens, 1).is('_'));
    let is_bracket = matches!(at(tokens, opening).kind, Kind::Open('{' | '('));
    (is_bracket && super::token::binds(inside(tokens, opening))).then_some(opening)
}

/// Whether square brackets that hold `inside` are a table. Those of `[x + y]` only group.
pub fn is_table(inside: &[Token]) -> bool {
    let is_numeric =
        |token: &Token| matches!(token.kind, Kind::Number(_) | Kind::Sign('+' | '-' | '/'));
    let begins_cell = |place: usize| inside[place - 1].ends_term() && opens_cell(inside, place);
    outermost(inside).any(|(_, token)| token.is(',') || token.is(';'))
        || (inside.iter().all(is_numeric) && (1..inside.len()).any(begins_cell))
}

/// Whether the token at `place`, which follows a term, begins the next cell of a row without commas.
pub fn opens_cell(tokens: &[Token], place: usize) -> bool {
    let token = at(tokens, place);
    let is_sign = token.is_plus_or_minus() && at(tokens, place + 1).touches();
    !token.touches() && (token.begins_term() || is_sign)
}
