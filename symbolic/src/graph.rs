//! The interned expression graph.
//!
//! Equal subexpressions are one node, and a node's operands always have smaller ids, so a pass in
//! id order needs no recursion. Constructors fold constants exactly and drop neutral elements, but
//! never cancel: `x/x` stays undefined at 0.

use num_rational::{BigRational, Ratio};
use num_traits::{Num, Pow, Signed, ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use crate::node::{Constant, Id, Node};
use crate::operator::{Binary, Unary, powi, select};

/// Constants beyond this many bits stay unfolded, so that `9^9^9` cannot exhaust memory.
const FOLD_BITS: u64 = 512;

#[derive(Clone, Copy, Debug)]
struct Entry {
    node: Node,
    /// Bit i is set if the node reads state i; the top bit stands for all later ones.
    states: u128,
    /// The value, if the node reads no input.
    value: Option<f64>,
    /// Whether it takes a root or a real power of something that varies.
    steep: bool,
    /// Whether it may have no value somewhere.
    partial: bool,
}

/// A set of expressions that share their common parts.
#[derive(Clone, Debug)]
pub struct Graph {
    entries: Vec<Entry>,
    ids: FxHashMap<Node, Id>,
    constants: Vec<Constant>,
    constant_ids: FxHashMap<(num_bigint::BigInt, num_bigint::BigInt), Id>,
}

impl Default for Graph {
    fn default() -> Self {
        let mut graph = Self {
            entries: Vec::new(),
            ids: FxHashMap::default(),
            constants: Vec::new(),
            constant_ids: FxHashMap::default(),
        };
        graph.integer(0);
        graph.integer(1);
        graph
    }
}

impl Graph {
    /// The constant 0 of every graph.
    pub const ZERO: Id = Id(0);
    /// The constant 1 of every graph.
    pub const ONE: Id = Id(1);

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.entries.len()
    }

    /// The operation at `id`.
    pub fn node(&self, id: Id) -> Node {
        self.entries[id.index()].node
    }

    /// The constant at `id`, if it is one.
    pub fn as_constant(&self, id: Id) -> Option<&Constant> {
        match self.node(id) {
            Node::Constant(index) => Some(&self.constants[index as usize]),
            _ => None,
        }
    }

    /// The value of `id`, if it reads neither a state nor a parameter.
    pub fn value(&self, id: Id) -> Option<f64> {
        self.entries[id.index()].value
    }

    /// The states that `id` reads, as a bit set whose top bit stands for state 127 and later.
    pub fn states_read(&self, id: Id) -> u128 {
        self.entries[id.index()].states
    }

    /// Whether `id` changes along an orbit.
    pub fn varies(&self, id: Id) -> bool {
        self.states_read(id) != 0
    }

    /// Whether `id` can be finite where its slope is not, as √x is at 0.
    pub(crate) fn is_steep(&self, id: Id) -> bool {
        self.entries[id.index()].steep
    }

    /// Whether `id` may have no value at some finite inputs.
    pub(crate) fn is_partial(&self, id: Id) -> bool {
        self.entries[id.index()].partial
    }

    /// An exact constant.
    pub fn constant(&mut self, exact: BigRational) -> Id {
        let key = (exact.numer().clone(), exact.denom().clone());
        if let Some(&id) = self.constant_ids.get(&key) {
            return id;
        }
        let value = exact.to_f64().unwrap_or(f64::NAN);
        self.constants.push(Constant { exact, value });
        let id = self.intern(Node::Constant(self.constants.len() as u32 - 1));
        self.constant_ids.insert(key, id);
        id
    }

    /// A whole number.
    pub fn integer(&mut self, n: i64) -> Id {
        self.constant(BigRational::from_integer(n.into()))
    }

    /// State variable `index`.
    pub fn state(&mut self, index: usize) -> Id {
        self.intern(Node::State(index as u32))
    }

    /// Parameter `index`.
    pub fn parameter(&mut self, index: usize) -> Id {
        self.intern(Node::Parameter(index as u32))
    }

    /// `a + b`.
    pub fn add(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Add, a, b)
    }

    /// `a - b`.
    pub fn sub(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Sub, a, b)
    }

    /// `a * b`.
    pub fn mul(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Mul, a, b)
    }

    /// `a / b`.
    pub fn div(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Div, a, b)
    }

    /// `-a`.
    pub fn neg(&mut self, a: Id) -> Id {
        self.unary(Unary::Neg, a)
    }

    /// A function of one argument.
    pub fn unary(&mut self, op: Unary, a: Id) -> Id {
        match (op, self.node(a), self.as_constant(a).map(|c| &c.exact)) {
            (Unary::Neg, Node::Unary(Unary::Neg, inner), _) => inner,
            (Unary::Neg, _, Some(c)) => self.constant(-c),
            (Unary::Abs, _, Some(c)) => self.constant(c.abs()),
            (Unary::Floor, _, Some(c)) => self.constant(c.floor()),
            _ => self.intern(Node::Unary(op, a)),
        }
    }

    /// A function of two arguments.
    pub fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        use Binary::{Add, Div, Mul, Pow, Scale, Sub};
        if let Some(exact) = self.fold(op, a, b) {
            return self.constant(exact);
        }
        let whole = |c: &Constant| c.exact.is_integer().then(|| c.exact.to_i16()).flatten();
        if let (Pow, Some(n)) = (op, self.as_constant(b).and_then(whole)) {
            return self.powi(a, n.into());
        }
        let minus_one = |id| self.as_constant(id).and_then(whole) == Some(-1);
        match (op, self.negated(a), self.negated(b)) {
            (Add | Sub, ..) if b == Self::ZERO => a,
            (Add, ..) if a == Self::ZERO => b,
            (Sub, ..) if a == Self::ZERO => self.neg(b),
            (Mul | Scale, ..) if a == Self::ZERO || b == Self::ZERO => Self::ZERO,
            (Div, ..) if a == Self::ZERO && b != Self::ZERO => Self::ZERO,
            (Mul | Scale | Div, ..) if b == Self::ONE => a,
            (Mul, ..) if a == Self::ONE => b,
            (Mul, ..) if minus_one(a) => self.neg(b),
            (Mul | Div, ..) if minus_one(b) => self.neg(a),
            (Scale, ..) if self.as_constant(a).is_some() => self.mul(a, b),
            // Signs move outwards, where a sum absorbs them.
            (Add, _, Some(b)) => self.sub(a, b),
            (Sub, _, Some(b)) => self.add(a, b),
            (Add, Some(a), None) => self.sub(b, a),
            (Sub, Some(a), None) => self.negative_of(Add, a, b),
            (Mul | Div, Some(a), Some(b)) => self.binary(op, a, b),
            (Mul | Div, Some(a), None) => self.negative_of(op, a, b),
            (Mul | Div, None, Some(b)) => self.negative_of(op, a, b),
            // The order first written is kept, for the sake of printed formulas.
            _ => match op.commutes().then(|| self.ids.get(&Node::Binary(op, b, a))).flatten() {
                Some(&id) => id,
                None => self.intern(Node::Binary(op, a, b)),
            },
        }
    }

    /// `a` to a whole power.
    pub fn powi(&mut self, a: Id, n: i32) -> Id {
        let foldable = |c: &&Constant| {
            bits(&c.exact) * u64::from(n.unsigned_abs()) <= FOLD_BITS
                && (n > 0 || !c.exact.is_zero())
        };
        match (n, self.as_constant(a).filter(foldable)) {
            (0, _) => Self::ONE,
            (1, _) => a,
            (_, Some(c)) => self.constant(Pow::pow(&c.exact, n)),
            _ => self.intern(Node::Powi(a, n)),
        }
    }

    /// `then` where the comparison `condition` holds, and `otherwise` elsewhere.
    pub fn select(&mut self, condition: Id, then: Id, otherwise: Id) -> Id {
        match condition {
            Self::ZERO => otherwise,
            Self::ONE => then,
            _ if then == otherwise => then,
            _ => self.intern(Node::Select(condition, then, otherwise)),
        }
    }

    /// Any node of this graph, through the simplifying constructors.
    pub fn insert(&mut self, node: Node) -> Id {
        match node {
            Node::Unary(op, a) => self.unary(op, a),
            Node::Binary(op, a, b) => self.binary(op, a, b),
            Node::Powi(a, n) => self.powi(a, n),
            Node::Select(c, a, b) => self.select(c, a, b),
            _ => self.intern(node),
        }
    }

    fn negated(&self, id: Id) -> Option<Id> {
        match self.node(id) {
            Node::Unary(Unary::Neg, inner) => Some(inner),
            _ => None,
        }
    }

    fn negative_of(&mut self, op: Binary, a: Id, b: Id) -> Id {
        let positive = self.binary(op, a, b);
        self.neg(positive)
    }

    fn fold(&self, op: Binary, a: Id, b: Id) -> Option<BigRational> {
        let (a, b) = (&self.as_constant(a)?.exact, &self.as_constant(b)?.exact);
        match bits(a) + bits(b) {
            // Machine integers cannot overflow on these, and are several times as fast.
            ..60 => {
                let small = |c: &BigRational| {
                    Some(Ratio::new_raw(c.numer().to_i64()?, c.denom().to_i64()?))
                };
                let (top, bottom) = exactly(op, small(a)?, small(b)?)?.into_raw();
                Some(BigRational::new_raw(top.into(), bottom.into()))
            }
            60..=FOLD_BITS => exactly(op, a.clone(), b.clone()),
            _ => None,
        }
    }

    /// The node as it stands, with no simplification.
    pub(crate) fn intern(&mut self, node: Node) -> Id {
        if let Some(&id) = self.ids.get(&node) {
            return id;
        }
        let states = match node {
            Node::State(index) => 1 << index.min(127),
            _ => node.operands().fold(0, |states, a| states | self.states_read(a)),
        };
        let steep = match node {
            Node::Unary(Unary::Sqrt, a) | Node::Binary(Binary::Pow, a, _) if self.varies(a) => true,
            _ => node.operands().any(|a| self.is_steep(a)),
        };
        let (id, value) = (Id(self.entries.len() as u32), self.apply(node, |a| self.value(a)));
        let partial = self.has_holes(node) || node.operands().any(|a| self.is_partial(a));
        self.entries.push(Entry { node, states, value, steep, partial });
        self.ids.insert(node, id);
        id
    }

    /// The result of `node` from the `value` of each operand; `None` for an input.
    pub(crate) fn apply(&self, node: Node, value: impl Fn(Id) -> Option<f64>) -> Option<f64> {
        Some(match node {
            Node::State(_) | Node::Parameter(_) => return None,
            Node::Constant(index) => self.constants[index as usize].value,
            Node::Pi => std::f64::consts::PI,
            Node::Named(_, a) => value(a)?,
            Node::Unary(op, a) => op.apply(value(a)?),
            Node::Binary(op, a, b) => op.apply(value(a)?, value(b)?),
            Node::Powi(a, n) => powi(value(a)?, n),
            Node::Select(c, a, b) => select(value(c)?, value(a)?, value(b)?),
        })
    }
}

fn exactly<T: Num + Ord>(op: Binary, a: T, b: T) -> Option<T> {
    let truth = |holds| if holds { T::one() } else { T::zero() };
    Some(match op {
        Binary::Add => a + b,
        Binary::Sub => a - b,
        Binary::Mul | Binary::Scale => a * b,
        Binary::Div if !b.is_zero() => a / b,
        Binary::Div | Binary::Pow => return None,
        Binary::Min => a.min(b),
        Binary::Max => a.max(b),
        Binary::Less => truth(a < b),
        Binary::LessEqual => truth(a <= b),
        Binary::Equal => truth(a == b),
    })
}

fn bits(c: &BigRational) -> u64 {
    c.numer().bits() + c.denom().bits()
}
