//! Random models, and the ways in which people write one. Nothing here uses the parser.

use fastrand::Rng;

pub const VARIABLES: usize = 3;

pub enum Tree {
    Number(u8),
    Variable(usize),
    Sum(Box<[Tree; 2]>),
    Difference(Box<[Tree; 2]>),
    Multiple(u8, Box<Tree>),
    Product(Box<[Tree; 2]>),
    /// By a multiple of a variable.
    Quotient(Box<Tree>, u8, usize),
    Square(Box<Tree>),
    Root(usize),
    /// e to the power of minus a multiple of a variable.
    Decay(u8, usize),
    Size(Box<Tree>),
}

impl Tree {
    fn random(rng: &mut Rng, depth: usize) -> Self {
        let (number, variable) = (rng.u8(2..=9), rng.usize(..VARIABLES));
        let kind = if depth == 0 { 0 } else { rng.u8(..11) };
        let mut part = || Self::random(rng, depth - 1);
        match kind {
            0 => Self::Variable(variable),
            1 => Self::Sum(Box::new([part(), part()])),
            2 => Self::Difference(Box::new([part(), Self::Number(number)])),
            3 | 4 => Self::Multiple(number, Box::new(part())),
            5 => Self::Product(Box::new([part(), part()])),
            6 => Self::Quotient(Box::new(part()), number, variable),
            7 => Self::Square(Box::new(part())),
            8 => Self::Root(variable),
            9 => Self::Decay(number, variable),
            _ => Self::Size(Box::new(Self::Difference(Box::new([
                part(),
                Self::Number(number),
            ])))),
        }
    }

    pub fn value(&self, x: &[f64]) -> f64 {
        match self {
            Self::Number(number) => f64::from(*number),
            Self::Variable(j) => x[*j],
            Self::Sum(parts) => parts[0].value(x) + parts[1].value(x),
            Self::Difference(parts) => parts[0].value(x) - parts[1].value(x),
            Self::Multiple(factor, part) => f64::from(*factor) * part.value(x),
            Self::Product(parts) => parts[0].value(x) * parts[1].value(x),
            Self::Quotient(part, factor, j) => part.value(x) / (f64::from(*factor) * x[*j]),
            Self::Square(part) => part.value(x).powi(2),
            Self::Root(j) => x[*j].sqrt(),
            Self::Decay(rate, j) => (-f64::from(*rate) * x[*j]).exp(),
            Self::Size(part) => part.value(x).abs(),
        }
    }
}

/// Its two terms come to at most its limit. The first may be negated.
pub struct Constraint {
    pub is_negated: bool,
    pub terms: [Tree; 2],
    pub limit: u8,
}

/// The objective is the sum of its variables, and a further term.
pub struct Model {
    pub term: Tree,
    pub constraints: Vec<Constraint>,
}

impl Model {
    pub fn random(rng: &mut Rng) -> Self {
        let constraint = |rng: &mut Rng| Constraint {
            is_negated: rng.u8(..3) == 0,
            terms: [
                Tree::Multiple(rng.u8(2..=9), Box::new(Tree::random(rng, 0))),
                Tree::random(rng, 1),
            ],
            limit: rng.u8(2..100),
        };
        Self {
            term: Tree::random(rng, 3),
            constraints: (0..rng.u8(1..4)).map(|_| constraint(rng)).collect(),
        }
    }
}

/// The spellings of each thing, the plain one first. `#` stands for an operand, or for a number.
const NAMES: [[&str; VARIABLES]; 11] = [
    ["x", "y", "z"],
    ["x1", "x2", "x3"],
    ["x_1", "x_2", "x_3"],
    ["x₁", "x₂", "x₃"],
    ["x[1]", "x[2]", "x[3]"],
    ["x_{1}", "x_{2}", "x_{3}"],
    ["𝑥", "𝑦", "𝑧"],
    ["\\mathbf{u}", "\\mathbf{v}", "\\mathbf{w}"],
    ["alpha", "beta", "gamma"],
    ["α", "β", "γ"],
    ["\\alpha ", "\\beta ", "\\gamma "],
];
/// From here on they are one set of names, which a text may mix.
const GREEK: usize = 8;
const SUMS: &[&str] = &["# + #", "#+#", "#  +  #", "#\u{a0}+\u{a0}#"];
const DIFFERENCES: &[&str] = &["# - #", "#-#", "# − #", "# – #"];
const MULTIPLES: &[&str] = &[
    "#*#",
    "##",
    "# #",
    "# * #",
    "#·#",
    "# × #",
    "# \\cdot #",
    "#\\,#",
];
const PRODUCTS: &[&str] = &["#*#", "# #", "# · #", "# \\times #"];
const QUOTIENTS: &[&str] = &[
    "#/(#*#)",
    "# / (##)",
    "\\frac{#}{# #}",
    "\\dfrac{#}{##}",
    "# ÷ (##)",
    "#/##",
];
const SQUARES: &[&str] = &["#^2", "#**2", "#²", "#^{2}", "# ^ 2", "#.^2"];
const ROOTS: &[&str] = &[
    "sqrt(#)",
    "√(#)",
    "\\sqrt{#}",
    "#^0.5",
    "#^(1/2)",
    "#^{\\frac12}",
    "#^1/2",
];
const DECAYS: &[&str] = &["exp(-#*#)", "e^(-##)", "e^{-##}", "\\exp(-# #)", "e^-##"];
const SIZES: &[&str] = &[
    "abs(#)",
    "|#|",
    "\\left| # \\right|",
    "\\lvert #\\rvert ",
    "‖#‖",
];
const BRACKETS: &[&str] = &["(#)", "( # )", "\\left(#\\right)", "\\bigl(#\\bigr)"];
const HEADINGS: &[&str] = &[
    "minimize #\nsubject to\n#",
    "min # s.t. #",
    "Minimise:\n  #\nSubject to:\n  #",
    "min f = #\nst\n#",
    "MIN z0 = #   % the cost\nsuch that #.",
    "\\begin{align}\n\\min \\quad & # \\\\\n\\text{s.t.} \\quad & #\n\\end{align}",
    "$\\min # $\n$\\mbox{subject to } \\begin{cases} # \\end{cases}$",
];
const RELATIONS: &[&str] = &[
    "# <= #",
    "#<=#",
    "# ≤ #",
    "# \\le #",
    "# &\\leq #",
    "# =< #",
    "#\n<= #",
    "# <=\n#",
];
const WRAPS: &[&str] = &["# + #", "# +\n#", "#\n  + #"];
const PARTINGS: &[&str] = &[
    "\n",
    "\r\n",
    "; ",
    ", ",
    ",\n",
    " and ",
    " \\quad ",
    ", \\qquad ",
    " \\\\ & ",
    "\n\n",
];
const TAGS: &[&str] = &[
    "#",
    "# (@)",
    "#      (@)",
    "# (2.@)",
    "#\t(3.1@)",
    "#   [@]",
    "#   (A.@)",
    "# \\tag{@}",
    "# \\qquad (@)",
    "#  ... (@)",
    "(@) #",
    "@. #",
    "@) #",
    "c@: #",
    "# kg",
];

/// One writer's habits.
pub struct Style {
    rng: Rng,
    names: usize,
    habits: u64,
}

fn filled(pattern: &str, operands: &[&str]) -> String {
    let pieces = pattern.split('#').zip(operands.iter().chain(&[""]));
    pieces
        .flat_map(|(piece, operand)| [piece, operand])
        .collect()
}

impl Style {
    pub fn random(rng: &mut Rng) -> Self {
        Self {
            names: rng.usize(..NAMES.len()),
            habits: rng.u64(..),
            rng: rng.fork(),
        }
    }

    /// The same for one list throughout. Half of them are the plain one.
    fn habit(&self, spellings: &[&'static str]) -> &'static str {
        let mut rng = Rng::with_seed(self.habits ^ spellings.concat().len() as u64);
        spellings[if rng.bool() {
            0
        } else {
            rng.usize(..spellings.len())
        }]
    }

    fn write(&self, spellings: &[&'static str], operands: &[&str]) -> String {
        filled(self.habit(spellings), operands)
    }

    fn name(&mut self, variable: usize) -> String {
        let set = if self.names < GREEK {
            self.names
        } else {
            self.rng.usize(GREEK..NAMES.len())
        };
        NAMES[set][variable].into()
    }

    /// In brackets, unless it holds together as tightly as a power, or for `is_base` as a name.
    fn operand(&mut self, tree: &Tree, is_base: bool) -> String {
        let written = self.tree(tree);
        match tree {
            Tree::Variable(_) | Tree::Size(_) => written,
            Tree::Square(_) if !is_base => written,
            _ => self.write(BRACKETS, &[&written]),
        }
    }

    fn tree(&mut self, tree: &Tree) -> String {
        let (spellings, operands) = match tree {
            Tree::Number(number) => return number.to_string(),
            Tree::Variable(j) => return self.name(*j),
            Tree::Sum(parts) => (SUMS, vec![self.tree(&parts[0]), self.tree(&parts[1])]),
            Tree::Difference(parts) => (
                DIFFERENCES,
                vec![self.tree(&parts[0]), self.tree(&parts[1])],
            ),
            Tree::Multiple(factor, part) => (
                MULTIPLES,
                vec![factor.to_string(), self.operand(part, false)],
            ),
            Tree::Product(parts) => (
                PRODUCTS,
                vec![
                    self.operand(&parts[0], false),
                    self.operand(&parts[1], false),
                ],
            ),
            Tree::Quotient(part, factor, j) => (
                QUOTIENTS,
                vec![self.operand(part, false), factor.to_string(), self.name(*j)],
            ),
            Tree::Square(part) => (SQUARES, vec![self.operand(part, true)]),
            Tree::Root(j) => (ROOTS, vec![self.name(*j)]),
            Tree::Decay(rate, j) => (DECAYS, vec![rate.to_string(), self.name(*j)]),
            Tree::Size(part) => (SIZES, vec![self.tree(part)]),
        };
        self.write(
            spellings,
            &Vec::from_iter(operands.iter().map(String::as_str)),
        )
    }

    pub fn model(&mut self, model: &Model) -> String {
        let names: Vec<String> = (0..VARIABLES).map(|j| self.name(j)).collect();
        let objective = format!("{} + {}", names.join(" + "), self.tree(&model.term));
        let (parting, mut lines) = (self.habit(PARTINGS), Vec::new());
        for (number, constraint) in (1..).zip(&model.constraints) {
            let [first, second] = constraint.terms.each_ref().map(|term| self.tree(term));
            let sign = if constraint.is_negated { "-" } else { "" };
            let left = self.write(WRAPS, &[&format!("{sign}{first}"), &second]);
            let line = self.write(RELATIONS, &[&left, &constraint.limit.to_string()]);
            // An equation number stands at the end of a line.
            let tag = if parting.contains('\n') {
                self.habit(TAGS)
            } else {
                "#"
            };
            lines.push(filled(&tag.replace('@', &number.to_string()), &[&line]));
        }
        self.write(HEADINGS, &[&objective, &lines.join(parting)])
    }
}
