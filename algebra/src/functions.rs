//! Calls of functions. Equal calls must be one symbol, so exp, ln and powers undo each other here.

use dmap_symbolic::{Binary, Graph, Id, Node, Unary, select};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use crate::polynomial::{Polynomial, Variable};
use crate::ratio::Ratio;
use crate::read::Reader;
use crate::ring::{Ring, Symbol};
use crate::sign::Facts;

/// A whole exponent beyond this is treated like a real one, and is not multiplied out.
pub const DEGREE: i32 = 32;

/// A function that is not rational. A square root is a power.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Unary(Unary),
    Binary(Binary),
    Select,
}

pub const EXP: Function = Function::Unary(Unary::Exp);
pub const LN: Function = Function::Unary(Unary::Ln);
pub const POW: Function = Function::Binary(Binary::Pow);

impl Function {
    pub fn node(self, graph: &mut Graph, operands: &[Id]) -> Id {
        graph.insert(match self {
            Self::Unary(op) => Node::Unary(op, operands[0]),
            Self::Binary(op) => Node::Binary(op, operands[0], operands[1]),
            Self::Select => Node::Select(operands[0], operands[1], operands[2]),
        })
    }

    pub fn value(self, operands: &[f64]) -> f64 {
        match self {
            Self::Unary(op) => op.apply(operands[0]),
            Self::Binary(op) => op.apply(operands[0], operands[1]),
            Self::Select => select(operands[0], operands[1], operands[2]),
        }
    }
}

/// An equation for a call, turned into one for its operand.
pub struct Inverse {
    /// The place of that operand.
    pub at: usize,
    /// Zero at a solution.
    pub equation: Ratio,
    /// What must be positive for there to be one.
    pub positive: Option<Ratio>,
}

fn small(ratio: &Ratio) -> Option<i32> {
    ratio.as_whole().filter(|n| (-DEGREE..=DEGREE).contains(n))
}

impl Ring {
    /// `None` where the function is not defined.
    pub fn call(&self, function: Function, operands: &[Ratio]) -> Option<Ratio> {
        use Unary::{Asin, Atan, Cos, Cosh, Sign, Sin, Sinh, Sqrt, Tan, Tanh};
        let a = operands.first()?;
        Some(match function {
            EXP => self.exp(a),
            LN => self.ln(a)?,
            POW => self.pow(a, &operands[1])?,
            Function::Unary(Sqrt) => self.sqrt(a)?,
            Function::Unary(Sin | Tan | Sinh | Tanh | Asin | Atan | Sign) if a.is_zero() => {
                a.clone()
            }
            Function::Unary(Cos | Cosh) if a.is_zero() => Ratio::whole(1),
            Function::Select if a.as_number().is_some() => {
                operands[if a.is_zero() { 2 } else { 1 }].clone()
            }
            _ => folded(function, operands)
                .unwrap_or_else(|| self.intern(Symbol::Call(function, operands.to_vec()))),
        })
    }

    /// The derivative of a call by its operand `at`, by the graph's own rules.
    pub fn partial(&self, function: Function, operands: &[Ratio], at: usize) -> Option<Ratio> {
        let mut graph = Graph::default();
        let inputs: Vec<Id> = (0..operands.len()).map(|i| graph.state(i)).collect();
        let call = function.node(&mut graph, &inputs);
        let slope = graph.derivatives(&[call], inputs[at]).ok()?[0];
        Reader::new(self, &graph, inputs.into_iter().zip(operands.iter().cloned())).value(slope)
    }

    /// What it takes for the call or `let` `variable` to equal `value`, where only one operand
    /// reads `unknowns`. `None` if the function has no inverse here.
    pub fn inverse(
        &self,
        variable: Variable,
        value: &Ratio,
        unknowns: &[Variable],
    ) -> Option<Inverse> {
        let symbol = self.symbol(variable);
        let operands = symbol.operands();
        let varying = (0..operands.len()).filter(|&at| self.varies(&operands[at], unknowns));
        let [at] = varying.collect::<Vec<_>>()[..] else { return None };
        let (target, is_positive) = match (&symbol, at) {
            (Symbol::Let(..), _) => (Some(value.clone()), false),
            (Symbol::Call(LN, _), _) => (Some(self.exp(value)), false),
            (Symbol::Call(EXP, _), _) => (self.ln(value), true),
            // A whole power may have a negative base, and so a second root.
            (Symbol::Call(POW, a), 0) if a[1].as_whole().is_none() => {
                (self.pow(value, &a[1].pow(-1)), !value.is_zero())
            }
            (Symbol::Call(POW, a), 1) => {
                let scale = self.ln(&a[0]).filter(|scale| !scale.is_zero())?;
                (self.ln(value).map(|logarithm| logarithm / scale), true)
            }
            _ => return None,
        };
        let equation = target.map_or_else(|| Ratio::whole(1), |target| &operands[at] - target);
        Some(Inverse { at, equation, positive: is_positive.then(|| value.clone()) })
    }

    /// The known calls of `function`, with their operands.
    fn calls(&self, function: Function) -> impl Iterator<Item = (Ratio, Vec<Ratio>)> {
        (0..self.len()).filter_map(move |v| match self.symbol(v) {
            Symbol::Call(f, operands) if f == function => Some((Ratio::variable(v), operands)),
            _ => None,
        })
    }

    /// The operands of `variable`, if it is a call of `function`.
    pub fn operands(&self, variable: Variable, function: Function) -> Option<Vec<Ratio>> {
        match self.symbol(variable) {
            Symbol::Call(f, operands) if f == function => Some(operands),
            _ => None,
        }
    }

    pub fn exp(&self, a: &Ratio) -> Ratio {
        if a.is_zero() {
            return Ratio::whole(1);
        }
        for v in a.variables().into_iter().filter(|&v| a.poles().all(|pole| !pole.has(v))) {
            if let Some(inner) = self.operands(v, LN)
                && let [rest, multiple] = &a.coefficients(v)[..]
                && (rest.is_zero() || multiple.as_number().is_some())
                && let Some(power) = self.pow(&inner[0], multiple)
            {
                return power * self.exp(rest);
            }
        }
        let known = self.calls(EXP).find_map(|(call, b)| Some(call.pow(small(&(a / &b[0]))?)));
        known.unwrap_or_else(|| self.intern(Symbol::Call(EXP, vec![a.clone()])))
    }

    pub fn ln(&self, a: &Ratio) -> Option<Ratio> {
        if a.number_sign().is_some_and(|sign| sign <= 0) {
            return None;
        }
        let exponent = |factor: &Polynomial| self.operands(factor.as_variable()?, EXP);
        let taken = a.factors.iter().filter_map(|(f, &n)| Some(&exponent(f)?[0] * n));
        let (taken, rest) = (Ratio::sum(taken), a.filtered(|f, _| exponent(f).is_none()));
        let (inverse, call) = (rest.pow(-1), |a| self.intern(Symbol::Call(LN, vec![a])));
        Some(match rest.as_whole() {
            Some(1) => taken,
            _ if is_reciprocal(&rest) || self.calls(LN).any(|known| known.1[0] == inverse) => {
                taken - call(inverse)
            }
            _ => taken + call(rest),
        })
    }

    pub fn sqrt(&self, a: &Ratio) -> Option<Ratio> {
        self.sqrt_given(a, &Facts::new(self))
    }

    /// The root, with the squares taken out whose sign is among the `facts`.
    pub fn sqrt_given(&self, a: &Ratio, facts: &Facts<'_>) -> Option<Ratio> {
        if a.number_sign().is_some_and(|sign| sign <= 0) {
            return a.is_zero().then(|| a.clone());
        }
        let signed = a
            .factors
            .iter()
            .filter(|factor| factor.1.abs() > 1)
            .filter_map(|(f, &n)| Some((Ratio::power(f, 1) * facts.sign_of(f)?).pow(n / 2)));
        let [above, below] = [a.coefficient.numer(), a.coefficient.denom()].map(|n| {
            let whole = n.abs().sqrt();
            let mut roots = std::iter::once(whole).chain((1..=100).rev().map(Into::into));
            roots.find(|root| n.is_multiple_of(&(root * root))).unwrap_or_else(One::one)
        });
        let outside = Ratio::product(signed) * Ratio::number(BigRational::new(above, below));
        let inside = a / outside.pow(2);
        Some(match inside.as_whole() {
            Some(1) => outside,
            _ => outside * self.intern(Symbol::Call(POW, vec![inside, Ratio::whole(1) / 2])),
        })
    }

    pub fn pow(&self, base: &Ratio, exponent: &Ratio) -> Option<Ratio> {
        let call = || self.intern(Symbol::Call(POW, vec![base.clone(), exponent.clone()]));
        if let Some(n) = small(exponent) {
            return (n >= 0 || !base.is_zero()).then(|| base.pow(n));
        }
        if base.is_zero() {
            return match Facts::new(self).sign(exponent) {
                Some(sign) => (sign > 0).then(|| base.clone()),
                None => Some(call()),
            };
        }
        if base.as_whole() == Some(1) {
            return Some(base.clone());
        }
        if let Some(halves) = small(&(exponent * 2)) {
            return Some(base.pow(halves.div_euclid(2)) * self.sqrt(base)?);
        }
        if let Some((factor, &n)) = base.factors.first_key_value()
            && *base == Ratio::power(factor, n)
            && let Some(inner) = factor.as_variable().and_then(|v| self.operands(v, POW))
            && inner[1].as_whole().is_none()
        {
            return self.pow(&inner[0], &(&inner[1] * exponent * n));
        }
        for (known, operands) in self.calls(POW).filter(|known| known.1[0] == *base) {
            if let Some(n) = small(&(exponent / &operands[1])) {
                return Some(known.pow(n));
            }
            for sign in [1, -1] {
                if let Some(n) = small(&(exponent - &operands[1] * sign)) {
                    return Some(known.pow(sign) * base.pow(n));
                }
            }
        }
        Some(match (is_reciprocal(base), Facts::new(self).sign(exponent)) {
            (true, _) => self.pow(&base.pow(-1), exponent)?.pow(-1),
            (_, Some(-1)) => self.pow(base, &-exponent)?.pow(-1),
            _ => call(),
        })
    }
}

/// Whether `ratio` is 1 over something.
fn is_reciprocal(ratio: &Ratio) -> bool {
    ratio.zeros().next().is_none() && ratio.coefficient.numer().to_i32() == Some(1)
}

/// The call's value, if its operands are numbers that the graph folds exactly.
fn folded(function: Function, operands: &[Ratio]) -> Option<Ratio> {
    let mut graph = Graph::default();
    let numbers = operands.iter().map(|operand| Some(graph.constant(operand.as_number()?.clone())));
    let numbers = numbers.collect::<Option<Vec<_>>>()?;
    let call = function.node(&mut graph, &numbers);
    Some(Ratio::number(graph.as_constant(call)?.exact.clone()))
}
