//! Words over a small field, packed into limbs so that sums and weights take few instructions.
//!
//! Each digit of the symbols has limbs of its own. In odd characteristic a digit takes one bit
//! more than it needs, which catches the carry of a sum.

use crate::field::Field;
use crate::ring::Radix;

/// The layout of packed words.
#[derive(Clone, Copy)]
pub struct Packing {
    p: u64,
    digits: usize,
    /// Bits for one digit.
    width: usize,
    /// The lowest bit of each digit's place in a limb.
    ones: u64,
    limbs: usize,
}

impl Packing {
    /// The layout for `length` symbols of a field whose characteristic is below 2⁶².
    pub fn new<F: Field>(field: &F, length: usize) -> Self {
        let (p, digits) = (field.characteristic() as u64, field.degree());
        let width = if p == 2 { 1 } else { p.ilog2() as usize + 2 };
        let ones = (0..64 / width).fold(0, |ones, place| ones | 1 << (place * width));
        Self { p, digits, width, ones, limbs: length.div_ceil(64 / width) * digits }
    }

    /// Limbs in a word.
    pub fn limbs(self) -> usize {
        self.limbs
    }

    /// Appends the packed form of a word.
    pub fn pack<F: Field>(self, field: &F, word: &[F::Elem], packed: &mut Vec<u64>) {
        let (radix, mut digits) = (Radix::new(self.p), vec![0; self.digits]);
        for symbols in word.chunks(64 / self.width) {
            let start = packed.len();
            packed.resize(start + self.digits, 0);
            for (place, &symbol) in symbols.iter().enumerate() {
                radix.split(field.integer(symbol), &mut digits, |digit| digit);
                packed[start..]
                    .iter_mut()
                    .zip(&digits)
                    .for_each(|(limb, digit)| *limb |= digit << (place * self.width));
            }
        }
    }

    #[inline(always)]
    fn sum(self, a: u64, b: u64) -> u64 {
        if self.p == 2 {
            return a ^ b;
        }
        let overflows =
            (a + b + self.ones * ((1 << (self.width - 1)) - self.p)) >> (self.width - 1);
        a + b - (overflows & self.ones) * self.p
    }

    /// `target += source`.
    #[inline(always)]
    pub fn add(self, target: &mut [u64], source: &[u64]) {
        target.iter_mut().zip(source).for_each(|(a, &b)| *a = self.sum(*a, b));
    }

    /// A one in the place of each nonzero symbol of `a + b`, for the limbs of one run of symbols.
    #[inline(always)]
    fn nonzero(self, a: &[u64], b: &[u64]) -> u64 {
        let union = a.iter().zip(b).fold(0, |union, (&a, &b)| union | self.sum(a, b));
        (union + self.ones * ((1 << (self.width - 1)) - 1)) >> (self.width - 1) & self.ones
    }

    /// The number of nonzero symbols of `a + b`.
    #[inline(always)]
    pub fn weight_of_sum(self, a: &[u64], b: &[u64]) -> usize {
        if self.p == 2 && self.digits == 1 {
            return a.iter().zip(b).map(|(a, b)| (a ^ b).count_ones() as usize).sum();
        }
        let (mut weight, mut start) = (0, 0);
        while start < self.limbs {
            weight += self.nonzero(&a[start..][..self.digits], &b[start..]).count_ones() as usize;
            start += self.digits;
        }
        weight
    }

    /// The positions of the nonzero symbols of `a + b`.
    pub fn support_of_sum(self, a: &[u64], b: &[u64]) -> Vec<usize> {
        let places = 64 / self.width;
        let runs =
            a.chunks(self.digits).zip(b.chunks(self.digits)).map(|(a, b)| self.nonzero(a, b));
        let flags =
            runs.flat_map(|run| (0..places).map(move |place| run >> (place * self.width) & 1));
        flags.enumerate().filter(|&(_, flag)| flag == 1).map(|(position, _)| position).collect()
    }
}
