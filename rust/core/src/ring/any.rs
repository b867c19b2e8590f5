//! A ring whose back end is known at run time only.

use std::sync::Arc;

use super::elementwise::{self, Operation};
use super::{Algebra, Ring};
use crate::Result;
use crate::field::AnyField;
use crate::symbols::Symbols;

/// A field or a finite ring.
#[derive(Clone)]
pub enum AnyRing {
    /// A field.
    Field(AnyField),
    /// A free algebra over Z_c.
    Algebra(Arc<Algebra>),
}

/// Evaluates an expression with the back end of an [`AnyRing`], as a `&Arc<impl Ring>`.
#[macro_export]
macro_rules! with_ring {
    ($any:expr, |$ring:ident| $body:expr) => {
        match $any {
            $crate::ring::AnyRing::Field(field) => $crate::with_field!(field, |$ring| $body),
            $crate::ring::AnyRing::Algebra($ring) => $body,
        }
    };
}

impl AnyRing {
    /// How the elements are stored.
    pub fn symbols(&self) -> Symbols {
        with_ring!(self, |ring| ring.symbols())
    }

    /// The least positive multiple of 1 that is zero.
    pub fn characteristic(&self) -> u128 {
        with_ring!(self, |ring| ring.characteristic())
    }

    /// The number of coefficients of an element.
    pub fn rank(&self) -> usize {
        self.symbols().largest().ilog(self.characteristic()) as usize + 1
    }

    /// Whether the element with this integer has an inverse.
    pub fn is_unit(&self, a: u128) -> bool {
        match self {
            Self::Field(_) => a != 0,
            Self::Algebra(ring) => ring.inverse(a as u32).is_some(),
        }
    }

    /// Reduces a stored matrix as far as units allow, and returns its pivots.
    pub fn rref(&self, matrix: &mut [u8], columns: usize) -> Vec<usize> {
        match self {
            Self::Field(field) => field.rref(matrix, columns),
            Self::Algebra(ring) => {
                let mut entries = ring.import(matrix);
                let pivots = ring.rref(&mut entries, columns);
                ring.write(&entries, matrix);
                pivots
            }
        }
    }

    /// See [`elementwise::apply`].
    pub fn apply(&self, operation: Operation, a: &[u8], b: &[u8], target: &mut [u8]) -> Result<()> {
        with_ring!(self, |ring| elementwise::apply(&**ring, operation, a, b, target))
    }
}
