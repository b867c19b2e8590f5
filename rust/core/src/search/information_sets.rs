//! Light words of a code or a coset, by the method of Brouwer and Zimmermann.
//!
//! The generator matrix is made systematic on disjoint sets of columns. Once all sums of at most
//! `w` rows of each matrix are seen, any other word has more than `w` nonzero symbols in each set,
//! less the set's deficit of rank. That bound rises until it meets the lightest word seen.

use std::ops::ControlFlow;

use super::choices;
use super::packing::Packing;
use crate::field::Field;
use crate::interrupt::checkpoint;
use crate::linalg::rref_on;
use crate::simd::{Level, vectorized};
use crate::{Error, Result};

/// The most limbs in all tables of multiples together.
const MAX_TABLE_LIMBS: f64 = (1u64 << 24) as f64;
/// Rounds of up to so many words are done in any case, since they may find a light one.
const CHEAP_ROUND: f64 = 1e6;

/// A generator matrix that is systematic on some columns.
struct Matrix {
    pivots: Vec<usize>,
    /// How many of the pivots earlier matrices have too.
    deficit: usize,
    /// The nonzero multiples of each row in turn, in the order of the factor's integer.
    multiples: Vec<u64>,
}

/// Systematic generator matrices of one code.
pub struct InformationSets {
    packing: Packing,
    length: usize,
    dimension: usize,
    units: usize,
    matrices: Vec<Matrix>,
    level: Level,
}

/// Receives a word as two summands, with its weight. Returns the weight below which it wants more.
type Visit<'a> = &'a mut dyn FnMut(usize, &[u64], &[u64]) -> ControlFlow<(), usize>;

impl InformationSets {
    /// Prepares the span of at least one independent row, unless the tables would be too large.
    pub fn new<F: Field>(field: &F, rows: &[F::Elem], length: usize, level: Level) -> Option<Self> {
        let (units, dimension) =
            (usize::try_from(field.symbols().largest()).ok()?, rows.len() / length);
        let packing = (units < 1 << 16).then(|| Packing::new(field, length))?;
        let table = units as f64 * dimension as f64 * packing.limbs() as f64;
        let (mut rows, mut used, mut matrices) = (rows.to_vec(), vec![false; length], Vec::new());
        while table * (matrices.len() + 1) as f64 <= MAX_TABLE_LIMBS {
            let (fresh, old): (Vec<_>, Vec<_>) = (0..length).partition(|&column| !used[column]);
            let pivots = rref_on(field, &mut rows, length, fresh.into_iter().chain(old)).pivots;
            let deficit =
                pivots.iter().filter(|&&column| std::mem::replace(&mut used[column], true)).count();
            if 2 * deficit > dimension {
                break; // Such a matrix would raise the bound only in rounds beyond reach.
            }
            let mut multiples = Vec::new();
            for (row, factor) in
                rows.chunks(length).flat_map(|row| (1..=units).map(move |factor| (row, factor)))
            {
                let mut multiple = row.to_vec();
                field.scale(&mut multiple, field.element(factor as u128));
                packing.pack(field, &multiple, &mut multiples);
                checkpoint(length);
            }
            matrices.push(Matrix { pivots, deficit, multiples });
        }
        (!matrices.is_empty()).then_some(Self {
            packing,
            length,
            dimension,
            units,
            matrices,
            level,
        })
    }

    /// The rounds `(matrix, rows in a sum)` in order, each with the bound that holds after it.
    fn rounds(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let all = (0..=self.dimension)
            .flat_map(|count| (0..self.matrices.len()).map(move |index| (index, count)));
        all.scan(0, |bound, (index, count)| {
            *bound += usize::from(count >= self.matrices[index].deficit);
            Some((index, count, if count == self.dimension { usize::MAX } else { *bound }))
        })
    }

    /// About how many words are looked at before all of weight at most `weight` are seen.
    pub fn work(&self, weight: usize) -> f64 {
        let last = self.rounds().position(|(_, _, bound)| bound > weight).unwrap_or(0);
        self.rounds()
            .take(last + 1)
            .map(|(_, count, _)| choices(self.dimension, count, self.units as f64))
            .sum()
    }

    /// The least weight of a nonzero codeword, if looking at `budget` words will settle it.
    pub fn minimum_distance(&self, budget: f64) -> Result<usize> {
        let (mut lightest, mut proved) = (self.length - self.dimension + 1, 1);
        let zero = vec![0; self.packing.limbs()];
        for (index, count, bound) in self.rounds() {
            let units = self.units as f64;
            if choices(self.dimension, count, units) > CHEAP_ROUND.max(budget / 1e4) * units
                && self.work(lightest - 1) > budget * units
            {
                return Err(Error::TooLarge(format!(
                    "the minimum distance is between {proved} and {lightest}; settling it would mean \
                     looking at about {:.0e} codewords",
                    self.work(lightest - 1) / units
                )));
            }
            if count > 0 {
                // The first row of a sum needs no factor, since multiples weigh the same.
                self.sums(index, &zero, count, true, lightest, &mut |weight, _, _| {
                    lightest = weight;
                    if weight <= proved {
                        ControlFlow::Break(())
                    } else {
                        ControlFlow::Continue(weight)
                    }
                });
            }
            proved = bound;
            if lightest <= proved {
                break;
            }
        }
        Ok(lightest)
    }

    /// The positions where `word` differs from a codeword within `radius`, if there is one.
    pub fn nearby<F: Field>(
        &self,
        field: &F,
        word: &[F::Elem],
        radius: usize,
    ) -> Option<Vec<usize>> {
        let (limbs, mut packed) = (self.packing.limbs(), Vec::new());
        self.packing.pack(field, word, &mut packed);
        let cleared = |matrix: &Matrix| {
            let mut base = packed.clone();
            for (row, &pivot) in matrix.pivots.iter().enumerate() {
                if let Some(factor) =
                    (field.integer(field.neg(word[pivot])) as usize).checked_sub(1)
                {
                    self.packing
                        .add(&mut base, &matrix.multiples[(row * self.units + factor) * limbs..]);
                }
            }
            base
        };
        let (mut bases, mut support) = (Vec::new(), None);
        for (index, count, bound) in self.rounds() {
            if count == 0 {
                bases.push(cleared(&self.matrices[index]));
            }
            self.sums(index, &bases[index], count, false, radius + 1, &mut |_, a, b| {
                support = Some(self.packing.support_of_sum(a, b));
                ControlFlow::Break(())
            });
            if support.is_some() || bound > radius {
                break;
            }
        }
        support
    }

    /// Visits the words lighter than `below` among `base` plus multiples of `count` rows.
    fn sums(
        &self,
        index: usize,
        base: &[u64],
        count: usize,
        monic: bool,
        mut below: usize,
        visit: Visit,
    ) {
        let mut stack = base.repeat(count.max(1));
        let zero = vec![0; base.len()];
        let table = if count == 0 { &zero } else { &self.matrices[index].multiples };
        let _ = self.descend(table, &mut stack, monic, &mut below, visit);
    }

    /// The stack starts with the sum so far, and has room for one word for each row yet to add.
    fn descend(
        &self,
        table: &[u64],
        stack: &mut [u64],
        monic: bool,
        below: &mut usize,
        visit: Visit,
    ) -> ControlFlow<()> {
        let (packing, limbs) = (self.packing, self.packing.limbs());
        let (sum, rest) = stack.split_at_mut(limbs);
        if rest.is_empty() {
            checkpoint(table.len());
            return vectorized!(self.level, |_| {
                for last in table.chunks_exact(limbs) {
                    let weight = packing.weight_of_sum(sum, last);
                    if weight < *below {
                        *below = visit(weight, sum, last)?;
                    }
                }
                ControlFlow::Continue(())
            });
        }
        let (size, later) = (self.units * limbs, rest.len() / limbs);
        for (row, multiples) in table[..table.len() - later * size].chunks_exact(size).enumerate() {
            for multiple in multiples.chunks_exact(limbs).take(if monic { 1 } else { self.units }) {
                rest[..limbs].copy_from_slice(sum);
                packing.add(rest, multiple);
                self.descend(&table[(row + 1) * size..], rest, false, below, visit)?;
            }
        }
        ControlFlow::Continue(())
    }
}
