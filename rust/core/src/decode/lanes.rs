//! The arithmetic that the decoder needs, on as many words as are decoded in lockstep.
//!
//! Each word has a lane. A branch becomes a mask of the lanes that take it.

use std::ops::{BitAnd, BitOr, Not};

use crate::field::Field;
use crate::sliced::{Counter, Plane, Sliced, Value};

/// A field, truth values and small integers, each with one entry for every lane.
pub trait Lanes {
    /// Field elements.
    type Value: Copy;
    /// Truth values.
    type Mask: Copy
        + BitAnd<Output = Self::Mask>
        + BitOr<Output = Self::Mask>
        + Not<Output = Self::Mask>;
    /// Integers up to the number of syndromes plus one.
    type Count: Copy;
    /// How many points to evaluate at together, for the slice kernels to be efficient.
    const POINTS: usize;

    /// Zero in all lanes.
    fn zero(&self) -> Self::Value;
    /// One in all lanes.
    fn one(&self) -> Self::Value;
    /// The lanes where `a ≠ 0`.
    fn nonzero(&self, a: &Self::Value) -> Self::Mask;
    /// Inverts values. The result is of no use in a lane where one of them is zero.
    fn invert(&self, values: &mut [Self::Value]);
    /// `Σ aᵢ·bᵢ`.
    fn dot(&self, a: &[Self::Value], b: &[Self::Value]) -> Self::Value;
    /// `targetᵢ −= value`.
    fn sub_from_each(&self, target: &mut [Self::Value], value: &Self::Value);
    /// `targetᵢ ·= sourceᵢ`.
    fn mul_assign(&self, target: &mut [Self::Value], source: &[Self::Value]);
    /// `targetᵢ += aᵢ·bᵢ`.
    fn add_products(&self, target: &mut [Self::Value], a: &[Self::Value], b: &[Self::Value]);
    /// `targetᵢ −= factor·sourceᵢ`.
    fn scale_sub(&self, target: &mut [Self::Value], factor: &Self::Value, source: &[Self::Value]);
    /// `target = Σ factorsᵢ·rowᵢ`, for at most [`Self::POINTS`] columns.
    fn combine(&self, target: &mut [Self::Value], factors: &[Self::Value], rows: &[Self::Value]);
    /// Exchanges `a` and `b` in the lanes of `mask`.
    fn swap(&self, mask: Self::Mask, a: &mut [Self::Value], b: &mut [Self::Value]);

    /// Whether the mask holds a lane.
    fn any(&self, mask: Self::Mask) -> bool;
    /// The same integer in all lanes.
    fn count(&self, value: usize) -> Self::Count;
    /// The lanes where `a > b`.
    fn greater(&self, a: &Self::Count, b: &Self::Count) -> Self::Mask;
    /// Adds one in the lanes of `mask`.
    fn increment(&self, mask: Self::Mask, count: &mut Self::Count);
    /// Exchanges `a` and `b` in the lanes of `mask`.
    fn swap_counts(&self, mask: Self::Mask, a: &mut Self::Count, b: &mut Self::Count);
    /// The largest integer in the lanes of `mask`, or zero.
    fn largest(&self, mask: Self::Mask, count: &Self::Count) -> usize;
    /// All lanes.
    fn all(&self) -> Self::Mask;
}

/// A single lane over any field.
pub struct One<'a, F>(pub &'a F);

impl<F: Field> Lanes for One<'_, F> {
    type Value = F::Elem;
    type Mask = bool;
    type Count = usize;
    const POINTS: usize = 64;

    fn zero(&self) -> F::Elem {
        self.0.zero()
    }
    fn one(&self) -> F::Elem {
        self.0.one()
    }
    fn nonzero(&self, a: &F::Elem) -> bool {
        *a != self.0.zero()
    }
    fn invert(&self, values: &mut [F::Elem]) {
        match values {
            [value] => *value = self.0.inv(*value),
            _ => _ = self.0.invert_all(values),
        }
    }
    fn dot(&self, a: &[F::Elem], b: &[F::Elem]) -> F::Elem {
        self.0.dot(a, b)
    }
    fn sub_from_each(&self, target: &mut [F::Elem], value: &F::Elem) {
        target.iter_mut().for_each(|a| *a = self.0.sub(*a, *value));
    }
    fn mul_assign(&self, target: &mut [F::Elem], source: &[F::Elem]) {
        self.0.mul_assign(target, source);
    }
    fn add_products(&self, target: &mut [F::Elem], a: &[F::Elem], b: &[F::Elem]) {
        self.0.add_products(target, a, b);
    }
    fn scale_sub(&self, target: &mut [F::Elem], factor: &F::Elem, source: &[F::Elem]) {
        self.0.scale_add(target, self.0.neg(*factor), source);
    }
    fn combine(&self, target: &mut [F::Elem], factors: &[F::Elem], rows: &[F::Elem]) {
        target.fill(self.0.zero());
        self.0.combine(target, factors, rows, target.len());
    }
    fn swap(&self, mask: bool, a: &mut [F::Elem], b: &mut [F::Elem]) {
        if mask {
            a.swap_with_slice(b);
        }
    }

    fn any(&self, mask: bool) -> bool {
        mask
    }
    fn count(&self, value: usize) -> usize {
        value
    }
    fn greater(&self, a: &usize, b: &usize) -> bool {
        a > b
    }
    fn increment(&self, mask: bool, count: &mut usize) {
        *count += usize::from(mask);
    }
    fn swap_counts(&self, mask: bool, a: &mut usize, b: &mut usize) {
        if mask {
            std::mem::swap(a, b);
        }
    }
    fn largest(&self, mask: bool, count: &usize) -> usize {
        usize::from(mask) * count
    }
    fn all(&self) -> bool {
        true
    }
}

impl<const M: usize> Lanes for Sliced<M> {
    type Value = Value<M>;
    type Mask = Plane;
    type Count = Counter;
    const POINTS: usize = 1;

    fn zero(&self) -> Value<M> {
        [Plane::NONE; M]
    }
    fn one(&self) -> Value<M> {
        Plane::repeat(1)
    }
    fn nonzero(&self, a: &Value<M>) -> Plane {
        Plane::union(a)
    }
    fn invert(&self, values: &mut [Value<M>]) {
        values.iter_mut().for_each(|value| Sliced::invert(*self, value));
    }
    fn dot(&self, a: &[Value<M>], b: &[Value<M>]) -> Value<M> {
        Sliced::dot(*self, a, b)
    }
    fn sub_from_each(&self, target: &mut [Value<M>], value: &Value<M>) {
        target.iter_mut().for_each(|a| Plane::add(self.0, a, value));
    }
    fn mul_assign(&self, target: &mut [Value<M>], source: &[Value<M>]) {
        Sliced::mul_assign(*self, target, source);
    }
    fn add_products(&self, target: &mut [Value<M>], a: &[Value<M>], b: &[Value<M>]) {
        Sliced::add_products(*self, target, a, b, 1);
    }
    fn scale_sub(&self, target: &mut [Value<M>], factor: &Value<M>, source: &[Value<M>]) {
        Sliced::add_products(*self, target, source, std::slice::from_ref(factor), 0);
    }
    fn combine(&self, target: &mut [Value<M>], factors: &[Value<M>], rows: &[Value<M>]) {
        target[0] = Sliced::dot(*self, factors, rows);
    }
    fn swap(&self, mask: Plane, a: &mut [Value<M>], b: &mut [Value<M>]) {
        mask.swap(self.0, a.as_flattened_mut(), b.as_flattened_mut());
    }

    fn any(&self, mask: Plane) -> bool {
        mask != Plane::NONE
    }
    fn count(&self, value: usize) -> Counter {
        Counter(Plane::repeat(value))
    }
    fn greater(&self, a: &Counter, b: &Counter) -> Plane {
        a.greater(self.0, b)
    }
    fn increment(&self, mask: Plane, count: &mut Counter) {
        count.increment(self.0, mask);
    }
    fn swap_counts(&self, mask: Plane, a: &mut Counter, b: &mut Counter) {
        mask.swap(self.0, &mut a.0, &mut b.0);
    }
    fn largest(&self, mask: Plane, count: &Counter) -> usize {
        count.largest(self.0, mask)
    }
    fn all(&self) -> Plane {
        !Plane::NONE
    }
}
