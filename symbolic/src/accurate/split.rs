//! Each node as its value on a face plus its deviation from that value.

use crate::{Binary, Graph, Id, Node, Unary};

/// a = a₀ + da. For a node that vanishes on the face, a₀ is its leading term.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub value: Id,
    pub base: Id,
    pub deviation: Id,
    /// `None` if the deviation is accurate and defined wherever the value is. Otherwise it is
    /// accurate where it is finite and this condition holds.
    pub guard: Option<Id>,
}

pub(super) const IF_FINITE: Option<Id> = Some(Graph::ONE);

impl Split {
    pub fn steady(value: Id) -> Self {
        Self { value, base: value, deviation: Graph::ZERO, guard: None }
    }

    pub fn small(value: Id) -> Self {
        Self { value, base: Graph::ZERO, deviation: value, guard: None }
    }

    fn deviates(self) -> bool {
        self.base != Graph::ZERO && self.deviation != Graph::ZERO
    }
}

/// The deviation of each operator.
pub(super) struct Rules<'a> {
    pub graph: &'a mut Graph,
    /// For each node so far, whether it can be undefined.
    pub partial: Vec<bool>,
}

impl Rules<'_> {
    /// `node`, which is `value`, from the splits of its operands.
    pub fn split(&mut self, node: Node, value: Id, operands: &[Split]) -> Split {
        if operands.iter().all(|a| a.deviation == Graph::ZERO) {
            return Split::steady(value);
        }
        let inherited = operands.iter().fold(None, |guard, a| self.both(guard, a.guard));
        let (base, deviation, guard) = match (node, operands) {
            (Node::Unary(op, _), &[a]) => self.function(op, value, a),
            (Node::Binary(op, ..), &[a, b]) => self.operator(op, value, a, b),
            (Node::Powi(_, n), &[a]) => self.whole_power(a, n),
            (Node::Select(c, ..), &[_, a, b]) => {
                let base = self.graph.select(c, a.base, b.base);
                (base, self.graph.select(c, a.deviation, b.deviation), None)
            }
            _ => (operands[0].base, operands[0].deviation, None),
        };
        Split { value, base, deviation, guard: self.both(inherited, guard) }
    }

    fn operator(&mut self, op: Binary, value: Id, a: Split, b: Split) -> (Id, Id, Option<Id>) {
        // Far from the face, two deviations can be much larger than the result, and cancel.
        let guard = match a.deviates() && b.deviates() {
            true => [a, b].into_iter().fold(None, |guard, a| {
                let near = self.is_near(a);
                self.both(guard, near)
            }),
            false => None,
        };
        let (graph, (da, db)) = (&mut *self.graph, (a.deviation, b.deviation));
        let base = match op {
            Binary::Sub if a.base == b.base => Graph::ZERO,
            Binary::Add if graph.neg(a.base) == b.base => Graph::ZERO,
            Binary::Div if a.base == b.base => Graph::ONE,
            Binary::Pow if a.base == Graph::ONE => Graph::ONE,
            _ => graph.binary(op, a.base, b.base),
        };
        match op {
            Binary::Add | Binary::Sub => (base, graph.binary(op, da, db), guard),
            Binary::Mul => {
                let (left, right) = (graph.mul(da, b.value), graph.mul(a.base, db));
                (base, graph.add(left, right), guard)
            }
            Binary::Div => {
                let correction = graph.mul(base, db);
                let numerator = graph.sub(da, correction);
                let deviation = graph.div(numerator, b.value);
                // Where db is most of b, the slope of db/b cancels.
                let near = if db == Graph::ZERO { None } else { self.at_most(db, b.base) };
                (base, deviation, self.both(guard, near))
            }
            // aᵇ = a₀^b₀ · exp(b ln(a/a₀) + db ln a₀).
            Binary::Pow => {
                let (ratio, guard) = self.logarithm(a);
                let ln = self.ln(a.base);
                let (left, right) = (self.graph.mul(b.value, ratio), self.graph.mul(db, ln));
                let exponent = self.graph.add(left, right);
                let (deviation, moderate) = self.exponential(base, exponent);
                (base, deviation, self.both(guard, moderate).or(IF_FINITE))
            }
            // One of the two gaps is exactly zero.
            Binary::Min | Binary::Max => {
                let [a, b] = [a, b].map(|a| {
                    let gap = graph.sub(a.base, base);
                    graph.add(gap, a.deviation)
                });
                (base, graph.binary(op, a, b), guard.or(IF_FINITE))
            }
            _ => (value, Graph::ZERO, None),
        }
    }

    fn function(&mut self, op: Unary, value: Id, a: Split) -> (Id, Id, Option<Id>) {
        use Unary::*;
        let (graph, da) = (&mut *self.graph, a.deviation);
        let base = graph.unary(op, a.base);
        let base = match graph.value(base) {
            Some(x) if (x == 0.0 || x == 1.0) && [Graph::ZERO, Graph::ONE].contains(&a.base) => {
                graph.integer(x as i64)
            }
            _ => base,
        };
        let (deviation, guard) = match op {
            Neg => (graph.neg(da), None),
            Exp => self.exponential(base, da),
            Expm1 => {
                let factor =
                    if base == Graph::ZERO { Graph::ONE } else { graph.unary(Exp, a.base) };
                self.exponential(factor, da)
            }
            Ln => self.logarithm(a),
            Ln1p => {
                let [value, base] = [a.value, a.base].map(|a| graph.add(Graph::ONE, a));
                self.logarithm(Split { value, base, ..a })
            }
            Sqrt => {
                let (sum, is_safe) = (graph.add(value, base), graph.value(base) > Some(0.0));
                (graph.div(da, sum), IF_FINITE.filter(|_| !is_safe))
            }
            // The sum-to-product formulas.
            Sin | Cos | Sinh | Cosh => {
                let (slope, odd) = match op {
                    Sin => (Cos, Sin),
                    Cos => (Sin, Sin),
                    Sinh => (Cosh, Sinh),
                    _ => (Sinh, Sinh),
                };
                let [two, factor] = [2, if op == Cos { -2 } else { 2 }].map(|n| graph.integer(n));
                let half = graph.div(da, two);
                let middle = graph.add(a.base, half);
                let (slope, odd) = (graph.unary(slope, middle), graph.unary(odd, half));
                let product = graph.mul(slope, odd);
                (graph.mul(factor, product), IF_FINITE.filter(|_| a.base != Graph::ZERO))
            }
            Tan | Tanh => {
                let (odd, even) = if op == Tan { (Sin, Cos) } else { (Sinh, Cosh) };
                let [first, second] = [a.value, a.base].map(|a| graph.unary(even, a));
                let (above, below) = (graph.unary(odd, da), graph.mul(first, second));
                (graph.div(above, below), self.at_most(da, Graph::ONE))
            }
            Atan => {
                let product = graph.mul(a.value, a.base);
                let sum = graph.add(Graph::ONE, product);
                let tangent = graph.div(da, sum);
                (graph.unary(Atan, tangent), self.is_near(a))
            }
            Abs => {
                let sign = graph.unary(Sign, a.value);
                (graph.mul(sign, da), self.is_near(a))
            }
            Sign | Floor | IsFinite => return (value, Graph::ZERO, None),
            Asin | Acos | Gamma | Polygamma(_) => (graph.sub(value, base), IF_FINITE),
        };
        (base, deviation, guard)
    }

    /// aⁿ − a₀ⁿ by repeated squaring.
    fn whole_power(&mut self, a: Split, n: i32) -> (Id, Id, Option<Id>) {
        let combine = |rules: &mut Self, op, a: Split, b: Split| {
            let value = rules.graph.binary(op, a.value, b.value);
            rules.split(Node::Binary(op, a.value, b.value), value, &[a, b])
        };
        let (one, bits) = (Split::steady(Graph::ONE), n.unsigned_abs());
        let mut power = a;
        for bit in (0..bits.ilog2()).rev() {
            power = combine(self, Binary::Mul, power, power);
            if bits >> bit & 1 == 1 {
                power = combine(self, Binary::Mul, power, a);
            }
        }
        if n < 0 {
            power = combine(self, Binary::Div, one, power);
        }
        (self.graph.powi(a.base, n), power.deviation, power.guard)
    }

    /// c·exp(d) − c. Unless c is 1 it may have underflowed, so d must be moderate.
    fn exponential(&mut self, c: Id, d: Id) -> (Id, Option<Id>) {
        let growth = self.graph.unary(Unary::Expm1, d);
        (
            self.graph.mul(c, growth),
            if c == Graph::ONE { None } else { self.at_most(d, Graph::ONE) },
        )
    }

    /// ln(a/a₀).
    fn logarithm(&mut self, a: Split) -> (Id, Option<Id>) {
        if a.deviation == Graph::ZERO {
            return (Graph::ZERO, None);
        }
        let ratio = self.graph.div(a.deviation, a.base);
        let is_sum = a.base == Graph::ONE && self.graph.add(a.base, a.deviation) == a.value;
        (self.graph.unary(Unary::Ln1p, ratio), if is_sum { None } else { self.is_near(a) })
    }

    /// ln a, which for a = 1 − p keeps the digits of a small p.
    fn ln(&mut self, mut a: Id) -> Id {
        while let Node::Named(_, body) = self.graph.node(a) {
            a = body;
        }
        match self.graph.node(a) {
            Node::Binary(op @ (Binary::Add | Binary::Sub), Graph::ONE, p) => {
                let signed = self.graph.binary(op, Graph::ZERO, p);
                self.graph.unary(Unary::Ln1p, signed)
            }
            _ => self.graph.unary(Unary::Ln, a),
        }
    }

    /// That `a` has the sign of its value on the face, and at least half its size.
    fn is_near(&mut self, a: Split) -> Option<Id> {
        self.at_most(a.deviation, a.value)
    }

    /// That |a| ≤ |b|.
    pub fn at_most(&mut self, a: Id, b: Id) -> Option<Id> {
        let [a, b] = [a, b].map(|a| self.graph.unary(Unary::Abs, a));
        Some(self.graph.binary(Binary::LessEqual, a, b))
    }

    pub fn both(&mut self, a: Option<Id>, b: Option<Id>) -> Option<Id> {
        match (a, b) {
            (Some(a), Some(b)) if a != b => Some(self.graph.mul(a, b)),
            _ => a.or(b),
        }
    }
}
