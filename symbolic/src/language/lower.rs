//! Expressions to graph nodes: names are resolved and functions expanded.

use super::ast::{Expr, Infix, Kind, Name};
use super::left_side::past_name;
use super::scope::{Scope, Symbol};
use super::time::{self, Quantity};
use super::{Result, builtin};
use crate::{Diagnostic, Graph, Id, Node, Number, Span, limits, names};

/// A function's arguments are states from this index on, beyond any real one.
const FIRST_ARGUMENT: usize = 1 << 16;

pub(super) struct Lowering<'a> {
    pub graph: &'a mut Graph,
    pub scope: &'a Scope,
    pub source: &'a str,
    /// The arguments of the function being defined.
    pub arguments: &'a [Name],
    pub work: usize,
}

impl<'a> Lowering<'a> {
    pub fn new(graph: &'a mut Graph, scope: &'a Scope, source: &'a str) -> Self {
        Self { graph, scope, source, arguments: &[], work: 0 }
    }

    /// An expression that must be a constant.
    pub fn number(&mut self, expression: &Expr) -> Result<Number> {
        let mut named = None;
        expression.names(&mut |name, span, called| {
            if !called && names::spelled(name) != "pi" {
                named.get_or_insert_with(|| span.clone());
            }
        });
        let fault = |span| {
            Diagnostic::new(span, "a number is needed here").help(
                "write one such as `0.5`, `1/3` or `pi/4`; \
                 a value that depends on parameters is a `let`",
            )
        };
        if let Some(span) = named {
            return Err(fault(span));
        }
        let id = self.lower(expression)?;
        Number::from_node(self.graph, id).ok_or_else(|| fault(expression.span.clone()))
    }

    pub fn lower(&mut self, expression: &Expr) -> Result<Id> {
        let span = &expression.span;
        let id = match &expression.kind {
            Kind::Number(exact) => self.graph.constant((**exact).clone()),
            Kind::Name(name) => self.name(name, span)?,
            Kind::Neg(inner) => {
                let inner = self.lower(inner)?;
                self.graph.neg(inner)
            }
            Kind::Chain(first, rest) => {
                let mut left = self.lower(first)?;
                for (op, operand) in rest {
                    let right = self.lower(operand)?;
                    if *op == Infix::Div && right == Graph::ZERO {
                        return Err(Diagnostic::new(operand.span.clone(), "division by zero")
                            .help("this divisor is exactly 0"));
                    }
                    left = builtin::infix(self.graph, *op, left, right);
                    self.check(left, &(first.span.start..operand.span.end))?;
                }
                left
            }
            Kind::Call(name, arguments) => self.call(name, arguments, span)?,
        };
        self.check(id, span)?;
        Ok(id)
    }

    fn check(&self, id: Id, span: &Span) -> Result<()> {
        let fault = |message: &str, help| Err(Diagnostic::new(span.clone(), message).help(help));
        match self.graph.value(id) {
            Some(value) if value.is_nan() => {
                fault("this constant is not a real number", "check the function's domain")
            }
            Some(value) if value.is_infinite() => fault(
                "this constant overflows or is infinite",
                "magnitudes end at about 1e308; rescale the model",
            ),
            _ if self.graph.size() > limits::MODEL_NODES => fault(
                &format!("the model grows past the limit of {} operations", limits::MODEL_NODES),
                "name repeated parts with `let`, or simplify the model",
            ),
            _ => Ok(()),
        }
    }

    fn symbol(&mut self, name: &str) -> Option<Symbol> {
        match self.arguments.iter().position(|argument| argument.text == name) {
            Some(index) => Some(Symbol::Value(self.graph.state(FIRST_ARGUMENT + index))),
            None => self.scope.get(name),
        }
    }

    pub fn is_index(&self, name: &str) -> bool {
        self.scope.indices.iter().any(|index| index == name)
    }

    fn name(&mut self, name: &str, span: &Span) -> Result<Id> {
        match self.symbol(name) {
            Some(Symbol::Value(id)) => Ok(id),
            Some(Symbol::Function { .. }) => {
                Err(Diagnostic::new(span.clone(), format!("`{name}` is a function"))
                    .help(format!("write `{name}(x)`")))
            }
            Some(Symbol::Passing) => Err(passing(name, span)),
            None if names::spelled(name) == "pi" => Ok(self.graph.insert(Node::Pi)),
            None if !self.is_index(name) => Err(self.unknown_name(name, span)),
            None if self.scope.is_open => Ok(time::at(self.graph, Quantity::Time, 0)),
            None => Err(passing(name, span)),
        }
    }

    fn call(&mut self, name: &Name, arguments: &[Expr], span: &Span) -> Result<Id> {
        match (self.symbol(&name.text), builtin::find(&name.text)) {
            (Some(Symbol::Value(id)), _) => self.indexed(id, name, arguments, span),
            (Some(Symbol::Passing), _) => Err(passing(&name.text, span)),
            _ if arguments.is_empty() => Err(no_next_value(name)),
            (Some(Symbol::Function { arity, body }), _) => {
                let values = self.lower_arguments(name, arguments, arity, span)?;
                let slots = (FIRST_ARGUMENT..).map(|index| self.graph.state(index));
                let pairs: Vec<_> = slots.zip(values).collect();
                let copied =
                    self.graph.reachable(&[body], |id| time::is_provisional(self.graph, id));
                self.spend(copied.len(), span)?;
                Ok(self.graph.substitute_with_holes(&[body], &pairs)[0])
            }
            (None, Some(builtin)) => {
                let values = self.lower_arguments(name, arguments, builtin.arity(), span)?;
                builtin.call(self.graph, &values).map_err(|why| Diagnostic::new(span.clone(), why))
            }
            (None, None) if name.text != builtin::SEASONS => {
                Err(self.unknown_function(name, arguments, span))
            }
            (None, None) if self.scope.is_open => {
                let values = self.lower_arguments(name, arguments, arguments.len(), span)?;
                Ok(time::seasons(self.graph, &values))
            }
            (None, None) => Err(passing(&name.text, span)),
        }
    }

    /// Counts operations that are copied.
    fn spend(&mut self, operations: usize, span: &Span) -> Result<()> {
        self.work += operations;
        if self.work <= limits::EXPANSION {
            return Ok(());
        }
        let message = format!("calls expand past the limit of {} operations", limits::EXPANSION);
        Err(Diagnostic::new(span.clone(), message)
            .help("every call is expanded in place; use fewer nested calls"))
    }

    /// A value followed by brackets or a prime: fine as `x(t-1)`, otherwise a slip.
    fn indexed(&mut self, id: Id, name: &Name, arguments: &[Expr], span: &Span) -> Result<Id> {
        let (varies, is_open) = (self.graph.varies(id), self.scope.is_open);
        let is_let = matches!(self.graph.node(id), Node::Named(..));
        let offset = match arguments {
            [] if varies || is_let => Some(1),
            [] => return Err(no_next_value(name)),
            [argument] => match argument.index() {
                Some((index, shift))
                    if self.is_index(index)
                        && (varies || is_let && !self.scope.declares(index)) =>
                {
                    Some(self.steps(shift)?)
                }
                _ => argument.whole_number().filter(|&step| step < 0 && varies && !is_open),
            },
            _ => None,
        };
        let Some(offset) = offset else { return Err(self.not_a_function(name, arguments, span)) };
        if offset == 0 && !time::is_provisional(self.graph, id) {
            return Ok(id);
        }
        let past = past_name(&name.text, offset.unsigned_abs() as usize);
        if !is_open {
            let held = self.scope.value(&past).filter(|_| offset < 0);
            return held
                .ok_or_else(|| passing(super::expression::excerpt(self.source, span), span));
        }
        if self.arguments.iter().any(|argument| argument.text == name.text) {
            let error = Diagnostic::new(span.clone(), "an argument has no other steps");
            let help = "pass the value at that step as a further argument";
            return if offset == 0 { Ok(id) } else { Err(error.help(help)) };
        }
        self.spend(
            self.graph.reachable(&[id], |id| self.graph.varies(id)).len() - usize::from(varies),
            span,
        )?;
        let [current, indexed] =
            [Quantity::CurrentSeason, Quantity::Season].map(|q| time::at(self.graph, q, 0));
        let id = self.graph.substitute(&[id], &[(current, indexed)])[0];
        time::shifted(self.graph, id, offset, span)
    }

    /// The sum of what an index adds to the time.
    fn steps(&mut self, shift: &[(Infix, Expr)]) -> Result<i32> {
        let mut sum = 0.0;
        for (op, term) in shift {
            let id = self.lower(term)?;
            let Some(steps) = self.graph.value(id).filter(|steps| steps.fract() == 0.0) else {
                let message = "a delay is a fixed whole number of steps";
                return Err(Diagnostic::new(term.span.clone(), message).help(
                    "it sets the number of states, so it cannot be a parameter: write the number, \
                     or name it as in `let k = 3`",
                ));
            };
            sum += if *op == Infix::Add { steps } else { -steps };
        }
        Ok(sum as i32)
    }

    fn lower_arguments(
        &mut self,
        name: &Name,
        arguments: &[Expr],
        arity: usize,
        span: &Span,
    ) -> Result<Vec<Id>> {
        if arguments.len() == arity {
            return arguments.iter().map(|argument| self.lower(argument)).collect();
        }
        let (name, given, plural) =
            (&name.text, arguments.len(), if arity == 1 { "" } else { "s" });
        let digit = |at: usize| self.source.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
        let decimal_comma = arguments.windows(2).any(|pair| {
            let (end, start) = (pair[0].span.end, pair[1].span.start);
            end + 1 == start && digit(end - 1) && digit(start)
        });
        let letters: Vec<_> = ('a'..='z').take(arity).map(String::from).collect();
        let message = format!("`{name}` takes {arity} argument{plural}, not {given}");
        Err(Diagnostic::new(span.clone(), message).help(if decimal_comma && given > arity {
            "a decimal comma splits a number in two: write a decimal point".into()
        } else {
            format!("call it as `{name}({})`", letters.join(", "))
        }))
    }
}

fn passing(text: &str, span: &Span) -> Diagnostic {
    Diagnostic::new(span.clone(), format!("`{text}` has no value here"))
        .help("it depends on the time or on another step, which only the equations can read")
}

fn no_next_value(name: &Name) -> Diagnostic {
    let Name { text, span } = name;
    Diagnostic::new(span.clone(), format!("`{text}` has no next value")).help(
        "a prime means the next step of a variable that has an equation, and not a derivative",
    )
}
