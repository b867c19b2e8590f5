//! Channels, experiments and random symbols.

use std::sync::Arc;
use std::time::{Duration, Instant};

use numpy::PyArrayMethods;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use skewcode_core::decode::Shape;
use skewcode_core::simulate::{self, Burst, Independent, Key, Limits, Transmission, Unit};
use skewcode_core::symbols::Symbols;

use crate::call::{Input, Output, Stored, released};
use crate::codes::Decoder;
use crate::ring::Ring;

#[pyclass(frozen, module = "skewcode._core")]
pub struct Channel(pub Arc<dyn simulate::Channel>);

#[pymethods]
impl Channel {
    #[staticmethod]
    fn burst(errors: usize, erasures: usize) -> Self {
        Self(Arc::new(Burst { errors, erasures }))
    }

    #[staticmethod]
    fn independent(unit: &str, errors: f64, erasures: f64) -> PyResult<Self> {
        let unit = match unit {
            "column" => Unit::Column,
            "symbol" => Unit::Symbol,
            "bit" => Unit::Bit,
            _ => return Err(PyValueError::new_err(format!("unknown unit {unit}"))),
        };
        Ok(Self(Arc::new(Independent { unit, errors, erasures })))
    }

    /// Corrupts words of `size = (rows, length)` in place, and returns the flags of erased columns.
    fn apply(
        &self,
        py: Python,
        alphabet: &Ring,
        size: (usize, usize),
        key: [u64; 4],
        first: u64,
        mut words: Output,
    ) -> PyResult<Stored> {
        let (shape, words) = (
            Shape { symbols: alphabet.0.symbols(), rows: size.0, length: size.1 },
            words.as_slice_mut()?,
        );
        released(py, || {
            Ok(Stored(simulate::transmit(&*self.0, &alphabet.0, shape, Key(key), first, words)))
        })
    }
}

#[pyclass(frozen, module = "skewcode._core")]
pub struct Experiment(pub Arc<dyn simulate::Experiment>);

#[pymethods]
impl Experiment {
    #[staticmethod]
    fn transmission(
        decoder: &Decoder,
        channel: &Channel,
        generator: Option<Input>,
    ) -> PyResult<Self> {
        Ok(Self(Arc::new(Transmission {
            decoder: decoder.decoder.clone(),
            channel: channel.0.clone(),
            alphabet: decoder.alphabet.clone(),
            generator: generator.map(|rows| rows.to_vec()).transpose()?,
            messages: None,
        })))
    }

    /// The limits are on errors, miscorrections, seconds and listed trials. Returns the fields of the tally.
    fn run(
        &self,
        py: Python,
        key: [u64; 4],
        trials: (u64, u64),
        limits: (u64, u64, f64, usize),
        threads: usize,
    ) -> PyResult<(u64, u64, u64, [Vec<u64>; 2])> {
        released(py, || {
            let deadline = Some(Instant::now() + Duration::from_secs_f64(limits.2));
            let limits =
                Limits { errors: limits.0, miscorrections: limits.1, deadline, listed: limits.3 };
            let tally = simulate::run(&*self.0, Key(key), trials.0..trials.1, limits, threads);
            Ok((tally.trials, tally.failures, tally.miscorrections, tally.listed))
        })
    }
}

#[pyfunction]
pub fn random_symbols(
    py: Python,
    key: [u64; 4],
    largest: u128,
    nonzero: bool,
    mut target: Output,
) -> PyResult<()> {
    let target = target.as_slice_mut()?;
    released(py, || {
        Key(key).stream(0).fill_each(Symbols::new(largest), nonzero, target);
        Ok(())
    })
}

#[pyfunction]
pub fn random_distinct(
    py: Python,
    key: [u64; 4],
    largest: u128,
    nonzero: bool,
    count: usize,
) -> PyResult<Stored> {
    released(py, || {
        let integers = Key(key).stream(0).distinct(largest - u128::from(nonzero), count);
        Ok(Stored(
            Symbols::new(largest)
                .store(integers.into_iter().map(|integer| integer + u128::from(nonzero))),
        ))
    })
}
