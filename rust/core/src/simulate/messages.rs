//! Random messages, and the symbol and bit errors that are left in them after decoding.
//!
//! Reading a message off a word is linear. So the error of the message is read off the difference
//! between the decoded and the sent word, which is sparse, and nothing is encoded.

use std::ops::Range;
use std::sync::Arc;

use super::Key;
use crate::decode::{Patterns, Shape};
use crate::ring::Ring;
use crate::symbols::{Symbols, with_width};

/// Stands for a position that the message does not depend on.
const UNREAD: u32 = u32::MAX;

/// Fills `messages` with one for each trial. Their streams are not those of the noise.
pub fn draw_messages(key: Key, trials: Range<u64>, symbols: Symbols, messages: &mut [u8]) {
    if messages.is_empty() {
        return;
    }
    let key = key.sibling();
    let size = messages.len() / (trials.end - trials.start) as usize;
    for (trial, message) in trials.zip(messages.chunks_exact_mut(size)) {
        key.stream(trial).fill_packed(symbols, message);
    }
}

/// What is wrong in one message.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MessageErrors {
    /// The wrong symbols.
    pub symbols: u64,
    /// The wrong bits. They have a meaning in characteristic 2 only.
    pub bits: u64,
}

impl MessageErrors {
    /// Counts the nonzero symbols and bits of a difference.
    pub fn of(symbols: Symbols, difference: &[u8]) -> Self {
        let nonzero = with_width!(symbols, |W| {
            difference.as_chunks::<W>().0.iter().filter(|&&symbol| symbol != [0; W]).count()
        });
        let (words, rest) = difference.as_chunks();
        let in_words = words.iter().map(|&word| u64::from_le_bytes(word).count_ones());
        let in_rest = rest.iter().map(|byte| byte.count_ones());
        Self { symbols: nonzero as u64, bits: in_words.chain(in_rest).map(u64::from).sum() }
    }
}

/// Some columns of one word.
#[derive(Clone, Copy, Default)]
pub struct Columns<'a> {
    /// Their positions, which are distinct.
    pub positions: &'a [u32],
    /// The columns, one after the other.
    pub values: &'a [u8],
}

impl<'a> Columns<'a> {
    pub(super) fn of(patterns: &'a Patterns, word: usize) -> Self {
        Self { positions: patterns.supports().get(word), values: patterns.values(word) }
    }

    /// Each column that the message depends on, with its entry in `places`.
    fn read(self, places: &[u32], shape: Shape) -> impl Iterator<Item = (usize, &'a [u8])> {
        let places = self.positions.iter().map(|&position| places[position as usize]);
        let columns = places.zip(self.values.chunks_exact(shape.column_bytes()));
        columns
            .filter(|&(place, _)| place != UNREAD)
            .map(|(place, column)| (place as usize, column))
    }
}

/// How the message of a row is read off that row.
pub trait Messages: Send + Sync {
    /// The symbols in the message of a row.
    fn dimension(&self) -> usize;
    /// Scratch memory for one thread.
    fn counter(&self, shape: Shape) -> Box<dyn Counter + '_>;
}

/// One thread's use of [`Messages`].
pub trait Counter {
    /// The errors in the message of the word `added − subtracted₀ − subtracted₁`. No symbol is
    /// nonzero in both that are subtracted.
    fn count(&mut self, added: Columns, subtracted: [Columns; 2]) -> MessageErrors;
    /// Appends the columns of the codeword of `message` at some positions. Where the message does
    /// not depend on a position, they may be zero.
    fn encode_at(&mut self, message: &[u8], positions: &[u32], columns: &mut Vec<u8>);
}

/// For each of `length` positions, its place among the `information` positions.
fn places(information: &[u32], length: usize) -> Vec<u32> {
    let mut places = vec![UNREAD; length];
    (0..).zip(information).for_each(|(place, &position)| places[position as usize] = place);
    places
}

/// A message that stands in the word as it is.
pub struct Systematic {
    places: Vec<u32>,
    dimension: usize,
}

impl Systematic {
    /// The message is at the positions `information` of a row of the given length.
    pub fn new(information: &[u32], length: usize) -> Self {
        Self { places: places(information, length), dimension: information.len() }
    }
}

impl Messages for Systematic {
    fn dimension(&self) -> usize {
        self.dimension
    }

    fn counter(&self, shape: Shape) -> Box<dyn Counter + '_> {
        let difference = vec![0; self.dimension * shape.column_bytes()];
        Box::new(SystematicCounter { code: self, shape, difference })
    }
}

struct SystematicCounter<'a> {
    code: &'a Systematic,
    shape: Shape,
    /// The columns of the message. They are zero between two words.
    difference: Vec<u8>,
}

impl SystematicCounter<'_> {
    /// Counts the columns of the message if nothing is subtracted, as after most failures. All are
    /// weighed and those of the parity dropped, which is quicker than a branch on each position.
    fn count_alone<const W: usize>(&self, columns: Columns) -> MessageErrors {
        let mut errors = MessageErrors::default();
        let values = columns.values.as_chunks::<W>().0.chunks_exact(self.shape.rows);
        for (&position, column) in columns.positions.iter().zip(values) {
            let is_read = u64::from(self.code.places[position as usize] != UNREAD);
            for symbol in column {
                let bits: u64 = symbol.iter().map(|&byte| u64::from(ONES[usize::from(byte)])).sum();
                errors.symbols += is_read & u64::from(bits != 0);
                errors.bits += is_read * bits;
            }
        }
        errors
    }
}

/// The ones in each byte. The baseline of x86-64 has no instruction that counts them.
static ONES: [u8; 256] = {
    let mut ones = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        ones[byte] = byte.count_ones() as u8;
        byte += 1;
    }
    ones
};

impl Counter for SystematicCounter<'_> {
    /// XOR serves as the difference in any ring: it is zero just where two symbols are equal.
    fn count(&mut self, added: Columns, subtracted: [Columns; 2]) -> MessageErrors {
        let (shape, size) = (self.shape, self.shape.column_bytes());
        if subtracted.iter().all(|columns| columns.positions.is_empty()) {
            return with_width!(shape.symbols, |W| self.count_alone::<W>(added));
        }
        for columns in [added, subtracted[0], subtracted[1]] {
            for (place, column) in columns.read(&self.code.places, shape) {
                let target = &mut self.difference[place * size..];
                target.iter_mut().zip(column).for_each(|(a, b)| *a ^= b);
            }
        }
        let errors = MessageErrors::of(shape.symbols, &self.difference);
        self.difference.fill(0);
        errors
    }

    fn encode_at(&mut self, message: &[u8], positions: &[u32], columns: &mut Vec<u8>) {
        with_width!(self.shape.symbols, |W| {
            let message = message.as_chunks::<W>().0;
            for &position in positions {
                let place = self.code.places[position as usize];
                for row in 0..self.shape.rows {
                    columns.extend_from_slice(match place {
                        UNREAD => &[0; W],
                        _ => &message[row * self.code.dimension + place as usize],
                    });
                }
            }
        })
    }
}

/// A message that is a linear function of some symbols of the word.
pub struct Scrambled<R: Ring> {
    ring: Arc<R>,
    places: Vec<u32>,
    dimension: usize,
    /// For each position that is read, what a 1 there adds to the message.
    reading: Vec<R::Elem>,
    /// For each such position, its column of the generator matrix.
    encoding: Vec<R::Elem>,
}

impl<R: Ring> Scrambled<R> {
    /// Both matrices have a row for each of the `information` positions, which are not none.
    pub fn new(
        ring: Arc<R>,
        information: &[u32],
        length: usize,
        reading: &[u8],
        encoding: &[u8],
    ) -> Self {
        let (reading, encoding) = (ring.import(reading), ring.import(encoding));
        let dimension = reading.len() / information.len();
        Self { ring, places: places(information, length), dimension, reading, encoding }
    }

    fn row<'a>(&self, matrix: &'a [R::Elem], place: usize) -> &'a [R::Elem] {
        &matrix[place * self.dimension..][..self.dimension]
    }
}

impl<R: Ring> Messages for Scrambled<R> {
    fn dimension(&self) -> usize {
        self.dimension
    }

    fn counter(&self, shape: Shape) -> Box<dyn Counter + '_> {
        let message = vec![self.ring.zero(); self.dimension * shape.rows];
        let stored = vec![0; self.dimension * shape.column_bytes()];
        Box::new(ScrambledCounter { code: self, shape, message, stored })
    }
}

struct ScrambledCounter<'a, R: Ring> {
    code: &'a Scrambled<R>,
    shape: Shape,
    message: Vec<R::Elem>,
    stored: Vec<u8>,
}

impl<R: Ring> Counter for ScrambledCounter<'_, R> {
    fn count(&mut self, added: Columns, subtracted: [Columns; 2]) -> MessageErrors {
        let (code, ring, symbols) = (self.code, &*self.code.ring, self.shape.symbols);
        self.message.fill(ring.zero());
        for (columns, negated) in [(added, false), (subtracted[0], true), (subtracted[1], true)] {
            for (place, column) in columns.read(&code.places, self.shape) {
                for (row, message) in self.message.chunks_exact_mut(code.dimension).enumerate() {
                    let value = ring.element(symbols.get(column, row));
                    if value != ring.zero() {
                        let factor = if negated { ring.neg(value) } else { value };
                        ring.scale_add(message, factor, code.row(&code.reading, place));
                    }
                }
            }
        }
        ring.write(&self.message, &mut self.stored);
        MessageErrors::of(symbols, &self.stored)
    }

    fn encode_at(&mut self, message: &[u8], positions: &[u32], columns: &mut Vec<u8>) {
        let (code, ring) = (self.code, &*self.code.ring);
        ring.read(message, &mut self.message);
        for &position in positions {
            for row in self.message.chunks_exact(code.dimension) {
                let symbol = match code.places[position as usize] {
                    UNREAD => ring.zero(),
                    place => ring.dot(row, code.row(&code.encoding, place as usize)),
                };
                self.shape.symbols.push(columns, ring.integer(symbol));
            }
        }
    }
}
