//! Test functions that change sign when multipliers cross the unit circle.
//!
//! They are read off the multipliers themselves, in O(n³) for all of them. The moduli in order of
//! size are continuous, so they see two multipliers that cross together, which no determinant
//! does, and they are blind to neutral saddles.

use num_complex::Complex64;

use super::tolerance::TEST_NOISE;
use crate::numeric::tolerance::{DOUBLE_MULTIPLIER, UNIT_CIRCLE};
use crate::path::TestFunction;

/// A function whose zeros on a path are special points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Test {
    /// A real multiplier passes `at`, which is 1 or −1, where `resting` others stay all along.
    Real { at: f64, resting: usize },
    /// The modulus of this rank passes 1, where `resting` others stay all along.
    Modulus { rank: usize, resting: usize },
    /// Another branch crosses.
    BranchPoint,
    /// A point of the cycle reaches a border. It ends a path, and is not scanned for.
    Border,
    /// The pair that a curve follows passes the angle with this cosine.
    Cosine(f64),
    /// A curve's normal-form coefficient vanishes.
    Coefficient,
}

impl Test {
    /// The tests for a path along which the multipliers are `spectra`.
    pub fn of_multipliers<'a>(spectra: impl Iterator<Item = &'a [Complex64]> + Clone) -> Vec<Self> {
        let resting = |distance: &dyn Fn(&Complex64) -> f64| {
            let count =
                |all: &[Complex64]| all.iter().filter(|m| distance(m) < UNIT_CIRCLE).count();
            spectra.clone().map(count).min().unwrap_or(0)
        };
        let real =
            [1.0, -1.0].map(|at| Self::Real { at, resting: resting(&|m| (m - at).l1_norm()) });
        let resting = resting(&|m| height(m).abs());
        let moving = spectra.clone().next().map_or(0, <[_]>::len) - resting;
        real.into_iter().chain((0..moving).map(|rank| Self::Modulus { rank, resting })).collect()
    }

    /// The value of a test on `multipliers`, given by descending modulus, and the multiplier that
    /// is critical where it vanishes: 1, −1 or the upper one of a pair.
    pub fn on(self, multipliers: &[Complex64]) -> Option<(f64, Complex64)> {
        match self {
            Self::Real { at, resting } => {
                let moving = without(multipliers, resting, |m| (m - at).l1_norm());
                Some((passing(&moving, at), at.into()))
            }
            Self::Modulus { rank, resting } => {
                let m = without(multipliers, resting, |m| height(m).abs())[rank];
                Some((height(&m), representative(m)))
            }
            _ => None,
        }
    }
}

impl TestFunction for Test {
    fn noise(self) -> f64 {
        if self.has_poles() || self.is_orientation() { 0.0 } else { TEST_NOISE }
    }

    fn is_orientation(self) -> bool {
        self == Self::BranchPoint
    }

    fn has_poles(self) -> bool {
        self == Self::Coefficient
    }
}

/// A multiplier on the unit circle as 1, −1 or the upper one of its pair. Rounding may have split a
/// double real one into a pair.
pub(crate) fn representative(multiplier: Complex64) -> Complex64 {
    match multiplier.im.abs() {
        im if im < DOUBLE_MULTIPLIER => multiplier.re.signum().into(),
        im => Complex64::new(multiplier.re, im),
    }
}

/// tanh ln |μ|, the height of μ on the Riemann sphere above the unit circle.
pub(crate) fn height(multiplier: &Complex64) -> f64 {
    let square = multiplier.norm_sqr().min(1e300);
    (square - 1.0) / (square + 1.0)
}

/// Like Π(1 − μ/at) in its sign and its zeros, but of the two smallest factors only, so that it
/// neither overflows nor underflows.
pub(crate) fn passing(multipliers: &[Complex64], at: f64) -> f64 {
    let (mut sign, mut least, mut next) = (1.0, 1.0, 1.0);
    for m in multipliers {
        if m.im == 0.0 && m.re * at > 1.0 {
            sign = -sign;
        }
        let square = (m - at).norm_sqr();
        (least, next) = (square.min(least), square.max(least).min(next));
    }
    sign * f64::sqrt(least * next)
}

/// All but the `count` multipliers of least `distance`.
pub(crate) fn without(
    multipliers: &[Complex64],
    count: usize,
    distance: impl Fn(&Complex64) -> f64,
) -> std::borrow::Cow<'_, [Complex64]> {
    let mut rest = std::borrow::Cow::from(multipliers);
    for _ in 0..count {
        let nearest =
            (0..rest.len()).min_by(|&i, &j| distance(&rest[i]).total_cmp(&distance(&rest[j])));
        if let Some(nearest) = nearest {
            rest.to_mut().remove(nearest);
        }
    }
    rest
}
