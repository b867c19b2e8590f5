//! Searches through the words of a linear code: for the lightest, and for the number of each weight.

mod information_sets;
mod packing;
pub mod subsets;
mod weights;

pub use information_sets::InformationSets;
pub use weights::weight_distribution;

/// `C(n, k)·factorᵏ`, for estimates of work.
pub(crate) fn choices(n: usize, k: usize, factor: f64) -> f64 {
    (0..k).map(|i| factor * n.saturating_sub(i) as f64 / (i + 1) as f64).product()
}
