//! What XML needs beyond its serializers' escapes.

use std::io::Write;

/// A parser reads a carriage return as a line feed unless it is written as a reference.
pub struct KeepingReturns<W>(pub W);

impl<W: Write> Write for KeepingReturns<W> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        let Self(out) = self;
        match memchr::memchr(b'\r', bytes) {
            Some(0) => out.write_all(b"&#13;").map(|()| 1),
            end => out.write(&bytes[..end.unwrap_or(bytes.len())]),
        }
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.0.flush()
    }
}
