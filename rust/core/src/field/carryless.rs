//! GF(2ᵐ) by carry-less multiplication and Barrett reduction, for any modulus.
//!
//! With `w` bits in a word, the modulus and one factor are shifted left by `w − m`. The quotient
//! then starts at the high word of the product, whatever `m` is.

use std::fmt::Debug;
use std::ops::{BitXor, Shl, Shr};
use std::sync::OnceLock;

use super::{Field, conjugate_basis, other_conjugates};
use crate::ring::{Ring, byte_tables};
use crate::simd::{Level, Vectors, vectorized};
use crate::symbols::Symbols;

/// A machine integer read as a polynomial over GF(2).
pub trait Word:
    Copy
    + Default
    + Eq
    + Debug
    + Send
    + Sync
    + 'static
    + Into<u128>
    + BitXor<Output = Self>
    + Shl<usize, Output = Self>
    + Shr<usize, Output = Self>
{
    /// A sum of unreduced products.
    type Sum<V: Vectors>: Copy;
    /// Bits in the word.
    const BITS: usize;
    /// The low bits of an integer.
    fn truncate(integer: u128) -> Self;
    /// The empty sum.
    fn no_products<V: Vectors>(v: V) -> Self::Sum<V>;
    /// `sum + a·b`.
    fn add_product<V: Vectors>(v: V, sum: Self::Sum<V>, a: Self, b: Self) -> Self::Sum<V>;
    /// The low and the high word of a sum.
    fn halves<V: Vectors>(v: V, sum: Self::Sum<V>) -> (Self, Self);
}

impl Word for u64 {
    type Sum<V: Vectors> = V::Wide;
    const BITS: usize = 64;

    #[inline(always)]
    fn truncate(integer: u128) -> u64 {
        integer as u64
    }
    #[inline(always)]
    fn no_products<V: Vectors>(v: V) -> V::Wide {
        v.to_wide(0)
    }
    #[inline(always)]
    fn add_product<V: Vectors>(v: V, sum: V::Wide, a: u64, b: u64) -> V::Wide {
        v.xor_wide(sum, v.carryless(a, b))
    }
    #[inline(always)]
    fn halves<V: Vectors>(v: V, sum: V::Wide) -> (u64, u64) {
        v.halves(sum)
    }
}

impl Word for u128 {
    /// Karatsuba's three products: of the low halves, the high halves and their sums.
    type Sum<V: Vectors> = [V::Wide; 3];
    const BITS: usize = 128;

    #[inline(always)]
    fn truncate(integer: u128) -> u128 {
        integer
    }
    #[inline(always)]
    fn no_products<V: Vectors>(v: V) -> [V::Wide; 3] {
        [v.to_wide(0); 3]
    }
    #[inline(always)]
    fn add_product<V: Vectors>(v: V, sum: [V::Wide; 3], a: u128, b: u128) -> [V::Wide; 3] {
        let (a0, a1, b0, b1) = (a as u64, (a >> 64) as u64, b as u64, (b >> 64) as u64);
        [
            v.xor_wide(sum[0], v.carryless(a0, b0)),
            v.xor_wide(sum[1], v.carryless(a1, b1)),
            v.xor_wide(sum[2], v.carryless(a0 ^ a1, b0 ^ b1)),
        ]
    }
    #[inline(always)]
    fn halves<V: Vectors>(v: V, [low, high, mixed]: [V::Wide; 3]) -> (u128, u128) {
        let middle = v.halves(v.xor_wide(mixed, v.xor_wide(low, high)));
        let (low, high) = (v.halves(low), v.halves(high));
        let join = |low: u64, high: u64| u128::from(low) | u128::from(high) << 64;
        (join(low.0, low.1 ^ middle.0), join(high.0 ^ middle.1, high.1))
    }
}

/// GF(2ᵐ) with an element in one word.
pub struct Carryless<W> {
    degree: usize,
    reducer: Reducer<W>,
    level: Level,
    /// Byte tables of each power of the Frobenius map, made on first use.
    frobenius: Vec<OnceLock<Vec<[W; 256]>>>,
}

#[derive(Clone, Copy)]
struct Reducer<W> {
    /// `w − m`.
    shift: usize,
    /// The shifted modulus `F` without its leading term.
    modulus: W,
    /// `⌊x^(2w) / F⌋` without its leading term.
    reciprocal: W,
}

impl<W: Word> Reducer<W> {
    /// The element equal to a sum of products, each with one shifted factor.
    #[inline(always)]
    fn reduce<V: Vectors>(self, v: V, sum: W::Sum<V>) -> W {
        let quotient = W::halves(v, W::add_product(v, sum, W::halves(v, sum).1, self.reciprocal)).1;
        W::halves(v, W::add_product(v, sum, quotient, self.modulus)).0 >> self.shift
    }

    #[inline(always)]
    fn mul<V: Vectors>(self, v: V, a: W, b: W) -> W {
        self.reduce(v, W::add_product(v, W::no_products(v), a << self.shift, b))
    }

    /// [`Ring::combine`] for `N` columns, whose sums stay in registers.
    #[inline(always)]
    fn combine<V: Vectors, const N: usize>(
        self,
        v: V,
        target: &mut [W; N],
        factors: &[W],
        rows: &[W],
        stride: usize,
    ) {
        let mut sums = [W::no_products(v); N];
        for (i, &factor) in factors.iter().enumerate() {
            let (factor, row) = (factor << self.shift, &rows[i * stride..][..N]);
            for j in 0..N {
                sums[j] = W::add_product(v, sums[j], factor, row[j]);
            }
        }
        for j in 0..N {
            target[j] = target[j] ^ self.reduce(v, sums[j]);
        }
    }
}

impl<W: Word> Carryless<W> {
    /// The field modulo `x^degree + low`.
    pub fn new(degree: usize, low: W, level: Level) -> Self {
        let shift = W::BITS - degree;
        let modulus = low << shift;
        let (mut reciprocal, mut remainder) = (W::default(), modulus);
        for _ in 0..W::BITS {
            let top = remainder >> (W::BITS - 1);
            reciprocal = (reciprocal << 1) ^ top;
            remainder = (remainder << 1) ^ if top == W::default() { top } else { modulus };
        }
        let frobenius = (0..degree).map(|_| OnceLock::new()).collect();
        Self { degree, reducer: Reducer { shift, modulus, reciprocal }, level, frobenius }
    }
}

impl<W: Word> Ring for Carryless<W> {
    type Elem = W;
    const KARATSUBA_FROM: usize = 2048;

    fn characteristic(&self) -> u128 {
        2
    }
    fn symbols(&self) -> Symbols {
        Symbols::new(u128::MAX >> (128 - self.degree))
    }
    #[inline]
    fn element(&self, integer: u128) -> W {
        W::truncate(integer)
    }
    #[inline]
    fn integer(&self, a: W) -> u128 {
        a.into()
    }
    #[inline]
    fn add(&self, a: W, b: W) -> W {
        a ^ b
    }
    #[inline]
    fn neg(&self, a: W) -> W {
        a
    }
    #[inline]
    fn mul(&self, a: W, b: W) -> W {
        vectorized!(self.level, |v| self.reducer.mul(v, a, b))
    }
    fn inverse(&self, a: W) -> Option<W> {
        (a != W::default()).then(|| other_conjugates(self, a))
    }

    fn mul_assign(&self, target: &mut [W], source: &[W]) {
        vectorized!(self.level, |v| {
            let reducer = self.reducer;
            for (a, &b) in target.iter_mut().zip(source) {
                *a = reducer.mul(v, *a, b);
            }
        })
    }

    fn scale_add(&self, target: &mut [W], factor: W, source: &[W]) {
        vectorized!(self.level, |v| {
            let reducer = self.reducer;
            for (a, &b) in target.iter_mut().zip(source) {
                *a = *a ^ reducer.mul(v, factor, b);
            }
        })
    }

    fn dot(&self, a: &[W], b: &[W]) -> W {
        vectorized!(self.level, |v| {
            let (reducer, mut sum) = (self.reducer, W::no_products(v));
            for (&a, &b) in a.iter().zip(b) {
                sum = W::add_product(v, sum, a << reducer.shift, b);
            }
            reducer.reduce(v, sum)
        })
    }

    fn combine(&self, target: &mut [W], factors: &[W], rows: &[W], stride: usize) {
        if factors.is_empty() {
            return;
        }
        vectorized!(self.level, |v| {
            let (blocks, rest) = target.as_chunks_mut::<8>();
            for (j, block) in blocks.iter_mut().enumerate() {
                self.reducer.combine(v, block, factors, &rows[8 * j..], stride);
            }
            for (j, entry) in rest.iter_mut().enumerate() {
                let column = &rows[8 * blocks.len() + j..];
                self.reducer.combine(v, std::array::from_mut(entry), factors, column, stride);
            }
        })
    }
}

impl<W: Word> Field for Carryless<W> {
    fn degree(&self) -> usize {
        self.degree
    }

    fn frobenius(&self, values: &mut [W], steps: usize) {
        if steps == 0 {
            return;
        }
        let tables = self.frobenius[steps].get_or_init(|| {
            let mut images: Vec<W> = conjugate_basis(self, steps).collect();
            images.resize(self.degree.next_multiple_of(32), W::default());
            byte_tables(&images)
        });
        for value in values {
            let (mut rest, mut image) = (self.integer(*value), W::default());
            for tables in tables.as_chunks::<4>().0 {
                for (table, byte) in tables.iter().zip((rest as u32).to_le_bytes()) {
                    image = image ^ table[byte as usize];
                }
                rest >>= 32;
            }
            *value = image;
        }
    }
}
