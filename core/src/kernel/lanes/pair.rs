//! Two vectors as one. A long chain of dependent operations, such as a polynomial, leaves the
//! processor waiting unless another chain runs beside it.

use super::Lanes;

#[derive(Clone, Copy)]
pub struct Pair<L>(L, L);

/// Methods that act on each half.
macro_rules! by_halves {
    ($($name:ident($($other:ident),*) -> $output:ty;)*) => {$(
        #[inline(always)]
        fn $name(self $(, $other: Self)*) -> $output {
            Pair(self.0.$name($($other.0),*), self.1.$name($($other.1),*))
        }
    )*};
}

impl<L: Lanes> Lanes for Pair<L> {
    const WIDTH: usize = 2 * L::WIDTH;
    const FUSED: bool = L::FUSED;
    type Mask = Pair<L::Mask>;

    #[inline(always)]
    fn splat(x: f64) -> Self {
        Self(L::splat(x), L::splat(x))
    }

    #[inline(always)]
    fn load(from: &[f64]) -> Self {
        Self(L::load(&from[..L::WIDTH]), L::load(&from[L::WIDTH..]))
    }

    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        self.0.store(&mut to[..L::WIDTH]);
        self.1.store(&mut to[L::WIDTH..]);
    }

    by_halves! {
        add(b) -> Self;
        sub(b) -> Self;
        mul(b) -> Self;
        div(b) -> Self;
        mul_add(b, c) -> Self;
        mul_sub(b, c) -> Self;
        neg_mul_add(b, c) -> Self;
        neg() -> Self;
        abs() -> Self;
        sqrt() -> Self;
        floor() -> Self;
        lesser(b) -> Self;
        greater(b) -> Self;
        exponent() -> Self;
        two_to_the() -> Self;
        times_power_of_two(k) -> Self;
        less(b) -> Self::Mask;
        less_equal(b) -> Self::Mask;
        equal(b) -> Self::Mask;
        ordered(b) -> Self::Mask;
        in_order() -> Self;
    }

    #[inline(always)]
    fn select(mask: Self::Mask, then: Self, otherwise: Self) -> Self {
        Self(L::select(mask.0, then.0, otherwise.0), L::select(mask.1, then.1, otherwise.1))
    }

    #[inline(always)]
    fn both(a: Self::Mask, b: Self::Mask) -> Self::Mask {
        Pair(L::both(a.0, b.0), L::both(a.1, b.1))
    }

    #[inline(always)]
    fn all(mask: Self::Mask) -> bool {
        L::all(L::both(mask.0, mask.1))
    }

    #[inline(always)]
    fn bits(mask: Self::Mask) -> u64 {
        L::bits(mask.0) | L::bits(mask.1) << L::WIDTH
    }
}
