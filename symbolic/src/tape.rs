//! A graph flattened to straight-line code, and its interpreters.

use rustc_hash::FxHashMap;

use crate::operator::{Binary, Unary, powi, select};
use crate::{Constant, Graph, Id, Node};

/// A kind of number that a tape can run on: power series, intervals, or generated code.
///
/// The receiver holds what the values share, such as a truncation order or a record of poles met.
pub trait Arithmetic {
    /// The numbers.
    type Value: Clone;
    /// An exact rational.
    fn constant(&mut self, constant: &Constant) -> Self::Value;
    /// π.
    fn pi(&mut self) -> Self::Value;
    /// See [`Unary::apply`].
    fn unary(&mut self, op: Unary, a: &Self::Value) -> Self::Value;
    /// See [`Binary::apply`].
    fn binary(&mut self, op: Binary, a: &Self::Value, b: &Self::Value) -> Self::Value;
    /// See [`powi`].
    fn powi(&mut self, a: &Self::Value, n: i32) -> Self::Value;
    /// See [`select`].
    fn select(&mut self, condition: &Self::Value, a: &Self::Value, b: &Self::Value) -> Self::Value;
}

/// Operations in the order they run; operation i writes slot i. What depends on parameters alone
/// comes first, so that a loop over states can skip it.
#[derive(Clone, Debug, PartialEq)]
pub struct Tape {
    ops: Vec<Node>,
    constants: Vec<Constant>,
    hoisted: usize,
    outputs: Vec<Id>,
}

impl Tape {
    /// The tape that computes `outputs`, each shared subexpression once.
    pub fn new(graph: &Graph, outputs: &[Id]) -> Self {
        let mut order = graph.reachable(outputs, |_| true);
        order.sort_by_key(|&id| graph.varies(id));
        let mut tape = Self { ops: vec![], constants: vec![], hoisted: 0, outputs: vec![] };
        let mut slots = FxHashMap::<Id, Id>::default();
        for id in order {
            let mut op = graph.node(id).map(|a| slots[&a]);
            if let Node::Named(_, slot) = op {
                slots.insert(id, slot);
                continue;
            }
            if let Some(constant) = graph.as_constant(id) {
                op = Node::Constant(tape.constants.len() as u32);
                tape.constants.push(constant.clone());
            }
            slots.insert(id, Id(tape.ops.len() as u32));
            tape.ops.push(op);
            tape.hoisted += usize::from(!graph.varies(id));
        }
        tape.outputs = outputs.iter().map(|id| slots[id]).collect();
        tape
    }

    /// The operations; their operands are slots.
    pub fn ops(&self) -> &[Node] {
        &self.ops
    }

    /// The table that [`Node::Constant`] indexes.
    pub fn constants(&self) -> &[Constant] {
        &self.constants
    }

    /// How many leading operations read no state.
    pub fn hoisted(&self) -> usize {
        self.hoisted
    }

    /// The slot of each output.
    pub fn outputs(&self) -> &[Id] {
        &self.outputs
    }

    /// The number of operators and function calls, hoisted ones included.
    pub fn operation_count(&self) -> usize {
        self.ops.iter().filter(|op| op.operands().next().is_some()).count()
    }

    /// The outputs at one point.
    pub fn eval(&self, states: &[f64], parameters: &[f64]) -> Vec<f64> {
        let (mut slots, mut outputs) = (vec![0.0; self.ops.len()], vec![0.0; self.outputs.len()]);
        self.prepare(parameters, &mut slots);
        self.run(states, &mut slots, &mut outputs);
        outputs
    }

    /// Fills the hoisted slots. `slots` has one entry per operation.
    pub fn prepare(&self, parameters: &[f64], slots: &mut [f64]) {
        self.execute(0..self.hoisted, parameters, slots);
    }

    /// Computes the first `outputs.len()` outputs from prepared `slots`.
    pub fn run(&self, states: &[f64], slots: &mut [f64], outputs: &mut [f64]) {
        let needed = self.outputs[..outputs.len()].iter().max().map_or(0, |last| last.index() + 1);
        self.execute(self.hoisted..needed.max(self.hoisted), states, slots);
        for (output, slot) in outputs.iter_mut().zip(&self.outputs) {
            *output = slots[slot.index()];
        }
    }

    /// Fills all remaining `slots`, for a caller that reads the outputs there itself.
    pub fn run_all(&self, states: &[f64], slots: &mut [f64]) {
        self.execute(self.hoisted..self.ops.len(), states, slots);
    }

    /// The outputs in another arithmetic.
    pub fn eval_in<A: Arithmetic>(
        &self,
        arithmetic: &mut A,
        states: &[A::Value],
        parameters: &[A::Value],
    ) -> Vec<A::Value> {
        let mut slots = Vec::with_capacity(self.ops.len());
        self.prepare_in(arithmetic, parameters, &mut slots);
        self.run_in(arithmetic, states, &mut slots)
    }

    /// [`Tape::prepare`] in another arithmetic.
    pub fn prepare_in<A: Arithmetic>(
        &self,
        arithmetic: &mut A,
        parameters: &[A::Value],
        slots: &mut Vec<A::Value>,
    ) {
        slots.clear();
        self.execute_in(arithmetic, self.hoisted, parameters, slots);
    }

    /// [`Tape::run`] in another arithmetic, for all outputs. Afterwards `slots` holds every value.
    pub fn run_in<A: Arithmetic>(
        &self,
        arithmetic: &mut A,
        states: &[A::Value],
        slots: &mut Vec<A::Value>,
    ) -> Vec<A::Value> {
        slots.truncate(self.hoisted);
        self.execute_in(arithmetic, self.ops.len(), states, slots);
        self.outputs.iter().map(|slot| slots[slot.index()].clone()).collect()
    }

    /// Parameters are read only by hoisted operations and states only by the others, so one slice
    /// of inputs serves either section.
    fn execute(&self, section: std::ops::Range<usize>, inputs: &[f64], slots: &mut [f64]) {
        for slot in section {
            slots[slot] = match self.ops[slot] {
                Node::Constant(index) => self.constants[index as usize].value,
                Node::Pi => std::f64::consts::PI,
                Node::State(index) | Node::Parameter(index) => inputs[index as usize],
                Node::Named(_, a) => slots[a.index()],
                Node::Unary(op, a) => op.apply(slots[a.index()]),
                Node::Binary(op, a, b) => op.apply(slots[a.index()], slots[b.index()]),
                Node::Powi(a, n) => powi(slots[a.index()], n),
                Node::Select(c, a, b) => {
                    select(slots[c.index()], slots[a.index()], slots[b.index()])
                }
            };
        }
    }

    fn execute_in<A: Arithmetic>(
        &self,
        arithmetic: &mut A,
        end: usize,
        inputs: &[A::Value],
        slots: &mut Vec<A::Value>,
    ) {
        for &op in &self.ops[slots.len()..end] {
            let at = |id: Id| &slots[id.index()];
            let value = match op {
                Node::Constant(index) => arithmetic.constant(&self.constants[index as usize]),
                Node::Pi => arithmetic.pi(),
                Node::State(index) | Node::Parameter(index) => inputs[index as usize].clone(),
                Node::Named(_, a) => at(a).clone(),
                Node::Unary(op, a) => arithmetic.unary(op, at(a)),
                Node::Binary(op, a, b) => arithmetic.binary(op, at(a), at(b)),
                Node::Powi(a, n) => arithmetic.powi(at(a), n),
                Node::Select(c, a, b) => arithmetic.select(at(c), at(a), at(b)),
            };
            slots.push(value);
        }
    }
}

/// Roughly the work of one run of `tape`, in additions.
pub fn cost(tape: &Tape) -> usize {
    let each = tape.ops().iter().map(|op| match op {
        Node::Unary(Unary::Neg | Unary::Abs | Unary::Sign | Unary::Floor | Unary::Sqrt, _) => 1,
        Node::Unary(Unary::IsFinite, _) => 1,
        Node::Unary(Unary::Gamma | Unary::Polygamma(_), _) | Node::Binary(Binary::Pow, ..) => 30,
        Node::Unary(..) => 10,
        _ => 1,
    });
    each.sum()
}
