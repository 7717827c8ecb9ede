//! From ratios to printed formulas, with long parts that recur given names.

use std::collections::{BTreeMap, BTreeSet};

use dmap_symbolic::formula::Formula;
use dmap_symbolic::{Definition, Graph, Id, Node, Unary};
use num_traits::{One, Signed};

use crate::functions::{EXP, POW};
use crate::polynomial::{Polynomial, Variable};
use crate::ratio::Ratio;
use crate::ring::{Ring, Symbol};
use crate::shorten::Shortener;
use crate::theorems::{Expression, Named};

/// A part that recurs is named if it has this many operators.
const WORTH_A_NAME: usize = 7;

/// Writes the formulas of one result.
pub struct Writer<'a> {
    ring: &'a Ring,
    shortener: &'a Shortener<'a>,
    /// A model with a graph of its own, in which every name but a state's is a parameter.
    model: Definition,
    states: Vec<Id>,
    recurring: BTreeSet<Polynomial>,
    nodes: BTreeMap<Polynomial, Id>,
    /// The node of each definition's name.
    names: Vec<Id>,
    pub definitions: Vec<Named>,
    /// Whether some formula was too long to print.
    pub has_failed: bool,
    /// Whether the states are a fixed point's coordinates.
    pub has_stars: bool,
}

impl<'a> Writer<'a> {
    /// `all` are the ratios that will be written.
    pub fn new(
        ring: &'a Ring,
        shortener: &'a Shortener<'a>,
        model: &Definition,
        all: &[&Ratio],
    ) -> Self {
        let mut model = model.clone();
        model.graph = Graph::default();
        let states = (0..model.dimension()).map(|i| model.graph.state(i)).collect();
        let inner: BTreeSet<_> = all.iter().flat_map(|ratio| ring.reads(ratio)).collect();
        let symbols: Vec<_> = inner.into_iter().map(|v| ring.symbol(v)).collect();
        let operands = symbols.iter().filter(|s| !matches!(s, Symbol::Let(..)));
        let ratios = all.iter().copied().chain(operands.flat_map(Symbol::operands));
        let (mut seen, mut recurring) = (BTreeSet::new(), BTreeSet::new());
        let is_derived = |v: &Variable| match ring.symbol(*v) {
            Symbol::Call(POW, a) => a[1].as_number().is_some(),
            symbol => matches!(symbol, Symbol::Part { .. }),
        };
        for factor in ratios.flat_map(|ratio| ratio.factors.keys()).filter(|f| f.len() > 1) {
            let is_plain = !factor.variables().iter().any(is_derived);
            if !seen.insert(factor) && is_plain && shortener.factor_cost(factor) >= WORTH_A_NAME {
                recurring.insert(factor.clone());
            }
        }
        let (nodes, names, definitions) = Default::default();
        Self {
            ring,
            shortener,
            model,
            states,
            recurring,
            nodes,
            names,
            definitions,
            has_failed: false,
            has_stars: true,
        }
    }

    /// The sum of `terms`.
    pub fn expression(&mut self, terms: &[Ratio]) -> Expression {
        let node = self.sum(terms);
        self.printed(node)
    }

    /// The same, with the terms kept in their order.
    pub fn in_order(&mut self, terms: &[Ratio]) -> Expression {
        let node = self.added(terms);
        self.printed(node)
    }

    /// The terms of `ratio` as it would be written, if it is a sum without a name.
    pub fn terms(&self, ratio: &Ratio) -> Vec<Ratio> {
        match ratio.as_factor() {
            Some(f)
                if f.len() > 1
                    && !self.recurring.contains(f)
                    && ratio.coefficient.abs().is_one() =>
            {
                let sign = Ratio::number(ratio.coefficient.clone());
                self.shortener
                    .form(f)
                    .parts
                    .iter()
                    .flat_map(|part| self.terms(&(part * &sign)))
                    .collect()
            }
            _ => vec![ratio.clone()],
        }
    }

    /// Whether `ratio` is written with a minus sign before it.
    pub fn is_negated(&self, ratio: &Ratio) -> bool {
        let turned = ratio.factors.iter().filter(|(f, n)| *n % 2 != 0 && self.is_turned(f));
        ratio.coefficient.is_negative() != (turned.count() % 2 == 1)
    }

    /// Whether `factor` reads better negated: a difference is written to be positive at the
    /// present parameters, or else as 1 − x and K − x are, with the states subtracted.
    fn is_turned(&self, factor: &Polynomial) -> bool {
        match factor.value(|v| self.ring.value(v)).0 {
            value if value.is_nan() => {
                factor.terms().last().is_some_and(|last| last.1.is_negative())
            }
            value => value < 0.0 && factor.terms().iter().any(|term| term.1.is_negative()),
        }
    }

    fn printed(&mut self, node: Id) -> Expression {
        let Some(formula) = Formula::as_written(&self.model, &[node]).pop().flatten() else {
            self.has_failed = true;
            return Expression::default();
        };
        let formula = formula.starred(if self.has_stars { &self.states } else { &[] });
        let mut uses = BTreeSet::new();
        for id in self.model.graph.reachable(&[node], |_| true) {
            if let Some(at) = self.names.iter().position(|&name| name == id) {
                uses.extend(self.definitions[at].formula.uses.iter().copied().chain([at]));
            }
        }
        Expression { uses: uses.into_iter().collect(), ..printed(&formula) }
    }

    /// With a term first that is not subtracted, if there is one.
    fn sum(&mut self, terms: &[Ratio]) -> Id {
        let mut terms: Vec<_> = terms.iter().flat_map(|term| self.terms(term)).collect();
        terms.retain(|term| !term.is_zero());
        let is_added = |term: &Ratio| !self.is_negated(term);
        let number = terms.iter().position(|term| term.as_number().is_some() && is_added(term));
        if let Some(first) = number.or_else(|| terms.iter().position(is_added)) {
            terms[..=first].rotate_right(1);
        }
        self.added(&terms)
    }

    fn added(&mut self, terms: &[Ratio]) -> Id {
        let is_alone = terms.len() == 1;
        terms.iter().fold(Graph::ZERO, |sum, term| {
            let term = self.product(term, is_alone);
            self.model.graph.add(sum, term)
        })
    }

    /// If it `is_alone`, a difference takes in its minus sign: −a(x − y) is a(y − x).
    fn product(&mut self, ratio: &Ratio, is_alone: bool) -> Id {
        let mut is_negated = self.is_negated(ratio);
        let is_difference = |f: &&Polynomial| {
            f.terms().iter().any(|term| term.1.is_negative()) && !self.recurring.contains(f)
        };
        let differences =
            ratio.factors.keys().filter(|f| ratio.exponent(f).abs() == 1).filter(is_difference);
        let reversed = differences.max_by_key(|f| f.len()).filter(|_| is_negated && is_alone);
        is_negated &= reversed.is_none();
        let mut factors: Vec<_> = ratio.factors.iter().collect();
        factors.sort_by_cached_key(|factor| self.rank(factor.0));
        let mut sides = [ratio.coefficient.numer(), ratio.coefficient.denom()]
            .map(|n| self.model.graph.constant(n.abs().into()));
        for (factor, &n) in factors {
            if let Some(a) = factor.as_variable().and_then(|v| self.ring.operands(v, EXP)) {
                let exponent = self.sum(&[&a[0] * n]);
                let power = self.model.graph.unary(Unary::Exp, exponent);
                sides[0] = self.model.graph.mul(sides[0], power);
                continue;
            }
            let base = match reversed == Some(factor) {
                true => self.bracket(factor, !self.is_turned(factor)),
                false => self.factor(factor),
            };
            let (graph, side) = (&mut self.model.graph, &mut sides[usize::from(n < 0)]);
            let power = graph.powi(base, n.abs());
            *side = graph.mul(*side, power);
        }
        let quotient = self.model.graph.div(sides[0], sides[1]);
        if is_negated { self.model.graph.neg(quotient) } else { quotient }
    }

    /// Parameters, named parts, states, brackets, calls.
    fn rank(&self, factor: &Polynomial) -> (usize, usize) {
        match factor.as_variable().map(|v| (self.ring.symbol(v), v)) {
            Some((Symbol::Part { .. }, v)) => (1, v),
            Some((Symbol::State(_), v)) => (2, v),
            Some((Symbol::Call(..), v)) => (4, v),
            Some((_, v)) => (0, v),
            None => (3, factor.len()),
        }
    }

    fn bracket(&mut self, factor: &Polynomial, is_negated: bool) -> Id {
        let form = self.shortener.form(factor);
        let sign = if is_negated { -1 } else { 1 };
        self.sum(&form.parts.iter().map(|part| part * sign).collect::<Vec<_>>())
    }

    fn factor(&mut self, factor: &Polynomial) -> Id {
        if let Some(&known) = self.nodes.get(factor) {
            return known;
        }
        let mut node = match factor.as_variable() {
            Some(variable) => self.symbol(variable),
            None => self.bracket(factor, self.is_turned(factor)),
        };
        if self.recurring.contains(factor) {
            let mut names = (1..).map(|k| format!("B{k}"));
            let name = names.find(|name| self.model.lookup(name).is_none()).unwrap_or_default();
            node = self.define(&name, node);
        }
        self.nodes.insert(factor.clone(), node);
        node
    }

    fn symbol(&mut self, variable: Variable) -> Id {
        match self.ring.symbol(variable) {
            Symbol::State(_) => self.states[variable],
            Symbol::Parameter(name, _) | Symbol::Let(name, _) => {
                self.model.add_parameter(&name, None)
            }
            Symbol::Pi => self.model.graph.insert(Node::Pi),
            Symbol::Call(POW, a) if a[1] == Ratio::whole(1) / 2 => {
                let inside = self.sum(&a[..1]);
                self.model.graph.unary(Unary::Sqrt, inside)
            }
            Symbol::Call(function, operands) => {
                let nodes: Vec<_> = operands.chunks(1).map(|operand| self.sum(operand)).collect();
                function.node(&mut self.model.graph, &nodes)
            }
            Symbol::Part { mut name, suffix, terms } => {
                let body = self.sum(&terms);
                while self.model.lookup(&name).is_some() {
                    name += &format!("_{suffix}");
                }
                self.define(&name, body)
            }
            Symbol::Dummy => {
                self.has_failed = true;
                Graph::ONE
            }
        }
    }

    fn define(&mut self, name: &str, body: Id) -> Id {
        let (formula, node) = (self.printed(body), self.model.add_parameter(name, None));
        let name = self.printed(node);
        self.names.push(node);
        self.definitions.push(Named { name, formula });
        node
    }
}

pub fn printed(formula: &Formula<'_>) -> Expression {
    Expression {
        text: formula.text(),
        latex: formula.latex(),
        latex_lines: formula.latex_lines(),
        mathml: formula.mathml(),
        uses: Vec::new(),
    }
}
