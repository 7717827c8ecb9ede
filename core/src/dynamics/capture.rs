//! Shows that an orbit which has nearly repeated is captured by a stable cycle, and gives it the
//! cycle's exponents and the states that it would have ended on. Whatever is doubtful is refused,
//! and left to the whole run and its classifier.

use super::States;
use super::classify::Verdict;
use super::outcome::Outcome;
use super::plan::Plan;
use super::tolerance::{
    CLEAR_CONTRACTION, CLOSE, CYCLE_ACCURACY, DISTINCT, RESOLUTION, SHARE_OF_PEAK, UNDERFLOW,
};
use crate::model::backend::Evaluator;
use crate::numeric::linear::{Lu, maximum_norm, multipliers};
use crate::{Result, System};

const NEWTON_STEPS: usize = 5;

/// The `state` after `age` steps, which is close to that of `lag` steps before.
pub(super) struct Return<'a> {
    pub state: &'a [f64],
    pub age: usize,
    pub lag: usize,
}

pub(super) struct Capture<'a> {
    system: &'a System,
    plan: &'a Plan,
    map: Evaluator<'a>,
    longest: usize,
    /// How many exponents can be above −∞.
    finite: usize,
    /// One period of the orbit and of the cycle, each with the image of its last state.
    orbit: Vec<f64>,
    cycle: Vec<f64>,
    jacobians: Vec<f64>,
    /// Their product, and room for the next.
    products: [Vec<f64>; 2],
    lu: Lu<f64>,
    correction: Vec<f64>,
}

impl<'a> Capture<'a> {
    /// The longest period that the classifier would find, and that costs less to show than to run.
    pub fn longest(system: &System, plan: &Plan) -> usize {
        let cost = system.linearization_cost().max(1);
        let each = 10 * cost + 30 * system.dimension().pow(3);
        (plan.length().saturating_mul(cost) / 4 / each).min(plan.watched() * plan.season / 2)
    }

    pub fn new(system: &'a System, plan: &'a Plan) -> Result<Self> {
        let (orbit, cycle, jacobians, products, lu, correction) = Default::default();
        let (map, longest) = (system.evaluator(&system.values()?), Self::longest(system, plan));
        let finite = system.definition().finite_exponents();
        Ok(Self {
            system,
            plan,
            map,
            longest,
            finite,
            orbit,
            cycle,
            jacobians,
            products,
            lu,
            correction,
        })
    }

    /// `units` are the least unit of length of each variable.
    pub fn outcome(
        &mut self,
        parameters: &[f64],
        seen: &Return,
        units: &mut [f64],
    ) -> Option<Outcome> {
        let (plan, space, n) = (self.plan, self.system.space(), units.len());
        self.map.set_parameters(parameters);
        let period = self.first_return(seen, units)?;
        self.refine(period, units)?;
        let (cycle, orbit) = (&self.cycle[..period * n], &self.orbit[..period * n]);
        let pairs = || cycle.chunks_exact(n).zip(orbit.chunks_exact(n));
        let distance = pairs().map(|(a, b)| space.distance(a, b, units)).fold(0.0, f64::max);
        // On a kink the Jacobian is that of one side. A state that ignores the seasons is `fixed`.
        let stays = |state: &[f64]| space.distance(&state[..n - 1], cycle, units) <= DISTINCT;
        if distance > CLOSE * 4.0
            || space.is_piecewise() && pairs().any(|(at, _)| space.on_typed_kink(at, parameters))
            || plan.season > 1 && cycle.chunks_exact(n).all(stays)
        {
            return None;
        }
        let exponents = self.exponents(period)?;
        let after = |steps: usize| distance * (exponents[0] * (steps - seen.age) as f64).exp();
        let is_shown = !plan.recorded.is_empty();
        if exponents[0] * period as f64 > -CLEAR_CONTRACTION
            || after(plan.length()) > RESOLUTION
            || is_shown && after(plan.transient + plan.recorded.start) > CYCLE_ACCURACY
        {
            return None;
        }
        let states = self.states(period, seen.age, (exponents[0] * period as f64).exp());
        let limit = &self.cycle[(plan.length() - seen.age) % period * n..][..n];
        Some(Outcome::new(Verdict::cycle(period, false), exponents.into_iter(), limit, states))
    }

    /// The steps to the first state that is not distinct from the last one seen.
    fn first_return(&mut self, seen: &Return, units: &mut [f64]) -> Option<usize> {
        let Self { orbit, map, .. } = self;
        let n = units.len();
        units.iter_mut().zip(seen.state).for_each(|(unit, x)| *unit = unit.max(x.abs()));
        seen.state.clone_into(orbit);
        (1..=seen.lag.min(self.longest)).find(|&step| {
            orbit.resize((step + 1) * n, 0.0);
            let (earlier, next) = orbit.split_at_mut(step * n);
            map.step(&earlier[(step - 1) * n..], next);
            self.system.space().distance(seen.state, next, units) <= DISTINCT
        })
    }

    /// Solves Fᵖ(x) = x by Newton's method, from the orbit. A variable that dies out is put at zero.
    fn refine(&mut self, period: usize, units: &mut [f64]) -> Option<()> {
        let (n, space) = (units.len(), self.system.space());
        for state in self.orbit.chunks_exact(n) {
            units.iter_mut().zip(state).for_each(|(unit, x)| *unit = unit.max(x.abs()));
        }
        self.cycle.clone_from(&self.orbit);
        (0..NEWTON_STEPS).find_map(|_| {
            self.linearize(period, n);
            let Self { cycle, products: [product, _], lu, correction, .. } = self;
            let (point, image) = cycle.split_at_mut(n);
            let image = &image[(period - 1) * n..];
            lu.factor(n, |i, j| f64::from(i == j) - product[i + j * n] * (units[j] / units[i]));
            correction.clear();
            correction.extend((0..n).map(|i| space.difference(i, point[i], image[i]) / units[i]));
            lu.solve(correction);
            let moved = |i: usize, x: f64| match x + correction[i] * units[i] {
                _ if x == 0.0 && image[i] == 0.0 => 0.0,
                moved if moved.abs() < SHARE_OF_PEAK * x.abs() => 0.0,
                moved => moved,
            };
            let has_settled = |(i, &x): (usize, &f64)| {
                correction[i].abs() <= CYCLE_ACCURACY && (moved(i, x) == 0.0) == (x == 0.0)
            };
            if point.iter().enumerate().all(has_settled) {
                return Some(());
            }
            point.iter_mut().enumerate().for_each(|(i, x)| *x = moved(i, *x));
            space.wrap(point);
            None
        })
    }

    /// The cycle from its first point, its Jacobians and their product.
    fn linearize(&mut self, period: usize, n: usize) {
        let Self { map, cycle, jacobians, products: [product, next], .. } = self;
        jacobians.resize(period * n * n, 0.0);
        for (step, jacobian) in jacobians.chunks_exact_mut(n * n).enumerate() {
            let (state, image) = cycle[step * n..].split_at_mut(n);
            map.linearize(state, &mut image[..n], jacobian);
            if step == 0 {
                jacobian.clone_into(product);
                continue;
            }
            next.clear();
            for vector in product.chunks_exact(n) {
                next.extend(
                    (0..n).map(|i| (0..n).map(|j| jacobian[i + j * n] * vector[j]).sum::<f64>()),
                );
            }
            std::mem::swap(product, next);
        }
    }

    /// Those that the plan asks for, unless one has lost its digits to underflow or to a far larger
    /// one. The last of all can do without its multiplier, since their sum is known.
    fn exponents(&mut self, period: usize) -> Option<Vec<f64>> {
        let n = self.system.dimension();
        let all = multipliers(n, &self.jacobians)?;
        let least = if n > 2 { CLOSE * all[0].norm() } else { 0.0 }.max(UNDERFLOW);
        let mut exponents = Vec::with_capacity(self.plan.vectors);
        for (j, modulus) in all.iter().map(|z| z.norm()).enumerate().take(self.plan.vectors) {
            let is_exact = period == 1 && (n <= 2 || maximum_norm(&self.jacobians) == 0.0);
            exponents.push(if j >= self.finite {
                f64::NEG_INFINITY
            } else if modulus >= least || is_exact {
                modulus.ln() / period as f64
            } else if j + 1 == n {
                let volumes = self.jacobians.chunks_exact(n * n).map(|jacobian| {
                    self.lu.factor(n, |i, j| jacobian[i + j * n]);
                    self.lu.log_determinant()
                });
                volumes.sum::<Option<f64>>()? / period as f64 - exponents.iter().sum::<f64>()
            } else {
                return None;
            });
        }
        Some(exponents)
    }

    /// Those that the plan records, from the cycle whose first point goes with step `age`. A variable
    /// that is zero there goes on falling by its own factor, unless that is above the `radius`, as it
    /// can be for one that swings about zero.
    fn states(&self, period: usize, age: usize, radius: f64) -> States {
        let (n, listed, plan) = (self.system.dimension(), self.system.listed_states(), self.plan);
        let mut states = States::with_capacity(listed, plan.recorded.len());
        for step in plan.recorded.clone().map(|step| plan.transient + step - age) {
            let (rounds, at) = (step / period, step % period * n);
            states.push((0..listed).map(|i| {
                let factor = || self.orbit[period * n + i] / self.orbit[i];
                match self.cycle[at + i] {
                    0.0 if factor().abs() <= radius * (1.0 + CLEAR_CONTRACTION) => {
                        self.orbit[at + i] * factor().powf(rounds as f64)
                    }
                    x => x,
                }
            }));
        }
        states
    }
}
