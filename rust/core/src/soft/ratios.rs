//! Between the symbols of a word and the ratios of their bits.
//!
//! A symbol has a ratio ln P(0)/P(1) for each of its bits, from the lowest. The sign bit of a ratio
//! is the hard decision, even if the ratio is zero, and its magnitude is the reliability.

use crate::simd::{Level, vectorized};
use crate::symbols::Symbols;

/// The sign bit of a float.
pub const SIGN: u32 = 1 << 31;

/// The ratio with its sign flipped if `mask` is [`SIGN`], and as it is if that is 0.
#[inline(always)]
pub fn signed(ratio: f32, mask: u32) -> f32 {
    f32::from_bits(ratio.to_bits() ^ mask)
}

/// Overwrites `word` with the hard decisions.
pub fn decide(level: Level, symbols: Symbols, ratios: &[f32], word: &mut [u8]) {
    #[inline(always)]
    fn byte(ratios: &[f32]) -> u8 {
        (0..).zip(ratios).fold(0, |byte, (bit, ratio)| byte | (ratio.to_bits() >> 31) << bit) as u8
    }
    vectorized!(level, |_| match symbols.bits() {
        1 => word.iter_mut().zip(ratios).for_each(|(bit, ratio)| *bit = byte(&[*ratio])),
        8 => word.iter_mut().zip(ratios.as_chunks::<8>().0).for_each(|(b, bits)| *b = byte(bits)),
        bits => {
            word.fill(0);
            for (symbol, ratios) in word.chunks_mut(symbols.width()).zip(ratios.chunks(bits)) {
                symbol.iter_mut().zip(ratios.chunks(8)).for_each(|(b, bits)| *b = byte(bits));
            }
        }
    })
}

/// Flips the signs of the ratios where `word` has a one.
pub fn flip_signs(level: Level, symbols: Symbols, word: &[u8], ratios: &mut [f32]) {
    vectorized!(level, |_| if symbols.bits() == 1 {
        for (ratio, &bit) in ratios.iter_mut().zip(word) {
            *ratio = signed(*ratio, u32::from(bit) << 31);
        }
    } else {
        for (ratios, symbol) in ratios.chunks_mut(symbols.bits()).zip(word.chunks(symbols.width()))
        {
            for (ratios, &byte) in ratios.chunks_mut(8).zip(symbol) {
                for (bit, ratio) in ratios.iter_mut().enumerate() {
                    *ratio = signed(*ratio, u32::from(byte >> bit) << 31);
                }
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{cases, level, size};

    #[test]
    fn each_bit_of_a_symbol_has_a_sign_from_the_lowest() {
        cases(|random| {
            let bits = [1, 2, 7, 8, 10, 33, 128][size(random, 0, 6)];
            let symbols = Symbols::new(u128::MAX >> (128 - bits));
            let integers: Vec<_> =
                (0..size(random, 1, 40)).map(|_| random.up_to(symbols.largest())).collect();
            let word = symbols.store(integers.iter().copied());

            let mut ratios = vec![0.0; integers.len() * bits];
            flip_signs(level(random), symbols, &word, &mut ratios);
            for (index, ratio) in ratios.iter().enumerate() {
                let bit = integers[index / bits] >> (index % bits) & 1;
                assert_eq!(ratio.is_sign_negative(), bit == 1);
            }
            let mut decided = vec![0xff; word.len()];
            decide(level(random), symbols, &ratios, &mut decided);
            assert_eq!(decided, word);
        });
    }
}
