//! JSON as Python writes it.

/// Python writes `Infinity`, which JSON lacks. A number too large to hold is parsed as that.
pub fn with_standard_infinity(text: &str) -> String {
    let (mut standard, mut is_string) = (String::new(), false);
    for piece in text.split_inclusive('"') {
        standard += &if is_string {
            piece.into()
        } else {
            piece.replace("Infinity", "1e999")
        };
        let backslashes = piece
            .bytes()
            .rev()
            .skip(1)
            .take_while(|&byte| byte == b'\\')
            .count();
        is_string ^= backslashes % 2 == 0;
    }
    standard
}
