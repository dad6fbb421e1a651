//! Maps the look-alikes that word processors and PDFs produce to plain characters.

/// The plain form of `c`, or `None` for a character that has no width.
pub fn plain(c: char) -> Option<char> {
    let code = c as u32;
    let nth = |first: char, offset: u32| char::from_u32(first as u32 + offset);
    match c {
        ' '..='~' => Some(c),
        '\u{ad}'
        | '\u{200b}'..='\u{200f}'
        | '\u{202a}'..='\u{202e}'
        | '\u{2060}'..='\u{2064}'
        | '\u{feff}' => None,
        '\r' | '\n' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        _ if c.is_whitespace() => Some(' '),
        '−' | '‐'..='―' | '﹣' => Some('-'),
        '×' | '·' | '⋅' | '∗' | '∙' | '•' => Some('*'),
        '÷' | '∕' | '⁄' => Some('/'),
        '⩽' | '≦' => Some('≤'),
        '⩾' | '≧' => Some('≥'),
        '⟂' | '┴' => Some('⊥'),
        'ˆ' => Some('^'),
        '₊' => Some('+'),
        '∑' => Some('Σ'),
        '∏' => Some('Π'),
        '∣' => Some('|'),
        '∆' => Some('Δ'),
        'µ' => Some('μ'),
        'ℎ' => Some('h'),
        '！'..='～' => nth('!', code - '！' as u32),
        // Unicode's mathematical alphabets: A–Z and a–z in thirteen styles, then Greek and digits
        // in five.
        '\u{1d400}'..='\u{1d6a3}' => match (code - 0x1d400) % 52 {
            letter @ 0..26 => nth('A', letter),
            letter => nth('a', letter - 26),
        },
        '\u{1d6a8}'..='\u{1d7c9}' => match (code - 0x1d6a8) % 58 {
            letter @ (0..=16 | 18..=24) => nth('Α', letter),
            letter @ 26..51 => nth('α', letter - 26),
            _ => Some(c),
        },
        '\u{1d7ce}'..='\u{1d7ff}' => nth('0', (code - 0x1d7ce) % 10),
        _ => Some(c),
    }
}
