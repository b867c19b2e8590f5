//! All monic `g` of degree `r` whose (θ, δ)-code of length `n` contains its dual, by enumeration.
//!
//! The remainders `Rᵢ` of the `Xⁱ` modulo `g` are the columns of a parity-check matrix, so the
//! condition is `Σ Rᵢ·σ(Rᵢ)ᵀ = 0`. The ring is written in coordinates modulo its characteristic,
//! with a candidate in each lane of a vector: a bit in characteristic 2. The entries of the sum are
//! formed one by one, and a block of candidates is dropped as soon as none of them is left.

use std::sync::Mutex;

use crate::interrupt::checkpoint;
use crate::parallel::share;
use crate::ring::{Divisor, Radix};
use crate::simd::{Level, vectorized};

/// Blocks of candidates that a thread takes at a time.
const STEPS: u64 = 1 << 10;

/// Residues modulo the characteristic, one for each of a block of candidates.
trait Residues: Copy + Sync {
    type Lanes: Copy + Default;
    const COUNT: u64;

    fn splat(self, value: u64) -> Self::Lanes;
    /// The digits in one place of the numbers from `first` on.
    fn digits(self, first: u64, place: usize) -> Self::Lanes;
    /// `sum + a·b`.
    fn add_product(self, sum: Self::Lanes, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    /// Marks the lanes of `marks` in which `a` is not zero. Returns whether all are marked.
    fn mark(self, marks: &mut Self::Lanes, a: Self::Lanes) -> bool;
    fn is_zero(self, a: &Self::Lanes, lane: usize) -> bool;
}

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Aligned<T>(T);

#[derive(Clone, Copy)]
struct Bits;

impl Residues for Bits {
    type Lanes = Aligned<[u64; 8]>;
    const COUNT: u64 = 512;

    #[inline(always)]
    fn splat(self, value: u64) -> Self::Lanes {
        Aligned([value.wrapping_neg(); 8])
    }
    #[inline(always)]
    fn digits(self, first: u64, place: usize) -> Self::Lanes {
        Aligned(std::array::from_fn(|word| match place {
            ..6 => !(u64::MAX / ((1 << (1 << place)) + 1)),
            _ => ((first + 64 * word as u64) >> place & 1).wrapping_neg(),
        }))
    }
    #[inline(always)]
    fn add_product(self, mut sum: Self::Lanes, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes {
        for word in 0..8 {
            sum.0[word] ^= a.0[word] & b.0[word];
        }
        sum
    }
    #[inline(always)]
    fn mark(self, marks: &mut Self::Lanes, a: Self::Lanes) -> bool {
        (0..8).for_each(|word| marks.0[word] |= a.0[word]);
        marks.0 == [u64::MAX; 8]
    }
    fn is_zero(self, a: &Self::Lanes, lane: usize) -> bool {
        a.0[lane / 64] >> (lane % 64) & 1 == 0
    }
}

/// Residues modulo a number up to 256, with its reciprocal.
#[derive(Clone, Copy)]
struct Small(u16, u16);

impl Residues for Small {
    type Lanes = Aligned<[u16; 32]>;
    const COUNT: u64 = 32;

    #[inline(always)]
    fn splat(self, value: u64) -> Self::Lanes {
        Aligned([value as u16; 32])
    }
    #[inline(always)]
    fn digits(self, first: u64, place: usize) -> Self::Lanes {
        let (base, power) = (Divisor::new(self.0.into()), u64::from(self.0).pow(place as u32));
        let (mut digit, mut rest) = (base.divide(first / power).1 as u16, first % power);
        Aligned(std::array::from_fn(|_| {
            let own = digit;
            rest += 1;
            if rest == power {
                (digit, rest) = (if own + 1 == self.0 { 0 } else { own + 1 }, 0);
            }
            own
        }))
    }
    #[inline(always)]
    fn add_product(self, mut sum: Self::Lanes, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes {
        for lane in 0..32 {
            let x = sum.0[lane] + a.0[lane] * b.0[lane];
            let rest = x - ((u32::from(x) * u32::from(self.1)) >> 16) as u16 * self.0;
            sum.0[lane] = rest.min(rest.wrapping_sub(self.0));
        }
        sum
    }
    #[inline(always)]
    fn mark(self, marks: &mut Self::Lanes, a: Self::Lanes) -> bool {
        (0..32).for_each(|lane| marks.0[lane] |= a.0[lane]);
        marks.0.iter().fold(true, |all, &mark| all & (mark != 0))
    }
    fn is_zero(self, a: &Self::Lanes, lane: usize) -> bool {
        a.0[lane] == 0
    }
}

/// A linear map as its nonzero entries: a source coordinate, a target coordinate and a factor.
type Entries = Vec<(usize, usize, u64)>;

/// A skew polynomial ring with a form, by their effect on a basis `b₀ = 1, b₁, …` of the ring.
pub struct Search {
    characteristic: u64,
    rank: usize,
    theta: Entries,
    delta: Entries,
    /// For each `a`, the product by `−θ(bₐ)`.
    reductions: Vec<Entries>,
    /// For each `a`, the map `x ↦ bₐ·σ(x)`.
    forms: Vec<Entries>,
}

impl Search {
    /// The maps are given by the images of the basis: θ, δ, the reductions, and the forms.
    /// The characteristic is at most 256.
    pub fn new(characteristic: u64, maps: &[Vec<u128>]) -> Self {
        let (radix, rank) = (Radix::new(characteristic), maps[0].len());
        let mut maps = maps.iter().map(|images| {
            let (mut entries, mut digits) = (Entries::new(), vec![0; rank]);
            for (source, &image) in images.iter().enumerate() {
                radix.split(image, &mut digits, |digit| digit);
                let nonzero = digits.iter().enumerate().filter(|&(_, &digit)| digit != 0);
                entries.extend(nonzero.map(|(target, &digit)| (source, target, digit)));
            }
            entries
        });
        let [theta, delta] = [(); 2].map(|()| maps.next().unwrap_or_default());
        let reductions = maps.by_ref().take(rank).collect();
        Self { characteristic, rank, theta, delta, reductions, forms: maps.collect() }
    }

    /// The generators of positive `degree` for a `length` above it, in order. Each is the integer
    /// whose digits are its lower coefficients. There must be fewer than 2⁶³ candidates.
    pub fn generators(
        &self,
        length: usize,
        degree: usize,
        level: Level,
        threads: usize,
    ) -> Vec<u64> {
        match self.characteristic {
            2 => self.run(Bits, length, degree, level, threads),
            c => self.run(Small(c as u16, (65536 / c) as u16), length, degree, level, threads),
        }
    }

    fn run<R: Residues>(&self, z: R, n: usize, r: usize, level: Level, threads: usize) -> Vec<u64> {
        let (size, found) = (self.rank * r, Mutex::new(Vec::new()));
        let total = self.characteristic.pow(size as u32);
        share((0..total).step_by((STEPS * R::COUNT) as usize), threads, |queue| {
            // The reductions of `g`, and the remainders from `X^(r−1)` on: coordinate by coordinate.
            let mut multiples = vec![R::Lanes::default(); (self.rank + 1) * size];
            let mut remainders = vec![R::Lanes::default(); (n - r + 1) * size];
            remainders[r - 1] = z.splat(1);
            while let Some(start) = queue.next() {
                for first in (start..total.min(start + STEPS * R::COUNT)).step_by(R::COUNT as usize)
                {
                    let marks = vectorized!(level, |_| {
                        self.divide(z, first, r, &mut multiples, &mut remainders);
                        self.test(z, r, &remainders[size..])
                    });
                    if let Some(marks) = marks {
                        let lanes = (0..R::COUNT.min(total - first)).map(|lane| first + lane);
                        let left =
                            lanes.filter(|number| z.is_zero(&marks, (number - first) as usize));
                        found.lock().unwrap().extend(left);
                    }
                    checkpoint(remainders.len());
                }
            }
        });
        let mut found = found.into_inner().unwrap();
        found.sort_unstable();
        found
    }

    /// Fills in the remainders: `X·R = θ(R)·X + δ(R)`, less its top coefficient times `g`.
    #[inline(always)]
    fn divide<R: Residues>(
        &self,
        z: R,
        first: u64,
        r: usize,
        multiples: &mut [R::Lanes],
        remainders: &mut [R::Lanes],
    ) {
        let size = self.rank * r;
        let (g, multiples) = multiples.split_at_mut(size);
        for coordinate in 0..self.rank {
            for power in 0..r {
                g[coordinate * r + power] = z.digits(first, power * self.rank + coordinate);
            }
        }
        multiples.fill(R::Lanes::default());
        for (multiple, entries) in multiples.chunks_exact_mut(size).zip(&self.reductions) {
            for &(source, target, factor) in entries {
                let factor = z.splat(factor);
                scale_add(z, &mut multiple[target * r..][..r], factor, &g[source * r..]);
            }
        }
        for start in (size..remainders.len()).step_by(size) {
            let (old, new) = remainders[start - size..start + size].split_at_mut(size);
            for (sum, &a) in new.iter_mut().zip(&*multiples) {
                *sum = z.add_product(R::Lanes::default(), old[r - 1], a);
            }
            for coordinate in 1..self.rank {
                scale_add(z, new, old[coordinate * r + r - 1], &multiples[coordinate * size..]);
            }
            for (entries, shift) in [(&self.theta, 1), (&self.delta, 0)] {
                for &(source, target, factor) in entries {
                    let target = &mut new[target * r..][shift..r];
                    scale_add(z, target, z.splat(factor), &old[source * r..]);
                }
            }
        }
    }

    /// Marks the candidates that fail, or gives `None` if all do.
    #[inline(always)]
    fn test<R: Residues>(&self, z: R, r: usize, remainders: &[R::Lanes]) -> Option<R::Lanes> {
        const MAX_RANK: usize = 16;
        let (mut marks, mut entry) = (R::Lanes::default(), [R::Lanes::default(); MAX_RANK]);
        for offset in (0..r).rev() {
            for row in 0..r - offset {
                entry[..self.rank].fill(R::Lanes::default());
                entry[0] = z.splat((offset == 0).into());
                for (own, entries) in self.forms.iter().enumerate() {
                    for &(other, target, factor) in entries {
                        let mut sum = R::Lanes::default();
                        for column in remainders.chunks_exact(self.rank * r) {
                            let (a, b) = (column[own * r + row], column[other * r + row + offset]);
                            sum = z.add_product(sum, a, b);
                        }
                        entry[target] = z.add_product(entry[target], z.splat(factor), sum);
                    }
                }
                for &coordinate in &entry[..self.rank] {
                    if z.mark(&mut marks, coordinate) {
                        return None;
                    }
                }
            }
        }
        Some(marks)
    }
}

#[inline(always)]
fn scale_add<R: Residues>(z: R, target: &mut [R::Lanes], factor: R::Lanes, source: &[R::Lanes]) {
    for (sum, &a) in target.iter_mut().zip(source) {
        *sum = z.add_product(*sum, factor, a);
    }
}
