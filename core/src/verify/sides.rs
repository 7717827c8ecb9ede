//! One claim: its two sides on a tape, and whether they agree.

use dmap_symbolic::{Graph, Id, Tape, complex, language, names};
use num_complex::Complex64;

use super::file::{Claim, Parsed, Text};
use super::numeral::Numeral;
use super::scope::Scope;
use super::tolerance::RELATIVE;
use super::values::Values;
use crate::numeric::interval::Interval;

/// What the right side of a claim is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Printed {
    /// Good to its last digit.
    Numeral(Numeral),
    /// An exact number, such as `4/3` or `1 + sqrt(6)`.
    Constant,
    /// It must also hold nearby.
    Formula,
}

pub(super) struct Sides {
    pub printed: Printed,
    /// The left side, in symbols.
    pub quantity: Id,
    pub is_complex: [bool; 2],
    /// The real and imaginary part of the left side, then of the right.
    tape: Tape,
    /// Those of the left side from what the macro has compiled; NaN where it has not.
    compiled: Tape,
}

/// The two sides at one point.
pub(super) struct Comparison {
    pub computed: Complex64,
    pub printed: Complex64,
    pub agrees: bool,
    /// Whether the sides are proved to differ.
    pub proved: bool,
    /// Proved bounds on the real part of the left side.
    pub enclosure: Option<Interval>,
}

impl Sides {
    pub fn new(claim: &Claim, scope: &mut Scope<'_>) -> Parsed<Self> {
        let quantity = scope.expression(&claim.quantity)?;
        let left = parts(scope, quantity, &claim.quantity)?;
        let text = &claim.printed;
        let (printed, right) = match Numeral::parse(&text.text, |name| scope.declares(name)) {
            Some(numeral) => (Printed::Numeral(numeral), [Graph::ZERO; 2]),
            None => {
                let node = scope.expression(text)?;
                let used = language::names_in(&text.text)?;
                let is_constant = used.iter().all(|name| {
                    let name = names::spelled(&name.text);
                    matches!(&*name, "pi" | "i") && !scope.declares(&name)
                });
                let printed = if is_constant { Printed::Constant } else { Printed::Formula };
                (printed, parts(scope, node, text)?)
            }
        };
        let symbols = scope.symbols();
        let (compiled, graph) = (symbols.compiled(quantity), &mut symbols.model.graph);
        let compiled = complex::parts(graph, compiled, symbols.i).unwrap_or(left);
        let [tape, compiled] =
            [&[left, right].concat()[..], &compiled].map(|roots| Tape::new(graph, roots));
        let is_complex = [left, right].map(|[_, im]| im != Graph::ZERO);
        Ok(Self { printed, quantity, is_complex, tape, compiled })
    }

    /// The number of subexpressions.
    pub fn size(&self) -> usize {
        self.tape.ops().len()
    }

    /// The four parts, by the compiled formulas where those and the closed form have a value.
    fn numbers(&self, values: &Values<'_>) -> Vec<f64> {
        let mut parts = values.numbers(&self.tape);
        for (part, compiled) in parts.iter_mut().zip(values.numbers(&self.compiled)) {
            if part.is_finite() && compiled.is_finite() {
                *part = compiled;
            }
        }
        parts
    }

    /// Whether a formula fails at a point. It says nothing where it is not real, as past the zero
    /// of a discriminant.
    pub fn fails(&self, values: &Values<'_>) -> bool {
        let [computed, printed] = both(&self.numbers(values));
        let is_real = computed.is_finite() && printed.is_finite();
        is_real && !is_close(computed, printed) && !self.compare(values).agrees
    }

    /// Proved bounds decide where there are any, so that the error of a located point cannot.
    pub fn compare(&self, values: &Values<'_>) -> Comparison {
        let mut bounds = values.enclosed(&self.tape);
        // Where terms cancel, the rounding of the computed value can reach the printed digits.
        let is_blurred = |x: &Interval| x.width() > RELATIVE * x.magnitude();
        if matches!(self.printed, Printed::Numeral(_)) && bounds.iter().flatten().any(is_blurred) {
            values.sharpen(&self.tape, &mut bounds);
        }
        let within = |(x, range): (f64, &Option<Interval>)| {
            range.map_or(x, |range| x.clamp(range.lo(), range.hi()))
        };
        let parts: Vec<_> = self.numbers(values).into_iter().zip(&bounds).map(within).collect();
        let [computed, mut printed] = both(&parts);
        let (agrees, proved) = match self.printed {
            Printed::Numeral(numeral) => {
                printed = numeral.value(computed);
                let is_outside = |(re, im)| numeral.is_outside([re, im]);
                (numeral.agrees(computed), bounds[0].zip(bounds[1]).is_some_and(is_outside))
            }
            _ => match overlap(&bounds) {
                Some(meet) => (meet, !meet),
                // Where terms cancel, the sides may differ by what rounding and locating leave.
                None => {
                    let is_noise = || overlap(&values.error_ranges(&self.tape)) == Some(true);
                    (is_close(computed, printed) || is_noise(), false)
                }
            },
        };
        let agrees = agrees && printed.is_finite();
        Comparison { computed, printed, agrees, proved, enclosure: bounds[0] }
    }
}

/// The two sides, from their four parts. Adding zero turns −0 into 0.
fn both(parts: &[f64]) -> [Complex64; 2] {
    [0, 2].map(|at| Complex64::new(parts[at] + 0.0, parts[at + 1] + 0.0))
}

fn is_close(computed: Complex64, printed: Complex64) -> bool {
    (printed - computed).norm() <= RELATIVE * computed.norm()
}

/// Whether the bounds on the two sides come within the tolerance, if all four parts have bounds.
fn overlap(bounds: &[Option<Interval>]) -> Option<bool> {
    let left = [bounds[0]?, bounds[1]?];
    let tolerance = RELATIVE * left[0].magnitude().hypot(left[1].magnitude());
    let [re, im] = left.map(|part| part.widened(tolerance));
    Some(re.touches(bounds[2]?) & im.touches(bounds[3]?))
}

fn parts(scope: &mut Scope<'_>, node: Id, text: &Text) -> Parsed<[Id; 2]> {
    let symbols = scope.symbols();
    let node = symbols.expanded(node);
    complex::parts(&mut symbols.model.graph, node, symbols.i).ok_or_else(|| {
        text.fault("a function is applied to a complex value")
            .help("complex values take `+ - * /`, whole powers and `abs`")
    })
}
