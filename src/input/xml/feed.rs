//! Hands the guard's blocks to a parser, and keeps the current one in sight for line numbers.

use super::guard::Block;
use crate::error::{Error, Result};
use crate::input::position::Position;
use std::cell::{Cell, RefCell};
use std::io::{self, Read};

/// What a [`Feed`] shares with whoever calls its parser.
#[derive(Default)]
pub struct Cursor {
    block: RefCell<Block>,
    /// The number of bytes that the parser had before the block.
    before: Cell<u64>,
    /// The last place in the block that was asked for.
    known: Cell<(usize, Position)>,
    failure: Cell<Option<Error>>,
}

impl Cursor {
    /// For a number of bytes that the parser has read.
    pub fn position(&self, offset: u64) -> Position {
        let block = self.block.borrow();
        let length = (offset.saturating_sub(self.before.get()) as usize).min(block.text.len());
        let (start, known) = Some(self.known.get()).filter(|&(start, _)| start <= length).unwrap_or((0, block.start));
        let position = known.after(&block.text[start..length]);
        self.known.set((length, position));
        position
    }

    /// The guard's error, which the parser saw only as a failed read.
    pub fn take_failure(&self) -> Option<Error> {
        self.failure.take()
    }
}

pub struct Feed<'a, I> {
    blocks: I,
    cursor: &'a Cursor,
    used: usize,
}

impl<'a, I> Feed<'a, I> {
    pub fn new(blocks: I, cursor: &'a Cursor) -> Self {
        Self { blocks, cursor, used: 0 }
    }
}

impl<I: Iterator<Item = Result<Block>>> Read for Feed<'_, I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (cursor, mut current) = (self.cursor, self.cursor.block.borrow_mut());
        while self.used == current.text.len() {
            match self.blocks.next() {
                Some(Ok(block)) => {
                    cursor.before.set(cursor.before.get() + self.used as u64);
                    cursor.known.set((0, block.start));
                    (*current, self.used) = (block, 0);
                }
                Some(Err(error)) => {
                    cursor.failure.set(Some(error));
                    return Err(io::ErrorKind::InvalidData.into());
                }
                None => return Ok(0),
            }
        }
        let length = (&current.text[self.used..]).read(buffer)?;
        self.used += length;
        Ok(length)
    }
}
