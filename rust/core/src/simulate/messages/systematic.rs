//! Messages that stand in the word as they are.

use super::{Columns, Counter, Difference, MessageErrors, Messages, UNREAD, ones, places};
use crate::decode::Shape;
use crate::symbols::with_width;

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
        Box::new(SystematicCounter { code: self, shape, difference, gathered: Vec::new() })
    }
}

struct SystematicCounter<'a> {
    code: &'a Systematic,
    shape: Shape,
    /// The columns of the message. They are zero between two words.
    difference: Vec<u8>,
    gathered: Vec<u8>,
}

impl SystematicCounter<'_> {
    /// Counts those of some columns that are in the message. All are handled and those of the
    /// parity then dropped, which is quicker than a branch on each position.
    fn count_alone(&mut self, columns: Columns) -> MessageErrors {
        /// Columns up to this size are copied with one instruction, and what follows them too.
        const SHORT: usize = 8;
        let (symbols, size) = (self.shape.symbols, self.shape.column_bytes());
        let is_read = |position: u32| self.code.places[position as usize] != UNREAD;
        if size == 1 {
            let mut errors = MessageErrors::default();
            for (&position, &byte) in columns.positions.iter().zip(columns.values) {
                let byte = byte & u8::from(is_read(position)).wrapping_neg();
                errors.symbols += u64::from(byte != 0);
                errors.bits += ones(byte);
            }
            return errors;
        }
        self.gathered.resize(columns.values.len(), 0);
        let mut end = 0;
        for (index, &position) in columns.positions.iter().enumerate() {
            let (rest, target) = (&columns.values[index * size..], &mut self.gathered[end..]);
            match rest.first_chunk::<SHORT>() {
                Some(bytes) if size <= SHORT => target[..SHORT].copy_from_slice(bytes),
                _ => target[..size].copy_from_slice(&rest[..size]),
            }
            end += size * usize::from(is_read(position));
        }
        MessageErrors::of(symbols, &self.gathered[..end])
    }
}

impl Counter for SystematicCounter<'_> {
    /// XOR serves as the difference in any ring: it is zero just where two symbols are equal.
    fn count(&mut self, difference: Difference) -> MessageErrors {
        let Difference { added, subtracted, lost } = difference;
        // Most failures correct nothing.
        if subtracted.positions.is_empty() {
            let errors = self.count_alone(added);
            return if lost.positions.is_empty() {
                errors
            } else {
                errors + self.count_alone(lost)
            };
        }
        let (shape, size) = (self.shape, self.shape.column_bytes());
        for columns in [added, subtracted, lost] {
            for (place, column) in columns.read(&self.code.places, shape) {
                match &mut self.difference[place * size..][..size] {
                    [byte] => *byte ^= column[0],
                    bytes => bytes.iter_mut().zip(column).for_each(|(a, b)| *a ^= b),
                }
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
