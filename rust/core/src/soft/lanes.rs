//! Binary decoders that take eight words in lockstep, one in each lane of a vector.

use super::{SoftDecoder, SoftWorker};
use crate::decode::{Shape, batch_for};
use crate::interrupt::checkpoint;
use crate::memory;
use crate::symbols::Symbols;

/// The words that are decoded together.
pub const LANES: usize = 8;
/// A ratio of each word.
pub type Ratios = [f32; LANES];
/// A bit of each word, as the sign bit of a float.
pub type Signs = [u32; LANES];

/// A decoder of that kind.
pub trait LaneDecoder: Send + Sync {
    /// The bits of a word.
    fn length(&self) -> usize;
    /// The entries of the scratch memory.
    fn scratch(&self) -> usize;
    /// Writes the decoded words, and returns for each whether the decoder vouches for it.
    fn decode(
        &self,
        ratios: &[Ratios],
        scratch: &mut [Ratios],
        words: &mut [Signs],
    ) -> [bool; LANES];
}

/// Hands the words of a batch to the lanes of a decoder.
pub struct InLanes<D>(pub D);

impl<D: LaneDecoder> SoftDecoder for InLanes<D> {
    fn shape(&self) -> Shape {
        Shape { symbols: Symbols::new(1), rows: 1, length: self.0.length() }
    }

    fn batch(&self) -> usize {
        batch_for(16 * (self.0.length() + self.0.scratch())).next_multiple_of(LANES)
    }

    fn worker(&self) -> Box<dyn SoftWorker + '_> {
        Box::new(LaneWorker {
            decoder: &self.0,
            ratios: memory::filled([0.0; LANES], self.0.length()),
            scratch: memory::filled([0.0; LANES], self.0.scratch()),
            signs: memory::filled([0; LANES], self.0.length()),
        })
    }
}

struct LaneWorker<'a> {
    decoder: &'a dyn LaneDecoder,
    ratios: Vec<Ratios>,
    scratch: Vec<Ratios>,
    signs: Vec<Signs>,
}

impl SoftWorker for LaneWorker<'_> {
    fn decode(&mut self, ratios: &[f32], words: &mut [u8], ok: &mut [bool]) {
        let length = self.ratios.len();
        let groups = ratios.chunks(LANES * length).zip(words.chunks_mut(LANES * length));
        for ((ratios, words), ok) in groups.zip(ok.chunks_mut(LANES)) {
            // Spare lanes get the zero word without noise.
            if ok.len() < LANES {
                self.ratios.fill([1.0; LANES]);
            }
            for (lane, word) in ratios.chunks(length).take(LANES).enumerate() {
                self.ratios.iter_mut().zip(word).for_each(|(lanes, &ratio)| lanes[lane] = ratio);
            }
            let flags = self.decoder.decode(&self.ratios, &mut self.scratch, &mut self.signs);
            for (lane, word) in words.chunks_mut(length).take(LANES).enumerate() {
                let bits = self.signs.iter().map(|signs| (signs[lane] >> 31) as u8);
                word.iter_mut().zip(bits).for_each(|(slot, bit)| *slot = bit);
            }
            ok.copy_from_slice(&flags[..ok.len()]);
            checkpoint(length + self.scratch.len());
        }
    }
}
