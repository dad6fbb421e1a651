//! Each spelling of a tree is read as that tree, or asked about; and a tree that is printed reads
//! back as itself. `SPELLINGS=200000` makes a long run.

use fastrand::Rng;

use super::spelling::{Model, Style, VARIABLES};
use super::{MODELS, PAIRS, problem};
use crate::input::formula::parse;
use crate::problem::{Assumption, Problem, catalog::catalog};

/// A text may leave this many things in doubt.
const MOST_QUESTIONS: usize = 4;

/// Between them, every form of the tree.
pub const FORMS: [&str; 6] = [
    "set S = {a, b}\nT = 1:3\nc[S] = [3, 4]\nv[0] = ⅓\nP(t) = t^3\nu[s, i] >= 0 ⊥ u[s, i] - c[s] + P'(i) + if(i = 1 or not s = a and i < 3, v[0], 2) for s in S, i in T if i in {1, 3}",
    "M = [[2, 1], [1, 2]]\nq = [-5; 6]\nx ∈ [0, 4]^2 ⊥ M'*x + q .* x.^2 - diag(M)\nstart x = [1, 2]",
    "\\min_{x \\in \\mathbb{R}^3} \\sum_{i=1}^{3} (x_i - i)^2 + \\|x\\|_1 + prod(x[j] for j in 1, 2, ..., 3)\ns.t. cap[i]: x_i \\le 2, \\quad i = 1, \\dots, 3",
    "param c = 1 in [0, 5]\nmax gain = (9 - c - sum(q))*q[i] over q[i] for i in 1..2\ns.t. q[i] <= 3\nsubject to all\nq1 + q2 <= 4",
    "F1 = x1 + x2 - 4\nF2 = -x1 + |x2|\nx1, x2 free\nsubject to dot(x, x) <= 1.6e0\nstart 1, 0",
    "N >= 0 perp N - 10\n-0.5N <= f <= 0.5N perp diff((8 + f)^2, f)",
];

pub fn spelt_models(seed: u64) -> impl Iterator<Item = (Model, String)> {
    let mut rng = Rng::with_seed(seed);
    std::iter::repeat_with(move || {
        let model = Model::random(&mut rng);
        let text = Style::random(&mut rng).model(&model);
        (model, text)
    })
}

fn is_near(found: f64, expected: f64) -> bool {
    (found - expected).abs() <= 1e-11 * (1.0 + expected.abs())
}

/// By the model's own arithmetic.
fn is_read_as(read: &Problem, model: &Model) -> bool {
    let Some(objective) = read.objective.as_deref() else {
        return false;
    };
    let x = [0.7, 1.3, 0.4, 0.0, 0.0, 0.0];
    let slack = |constraint: &super::spelling::Constraint| {
        let [first, second] = constraint.terms.each_ref().map(|term| term.value(&x));
        f64::from(constraint.limit) - second - if constraint.is_negated { -first } else { first }
    };
    (objective.variables, read.n()) == (VARIABLES, VARIABLES + model.constraints.len())
        && is_near(
            objective.value(&x),
            x.iter().sum::<f64>() + model.term.value(&x),
        )
        && (read.evaluate(&x[..read.n()])[VARIABLES..]
            .iter()
            .zip(&model.constraints))
        .all(|(&found, constraint)| is_near(found, slack(constraint)))
}

fn other_readings(read: &Problem, text: &str) -> Vec<String> {
    let made = read
        .assumptions
        .iter()
        .flat_map(|assumptions| &assumptions.made);
    let other = |made: &Assumption| match made {
        Assumption::Spelling(question) => Some(question.applied(text)),
        _ => None,
    };
    made.filter_map(other).collect()
}

/// Whether `text` is read as `model`, after at most `answers` clicks on what it offers.
fn leads_to(text: &str, model: &Model, answers: usize) -> bool {
    Problem::from_text(text).is_ok_and(|read| {
        let is_offered = || {
            other_readings(&read, text)
                .iter()
                .any(|other| leads_to(other, model, answers - 1))
        };
        is_read_as(&read, model) || (answers > 0 && is_offered())
    })
}

#[test]
fn every_spelling_is_read_alike_or_asked_about() {
    let count = std::env::var("SPELLINGS").map_or(6_000, |count| count.parse().unwrap());
    let (mut at_once, mut asked, mut failed) = (0, 0, Vec::new());
    for (model, text) in spelt_models(17).take(count) {
        if leads_to(&text, &model, 0) {
            at_once += 1;
            asked += usize::from(!other_readings(&problem(&text), &text).is_empty());
        } else if !leads_to(&text, &model, MOST_QUESTIONS) {
            failed.push((
                text.clone(),
                Problem::from_text(&text)
                    .err()
                    .map(|error| error.to_string()),
            ));
        }
    }
    println!("Of {count}, {at_once} are read rightly at once, {asked} of them with a question.");
    failed.sort_by_key(|failure| failure.0.len());
    assert!(
        failed.is_empty(),
        "{}: {:#?}",
        failed.len(),
        &failed[..failed.len().min(12)]
    );
    assert!(at_once > count * 3 / 4 && asked < count / 20);
}

#[test]
fn a_printed_tree_reads_back_as_itself() {
    let builtins = catalog().map(|builtin| builtin.text(6));
    let fixed = FORMS
        .into_iter()
        .chain(MODELS.map(|model| model.1))
        .chain([PAIRS]);
    let spelt = spelt_models(18).take(1_000).map(|spelt| spelt.1);
    for text in fixed.map(String::from).chain(builtins).chain(spelt) {
        let printed = parse(&text)
            .unwrap_or_else(|error| panic!("{text}: {error}"))
            .printed();
        let [first, second] = [&text, &printed].map(|text| problem(text));
        assert_eq!(parse(&printed).unwrap().printed(), printed, "{text}");
        assert_eq!(
            (&first.names, first.bounds(), &first.start),
            (&second.names, second.bounds(), &second.start),
            "{text}"
        );
        let x: Vec<f64> = (0..first.n()).map(|j| 0.3 + 0.17 * j as f64).collect();
        assert_eq!(first.evaluate(&x), second.evaluate(&x), "{text}\n{printed}");
    }
}

#[cfg(feature = "web")]
#[test]
fn tex_shows_where_an_exponent_and_a_divisor_end() {
    let cases = [
        ("x^1/2 * y^1/2", r"\frac{x^{1}}{2} \cdot \frac{y^{1}}{2}"),
        ("x^1/2 - e^-2y", r"\frac{x^{1}}{2} - e^{-2} y"),
        ("(x + 1)/2y - (y - 1)", r"\frac{x + 1}{2} y - (y - 1)"),
        ("2*3^x + p(1 - p)", r"2 \cdot 3^{x} + p \cdot (1 - p)"),
        (
            "price*q1 + 1e-7 + ‖x‖_1",
            r"\mathrm{price} \cdot q_{1} + 10^{-7} + \lVert x\rVert _{1}",
        ),
        (
            "sum(x[i] + 1 for i in 1..n)^2",
            r"\left(\sum_{i = 1}^{n} (x_{i} + 1)\right)^{2}",
        ),
    ];
    for (objective, tex) in cases {
        let (lines, _) = parse(&format!("minimize {objective}")).unwrap().tex_lines();
        assert_eq!(lines[0].tex, tex);
    }
}
