//! Finds where tokens end. What is in them is checked later.

const fn is_in_a_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte >= 0x80 || matches!(byte, b'_' | b'-' | b'.' | b':' | b'%')
}

const IN_A_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 256 {
        table[byte] = is_in_a_name(byte as u8);
        byte += 1;
    }
    table
};

pub struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    #[inline]
    pub fn eat_text(&mut self, text: &str) -> bool {
        let is_next = self.rest().starts_with(text.as_bytes());
        self.at += if is_next { text.len() } else { 0 };
        is_next
    }

    #[inline]
    fn skip_while(&mut self, test: impl Fn(u8) -> bool) {
        self.at += self.rest().iter().take_while(|&&byte| test(byte)).count();
    }

    /// Returns the next byte.
    #[inline]
    pub fn skip_spaces(&mut self) -> Option<u8> {
        self.skip_while(|byte| byte == b' ' || byte == b'\t');
        self.peek()
    }

    /// Skips line ends and comments too. Returns the next byte.
    #[inline]
    pub fn skip_blanks(&mut self) -> Option<u8> {
        loop {
            match self.peek()? {
                b' ' | b'\t' | b'\n' | b'\r' => self.at += 1,
                b'#' => self.at += memchr::memchr2(b'\n', b'\r', self.rest()).unwrap_or(self.rest().len()),
                byte => return Some(byte),
            }
        }
    }

    /// With its angle brackets.
    #[inline]
    pub fn iri(&mut self) -> Option<&'a str> {
        let start = self.at;
        self.at += memchr::memchr(b'>', self.rest())? + 1;
        Some(&self.text[start..self.at])
    }

    /// A prefixed name, a blank node's label or a keyword. It may be empty.
    #[inline]
    pub fn name(&mut self) -> &'a str {
        self.run(|byte| IN_A_NAME[byte as usize])
    }

    #[inline]
    pub fn number(&mut self) -> &'a str {
        self.run(|byte| byte.is_ascii_digit() || matches!(byte, b'+' | b'-' | b'.' | b'e' | b'E'))
    }

    /// Full stops at its end are not part of a token.
    #[inline]
    fn run(&mut self, test: impl Fn(u8) -> bool) -> &'a str {
        let start = self.at;
        self.skip_while(test);
        while self.at > start && self.text.as_bytes()[self.at - 1] == b'.' {
            self.at -= 1;
        }
        &self.text[start..self.at]
    }

    /// With its quotes, and its language or datatype.
    #[inline]
    pub fn literal(&mut self) -> Option<&'a str> {
        let (start, quote) = (self.at, self.peek()?);
        let quotes = if self.rest().starts_with(&[quote; 3]) { 3 } else { 1 };
        self.at += quotes;
        loop {
            self.at += memchr::memchr2(quote, b'\\', self.text.as_bytes().get(self.at..)?)?;
            match *self.rest() {
                [b'\\', ..] => self.at += 2,
                [_, second, third, ..] if quotes == 3 && [second, third] == [quote; 2] => break,
                _ if quotes == 1 => break,
                _ => self.at += 1,
            }
        }
        self.at += quotes;
        if self.eat(b'@') {
            self.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        } else if self.eat_text("^^") {
            if self.peek()? == b'<' {
                self.iri()?
            } else {
                self.name()
            };
        }
        Some(&self.text[start..self.at])
    }
}
