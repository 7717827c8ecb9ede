//! From expressions to a list of operations: fused multiply-adds, invariant rows and the guard.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rewrite::{Step, uses, varying};
use super::schedule::staged;
use super::{Op, Operand, Program};
use crate::{Binary, Graph, Id, Node, Tape, Unary};

/// The most quotients that are taken a step ahead, and the most nodes that one of them may need.
const QUOTIENTS: usize = 8;
const QUOTIENT_SIZE: usize = 8;

/// Operations before they are split into stages.
#[derive(Default)]
pub struct Code {
    pub operations: Vec<(Op, Vec<Operand>)>,
    /// Each row that is renewed, and the operation that gives its new value.
    pub results: Vec<(usize, usize)>,
}

pub fn program(step: &Step, with_tangent: bool, volumes: &[Vec<Id>]) -> Program {
    let (n, quotients) = (step.next.len(), quotients(step));
    let further = volumes.concat();
    let first_state = if with_tangent { n + further.len() } else { 0 };
    let guard_row = first_state + n + quotients.len();
    let mut list = List::new(step, &further, guard_row + 1);
    let states: Vec<_> = (first_state..first_state + n).map(Operand::Row).collect();
    let quotients: Vec<_> = quotients.into_iter().zip(first_state + n..).collect();

    list.take_quotients(&quotients, &states);
    let start = std::mem::take(&mut list.code);

    list.begin(&states);
    list.operands.extend(quotients.iter().map(|&(id, row)| (id, Operand::Row(row))));
    let (mut guard, mut size, mut next) = (Operand::Row(guard_row), None, Vec::new());
    for i in forgettable_states(step) {
        let zero = list.operand(Graph::ZERO);
        guard = list.push(Op::MulAdd, vec![zero, states[i], guard]);
    }
    // Variable by variable, so that few values are alive at once in a large sparse model.
    for i in 0..n {
        if with_tangent {
            size = Some(list.carry(i, step.rates[i], size));
        }
        next.push(list.operand(step.next[i]));
        list.renew(first_state + i, next[i]);
    }
    let (mut sizes, mut rows) = (Vec::from_iter(size), n..);
    for volume in volumes {
        let components = volume.iter().zip(&mut rows);
        sizes.extend(components.fold(None, |size, (&rate, row)| Some(list.carry(row, rate, size))));
    }
    for size in sizes {
        guard = list.push(Op::Lesser, vec![size, guard]);
    }
    list.renew(guard_row, guard);
    list.take_quotients(&quotients, &next);

    let free_row = list.first_invariant + list.invariants.len();
    let (stages, rows) = staged(list.code, free_row);
    Program {
        invariants: Tape::new(&step.graph, &list.invariants),
        components: first_state,
        quotients: quotients.len(),
        start: staged(start, free_row).0,
        stages,
        rows,
    }
}

/// The divisions that come straight from the state. They are slow and nearly all else waits for
/// them, so each step ends by taking those of the next.
fn quotients(step: &Step) -> Vec<Id> {
    use Binary::{Add, Div, Mul, Sub};
    let is_arithmetic = |&id: &Id| {
        matches!(step.graph.node(id), Node::State(_) | Node::Binary(Add | Sub | Mul | Div, ..))
    };
    let mut divisions = varying(&step.graph, &step.next);
    divisions.retain(|&id| matches!(step.graph.node(id), Node::Binary(Div, ..)));
    if divisions.len() > QUOTIENTS {
        return Vec::new();
    }
    divisions.retain(|&id| {
        let needed = varying(&step.graph, &[id]);
        needed.len() <= QUOTIENT_SIZE && needed.iter().all(is_arithmetic)
    });
    divisions
}

/// The states that could be infinite or NaN and yet leave all of the next state finite.
fn forgettable_states(step: &Step) -> impl Iterator<Item = usize> {
    let (mut seen, mut stack) = (FxHashSet::default(), step.next.clone());
    let mut remembered = vec![false; step.next.len()];
    while let Some(id) = stack.pop() {
        match step.graph.node(id) {
            _ if !step.graph.varies(id) || !seen.insert(id) => {}
            Node::State(i) => remembered[i as usize] = true,
            Node::Binary(Binary::Add | Binary::Sub | Binary::Mul, a, b) => stack.extend([a, b]),
            Node::Binary(Binary::Div, a, _) | Node::Unary(Unary::Neg, a) => stack.push(a),
            _ => {}
        }
    }
    (0..remembered.len()).filter(move |&i| !remembered[i])
}

struct List<'a> {
    step: &'a Step,
    /// Those of the map are counted with the tangent and without volumes, so that it always fuses alike.
    uses: FxHashMap<Id, usize>,
    map: Vec<Id>,
    states: Vec<Operand>,
    first_invariant: usize,
    invariants: Vec<Id>,
    operands: FxHashMap<Id, Operand>,
    code: Code,
}

impl<'a> List<'a> {
    fn new(step: &'a Step, volumes: &[Id], first_invariant: usize) -> Self {
        let (map, roots) =
            (varying(&step.graph, &step.next), [step.next.as_slice(), &step.rates].concat());
        let mut counts = uses(&step.graph, &roots);
        if !volumes.is_empty() {
            let all = uses(&step.graph, &[&roots, volumes].concat());
            counts.extend(all.into_iter().filter(|(id, _)| map.binary_search(id).is_err()));
        }
        Self {
            step,
            uses: counts,
            map,
            states: Vec::new(),
            first_invariant,
            invariants: Vec::new(),
            operands: FxHashMap::default(),
            code: Code::default(),
        }
    }

    /// From here on, expressions are taken at `states`.
    fn begin(&mut self, states: &[Operand]) {
        self.operands.retain(|&id, _| !self.step.graph.varies(id));
        states.clone_into(&mut self.states);
    }

    fn take_quotients(&mut self, quotients: &[(Id, usize)], states: &[Operand]) {
        self.begin(states);
        for &(id, row) in quotients {
            let value = self.operand(id);
            self.renew(row, value);
        }
    }

    /// Renews the component in `row`, and gives the greater of its old magnitude and `size`.
    fn carry(&mut self, row: usize, rate: Id, size: Option<Operand>) -> Operand {
        let own = self.push(Op::Unary(Unary::Abs), vec![Operand::Row(row)]);
        let size = size.map_or(own, |size| self.push(Op::Greater, vec![own, size]));
        let rate = self.operand(rate);
        self.renew(row, rate);
        size
    }

    fn push(&mut self, op: Op, operands: Vec<Operand>) -> Operand {
        self.code.operations.push((op, operands));
        Operand::Value(self.code.operations.len() - 1)
    }

    /// Through a copy that nothing reads, and that therefore falls in the last stage.
    fn renew(&mut self, row: usize, value: Operand) {
        if value != Operand::Row(row) {
            self.code.results.push((row, self.code.operations.len()));
            self.push(Op::Copy, vec![value]);
        }
    }

    /// Lists what `root` needs, depth first.
    fn operand(&mut self, root: Id) -> Operand {
        let mut stack = vec![root];
        while let Some(&id) = stack.last() {
            if self.operands.contains_key(&id) {
                stack.pop();
            } else if let Some(input) = self.input(id) {
                self.operands.insert(id, input);
            } else {
                let (op, inputs) = self.operation(id);
                match inputs.iter().map(|a| self.operands.get(a).copied()).collect() {
                    Some(operands) => {
                        let value = self.push(op, operands);
                        self.operands.insert(id, value);
                    }
                    None => stack.extend(inputs.iter().rev()),
                }
            }
        }
        self.operands[&root]
    }

    /// Where to find an input. An invariant gets a new row.
    fn input(&mut self, id: Id) -> Option<Operand> {
        if !self.step.graph.varies(id) {
            self.invariants.push(id);
            return Some(Operand::Row(self.first_invariant + self.invariants.len() - 1));
        }
        let Node::State(i) = self.step.graph.node(id) else { return None };
        let i = i as usize;
        Some(self.states.get(i).copied().unwrap_or_else(|| Operand::Row(i - self.states.len())))
    }

    fn operation(&self, id: Id) -> (Op, Vec<Id>) {
        let node = self.step.graph.node(id);
        let op = match node {
            Node::Unary(op, _) => Op::Unary(op),
            Node::Binary(op, ..) => Op::Binary(op),
            Node::Select(..) => Op::Select,
            _ => unreachable!("inputs have rows, and names and powers have been rewritten"),
        };
        self.fused(id).unwrap_or_else(|| (op, node.operands().collect()))
    }

    /// A sum or difference that takes in a product with no other use.
    fn fused(&self, id: Id) -> Option<(Op, Vec<Id>)> {
        let graph = &self.step.graph;
        let Node::Binary(op @ (Binary::Add | Binary::Sub), left, right) = graph.node(id) else {
            return None;
        };
        let factors = |id| match graph.node(id) {
            Node::Binary(Binary::Mul, a, b) if graph.varies(id) => Some((a, b)),
            _ => None,
        };
        // Rounding only one product of a·b ± c·d would break a symmetry of the map.
        let is_product = |id| matches!(graph.node(id), Node::Binary(Binary::Mul, ..));
        let two_products = is_product(left) && is_product(right);
        if (self.step.jumps || two_products) && self.map.binary_search(&id).is_ok() {
            return None;
        }
        [(right, left, Op::NegMulAdd), (left, right, Op::MulSub)].into_iter().find_map(
            |(product, c, difference)| {
                let (a, b) = factors(product).filter(|_| self.uses[&product] == 1)?;
                Some((if op == Binary::Add { Op::MulAdd } else { difference }, vec![a, b, c]))
            },
        )
    }
}
