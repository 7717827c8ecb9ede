//! The map and its Jacobian-vector product, in their cheapest form, with powers spelt out and
//! reciprocals shared.

use rustc_hash::{FxHashMap, FxHashSet};

use super::coefficients::gathered;
use super::kolmogorov::{Equation, may_synchronise};
use crate::{Binary, Definition, Graph, Id, Node, TooLarge, Unary};

/// Operations in a step. Each may need a row, of half a kilobyte, in every thread.
const OPERATIONS: usize = 50_000;
/// Other forms are tried only for a map of so many variables, operations and parameters at most.
const SMALL_DIMENSION: usize = 3;
const SMALL_SIZE: usize = 200;
const SMALL_PARAMETERS: usize = 24;

pub struct Step {
    /// States n to 2n − 1 are the tangent vector.
    pub graph: Graph,
    pub next: Vec<Id>,
    pub rates: Vec<Id>,
    /// Whether the map has jumps. One rounding can then decide on which side an orbit falls, so
    /// the map keeps the very arithmetic that was typed.
    pub jumps: bool,
}

impl Step {
    /// The cheapest of a few equivalent forms.
    pub fn new(typed: &Definition) -> Option<Self> {
        let map = varying(&typed.graph, &typed.next);
        let jumps = map.iter().any(|&id| is_jump(typed.graph.node(id)));
        let definition = &*typed.accurate();
        let mut graph = definition.graph.clone();
        let small = definition.dimension() <= SMALL_DIMENSION;
        let mut form = Form::cheapest(&mut graph, &definition.next, jumps, small)?;
        let short = map.len() <= SMALL_SIZE && definition.parameters.len() <= SMALL_PARAMETERS;
        if small && short && !jumps {
            form = Form::rearranged(&mut graph, &definition.next)
                .filter(|other| other.cost < form.cost && !may_synchronise(definition))
                .unwrap_or(form);
        }
        Some(Self { graph, next: form.next, rates: form.rates, jumps })
    }
}

/// One way to compute a step.
struct Form {
    next: Vec<Id>,
    rates: Vec<Id>,
    cost: usize,
}

impl Form {
    /// A small map without jumps, in Kolmogorov's form where it has one, with its coefficients
    /// gathered.
    fn rearranged(graph: &mut Graph, next: &[Id]) -> Option<Self> {
        let equation = |(i, &next): (usize, &Id)| {
            let x = graph.state(i);
            Equation::new(graph, next, x)
        };
        let equations: Vec<_> = next.iter().enumerate().map(equation).collect();
        let next: Vec<_> = equations.iter().map(|equation| equation.node()).collect();
        let next = gathered(graph, &next, &[]);
        let Self { next, rates, .. } = Self::cheapest(graph, &next, false, true)?;
        let next = equations.iter().zip(next).map(|(e, next)| e.with_typed_zero(graph, next));
        let next = next.collect();
        Some(Self::costed(graph, next, rates))
    }

    /// For a small map, forming the Jacobian can take fewer products than carrying the tangent
    /// vector through every operation.
    fn cheapest(graph: &mut Graph, next: &[Id], jumps: bool, small: bool) -> Option<Self> {
        let n = next.len();
        let seeds: Vec<_> = (0..n).map(|i| (graph.state(i), graph.state(n + i))).collect();
        let mut rates = vec![graph.directional(next, &seeds).ok()?];
        if small {
            rates.extend(jacobian_times(graph, next, &seeds).ok());
        }
        let forms = rates.iter().filter_map(|rates| Self::new(graph, next, rates, jumps));
        forms.min_by_key(|form| form.cost)
    }

    fn new(graph: &mut Graph, next: &[Id], rates: &[Id], jumps: bool) -> Option<Self> {
        let map = varying(graph, next);
        let divisors: FxHashSet<Id> =
            map.iter().filter_map(|&id| divisor(graph.node(id))).collect();
        let order = varying(graph, &[next, rates].concat());
        if order.len() > OPERATIONS {
            return None;
        }
        let mut image = FxHashMap::<Id, Id>::default();
        for id in order {
            let as_typed = jumps && map.binary_search(&id).is_ok();
            let shared = divisor(graph.node(id))
                .is_some_and(|b| !as_typed && (!graph.varies(b) || divisors.contains(&b)));
            let new = match graph.node(id).map(|a| image.get(&a).copied().unwrap_or(a)) {
                Node::Named(_, a) => a,
                Node::Powi(a, n) => power(graph, a, n),
                // 1/b overflows only for a subnormal b, and the lane is then done again.
                Node::Binary(Binary::Div, a, b) if shared => {
                    let reciprocal = graph.div(Graph::ONE, b);
                    graph.mul(a, reciprocal)
                }
                node => graph.insert(node),
            };
            image.insert(id, new);
        }
        let [next, rates]: [Vec<_>; 2] = [next, rates]
            .map(|roots| roots.iter().map(|id| *image.get(id).unwrap_or(id)).collect());
        let rates = gathered(graph, &rates, &next);
        Some(Self::costed(graph, next, rates))
    }

    fn costed(graph: &Graph, next: Vec<Id>, rates: Vec<Id>) -> Self {
        let nodes = varying(graph, &[next.as_slice(), &rates].concat());
        Self { next, rates, cost: nodes.into_iter().map(|id| cost(graph.node(id))).sum() }
    }
}

/// Roughly how long an operation holds up a step. Sums count little: they fuse with products, or
/// run on other ports.
fn cost(node: Node) -> usize {
    match node {
        Node::State(_) | Node::Unary(Unary::Neg, _) => 0,
        Node::Binary(Binary::Add | Binary::Sub, ..) => 1,
        Node::Binary(Binary::Mul, ..) => 4,
        _ => 32,
    }
}

fn jacobian_times(graph: &mut Graph, next: &[Id], seeds: &[(Id, Id)]) -> Result<Vec<Id>, TooLarge> {
    let mut rates = vec![Graph::ZERO; next.len()];
    for &(state, component) in seeds {
        for (sum, entry) in rates.iter_mut().zip(graph.derivatives(next, state)?) {
            let term = graph.mul(entry, component);
            *sum = graph.add(*sum, term);
        }
    }
    Ok(rates)
}

/// How many times each node is read, by a varying node of `roots` or as a root.
pub fn uses(graph: &Graph, roots: &[Id]) -> FxHashMap<Id, usize> {
    let mut uses = FxHashMap::default();
    let operands = varying(graph, roots).into_iter().flat_map(|id| graph.node(id).operands());
    for id in operands.chain(roots.iter().copied()) {
        *uses.entry(id).or_default() += 1;
    }
    uses
}

/// The nodes of `roots` that change along an orbit, in order.
pub fn varying(graph: &Graph, roots: &[Id]) -> Vec<Id> {
    graph.reachable(roots, |id| graph.varies(id))
}

fn divisor(node: Node) -> Option<Id> {
    match node {
        Node::Binary(Binary::Div, _, b) => Some(b),
        _ => None,
    }
}

fn is_jump(node: Node) -> bool {
    matches!(
        node,
        Node::Unary(Unary::Floor | Unary::Sign, _)
            | Node::Binary(Binary::Less | Binary::LessEqual | Binary::Equal, ..)
    )
}

/// The products of [`powi`](crate::powi), in its order.
fn power(graph: &mut Graph, a: Id, n: i32) -> Id {
    let (mut square, mut product, mut rest) = (a, Graph::ONE, n.unsigned_abs());
    while rest > 0 {
        if rest & 1 == 1 {
            product = graph.mul(product, square);
        }
        square = graph.mul(square, square);
        rest >>= 1;
    }
    if n < 0 { graph.div(Graph::ONE, product) } else { product }
}
