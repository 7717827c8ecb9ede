//! Symbolic differentiation, and the places where its result does not hold.
//!
//! A piecewise expression is differentiated piece by piece, which is what a tangent vector carried
//! along an orbit needs. [`Graph::kinks`] says where the pieces meet.

use rustc_hash::FxHashMap;

use crate::limits::DERIVED_NODES;
use crate::operator::{Binary, Unary};
use crate::{Graph, Id, Node};

/// The derivatives outgrew [`DERIVED_NODES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

impl std::fmt::Display for TooLarge {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "the derivatives need more than the limit of {DERIVED_NODES} subexpressions")
    }
}

impl std::error::Error for TooLarge {}

impl Graph {
    /// ∂root/∂variable for each root. The variable is a state, a parameter or a `let`.
    pub fn derivatives(&mut self, roots: &[Id], variable: Id) -> Result<Vec<Id>, TooLarge> {
        self.directional(roots, &[(variable, Self::ONE)])
    }

    /// The derivative of each root by all of `variables`, over its factorials. Repeats of a
    /// variable must stand together.
    pub fn taylor_coefficients(
        &mut self,
        roots: &[Id],
        variables: &[Id],
    ) -> Result<Vec<Id>, TooLarge> {
        let mut nodes = roots.to_vec();
        for &variable in variables {
            nodes = self.derivatives(&nodes, variable)?;
        }
        let factors = variables.chunk_by(|a, b| a == b).flat_map(|run| 1..=run.len() as i64);
        let factorials = self.integer(factors.product());
        Ok(nodes.into_iter().map(|node| self.div(node, factorials)).collect())
    }

    /// The Jacobian, by columns, of one function for each state.
    pub(crate) fn jacobian(&mut self, roots: &[Id]) -> Result<Vec<Id>, TooLarge> {
        let mut entries = Vec::new();
        for column in 0..roots.len() {
            let variable = self.state(column);
            entries.extend(self.derivatives(roots, variable)?);
        }
        Ok(entries)
    }

    /// The derivative of each root when each first node of `seeds` changes at the rate given by
    /// the second: a Jacobian-vector product, without the Jacobian.
    pub fn directional(&mut self, roots: &[Id], seeds: &[(Id, Id)]) -> Result<Vec<Id>, TooLarge> {
        let mut rates: FxHashMap<Id, Id> = seeds.iter().copied().collect();
        let affected = self.may_read(seeds.iter().map(|seed| seed.0));
        for id in self.reachable(roots, |id| affected(self, id) && !rates.contains_key(&id)) {
            if self.node(id).operands().any(|a| rates.contains_key(&a)) {
                let rate = self.chain_rule(id, |a| rates.get(&a).copied().unwrap_or(Self::ZERO));
                if rate != Self::ZERO {
                    rates.insert(id, rate);
                }
            }
            if self.size() > DERIVED_NODES {
                return Err(TooLarge);
            }
        }
        Ok(roots.iter().map(|root| rates.get(root).copied().unwrap_or(Self::ZERO)).collect())
    }

    /// Expressions in the state that vanish wherever one of `roots` may fail to be smooth: the
    /// corners of `abs`, `min` and `max`, and the jumps of `sign`, `floor` and comparisons.
    pub fn kinks(&mut self, roots: &[Id]) -> Vec<Id> {
        let mut kinks = Vec::new();
        for id in self.reachable(roots, |id| self.varies(id)) {
            use Binary::{Equal, Less, LessEqual, Max, Min};
            let switch = match self.node(id) {
                Node::Unary(Unary::Abs | Unary::Sign, a) => a,
                Node::Unary(Unary::Floor, a) => {
                    let two = self.integer(2);
                    let half = self.div(Self::ONE, two);
                    let shifted = self.add(a, half);
                    let nearest = self.unary(Unary::Floor, shifted);
                    self.sub(a, nearest)
                }
                Node::Binary(Min | Max | Less | LessEqual | Equal, a, b) => self.sub(a, b),
                _ => continue,
            };
            if !self.is_stepwise(switch) {
                kinks.push(switch);
            }
        }
        kinks.sort_unstable();
        kinks.dedup();
        kinks
    }

    /// `value`, but undefined where one of `kinks` is exactly zero.
    pub fn undefined_on(&mut self, kinks: &[Id], value: Id) -> Id {
        kinks.iter().fold(value, |value, &kink| {
            let on_kink = self.binary(Binary::Equal, kink, Self::ZERO);
            let undefined = self.div(Self::ZERO, Self::ZERO);
            self.select(on_kink, undefined, value)
        })
    }

    /// Whether `id` reads the state only through steps, so that it can be zero on an open set and
    /// its own kinks are those of the steps. The search is capped; past the cap the answer is no.
    fn is_stepwise(&self, id: Id) -> bool {
        let mut stack = vec![id];
        for _ in 0..256 {
            let Some(id) = stack.pop() else { return true };
            match self.node(id) {
                _ if !self.varies(id) => {}
                Node::State(_) => return false,
                Node::Unary(Unary::Sign | Unary::Floor, _)
                | Node::Binary(Binary::Less | Binary::LessEqual | Binary::Equal, ..) => {}
                node => stack.extend(node.operands()),
            }
        }
        false
    }

    fn chain_rule(&mut self, id: Id, d: impl Fn(Id) -> Id) -> Id {
        match self.node(id) {
            Node::Constant(_) | Node::Pi | Node::State(_) | Node::Parameter(_) => Self::ZERO,
            Node::Named(_, a) => d(a),
            Node::Unary(op, a) => self.unary_rule(op, id, a, d(a)),
            Node::Binary(op, a, b) => self.binary_rule(op, id, (a, d(a)), (b, d(b))),
            Node::Powi(a, n) => {
                let (factor, lower) = (self.integer(n.into()), self.powi(a, n - 1));
                let slope = self.mul(factor, lower);
                self.mul(slope, d(a))
            }
            Node::Select(c, a, b) => self.select(c, d(a), d(b)),
        }
    }

    /// The derivative of `f = op(a)`.
    fn unary_rule(&mut self, op: Unary, f: Id, a: Id, da: Id) -> Id {
        let slope = match op {
            Unary::Neg => return self.neg(da),
            Unary::Sign | Unary::Floor | Unary::IsFinite => return Self::ZERO,
            Unary::Ln => return self.div(da, a),
            Unary::Ln1p => {
                let sum = self.add(Self::ONE, a);
                return self.div(da, sum);
            }
            Unary::Sqrt => {
                let two = self.integer(2);
                let twice = self.mul(two, f);
                return self.div(da, twice);
            }
            Unary::Asin | Unary::Acos => {
                let square = self.powi(a, 2);
                let rest = self.sub(Self::ONE, square);
                let root = self.unary(Unary::Sqrt, rest);
                let rate = self.div(da, root);
                return if op == Unary::Asin { rate } else { self.neg(rate) };
            }
            Unary::Atan => {
                let square = self.powi(a, 2);
                let sum = self.add(Self::ONE, square);
                return self.div(da, sum);
            }
            // 1 − tanh² would cancel to zero long before the slope underflows.
            Unary::Tanh => {
                let cosh = self.unary(Unary::Cosh, a);
                let sech = self.div(Self::ONE, cosh);
                self.powi(sech, 2)
            }
            Unary::Exp => f,
            Unary::Expm1 => self.unary(Unary::Exp, a),
            Unary::Sin => self.unary(Unary::Cos, a),
            Unary::Cos => {
                let sin = self.unary(Unary::Sin, a);
                self.neg(sin)
            }
            Unary::Tan => {
                let square = self.powi(f, 2);
                self.add(Self::ONE, square)
            }
            Unary::Sinh => self.unary(Unary::Cosh, a),
            Unary::Cosh => self.unary(Unary::Sinh, a),
            // Not sign(a): a slope of 0 at the corner would give an exponent of −∞.
            Unary::Abs => {
                let (negative, down) = (self.binary(Binary::Less, a, Self::ZERO), self.integer(-1));
                self.select(negative, down, Self::ONE)
            }
            Unary::Gamma => {
                let digamma = self.unary(Unary::Polygamma(0), a);
                self.mul(f, digamma)
            }
            Unary::Polygamma(n) => self.unary(Unary::Polygamma(n.saturating_add(1)), a),
        };
        self.mul(slope, da)
    }

    /// Where a differentiable factor a vanishes, (ab)′ = a′b needs b only to be continuous. So the
    /// θ-logistic map x·exp(r(1 − x^θ)) has a multiplier at 0, although ab′ is 0·∞ there.
    fn tames(&self, factor: Id) -> bool {
        self.varies(factor) && !self.is_steep(factor)
    }

    /// The derivative of `f = a op b`.
    fn binary_rule(&mut self, op: Binary, f: Id, (a, da): (Id, Id), (b, db): (Id, Id)) -> Id {
        match op {
            Binary::Add | Binary::Sub => self.binary(op, da, db),
            Binary::Mul if self.is_steep(a) && self.tames(b) => {
                let (left, right) = (self.binary(Binary::Scale, b, da), self.mul(a, db));
                self.add(left, right)
            }
            Binary::Mul if self.is_steep(b) && self.tames(a) => {
                let (left, right) = (self.mul(da, b), self.binary(Binary::Scale, a, db));
                self.add(left, right)
            }
            Binary::Mul | Binary::Scale => {
                let (left, right) = (self.binary(op, da, b), self.binary(op, a, db));
                self.add(left, right)
            }
            Binary::Div => {
                let tamed = self.is_steep(b) && self.tames(a);
                let correction =
                    self.binary(if tamed { Binary::Scale } else { Binary::Mul }, f, db);
                let numerator = self.sub(da, correction);
                self.div(numerator, b)
            }
            Binary::Pow => {
                let (mut by_base, mut by_exponent) = (Self::ZERO, Self::ZERO);
                if da != Self::ZERO {
                    let exponent = self.sub(b, Self::ONE);
                    let lower = self.binary(Binary::Pow, a, exponent);
                    let slope = self.binary(Binary::Scale, b, lower);
                    by_base = self.mul(slope, da);
                }
                if db != Self::ZERO {
                    let ln = self.unary(Unary::Ln, a);
                    let slope = self.binary(Binary::Scale, f, ln);
                    by_exponent = self.mul(slope, db);
                }
                self.add(by_base, by_exponent)
            }
            Binary::Min | Binary::Max => {
                let (low, high) = if op == Binary::Min { (a, b) } else { (b, a) };
                let first = self.binary(Binary::LessEqual, low, high);
                self.select(first, da, db)
            }
            Binary::Less | Binary::LessEqual | Binary::Equal => Self::ZERO,
        }
    }
}
