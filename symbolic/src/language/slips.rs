//! Warnings for text that has a meaning, but probably not the one that its author had in mind.

use rustc_hash::FxHashSet;

use super::ast::{Expr, Infix, Kind, Statement};
use super::builtin;
use super::indices::{Declared, declarations, each_part};
use crate::{Definition, Diagnostic, Node, names};

/// A parameter this close to Euler's number is meant to be it.
const NEAR_E: f64 = 0.02;

pub(super) fn warnings(model: &Definition, statements: &[Statement]) -> Vec<Diagnostic> {
    let declared = declarations(statements);
    let (mut warnings, mut seen) = (Vec::new(), FxHashSet::default());
    let mut warn = |warning: Option<Diagnostic>| {
        warnings.extend(warning.filter(|warning| seen.insert(warning.message.clone())));
    };
    let reads_state = |e: &Expr| {
        let mut reads = false;
        e.names(&mut |name, _, _| {
            reads |= model.lookup(name).is_some_and(|x| model.graph.varies(x))
        });
        reads
    };
    let reads_variable = |e: &Expr| {
        let mut reads = false;
        e.names(&mut |name, _, _| reads |= declared.get(name) == Some(Declared::State));
        reads
    };
    let mut indexed_functions = FxHashSet::default();
    for (at, statement) in statements.iter().enumerate() {
        each_part(std::slice::from_ref(statement), |part, locals| {
            if let Kind::Call(name, index) = &part.kind
                && let (Some(Declared::State), [index]) = (declared.get(&name.text), &index[..])
                && index.index().is_some_and(|i| locals.iter().any(|local| local.text == i.0))
            {
                indexed_functions.insert(at);
            }
        });
    }
    each_part(statements, |part, locals| match &part.kind {
        Kind::Call(name, arguments) => match (declared.get(&name.text), name.text.as_str()) {
            (None, "γ") => warn(Some(gamma(part, "γ"))),
            (None, "gamma") if arguments.iter().any(reads_state) => {
                warn(Some(gamma(part, "gamma")))
            }
            (Some(Declared::Let(at)), name)
                if indexed_functions.contains(&at)
                    && !arguments.iter().any(|x| matches!(x.kind, Kind::Name(_))) =>
            {
                let message = format!("`{name}` is a function, and reads the present state here");
                let help = "its argument does not choose a step";
                warn(Some(Diagnostic::new(part.span.clone(), message).help(help)));
            }
            _ => {}
        },
        Kind::Chain(base, rest) => {
            if let (Kind::Name(e), Some((Infix::Pow, exponent))) = (&base.kind, rest.first())
                && !locals.iter().any(|local| local.text == *e)
            {
                warn(power_of_e(model, e, declared.get(e).is_some(), base, exponent));
            }
            // A Hill exponent is often called n.
            if let Some((Infix::Pow, Expr { kind: Kind::Name(n), span })) = rest.first()
                && model.scope.indices.contains(n)
                && declared.get(n).is_none()
                && !locals.iter().any(|local| local.text == *n)
                && reads_variable(base)
            {
                let message = format!("the exponent `{n}` is the time index");
                let help = format!("if it is a parameter, declare it: `params {n} = 2`");
                warn(Some(Diagnostic::new(span.clone(), message).help(help)));
            }
        }
        _ => {}
    });
    let free = model.parameters.iter().filter(|p| declared.get(&p.name).is_none());
    for parameter in free {
        let name = parameter.name.as_str();
        let help = match name {
            "t" => "for the time, declare the parameters with `params`, or write `x(t+1) = …`",
            "i" => super::advice::REAL_NUMBERS,
            "Pi" | "PI" => "π is `pi`",
            _ if builtin::is_function(name)
                && !names::spelled(name).eq_ignore_ascii_case("gamma") =>
            {
                "the function takes its argument in brackets, with no operator before them"
            }
            _ => continue,
        };
        let message = format!("`{name}` is read as a parameter");
        warn(Some(Diagnostic::new(parameter.span.clone(), message).help(help)));
    }
    warnings
}

fn gamma(call: &Expr, name: &str) -> Diagnostic {
    Diagnostic::new(call.span.clone(), format!("`{name}(…)` is read as the gamma function")).help(
        format!("for a product write `{name}*(…)`; for the function, `Gamma(…)` leaves no doubt"),
    )
}

fn power_of_e(
    model: &Definition,
    name: &str,
    is_declared: bool,
    base: &Expr,
    exponent: &Expr,
) -> Option<Diagnostic> {
    let Node::Parameter(index) = model.graph.node(model.lookup(name)?) else { return None };
    let default = model.parameters[index as usize].default.as_ref();
    let is_euler = default.is_some_and(|e| (e.value() - std::f64::consts::E).abs() < NEAR_E);
    let is_plain = exponent.whole_number().is_some();
    let suspect = if is_declared { name == "e" && !is_euler } else { name == "e" || name == "E" };
    (suspect && !is_plain).then(|| {
        let message = format!("`{name}` is a parameter here, not Euler's number");
        Diagnostic::new(base.span.start..exponent.span.end, message)
            .help("for the exponential write `exp(…)`")
    })
}
