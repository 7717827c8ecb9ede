//! Which multipliers are critical, and what that alone says of the kind.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Kind;
use super::linearization::{Linearization, Obstacle};
use super::tolerance::{CRITICAL, SPLIT};

/// One block of the linear part on the centre manifold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mode {
    /// A simple multiplier ±1.
    Real(f64),
    /// A Jordan block at ±1.
    Double(f64),
    /// The pair whose upper multiplier is nearest to this.
    Pair(Complex64),
    /// The pair at the angle 2π/3 or 2π/4, by that denominator.
    Resonant(u8),
}

impl Mode {
    /// The simple mode of a multiplier on the unit circle.
    pub fn of(multiplier: Complex64) -> Self {
        match multiplier.im {
            0.0 => Self::Real(multiplier.re.signum()),
            im => Self::Pair(Complex64::new(multiplier.re, im.abs())),
        }
    }

    /// Its multiplier, or the upper one.
    pub fn multiplier(self) -> Complex64 {
        match self {
            Self::Real(sign) | Self::Double(sign) => sign.into(),
            Self::Pair(lambda) => lambda,
            Self::Resonant(order) => Complex64::cis(TAU / f64::from(order)),
        }
    }

    fn size(self) -> usize {
        if matches!(self, Self::Real(_)) { 1 } else { 2 }
    }
}

/// The place of the multiplier nearest to `target`.
pub(super) fn nearest(multipliers: &[Complex64], target: Complex64) -> Option<usize> {
    let distance = |&at: &usize| (multipliers[at] - target).norm_sqr();
    (0..multipliers.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// The critical multipliers of a point.
pub(super) struct Spectrum {
    /// First 1, then −1, then the pairs, the one that was expected before any other.
    pub modes: Vec<Mode>,
    /// Whether some other multiplier is outside the unit circle.
    pub unstable: bool,
}

impl Spectrum {
    /// The modes on the unit circle. The `expected` ones count however far off they are, since a
    /// long cycle's multipliers move fast.
    pub fn new(site: &Linearization<'_>, expected: &[Mode]) -> Self {
        let multipliers = &site.multipliers;
        let (mut rest, mut modes) = (multipliers.to_vec(), Vec::new());
        let mut expected = expected.to_vec();
        for sign in [1.0, -1.0] {
            let double = Mode::Double(sign);
            if !expected.contains(&double) && is_double(site, sign) {
                expected.retain(|mode| (mode.multiplier() - sign).norm() > 10.0 * SPLIT);
                expected.push(double);
            }
        }
        let mut expected = expected.into_iter();
        let on_circle = |z: &&Complex64| (z.norm() - 1.0).abs() < CRITICAL;
        while let Some(mode) =
            expected.next().or_else(|| rest.iter().find(on_circle).copied().map(Mode::of))
        {
            let lambda = mode.multiplier();
            for target in [lambda, lambda.conj()].into_iter().take(mode.size()) {
                nearest(&rest, target).map(|at| rest.remove(at));
            }
            modes.push(mode);
        }
        modes.sort_by_key(|mode| match *mode {
            Mode::Real(sign) => -sign as i8,
            _ => 2,
        });
        if let [Mode::Pair(near)] = modes[..] {
            let lambda = nearest(multipliers, near).map_or(near, |at| multipliers[at]);
            let is_at = |mode: &Mode| (mode.multiplier().arg() - lambda.arg()).abs() < CRITICAL;
            modes[0] = [3, 4].map(Mode::Resonant).into_iter().find(is_at).unwrap_or(modes[0]);
        }
        Self { modes, unstable: rest.iter().any(|z| z.norm() > 1.0) }
    }

    /// The generic bifurcation with these critical multipliers.
    pub fn kind(&self) -> Result<Kind, Obstacle> {
        use Mode::{Double, Pair, Real, Resonant};
        Ok(match self.modes[..] {
            [] => return Err(Obstacle::Absent),
            [Real(1.0)] => Kind::Fold,
            [Real(_)] => Kind::Flip,
            [Pair(_)] => Kind::NeimarkSacker,
            [Double(1.0)] => Kind::Resonance1To1,
            [Double(_)] => Kind::Resonance1To2,
            [Resonant(3)] => Kind::Resonance1To3,
            [Resonant(_)] => Kind::Resonance1To4,
            [Real(1.0), Real(-1.0)] => Kind::FoldFlip,
            [Real(1.0), Pair(_)] => Kind::FoldNeimarkSacker,
            [Real(_), Pair(_)] => Kind::FlipNeimarkSacker,
            [Pair(_), Pair(_)] => Kind::DoubleNeimarkSacker,
            _ => return Err(self.crowded()),
        })
    }

    pub fn crowded(&self) -> Obstacle {
        Obstacle::Crowded(self.modes.iter().map(|mode| mode.size()).sum())
    }
}

/// Whether two multipliers are a double one at `sign`. Only a Jordan block explains a visible gap:
/// a small step of a differential equation has distinct multipliers that are as close.
fn is_double(site: &Linearization<'_>, sign: f64) -> bool {
    let near = site.multipliers.iter().map(|z| z - sign).filter(|offset| offset.norm() < SPLIT);
    let [a, b] = near.collect::<Vec<_>>()[..] else { return false };
    (a + b).norm() < CRITICAL && (a.norm() < CRITICAL || site.axes(&[Mode::Double(sign)]).is_ok())
}
