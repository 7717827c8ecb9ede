//! What a point implies nearby, in one line. Attracting and repelling are meant within the centre
//! manifold. The unfoldings are those of Kuznetsov's *Elements*.

use num_complex::Complex64;

use super::Kind;
use super::linearization::Linearization;
use super::spectrum::Mode;
use crate::model::wording::solutions;

/// The kind as it reads in a sentence.
pub(super) fn name(kind: Kind) -> String {
    let name = kind.to_string().replace("neimark-sacker", "Neimark-Sacker");
    match name.strip_prefix("resonance-") {
        Some(ratio) => format!("{ratio} resonance"),
        None => name.replace("chenciner", "Chenciner").replace("generalized-", "generalized "),
    }
}

fn behaviour(attracts: bool) -> &'static str {
    if attracts { "attracts" } else { "repels" }
}

pub(super) fn circle(period: usize) -> String {
    match period {
        1 => "invariant circle".to_owned(),
        _ => format!("chain of {period} invariant circles"),
    }
}

impl Linearization<'_> {
    /// The side of the point on which the parameter's excess has this `sign`.
    pub fn side(&self, varied: usize, sign: f64) -> String {
        let name = self.system.parameter_names()[varied];
        format!("for {} {name}", if sign > 0.0 { "larger" } else { "smaller" })
    }
}

/// The generic picture near a point of codimension 2 with these coefficients.
pub(super) fn implication(kind: Kind, values: &[Complex64], modes: &[Mode], k: usize) -> String {
    let first = values[0].re;
    let acts = behaviour(first < 0.0);
    let either = |holds: bool, yes: &'static str, no: &'static str| if holds { yes } else { no };
    // The mixed state of the amplitude equations has complex eigenvalues that cross the axis only
    // if p₁₁p₂₂ < 0 and p₁₁p₂₂ > p₁₂p₂₁. The cross terms are listed divided by `halved`.
    let has_tori = |halved: f64| {
        let (own, cross) = (first * values[3].re, values[1].re * values[2].re * halved * halved);
        own < 0.0 && own > cross
    };
    match kind {
        Kind::Cusp => format!(
            "two fold curves meet; between them lie three {}, and the outer two {}",
            solutions(k),
            either(first < 0.0, "attract, with hysteresis", "repel")
        ),
        Kind::DegenerateTranscritical => format!(
            "the transcritical point turns from forward to backward, and a fold curve touches its \
             curve; between the two lie three {}",
            solutions(k)
        ),
        Kind::DegeneratePitchfork => format!(
            "the pitchfork changes criticality; nearby two pairs of {} meet in folds, and the outer \
             ones {}",
            solutions(k),
            either(first < 0.0, "attract", "repel")
        ),
        Kind::GeneralizedFlip => format!(
            "the flip changes criticality; nearby two {}-cycles meet in a fold, and the larger {}",
            2 * k,
            behaviour(first > 0.0)
        ),
        Kind::Chenciner => format!(
            "the Neimark-Sacker curve changes criticality; nearby two invariant circles coexist \
             and merge, and the outer one {acts}"
        ),
        Kind::Resonance1To1 => format!(
            "a Neimark-Sacker curve ends on a fold curve; its circle {acts}, and breaks up in a \
             homoclinic tangle"
        ),
        Kind::Resonance1To2 => format!(
            "a Neimark-Sacker curve ends on a flip curve; its circle {}, and the {}-cycle {}",
            behaviour(values[1].re < 0.0),
            2 * k,
            either(
                first < 0.0,
                "has a Neimark-Sacker curve of its own",
                "is a saddle with a heteroclinic tangle"
            )
        ),
        Kind::Resonance1To3 => format!(
            "a saddle cycle of period {} lies close by; the invariant circle {acts}, and breaks up against it",
            3 * k
        ),
        Kind::Resonance1To4 => format!(
            "the invariant circle {acts}; {}-cycles {}",
            4 * k,
            either(
                first.hypot(values[1].re) > 1.0,
                "are born in pairs on two fold curves that start here",
                "of saddle type lie close by and break it up"
            )
        ),
        Kind::FoldFlip => format!(
            "a fold curve touches a flip curve; the {}-cycle {}",
            2 * k,
            either(
                values[1].re > 0.0,
                "has a Neimark-Sacker curve that starts here",
                "is a saddle"
            )
        ),
        Kind::FoldNeimarkSacker => format!(
            "a fold curve touches a Neimark-Sacker curve; the invariant circle {}",
            either(
                first * (values[1] / modes[1].multiplier()).re < 0.0,
                "can give birth to a torus",
                "is a saddle"
            )
        ),
        Kind::FlipNeimarkSacker => format!(
            "a flip curve crosses a Neimark-Sacker curve; doubled invariant circles exist nearby{}",
            either(has_tori(1.0), ", and may give birth to tori", "")
        ),
        _ => format!(
            "two Neimark-Sacker curves cross; two-dimensional tori exist nearby{}",
            either(has_tori(2.0), ", and may give birth to three-dimensional ones", "")
        ),
    }
}
