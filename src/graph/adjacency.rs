//! Lists by small integer key, in one allocation.

use std::ops::Index;

#[derive(Debug, Clone)]
pub struct Adjacency<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Ord> Adjacency<T> {
    /// Each list comes out sorted and without repeats.
    pub fn new(entries: impl IntoIterator<Item = (u32, T)>) -> Self {
        let entries = super::sorted(entries);
        let mut starts = Vec::new();
        for (position, (key, _)) in entries.iter().enumerate() {
            starts.resize(*key as usize + 1, position as u32);
        }
        starts.push(entries.len() as u32);
        Self { starts, values: entries.into_iter().map(|(_, value)| value).collect() }
    }
}

impl<T: Copy + Default> Adjacency<T> {
    /// Keeps the order and the repeats, and takes linear time. The keys must be below `keys`.
    pub fn in_order(keys: usize, entries: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0; keys + 2];
        entries.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
        (2..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        let mut values = vec![T::default(); starts[keys + 1] as usize];
        entries.for_each(|(key, value)| {
            let next = &mut starts[key as usize + 1];
            values[*next as usize] = value;
            *next += 1;
        });
        starts.pop();
        Self { starts, values }
    }
}

impl<T> Adjacency<T> {
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, &T)> {
        (0..self.starts.len() as u32).flat_map(move |key| self[key].iter().map(move |value| (key, value)))
    }
}

impl Adjacency<u32> {
    pub fn reversed(&self) -> Self {
        Self::new(self.iter().map(|(from, &to)| (to, from)))
    }
}

impl<T> Index<u32> for Adjacency<T> {
    type Output = [T];

    /// A key with no entry has the empty list.
    #[inline]
    fn index(&self, key: u32) -> &[T] {
        match self.starts.get(key as usize..key as usize + 2) {
            Some(&[start, end]) => &self.values[start as usize..end as usize],
            _ => &[],
        }
    }
}
