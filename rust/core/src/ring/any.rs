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

    /// See [`elementwise::apply`].
    pub fn apply(&self, operation: Operation, a: &[u8], b: &[u8], target: &mut [u8]) -> Result<()> {
        with_ring!(self, |ring| elementwise::apply(&**ring, operation, a, b, target))
    }
}
