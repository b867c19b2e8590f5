//! Ring elements outside the algorithms: little-endian integers of 1, 2, 4, 8 or 16 bytes.
//!
//! This is how NumPy holds them. Interfaces that must serve every back end pass such bytes, and
//! [`Symbols`] says how to read them.

use crate::memory;

/// The storage format of the integers `0..=largest`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbols {
    largest: u128,
    width: usize,
}

/// Evaluates an expression with the width of a [`Symbols`] as a constant.
macro_rules! with_width {
    ($symbols:expr, |$width:ident| $body:expr) => {
        $crate::symbols::with_width!(@arms $symbols, $width, $body, 1 2 4 8 16)
    };
    (@arms $symbols:expr, $width:ident, $body:expr, $($size:literal)*) => {
        match $symbols.width() {
            $($size => {
                const $width: usize = $size;
                $body
            })*
            _ => unreachable!("widths are powers of two"),
        }
    };
}
pub(crate) use with_width;

impl Symbols {
    /// The narrowest format that holds `largest`.
    pub fn new(largest: u128) -> Self {
        let bits = 128 - largest.leading_zeros() as usize;
        Self { largest, width: bits.div_ceil(8).next_power_of_two() }
    }

    /// The largest symbol: the size of the alphabet less one.
    pub fn largest(self) -> u128 {
        self.largest
    }

    /// Bits in the largest symbol.
    pub fn bits(self) -> usize {
        128 - self.largest.leading_zeros() as usize
    }

    /// Bytes in a symbol.
    pub fn width(self) -> usize {
        self.width
    }

    /// The symbol at `index`.
    #[inline(always)]
    pub fn get(self, bytes: &[u8], index: usize) -> u128 {
        with_width!(self, |W| read::<W>(&bytes.as_chunks().0[index]))
    }

    /// Overwrites the symbol at `index`.
    #[inline(always)]
    pub fn set(self, bytes: &mut [u8], index: usize, value: u128) {
        with_width!(self, |W| bytes.as_chunks_mut().0[index] = write::<W>(value))
    }

    /// Appends a symbol.
    #[inline]
    pub fn push(self, bytes: &mut Vec<u8>, value: u128) {
        with_width!(self, |W| memory::extend(bytes, &write::<W>(value)))
    }

    /// The stored form of some integers.
    pub fn store(self, integers: impl IntoIterator<Item = u128>) -> Vec<u8> {
        let mut bytes = Vec::new();
        integers.into_iter().for_each(|integer| self.push(&mut bytes, integer));
        bytes
    }

    /// Converts symbols into `target`, as many as both hold.
    #[inline(always)]
    pub fn read_into<T>(self, bytes: &[u8], target: &mut [T], convert: impl Fn(u128) -> T) {
        with_width!(self, |W| for (slot, symbol) in target.iter_mut().zip(bytes.as_chunks().0) {
            *slot = convert(read::<W>(symbol));
        })
    }

    /// Converts `source` into symbols, as many as both hold.
    #[inline(always)]
    pub fn write_from<T>(self, bytes: &mut [u8], source: &[T], convert: impl Fn(&T) -> u128) {
        with_width!(self, |W| for (symbol, value) in bytes.as_chunks_mut().0.iter_mut().zip(source)
        {
            *symbol = write::<W>(convert(value));
        })
    }
}

#[inline(always)]
fn read<const W: usize>(symbol: &[u8; W]) -> u128 {
    let mut bytes = [0; 16];
    bytes[..W].copy_from_slice(symbol);
    u128::from_le_bytes(bytes)
}

#[inline(always)]
fn write<const W: usize>(value: u128) -> [u8; W] {
    let mut symbol = [0; W];
    symbol.copy_from_slice(&value.to_le_bytes()[..W]);
    symbol
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::cases;

    #[test]
    fn the_width_is_the_least_power_of_two_that_suffices() {
        let largest = [1, 255, 256, 65_535, 65_536, u32::MAX.into(), 1 << 32, 1 << 64];
        assert_eq!(largest.map(|x| Symbols::new(x).width()), [1, 1, 2, 2, 4, 4, 8, 16]);
    }

    #[test]
    fn symbols_are_little_endian() {
        assert_eq!(Symbols::new(1000).store([258, 3]), [2, 1, 3, 0]);
    }

    #[test]
    fn setting_a_symbol_leaves_its_neighbours() {
        cases(|random| {
            let symbols = Symbols::new(u128::MAX >> random.below(128));
            let [a, b, c, new] = [(); 4].map(|()| random.up_to(symbols.largest()));
            let mut bytes = symbols.store([a, b, c]);
            symbols.set(&mut bytes, 1, new);
            assert_eq!([0, 1, 2].map(|index| symbols.get(&bytes, index)), [a, new, c]);
        });
    }
}
