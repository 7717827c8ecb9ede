//! The map in units in which each variable's region is about 1 wide. The units are powers of two,
//! so scaling loses nothing.

use super::tolerance::MARGIN;
use crate::model::backend::Evaluator;
use crate::numeric::linear::{generic, maximum_norm};
use crate::numeric::{Budget, Failure};
use crate::{Result, System};

/// The work of one call, of which a hundredth gives about 10⁵ points.
const WORK: f64 = 1e10;
/// A side of the box that nobody chose counts as this many times the size of the known states.
const SURROUNDINGS: f64 = 4.0;

#[derive(Clone)]
pub(crate) struct ScaledMap<'a> {
    pub system: &'a System,
    pub n: usize,
    pub units: Vec<f64>,
    pub parameters: Vec<f64>,
    /// The box, with its margin.
    pub bounds: Vec<(f64, f64)>,
    /// The part of it that is resolved in full.
    region: Vec<(f64, f64)>,
    /// Each angle's index, seam and length.
    pub circles: Vec<(usize, f64, f64)>,
    /// F at the last point linearized, and its Jacobian by columns.
    pub image: Vec<f64>,
    pub jacobian: Vec<f64>,
    pub budget: Budget,
    evaluator: Evaluator<'a>,
    state: Vec<f64>,
    /// The reciprocal units, and the factor of each entry of the Jacobian.
    factors: [Vec<f64>; 2],
    cost: f64,
}

impl<'a> ScaledMap<'a> {
    /// The `known` states, one after another, size the variables that have only the default box.
    pub fn new(system: &'a System, known: &[f64]) -> Result<Self> {
        let (n, parameters) = (system.dimension(), system.values()?);
        let bounds = system.space().domain(&system.bounds()?);
        let (names, silent) = (system.state_names(), system.default_bounds_names());
        let region = bounds.iter().enumerate().map(|(i, &(low, high))| {
            let owner = system.past_value(i).map_or(i, |(of, _)| of);
            let own = maximum_norm(known.iter().skip(i).step_by(n));
            let size = SURROUNDINGS * if own > MARGIN * high { own } else { maximum_norm(known) };
            let is_free = silent.contains(&names[owner]) && system.space().circle(i).is_none();
            if is_free && size > MARGIN * high && size < high { (-size, size) } else { (low, high) }
        });
        let region: Vec<_> = region.collect();
        let unit = |(low, high): &(f64, f64)| 2f64.powi((high - low).log2().round() as i32);
        let units: Vec<f64> = region.iter().map(unit).collect();
        let scaled = |sides: &[(f64, f64)]| -> Vec<(f64, f64)> {
            sides.iter().zip(&units).map(|(s, u)| (s.0 / u - MARGIN, s.1 / u + MARGIN)).collect()
        };
        let circle = |i: usize| {
            system
                .space()
                .circle(i)
                .map(|circle| (i, circle.low / units[i], circle.length / units[i]))
        };
        Ok(Self {
            system,
            n,
            bounds: scaled(&bounds),
            region: scaled(&region),
            circles: (0..n).filter_map(circle).collect(),
            image: vec![0.0; n],
            jacobian: vec![0.0; n * n],
            budget: Budget::new(WORK),
            evaluator: system.evaluator(&parameters),
            state: vec![0.0; n],
            factors: [
                units.iter().map(|unit| unit.recip()).collect(),
                (0..n * n).map(|at| units[at / n] / units[at % n]).collect(),
            ],
            cost: (system.linearization_cost() + 100 + n * n * (20 + n)) as f64,
            parameters,
            units,
        })
    }

    pub fn set_parameters(&mut self, parameters: Vec<f64>) {
        self.evaluator.set_parameters(&parameters);
        self.parameters = parameters;
    }

    /// Sets `image` and `jacobian`.
    pub fn linearize(&mut self, x: &[f64]) -> std::result::Result<(), Failure> {
        self.budget.spend(self.cost);
        self.load(x);
        self.evaluator.linearize(&self.state, &mut self.image, &mut self.jacobian);
        let mut finite = true;
        for (values, factors) in
            [&mut self.image, &mut self.jacobian].into_iter().zip(&self.factors)
        {
            for (value, factor) in values.iter_mut().zip(factors) {
                *value *= factor;
                finite &= value.is_finite();
            }
        }
        if finite { Ok(()) } else { Err(Failure::Undefined) }
    }

    /// ∂F/∂p at `x`, for the parameter of this index.
    pub fn rate(&mut self, x: &[f64], parameter: usize, rate: &mut [f64]) {
        self.load(x);
        self.evaluator.parameter_derivatives(&self.state, &[parameter], rate);
        rate.iter_mut().zip(&self.factors[0]).for_each(|(rate, factor)| *rate *= factor);
    }

    fn load(&mut self, x: &[f64]) {
        self.state.iter_mut().zip(x).zip(&self.units).for_each(|((to, x), unit)| *to = x * unit);
    }

    /// States of the model in these units.
    pub fn scaled(&self, states: &[f64]) -> Vec<f64> {
        states.iter().zip(self.units.iter().cycle()).map(|(x, unit)| x / unit).collect()
    }

    /// States in the model's units.
    pub fn unscaled(&self, states: &[f64]) -> Vec<f64> {
        states.iter().zip(self.units.iter().cycle()).map(|(x, unit)| x * unit + 0.0).collect()
    }

    /// The same with each angle in its fundamental range, as results hold them.
    pub fn published(&self, states: &[f64]) -> Vec<f64> {
        let mut states = self.unscaled(states);
        if !self.circles.is_empty() {
            self.system.space().wrap(&mut states);
        }
        states
    }

    /// Turns each angle of `x` to the value nearest that of `to`.
    pub fn align(&self, x: &mut [f64], to: &[f64]) {
        for &(i, _, length) in &self.circles {
            x[i] = crate::numeric::nearest(x[i], to[i], length);
        }
    }

    /// `to − from` in variable `i`, the short way round.
    pub fn difference(&self, i: usize, from: f64, to: f64) -> f64 {
        let circle = self.circles.iter().find(|circle| circle.0 == i);
        circle.map_or(to - from, |&(_, _, length)| crate::numeric::reduced(to - from, length))
    }

    pub fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        (0..self.n).map(|i| self.difference(i, a[i], b[i]).powi(2)).sum::<f64>().sqrt()
    }

    /// The same in the model's units.
    pub fn euclidean(&self, a: &[f64], b: &[f64]) -> f64 {
        let parts = (0..self.n).map(|i| self.difference(i, a[i], b[i]) * self.units[i]);
        parts.map(|part| part * part).sum::<f64>().sqrt()
    }

    /// The Euclidean diagonal of the region, in the model's units.
    pub fn diagonal(&self) -> f64 {
        let sides = self.region.iter().zip(&self.units);
        sides
            .fold(0.0, |sum, (side, unit)| f64::hypot(sum, (side.1 - side.0 - 2.0 * MARGIN) * unit))
    }

    /// How far `x` is outside the box.
    pub fn outside(&self, x: &[f64]) -> f64 {
        self.excess(&self.bounds, x)
    }

    /// How many times longer than in the region a chord at `x` may be.
    pub fn coarseness(&self, x: &[f64]) -> f64 {
        1.0 + 10.0 * self.excess(&self.region, x)
    }

    fn excess(&self, sides: &[(f64, f64)], x: &[f64]) -> f64 {
        sides.iter().enumerate().fold(0.0, |most, (i, &(low, high))| {
            let offset = self.difference(i, 0.5 * (low + high), x[i]);
            (offset.abs() - 0.5 * (high - low)).max(most)
        })
    }

    /// The chord from `a` to `b`, turned so that `a` is in the fundamental range of each circle
    /// and, if it crosses a seam, again so that `b` is.
    pub fn copies(&self, a: &[f64], b: &[f64]) -> Vec<[Vec<f64>; 2]> {
        let turned = |end: &[f64]| {
            let mut chord = [a.to_vec(), b.to_vec()];
            for &(i, low, length) in &self.circles {
                let shift = length * ((end[i] - low) / length).floor();
                chord.iter_mut().for_each(|x| x[i] -= shift);
            }
            chord
        };
        let mut copies = vec![turned(a)];
        if !self.circles.is_empty() {
            copies.push(turned(b));
            copies.dedup();
        }
        copies
    }

    /// A number that tells orbits between saddles of this `period` apart, wherever they are cut.
    pub fn signature(&self, orbit: &[f64], period: usize) -> f64 {
        let states = || orbit.chunks(self.n);
        let steps = states().zip(states().skip(period)).map(|(a, b)| {
            let moves = || (0..self.n).map(|i| self.difference(i, a[i], b[i]));
            let phase: f64 = moves().enumerate().map(|(i, d)| 7.0 * generic(i) * d).sum();
            moves().map(|d| d * d).sum::<f64>() * (2.0 + phase.sin())
        });
        steps.sum()
    }
}
