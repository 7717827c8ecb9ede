//! Constraint propagation: a tape run backwards, from what its outputs must be to what its inputs
//! can be (the HC4 method of Benhamou, Goualard, Granvilliers and Puget).

use dmap_symbolic::{Binary, Id, Node, Unary};

use super::{Evaluation, Interval};

impl Evaluation<'_> {
    /// Shrinks `states` and `outputs`, keeping every point of the one that maps into the other.
    /// False if there is no such point.
    pub fn narrow(&mut self, states: &mut [Interval], outputs: &mut [Interval]) -> bool {
        self.run(states);
        // Only what an output certainly reads is marked, so the untaken branch of a condition
        // constrains nothing.
        self.narrowed.clear();
        self.narrowed.resize(self.slots.len(), false);
        let tape = self.tape;
        for (&slot, output) in tape.outputs().iter().zip(&*outputs) {
            if !self.restrict(slot, *output) {
                return false;
            }
        }
        for slot in (tape.hoisted()..self.slots.len()).rev() {
            let value = self.slots[slot].range;
            match tape.ops()[slot] {
                _ if !self.narrowed[slot] => {}
                Node::State(index) => states[index as usize] = value,
                op if !self.invert(op, value) => return false,
                _ => {}
            }
        }
        for (slot, output) in tape.outputs().iter().zip(outputs) {
            *output = output.meet(self.range(*slot));
        }
        true
    }

    fn range(&self, slot: Id) -> Interval {
        self.slots[slot.index()].range
    }

    /// False if nothing is left. Hoisted slots serve the next box too, and stay as they are.
    fn restrict(&mut self, slot: Id, allowed: Interval) -> bool {
        let (at, left) = (slot.index(), self.range(slot).meet(allowed));
        if at >= self.tape.hoisted() && left != self.slots[at].range {
            (self.slots[at].range, self.narrowed[at]) = (left, true);
        }
        !left.is_empty()
    }

    /// Restricts the operands of `op` to those that can give `z`.
    fn invert(&mut self, op: Node, z: Interval) -> bool {
        match op {
            Node::Unary(op, a) => self.restrict(a, unary_preimage(op, self.range(a), z)),
            Node::Powi(a, n) => self.restrict(a, power_preimage(self.range(a), n, z)),
            Node::Binary(op, a, b) => {
                let varies = |slot: Id| slot.index() >= self.tape.hoisted();
                let (left, right) = (varies(a), varies(b));
                (!left || self.restrict(a, left_preimage(op, self.range(a), self.range(b), z)))
                    && (!right
                        || self.restrict(b, right_preimage(op, self.range(a), self.range(b), z)))
            }
            Node::Select(condition, a, b) => match self.range(condition) {
                test if test.has_sign() || !self.range(b).touches(z) => self.restrict(a, z),
                test if test == Interval::ZERO || !self.range(a).touches(z) => self.restrict(b, z),
                _ => true,
            },
            _ => true,
        }
    }
}

/// The members of `x` whose absolute value is in `size`.
fn either_sign(x: Interval, size: Interval) -> Interval {
    x.meet(size).hull(x.meet(-size))
}

fn unary_preimage(op: Unary, x: Interval, z: Interval) -> Interval {
    match op {
        Unary::Neg => -z,
        Unary::Exp => z.ln(),
        Unary::Ln => z.exp(),
        Unary::Sqrt => z.powi(2),
        Unary::Abs => either_sign(x, z),
        Unary::Floor => z.integers() + Interval::SHARE,
        _ => x,
    }
}

fn power_preimage(x: Interval, n: i32, z: Interval) -> Interval {
    if n < 0 && z.contains(0.0) {
        return x;
    }
    let z = if n < 0 { Interval::ONE / z } else { z };
    let root = |z: Interval| match n.abs() {
        2 => z.sqrt(),
        m => z.meet(Interval::POSITIVE).pow(Interval::ONE / Interval::point(m.into())),
    };
    if n % 2 == 0 { either_sign(x, root(z)) } else { root(z).hull(-root(-z)) }
}

/// What `a` can be if `a op b` is in `z`.
fn left_preimage(op: Binary, a: Interval, b: Interval, z: Interval) -> Interval {
    match op {
        Binary::Add => z - b,
        Binary::Sub => z + b,
        Binary::Mul => a.solving(b, z),
        Binary::Div => z * b,
        Binary::Pow if b.lo > 0.0 && (a.lo >= 0.0 || !b.holds_integer()) => {
            z.meet(Interval::POSITIVE).pow(Interval::ONE / b)
        }
        Binary::Pow => match b.as_integer() {
            Some(n) if (1..1000).contains(&n.unsigned_abs()) => power_preimage(a, n, z),
            _ => a,
        },
        Binary::Min | Binary::Max if !b.touches(z) => z,
        Binary::Min => z + Interval::POSITIVE,
        Binary::Max => z - Interval::POSITIVE,
        _ => a,
    }
}

/// What `b` can be if `a op b` is in `z`.
fn right_preimage(op: Binary, a: Interval, b: Interval, z: Interval) -> Interval {
    match op {
        Binary::Add | Binary::Mul | Binary::Min | Binary::Max => left_preimage(op, b, a, z),
        Binary::Sub => a - z,
        Binary::Div => b.solving(z, a),
        _ => b,
    }
}
