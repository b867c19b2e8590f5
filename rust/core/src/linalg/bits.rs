//! Matrices over GF(2), packed 64 entries to a word.
//!
//! Both algorithms use the method of the Four Russians: all 256 sums of eight rows are tabulated,
//! so that one lookup stands for eight row additions.

use crate::interrupt::checkpoint;
use crate::memory;

const LOW_BITS: u64 = 0x0101_0101_0101_0101;

/// The rows from which a product, and an elimination, use the table of sums. With fewer it would
/// be slower, and far larger than the matrix.
const TABLE_FROM_IN_PRODUCTS: usize = 64;
const TABLE_FROM_IN_ELIMINATION: usize = 20;

/// Eight bytes that are 0 or 1, as the bits of one.
#[inline(always)]
fn gather_bits(bytes: [u8; 8]) -> u8 {
    (u64::from_le_bytes(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
}

/// The inverse of [`gather_bits`].
#[inline(always)]
fn spread_bits(bits: u8) -> [u8; 8] {
    let isolated = (u64::from(bits) * LOW_BITS) & 0x8040_2010_0804_0201;
    ((isolated + 0x7f * LOW_BITS) >> 7 & LOW_BITS).to_le_bytes()
}

/// Packs bytes that are 0 or 1 into the start of `packed`.
#[inline]
pub fn pack(bytes: &[u8], packed: &mut [u8]) {
    let (groups, rest) = bytes.as_chunks();
    packed.iter_mut().zip(groups).for_each(|(bits, &group)| *bits = gather_bits(group));
    if !rest.is_empty() {
        packed[groups.len()] = rest.iter().rev().fold(0, |bits, bit| bits << 1 | bit);
    }
}

/// Fills `bytes` with the first bits of `packed`.
#[inline]
pub fn unpack(packed: &[u8], bytes: &mut [u8]) {
    let (groups, rest) = bytes.as_chunks_mut();
    groups.iter_mut().zip(packed).for_each(|(group, &bits)| *group = spread_bits(bits));
    if !rest.is_empty() {
        rest.copy_from_slice(&spread_bits(packed[groups.len()])[..rest.len()]);
    }
}

/// Packed rows, each a whole number of words.
struct Packed {
    bytes: Vec<u8>,
    stride: usize,
}

impl Packed {
    fn zeros(rows: usize, columns: usize) -> Self {
        let stride = 8 * columns.div_ceil(64);
        Self { bytes: memory::filled(0, rows * stride), stride }
    }

    /// Room for the table of sums, if it is used.
    fn sums(is_used: bool, columns: usize) -> Self {
        Self::zeros(if is_used { 256 } else { 0 }, columns)
    }

    fn new(entries: &[u8], columns: usize) -> Self {
        let mut matrix = Self::zeros(entries.len() / columns, columns);
        entries
            .chunks_exact(columns)
            .zip(matrix.rows_mut())
            .for_each(|(row, packed)| pack(row, packed));
        matrix
    }

    fn write(&self, entries: &mut [u8], columns: usize) {
        entries
            .chunks_exact_mut(columns)
            .zip(self.rows())
            .for_each(|(row, packed)| unpack(packed, row));
    }

    fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.bytes.chunks_exact(self.stride)
    }

    fn rows_mut(&mut self) -> impl Iterator<Item = &mut [u8]> {
        self.bytes.chunks_exact_mut(self.stride)
    }

    fn row(&self, index: usize) -> &[u8] {
        &self.bytes[index * self.stride..][..self.stride]
    }

    fn row_mut(&mut self, index: usize) -> &mut [u8] {
        &mut self.bytes[index * self.stride..][..self.stride]
    }

    /// Makes row `i` the sum of the `rows` that the bits of `i` select.
    fn tabulate<'a>(&mut self, rows: impl Iterator<Item = &'a [u8]>) {
        for (bit, row) in rows.enumerate() {
            let (known, new) =
                self.bytes[..(2 * self.stride) << bit].split_at_mut(self.stride << bit);
            new.copy_from_slice(known);
            new.chunks_exact_mut(self.stride).for_each(|sum| add(sum, row));
        }
    }
}

/// The places of the ones in a byte.
#[inline(always)]
fn set_bits(byte: u8) -> impl Iterator<Item = usize> {
    (0..8).filter(move |bit| byte >> bit & 1 == 1)
}

#[inline(always)]
fn add(target: &mut [u8], source: &[u8]) {
    for (a, b) in target.as_chunks_mut::<8>().0.iter_mut().zip(source.as_chunks().0) {
        *a = (u64::from_ne_bytes(*a) ^ u64::from_ne_bytes(*b)).to_ne_bytes();
    }
}

/// `target = a·b`, with an entry in each byte, where `b` has `columns` columns.
pub fn multiply(target: &mut [u8], a: &[u8], b: &[u8], columns: usize) {
    /// Rows of the product that share the tables: enough to pay for them, few enough to stay cached.
    const ROWS: usize = 2048;
    let (inner, b) = (b.len() / columns, Packed::new(b, columns));
    let mut sums = Packed::sums(a.len() / inner >= TABLE_FROM_IN_PRODUCTS, columns);
    for (target, a) in target.chunks_mut(ROWS * columns).zip(a.chunks(ROWS * inner)) {
        let mut product = Packed::zeros(a.len() / inner, columns);
        let few = a.len() / inner < TABLE_FROM_IN_PRODUCTS;
        let a = Packed::new(a, inner);
        for group in 0..inner.div_ceil(8) {
            if !few {
                sums.tabulate(b.rows().skip(8 * group).take(8));
            }
            for (row, selector) in product.rows_mut().zip(a.rows()) {
                if few {
                    set_bits(selector[group]).for_each(|bit| add(row, b.row(8 * group + bit)));
                } else {
                    add(row, sums.row(selector[group].into()));
                }
            }
            checkpoint(product.bytes.len() / 8);
        }
        product.write(target, columns);
    }
}

/// Brings a matrix with an entry in each byte into reduced row echelon form; returns the pivots.
pub fn rref(entries: &mut [u8], columns: usize) -> Vec<usize> {
    let rows = entries.len() / columns;
    let mut matrix = Packed::new(entries, columns);
    let few = rows < TABLE_FROM_IN_ELIMINATION;
    let (mut basis, mut sums) = (Packed::zeros(8, columns), Packed::sums(!few, columns));
    let mut pivots = Vec::new();
    for group in 0..columns.div_ceil(8) {
        // Take out rows that span this byte of the columns. Row `b` of `basis` has pivot bit `b`.
        let rank = pivots.len();
        let (mut found, mut taken) = (0u8, 0);
        for index in rank..rows {
            let mut byte = matrix.row(index)[group];
            let used = byte & found;
            set_bits(used).for_each(|bit| byte ^= basis.row(bit)[group]);
            if byte == 0 {
                continue;
            }
            let (bit, mut row) = (byte.trailing_zeros() as usize, matrix.row(index).to_vec());
            set_bits(used).for_each(|bit| add(&mut row, basis.row(bit)));
            basis
                .rows_mut()
                .filter(|other| other[group] >> bit & 1 == 1)
                .for_each(|other| add(other, &row));
            basis.row_mut(bit).copy_from_slice(&row);
            let free = (rank + taken) * matrix.stride;
            matrix.bytes.copy_within(free..free + matrix.stride, index * matrix.stride);
            (found, taken) = (found | 1 << bit, taken + 1);
            if taken == 8 {
                break;
            }
        }
        if found == 0 {
            continue;
        }
        let start = group / 8 * 8;
        if few {
            for row in matrix.rows_mut() {
                set_bits(row[group] & found)
                    .for_each(|bit| add(&mut row[start..], &basis.row(bit)[start..]));
            }
        } else {
            sums.tabulate(basis.rows());
            for row in matrix.rows_mut() {
                let sum = sums.row(row[group].into());
                add(&mut row[start..], &sum[start..]);
            }
        }
        for bit in set_bits(found) {
            matrix.row_mut(pivots.len()).copy_from_slice(basis.row(bit));
            pivots.push(8 * group + bit);
        }
        basis.bytes.fill(0);
        checkpoint(matrix.bytes.len() / 8);
    }
    matrix.write(entries, columns);
    pivots
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simulate::Stream;
    use crate::testing::{cases, size};

    fn bits(count: usize, random: &mut Stream) -> Vec<u8> {
        (0..count).map(|_| random.below(2) as u8).collect()
    }

    fn plain_product(a: &[u8], b: &[u8], columns: usize) -> Vec<u8> {
        let entry = |row: &[u8], column: usize| {
            row.iter().zip(b.chunks(columns)).fold(0, |sum, (x, line)| sum ^ x & line[column])
        };
        let rows = a.chunks(b.len() / columns);
        rows.flat_map(|row| (0..columns).map(move |column| entry(row, column))).collect()
    }

    #[test]
    fn bits_are_packed_from_the_least_significant_on() {
        let bytes = [1, 0, 1, 1, 0, 0, 0, 1, 0, 1];
        let mut packed = [0; 2];
        pack(&bytes, &mut packed);
        assert_eq!(packed, [0b1000_1101, 0b10]);
        let mut unpacked = [9; 10];
        unpack(&packed, &mut unpacked);
        assert_eq!(unpacked, bytes);
    }

    #[test]
    fn products_are_those_of_the_definition() {
        cases(|random| {
            let [rows, inner, columns] = [100, 20, 140].map(|most| size(random, 1, most));
            let (a, b) = (bits(rows * inner, random), bits(inner * columns, random));
            let mut product = vec![1; rows * columns];
            multiply(&mut product, &a, &b, columns);
            assert_eq!(product, plain_product(&a, &b, columns));
        });
    }

    #[test]
    fn elimination_undoes_operations_on_the_rows_of_an_echelon_form() {
        cases(|random| {
            let [rows, columns] = [100, 140].map(|most| size(random, 1, most));
            let rank = size(random, 0, rows.min(columns));
            let mut pivots: Vec<_> =
                random.distinct(columns as u128 - 1, rank).iter().map(|&x| x as usize).collect();
            pivots.sort_unstable();
            let mut echelon = vec![0; rows * columns];
            for (row, &pivot) in echelon.chunks_mut(columns).zip(&pivots) {
                row[pivot..].copy_from_slice(&bits(columns - pivot, random));
                pivots.iter().for_each(|&other| row[other] = u8::from(other == pivot));
            }

            let mut matrix = echelon.clone();
            for _ in 0..8 * rows {
                let [to, from] = [(); 2].map(|()| size(random, 0, rows - 1) * columns);
                if to != from {
                    (0..columns).for_each(|column| matrix[to + column] ^= matrix[from + column]);
                }
            }
            assert_eq!(rref(&mut matrix, columns), pivots);
            assert_eq!(matrix, echelon);
        });
    }
}
