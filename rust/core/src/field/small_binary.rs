//! GF(2ᵐ) for m ≤ 16: logarithm tables for single elements, byte shuffles for slices.

use std::fmt::Debug;
use std::ops::{BitAnd, BitXor};

use bytemuck::Pod;

use super::binary_shuffles::ShuffleTables;
use super::{Carryless, Field, group};
use crate::ring::Ring;
use crate::simd::{Level, vectorized};
use crate::symbols::Symbols;

/// Below this length the tables of logarithms beat setting up vector registers.
const SHORT: usize = 8;

/// The integer type that holds an element.
pub trait Small:
    Pod
    + Default
    + Eq
    + Debug
    + Send
    + Sync
    + Into<usize>
    + BitXor<Output = Self>
    + BitAnd<Output = Self>
{
    /// The low bits of an integer.
    fn truncate(integer: u128) -> Self;
    /// Shifts left, losing the top bits.
    fn shifted(self, bits: usize) -> Self;
    /// The top bit, repeated in every position.
    fn top_mask(self) -> Self;
}

macro_rules! small {
    ($($unsigned:ty, $signed:ty);*) => {$(
        impl Small for $unsigned {
            #[inline(always)]
            fn truncate(integer: u128) -> Self {
                integer as Self
            }
            #[inline(always)]
            fn shifted(self, bits: usize) -> Self {
                self << bits
            }
            #[inline(always)]
            fn top_mask(self) -> Self {
                (self as $signed >> (Self::BITS - 1)) as Self
            }
        }
    )*};
}
small!(u8, i8; u16, i16);

/// GF(2ᵐ) with an element in one or two bytes.
pub struct SmallBinary<T> {
    degree: usize,
    /// The modulus without its leading term.
    low: T,
    /// Zero has the logarithm `2(2ᵐ − 1)`, from which on `exp` is zero: products need no branch.
    log: Vec<u32>,
    exp: Vec<T>,
    shuffles: ShuffleTables,
    level: Level,
}

impl<T: Small> SmallBinary<T> {
    /// The field modulo `x^degree + low`.
    pub fn new(degree: usize, low: u64, level: Level) -> Self {
        let plain = Carryless::new(degree, low, level);
        let generator = group::primitive_element(&plain);
        let units = (1 << degree) - 1;
        let mut log = vec![2 * units as u32; units + 1];
        let mut exp = vec![T::default(); 4 * units + 1];
        let mut power = 1;
        for i in 0..units {
            log[power as usize] = i as u32;
            exp[i] = T::truncate(power.into());
            power = plain.mul(power, generator);
        }
        exp.copy_within(..units, units);
        let product = |a: usize, b: usize| match (log.get(a), log.get(b)) {
            (Some(a), Some(b)) => exp[(a + b) as usize].into(),
            _ => 0,
        };
        let shuffles = ShuffleTables::new(size_of::<T>(), product);
        Self { degree, low: T::truncate(low.into()), log, exp, shuffles, level }
    }

    fn units(&self) -> usize {
        self.log.len() - 1
    }

    #[inline(always)]
    fn log(&self, a: T) -> usize {
        self.log[a.into()] as usize
    }

    fn combine_by_logarithms(&self, target: &mut [T], factors: &[T], rows: &[T], stride: usize) {
        for (i, &factor) in factors.iter().enumerate() {
            let exp = &self.exp[self.log(factor)..];
            for (a, &b) in target.iter_mut().zip(&rows[i * stride..]) {
                *a = *a ^ exp[self.log(b)];
            }
        }
    }

    /// Elementwise products by shifting and adding, on as many elements as fill the registers.
    #[inline(always)]
    fn multiply_block<const N: usize>(&self, target: &mut [T; N], source: &[T; N]) {
        let shift = 8 * size_of::<T>() - self.degree;
        let low = self.low.shifted(shift);
        let (mut a, mut b, mut product) = (*target, *source, [T::default(); N]);
        for j in 0..N {
            (a[j], b[j]) = (a[j].shifted(shift), b[j].shifted(shift));
        }
        for _ in 0..self.degree {
            for j in 0..N {
                product[j] = product[j].shifted(1)
                    ^ (product[j].top_mask() & low)
                    ^ (b[j].top_mask() & a[j]);
                b[j] = b[j].shifted(1);
            }
        }
        for j in 0..N {
            target[j] = T::truncate((product[j].into() >> shift) as u128);
        }
    }
}

impl<T: Small> Ring for SmallBinary<T> {
    type Elem = T;
    const KARATSUBA_FROM: usize = 2048;

    fn characteristic(&self) -> u128 {
        2
    }
    fn symbols(&self) -> Symbols {
        Symbols::new(self.units() as u128)
    }
    #[inline]
    fn element(&self, integer: u128) -> T {
        T::truncate(integer)
    }
    #[inline]
    fn integer(&self, a: T) -> u128 {
        a.into() as u128
    }
    #[inline]
    fn add(&self, a: T, b: T) -> T {
        a ^ b
    }
    #[inline]
    fn neg(&self, a: T) -> T {
        a
    }
    #[inline]
    fn mul(&self, a: T, b: T) -> T {
        self.exp[self.log(a) + self.log(b)]
    }
    #[inline]
    fn inverse(&self, a: T) -> Option<T> {
        self.units().checked_sub(self.log(a)).map(|log| self.exp[log])
    }

    fn pow(&self, a: T, exponent: u128) -> T {
        if a == T::default() {
            return T::truncate((exponent == 0).into());
        }
        self.exp[self.log(a) * (exponent % self.units() as u128) as usize % self.units()]
    }

    fn mul_assign(&self, target: &mut [T], source: &[T]) {
        const BLOCK: usize = 64;
        let done = vectorized!(self.level, |_| {
            let mut done = 0;
            for (a, b) in target.as_chunks_mut::<BLOCK>().0.iter_mut().zip(source.as_chunks().0) {
                self.multiply_block(a, b);
                done += BLOCK;
            }
            done
        }, else { 0 });
        target[done..].iter_mut().zip(&source[done..]).for_each(|(a, &b)| *a = self.mul(*a, b));
    }

    #[inline]
    fn scale_add(&self, target: &mut [T], factor: T, source: &[T]) {
        let length = target.len().min(source.len());
        self.combine(&mut target[..length], &[factor], source, 0);
    }

    fn combine(&self, target: &mut [T], factors: &[T], rows: &[T], stride: usize) {
        if target.len() * factors.len() < SHORT {
            return self.combine_by_logarithms(target, factors, rows, stride);
        }
        vectorized!(self.level, |v| self.shuffles.combine(v, target, factors, rows, stride), else {
            self.combine_by_logarithms(target, factors, rows, stride)
        })
    }
}

impl<T: Small> Field for SmallBinary<T> {
    fn degree(&self) -> usize {
        self.degree
    }

    /// Doubling a logarithm modulo `2ᵐ − 1` rotates its bits.
    fn frobenius(&self, values: &mut [T], steps: usize) {
        for value in values {
            let log = self.log(*value);
            let rotated = (log << steps | log >> (self.degree - steps)) & self.units();
            *value = self.exp[if log < self.units() { rotated } else { log }];
        }
    }
}
