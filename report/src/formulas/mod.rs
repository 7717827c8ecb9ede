//! A derivation as sections of equations, and those as text and data.

pub mod normal_forms;
mod typeset;

use std::io::{self, Write};

use dmap::derive::{Derivation, Quantity, Symbol};

pub use self::typeset::displays;
use crate::format::{self, Caller, Csv, Document, Field, Format, Render};
use crate::number;

/// Derivative tables and normal-form formulas, to be written.
pub struct Formulas<'a> {
    /// What the user calls the model.
    pub name: &'a str,
    /// The formulas.
    pub derivation: &'a Derivation,
}

pub struct Section<'a> {
    /// Its key in JSON and CSV.
    key: &'static str,
    pub heading: &'static str,
    /// What the names mean, with formulas between dollar signs.
    marked_legend: String,
    pub quantities: Vec<&'a Quantity>,
}

impl Section<'_> {
    /// What the names mean, in plain text.
    pub fn legend(&self) -> String {
        self.marked_legend.replace('$', "")
    }
}

impl Formulas<'_> {
    fn title(&self) -> String {
        format!("Derivatives of {}", self.name)
    }

    /// Where the values hold.
    fn point(&self) -> Option<String> {
        let Derivation { variables, state, parameters, .. } = self.derivation;
        let exact = |(name, value): (&str, f64)| format!("{name} = {}", number::rounded(value, 12));
        let state = variables.iter().map(String::as_str).zip(state.as_ref()?.iter().copied());
        let all: Vec<_> = state.chain(parameters.as_ref()?.iter()).map(exact).collect();
        Some(format!("Values are at {}.", all.join(", ")))
    }

    /// The sections that people read. Outside the planar numbering, nothing is listed twice.
    pub(crate) fn sections(&self) -> Vec<Section<'_>> {
        let mut sections = self.all_sections();
        if self.derivation.variables.len() != 2 {
            let degree = |q: &Quantity| q.multi_index.iter().flatten().sum::<usize>();
            sections[1].quantities.retain(|quantity| !self.is_sparse() || !quantity.vanishes());
            sections[2].quantities.retain(|quantity| degree(quantity) > 1);
        }
        sections.retain(|section| section.key == "jacobian" || !section.quantities.is_empty());
        sections
    }

    /// Whether the Jacobian is too large to be listed with its zeros.
    fn is_sparse(&self) -> bool {
        self.derivation.variables.len() > 3
    }

    fn all_sections(&self) -> Vec<Section<'_>> {
        let Derivation { equations, jacobian, coefficients, wrt, flip, neimark_sacker, .. } =
            self.derivation;
        let (zeta, sigma) = coefficients.iter().partition(|entry| entry.name.starts_with("zeta"));
        let model = equations.next.iter().chain(&equations.lets).collect();
        let rates = format!(
            "ζ is the partial derivative of the same σ by {}, at a fixed state. A ζ whose later \
             indices are all 0 is that of the map itself.",
            Symbol::new(wrt.as_deref().unwrap_or_default()).unicode
        );
        let sparse = if self.is_sparse() { "Other entries are 0." } else { "" };
        let section = |key, heading, legend: &str, quantities| Section {
            key,
            heading,
            marked_legend: legend.into(),
            quantities,
        };
        vec![
            section("equations", "Model", "", model),
            section("jacobian", "Jacobian", sparse, jacobian.iter().flatten().collect()),
            section("coefficients", "Taylor coefficients", &self.numbering(), sigma),
            section("coefficients", "Parameter derivatives", &rates, zeta),
            section(
                "flip",
                "Flip",
                if self.derivation.variables.len() == 1 { SCALAR_FLIP } else { FLIP },
                flip.iter().collect(),
            ),
            section(
                "neimark_sacker",
                "Neimark-Sacker",
                NEIMARK_SACKER,
                neimark_sacker.iter().collect(),
            ),
        ]
    }

    fn numbering(&self) -> String {
        const OVER: &str = "Each σ is a derivative over its factorials";
        const INDEXED: &str = "the first index is the equation, the others give the powers of";
        match &self.derivation.variables[..] {
            [x, y] => {
                let planar = format!(
                    "{OVER}. The first index is the equation; the second, from 1 to 9, stands for \
                     {x}, {y}, {x}², {x}·{y}, {y}², {x}³, {x}²·{y}, {x}·{y}², {y}³."
                );
                match self.derivation.order {
                    ..=3 => planar,
                    _ => format!(
                        "{planar} Past these, {INDEXED} {x} and {y}, and zeros are left out."
                    ),
                }
            }
            all => {
                format!("{OVER}: {INDEXED} {}. Other entries are 0.", number::list(all.to_vec()))
            }
        }
    }
}

const FLIP: &str = "At a fixed point with multipliers $−1$ and $λ₂$, write the offset as $T(U, V)$ \
    and the parameter's excess as $ε$. On the centre manifold $V = h₂₀U² + h₁₁Uε$ the map is \
    $−U + φ₁U² + φ₂Uε + φ₃U²ε + φ₄Uε² + φ₅U³$. The flip is generic if neither discriminant is 0, and \
    supercritical if the second is positive. $T$ must be invertible; steps that vanish, repeat \
    another or are not needed are left out.";

const SCALAR_FLIP: &str = "At a fixed point with the multiplier $−1$, write the offset from the \
    moving point as $U$ and the parameter's excess as $ε$. The map is \
    $−U + φ₁U² + φ₂Uε + φ₅U³ + …$. The flip is generic if neither discriminant is 0, and \
    supercritical if the second is positive.";

const NEIMARK_SACKER: &str = "At a fixed point with complex multipliers of modulus 1, write the \
    offset as $T(x, y)$, so that the map is a rotation plus $(f, g)$. The point is generic if Ω, the \
    crossing speed and the four resonance terms are not 0, and supercritical if Ω is negative. \
    Steps that vanish, repeat another or are not needed are left out.";

/// The value to ten digits, unless the formula is already that number.
pub fn shown_value(quantity: &Quantity) -> Option<String> {
    let value = number::rounded(quantity.value?, 10);
    (quantity.formula.as_ref() != Some(&value)).then_some(value)
}

/// One equation for the terminal, parted before its signs.
fn terms(quantity: &Quantity) -> Vec<String> {
    let formula = quantity.formula.as_deref().unwrap_or("(too long to print)");
    let value = shown_value(quantity).map(|value| format!("= {value}"));
    let undefined = quantity.undefined.as_ref().map(|_| "(not defined here)".to_owned());
    let marked = format!("{} = {formula}", quantity.name).replace(" + ", "\n+ ");
    marked.replace(" - ", "\n- ").lines().map(str::to_owned).chain(value.or(undefined)).collect()
}

impl Render for Formulas<'_> {
    fn document(&self) -> Document {
        let mut document = Document::default();
        document.title(self.title());
        self.point().into_iter().for_each(|point| document.paragraph(point));
        document.warnings(&self.derivation.warnings);
        for section in self.sections() {
            document.heading(section.heading);
            if !section.legend().is_empty() {
                document.paragraph(section.legend());
            }
            section.quantities.into_iter().for_each(|quantity| document.formula(terms(quantity)));
        }
        let Derivation { variables, flip, neimark_sacker, .. } = self.derivation;
        if variables.len() == 2 && flip.is_empty() && neimark_sacker.is_empty() {
            document.heading("Normal forms");
            document.paragraph("For their formulas, name a parameter and a normal form.");
        }
        document
    }

    fn csv(&self, csv: &mut Csv<'_>) -> io::Result<()> {
        csv.header(["table", "name", "formula", "latex", "value", "undefined"])?;
        for Section { key, quantities, .. } in self.all_sections() {
            for Quantity { name, formula, latex, value, undefined, .. } in quantities {
                let [formula, latex, undefined] =
                    [formula, latex, undefined].map(|text| text.as_deref().unwrap_or_default());
                csv.row([
                    Field::Text(key),
                    Field::Text(name),
                    Field::Formula(formula),
                    Field::Formula(latex),
                    Field::from(*value),
                    Field::Text(undefined),
                ])?;
            }
        }
        Ok(())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        format::json(out, self.derivation)
    }

    fn typeset(&self, format: Format) -> Option<String> {
        (format == Format::Markdown).then(|| typeset::markdown(self))
    }

    fn latex(&self, _: &Caller) -> String {
        typeset::latex(self)
    }
}
