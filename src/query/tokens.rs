//! SPARQL as tokens, for the few things that its algebra does not keep.

/// The tokens of a text, each with its offset. Comments and white space are left out.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = &text[at..];
            let first = rest.chars().next()?;
            let length = match first {
                '#' => rest.find(['\n', '\r']).unwrap_or(rest.len()),
                '"' | '\'' => string_length(rest.as_bytes()),
                '<' => iri_length(rest).unwrap_or(1),
                '?' | '$' => 1 + rest[1..].find(|next| !is_in_variable(next)).unwrap_or(rest.len() - 1),
                _ if is_in_variable(first) || first == ':' => word_length(rest),
                _ => first.len_utf8(),
            };
            at += length;
            if first != '#' && !first.is_ascii_whitespace() {
                return Some((at - length, &rest[..length]));
            }
        }
    })
}

/// Whether a token is an IRI or a prefixed name.
pub fn is_name(token: &str) -> bool {
    (token.starts_with('<') && token.len() > 1) || (token.contains(':') && !token.starts_with(['"', '\'']))
}

fn is_in_variable(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_' || !character.is_ascii()
}

/// `None` if the `<` means "less than".
fn iri_length(text: &str) -> Option<usize> {
    let end = 1 + text[1..].find(|character: char| character <= ' ' || "<>\"{}|^`".contains(character))?;
    text[end..].starts_with('>').then_some(end + 1)
}

fn string_length(text: &[u8]) -> usize {
    let quote = if text.starts_with(&[text[0]; 3]) { &text[..3] } else { &text[..1] };
    let mut at = quote.len();
    while at < text.len() && !text[at..].starts_with(quote) {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    text.len().min(at + quote.len())
}

/// A keyword, a number, a blank node or a prefixed name.
fn word_length(text: &str) -> usize {
    let mut is_escaped = false;
    let ends = |character: char| {
        let goes_on = is_escaped || is_in_variable(character) || ":.-%\\".contains(character);
        is_escaped = !is_escaped && character == '\\';
        !goes_on
    };
    text.find(ends).unwrap_or(text.len())
}
