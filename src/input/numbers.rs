//! Numbers and lists of numbers as people type them.

use super::characters::plain;
use crate::error::{Error, Result};
use crate::run::check_start;
use crate::words::quoted;

/// Reads `-1.5e-3`, Fortran's `1.5D-3` or a fraction, with a point as the decimal mark.
pub fn parse(text: &str) -> Option<f64> {
    let decimal = |text: &str| {
        text.parse()
            .or_else(|_| text.replacen(['d', 'D'], "e", 1).parse())
            .ok()
    };
    let value: f64 = match text.split_once('/') {
        Some((above, below)) => {
            decimal(above.trim_end())? / decimal(below.trim_start_matches('/').trim_start())?
        }
        None => decimal(text)?,
    };
    value.is_finite().then_some(value)
}

/// Whether `text` has a letter that is no exponent's mark.
#[cfg(feature = "web")]
pub fn has_words(text: &str) -> bool {
    text.contains(|c: char| c.is_alphabetic() && !"eEdD".contains(c))
}

/// Whether `text` could be a whole number with one `mark` between its thousands, like `1,250`.
pub fn could_be_thousands(text: &str, mark: char) -> bool {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    text.trim_start_matches(['-', '+'])
        .split_once(mark)
        .is_some_and(|(head, tail)| {
            (1..=3).contains(&head.len())
                && !head.starts_with('0')
                && tail.len() == 3
                && is_digits(head)
                && is_digits(tail)
        })
}

/// Reads one number, with a point or a comma as the decimal mark.
pub fn read_number(text: &str, field: &'static str) -> Result<f64> {
    let text: String = text.chars().filter_map(plain).collect();
    let text = text.trim();
    if could_be_thousands(text, ',') {
        let (decimal, whole) = (text.replace(',', "."), text.replace(',', ""));
        return Err(Error::new(
            field,
            format!(
                "{} could mean {decimal} or {whole}. Write one of those.",
                quoted(text)
            ),
        ));
    }
    parse(&text.replacen(',', ".", 1)).ok_or_else(|| {
        let found = if text.is_empty() {
            "This is empty".into()
        } else {
            format!("{} is not a finite number", quoted(text))
        };
        Error::new(
            field,
            format!("{found}. Write a number such as 2, −0.5, 1/3 or 1e-3."),
        )
    })
}

/// Reads a start for `n` variables: a list in any usual notation, or one number for all.
pub fn read_start(text: &str, n: usize) -> Result<Vec<f64>> {
    let list = bare_list(text);
    let is_gap = |c: char| matches!(c, ' ' | '\n' | ';');
    let between_commas: Vec<&str> = list
        .split(|c| is_gap(c) || c == ',')
        .filter(|word| !word.is_empty())
        .collect();
    let between_gaps: Vec<&str> = list
        .split(is_gap)
        .map(|word| word.trim_matches(','))
        .filter(|word| !word.is_empty())
        .collect();
    // "1,5; 2,5" has decimal commas; "1,5,2,5" and "1,5, 2" have none.
    let has_decimal_commas = !list.contains('.')
        && between_gaps
            .iter()
            .all(|word| word.matches(',').count() <= 1)
        && (between_gaps.len() == n || (between_gaps.len() > 1 && !list.contains(", ")));
    let words = if has_decimal_commas {
        between_gaps
    } else {
        between_commas
    };
    let numbers = words
        .iter()
        .map(|word| read_number(word, "start"))
        .collect::<Result<Vec<f64>>>()?;
    match numbers[..] {
        [for_all] => Ok(vec![for_all; n]),
        _ => check_start(&numbers, n).map(|()| numbers),
    }
}

/// The formulas in a typed point such as `(sqrt(2)/2, max(1, 2))`, for the variables `names`. Spaces
/// part them only where commas do not give one for each.
#[cfg(feature = "web")]
pub fn entries_of(text: &str, names: &[String]) -> Vec<String> {
    let text: String = text.chars().filter_map(plain).collect();
    let mut list = text.trim().trim_end_matches(['\'', 'ᵀ', ';']);
    if let Some(inner) =
        (list.strip_prefix(['(', '['])).and_then(|rest| rest.strip_suffix([')', ']']))
        && parted(inner, &[]).is_some()
    {
        list = inner;
    }
    let mut entries = parted(list, &[',', ';']).unwrap_or_else(|| vec![list.into()]);
    let by_spaces = parted(list, &[' ', ';']).unwrap_or_default();
    if entries.len() != names.len() && !list.contains(", ") && by_spaces.len() == names.len() {
        entries = by_spaces;
        for entry in &mut entries {
            let with_point = entry.replace(',', ".");
            if parse(&with_point).is_some() && !could_be_thousands(entry, ',') {
                *entry = with_point;
            }
        }
    }
    let stated_for = |name: &String| {
        let mut stated = entries.iter().filter_map(|entry| entry.split_once('='));
        let (_, value) = stated.find(|pair| crate::words::subscripted(pair.0.trim()) == *name)?;
        Some(value.to_string())
    };
    let by_name = Vec::from_iter(names.iter().filter_map(stated_for));
    if by_name.len() == entries.len() {
        by_name
    } else {
        entries
    }
}

/// What lies between the `marks` outside brackets. `None` if one is closed before it is opened.
#[cfg(feature = "web")]
fn parted(text: &str, marks: &[char]) -> Option<Vec<String>> {
    let (mut parts, mut part, mut depth) = (Vec::new(), String::new(), 0usize);
    for c in text.chars() {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.checked_sub(1)?,
            _ if depth > 0 || !marks.contains(&c) => {}
            _ if part.is_empty() && marks.contains(&' ') => continue,
            _ => {
                parts.push(std::mem::take(&mut part));
                continue;
            }
        }
        part.push(c);
    }
    parts.extend((!part.trim().is_empty()).then_some(part));
    Some(parts)
}

/// `x = np.array([1, 2 / 3])ᵀ` as `1, 2/3`.
fn bare_list(text: &str) -> String {
    let text: String = text.chars().filter_map(plain).collect();
    let list = text
        .split_once('=')
        .filter(|(_, list)| !list.contains('='))
        .map_or(&text[..], |(_, list)| list)
        .trim();
    let list = ["np.array(", "numpy.array(", "array(", "c("]
        .iter()
        .find_map(|call| list.strip_prefix(call))
        .unwrap_or(list);
    let list = list
        .trim_end_matches([';', '\'', '’', 'ᵀ'])
        .trim_end_matches("^T");
    list.replace(['(', ')', '[', ']', '{', '}'], " ")
        .replace(" /", "/")
        .replace("/ ", "/")
        .replace(" ,", ",")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_start_may_be_written_in_any_usual_way() {
        let forms = [
            "1.5, -2, 0.25",
            "1.5,-2,.25",
            "[1.5 -2 1/4]'",
            "(3/2; −2; 1 / 4)ᵀ",
            "1,5; -2; 0,25",
            "1,5 -2 0,25",
            "1,5, -2, 0,25",
            "x0 = np.array([1.5, -2., 2.5e-1])",
            "\u{feff}15D-1\t-2\r\n0.25\r\n",
            "1.5,\u{a0}–2, 0.25,",
        ];
        for form in forms {
            assert_eq!(read_start(form, 3), Ok(vec![1.5, -2.0, 0.25]), "{form}");
        }
        assert_eq!(read_start("7", 3), Ok(vec![7.0; 3]));
        assert_eq!(read_start("1,5", 2), Ok(vec![1.0, 5.0]));
        assert_eq!(read_start("1,5", 1), Ok(vec![1.5]));
    }

    #[cfg(feature = "web")]
    #[test]
    fn a_point_is_parted_into_its_formulas() {
        let cases: [(&str, &[&str]); 9] = [
            ("(sqrt(2)/2, max(1, 2))", &["sqrt(2)/2", "max(1, 2)"]),
            ("(1 + 2)/3; (4)", &["(1 + 2)/3", "(4)"]),
            ("[1/3  −2]'", &["1/3", "-2"]),
            ("1,5; 2", &["1.5", "2"]),
            ("1,5", &["1", "5"]),
            ("x1 = 1, y = 2", &["1", "2"]),
            ("y = 2, x1 = 1", &["1", "2"]),
            ("1,, 2", &["1", "", "2"]),
            ("1 - 2", &["1 - 2"]),
        ];
        for (text, expected) in cases {
            let entries = entries_of(text, &["x₁".into(), "y".into()]);
            let entries = Vec::from_iter(entries.iter().map(|entry| entry.trim()));
            assert_eq!(entries, expected, "{text}");
        }
    }

    #[test]
    fn a_bad_start_says_what_is_expected() {
        let cases = [
            ("1, 2", 4, "needs 4 numbers"),
            ("10,10", 4, "it has 2"),
            ("1,5; 2,5", 4, "it has 2"),
            ("", 2, "it has 0"),
            ("1, two", 2, "“two” is not"),
            ("1, 1e999", 2, "not a finite number"),
            ("nan", 2, "not a finite number"),
            ("1/0", 2, "not a finite number"),
            ("1,000", 1, "could mean 1.000 or 1000"),
        ];
        for (text, n, expected) in cases {
            let error = read_start(text, n).unwrap_err();
            assert!(
                error.to_string().contains(expected) && error.field() == "start",
                "{text}: {error}"
            );
        }
    }
}
