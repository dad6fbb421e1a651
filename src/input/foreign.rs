//! Recognises the texts of other modelling languages, so that a refusal can name them.
//!
//! It is asked only about a text that could not be read, and goes by what only that language has.

const AMPL: &str = "This is an AMPL model, which cannot be read. Write it as formulas: drop “var” \
    and keep the bounds, as in “x >= 0” or “x free”. Or save a linear model as MPS, with “write \
    mmodel;” in AMPL or “glpsol --wfreemps”, and open that file.";
const AMPL_DATA: &str = "This is an AMPL data file, which cannot be read. Write the model and its \
    data as formulas, as in “set I = {a, b}” and “c[I] = [1, 2]”. Or save a linear model as MPS, \
    with “write mmodel;” in AMPL, and open that file.";
const AMPL_NL: &str = "This is an AMPL .nl file, which cannot be read. Save a linear or quadratic \
    model as an LP or MPS file instead, or write the model as formulas.";
const GAMS: &str = "This is a GAMS model, which cannot be read. Write it as formulas, with >=, <= \
    and = for =g=, =l= and =e=, and “x >= 0 ⊥ …” for each pair of an MCP. Or save a linear model \
    as an LP or MPS file with GAMS's solver CONVERT, and open that file.";
const GAMBIT: &str = "This is a Gambit game (.nfg or .efg), which cannot be read. Write a game as \
    formulas, with one objective per player: “maximize … over q1”.";
const LP_SOLVE: &str = "This is a model in lp_solve's LP format, which cannot be read. Save it as \
    MPS with “lp_solve -parse model.lp -wfmps model.mps”, and open that file.";
const MPS: &str = "This is an MPS file. Import it with “Open a file or matrix”, or with \
    readProblem, which writes it as formulas.";
const LP: &str = "This looks like a CPLEX LP file. Import it with “Open a file or matrix”, or with \
    readProblem, which writes it as formulas.";

/// A language shows early, and a large table should not be searched to its end.
const HEAD_BYTES: usize = 1 << 18;

/// The words that open an LP file.
pub const MINIMIZE: [&str; 4] = ["minimize", "minimise", "minimum", "min"];
pub const MAXIMIZE: [&str; 4] = ["maximize", "maximise", "maximum", "max"];
const GAMS_VARIABLE_KINDS: [&str; 6] = [
    "positive",
    "negative",
    "nonnegative",
    "free",
    "binary",
    "integer",
];

/// Why `text` cannot be read as formulas, if it is in a language that is known.
pub fn refusal(text: &str) -> Option<String> {
    let whole = text.trim_start_matches('\u{feff}');
    let text = head(whole);
    let message = match () {
        _ if is_mps(text) => MPS,
        _ if is_lp(whole) => LP,
        _ if is_gambit(text) => GAMBIT,
        _ if is_nl(text) => AMPL_NL,
        _ if is_gams(text) => GAMS,
        _ if is_ampl(text) => AMPL,
        _ if statements(text).any(is_ampl_data) => AMPL_DATA,
        _ if is_lp_solve(text) => LP_SOLVE,
        _ => return None,
    };
    Some(message.into())
}

/// Whether `word` is among `words`, in any case.
pub fn is_one_of(word: &str, words: &[&str]) -> bool {
    words.iter().any(|known| known.eq_ignore_ascii_case(word))
}

fn head(text: &str) -> &str {
    let end = (HEAD_BYTES..text.len()).find(|&at| text.is_char_boundary(at));
    &text[..end.unwrap_or(text.len())]
}

/// The lines that say something, without what follows the `comment` mark.
fn code_lines(text: &str, comment: char) -> impl Iterator<Item = &str> {
    text.split(['\n', '\r'])
        .map(move |line| line.split(comment).next().unwrap_or(line).trim())
        .filter(|line| !line.is_empty())
}

fn statements(text: &str) -> impl Iterator<Item = &str> {
    code_lines(text, '#')
        .filter(|line| !(line.starts_with('%') || line.starts_with("//")))
        .flat_map(|line| line.split_inclusive(';').map(str::trim))
}

/// The name that `text` begins with, and the rest.
fn first_word(text: &str) -> (&str, &str) {
    let end = text.find(|c: char| !(c.is_alphanumeric() || c == '_'));
    let (word, rest) = text.split_at(end.unwrap_or(text.len()));
    (word, rest.trim_start())
}

fn is_objective_word(word: &str) -> bool {
    is_one_of(word, &MINIMIZE) || is_one_of(word, &MAXIMIZE)
}

/// The heading ROWS, and a row's type and name under it.
pub fn is_mps(text: &str) -> bool {
    let mut lines = code_lines(head(text), '*');
    lines.any(|line| line.eq_ignore_ascii_case("ROWS"))
        && lines.next().is_some_and(|line| {
            line.split_once(char::is_whitespace)
                .is_some_and(|(kind, _)| is_one_of(kind, &["N", "L", "G", "E"]))
        })
}

/// An objective first, and then `End`, a list of integers, or a comment as LP files have them.
pub fn is_lp(text: &str) -> bool {
    let code = || code_lines(text, '\\');
    let opens_with_objective = || {
        code()
            .next()
            .is_some_and(|line| is_objective_word(first_word(line).0))
    };
    let has_mark = || {
        ["\\ ", "\\*", "\\Problem", "\\ENCODING"]
            .iter()
            .any(|comment| text.trim_start().starts_with(comment))
            || code()
                .flat_map(|line| line.split_whitespace().next_back())
                .any(|last| is_one_of(last, &["end", "generals", "binaries"]))
    };
    // There a square stands in brackets.
    let has_bare_power =
        || code().any(|line| line.contains('^')) && !code().any(|line| line.contains('['));
    opens_with_objective() && has_mark() && !has_bare_power()
}

fn is_gambit(text: &str) -> bool {
    let mut words = text.split_whitespace();
    matches!(
        [words.next(), words.next(), words.next()],
        [Some("NFG" | "EFG"), Some("1" | "2"), Some("R" | "D")]
    )
}

/// `g3 1 1 0`, or `b3 1 1 0` in the binary form, above the counts of variables and constraints.
pub fn is_nl(text: &str) -> bool {
    let are_counts = |line: &str| {
        line.split_whitespace()
            .all(|word| word.parse::<u32>().is_ok())
    };
    let first = code_lines(text, '#').next().unwrap_or("");
    first.strip_prefix(['g', 'b']).is_some_and(are_counts)
        && text.lines().nth(1).is_some_and(|line| {
            line.split_once('#')
                .is_some_and(|(counts, what)| are_counts(counts) && what.contains("vars"))
        })
}

fn is_gams(text: &str) -> bool {
    let is_telling = |statement: &str| {
        let statement = statement.to_ascii_lowercase();
        let (word, rest) = first_word(&statement);
        let declares_variables = GAMS_VARIABLE_KINDS.contains(&word)
            && ["variable", "variables"].contains(&first_word(rest).0)
            && statement.ends_with(';');
        declares_variables
            || ["=e=", "=l=", "=g=", "=n="]
                .iter()
                .any(|relation| statement.contains(relation))
            || ["$title", "$ontext"]
                .iter()
                .any(|option| statement.starts_with(option))
            || word == "solve" && rest.contains(" using ") && statement.ends_with(';')
    };
    statements(text).any(is_telling)
}

/// `var x {i in I}`, `var x >= 0;`, or `var x;` where that is no cell of a table.
fn is_ampl(text: &str) -> bool {
    let is_of_model = |statement: &str| {
        let word = first_word(statement).0;
        ["minimize", "maximize", "subject", "solve"].contains(&word)
            || statement.starts_with("s.t.")
    };
    let has_model = statements(text).any(is_of_model);
    statements(text).any(|statement| {
        let (word, rest) = first_word(statement);
        let (name, after) = first_word(rest);
        let is_declaration = after.starts_with(['{', '<', '>']) || after.starts_with(":=");
        word == "var"
            && name.starts_with(char::is_alphabetic)
            && !after.starts_with('=')
            && (is_declaration || has_model && statement.ends_with(';'))
    })
}

/// `param: cost demand :=`, `param d: a b :=`, `param c := a 1 b 2` or `set I := a b;`. Formulas
/// may have `param a := 3;` too.
fn is_ampl_data(statement: &str) -> bool {
    let code = statement.split("/*").next().unwrap_or(statement).trim_end();
    let Some((left, values)) = code.split_once(":=") else {
        return false;
    };
    let is_list = values.split_whitespace().nth(1).is_some()
        && !values.contains(['+', '*', '/', '^', '{', '[', '('])
        && !values.contains(" - ")
        && !values.contains("..");
    ["param", "set"].contains(&first_word(left).0)
        && (left.contains(':') || values.is_empty() || is_list)
}

/// `max: 3x + 2y;` beside a comment as in C, a declaration such as `int x;`, or a constraint that no
/// “subject to” leads to.
fn is_lp_solve(text: &str) -> bool {
    let is_objective = |statement: &str| {
        let (word, rest) = first_word(statement);
        is_objective_word(word) && rest.starts_with(':')
    };
    let is_telling = |statement: &str| {
        statement.starts_with("/*")
            || ["int", "bin", "sec"].contains(&first_word(statement).0) && statement.ends_with(';')
    };
    let is_heading =
        |statement: &str| is_one_of(first_word(statement).0, &["subject", "s", "st", "such"]);
    let is_bare = || {
        statements(text).nth(1).is_some()
            && statements(text).all(|statement| statement.ends_with(';') && !is_heading(statement))
    };
    statements(text).any(is_objective) && (statements(text).any(is_telling) || is_bare())
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// Each with the name that its refusal has.
    pub const FOREIGN: [(&str, &str); 15] = [
        (
            "var a >= 0;\nvar b >= 0;\nmaximize gain: 2*a + b;\nsubject to room: a + b <= 5;",
            "an AMPL model",
        ),
        (
            "set I;\nparam c {I};\nvar x {i in I}\n  >= 0;\nminimize z: sum {i in I} c[i]*x[i];",
            "an AMPL model",
        ),
        ("var x; s.t. c: x >= 0 complements x >= 1;", "an AMPL model"),
        ("var a;\nroot: 2*a = 6;\nsolve;", "an AMPL model"),
        ("set arcs := /* a path */\n1 2\n2 3;", "AMPL data"),
        ("set I := a b;\nparam n := 2;", "AMPL data"),
        ("param A: 1 2 3 :=\n1 2 1 -5\n2 1 2 -6;", "AMPL data"),
        (
            "g3 1 1 0\t# problem toy\n 2 1 1 0 0\t# vars, constraints, objectives\n 0 1\n",
            "AMPL .nl",
        ),
        (
            "Variables x, z;\nEquations c;\nc.. z =E= sqr(x);\nModel m /all/;",
            "GAMS",
        ),
        ("$title Market\nSet i / a, b /;", "GAMS"),
        ("Positive Variable p;\nsolve m using mcp;", "GAMS"),
        (
            "NFG 1 R \"Pennies\" { \"A\" \"B\" } { 2 2 }\n\n1 -1 -1 1 -1 1 1 -1",
            "maximize … over q1",
        ),
        ("EFG 2 R \"Entry\" { \"A\" \"B\" }\n\"\"\n", "Gambit"),
        ("/* toy */\nmax: 3x + 2y;\nc1: x + y <= 4;", "lp_solve"),
        ("max: 3x + 2y;\nc1: x + y <= 4;", "lp_solve"),
    ];

    #[test]
    fn another_language_is_named() {
        let pasted = [
            ("NAME a\r\nROWS\r\n N cost\r\nCOLUMNS", "an MPS file"),
            ("Maximize\n x.1\nSubject To\n x.1 < 2\nEnd", "CPLEX LP"),
            ("\\ toy\nmin\n x", "CPLEX LP"),
        ];
        for (text, name) in FOREIGN.into_iter().chain(pasted) {
            let message = refusal(text).unwrap_or_default();
            assert!(message.contains(name), "{text}: {message}");
        }
    }

    #[test]
    fn a_slip_in_a_formula_is_no_other_language() {
        for text in [
            "",
            "minimize (x - 1^2\nsubject to x <= 2\nend",
            "maximize gain: 2*a + ;\nsubject to room: a <= 5;",
            "param a := 3;\nparam b := a + 1;\nset T := 1..4;\nF1 = x1 +",
            "var = 2;\nvar >= 0 ⊥ var +;",
            "var M = [1, 2];",
            "# from GAMS: x =g= 1;\nF1 = (",
            "\\begin{align}\nminimize x +\n\\end{align}",
            "rows\n1 2 3\n4 5",
            "data;;\nvar a;var b;q\n1;2;3",
            "b1 2 3\n4 5 6",
        ] {
            assert_eq!(refusal(text), None, "{text}");
        }
    }
}
