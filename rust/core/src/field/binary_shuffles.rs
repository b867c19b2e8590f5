//! Multiplication by a constant of GF(2ᵐ), m ≤ 16, with byte shuffles.
//!
//! The map is linear over GF(2), so each byte of a product is a sum of lookups in tables of 16
//! entries, one for each nibble of the other factor. The tables are linear in the constant too,
//! so they are stored for each value of each of its bytes.
#![cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]

use bytemuck::{cast_slice, cast_slice_mut};

use super::small_binary::Small;
use crate::simd::Shuffles;

/// The lookup tables of all constants, for elements of `B` = 1 or 2 bytes.
pub struct ShuffleTables(Vec<[u8; 16]>);

/// The tables of one constant: by byte of the factor, nibble of that byte, and byte of the product.
type Tables<V, const B: usize> = [[[V; B]; 2]; B];

impl ShuffleTables {
    /// Tabulates `product` for elements of `bytes` bytes.
    pub fn new(bytes: usize, product: impl Fn(usize, usize) -> usize) -> Self {
        let mut tables = Vec::new();
        for constant in (0..bytes).flat_map(|byte| (0..256).map(move |value| value << (8 * byte))) {
            for nibble in 0..2 * bytes {
                let products: [usize; 16] =
                    std::array::from_fn(|value| product(constant, value << (4 * nibble)));
                tables.extend(
                    (0..bytes).map(|byte| products.map(|product| (product >> (8 * byte)) as u8)),
                );
            }
        }
        Self(tables)
    }

    /// The kernel [`crate::ring::Ring::combine`].
    #[inline(always)]
    pub fn combine<V: Shuffles, T: Small>(
        &self,
        v: V,
        target: &mut [T],
        factors: &[T],
        rows: &[T],
        stride: usize,
    ) {
        let (target, rows, stride) =
            (cast_slice_mut(target), cast_slice(rows), stride * size_of::<T>());
        match size_of::<T>() {
            1 => self.combine_bytes::<V, T, 1>(v, target, factors, rows, stride),
            _ => self.combine_bytes::<V, T, 2>(v, target, factors, rows, stride),
        }
    }

    /// Works in steps of `B` registers. Whole steps go row by row, so that a row's tables are
    /// loaded once; the last, partial step sums all rows in registers and is stored once.
    #[inline(always)]
    fn combine_bytes<V: Shuffles, T: Small, const B: usize>(
        &self,
        v: V,
        target: &mut [u8],
        factors: &[T],
        rows: &[u8],
        stride: usize,
    ) {
        let step = B * V::BYTES;
        let (whole, tail) = target.split_at_mut(target.len() / step * step);
        let mut tail_sum = [v.splat(0); B];
        for (i, &factor) in factors.iter().enumerate() {
            let tables = self.tables::<V, B>(v, factor.into());
            let (row, row_tail) = rows[i * stride..].split_at(whole.len());
            for (target, source) in whole.chunks_exact_mut(step).zip(row.chunks_exact(step)) {
                let mut values = [v.splat(0); B];
                for k in 0..B {
                    values[k] = v.load(&source[k * V::BYTES..]);
                }
                let products = multiply(v, &tables, values);
                for k in 0..B {
                    let target = &mut target[k * V::BYTES..];
                    v.store(target, v.xor(v.load(target), products[k]));
                }
            }
            if !tail.is_empty() {
                let mut values = [v.splat(0); B];
                for k in 0..B {
                    values[k] = v.load_partial(row_tail.get(k * V::BYTES..).unwrap_or(row_tail));
                }
                let products = multiply(v, &tables, values);
                for k in 0..B {
                    tail_sum[k] = v.xor(tail_sum[k], products[k]);
                }
            }
        }
        for (target, sum) in tail.chunks_mut(V::BYTES).zip(tail_sum) {
            v.store_partial(target, v.xor(v.load_partial(target), sum));
        }
    }

    #[inline(always)]
    fn tables<V: Shuffles, const B: usize>(&self, v: V, constant: usize) -> Tables<V::Vector, B> {
        let mut tables = [[[v.splat(0); B]; 2]; B];
        for byte in 0..B {
            let stored =
                &self.0[(256 * byte + (constant >> (8 * byte) & 255)) * 2 * B * B..][..2 * B * B];
            for (table, stored) in
                tables.as_flattened_mut().as_flattened_mut().iter_mut().zip(stored)
            {
                *table = v.xor(*table, v.table(stored));
            }
        }
        tables
    }
}

/// Multiplies the elements in `B` registers. Pairs of bytes are split into planes and rejoined.
#[inline(always)]
fn multiply<V: Shuffles, const B: usize>(
    v: V,
    tables: &Tables<V::Vector, B>,
    mut values: [V::Vector; B],
) -> [V::Vector; B] {
    if let [a, b] = &mut values[..] {
        let low = v.splat(0x00ff_00ff_00ff_00ff);
        let high = [v.and(v.shift_right(*a, 8), low), v.and(v.shift_right(*b, 8), low)];
        (*a, *b) = (v.pack(v.and(*a, low), v.and(*b, low)), v.pack(high[0], high[1]));
    }
    let nibble = v.splat(0x0f0f_0f0f_0f0f_0f0f);
    let mut products = [v.splat(0); B];
    for byte in 0..B {
        let (low, high) =
            (v.and(values[byte], nibble), v.and(v.shift_right(values[byte], 4), nibble));
        for k in 0..B {
            let terms =
                v.xor(v.lookup(tables[byte][0][k], low), v.lookup(tables[byte][1][k], high));
            products[k] = v.xor(products[k], terms);
        }
    }
    if let [low, high] = &mut products[..] {
        [*low, *high] = v.unpack(*low, *high);
    }
    products
}
