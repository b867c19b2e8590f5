//! Transposing matrices of ratios, a square of eight by eight at a time.

use crate::simd::{Floats, Level, Square, vectorized};

/// Writes the transpose of a matrix with so many columns.
pub fn transpose(level: Level, matrix: &[f32], columns: usize, transposed: &mut [f32]) {
    let source: &[u32] = bytemuck::cast_slice(matrix);
    let target: &mut [u32] = bytemuck::cast_slice_mut(transposed);
    let rows = matrix.len() / columns;
    if rows < 8 || columns < 8 {
        return crate::linalg::transpose_into(source, columns, target);
    }
    // The last square of a row or a column may overlap the one before.
    vectorized!(level, |v| for row in (0..rows).step_by(8) {
        let row = row.min(rows - 8);
        for column in (0..columns).step_by(8) {
            let column = column.min(columns - 8);
            let mut square = Square::default();
            for (offset, line) in square.iter_mut().enumerate() {
                line.copy_from_slice(&source[(row + offset) * columns + column..][..8]);
            }
            for (offset, line) in v.transpose(square).iter().enumerate() {
                target[(column + offset) * rows + row..][..8].copy_from_slice(line);
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{cases, level, size};

    #[test]
    fn each_entry_changes_its_row_for_its_column() {
        cases(|random| {
            let (rows, columns) = (size(random, 1, 30), size(random, 1, 30));
            let matrix: Vec<_> = (0..rows * columns).map(|index| index as f32).collect();
            let mut transposed = vec![-1.0; matrix.len()];
            transpose(level(random), &matrix, columns, &mut transposed);
            for (index, &entry) in transposed.iter().enumerate() {
                assert_eq!(entry, matrix[index % rows * columns + index / rows]);
            }
        });
    }
}
