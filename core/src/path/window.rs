//! Where a path may go, and the scales in which its steps are measured.

use std::sync::Arc;

use super::tolerance::{
    CONTACT, FINE_ZERO, FINEST, PERTURBATION, ROUND_PARAMETER, SAME, SAME_SINGULAR,
};
use super::{Data, End, Sample};
use crate::model::space::Scales;
use crate::numeric::linear::{generic, maximum_norm};
use crate::{Result, System, Vary};

/// With no box, a state has escaped when it is this many times the size of the default one.
const ESCAPE: f64 = 1e4;
/// The rate, per unit of arclength, at which a scale forgets a size that its variable has left.
const FORGETTING: f64 = 0.3;

/// Which parameters are free along a path.
#[derive(Clone)]
pub(crate) struct Free {
    pub indices: Vec<usize>,
    /// Every parameter as the caller set it.
    pub set: Vec<f64>,
}

impl Free {
    /// Every parameter, with the free ones at `values`.
    pub fn at(&self, values: &[f64]) -> Vec<f64> {
        let mut parameters = self.set.clone();
        self.indices.iter().zip(values).for_each(|(&index, &value)| parameters[index] = value);
        parameters
    }
}

/// The values that one coordinate may take.
#[derive(Clone, Copy)]
pub(crate) struct Side {
    pub low: f64,
    pub high: f64,
    /// What it means to leave.
    pub end: End,
}

impl Side {
    /// How far `x` is outside, if at all.
    fn excess(&self, x: f64) -> f64 {
        (self.low - x).max(x - self.high).max(0.0)
    }

    /// The largest scale that suits a variable with this much room, short of rounding.
    fn span(&self) -> f64 {
        (self.high - self.low).max(PERTURBATION * self.high.abs())
    }

    fn escape(&self) -> Self {
        let reach = ESCAPE * self.low.abs().max(self.high.abs());
        Self { low: -reach, high: reach, end: End::Unbounded }
    }
}

/// The box and the ranges of the free parameters.
#[derive(Clone)]
pub(crate) struct Window {
    pub free: Free,
    /// The box in which seeds are sought.
    pub bounds: Vec<(f64, f64)>,
    sides: Vec<Side>,
    ranges: Vec<Side>,
    /// The ranges, widened to hold a start that lies outside.
    reach: Vec<Side>,
    scales: Scales,
    circles: Arc<[(usize, f64)]>,
    pub points: usize,
}

impl Window {
    /// A side of the box that is only the default limits nothing but a `survey` of the whole box.
    pub fn new(system: &System, varies: &[&Vary], points: usize, survey: bool) -> Result<Self> {
        let mut bounds = system.bounds()?;
        // The box may depend on a free parameter.
        for (vary, end) in varies.iter().flat_map(|vary| [(vary, vary.low()), (vary, vary.high())])
        {
            let there = system.clone().with_parameter(vary.name(), end)?.bounds();
            for (side, (low, high)) in bounds.iter_mut().zip(there.unwrap_or_default()) {
                *side = (side.0.min(low), side.1.max(high));
            }
        }
        let silent = system.default_bounds_names();
        let circle = |i| Some((i, system.space().circle(i)?.length));
        let circles = (0..bounds.len()).filter_map(circle).collect();
        let sides =
            bounds.iter().zip(system.state_names()).enumerate().map(|(i, (&(low, high), name))| {
                let side = Side { low, high, end: End::Box };
                if circle(i).is_some_and(|(_, length)| high - low >= (1.0 - SAME) * length) {
                    Side { low: f64::NEG_INFINITY, high: f64::INFINITY, ..side }
                } else if survey || !silent.contains(&name) {
                    side
                } else {
                    side.escape()
                }
            });
        let range = |vary: &&Vary| Side { low: vary.low(), high: vary.high(), end: End::Range };
        let ranges: Vec<Side> = varies.iter().map(range).collect();
        let indices = varies.iter().map(|vary| system.parameter_index(vary.name()));
        let free = Free { indices: indices.collect::<Result<_>>()?, set: system.values()? };
        let (sides, reach) = (sides.collect(), ranges.clone());
        Ok(Self {
            scales: Scales::of_orbits(&bounds, &[]),
            circles,
            free,
            bounds,
            sides,
            ranges,
            reach,
            points,
        })
    }

    /// With a last free parameter that is the defining system's own, and not the model's.
    pub fn with_unfolding(mut self, low: f64, high: f64) -> Self {
        let range = Side { low, high, end: End::Range };
        self.ranges.push(range);
        self.reach.push(range);
        self
    }

    /// Takes each variable's typical size from `orbits`.
    pub fn take_sizes(&mut self, orbits: &[&[f64]]) {
        self.scales = Scales::of_orbits(&self.bounds, orbits);
    }

    /// Makes room for a path that starts at `start`.
    pub fn admit<D: Data>(&mut self, start: &Sample<D>) {
        for (reach, &value) in self.reach.iter_mut().zip(start.values()) {
            (reach.low, reach.high) = (reach.low.min(value), reach.high.max(value));
        }
        for (i, side) in self.breaches(start, &self.reach).collect::<Vec<_>>() {
            let (low, high) = (side.low.min(start.z[i]), side.high.max(start.z[i]));
            self.sides[i % start.dimension] = Side { low, high, ..side }.escape();
        }
    }

    /// A first guess at `orbit` and `values`, in a direction that is not special in any model.
    pub fn sample<D: Data>(&self, orbit: &[f64], values: &[f64]) -> Sample<D> {
        let mut sample = Sample::new(self.bounds.len(), values.len(), [orbit, values].concat());
        sample.circles = self.circles.clone();
        for &(i, length) in self.circles.iter().filter(|(i, _)| self.sides[*i].low.is_finite()) {
            let middle = self.bounds[i].0.midpoint(self.bounds[i].1);
            let angles = sample.z[..orbit.len()].iter_mut().skip(i).step_by(sample.dimension);
            angles.for_each(|x| *x = crate::numeric::nearest(*x, middle, length));
        }
        self.measure(
            &mut sample,
            |i, size| if size == 0.0 { self.scales.typical(i) } else { size },
        );
        let direction = sample.weights.iter().enumerate().map(|(i, w)| generic(i) / w);
        sample.tangent = direction.collect();
        sample.normalize();
        sample
    }

    /// Adapts the metric of a point that lies a step `h` past the one whose metric it has.
    pub fn rescale<D: Data>(&self, sample: &mut Sample<D>, h: f64) {
        let memory = (1.0 - FORGETTING * h) / (sample.period() as f64).sqrt();
        let before = std::mem::take(&mut sample.weights);
        self.measure(sample, |i, size| size.max(memory / before[i]));
        sample.normalize();
    }

    /// Limits the scales of `at` to how far each variable has moved along `path`, if that is little
    /// for its size but well above rounding. A turn of a slow map, or in a narrow range, is
    /// otherwise too sharp to follow.
    pub fn scale_by_travel<D: Data>(&self, at: &mut Sample<D>, path: &[Sample<D>]) {
        let (n, mut spans) = (at.dimension, at.spans.to_vec());
        spans.resize(n, f64::INFINITY);
        for (i, span) in spans.iter_mut().enumerate() {
            let moves =
                path.iter().flat_map(|other| other.orbit().iter().zip(&at.z).skip(i).step_by(n));
            let travel = maximum_norm(moves.map(|(x, here)| x - here));
            if (SAME..0.02).contains(&(travel / at.size(i))) {
                *span = span.min(2.0 * travel);
            }
        }
        at.spans = spans.into();
        self.rescale(at, 0.0);
    }

    /// Sets the metric: a root mean square over the states, each variable relative to `scale` of
    /// its index and size or to its span, and each parameter relative to itself or to a tenth of
    /// its range.
    fn measure<D: Data>(&self, sample: &mut Sample<D>, scale: impl Fn(usize, f64) -> f64) {
        let (n, root) = (sample.dimension, (sample.period() as f64).sqrt());
        let mut weights = Vec::with_capacity(sample.z.len());
        weights.extend((0..n).map(|i| {
            let span =
                sample.spans.get(i).copied().unwrap_or(f64::INFINITY).min(self.sides[i].span());
            1.0 / (root * self.scales.unit(i, scale(i, sample.size(i)), FINEST).min(span))
        }));
        (1..sample.period()).for_each(|_| weights.extend_from_within(..n));
        weights.extend(self.ranges.iter().zip(sample.values()).map(|(range, p)| {
            // A very narrow range would make every fold too sharp to follow.
            let width = (range.high - range.low + 10.0 * range.excess(*p)).max(FINEST * p.abs());
            // A range of one sign that spans decades is crossed in geometric steps.
            let least = match range.excess(0.0) {
                0.0 => width / 200.0,
                end => end.clamp(PERTURBATION * width, width / 200.0),
            };
            1.0 / p.abs().clamp(least, width / 10.0)
        }));
        sample.weights = weights;
    }

    /// The longest step from `from`.
    pub fn longest_step<D: Data>(&self, from: &Sample<D>) -> f64 {
        let points = self.points as f64;
        let rates = &from.tangent[from.orbit().len()..];
        let limits = self.ranges.iter().zip(from.values()).zip(rates).map(|((range, p), rate)| {
            (range.high - range.low + 10.0 * range.excess(*p)) / (points * rate.abs())
        });
        limits.fold((10.0 / points).min(0.25), f64::min).max(SAME_SINGULAR)
    }

    /// Why a path must stop at `sample`, if it must.
    pub fn exit<D: Data>(&self, sample: &Sample<D>) -> Option<End> {
        self.breaches(sample, &self.reach).next().map(|(_, side)| side.end)
    }

    /// The coordinates of `sample` that are outside the box or the ranges asked for.
    pub fn outside<'a, D: Data>(
        &'a self,
        sample: &'a Sample<D>,
    ) -> impl Iterator<Item = (usize, Side)> {
        self.breaches(sample, &self.ranges)
    }

    /// Whether a free parameter of `sample` has all but reached an end of its range.
    pub fn at_range_end<D: Data>(&self, sample: &Sample<D>) -> bool {
        self.ends_reached(sample).next().is_some()
    }

    /// The coordinate of `sample` that is a free parameter exactly at an end of its range.
    pub fn held<D: Data>(&self, sample: &Sample<D>) -> Option<usize> {
        let mut ranges = self.ranges.iter().zip(sample.values());
        let at = ranges.position(|(range, p)| [range.low, range.high].contains(p))?;
        Some(sample.orbit().len() + at)
    }

    /// Whether it has reached an end that is zero.
    pub fn at_zero_end<D: Data>(&self, sample: &Sample<D>) -> bool {
        self.ends_reached(sample).any(|end| end == 0.0)
    }

    fn ends_reached<D: Data>(&self, sample: &Sample<D>) -> impl Iterator<Item = f64> {
        self.ranges.iter().zip(sample.values()).flat_map(|(range, p)| {
            let reached = move |end: &f64| (p - end).abs() <= SAME * (range.high - range.low);
            [range.low, range.high].into_iter().filter(reached)
        })
    }

    /// Removes from a located point the rounding that hides a zero or an edge of the window.
    pub fn tidy<D: Data>(&self, sample: &mut Sample<D>) {
        let limits = self.limits(sample.period(), &self.ranges);
        for ((x, weight), side) in sample.z.iter_mut().zip(&sample.weights).zip(limits) {
            let rounding = if side.end == End::Range { ROUND_PARAMETER } else { FINE_ZERO };
            let near = |special: &f64| (*x - special).abs() * weight < rounding;
            let edge = Some(x.clamp(side.low, side.high))
                .filter(|edge| (*x - edge).abs() * weight <= CONTACT);
            *x = [0.0, side.low, side.high].into_iter().find(near).or(edge).unwrap_or(*x);
        }
        let size = sample.orbit().len();
        for &(i, length) in self.circles.iter() {
            for x in sample.z[..size].iter_mut().skip(i).step_by(sample.dimension) {
                // A circle may begin at 0 or at minus half its length.
                let seam = (2.0 * *x / length).round() * length / 2.0;
                if (*x - seam).abs() * sample.weights[i] < FINE_ZERO {
                    *x = seam;
                }
            }
        }
    }

    fn limits<'a>(&'a self, period: usize, ranges: &'a [Side]) -> impl Iterator<Item = Side> {
        self.sides.iter().cycle().take(period * self.sides.len()).chain(ranges).copied()
    }

    fn breaches<'a, D: Data>(
        &'a self,
        sample: &'a Sample<D>,
        ranges: &'a [Side],
    ) -> impl Iterator<Item = (usize, Side)> {
        let limits = self.limits(sample.period(), ranges).enumerate();
        limits.filter(|&(i, side)| side.excess(sample.z[i]) * sample.weights[i] > CONTACT)
    }
}
