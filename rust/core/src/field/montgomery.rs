//! Residues modulo an odd number below 2¹²⁸ in Montgomery's form: `a` is held as `a·2¹²⁸`.

use super::Field;
use crate::ring::Ring;
use crate::symbols::Symbols;

/// Z_n for odd n. Only [`Ring::inverse`] and the [`Field`] methods need n to be prime.
pub struct Montgomery {
    n: u128,
    /// `1/n` modulo 2¹²⁸.
    n_inverse: u128,
    /// 2¹²⁸ and 2²⁵⁶ modulo n.
    one: u128,
    converter: u128,
}

/// The low and the high half of a product.
#[inline(always)]
fn wide_product(a: u128, b: u128) -> (u128, u128) {
    const LOW: u128 = u64::MAX as u128;
    let (a0, a1, b0, b1) = (a & LOW, a >> 64, b & LOW, b >> 64);
    let lowest = a0 * b0;
    let middle = a1 * b0 + (lowest >> 64);
    let other = a0 * b1 + (middle & LOW);
    (other << 64 | lowest & LOW, a1 * b1 + (middle >> 64) + (other >> 64))
}

impl Montgomery {
    /// The residues modulo `n`.
    pub fn new(n: u128) -> Self {
        // Each step of Newton's iteration doubles the correct bits, of which n itself has three.
        let n_inverse =
            (0..6).fold(n, |x, _| x.wrapping_mul(2u128.wrapping_sub(n.wrapping_mul(x))));
        let mut ring = Self { n, n_inverse, one: n.wrapping_neg() % n, converter: 0 };
        ring.converter = (0..128).fold(ring.one, |x, _| ring.add(x, x));
        ring
    }
}

impl Ring for Montgomery {
    type Elem = u128;

    fn karatsuba_from(&self) -> usize {
        64
    }
    fn characteristic(&self) -> u128 {
        self.n
    }
    fn symbols(&self) -> Symbols {
        Symbols::new(self.n - 1)
    }
    #[inline]
    fn element(&self, integer: u128) -> u128 {
        self.mul(integer, self.converter)
    }
    #[inline]
    fn integer(&self, a: u128) -> u128 {
        self.mul(a, 1)
    }
    #[inline]
    fn one(&self) -> u128 {
        self.one
    }
    #[inline]
    fn add(&self, a: u128, b: u128) -> u128 {
        self.sub(a, self.n - b)
    }
    #[inline]
    fn sub(&self, a: u128, b: u128) -> u128 {
        let (difference, borrow) = a.overflowing_sub(b);
        difference.wrapping_add(std::hint::select_unpredictable(borrow, self.n, 0))
    }
    #[inline]
    fn neg(&self, a: u128) -> u128 {
        self.sub(0, a)
    }
    #[inline]
    fn mul(&self, a: u128, b: u128) -> u128 {
        let (low, high) = wide_product(a, b);
        self.sub(high, wide_product(low.wrapping_mul(self.n_inverse), self.n).1)
    }
    fn inverse(&self, a: u128) -> Option<u128> {
        (a != 0).then(|| self.pow(a, self.n - 2))
    }
}

impl Field for Montgomery {
    fn degree(&self) -> usize {
        1
    }
    fn frobenius(&self, _: &mut [u128], _: usize) {}
}
