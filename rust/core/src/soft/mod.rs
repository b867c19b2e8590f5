//! Decoding from log-likelihood ratios.

pub mod ratios;
