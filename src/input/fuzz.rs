//! Feeds the readers damaged copies of good input. `FUZZ_ROUNDS=5000000 cargo test fuzz` makes it a
//! long run.

use fastrand::Rng;

use super::files::{self, Contents, File};
use super::{formula, numbers};

const SPLINTERS: [&str; 34] = [
    " in [",
    "∈ R+",
    "_{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "\n",
    ";",
    ",",
    "=",
    "<=",
    "⊥",
    "^",
    "²",
    "₁",
    "-",
    "|",
    "\"",
    "\t",
    " free",
    "start ",
    "minimize ",
    "subject to",
    "e",
    "inf",
    "1e308",
    "4294967296",
    "0",
    "F1",
    "G1",
    "é",
    "\u{feff}",
];

fn mutate(rng: &mut Rng, bytes: &mut Vec<u8>, others: &[&[u8]]) {
    let from = rng.usize(..=bytes.len());
    let to = (from + rng.usize(..4)).min(bytes.len());
    let other = others[rng.usize(..others.len())];
    let replacement = match rng.u8(..4) {
        0 => Vec::new(),
        1 => vec![rng.u8(..); to - from],
        2 => other[rng.usize(..other.len())..]
            .iter()
            .copied()
            .take(rng.usize(..30))
            .collect(),
        _ => SPLINTERS[rng.usize(..SPLINTERS.len())].into(),
    };
    bytes.splice(from..to, replacement);
}

/// Whether the bytes were accepted as a problem. Nothing may panic, and an error's span must lie in
/// the text.
fn survives(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let _ = numbers::read_start(&text, 3);
    let file = |bytes: &[u8]| File {
        name: "a".into(),
        bytes: bytes.to_vec(),
    };
    let _ = files::read(&[file(bytes), file(b"1 2")]);
    let problem = match (formula::read(&text), files::read(&[file(bytes)])) {
        (Ok(problem), _) => problem,
        (Err(error), contents) => {
            assert!(error.span().is_none_or(|span| text.get(span).is_some()));
            let Ok(Contents::Linear(assembled)) = contents else {
                return false;
            };
            assembled.problem
        }
    };
    let start = problem.default_start();
    assert_eq!(
        (
            problem.evaluate(&start).len(),
            problem.function.jacobian(&start).n()
        ),
        (problem.n(), problem.n())
    );
    true
}

#[test]
fn the_readers_survive_damaged_input() {
    let texts = files::tests::SAME_AS_CSV
        .into_iter()
        .chain(formula::tests::MODELS.map(|model| model.1))
        .chain([formula::tests::PAIRS; 8]);
    let seeds: Vec<&[u8]> = texts
        .chain(["G1 = x1^2\nF1 = |x1| - a\na = 2"; 4])
        .map(str::as_bytes)
        .chain(files::tests::BINARY)
        .collect();
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(20_000, |rounds| rounds.parse().unwrap());
    let (mut rng, mut accepted) = (Rng::with_seed(4), 0);
    for _ in 0..rounds {
        let mut bytes = seeds[rng.usize(..seeds.len())].to_vec();
        (0..rng.u8(1..5)).for_each(|_| mutate(&mut rng, &mut bytes, &seeds));
        let outcome = std::panic::catch_unwind(|| survives(&bytes));
        accepted += usize::from(
            outcome.unwrap_or_else(|_| panic!("on {:?}", String::from_utf8_lossy(&bytes))),
        );
    }
    assert!(
        accepted > rounds / 50,
        "only {accepted} inputs got past the readers' first checks"
    );
}
