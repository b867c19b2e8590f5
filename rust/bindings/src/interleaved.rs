//! Rare failures of joint decoding, list decoding, and generalized Goppa codes.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use skewcode_core::decode::generalized_goppa::GeneralizedGoppa;
use skewcode_core::decode::list::{ListDecoder, Point};
use skewcode_core::field::{AnyField, Field as FieldTrait};
use skewcode_core::ring::Ring as _;
use skewcode_core::simulate::{Failures, Hits, Key, Method, Stratum};

use crate::call::{Input, Stored};
use crate::codes::Decoder;
use crate::field::{Field, Subfield, on_field};
use crate::ring::{LinearMap, Ring};

/// The width, the rank, the index of the method, the key, and the number of samples.
type Job = (usize, usize, usize, [u64; 4], u64);

/// `size` is the rows, the errors and the checks.
#[pyfunction]
pub fn rare_hits(
    py: Python,
    field: &Field,
    subfield: &Subfield,
    locators: Input,
    size: (usize, usize, usize),
    jobs: Vec<Job>,
    threads: usize,
) -> PyResult<Vec<Hits>> {
    let (locators, (rows, errors, checks)) = (locators.as_slice()?, size);
    let methods = [Method::Columns, Method::Relations, Method::Planted];
    let job = |(width, rank, method, key, count): Job| {
        (Stratum { width, rank, method: methods[method] }, Key(key), count)
    };
    let jobs: Vec<_> = jobs.into_iter().map(job).collect();
    on_field!(py, field, |field| {
        let (subfield, locators) = (&subfield.subfield, &field.import(locators));
        Failures { field: &**field, subfield, locators, rows, errors, checks }
            .count_hits(&jobs, threads)
    })
}

/// Returns the decoder and its checks. `size` is the checks and the rows.
#[pyfunction]
pub fn generalized_goppa(
    py: Python,
    field: &Field,
    alphabet: &Ring,
    locators: Vec<Vec<u8>>,
    goppa: Input,
    size: (usize, usize),
) -> PyResult<(Decoder, Stored)> {
    let (goppa, alphabet) = (goppa.as_slice()?, alphabet.0.clone());
    on_field!(py, field, |field| {
        let locators = locators.iter().map(|f| field.import(f)).collect();
        let decoder =
            GeneralizedGoppa::new(field.clone(), locators, &field.import(goppa), size.0, size.1)?;
        let checks = Stored(field.export(decoder.checks()));
        (Decoder { decoder: Arc::new(decoder), alphabet }, checks)
    })
}

/// The locators, the multipliers and the alphabet; the multiplicities; the terms and the score.
type ListCode = ([Vec<u8>; 3], [usize; 2], usize, usize);

fn list_decoder<F: FieldTrait>(
    field: &Arc<F>,
    (arrays, multiplicities, terms, score): ListCode,
) -> ListDecoder<F> {
    let [locators, multipliers, alphabet] = arrays.map(|bytes| field.import(&bytes));
    ListDecoder {
        field: field.clone(),
        locators,
        multipliers,
        alphabet,
        multiplicities,
        terms,
        score,
    }
}

#[pyfunction]
pub fn list_candidates(
    py: Python,
    field: &Field,
    code: ListCode,
    words: Input,
    threads: usize,
) -> PyResult<Vec<Option<Stored>>> {
    let words = words.as_slice()?;
    on_field!(py, field, |field| {
        let lists = list_decoder(field, code).candidates(&field.import(words), threads);
        lists.into_iter().map(|list| list.map(|list| Stored(field.export(&list)))).collect()
    })
}

/// For each word: the common points, those on components, and whether there are no components.
/// `point` is the large field, the embedding into it, and its element.
#[pyfunction]
pub fn list_pairs(
    py: Python,
    field: &Field,
    code: ListCode,
    words: Input,
    point: (PyRef<Field>, PyRef<LinearMap>, u128),
    threads: usize,
) -> PyResult<Vec<(Stored, Stored, bool)>> {
    let AnyField::Binary128(large) = point.0.0.clone() else {
        return Err(PyValueError::new_err(
            "the point must lie in a binary field of more than 64 bits",
        ));
    };
    let (words, point) = (words.as_slice()?, Point::new(large.clone(), point.1.0.clone(), point.2));
    let all = on_field!(py, field, |field| list_decoder(field, code).pairs(
        &field.import(words),
        &point,
        threads
    ))?;
    let store = |values: &[u128]| Stored(large.export(values));
    Ok(all
        .iter()
        .map(|zeros| (store(&zeros.points), store(&zeros.on_components), zeros.complete))
        .collect())
}
