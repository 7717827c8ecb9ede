//! The order in which `let` statements can be evaluated, since a file may give them in any.

use super::Result;
use super::ast::{Expr, Name};
use super::scope::Table;
use crate::Diagnostic;

pub(super) type Binding<'a> = (&'a Name, &'a [Name], &'a Expr);

/// Indices into `bindings`, each after those it uses. `find` gives the binding a name refers to.
pub(super) fn evaluation_order(
    bindings: &[Binding<'_>],
    find: &Table<Option<usize>>,
) -> Result<Vec<usize>> {
    let uses = |index: usize| {
        let (_, arguments, body) = bindings[index];
        let mut used = Vec::new();
        body.names(&mut |name, _, _| {
            if !arguments.iter().any(|argument| argument.text == name) {
                used.extend(find.get(name).flatten());
            }
        });
        used
    };
    let (mut entered, mut done) = (vec![false; bindings.len()], vec![false; bindings.len()]);
    let mut order = Vec::new();
    for root in 0..bindings.len() {
        if std::mem::replace(&mut entered[root], true) {
            continue;
        }
        let mut path = vec![(root, uses(root))];
        while let Some((current, pending)) = path.last_mut() {
            match pending.pop() {
                None => {
                    done[*current] = true;
                    order.push(*current);
                    path.pop();
                }
                Some(next) if done[next] => {}
                Some(next) if entered[next] => {
                    let cycle = path.iter().map(|step| step.0).skip_while(|&index| index != next);
                    return Err(cyclic(&cycle.map(|index| bindings[index].0).collect::<Vec<_>>()));
                }
                Some(next) => {
                    entered[next] = true;
                    path.push((next, uses(next)));
                }
            }
        }
    }
    Ok(order)
}

fn cyclic(cycle: &[&Name]) -> Diagnostic {
    const SHOWN: usize = 6;
    let Name { text, span } = cycle[0];
    let mut steps: Vec<&str> = cycle.iter().take(SHOWN).map(|name| name.text.as_str()).collect();
    steps.extend((cycle.len() > SHOWN).then_some("…"));
    let message = format!("cyclic `let`: {} → {text} depends on itself", steps.join(" → "));
    Diagnostic::new(span.clone(), message)
        .help(format!("break the cycle; to carry a value between steps write `{text}' = …`"))
}
