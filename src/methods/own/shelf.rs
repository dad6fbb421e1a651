//! The methods that come with the explorer: one file each in `src/shelf`, named after its id.
//!
//! A file begins with comments of the form `# key: value`, and an empty line. docs/lab.md has the keys.

use std::sync::LazyLock;

use super::program::Program;

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/shelf.rs"));

#[derive(Debug)]
pub struct Entry {
    pub id: &'static str,
    head: &'static str,
    pub text: &'static str,
}

pub fn entries() -> &'static [Entry] {
    static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let entry = |&(id, file): &(&'static str, &'static str)| {
            let (head, text) = file.split_once("\n\n").unwrap_or(("", file));
            let text = text.trim_end();
            Entry { id, head, text }
        };
        FILES.iter().map(entry).collect()
    });
    &ENTRIES
}

pub fn find(id: &str) -> Option<&'static Entry> {
    entries().iter().find(|entry| entry.id == id)
}

impl Entry {
    /// What the head says under `key`.
    pub fn get(&self, key: &str) -> Option<&'static str> {
        let value = |line: &'static str| {
            line.strip_prefix("# ")?
                .strip_prefix(key)?
                .strip_prefix(": ")
        };
        self.head.lines().find_map(value)
    }

    pub fn name(&self) -> &'static str {
        self.get("name").unwrap_or(self.id)
    }

    /// Whether `program` has this text, but for the numbers of its parameters.
    pub(super) fn is_written_in(&self, program: &Program) -> bool {
        let (mut rest, mut done) = (Some(self.text), 0);
        for parameter in &program.parameters {
            let is_in_number = |c: char| c.is_ascii_digit() || ".e+-".contains(c);
            rest = rest
                .and_then(|rest| rest.strip_prefix(&program.source[done..parameter.span.start]));
            rest = rest.map(|rest| rest.trim_start_matches(is_in_number));
            done = parameter.span.end;
        }
        rest == Some(program.source[done..].trim_end())
    }
}
