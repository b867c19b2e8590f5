//! Codes with locality, and families of subspaces.

use std::sync::Arc;

use pyo3::prelude::*;
use skewcode_core::decode::Shape;
use skewcode_core::decode::local::{self, LocalDecoder, Locality};
use skewcode_core::ring::Ring as _;
use skewcode_core::search::subspaces::Family;
use skewcode_core::simulate::{self, Key};

use crate::call::{Input, Stored, level, released};
use crate::codes::{Decoder, Evaluator};
use crate::field::{Field, on_field};
use crate::ring::Ring;
use crate::simulate::Experiment;

/// The curves of a code, with their redundancy.
#[pyclass(frozen, module = "skewcode._core")]
pub struct Curves(local::Curves, usize);

#[pymethods]
impl Curves {
    #[new]
    fn new(field: &Ring, variables: u32, quadratic: bool, redundancy: usize) -> Self {
        Self(local::Curves::new(field.0.clone(), variables, quadratic), redundancy)
    }

    /// The points of some of the curves through a point, in four bytes each.
    fn through(&self, py: Python, point: u32, indices: Vec<usize>) -> PyResult<Stored> {
        released(py, || {
            let points = indices.into_iter().flat_map(|index| self.0.through(point, index));
            Ok(Stored(points.flat_map(u32::to_le_bytes).collect()))
        })
    }

    fn recovery(&self, py: Python, probability: f64) -> PyResult<LocalRecovery> {
        let level = level()?;
        released(py, || {
            Ok(LocalRecovery(Arc::new(simulate::LocalRecovery::new(
                &self.0,
                self.1 as u32,
                probability,
                level,
            ))))
        })
    }
}

#[pyclass(frozen, module = "skewcode._core")]
pub struct LocalRecovery(Arc<simulate::LocalRecovery>);

#[pymethods]
impl LocalRecovery {
    fn experiment(&self) -> Experiment {
        Experiment(self.0.clone())
    }

    /// A bit for each position.
    fn draw(&self, key: [u64; 4], trial: u64) -> Stored {
        Stored(self.0.draw(Key(key), trial).into_iter().flat_map(u64::to_le_bytes).collect())
    }
}

/// The size is the number of rows and the length. The locality has the decoder of a curve.
#[pyfunction]
pub fn local_decoder(
    alphabet: &Ring,
    size: (usize, usize),
    syndromes: (PyRef<Evaluator>, usize),
    locality: Option<(PyRef<Curves>, PyRef<Decoder>)>,
    elimination: Option<&Decoder>,
    parent: Option<&Decoder>,
) -> Decoder {
    let decoder = LocalDecoder {
        shape: Shape { symbols: alphabet.0.symbols(), rows: size.0, length: size.1 },
        alphabet: alphabet.0.clone(),
        locality: locality.map(|(curves, line)| Locality {
            curves: curves.0.clone(),
            decoder: line.decoder.clone(),
            redundancy: curves.1,
        }),
        elimination: elimination.map(|other| other.decoder.clone()),
        parent: parent.map(|other| other.decoder.clone()),
        syndromes: (syndromes.0.0.clone(), syndromes.1),
    };
    Decoder { decoder: Arc::new(decoder), alphabet: alphabet.0.clone() }
}

/// The size is the dimension of a member and that of the space.
#[pyfunction]
pub fn subspace_overlaps(
    py: Python,
    field: &Field,
    bases: Input,
    size: (usize, usize),
    threads: usize,
) -> PyResult<Vec<Option<usize>>> {
    let (bases, (dimension, length)) = (bases.as_slice()?, size);
    on_field!(py, field, |field| {
        Family { field: &**field, bases: field.import(bases), dimension, length }.overlaps(threads)
    })
}

/// The largest crowd around a member, or with `anywhere` around any subspace, and its vectors.
#[pyfunction]
pub fn subspace_crowd(
    py: Python,
    field: &Field,
    bases: Input,
    size: (usize, usize),
    anywhere: bool,
    threads: usize,
) -> PyResult<(usize, Stored)> {
    let (bases, (dimension, length)) = (bases.as_slice()?, size);
    on_field!(py, field, |field| {
        let family = Family { field: &**field, bases: field.import(bases), dimension, length };
        let (count, vectors) = match anywhere {
            true => family.most_around_any(threads),
            false => family.most_around_a_member(threads),
        };
        (count, Stored(field.export(&vectors)))
    })
}
