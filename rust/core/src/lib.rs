//! The core of skewcode: finite fields and rings, linear algebra, decoders and simulation.
//!
//! Callers describe valid objects: irreducible moduli, distinct locators, symbols in range. The
//! Python package checks that. What cannot be known beforehand comes back as an [`Error`].

pub mod decode;
pub mod field;
pub mod integers;
pub mod interrupt;
pub mod linalg;
pub mod multivariate;
pub mod parallel;
pub mod poly;
pub mod ring;
pub mod search;
pub mod simd;
pub mod simulate;
pub mod skew;
pub mod sliced;
pub mod symbols;

/// Why a computation has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// A division by the element with this integer.
    #[error("cannot divide by {0}, which has no inverse")]
    NoInverse(u128),
    /// An argument that makes no sense.
    #[error("{0}")]
    Invalid(String),
    /// A task that would not finish.
    #[error("{0}")]
    TooLarge(String),
}

/// A value or an [`Error`].
pub type Result<T> = std::result::Result<T, Error>;
