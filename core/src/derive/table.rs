//! The Jacobian and the Taylor coefficients, with their names and values.

use std::collections::BTreeMap;

use dmap_symbolic::formula::{Coefficient, Formula, PLANAR_MONOMIALS, Taylor};
use dmap_symbolic::{Definition, Graph, Id};

use super::DeriveOptions;
use super::point::{Point, confirmed};
use super::results::{Quantity, Symbol, Value};
use crate::{Error, Result, System};

/// Entries in one table.
const ENTRIES: usize = 25_000;
/// With more variables than this, an entry is named by its states and not by its exponents.
const LISTED_EXPONENTS: usize = 10;

/// Whether an entry is a ζ, then its component, degree and monomial: the order of the listing.
type Place = (bool, usize, usize, Vec<usize>);

pub(super) struct Table<'a> {
    model: &'a Definition,
    entries: BTreeMap<Place, Quantity>,
    /// The highest degree of the σ, and of the ζ.
    degrees: [usize; 2],
    /// An entry that vanishes identically, as a σ and as a ζ.
    zeros: [Quantity; 2],
}

impl<'a> Table<'a> {
    pub fn new(
        system: &'a System,
        order: usize,
        variable: Option<Id>,
        point: Option<&Point>,
        options: &DeriveOptions,
    ) -> Result<Self> {
        let degrees = [order, if variable.is_some() { (order - 1).max(order.min(2)) } else { 0 }];
        let model = system.definition();
        let mut derived = model.clone();
        let entries = coefficients(&mut derived, degrees, variable)?;
        // Each entry is simplified, and then printed.
        let done = options.progress.counter(2 * entries.len());
        let formulas = Formula::of_entries_counted(&derived, &entries, &|| done(1));
        let values = point.map(|point| values(system, &derived, &entries, &formulas, point));
        let quantity = if options.is_plain { Quantity::plain } else { Quantity::new };
        let nameless = |formula| quantity(String::new(), Symbol::new(""), formula);
        let quantities = entries.iter().zip(&formulas).map(|(entry, formula)| {
            done(1);
            let value = values.as_ref().map(|values| values[&place(entry)]);
            (place(entry), nameless(formula.as_ref()).valued(value))
        });
        let zero = Formula::as_written(model, &[Graph::ZERO]);
        let zeros = [false, true].map(|is_rate| {
            nameless(zero[0].as_ref()).valued(point.map(|point| point.judge(0.0, is_rate)))
        });
        Ok(Self { model, entries: quantities.collect(), degrees, zeros })
    }

    pub fn jacobian(&self) -> Vec<Vec<Quantity>> {
        let n = self.model.dimension();
        let entry = |i: usize, j: usize| {
            let name = format!("J{}{}{}", i + 1, if n < 10 { "" } else { "_" }, j + 1);
            let place = (false, i, 1, vec![j]);
            self.quantity(&place, name, self.entries.get(&place).cloned())
        };
        (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect()
    }

    pub fn coefficients(mut self) -> Vec<Quantity> {
        let nonzero = self.entries.iter().filter(|entry| !entry.1.vanishes());
        let mut places: Vec<Place> = nonzero.map(|entry| entry.0.clone()).collect();
        for (is_rate, i) in [(false, 0), (false, 1), (true, 0), (true, 1)] {
            let degree = self.degrees[usize::from(is_rate)];
            let numbered =
                self.numbered(is_rate).iter().filter(|monomial| monomial.len() <= degree);
            places.extend(numbered.map(|monomial| (is_rate, i, monomial.len(), monomial.to_vec())));
        }
        places.sort();
        places.dedup();
        let taken = |place: &Place| {
            let entry = self.entries.remove(place);
            self.quantity(place, self.name(place), entry)
        };
        places.iter().map(taken).collect()
    }

    /// The monomials that have a number of their own.
    fn numbered(&self, is_rate: bool) -> &'static [&'static [usize]] {
        match (self.model.dimension(), is_rate) {
            (2, false) => &PLANAR_MONOMIALS,
            (2, true) => &PLANAR_MONOMIALS[..5],
            _ => &[],
        }
    }

    fn name(&self, (is_rate, component, _, monomial): &Place) -> String {
        let number = self.numbered(*is_rate).iter().position(|numbered| numbered == monomial);
        let index: String = match number {
            Some(j) => (j + 1).to_string(),
            None if monomial.is_empty() && self.model.dimension() == 2 => "0".into(),
            None if self.model.dimension() <= LISTED_EXPONENTS => {
                self.exponents(monomial).iter().map(|exponent| format!("_{exponent}")).collect()
            }
            None if monomial.is_empty() => "_0".into(),
            None => monomial.iter().map(|&j| format!("_{}", self.model.states[j].name)).collect(),
        };
        format!("{}{}{index}", if *is_rate { "zeta" } else { "sigma" }, component + 1)
    }

    fn exponents(&self, monomial: &[usize]) -> Vec<usize> {
        let mut exponents = vec![0; self.model.dimension()];
        monomial.iter().for_each(|&state| exponents[state] += 1);
        exponents
    }

    fn quantity(&self, place: &Place, name: String, entry: Option<Quantity>) -> Quantity {
        Quantity {
            symbol: Symbol::new(&name),
            name,
            component: Some(place.1 + 1),
            multi_index: Some(self.exponents(&place.3)),
            ..entry.unwrap_or_else(|| self.zeros[usize::from(place.0)].clone())
        }
    }
}

fn place(entry: &Coefficient) -> Place {
    (!entry.rates.is_empty(), entry.component, entry.monomial.len(), entry.monomial.clone())
}

/// The σ, then the ζ, each by ascending degree within its component.
fn coefficients(
    model: &mut Definition,
    [order, rate_order]: [usize; 2],
    variable: Option<Id>,
) -> Result<Vec<Coefficient>> {
    let too_large = |cause: String| Error::input(format!("{cause}; ask for a lower order"));
    let graph = &mut model.graph;
    let entries = Taylor::unsimplified(graph, &model.next, order).and_then(|sigma| {
        let zeta = variable.map(|variable| sigma.rates(graph, variable, rate_order)).transpose()?;
        Ok([sigma.entries(), &zeta.unwrap_or_default()].concat())
    });
    match entries.map_err(|cause| too_large(cause.to_string()))? {
        entries if entries.len() <= ENTRIES => Ok(entries),
        entries => Err(too_large(format!(
            "the table has {} entries, past the limit of {ENTRIES}",
            entries.len()
        ))),
    }
}

/// A simplified formula loses fewer digits to cancellation than the node it came from, so its
/// value is preferred. The node settles 0·∞, and a power that leaves the range of `f64`.
fn values(
    system: &System,
    model: &Definition,
    entries: &[Coefficient],
    formulas: &[Option<Formula<'_>>],
    point: &Point,
) -> BTreeMap<Place, Value> {
    let mut graph = model.graph.clone();
    let plain: Vec<Id> = entries.iter().map(|entry| entry.node).collect();
    let printed: Vec<Id> = (formulas.iter().zip(&plain))
        .map(|(formula, &node)| formula.as_ref().map_or(node, |formula| formula.node(&mut graph)))
        .collect();
    let [by_formula, by_node] = [&printed, &plain].map(|nodes| point.evaluate(&graph, nodes));
    let mut values = BTreeMap::<Place, Value>::new();
    for (at, entry) in entries.iter().enumerate() {
        let (formula, node) = (by_formula[at], by_node[at]);
        let is_sound =
            formula.value.is_normal() || printed[at] == Graph::ZERO || !node.value.is_finite();
        let chosen = if is_sound { formula } else { node };
        let is_rounding =
            chosen.is_rounding() && !formula.range.has_sign() && !node.range.has_sign();
        let value = if is_rounding { 0.0 } else { chosen.value };
        // Off the plane no ζ is compiled, and the whole table is that of the printed formulas.
        let compiled = (model.dimension() == 2).then(|| system.compiled_entry(&point.state, entry));
        let value = confirmed(compiled.flatten(), value);
        // The formula for the second derivative of √(x²) is 0, but at 0 there is not even a first.
        let lacks_lower = (0..entry.monomial.len()).any(|dropped| {
            let (is_rate, component, degree, mut monomial) = place(entry);
            monomial.remove(dropped);
            values.get(&(is_rate, component, degree - 1, monomial)).is_some_and(Value::is_err)
        });
        let value = if lacks_lower { f64::NAN } else { value };
        values.insert(place(entry), point.judge(value, !entry.rates.is_empty()));
    }
    values
}
