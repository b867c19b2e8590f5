//! Joint decoding of interleaved GRS codes and their subfield subcodes, with erasures.
//!
//! Row `l` of a word `y` has the syndromes `Sᵢ = Σⱼ yⱼ·vⱼ·αⱼⁱ` for `i < d − 1`. The locators of
//! the erroneous columns are the roots of the shortest linear recurrence that all rows of
//! syndromes obey. Decoding fails unless that recurrence is unique, has as many roots among the
//! locators as its length, and leads to error values in the subfield. So a result is a codeword.
//!
//! [`algebra`] states the method once, for any number of words in lockstep. [`single`] runs it on
//! one word over any field, and [`lockstep`] on 512 bit-sliced words over GF(2ᵐ), m ≤ 16.

mod algebra;
mod lockstep;
mod single;

use std::sync::{Arc, OnceLock};

use self::lockstep::SlicedCode;
use self::single::SingleWorker;
use super::{Decoder, Findings, Lists, Shape, Words, Worker, batch_for};
use crate::field::{Field, Subfield};
use crate::memory;
use crate::poly::Vandermonde;
use crate::simd::Level;
use crate::sliced::LANES;

/// The number of words from which a whole bit-sliced batch is quicker than one word at a time,
/// with a table of powers and without.
const LOCKSTEP_FROM: [usize; 2] = [40, 8];

/// The decoder of the words over a subfield whose rows all have zero syndromes.
pub struct GrsDecoder<F: Field> {
    field: Arc<F>,
    subfield: Subfield,
    shape: Shape,
    redundancy: usize,
    /// The parity-check matrix.
    checks: Vandermonde<F::Elem>,
    /// The same with one more row, to evaluate locator polynomials.
    search: Vandermonde<F::Elem>,
    sliced: OnceLock<SlicedCode>,
    level: Level,
}

impl<F: Field> GrsDecoder<F> {
    /// The decoder for distinct `locators` and nonzero `multipliers`, with `redundancy = d − 1`
    /// at most their number, and `rows` interleaved rows.
    #[inline(never)]
    pub fn new(
        field: Arc<F>,
        subfield: Subfield,
        locators: Vec<F::Elem>,
        multipliers: Vec<F::Elem>,
        redundancy: usize,
        rows: usize,
        level: Level,
    ) -> Self {
        let shape = Shape { symbols: subfield.symbols, rows, length: locators.len() };
        let checks =
            Vandermonde::new(memory::copied(&locators), memory::copied(&multipliers), redundancy);
        let search = Vandermonde::new(locators, multipliers, redundancy + 1);
        Self { field, subfield, shape, redundancy, checks, search, sliced: OnceLock::new(), level }
    }

    fn can_slice(&self) -> bool {
        self.field.characteristic() == 2
            && lockstep::suits(self.field.degree(), self.shape, self.redundancy)
    }
}

impl<F: Field> Decoder for GrsDecoder<F> {
    fn shape(&self) -> Shape {
        self.shape
    }

    fn batch(&self) -> usize {
        if self.can_slice() {
            return LANES;
        }
        batch_for((self.redundancy + 1).saturating_mul(self.shape.word_bytes()))
    }

    fn worker(&self) -> Box<dyn Worker + '_> {
        Box::new(GrsWorker { decoder: self, single: SingleWorker::new(self), lockstep: None })
    }
}

struct GrsWorker<'a, F: Field> {
    decoder: &'a GrsDecoder<F>,
    single: SingleWorker<'a, F>,
    lockstep: Option<Box<dyn Worker + 'a>>,
}

impl<F: Field> Worker for GrsWorker<'_, F> {
    fn decode(&mut self, words: Words, erasures: &Lists, findings: &mut Findings) {
        let decoder = self.decoder;
        let least = LOCKSTEP_FROM[usize::from(!decoder.checks.is_small())];
        if erasures.count() < least || !decoder.can_slice() {
            return self.single.decode(words, erasures, findings);
        }
        let start = || decoder.sliced.get_or_init(|| SlicedCode::new(decoder)).worker();
        self.lockstep.get_or_insert_with(start).decode(words, erasures, findings);
    }
}
