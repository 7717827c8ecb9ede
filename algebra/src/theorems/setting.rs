//! The model in the ring: its symbols, its assumptions and its smooth pieces.

use dmap_symbolic::{Definition, Graph, Id, Node, Role, State};

use super::piece::{self, Piece};
use super::{Problem, Range};
use crate::polynomial::Variable;
use crate::ratio::Ratio;
use crate::read::Reader;
use crate::ring::{Ring, Symbol, Values};
use crate::shorten::Shortener;
use crate::sign::Facts;

pub struct Setting<'r> {
    pub ring: &'r Ring,
    pub short: Shortener<'r>,
    /// 0 to n − 1.
    pub states: Vec<Variable>,
    pub ranges: Vec<Range>,
    /// For each past value its variable, which it equals at a fixed point.
    pub pasts: Values,
    /// The states that conserved totals determine. Their multipliers, 0, are no part of the model.
    pub determined: Vec<Variable>,
    /// The nodes that are symbols.
    pub inputs: Vec<(Id, Ratio)>,
    /// Each is positive.
    pub assumptions: Vec<Ratio>,
    /// What `assume` says of the states, and whether strictly.
    pub restrictions: Vec<(Ratio, bool)>,
    /// What follows from the assumptions alone.
    pub facts: Facts<'r>,
    pub pieces: Vec<Piece>,
    /// The h of a map x + h·f(x), where f does not read h.
    pub step: Option<Variable>,
    /// What thresholds are solved for.
    pub wrt: Option<Variable>,
    /// The `let` through which alone the map reads `wrt`, or else `wrt`.
    pub carrier: Option<Variable>,
}

impl<'r> Setting<'r> {
    /// `None` if the model is too large to read.
    pub fn new(ring: &'r Ring, problem: &Problem<'_>) -> Option<Result<Self, String>> {
        let (model, mut graph) = (problem.model, problem.model.graph.clone());
        let inputs = inputs(ring, problem, &mut graph)?;
        let states: Vec<Variable> = (0..model.dimension()).collect();
        let symbols = inputs.iter().filter_map(|input| input.1.as_factor()?.as_variable());
        let is_positive =
            |&v: &Variable| matches!(ring.symbol(v), Symbol::Parameter(_, x) if x > 0.0);
        let mut assumptions: Vec<_> = symbols.filter(is_positive).map(Ratio::variable).collect();
        let (mut facts, mut restrictions) = (Facts::new(ring), Vec::new());
        for assumption in &model.assumptions {
            let ratio = Reader::new(ring, &graph, inputs.clone()).value(assumption.positive)?;
            if ring.varies(&ratio, &states) {
                restrictions.push((ratio, assumption.strict));
            } else if !facts.learn(&ratio) {
                let why = "the `assume` statements contradict each other, or the rule that a \
                           parameter with a positive value is positive";
                return Some(Err(why.into()));
            } else if !assumptions.contains(&ratio) {
                assumptions.push(ratio);
            }
        }
        let pieces = piece::pieces(ring, &mut graph, &inputs, &model.next)?;
        for guard in pieces.iter().flat_map(|piece| &piece.nonzero).filter(|_| pieces.len() == 1) {
            facts.learn_nonzero(&guard.filtered(|factor, _| !ring.involves(factor, &states)));
        }
        let increments: Vec<_> = pieces.iter().flat_map(|piece| &piece.increments).collect();
        let used: std::collections::BTreeSet<_> =
            increments.iter().flat_map(|g| ring.reads(g)).collect();
        let symbol = |id| inputs.iter().find(|input| input.0 == id)?.1.as_factor()?.as_variable();
        let chosen = problem.wrt.and_then(symbol);
        let is_step = |&v: &Variable| {
            let h = Ratio::variable(v);
            !ring.depends(v, &states)
                && matches!(ring.symbol(v), Symbol::Parameter(..) | Symbol::Let(..))
                && facts.sign(&h) == Some(1)
                && increments.iter().all(|&g| !ring.varies(&(g / &h), &[v]))
        };
        let steps = used.iter().copied().filter(is_step);
        let step = steps.max_by_key(|&v| (ring.depends(v, chosen.as_slice()), v));
        let is_parameter = |v: &&Variable| matches!(ring.symbol(**v), Symbol::Parameter(..));
        let only = match used.iter().filter(is_parameter).collect::<Vec<_>>()[..] {
            [only] => Some(*only),
            _ => None,
        };
        let wrt = chosen.or(step).or(only);
        let carrier = wrt.map(|w| carrier(ring, &increments, w));
        let past = |(i, state): (usize, &State)| match state.role {
            Role::Past { of, .. } => Some((i, Ratio::variable(of))),
            _ => None,
        };
        let (short, ranges) = (Shortener::new(ring), problem.ranges.clone());
        Some(Ok(Self {
            ring,
            short,
            states,
            ranges,
            pasts: model.states.iter().enumerate().filter_map(past).collect(),
            determined: model
                .totals
                .iter()
                .filter(|_| model.on_level)
                .map(|total| total.eliminated)
                .collect(),
            inputs,
            assumptions,
            restrictions,
            facts,
            pieces,
            step,
            wrt,
            carrier,
        }))
    }
}

/// The symbols of the states, of the parameters, and of the `let`s that keep their names: those
/// that call a function, as h^α/Γ(1 + α) does, and the one to solve for.
fn inputs(ring: &Ring, problem: &Problem<'_>, graph: &mut Graph) -> Option<Vec<(Id, Ratio)>> {
    let model: &Definition = problem.model;
    let states = model.state_names().enumerate();
    let mut inputs: Vec<_> =
        states.map(|(i, name)| (graph.state(i), ring.intern(Symbol::State(name.into())))).collect();
    let assumed = model.assumptions.iter().map(|assumption| assumption.positive);
    let typed = problem.invaders.iter().map(|invader| invader.1);
    let roots: Vec<Id> =
        model.next.iter().copied().chain(assumed).chain(typed).chain(problem.wrt).collect();
    let nodes = graph.reachable(&roots, |_| true);
    let mut parameters: Vec<_> = (nodes.iter())
        .filter_map(|&id| match graph.node(id) {
            Node::Parameter(index) => Some((index as usize, id)),
            _ => None,
        })
        .collect();
    parameters.sort_unstable();
    for (index, id) in parameters {
        crate::work::spend(ring.len()).then_some(())?;
        let symbol = Symbol::Parameter(model.parameters[index].name.clone(), problem.values[index]);
        inputs.push((id, ring.intern(symbol)));
    }
    let mut reader = Reader::new(ring, graph, inputs.clone());
    for id in nodes.into_iter().filter(|&id| !graph.varies(id)) {
        if let Node::Named(index, body) = graph.node(id) {
            let body = reader.value(body)?;
            let is_call = |v| matches!(ring.symbol(v), Symbol::Call(..));
            if problem.wrt == Some(id) || body.variables().into_iter().any(is_call) {
                let name = ring.intern(Symbol::Let(model.lets[index as usize].name.clone(), body));
                reader.bind(id, name.clone());
                inputs.push((id, name));
            }
        }
    }
    Some(inputs)
}

fn carrier(ring: &Ring, increments: &[&Ratio], wrt: Variable) -> Variable {
    let mut open: Vec<_> = increments.iter().flat_map(|g| g.variables()).collect();
    let mut through = std::collections::BTreeSet::new();
    while let Some(v) = open.pop().filter(|_| crate::work::spend(1)) {
        match ring.symbol(v) {
            _ if !ring.depends(v, &[wrt]) => {}
            Symbol::Call(_, operands) => open.extend(operands.iter().flat_map(Ratio::variables)),
            _ => through.extend([v]),
        }
    }
    through.first().copied().filter(|_| through.len() == 1).unwrap_or(wrt)
}
