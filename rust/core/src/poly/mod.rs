//! Ordinary polynomials on a fixed set of points: the products with a Vandermonde matrix.

use std::sync::OnceLock;

use crate::field::Field;
use crate::interrupt::checkpoint;

/// The largest table of powers that is kept. Larger ones are recomputed as they are needed.
const MAX_TABLE_BYTES: usize = 1 << 25;
/// Points that are worked on together when there is no table, so that they stay in the cache.
const BLOCK: usize = 1024;

/// The matrix `weightⱼ·pointⱼⁱ` for `i < height`, applied from either side.
pub struct Vandermonde<E> {
    points: Vec<E>,
    weights: Vec<E>,
    height: usize,
    by_power: OnceLock<Vec<E>>,
    by_point: OnceLock<Vec<E>>,
}

impl<E: Copy + Default + Eq> Vandermonde<E> {
    /// The matrix with a column for each point.
    pub fn new(points: Vec<E>, weights: Vec<E>, height: usize) -> Self {
        Self { points, weights, height, by_power: OnceLock::new(), by_point: OnceLock::new() }
    }

    /// The points.
    pub fn points(&self) -> &[E] {
        &self.points
    }

    /// The weights.
    pub fn weights(&self) -> &[E] {
        &self.weights
    }

    fn is_small(&self) -> bool {
        self.height.saturating_mul(size_of_val(&self.points[..])) <= MAX_TABLE_BYTES
    }

    fn rows<F: Field<Elem = E>>(&self, field: &F) -> Vec<E> {
        let (mut rows, mut row) =
            (Vec::with_capacity(self.height * self.points.len()), self.weights.clone());
        for _ in 0..self.height {
            rows.extend_from_slice(&row);
            field.mul_assign(&mut row, &self.points);
            checkpoint(row.len());
        }
        rows
    }

    /// Sets `valuesⱼ = weightⱼ·f(pointⱼ)` for a polynomial of at most `height` coefficients.
    pub fn evaluate<F: Field<Elem = E>>(&self, field: &F, f: &[E], values: &mut [E]) {
        values.fill(E::default());
        if self.is_small() {
            field.combine(
                values,
                f,
                self.by_power.get_or_init(|| self.rows(field)),
                self.points.len(),
            );
            return checkpoint(f.len() * values.len());
        }
        for ((values, points), weights) in
            values.chunks_mut(BLOCK).zip(self.points.chunks(BLOCK)).zip(self.weights.chunks(BLOCK))
        {
            for &coefficient in f.iter().rev() {
                field.mul_assign(values, points);
                field.scale_add(values, coefficient, weights);
                checkpoint(BLOCK);
            }
        }
    }

    /// Adds `Σⱼ valuesⱼ·weightⱼ·pointⱼⁱ` to `sums[height − 1 − i]`, over the points from `first`
    /// on. The sums descend so that a convolution with them is a dot product.
    pub fn add_power_sums<F: Field<Elem = E>>(
        &self,
        field: &F,
        first: usize,
        values: &[E],
        sums: &mut [E],
    ) {
        if self.is_small() {
            let table = self.by_point.get_or_init(|| {
                let (rows, n) = (self.rows(field), self.points.len());
                (0..n)
                    .flat_map(|j| (0..self.height).rev().map(move |i| i * n + j))
                    .map(|at| rows[at])
                    .collect()
            });
            field.combine(sums, values, &table[first * self.height..], self.height);
            return checkpoint(values.len() * sums.len());
        }
        for (start, values) in (first..).step_by(BLOCK).zip(values.chunks(BLOCK)) {
            let mut powers = self.weights[start..][..values.len()].to_vec();
            for sum in sums.iter_mut().rev() {
                *sum = field.add(*sum, field.dot(values, &powers));
                field.mul_assign(&mut powers, &self.points[start..]);
                checkpoint(values.len());
            }
        }
    }
}

/// The coefficients of `Π (x − root)`.
pub fn from_roots<F: Field>(field: &F, roots: &[F::Elem]) -> Vec<F::Elem> {
    let mut descending = vec![field.zero(); roots.len() + 1];
    descending[0] = field.one();
    let mut before = Vec::new();
    for (degree, &root) in roots.iter().enumerate() {
        before.clear();
        before.extend_from_slice(&descending[..=degree]);
        field.scale_add(&mut descending[1..], field.neg(root), &before);
        checkpoint(degree);
    }
    descending.reverse();
    descending
}

/// Interpolation by Lagrange's formula `f = Σ yⱼ·wⱼ·M/(x − aⱼ)`, where `M` vanishes at all points
/// and `wⱼ = 1/M′(aⱼ)`. That is the polynomial part of `M·Σᵢ x⁻ⁱ⁻¹ Σⱼ yⱼ·wⱼ·aⱼⁱ`.
pub struct Interpolator<E> {
    sums: Vandermonde<E>,
    /// The coefficients of `M` from `x` on, padded with as many zeros.
    vanishing: Vec<E>,
}

impl<E: Copy + Default + Eq> Interpolator<E> {
    /// Prepares distinct `points` with the given `wⱼ`, which may include other column factors.
    pub fn new<F: Field<Elem = E>>(field: &F, points: Vec<E>, weights: Vec<E>) -> Self {
        let (count, mut vanishing) = (points.len(), from_roots(field, &points).split_off(1));
        vanishing.resize(2 * count, E::default());
        Self { sums: Vandermonde::new(points, weights, count), vanishing }
    }

    /// Sets `f` to the polynomial with these values.
    pub fn interpolate<F: Field<Elem = E>>(&self, field: &F, values: &[E], f: &mut [E]) {
        let mut sums = vec![E::default(); values.len()];
        self.sums.add_power_sums(field, 0, values, &mut sums);
        sums.reverse();
        f.fill(E::default());
        for (start, sums) in (0..).step_by(64).zip(sums.chunks(64)) {
            field.combine(&mut f[..values.len() - start], sums, &self.vanishing[start..], 1);
            checkpoint(64 * values.len());
        }
    }
}
