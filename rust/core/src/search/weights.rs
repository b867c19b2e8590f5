//! The weight distribution, by listing one codeword on each line through the origin.

use std::sync::Mutex;

use super::packing::Packing;
use crate::field::Field;
use crate::interrupt::checkpoint;
use crate::parallel::share;
use crate::simd::{Level, vectorized};

/// Limbs in the table of words that are added to each word of the outer walk.
const TABLE_LIMBS: usize = 1 << 12;
/// Steps of the outer walk that a thread takes at a time.
const STEPS: u64 = 1 << 8;

/// The number of lines of each weight in the span of independent rows of `length` symbols.
/// There must be fewer than 2⁶³ of them, and the characteristic must be below 2⁶².
pub fn weight_distribution<F: Field>(
    field: &F,
    rows: &[F::Elem],
    length: usize,
    level: Level,
    threads: usize,
) -> Vec<u64> {
    let (packing, p) = (Packing::new(field, length), field.characteristic() as u64);
    let limbs = packing.limbs();
    // The rows times the basis of the field generate the code under addition.
    let mut generators = Vec::new();
    for row in rows.chunks(length) {
        for digit in 0..field.degree() as u32 {
            let mut multiple = row.to_vec();
            field.scale(&mut multiple, field.element(u128::from(p).pow(digit)));
            packing.pack(field, &multiple, &mut generators);
        }
    }
    let counts = Mutex::new(vec![0; length + 1]);
    for leading in (0..generators.len()).step_by(limbs * field.degree()) {
        let (mut outer, mut table) =
            (&generators[..leading], generators[leading..][..limbs].to_vec());
        while !outer.is_empty() && table.len().saturating_mul(p as usize) <= TABLE_LIMBS {
            let size = table.len();
            for start in (0..size * (p as usize - 1)).step_by(limbs) {
                table.extend_from_within(start..start + limbs);
                packing.add(&mut table[start + size..], &outer[..limbs]);
            }
            outer = &outer[limbs..];
        }
        let total = p.pow((outer.len() / limbs) as u32);
        share((0..total).step_by(STEPS as usize), threads, |queue| {
            let mut found = vec![0; length + 1];
            while let Some(first) = queue.next() {
                for index in first..total.min(first + STEPS) {
                    let word = combination(packing, p, outer, index);
                    vectorized!(level, |_| for entry in table.chunks_exact(limbs) {
                        found[packing.weight_of_sum(&word, entry)] += 1;
                    });
                    checkpoint(table.len());
                }
            }
            counts.lock().unwrap().iter_mut().zip(found).for_each(|(count, found)| *count += found);
        });
    }
    counts.into_inner().unwrap()
}

/// The sum of the generators, each times a digit of `index`.
fn combination(packing: Packing, p: u64, generators: &[u64], mut index: u64) -> Vec<u64> {
    let mut word = vec![0; packing.limbs()];
    for generator in generators.chunks_exact(packing.limbs()) {
        let (mut digit, mut doubled) = (index % p, generator.to_vec());
        while digit > 0 {
            if digit % 2 == 1 {
                packing.add(&mut word, &doubled);
            }
            let same = doubled.clone();
            packing.add(&mut doubled, &same);
            digit /= 2;
        }
        index /= p;
    }
    word
}
