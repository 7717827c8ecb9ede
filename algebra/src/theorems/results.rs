//! What the theorems say. `dmap-core` exports these types as they are.

use std::fmt::{self, Display, Formatter};

use serde::{Serialize, Serializer};

/// A map's fixed points, their stability and their thresholds, as formulas in the parameters.
///
/// Formulas are in the model language. They may use the parameters, the model's `let`s, the
/// [`definitions`](Self::definitions), and the names of the states, which mean the coordinates of
/// the point that they belong to.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Theorems {
    /// The state variables.
    pub variables: Vec<String>,
    /// What the thresholds are solved for.
    pub wrt: Option<String>,
    /// What is assumed of the parameters.
    pub assumptions: Vec<Condition>,
    /// What else is assumed not to vanish. Where one does, there may be further fixed points.
    pub nonzero: Vec<Condition>,
    /// The states that are considered.
    #[serde(serialize_with = "in_words")]
    pub region: Vec<Condition>,
    /// Named parts, each after those that it uses.
    pub definitions: Vec<Named>,
    /// Whether, under the assumptions, every fixed point in the region is among the points.
    pub complete: bool,
    /// The spectral radius of the next-generation matrix, if invaders were named.
    pub reproduction_number: Option<Expression>,
    /// How that matrix was formed.
    pub next_generation: Option<NextGeneration>,
    /// The fixed points, from the fewest coordinates that are not zero to the most.
    pub points: Vec<Point>,
    /// What the reader must know.
    pub warnings: Vec<String>,
}

/// A formula. It displays and serialises as its text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expression {
    /// In the model language.
    pub text: String,
    /// For LaTeX's math mode, with amsmath. A fixed point's coordinates have stars.
    pub latex: String,
    /// The same in lines that fit the text of an article.
    pub latex_lines: Vec<String>,
    /// One element, to go inside `<math>`.
    pub mathml: String,
    /// The places of the definitions that it needs, directly or not, ascending.
    pub uses: Vec<usize>,
}

/// A name and what it stands for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Named {
    /// The name.
    pub name: Expression,
    /// Its value.
    pub formula: Expression,
}

/// An inequality. It displays as one, and serialises as [`positive`](Self::positive).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Condition {
    /// The left side.
    pub left: Expression,
    /// How the sides compare.
    pub relation: Relation,
    /// The right side.
    pub right: Expression,
    /// The greater side less the smaller; for sides that differ, the square of their difference.
    pub positive: Expression,
}

/// How the sides of a [`Condition`] compare. It displays as in the model language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// `>`.
    Greater,
    /// `<`.
    Less,
    /// `>=`. It occurs only in a [`Case`] and in the region.
    AtLeast,
    /// `<=`. It occurs only in a [`Case`].
    AtMost,
    /// `!=`.
    Differs,
}

/// A fixed point, or all the solutions of its equations.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Point {
    /// Such as `E2`.
    pub name: String,
    /// A formula for each variable. A coordinate that stays implicit is its own name.
    pub state: Vec<Expression>,
    /// Each is 0: what the implicit coordinates satisfy.
    pub equations: Vec<Expression>,
    /// Where all hold, the point is real, lies in the region, and differs from the other points.
    pub exists: Vec<Condition>,
    /// The Jacobian there, by rows, unless the multipliers are given.
    pub jacobian: Option<Vec<Vec<Expression>>>,
    /// The multipliers, if all have formulas without radicals.
    pub multipliers: Option<Vec<Expression>>,
    /// Otherwise, the factors of the characteristic polynomial.
    pub characteristic: Vec<Characteristic>,
    /// Where it exists, it is a sink exactly if all hold. `None` if they are not known.
    pub stable: Option<Vec<Condition>>,
    /// For one or two variables, when it is a sink, a saddle and a source.
    pub cases: Vec<Case>,
    /// Where a multiplier crosses the unit circle.
    pub thresholds: Vec<Threshold>,
    /// What is left out, and why.
    pub note: Option<String>,
}

/// A factor λᵐ + c₁λᵐ⁻¹ + … + cₘ of a characteristic polynomial.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Characteristic {
    /// The step h of a map x + h·f(x). The polynomial is then that of ∂f/∂x, and each of its roots
    /// μ gives a multiplier 1 + hμ.
    pub step: Option<Expression>,
    /// c₁ to cₘ.
    pub coefficients: Vec<Expression>,
}

/// Conditions that suffice for a type of fixed point. A type may have several cases.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Case {
    /// The type.
    pub stability: Type,
    /// All of these hold. They serialise as inequalities.
    #[serde(serialize_with = "in_words")]
    pub when: Vec<Condition>,
}

/// Where the multipliers lie. It displays and serialises in kebab case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Type {
    /// All inside the unit circle.
    Sink,
    /// All outside.
    Source,
    /// Some of each.
    Saddle,
    /// One on it.
    NonHyperbolic,
}

/// Where a fixed point bifurcates.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Threshold {
    /// What happens there, generically.
    pub kind: ThresholdKind,
    /// It is 0 there.
    pub equation: Expression,
    /// The value there of [`Theorems::wrt`], if the equation could be solved for it.
    pub formula: Option<Expression>,
    /// What must hold there, besides that the point exists or is just appearing.
    pub when: Vec<Condition>,
    /// The normal-form coefficient, for an eigenvector of unit length, if it is short.
    pub coefficient: Option<Expression>,
}

/// The kind of a [`Threshold`]. It displays and serialises in kebab case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ThresholdKind {
    /// A multiplier 1, where two points meet and vanish.
    Fold,
    /// A multiplier 1, where two points pass through each other.
    Transcritical,
    /// A multiplier 1, where a pair of points leaves on one side.
    Pitchfork,
    /// A multiplier −1.
    Flip,
    /// A complex pair on the unit circle.
    NeimarkSacker,
    /// A multiplier on the unit circle, where for all parameters no generic normal form applies.
    Degenerate,
}

/// The split of the invaders' equations from which the reproduction number comes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct NextGeneration {
    /// The name of the point that is invaded.
    pub point: String,
    /// For each invader, the terms of its next value that involve a variable other than the
    /// invaders. If no invader has such a term, those that involve another invader.
    pub new_infections: Vec<Named>,
    /// For each invader, the other terms.
    pub transitions: Vec<Named>,
}

impl std::fmt::Display for Theorems {
    /// Each point with where it exists, where it is a sink, and its thresholds.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        fn list(items: &[impl ToString], between: &str) -> String {
            items.iter().map(ToString::to_string).collect::<Vec<_>>().join(between)
        }
        let all = |conditions: &[Condition]| match conditions {
            [] => "always".to_owned(),
            _ => format!("where {}", list(conditions, " and ")),
        };
        let some = if self.complete { "Every fixed point" } else { "Some fixed points" };
        write!(f, "{some}, {}", all(&self.assumptions))?;
        self.definitions.iter().try_for_each(|d| write!(f, "\n  {} = {}", d.name, d.formula))?;
        self.reproduction_number.iter().try_for_each(|number| write!(f, "\n  R0 = {number}"))?;
        for point in &self.points {
            let (state, exists) = (list(&point.state, ", "), all(&point.exists));
            write!(f, "\n  {} = ({state}) exists {exists}", point.name)?;
            point.equations.iter().try_for_each(|zero| write!(f, "\n    with {zero} = 0"))?;
            point.stable.iter().try_for_each(|sink| write!(f, "\n    sink {}", all(sink)))?;
            for Threshold { kind, equation, when, .. } in &point.thresholds {
                write!(f, "\n    {kind} at {equation} = 0, {}", all(when))?;
            }
        }
        self.warnings.iter().try_for_each(|warning| write!(f, "\n  Warning: {warning}"))
    }
}

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Display for Relation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Greater => ">",
            Self::Less => "<",
            Self::AtLeast => ">=",
            Self::AtMost => "<=",
            Self::Differs => "!=",
        })
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.left, self.relation, self.right)
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl Display for ThresholdKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl Serialize for Expression {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(&self.text)
    }
}

impl Serialize for Condition {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        self.positive.serialize(to)
    }
}

fn in_words<S: Serializer>(conditions: &[Condition], to: S) -> Result<S::Ok, S::Error> {
    to.collect_seq(conditions.iter().map(Condition::to_string))
}
