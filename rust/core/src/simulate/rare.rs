//! Sampling the failures of joint decoding, one stratum at a time.
//!
//! With `L = d − 1 − t`, decoding fails exactly if the kernel `K` of the `v` with
//! `Σⱼ vⱼ·Eᵢⱼ·αⱼˡ = 0`, for all rows `i` and all `l < L`, is not zero. A stratum has the errors for
//! which the vectors of `K` together touch `w` columns, and these columns have rank `r`. A sample
//! puts them first, within the first `r` rows. It is a hit if it lies in the stratum and has no
//! `L + 1` collinear columns, whose probability is known exactly.
//!
//! Where the columns have few relations, most of them take part in none, and are no hit. Then the
//! relations are drawn instead, as a parity-check matrix without zero columns.
//!
//! Where hits would still be rare, a vector `v` is planted: it is drawn first, and then the rows from the
//! space `A` that it annihilates. The weight of such a hit follows from the dimensions of `A` and `K`.

use std::collections::BTreeMap;
use std::sync::Mutex;

use super::{Key, Stream};
use crate::field::{Field, Subfield};
use crate::interrupt::checkpoint;
use crate::linalg::{Relations, add_product, rref, transposed};
use crate::parallel::share;

/// The errors of one weight in an interleaved alternant code.
pub struct Failures<'a, F: Field> {
    /// The field of the locators.
    pub field: &'a F,
    /// The field of the symbols.
    pub subfield: &'a Subfield,
    /// The locators of the code.
    pub locators: &'a [F::Elem],
    /// The interleaving order `s`.
    pub rows: usize,
    /// The number `t` of erroneous columns.
    pub errors: usize,
    /// `L`, which is positive.
    pub checks: usize,
}

/// A class of failures, and how it is sampled.
#[derive(Clone, Copy)]
pub struct Stratum {
    /// `w`.
    pub width: usize,
    /// `r`.
    pub rank: usize,
    /// How its columns are drawn.
    pub method: Method,
}

/// A way to draw the columns of a stratum.
#[derive(Clone, Copy)]
pub enum Method {
    /// Uniform nonzero columns.
    Columns,
    /// A basis of the kernel of `w − r` checks with uniform nonzero columns.
    Relations,
    /// Uniform rows that a planted vector annihilates.
    Planted,
}

/// The number of hits for each dimension of `A`, which is zero without planting, and of `K`.
pub type Hits = BTreeMap<(usize, usize), u64>;

impl<F: Field> Failures<'_, F> {
    fn symbol(&self, stream: &mut Stream) -> F::Elem {
        self.field.element(self.subfield.embed(stream.up_to(self.subfield.symbols.largest())))
    }

    fn is_zero(&self, vector: &[F::Elem]) -> bool {
        vector.iter().all(|&a| a == self.field.zero())
    }

    /// Fills a vector with draws until it is not zero.
    fn fill_nonzero(&self, vector: &mut [F::Elem], mut draw: impl FnMut() -> F::Elem) {
        while self.is_zero(vector) {
            vector.fill_with(&mut draw);
        }
    }

    /// A matrix over the subfield with uniform nonzero columns.
    fn nonzero_columns(&self, stream: &mut Stream, rows: usize, width: usize) -> Vec<F::Elem> {
        let mut columns = vec![self.field.zero(); width * rows];
        columns
            .chunks_mut(rows)
            .for_each(|column| self.fill_nonzero(column, || self.symbol(stream)));
        transposed(&columns, rows)
    }

    /// A basis of the kernel, as rows, if the checks are independent.
    #[inline(never)]
    fn kernel(&self, mut checks: Vec<F::Elem>, width: usize) -> Option<Vec<F::Elem>> {
        let (field, pivots) = (self.field, rref(self.field, &mut checks, width).pivots);
        if pivots.len() * width != checks.len() {
            return None;
        }
        let mut basis = vec![field.zero(); (width - pivots.len()) * width];
        let free_columns = (0..width).filter(|column| !pivots.contains(column));
        for (row, free) in basis.chunks_mut(width).zip(free_columns) {
            row[free] = field.one();
            for (&pivot, check) in pivots.iter().zip(checks.chunks(width)) {
                row[pivot] = field.neg(check[free]);
            }
        }
        Some(basis)
    }

    /// Random rows that a random vector annihilates, and the dimension of the space of such rows.
    #[inline(never)]
    fn plant(
        &self,
        stream: &mut Stream,
        points: &[F::Elem],
        count: usize,
    ) -> (Vec<F::Elem>, usize) {
        let (field, width) = (self.field, points.len());
        let (mut v, mut relations, mut space) =
            (vec![field.zero(); width], Relations::new(field, self.subfield), Vec::new());
        self.fill_nonzero(&mut v, || field.element(stream.up_to(field.symbols().largest())));
        for (column, (&first, &point)) in v.iter().zip(points).enumerate() {
            let mut entries: Vec<_> =
                std::iter::successors(Some(first), |&a| Some(field.mul(a, point)))
                    .take(self.checks)
                    .collect();
            entries.resize(self.checks + width, field.zero());
            entries[self.checks + column] = field.one();
            if !relations.insert(&mut entries, self.checks) {
                space.extend_from_slice(&entries[self.checks..]);
            }
        }
        let factors: Vec<_> =
            (0..count * space.len() / width).map(|_| self.symbol(stream)).collect();
        let mut rows = vec![field.zero(); count * width];
        add_product(field, &mut rows, &factors, &space, width);
        (rows, space.len() / width)
    }

    /// The reduced equations of `K` for the rows of an error on some points, with their pivots.
    fn equations(&self, rows: &[F::Elem], points: &[F::Elem]) -> (Vec<F::Elem>, Vec<usize>) {
        let (mut matrix, mut scaled) =
            (Vec::with_capacity(rows.len() * self.checks), rows.to_vec());
        for _ in 0..self.checks {
            matrix.extend_from_slice(&scaled);
            scaled.chunks_mut(points.len()).for_each(|row| self.field.mul_assign(row, points));
        }
        let pivots = rref(self.field, &mut matrix, points.len()).pivots;
        (matrix, pivots)
    }

    fn has_collinear(&self, columns: &[F::Elem]) -> bool {
        let direction = |column: &[F::Elem]| -> Vec<_> {
            let scale = self
                .field
                .inv(column.iter().copied().find(|&a| a != self.field.zero()).unwrap_or_default());
            column.iter().map(|&a| self.field.integer(self.field.mul(a, scale))).collect()
        };
        let mut directions: Vec<_> = columns.chunks(self.rows).map(direction).collect();
        directions.sort_unstable();
        directions.chunk_by(PartialEq::eq).any(|run| run.len() > self.checks)
    }

    /// The dimensions of `A` and `K` if the sample is a hit.
    #[inline(never)]
    fn sample(
        &self,
        stream: &mut Stream,
        Stratum { width, rank, method }: Stratum,
    ) -> Option<(usize, usize)> {
        let field = self.field;
        let positions = stream.distinct(self.locators.len() as u128 - 1, self.errors);
        let points: Vec<_> =
            positions.into_iter().map(|position| self.locators[position as usize]).collect();
        let (block, space) = match method {
            Method::Columns => (self.nonzero_columns(stream, rank, width), 0),
            Method::Relations => {
                (self.kernel(self.nonzero_columns(stream, width - rank, width), width)?, 0)
            }
            Method::Planted => self.plant(stream, &points[..width], rank),
        };
        // A column lies outside the support of the kernel if an equation has no other unknown.
        let (reduced, pivots) = self.equations(&block, &points[..width]);
        let is_pinned = |row: &[F::Elem]| row.iter().filter(|&&a| a != field.zero()).count() == 1;
        if reduced.chunks(width).any(is_pinned)
            || rref(field, &mut block.clone(), width).pivots.len() < rank
        {
            return None;
        }
        let mut columns = vec![field.zero(); self.errors * self.rows];
        let (first, others) = columns.split_at_mut(width * self.rows);
        for (column, entries) in
            first.chunks_mut(self.rows).zip(transposed(&block, width).chunks(rank))
        {
            column[..rank].copy_from_slice(Some(entries).filter(|entries| !self.is_zero(entries))?);
        }
        others
            .chunks_mut(self.rows)
            .for_each(|column| self.fill_nonzero(column, || self.symbol(stream)));
        let kernel = width - pivots.len();
        let is_whole = || {
            width == self.errors
                || self.equations(&transposed(&columns, self.rows), &points).1.len()
                    == self.errors - kernel
        };
        (!self.has_collinear(&columns) && is_whole()).then_some((space, kernel))
    }

    /// Draws so many samples in each of some strata, each under its own key.
    #[inline(never)]
    pub fn count_hits(&self, jobs: &[(Stratum, Key, u64)], threads: usize) -> Vec<Hits> {
        const BATCH: u64 = 32;
        let hits = Mutex::new(vec![Hits::new(); jobs.len()]);
        let batches = jobs.iter().enumerate().flat_map(|(job, (.., samples))| {
            (0..*samples).step_by(BATCH as usize).map(move |first| (job, first))
        });
        share(batches, threads, |queue| {
            while let Some((job, first)) = queue.next() {
                let (stratum, key, samples) = &jobs[job];
                for number in first..(*samples).min(first + BATCH) {
                    if let Some(dimensions) = self.sample(&mut key.stream(number), *stratum) {
                        *hits.lock().unwrap()[job].entry(dimensions).or_default() += 1;
                    }
                    checkpoint(self.errors * self.errors);
                }
            }
        });
        hits.into_inner().unwrap()
    }
}
