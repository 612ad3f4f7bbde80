//! Unpacks gzip, bzip2 and zstd, told by their first bytes and never by the file's name.

use super::{Bytes, peek};
use crate::error::{Error, Result};
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};
use std::io::{self, BufRead, BufReader, Read};

pub fn decompress(bytes: Bytes<'_>) -> Result<Bytes<'_>> {
    let (magic, bytes) = peek(bytes, 10)?;
    let unread = |what: &str| Err(Error::input(format!("this is {what}; unpack it first, or use gzip, bzip2 or zstd")));
    Ok(match magic[..] {
        [0x1F, 0x8B, ..] => Box::new(Named { format: "gzip", decoder: flate2::read::MultiGzDecoder::new(bytes) }),
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, 0x26, ..] | [b'B', b'Z', b'h', _, 0x17, 0x72, ..] => {
            Box::new(Named { format: "bzip2", decoder: bzip2::read::MultiBzDecoder::new(bytes) })
        }
        [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Box::new(Named {
            format: "zstd",
            decoder: Zstd { source: BufReader::new(bytes), frame: FrameDecoder::new(), open: false },
        }),
        [b'P', b'K', 3, 4, ..] => return unread("a zip archive"),
        [0xFD, b'7', b'z', b'X', b'Z', ..] => return unread("an xz file"),
        _ => bytes,
    })
}

/// Says which format failed, since a decoder's own messages do not.
struct Named<R> {
    format: &'static str,
    decoder: R,
}

impl<R: Read> Read for Named<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::Interrupted => error,
            _ => io::Error::other(Error::input(format!("the {} data is damaged or cut short: {error}", self.format))),
        })
    }
}

/// Reads every frame and checks its sum. The crate's own reader stops after the first frame.
struct Zstd<R> {
    source: R,
    frame: FrameDecoder,
    open: bool,
}

impl<R: BufRead> Read for Zstd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.open {
                if self.source.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                match self.frame.reset(&mut self.source) {
                    Ok(()) => self.open = true,
                    Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                        length, ..
                    })) => {
                        io::copy(&mut self.source.by_ref().take(length.into()), &mut io::sink())?;
                    }
                    Err(error) => return Err(io::Error::other(error)),
                }
            } else if self.frame.can_collect() > 0 {
                return self.frame.read(buffer);
            } else if self.frame.is_finished() {
                let stored = self.frame.get_checksum_from_data();
                if stored.is_some() && stored != self.frame.get_calculated_checksum() {
                    return Err(io::Error::other("wrong checksum"));
                }
                self.open = false;
            } else {
                let blocks = BlockDecodingStrategy::UptoBlocks(1);
                self.frame.decode_blocks(&mut self.source, blocks).map_err(io::Error::other)?;
            }
        }
    }
}
