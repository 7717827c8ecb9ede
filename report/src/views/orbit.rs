//! One orbit.

use std::io;

use dmap::System;
use dmap::dynamics::Orbit;

use super::{DRAWN_NUMBERS, Uses, View, behaviour, columns, numbers, turns};
use crate::figures::{self, Scene};
use crate::format::{Csv, Document, Field};
use crate::number::{self, rounded, short};
use crate::plot::Figure;
use crate::states;

/// An orbit of which a summary lists only the first states; a picture needs many more.
#[derive(serde::Serialize)]
#[serde(transparent)]
pub struct Excerpt<'a> {
    /// The result.
    pub orbit: &'a Orbit,
    /// How many states a summary lists.
    #[serde(skip)]
    pub listed: usize,
}

impl Excerpt<'_> {
    /// How many states a picture can use.
    pub fn drawn_states(system: &System) -> usize {
        DRAWN_NUMBERS / (system.dimension() + 1)
    }
}

impl View for Excerpt<'_> {
    const USES: Uses = Uses::START;

    fn describe(&self, system: &System, document: &mut Document) {
        let Self { orbit: orbit @ Orbit { transient, steps, .. }, listed } = *self;
        let status = behaviour(orbit.status, orbit.period, orbit.unstable);
        document.heading(format!(
            "Orbit from {}, {transient} + {steps} steps: {status}",
            states::values(system, &orbit.start)
        ));
        if let past @ [_, ..] = &states::given_past(system, &orbit.start)[..] {
            let past = past.iter().map(|(name, value)| format!("{name} = {}", short(*value)));
            document.paragraph(format!("Before that: {}", number::list(past.collect())));
        }
        if let Some(step) = orbit.escape_step {
            document.paragraph(format!("Lost at step {step}."));
        } else if !orbit.lyapunov.is_empty() {
            let exponents =
                orbit.lyapunov.iter().zip(&orbit.lyapunov_errors).map(|(value, error)| {
                    let error = error.is_finite().then(|| format!(" ± {}", rounded(*error, 2)));
                    short(*value) + &error.unwrap_or_default()
                });
            document
                .paragraph(format!("Lyapunov exponents: {}", number::list(exponents.collect())));
        }
        if let Some(limit) = &orbit.limit {
            let points = limit.iter().map(|state| states::values(system, state));
            document.paragraph(format!("Limit: {}", number::list(points.collect())));
        }
        if let Some(dimension) = orbit.kaplan_yorke {
            document.paragraph(format!("Kaplan-Yorke dimension: {}", rounded(dimension, 4)));
        }
        if let Some(rotation) = orbit.rotation_number {
            let curves =
                orbit.curves.filter(|&curves| curves > 1).map(|n| format!(", on {n} curves"));
            document.paragraph(format!(
                "Rotation number: {}{}",
                turns(rotation, orbit.period),
                curves.unwrap_or_default()
            ));
        }
        let states = orbit.states.iter().take(listed);
        let digits: Vec<_> =
            (0..system.typed_names().len()).map(|at| digits(states.clone(), at)).collect();
        let rows = (*transient..).zip(states).map(|(step, state)| {
            let coordinates = state.iter().zip(&digits).map(|(x, digits)| rounded(*x, *digits));
            vec![step.to_string(), number::tuple(coordinates.collect())]
        });
        document.table(["step".to_owned(), states::names(system)], rows);
        if orbit.escape_step.is_none() && orbit.states.len().min(listed) <= *steps {
            document.paragraph("The orbit has more states than are listed.");
        }
        document.warnings(&orbit.warnings);
    }

    fn csv(&self, system: &System, csv: &mut Csv<'_>) -> io::Result<()> {
        csv.header_around(&["step"], &columns(&[], system), &[""; 0])?;
        let own = system.typed_names().len();
        (self.orbit.transient..).zip(self.orbit.states.iter()).try_for_each(|(step, state)| {
            csv.row([Field::Count(step)].into_iter().chain(numbers(&state[..own])))
        })
    }

    fn warnings(&self) -> Vec<&String> {
        self.orbit.warnings.iter().collect()
    }

    fn figures(&self, scene: &Scene) -> Vec<Figure> {
        vec![figures::orbit(self.orbit, scene)]
    }
}

/// Six, or more where variable `at` moves little for its size, so that the motion shows.
fn digits<'a>(states: impl Iterator<Item = &'a [f64]> + Clone, at: usize) -> usize {
    let values = || states.clone().map(|state| state[at]);
    let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
    match (high.abs() / (high - low)).log10() {
        shared @ 3.0..12.0 => shared as usize + 4,
        _ => 6,
    }
}
