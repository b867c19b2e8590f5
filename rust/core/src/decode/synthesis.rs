//! Multi-sequence shift-register synthesis (Schmidt and Sidorenko), in O(s·d²) operations.
//!
//! Each sequence keeps a spare register that failed on it once. When the current register fails
//! on that sequence, the longer of the two is repaired with the shorter. For skew recurrences the
//! current register is twisted after each step, and nothing else changes.
//!
//! The sequences are stored one after the other, each in descending order.

use std::slice::{from_mut, from_ref};

use super::lanes::Lanes;
use crate::interrupt::checkpoint;
use crate::memory;

/// The state of the spare register of one sequence.
struct Spare<L: Lanes> {
    /// Its length, counting one shift for each step since it failed.
    length: L::Count,
    discrepancy: L::Value,
    inverse: L::Value,
}

/// A register, and scratch memory for extending it.
pub struct Synthesis<L: Lanes> {
    /// The taps, from that of the newest term on. The first is not zero.
    pub register: Vec<L::Value>,
    spares: Vec<Spare<L>>,
    windows: Vec<L::Value>,
}

impl<L: Lanes> Synthesis<L> {
    pub fn new() -> Self {
        Self { register: Vec::new(), spares: Vec::new(), windows: Vec::new() }
    }

    /// Extends the register, which has the given `length` in each lane and no more than one tap
    /// beyond the terms of a sequence, to the shortest multiple that generates all `rows`
    /// sequences. Returns its length, and the lanes in which no other is as short.
    #[inline(never)]
    pub fn run(
        &mut self,
        lanes: &L,
        sequences: &[L::Value],
        rows: usize,
        mut length: L::Count,
        twist: impl Fn(&mut [L::Value]),
    ) -> (L::Count, L::Mask) {
        // The lengths of all registers have a fixed sum, so a longer one cannot be unique.
        let count = sequences.len() / rows;
        let capacity = (sequences.len() + self.register.len() - 1) / (rows + 1) + 1;
        memory::resize(&mut self.register, capacity, lanes.zero());
        // A spare register is a window that slides down its part of the buffer, which shifts it.
        self.windows.clear();
        memory::resize(&mut self.windows, rows * (count + capacity), lanes.zero());
        self.spares.clear();
        let unused =
            || Spare { length: lanes.count(1), discrepancy: lanes.one(), inverse: lanes.one() };
        self.spares.resize_with(rows, unused);
        let taps = |length: &L::Count| capacity.min(lanes.largest(lanes.all(), length) + 1);
        let mut register = &mut self.register[..taps(&length)];
        for step in 0..count {
            let seen = lanes.count(step + 1);
            for (row, spare) in self.spares.iter_mut().enumerate() {
                if !lanes.any(lanes.greater(&seen, &length)) {
                    break; // A register as long as the sequences generates anything.
                }
                checkpoint(2 * register.len());
                let latest = &sequences[row * count..][count - 1 - step..count];
                let mut discrepancy = lanes.dot(register, latest);
                let failed = lanes.nonzero(&discrepancy);
                if !lanes.any(failed) {
                    continue;
                }
                let window = &mut self.windows[row * (count + capacity) + count - step..];
                let grows = failed & lanes.greater(&spare.length, &length);
                if lanes.any(grows) {
                    lanes.swap_counts(grows, &mut length, &mut spare.length);
                    register = &mut self.register[..taps(&length)];
                    lanes.swap(grows, register, &mut window[..register.len()]);
                    lanes.swap(grows, from_mut(&mut discrepancy), from_mut(&mut spare.discrepancy));
                    spare.inverse = spare.discrepancy;
                    lanes.invert(from_mut(&mut spare.inverse));
                }
                lanes.mul_assign(from_mut(&mut discrepancy), from_ref(&spare.inverse));
                lanes.scale_sub(register, &discrepancy, window);
            }
            for spare in &mut self.spares {
                lanes.increment(lanes.all(), &mut spare.length);
            }
            twist(register);
        }
        let longer = |unique, spare: &Spare<L>| unique & lanes.greater(&spare.length, &length);
        (length, self.spares.iter().fold(lanes.all(), longer))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decode::lanes::One;
    use crate::field::Field;
    use crate::ring::Ring;
    use crate::testing::{all_vectors, cases, elements, prime_field, size};

    #[test]
    fn the_register_is_the_shortest_and_knows_whether_it_is_the_only_one() {
        let field = prime_field(3);
        let mut unique_cases = 0;
        cases(|random| {
            let rows = size(random, 1, 3);
            let count = size(random, 2, 6);
            let sequences = elements(&field, rows * count, random);
            let generates = |taps: &[_]| {
                let mut windows =
                    sequences.chunks(count).flat_map(|terms| terms.windows(taps.len()));
                windows.all(|window| field.dot(taps, window) == field.zero())
            };
            let of_length = |length| -> Vec<_> {
                let tails = all_vectors(&field, length).into_iter();
                tails
                    .map(|tail| [vec![field.one()], tail].concat())
                    .filter(|t| generates(t))
                    .collect()
            };
            let shortest = (0..).map(of_length).find(|registers| !registers.is_empty()).unwrap();

            let mut synthesis = Synthesis::new();
            synthesis.register.push(field.one());
            let (length, is_unique) = synthesis.run(&One(&field), &sequences, rows, 0, |_| {});
            assert_eq!(is_unique, shortest.len() == 1);
            if is_unique {
                let taps = &mut synthesis.register[..=length];
                field.scale(taps, field.inv(taps[0]));
                assert_eq!(taps, shortest[0]);
                unique_cases += 1;
            }
        });
        assert!(unique_cases > 50);
    }
}
