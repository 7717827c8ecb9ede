//! Statements, in any order, to a [`Definition`].

use super::ast::{Expr, Name, Statement};
use super::expression::Dialect;
use super::lower::Lowering;
use super::order::evaluation_order;
use super::parts::{Parts, STEP_FACTOR, at_most, proper_range};
use super::scope::Table;
use super::{Result, advice, indices, slips, time};
use crate::{
    Assumption, Definition, Diagnostic, Id, Let, Node, Parameter, Role, Span, State, limits,
};

pub(super) struct Assembly<'a> {
    pub model: Definition,
    pub source: &'a str,
    /// The first equation that has a next value anywhere but alone on its left.
    pub implicit: Option<Span>,
    work: usize,
}

pub(super) fn definition(statements: &[Statement], source: &str) -> Result<Definition> {
    in_dialect(statements.to_vec(), source, Dialect::Dmap)
        .map_err(|error| advice::or_equation_number(error, source))
}

pub(super) fn in_dialect(
    mut statements: Vec<Statement>,
    source: &str,
    dialect: Dialect,
) -> Result<Definition> {
    indices::name_implicit_steps(&mut statements)?;
    Parts::sort(&statements)?.check()?;
    let indices = indices::indices(&statements);
    if dialect == Dialect::Dmap {
        indices::drop_indices_of_lets(&mut statements, &indices)?;
    }
    let parts = Parts::sort(&statements)?;
    let mut assembly = Assembly { model: Definition::default(), source, implicit: None, work: 0 };
    (assembly.model.scope.indices, assembly.model.scope.is_open) = (indices, true);
    assembly.states(&parts);
    assembly.parameters(&parts, &statements)?;
    assembly.bindings(&parts)?;
    let period = assembly.period(&parts, &statements)?;
    assembly.equations(&parts)?;
    assembly.history(&parts, period.as_ref())?;
    assembly.start_and_box(&parts)?;
    parts.totals.iter().try_for_each(|total| assembly.total(total))?;
    assembly.memory(&parts)?;
    assembly.assumptions(&parts)?;
    assembly.warn_of_unused_parameters();
    let mut model = assembly.model;
    model.warnings.extend(slips::warnings(&model, &statements));
    Ok(model)
}

impl Assembly<'_> {
    pub fn lower(&mut self, expression: &Expr, arguments: &[Name]) -> Result<Id> {
        let mut lowering = Lowering::new(&mut self.model.graph, &self.model.scope, self.source);
        (lowering.arguments, lowering.work) = (arguments, self.work);
        let id = lowering.lower(expression)?;
        self.work = lowering.work;
        Ok(id)
    }

    /// An expression in the parameters alone.
    pub fn lower_fixed(&mut self, expression: &Expr) -> Result<Id> {
        let id = self.lower(expression, &[])?;
        if self.model.graph.varies(id) {
            return Err(Diagnostic::new(
                expression.span.clone(),
                "this depends on the state or the time",
            )
            .help("only numbers and parameters may appear here"));
        }
        Ok(id)
    }

    fn states(&mut self, parts: &Parts<'_>) {
        let model = &mut self.model;
        for (index, (name, ..)) in parts.equations.iter().enumerate() {
            model.scope.bind(&name.text, model.graph.state(index));
            model.states.push(State {
                name: name.text.clone(),
                role: Role::Typed,
                init: None,
                range: None,
            });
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
            if arguments.is_empty() && time::is_provisional(&model.graph, body) {
                // What it reads is yet to be replaced, so formulas cannot keep its name.
                model.scope.bind(&name.text, body);
            } else if arguments.is_empty() {
                let node = model.graph.insert(Node::Named(model.lets.len() as u32, body));
                model.lets.push(Let { name: name.text.clone(), node });
                model.scope.bind(&name.text, node);
            } else {
                model.scope.bind_function(&name.text, arguments.len(), body);
            }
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
        let (model, n) = (&self.model, self.model.dimension());
        let others = [
            (model.forcing.is_some(), "the time or seasons"),
            (model.typed() < n, "delays"),
            (self.implicit.is_some(), "implicit steps or next values on the right"),
            (!model.totals.is_empty(), "conserved totals"),
        ];
        if let Some((_, other)) = others.into_iter().find(|entry| entry.0) {
            return Err(Diagnostic::new(
                span.clone(),
                format!("memory is not defined with {other}"),
            )
            .help("it sums the increments of a map of the present state alone"));
        }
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
