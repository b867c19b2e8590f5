//! Finding the trials that need no decoding, because their success can be proved.
//!
//! The simulator knows the error. Within half the decoder's distance, success is a theorem. Beyond
//! it, a decoder may have a test of its own. Only the other trials are decoded, so every outcome is
//! the decoder's.

use super::{Noise, Sampler, Stream};
use crate::decode::{Decoder, Shape, Worker};

/// Some trials with their noise.
pub(super) struct Trials {
    pub numbers: Vec<u64>,
    pub noise: Noise,
}

impl Trials {
    pub fn new(shape: Shape) -> Self {
        Self { numbers: Vec::new(), noise: Noise::new(shape) }
    }

    pub fn clear(&mut self) {
        self.numbers.clear();
        self.noise.errors.clear();
        self.noise.erasures.clear();
    }

    /// Appends one of some other trials.
    fn push_from(&mut self, other: &Self, index: usize) {
        let Noise { errors, erasures, .. } = &other.noise;
        self.numbers.push(other.numbers[index]);
        self.noise.errors.push(errors.supports().get(index), errors.values(index));
        self.noise.erasures.push(erasures.get(index).iter().copied());
    }
}

/// Gathers the trials that are left to decode into full batches.
pub(super) struct Sieve {
    distance: usize,
    batch: usize,
    /// Trials beyond the radius, which wait for the decoder's test.
    untested: Trials,
    /// Those that have not passed it, which wait for the decoder.
    unproven: Trials,
    proven: Vec<bool>,
}

/// Decodes a batch of trials.
pub(super) type Decode<'a> = dyn FnMut(&mut dyn Worker, &Trials) + 'a;

impl Sieve {
    pub fn new(decoder: &dyn Decoder) -> Self {
        Self {
            distance: decoder.distance(),
            batch: decoder.batch(),
            untested: Trials::new(decoder.shape()),
            unproven: Trials::new(decoder.shape()),
            proven: Vec::new(),
        }
    }

    /// Draws a trial, and keeps it if it lies beyond the radius. Returns whether it is time to
    /// [`Self::test`].
    #[inline]
    pub fn draw(&mut self, sampler: &mut Sampler, stream: &mut Stream, number: u64) -> bool {
        let Trials { numbers, noise } = &mut self.untested;
        sampler(stream, noise);
        let wrong = noise.errors.supports().get(numbers.len()).len();
        let erased = noise.erasures.get(numbers.len()).len();
        if 2 * wrong + erased < self.distance {
            noise.errors.pop();
            noise.erasures.pop();
        } else {
            numbers.push(number);
        }
        numbers.len() == self.batch
    }

    /// Drops the trials that pass the decoder's test, and decodes the others once they are many.
    pub fn test(&mut self, worker: &mut dyn Worker, decode: &mut Decode) {
        let Trials { numbers, noise } = &self.untested;
        self.proven.clear();
        self.proven.resize(numbers.len(), false);
        worker.prove_success(&noise.errors, &noise.erasures, &mut self.proven);
        if numbers.len() == self.batch && !self.proven.contains(&true) {
            decode(worker, &self.untested);
            return self.untested.clear();
        }
        for index in (0..numbers.len()).filter(|&index| !self.proven[index]) {
            self.unproven.push_from(&self.untested, index);
            if self.unproven.numbers.len() == self.batch {
                decode(worker, &self.unproven);
                self.unproven.clear();
            }
        }
        self.untested.clear();
    }

    /// Tests and decodes all trials that still wait.
    pub fn finish(&mut self, worker: &mut dyn Worker, decode: &mut Decode) {
        self.test(worker, decode);
        if !self.unproven.numbers.is_empty() {
            decode(worker, &self.unproven);
            self.unproven.clear();
        }
    }
}
