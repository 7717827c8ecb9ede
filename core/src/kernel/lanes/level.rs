//! Which instruction set to use.

use super::Lanes;
use super::portable::Portable;
use crate::kernel::row::Row;

/// Work on rows that is written once for every lane type.
pub trait Routine {
    type Output;
    /// Must be `#[inline(always)]`.
    fn run<L: Lanes>(self, rows: &mut [Row]) -> Self::Output;
}

/// Plain loops, for the compiler to vectorise. The closure must be `#[inline(always)]`.
pub struct Loops<F>(pub F);

impl<T, F: FnOnce() -> T> Routine for Loops<F> {
    type Output = T;

    #[inline(always)]
    fn run<L: Lanes>(self, _: &mut [Row]) -> T {
        self.0()
    }
}

/// An instruction set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Set {
    Portable,
    Neon,
    Avx2,
    Avx512,
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level(Set);

/// Where the baseline has no fused multiply-add, `f64::mul_add` would be a slow library call.
const BASELINE_FUSES: bool = cfg!(any(target_arch = "aarch64", target_feature = "fma"));

impl Level {
    /// The best level up to `cap`.
    pub(in crate::kernel) fn up_to(cap: Set) -> Self {
        let sets = [Set::Avx512, Set::Avx2, Set::Neon];
        let best = sets.into_iter().find(|&set| set <= cap && detected(set));
        Self(best.unwrap_or(Set::Portable))
    }

    pub(in crate::kernel) fn set(self) -> Set {
        self.0
    }

    #[inline]
    #[allow(unsafe_code, reason = "run-time dispatch")]
    pub(in crate::kernel) fn run<R: Routine>(self, rows: &mut [Row], routine: R) -> R::Output {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a level holds only a set that was detected.
            Set::Avx512 => unsafe { super::x86::run_avx512(rows, routine) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Set::Avx2 => unsafe { super::x86::run_avx2(rows, routine) },
            #[cfg(target_arch = "aarch64")]
            // SAFETY: as above.
            Set::Neon => unsafe { super::neon::run(rows, routine) },
            _ => run_portable(rows, routine),
        }
    }
}

/// Out of line like the others, so that they do not pay for its stack frame.
#[inline(never)]
fn run_portable<R: Routine>(rows: &mut [Row], routine: R) -> R::Output {
    routine.run::<Portable<BASELINE_FUSES>>(rows)
}

fn detected(set: Set) -> bool {
    match set {
        #[cfg(target_arch = "x86_64")]
        Set::Avx512 => is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq"),
        #[cfg(target_arch = "x86_64")]
        Set::Avx2 => is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"),
        #[cfg(target_arch = "aarch64")]
        Set::Neon => std::arch::is_aarch64_feature_detected!("neon"),
        _ => set == Set::Portable,
    }
}
