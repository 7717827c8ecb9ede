//! Formulas in MathML, and names and numbers within sentences.

use dmap::derive::{Quantity, Symbol};

use super::escaped;
use crate::formulas::shown_value;
use crate::number::typeset;

pub fn name(name: &str) -> String {
    format!("<math>{}</math>", Symbol::new(name).mathml)
}

/// `name = value`, kept on one line.
pub fn assignment(symbol: &str, value: f64, digits: usize) -> String {
    format!("<span class=\"whole\">{} = {}</span>", name(symbol), typeset(value, digits))
}

/// Text in which names stand between dollar signs.
pub fn sentence(text: &str) -> String {
    let parts = text.split('$').enumerate();
    parts.map(|(at, part)| if at % 2 == 0 { escaped(part) } else { name(part) }).collect()
}

/// A row for each quantity: its symbol, its formula and any value.
pub fn equations<'a>(quantities: impl Iterator<Item = &'a Quantity>) -> String {
    let rows = quantities.map(|quantity| {
        let formula = quantity.mathml.as_deref().unwrap_or("<mtext>too long to print</mtext>");
        let value = match (quantity.value, &quantity.undefined) {
            (Some(value), _) if shown_value(quantity).is_some() => typeset(value, 8),
            (_, Some(_)) => "not defined".to_owned(),
            _ => String::new(),
        };
        format!(
            "<div class=\"equation\"><div class=\"scroll\"><math displaystyle=\"true\">{}<mo>=</mo>{formula}</math></div>\
             <span>{value}</span></div>\n",
            quantity.symbol.mathml
        )
    });
    format!("<div class=\"equations\">\n{}</div>\n", rows.collect::<String>())
}
