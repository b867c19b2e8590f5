//! From syndromes to the locator polynomial, and from its roots to the error values.
//!
//! The key equation is solved by multi-sequence shift-register synthesis (Schmidt and Sidorenko)
//! in O(s·d²) operations. Each row of syndromes keeps a spare register that failed on it once.
//! When the current register fails on that row, the longer of the two is repaired with the shorter.
//!
//! Syndromes are stored row after row, each in descending order.

use std::slice::{from_mut, from_ref};

use super::lanes::Lanes;
use crate::interrupt::checkpoint;

/// The state of the spare register of one row.
struct Spare<L: Lanes> {
    /// Its length, counting one shift for each syndrome since it failed.
    length: L::Count,
    discrepancy: L::Value,
    inverse: L::Value,
}

/// Scratch memory for the two steps, and the locator polynomial between them.
pub struct Solver<L: Lanes> {
    rows: usize,
    redundancy: usize,
    /// `Π (x − α)` over the erroneous and erased columns, up to a factor, highest degree first.
    locator: Vec<L::Value>,
    spares: Vec<Spare<L>>,
    buffer: Vec<L::Value>,
}

impl<L: Lanes> Solver<L> {
    pub fn new(rows: usize, redundancy: usize) -> Self {
        Self { rows, redundancy, locator: Vec::new(), spares: Vec::new(), buffer: Vec::new() }
    }

    /// The locator polynomial, highest degree first. A lane of lower degree has leading zeros.
    pub fn locator(&self) -> &[L::Value] {
        &self.locator
    }

    /// Finds the locator polynomial. Returns its degree, and the lanes where it is unique.
    ///
    /// `erased` holds the locators of the `erasures` of each lane, then zeros; it is no longer
    /// than a row of syndromes.
    pub fn locate(
        &mut self,
        lanes: &L,
        syndromes: &[L::Value],
        erased: &[L::Value],
        erasures: L::Count,
    ) -> (L::Count, L::Mask) {
        // The lengths of all registers have a fixed sum, so none beyond this can be unique.
        let longest = (self.rows * self.redundancy + erased.len()) / (self.rows + 1);
        self.locator.clear();
        self.locator.resize(longest + 1, lanes.zero());
        self.locator[0] = lanes.one();
        for (degree, point) in erased.iter().enumerate() {
            self.buffer.clear();
            self.buffer.extend_from_slice(&self.locator[..=degree]);
            lanes.scale_sub(&mut self.locator[1..], point, &self.buffer);
            checkpoint(degree);
        }
        let degree = self.synthesize(lanes, syndromes, erasures);
        let longer = |unique, spare: &Spare<L>| unique & lanes.greater(&spare.length, &degree);
        let unique = self.spares.iter().fold(lanes.all(), longer);
        self.align(lanes, degree, unique);
        (degree, unique)
    }

    /// Extends the register in `locator` until it generates all syndromes. Returns its length.
    fn synthesize(&mut self, lanes: &L, syndromes: &[L::Value], mut length: L::Count) -> L::Count {
        let (count, capacity) = (self.redundancy, self.locator.len());
        // A spare register is a window that slides down its part of the buffer, which shifts it.
        self.buffer.clear();
        self.buffer.resize(self.rows * (count + capacity), lanes.zero());
        self.spares.clear();
        let unused =
            || Spare { length: lanes.count(1), discrepancy: lanes.one(), inverse: lanes.one() };
        self.spares.resize_with(self.rows, unused);
        let taps = |length: &L::Count| capacity.min(lanes.largest(lanes.all(), length) + 1);
        let mut register = &mut self.locator[..taps(&length)];
        for step in 0..count {
            let seen = lanes.count(step + 1);
            for (row, spare) in self.spares.iter_mut().enumerate() {
                if !lanes.any(lanes.greater(&seen, &length)) {
                    break; // A register as long as the sequences generates anything.
                }
                checkpoint(2 * register.len());
                let latest = &syndromes[row * count..][count - 1 - step..count];
                let mut discrepancy = lanes.dot(register, latest);
                let failed = lanes.nonzero(&discrepancy);
                if !lanes.any(failed) {
                    continue;
                }
                let window = &mut self.buffer[row * (count + capacity) + count - step..];
                let grows = failed & lanes.greater(&spare.length, &length);
                if lanes.any(grows) {
                    lanes.swap_counts(grows, &mut length, &mut spare.length);
                    register = &mut self.locator[..taps(&length)];
                    lanes.swap(grows, register, &mut window[..register.len()]);
                    lanes.swap(grows, from_mut(&mut discrepancy), from_mut(&mut spare.discrepancy));
                    spare.inverse = spare.discrepancy;
                    lanes.invert(from_mut(&mut spare.inverse));
                }
                lanes.mul_assign(from_mut(&mut discrepancy), from_ref(&spare.inverse));
                lanes.scale_sub(register, &discrepancy, window);
            }
            for spare in &mut self.spares {
                lanes.increment(lanes.all(), &mut spare.length);
            }
        }
        length
    }

    /// Moves the constant terms of all `wanted` lanes to the end. The polynomial has the degree
    /// of the register even if its last tap is zero, so the locator 0 is a root like any other.
    fn align(&mut self, lanes: &L, mut degree: L::Count, wanted: L::Mask) {
        let top = lanes.largest(wanted, &degree);
        self.locator.truncate(top + 1);
        loop {
            let short = wanted & lanes.greater(&lanes.count(top), &degree);
            if !lanes.any(short) {
                return;
            }
            for index in (1..=top).rev() {
                let (before, after) = self.locator.split_at_mut(index);
                lanes.swap(short, &mut before[index - 1..], &mut after[..1]);
            }
            lanes.increment(short, &mut degree);
            checkpoint(top);
        }
    }

    /// Calls `emit` with the index of a root, a row, and the error value there.
    ///
    /// The quotient `q` of the locator polynomial by `x − α` vanishes at every other root, so
    /// `Σ qᵢ·Sᵢ = e·v·q(α)` for the error `e` and the multiplier `v` at the root `α`.
    pub fn evaluate(
        &mut self,
        lanes: &L,
        syndromes: &[L::Value],
        roots: &[L::Value],
        multipliers: &[L::Value],
        mut emit: impl FnMut(usize, usize, &L::Value),
    ) {
        let degree = self.locator.len() - 1;
        for (block, roots) in roots.chunks(L::POINTS).enumerate() {
            let (first, width) = (block * L::POINTS, roots.len());
            self.buffer.resize((degree + 2) * width, lanes.zero());
            let (quotients, rest) = self.buffer.split_at_mut(degree * width);
            let (mut scales, mut values) = rest.split_at_mut(width);
            // Horner's rule yields the coefficients of q, and once more the value of q.
            quotients[..width].fill(self.locator[0]);
            scales.fill(self.locator[0]);
            for index in 1..degree {
                let (before, after) = quotients.split_at_mut(index * width);
                let coefficients = &mut after[..width];
                coefficients.fill(self.locator[index]);
                lanes.add_products(coefficients, &before[(index - 1) * width..], roots);
                values.copy_from_slice(coefficients);
                lanes.add_products(values, scales, roots);
                std::mem::swap(&mut scales, &mut values);
            }
            lanes.mul_assign(scales, &multipliers[first..]);
            lanes.invert(scales);
            for (row, syndromes) in syndromes.chunks_exact(self.redundancy).enumerate() {
                lanes.combine(values, &syndromes[self.redundancy - degree..], quotients);
                lanes.mul_assign(values, scales);
                values.iter().enumerate().for_each(|(root, value)| emit(first + root, row, value));
                checkpoint(degree * width);
            }
        }
    }
}
