//! Starting points for Newton's method: on every face, at every scale, and along orbits.

use fastrand::Rng;

use super::newton::{Form, Newton};
use super::root::Root;
use super::tolerance::SETTLED;

/// How many powers of ten below 1, or below the size of a small box, the seeds reach.
const DECADES: f64 = 5.0;
/// Steps that bring an orbit near its attractor.
const TRANSIENT: usize = 300;

/// An endless, reproducible sequence of seeds.
pub(super) struct Seeds {
    random: Rng,
    drawn: usize,
    /// A point of one long orbit, whose close returns lie near cycles.
    orbit_point: Vec<f64>,
}

impl Seeds {
    /// The long orbit begins at `start`.
    pub fn new(start: &[f64]) -> Self {
        Self { random: Rng::with_seed(1), drawn: 0, orbit_point: start.to_vec() }
    }

    /// A guess for every point of the cycle, and the form of the equations to try on it.
    pub fn draw(&mut self, newton: &mut Newton) -> (Vec<f64>, Form) {
        let (index, period) = (self.drawn, newton.equations.period);
        self.drawn += 1;
        let state = match index {
            0 => vec![0.0; newton.bounds.len()],
            1 => self.orbit_point.clone(),
            2 => return (self.close_return(newton), Form::Plain),
            _ if period > 1 && index % 4 == 2 => return (self.close_return(newton), Form::Plain),
            _ => self.scattered(newton, index),
        };
        if period == 1 {
            let form = [Form::Plain, Form::PerCapita, Form::Logarithmic][index % 3];
            return (confined(state, newton.bounds), form);
        }
        let mut cycle = orbit(newton, &state);
        if index % 4 == 3 {
            // Unrelated points of like size reach the cycles that no orbit stays near.
            let later = cycle.iter_mut().skip(state.len()).zip(state.iter().cycle());
            later.for_each(|(x, like)| *x = like * (3.0 * self.random.f64() - 1.0));
        }
        (confined(cycle, newton.bounds), Form::Plain)
    }

    /// For every other seed of a fixed point, a guess beside the `known` ones. Roots come in clusters,
    /// and from far away Newton's method reaches only the outer ones.
    pub fn neighbour(&mut self, known: &[Root], newton: &Newton) -> Option<Vec<f64>> {
        if newton.equations.period > 1 || known.is_empty() || self.drawn.is_multiple_of(2) {
            return None;
        }
        let random = &mut self.random;
        let [a, b, c] = [(); 3].map(|()| &known[random.usize(..known.len())].cycle);
        // The differences between roots show the cluster's size and, for a grid, its directions.
        let (along, across) = match random.u8(..4) {
            0 => (1.0, 0.0),
            1 => (random.f64(), 0.1),
            2 => (random.f64(), 1.0),
            _ => (0.0, 3.0 * random.f64()),
        };
        let coordinate = |i: usize| {
            let size = if b == c { a[i].abs() } else { (b[i] - c[i]).abs() };
            a[i] + along * (b[i] - c[i]) + across * size * (2.0 * random.f64() - 1.0)
        };
        Some(confined((0..a.len()).map(coordinate).collect(), newton.bounds))
    }

    /// The stretch of the long orbit, among its next few, that comes nearest to closing.
    fn close_return(&mut self, newton: &mut Newton) -> Vec<f64> {
        let (n, period) = (newton.equations.n, newton.equations.period);
        let steps = if self.drawn <= 3 { TRANSIENT + 20 * period } else { 4 * period };
        let mut states = confined(self.orbit_point.clone(), newton.bounds);
        (0..steps + period).for_each(|_| extend(newton, &mut states));
        let gap = |at: usize| -> f64 {
            (at * n..at * n + n).map(|i| (states[i] - states[i + period * n]).abs()).sum()
        };
        let best = (steps / 2..steps).min_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
        // An orbit that has settled has nothing more to show.
        self.orbit_point = match gap(best) < SETTLED * states[best * n].abs() + f64::MIN_POSITIVE {
            true => self.scattered(newton, self.drawn),
            false => states[steps * n..][..n].to_vec(),
        };
        states[best * n..][..period * n].to_vec()
    }

    /// A state whose coordinates are uniform in the box, of one size, equal, or of any sizes.
    fn scattered(&mut self, newton: &Newton, index: usize) -> Vec<f64> {
        let random = &mut self.random;
        let (style, shared, signed) = (random.u8(..8), random.f64(), random.u8(..3) == 0);
        // Two seeds in three count through the faces where populations are extinct.
        let (mut face, on_face) = (index / 3, !(index + index / 3).is_multiple_of(3));
        let sparsity = random.f64();
        let counted = newton.populations.iter().filter(|&&is| is).count() <= 12;
        let sides = newton.bounds.iter().zip(&newton.populations);
        let coordinates = sides.map(|(&(low, high), &population)| {
            if population && on_face {
                let extinct = if counted { face & 1 == 1 } else { random.f64() < sparsity };
                face >>= 1;
                if extinct {
                    return 0.0;
                }
            }
            let depth = match style {
                _ if random.usize(..8 * newton.bounds.len()) == 0 => {
                    return [low, high, 0.0][random.usize(..3)];
                }
                0 | 1 => return low + (high - low) * random.f64(),
                2 => shared,
                3..6 => shared + 0.15 * (random.f64() - 0.5),
                _ => random.f64(),
            };
            at_depth(low, high, depth, signed && random.bool())
        });
        coordinates.collect()
    }
}

/// A point of the side whose distance from the point nearest zero falls geometrically with `depth`.
fn at_depth(low: f64, high: f64, depth: f64, negative: bool) -> f64 {
    let origin = 0f64.clamp(low, high);
    let reach = if (negative && low < origin) || high == origin { low } else { high } - origin;
    // Sizes near 1 are the likeliest, however large the box.
    let (top, usual) = (reach.abs().log10(), reach.abs().log10().min(1.0));
    let exponent = match 4.0 * depth {
        t if t < 1.0 && top > usual => top + t * (usual - top),
        t if t < 3.0 => usual - (t - 1.0).abs(),
        t => usual - 2.0 - (t - 3.0) * (DECADES - 1.0),
    };
    origin + 10f64.powf(exponent).copysign(reach)
}

/// `states` moved into the box; what is not a number goes to a face.
pub(super) fn confined(mut states: Vec<f64>, bounds: &[(f64, f64)]) -> Vec<f64> {
    let sides = bounds.iter().cycle();
    states.iter_mut().zip(sides).for_each(|(x, &(low, high))| *x = x.max(low).min(high) + 0.0);
    states
}

/// One period of the orbit of `state`, kept in the box.
pub(super) fn orbit(newton: &mut Newton, state: &[f64]) -> Vec<f64> {
    let mut states = confined(state.to_vec(), newton.bounds);
    (1..newton.equations.period).for_each(|_| extend(newton, &mut states));
    states
}

/// Appends the image of the last state.
fn extend(newton: &mut Newton, states: &mut Vec<f64>) {
    let (n, end) = (newton.equations.n, states.len());
    states.resize(end + n, 0.0);
    let (state, next) = states[end - n..].split_at_mut(n);
    newton.map.step(state, next);
    next.iter_mut().zip(newton.bounds).for_each(|(x, &(low, high))| *x = x.max(low).min(high));
}
