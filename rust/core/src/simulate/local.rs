//! The experiment of recovering one erased symbol from a curve through it, on bit masks.
//!
//! The symbol is that at the origin, which is as good as any. Recovery succeeds if some curve has
//! fewer than `r` other erasures.

use super::{Experiment, Key, Outcome, Runner, Stream};
use crate::decode::local::Curves;
use crate::interrupt::checkpoint;
use crate::simd::{Level, vectorized};

/// The recovery sets of the origin, and the probability of an erasure.
pub struct LocalRecovery {
    /// The words of the mask that each set touches, and its bits there.
    places: Vec<u32>,
    masks: Vec<u64>,
    ends: Vec<usize>,
    words: usize,
    redundancy: u32,
    /// The probability times 2⁶⁴.
    threshold: u128,
    level: Level,
}

impl LocalRecovery {
    /// The experiment for curves with a positive redundancy.
    pub fn new(curves: &Curves, redundancy: u32, probability: f64, level: Level) -> Self {
        let (mut places, mut masks, mut ends) = (Vec::new(), Vec::new(), Vec::new());
        for index in 0..curves.count() {
            let mut points = curves.through(0, index);
            points.sort_unstable();
            for alike in points[1..].chunk_by(|a, b| a / 64 == b / 64) {
                places.push(alike[0] / 64);
                masks.push(alike.iter().map(|point| 1 << (point % 64)).sum());
            }
            ends.push(masks.len());
            checkpoint(points.len());
        }
        let (words, threshold) =
            (curves.length().div_ceil(64), (probability * 2f64.powi(64)) as u128);
        Self { places, masks, ends, words, redundancy, threshold, level }
    }

    /// 64 independent bits. Each compares a uniform number with the probability, digit by digit.
    #[inline(always)]
    fn erasures(&self, stream: &mut Stream) -> u64 {
        let (mut below, mut undecided, mut digits) = (0, u64::MAX, self.threshold as u64);
        while undecided != 0 && digits != 0 {
            let differing = undecided & stream.word();
            below |= differing & (digits >> 63).wrapping_neg();
            (undecided, digits) = (undecided ^ differing, digits << 1);
        }
        if self.threshold >> 64 == 1 { u64::MAX } else { below }
    }

    /// The erasures of a trial, a bit for each position. That of the origin has no meaning.
    pub fn draw(&self, key: Key, trial: u64) -> Vec<u64> {
        let mut stream = key.stream(trial);
        (0..self.words).map(|_| self.erasures(&mut stream)).collect()
    }

    #[inline(always)]
    fn recovers(&self, erased: &[u64]) -> bool {
        if let [word] = erased {
            let counts = self.masks.iter().map(|mask| (mask & word).count_ones());
            return counts.fold(u32::MAX, u32::min) < self.redundancy;
        }
        let mut start = 0;
        for &end in &self.ends {
            let (mut count, mut index) = (0, start);
            while index < end && count < self.redundancy {
                count += (self.masks[index] & erased[self.places[index] as usize]).count_ones();
                index += 1;
            }
            if count < self.redundancy {
                return true;
            }
            start = end;
        }
        false
    }
}

impl Experiment for LocalRecovery {
    fn batch(&self) -> usize {
        ((1 << 20) / self.masks.len().max(8 * self.words)).clamp(1, 1 << 12)
    }

    fn runner(&self, key: Key) -> Runner<'_> {
        let mut erased = vec![0; self.words];
        Box::new(move |trials, outcomes| {
            checkpoint(1 << 16);
            vectorized!(self.level, |_| for trial in trials.clone() {
                let mut stream = key.stream(trial);
                for word in &mut erased {
                    *word = self.erasures(&mut stream);
                }
                outcomes.push(Outcome::of(self.recovers(&erased), || true));
            })
        })
    }
}
