//! Results in a few lines each, for `println!`. Warnings are always among them. The command's fuller
//! tables need the model beside the result, and are not here.

use std::collections::BTreeMap;
use std::fmt::{Display, Formatter, Result};

use num_complex::Complex64;

use crate::circles::{Circle, Circles};
use crate::continuation::{Bifurcation, Diagram};
use crate::control::Control;
use crate::curves::Curves;
use crate::derive::{Derivation, Equations, Quantity};
use crate::dynamics::{Basins, Chart, Orbit, Status, Sweep};
use crate::fixed_points::{FixedPoint, FixedPoints};
use crate::manifolds::Manifolds;
use crate::model::wording::rounded;
use crate::normal_form::NormalForm;
use crate::planar::{Flip, NeimarkSacker};
use crate::tangencies::Tangencies;
use crate::verify::{Claim, Report};
use crate::{Parameters, Vary};

/// Implements `Display` as one expression of the value.
macro_rules! display {
    ($($type:ty: |$value:ident| $text:expr;)*) => {$(
        impl Display for $type {
            fn fmt(&self, f: &mut Formatter<'_>) -> Result {
                let $value = self;
                f.write_str(&$text)
            }
        }
    )*};
}

display! {
    Parameters: |all| list(all.iter().map(|(name, x)| format!("{name} = {}", rounded(x))));
    FixedPoint: |point| fixed_point(point);
    FixedPoints: |found| {
        let proof = if found.complete { "proved complete" } else { "not proved complete" };
        let heading = format!("{} of period {}, {proof}", found.points.len(), found.period);
        summary(heading, &found.points, &found.warnings)
    };
    Bifurcation: |point| bifurcation(point, &[]);
    Diagram: |found| {
        let vary = std::slice::from_ref(&found.vary);
        let heading = format!("Branches for {}: {}", ranges(vary), found.branches.len());
        summary(heading, found.bifurcations.iter().map(|at| bifurcation(at, vary)), &found.warnings)
    };
    Curves: |found| curves(found);
    NormalForm: |form| format!("{}, coefficients ({}): {}", form.kind, list(&form.coefficients), form.note);
    Flip: |flip| {
        let (discriminants, coefficient) = (tuple(&flip.discriminants), rounded(flip.coefficient));
        format!("flip with discriminants {discriminants} and coefficient {coefficient}")
    };
    NeimarkSacker: |point| {
        let (omega, coefficient) = (rounded(point.omega), rounded(point.coefficient));
        let heading = format!("Neimark-Sacker point with Ω = {omega} and coefficient {coefficient}");
        summary(heading, [""; 0], &point.warnings)
    };
    Circle: |circle| {
        let (rotation, exponents) = (rounded(circle.rotation_number), tuple(&circle.normal_exponents));
        let Circle { stability, parameters, .. } = circle;
        format!("{stability} circle, rotation number {rotation}, normal exponents {exponents}, at {parameters}")
    };
    Circles: |found| summary(format!("Invariant circles: {}", found.circles.len()), &found.circles, &found.warnings);
    Manifolds: |found| manifolds(found);
    Tangencies: |found| tangencies(found);
    Quantity: |quantity| {
        let formula = quantity.formula.as_deref().unwrap_or("(too long to print)");
        let value = quantity.value.map(rounded).or(quantity.undefined.clone());
        format!("{} = {formula}{}", quantity.name, value.map_or(String::new(), |x| format!("  ({x})")))
    };
    Equations: |model| model.lets.iter().chain(&model.next).map(Quantity::to_string).collect::<Vec<_>>().join("\n");
    Derivation: |table| {
        let entries = table.coefficients.iter().chain(&table.flip).chain(&table.neimark_sacker);
        summary(format!("Taylor coefficients to order {}", table.order), entries, &table.warnings)
    };
    Claim: |claim| {
        let Claim { case, quantity, verdict, printed, computed, known, .. } = claim;
        let mark = if *known { " (marked as known to differ)" } else { "" };
        format!("{case}: {quantity} {verdict}{mark}: printed {printed}, computed {computed}")
    };
    Report: |report| {
        let heading = if report.passed { "Every verdict is as expected" } else { "Unexpected verdicts" };
        summary(heading.into(), &report.claims, &report.warnings)
    };
    Orbit: |orbit| {
        let fate = behaviour((orbit.status, orbit.period, orbit.unstable));
        let heading = format!("Orbit from {}: {fate}", tuple(&orbit.start));
        summary(heading, [format!("Lyapunov exponents {}", tuple(&orbit.lyapunov))], &orbit.warnings)
    };
    Sweep: |sweep| {
        let regimes = sweep.regimes.iter().map(|regime| {
            let fate = behaviour((regime.status, regime.period, regime.unstable));
            format!("{}..{}: {fate}", rounded(regime.from), rounded(regime.to))
        });
        summary(format!("Sweep of {}", ranges(std::slice::from_ref(&sweep.vary))), regimes, &sweep.warnings)
    };
    Chart: |chart| {
        let labels = chart.cells.iter().map(|cell| (cell.status, cell.period, cell.unstable));
        summary(format!("Chart over {} and {}", chart.x.name, chart.y.name), counts(labels), &chart.warnings)
    };
    Basins: |basins| {
        let attractors = basins.attractors.iter().map(|attractor| {
            let fate = behaviour((attractor.status, attractor.period, false));
            format!("{fate} through {}: {}% of the starts", tuple(&attractor.states[0]), rounded(100.0 * attractor.share))
        });
        summary(format!("Attractors: {}", basins.attractors.len()), attractors, &basins.warnings)
    };
    Control: |control| {
        let outcome = if control.stable { "stable" } else { "not stable" };
        let heading = format!("With {} control, {} is {outcome}", control.method, tuple(&control.target));
        let gains = control.feedback.iter().filter_map(|law| Some(format!("gains {}", tuple(law.gains.as_ref()?))));
        let rho = control.hybrid.iter().filter_map(|law| Some(format!("rho = {}", rounded(law.rho?))));
        let spectrum = format!("multipliers {}", multipliers(&control.controlled_multipliers));
        summary(heading, gains.chain(rho).chain([spectrum]), &control.warnings)
    };
}

fn summary(
    heading: String,
    lines: impl IntoIterator<Item: Display>,
    warnings: &[String],
) -> String {
    let lines = lines.into_iter().map(|line| format!("\n  {line}"));
    let warnings = warnings.iter().map(|warning| format!("\n  Warning: {warning}"));
    [heading].into_iter().chain(lines).chain(warnings).collect()
}

fn list(items: impl IntoIterator<Item: Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

fn tuple(values: &[f64]) -> String {
    format!("({})", list(values.iter().copied().map(rounded)))
}

fn ranges(varied: &[Vary]) -> String {
    list(varied.iter().map(|vary| format!("{} = {}..{}", vary.name(), vary.low(), vary.high())))
}

/// The `varied` parameters, or all if none is named.
fn values(parameters: &Parameters, varied: &[Vary]) -> String {
    let is_shown = |name: &str| varied.is_empty() || varied.iter().any(|vary| vary.name() == name);
    let shown = parameters.iter().filter(|entry| is_shown(entry.0));
    list(shown.map(|(name, value)| format!("{name} = {}", rounded(value))))
}

fn multipliers(values: &[Complex64]) -> String {
    list(values.iter().map(|z| match z.im {
        0.0 => rounded(z.re),
        im => {
            format!("{} {} {}i", rounded(z.re), if im < 0.0 { '-' } else { '+' }, rounded(im.abs()))
        }
    }))
}

fn behaviour((status, period, unstable): (Status, Option<usize>, bool)) -> String {
    let period = period.filter(|period| *period > 1).map(|period| format!("period {period}"));
    period.unwrap_or_else(|| status.to_string()) + if unstable { ", unstable" } else { "" }
}

fn counts(labels: impl Iterator<Item = (Status, Option<usize>, bool)>) -> Vec<String> {
    let mut counts = BTreeMap::<_, usize>::new();
    labels.for_each(|label| *counts.entry(label).or_default() += 1);
    counts.into_iter().map(|(label, cells)| format!("{}: {cells}", behaviour(label))).collect()
}

fn fixed_point(point: &FixedPoint) -> String {
    let spectrum = point.stability.zip(point.multipliers.as_deref());
    let spectrum = spectrum.map(|(kind, all)| format!("{kind}, multipliers {}", multipliers(all)));
    let facts = spectrum.into_iter().chain(point.certified.then(|| "certified".into()));
    format!("{}: {}", tuple(&point.state), list(facts.chain(point.note.clone())))
}

fn bifurcation(point: &Bifurcation, varied: &[Vary]) -> String {
    let facts = [
        (point.period > 1).then(|| format!("period {}", point.period)),
        Some(format!("state {}", tuple(&point.state))),
        point.coefficients.first().map(|first| format!("coefficient {}", rounded(first.re()))),
        point.criticality.map(|criticality| criticality.to_string()),
        point.certified.then(|| "certified".into()),
    ];
    let place = values(&point.parameters, varied);
    format!("{} at {place}: {}", point.kind, list(facts.into_iter().flatten()))
}

fn curves(found: &Curves) -> String {
    let curves = found.curves.iter().filter_map(|curve| {
        let (from, to) =
            (tuple(&curve.points.first()?.values), tuple(&curve.points.last()?.values));
        Some(format!("{} curve of period {} from {from} to {to}", curve.kind, curve.period))
    });
    let tongues = found.tongues.iter().map(|tongue| {
        let ((p, q), root) = (tongue.rotation, values(&tongue.root, &found.vary));
        format!("{p}:{q} tongue from {root}")
    });
    let points = found.bifurcations.iter().map(|point| bifurcation(point, &found.vary));
    let heading = format!("Curves for {}", ranges(&found.vary));
    summary(heading, curves.chain(tongues).chain(points), &found.warnings)
}

fn manifolds(found: &Manifolds) -> String {
    let saddles = found.saddles.iter().map(|saddle| {
        let horseshoe = if saddle.horseshoe { ", with a horseshoe" } else { "" };
        format!("saddle {}: {} curves{horseshoe}", tuple(&saddle.state), saddle.branches.len())
    });
    let (length, points) = (rounded(found.length), found.intersections.len());
    let heading = format!("Manifolds to length {length}, with {points} intersections");
    summary(heading, saddles, &found.warnings)
}

fn tangencies(found: &Tangencies) -> String {
    let each = found.tangencies.iter().map(|tangency| {
        format!("{} tangency at {}", tangency.kind, values(&tangency.parameters, &found.vary))
    });
    let heading = format!("Tangencies of manifolds of length {}", rounded(found.length));
    summary(heading, each, &found.warnings)
}
