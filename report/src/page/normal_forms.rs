//! Each bifurcation with its normal form, its coefficients and its proof.

use dmap::Vary;
use dmap::continuation::Bifurcation;
use dmap::normal_form::{Coefficient, Kind};

use super::{escaped, math};
use crate::figures::kind_name;
use crate::number::{self, typeset};

/// The forms and coefficients of Kuznetsov's *Elements of Applied Bifurcation Theory*, as MatContM
/// reports them.
fn form(kind: Kind) -> Option<(&'static str, &'static [&'static str])> {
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
pub fn title(located: &Bifurcation, varied: &[Vary], digits: usize) -> String {
    let values = varied.iter().filter_map(|vary| {
        Some(math::assignment(vary.name(), located.parameters.get(vary.name())?, digits))
    });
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

pub fn card(located: &Bifurcation, varied: &[Vary], variables: &[&str]) -> String {
    let state =
        variables.iter().zip(&located.state).map(|(name, x)| math::assignment(name, *x, 10));
    let mut facts = vec![("State", number::list(state.collect()))];
    if let Some((form, names)) = form(located.kind) {
        let values = names.iter().zip(&located.coefficients).map(|(name, value)| {
            format!("<span class=\"whole\">{} = {}</span>", formula(name), coefficient(*value))
        });
        let values = values.collect::<Vec<_>>().join(", ");
        let with = if values.is_empty() { "" } else { ", with " };
        facts.push(("Normal form", format!("{}{with}{values}", formula(form))));
    }
    facts.extend(located.collision.map(|collision| {
        let doubles = located.doubling == Some(true);
        let more = if doubles { "; a cycle of twice the period also ends there" } else { "" };
        ("Collision", format!("{collision}{more}"))
    }));
    facts.extend(located.crossing_speed.map(|speed| ("Crossing speed", typeset(speed, 10))));
    facts.push(("Proof", proof(located, &varied[0], variables)));
    let facts = facts.into_iter().map(|(term, fact)| format!("<dt>{term}</dt><dd>{fact}</dd>\n"));
    format!(
        "<section class=\"point\">\n<h4>{}</h4>\n<dl>\n{}</dl>\n</section>\n",
        title(located, varied, 10),
        facts.collect::<String>()
    )
}

fn coefficient(value: Coefficient) -> String {
    match value {
        Coefficient::Real(value) => typeset(value, 10),
        Coefficient::Complex(value) => number::complex(value).replace('-', "−"),
    }
}

/// Sets the letters of a one-line formula in italics, and its subscripts as such.
fn formula(text: &str) -> String {
    let (mut html, mut rest) = (String::new(), text);
    while let Some(c) = rest.chars().next() {
        let word = ["Re", "Im", "sign"].into_iter().find(|word| rest.starts_with(word));
        html += &match (word, c) {
            (Some(word), _) => word.to_owned(),
            (_, '₀'..='₉') => format!("<sub>{}</sub>", u32::from(c) - u32::from('₀')),
            (_, '\u{304}') => String::new(),
            _ if rest[c.len_utf8()..].starts_with('\u{304}') => {
                format!("<i class=\"conjugate\">{c}</i>")
            }
            _ if c.is_alphabetic() => format!("<i>{c}</i>"),
            _ => c.to_string(),
        };
        rest = &rest[word.map_or(c.len_utf8(), str::len)..];
    }
    html
}

/// The bounds are printed in full, since rounded ones would no longer be proved.
fn proof(located: &Bifurcation, vary: &Vary, variables: &[&str]) -> String {
    let Some(certificate) = &located.certificate else {
        return match &located.uncertified_because {
            Some(reason) => format!("Not proved: {}.", escaped(reason)),
            None => "None was tried; the point is located numerically.".to_owned(),
        };
    };
    let names = [vary.name()].into_iter().chain(variables.iter().copied()).map(math::name);
    let place = names.zip([&certificate.parameter].into_iter().chain(&certificate.state));
    let coefficient = ("coefficient".to_owned(), &certificate.coefficient);
    let speed = certificate.crossing_speed.iter().map(|speed| ("crossing speed".to_owned(), speed));
    let bounds = place.chain([coefficient]).chain(speed).map(|(name, enclosure)| {
        let [low, high] =
            [enclosure.low, enclosure.high].map(|end| number::exact(end).replace('-', "−"));
        format!("<br>{name}&nbsp;∈ [{low}, {high}]")
    });
    format!("Interval arithmetic proves such a point, with{}", bounds.collect::<String>())
}
