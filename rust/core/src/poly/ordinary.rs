//! Irreducibility and factorisation of ordinary polynomials, the case θ = id and δ = 0.
//!
//! `x^(Qⁱ) − x` is the product of the irreducibles whose degree divides `i`, so greatest common
//! divisors sort the factors by degree. Those of one degree are split as by Cantor and Zassenhaus.

use std::sync::Arc;

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::field::Field;
use crate::memory;
use crate::skew::{Division, SkewRing, trimmed};

/// The polynomials over a field. Unless a method says otherwise, its arguments are monic.
pub struct Ordinary<F: Field>(SkewRing<F>);

impl<F: Field> Ordinary<F> {
    /// The polynomials over `field`.
    pub fn new(field: Arc<F>) -> Self {
        Self(SkewRing::over_field(field, 0, F::Elem::default()))
    }

    fn divide(&self, f: Vec<F::Elem>, g: &[F::Elem]) -> Division<F::Elem> {
        self.0.divide(f, g).expect("the divisor is monic")
    }

    fn power(&self, a: &[F::Elem], exponent: u128, f: &[F::Elem]) -> Vec<F::Elem> {
        self.0.power_mod(a, &exponent.to_le_bytes(), f).expect("the modulus is monic")
    }

    /// `a^Q` modulo `f`.
    fn frobenius(&self, a: Vec<F::Elem>, f: &[F::Elem]) -> Vec<F::Elem> {
        (0..self.0.base().degree())
            .fold(a, |a, _| self.power(&a, self.0.base().characteristic(), f))
    }

    /// The monic greatest common divisor of any two polynomials that are not both zero.
    pub fn gcd(&self, f: Vec<F::Elem>, g: Vec<F::Elem>) -> Vec<F::Elem> {
        let mut divisor =
            self.0.euclid(trimmed(f), trimmed(g), 0).expect("a field has inverses").divisor;
        let scale = self.0.base().inv(divisor[divisor.len() - 1]);
        self.0.base().scale(&mut divisor, scale);
        divisor
    }

    /// That of `f` and `a − x^degree`.
    fn common(&self, f: &[F::Elem], a: &[F::Elem], degree: usize) -> Vec<F::Elem> {
        let (field, mut a) = (self.0.base(), memory::copied(a));
        a.resize(a.len().max(degree + 1), field.zero());
        a[degree] = field.sub(a[degree], field.one());
        self.gcd(memory::copied(f), a)
    }

    /// The distinct roots of any polynomial that is not zero.
    pub fn roots(&self, f: Vec<F::Elem>) -> Vec<F::Elem> {
        let (field, mut f) = (self.0.base(), self.gcd(f, Vec::new()));
        if f.len() > 2 {
            f = self.common(&f, &self.frobenius(vec![field.zero(), field.one()], &f), 1);
        }
        self.factor(f).into_iter().map(|(linear, _)| field.neg(linear[0])).collect()
    }

    /// Whether `f` is irreducible. Most polynomials are refused after a few steps.
    pub fn is_irreducible(&self, f: &[F::Elem]) -> bool {
        let mut power = vec![self.0.base().zero(), self.0.base().one()];
        (0..(f.len() - 1) / 2).all(|_| {
            power = self.frobenius(std::mem::take(&mut power), f);
            self.common(f, &power, 1).len() == 1
        })
    }

    /// The monic irreducible factors and their multiplicities, by degree and then by integer.
    #[inline(never)]
    pub fn factor(&self, mut f: Vec<F::Elem>) -> Vec<(Vec<F::Elem>, usize)> {
        let (field, mut random) = (self.0.base(), Xoshiro256PlusPlus::seed_from_u64(0));
        let (mut factors, mut power, mut degree) = (Vec::new(), vec![field.zero(), field.one()], 1);
        while 2 * degree < f.len() {
            power = self.frobenius(power, &f);
            let mut products = vec![self.common(&f, &power, 1)];
            while let Some(product) = products.pop() {
                if product.len() > degree + 1 {
                    let part =
                        self.common(&product, &self.splitter(&product, degree, &mut random), 0);
                    products.extend([self.divide(product, &part).0, part]);
                } else if product.len() > 1 {
                    let mut multiplicity = 0;
                    while let (quotient, remainder) = self.divide(f.clone(), &product)
                        && remainder.is_empty()
                    {
                        (f, multiplicity) = (quotient, multiplicity + 1);
                    }
                    factors.push((product, multiplicity));
                }
            }
            degree += 1;
        }
        factors.extend((f.len() > 1).then_some((f, 1)));
        factors.sort_by_cached_key(|(f, _)| {
            (f.len(), f.iter().rev().map(|&a| field.integer(a)).collect::<Vec<_>>())
        });
        factors
    }

    /// A residue that is 1 modulo about half of the factors of `f`, which have the given degree.
    /// It is the quadratic character of a random trace, or in characteristic 2 that trace itself.
    #[inline(never)]
    fn splitter(&self, f: &[F::Elem], degree: usize, random: &mut impl Rng) -> Vec<F::Elem> {
        let (field, p) = (self.0.base(), self.0.base().characteristic());
        let mut draw = || u128::from(random.next_u64()) << 64 | u128::from(random.next_u64());
        let order = field.symbols().largest().checked_add(1);
        let mut trace: Vec<_> = (1..f.len())
            .map(|_| field.element(order.map_or(draw(), |order| draw() % order)))
            .collect();
        let mut conjugate = trimmed(trace.clone());
        for _ in 1..degree * field.degree() {
            conjugate = self.power(&conjugate, p, f);
            field.add_assign(&mut trace, &conjugate);
        }
        self.power(&trimmed(trace), p / 2, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::Ring;
    use crate::testing::{all_vectors, cases, elements, gf16, prime_field, product, size, value};

    #[test]
    fn irreducibles_are_as_many_as_gauss_counted() {
        let field = Arc::new(prime_field(3));
        let ordinary = Ordinary::new(field.clone());
        let count = |degree| {
            let monic = all_vectors(&*field, degree)
                .into_iter()
                .map(|low| [low, vec![field.one()]].concat());
            monic.filter(|f| ordinary.is_irreducible(f)).count()
        };
        assert_eq!([1, 2, 3, 4, 5, 6].map(count), [3, 3, 8, 18, 48, 116]);
    }

    fn check_factors<F: Field>(field: Arc<F>, random: &mut crate::simulate::Stream) {
        let ordinary = Ordinary::new(field.clone());
        let field = &*field;
        let [g, h] = [(); 2]
            .map(|()| [elements(field, size(random, 1, 6), random), vec![field.one()]].concat());
        let f = product(field, &product(field, &g, &g), &h);
        let mut rebuilt = vec![field.one()];
        for (factor, multiplicity) in ordinary.factor(f.clone()) {
            assert!(ordinary.is_irreducible(&factor));
            (0..multiplicity).for_each(|_| rebuilt = product(field, &rebuilt, &factor));
        }
        assert_eq!(rebuilt, f);

        let mut roots: Vec<_> =
            ordinary.roots(f.clone()).iter().map(|&a| field.integer(a)).collect();
        roots.sort_unstable();
        let is_root = |&integer: &u128| value(field, &f, field.element(integer)) == field.zero();
        assert_eq!(roots, (0..=field.symbols().largest()).filter(is_root).collect::<Vec<_>>());
    }

    #[test]
    fn factors_multiply_back_and_roots_are_those_of_a_search() {
        cases(|random| {
            check_factors(Arc::new(prime_field(3)), random);
            check_factors(Arc::new(gf16()), random);
        });
    }
}
