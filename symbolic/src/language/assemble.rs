//! Statements, in any order, to a [`Definition`].

use super::Result;
use super::ast::{Expr, Form, Name, Statement};
use super::lower::{Lowering, Table};
use super::order::evaluation_order;
use super::parts::{Parts, STEP_FACTOR, at_most, proper_range};
use crate::{
    Assumption, Binary, Definition, Diagnostic, Graph, Id, Let, Node, Parameter, Role, State,
    Unary, limits,
};

struct Assembly<'a> {
    model: Definition,
    source: &'a str,
    work: usize,
}

pub(super) fn definition(statements: &[Statement], source: &str) -> Result<Definition> {
    let parts = Parts::sort(statements)?;
    parts.check()?;
    let mut assembly = Assembly { model: Definition::default(), source, work: 0 };
    assembly.states(&parts);
    assembly.parameters(&parts, statements)?;
    assembly.bindings(&parts)?;
    assembly.equations(&parts)?;
    assembly.start_and_box(&parts)?;
    assembly.memory(&parts)?;
    assembly.assumptions(&parts)?;
    assembly.warn_of_unused_parameters();
    Ok(assembly.model)
}

impl Assembly<'_> {
    fn lower(&mut self, expression: &Expr, arguments: &[Name]) -> Result<Id> {
        let mut lowering = Lowering::new(&mut self.model.graph, &self.model.scope, self.source);
        (lowering.arguments, lowering.work) = (arguments, self.work);
        let id = lowering.lower(expression)?;
        self.work = lowering.work;
        Ok(id)
    }

    /// An expression in the parameters alone.
    fn lower_fixed(&mut self, expression: &Expr) -> Result<Id> {
        let id = self.lower(expression, &[])?;
        if self.model.graph.varies(id) {
            return Err(Diagnostic::new(expression.span.clone(), "this depends on the state")
                .help("only numbers and parameters may appear here"));
        }
        Ok(id)
    }

    fn states(&mut self, parts: &Parts<'_>) {
        let model = &mut self.model;
        for (index, (name, form, _)) in parts.equations.iter().enumerate() {
            model.scope.bind(&name.text, model.graph.state(index));
            model.states.push(State {
                name: name.text.clone(),
                role: Role::Typed,
                init: None,
                range: None,
            });
            match form {
                Form::Indexed(step) => model.scope.indices.push(step.text.clone()),
                Form::Rate => model.scope.indices.push("t".into()),
                Form::Next => {}
            }
        }
    }

    fn parameters(&mut self, parts: &Parts<'_>, statements: &[Statement]) -> Result<()> {
        let list = parts.parameters.clone().unwrap_or_else(|| self.free_names(parts, statements));
        at_most(limits::PARAMETERS, "parameters", list.iter().map(|item| &item.0))?;
        for (Name { text, span }, value) in list {
            let default = value.map(|value| super::number(value, self.source)).transpose()?;
            let model = &mut self.model;
            model.scope.bind(&text, model.graph.parameter(model.parameters.len()));
            model.parameters.push(Parameter { name: text, default, span });
        }
        Ok(())
    }

    /// The undeclared names, in reading order.
    fn free_names<'a>(
        &self,
        parts: &Parts<'_>,
        statements: &[Statement],
    ) -> Vec<(Name, Option<&'a Expr>)> {
        let mut known = Table::default();
        let declared = parts.declared.iter().map(|name| name.text.as_str());
        let indices = self.model.scope.indices.iter().map(String::as_str);
        let given = ["pi"].into_iter().chain(parts.offered_step_factor().map(|_| STEP_FACTOR));
        declared.chain(indices).chain(given).for_each(|name| known.insert(name, ()));
        let mut free = Vec::new();
        for (body, locals) in statements.iter().flat_map(Statement::bodies) {
            body.names(&mut |name, span, called| {
                if !called && known.get(name).is_none() && !locals.iter().any(|l| l.text == name) {
                    known.insert(name, ());
                    free.push((Name { text: name.to_owned(), span: span.clone() }, None));
                }
            });
        }
        free
    }

    fn bindings(&mut self, parts: &Parts<'_>) -> Result<()> {
        // The step factor takes its turn like a `let`: it may use some, and others may use it.
        let factor = parts.offered_step_factor();
        let mut bindings = parts.bindings.clone();
        bindings.extend(factor.iter().map(|(name, uses)| (name, &[] as &[Name], uses)));
        let mut find = Table::default();
        parts.declared.iter().for_each(|name| find.insert(&name.text, None));
        for (index, (name, ..)) in bindings.iter().enumerate() {
            find.insert(&name.text, Some(index));
        }
        for index in evaluation_order(&bindings, &find)? {
            let (name, arguments, body) = bindings[index];
            let is_factor = index == parts.bindings.len();
            let body =
                if is_factor { self.step_factor(parts) } else { self.lower(body, arguments) }?;
            let model = &mut self.model;
            if arguments.is_empty() {
                let node = model.graph.insert(Node::Named(model.lets.len() as u32, body));
                model.lets.push(Let { name: name.text.clone(), node });
                model.scope.bind(&name.text, node);
            } else {
                model.scope.bind_function(&name.text, arguments.len(), body);
            }
        }
        Ok(())
    }

    /// What multiplies the vector field: h for Euler's scheme, h^α/Γ(1+α) for Caputo's, under its
    /// name once it has one.
    fn step_factor(&mut self, parts: &Parts<'_>) -> Result<Id> {
        let Some((_, step, order)) = parts.scheme else { return Ok(Graph::ONE) };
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

    fn equations(&mut self, parts: &Parts<'_>) -> Result<()> {
        let factor = self.step_factor(parts)?;
        for (index, (_, form, body)) in parts.equations.iter().enumerate() {
            let mut next = self.lower(body, &[])?;
            if let Form::Rate = form {
                let graph = &mut self.model.graph;
                let (state, change) = (graph.state(index), graph.mul(factor, next));
                next = graph.add(state, change);
            }
            self.model.next.push(next);
        }
        Ok(())
    }

    fn start_and_box(&mut self, parts: &Parts<'_>) -> Result<()> {
        for (name, value) in &parts.inits {
            let index = self.model.state_index(&name.text, name.span.clone())?;
            self.model.states[index].init = Some(self.lower_fixed(value)?);
        }
        for (name, from, to) in &parts.ranges {
            let index = self.model.state_index(&name.text, name.span.clone())?;
            let ends = (self.lower_fixed(from)?, self.lower_fixed(to)?);
            if let (Some(a), Some(b)) =
                (self.model.graph.value(ends.0), self.model.graph.value(ends.1))
            {
                proper_range(from.span.start..to.span.end, a, b)?;
            }
            self.model.states[index].range = Some(ends);
        }
        Ok(())
    }

    fn memory(&mut self, parts: &Parts<'_>) -> Result<()> {
        let Some((span, orders)) = parts.memory else { return Ok(()) };
        let n = self.model.dimension();
        if orders.len() != 1 && orders.len() != n {
            let message = format!("{} orders for {n} variables", orders.len());
            return Err(Diagnostic::new(span.clone(), message)
                .help("give one order for all variables, or one for each"));
        }
        let orders = orders.iter().cycle().take(n).map(|order| self.lower_fixed(order));
        self.model.memory = Some(orders.collect::<Result<_>>()?);
        Ok(())
    }

    fn assumptions(&mut self, parts: &Parts<'_>) -> Result<()> {
        for (smaller, greater, strict) in &parts.assumptions {
            let (smaller, greater) = (self.lower(smaller, &[])?, self.lower(greater, &[])?);
            let positive = self.model.graph.sub(greater, smaller);
            self.model.assumptions.push(Assumption { positive, strict: *strict });
        }
        Ok(())
    }

    fn warn_of_unused_parameters(&mut self) {
        let model = &mut self.model;
        let mut roots = model.next.clone();
        roots.extend(model.memory.iter().flatten());
        for state in &model.states {
            roots.extend(
                state.init.into_iter().chain(state.range.into_iter().flat_map(<[Id; 2]>::from)),
            );
        }
        let used = model.graph.reachable(&roots, |_| true);
        for (index, Parameter { name, span, .. }) in model.parameters.iter().enumerate() {
            if used.binary_search(&model.graph.parameter(index)).is_err() {
                let warning = Diagnostic::new(span.clone(), format!("`{name}` is never used"));
                model.warnings.push(warning.help("remove it, or check the equations for a slip"));
            }
        }
    }
}
