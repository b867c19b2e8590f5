//! Decoding any number of words on any number of threads.

use super::lrs::{HintedDecoder, Hints};
use super::{Decoder, Findings, Lists, Words, Worker};
use crate::interrupt::checkpoint;
use crate::memory;
use crate::parallel::share;
use crate::ring::AnyRing;
use crate::ring::elementwise::Operation;

/// The buffers that [`decode_all`] fills.
pub struct Decoded<'a> {
    /// 1 for each word that was decoded, else 0.
    pub ok: &'a mut [u8],
    /// The codewords, and unchanged words where decoding failed.
    pub codewords: &'a mut [u8],
    /// The errors. The buffer must hold zeros at the start.
    pub errors: &'a mut [u8],
}

/// Hands any number of dense words to a worker of `decoder`, a batch at a time.
pub(super) fn decode_many(
    decoder: &dyn Decoder,
    worker: &mut dyn Worker,
    words: &[u8],
    erasures: &Lists,
    findings: &mut Findings,
) {
    let (batch, size) = (decoder.batch(), decoder.shape().word_bytes());
    let mut lists = Lists::default();
    for (index, words) in words.chunks(batch * size).enumerate() {
        lists.clear();
        for word in (index * batch..).take(words.len() / size) {
            lists.push(erasures.get(word).iter().copied());
        }
        worker.decode(Words::Dense(words), &lists, findings);
    }
}

/// Decodes `received`. The mask `erased` has a byte for each column: of no word, of all words
/// alike, or of each word in turn.
pub fn decode_all(
    decoder: &dyn Decoder,
    alphabet: &AnyRing,
    received: &[u8],
    erased: &[u8],
    output: Decoded,
    threads: usize,
) {
    let (shape, batch) = (decoder.shape(), decoder.batch());
    let step = batch * shape.word_bytes();
    let outputs = output.codewords.chunks_mut(step).zip(output.errors.chunks_mut(step));
    let batches = received.chunks(step).zip(output.ok.chunks_mut(batch)).zip(outputs);
    share(batches.enumerate(), threads, |queue| {
        let mut worker = decoder.worker();
        let (mut erasures, mut findings) = (Lists::default(), Findings::new(shape));
        while let Some((index, ((words, ok), (codewords, errors)))) = queue.next() {
            checkpoint(words.len());
            // The copy is decoded, since another thread of the caller may write to `received`.
            codewords.copy_from_slice(words);
            if erased.is_empty() && worker.find_errors(codewords, errors, ok) {
                codewords.iter_mut().zip(&*errors).for_each(|(bit, error)| *bit ^= error);
                continue;
            }
            erasures.clear();
            for word in (index * batch..).take(ok.len()) {
                let mask =
                    erased.get(word * shape.length..(word + 1) * shape.length).unwrap_or(erased);
                erasures.push((0..).zip(mask).filter(|(_, flag)| **flag != 0).map(|(at, _)| at));
            }
            findings.clear();
            worker.decode(Words::Dense(codewords), &erasures, &mut findings);
            ok.iter_mut().zip(&findings.ok).for_each(|(flag, &ok)| *flag = ok.into());
            findings.errors.apply_to(alphabet, Operation::Subtract, codewords);
            findings.errors.write_into(errors);
        }
    });
}

/// [`decode_all`] with equally many `hints` for each word.
pub fn decode_all_with_hints(
    decoder: &dyn HintedDecoder,
    alphabet: &AnyRing,
    received: &[u8],
    hints: Hints,
    output: Decoded,
    threads: usize,
) {
    let (size, count) = (decoder.shape().word_bytes(), output.ok.len());
    let outputs = output.codewords.chunks_mut(size).zip(output.errors.chunks_mut(size));
    share(received.chunks(size).zip(output.ok).zip(outputs).enumerate(), threads, |queue| {
        let mut worker = decoder.hinted_worker();
        while let Some((index, ((word, ok), (codeword, error)))) = queue.next() {
            let [vectors, values] = [hints.vectors, hints.values]
                .map(|all| &all[all.len() / count * index..][..all.len() / count]);
            let word = memory::copied(word);
            *ok = worker(&word, Hints { vectors, values }, error).into();
            alphabet
                .apply(Operation::Subtract, &word, error, codeword)
                .expect("nothing is divided");
        }
    });
}
