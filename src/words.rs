//! Numbers, names and lists as they appear in messages and labels.

const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

/// `value` rounded to `digits` significant digits, without trailing zeros.
pub fn rounded(value: f64, digits: usize) -> String {
    if value.is_nan() {
        return "undefined".into();
    }
    if value.is_infinite() {
        return if value > 0.0 { "∞" } else { "−∞" }.into();
    }
    let near = as_printed(value, digits);
    let plain = near == 0.0 || (1e-3..1e6).contains(&near.abs());
    let text = if plain {
        format!("{}", near + 0.0)
    } else {
        format!("{near:e}")
    };
    match text.strip_prefix('-') {
        Some(size) => format!("−{size}"),
        None => text,
    }
}

/// The number that [`rounded`] writes.
pub fn as_printed(value: f64, digits: usize) -> f64 {
    // Formatting to a precision is slow just where it changes nothing, as for 1 or 0.25.
    let is_short = format!("{value:e}")
        .bytes()
        .take_while(|&c| c != b'e')
        .filter(u8::is_ascii_digit)
        .count()
        <= digits;
    if is_short {
        return value;
    }
    let near = format!("{value:.*e}", digits.max(1) - 1).parse::<f64>();
    near.ok().filter(|near| near.is_finite()).unwrap_or(value)
}

/// A positive bound to one digit. It is rounded up, so that it stays a bound.
pub fn rounded_up(bound: f64) -> String {
    let near = as_printed(bound, 1);
    rounded(
        if near >= bound {
            near
        } else {
            near + 10f64.powf(bound.log10().floor())
        },
        1,
    )
}

/// The shortest text that reads back as `value`.
#[cfg(feature = "web")]
pub fn exact(value: f64) -> String {
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        format!("{}", value + 0.0)
    } else {
        format!("{value:e}")
    }
}

/// `value` to four significant digits.
pub fn number(value: f64) -> String {
    rounded(value, 4)
}

/// "(1.333, 0.7778, …)"
#[cfg(feature = "web")]
pub fn point_in_words(x: &[f64], digits: usize) -> String {
    const SHOWN: usize = 8;
    let mut entries: Vec<String> = x
        .iter()
        .take(SHOWN)
        .map(|&entry| rounded(entry, digits))
        .collect();
    if x.len() > SHOWN {
        entries.truncate(4);
        entries.push("…".into());
    }
    if x.len() == 1 {
        entries.concat()
    } else {
        format!("({})", entries.join(", "))
    }
}

/// `x12` as `x` and `12`.
pub fn split_index(name: &str) -> (&str, &str) {
    name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

/// `x12` as `x₁₂`.
pub fn subscripted(name: &str) -> String {
    let (stem, digits) = split_index(name);
    let digits = digits
        .bytes()
        .map(|digit| SUBSCRIPTS[usize::from(digit - b'0')]);
    stem.chars().chain(digits).collect()
}

/// "1 number", "2 numbers".
pub fn counted(count: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(count),
        if count == 1 { "" } else { "s" }
    )
}

/// 1234567 as "1,234,567".
pub fn grouped(count: usize) -> String {
    if count < 1000 {
        count.to_string()
    } else {
        format!("{},{:03}", grouped(count / 1000), count % 1000)
    }
}

/// "a, b and c", cut short after six.
pub fn listed(mut items: impl ExactSizeIterator<Item = String>) -> String {
    list_of(&mut items)
}

#[inline(never)]
fn list_of(items: &mut dyn ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 6;
    let hidden = items.len().saturating_sub(SHOWN);
    let mut shown: Vec<String> = items.take(SHOWN).collect();
    if hidden > 0 {
        shown.push(format!("{} more", grouped(hidden)));
    }
    match shown.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => shown.concat(),
    }
}

/// A user's text in quotation marks, cut short so that a message stays readable.
pub fn quoted(text: &str) -> String {
    let head: String = text
        .chars()
        .take(40)
        .map(|c| if c.is_control() { '�' } else { c })
        .collect();
    format!(
        "“{head}{}”",
        if text.chars().nth(40).is_some() {
            "…"
        } else {
            ""
        }
    )
}

/// The candidate that `word` is probably a slip for.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 40;
    if word.len() > LONGEST {
        return None;
    }
    let word = word.to_lowercase();
    let allowed = match word.chars().count() {
        // Every letter is one edit from every other.
        0 | 1 => 0,
        2..=4 => 1,
        _ => 2,
    };
    candidates
        .into_iter()
        .filter(|candidate| candidate.len() <= LONGEST)
        .map(|candidate| {
            (
                strsim::osa_distance(&word, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// " Did you mean …?", or nothing where no candidate is close.
pub fn suggestion<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    did_you_mean(closest(word, candidates))
}

pub fn did_you_mean(meant: Option<&str>) -> String {
    meant
        .map(|meant| format!(" Did you mean {meant}?"))
        .unwrap_or_default()
}

/// Joins `(coefficient, text)` terms with their signs. An empty text is the constant term.
pub fn signed_sum(terms: impl IntoIterator<Item = (f64, String)>) -> String {
    let mut sum = String::new();
    for (coefficient, text) in terms.into_iter().filter(|term| term.0 != 0.0) {
        sum += match (sum.is_empty(), coefficient < 0.0) {
            (true, false) => "",
            (true, true) => "−",
            (false, false) => " + ",
            (false, true) => " − ",
        };
        let size = rounded(coefficient.abs(), 6);
        sum += &match text.strip_prefix("1/") {
            Some(denominator) => format!("{size}/{denominator}"),
            None if size == "1" && !text.is_empty() => text,
            None if !text.is_empty()
                && (size.contains('e') || text.starts_with(|c: char| c.is_ascii_digit())) =>
            {
                format!("{size}·{text}")
            }
            None => size + &text,
        };
    }
    if sum.is_empty() { "0".into() } else { sum }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_and_signed_with_a_real_minus() {
        let shown = [0.122727, -0.0, -2.5e-7, 1234567.0, f64::INFINITY, f64::NAN].map(number);
        assert_eq!(
            shown,
            ["0.1227", "0", "−2.5e-7", "1.235e6", "∞", "undefined"]
        );
    }

    #[test]
    fn a_bound_is_rounded_up() {
        assert_eq!(
            [2.2e-16, 9.4e-5, 0.003, 0.96].map(rounded_up),
            ["3e-16", "1e-4", "0.003", "1"]
        );
    }

    #[test]
    fn long_lists_are_cut_short() {
        assert_eq!(listed((1..4).map(|i| i.to_string())), "1, 2 and 3");
        assert_eq!(
            listed((1..2007).map(|i| i.to_string())),
            "1, 2, 3, 4, 5, 6 and 2,000 more"
        );
    }
}
