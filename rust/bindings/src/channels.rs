//! Channels that add an error to a word. Each kind is one constructor here.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use skewcode_core::decode::Shape;
use skewcode_core::simulate::{self, Burst, Independent, Key, LocalErasures, Unit};

use crate::call::{Output, Stored, released};
use crate::ring::Ring;

#[pyclass(frozen, module = "skewcode._core")]
pub struct Channel {
    pub noise: Arc<dyn simulate::Channel>,
    /// The same channel, if it is the one on which local repair has an experiment of its own.
    pub local_erasures: Option<LocalErasures>,
}

impl<C: simulate::Channel + 'static> From<Arc<C>> for Channel {
    fn from(noise: Arc<C>) -> Self {
        Self { noise, local_erasures: None }
    }
}

#[pymethods]
impl Channel {
    #[staticmethod]
    #[pyo3(signature = (*, errors, erasures))]
    fn fixed_weight(errors: usize, erasures: usize) -> Self {
        Arc::new(Burst { errors, erasures }).into()
    }

    #[staticmethod]
    #[pyo3(signature = (*, unit, errors, erasures))]
    fn independent(unit: &str, errors: f64, erasures: f64) -> PyResult<Self> {
        let unit = match unit {
            "column" => Unit::Column,
            "symbol" => Unit::Symbol,
            "bit" => Unit::Bit,
            _ => return Err(PyValueError::new_err(format!("unknown unit {unit}"))),
        };
        Ok(Arc::new(Independent { unit, errors, erasures }).into())
    }

    #[staticmethod]
    fn local_erasures(probability: f64) -> Self {
        let channel = LocalErasures::new(probability);
        Self { noise: Arc::new(channel), local_erasures: Some(channel) }
    }

    /// Corrupts words in place, as the trials from `first` on. Returns the flags of erased columns.
    #[pyo3(signature = (alphabet, *, rows, length, key, first, words))]
    fn apply(
        &self,
        py: Python,
        alphabet: &Ring,
        rows: usize,
        length: usize,
        key: [u64; 4],
        first: u64,
        mut words: Output,
    ) -> PyResult<Stored> {
        let shape = Shape { symbols: alphabet.0.symbols(), rows, length };
        let words = words.as_slice_mut()?;
        released(py, || {
            Ok(Stored(simulate::transmit(&*self.noise, &alphabet.0, shape, Key(key), first, words)))
        })
    }
}
