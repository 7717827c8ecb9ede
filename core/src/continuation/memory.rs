//! The stability thresholds of a model with `memory` of one common order.
//!
//! Its branches of fixed points are those of its right sides, and so are the points where they
//! fold or cross. Between the points of a branch, bisection finds where a multiplier leaves the
//! region of stability.

use num_complex::Complex64;

use super::{Bifurcation, BranchPoint, ContinuationOptions, Diagram};
use crate::fixed_points::Stability;
use crate::memory::tolerance::{CONVERGED, MARGIN_JUMP, MARGIN_NOISE, STALLED, ZERO_EIGENVALUE};
use crate::memory::{Orders, Region};
use crate::model::space::Scales;
use crate::normal_form::Kind;
use crate::numeric::linear::{self, Lu, dot, maximum_norm};
use crate::numeric::tolerance::DOUBLE_MULTIPLIER;
use crate::numeric::{Convergence, Failure, newton};
use crate::{Error, Result, System, Vary};

const RULE: Convergence =
    Convergence { rounding: STALLED, stall: 0.5, ..Convergence::monotone(20, CONVERGED) };
/// Enough to reach the last digit within one step of a branch.
const BISECTIONS: usize = 50;

pub(super) fn thresholds(
    system: &System,
    vary: &Vary,
    options: &ContinuationOptions,
) -> Result<Diagram> {
    system.check_period_with_memory(options.period)?;
    options.check(system)?;
    let system = &system.clone().with_range(vary)?;
    let locator = Locator {
        system,
        vary,
        orders: Orders::new(system),
        parameters: system.values()?,
        varied: system.parameter_index(vary.name())?,
        scales: Scales::of_box(&system.bounds()?),
    };
    locator.region(vary.low()).and(locator.region(vary.high()))?;
    let branches_only = options.clone().max_period(1).certify(false);
    let mut diagram = system.without_memory()?.bifurcations(vary, &branches_only)?;
    diagram.bifurcations = diagram.bifurcations.into_iter().filter_map(with_memory).collect();
    for (index, branch) in diagram.branches.iter_mut().enumerate() {
        let mut points = Vec::new();
        for (at, point) in branch.points.iter().enumerate() {
            let (region, doubtful) =
                (locator.region(point.value)?, point.stability == Stability::NonHyperbolic);
            let stability = Stability::with_memory(region, &point.multipliers, doubtful);
            points.push(BranchPoint { stability, ..point.clone() });
            let Some(next) = branch.points.get(at + 1) else { break };
            let Some(crossings) = locator.crossings([point, next]) else {
                let (name, from, to) = (vary.name(), point.value, next.value);
                diagram.warnings.push(format!(
                    "the stability changes between {name} = {from:.6} and {to:.6}, but by a jump, or \
                     where the branch could not be found again: no threshold is reported"
                ));
                continue;
            };
            for (point, critical) in crossings {
                diagram.bifurcations.push(locator.bifurcation(&point, critical, index)?);
                points.push(point);
            }
        }
        branch.points = points;
    }
    let value = |point: &Bifurcation| point.parameters.values()[locator.varied];
    diagram.bifurcations.sort_by(|a, b| value(a).total_cmp(&value(b)));
    if options.max_period > Some(1) {
        diagram
            .warnings
            .push("only fixed points are followed: with memory no cycle is exact".into());
    }
    Ok(diagram)
}

/// What remains of a bifurcation of the right sides: where fixed points meet, they still do.
fn with_memory(point: Bifurcation) -> Option<Bifurcation> {
    let meets = point.multipliers.iter().any(|m| (m - 1.0).norm() < ZERO_EIGENVALUE);
    let is_oscillation = matches!(point.kind, Kind::Flip | Kind::NeimarkSacker);
    (!is_oscillation && (meets || point.kind != Kind::Degenerate)).then(|| Bifurcation {
        coefficients: Vec::new(),
        criticality: None,
        crossing_speed: None,
        doubling: None,
        note: "the branches meet here with or without memory; no normal form is computed".into(),
        ..point
    })
}

struct Locator<'a> {
    system: &'a System,
    vary: &'a Vary,
    orders: Orders<'a>,
    parameters: Vec<f64>,
    varied: usize,
    scales: Scales,
}

impl Locator<'_> {
    fn parameters_at(&self, value: f64) -> Vec<f64> {
        let mut parameters = self.parameters.clone();
        parameters[self.varied] = value;
        parameters
    }

    fn region(&self, value: f64) -> Result<Region> {
        let parameters = self.parameters_at(value.clamp(self.vary.low(), self.vary.high()));
        Region::common(&self.orders.at(&parameters)?).ok_or_else(|| {
            Error::input(
                "stability thresholds need one common order of the memory, and the orders differ: a \
                 sweep shows where orbits leave the fixed point",
            )
        })
    }

    /// Each point between `ends` where a multiplier crosses the boundary away from 1, with that
    /// multiplier. `None` if one cannot be located.
    fn crossings(&self, ends: [&BranchPoint; 2]) -> Option<Vec<(BranchPoint, Complex64)>> {
        // The multiplier of a fold or a branch point at an end has been reported already.
        let is_one = |m: &&Complex64| (*m - 1.0).norm() < ZERO_EIGENVALUE;
        let ones = ends.map(|end| end.multipliers.iter().filter(is_one).count());
        let margins = |point: &BranchPoint| {
            let (region, mut all) = (self.region(point.value).ok()?, point.multipliers.clone());
            all.sort_by(|a, b| (a - 1.0).norm().total_cmp(&(b - 1.0).norm()));
            let moving = all.into_iter().skip(ones[0].max(ones[1]));
            Some(moving.map(|m| (region.margin(m), m)).collect::<Vec<_>>())
        };
        let unstable = |point: &BranchPoint| {
            Some(margins(point)?.iter().filter(|(margin, _)| *margin > MARGIN_NOISE).count())
        };
        let (mut low, mut count, mut crossings) = (0.0, unstable(ends[0])?, Vec::new());
        for _ in ends[0].multipliers.iter() {
            if count == unstable(ends[1])? {
                break;
            }
            let (mut high, mut beyond) = (1.0, ends[1].clone());
            for _ in 0..BISECTIONS {
                let middle = f64::midpoint(low, high);
                match self.between(ends, middle)? {
                    point if unstable(&point)? == count => low = middle,
                    point => (high, beyond) = (middle, point),
                }
            }
            (low, count) = (high, unstable(&beyond)?);
            let margins = margins(&beyond)?;
            if !margins.iter().any(|(_, m)| is_one(&m)) {
                let nearest = margins.into_iter().min_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
                let (_, critical) = nearest.filter(|(margin, _)| margin.abs() < MARGIN_JUMP)?;
                crossings.push((
                    BranchPoint { stability: Stability::NonHyperbolic, ..beyond },
                    critical,
                ));
            }
        }
        Some(crossings)
    }

    /// The fixed point on the plane that cuts the chord between `ends` at this `share` of it.
    fn between(&self, ends: [&BranchPoint; 2], share: f64) -> Option<BranchPoint> {
        let n = self.system.dimension();
        let [a, b] = ends.map(|end| [&end.states[0][..], &[end.value]].concat());
        let units = (0..n).map(|i| self.scales.unit(i, a[i].abs().max(b[i].abs()), 0.1));
        let units: Vec<f64> = units.chain([self.vary.high() - self.vary.low()]).collect();
        let normal: Vec<f64> = (0..=n).map(|i| (b[i] - a[i]) / units[i] / units[i]).collect();
        let mut z: Vec<f64> = (0..=n).map(|i| a[i] + share * (b[i] - a[i])).collect();
        let (level, mut map) = (dot(&normal, &z), self.system.evaluator(&self.parameters));
        // The Jacobian by columns, and then ∂F/∂p.
        let (mut step, mut columns) = (vec![0.0; n + 1], vec![0.0; n * (n + 1)]);
        let converged = newton(RULE, |_| {
            map.set_parameters(&self.parameters_at(z[n]));
            map.linearize(&z[..n], &mut step[..n], &mut columns[..n * n]);
            map.parameter_derivatives(&z[..n], &[self.varied], &mut columns[n * n..]);
            step.iter_mut().zip(&z).for_each(|(image, x)| *image -= x);
            step[n] = dot(&normal, &z) - level;
            if !step.iter().chain(&columns).all(|x| x.is_finite()) {
                return Err(Failure::Undefined);
            }
            let entry =
                |i, j| if i == n { normal[j] } else { columns[j * n + i] - f64::from(i == j) };
            Lu::<f64>::new(n + 1, entry).solve(&mut step);
            z.iter_mut().zip(&step).for_each(|(z, step)| *z -= step);
            Ok(maximum_norm(step.iter().zip(&units).map(|(step, unit)| step / unit)).into())
        });
        converged.ok()?;
        let multipliers = linear::multipliers(n, &columns[..n * n])?;
        let (value, states) = (z[n], vec![z[..n].to_vec()]);
        Some(BranchPoint { value, states, multipliers, ..ends[0].clone() })
    }

    fn bifurcation(
        &self,
        at: &BranchPoint,
        critical: Complex64,
        branch: usize,
    ) -> Result<Bifurcation> {
        let region = self.region(at.value)?;
        let (order, angle) = (region.order, region.angle(critical));
        let (kind, what) = match critical.im.abs() < DOUBLE_MULTIPLIER {
            true => {
                (Kind::Flip, "a multiplier passes 1 − 2^ν, and deviations alternate".to_owned())
            }
            false => (
                Kind::NeimarkSacker,
                format!(
                    "a pair crosses the edge of stability, and deviations turn by {angle:.6} a step"
                ),
            ),
        };
        Ok(Bifurcation {
            kind,
            parameters: self.system.named(&self.parameters_at(at.value)),
            state: at.states[0].clone(),
            period: 1,
            cycle: at.states.clone(),
            multipliers: at.multipliers.clone(),
            coefficients: Vec::new(),
            criticality: None,
            crossing_speed: None,
            angle: Some(angle),
            direction: None,
            collision: None,
            doubling: None,
            note: format!(
                "with memory of order ν = {order:.6}, {what}; no normal form is computed"
            ),
            certified: false,
            certificate: None,
            uncertified_because: None,
            branch: Some(branch),
            curve: None,
        })
    }
}
