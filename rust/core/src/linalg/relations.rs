//! Linear relations over a subfield between vectors over a field.
//!
//! The vectors are never expanded into coordinates. Clearing one coordinate is a single operation
//! in the field, so `n` elements cost O(n²) of those.

use crate::field::{Field, Subfield};
use crate::memory;

/// An echelon basis, over the subfield, of the vectors inserted so far.
pub struct Relations<'a, F: Field> {
    field: &'a F,
    subfield: &'a Subfield,
    /// For each member of the basis, an entry and a coordinate of it that is 1.
    pivots: Vec<(usize, u32)>,
    basis: Vec<F::Elem>,
}

impl<'a, F: Field> Relations<'a, F> {
    /// The basis of no vectors.
    pub fn new(field: &'a F, subfield: &'a Subfield) -> Self {
        Self { field, subfield, pivots: Vec::new(), basis: Vec::new() }
    }

    /// Forgets all vectors.
    pub fn clear(&mut self) {
        self.pivots.clear();
        self.basis.clear();
    }

    fn coordinate(&self, a: F::Elem, place: u32) -> F::Elem {
        let coordinates = self.subfield.to_coordinates.apply(self.field.integer(a));
        self.field.element(self.subfield.embed(self.subfield.digit(coordinates, place)))
    }

    /// Reduces a vector, and adds it to the basis unless its first `key` entries become zero.
    /// Then it returns false, and the other entries show what was subtracted.
    #[inline(never)]
    pub fn insert(&mut self, vector: &mut [F::Elem], key: usize) -> bool {
        let field = self.field;
        for (&(entry, place), member) in
            self.pivots.iter().zip(self.basis.chunks_exact(vector.len()))
        {
            let factor = self.coordinate(vector[entry], place);
            if factor == field.one() {
                field.sub_assign(vector, member);
            } else if factor != field.zero() {
                field.scale_add(vector, field.neg(factor), member);
            }
        }
        let Some(entry) = vector[..key].iter().position(|&a| a != field.zero()) else {
            return false;
        };
        let place = self
            .subfield
            .top_place(self.subfield.to_coordinates.apply(field.integer(vector[entry])));
        let lead = self.coordinate(vector[entry], place);
        let scale = if lead == field.one() { lead } else { field.inv(lead) };
        memory::reserve(&mut self.basis, vector.len());
        self.basis.extend(vector.iter().map(|&a| field.mul(a, scale)));
        self.pivots.push((entry, place));
        true
    }
}
