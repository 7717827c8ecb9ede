//! Derivative tables and normal-form formulas, written to be pasted into a manuscript.
//!
//! See [`System::derive`], and [`System::equations`] for the model itself in the same forms.

mod chain;
mod options;
mod point;
mod results;
mod rounding;
mod table;
mod tolerance;

use dmap_symbolic::Id;
use dmap_symbolic::formula::Formula;

pub use self::options::DeriveOptions;
use self::point::Point;
pub use self::results::{Derivation, Equations, Quantity, Symbol};
use self::table::Table;
use crate::{Error, Result, System};

impl System {
    /// The Jacobian and the Taylor coefficients as formulas, and as numbers at a given state.
    /// Without a state the parameters need no values.
    ///
    /// ```
    /// use dmap::derive::DeriveOptions;
    ///
    /// let model = dmap::System::parse("params r = 2, a = 1; x' = r*x/(a + y); y' = x")?;
    /// let table = model.derive(&DeriveOptions::new().wrt("r").at(&[1.0, 1.0]))?;
    /// let sigma14 = table.get("sigma14").unwrap();
    /// assert_eq!(sigma14.formula.as_deref(), Some("-r/(a + y)^2"));
    /// assert_eq!(sigma14.latex.as_deref(), Some(r"-\frac{r}{(a + y)^{2}}"));
    /// assert_eq!(table.get("zeta14").unwrap().value, Some(-0.25));
    /// # Ok::<(), dmap::Error>(())
    /// ```
    pub fn derive(&self, options: &DeriveOptions) -> Result<Derivation> {
        self.autonomous("derivative tables")?.derivation(options)
    }

    fn derivation(&self, options: &DeriveOptions) -> Result<Derivation> {
        let order = options.checked_order(self.dimension())?;
        let wrt = options.wrt.as_deref().map(|name| self.variable(name)).transpose()?;
        let variable = wrt.map(|wrt| wrt.1);
        let state = match &options.state {
            Some(guess) if options.is_guess => Some(point::fixed_point_near(self, guess)?),
            state => state.clone(),
        };
        let point = state.as_deref().map(|state| Point::new(self, state, variable)).transpose()?;
        let table = Table::new(self, order, variable, point.as_ref(), options)?;
        let mut derivation = Derivation {
            variables: self.variables(),
            order,
            wrt: wrt.map(|wrt| wrt.0.to_owned()),
            parameters: point.as_ref().map(|point| self.named(&point.parameters)),
            state,
            equations: self.equations(),
            jacobian: table.jacobian(),
            coefficients: table.coefficients(),
            flip: Vec::new(),
            neimark_sacker: Vec::new(),
            warnings: Vec::new(),
        };
        for total in &self.definition().totals {
            let (sum, variable) = (&total.text, self.state_names()[total.eliminated]);
            derivation.warnings.push(format!(
                "the formulas hold where `{sum}` has its value at the start, which gives `{variable}`"
            ));
        }
        if self.space().is_piecewise() {
            derivation
                .warnings
                .push("the formulas hold away from the map's corners and jumps".into());
        }
        derivation.warnings.extend(self.forcing_period().map(|period| {
            format!("the formulas are those of the map of {period} steps from time 0")
        }));
        if let totals @ [_, ..] = &self.conserved()[..] {
            let totals = totals.join(" and ");
            derivation.warnings.push(format!("the formulas hold on the start's level of {totals}"));
        }
        chain::add(&mut derivation, self, options, variable, point.as_ref())?;
        derivation.warn_of_gaps();
        Ok(derivation)
    }

    /// The model's `let`s and equations as it writes them, with functions and schemes expanded.
    pub fn equations(&self) -> Equations {
        let model = self.definition();
        let bodies = model.lets.iter().flat_map(|entry| model.graph.node(entry.node).operands());
        let lets = Formula::as_written(model, &bodies.collect::<Vec<_>>());
        let lets = model.lets.iter().zip(lets).map(|(entry, formula)| {
            Quantity::new(entry.name.clone(), Symbol::new(&entry.name), formula.as_ref())
        });
        let next = model.state_names().zip(Formula::as_written(model, &model.next));
        let next = next.map(|(name, formula)| {
            Quantity::new(format!("{name}'"), Symbol::new(name).primed(), formula.as_ref())
        });
        Equations { lets: lets.collect(), next: next.collect() }
    }

    /// The declared spelling and the node of a parameter, or of a `let` of parameters alone.
    fn variable(&self, name: &str) -> Result<(&str, Id)> {
        let model = self.definition();
        let node = model.lookup(name);
        model.constants().find(|entry| Some(entry.1) == node).ok_or_else(|| {
            let all: Vec<_> = model.constants().map(|entry| entry.0).collect();
            let what = if node.is_some() { "changes with the state" } else { "is unknown" };
            let advice = dmap_symbolic::names::advice(name, "parameters", &all);
            Error::input(format!("cannot differentiate by `{name}`, which {what}: {advice}"))
        })
    }
}
