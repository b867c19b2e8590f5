//! The experiment of sending a word of a linear code through a channel and decoding it.
//!
//! The outcome does not depend on the codeword, so by default the zero word is sent and the
//! decoder reads the sparse error. The full chain encodes random messages, which it draws from
//! streams of their own: both ways see the same noise, and must give the same verdicts.
//!
//! The codeword matters in one place. An erased symbol that the decoder leaves is zero, and so is
//! wrong unless zero was sent. Such a trial draws the message that the full chain would send.

use std::ops::Range;
use std::sync::Arc;

use super::messages::{Columns, Counter, Difference};
use super::{
    Channel, Experiment, Key, MessageErrors, Messages, Noise, Outcome, Runner, Sampler, Verdict,
    draw_messages,
};
use crate::decode::{Decoder, Findings, Patterns, Shape, Words, Worker};
use crate::linalg::multiply_stored;
use crate::memory;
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
    /// How messages are read off words, if their errors are to be counted.
    pub messages: Option<Arc<dyn Messages>>,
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

/// The errors in the message of a dense word.
fn compare(counter: &mut dyn Counter, shape: Shape, decoded: &[u8], sent: &[u8]) -> MessageErrors {
    let differs =
        |&position: &u32| shape.column(decoded, position).ne(shape.column(sent, position));
    let positions: Vec<_> = (0..shape.length as u32).filter(differs).collect();
    let [decoded, sent] = [decoded, sent].map(|word| {
        shape.symbols.store(positions.iter().flat_map(|&position| shape.column(word, position)))
    });
    let columns = |values| Columns { positions: &positions, values };
    let (added, subtracted) = (columns(&decoded), columns(&sent));
    counter.count(Difference { added, subtracted, lost: Columns::default() })
}

/// One thread's state.
struct Link<'a> {
    experiment: &'a Transmission,
    shape: Shape,
    key: Key,
    sampler: Sampler<'a>,
    worker: Box<dyn Worker + 'a>,
    counter: Option<Box<dyn Counter + 'a>>,
    noise: Noise,
    findings: Findings,
    slots: Vec<u32>,
    message: Vec<u8>,
    /// The columns that were sent at the erased positions of one word.
    lost: Vec<u8>,
}

impl Link<'_> {
    fn run(&mut self, trials: Range<u64>, verdicts: &mut Vec<Verdict>) {
        self.noise.draw(&mut self.sampler, self.key, trials.clone());
        self.findings.clear();
        match &self.experiment.generator {
            None => self.send_zeros(trials, verdicts),
            Some(generator) => self.send_codewords(generator, trials, verdicts),
        }
    }

    fn send_zeros(&mut self, trials: Range<u64>, verdicts: &mut Vec<Verdict>) {
        let received = Words::Sparse(&self.noise.errors);
        self.worker.decode(received, &self.noise.erasures, &mut self.findings);
        for (word, trial) in trials.enumerate() {
            let outcome = Outcome::of(self.findings.ok[word], || {
                agree(&self.noise.errors, &self.findings.errors, word, &mut self.slots)
            });
            if outcome == Outcome::Success {
                verdicts.push(outcome.into());
                continue;
            }
            self.lost.clear();
            if outcome == Outcome::Failure && !self.noise.erasures.get(word).is_empty() {
                self.draw_lost_columns(word, trial);
            }
            verdicts.push(Verdict { outcome, message: self.message_errors(word) });
        }
    }

    /// Finds what the full chain would have lost in the rows that were not decoded.
    fn draw_lost_columns(&mut self, word: usize, trial: u64) {
        let Some(counter) = &mut self.counter else { return };
        let symbols = self.shape.symbols;
        draw_messages(self.key, trial..trial + 1, symbols, &mut self.message);
        counter.encode_at(&self.message, self.noise.erasures.get(word), &mut self.lost);
        for row in self.findings.rescued_rows(word) {
            for column in self.lost.chunks_exact_mut(self.shape.column_bytes()) {
                symbols.set(column, row, 0);
            }
        }
    }

    fn send_codewords(
        &mut self,
        generator: &[u8],
        trials: Range<u64>,
        verdicts: &mut Vec<Verdict>,
    ) {
        let (shape, alphabet) = (self.shape, &self.experiment.alphabet);
        let sent = self.random_codewords(generator, trials);
        let mut words = memory::copied(&sent);
        self.noise.corrupt(alphabet, &mut words);
        self.worker.decode(Words::Dense(&words), &self.noise.erasures, &mut self.findings);
        self.findings.errors.apply_to(alphabet, Operation::Subtract, &mut words);
        let size = shape.word_bytes();
        for (word, (sent, decoded)) in sent.chunks(size).zip(words.chunks(size)).enumerate() {
            let outcome = Outcome::of(self.findings.ok[word], || sent == decoded);
            let message = match &mut self.counter {
                Some(counter) if sent != decoded => compare(&mut **counter, shape, decoded, sent),
                _ => MessageErrors::default(),
            };
            verdicts.push(Verdict { outcome, message });
        }
    }

    fn random_codewords(&self, generator: &[u8], trials: Range<u64>) -> Vec<u8> {
        let (shape, count) = (self.shape, (trials.end - trials.start) as usize);
        let mut words = memory::filled(0, count * shape.word_bytes());
        if !generator.is_empty() {
            let mut messages =
                memory::filled(0, count * generator.len() / shape.length * shape.rows);
            draw_messages(self.key, trials, shape.symbols, &mut messages);
            with_ring!(&self.experiment.alphabet, |ring| {
                multiply_stored(&**ring, &mut words, &messages, generator, shape.length)
            });
        }
        words
    }

    fn message_errors(&mut self, word: usize) -> MessageErrors {
        let Some(counter) = &mut self.counter else { return MessageErrors::default() };
        let erased = if self.lost.is_empty() { &[] } else { self.noise.erasures.get(word) };
        counter.count(Difference {
            added: Columns::of(&self.noise.errors, word),
            subtracted: Columns::of(&self.findings.errors, word),
            lost: Columns { positions: erased, values: &self.lost },
        })
    }
}

impl Experiment for Transmission {
    fn batch(&self) -> usize {
        self.decoder.batch()
    }

    fn runner(&self, key: Key) -> Runner<'_> {
        let shape = self.decoder.shape();
        let dimension = self.messages.as_ref().map_or(0, |messages| messages.dimension());
        let mut link = Link {
            experiment: self,
            shape,
            key,
            sampler: self.channel.sampler(shape),
            worker: self.decoder.worker(),
            counter: self.messages.as_ref().map(|messages| messages.counter(shape)),
            noise: Noise::new(shape),
            findings: Findings::new(shape),
            slots: memory::filled(0, shape.length),
            message: memory::filled(0, dimension * shape.column_bytes()),
            lost: Vec::new(),
        };
        Box::new(move |trials, verdicts| link.run(trials, verdicts))
    }
}
