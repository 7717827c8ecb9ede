//! What a derivation gives.

use dmap_symbolic::formula::{self, Formula};
use serde::{Serialize, Serializer};

use crate::Parameters;

/// The result of [`System::derive`](crate::System::derive). Lists of quantities serialise as maps
/// from their names, in order.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Derivation {
    /// The state variables.
    pub variables: Vec<String>,
    /// The highest degree of the Taylor coefficients.
    pub order: usize,
    /// What the ζ are differentiated by.
    pub wrt: Option<String>,
    /// The parameters at which the values hold.
    pub parameters: Option<Parameters>,
    /// The state at which the values hold.
    pub state: Option<Vec<f64>>,
    /// The model.
    pub equations: Equations,
    /// By rows.
    pub jacobian: Vec<Vec<Quantity>>,
    /// The Taylor coefficients σ, each a derivative over its factorials, and then the ζ.
    ///
    /// For a planar map `sigma11` to `sigma19` multiply x, y, x², xy, y², x³, x²y, xy², y³ in the
    /// first equation, and are listed even if they vanish identically. Other entries are listed
    /// only if they do not, by equation and exponents: `sigma1_2_0_1` multiplies x²z. With more
    /// than ten variables the same entry is `sigma1_x_x_z`. The first equation's own derivative by
    /// the parameter is `zeta10` in the plane, and otherwise has exponents of 0.
    #[serde(serialize_with = "by_name")]
    pub coefficients: Vec<Quantity>,
    /// The steps to the normal form of a flip, if they were asked for. Each is in terms of the
    /// coefficients and of earlier steps.
    #[serde(serialize_with = "by_name", skip_serializing_if = "Vec::is_empty")]
    pub flip: Vec<Quantity>,
    /// The same for a Neimark-Sacker point.
    #[serde(serialize_with = "by_name", skip_serializing_if = "Vec::is_empty")]
    pub neimark_sacker: Vec<Quantity>,
    /// What the reader must know.
    pub warnings: Vec<String>,
}

/// A model as it is written.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Equations {
    /// Each `let`, after those it uses.
    pub lets: Vec<Quantity>,
    /// The next state, under names such as `x'`.
    pub next: Vec<Quantity>,
}

/// A name with its formula and its value.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Quantity {
    /// Such as `sigma16`.
    pub name: String,
    /// The name, typeset.
    #[serde(skip)]
    pub symbol: Symbol,
    /// For a derivative, its equation, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub component: Option<usize>,
    /// For a derivative, how often it is taken by each state variable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub multi_index: Option<Vec<usize>>,
    /// In the model language; `None` if it is too long to print.
    pub formula: Option<String>,
    /// The formula for LaTeX's math mode, with amsmath.
    pub latex: Option<String>,
    /// The same in lines that fit the text of an article.
    #[serde(skip)]
    pub latex_lines: Vec<String>,
    /// The formula as one element, to go inside `<math>`.
    #[serde(skip)]
    pub mathml: Option<String>,
    /// `None` if no state was given, or if there is no value at it.
    pub value: Option<f64>,
    /// Why there is no value at the state given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub undefined: Option<String>,
}

/// A name as it is typeset.
///
/// ```
/// let symbol = dmap::derive::Symbol::new("theta0");
/// assert_eq!((&symbol.unicode[..], &symbol.latex[..]), ("θ₀", r"\theta_{0}"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Symbol {
    /// Plain text, as for the axis of a plot.
    pub unicode: String,
    /// For math mode. It is all ASCII, whatever the name.
    pub latex: String,
    /// One element, to go inside `<math>`.
    pub mathml: String,
}

/// A number, or why there is none.
pub(super) type Value = Result<f64, &'static str>;

impl Derivation {
    /// The Taylor coefficient or the step of this name. Where both normal forms have such a step,
    /// it is the flip's.
    pub fn get(&self, name: &str) -> Option<&Quantity> {
        self.named().find(|quantity| quantity.name == name)
    }

    fn named(&self) -> impl Iterator<Item = &Quantity> {
        self.coefficients.iter().chain(&self.flip).chain(&self.neimark_sacker)
    }

    /// Says how many formulas and values are missing, and why.
    pub(super) fn warn_of_gaps(&mut self) {
        let mut gaps: Vec<(String, &str, usize)> = Vec::new();
        for quantity in self.named() {
            let too_long = || "no formula for {}: it is too long to print".to_owned();
            let no_value =
                quantity.undefined.as_ref().map(|why| format!("no value for {{}}: {why}"));
            for gap in quantity.formula.is_none().then(too_long).into_iter().chain(no_value) {
                match gaps.iter_mut().find(|known| known.0 == gap) {
                    Some(known) => known.2 += 1,
                    None => gaps.push((gap, &quantity.name, 0)),
                }
            }
        }
        let warnings = gaps.into_iter().map(|(gap, first, more)| match more {
            0 => gap.replace("{}", first),
            _ => gap.replace("{}", &format!("{first} and {more} more")),
        });
        self.warnings.extend(warnings.collect::<Vec<_>>());
    }
}

impl Quantity {
    pub(super) fn new(name: String, symbol: Symbol, formula: Option<&Formula<'_>>) -> Self {
        Self {
            latex_lines: formula.map(Formula::latex_lines).unwrap_or_default(),
            mathml: formula.map(Formula::mathml),
            ..Self::plain(name, symbol, formula)
        }
    }

    /// Without what only a page needs.
    pub(super) fn plain(name: String, symbol: Symbol, formula: Option<&Formula<'_>>) -> Self {
        Self {
            name,
            symbol,
            component: None,
            multi_index: None,
            formula: formula.map(Formula::text),
            latex: formula.map(Formula::latex),
            latex_lines: Vec::new(),
            mathml: None,
            value: None,
            undefined: None,
        }
    }

    pub(super) fn valued(self, value: Option<Value>) -> Self {
        let undefined = value.and_then(Result::err).map(str::to_owned);
        // Adding zero turns −0 into 0.
        Self { value: value.and_then(Result::ok).map(|value| value + 0.0), undefined, ..self }
    }

    /// Whether the formula is 0.
    pub fn vanishes(&self) -> bool {
        self.formula.as_deref() == Some("0")
    }
}

impl Symbol {
    /// Greek letters may be spelled out. Final digits, and whatever follows an underscore, become
    /// subscripts.
    pub fn new(name: &str) -> Self {
        let symbol = formula::Symbol::new(name);
        Self { unicode: symbol.unicode(), latex: symbol.latex(), mathml: symbol.mathml() }
    }

    pub(super) fn primed(self) -> Self {
        Self {
            unicode: self.unicode + "′",
            latex: self.latex + "'",
            mathml: format!("<msup>{}<mo>′</mo></msup>", self.mathml),
        }
    }
}

fn by_name<S: Serializer>(quantities: &[Quantity], to: S) -> Result<S::Ok, S::Error> {
    to.collect_map(quantities.iter().map(|quantity| (&quantity.name, quantity)))
}
