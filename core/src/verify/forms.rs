//! The closed form of each quantity at a case's point.

use std::collections::HashMap;

use dmap_symbolic::formula::Coefficient;
use dmap_symbolic::planar::{Basis, Chain, Notation, Route, Table};
use dmap_symbolic::{Graph, Id, Node, Tape, TooLarge, Unary};
use num_complex::Complex64;

use super::file::At;
use super::locate::Located;
use super::quantities::{Quantity, XI};
use super::symbols::{Input, Role, Symbols};
use crate::planar::{check_basis, step_names};

/// Or why a quantity does not exist at the point.
type Found<T> = Result<T, String>;

pub(super) struct Forms<'a> {
    pub symbols: Symbols,
    /// The point, with its numbered multipliers. They decide between forms: which root of the
    /// characteristic polynomial a multiplier is, and which basis is the default.
    point: &'a Located,
    multipliers: &'a [Complex64],
    at: At,
    wrt: Option<Id>,
    basis: Option<Basis>,
    by_name: HashMap<String, Id>,
    steps: HashMap<String, Id>,
}

impl<'a> Forms<'a> {
    pub fn new(point: &'a Located, multipliers: &'a [Complex64], at: At, wrt: Option<Id>) -> Self {
        let symbols = Symbols::new(point.system.definition().clone());
        let (by_name, steps) = Default::default();
        Self { symbols, point, multipliers, at, wrt, basis: None, by_name, steps }
    }

    /// Takes the case's T, if it brings the Jacobian to its normal form.
    pub fn set_basis(&mut self, basis: Basis) -> Found<()> {
        let route = match self.at {
            _ if self.dimension() != 2 => return Err("only a planar map takes a basis".into()),
            At::Flip => Route::Flip,
            At::NeimarkSacker => Route::NeimarkSacker,
            // Nothing depends on it there.
            At::FixedPoint | At::Fold | At::Transcritical | At::Pitchfork => return Ok(()),
        };
        if !self.steps.is_empty() {
            return Err(
                "a basis may use Taylor coefficients and multipliers, but no later step".into()
            );
        }
        self.basis = Some(basis);
        let matrices = [self.planar_jacobian()?, basis];
        let [jacobian, basis] = matrices.map(|rows| rows.map(|row| row.map(|x| self.value(x))));
        check_basis(route, jacobian, basis).map_err(|error| error.to_string())
    }

    /// The symbol of the quantity called `name`, or `None` if there is no such name.
    pub fn find(&mut self, name: &str) -> Found<Option<Id>> {
        if let Some(&symbol) = self.by_name.get(name) {
            return Ok(Some(symbol));
        }
        // `derive` gives this suffix to a step whose name the model has taken.
        let plain = name.trim_end_matches("_nf");
        let symbol = match Quantity::parse(plain, &self.symbols.model) {
            None => return Ok(None),
            Some(Quantity::ImaginaryUnit) => self.symbols.i,
            Some(_) if self.multipliers.is_empty() => {
                return Err("the map has no Jacobian at this point".into());
            }
            Some(quantity) => {
                let (form, role) = self.form(quantity, plain)?;
                self.symbols.define(name, form, role)
            }
        };
        self.by_name.insert(name.to_owned(), symbol);
        Ok(Some(symbol))
    }

    fn form(&mut self, quantity: Quantity, name: &str) -> Found<(Id, Role)> {
        use At::{Flip, Fold, NeimarkSacker, Pitchfork, Transcritical};
        let planar = self.dimension() == 2;
        let form = match (quantity, self.at) {
            (Quantity::Taylor { rate, component, monomial }, _) => {
                let node = self.taylor(rate, component, &monomial)?;
                let rates = self.wrt.map_or(Vec::new(), |variable| vec![variable; rate]);
                return Ok((node, Role::Entry(Coefficient { component, monomial, rates, node })));
            }
            (Quantity::Coefficient | Quantity::CrossingSpeed, Flip | NeimarkSacker)
            | (Quantity::Step(None | Some(Route::Flip)), Flip)
            | (Quantity::Step(None | Some(Route::NeimarkSacker)), NeimarkSacker)
                if planar =>
            {
                return Ok((self.step(name)?, Role::Step(name.to_owned())));
            }
            (Quantity::Trace, _) => self.trace()?,
            (Quantity::Determinant, _) => match self.dimension() {
                n @ ..=3 => self.minor(0, &Vec::from_iter(0..n))?,
                _ => self.symbols.input(Input::Determinant),
            },
            (Quantity::Multiplier(number), _) => {
                let parts = self.multiplier(number)?;
                self.symbols.complex(parts)
            }
            (Quantity::Part(part), _) => {
                let number = self.multipliers.iter().position(|z| z.im > 0.0);
                self.multiplier(number.ok_or("the multipliers here are real")?)?[part]
            }
            (Quantity::Coefficient, Fold | Flip | NeimarkSacker | Transcritical | Pitchfork) => {
                self.symbols.input(Input::Coefficient)
            }
            (Quantity::CrossingSpeed, Flip | NeimarkSacker | Transcritical | Pitchfork) => {
                self.symbols.input(Input::CrossingSpeed)
            }
            (Quantity::Step(_), Flip) if name == "phi2" => self.named("crossing_speed")?,
            (quantity, at) => return Err(absence(&quantity, at, planar)),
        };
        Ok((form, Role::Other))
    }

    fn dimension(&self) -> usize {
        self.point.state.len()
    }

    fn graph(&mut self) -> &mut Graph {
        &mut self.symbols.model.graph
    }

    fn value(&mut self, node: Id) -> f64 {
        self.symbols.value(node, &self.point.state, &self.point.system.values().unwrap_or_default())
    }

    fn named(&mut self, name: &str) -> Found<Id> {
        self.find(name)?.ok_or_else(|| format!("this model has no `{name}`"))
    }

    /// The derivative by the states of `monomial`, and `rate` times by the parameter, over its
    /// factorials.
    fn taylor(&mut self, rate: usize, component: usize, monomial: &[usize]) -> Found<Id> {
        let mut variables: Vec<Id> =
            monomial.iter().map(|&state| self.graph().state(state)).collect();
        for _ in 0..rate {
            variables.push(self.wrt.ok_or("it needs a parameter: add `wrt = \"…\"` to the case")?);
        }
        let next = [self.symbols.model.next[component]];
        Ok(self.graph().taylor_coefficients(&next, &variables).map_err(too_large)?[0])
    }

    fn planar_jacobian(&mut self) -> Found<Basis> {
        let mut row =
            |i| Ok([self.named(&format!("sigma{i}1"))?, self.named(&format!("sigma{i}2"))?]);
        row(1).and_then(|first| Ok([first, row(2)?]))
    }

    fn trace(&mut self) -> Found<Id> {
        (0..self.dimension()).try_fold(Graph::ZERO, |sum, i| {
            let entry = self.taylor(0, i, &[i])?;
            Ok(self.graph().add(sum, entry))
        })
    }

    /// Laplace's expansion of the Jacobian's `columns` from `row` down.
    fn minor(&mut self, row: usize, columns: &[usize]) -> Found<Id> {
        let mut sum = if columns.is_empty() { Graph::ONE } else { Graph::ZERO };
        for (k, &column) in columns.iter().enumerate() {
            // The column of a variable that a total eliminates is zero, and is left out.
            let totals = &self.symbols.model.totals;
            let entry = match row == column && totals.iter().any(|total| total.eliminated == row) {
                true => Graph::ONE,
                false => self.taylor(0, row, &[column])?,
            };
            let rest = self.minor(row + 1, &[&columns[..k], &columns[k + 1..]].concat())?;
            let graph = self.graph();
            let term = graph.mul(entry, rest);
            sum = if k % 2 == 0 { graph.add(sum, term) } else { graph.sub(sum, term) };
        }
        Ok(sum)
    }

    /// The real and imaginary part of a multiplier.
    fn multiplier(&mut self, number: usize) -> Found<[Id; 2]> {
        let count = self.multipliers.len();
        let absent = || format!("with its conserved totals the model has only {count}");
        let value = *self.multipliers.get(number).ok_or_else(absent)?;
        let critical = match self.at {
            At::Fold | At::Transcritical | At::Pitchfork => Some(Graph::ONE),
            At::Flip => Some(self.graph().integer(-1)),
            _ => None,
        };
        let mut input = |part| self.symbols.input(Input::Multiplier(number, part));
        Ok(match (count, critical) {
            (_, Some(critical)) if number == 0 => [critical, Graph::ZERO],
            (1, _) => [self.trace()?, Graph::ZERO],
            (2, Some(critical)) => {
                let trace = self.trace()?;
                [self.graph().sub(trace, critical), Graph::ZERO]
            }
            (2, None) if self.point.state.len() == 2 => self.quadratic_root(number)?,
            _ if value.im == 0.0 => [input(0), Graph::ZERO],
            _ => [0, 1].map(input),
        })
    }

    /// (a + d)/2 ± √(((a − d)/2)² + bc): the root that is this multiplier at the point.
    fn quadratic_root(&mut self, number: usize) -> Found<[Id; 2]> {
        let (value, other) = (self.multipliers[number], self.multipliers[1 - number]);
        let is_larger = value.re > other.re || (value.re == other.re && number == 0);
        let [[a, b], [c, d]] = self.planar_jacobian()?;
        // A triangular matrix has the roots a and d, with no square root to lose digits in.
        if b == Graph::ZERO || c == Graph::ZERO {
            let is_first = (self.value(a) >= self.value(d)) == is_larger;
            return Ok([if is_first { a } else { d }, Graph::ZERO]);
        }
        let graph = self.graph();
        let (two, sum, difference) = (graph.integer(2), graph.add(a, d), graph.sub(a, d));
        let [mean, gap] = [sum, difference].map(|part| graph.div(part, two));
        let (square, coupling) = (graph.powi(gap, 2), graph.mul(b, c));
        let discriminant = graph.add(square, coupling);
        let radicand = if value.im == 0.0 { discriminant } else { graph.neg(discriminant) };
        let root = graph.unary(Unary::Sqrt, radicand);
        Ok(match value.im {
            0.0 if is_larger => [graph.add(mean, root), Graph::ZERO],
            0.0 => [graph.sub(mean, root), Graph::ZERO],
            im => [mean, if im > 0.0 { root } else { graph.neg(root) }],
        })
    }

    fn step(&mut self, name: &str) -> Found<Id> {
        if self.steps.is_empty() {
            self.steps = self.planar_route()?;
        }
        let Some(&form) = self.steps.get(name) else {
            let parts = ["re", "im"].map(|part| self.steps[&format!("{name}_{part}")]);
            return Ok(self.symbols.complex(parts));
        };
        // Ω is written in the ξ; in the σ it would fill a page.
        let mut pairs = Vec::new();
        if self.at == At::NeimarkSacker && matches!(name, "omega" | "coefficient") {
            for xi in XI {
                for part in [format!("{xi}_re"), format!("{xi}_im")] {
                    pairs.push((self.steps[&part], self.named(&part)?));
                }
            }
        }
        Ok(self.graph().substitute(&[form], &pairs)[0])
    }

    /// Every step, in the symbols of the table and of the multipliers.
    fn planar_route(&mut self) -> Found<HashMap<String, Id>> {
        let (route, lambdas) = match self.at {
            At::Flip => (Route::Flip, &["lambda2"][..]),
            _ => (Route::NeimarkSacker, &["lambda_re", "lambda_im"][..]),
        };
        let symbols: Vec<Id> = lambdas.iter().map(|name| self.named(name)).collect::<Found<_>>()?;
        let table = self.table()?;
        let chain = Chain::start(self.graph(), route, &table, Notation::Values);
        let multipliers = chain.steps().iter().filter(|step| lambdas.contains(&&*step.name));
        let pairs: Vec<_> = multipliers.map(|step| step.formula).zip(symbols).collect();
        let basis = self.basis.unwrap_or_else(|| self.default_basis(&chain));
        let entries = basis.map(|row| row.map(|entry| self.symbols.compiled(entry)));
        self.symbols.chain =
            Some((route, self.wrt, Tape::new(self.graph(), entries.as_flattened())));
        let steps = chain.finish(self.graph(), basis).into_iter();
        let (names, forms): (Vec<_>, Vec<_>) = steps.map(|step| (step.name, step.formula)).unzip();
        Ok(names.into_iter().zip(self.graph().substitute(&forms, &pairs)).collect())
    }

    /// The table in symbols, less the entries that vanish at every fixed point.
    fn table(&mut self) -> Found<Table> {
        let model = &mut self.symbols.model;
        let pattern = Table::new(&mut model.graph, &model.next, self.wrt).map_err(too_large)?;
        let entries = step_names(Route::Flip).iter().zip(pattern.flattened());
        let symbol = |(name, node): (&String, Id)| match node {
            Graph::ZERO => Ok(node),
            _ => self.named(name),
        };
        let entries: Vec<Id> = entries.map(symbol).collect::<Found<_>>()?;
        Ok(Table::from_fn(|at| entries[at]))
    }

    /// The default basis with its choices made at the point, so that they also hold nearby.
    fn default_basis(&mut self, chain: &Chain) -> Basis {
        let basis = chain.default_basis(self.graph());
        basis.map(|row| {
            row.map(|entry| match self.graph().node(entry) {
                Node::Select(condition, then, _) if self.value(condition) == 1.0 => then,
                Node::Select(_, _, otherwise) => otherwise,
                _ => entry,
            })
        })
    }
}

fn too_large(cause: TooLarge) -> String {
    cause.to_string()
}

fn absence(quantity: &Quantity, at: At, planar: bool) -> String {
    let place = match quantity {
        Quantity::Step(_) if !planar => {
            return "it belongs to a planar map; `coefficient` is for any dimension".into();
        }
        Quantity::Step(Some(Route::Flip)) => "a flip",
        Quantity::Step(Some(Route::NeimarkSacker)) => "a Neimark-Sacker point",
        Quantity::Step(None) => "a flip or a Neimark-Sacker point",
        Quantity::CrossingSpeed => "a bifurcation other than a fold",
        _ => "a bifurcation",
    };
    format!("it belongs to {place}, and this case has `at = \"{at}\"`")
}
