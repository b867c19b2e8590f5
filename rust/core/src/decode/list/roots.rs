//! The roots `y = f(x)` of a polynomial in two variables, by the method of Roth and Ruckenstein.
//!
//! The constant term of `f` is a root of `P(0, y)`, and the rest of `f` a root of `P(x, f₀ + x·y)`.

use crate::field::Field;
use crate::interrupt::checkpoint;
use crate::skew::Ordinary;

/// The first `terms` coefficients of each power series that may be a root of the nonzero
/// polynomial with these coefficients in `y`. All roots of lower degree than `terms` are among them.
#[inline(never)]
pub fn polynomial_roots<F: Field>(
    field: &F,
    ordinary: &Ordinary<F>,
    polynomial: Vec<Vec<F::Elem>>,
    terms: usize,
) -> Vec<F::Elem> {
    let (mut found, mut open) = (Vec::new(), vec![(Vec::new(), polynomial)]);
    while let Some((start, mut p)) = open.pop() {
        if start.len() == terms {
            found.extend(start);
            continue;
        }
        let lowest =
            p.iter().filter_map(|f| f.iter().position(|&a| a != field.zero())).min().unwrap_or(0);
        p.iter_mut().for_each(|f| drop(f.drain(..lowest.min(f.len()))));
        for root in
            ordinary.roots(p.iter().map(|f| f.first().copied().unwrap_or_default()).collect())
        {
            let mut shifted = p.clone();
            for last in (1..p.len()).flat_map(|first| (first..p.len()).rev()) {
                let (lower, upper) = shifted.split_at_mut(last);
                let lower = &mut lower[last - 1];
                lower.resize(lower.len().max(upper[0].len()), field.zero());
                field.scale_add(lower, root, &upper[0]);
                checkpoint(lower.len());
            }
            for (power, f) in shifted.iter_mut().enumerate() {
                f.splice(..0, std::iter::repeat_n(field.zero(), power));
            }
            open.push(([&start[..], &[root]].concat(), shifted));
        }
    }
    found
}
