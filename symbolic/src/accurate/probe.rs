//! Finds the terms that cancel on a face, by evaluating the map close to it.

use rustc_hash::FxHashSet;

use super::Face;
use super::tolerance::{CANCELLED, NEAR, VANISHED};
use crate::{Binary, Definition, Graph, Id, Node, Unary};

/// The sizes of the generic inputs. An exponent such as 1 − m is positive at one of them.
const SIZES: [f64; 2] = [0.4, 1.9];
/// After the generic probes comes one at the model's own parameter values.
const AT_DEFAULTS: usize = SIZES.len();

/// The value of every node at a few states in general position.
pub(super) struct Probes {
    order: Vec<Id>,
    /// By probe, then node.
    values: [Vec<f64>; Self::COUNT],
}

/// What a node does as the face is approached.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Limit {
    /// It reads nothing that is small.
    Unmoved,
    /// It is one of the small things.
    Small,
    /// It tends to zero.
    Vanishes,
    /// It tends to zero by cancellation.
    Cancels,
    /// It is lost to cancellation away from the face too, as when a sigmoid saturates.
    AlwaysCancels,
    /// It tends to something else.
    Stays,
}

/// The map near one face.
pub(super) struct Near {
    pub face: Face,
    /// Whether what cancels here does so for all parameter values.
    pub is_generic: bool,
    limits: Vec<Limit>,
    /// The nodes to rewrite, in order.
    pub cancelling: Vec<Id>,
}

impl Near {
    pub fn limit(&self, id: Id) -> Limit {
        self.limits[id.index()]
    }

    pub fn vanishes(&self, id: Id) -> bool {
        !matches!(self.limit(id), Limit::Unmoved | Limit::Stays)
    }
}

impl Probes {
    pub const COUNT: usize = AT_DEFAULTS + 1;

    pub fn new(model: &Definition) -> Self {
        let (graph, order) = (&model.graph, model.graph.reachable(&model.next, |_| true));
        let values = std::array::from_fn(|probe| {
            let mut values = vec![0.0; graph.size()];
            for &id in &order {
                let generic = SIZES[probe % SIZES.len()] * (1.0 + 0.3 * (id.index() as f64).sin());
                values[id.index()] = match graph.node(id) {
                    Node::Parameter(i) if probe == AT_DEFAULTS => {
                        let default = model.parameters.get(i as usize).map(|p| &p.default);
                        default.and_then(Option::as_ref).map_or(generic, crate::Number::value)
                    }
                    // A factor that is cut off or out of range here would hide what it multiplies.
                    node => graph.value(id).unwrap_or_else(|| {
                        let hides = matches!(
                            node,
                            Node::Binary(Binary::Max, ..) | Node::Unary(Unary::Exp, _)
                        );
                        let value = evaluate(graph, node, &values).filter(|x| x.is_finite());
                        value.filter(|&x| x != 0.0 || !hides).unwrap_or(generic)
                    }),
                };
            }
            values
        });
        Self { order, values }
    }

    /// The number of nodes in the map.
    pub fn size(&self) -> usize {
        self.order.len()
    }

    /// The map near `face`, if something cancels there that is not among `done` and can matter.
    pub fn cancellations(
        &self,
        model: &Definition,
        face: Face,
        probe: usize,
        done: &FxHashSet<Id>,
    ) -> Option<Near> {
        let mut near = self.near(&model.graph, face, probe);
        near.cancelling.retain(|id| !done.contains(id));
        if near.cancelling.is_empty() {
            return None;
        }
        let vanishing = |near: &Near| model.next.iter().filter(|&&id| near.vanishes(id)).count();
        let matters = match probe {
            // A coincidence of values counts only if an equation vanishes by it.
            AT_DEFAULTS => vanishing(&near) > vanishing(&self.near(&model.graph, face, 0)),
            _ => self.may_vanish(model, &near),
        };
        matters.then_some(near)
    }

    fn near(&self, graph: &Graph, face: Face, probe: usize) -> Near {
        let (away, mut limits) = (&self.values[probe], vec![Limit::Unmoved; graph.size()]);
        let states = match face {
            Face::States(states) => states,
            Face::Exponents => u128::MAX,
        };
        let moved = || self.order.iter().copied().filter(|&id| graph.states_read(id) & states != 0);
        for id in moved() {
            match (face, graph.node(id)) {
                (Face::States(_), Node::State(_)) => limits[id.index()] = Limit::Small,
                (Face::Exponents, Node::Unary(Unary::Exp, a)) => limits[a.index()] = Limit::Small,
                _ => {}
            }
        }
        let (mut values, mut cancelling) = (away.clone(), Vec::new());
        for id in moved() {
            let (node, at) = (graph.node(id), id.index());
            let small = NEAR * if away[at] == 0.0 { 1.0 } else { away[at] };
            if limits[at] == Limit::Small {
                values[at] = small;
            } else if node.operands().any(|a| limits[a.index()] != Limit::Unmoved) {
                values[at] = evaluate(graph, node, &values).unwrap_or(f64::NAN);
                limits[at] = if cancels(node, values[at], &values) {
                    values[at] = small;
                    cancelling.push(id);
                    if cancels(node, away[at], away) {
                        Limit::AlwaysCancels
                    } else {
                        Limit::Cancels
                    }
                } else if values[at].abs() <= VANISHED * away[at].abs() {
                    Limit::Vanishes
                } else {
                    Limit::Stays
                };
            }
        }
        Near { face, is_generic: probe != AT_DEFAULTS, limits, cancelling }
    }

    /// Whether an equation that feels the face is zero on it, or would be if a parameter such as
    /// immigration were. In any other, the digits of a small term are lost anyway.
    fn may_vanish(&self, model: &Definition, near: &Near) -> bool {
        let mut may = vec![false; model.graph.size()];
        for &id in &self.order {
            let node = model.graph.node(id);
            may[id.index()] = near.vanishes(id)
                || match node {
                    Node::State(_) | Node::Parameter(_) => true,
                    Node::Binary(Binary::Add | Binary::Sub, a, b) => {
                        may[a.index()] && may[b.index()]
                    }
                    Node::Binary(Binary::Div, a, _) => may[a.index()],
                    Node::Unary(Unary::Exp, _) => false,
                    _ => node.operands().any(|a| may[a.index()]),
                };
        }
        model.next.iter().any(|&id| may[id.index()] && near.limit(id) != Limit::Unmoved)
    }
}

/// An operation on known `values`. A probe may lie outside the model's domain, so signs are dropped
/// where they would leave no value.
fn evaluate(graph: &Graph, node: Node, values: &[f64]) -> Option<f64> {
    let signless = match node {
        Node::Unary(Unary::Ln | Unary::Sqrt, a) | Node::Binary(Binary::Pow, a, _) => Some(a),
        _ => None,
    };
    let value = |a: Id| values[a.index()];
    graph.apply(node, |a| Some(if signless == Some(a) { value(a).abs() } else { value(a) }))
}

/// Whether `value` is only the rounding of a sum, or of a function at one of its zeros.
fn cancels(node: Node, value: f64, values: &[f64]) -> bool {
    use Unary::{Cos, Ln, Sin, Tan};
    let (Node::Binary(Binary::Add | Binary::Sub, a, _) | Node::Unary(Ln | Sin | Cos | Tan, a)) =
        node
    else {
        return false;
    };
    let size = values[a.index()].abs();
    // A function of a huge argument is small beside it without being near a zero.
    let unit = if matches!(node, Node::Unary(..)) { size.min(4.0) } else { size };
    size.is_normal() && value.abs() <= CANCELLED * unit
}
