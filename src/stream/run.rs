//! Sorted runs of records in temporary files, and their merge.

use std::cmp::Ordering;
use std::collections::binary_heap::{BinaryHeap, PeekMut};
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};
use std::path::PathBuf;

/// The most runs that are merged at once.
const WIDTH: usize = 48;
const BUFFER: usize = 64 << 10;

/// Records are ordered by the key of their subject, its text, the key of their object, its text, and the rest.
pub type Key = fn(&str) -> u64;

/// A quad, or with an empty object a note about the subject. The default graph's name is empty.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub subject: &'a str,
    pub object: &'a str,
    pub predicate: u32,
    pub graph: &'a str,
}

/// Each record is a byte that says which of its three texts differ from the last one's, those, and the predicate.
pub struct Writer {
    out: BufWriter<File>,
    last: [String; 3],
}

impl Writer {
    #[inline]
    pub fn push(&mut self, record: Record<'_>) -> io::Result<()> {
        let texts = [record.subject, record.object, record.graph];
        let is_new: [bool; 3] = std::array::from_fn(|field| differs(texts[field], &self.last[field]));
        self.out.write_all(&[u8::from(is_new[0]) | u8::from(is_new[1]) << 1 | u8::from(is_new[2]) << 2])?;
        for field in (0..3).filter(|&field| is_new[field]) {
            write_number(&mut self.out, texts[field].len() as u64)?;
            self.out.write_all(texts[field].as_bytes())?;
            texts[field].clone_into(&mut self.last[field]);
        }
        write_number(&mut self.out, record.predicate.into())
    }
}

/// Comparing with an empty text reads through a dangling pointer, which is safe but slow on some processors.
#[inline]
fn differs(a: &str, b: &str) -> bool {
    a.len() != b.len() || (!a.is_empty() && a != b)
}

fn write_number(out: &mut impl Write, mut number: u64) -> io::Result<()> {
    while number >= 0x80 {
        out.write_all(&[number as u8 | 0x80])?;
        number >>= 7;
    }
    out.write_all(&[number as u8])
}

pub struct Reader<'a> {
    source: BufReader<&'a File>,
    key: Key,
    keys: [u64; 2],
    texts: [String; 3],
    predicate: u32,
}

impl<'a> Reader<'a> {
    fn new(mut file: &'a File, key: Key) -> io::Result<Self> {
        file.rewind()?;
        let source = BufReader::with_capacity(BUFFER, file);
        Ok(Self { source, key, keys: [key(""); 2], texts: Default::default(), predicate: 0 })
    }

    fn byte(&mut self) -> io::Result<u8> {
        let mut byte = [0];
        self.source.read_exact(&mut byte).map(|()| byte[0])
    }

    fn number(&mut self) -> io::Result<u64> {
        let mut number = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                break;
            }
        }
        Ok(number)
    }

    /// Moves to the next record, if there is one.
    #[inline]
    pub fn advance(&mut self) -> io::Result<bool> {
        if self.source.fill_buf()?.is_empty() {
            return Ok(false);
        }
        let is_new = self.byte()?;
        for field in (0..3).filter(|field| is_new >> field & 1 == 1) {
            let mut bytes = std::mem::take(&mut self.texts[field]).into_bytes();
            bytes.resize(self.number()? as usize, 0);
            self.source.read_exact(&mut bytes)?;
            self.texts[field] = String::from_utf8(bytes).map_err(io::Error::other)?;
            if let Some(key) = self.keys.get_mut(field) {
                *key = (self.key)(&self.texts[field]);
            }
        }
        self.predicate = self.number()? as u32;
        Ok(true)
    }

    pub fn record(&self) -> Record<'_> {
        let [subject, object, graph] = &self.texts;
        Record { subject, object, predicate: self.predicate, graph }
    }
}

/// The reader at the earliest record is the greatest, and so on top of a heap.
impl Ord for Reader<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let by = |field: usize| {
            other.keys[field].cmp(&self.keys[field]).then_with(|| other.texts[field].cmp(&self.texts[field]))
        };
        let by_graph =
            || ((self.key)(&other.texts[2]), &other.texts[2]).cmp(&((self.key)(&self.texts[2]), &self.texts[2]));
        by(0).then_with(|| by(1)).then(other.predicate.cmp(&self.predicate)).then_with(by_graph)
    }
}

impl PartialOrd for Reader<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Reader<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Reader<'_> {}

struct Run {
    /// How many rounds of merging made it.
    merges: u32,
    file: File,
}

/// The files have no name, so they go when the process does, however it ends.
pub struct Runs {
    folder: PathBuf,
    key: Key,
    /// Each file with how many times its records have been merged, the most first.
    files: Vec<Run>,
}

impl Runs {
    pub fn new(folder: PathBuf, key: Key) -> Self {
        Self { folder, key, files: Vec::new() }
    }

    /// How many were added.
    pub fn count(&self) -> usize {
        self.files.iter().map(|run| WIDTH.pow(run.merges)).sum()
    }

    fn write(&self, fill: impl FnOnce(&mut Writer) -> io::Result<()>) -> io::Result<File> {
        let write = || {
            let out = BufWriter::with_capacity(4 * BUFFER, tempfile::tempfile_in(&self.folder)?);
            let mut writer = Writer { out, last: Default::default() };
            fill(&mut writer)?;
            writer.out.into_inner().map_err(io::IntoInnerError::into_error)
        };
        write().map_err(|error| {
            let folder = self.folder.display();
            io::Error::other(format!("a temporary file in {folder}: {error}; --temp-dir chooses another folder"))
        })
    }

    /// `fill` must give its records in order.
    pub fn add(&mut self, fill: impl FnOnce(&mut Writer) -> io::Result<()>) -> io::Result<()> {
        self.files.push(Run { merges: 0, file: self.write(fill)? });
        while let Some(first) = self.files.len().checked_sub(WIDTH)
            && self.files[first].merges == self.files[first + WIDTH - 1].merges
        {
            let alike = self.files.split_off(first);
            let file = self.write(|writer| merge(&alike, self.key, |record| writer.push(record)))?;
            self.files.push(Run { merges: alike[0].merges + 1, file });
        }
        Ok(())
    }

    /// A reader for each run. They share the files' positions, so those of an earlier call must be done.
    pub fn readers(&self) -> io::Result<Vec<Reader<'_>>> {
        self.files.iter().map(|run| Reader::new(&run.file, self.key)).collect()
    }

    /// Gives all records in order, repeats included.
    pub fn merge<E: From<io::Error>>(&self, give: impl FnMut(Record<'_>) -> Result<(), E>) -> Result<(), E> {
        merge(&self.files, self.key, give)
    }
}

fn merge<E: From<io::Error>>(
    files: &[Run],
    key: Key,
    mut give: impl FnMut(Record<'_>) -> Result<(), E>,
) -> Result<(), E> {
    let mut heap = BinaryHeap::new();
    for Run { file, .. } in files {
        let mut reader = Box::new(Reader::new(file, key)?);
        if reader.advance()? {
            heap.push(reader);
        }
    }
    while let Some(mut first) = heap.peek_mut() {
        give(first.record())?;
        if !first.advance()? {
            PeekMut::pop(first);
        }
    }
    Ok(())
}
