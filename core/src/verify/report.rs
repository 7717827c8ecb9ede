//! What checking a claims file returns.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use crate::Parameters;
use crate::normal_form::Coefficient;
use crate::proof::Enclosure;

/// The verdict on every claim of a file.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// Whether every verdict is the expected one.
    pub passed: bool,
    /// The point of each case.
    pub cases: Vec<Case>,
    /// Every claim, in the order of the file.
    pub claims: Vec<Claim>,
    /// What weakens a verdict.
    pub warnings: Vec<String>,
}

/// The point at which the claims of one case were checked.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Case {
    /// Its name, which no other case of the file has.
    pub name: String,
    /// What kind of point it is, in the word of the file's `at`.
    pub at: String,
    /// The parameter that was moved onto the bifurcation.
    pub vary: Option<String>,
    /// Every parameter, the varied one at the bifurcation.
    pub parameters: Parameters,
    /// The fixed point.
    pub state: Vec<f64>,
}

/// One printed number or formula, checked.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Claim {
    /// The name of its case.
    pub case: String,
    /// Its left side, as typed.
    pub quantity: String,
    /// Its line in the file, from 1.
    pub line: usize,
    /// Whether the two sides agree.
    pub verdict: Verdict,
    /// Its right side, as typed.
    pub printed: String,
    /// Both sides in the model language, if a formula in either was LaTeX.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub read_as: Option<String>,
    /// Whether the right side is a formula, which must also hold at nearby parameter sets.
    pub is_formula: bool,
    /// The right side at the case's point; NaN where a formula is not defined.
    pub printed_value: Coefficient,
    /// The left side at the case's point.
    pub computed: Coefficient,
    /// |printed − computed|/|computed|, and 0 where they are equal.
    pub relative_difference: f64,
    /// Whether the two have the same sign; of both parts, if they are complex.
    pub sign_agrees: bool,
    /// For a formula that differs, the right one in the model language, where there is a closed form.
    pub formula: Option<String>,
    /// For a formula that holds at the case's point, nearby parameters at which it does not.
    pub counterexample: Option<Parameters>,
    /// Whether the file marks it as a known difference.
    pub known: bool,
    /// What the file says of a known difference.
    pub note: Option<String>,
    /// Whether interval arithmetic proves that the two sides differ by more than the tolerance.
    pub proved: bool,
    /// Proved bounds on `computed`, or on its real part.
    pub enclosure: Option<Enclosure>,
}

/// Whether what is printed holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// It holds, to its last digit or as a formula.
    Agrees,
    /// It does not.
    Differs,
}

impl Display for Verdict {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Agrees => "agrees",
            Self::Differs => "differs",
        })
    }
}

impl Claim {
    /// Whether it agrees, or differs if it is marked as a known difference.
    pub fn passed(&self) -> bool {
        self.known == (self.verdict == Verdict::Differs)
    }
}

impl Report {
    /// For tests.
    ///
    /// # Panics
    /// Unless every verdict is the expected one, with a line for each that is not.
    #[track_caller]
    pub fn assert_passed(&self) {
        let failure = |claim: &Claim| {
            let Claim { line, case, quantity, verdict, printed, computed, .. } = claim;
            let mark = if claim.known { ", but is marked as a known difference" } else { "" };
            let right = claim.formula.as_ref().map_or(String::new(), |text| format!(" = {text}"));
            format!(
                "\nline {line}, {case}: {quantity} {verdict}{mark}: printed {printed}, computed \
                 {computed}{right}"
            )
        };
        let failures: String = self.claims.iter().filter(|c| !c.passed()).map(failure).collect();
        assert!(failures.is_empty(), "unexpected verdicts:{failures}");
    }
}
