//! The little of XML that a workbook uses: tags, their attributes and the text after them.

pub struct Tag<'a> {
    /// Without its namespace.
    pub name: &'a str,
    pub is_closing: bool,
    attributes: &'a str,
    /// Up to the next tag, still escaped.
    pub text: &'a str,
}

pub struct Tags<'a>(pub &'a str);

impl<'a> Iterator for Tags<'a> {
    type Item = Tag<'a>;

    fn next(&mut self) -> Option<Tag<'a>> {
        let rest = self.0.split_once('<')?.1;
        let (piece, rest) = rest.split_at(rest.find('<').unwrap_or(rest.len()));
        self.0 = rest;
        let (inside, text) = piece.split_once('>')?;
        let bare = inside.trim_start_matches('/');
        let (name, attributes) = bare.split_at(
            bare.find([' ', '\t', '\r', '\n', '/'])
                .unwrap_or(bare.len()),
        );
        let name = name.split_once(':').map_or(name, |parts| parts.1);
        Some(Tag {
            name,
            is_closing: inside.starts_with('/'),
            attributes,
            text,
        })
    }
}

impl<'a> Tag<'a> {
    pub fn opens(&self, name: &str) -> bool {
        self.name == name && !self.is_closing
    }

    /// Like `<si/>`, which has no closing tag.
    pub fn is_empty(&self) -> bool {
        self.attributes.ends_with('/')
    }

    /// The attribute's value in any namespace, or "".
    pub fn get(&self, key: &str) -> &'a str {
        let mut rest = self.attributes;
        while let Some((name, after)) = rest.split_once('=') {
            let mut after = after.trim_start().chars();
            let Some((value, next)) = after
                .next()
                .and_then(|quote| after.as_str().split_once(quote))
            else {
                break;
            };
            if name.split_once(':').map_or(name, |parts| parts.1).trim() == key {
                return value;
            }
            rest = next;
        }
        ""
    }
}

pub fn unescaped(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut plain = String::from(pieces.next().unwrap_or(""));
    for piece in pieces {
        let (entity, rest) = piece.split_once(';').unwrap_or(("", piece));
        let code = |digits, radix| char::from_u32(u32::from_str_radix(digits, radix).ok()?);
        plain.extend(match entity {
            "lt" => Some('<'),
            "gt" => Some('>'),
            "quot" => Some('"'),
            "apos" => Some('\''),
            _ if entity.starts_with("#x") => code(&entity[2..], 16),
            _ if entity.starts_with('#') => code(&entity[1..], 10),
            _ => Some('&'),
        });
        plain += rest;
    }
    plain
}
