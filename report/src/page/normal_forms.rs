//! Each bifurcation with its normal form, its coefficients and its proof.

use dmap::Vary;
use dmap::continuation::Bifurcation;
use dmap::normal_form::Coefficient;

use super::{escaped, math};
use crate::formulas::normal_forms::{self, Bounded, bounds, collision, form, unproved};
use crate::number::{self, typeset};

pub fn title(located: &Bifurcation, varied: &[Vary], digits: usize) -> String {
    normal_forms::title(located, varied, |name, value| math::assignment(name, value, digits))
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
    facts.extend(collision(located).map(|collision| ("Collision", collision)));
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
    let Some(bounds) = bounds(located, vary, variables) else {
        let untried = || "None was tried; the point is located numerically.".to_owned();
        return unproved(located).map_or_else(untried, |reason| escaped(&reason));
    };
    let bounds = bounds.into_iter().map(|(what, enclosure)| {
        let name = match what {
            Bounded::Name(name) => math::name(name),
            Bounded::Words(words) => words.to_owned(),
        };
        let [low, high] =
            [enclosure.low, enclosure.high].map(|end| number::exact(end).replace('-', "−"));
        format!("<br>{name}&nbsp;∈ [{low}, {high}]")
    });
    format!("Interval arithmetic proves such a point, with{}", bounds.collect::<String>())
}
