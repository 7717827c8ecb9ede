//! Vectors of `f64`, and the choice among them at run time.

/// Methods whose bodies are intrinsics.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! intrinsics {
    ($(fn $name:ident $arguments:tt -> $output:ty = $body:expr;)*) => {$(
        #[inline(always)]
        #[allow(unsafe_code, reason = "vector intrinsics")]
        fn $name $arguments -> $output {
            // SAFETY: the processor has the instructions (see each module), and a pointer comes
            // from a slice of exactly one vector.
            unsafe { $body }
        }
    )*};
}

/// A function that passes a vector through an empty block of assembly, which keeps its place.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! barrier {
    ($name:ident, $feature:literal, $vector:ty, $class:ident) => {
        #[inline]
        #[target_feature(enable = $feature)]
        #[allow(unsafe_code, asm_sub_register, reason = "assembly without instructions")]
        fn $name(mut x: $vector) -> $vector {
            // SAFETY: it does nothing.
            unsafe {
                std::arch::asm!("/* {0} */", inout($class) x, options(nomem, nostack, preserves_flags));
            }
            x
        }
    };
}

mod level;
#[cfg(target_arch = "aarch64")]
mod neon;
mod pair;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use level::Level;
pub(super) use level::{Loops, Routine, Set};
pub(super) use pair::Pair;
#[cfg(test)]
pub(super) use portable::Portable;

/// A vector of numbers with IEEE arithmetic in each lane. Every type with fused multiply-add
/// gives the same bits.
///
/// Code that is generic over this trait must be `#[inline(always)]`, so that it is compiled with
/// the instruction set of the level that runs it.
#[expect(missing_docs, reason = "the usual operations under their usual names")]
pub trait Lanes: Copy {
    /// The number of lanes, a power of two up to 64.
    const WIDTH: usize;
    /// Whether `mul_add` rounds once.
    const FUSED: bool;
    /// A truth value for each lane.
    type Mask: Copy;

    fn splat(x: f64) -> Self;
    /// Panics unless there are `WIDTH` numbers, as does `store`.
    fn load(from: &[f64]) -> Self;
    fn store(self, to: &mut [f64]);

    fn add(self, b: Self) -> Self;
    fn sub(self, b: Self) -> Self;
    fn mul(self, b: Self) -> Self;
    fn div(self, b: Self) -> Self;
    /// self·b + c.
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// self·b − c.
    fn mul_sub(self, b: Self, c: Self) -> Self;
    /// c − self·b.
    fn neg_mul_add(self, b: Self, c: Self) -> Self;
    fn neg(self) -> Self;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    fn floor(self) -> Self;
    /// self if self < b, and otherwise b.
    fn lesser(self, b: Self) -> Self;
    /// self if self > b, and otherwise b.
    fn greater(self, b: Self) -> Self;

    /// ⌊log₂ self⌋, for a positive normal number.
    fn exponent(self) -> Self;
    /// 2ᵏ for a whole k that gives a normal number.
    fn two_to_the(self) -> Self;
    /// self·2ᵏ for a whole k with |k| ≤ 2000, exact unless it overflows or underflows.
    #[inline(always)]
    fn times_power_of_two(self, k: Self) -> Self {
        // In two halves, since 2ᵏ itself may be out of range.
        let half = k.mul(Self::splat(0.5)).floor();
        self.mul(half.two_to_the()).mul(k.sub(half).two_to_the())
    }

    fn less(self, b: Self) -> Self::Mask;
    fn less_equal(self, b: Self) -> Self::Mask;
    fn equal(self, b: Self) -> Self::Mask;
    /// Where neither is NaN.
    fn ordered(self, b: Self) -> Self::Mask;
    fn select(mask: Self::Mask, then: Self, otherwise: Self) -> Self;
    /// Bit i is lane i.
    fn bits(mask: Self::Mask) -> u64;
    fn both(a: Self::Mask, b: Self::Mask) -> Self::Mask;
    #[inline(always)]
    fn all(mask: Self::Mask) -> bool {
        Self::bits(mask) == u64::MAX >> (64 - Self::WIDTH)
    }

    /// `self`, computed after whatever was put in order before. Compilers would rather finish one
    /// chain of operations before they begin the next, which leaves the processor waiting.
    #[inline(always)]
    fn in_order(self) -> Self {
        self
    }
}

/// Adding this to a number below 2⁵¹ rounds it to a whole one, held in the low bits of the sum.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;

/// 2ᵏ, for a normal result.
pub(super) const fn power_of_two(k: i64) -> f64 {
    f64::from_bits((k.wrapping_add(1023) as u64) << 52)
}
