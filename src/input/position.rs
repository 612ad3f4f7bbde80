//! Lines and columns.

use crate::error::{Location, Place};

/// Both count from 0, and are shown from 1.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u64,
    pub column: u64,
}

impl Position {
    /// The position after reading more text. LF, CRLF and CR each end a line.
    pub fn after(self, text: &[u8]) -> Self {
        let lone_returns = memchr::memchr_iter(b'\r', text).filter(|&at| text.get(at + 1) != Some(&b'\n')).count();
        let line = self.line + (memchr::memchr_iter(b'\n', text).count() + lone_returns) as u64;
        let characters = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u64;
        match memchr::memrchr2(b'\n', b'\r', text) {
            Some(end) => Self { line, column: characters(&text[end + 1..]) },
            None => Self { line, column: self.column + characters(text) },
        }
    }

    pub fn in_file(self, name: &str) -> Place {
        let (line, column) = (self.line + 1, self.column + 1);
        let location = Location { file: Some(name.to_owned()), line: Some(line), column: Some(column) };
        Place { text: format!("{name}:{line}:{column}"), location }
    }
}
