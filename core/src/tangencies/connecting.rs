//! The defining system of a connecting orbit of a planar map: it starts on the unstable eigenvector
//! of one saddle and ends on the stable eigenvector of another. A tangency is where such an orbit
//! turns back in a parameter; with that as a further equation it is followed in two.

use super::tolerance::{DIFFERENCE, DRIFT, LEAST_SPAN, NEGLIGIBLE, SINE_NOISE};
use crate::manifolds::tolerance::POLISH;
use crate::manifolds::{Condition, Contact, Hyperbolic, Kind, OrbitSystem, ScaledMap};
use crate::numeric::linear::{dot, maximum_norm};
use crate::numeric::{Budget, Failure, newton};
use crate::path::{self, Data, DefiningSystem, End, Follower, Free, Tail, TestFunction};

pub(super) type Sample = path::Sample<Meeting>;
pub(super) type Path = path::Path<Meeting>;

/// The work of one state in one linearization, beside the map's own.
const STATE_WORK: usize = 400;
const KINDS: [Kind; 2] = [Kind::Unstable, Kind::Stable];

/// How the manifolds meet along an orbit.
#[derive(Clone, Copy, Default)]
pub(super) struct Meeting {
    /// The sine of their least angle, and the index of the state that has it.
    pub sine: f64,
    pub closest: usize,
    /// How far the orbit's ends are from the saddles.
    pub drift: f64,
}

/// The one test function: the sine.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Touch;

impl Data for Meeting {
    type Test = Touch;
    const CYCLIC: bool = false;
}

impl TestFunction for Touch {
    fn noise(self) -> f64 {
        SINE_NOISE
    }
}

/// A connecting orbit in scaled units.
#[derive(Clone)]
pub(super) struct Orbit {
    pub states: Vec<f64>,
    /// The free parameters.
    pub values: Vec<f64>,
    /// For each end, the saddle's cycle and then the direction of its eigenvector. The saddles are
    /// solved for anew at each parameter value, from these.
    pub frame: Vec<f64>,
}

impl Orbit {
    pub fn cycles(&self) -> impl Iterator<Item = &[f64]> {
        self.frame.chunks(self.frame.len() / 2).map(|end| &end[..end.len() - 2])
    }
}

pub(super) struct Connecting<'a> {
    pub map: ScaledMap<'a>,
    free: Free,
    solver: OrbitSystem,
    /// At the last linearization.
    pub meeting: Meeting,
}

impl<'a> Connecting<'a> {
    pub fn new(map: ScaledMap<'a>, free: Free) -> Self {
        Self { map, free, solver: OrbitSystem::default(), meeting: Meeting::default() }
    }

    /// The work of one linearization at `at`.
    pub fn work(&self, at: &Sample) -> f64 {
        ((at.period() + 20) * at.free * (STATE_WORK + 2 * self.map.system.linearization_cost()))
            as f64
    }

    pub fn orbit(&self, at: &Sample) -> Orbit {
        let (states, values) = (self.map.scaled(at.orbit()), at.values().to_vec());
        Orbit { states, values, frame: at.frame.clone() }
    }

    /// `orbit` with `periods` more at each end, or as many as reach the saddles.
    pub fn padded(&mut self, orbit: &Orbit, periods: usize) -> Result<Orbit, Failure> {
        self.map.set_parameters(self.free.at(&orbit.values));
        let mut padded = orbit.clone();
        for (cycle, kind) in orbit.cycles().zip(KINDS) {
            let (saddle, _) = Hyperbolic::continued(&mut self.map, cycle.to_vec(), &[])?;
            saddle.pad(&self.map, kind, &mut padded.states, periods);
        }
        Ok(padded)
    }

    /// The tangency near `orbit` in the first parameter, on a longer orbit. Gives it with the change
    /// in that parameter, which is more than its error.
    pub fn refined(&mut self, orbit: &Orbit) -> Result<(Orbit, f64), Failure> {
        let mut refined = self.padded(orbit, 1)?;
        let size = refined.states.len();
        newton(POLISH, |_| {
            let conditions = self.linearize(&mut refined, 1, true)?;
            self.solver.factor(&conditions);
            let update = self.solver.update(&conditions);
            refined.states.iter_mut().zip(&update).for_each(|(x, u)| *x += u);
            refined.values[0] += update[size];
            Ok(dot(&update[..size], &update[..size]).sqrt().into())
        })?;
        let change = (refined.values[0] - orbit.values[0]).abs();
        Ok((refined, change.max(4.0 * f64::EPSILON * orbit.values[0].abs())))
    }

    /// Linearizes in the states and the first `moving` parameters. Gives the conditions at the two
    /// ends and, if the orbit `touches`, that of tangency.
    fn linearize(
        &mut self,
        orbit: &mut Orbit,
        moving: usize,
        touches: bool,
    ) -> Result<Vec<Condition>, Failure> {
        self.map.set_parameters(self.free.at(&orbit.values));
        let (free, size, half) =
            (&self.free.indices[..moving], orbit.states.len(), orbit.frame.len() / 2);
        let (mut conditions, mut vectors, mut drift) = (vec![], vec![], 0.0);
        for ((end, kind), at) in orbit.frame.chunks_mut(half).zip(KINDS).zip([0, size - 2]) {
            let (cycle, direction) = end.split_at_mut(half - 2);
            let (saddle, rates) = Hyperbolic::continued(&mut self.map, cycle.to_vec(), free)?;
            let vector = saddle.vector(kind)?;
            let sign = dot(vector, direction).signum();
            let (v, state) = ([sign * vector[0], sign * vector[1]], &orbit.states[at..]);
            cycle.copy_from_slice(&saddle.cycle);
            direction.copy_from_slice(&v);
            let (normal, offset) =
                ([-v[1], v[0]], [0, 1].map(|i| self.map.difference(i, cycle[i], state[i])));
            // The turning of the eigenvector with a parameter is multiplied by the small offset.
            let mut gradient = vec![0.0; size];
            gradient[at..at + 2].copy_from_slice(&normal);
            gradient.extend(rates.iter().map(|rate| -dot(&normal, rate)));
            conditions.push(Condition { value: dot(&normal, &offset), first: 0, gradient });
            vectors.push(if kind == Kind::Unstable { v } else { normal });
            drift = maximum_norm(offset).max(drift);
        }
        self.solver.linearize(&mut self.map, &orbit.states, free)?;
        let contact = Contact::new(&self.solver.jacobians, vectors[0], vectors[1]);
        self.meeting = Meeting { sine: contact.sine(), closest: contact.closest, drift };
        if touches {
            conditions.push(tangency(&mut self.map, &orbit.states, &contact, free)?);
        }
        Ok(conditions)
    }
}

/// w·u = 0. The product is wᵢ₊₁ᵀDF(xᵢ)uᵢ at every step, so by the symmetry of second derivatives its
/// gradient is the derivative of wᵢ₊₁ᵀDF along uᵢ; and likewise for the parameters.
fn tangency(
    map: &mut ScaledMap<'_>,
    states: &[f64],
    contact: &Contact,
    free: &[usize],
) -> Result<Condition, Failure> {
    let Contact { tangents, normals, closest } = contact;
    let (size, peak) = (states.len(), tangents[*closest].growth + normals[*closest].growth);
    let (mut gradient, mut rate) = (vec![0.0; size + free.len()], [0.0; 2]);
    for (i, (u, w)) in tangents.iter().zip(&normals[1..]).enumerate() {
        let share = (u.growth + w.growth - peak).exp();
        for step in [DIFFERENCE, -DIFFERENCE].into_iter().filter(|_| share > NEGLIGIBLE) {
            let (x, weight) =
                ([0, 1].map(|j| states[2 * i + j] + step * u.unit[j]), 0.5 * share / step);
            map.linearize(&x)?;
            (0..2)
                .for_each(|j| gradient[2 * i + j] += weight * dot(&w.unit, &map.jacobian[2 * j..]));
            for (slope, &parameter) in gradient[size..].iter_mut().zip(free) {
                map.rate(&x, parameter, &mut rate);
                *slope += weight * dot(&w.unit, &rate);
            }
        }
    }
    let length = maximum_norm(&gradient[..size]).max(1.0);
    gradient.iter_mut().for_each(|slope| *slope /= length);
    Ok(Condition { value: contact.sine() / length, first: 0, gradient })
}

impl DefiningSystem for Connecting<'_> {
    type Data = Meeting;

    fn solve(
        &mut self,
        at: &mut Sample,
        solutions: &mut [Vec<f64>; 2],
        budget: &mut Budget,
    ) -> Result<(), Failure> {
        budget.spend(self.work(at));
        let mut orbit = self.orbit(at);
        let mut conditions = self.linearize(&mut orbit, at.free, at.free == 2)?;
        at.frame = orbit.frame;
        let values = conditions.iter().map(|condition| &condition.value);
        at.residual = maximum_norm(self.solver.defects.iter().chain(values));
        // From the solver's units to the metric of the path.
        let units = self.map.units.iter().cycle().take(at.orbit().len()).chain(&[1.0; 2]);
        let factors: Vec<f64> = at.weights.iter().zip(units).map(|(w, unit)| w * unit).collect();
        let border = at.tangent.iter().zip(&at.weights).zip(&factors).map(|((t, w), f)| t * w * f);
        conditions.push(Condition { value: 0.0, first: 0, gradient: border.collect() });
        at.orientation = self.solver.factor(&conditions);
        *solutions = [self.solver.update(&conditions), self.solver.tangent(&conditions)];
        for solution in solutions {
            solution.iter_mut().zip(&factors).for_each(|(u, factor)| *u *= factor);
        }
        Ok(())
    }

    fn describe(&mut self, at: &mut Sample, _: &mut Budget) -> Result<(), Failure> {
        at.data = self.meeting;
        Ok(())
    }

    /// Most states rest at the saddles, so the orbit is measured by a sum over them and not a mean.
    fn adapt(&mut self, at: &mut Sample, _: &mut Budget) {
        let span = |i: usize| {
            let moves = at.orbit().iter().skip(i).step_by(2).map(|x| x - at.z[i]);
            maximum_norm(moves).max(LEAST_SPAN * self.map.units[i]) / (at.period() as f64).sqrt()
        };
        let spans = vec![span(0), span(1)];
        at.spans = spans.into();
    }

    fn terminus(_: &mut Follower<'_, Self>, _: &Sample, b: &Sample) -> Tail<Self> {
        (b.data.drift > DRIFT).then(|| (vec![b.clone()], End::Stalled))
    }

    fn tests(&self, path: &Path) -> Vec<Touch> {
        if path.samples[0].free == 1 { vec![Touch] } else { vec![] }
    }

    fn test(&self, _: Touch, at: &Sample) -> f64 {
        at.data.sine
    }
}
