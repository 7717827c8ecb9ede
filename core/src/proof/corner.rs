//! Pieces of the box where populations vanish and the map is not smooth: 0/0 at the origin, a
//! fractional power, a cut-off at zero. However small such a piece is, intervals cannot decide it.
//!
//! So it is blown up. Its points with some variables positive are sorted into sectors, by which is
//! the largest share of its side, which the next, and so on. In a sector these are t₁, t₁t₂, …
//! times their sides, and an equation that is a power of the t times a factor with a sign has no
//! root. What remains is the face where all of them are zero. There the map may have no value, or
//! an [`Edge`] may be the only root.

use dmap_symbolic::{Factored, Graph, Number};

use super::Equations;
use super::krawczyk::{Isolated, Krawczyk};
use super::tolerance::SEARCHED_ZERO;
use crate::System;
use crate::numeric::interval::{Asymptotic, Asymptotically, Interval, LEVELS};

/// Evaluations for one piece.
const EVALUATIONS: usize = 4000;
/// Cuts of each ratio t₂, t₃, ….
const CUTS: usize = 24;
/// The work of an operation on asymptotic values, in operations on intervals.
const COST: usize = 10;

/// A fixed point on a face, across which the map has no derivative. It is proved to exist, and to
/// be simple within the face.
pub(super) struct Edge {
    pub root: Isolated,
    absent: Vec<bool>,
    /// The equations on the face, and xᵢ = 0 for each absent variable.
    equations: Equations,
}

impl Edge {
    /// `guess` is zero where `absent`.
    pub fn prove(
        system: &System,
        whole: &mut Krawczyk,
        guess: &[f64],
        absent: Vec<bool>,
    ) -> Option<Self> {
        let (mut graph, next) = system.lifted_next();
        let zeros = (0..next.len()).filter(|&i| absent[i]);
        let pairs: Vec<_> = zeros.clone().map(|i| (graph.state(i), Graph::ZERO)).collect();
        let mut next = graph.substitute(&next, &pairs);
        zeros.for_each(|i| next[i] = Graph::ZERO);
        let Factored { values, differentiable } = Factored::increment(&mut graph, &next);
        let equations = Equations::new(&mut graph, &values, &differentiable, 1).ok()?;
        let equations = equations.on_circles_of(system);
        let mut on_face = Krawczyk::new(&equations, system.numbers());
        let root = on_face.isolate(guess);
        whole.work += on_face.work;
        let root = root.ok().filter(|root| root.is_near(guess, SEARCHED_ZERO))?;
        // The graph has dropped whatever multiplies a zero, so the map itself is asked too.
        let values = whole.defined_values(&root.enclosure)?;
        let stays = |i: usize| [root.enclosure[i], values[i]] == [Interval::ZERO; 2];
        (0..absent.len()).all(|i| !absent[i] || stays(i)).then_some(Self {
            root,
            absent,
            equations,
        })
    }

    /// Whether the box `x` lies on this face and holds no other root.
    fn is_alone_in(&self, x: &[Interval], numbers: &[Option<Number>], work: &mut f64) -> bool {
        x.iter().zip(&self.absent).all(|(&x, &absent)| !absent || x == Interval::ZERO) && {
            let mut on_face = Krawczyk::new(&self.equations, numbers);
            let is_alone = on_face.is_injective(&self.root.enclosure, x);
            *work += 2.0 * on_face.work;
            is_alone
        }
    }
}

/// The blow-up of pieces, for the equations of a fixed point.
pub(super) struct Corners<'a> {
    equations: &'a Equations,
    numbers: &'a [Option<Number>],
    edges: &'a [Edge],
    slots: Vec<Asymptotic>,
    evaluations: usize,
}

/// The points of a piece where the variables of `order` are not zero, and make up descending shares
/// of their sides.
#[derive(Clone, Copy)]
struct Sector<'s> {
    sides: &'s [Interval],
    /// The piece with zero for each side that ends there.
    face: &'s [Interval],
    order: &'s [usize],
    /// The variables whose share is smaller still, or zero. The others that can be zero are.
    rest: &'s [usize],
}

impl<'a> Corners<'a> {
    pub fn new(equations: &'a Equations, numbers: &'a [Option<Number>], edges: &'a [Edge]) -> Self {
        let parameters = Vec::from_iter(Interval::of_numbers(numbers).into_iter().map(Into::into));
        let mut slots = Vec::new();
        equations.values.prepare_in(
            &mut Asymptotically([Interval::SHARE; LEVELS]),
            &parameters,
            &mut slots,
        );
        Self { equations, numbers, edges, slots, evaluations: 0 }
    }

    /// Whether the piece `x` is proved to hold no root but an edge.
    pub fn settle(&mut self, krawczyk: &mut Krawczyk, x: &[Interval]) -> bool {
        let ends_at_zero = |x: Interval| x.lo() == 0.0 || x.hi() == 0.0;
        let face: Vec<_> =
            x.iter().map(|&x| if ends_at_zero(x) { Interval::ZERO } else { x }).collect();
        let rest: Vec<usize> = (0..x.len()).filter(|&i| x[i] != face[i]).collect();
        if !face.contains(&Interval::ZERO) || rest.len() > LEVELS {
            return false;
        }
        self.evaluations = 0;
        let sector = Sector { sides: x, face: &face, order: &[], rest: &[] };
        let is_alone = |edge: &Edge| edge.is_alone_in(&face, self.numbers, &mut krawczyk.work);
        let settled = (self.edges.iter().any(is_alone)
            || self.is_empty(sector, [Interval::SHARE; LEVELS]))
            && self.are_later_empty(Sector { rest: &rest, ..sector });
        krawczyk.charge(COST * self.evaluations * krawczyk.operations());
        settled
    }

    /// Whether there is no root where one of the `rest` is not zero.
    fn are_later_empty(&mut self, sector: Sector) -> bool {
        sector.rest.iter().all(|&next| {
            let order = &[sector.order, &[next]].concat();
            let rest = &Vec::from_iter(sector.rest.iter().copied().filter(|&i| i != next));
            let inner = Sector { order, rest, ..sector };
            (!rest.is_empty() && self.is_empty(inner, [Interval::SHARE; LEVELS]))
                || (self.is_empty_by_parts(Sector { rest: &[], ..inner })
                    && self.are_later_empty(inner))
        })
    }

    /// Cuts the ratios between the variables. Their common size t₁ is for the caller to cut.
    fn is_empty_by_parts(&mut self, sector: Sector) -> bool {
        let (ratios, mut waiting) = (sector.order.len() - 1, vec![([Interval::SHARE; LEVELS], 0)]);
        while let Some((mut t, cuts)) = waiting.pop() {
            if self.is_empty(sector, t) {
                continue;
            }
            // What fails at one value of the ratios fails however they are cut.
            let mut thin = t.map(|t| Interval::point(t.mid()));
            thin[0] = t[0];
            if cuts == CUTS * ratios || !self.is_empty(sector, thin) {
                return false;
            }
            let j = 1 + cuts % ratios;
            let (low, high) = (t[j].lo(), t[j].hi());
            let cut = if low == 0.0 { high / 8.0 } else { (low * high).sqrt().clamp(low, high) };
            for half in [Interval::new(cut, high), Interval::new(low, cut)] {
                t[j] = half;
                waiting.push((t, cuts + 1));
            }
        }
        true
    }

    fn is_empty(&mut self, sector: Sector, t: [Interval; LEVELS]) -> bool {
        if self.evaluations == EVALUATIONS {
            return false;
        }
        self.evaluations += 1;
        let Sector { sides, face, order, rest } = sector;
        let mut state: Vec<Asymptotic> = face.iter().copied().map(Into::into).collect();
        for (level, &i) in order.iter().enumerate() {
            state[i] = Asymptotic::small(Interval::point(sides[i].lo() + sides[i].hi()), level + 1);
        }
        rest.iter().for_each(|&i| state[i] = Asymptotic::small(sides[i], order.len()));
        let mut arithmetic = Asymptotically(t);
        let values = self.equations.values.run_in(&mut arithmetic, &state, &mut self.slots);
        (0..values.len())
            .any(|i| self.equations.circle(i).is_none() && arithmetic.excludes_zero(&values[i]))
    }
}
