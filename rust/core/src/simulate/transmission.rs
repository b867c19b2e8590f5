//! The experiment of sending a word of a linear code through a channel and decoding it.
//!
//! The outcome does not depend on the codeword, so by default the zero word is sent and the
//! decoder reads the sparse error. The full chain encodes random messages, which it draws from
//! streams of their own: both ways see the same noise, and must give the same outcomes.

use std::sync::Arc;

use super::{Channel, Experiment, Key, Noise, Outcome, Runner};
use crate::decode::{Decoder, Findings, Patterns, Words};
use crate::linalg::multiply_stored;
use crate::ring::AnyRing;
use crate::ring::elementwise::Operation;
use crate::with_ring;

/// A code with its decoder, and a channel.
pub struct Transmission {
    /// The decoder.
    pub decoder: Arc<dyn Decoder>,
    /// The channel.
    pub channel: Arc<dyn Channel>,
    /// The ring of the symbols.
    pub alphabet: AnyRing,
    /// The generator matrix of a row, if the full chain is to be run.
    pub generator: Option<Vec<u8>>,
}

/// Whether word `word` is the same in two batches, of which only `found` may list zero columns.
/// `slots` has a zero for each position, before and after.
fn agree(actual: &Patterns, found: &Patterns, word: usize, slots: &mut [u32]) -> bool {
    let (support, values) = (actual.supports().get(word), actual.values(word));
    (1..).zip(support).for_each(|(slot, &position)| slots[position as usize] = slot);
    let mut matched = 0;
    let same = found.columns(word).all(|(position, column)| match slots[position].checked_sub(1) {
        Some(slot) => {
            matched += 1;
            column.iter().zip(&values[slot as usize * column.len()..]).all(|(a, b)| a == b)
        }
        None => column.iter().all(|&byte| byte == 0),
    });
    support.iter().for_each(|&position| slots[position as usize] = 0);
    same && matched == support.len()
}

impl Transmission {
    /// Codewords for the given trials.
    fn random_codewords(
        &self,
        generator: &[u8],
        key: Key,
        trials: std::ops::Range<u64>,
    ) -> Vec<u8> {
        let (shape, count) = (self.decoder.shape(), (trials.end - trials.start) as usize);
        let (size, mut words) =
            (generator.len() / shape.length * shape.rows, vec![0; count * shape.word_bytes()]);
        if size > 0 {
            let mut messages = vec![0; count * size];
            for (trial, message) in trials.zip(messages.chunks_exact_mut(size)) {
                key.stream(trial).fill(shape.symbols, message);
            }
            with_ring!(&self.alphabet, |ring| multiply_stored(
                &**ring,
                &mut words,
                &messages,
                generator,
                shape.length
            ));
        }
        words
    }
}

impl Experiment for Transmission {
    fn batch(&self) -> usize {
        self.decoder.batch()
    }

    fn runner(&self, key: Key) -> Runner<'_> {
        let shape = self.decoder.shape();
        let (mut worker, mut sampler) = (self.decoder.worker(), self.channel.sampler(shape));
        let (mut noise, mut findings) = (Noise::new(shape), Findings::new(shape));
        let mut slots = vec![0; shape.length];
        Box::new(move |trials, outcomes| {
            noise.draw(&mut sampler, key, trials.clone());
            findings.clear();
            let Some(generator) = &self.generator else {
                worker.decode(Words::Sparse(&noise.errors), &noise.erasures, &mut findings);
                for (word, &ok) in findings.ok.iter().enumerate() {
                    outcomes.push(Outcome::of(ok, || {
                        agree(&noise.errors, &findings.errors, word, &mut slots)
                    }));
                }
                return;
            };
            let sent = self.random_codewords(generator, key.sibling(), trials);
            let mut words = sent.clone();
            noise.corrupt(&self.alphabet, &mut words);
            worker.decode(Words::Dense(&words), &noise.erasures, &mut findings);
            findings.errors.apply_to(&self.alphabet, Operation::Subtract, &mut words);
            let pairs =
                sent.chunks_exact(shape.word_bytes()).zip(words.chunks_exact(shape.word_bytes()));
            outcomes.extend(
                pairs.zip(&findings.ok).map(|((sent, word), &ok)| Outcome::of(ok, || sent == word)),
            );
        })
    }
}
