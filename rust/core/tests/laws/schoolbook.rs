//! Field arithmetic in the plainest way, which shares no code with the library.

pub struct Schoolbook<'a> {
    pub p: u128,
    pub modulus: &'a [u128],
}

impl Schoolbook<'_> {
    fn add_digits(&self, a: u128, b: u128) -> u128 {
        if a >= self.p - b { a - (self.p - b) } else { a + b }
    }

    fn mul_digits(&self, a: u128, b: u128) -> u128 {
        let step = |sum, bit: u32| self.add_digits(self.add_digits(sum, sum), a * (b >> bit & 1));
        a.checked_mul(b).map_or_else(|| (0..128).rev().fold(0, step), |product| product % self.p)
    }

    fn digits(&self, a: u128) -> Vec<u128> {
        (0..self.modulus.len() as u32).map(|place| a / self.p.pow(place) % self.p).collect()
    }

    fn join(&self, digits: &[u128]) -> u128 {
        digits.iter().rev().fold(0, |integer, digit| integer * self.p + digit)
    }

    pub fn add(&self, a: u128, b: u128) -> u128 {
        let sums =
            self.digits(a).into_iter().zip(self.digits(b)).map(|(a, b)| self.add_digits(a, b));
        self.join(&sums.collect::<Vec<_>>())
    }

    pub fn mul(&self, a: u128, b: u128) -> u128 {
        let (a, mut product) = (self.digits(a), vec![0; self.modulus.len()]);
        for digit in self.digits(b).into_iter().rev() {
            let overflow = (self.p - product.pop().unwrap()) % self.p;
            product.insert(0, 0);
            for (place, sum) in product.iter_mut().enumerate() {
                let terms = self.add_digits(
                    self.mul_digits(overflow, self.modulus[place]),
                    self.mul_digits(digit, a[place]),
                );
                *sum = self.add_digits(*sum, terms);
            }
        }
        self.join(&product)
    }
}
