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
mod few_roots;
mod lockstep;
mod long;
mod rank;
mod single;

use std::sync::{Arc, OnceLock};

use self::lockstep::SlicedCode;
use self::single::SingleWorker;
use super::{Decoder, Findings, Lists, Patterns, Shape, Words, Worker, batch_for};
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

    /// The syndromes of a row that an error of this weight leaves over, if they could make the
    /// locator polynomial unique.
    fn spare_syndromes(&self, errors: usize, erasures: usize) -> Option<usize> {
        let spare = self.redundancy.checked_sub(errors + erasures)?;
        (errors <= self.shape.rows * spare).then_some(spare)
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

    fn distance(&self) -> usize {
        self.redundancy + 1
    }

    fn worker(&self) -> Box<dyn Worker + '_> {
        Box::new(GrsWorker { decoder: self, single: SingleWorker::new(self), lockstep: None })
    }
}

/// A way to decode: one word at a time, or in lockstep.
trait Method {
    /// See [`Worker::decode`].
    fn decode(&mut self, words: Words, erasures: &Lists, findings: &mut Findings);
    /// Runs the [`rank`] test on the errors for which some `spare` syndromes are given.
    fn test_rank(&mut self, errors: &Patterns, spare: &[Option<usize>], is_full: &mut [bool]);
}

struct GrsWorker<'a, F: Field> {
    decoder: &'a GrsDecoder<F>,
    single: SingleWorker<'a, F>,
    lockstep: Option<Box<dyn Method + 'a>>,
}

impl<F: Field> GrsWorker<'_, F> {
    /// The quicker method for so many words.
    fn method(&mut self, count: usize) -> &mut dyn Method {
        let decoder = self.decoder;
        let least = LOCKSTEP_FROM[usize::from(!decoder.checks.is_small())];
        if count < least || !decoder.can_slice() {
            return &mut self.single;
        }
        let start = || decoder.sliced.get_or_init(|| SlicedCode::new(decoder)).worker();
        &mut **self.lockstep.get_or_insert_with(start)
    }
}

impl<F: Field> Worker for GrsWorker<'_, F> {
    fn decode(&mut self, words: Words, erasures: &Lists, findings: &mut Findings) {
        self.method(erasures.count()).decode(words, erasures, findings);
    }

    fn prove_success(&mut self, errors: &Patterns, erasures: &Lists, proven: &mut [bool]) {
        let mut spare = Vec::with_capacity(proven.len());
        for (wrong, erased) in errors.supports().iter().zip(erasures.iter()) {
            spare.push(self.decoder.spare_syndromes(wrong.len(), erased.len()));
        }
        let count = spare.iter().flatten().count();
        if count > 0 {
            self.method(count).test_rank(errors, &spare, proven);
        }
    }
}
