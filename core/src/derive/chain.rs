//! The normal forms of a planar map as chains of named steps.

mod line;

use dmap_symbolic::formula::Formula;
use dmap_symbolic::planar::{Basis, Chain, Notation, Route, Step, Table};
use dmap_symbolic::{Definition, Graph, Id, Node, Tape};

use super::point::{Point, confirmed};
use super::rounding::Estimate;
use super::{Derivation, DeriveOptions, Quantity, Symbol};
use crate::numeric::interval::Interval;
use crate::planar::{check_basis, check_multipliers, compiled_steps, is_fixed};
use crate::{Error, Result, System};

/// A step is listed if its name begins with one of these, or if a listed step uses it.
const RESULTS: [&str; 9] =
    ["lambda", "T", "h20", "phi", "xi", "omega", "discriminant", "resonance", "coefficient"];
/// The steps that mean nothing unless a parameter is chosen.
const BY_PARAMETER: [&str; 6] = ["h11", "phi2", "phi3", "phi4", "discriminant1", "crossing_speed"];

/// Adds the chains that `options` ask for.
pub(super) fn add(
    derivation: &mut Derivation,
    system: &System,
    options: &DeriveOptions,
    variable: Option<Id>,
    point: Option<&Point>,
) -> Result<()> {
    let routes = [(options.flip, Route::Flip), (options.neimark_sacker, Route::NeimarkSacker)];
    for (_, route) in routes.into_iter().filter(|route| route.0) {
        if system.dimension() == 1 {
            line::add(derivation, system, variable, point)?;
            continue;
        }
        let mut steps = Steps::new(system, route, options, variable, point)?;
        let quantities = steps.quantities(derivation);
        if let Some(point) = point {
            let moves = !is_fixed(&point.state, &system.step(&point.state)?);
            let fault = moves.then(|| "the state is not a fixed point".to_owned());
            let name = if route == Route::Flip { "flip" } else { "Neimark-Sacker" };
            let warning = |fault| format!("the values of the {name} steps do not apply: {fault}");
            derivation.warnings.extend(fault.or_else(|| steps.fault()).map(warning));
        }
        match route {
            Route::Flip => derivation.flip = quantities,
            Route::NeimarkSacker => derivation.neimark_sacker = quantities,
        }
    }
    if (options.flip || options.neimark_sacker) && variable.is_none() {
        let warning = "the steps that need a parameter are left out, since none was chosen";
        derivation.warnings.push(warning.into());
    }
    Ok(())
}

/// A chain in which step k is a parameter, k places after the model's own.
struct Steps<'a> {
    original: &'a Definition,
    model: Definition,
    route: Route,
    steps: Vec<Step>,
    table: Table,
    variable: Option<Id>,
    point: Option<&'a Point>,
    /// The values of the parameters and of the steps, if there is a point.
    values: Vec<f64>,
    /// What each may be within the error of the point.
    ranges: Vec<Interval>,
}

impl<'a> Steps<'a> {
    fn new(
        system: &'a System,
        route: Route,
        options: &DeriveOptions,
        variable: Option<Id>,
        point: Option<&'a Point>,
    ) -> Result<Self> {
        let original = system.definition();
        let mut model = original.clone();
        let table = Table::new(&mut model.graph, &model.next, variable)?;
        let notation = Notation::Symbols { first: model.parameters.len() };
        let chain = Chain::start(&mut model.graph, route, &table, notation);
        let values = point.map(|point| point.parameters.clone()).unwrap_or_default();
        let ranges = point.map(Point::ranges).unwrap_or_default();
        let mut steps =
            Self { original, model, route, steps: vec![], table, variable, point, values, ranges };
        steps.extend(chain.steps());
        let basis = match &options.basis {
            Some(rows) => steps.parsed(rows)?,
            None if point.is_none() && table.sigma[0][1] != Graph::ZERO => {
                chain.standard_basis(&mut steps.model.graph)
            }
            None => {
                chain.default_basis(&mut steps.model.graph).map(|row| row.map(|t| steps.chosen(t)))
            }
        };
        let all = chain.finish(&mut steps.model.graph, basis);
        steps.extend(&all);
        let compiled =
            |at: &Point| compiled_steps(system, route, &at.state, variable, steps.matrix("T"));
        if let Some(compiled) = point.and_then(compiled) {
            for (step, value) in all.iter().zip(&mut steps.values[original.parameters.len()..]) {
                *value = confirmed(compiled.get(&step.name).copied(), *value);
            }
        }
        Ok(steps)
    }

    /// Names and evaluates those of `steps` that are new. A name that the model has taken gets a
    /// suffix.
    fn extend(&mut self, steps: &[Step]) {
        for step in &steps[self.steps.len()..] {
            let mut name = step.name.clone();
            while self.original.lookup(&name).is_some() {
                name += "_nf";
            }
            self.model.add_parameter(&name, None);
            self.model.bind(&name, step.symbol);
            if let Some(found) = self.evaluate(step.formula) {
                self.values.push(if found.is_rounding() { 0.0 } else { found.value });
                self.ranges.push(found.range);
            }
            self.steps.push(step.clone());
        }
    }

    fn evaluate(&self, node: Id) -> Option<Estimate> {
        let tape = Tape::new(&self.model.graph, &[node]);
        Some(Estimate::all(&tape, &self.point?.state, &self.values, &self.ranges)[0])
    }

    /// The branch of `entry` that holds at the point.
    fn chosen(&self, entry: Id) -> Id {
        let Node::Select(condition, then, otherwise) = self.model.graph.node(entry) else {
            return entry;
        };
        self.evaluate(condition)
            .map_or(entry, |holds| if holds.value == 1.0 { then } else { otherwise })
    }

    fn parsed(&mut self, rows: &[[String; 2]; 2]) -> Result<Basis> {
        let mut basis = [[Graph::ZERO; 2]; 2];
        for (entry, text) in basis.as_flattened_mut().iter_mut().zip(rows.as_flattened()) {
            let parsed = self.model.expression(text);
            *entry = parsed.map_err(|fault| Error::located(&fault, "basis", text))?;
        }
        Ok(basis)
    }

    /// The formulas of the steps. The chain writes a φ that is a copy as its original, but what
    /// follows from the φ reads better in their own names.
    fn in_terms_of_phi(&mut self) -> Vec<Id> {
        let (graph, first) = (&mut self.model.graph, self.original.parameters.len());
        let (mut nodes, mut copies) = (Vec::new(), Vec::new());
        for (at, step) in self.steps.iter().enumerate() {
            if !step.name.starts_with("phi") {
                nodes.extend(graph.substitute(&[step.formula], &copies));
                continue;
            }
            nodes.push(step.formula);
            if matches!(graph.node(step.formula), Node::Parameter(_)) {
                copies.push((step.formula, graph.parameter(first + at)));
            }
        }
        nodes
    }

    /// The places of the results, and of the steps that lead to them.
    fn needed(&self, nodes: &[Id]) -> Vec<usize> {
        let (graph, first) = (&self.model.graph, self.original.parameters.len());
        let is_result = |step: &Step| match BY_PARAMETER.contains(&&step.name[..]) {
            true => self.variable.is_some(),
            false => RESULTS.iter().any(|start| step.name.starts_with(start)),
        };
        let mut is_needed: Vec<bool> = self.steps.iter().map(is_result).collect();
        for at in (0..nodes.len()).rev() {
            for id in graph.reachable(&[nodes[at]], |_| is_needed[at]) {
                match graph.node(id) {
                    Node::Parameter(index) if index as usize >= first => {
                        is_needed[index as usize - first] = true;
                    }
                    _ => {}
                }
            }
        }
        (0..nodes.len()).filter(|&at| is_needed[at]).collect()
    }

    /// The steps that are needed, less those that `derivation` has as coefficients.
    fn quantities(&mut self, derivation: &Derivation) -> Vec<Quantity> {
        let first = self.original.parameters.len();
        let nodes = self.in_terms_of_phi();
        let mut typeset = self.model.clone();
        for parameter in typeset.parameters[first..].iter_mut().filter(|p| p.name == "omega") {
            parameter.name = "Omega".into();
        }
        let name = |at: usize| &self.model.parameters[first + at].name;
        let mut places = self.needed(&nodes);
        places.retain(|&at| derivation.coefficients.iter().all(|known| known.name != *name(at)));
        let table = self.table.coefficients(self.variable);
        let (entries, later) = places.split_at(places.partition_point(|&at| at < table.len()));
        let entries: Vec<_> = entries.iter().map(|&at| table[at].clone()).collect();
        let mut formulas = Formula::of_entries(&self.model, &entries);
        formulas
            .extend(Formula::of(&self.model, &Vec::from_iter(later.iter().map(|&at| nodes[at]))));
        let quantity = |(&at, formula): (&usize, &Option<Formula<'_>>)| {
            let shown = formula.as_ref().map(|formula| formula.renamed(&typeset));
            let symbol = Symbol::new(&typeset.parameters[first + at].name);
            let by_parameter = BY_PARAMETER.contains(&&self.steps[at].name[..]);
            let value = self.point.map(|point| point.judge(self.values[first + at], by_parameter));
            let quantity = Quantity::new(name(at).clone(), symbol, shown.as_ref());
            Quantity { formula: formula.as_ref().map(Formula::text), ..quantity }.valued(value)
        };
        places.iter().zip(&formulas).map(quantity).collect()
    }

    /// The values of the four steps named `letter` and then 11 to 22.
    fn matrix(&self, letter: &str) -> [[f64; 2]; 2] {
        let value = |name: String| {
            let at = self.steps.iter().position(|step| step.name == name);
            at.map_or(f64::NAN, |at| self.values[self.original.parameters.len() + at])
        };
        [1, 2].map(|i| [1, 2].map(|j| value(format!("{letter}{i}{j}"))))
    }

    /// What keeps a fixed point from being this bifurcation, or the basis from being one for it.
    fn fault(&self) -> Option<String> {
        let (jacobian, basis) = (self.matrix("sigma"), self.matrix("T"));
        let checked = check_multipliers(self.route, jacobian)
            .and_then(|()| check_basis(self.route, jacobian, basis));
        checked.err().map(|fault| fault.to_string())
    }
}
