//! Dense matrices, row after row in one slice: products and Gauss–Jordan elimination.

pub mod bits;
mod echelon;
mod relations;

pub use echelon::{Echelon, rref, rref_on, rref_stored};
pub use relations::Relations;

use crate::field::AnyField;
use crate::interrupt::checkpoint;
use crate::memory;
use crate::ring::Ring;
use crate::with_field;

/// Bytes of the right factor that are used for all rows of a product before moving on.
const PANEL_BYTES: usize = 1 << 18;

/// `target += a·b`, where `b` has `columns` columns and at least one row.
#[inline(never)]
pub fn add_product<R: Ring>(
    ring: &R,
    target: &mut [R::Elem],
    a: &[R::Elem],
    b: &[R::Elem],
    columns: usize,
) {
    let inner = b.len() / columns;
    if columns == 1 {
        for (entry, row) in target.iter_mut().zip(a.chunks_exact(inner)) {
            *entry = ring.add(*entry, ring.dot(row, b));
            checkpoint(inner);
        }
        return;
    }
    let height = (PANEL_BYTES / size_of_val(&b[..columns])).max(32);
    for (index, panel) in b.chunks(height * columns).enumerate() {
        for (target, row) in target.chunks_exact_mut(columns).zip(a.chunks_exact(inner)) {
            ring.combine(target, &row[index * height..][..panel.len() / columns], panel, columns);
            checkpoint(panel.len());
        }
    }
}

/// [`add_product`] on stored symbols, overwriting `target`. No dimension is zero.
#[inline(never)]
pub fn multiply_stored<R: Ring>(ring: &R, target: &mut [u8], a: &[u8], b: &[u8], columns: usize) {
    /// Rows that are converted at a time.
    const ROWS: usize = 256;
    if ring.symbols().largest() == 1 {
        return bits::multiply(target, a, b, columns);
    }
    let (b, width) = (ring.import(b), ring.symbols().width());
    let (inner, mut flipped) = (b.len() / columns, None);
    for (target, a) in target.chunks_mut(ROWS * columns * width).zip(a.chunks(ROWS * inner * width))
    {
        let (mut product, a) = (memory::filled(ring.zero(), target.len() / width), ring.import(a));
        let rows = a.len() / inner;
        // The kernels like long rows, so a tall and narrow product is formed as its transpose.
        if (2..=rows / 2).contains(&columns) && inner > 4 {
            let b = flipped.get_or_insert_with(|| transposed(&b, columns));
            add_product(ring, &mut product, b, &transposed(&a, inner), rows);
            product = transposed(&product, rows);
        } else {
            add_product(ring, &mut product, &a, &b, columns);
        }
        ring.write(&product, target);
    }
}

/// The transpose of a matrix with `columns` columns.
pub fn transposed<E: Copy + Default>(matrix: &[E], columns: usize) -> Vec<E> {
    let mut transpose = memory::filled(E::default(), matrix.len());
    transpose_into(matrix, columns, &mut transpose);
    transpose
}

/// The same, overwriting `transpose`.
pub fn transpose_into<E: Copy>(matrix: &[E], columns: usize, transpose: &mut [E]) {
    /// So many rows are read side by side, which fills a stretch of each new row at once.
    const BAND: usize = 8;
    let rows = matrix.len() / columns;
    for (index, band) in matrix.chunks_exact(BAND * columns).enumerate() {
        let band: [_; BAND] = std::array::from_fn(|row| &band[row * columns..][..columns]);
        for (column, line) in (0..columns).zip(transpose.chunks_exact_mut(rows)) {
            line[index * BAND..][..BAND].copy_from_slice(&band.map(|row| row[column]));
        }
    }
    for row in rows - rows % BAND..rows {
        for (column, &entry) in matrix[row * columns..][..columns].iter().enumerate() {
            transpose[column * rows + row] = entry;
        }
    }
}

impl AnyField {
    /// The product of stored matrices that are not empty, of which `b` has `columns` columns.
    pub fn product(&self, a: &[u8], b: &[u8], columns: usize) -> Vec<u8> {
        let mut product =
            memory::filled(0, a.len() / (b.len() / columns) * columns * self.symbols().width());
        with_field!(self, |field| multiply_stored(&**field, &mut product, a, b, columns));
        product
    }

    /// Reduces a stored matrix, and returns its pivots.
    pub fn rref(&self, matrix: &mut [u8], columns: usize) -> Vec<usize> {
        with_field!(self, |field| rref_stored(&**field, matrix, columns).pivots)
    }
}
