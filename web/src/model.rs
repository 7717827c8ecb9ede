//! What the page needs to know of a model before any analysis.

use dmap::derive::Quantity;
use dmap::{System, Vary};
use dmap_commands::{Failure, Outcome};
use serde_json::{Value, json};

/// The model and its name. The text of a built-in one gets its compiled kernels, which matter
/// here, where no machine code can be made at run time.
pub fn load(text: &str) -> Outcome<(&'static str, System)> {
    let mut built_ins = dmap_models::all().iter().map(|model| (model.name, model.system()));
    match built_ins.find(|(_, system)| system.source() == text) {
        Some(found) => Ok(found),
        None => Ok(("model.dmap", System::parse(text)?)),
    }
}

pub fn built_ins() -> Value {
    let entries = dmap_models::all().iter().map(|model| {
        json!({ "name": model.name, "title": model.title, "source": model.system().source() })
    });
    entries.collect()
}

pub fn read(text: &str) -> Outcome<Value> {
    let (name, system) = load(text)?;
    let parameters = system.parameter_names().into_iter();
    let parameters =
        parameters.map(|name| json!({ "name": name, "value": system.parameter(name) }));
    Ok(json!({
        "name": name,
        "equations": equations(&system),
        "variables": system.typed_names(),
        "parameters": parameters.collect::<Value>(),
        "warnings": system.warnings(),
        "statements": system.read_as(),
    }))
}

/// As in the report, there are none for a model that depends on time: its map has the seasons
/// composed and the clock rounded, which nobody would recognise.
fn equations(system: &System) -> Vec<String> {
    if system.forcing_period().is_some() || system.is_forced() {
        return Vec::new();
    }
    let equations = system.equations();
    let typed = equations.next.iter().take(system.typed_names().len());
    typed.chain(&equations.lets).map(typeset).collect()
}

fn typeset(quantity: &Quantity) -> String {
    let formula = quantity.mathml.as_deref().unwrap_or("<mtext>too long to print</mtext>");
    format!("<math displaystyle=\"true\">{}<mo>=</mo>{formula}</math>", quantity.symbol.mathml)
}

/// The numbers in a link's `vary` and `set`, which are written as on the command line.
pub fn settings(text: &str, vary: &[String], set: &[String]) -> Outcome<Value> {
    let (_, own) = load(text)?;
    let moved = set.iter().try_fold(own.clone(), |to, list| to.with_parameters_text(list))?;
    let names = own.parameter_names();
    let values = names.iter().filter(|name| moved.parameter(name) != own.parameter(name));
    let values: Value = values.map(|name| json!([name, moved.parameter(name)])).collect();

    let lists = vary.iter().map(|list| Vary::parse_list(list));
    let ranges = lists.collect::<dmap::Result<Vec<_>>>()?.concat();
    let varied = ranges.iter().map(|range| declared_name(&own, range));
    let varied = varied.collect::<Outcome<Vec<_>>>()?;
    if varied.len() > 2 || matches!(varied[..], [first, second] if first == second) {
        return Err(Failure::input("vary one parameter, or two different ones"));
    }
    let ranges = varied.iter().zip(&ranges);
    let ranges = ranges
        .map(|(name, range)| json!({ "name": name, "low": range.low(), "high": range.high() }));
    Ok(json!({ "ranges": ranges.collect::<Value>(), "values": values }))
}

/// The model's own spelling of the parameter of `range`, which may say `α` for `alpha`.
fn declared_name<'a>(system: &'a System, range: &Vary) -> Outcome<&'a str> {
    let at = |value| system.clone().with_parameter(range.name(), value);
    let (zero, one) = (at(0.0)?, at(1.0)?);
    let mut names = system.parameter_names().into_iter();
    Ok(names.find(|name| zero.parameter(name) != one.parameter(name)).expect("one was set"))
}
