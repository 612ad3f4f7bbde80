//! Any text to UTF-8 with LF line ends. Nothing is guessed and nothing is replaced.

use super::{Bytes, nesting, peek};
use crate::error::{Error, Result};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::io::{self, Cursor, Read};

const BLOCK: u64 = 64 << 10;

pub fn not_utf8() -> Error {
    Error::input("the text is not UTF-8; it may have been saved in a legacy code page")
        .with_hint("name its encoding, as in `--encoding windows-1252`")
}

/// The file's own marks (a byte-order mark, UTF-16's zero bytes, an XML declaration) win over `fallback`.
pub fn decode<'a>(bytes: Bytes<'a>, fallback: Option<&'static Encoding>) -> Result<Bytes<'a>> {
    let (head, mut bytes) = peek(bytes, 256)?;
    if matches!(
        head[..],
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [_, 0, 0, 0, _, 0, 0, 0, ..] | [0, 0, 0, _, 0, 0, 0, ..]
    ) {
        return Err(Error::input("the text is in UTF-32, or is not text; save it as UTF-8"));
    }
    let encoding = match (Encoding::for_bom(&head), &head[..]) {
        (Some((encoding, length)), _) => {
            bytes.read_exact(&mut [0; 3][..length])?;
            encoding
        }
        (None, [1..=127, 0, ..]) => UTF_16LE,
        (None, [0, 1..=127, ..]) => UTF_16BE,
        _ => declared_in_xml(&head)?.or(fallback).unwrap_or(UTF_8),
    };
    if encoding == UTF_8 {
        return Ok(bytes);
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut line = 1;
    Ok(map_blocks(bytes, move |block| {
        let room = decoder.max_utf8_buffer_length_without_replacement(block.len()).unwrap_or_default();
        let mut text = String::with_capacity(room);
        let (result, _) = decoder.decode_to_string_without_replacement(&block, &mut text, block.is_empty());
        line += text.matches('\n').count();
        match result {
            DecoderResult::InputEmpty => Ok(text.into_bytes()),
            _ => Err(Error::input(format!("line {line} is not valid {}", encoding.name()))),
        }
    }))
}

/// An encoding other than Unicode's own. Editors leave `UTF-8` or `UTF-16` standing whatever they save as.
fn declared_in_xml(head: &[u8]) -> Result<Option<&'static Encoding>> {
    let head = String::from_utf8_lossy(head);
    let declaration = head.strip_prefix("<?xml").and_then(|rest| rest.split("?>").next());
    let Some(label) = declaration.and_then(|text| text.split_once("encoding")?.1.split(['"', '\'']).nth(1)) else {
        return Ok(None);
    };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        Some(encoding) => Ok((encoding.output_encoding() != UTF_8).then_some(encoding)),
        None => Err(Error::input(format!("the XML declaration names the unknown encoding `{label}`"))),
    }
}

/// Turns CRLF and CR into LF if the file was saved with them, so that a literal of several lines has one value
/// wherever it was edited. In a file with LF line ends a CR is data, except in XML.
pub fn unix_line_ends<'a>(bytes: Bytes<'a>, head: &[u8], is_xml: bool) -> Bytes<'a> {
    let has_bare_lf = memchr::memchr_iter(b'\n', head).any(|at| at == 0 || head[at - 1] != b'\r');
    if !is_xml && (has_bare_lf || !nesting::ends_a_line_with_cr(head)) {
        return bytes;
    }
    let mut after_return = false;
    if !is_xml && head.contains(&b'\n') {
        // Where lines end in CRLF, a CR on its own is data.
        return map_blocks(bytes, move |block| {
            let mut kept = Vec::with_capacity(block.len());
            for byte in block {
                if std::mem::replace(&mut after_return, byte == b'\r') && byte != b'\n' {
                    kept.push(b'\r');
                }
                kept.extend((byte != b'\r').then_some(byte));
            }
            Ok(kept)
        });
    }
    map_blocks(bytes, move |mut block| {
        if after_return || memchr::memchr(b'\r', &block).is_some() {
            block.retain_mut(|byte| {
                let keep = !(after_return && *byte == b'\n');
                after_return = *byte == b'\r';
                if after_return {
                    *byte = b'\n';
                }
                keep
            });
        }
        Ok(block)
    })
}

/// Passes a stream through a function, a block at a time. The last block is empty.
fn map_blocks<'a>(source: Bytes<'a>, map: impl FnMut(Vec<u8>) -> Result<Vec<u8>> + Send + 'a) -> Bytes<'a> {
    Box::new(Mapped { source, map, ready: Cursor::default(), ended: false })
}

struct Mapped<'a, F> {
    source: Bytes<'a>,
    map: F,
    ready: Cursor<Vec<u8>>,
    ended: bool,
}

impl<F: FnMut(Vec<u8>) -> Result<Vec<u8>>> Read for Mapped<'_, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.position() == self.ready.get_ref().len() as u64 && !self.ended {
            let mut block = Vec::with_capacity(BLOCK as usize);
            self.ended = self.source.by_ref().take(BLOCK).read_to_end(&mut block)? == 0;
            self.ready = Cursor::new((self.map)(block).map_err(io::Error::other)?);
        }
        self.ready.read(buffer)
    }
}
