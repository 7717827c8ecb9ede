//! The equations, however they are written, to the next value of each variable.

use super::assemble::Assembly;
use super::ast::{Form, Name, Scheme};
use super::left_side::not_ahead;
use super::parts::Parts;
use super::time::{self, Quantity};
use super::{Result, linear};
use crate::factor::divided_with;
use crate::{Binary, Diagnostic, Graph, Id, Node, Span, Unary};

impl Assembly<'_> {
    /// Sets the model's `next`, which may still read past values and the time.
    pub fn equations(&mut self, parts: &Parts<'_>) -> Result<()> {
        let factor = self.step_factor(parts)?;
        let (mut sides, mut timeless, mut looks_back) = (Vec::new(), Vec::new(), 0);
        for (index, &(name, form, body)) in parts.equations.iter().enumerate() {
            let (mut left, mut right) = (None, self.lower(body, &[])?);
            match (form, parts.scheme) {
                (Form::Rate, Some(scheme)) => {
                    let field = self.field(right, scheme, &body.span)?;
                    right = self.discretized(index, name, field, factor, scheme);
                }
                (Form::Indexed(index, lead), _) if *lead != 1 => {
                    match self.offsets(&[right]).any(|offset| offset < *lead) {
                        true => looks_back += 1,
                        false if *lead <= 0 => {
                            timeless.push(not_ahead(&name.text, index.span.clone()))
                        }
                        false => {}
                    }
                    let by = 1i32.saturating_sub(*lead);
                    right = time::shifted(&mut self.model.graph, right, by, &body.span)?;
                }
                (Form::Implicit(_, side), _) => {
                    let typed = self.lower(side, &[])?;
                    let by = 1 - self.offsets(&[typed, right]).max().unwrap_or(1);
                    left = Some(time::shifted(&mut self.model.graph, typed, by, &side.span)?);
                    right = time::shifted(&mut self.model.graph, right, by, &body.span)?;
                }
                _ => {}
            }
            let is_shifted = time::is_provisional(&self.model.graph, right);
            let latest = is_shifted.then(|| self.offsets(&[right]).max()).flatten();
            if latest > Some(1) {
                let message = "the right side looks further ahead than the left";
                return Err(Diagnostic::new(body.span.clone(), message)
                    .help("put the latest value on the left"));
            }
            if left.is_some() || latest == Some(1) {
                self.implicit.get_or_insert(name.span.clone());
            }
            sides.push((left, right));
        }
        // `y[n] = g(x[n])` is a step only among equations that are all written from the past.
        if !timeless.is_empty() && (looks_back == 0 || looks_back + timeless.len() < sides.len()) {
            return Err(timeless.swap_remove(0));
        }
        let graph = &mut self.model.graph;
        if self.implicit.is_none() {
            self.model.next = sides.into_iter().map(|(_, right)| right).collect();
            return Ok(());
        }
        let sides = sides.into_iter().enumerate().map(|(index, (left, right))| {
            [left.unwrap_or_else(|| time::at(graph, Quantity::Variable(index), 1)), right]
        });
        let sides = sides.collect();
        let spans: Vec<Span> =
            parts.equations.iter().map(|e| e.0.span.start..e.2.span.end).collect();
        self.model.next = linear::solve(graph, sides, &spans)?;
        Ok(())
    }

    /// The steps from now at which `roots` read a variable.
    fn offsets(&self, roots: &[Id]) -> impl Iterator<Item = i32> + use<> {
        let inputs = time::inputs(&self.model.graph, roots).into_iter();
        inputs.filter(|input| matches!(input.1, Quantity::Variable(_))).map(|input| input.2)
    }

    /// What multiplies the vector field: h for Euler's scheme, h^α/Γ(1+α) for Caputo's, under its
    /// name once it has one.
    pub fn step_factor(&mut self, parts: &Parts<'_>) -> Result<Id> {
        let Some(Scheme { step, order, .. }) = parts.scheme else { return Ok(Graph::ONE) };
        let h = self.lower_fixed(step)?;
        let Some(order) = order else { return Ok(h) };
        let alpha = self.lower_fixed(order)?;
        let graph = &mut self.model.graph;
        let (power, shifted) = (graph.binary(Binary::Pow, h, alpha), graph.add(Graph::ONE, alpha));
        let gamma = graph.unary(Unary::Gamma, shifted);
        let factor = graph.div(power, gamma);
        let mut named = self.model.lets.iter().map(|entry| entry.node);
        Ok(named.find(|&node| graph.node(node).operands().eq([factor])).unwrap_or(factor))
    }

    /// A vector field, whose `t` is h times the count of steps.
    fn field(&mut self, typed: Id, scheme: &Scheme, span: &Span) -> Result<Id> {
        if !time::is_provisional(&self.model.graph, typed) {
            return Ok(typed);
        }
        if time::inputs(&self.model.graph, &[typed]).iter().any(|input| input.2 != 0) {
            return Err(Diagnostic::new(span.clone(), "a vector field reads only the present")
                .help("write the step itself, as in `x[n+1] = x[n] + h*f(x[n-2])`"));
        }
        let h = self.lower_fixed(&scheme.step)?;
        let graph = &mut self.model.graph;
        let count = time::at(graph, Quantity::Time, 0);
        let t = graph.mul(h, count);
        Ok(graph.substitute(&[typed], &[(count, t)])[0])
    }

    /// x + h·f, or x·exp(h·f/x).
    fn discretized(&mut self, index: usize, name: &Name, f: Id, h: Id, scheme: &Scheme) -> Id {
        let graph = &mut self.model.graph;
        let x = graph.state(index);
        if !scheme.exponential {
            let change = graph.mul(h, f);
            return graph.add(x, change);
        }
        let rate = per_capita(graph, f, x).unwrap_or_else(|| {
            let Name { text, span } = name;
            let message = format!("`{text}` is not a factor of its rate of change");
            let help =
                format!("the exponential scheme divides by it, and has no value at {text} = 0");
            self.model.warnings.push(Diagnostic::new(span.clone(), message).help(help));
            graph.div(f, x)
        });
        let exponent = graph.mul(h, rate);
        let growth = graph.unary(Unary::Exp, exponent);
        graph.mul(x, growth)
    }
}

/// f/x with x cancelled, if it is a factor of every term.
fn per_capita(graph: &mut Graph, f: Id, x: Id) -> Option<Id> {
    let divided = |graph: &mut Graph, f| {
        divided_with(graph, f, x, |graph, term| Some(graph.binary(term.op, term.a_over_x, term.b)))
    };
    divided(graph, f).or((f == Graph::ZERO).then_some(f)).or_else(|| {
        let mut powers = Vec::new();
        for id in graph.reachable(&[f], |id| id > x) {
            if let Node::Binary(Binary::Pow, base, exponent) = graph.node(id)
                && base == x
            {
                let lower = graph.sub(exponent, Graph::ONE);
                let rest = graph.binary(Binary::Pow, x, lower);
                powers.push((id, graph.mul(x, rest)));
            }
        }
        let f = graph.substitute(&[f], &powers)[0];
        divided(graph, f)
    })
}
