//! Products of ordinary polynomials over any field.
//!
//! For a long product, Kronecker's substitution lays out the digits of the coefficients as one
//! polynomial, with gaps that keep the products of coefficients apart.

use super::{cantor, ntt};
use crate::field::Field;
use crate::interrupt::checkpoint;
use crate::memory;
use crate::ring::Radix;

/// The terms of the shorter factor that meet the other in one vector–matrix product.
const ROWS: usize = 32;
/// The bits of a binary coefficient that make one digit.
const DIGIT_BITS: usize = 32;

/// `f·g`, with one term fewer than both have together, or none if one is empty.
pub fn product<F: Field>(field: &F, f: &[F::Elem], g: &[F::Elem]) -> Vec<F::Elem> {
    if f.is_empty() || g.is_empty() {
        return Vec::new();
    }
    let mut sum = memory::filled(field.zero(), f.len() + g.len() - 1);
    add_product(field, &mut sum, f, g);
    sum
}

#[inline(never)]
fn add_product<F: Field>(field: &F, sum: &mut [F::Elem], f: &[F::Elem], g: &[F::Elem]) {
    let (short, long) = if f.len() <= g.len() { (f, g) } else { (g, f) };
    if short.len() < field.transform_from() {
        return add_short_product(field, sum, short, long);
    }
    // A few terms beyond a power of two would double the transform.
    let terms = f.len() + g.len() - 1;
    let surplus = terms - terms.next_power_of_two() / 2;
    if surplus < field.transform_from() / 2 {
        add_short_product(field, sum, &long[..surplus], short);
        return add_product(field, &mut sum[surplus..], short, &long[surplus..]);
    }
    let [f, g] = [f, g].map(|factor| {
        let mut integers = memory::with_capacity(factor.len());
        integers.extend(factor.iter().map(|&a| field.integer(a)));
        integers
    });
    let (p, degree) = (field.characteristic(), field.degree());
    let [low, high] = match p {
        2 => binary_product(&f, &g, degree),
        _ if degree == 1 => [ntt::product(&f, &g, p), Vec::new()],
        _ => digit_product(&f, &g, p as u64, degree),
    };
    for (sum, &integer) in sum.iter_mut().zip(&low) {
        *sum = field.add(*sum, field.element(integer));
    }
    if degree > 1 {
        let mut overflow = memory::with_capacity(terms);
        overflow.extend(high.iter().map(|&integer| field.element(integer)));
        field.scale_add(sum, field.pow(field.element(p), degree as u128), &overflow);
    }
}

/// The rows of the matrix are the windows of one padded copy of `long`.
fn add_short_product<F: Field>(
    field: &F,
    sum: &mut [F::Elem],
    short: &[F::Elem],
    long: &[F::Elem],
) {
    if short.len() <= 2 {
        return (0..)
            .zip(short)
            .for_each(|(shift, &a)| field.scale_add(&mut sum[shift..], a, long));
    }
    let mut padded = memory::filled(field.zero(), long.len() + 4 * ROWS);
    padded[ROWS - 1..][..long.len()].copy_from_slice(long);
    let mut reversed = [field.zero(); ROWS];
    for (index, factors) in short.chunks(ROWS).enumerate() {
        let reversed = &mut reversed[..factors.len()];
        reversed.copy_from_slice(factors);
        reversed.reverse();
        let target = &mut sum[index * ROWS..][..long.len() + factors.len() - 1];
        field.combine(target, reversed, &padded[ROWS - factors.len()..], 1);
        checkpoint(ROWS * long.len());
    }
}

/// The coefficients of the product over GF(2)\[x\]: their lowest `degree` bits, and the others.
fn binary_product(f: &[u128], g: &[u128], degree: usize) -> [Vec<u128>; 2] {
    let digits = degree.div_ceil(DIGIT_BITS);
    let stride = 2 * digits - 1;
    let [f, g] = [f, g].map(|integers| {
        let mut spread = memory::filled(0, (integers.len() - 1) * stride + digits);
        for (slots, integer) in spread.chunks_mut(stride).zip(integers) {
            for (place, slot) in slots[..digits].iter_mut().enumerate() {
                *slot = u64::from((integer >> (DIGIT_BITS * place)) as u32);
            }
        }
        spread
    });
    let product = cantor::product(f, g);
    let [mut low, mut high] = [(); 2].map(|()| memory::filled(0, product.len() / stride));
    for ((slots, low), high) in product.chunks(stride).zip(&mut low).zip(&mut high) {
        for (place, &slot) in slots.iter().enumerate() {
            let (slot, shift) = (u128::from(slot), (DIGIT_BITS * place) as u32);
            *low ^= slot.unbounded_shl(shift) & u128::MAX >> (128 - degree);
            *high ^= match shift.checked_sub(degree as u32) {
                Some(above) => slot << above,
                None => slot.unbounded_shr(degree as u32 - shift),
            };
        }
    }
    [low, high]
}

/// The same over GF(p)\[x\] for an odd `p`.
fn digit_product(f: &[u128], g: &[u128], p: u64, degree: usize) -> [Vec<u128>; 2] {
    let (radix, stride) = (Radix::new(p), 2 * degree - 1);
    let [f, g] = [f, g].map(|integers| {
        let mut spread = memory::filled(0, (integers.len() - 1) * stride + degree);
        for (slots, &integer) in spread.chunks_mut(stride).zip(integers) {
            radix.split(integer, &mut slots[..degree], u128::from);
        }
        spread
    });
    let product = ntt::product(&f, &g, p.into());
    [0..degree, degree..stride].map(|places| {
        let join = |slots: &[u128]| {
            slots[places.clone()].iter().rev().fold(0, |sum, digit| sum * u128::from(p) + digit)
        };
        let mut integers = memory::with_capacity(product.len() / stride);
        integers.extend(product.chunks(stride).map(join));
        integers
    })
}
