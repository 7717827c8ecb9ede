//! What an axis shows of a state: a variable, or a sum of several.

use std::io;

use dmap::System;

use super::scene::refusal;
use crate::number::typeset;
use crate::plot::Axis;

/// The most that a user may choose.
const MOST: usize = 12;

#[derive(Clone)]
pub struct Shown {
    pub axis: Axis,
    /// Each weight with the index of its variable.
    terms: Vec<(f64, usize)>,
    /// Its range, if it is an angle.
    pub circle: Option<(f64, f64)>,
}

impl Shown {
    pub fn variable(system: &System, at: usize) -> Self {
        let axis = Axis::of(system.state_names()[at]);
        Self { axis, terms: vec![(1.0, at)], circle: system.circle(at) }
    }

    /// Those that are `chosen`, or if none is, the variables that have an equation.
    pub fn list(system: &System, chosen: &[String]) -> io::Result<Vec<Self>> {
        match chosen.len() {
            0 => Ok((0..system.typed_names().len()).map(|at| Self::variable(system, at)).collect()),
            1..=MOST => chosen.iter().map(|text| Self::parse(system, text)).collect(),
            _ => Err(refusal(format!("a picture shows at most {MOST} variables or sums"))),
        }
    }

    /// `N`, `N+P` or `2*N-P`.
    fn parse(system: &System, text: &str) -> io::Result<Self> {
        let names = system.typed_names();
        let spaced =
            text.replace('−', "-").split_whitespace().collect::<String>().replace('-', "+-");
        let term = |term: &str| {
            let (sign, term) = term.strip_prefix('-').map_or((1.0, term), |rest| (-1.0, rest));
            let (weight, name) = term.split_once('*').unwrap_or(("1", term));
            let weight = weight.parse().ok().filter(|weight: &f64| weight.is_normal())?;
            Some((sign * weight, names.iter().position(|known| *known == name)?))
        };
        let terms = spaced.strip_prefix('+').unwrap_or(&spaced).split('+').map(term);
        let Some(terms) = terms.collect::<Option<Vec<_>>>() else {
            let known = crate::number::list(names.iter().map(|&name| name.to_owned()).collect());
            return Err(refusal(format!(
                "cannot show `{text}`: give one of {known}, or a sum of them"
            )));
        };
        if let [(1.0, at)] = terms[..] {
            return Ok(Self::variable(system, at));
        }
        let label = terms.iter().enumerate().map(|(place, &(weight, at))| {
            let signs = if place == 0 { ["", "−"] } else { [" + ", " − "] };
            let size = if weight.abs() == 1.0 { String::new() } else { typeset(weight.abs(), 6) };
            format!("{}{size}${}$", signs[usize::from(weight < 0.0)], names[at])
        });
        Ok(Self { axis: Axis::new(label.collect::<String>()).named(text), terms, circle: None })
    }

    pub fn of(&self, state: &[f64]) -> f64 {
        self.terms.iter().map(|&(weight, at)| weight * state[at]).sum()
    }

    /// Its least and greatest value over a box.
    pub fn over(&self, sides: &[(f64, f64)]) -> (f64, f64) {
        self.terms.iter().fold((0.0, 0.0), |(low, high), &(weight, at)| {
            let (a, b) = (weight * sides[at].0, weight * sides[at].1);
            (low + a.min(b), high + a.max(b))
        })
    }

    /// Whether it is one variable.
    pub fn is_plain(&self) -> bool {
        self.terms.len() == 1
    }

    /// Whether a line from `a` to `b` would cross its seam.
    pub fn wraps(&self, a: &[f64], b: &[f64]) -> bool {
        self.circle.is_some_and(|(low, high)| (self.of(a) - self.of(b)).abs() > (high - low) / 2.0)
    }
}
