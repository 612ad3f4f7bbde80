//! A quick test for IRIs. Only the unusual ones go to the full parser.

/// It may stand anywhere after the scheme.
const ANYWHERE: u8 = 0;
/// It may stand anywhere but in the host.
const AFTER_HOST: u8 = 1;
const UNUSUAL: u8 = 2;

const CLASSES: [u8; 256] = {
    let (mut table, mut index) = ([UNUSUAL; 256], 0);
    while index < 256 {
        table[index] = match index as u8 {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'.' | b'_' | b'~' => ANYWHERE,
            b'!' | b'$' | b'&' | b'\'' | b'(' | b')' | b'*' | b'+' | b',' | b';' | b'=' => ANYWHERE,
            b':' | b'@' | b'/' | b'?' => AFTER_HOST,
            _ => UNUSUAL,
        };
        index += 1;
    }
    table
};

#[inline]
fn after_scheme(text: &str) -> Option<&[u8]> {
    let bytes = text.as_bytes();
    let end = bytes.iter().position(|byte| !byte.is_ascii_alphanumeric() && !b"+-.".contains(byte))?;
    (bytes[0].is_ascii_alphabetic() && bytes[end] == b':').then(|| &bytes[end + 1..])
}

#[inline]
pub fn has_scheme(text: &str) -> bool {
    after_scheme(text).is_some()
}

/// Whether it is an absolute IRI.
#[inline]
pub fn is_iri(text: &str) -> bool {
    after_scheme(text).is_some_and(is_plain) || oxiri::Iri::parse(text).is_ok()
}

#[inline]
fn is_plain(mut rest: &[u8]) -> bool {
    if let Some(from_host) = rest.strip_prefix(b"//") {
        rest = &from_host[from_host.iter().take_while(|&&byte| CLASSES[byte as usize] == ANYWHERE).count()..];
        if !matches!(rest, [] | [b'/' | b'?' | b'#', ..]) {
            return false;
        }
    }
    let unusual: usize = rest.iter().map(|&byte| usize::from(CLASSES[byte as usize] == UNUSUAL)).sum();
    unusual == 0 || unusual == 1 && rest.contains(&b'#')
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_quick_test_agrees_with_the_parser() {
        let parts =
            ["http:", "a:", "//", "/", "#", "?", ":", "@", "80", "x", "%", "%41", "[", "::1]", " ", "é", "'", "1"];
        let (mut rng, mut valid) = (fastrand::Rng::with_seed(0), 0);
        for _ in 0..100_000 {
            let first = parts[rng.usize(..3)];
            let text: String =
                [first].into_iter().chain((0..rng.usize(..7)).map(|_| parts[rng.usize(..parts.len())])).collect();
            assert_eq!(super::is_iri(&text), oxiri::Iri::parse(text.as_str()).is_ok(), "{text}");
            valid += usize::from(super::is_iri(&text));
        }
        assert!(valid > 20_000);
    }
}
