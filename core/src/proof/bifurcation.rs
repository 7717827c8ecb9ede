//! Proof that a bifurcation of a fixed point is generic.
//!
//! The conditions and formulas are those of Kuznetsov, *Elements of Applied Bifurcation Theory*,
//! with Aq = λq, Aᵀp = λ̄p, |q| = 1 and ⟨p, q⟩ = 1.

use super::Enclosure;
use super::complex::{Complex, solve};
use super::multilinear::{Forms, Tapes};
use super::site::{Critical, CriticalSite};
use super::spectrum::count_inside;
use crate::System;
use crate::normal_form::Point;
use crate::numeric::interval::Interval;

pub(super) const OTHER_CRITICAL: &str = "another multiplier may be on the unit circle";

/// What is proved of a bifurcation: the enclosures hold a point of its kind, which is locally
/// unique. No other multiplier is on the unit circle there, there is no strong resonance, and
/// neither the coefficient nor the crossing speed is zero.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Certificate {
    /// The varied parameter.
    pub parameter: Enclosure,
    /// Each coordinate of the fixed point.
    pub state: Vec<Enclosure>,
    /// The normal form's coefficient, whose sign decides criticality.
    pub coefficient: Enclosure,
    /// The crossing speed along the branch; a fold has none.
    pub crossing_speed: Option<Enclosure>,
    /// The state and then the varied parameter, to the last digit.
    #[serde(skip)]
    pub(crate) root: Vec<f64>,
}

/// Proves the bifurcation beside `state` and `value` of the parameter `varied`, or says why not.
/// The other parameters are as typed in `system`.
pub(crate) fn certify(
    system: &System,
    varied: usize,
    critical: Critical,
    state: &[f64],
    value: f64,
) -> Result<Certificate, String> {
    let point = CriticalSite::new(system, varied, critical, state, value)?;
    let Complex { re: cos, im: sin } = point.lambda;
    if critical == Critical::NeimarkSacker
        && (sin.lo() <= 0.0 || cos.contains(0.0) || cos.contains(-0.5))
    {
        return Err("a strong resonance cannot be ruled out".to_owned());
    }
    let tapes = Tapes::new(system, varied).map_err(|error| error.to_string())?;
    let order = if matches!(critical, Critical::Fold | Critical::Transcritical) { 2 } else { 3 };
    if !tapes.are_smooth_around(&point.site, varied, order) {
        return Err("the map, or a derivative that the coefficient needs, may not exist on every \
                    side of this point"
            .to_owned());
    }
    let mut centre = Centre::new(Forms::new(&tapes, &point.site, varied), &point)?;
    if !centre.is_hyperbolic_elsewhere(critical) {
        return Err(OTHER_CRITICAL.to_owned());
    }
    let (coefficient, speed) = match critical {
        Critical::Fold => (centre.fold()? * orientation(system, &point), None),
        Critical::Flip => (centre.flip()?, Some(centre.multiplier_rate()?.re)),
        Critical::NeimarkSacker => {
            (centre.neimark_sacker()?, Some((point.lambda.conj() * centre.multiplier_rate()?).re))
        }
        Critical::Transcritical => centre.transcritical(&point.absent)?,
        Critical::Pitchfork => centre.pitchfork(&point.absent)?,
    };
    if !coefficient.has_sign() || speed.is_some_and(|speed| !speed.has_sign()) {
        return Err("the coefficient or the crossing speed cannot be told from zero".to_owned());
    }
    Ok(Certificate {
        parameter: Enclosure::of(point.site.parameters[varied]),
        state: point.site.state.iter().copied().map(Enclosure::of).collect(),
        coefficient: Enclosure::of(coefficient),
        crossing_speed: speed.map(Enclosure::of),
        root: point.site.centre,
    })
}

/// A fold's coefficient takes its sign from q. This is 1 if q points the same way as the one behind
/// the coefficient that is reported in floating point, and otherwise −1.
fn orientation(system: &System, point: &CriticalSite) -> Interval {
    let middle = |x: &[Interval]| x.iter().map(|x| x.mid()).collect::<Vec<_>>();
    let (parameters, orbit) = (&middle(&point.site.parameters), &middle(&point.site.state));
    let usual = Point { system, parameters, orbit }.eigenvectors(1.0);
    whole(usual.map_or(1.0, |q| q[point.pivot].signum()))
}

pub(super) type Proved<T> = Result<T, &'static str>;

/// The critical eigenspace.
pub(super) struct Centre<'a> {
    pub forms: Forms<'a>,
    /// The columns of A, then ∂F/∂μ.
    pub columns: Vec<Vec<Complex>>,
    lambda: Complex,
    pub q: Vec<Complex>,
    /// The conjugate of p.
    pub p_bar: Vec<Complex>,
}

pub(super) fn delta(i: usize, j: usize) -> Complex {
    if i == j { Complex::ONE } else { Complex::ZERO }
}

pub(super) fn whole(n: f64) -> Interval {
    Interval::point(n)
}

impl<'a> Centre<'a> {
    fn new(mut forms: Forms<'a>, point: &CriticalSite) -> Proved<Self> {
        let (n, lambda) = (point.q.len(), point.lambda);
        let unit = |j: usize| (0..=n).map(|i| delta(i, j)).collect::<Vec<_>>();
        let columns = (0..=n).map(|j| forms.apply(&[&unit(j)])).collect::<Proved<Vec<_>>>()?;
        let length = point.q.iter().map(|q| q.re.powi(2) + q.im.powi(2)).sum::<Interval>().sqrt();
        let q: Vec<_> = point.q.iter().map(|&q| q * (Interval::ONE / length).into()).collect();
        // (Aᵀ − λ)p̄ = 0 and qᵀp̄ = 1, bordered to a system that is regular if λ is simple.
        let bordered = |i: usize, j: usize| match (i < n, j < n) {
            (true, true) => columns[i][j] - lambda * delta(i, j),
            (false, true) => q[j],
            (_, false) => delta(i, point.pivot),
        };
        let mut p_bar = solve(bordered, &unit(n)).ok_or(OTHER_CRITICAL)?;
        p_bar.truncate(n);
        Ok(Self { forms, columns, lambda, q, p_bar })
    }

    /// Subtracting λ q p̄ᵀ, and its conjugate for a pair, moves the critical multipliers to zero
    /// and leaves the others.
    fn is_hyperbolic_elsewhere(&self, critical: Critical) -> bool {
        let (n, count) =
            (self.q.len(), if critical == Critical::NeimarkSacker { 2.0 } else { 1.0 });
        let deflated = (0..n * n).map(|at| {
            let (i, j) = (at / n, at % n);
            self.columns[j][i].re - whole(count) * (self.lambda * self.q[i] * self.p_bar[j]).re
        });
        count_inside(n, &deflated.collect::<Vec<_>>()).is_some()
    }

    /// (z − A)⁻¹ v.
    fn resolvent(&self, z: Complex, v: &[Complex]) -> Proved<Vec<Complex>> {
        solve(|i, j| z * delta(i, j) - self.columns[j][i], v).ok_or(OTHER_CRITICAL)
    }

    /// (z − A)⁻¹ B(u, v), a second-order term of the centre manifold.
    fn quadratic(&mut self, z: Complex, u: &[Complex], v: &[Complex]) -> Proved<Vec<Complex>> {
        let b = self.forms.apply(&[u, v])?;
        self.resolvent(z, &b)
    }

    /// ⟨p, B(u, v)⟩ or ⟨p, C(u, v, w)⟩.
    pub fn project(&mut self, directions: &[&[Complex]]) -> Proved<Complex> {
        let terms = self.forms.apply(directions)?.into_iter().zip(&self.p_bar);
        Ok(terms.fold(Complex::ZERO, |sum, (v, &p_bar)| sum + p_bar * v))
    }

    /// a = ⟨p, B(q, q)⟩/2. That ⟨p, ∂F/∂μ⟩ ≠ 0 follows from the regularity of the defining system.
    pub fn fold(&mut self) -> Proved<Interval> {
        let q = &self.q.clone();
        Ok(self.project(&[q, q])?.re / whole(2.0))
    }

    /// c = ⟨p, C(q, q, q) + 3B(q, (I − A)⁻¹B(q, q))⟩/6.
    fn flip(&mut self) -> Proved<Interval> {
        let q = &self.q.clone();
        let h2 = self.quadratic(Complex::ONE, q, q)?;
        Ok((self.project(&[q, q, q])?.re + whole(3.0) * self.project(&[q, &h2])?.re) / whole(6.0))
    }

    /// Re d₁, with d₁ = λ̄⟨p, C(q, q, q̄) + 2B(q, (I − A)⁻¹B(q, q̄)) + B(q̄, (λ² − A)⁻¹B(q, q))⟩/2.
    fn neimark_sacker(&mut self) -> Proved<Interval> {
        let (q, lambda) = (&self.q.clone(), self.lambda);
        let q_bar = &q.iter().map(|q| q.conj()).collect::<Vec<_>>();
        let h11 = self.quadratic(Complex::ONE, q, q_bar)?;
        let h20 = self.quadratic(lambda * lambda, q, q)?;
        let mixed = self.project(&[q, &h11])? * whole(2.0).into();
        let sum = self.project(&[q, q, q_bar])? + mixed + self.project(&[q_bar, &h20])?;
        Ok((lambda.conj() * sum).re / whole(2.0))
    }

    /// dλ/dμ = ⟨p, B(q, dx/dμ) + (∂A/∂μ)q⟩, where dx/dμ = (I − A)⁻¹ ∂F/∂μ.
    fn multiplier_rate(&mut self) -> Proved<Complex> {
        let q = &self.q.clone();
        let mut tangent = self.resolvent(Complex::ONE, &self.columns[q.len()])?;
        tangent.push(Complex::ONE);
        self.project(&[q, &tangent])
    }
}
