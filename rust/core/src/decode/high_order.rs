//! The decoder of Metzner and Kapturowski for interleavings of any linear code.
//!
//! If the erroneous columns are independent, the syndromes of the rows span the same space as the
//! columns of the parity-check matrix at the errors. Up to d − 2 errors, no other column lies there.

use std::sync::Arc;

use super::{Decoder, Findings, Lists, Shape, Words, Worker, batch_for};
use crate::field::Field;
use crate::linalg::{add_product, rref, rref_on, transposed};
use crate::memory;
use crate::poly::select;

/// The decoder for a parity-check matrix of full rank that has at least one row.
pub struct HighOrderDecoder<F: Field> {
    /// The field.
    pub field: Arc<F>,
    /// The layout of the words.
    pub shape: Shape,
    /// The parity-check matrix.
    pub checks: Vec<F::Elem>,
    /// The decoder for the words on which this one fails.
    pub fallback: Option<Arc<dyn Decoder>>,
}

impl<F: Field> HighOrderDecoder<F> {
    /// The positions and the columns of the error.
    #[inline(never)]
    fn find_error(&self, word: &[F::Elem], erased: &[u32]) -> Option<(Vec<u32>, Vec<u8>)> {
        let (field, Shape { rows, length, .. }) = (&*self.field, self.shape);
        let height = self.checks.len() / length;
        let mut syndromes = memory::filled(field.zero(), height * rows);
        add_product(field, &mut syndromes, &self.checks, &transposed(word, length), rows);
        let lines = || self.checks.chunks(length).zip(syndromes.chunks(rows));

        let mut matrix = memory::with_capacity(height * (length + rows));
        for (checks, sums) in lines() {
            matrix.extend_from_slice(checks);
            matrix.extend_from_slice(sums);
        }
        let spanning =
            erased.iter().map(|&position| position as usize).chain(length..length + rows);
        let rank = rref_on(field, &mut matrix, length + rows, spanning).pivots.len();
        let rest = &matrix[rank * (length + rows)..];
        let in_span = |&position: &u32| {
            rest.chunks(length + rows).all(|row| row[position as usize] == field.zero())
        };
        let support: Vec<u32> = (0..length as u32).filter(in_span).collect();
        if support.len() != rank {
            return None;
        }

        let mut system = memory::with_capacity(height * (rank + rows));
        for (checks, sums) in lines() {
            system.extend_from_slice(&select(checks, &support));
            system.extend_from_slice(sums);
        }
        if !rref(field, &mut system, rank + rows).pivots.into_iter().eq(0..rank) {
            return None;
        }
        let mut columns = memory::with_capacity(rank * rows);
        for row in system[..rank * (rank + rows)].chunks(rank + rows) {
            columns.extend_from_slice(&row[rank..]);
        }
        Some((support, field.export(&columns)))
    }
}

impl<F: Field> Decoder for HighOrderDecoder<F> {
    fn shape(&self) -> Shape {
        self.shape
    }

    fn batch(&self) -> usize {
        let own = batch_for(self.checks.len() * self.shape.rows);
        self.fallback.as_ref().map_or(own, |fallback| fallback.batch().min(own))
    }

    fn worker(&self) -> Box<dyn Worker + '_> {
        Box::new(HighOrderWorker {
            code: self,
            fallback: self.fallback.as_ref().map(|fallback| fallback.worker()),
        })
    }
}

struct HighOrderWorker<'a, F: Field> {
    code: &'a HighOrderDecoder<F>,
    fallback: Option<Box<dyn Worker + 'a>>,
}

impl<F: Field> Worker for HighOrderWorker<'_, F> {
    fn decode(&mut self, words: Words, erasures: &Lists, findings: &mut Findings) {
        let mut word = memory::filled(0, self.code.shape.word_bytes());
        for (index, erased) in erasures.iter().enumerate() {
            words.copy_word(self.code.shape, index, &mut word);
            match (self.code.find_error(&self.code.field.import(&word), erased), &mut self.fallback)
            {
                (Some((positions, columns)), _) => findings.push(Some((&positions, &columns))),
                (None, None) => findings.push(None),
                (None, Some(fallback)) => {
                    let mut one = Lists::default();
                    one.push(erased.iter().copied());
                    fallback.decode(Words::Dense(&word), &one, findings);
                }
            }
        }
    }
}
