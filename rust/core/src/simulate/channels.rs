//! Channels that add an error to a word and erase some of its columns.

use std::ops::Range;

use super::{Chance, Key, Stream};
use crate::decode::{Lists, Patterns, Shape};
use crate::interrupt::checkpoint;
use crate::memory;
use crate::ring::AnyRing;
use crate::ring::elementwise::Operation;

/// The bytes of words that [`transmit`] corrupts at a time.
const BATCH_BYTES: usize = 1 << 15;

/// What a channel did to a batch of words. No error column is zero, and none is erased.
pub struct Noise {
    shape: Shape,
    /// The error of each word.
    pub errors: Patterns,
    /// The erased columns of each word.
    pub erasures: Lists,
}

/// One thread's means to draw the noise for a word, which it appends.
pub type Sampler<'a> = Box<dyn FnMut(&mut Stream, &mut Noise) + 'a>;

/// A distribution of noise.
pub trait Channel: Send + Sync {
    /// A sampler for words of this shape.
    fn sampler(&self, shape: Shape) -> Sampler<'_>;
}

impl Noise {
    /// The noise of no words.
    pub fn new(shape: Shape) -> Self {
        Self { shape, errors: Patterns::new(shape), erasures: Lists::default() }
    }

    /// Replaces the noise by that of the given trials.
    pub fn draw(&mut self, sampler: &mut Sampler, key: Key, trials: Range<u64>) {
        self.errors.clear();
        self.erasures.clear();
        for trial in trials {
            sampler(&mut key.stream(trial), self);
            checkpoint(self.shape.length);
        }
    }

    /// Adds the errors to dense words, and sets their erased columns to zero.
    pub fn corrupt(&self, alphabet: &AnyRing, words: &mut [u8]) {
        self.errors.apply_to(alphabet, Operation::Add, words);
        for (word, erased) in
            words.chunks_exact_mut(self.shape.word_bytes()).zip(self.erasures.iter())
        {
            for row in word.chunks_exact_mut(self.shape.row_bytes()) {
                erased
                    .iter()
                    .for_each(|&position| self.shape.symbols.set(row, position as usize, 0));
            }
        }
    }
}

/// Sends dense words through a channel, as the trials from `first` on. Returns a flag for each
/// column of each word that tells whether it was erased.
pub fn transmit(
    channel: &dyn Channel,
    alphabet: &AnyRing,
    shape: Shape,
    key: Key,
    first: u64,
    words: &mut [u8],
) -> Vec<u8> {
    let (mut sampler, mut noise) = (channel.sampler(shape), Noise::new(shape));
    let mut flags = memory::filled(0, words.len() / shape.column_bytes());
    let step = (BATCH_BYTES / shape.word_bytes()).max(1);
    let batches = words.chunks_mut(step * shape.word_bytes());
    for (index, (words, flags)) in batches.zip(flags.chunks_mut(step * shape.length)).enumerate() {
        let start = first + (index * step) as u64;
        noise.draw(&mut sampler, key, start..start + (flags.len() / shape.length) as u64);
        noise.corrupt(alphabet, words);
        for (flags, erased) in flags.chunks_mut(shape.length).zip(noise.erasures.iter()) {
            erased.iter().for_each(|&position| flags[position as usize] = 1);
        }
    }
    flags
}

/// Fixed numbers of erroneous and of erased columns, together at most the length. The positions
/// are uniform, and so are the nonzero columns.
pub struct Burst {
    /// The number of nonzero columns.
    pub errors: usize,
    /// The number of erased columns.
    pub erasures: usize,
}

impl Channel for Burst {
    fn sampler(&self, shape: Shape) -> Sampler<'_> {
        let count = self.errors + self.erasures;
        let mut order: Vec<u32> = (0..shape.length as u32).collect();
        let (mut partners, mut columns) =
            (memory::filled(0, count), memory::filled(0, self.errors * shape.column_bytes()));
        Box::new(move |stream, noise| {
            for (index, partner) in partners.iter_mut().enumerate() {
                *partner = index + stream.below((shape.length - index) as u64) as usize;
                order.swap(index, *partner);
            }
            stream.fill_nonzero_columns(shape.symbols, shape.column_bytes(), &mut columns);
            noise.errors.push(&order[..self.errors], &columns);
            noise.erasures.push(order[self.errors..count].iter().copied());
            // The shuffle is undone, or a trial would depend on those before it.
            for (index, &partner) in partners.iter().enumerate() {
                (order[index], order[partner]) = (index as u32, partner as u32);
            }
        })
    }
}

/// What an error hits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A column, which becomes any other one.
    Column,
    /// A symbol, which becomes any other one.
    Symbol,
    /// A bit of a symbol in characteristic 2.
    Bit,
}

/// Errors and erasures that strike independently of each other.
pub struct Independent {
    /// What an error hits.
    pub unit: Unit,
    /// The probability of an error in a unit that is not erased.
    pub errors: f64,
    /// The probability that a column is erased.
    pub erasures: f64,
}

impl Channel for Independent {
    fn sampler(&self, shape: Shape) -> Sampler<'_> {
        let Shape { symbols, rows, length } = shape;
        let units = match self.unit {
            Unit::Column => 1,
            Unit::Symbol => rows,
            Unit::Bit => rows * symbols.bits(),
        };
        let (mut erased, mut positions, mut columns) = (Vec::new(), Vec::new(), Vec::new());
        let (errors, erasures) = (Chance::new(self.errors), Chance::new(self.erasures));
        Box::new(move |stream, noise| {
            erased.clear();
            positions.clear();
            columns.clear();
            stream.hits(erasures, length, |_, position| erased.push(position as u32));
            stream.hits(errors, length * units, |stream, index| {
                let (position, unit) = match units {
                    1 => (index as u32, 0),
                    _ => ((index / units) as u32, index % units),
                };
                if erased.binary_search(&position).is_ok() {
                    return;
                }
                if positions.last() != Some(&position) {
                    positions.push(position);
                    memory::resize(&mut columns, positions.len() * shape.column_bytes(), 0);
                }
                let column = &mut columns[(positions.len() - 1) * shape.column_bytes()..];
                match self.unit {
                    Unit::Column => stream.fill_nonzero(symbols, column),
                    Unit::Symbol => {
                        symbols.set(column, unit, 1 + stream.up_to(symbols.largest() - 1))
                    }
                    Unit::Bit => {
                        let (row, bit) = (unit / symbols.bits(), unit % symbols.bits());
                        column[row * symbols.width() + bit / 8] |= 1 << (bit % 8);
                    }
                }
            });
            noise.errors.push(&positions, &columns);
            noise.erasures.push(erased.iter().copied());
        })
    }
}
