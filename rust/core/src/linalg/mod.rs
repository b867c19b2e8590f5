//! Dense matrices, row after row in one slice: products and Gauss–Jordan elimination.

pub mod bits;

use crate::field::Field;
use crate::interrupt::checkpoint;
use crate::ring::Ring;

/// Bytes of the right factor that are used for all rows of a product before moving on.
const PANEL_BYTES: usize = 1 << 18;

/// `target += a·b`, where `b` has `columns` columns and at least one row.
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
pub fn multiply_stored<R: Ring>(ring: &R, target: &mut [u8], a: &[u8], b: &[u8], columns: usize) {
    /// Rows that are converted at a time.
    const ROWS: usize = 256;
    if ring.symbols().largest() == 1 {
        return bits::multiply(target, a, b, columns);
    }
    let (b, width) = (ring.import(b), ring.symbols().width());
    let inner = b.len() / columns;
    for (target, a) in target.chunks_mut(ROWS * columns * width).zip(a.chunks(ROWS * inner * width))
    {
        let mut product = vec![ring.zero(); target.len() / width];
        add_product(ring, &mut product, &ring.import(a), &b, columns);
        ring.write(&product, target);
    }
}

/// What elimination finds out about a matrix.
#[derive(Debug, PartialEq, Eq)]
pub struct Echelon<E> {
    /// The first nonzero column of each nonzero row.
    pub pivots: Vec<usize>,
    /// The determinant, if the matrix is square and of full rank.
    pub scale: E,
}

/// Brings a matrix with `columns > 0` columns into reduced row echelon form.
pub fn rref<F: Field>(field: &F, matrix: &mut [F::Elem], columns: usize) -> Echelon<F::Elem> {
    rref_on(field, matrix, columns, 0..columns)
}

/// Eliminates in the `candidates` columns only, in their order.
pub fn rref_on<F: Field>(
    field: &F,
    matrix: &mut [F::Elem],
    columns: usize,
    candidates: impl Iterator<Item = usize>,
) -> Echelon<F::Elem> {
    let rows = matrix.len() / columns;
    let mut echelon = Echelon { pivots: Vec::new(), scale: field.one() };
    let mut pivot_row = vec![field.zero(); columns];
    for column in candidates {
        let rank = echelon.pivots.len();
        let Some(found) = (rank..rows).find(|row| matrix[row * columns + column] != field.zero())
        else {
            continue;
        };
        if found != rank {
            let (upper, lower) = matrix.split_at_mut(found * columns);
            upper[rank * columns..][..columns].swap_with_slice(&mut lower[..columns]);
            echelon.scale = field.neg(echelon.scale);
        }
        let row = &matrix[rank * columns..][..columns];
        echelon.scale = field.mul(echelon.scale, row[column]);
        // Leading zeros are skipped, but only so far that the rest is whole vector registers.
        let leading = row.iter().position(|&entry| entry != field.zero()).unwrap_or(column);
        let start = columns
            .saturating_sub((columns - leading).next_multiple_of(register_length::<F::Elem>()));
        pivot_row.fill(field.zero());
        field.scale_add(&mut pivot_row[start..], field.inv(row[column]), &row[start..]);
        for (index, row) in matrix.chunks_exact_mut(columns).enumerate() {
            if index == rank {
                row.copy_from_slice(&pivot_row);
            } else if row[column] != field.zero() {
                let factor = field.neg(row[column]);
                field.scale_add(&mut row[start..], factor, &pivot_row[start..]);
            }
        }
        echelon.pivots.push(column);
        checkpoint(rows * (columns - start));
    }
    echelon
}

/// Elements in the widest vector register.
fn register_length<E>() -> usize {
    (64 / size_of::<E>()).max(1)
}

/// [`rref`] on stored symbols.
pub fn rref_stored<F: Field>(field: &F, matrix: &mut [u8], columns: usize) -> Echelon<u128> {
    if field.symbols().largest() == 1 {
        return Echelon { pivots: bits::rref(matrix, columns), scale: 1 };
    }
    let mut entries = field.import(matrix);
    let Echelon { pivots, scale } = rref(field, &mut entries, columns);
    field.write(&entries, matrix);
    Echelon { pivots, scale: field.integer(scale) }
}
