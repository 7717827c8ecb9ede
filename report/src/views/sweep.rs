//! A sweep of one parameter.

use std::io;

use dmap::System;
use dmap::continuation::Bifurcation;
use dmap::dynamics::{Regime, Start, Sweep};

use super::{DRAWN_NUMBERS, Uses, View, behaviour, columns, counted, numbers, range, varied};
use crate::figures;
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
    /// Those are marked that the orbits meet.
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
        let header = [sweep.vary.name(), "behaviour", "largest exponent", "other behaviour at"];
        document.table(header, sweep.regimes.iter().map(|regime| row(sweep, regime)));
        document.warnings(&sweep.warnings);
    }

    /// A row for each kept state, or one for an orbit without any.
    fn csv(&self, system: &System, csv: &mut Csv<'_>) -> io::Result<()> {
        let sweep = self.sweep;
        let exponents = sweep.points.first().map_or(0, |point| point.lyapunov.len());
        let mut after = vec!["status".to_owned(), "period".into()];
        after.extend((1..=exponents).map(|i| format!("lyapunov{i}")));
        after.push("unstable".into());
        csv.header_around(&[], &columns(&[sweep.vary.name()], system), &after)?;
        for point in &sweep.points {
            let status = point.status.to_string();
            let states = point.states.iter().chain(point.states.is_empty().then_some(&[][..]));
            for state in states {
                let state = (0..system.dimension()).map(|i| state.get(i).copied().into());
                let verdict = [Field::Text(&status), point.period.into()];
                let fields = [Field::Number(point.value)].into_iter().chain(state).chain(verdict);
                csv.row(fields.chain(numbers(&point.lyapunov)).chain([point.unstable.into()]))?;
            }
        }
        Ok(())
    }

    fn warnings(&self) -> Vec<&String> {
        self.sweep.warnings.iter().collect()
    }

    fn figures(&self, _: &System) -> Vec<Figure> {
        vec![figures::sweep(self.sweep, self.marks)]
    }
}

fn row(sweep: &Sweep, regime: &Regime) -> Vec<String> {
    let typical = sweep.points.iter().filter(|point| {
        (regime.from..=regime.to).contains(&point.value)
            && point.status == regime.status
            && (regime.period.is_none() || point.period == regime.period)
    });
    let exponents = typical.filter_map(|point| point.lyapunov.first().copied());
    let (low, high) =
        exponents.fold((f64::NAN, f64::NAN), |(low, high), x| (x.min(low), x.max(high)));
    vec![
        range(regime.from, regime.to),
        behaviour(regime.status, regime.period, regime.unstable),
        if low.is_nan() {
            String::new()
        } else {
            format!("{} to {}", rounded(low, 3), rounded(high, 3))
        },
        match regime.exceptions {
            0 => String::new(),
            some => format!("{some} of {} values", regime.points),
        },
    ]
}
