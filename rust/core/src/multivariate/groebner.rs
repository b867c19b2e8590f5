//! Reduced Gröbner bases by Faugère's F4, with the criteria of Gebauer and Möller.

use super::{Monomial, Order, Polynomial, Polynomials};
use crate::Result;
use crate::field::Field;
use crate::interrupt::checkpoint;
use crate::linalg::rref;

/// Two polynomials whose S-polynomial is yet to be reduced.
#[derive(Clone, Copy)]
struct Pair {
    members: [usize; 2],
    lcm: Monomial,
}

/// The monic polynomials found so far, those among them that are still needed, and the open pairs.
#[derive(Default)]
struct Basis<E> {
    polynomials: Vec<Polynomial<E>>,
    active: Vec<usize>,
    pairs: Vec<Pair>,
}

impl<E> Basis<E> {
    fn divisors(&self) -> Vec<&Polynomial<E>> {
        self.active.iter().map(|&index| &self.polynomials[index]).collect()
    }
}

impl<F: Field> Polynomials<'_, F> {
    /// The reduced Gröbner basis of an ideal, from its greatest leading monomial down.
    pub fn groebner_basis(
        &mut self,
        mut rows: Vec<Polynomial<F::Elem>>,
    ) -> Result<Vec<Polynomial<F::Elem>>> {
        let mut basis = Basis::default();
        while !rows.is_empty() {
            let (mut matrix, monomials) = self.remainder_matrix(&rows, &basis.divisors())?;
            if !monomials.is_empty() {
                let rank = rref(self.field, &mut matrix, monomials.len()).pivots.len();
                // The leading monomials fall, so none is a multiple of one that came before.
                for row in matrix.chunks(monomials.len()).take(rank) {
                    self.insert(&mut basis, self.of_row(row, &monomials))?;
                }
            }
            rows = self.next_rows(&mut basis)?;
        }
        let divisors = basis.divisors();
        let tails: Vec<_> = divisors.iter().map(|g| g[1..].to_vec()).collect();
        let (matrix, monomials) = self.remainder_matrix(&tails, &divisors)?;
        let reduce = |(index, g): (usize, &&Polynomial<_>)| {
            [&g[..1], &self.of_row(&matrix[index * monomials.len()..], &monomials)].concat()
        };
        let mut reduced: Vec<_> = divisors.iter().enumerate().map(reduce).collect();
        reduced.sort_by(|f, g| self.monomials.compare(g[0].0, f[0].0));
        Ok(reduced)
    }

    /// Takes the pairs of least degree, or for lex the least ones, and gives both halves of their
    /// S-polynomials. Elimination then forms the differences.
    fn next_rows(&mut self, basis: &mut Basis<F::Elem>) -> Result<Vec<Polynomial<F::Elem>>> {
        let table = &mut self.monomials;
        let lcms = basis.pairs.iter().map(|pair| pair.lcm);
        let Some(least) = lcms.min_by(|&a, &b| table.compare(a, b)) else { return Ok(Vec::new()) };
        let due = basis.pairs.extract_if(.., |pair| match table.order() {
            Order::Lex => pair.lcm == least,
            _ => table.degree(pair.lcm) == table.degree(least),
        });
        let mut halves: Vec<_> = due.flat_map(|p| p.members.map(|index| (p.lcm, index))).collect();
        halves.sort_unstable();
        halves.dedup();
        let multiply = |(lcm, index): (Monomial, usize)| {
            let g = &basis.polynomials[index];
            let factor = table.quotient(lcm, g[0].0)?;
            checkpoint(4 * g.len());
            g.iter().map(|&(a, c)| Ok((table.product(a, factor, None)?, c))).collect()
        };
        halves.into_iter().map(multiply).collect()
    }

    /// Adds a polynomial, with those of its pairs that no criterion shows to be needless.
    fn insert(&mut self, basis: &mut Basis<F::Elem>, h: Polynomial<F::Elem>) -> Result<()> {
        let (table, lead, new) = (&mut self.monomials, h[0].0, basis.polynomials.len());
        let leads: Vec<_> = basis.polynomials.iter().map(|g| g[0].0).collect();
        let lcms = leads.iter().map(|&other| table.lcm(other, lead)).collect::<Result<Vec<_>>>()?;
        checkpoint(basis.pairs.len() + leads.len() * (basis.active.len() + 4));
        // An old pair goes if it follows from the two pairs of its members with the new one.
        basis.pairs.retain(|pair| {
            !table.divides(lead, pair.lcm) || pair.members.iter().any(|&g| lcms[g] == pair.lcm)
        });
        // Of the new pairs, one is kept for each minimal lcm, and none if coprime leads have it.
        let coprime =
            |g: usize| table.degree(lcms[g]) == table.degree(lead) + table.degree(leads[g]);
        let (mut candidates, mut minimal) = (basis.active.clone(), Vec::<usize>::new());
        candidates.sort_by_key(|&g| (table.degree(lcms[g]), !coprime(g)));
        for g in candidates {
            if !minimal.iter().any(|&known| table.divides(lcms[known], lcms[g])) {
                minimal.push(g);
            }
        }
        let needed = minimal.into_iter().filter(|&g| !coprime(g));
        basis.pairs.extend(needed.map(|g| Pair { members: [g, new], lcm: lcms[g] }));
        basis.active.retain(|&g| !table.divides(lead, leads[g]));
        basis.active.push(new);
        basis.polynomials.push(h);
        Ok(())
    }
}
