//! One word at a time, over any field.

use super::algebra::Solver;
use super::rank::has_full_rank;
use super::{GrsDecoder, Method};
use crate::decode::lanes::One;
use crate::decode::{Findings, Lists, Patterns, Words};
use crate::field::Field;
use crate::memory;
use crate::poly::{reversed, select};
use crate::work;

pub struct SingleWorker<'a, F: Field> {
    code: &'a GrsDecoder<F>,
    solver: Solver<One<'a, F>>,
    syndromes: Vec<F::Elem>,
    /// A row of the word, or the values of the locator polynomial.
    values: Vec<F::Elem>,
    positions: Vec<u32>,
    columns: Vec<u8>,
}

impl<'a, F: Field> SingleWorker<'a, F> {
    pub fn new(code: &'a GrsDecoder<F>) -> Self {
        let solver = Solver::new(code.shape.rows, code.redundancy);
        let (syndromes, values) = (Vec::new(), Vec::new());
        Self { code, solver, syndromes, values, positions: Vec::new(), columns: Vec::new() }
    }

    /// Refuses a word that would take hours. The work is quadratic, and a sparse word has less.
    fn check_work(&self, words: Words, word: usize, erasures: usize) {
        let GrsDecoder { field, shape, redundancy, .. } = self.code;
        let columns = match words {
            Words::Dense(_) => shape.length,
            Words::Sparse(patterns) => patterns.supports().get(word).len(),
        };
        let syndromes = shape.rows as f64 * *redundancy as f64;
        let roots = (columns + erasures).min(*redundancy) as f64;
        let steps = columns as f64 * syndromes + roots * (syndromes + shape.length as f64);
        work::check("decoding a word of this code", steps, field.symbols());
    }

    #[inline(never)]
    fn find_syndromes(&mut self, words: Words, word: usize) {
        let GrsDecoder { field, subfield, shape, redundancy, checks, .. } = self.code;
        let element = |symbol| field.element(subfield.embed(symbol));
        self.syndromes.clear();
        memory::resize(&mut self.syndromes, shape.rows * redundancy, field.zero());
        for (row, sums) in self.syndromes.chunks_exact_mut(*redundancy.max(&1)).enumerate() {
            match words {
                Words::Dense(bytes) => {
                    let bytes = &bytes[(word * shape.rows + row) * shape.row_bytes()..];
                    memory::resize(&mut self.values, shape.length, field.zero());
                    if subfield.from_coordinates.is_identity() {
                        shape
                            .symbols
                            .read_into(bytes, &mut self.values, |symbol| field.element(symbol));
                    } else {
                        shape.symbols.read_into(bytes, &mut self.values, element);
                    }
                    checks.add_power_sums(&**field, &self.values, sums);
                }
                Words::Sparse(patterns) => {
                    let entries =
                        patterns.columns(word).map(|(_, column)| shape.symbols.get(column, row));
                    self.values.clear();
                    self.values.extend(entries.map(element));
                    checks.add_power_sums_at(
                        &**field,
                        patterns.supports().get(word),
                        &self.values,
                        sums,
                    );
                }
            }
        }
    }

    /// Leaves the error in `positions` and `columns`, or returns false.
    #[inline(never)]
    fn find_error(&mut self, erased: &[u32]) -> bool {
        let GrsDecoder { field, subfield, shape, redundancy, search, .. } = self.code;
        let lanes = One(&**field);
        if erased.len() > *redundancy {
            return false;
        }
        let points = select(search.points(), erased);
        let (degree, unique) = self.solver.locate(&lanes, &self.syndromes, &points, erased.len());
        if !unique {
            return false;
        }
        self.positions.clear();
        if degree == erased.len() {
            self.positions.extend_from_slice(erased);
        } else {
            let locator = reversed(self.solver.locator());
            memory::resize(&mut self.values, shape.length, field.zero());
            search.evaluate(&**field, &locator, &mut self.values);
            let zeros = (0..).zip(&self.values).filter(|(_, value)| **value == field.zero());
            self.positions.extend(zeros.map(|(position, _)| position));
        }
        if self.positions.len() != degree {
            return false;
        }
        let roots = select(search.points(), &self.positions);
        let multipliers = select(search.weights(), &self.positions);
        memory::resize(&mut self.columns, degree * shape.column_bytes(), 0);
        let mut in_subfield = true;
        self.solver.evaluate(&lanes, &self.syndromes, &roots, &multipliers, |root, row, value| {
            match subfield.restrict(field.integer(*value)) {
                Some(symbol) => {
                    shape.symbols.set(&mut self.columns, root * shape.rows + row, symbol)
                }
                None => in_subfield = false,
            }
        });
        in_subfield
    }
}

impl<F: Field> Method for SingleWorker<'_, F> {
    fn decode(&mut self, words: Words, erasures: &Lists, findings: &mut Findings) {
        for (word, erased) in erasures.iter().enumerate() {
            self.check_work(words, word, erased.len());
            self.find_syndromes(words, word);
            let found = self.find_error(erased);
            findings.push(found.then_some((&self.positions, &self.columns)));
        }
    }

    fn test_rank(&mut self, errors: &Patterns, spare: &[Option<usize>], is_full: &mut [bool]) {
        let GrsDecoder { field, subfield, shape, search, .. } = self.code;
        for (word, spare) in spare.iter().enumerate() {
            let Some(spare) = spare else { continue };
            let points = select(search.points(), errors.supports().get(word));
            let steps = shape.rows as f64 * (points.len() as f64).powi(2);
            work::check("decoding a word of this code", steps, field.symbols());
            self.values.clear();
            memory::reserve(&mut self.values, shape.rows * points.len());
            for row in 0..shape.rows {
                for (_, column) in errors.columns(word) {
                    self.values.push(field.element(subfield.embed(shape.symbols.get(column, row))));
                }
            }
            is_full[word] = points.is_empty()
                || has_full_rank(&One(&**field), &mut self.values, &points, spare);
        }
    }
}
