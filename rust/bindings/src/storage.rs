//! Packed binary words, and shards.

use std::sync::Arc;

use pyo3::prelude::*;
use skewcode_core::poly;

use crate::call::{Input, released};
use crate::codes::Evaluator;

/// Remainders modulo the generator polynomial of a binary cyclic code.
#[pyclass(frozen, module = "skewcode._core")]
pub struct Folding(pub Arc<poly::Folding>);

#[pymethods]
impl Folding {
    /// The coefficients of the `generator` start with the highest.
    #[new]
    #[pyo3(signature = (generator, *, length))]
    fn new(py: Python, generator: Input, length: usize) -> PyResult<Self> {
        let generator = generator.as_slice()?;
        released(py, || Ok(Self(Arc::new(poly::Folding::new(generator, length)))))
    }

    /// The systematic encoder.
    fn encoder(&self) -> Evaluator {
        Evaluator(self.0.clone())
    }
}
