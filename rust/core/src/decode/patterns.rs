//! Batches of sparse words, held in flat buffers that are reused from batch to batch.

use std::ops::Range;

use super::Shape;
use crate::memory;
use crate::ring::AnyRing;
use crate::ring::elementwise::Operation;
use crate::symbols::with_width;

/// A list of positions for each word of a batch.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    ends: Vec<usize>,
    positions: Vec<u32>,
}

impl Lists {
    /// The number of lists.
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// Forgets all lists.
    pub fn clear(&mut self) {
        self.ends.clear();
        self.positions.clear();
    }

    /// Appends a list.
    #[inline]
    pub fn push(&mut self, positions: impl IntoIterator<Item = u32>) {
        let positions = positions.into_iter();
        memory::reserve(&mut self.positions, positions.size_hint().0);
        self.positions.extend(positions);
        self.ends.push(self.positions.len());
    }

    #[inline]
    fn range(&self, index: usize) -> Range<usize> {
        index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]
    }

    /// One list.
    #[inline]
    pub fn get(&self, index: usize) -> &[u32] {
        &self.positions[self.range(index)]
    }

    /// All lists, in order.
    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.count()).map(|index| self.get(index))
    }

    /// The length of the longest list.
    pub fn longest(&self) -> usize {
        self.iter().map(<[u32]>::len).max().unwrap_or(0)
    }
}

/// Words given by some of their columns, in any order. The other columns are zero.
#[derive(Clone, Debug)]
pub struct Patterns {
    shape: Shape,
    supports: Lists,
    values: Vec<u8>,
}

impl Patterns {
    /// An empty batch.
    pub fn new(shape: Shape) -> Self {
        Self { shape, supports: Lists::default(), values: Vec::new() }
    }

    /// Forgets all words.
    pub fn clear(&mut self) {
        self.supports.clear();
        self.values.clear();
    }

    /// Appends a word, given by distinct positions and their columns one after the other.
    #[inline]
    pub fn push(&mut self, positions: &[u32], columns: &[u8]) {
        assert_eq!(columns.len(), positions.len() * self.shape.column_bytes());
        self.supports.push(positions.iter().copied());
        memory::extend(&mut self.values, columns);
    }

    /// The positions of each word.
    pub fn supports(&self) -> &Lists {
        &self.supports
    }

    /// The columns of a word, one after the other.
    #[inline]
    pub fn values(&self, word: usize) -> &[u8] {
        let (range, size) = (self.supports.range(word), self.shape.column_bytes());
        &self.values[range.start * size..range.end * size]
    }

    /// The positions and columns of a word.
    #[inline]
    pub fn columns(&self, word: usize) -> impl Iterator<Item = (usize, &[u8])> {
        // Slicing by index spares the division with which `chunks_exact` starts.
        let (values, size) = (self.values(word), self.shape.column_bytes());
        let positions = self.supports.get(word).iter().enumerate();
        positions.map(move |(index, &at)| (at as usize, &values[index * size..][..size]))
    }

    /// Calls `visit` with the index of each symbol here, and its index in dense words.
    #[inline(always)]
    fn for_each_symbol(&self, mut visit: impl FnMut(usize, usize)) {
        let Shape { rows, length, .. } = self.shape;
        for word in 0..self.supports.count() {
            let range = self.supports.range(word);
            for row in 0..rows {
                let start = (word * rows + row) * length;
                for (column, &position) in range.clone().zip(self.supports.get(word)) {
                    visit(column * rows + row, start + position as usize);
                }
            }
        }
    }

    fn scatter(&self, values: &[u8], words: &mut [u8]) {
        with_width!(self.shape.symbols, |W| {
            let (values, words) = (values.as_chunks::<W>().0, words.as_chunks_mut::<W>().0);
            self.for_each_symbol(|sparse, dense| words[dense] = values[sparse]);
        })
    }

    /// Writes the columns into dense words.
    pub fn write_into(&self, words: &mut [u8]) {
        self.scatter(&self.values, words);
    }

    /// Adds the columns to dense words, or subtracts them.
    pub fn apply_to(&self, alphabet: &AnyRing, operation: Operation, words: &mut [u8]) {
        let (mut before, mut after) = (memory::copied(&self.values), memory::copied(&self.values));
        with_width!(self.shape.symbols, |W| {
            let (before, words) = (before.as_chunks_mut::<W>().0, words.as_chunks::<W>().0);
            self.for_each_symbol(|sparse, dense| before[sparse] = words[dense]);
        });
        alphabet.apply(operation, &before, &self.values, &mut after).expect("nothing is divided");
        self.scatter(&after, words);
    }
}
