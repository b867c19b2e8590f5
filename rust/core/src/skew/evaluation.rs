//! Evaluation and interpolation.
//!
//! `X` acts on the coefficients as the operator `Dₐ(b) = θ(b)·a + δ(b)`, for any parameter `a`.
//! A point is a pair `(a, b)`, and the value of `f` there is `Σ fᵢ·Dₐⁱ(b)`. With `b = 1` that is
//! the remainder of `f` modulo `X − a`; with `a = 1` and δ = 0 it is `Σ fᵢ·θⁱ(b)`.

use super::{SkewRing, trimmed};
use crate::interrupt::checkpoint;
use crate::ring::Ring;
use crate::{Error, Result};

/// Points that are worked on together, so that they stay in the cache.
const BLOCK: usize = 1024;

/// What Newton's interpolation finds.
pub struct Newton<E> {
    /// The monic polynomial of least degree that vanishes at all points.
    pub minimal: Vec<E>,
    /// The polynomial of lower degree that has the given values, if there is one.
    pub interpolant: Option<Vec<E>>,
    /// The indices of the points that are independent of those before them.
    pub independent: Vec<usize>,
}

impl<R: Ring> SkewRing<R> {
    /// Replaces each `b` by `Dₐ(b)`.
    pub fn operate(&self, a: &[R::Elem], b: &mut [R::Elem]) {
        let before = self.delta.as_ref().map(|delta| (delta, b.to_vec()));
        (self.theta)(b, 1);
        self.ring.mul_assign(b, a);
        if let Some((delta, before)) = before {
            delta(b, &before);
        }
        checkpoint(4 * b.len());
    }

    /// The matrix whose row `i` holds `Dₐⁱ(b)` for each point.
    pub fn orbits(&self, a: &[R::Elem], b: &[R::Elem], rows: usize) -> Vec<R::Elem> {
        let (mut matrix, mut row) = (Vec::with_capacity(rows * b.len()), b.to_vec());
        for _ in 0..rows {
            matrix.extend_from_slice(&row);
            self.operate(a, &mut row);
        }
        matrix
    }

    /// The values of `f`.
    pub fn evaluate(&self, f: &[R::Elem], a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
        let mut values = vec![self.ring.zero(); b.len()];
        for (values, (a, b)) in values.chunks_mut(BLOCK).zip(a.chunks(BLOCK).zip(b.chunks(BLOCK))) {
            let mut powers = b.to_vec();
            for &coefficient in f {
                self.ring.scale_add(values, coefficient, &powers);
                self.operate(a, &mut powers);
            }
        }
        values
    }

    /// Takes the points in turn. If the minimal polynomial `M` so far has the value `v ≠ 0` at the
    /// next, a multiple of `M` mends the interpolant, and `M` gains the left factor `X − Dₐ(v)/v`.
    pub fn interpolate(
        &self,
        a: &[R::Elem],
        b: &[R::Elem],
        values: &[R::Elem],
    ) -> Result<Newton<R::Elem>> {
        let ring = self.base();
        let (mut minimal, mut interpolant, mut independent) =
            (vec![ring.one()], Vec::new(), Vec::new());
        // The values of `minimal` at all points, and what `interpolant` lacks there.
        let (mut current, mut lacking, mut consistent) = (b.to_vec(), values.to_vec(), true);
        for index in 0..b.len() {
            let (value, lack) = (current[index], lacking[index]);
            if value == ring.zero() {
                consistent &= lack == ring.zero();
                continue;
            }
            let inverse =
                ring.inverse(value).ok_or_else(|| Error::NoInverse(ring.integer(value)))?;
            let before = current[index..].to_vec();
            if lack != ring.zero() {
                interpolant.resize(minimal.len(), ring.zero());
                ring.scale_add(&mut interpolant, ring.mul(lack, inverse), &minimal);
                ring.scale_add(&mut lacking[index..], ring.neg(ring.mul(lack, inverse)), &before);
            }
            self.operate(&a[index..], &mut current[index..]);
            let constant = ring.neg(ring.mul(current[index], inverse));
            ring.scale_add(&mut current[index..], constant, &before);
            let previous = minimal.clone();
            self.shift(&mut minimal);
            ring.scale_add(&mut minimal, constant, &previous);
            independent.push(index);
        }
        Ok(Newton { minimal, interpolant: consistent.then(|| trimmed(interpolant)), independent })
    }
}
