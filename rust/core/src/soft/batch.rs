//! Decoding any number of words from a user's ratios, on any number of threads.

use super::SoftDecoder;
use super::ratios::{CERTAIN, decide, flip_signs};
use crate::decode::Decoded;
use crate::interrupt::{abandon, checkpoint};
use crate::parallel::share;
use crate::simd::{Level, vectorized};
use crate::{Error, memory};

/// Ratios as a user has them. They may be infinite.
#[derive(Clone, Copy)]
pub enum Ratios<'a> {
    /// In single precision.
    Single(&'a [f32]),
    /// In double precision.
    Double(&'a [f64]),
}

/// Reads ratios into `target`, where zeros keep the signs that are there. Returns whether all are
/// numbers.
#[inline(always)]
fn read<T: Copy>(source: &[T], target: &mut [f32], narrow: impl Fn(T) -> f32) -> bool {
    let mut has_nan = false;
    for (slot, &given) in target.iter_mut().zip(source) {
        let ratio = narrow(given);
        has_nan |= ratio.is_nan();
        let size = if ratio.abs() < CERTAIN { ratio.abs() } else { CERTAIN };
        *slot = size.copysign(if ratio == 0.0 { *slot } else { ratio });
    }
    !has_nan
}

/// Decodes the ratios of some words. Of the `received` words, only the bits with the ratio 0 count.
/// The errors are their differences from the decoded words.
pub fn decode_all(
    decoder: &dyn SoftDecoder,
    level: Level,
    ratios: Ratios,
    received: &[u8],
    output: Decoded,
    threads: usize,
) {
    let (shape, batch) = (decoder.shape(), decoder.batch());
    let step = batch * shape.word_bytes();
    let outputs = output.codewords.chunks_mut(step).zip(output.errors.chunks_mut(step));
    let batches = received.chunks(step).zip(output.ok.chunks_mut(batch)).zip(outputs);
    share(batches.enumerate(), threads, |queue| {
        let mut worker = decoder.worker();
        let (mut own, mut ok) = (Vec::new(), Vec::new());
        while let Some((index, ((words, flags), (codewords, errors)))) = queue.next() {
            errors.copy_from_slice(words);
            own.clear();
            memory::resize(&mut own, flags.len() * shape.bits(), 0.0);
            flip_signs(level, shape.symbols, errors, &mut own);
            let start = index * batch * shape.bits();
            let are_numbers = vectorized!(level, |_| match ratios {
                Ratios::Single(all) => read(&all[start..], &mut own, |ratio| ratio),
                Ratios::Double(all) => read(&all[start..], &mut own, |ratio| ratio as f32),
            });
            if !are_numbers {
                let message = "an llr is NaN; a bit of which nothing is known has the ratio 0";
                abandon(Error::Invalid(message.into()));
            }

            decide(level, shape.symbols, &own, codewords);
            ok.resize(flags.len(), false);
            worker.decode(&own, codewords, &mut ok);
            flags.iter_mut().zip(&ok).for_each(|(flag, &ok)| *flag = ok.into());
            errors.iter_mut().zip(&*codewords).for_each(|(error, decoded)| *error ^= decoded);
            checkpoint(own.len());
        }
    });
}
