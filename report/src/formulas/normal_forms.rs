//! What pages and articles say of a bifurcation, before it has a format.

use dmap::Vary;
use dmap::continuation::Bifurcation;
use dmap::normal_form::Kind;
use dmap::proof::Enclosure;

use crate::figures::kind_name;

pub const CONVENTION: &str = "Each form holds on the centre manifold, with critical eigenvectors of \
    unit length; for a cycle it is that of the iterated map.";

/// The forms and coefficients of Kuznetsov's *Elements of Applied Bifurcation Theory*, as MatContM
/// reports them.
pub fn form(kind: Kind) -> Option<(&'static str, &'static [&'static str])> {
    Some(match kind {
        Kind::Fold => ("w ↦ w + aw²", &["a"]),
        Kind::Flip => ("w ↦ −w + cw³", &["c"]),
        Kind::NeimarkSacker => ("w ↦ λw(1 + d₁|w|²)", &["Re d₁"]),
        Kind::Transcritical => ("w ↦ w + bwε + aw²", &["a"]),
        Kind::Pitchfork => ("w ↦ w + bwε + c₃w³", &["c₃"]),
        Kind::Cusp => ("w ↦ w + c₃w³", &["c₃"]),
        Kind::GeneralizedFlip => ("w ↦ −w + c₅w⁵", &["c₅"]),
        Kind::Chenciner => ("w ↦ λw(1 + d₁|w|² + d₂|w|⁴)", &["Re d₂ + (Im d₁)²/2"]),
        Kind::Resonance1To1 => ("(u, v) ↦ (u + v, v + au² + buv)", &["sign(a(b − 2a))"]),
        Kind::Resonance1To2 => ("(u, v) ↦ (−u + v, −v + Cu³ + Du²v)", &["4C", "−2D − 6C"]),
        Kind::Resonance1To3 => ("w ↦ λw + Bw̄² + Cw|w|²", &["(Re(λ²C)/|B|² − 1)/3"]),
        Kind::Resonance1To4 => ("w ↦ iw + Cw|w|² + Dw̄³", &["Re(−iC/|D|)", "Im(−iC/|D|)"]),
        Kind::FoldFlip => ("(u, v) ↦ (u + au²/2 + bv²/2, −v + euv)", &["a/(2e)", "be/2"]),
        Kind::FoldNeimarkSacker => (
            "(u, z) ↦ (u + f₂₀₀u² + f₀₁₁|z|² + f₃₀₀u³ + f₁₁₁u|z|², λz + g₁₁₀uz + g₂₁₀u²z + g₀₂₁z|z|²)",
            &[
                "sign(f₂₀₀f₀₁₁)",
                "g₁₁₀/f₂₀₀",
                "(f₀₁₁g₂₁₀ + g₁₁₀(f₁₁₁/2 + Re(g₀₂₁/λ)) − f₂₀₀g₀₂₁)/(f₀₁₁f₂₀₀²)",
                "f₃₀₀/f₂₀₀²",
            ],
        ),
        Kind::FlipNeimarkSacker => (
            "(u, z) ↦ (−u + f₃₀₀u³ + f₁₁₁u|z|², λz + g₂₁₀u²z + g₀₂₁z|z|²)",
            &["−f₃₀₀", "−f₁₁₁", "Re(g₂₁₀/λ)", "Re(g₀₂₁/λ)"],
        ),
        Kind::DoubleNeimarkSacker => (
            "(z₁, z₂) ↦ (λ₁z₁ + f₂₁₀₀z₁|z₁|² + f₁₀₁₁z₁|z₂|², λ₂z₂ + g₁₁₁₀z₂|z₁|² + g₀₀₂₁z₂|z₂|²)",
            &["Re(f₂₁₀₀/λ₁)", "Re(f₁₀₁₁/λ₁)/2", "Re(g₁₁₁₀/λ₂)/2", "Re(g₀₀₂₁/λ₂)"],
        ),
        _ => return None,
    })
}

/// `supercritical flip of a cycle of period 2 at h = 1.2`.
pub fn title(
    located: &Bifurcation,
    varied: &[Vary],
    assignment: impl Fn(&str, f64) -> String,
) -> String {
    let values = varied
        .iter()
        .filter_map(|vary| Some(assignment(vary.name(), located.parameters.get(vary.name())?)));
    format!(
        "{}{}{}{} at {}",
        located.direction.map(|which| format!("{which} ")).unwrap_or_default(),
        located.criticality.map(|which| format!("{which} ")).unwrap_or_default(),
        match kind_name(located.kind) {
            noun if ["flip", "fold", "resonance", "collision"]
                .iter()
                .any(|end| noun.ends_with(end)) =>
                noun,
            adjective => adjective + " point",
        },
        if located.period > 1 {
            format!(" of a cycle of period {}", located.period)
        } else {
            String::new()
        },
        values.collect::<Vec<_>>().join(", ")
    )
}

pub fn collision(located: &Bifurcation) -> Option<String> {
    let doubles = located.doubling == Some(true);
    let more = if doubles { "; a cycle of twice the period also ends there" } else { "" };
    Some(format!("{}{more}", located.collision?))
}

/// What a proof bounds.
pub enum Bounded<'a> {
    Name(&'a str),
    Words(&'static str),
}

/// All that is proved of a point, if anything is.
pub fn bounds<'a>(
    located: &'a Bifurcation,
    vary: &'a Vary,
    variables: &[&'a str],
) -> Option<Vec<(Bounded<'a>, &'a Enclosure)>> {
    let certificate = located.certificate.as_ref()?;
    let names = [vary.name()].into_iter().chain(variables.iter().copied()).map(Bounded::Name);
    let place = names.zip([&certificate.parameter].into_iter().chain(&certificate.state));
    let coefficient = (Bounded::Words("coefficient"), &certificate.coefficient);
    let speed = certificate.crossing_speed.iter().map(|of| (Bounded::Words("crossing speed"), of));
    Some(place.chain([coefficient]).chain(speed).collect())
}

/// Why a proof that was tried failed.
pub fn unproved(located: &Bifurcation) -> Option<String> {
    located.uncertified_because.as_ref().map(|reason| format!("Not proved: {reason}."))
}
