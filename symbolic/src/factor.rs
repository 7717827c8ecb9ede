//! Draws a state variable out of its own equation, as for a population that cannot arise from
//! nothing, and cancels it from F − x.

use rustc_hash::FxHashMap;

use crate::{Binary, Graph, Id, Node, Unary};

/// One function for each state x, written x·g or x·x·g where it has those factors.
#[derive(Clone, Debug, Default)]
pub struct Factored {
    /// The functions.
    pub values: Vec<Id>,
    /// The same in the form to differentiate: x·g has the derivative g(0) at 0 even if g has none,
    /// as when g holds √x.
    pub differentiable: Vec<Id>,
}

impl Factored {
    /// The map F whose equations are `next`.
    pub fn map(graph: &mut Graph, next: &[Id]) -> Self {
        Self::new(graph, next, |graph, next, x| (next, divided(graph, next, x)))
    }

    /// The increment F − x, with x cancelled: Euler's x + h·f leaves h·f, however small h is.
    pub fn increment(graph: &mut Graph, next: &[Id]) -> Self {
        Self::new(graph, next, increment)
    }

    /// `split` gives the function of an equation and its state, and its quotient by that state.
    fn new(
        graph: &mut Graph,
        next: &[Id],
        split: fn(&mut Graph, Id, Id) -> (Id, Option<Id>),
    ) -> Self {
        let mut factored = Self::default();
        for (index, &next) in next.iter().enumerate() {
            let x = graph.state(index);
            let (whole, g) = split(graph, next, x);
            // A second factor, as with an Allee effect.
            let g = g.map(|g| divided(graph, g, x).map_or(g, |rest| graph.mul(x, rest)));
            factored.values.push(g.map_or(whole, |g| graph.mul(x, g)));
            factored.differentiable.push(g.map_or(whole, |g| graph.binary(Binary::Scale, x, g)));
        }
        factored
    }
}

/// `next` − x, and the same divided by x if x is a factor.
fn increment(graph: &mut Graph, next: Id, x: Id) -> (Id, Option<Id>) {
    if let Some(rest) = without_term(graph, next, x) {
        return (rest, divided(graph, rest, x));
    }
    let rate = divided(graph, next, x).map(|factor| {
        without_term(graph, factor, Graph::ONE).unwrap_or_else(|| graph.sub(factor, Graph::ONE))
    });
    (graph.sub(next, x), rate)
}

/// `sum` − `term`, if `term` is one of its terms.
fn without_term(graph: &mut Graph, sum: Id, term: Id) -> Option<Id> {
    let mut rests = FxHashMap::from_iter([(term, Graph::ZERO)]);
    for id in graph.reachable(&[sum], |id| id > term) {
        let rest = |a| rests.get(&a).copied();
        let found = match graph.node(id) {
            Node::Named(_, a) => rest(a),
            Node::Binary(Binary::Sub, a, b) => rest(a).map(|a| graph.sub(a, b)),
            Node::Binary(Binary::Add, a, b) => match rest(a) {
                Some(a) => Some(graph.add(a, b)),
                None => rest(b).map(|b| graph.add(a, b)),
            },
            _ => None,
        };
        rests.extend(found.map(|found| (id, found)));
    }
    rests.get(&sum).copied()
}

/// A product or quotient a ∘ b, from whose operand a the state is being taken.
pub(crate) struct Term {
    /// [`Binary::Mul`] or [`Binary::Div`].
    pub op: Binary,
    pub a: Id,
    pub a_over_x: Id,
    pub b: Id,
}

fn divided(graph: &mut Graph, root: Id, x: Id) -> Option<Id> {
    divided_with(graph, root, x, |graph, term| Some(graph.binary(term.op, term.a_over_x, term.b)))
}

/// `root` / x, if x is a factor of each of its terms. Every sum keeps its terms and their order.
/// `rebuild` gives (a/x) ∘ b, or `None` if x is to stay in that term.
pub(crate) fn divided_with(
    graph: &mut Graph,
    root: Id,
    x: Id,
    rebuild: impl Fn(&mut Graph, Term) -> Option<Id>,
) -> Option<Id> {
    let mut quotients = FxHashMap::from_iter([(x, Graph::ONE)]);
    let reads_x = |id| id > x && graph.states_read(id) & graph.states_read(x) != 0;
    for id in graph.reachable(&[root], reads_x) {
        let over_x = |a| quotients.get(&a).copied();
        let term =
            |graph: &mut Graph, op, a, b| rebuild(graph, Term { op, a, a_over_x: over_x(a)?, b });
        let quotient = match graph.node(id) {
            Node::Named(_, a) => over_x(a),
            Node::Unary(Unary::Neg, a) => over_x(a).map(|a| graph.neg(a)),
            Node::Binary(op @ (Binary::Add | Binary::Sub), a, b) => {
                over_x(a).zip(over_x(b)).map(|(a, b)| graph.binary(op, a, b))
            }
            Node::Binary(op @ Binary::Mul, a, b) => {
                // The earlier factor is the simpler, as a rule.
                let (a, b) = (a.min(b), a.max(b));
                term(graph, op, a, b).or_else(|| term(graph, op, b, a))
            }
            Node::Binary(op @ Binary::Div, a, b) => term(graph, op, a, b),
            Node::Powi(a, n) if n > 1 && over_x(a).is_some() => {
                let others = graph.powi(a, n - 1);
                term(graph, Binary::Mul, a, others)
            }
            _ => None,
        };
        // The graph drops what multiplies a zero, and with it any pole there.
        quotients.extend(quotient.filter(|&q| q != Graph::ZERO).map(|q| (id, q)));
    }
    quotients.get(&root).copied()
}

#[cfg(test)]
mod tests {
    use crate::language::parse;

    /// F − x and its Jacobian.
    fn linearized(source: &str, state: &[f64]) -> Vec<f64> {
        parse(source).unwrap().increment_linearization().unwrap().eval(state, &[])
    }

    #[test]
    fn a_step_that_is_lost_in_the_map_is_kept_in_the_increment() {
        assert_eq!(linearized("x' = x + 1e-30*x*(1 - x)", &[2.0]), [-2e-30, -3.0 * 1e-30]);
    }

    #[test]
    fn a_factor_tames_a_root() {
        let source = "x' = x + x*sqrt(x)*sqrt(y); y' = y/2";
        assert_eq!(linearized(source, &[0.0; 2]), [0.0, 0.0, 0.0, 0.0, 0.0, -0.5]);
    }
}
