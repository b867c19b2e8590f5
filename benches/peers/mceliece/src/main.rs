//! For each line of input, prints the seconds that a decapsulation takes in mceliece348864.

use std::time::Instant;

use pqcrypto_classicmceliece::mceliece348864f::{decapsulate, encapsulate, keypair};

const CIPHERTEXTS: usize = 64;

fn main() {
    let (public, secret) = keypair();
    let pairs: Vec<_> = (0..CIPHERTEXTS).map(|_| encapsulate(&public)).collect();
    for _ in std::io::stdin().lines() {
        let start = Instant::now();
        for (shared, ciphertext) in &pairs {
            assert!(decapsulate(ciphertext, &secret) == *shared);
        }
        println!("{}", start.elapsed().as_secs_f64() / CIPHERTEXTS as f64);
    }
}
