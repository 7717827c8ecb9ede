//! The symbols that polynomials are in, with substitution and differentiation through them.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::functions::{Function, POW};
use crate::polynomial::{Polynomial, Variable, powers};
use crate::ratio::Ratio;

/// A value below this share of the size of its terms may be rounding.
const CANCELLED: f64 = 1e-11;

/// Values for some variables.
pub type Values = BTreeMap<Variable, Ratio>;

/// What a variable stands for. The states come first, in their order.
#[derive(Clone, Debug, PartialEq)]
pub enum Symbol {
    State(String),
    /// With its present value, or NaN. It is assumed positive if that is.
    Parameter(String, f64),
    Pi,
    /// A `let` of parameters that keeps its name.
    Let(String, Ratio),
    Call(Function, Vec<Ratio>),
    /// A sum that the output defines: the name it would like, and a suffix if that is taken.
    Part {
        name: String,
        suffix: usize,
        terms: Vec<Ratio>,
    },
    /// The variable of a characteristic polynomial.
    Dummy,
}

struct Entry {
    symbol: Symbol,
    /// Itself and every variable inside it, all of them earlier.
    reads: BTreeSet<Variable>,
    /// The value at the present parameters, or NaN.
    value: f64,
}

/// The table of symbols. It only grows.
#[derive(Default)]
pub struct Ring(RefCell<Vec<Rc<Entry>>>);

impl Symbol {
    pub fn operands(&self) -> &[Ratio] {
        match self {
            Self::Let(_, body) => std::slice::from_ref(body),
            Self::Call(_, operands) | Self::Part { terms: operands, .. } => operands,
            _ => &[],
        }
    }

    fn value(&self, at: impl Fn(Variable) -> f64) -> f64 {
        let operands: Vec<f64> = self.operands().iter().map(|r| r.value(&at)).collect();
        match self {
            Self::State(_) | Self::Dummy => f64::NAN,
            Self::Parameter(_, value) => *value,
            Self::Pi => std::f64::consts::PI,
            Self::Let(..) | Self::Part { .. } => operands.iter().sum(),
            Self::Call(function, _) => function.value(&operands),
        }
    }
}

impl Ring {
    /// The variable of `symbol`, new unless an equal one is known.
    pub fn variable(&self, symbol: Symbol) -> Variable {
        let is_same = |known: &Symbol| match (known, &symbol) {
            (Symbol::Parameter(a, _), Symbol::Parameter(b, _)) => a == b,
            (Symbol::Part { terms: a, .. }, Symbol::Part { terms: b, .. }) => a == b,
            _ => *known == symbol,
        };
        if let Some(known) = self.0.borrow().iter().position(|entry| is_same(&entry.symbol)) {
            return known;
        }
        let (variable, value) = (self.len(), symbol.value(|v| self.value(v)));
        let mut reads = BTreeSet::from([variable]);
        reads.extend(symbol.operands().iter().flat_map(|operand| self.reads(operand)));
        self.0.borrow_mut().push(Rc::new(Entry { symbol, reads, value }));
        variable
    }

    pub fn intern(&self, symbol: Symbol) -> Ratio {
        Ratio::variable(self.variable(symbol))
    }

    pub fn len(&self) -> usize {
        self.0.borrow().len()
    }

    pub fn symbol(&self, variable: Variable) -> Symbol {
        self.0.borrow()[variable].symbol.clone()
    }

    /// The value at the present parameters, or NaN.
    pub fn value(&self, variable: Variable) -> f64 {
        self.0.borrow()[variable].value
    }

    /// The variables of `ratio`, and those inside them.
    pub fn reads(&self, ratio: &Ratio) -> BTreeSet<Variable> {
        let entries = self.0.borrow();
        ratio.variables().into_iter().flat_map(|v| entries[v].reads.iter().copied()).collect()
    }

    /// Whether `variable` is one of `others`, or has one inside it.
    pub fn depends(&self, variable: Variable, others: &[Variable]) -> bool {
        others.iter().any(|other| self.0.borrow()[variable].reads.contains(other))
    }

    pub fn involves(&self, p: &Polynomial, others: &[Variable]) -> bool {
        p.variables().into_iter().any(|v| self.depends(v, others))
    }

    pub fn varies(&self, ratio: &Ratio, others: &[Variable]) -> bool {
        ratio.factors.keys().any(|factor| self.involves(factor, others))
    }

    /// Whether `variable` occurs in `p` outside calls and names alone.
    pub fn is_polynomial(&self, p: &Polynomial, variable: Variable) -> bool {
        p.variables().into_iter().all(|v| v == variable || !self.depends(v, &[variable]))
    }

    /// Whether `p`, a function of the parameters, may be zero by an identity between its calls.
    pub fn may_vanish_identically(&self, p: &Polynomial) -> bool {
        let entries = self.0.borrow();
        let is_call = |&v: &Variable| !entries[v].symbol.operands().is_empty();
        let is_clear = |seed| {
            let (mut random, mut values) = (fastrand::Rng::with_seed(seed), Vec::new());
            for entry in entries.iter() {
                values.push(match entry.symbol {
                    Symbol::Parameter(_, value) if value.is_normal() => {
                        value * (0.5 + random.f64())
                    }
                    Symbol::Parameter(..) => 2.0 * random.f64(),
                    ref symbol => symbol.value(|v| values[v]),
                });
            }
            let (value, size) = p.value(|v| values[v]);
            value.abs() > CANCELLED * size
        };
        p.variables().iter().any(is_call) && !(0..16).any(is_clear)
    }

    /// `ratio` with all of `values` put in at once. A name that holds one of them gives way to its
    /// value. `None` if the result is not defined.
    pub fn substitute(&self, ratio: &Ratio, values: &Values) -> Option<Ratio> {
        let mut images = Values::new();
        let keys: Vec<_> = values.keys().copied().collect();
        for v in ratio.variables().into_iter().filter(|&v| self.depends(v, &keys)) {
            let image = match values.get(&v) {
                Some(value) => value.clone(),
                None => {
                    let symbol = self.symbol(v);
                    let operands = symbol.operands().iter().map(|r| self.substitute(r, values));
                    let operands = operands.collect::<Option<Vec<_>>>()?;
                    match symbol {
                        Symbol::Call(function, _) => self.call(function, &operands)?,
                        _ => Ratio::sum(operands),
                    }
                }
            };
            images.insert(v, image);
        }
        let mut result = replace(ratio, &images)?;
        for v in result.variables().into_iter().rev().filter(|_| !images.is_empty()) {
            if let Some(a) = self.operands(v, POW).filter(|a| a[1] == Ratio::whole(1) / 2) {
                result = lowered(&result, v, &a[0])?;
            }
        }
        Some(result)
    }

    /// ∂`ratio`/∂`variable`, through calls and names.
    pub fn derivative(&self, ratio: &Ratio, variable: Variable) -> Option<Ratio> {
        let mut rates = Values::new();
        for v in ratio.variables().into_iter().filter(|&v| self.depends(v, &[variable])) {
            let (symbol, mut terms) = (self.symbol(v), Vec::new());
            for (at, operand) in symbol.operands().iter().enumerate() {
                let rate = self.derivative(operand, variable)?;
                terms.push(match &symbol {
                    Symbol::Call(f, all) if !rate.is_zero() => rate * self.partial(*f, all, at)?,
                    _ => rate,
                });
            }
            rates.insert(v, if v == variable { Ratio::whole(1) } else { Ratio::sum(terms) });
        }
        let logarithmic = ratio.factors.iter().map(|(factor, &n)| {
            let slopes = rates.iter().map(|(&v, rate)| Ratio::from(&factor.derivative(v)) * rate);
            Ratio::sum(slopes) * Ratio::power(factor, -1) * n
        });
        Some(ratio * Ratio::sum(logarithmic))
    }
}

/// `ratio` with `images` for its variables, all of which count as independent. `None` at a pole.
pub fn replace(ratio: &Ratio, images: &Values) -> Option<Ratio> {
    let mut result = Ratio::number(ratio.coefficient.clone());
    for (factor, &n) in &ratio.factors {
        let present: Vec<_> = images.iter().filter(|image| factor.has(*image.0)).collect();
        if present.is_empty() {
            result = result * Ratio::power(factor, n);
            continue;
        }
        let mut groups: BTreeMap<Vec<u32>, Vec<_>> = BTreeMap::new();
        for (monomial, c) in factor.terms() {
            let mut rest = monomial.clone();
            let key = present.iter().map(|image| rest.get_mut(*image.0).map_or(0, std::mem::take));
            groups.entry(key.collect()).or_default().push((rest, c.clone()));
        }
        let image = Ratio::sum(groups.into_iter().map(|(key, terms)| {
            let raised = Ratio::product(powers(&key).map(|(at, e)| present[at].1.pow(e as i32)));
            if raised.is_zero() { raised } else { raised * Ratio::from(&Polynomial::new(terms)) }
        }));
        if image.is_zero() && n < 0 {
            return None;
        }
        result = result * image.pow(n);
    }
    Some(result)
}

/// `ratio` with `square` for the square of `root`. `None` at a pole.
pub fn lowered(ratio: &Ratio, root: Variable, square: &Ratio) -> Option<Ratio> {
    let power = |k: i32| square.pow(k / 2) * Ratio::variable(root).pow(k % 2);
    let mut result = Ratio::number(ratio.coefficient.clone());
    for (factor, &n) in &ratio.factors {
        result = match factor.degree(root) {
            1 if factor.len() == 1 => result * power(n),
            ..=1 => result * Ratio::power(factor, n),
            _ => {
                let terms =
                    (0..).zip(factor.coefficients(root)).map(|(k, c)| Ratio::from(&c) * power(k));
                result * Some(Ratio::sum(terms)).filter(|sum| n > 0 || !sum.is_zero())?.pow(n)
            }
        };
    }
    Some(result)
}
