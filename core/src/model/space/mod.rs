//! What is known about the states, derived once from the graph: which variables are angles, which
//! coordinate faces are invariant, and where the borders between smooth pieces lie. Lengths are
//! measured here too, against the [`Scales`] of the variables.

mod angles;
mod borders;
mod faces;
mod lift;
mod scales;
mod sides;

use angles::Angle;
pub(crate) use angles::Circle;
use dmap_symbolic::{Definition, Graph, Id, Node, Tape, TooLarge};

pub(crate) use scales::Scales;

use crate::System;
use crate::numeric::interval::{Evaluation, Interval, Regularity};

/// A line for each ordinary variable, and a circle for each whose equation ends in `mod` by a
/// constant. On a circle of length 1, 0.999 is close to 0.001.
pub(crate) struct StateSpace {
    /// The circumference of each circle; infinite for a line.
    moduli: Vec<f64>,
    /// The angles whose seam is no jump.
    circles: Vec<Option<Circle>>,
    /// If there are any, the map without their `mod`s.
    lift: Option<Lift>,
    /// Each Fᵢ on the face xᵢ = 0.
    on_faces: Tape,
    borders: borders::Borders,
}

struct Lift {
    graph: Graph,
    next: Vec<Id>,
    tape: Tape,
    /// The borders with the seams among them.
    typed_borders: borders::Borders,
}

impl System {
    /// The ends of the range of state variable `index`, if it is an angle: its equation is
    /// `mod(…, m)` with a constant m, and the map joins smoothly where the two ends meet.
    pub fn circle(&self, index: usize) -> Option<(f64, f64)> {
        let circle = self.space().circles.get(index).copied().flatten()?;
        Some((circle.low, circle.low + circle.length))
    }

    /// The equations of the lift: the map as it is, but for the `mod`s that only choose a turn of a
    /// circle. It is periodic in each circle, up to whole turns.
    pub(crate) fn lifted_next(&self) -> (Graph, Vec<Id>) {
        match &self.space().lift {
            Some(lift) => (lift.graph.clone(), lift.next.clone()),
            None => (self.definition().graph.clone(), self.definition().next.clone()),
        }
    }

    /// The lift, to run on series or intervals.
    pub(crate) fn lifted_tape(&self) -> &Tape {
        self.space().lift.as_ref().map_or(self.tape(), |lift| &lift.tape)
    }

    /// Whether the map may have no value at states arbitrarily near `state`, as x^2.5 has none
    /// below 0. Its derivatives there are one-sided, and no cycle or curve can surround the state.
    pub(crate) fn is_on_edge(&self, state: &[f64], parameters: &[f64]) -> bool {
        let around: Vec<_> = state.iter().copied().map(Interval::around).collect();
        let parameters: Vec<_> = parameters.iter().copied().map(Interval::of_rounded).collect();
        let images = Evaluation::new(self.lifted_tape(), &parameters).run(&around);
        images.iter().any(|image| image.regularity == Regularity::Undefined)
    }
}

impl StateSpace {
    pub(super) fn new(definition: &Definition) -> Result<Self, TooLarge> {
        let mut graph = definition.graph.clone();
        let next = &definition.next;
        let typed: Vec<_> = next.iter().map(|&id| Angle::of(&graph, id)).collect();
        let mut seamless = typed.clone();
        for (i, &id) in next.iter().enumerate() {
            // The past value of an angle.
            if let Node::State(earlier) = graph.node(id) {
                seamless[i] = seamless.get(earlier as usize).copied().flatten();
            }
        }
        let lifted = lift::lift(&mut graph, next, &mut seamless);
        let lift = match lifted.clone() {
            Some(lifted) => Some(Lift {
                graph: graph.clone(),
                tape: Tape::new(&graph, &lifted),
                next: lifted,
                typed_borders: borders::Borders::new(&mut graph, next)?,
            }),
            None => None,
        };
        let modulus = |(a, b): (&Option<Angle>, &Option<Angle>)| {
            a.or(*b).and_then(|angle| graph.value(angle.modulus)).map_or(f64::INFINITY, f64::abs)
        };
        Ok(Self {
            moduli: typed.iter().zip(&seamless).map(modulus).collect(),
            circles: seamless.iter().map(|angle| angle.as_ref()?.circle(&graph)).collect(),
            lift,
            borders: borders::Borders::new(&mut graph, lifted.as_ref().unwrap_or(next))?,
            on_faces: faces::restrictions(&mut graph, &definition.next),
        })
    }

    /// The circumference of variable `i`, if it is an angle.
    pub fn modulus(&self, i: usize) -> Option<f64> {
        Some(self.moduli[i]).filter(|modulus| modulus.is_finite())
    }

    /// `to − from` in variable `i`, the short way round.
    pub fn difference(&self, i: usize, from: f64, to: f64) -> f64 {
        let (d, m) = (to - from, self.moduli[i]);
        if d.abs() > m / 2.0 { crate::numeric::reduced(d, m) } else { d }
    }

    /// The largest difference of two states in any variable, each in its unit.
    pub fn distance(&self, a: &[f64], b: &[f64], units: &[f64]) -> f64 {
        let parts = (0..a.len()).map(|i| self.difference(i, a[i], b[i]).abs() / units[i]);
        parts.fold(0.0, |most, part| if part.is_nan() { f64::INFINITY } else { part.max(most) })
    }

    /// Whether two states, or two lists of states, agree to the `tolerance` of each coordinate.
    pub fn is_same(&self, a: &[f64], b: &[f64], tolerance: impl Fn(usize) -> f64) -> bool {
        let mut coordinates = (0..a.len()).zip((0..self.moduli.len()).cycle());
        coordinates.all(|(at, i)| self.difference(i, a[at], b[at]).abs() <= tolerance(at))
    }
}

#[cfg(test)]
mod tests {
    use crate::System;

    #[test]
    fn only_an_angle_wraps() {
        let system = System::parse("x' = mod(x + y, 2); y' = y/2").unwrap();
        let is_same = |a: &[f64], b: &[f64]| system.space().is_same(a, b, |_| 0.01);
        assert!(is_same(&[0.5, 0.0, 1.999, 0.0], &[0.5, 0.0, 0.001, 0.0]));
        assert!(!is_same(&[0.0, 1.999], &[0.0, 0.001]));
    }

    #[test]
    fn a_population_stays_at_zero_however_it_is_typed() {
        let text = "x' = x*ln(y - 1) + m; y' = x - x*(1 + y/k)^(-k); z' = max(0, x - 1)";
        let system = System::parse(&format!("params m, k; {text}")).unwrap();
        assert_eq!(system.space().populations(&[0.0, 0.5]), [true, true, false]);
        assert_eq!(system.space().populations(&[0.1, 0.5]), [false, true, false]);
    }
}
