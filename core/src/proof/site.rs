//! Enclosures of a fixed point, or of a point where one of its multipliers is critical.

use dmap_symbolic::{Graph, Id};
use num_complex::Complex64;

use super::complex::Complex;
use super::face;
use super::krawczyk::{Isolated, Krawczyk};
use super::tolerance::{BIFURCATION_RADIUS, LOCATED_ZERO, NEGLIGIBLE};
use super::{Equations, Obstacle};
use crate::numeric::interval::Interval;
use crate::numeric::linear::{Lu, eigenvalues};
use crate::{Error, System};

/// The most variables for which a bifurcation is proved.
const VARIABLES: usize = 30;

/// Which multiplier is on the unit circle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Critical {
    Fold,
    Flip,
    NeimarkSacker,
    /// 1, where a branch crosses the one on an invariant face.
    Transcritical,
    Pitchfork,
}

impl Critical {
    /// Whether the point is proved on an invariant face. Elsewhere the least change of the map
    /// would undo the crossing, so no enclosure could show one.
    pub(super) fn needs_face(self) -> bool {
        matches!(self, Self::Transcritical | Self::Pitchfork)
    }
}

/// Bounds on a state and on every parameter, proved to hold an isolated point of the kind sought.
pub(crate) struct Site {
    pub state: Vec<Interval>,
    pub parameters: Vec<Interval>,
    /// The point to its last digits: the state, and at a bifurcation then the varied parameter.
    pub centre: Vec<f64>,
}

/// A [`Site`] with its critical multiplier λ and an eigenvector q, whose entry `pivot` is 1.
pub(super) struct CriticalSite {
    pub site: Site,
    pub lambda: Complex,
    pub q: Vec<Complex>,
    pub pivot: usize,
    /// Which variables are zero on the invariant face, if the kind has one.
    pub absent: Vec<bool>,
}

impl Site {
    /// A box with the site in its interior: the state, then the parameter `varied`.
    pub(super) fn neighbourhood(&self, varied: usize) -> Vec<Interval> {
        let sides = self.state.iter().chain([&self.parameters[varied]]);
        sides.map(|side| side.widened(NEGLIGIBLE)).collect()
    }

    /// The fixed point beside `state`, or why it is not proved.
    pub fn fixed_point(system: &System, state: &[f64]) -> Result<Self, String> {
        system.values().and(system.check_state(state)).map_err(|error| error.to_string())?;
        let equations = Equations::of_map(system, 1).map_err(|e| e.to_string())?;
        let root = Krawczyk::new(&equations, system.numbers()).isolate(state);
        let root = root.map_err(Obstacle::explanation)?;
        check_near(&root, state)?;
        let parameters = Interval::of_numbers(system.numbers());
        Ok(Self { state: root.enclosure, parameters, centre: root.centre })
    }

    /// The bifurcation beside `state` and `value` of the parameter `varied`, or why it is not
    /// proved. Nothing is claimed of its coefficient.
    pub fn bifurcation(
        system: &System,
        varied: usize,
        critical: Critical,
        state: &[f64],
        value: f64,
    ) -> Result<Self, String> {
        Ok(CriticalSite::new(system, varied, critical, state, value)?.site)
    }
}

fn check_near(root: &Isolated, guess: &[f64]) -> Result<(), String> {
    root.is_near(guess, LOCATED_ZERO)
        .then_some(())
        .ok_or_else(|| "the point was not located closely enough".to_owned())
}

/// The lift of the map, with the parameter `varied` turned into a last state variable.
pub(super) fn extended_map(system: &System, varied: usize) -> (Graph, Vec<Id>) {
    let (mut graph, next) = system.lifted_next();
    let exchange = (graph.parameter(varied), graph.state(system.dimension()));
    let next = graph.substitute(&next, &[exchange]);
    (graph, next)
}

impl CriticalSite {
    pub fn new(
        system: &System,
        varied: usize,
        critical: Critical,
        state: &[f64],
        value: f64,
    ) -> Result<Self, String> {
        let n = system.dimension();
        if n > VARIABLES {
            return Err(format!("proofs of bifurcations stop at {VARIABLES} variables"));
        }
        let absent = match critical.needs_face() {
            true => face::around(system, varied, state, value)?,
            false => vec![false; n],
        };
        let state = &face::projected(state, &absent);
        let (lambda, q, pivot) = critical_pair(system, varied, critical, state, value)?;
        let mut guess = [&state[..], &[value]].concat();
        guess.extend(q.iter().map(|q| q.re));
        if critical == Critical::NeimarkSacker {
            guess.extend(q.iter().map(|q| q.im).chain([lambda.re, lambda.im]));
        }
        let equations =
            defining_system(system, varied, critical, pivot, &absent).map_err(|e| e.to_string())?;
        let mut krawczyk = Krawczyk::new(&equations, system.numbers());
        let root = krawczyk.isolate(&guess).map_err(|obstacle| match obstacle {
            Obstacle::MultipleRoot => "the bifurcation is degenerate to within rounding",
            other => other.explanation(),
        })?;
        check_near(&root, &guess[..=n])?;
        let mut x = root.enclosure.clone();
        for (x, &asked) in x.iter_mut().zip(&guess[..=n]).filter(|pair| *pair.0 != Interval::ZERO) {
            *x = x.hull(Interval::point(asked)).widened(BIFURCATION_RADIUS * asked.abs());
        }
        if !krawczyk.is_injective(&x, &root.enclosure) {
            x = root.enclosure;
        }
        let mut parameters = Interval::of_numbers(system.numbers());
        parameters[varied] = x[n];
        let imaginary = |i: usize| x.get(2 * n + 1 + i).copied().unwrap_or(Interval::ZERO);
        let lambda = match critical {
            Critical::NeimarkSacker => Complex { re: x[3 * n + 1], im: x[3 * n + 2] },
            _ => Interval::point(lambda.re).into(),
        };
        let q = (0..n).map(|i| Complex { re: x[n + 1 + i], im: imaginary(i) }).collect();
        let site = Site { state: x[..n].to_vec(), parameters, centre: root.centre[..=n].to_vec() };
        if critical.needs_face() && !face::is_invariant(system, &site, varied, &absent) {
            return Err(face::ABSENT.to_owned());
        }
        Ok(Self { site, lambda, q, pivot, absent })
    }
}

/// In floating point: λ, q, and the place of q's largest entry, which is made 1.
fn critical_pair(
    system: &System,
    varied: usize,
    critical: Critical,
    state: &[f64],
    value: f64,
) -> Result<(Complex64, Vec<Complex64>, usize), String> {
    let there = system.clone().with_parameter(system.parameter_names()[varied], value);
    let a = there.and_then(|system| system.jacobian(state)).map_err(|error| error.to_string())?;
    let lambda = match critical {
        Critical::Fold | Critical::Transcritical | Critical::Pitchfork => Complex64::ONE,
        Critical::Flip => -Complex64::ONE,
        Critical::NeimarkSacker => (eigenvalues(&a).into_iter().flatten().filter(|z| z.im > 0.0))
            .min_by(|a, b| (a.norm() - 1.0).abs().total_cmp(&(b.norm() - 1.0).abs()))
            .ok_or("there is no complex pair of multipliers")?,
    };
    let shifted = Lu::new(state.len(), |i, j| a[(i, j)] - lambda * f64::from(i == j));
    let [q, _] = shifted.null_vectors();
    let pivot = (0..q.len()).fold(0, |best, i| if q[i].norm() > q[best].norm() { i } else { best });
    Ok((lambda, q.iter().map(|entry| entry / q[pivot]).collect(), pivot))
}

/// F(x, μ) = x, Aq = λq and q[pivot] = 1, in the unknowns x, μ and q = a. For a complex pair,
/// q = a + ib and λ = c + is, with the further unknowns b, c and s and with c² + s² = 1. The equation
/// of an `absent` variable holds all over its face, and gives way to xᵢ = 0.
fn defining_system(
    system: &System,
    varied: usize,
    critical: Critical,
    pivot: usize,
    absent: &[bool],
) -> Result<Equations, Error> {
    let (n, (mut graph, next)) = (system.dimension(), extended_map(system, varied));
    let unknowns: Vec<Id> = (0..3 * n + 3).map(|i| graph.state(i)).collect();
    let (x, a, b) = (&unknowns[..n], &unknowns[n + 1..=2 * n], &unknowns[2 * n + 1..=3 * n]);
    let (c, s) = match critical {
        Critical::Fold | Critical::Transcritical | Critical::Pitchfork => (Graph::ONE, Graph::ZERO),
        Critical::Flip => (graph.integer(-1), Graph::ZERO),
        Critical::NeimarkSacker => (unknowns[3 * n + 1], unknowns[3 * n + 2]),
    };
    let mut rows: Vec<Id> =
        (0..n).map(|i| if absent[i] { x[i] } else { graph.sub(next[i], x[i]) }).collect();
    rows.push(graph.sub(a[pivot], Graph::ONE));
    // Au − cu + sv, the real part of (A − λ)q for (u, v) = (a, b).
    let eigenvector_rows = |graph: &mut Graph, u: &[Id], s: Id, v: &[Id]| {
        let seeds: Vec<_> = x.iter().copied().zip(u.iter().copied()).collect();
        let images = graph.directional(&next, &seeds)?;
        let row = |i: usize| {
            let (along, across) = (graph.mul(c, u[i]), graph.mul(s, v[i]));
            let rest = graph.sub(images[i], along);
            graph.add(rest, across)
        };
        Ok::<Vec<Id>, Error>((0..n).map(row).collect())
    };
    rows.extend(eigenvector_rows(&mut graph, a, s, b)?);
    if critical == Critical::NeimarkSacker {
        let (minus_s, squares) = (graph.neg(s), [c, s].map(|part| graph.powi(part, 2)));
        rows.extend(eigenvector_rows(&mut graph, b, minus_s, a)?);
        let modulus = graph.add(squares[0], squares[1]);
        rows.extend([b[pivot], graph.sub(modulus, Graph::ONE)]);
    }
    Ok(Equations::new(&mut graph, &rows, &rows, 1)?.on_circles_of(system))
}
