//! Polynomials in several variables.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use skewcode_core::field::AnyField;
use skewcode_core::multivariate::{Monomials, Order, Polynomial, Polynomials};
use skewcode_core::{Result, field};

use crate::call::released;
use crate::field::Field;

/// The exponents of all terms, in four bytes each, and their stored coefficients.
type Terms = (Vec<u8>, Vec<u8>);

enum Task {
    SumOfProducts(Option<u32>),
    Divide,
    GroebnerBasis,
}

#[pyclass(frozen, module = "skewcode._core")]
pub struct Multivariate {
    field: AnyField,
    variables: usize,
    order: Order,
}

impl Multivariate {
    fn run(&self, py: Python, task: Task, given: Vec<Terms>) -> PyResult<Vec<Terms>> {
        released(py, || {
            skewcode_core::with_field!(&self.field, |field| self.run_over(&**field, task, &given))
        })
    }

    #[inline(never)]
    fn run_over<F: field::Field>(
        &self,
        field: &F,
        task: Task,
        given: &[Terms],
    ) -> Result<Vec<Terms>> {
        let mut ring = Polynomials { field, monomials: Monomials::new(self.variables, self.order) };
        let mut read = |(exponents, coefficients): &Terms| -> Result<Polynomial<F::Elem>> {
            let monomials = exponents.as_chunks().0.chunks(self.variables).map(|exponents| {
                ring.monomials.insert(exponents.iter().map(|&bytes| u32::from_le_bytes(bytes)))
            });
            monomials.zip(field.import(coefficients)).map(|(a, c)| Ok((a?, c))).collect()
        };
        let mut given = given.iter().map(&mut read).collect::<Result<Vec<_>>>()?;
        let results = match task {
            Task::SumOfProducts(period) => vec![ring.sum_of_products(&given, period)?],
            Task::GroebnerBasis => ring.groebner_basis(given)?,
            Task::Divide => {
                let (quotients, remainder) = ring.divide(given.remove(0), &given)?;
                [quotients, vec![remainder]].concat()
            }
        };
        let write = |f: Polynomial<F::Elem>| {
            let (monomials, coefficients): (Vec<_>, Vec<_>) = f.into_iter().unzip();
            let exponents = monomials.into_iter().flat_map(|a| ring.monomials.exponents(a));
            (exponents.flat_map(|e| e.to_le_bytes()).collect(), field.export(&coefficients))
        };
        Ok(results.into_iter().map(write).collect())
    }
}

#[pymethods]
impl Multivariate {
    #[new]
    fn new(field: &Field, variables: usize, order: &str) -> PyResult<Self> {
        let order = match order {
            "lex" => Order::Lex,
            "grlex" => Order::GradedLex,
            "grevlex" => Order::GradedReverseLex,
            _ => return Err(PyValueError::new_err(format!("unknown monomial order {order}"))),
        };
        Ok(Self { field: field.0.clone(), variables, order })
    }

    fn sum_of_products(
        &self,
        py: Python,
        factors: Vec<Terms>,
        period: Option<u32>,
    ) -> PyResult<Terms> {
        Ok(self.run(py, Task::SumOfProducts(period), factors)?.remove(0))
    }

    /// Divides the first polynomial by the others. Returns the quotients and then the remainder.
    fn divide(&self, py: Python, polynomials: Vec<Terms>) -> PyResult<Vec<Terms>> {
        self.run(py, Task::Divide, polynomials)
    }

    fn groebner_basis(&self, py: Python, generators: Vec<Terms>) -> PyResult<Vec<Terms>> {
        self.run(py, Task::GroebnerBasis, generators)
    }
}
