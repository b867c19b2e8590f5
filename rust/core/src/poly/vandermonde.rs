//! Products with a Vandermonde matrix: multipoint evaluation, and power sums.

use std::sync::OnceLock;

use crate::field::Field;
use crate::interrupt::checkpoint;
use crate::linalg::transposed;
use crate::memory;
use crate::work;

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

    /// Whether the powers are kept in a table.
    pub fn is_small(&self) -> bool {
        self.height.saturating_mul(size_of_val(&self.points[..])) <= MAX_TABLE_BYTES
    }

    fn rows<F: Field<Elem = E>>(&self, field: &F) -> Vec<E> {
        let (mut rows, mut row) =
            (memory::with_capacity(self.height * self.points.len()), memory::copied(&self.weights));
        for _ in 0..self.height {
            rows.extend_from_slice(&row);
            field.mul_assign(&mut row, &self.points);
            checkpoint(row.len());
        }
        rows
    }

    /// Sets `valuesⱼ = weightⱼ·f(pointⱼ)` for a polynomial of at most `height` coefficients.
    #[inline(never)]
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
        let steps = f.len() as f64 * values.len() as f64;
        work::check("evaluating at all points", steps, field.symbols());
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

    /// The columns, one after the other and each descending, if they are few enough to keep.
    fn columns<F: Field<Elem = E>>(&self, field: &F) -> Option<&[E]> {
        let transpose = || {
            let mut columns = transposed(&self.rows(field), self.points.len());
            columns.chunks_mut(self.height.max(1)).for_each(<[E]>::reverse);
            columns
        };
        self.is_small().then(|| &self.by_point.get_or_init(transpose)[..])
    }

    /// Adds `Σⱼ valuesⱼ·weightⱼ·pointⱼⁱ` to `sums[height − 1 − i]`. The sums descend so that a
    /// convolution with them is a dot product.
    pub fn add_power_sums<F: Field<Elem = E>>(&self, field: &F, values: &[E], sums: &mut [E]) {
        let Some(columns) = self.columns(field) else {
            return add_power_sums(field, &self.points, &self.weights, values, sums);
        };
        field.combine(sums, values, columns, self.height);
        checkpoint(values.len() * sums.len());
    }

    /// [`Self::add_power_sums`] for the points at some `positions` only.
    #[inline(never)]
    pub fn add_power_sums_at<F: Field<Elem = E>>(
        &self,
        field: &F,
        positions: &[u32],
        values: &[E],
        sums: &mut [E],
    ) {
        let Some(columns) = self.columns(field) else {
            return add_power_sums(
                field,
                &select(&self.points, positions),
                &select(&self.weights, positions),
                values,
                sums,
            );
        };
        let mut chosen = memory::with_capacity(positions.len() * self.height);
        for &position in positions {
            chosen.extend_from_slice(&columns[position as usize * self.height..][..self.height]);
        }
        field.combine(sums, values, &chosen, self.height);
        checkpoint(values.len() * sums.len());
    }
}

/// The `values` at some `positions`.
pub(crate) fn select<E: Copy>(values: &[E], positions: &[u32]) -> Vec<E> {
    let mut selected = memory::with_capacity(positions.len());
    selected.extend(positions.iter().map(|&position| values[position as usize]));
    selected
}

#[inline(never)]
fn add_power_sums<F: Field>(
    field: &F,
    points: &[F::Elem],
    weights: &[F::Elem],
    values: &[F::Elem],
    sums: &mut [F::Elem],
) {
    work::check("summing the powers", sums.len() as f64 * values.len() as f64, field.symbols());
    for ((points, weights), values) in
        points.chunks(BLOCK).zip(weights.chunks(BLOCK)).zip(values.chunks(BLOCK))
    {
        let mut powers = weights.to_vec();
        for sum in sums.iter_mut().rev() {
            *sum = field.add(*sum, field.dot(values, &powers));
            field.mul_assign(&mut powers, points);
            checkpoint(values.len());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::Ring;
    use crate::testing::{cases, elements, prime_field, size, value};

    #[test]
    fn both_products_are_those_of_the_definition_with_a_table_and_without() {
        let field = prime_field(101);
        cases(|random| {
            let [count, height] = [20, 12].map(|most| size(random, 1, most));
            let [points, weights, values] = [(); 3].map(|()| elements(&field, count, random));
            let f = elements(&field, height, random);
            let matrix = Vandermonde::new(points.clone(), weights.clone(), height);
            let too_high = Vandermonde::new(points.clone(), weights.clone(), MAX_TABLE_BYTES + 1);
            assert!(matrix.is_small() && !too_high.is_small());

            let entry =
                |power: usize, j: usize| field.mul(weights[j], field.pow(points[j], power as u128));
            let power_sum = |power| {
                (0..count).fold(field.zero(), |sum, j| {
                    field.add(sum, field.mul(values[j], entry(power, j)))
                })
            };
            for matrix in [matrix, too_high] {
                let mut found = values.clone();
                matrix.evaluate(&field, &f, &mut found);
                assert!(
                    (0..count)
                        .all(|j| found[j] == field.mul(weights[j], value(&field, &f, points[j])))
                );
                let mut sums = vec![field.zero(); height];
                matrix.add_power_sums(&field, &values, &mut sums);
                assert_eq!(sums, (0..height).rev().map(power_sum).collect::<Vec<_>>());
            }
        });
    }
}
