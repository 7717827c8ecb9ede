//! A sweep of one parameter.

use std::io;

use dmap::System;
use dmap::continuation::Bifurcation;
use dmap::dynamics::{Regime, Start, Sweep, SweepPoint};

use super::{
    DRAWN_NUMBERS, Uses, View, behaviour, columns, counted, extensions, numbers, range, turns,
    varied,
};
use crate::figures::{self, Scene};
use crate::format::{Csv, Document, Field};
use crate::number::rounded;
use crate::plot::Figure;

/// States of each orbit that a picture keeps.
const DRAWN_STATES: usize = 1000;

/// A sweep, and the bifurcations to mark on its picture.
#[derive(serde::Serialize)]
#[serde(transparent)]
pub struct MarkedSweep<'a> {
    /// The result.
    pub sweep: &'a Sweep,
    /// Changes of stability, of which those are marked that the orbits meet.
    #[serde(skip)]
    pub marks: &'a [Bifurcation],
}

impl MarkedSweep<'_> {
    /// How many states of each of so many `orbits` a picture needs.
    pub fn drawn_states(system: &System, orbits: usize) -> usize {
        (DRAWN_NUMBERS / orbits.max(1) / (system.dimension() + 1)).clamp(1, DRAWN_STATES)
    }
}

impl View for MarkedSweep<'_> {
    const USES: Uses = Uses::START;

    fn describe(&self, _: &System, document: &mut Document) {
        let sweep @ Sweep { transient, steps, .. } = self.sweep;
        let orbits = counted(sweep.points.len(), "orbit", "orbits");
        let carried = match sweep.start {
            Start::Upward => ", carried upward",
            Start::Downward => ", carried downward",
            _ => "",
        };
        let range = varied(&sweep.vary);
        document
            .heading(format!("Sweep of {range}: {orbits} of {transient} + {steps} steps{carried}"));
        let header = [
            sweep.vary.name(),
            "behaviour",
            "largest exponent",
            "rotation number",
            "other behaviour at",
        ];
        document.table(header, sweep.regimes.iter().map(|regime| row(sweep, regime)));
        extensions(&sweep.extensions, document);
        document.warnings(&sweep.warnings);
    }

    /// A row for each kept state, or one for an orbit without any.
    fn csv(&self, system: &System, csv: &mut Csv<'_>) -> io::Result<()> {
        let sweep = self.sweep;
        let exponents = sweep.points.first().map_or(0, |point| point.lyapunov.len());
        let mut after = vec!["status".to_owned(), "period".into()];
        after.extend((1..=exponents).map(|i| format!("lyapunov{i}")));
        after.push("unstable".into());
        let own = system.typed_names().len();
        let turns = (0..own).any(|at| system.circle(at).is_some())
            || sweep.points.iter().any(|point| point.rotation_number.is_some());
        after.extend(turns.then(|| "rotation_number".into()));
        csv.header_around(&[], &columns(&[sweep.vary.name()], system), &after)?;
        for point in &sweep.points {
            let status = point.status.to_string();
            let states = point.states.iter().chain(point.states.is_empty().then_some(&[][..]));
            for state in states {
                let state = (0..own).map(|i| state.get(i).copied().into());
                let verdict = [Field::Text(&status), point.period.into()];
                let fields = [Field::Number(point.value)].into_iter().chain(state).chain(verdict);
                let fields = fields.chain(numbers(&point.lyapunov)).chain([point.unstable.into()]);
                csv.row(fields.chain(turns.then(|| point.rotation_number.into())))?;
            }
        }
        Ok(())
    }

    fn warnings(&self) -> Vec<&String> {
        self.sweep.warnings.iter().collect()
    }

    fn figures(&self, scene: &Scene) -> Vec<Figure> {
        vec![figures::sweep(self.sweep, self.marks, scene)]
    }
}

fn row(sweep: &Sweep, regime: &Regime) -> Vec<String> {
    let typical = sweep.points.iter().filter(|point| {
        (regime.from..=regime.to).contains(&point.value)
            && point.status == regime.status
            && (regime.period.is_none() || point.period == regime.period)
    });
    let span = |of: fn(&SweepPoint) -> Option<f64>| {
        let ends = typical.clone().filter_map(of).filter(|x| !x.is_nan()).map(|x| (x, x));
        ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    };
    let exponents = span(|point| point.lyapunov.first().copied())
        .map(|(low, high)| format!("{} to {}", rounded(low, 3), rounded(high, 3)));
    let rotation = span(|point| point.rotation_number).map(|(low, high)| {
        let [low, high] = [low, high].map(|end| turns(end, regime.period));
        if low == high { low } else { format!("{low} to {high}") }
    });
    vec![
        range(regime.from, regime.to),
        behaviour(regime.status, regime.period, regime.unstable),
        exponents.unwrap_or_default(),
        rotation.unwrap_or_default(),
        match regime.exceptions {
            0 => String::new(),
            some => format!("{some} of {} values", regime.points),
        },
    ]
}
