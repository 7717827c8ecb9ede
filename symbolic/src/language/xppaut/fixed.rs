//! XPPAUT's fixed quantities, `z=…`. It evaluates them in the order of the file, so one that is used
//! before its line still has its value of the step before, and 0 at first. That value is a state.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Diagnostic;
use crate::language::Result;
use crate::language::ast::{Expr, Form, Kind, Name, Statement};
use crate::language::left_side::past_name;
use crate::language::order::{Binding, evaluation_order};
use crate::language::scope::Table;

/// Copies of functions through which a quantity is used early.
const COPIES: usize = 200;

/// Makes the statements at the positions `fixed` read what XPPAUT's would, and warns of it.
pub(super) fn in_file_order(
    statements: &mut Vec<Statement>,
    fixed: &[usize],
) -> Result<Vec<Diagnostic>> {
    let (latest, functions) = latest_read(statements, fixed)?;
    let (mut warnings, mut carried, mut copies) = (Vec::new(), FxHashSet::default(), 0);
    for &line in fixed {
        let (mut pending, mut copied) = (vec![line], FxHashSet::default());
        while let Some(at) = pending.pop() {
            let Statement::Let(_, locals, body) = &mut statements[at] else { continue };
            let is_early = |name: &str| {
                latest.get(name) >= Some(&line) && locals.iter().all(|local| local.text != name)
            };
            let mut early = Vec::new();
            body.names(&mut |name, span, _| {
                early
                    .extend(is_early(name).then(|| Name { text: name.into(), span: span.clone() }));
            });
            let stand_in = |name: &str| match functions.contains_key(name) {
                true => format!("{name}[{line}]"),
                false => past_name(name, 1),
            };
            body.rename(&|name| {
                if is_early(name) {
                    *name = stand_in(name);
                }
            });
            for Name { text, span } in early {
                let name = Name { text: stand_in(&text), span: span.clone() };
                match functions.get(&text).map(|&at| &statements[at]) {
                    Some(Statement::Let(_, locals, body)) if copied.insert(text.clone()) => {
                        let copy = Statement::Let(name, locals.clone(), body.clone());
                        pending.push(statements.len());
                        statements.push(copy);
                        copies += 1;
                    }
                    None if carried.insert(text.clone()) => {
                        warnings.push(used_early(&text, &name));
                        let value = Expr { kind: Kind::Name(text), span: span.clone() };
                        statements.push(Statement::Equation(name, Form::Next, value));
                    }
                    _ => {}
                }
                if copies > COPIES {
                    return Err(Diagnostic::new(
                        span,
                        "too many quantities are used before their line",
                    )
                    .help("define each quantity before it is used"));
                }
            }
        }
    }
    Ok(warnings)
}

type Positions = FxHashMap<String, usize>;

/// The position of each quantity, and for each function that of the last quantity that it reads.
/// Then the positions of the functions themselves.
fn latest_read(statements: &[Statement], fixed: &[usize]) -> Result<(Positions, Positions)> {
    let (mut latest, mut functions) = (Positions::default(), Positions::default());
    let (mut bindings, mut find) = (Vec::<Binding<'_>>::new(), Table::default());
    for (at, statement) in statements.iter().enumerate() {
        let Statement::Let(name, locals, body) = statement else { continue };
        if !locals.is_empty() {
            functions.insert(name.text.clone(), at);
            find.insert(&name.text, Some(bindings.len()));
            bindings.push((name, locals, body));
        } else if fixed.binary_search(&at).is_ok() {
            latest.insert(name.text.clone(), at);
        }
    }
    for index in evaluation_order(&bindings, &find)? {
        let ((function, locals, body), mut last) = (bindings[index], None);
        body.names(&mut |name, _, _| {
            if locals.iter().all(|local| local.text != name) {
                last = last.max(latest.get(name).copied());
            }
        });
        latest.extend(last.map(|last| (function.text.clone(), last)));
    }
    Ok((latest, functions))
}

fn used_early(quantity: &str, state: &Name) -> Diagnostic {
    let message = format!("`{quantity}` is used before it is defined, in the order of the file");
    Diagnostic::new(state.span.clone(), message).help(format!(
        "XPPAUT takes its value of the step before, 0 at first, and so does dmap, as the state \
         `{}`; move the definition up to use the present value",
        state.text
    ))
}
