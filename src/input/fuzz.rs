//! Feeds the readers damaged copies of good input. `FUZZ_ROUNDS=5000000 cargo test fuzz` makes it a
//! long run, and `FUZZ_SEED` another one.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use fastrand::Rng;

use super::files::{self, Contents, File, program};
use super::{foreign, formula, numbers};
use crate::merit::OwnPhi;
use crate::problem::{Assumption, Problem};

const ROUNDS: u64 = 20_000;
const SEED: u64 = 4;
/// No input here has more than a few kilobytes, so one that takes this long hangs.
const PATIENCE: Duration = Duration::from_secs(20);
/// A second file's name can make it any part of a problem.
const FILE_NAMES: [&str; 8] = ["a", "data", "M", "q", "ub", "f", "A", "b"];

const SPLINTERS: &[&str] = &[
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
    " ",
    ":",
    "_",
    "\\",
    "$",
    "α",
    "1e30",
    "-1e-320",
    "\nRANGES\n",
    "\nBounds\n",
    "\nq",
    "lb",
    "M",
    "<c r=\"XFD1048576\">",
    "<f/>",
    "{",
    "'",
    "..",
    "‖",
    "ˣ",
    "&",
    " (1)",
    " for i in ",
    " if ",
    " over x",
    "sum(",
    "norm(",
    "\\frac",
    "\\sqrt[",
    "\\underset{x}",
];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn mutate(rng: &mut Rng, bytes: &mut Vec<u8>, others: &[&[u8]]) {
    let from = rng.usize(..=bytes.len());
    let to = (from + rng.usize(..4)).min(bytes.len());
    let other = others[rng.usize(..others.len())];
    let replacement = match rng.u8(..6) {
        0 => Vec::new(),
        1 => vec![rng.u8(..); to - from],
        2 => other[rng.usize(..other.len())..]
            .iter()
            .copied()
            .take(rng.usize(..30))
            .collect(),
        3 => return mutate_lines(rng, bytes),
        _ => SPLINTERS[rng.usize(..SPLINTERS.len())].into(),
    };
    bytes.splice(from..to, replacement);
}

/// Drops, repeats or moves a line, which a format of lines survives more often than a changed byte.
fn mutate_lines(rng: &mut Rng, bytes: &mut Vec<u8>) {
    let mut lines: Vec<&[u8]> = bytes.split(|&byte| byte == b'\n').collect();
    let (from, to) = (rng.usize(..lines.len()), rng.usize(..lines.len()));
    match rng.u8(..3) {
        0 => drop(lines.remove(from)),
        1 => lines.insert(to, lines[from]),
        _ => lines.swap(from, to),
    }
    *bytes = lines.join(&b'\n');
}

/// An archive is mostly damaged inside a member, since its checksums stop any other damage.
fn damaged(rng: &mut Rng, seeds: &[&[u8]]) -> Vec<u8> {
    let seed = seeds[rng.usize(..seeds.len())];
    let members = files::tests::archives::unpacked(seed).filter(|_| rng.u8(..4) > 0);
    let Some(mut members) = members else {
        let mut bytes = seed.to_vec();
        (0..rng.u8(1..5)).for_each(|_| mutate(rng, &mut bytes, seeds));
        return bytes;
    };
    members.retain(|(name, _)| {
        !["theme", "docProps", "styles"]
            .iter()
            .any(|unread| name.contains(unread))
    });
    let chosen = rng.usize(..members.len());
    (0..rng.u8(1..4)).for_each(|_| mutate(rng, &mut members[chosen].1, seeds));
    files::tests::archives::packed(&members)
}

/// Whether the first file was accepted as a problem. Nothing may panic, an error's span must lie in
/// the text, and the formulas that a file becomes must be readable.
fn survives(pair: &[File; 2]) -> bool {
    let text = String::from_utf8_lossy(&pair[0].bytes);
    let _ = (numbers::read_start(&text, 3), foreign::refusal(&text));
    let _ = (
        OwnPhi::from_text(&text),
        Problem::from_formulas(&[&text[text.rfind('=').map_or(0, |at| at + 1)..], "1"]),
    );
    let [contents, _] = [&pair[..1], pair].map(|files| {
        let contents = files::read(files);
        if let Ok(Contents::Formulas(formulas)) = &contents
            && let Err(error) = formula::read(&formulas.text)
        {
            panic!("{error} in {}", formulas.text);
        }
        contents
    });
    let problem = match (formula::read(&text), contents) {
        (Ok(problem), _) => {
            offers_and_prints(&problem, &text);
            problem
        }
        (Err(error), contents) => {
            assert!(error.span().is_none_or(|span| text.get(span).is_some()));
            let Ok(Contents::Linear(assembled)) = contents else {
                return contents.is_ok();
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

/// Each question has edits that fit the text, and the tree can be typeset.
fn offers_and_prints(problem: &Problem, text: &str) {
    for made in problem
        .assumptions
        .iter()
        .flat_map(|assumptions| &assumptions.made)
    {
        if let Assumption::Spelling(question) = made {
            assert_ne!(question.applied(text), text);
        }
    }
    assert!(
        !problem
            .origin
            .as_ref()
            .unwrap()
            .text
            .tex_lines()
            .0
            .is_empty()
    );
}

/// Reads on another thread, so that a hang is reported with its input, as a panic is.
fn fuzz(seeds: &[&[u8]]) {
    let (rounds, seed) = (setting("FUZZ_ROUNDS", ROUNDS), setting("FUZZ_SEED", SEED));
    let ((inputs, pending), (done, outcomes)) = (channel(), channel());
    std::thread::spawn(move || {
        pending
            .iter()
            .try_for_each(|pair| done.send(survives(&pair)))
    });
    let (mut rng, mut accepted) = (Rng::with_seed(seed), 0);
    for round in 0..rounds {
        let bytes = damaged(&mut rng, seeds);
        let second = [b"1 2", seeds[rng.usize(..seeds.len())]][rng.usize(..2)];
        let pair = [&bytes[..], second].map(|bytes| File {
            name: FILE_NAMES[rng.usize(..FILE_NAMES.len())].into(),
            bytes: bytes.to_vec(),
        });
        inputs.send(pair).unwrap();
        let fault = match outcomes.recv_timeout(PATIENCE) {
            Ok(is_accepted) => {
                accepted += u64::from(is_accepted);
                continue;
            }
            Err(RecvTimeoutError::Timeout) => "A hang",
            Err(RecvTimeoutError::Disconnected) => "A panic",
        };
        let [first, second] = [&bytes[..], second].map(String::from_utf8_lossy);
        panic!("{fault} in round {round} of seed {seed}, on {first:?} beside {second:?}");
    }
    assert!(
        accepted > rounds / 50,
        "only {accepted} inputs got past the readers' first checks"
    );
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
    fuzz(&seeds);
}

#[test]
fn the_readers_of_programs_and_labels_survive_damaged_input() {
    let texts = (program::tests::SAME_PROGRAM.into_iter())
        .chain(program::tests::AS_ARRAYS)
        .chain([program::tests::EVERY_SECTION; 4])
        .chain(files::tests::labels::LABELLED)
        .chain(foreign::tests::FOREIGN.map(|case| case.0));
    let seeds: Vec<&[u8]> = (texts.map(str::as_bytes))
        .chain(files::tests::labels::WITH_ASIDES)
        .chain(program::tests::SAVED_ARRAYS)
        .collect();
    fuzz(&seeds);
}

#[test]
fn the_parser_survives_damaged_spellings() {
    let spelt: Vec<String> = formula::tests::spelt_models(5)
        .take(300)
        .map(|spelt| spelt.1)
        .collect();
    let texts = formula::tests::FORMS
        .repeat(50)
        .into_iter()
        .chain(spelt.iter().map(String::as_str));
    fuzz(&Vec::from_iter(texts.map(str::as_bytes)));
}
