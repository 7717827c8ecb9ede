//! What the statements say only together: which names are time indices, whose equation an implicit
//! step is, and which functions are named parts that carry the index.

use rustc_hash::FxHashSet;

use super::ast::{Expr, Form, Kind, Name, Statement};
use super::scope::Table;
use super::{Result, builtin};
use crate::Diagnostic;

/// What a declared name is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Declared {
    Parameter,
    State,
    /// With the position of its statement.
    Let(usize),
}

pub(super) fn declarations(statements: &[Statement]) -> Table<Declared> {
    let mut table = Table::default();
    for (at, statement) in statements.iter().enumerate() {
        let what = match statement {
            Statement::Params(_) => Declared::Parameter,
            Statement::Let(..) => Declared::Let(at),
            _ => Declared::State,
        };
        statement.declared().into_iter().for_each(|name| table.insert(&name.text, what));
    }
    table
}

/// Calls `visit` on every part of every expression, with the local names that are known there.
pub(super) fn each_part<'a>(
    statements: &'a [Statement],
    mut visit: impl FnMut(&'a Expr, &'a [Name]),
) {
    for (body, locals) in statements.iter().flat_map(Statement::bodies) {
        body.parts(&mut |part| visit(part, locals));
    }
}

/// Each implicit step becomes the equation of a variable whose next value it holds.
pub(super) fn name_implicit_steps(statements: &mut [Statement]) -> Result<()> {
    let declared = declarations(statements);
    let (mut taken, mut spare, mut unnamed) = (Table::default(), Vec::new(), Vec::new());
    for (at, statement) in statements.iter_mut().enumerate() {
        let Statement::Implicit(left, right) = statement else { continue };
        let (index, latest) = latest_values(left, right, &declared)?;
        let latest: Vec<Name> =
            latest.into_iter().filter(|x| declared.get(&x.text).is_none()).collect();
        let name = latest.iter().find(|name| taken.get(&name.text).is_none()).cloned();
        match &name {
            Some(name) => taken.insert(&name.text, ()),
            None => unnamed.push(at),
        }
        spare.extend(latest);
        let name = name.unwrap_or(Name { text: String::new(), span: left.span.clone() });
        *statement = Statement::Equation(name, Form::Implicit(index, left.clone()), right.clone());
    }
    let mut spare = spare.into_iter();
    for at in unnamed {
        let Statement::Equation(name, ..) = &mut statements[at] else { continue };
        let Some(free) = spare.find(|name| taken.get(&name.text).is_none()) else {
            return Err(Diagnostic::new(name.span.clone(), "more equations than variables")
                .help("every next value in this equation is given by another"));
        };
        taken.insert(&free.text, ());
        name.text = free.text;
    }
    Ok(())
}

/// The index of an implicit step unless it has primes, and the names at its latest step.
fn latest_values(
    left: &Expr,
    right: &Expr,
    declared: &Table<Declared>,
) -> Result<(Option<Name>, Vec<Name>)> {
    let mut values = Vec::new();
    for side in [left, right] {
        side.parts(&mut |part| {
            let Kind::Call(name, arguments) = &part.kind else { return };
            match &arguments[..] {
                [] => values.push((name, None, 1)),
                [_] if declared.get(&name.text).is_none() && builtin::is_function(&name.text) => {}
                [index] => values.extend(index.shifted_index().map(|(n, k)| (name, Some(n), k))),
                _ => {}
            }
        });
    }
    let is_state = |name: &str| matches!(declared.get(name), None | Some(Declared::State));
    let shifts = values.iter().find(|&&(name, _, k)| k != 0 && is_state(&name.text));
    let Some(&(_, index, _)) = shifts else {
        return Err(Diagnostic::new(left.span.clone(), "this equation holds no next value").help(
            "write a map as `x[n+1] = …` or `(x[n+1] - x[n])/h = …`, and a vector field as \
             `dx/dt = …`",
        ));
    };
    values.retain(|value| (value.1.is_none() || value.1 == index) && is_state(&value.0.text));
    let latest = values.iter().map(|value| value.2).max();
    let names = values.iter().filter(|value| Some(value.2) == latest).map(|value| value.0.clone());
    let index = index.map(|text| Name { text: text.into(), span: left.span.clone() });
    Ok((index, names.collect()))
}

/// The time indices. With primes it is `t`, unless that can be a parameter.
pub(super) fn indices(statements: &[Statement]) -> Vec<String> {
    let declared = declarations(statements);
    let mut t_is_time = false;
    each_part(statements, |part, _| {
        let Kind::Call(name, arguments) = &part.kind else { return };
        t_is_time |= match (declared.get(&name.text), &arguments[..]) {
            (Some(Declared::State), [index]) => index.index().is_some_and(|index| index.0 == "t"),
            (known, _) => known.is_none() && name.text == builtin::SEASONS,
        };
    });
    t_is_time |=
        statements.iter().any(|s| matches!(s, Statement::Params(_) | Statement::Period(_)));
    let (mut indices, mut seen) = (Vec::new(), FxHashSet::default());
    for statement in statements {
        let Statement::Equation(_, form, _) = statement else { continue };
        let index = match form {
            Form::Indexed(index, _) | Form::Implicit(Some(index), _) => &index.text,
            Form::Rate => "t",
            _ if t_is_time && declared.get("t").is_none() => "t",
            _ => continue,
        };
        indices.extend(seen.insert(index).then(|| index.to_owned()));
    }
    indices
}

/// Makes a value of each `let N(t) = …` that is used at the time index, so that `N(t-1)` can shift
/// all that it reads.
pub(super) fn drop_indices_of_lets(statements: &mut [Statement], indices: &[String]) -> Result<()> {
    let declared = declarations(statements);
    let is_index = |name: &str| indices.iter().any(|i| i == name) && declared.get(name).is_none();
    let carries_index = |at: usize| matches!(&statements[at], Statement::Let(_, names, _) if names.len() == 1 && is_index(&names[0].text));
    // Each use of such a `let` in a statement, and whether it is at a time.
    let uses = |at: usize, is_value: bool| {
        let mut uses = Vec::new();
        each_part(&statements[at..=at], |part, locals| {
            let hidden = |name: &str| !is_value && locals.iter().any(|local| local.text == name);
            let (name, arguments) = match &part.kind {
                Kind::Name(name) => (name, &[] as &[Expr]),
                Kind::Call(name, arguments) => (&name.text, &arguments[..]),
                _ => return,
            };
            let at_time = |e: &Expr| e.index().is_some_and(|i| is_index(i.0) && !hidden(i.0));
            if let (Some(Declared::Let(used)), false) = (declared.get(name), hidden(name)) {
                let timed = arguments.len() <= 1 && arguments.iter().all(at_time);
                uses.extend(carries_index(used).then(|| (used, timed, part.span.clone())));
            }
        });
        uses
    };
    let mut is_value = vec![false; statements.len()];
    let mut pending: Vec<usize> = (0..statements.len()).collect();
    while let Some(at) = pending.pop() {
        for (used, timed, _) in uses(at, is_value[at]) {
            if timed && !std::mem::replace(&mut is_value[used], true) {
                pending.push(used);
            }
        }
    }
    let all: Vec<_> = (0..statements.len()).flat_map(|at| uses(at, is_value[at])).collect();
    for (used, timed, span) in all {
        if timed || !std::mem::take(&mut is_value[used]) {
            continue;
        }
        // A function of time alone has a value at any argument.
        let mut reads_more = false;
        for (body, _) in statements[used].bodies() {
            body.names(&mut |name, _, _| {
                reads_more |= declared.get(name).is_some_and(|what| what != Declared::Parameter);
            });
        }
        if reads_more {
            return Err(Diagnostic::new(span, "this named part carries the time index")
                .help("use it at the index, as in `N(t)` or `N(t-1)`"));
        }
    }
    for (statement, is_value) in statements.iter_mut().zip(is_value) {
        if let (Statement::Let(_, arguments, _), true) = (statement, is_value) {
            arguments.clear();
        }
    }
    Ok(())
}
