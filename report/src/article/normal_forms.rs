//! Each bifurcation with its normal form, its coefficients and its proof.

use dmap::Vary;
use dmap::continuation::Bifurcation;
use dmap::derive::Symbol;
use dmap::normal_form::Coefficient;

use super::assignment;
use crate::format::latex::{self, Names, math};
use crate::formulas::normal_forms::{Bounded, bounds, collision, form, title, unproved};
use crate::number::{self, exact, rounded};

pub fn paragraph(
    located: &Bifurcation,
    varied: &[Vary],
    variables: &[&str],
    names: &Names,
) -> String {
    let mut title = title(located, varied, |name, value| assignment(name, value, 10));
    title[..1].make_ascii_uppercase();
    let state = variables.iter().zip(&located.state).map(|(name, x)| assignment(name, *x, 10));
    let mut text =
        format!("\\paragraph{{{title}.}}\nThe state is {}.", number::list(state.collect()));
    if let Some((form, coefficients)) = form(located.kind) {
        let values = coefficients.iter().zip(&located.coefficients);
        let values: Vec<_> = values
            .map(|(name, value)| format!("${} = {}$", math(name), coefficient(*value)))
            .collect();
        text += &match values.join(", ") {
            none if none.is_empty() => format!(" The normal form is\n\\[ {}. \\]", math(form)),
            values => format!(" The normal form is\n\\[ {}, \\]\nwith {values}.", math(form)),
        };
    }
    text.extend(collision(located).map(|collision| format!("\nThe collision is: {collision}.")));
    if let Some(speed) = located.crossing_speed {
        text += &format!("\nThe crossing speed is ${}$.", latex::number(&rounded(speed, 10)));
    }
    text + "\n" + &proof(located, &varied[0], variables, names)
}

fn coefficient(value: Coefficient) -> String {
    let text = match value {
        Coefficient::Real(value) => rounded(value, 10),
        Coefficient::Complex(value) => number::complex(value),
    };
    Names::default().typeset(&text).replace('$', "")
}

/// The bounds are printed in full, since rounded ones would no longer be proved.
fn proof(located: &Bifurcation, vary: &Vary, variables: &[&str], names: &Names) -> String {
    let Some(bounds) = bounds(located, vary, variables) else {
        let untried = || "No proof was tried; the point is located numerically.".to_owned();
        return unproved(located).map_or_else(untried, |reason| names.typeset(&reason));
    };
    let rows = bounds.into_iter().map(|(what, enclosure)| {
        let what = match what {
            Bounded::Name(name) => Symbol::new(name).latex,
            Bounded::Words(words) => format!("\\text{{{words}}}"),
        };
        let [low, high] = [enclosure.low, enclosure.high].map(|end| latex::number(&exact(end)));
        format!("{what} &\\in [{low},\\ {high}]")
    });
    let rows = rows.collect::<Vec<_>>().join(", \\\\\n");
    let display = latex::breakable(&format!("\\begin{{align*}}\n{rows}.\n\\end{{align*}}"));
    format!("Interval arithmetic proves such a point, with\n{display}")
}
