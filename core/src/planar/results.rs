//! The quantities that papers print.

use std::collections::BTreeMap;

use num_complex::Complex64;

use super::Basis;
use super::tolerance::CRITICAL;

/// A flip. On the centre manifold the map is −U + φ₁U² + φ₂Uε + φ₃U²ε + φ₄Uε² + φ₅U³, where ε is
/// the parameter's excess and T(U, V) the offset from the fixed point, which moves with ε.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Flip {
    /// The multiplier that is not −1.
    pub lambda2: f64,
    /// T, by rows.
    pub basis: Basis,
    /// h₂₀ and h₁₁ of the centre manifold V = h₂₀U² + h₁₁Uε.
    pub centre_manifold: [f64; 2],
    /// φ₁ to φ₅.
    pub phi: [f64; 5],
    /// 2φ₂ and 2(φ₅ + φ₁²). Neither may vanish; a positive second one is supercritical.
    pub discriminants: [f64; 2],
    /// The flip coefficient c, which does not depend on T.
    pub coefficient: f64,
    /// dλ/dp along the branch, which is φ₂.
    pub crossing_speed: f64,
    /// Every step on the way, under the name that `dmap derive` gives it.
    pub steps: BTreeMap<String, f64>,
}

/// A Neimark-Sacker point. With T(U, V) the offset from the fixed point and z = U + iV, the map is
/// λz + ξ₂₀z² + ξ₁₁zz̄ + ξ₀₂z̄² + ξ₂₁z²z̄ + ….
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct NeimarkSacker {
    /// The multiplier of z: the upper one, unless the caller's basis turns the other way.
    pub lambda: Complex64,
    /// T, by rows.
    pub basis: Basis,
    /// ξ₂₀.
    pub xi20: Complex64,
    /// ξ₁₁.
    pub xi11: Complex64,
    /// ξ₀₂.
    pub xi02: Complex64,
    /// ξ₂₁.
    pub xi21: Complex64,
    /// Guckenheimer and Holmes's Ω. Negative is supercritical.
    pub omega: f64,
    /// Re d₁, which does not depend on T.
    pub coefficient: f64,
    /// d|λ|/dp along the branch.
    pub crossing_speed: f64,
    /// The trace less 2 cos(2π/k) for k = 1 to 4. The theorem needs each to differ from 0.
    pub non_resonance: [f64; 4],
    /// Every step on the way, under the name that `dmap derive` gives it.
    pub steps: BTreeMap<String, f64>,
    /// Any strong resonance, at which Ω decides nothing.
    pub warnings: Vec<String>,
}

fn basis(steps: &BTreeMap<String, f64>) -> Basis {
    [["T11", "T12"], ["T21", "T22"]].map(|row| row.map(|name| steps[name]))
}

impl Flip {
    pub(super) fn new(steps: BTreeMap<String, f64>) -> Self {
        let value = |name: &str| steps[name];
        Self {
            lambda2: value("lambda2"),
            basis: basis(&steps),
            centre_manifold: ["h20", "h11"].map(value),
            phi: ["phi1", "phi2", "phi3", "phi4", "phi5"].map(value),
            discriminants: ["discriminant1", "discriminant2"].map(value),
            coefficient: value("coefficient"),
            crossing_speed: value("crossing_speed"),
            steps,
        }
    }
}

impl NeimarkSacker {
    pub(super) fn new(steps: BTreeMap<String, f64>) -> Self {
        let value = |name: &str| steps[name];
        let complex =
            |name| Complex64::new(value(&format!("{name}_re")), value(&format!("{name}_im")));
        let non_resonance = [1, 2, 3, 4].map(|k| value(&format!("resonance{k}")));
        let resonant = (1..).zip(non_resonance).filter(|(_, distance)| distance.abs() < CRITICAL);
        let warning = |(k, _)| format!("this is a 1:{k} resonance, where omega decides nothing");
        Self {
            lambda: Complex64::new(value("lambda_re"), value("sine")),
            basis: basis(&steps),
            xi20: complex("xi20"),
            xi11: complex("xi11"),
            xi02: complex("xi02"),
            xi21: complex("xi21"),
            omega: value("omega"),
            coefficient: value("coefficient"),
            crossing_speed: value("crossing_speed"),
            non_resonance,
            warnings: resonant.map(warning).collect(),
            steps,
        }
    }
}
