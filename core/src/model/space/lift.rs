//! The lift of a map with angles: the same map without the `mod`s that only choose a turn.
//!
//! One pass from the outputs to the inputs gives each node a period: the node may change by any
//! whole multiple of it, and the map changes by whole turns at most. An angle's equation has the
//! period of its circle, the argument of a sine has 2π, a sum hands its period to its terms, and
//! a constant factor divides it. The seam of an angle is no jump if a turn is a multiple of the
//! period of its own variable. Periods are exact, so proofs may rest on this.

use std::collections::{HashMap, HashSet};

use dmap_symbolic::{Binary, Graph, Id, Node, Unary};
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::angles::{Angle, remainder};

/// A period with more bits than this is given up, so that a long product stays cheap.
const BITS: u64 = 512;
/// The depth to which a constant is read.
const DEPTH: usize = 8;

/// `ratio` times a power of π; never zero.
#[derive(Clone)]
struct Exact {
    ratio: BigRational,
    pi: i32,
}

impl Exact {
    fn half_turns(count: i32) -> Self {
        Self { ratio: BigRational::from_integer(count.into()), pi: 1 }
    }

    fn of(graph: &Graph, id: Id, depth: usize) -> Option<Self> {
        let depth = graph.value(id).and(depth.checked_sub(1))?;
        let of = |id| Self::of(graph, id, depth);
        match graph.node(id) {
            Node::Pi => Some(Self::half_turns(1)),
            Node::Named(_, a) | Node::Unary(Unary::Neg, a) => of(a),
            Node::Binary(Binary::Mul, a, b) => of(a)?.times(&of(b)?),
            Node::Binary(Binary::Div, a, b) => of(a)?.over(&of(b)?),
            _ => Self::new(graph.as_constant(id)?.exact.clone(), 0),
        }
    }

    fn new(ratio: BigRational, pi: i32) -> Option<Self> {
        let is_short = ratio.numer().bits() + ratio.denom().bits() <= BITS;
        (is_short && !ratio.is_zero()).then_some(Self { ratio, pi })
    }

    fn times(&self, other: &Self) -> Option<Self> {
        Self::new(&self.ratio * &other.ratio, self.pi.checked_add(other.pi)?)
    }

    fn over(&self, other: &Self) -> Option<Self> {
        Self::new(&self.ratio / &other.ratio, self.pi.checked_sub(other.pi)?)
    }

    fn divides(&self, other: &Self) -> bool {
        self.pi == other.pi && (&other.ratio / &self.ratio).denom().is_one()
    }

    fn least_common_multiple(&self, other: &Self) -> Option<Self> {
        let ratio = &self.ratio * (&self.ratio / &other.ratio).denom();
        Self::new(ratio, self.pi).filter(|_| self.pi == other.pi)
    }
}

/// The period of each node that matters; `None` for one that may not change at all.
#[derive(Default)]
struct Periods {
    of: HashMap<Id, Option<Exact>>,
    /// The remainders that may give way to their arguments.
    idle: HashSet<Id>,
}

impl Periods {
    /// `turns` is the period of each equation.
    fn new(graph: &Graph, next: &[Id], turns: &[Option<Exact>]) -> Self {
        let mut periods = Self::default();
        next.iter().zip(turns).for_each(|(&id, turn)| periods.require(id, turn.clone()));
        for id in graph.reachable(next, |id| graph.varies(id)).into_iter().rev() {
            if let Some(period) = periods.of.get(&id).cloned() {
                periods.hand_down(graph, id, period);
            }
        }
        periods
    }

    fn require(&mut self, id: Id, period: Option<Exact>) {
        let common = match self.of.remove(&id) {
            Some(old) => old.zip(period).and_then(|(a, b)| a.least_common_multiple(&b)),
            None => period,
        };
        self.of.insert(id, common);
    }

    fn hand_down(&mut self, graph: &Graph, id: Id, period: Option<Exact>) {
        let exact = |id| Exact::of(graph, id, DEPTH);
        if let Some(found) = remainder(graph, id)
            && let Some(modulus) = exact(found.modulus)
        {
            let period = period.filter(|period| period.divides(&modulus));
            self.idle.extend(period.is_some().then_some(id));
            return self.require(found.argument, period.or(Some(modulus)));
        }
        let wave = |id| match graph.node(id) {
            Node::Unary(Unary::Sin | Unary::Cos, phase) => Some(phase),
            _ => None,
        };
        let node = graph.node(id);
        let even_in = match node {
            Node::Powi(a, n) if n % 2 == 0 => wave(a),
            Node::Unary(Unary::Abs, a) => wave(a),
            _ => None,
        };
        if let Some(phase) = even_in {
            return self.require(phase, Some(Exact::half_turns(1)));
        }
        let inherited = match node {
            Node::Unary(Unary::Sin | Unary::Cos, _) => Some(Exact::half_turns(2)),
            Node::Unary(Unary::Tan, _) => Some(Exact::half_turns(1)),
            Node::Named(..) | Node::Unary(Unary::Neg, _) => period,
            Node::Binary(Binary::Add | Binary::Sub, ..) => period,
            Node::Binary(Binary::Mul, a, b) => {
                period.and_then(|period| period.over(&exact(a).or_else(|| exact(b))?))
            }
            Node::Binary(Binary::Div, _, b) => period.and_then(|period| period.times(&exact(b)?)),
            Node::Select(condition, ..) => {
                self.require(condition, None);
                period
            }
            _ => None,
        };
        node.operands().for_each(|operand| self.require(operand, inherited.clone()));
    }
}

/// Strikes from `angles` those whose seam is a jump, and gives the lift if any remain.
pub(super) fn lift(
    graph: &mut Graph,
    next: &[Id],
    angles: &mut [Option<Angle>],
) -> Option<Vec<Id>> {
    let turn = |angle: &Option<Angle>| {
        Exact::of(graph, angle.filter(|angle| angle.low.is_some())?.modulus, DEPTH)
    };
    let mut turns: Vec<Option<Exact>> = angles.iter().map(turn).collect();
    let states: Vec<Id> = (0..next.len()).map(|i| graph.state(i)).collect();
    // An angle with a jump is an ordinary variable, which can make a jump of another's seam.
    let mut idle = None;
    while idle.is_none() && turns.iter().any(Option::is_some) {
        let periods = Periods::new(graph, next, &turns);
        let mut struck = false;
        for (turn, state) in turns.iter_mut().zip(&states) {
            let jumps = |turn: &mut Exact| match periods.of.get(state) {
                Some(period) => !period.as_ref().is_some_and(|period| period.divides(turn)),
                None => false,
            };
            struck |= turn.take_if(jumps).is_some();
        }
        idle = (!struck).then_some(periods.idle);
    }
    angles.iter_mut().zip(&turns).for_each(|(angle, turn)| *angle = turn.as_ref().and(*angle));
    Some(without(graph, next, &idle?))
}

/// `next` with each of the `idle` remainders replaced by its argument.
fn without(graph: &mut Graph, next: &[Id], idle: &HashSet<Id>) -> Vec<Id> {
    let mut images = HashMap::<Id, Id>::new();
    for id in graph.reachable(next, |id| graph.varies(id)) {
        let image = |id| images.get(&id).copied().unwrap_or(id);
        let new = match (remainder(graph, id), graph.node(id).map(image)) {
            (Some(found), _) if idle.contains(&id) => image(found.argument),
            (_, node) if node == graph.node(id) => continue,
            (_, Node::Named(_, body)) => body,
            (_, node) => graph.insert(node),
        };
        images.insert(id, new);
    }
    next.iter().map(|id| *images.get(id).unwrap_or(id)).collect()
}
