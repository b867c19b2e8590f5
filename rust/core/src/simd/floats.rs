//! Eight floats at a time. Left to itself, the compiler often vectorizes the loop around such
//! operations in their place, which is several times slower.

use std::array::from_fn;

use super::Portable;

/// Eight floats, or their bits.
pub type Eight = [f32; 8];
/// Eight rows of eight values.
pub type Square = [[u32; 8]; 8];

/// The operations. Every instruction set gives the same bits, as long as no value is NaN.
pub trait Floats: Copy {
    /// The sums.
    #[inline(always)]
    fn plus(self, a: Eight, b: Eight) -> Eight {
        from_fn(|i| a[i] + b[i])
    }

    /// The differences.
    #[inline(always)]
    fn minus(self, a: Eight, b: Eight) -> Eight {
        from_fn(|i| a[i] - b[i])
    }

    /// The larger of each pair, and among equals that of `b`.
    #[inline(always)]
    fn larger(self, a: Eight, b: Eight) -> Eight {
        from_fn(|i| if a[i] > b[i] { a[i] } else { b[i] })
    }

    /// The values with only the bits of a mask.
    #[inline(always)]
    fn masked(self, a: Eight, mask: u32) -> Eight {
        from_fn(|i| f32::from_bits(a[i].to_bits() & mask))
    }

    /// Bit i is whether `a[i]` ≥ `b[i]`.
    #[inline(always)]
    fn at_least(self, a: Eight, b: Eight) -> u32 {
        (0..8).fold(0, |bits, i| bits | u32::from(a[i] >= b[i]) << i)
    }

    /// Exchanges the rows and the columns.
    #[inline(always)]
    fn transpose(self, square: Square) -> Square {
        from_fn(|row| from_fn(|column| square[column][row]))
    }
}

impl Floats for Portable {}
