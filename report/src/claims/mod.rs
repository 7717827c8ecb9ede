//! Printed values beside computed ones.

mod latex;

use std::io::{self, Write};

use dmap::num_complex::Complex64;
use dmap::proof::Enclosure;
use dmap::verify::{Case, Claim, Report, Verdict};

use crate::format::{self, Caller, Csv, Document, Field, Render};
use crate::number;

const HEADER: [&str; 6] = ["quantity", "printed", "computed", "difference", "sign", "verdict"];
/// A table cuts a longer formula short.
const CELL: usize = 30;
/// A smaller relative difference is rounding, whose digits depend on the processor.
const ROUNDING: f64 = 1e-10;

/// The verdicts on a paper's claims, to be written.
#[derive(serde::Serialize)]
pub struct Verified<'a> {
    /// What the user calls the claims.
    #[serde(skip)]
    pub name: &'a str,
    /// The model's state variables.
    pub variables: Vec<&'a str>,
    /// How many of them have an equation; the summary shows those.
    #[serde(skip)]
    pub own: usize,
    /// The verdicts.
    #[serde(flatten)]
    pub report: &'a Report,
}

impl Render for Verified<'_> {
    fn document(&self) -> Document {
        let mut document = Document::default();
        document.title(format!("Claims of {}", self.name));
        for (case, claims) in self.cases() {
            document.heading(format!("{}: {}", case.name, self.place(case)));
            document.table(HEADER, claims.iter().map(row));
            for reading in claims.iter().filter_map(|claim| claim.read_as.as_ref()) {
                document.paragraph(format!("LaTeX read as: {reading}"));
            }
            claims
                .iter()
                .flat_map(|claim| remarks(claim, case))
                .for_each(|r| document.paragraph(r));
        }
        document.heading("Summary");
        document.warnings(&self.report.warnings);
        document.paragraph(summary(self.report));
        document
    }

    fn csv(&self, csv: &mut Csv<'_>) -> io::Result<()> {
        let header = "case quantity line verdict printed printed_value printed_im computed \
            computed_im relative_difference sign_agrees proved low high known note formula";
        csv.header(header.split(' '))?;
        self.report.claims.iter().try_for_each(|claim| {
            let [printed, computed] = [claim.printed_value, claim.computed].map(Complex64::from);
            csv.row([
                Field::Text(&claim.case),
                Field::Formula(&claim.quantity),
                Field::Count(claim.line),
                Field::Text(&claim.verdict.to_string()),
                Field::Formula(&claim.printed),
                Field::Number(printed.re),
                Field::Number(printed.im),
                Field::Number(computed.re),
                Field::Number(computed.im),
                Field::Number(claim.relative_difference),
                claim.sign_agrees.into(),
                claim.proved.into(),
                claim.enclosure.map(|bounds| bounds.low).into(),
                claim.enclosure.map(|bounds| bounds.high).into(),
                claim.known.into(),
                claim.note.as_deref().map_or(Field::Empty, Field::Text),
                claim.formula.as_deref().map_or(Field::Empty, Field::Formula),
            ])
        })
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        format::json(out, self)
    }

    fn latex(&self, _: &Caller) -> String {
        latex::render(self)
    }
}

impl Verified<'_> {
    /// Each case with its claims.
    fn cases(&self) -> impl Iterator<Item = (&Case, &[Claim])> {
        let mut rest = &self.report.claims[..];
        self.report.cases.iter().map(move |case| {
            let claims;
            (claims, rest) = rest.split_at(rest.iter().take_while(|c| c.case == case.name).count());
            (case, claims)
        })
    }

    fn place(&self, case: &Case) -> String {
        let names = number::names(&self.variables[..self.own]);
        let state = number::point(&case.state[..self.own]);
        let value =
            |name: &str| Some(format!(", {name} = {}", number::short(case.parameters.get(name)?)));
        let value = case.vary.as_deref().and_then(value).unwrap_or_default();
        format!("{} at {names} = {state}{value}", case.at)
    }
}

fn row(claim: &Claim) -> Vec<String> {
    let sides = [shortened(&claim.quantity), shortened(&claim.printed)];
    sides.into_iter().chain(verdict_cells(claim)).collect()
}

/// The cells that follow the two sides.
fn verdict_cells(claim: &Claim) -> [String; 4] {
    let difference = match claim.relative_difference {
        relative if relative < ROUNDING => format!("<{ROUNDING:e}"),
        relative if relative.is_finite() => format!("{relative:.1e}"),
        _ => String::new(),
    };
    let verdict = match (claim.verdict, claim.known, claim.proved) {
        (Verdict::Agrees, false, _) => "agrees",
        (Verdict::Agrees, true, _) => "AGREES, but marked as known to differ",
        (Verdict::Differs, true, true) => "differs (known, proved)",
        (Verdict::Differs, true, false) => "differs (known)",
        (Verdict::Differs, false, true) => "DIFFERS (proved)",
        (Verdict::Differs, false, false) => "DIFFERS",
    };
    let sign = match (claim.verdict, claim.sign_agrees) {
        _ if !Complex64::from(claim.printed_value).is_finite() => "",
        (Verdict::Differs, true) => "same",
        (Verdict::Agrees, true) => "",
        (_, false) => "other",
    };
    [computed(claim), difference, sign.into(), verdict.into()]
}

fn shortened(text: &str) -> String {
    match text.chars().count() {
        ..=CELL => text.to_owned(),
        _ => format!("{}…", text.chars().take(CELL - 1).collect::<String>().trim_end()),
    }
}

/// With a digit more than is printed, so that the last one can be judged.
fn computed(claim: &Claim) -> String {
    let value = Complex64::from(claim.computed);
    if value.im != 0.0 || claim.is_formula {
        return number::complex(value);
    }
    let printed = claim.printed.chars().skip_while(|c| !('1'..='9').contains(c));
    let digits = printed.filter(|c| *c != '.').take_while(char::is_ascii_digit).count();
    number::rounded(value.re, (digits + 1).clamp(6, 15))
}

/// What there is to say of a claim that differs, or that was expected to.
fn remarks(claim: &Claim, case: &Case) -> Vec<String> {
    let Claim { quantity, line, .. } = claim;
    if claim.verdict == Verdict::Agrees && !claim.known {
        return Vec::new();
    }
    let place = if claim.passed() { String::new() } else { format!("Line {line}: ") };
    let mut remark = format!("{place}{quantity} {}", finding(claim, case));
    if claim.verdict == Verdict::Agrees {
        return vec![remark];
    }
    remark.extend(claim.note.iter().map(|note| format!(" Note: {note}")));
    let formula = claim.formula.iter().map(|formula| format!("Derived: {quantity} = {formula}"));
    std::iter::once(remark).chain(formula).collect()
}

/// What such a remark says after naming the quantity.
fn finding(claim: &Claim, case: &Case) -> String {
    if claim.verdict == Verdict::Agrees {
        return "now agrees; remove its `known`.".into();
    }
    let mut finding = "differs from the ".to_owned();
    finding += &match (&claim.counterexample, Complex64::from(claim.printed_value)) {
        (Some(nearby), _) => {
            let moved =
                nearby.iter().filter(|(name, value)| case.parameters.get(name) != Some(*value));
            let moved = moved.map(|(name, value)| format!("{name} = {}", number::short(value)));
            let moved = moved.collect::<Vec<_>>().join(", ");
            format!("formula as transcribed, which holds at this point but not at {moved}.")
        }
        (_, value) if !value.is_finite() => {
            "formula as transcribed, which is not defined here.".into()
        }
        (_, value) if claim.is_formula => {
            format!("formula as transcribed, which gives {}.", number::complex(value))
        }
        _ => format!("value as transcribed, {}.", claim.printed),
    };
    let is_real = Complex64::from(claim.computed).im == 0.0;
    if let Some(bounds) = claim.enclosure.filter(|_| claim.proved && is_real) {
        finding += &format!(" The true value is proved to lie in {}.", outwards(bounds));
    }
    finding
}

/// Bounds of eight digits that hold the given ones.
fn outwards(Enclosure { low, high, .. }: Enclosure) -> String {
    let end = |end: f64, side: f64| {
        let unit = 10f64.powf(end.abs().log10().floor() - 7.0);
        number::rounded(end + side * 0.51 * unit, 8)
    };
    format!("[{}, {}]", end(low, -1.0), end(high, 1.0))
}

fn summary(report: &Report) -> String {
    let count =
        |wanted: &dyn Fn(&Claim) -> bool| report.claims.iter().filter(|c| wanted(c)).count();
    let (all, differ) = (report.claims.len(), count(&|claim| claim.verdict == Verdict::Differs));
    let known = count(&|claim| claim.known && claim.passed());
    let differences = match differ {
        0 => String::new(),
        _ => format!(" Differences: {differ} ({known} known, {} proved).", count(&|c| c.proved)),
    };
    let outcome = match count(&|claim| !claim.passed()) {
        0 => "Every verdict is as expected.".to_owned(),
        unexpected => format!("Unexpected verdicts: {unexpected}."),
    };
    format!("Claims that agree: {} of {all}.{differences} {outcome}", all - differ)
}
