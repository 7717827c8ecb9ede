//! Seasons: a map that repeats after a period is the composition of the steps of one period.

use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use super::assemble::Assembly;
use super::ast::{Kind, Statement};
use super::indices::each_part;
use super::parts::Parts;
use super::{Result, builtin};
use crate::{Binary, Definition, Diagnostic, Forcing, Graph, Id, Node, Span, Tape, Unary, limits};

/// Steps one period apart count as equal to this relative difference. It lets π have seven digits.
const REPEATS: f64 = 1e-6;

pub(super) struct Period {
    pub steps: usize,
    /// The `period` statement, or else the last `seasons`.
    span: Span,
    is_declared: bool,
}

impl Assembly<'_> {
    /// The period that is declared, or else the least that holds all seasons.
    pub fn period(
        &mut self,
        parts: &Parts<'_>,
        statements: &[Statement],
    ) -> Result<Option<Period>> {
        let mut period = None;
        if let Some(typed) = parts.period {
            let (id, span) = (self.lower(typed, &[])?, typed.span.clone());
            let whole = self.model.graph.value(id).filter(|x| x.fract() == 0.0 && *x >= 1.0);
            let Some(steps) = whole else {
                return Err(Diagnostic::new(span, "a period is a fixed whole number of steps")
                    .help("write `period 12`, or name the number with `let`: it cannot be a parameter"));
            };
            period = Some(Period {
                steps: within_limit(steps as usize, &span)?,
                span,
                is_declared: true,
            });
        }
        let mut seasons = Vec::new();
        if !self.model.scope.declares(builtin::SEASONS) {
            each_part(statements, |part, _| match &part.kind {
                Kind::Call(name, values) if name.text == builtin::SEASONS => {
                    seasons.push((values.len().max(1), part.span.clone()));
                }
                _ => {}
            });
        }
        for (count, span) in seasons {
            let steps = match &period {
                Some(period) if period.steps.is_multiple_of(count) => continue,
                Some(Period { steps, is_declared: true, .. }) => {
                    let message = format!("{count} seasons do not fit a period of {steps}");
                    return Err(Diagnostic::new(span, message)
                        .help("the period must be a multiple of the number of seasons"));
                }
                Some(period) => period.steps,
                None => 1,
            };
            let common = (1..=count).map(|k| k * steps).find(|n| n.is_multiple_of(count));
            let steps = within_limit(common.unwrap_or(count), &span)?;
            period = Some(Period { steps, span, is_declared: false });
        }
        Ok(period)
    }
}

fn within_limit(steps: usize, span: &Span) -> Result<usize> {
    if steps <= limits::PERIOD {
        return Ok(steps);
    }
    let message = format!("this period is past the limit of {} steps", limits::PERIOD);
    Err(Diagnostic::new(span.clone(), message).help(WITHOUT_PERIOD))
}

const WITHOUT_PERIOD: &str = "for orbits, sweeps and charts, use the time index without a period";

/// Makes `model`, whose equations read the time as the state after the last, the map of one period.
pub(super) fn compose(model: &mut Definition, period: &Period, clock: String) -> Result<()> {
    let (step, n) = (model.next.clone(), model.dimension());
    model.warnings.extend(mismatch(model, period));
    let graph = &mut model.graph;
    let too_large = || {
        let message = format!("one period is past the limit of {} operations", limits::MODEL_NODES);
        Err(Diagnostic::new(period.span.clone(), message).help(WITHOUT_PERIOD))
    };
    // Choosing among the seasons takes work that leaves no operation behind.
    if graph.reachable(&step, |_| true).len() * period.steps > limits::DERIVED_NODES {
        return too_large();
    }
    let (t, states) = (graph.state(n), (0..n).map(|i| graph.state(i)).collect::<Vec<_>>());
    for k in 0..period.steps {
        let now = graph.integer(k as i64);
        let season = graph.substitute_with_holes(&step, &[(t, now)]);
        let season = with_rational_cosines(graph, &season);
        let pairs: Vec<_> = states.iter().copied().zip(model.next.iter().copied()).collect();
        model.next = if k == 0 { season } else { graph.substitute(&season, &pairs) };
        if graph.size() > limits::MODEL_NODES {
            return too_large();
        }
    }
    model.forcing = Some(Forcing::Periodic { period: period.steps, clock, step });
    Ok(())
}

/// A warning if the equations seem not to have this period. The time wraps, so they need not.
fn mismatch(model: &Definition, period: &Period) -> Option<Diagnostic> {
    let (graph, n, steps) = (&model.graph, model.dimension(), period.steps);
    let warning = |message: String| Diagnostic::new(period.span.clone(), message);
    let timed = graph.reachable(&model.next, |id| graph.states_read(id) >> n & 1 == 1);
    if timed.is_empty() && steps > 1 {
        return Some(
            warning("nothing depends on the time".into())
                .help(format!("the analyses are of the map applied {steps} times")),
        );
    }
    let is_wave = |id| matches!(graph.node(id), Node::Unary(Unary::Sin | Unary::Cos, _));
    let defaults = model.parameters.iter().map(|p| p.default.as_ref().map_or(0.7, |x| x.value()));
    let (tape, defaults) = (Tape::new(graph, &model.next), defaults.collect::<Vec<_>>());
    let at = |t: usize| {
        let state = (0..n).map(|i| 0.3 + 0.01 * i as f64).chain([t as f64]);
        tape.eval(&state.collect::<Vec<_>>(), &defaults)
    };
    let differs =
        |t| at(t).into_iter().zip(at(t + steps)).any(|(a, b)| (a - b).abs() > REPEATS * a.abs());
    ((!period.is_declared || timed.into_iter().any(is_wave)) && (0..2).any(differs)).then(|| {
        warning(format!("the equations do not repeat after {steps} steps"))
            .help(format!("the time runs from 0 to {} and then starts again", steps - 1))
    })
}

/// `roots`, with the exact value for each sine and cosine that is rational, such as cos π.
fn with_rational_cosines(graph: &mut Graph, roots: &[Id]) -> Vec<Id> {
    let mut pairs = Vec::new();
    for id in graph.reachable(roots, |_| true) {
        let Node::Unary(op @ (Unary::Sin | Unary::Cos), angle) = graph.node(id) else { continue };
        let Some((_, half_turns)) = in_pi(graph, angle, 0).filter(|a| a.0.is_zero()) else {
            continue;
        };
        let twelfths = half_turns * BigRational::from_integer(6.into());
        let Some(twelfths) = twelfths.to_i32().filter(|_| twelfths.is_integer()) else { continue };
        let twice =
            match (i64::from(twelfths) - if op == Unary::Sin { 3 } else { 0 }).rem_euclid(12) {
                0 => 2,
                2 | 10 => 1,
                3 | 9 => 0,
                4 | 8 => -1,
                6 => -2,
                _ => continue,
            };
        pairs.push((id, graph.constant(BigRational::new(twice.into(), 2.into()))));
    }
    graph.substitute_with_holes(roots, &pairs)
}

/// The rationals of a + bπ, if the short expression at `id` is that.
fn in_pi(graph: &Graph, id: Id, depth: usize) -> Option<(BigRational, BigRational)> {
    const DEPTH: usize = 6;
    let of = |id| (depth < DEPTH).then(|| in_pi(graph, id, depth + 1)).flatten();
    graph.value(id)?;
    match graph.node(id) {
        Node::Pi => Some((BigRational::zero(), BigRational::one())),
        Node::Named(_, x) => of(x),
        Node::Unary(Unary::Neg, x) => of(x).map(|(a, b)| (-a, -b)),
        Node::Binary(op, x, y) => {
            let ((a, b), (c, d)) = (of(x)?, of(y)?);
            match op {
                Binary::Add => Some((a + c, b + d)),
                Binary::Sub => Some((a - c, b - d)),
                Binary::Mul if b.is_zero() || d.is_zero() => Some((&a * &c, a * d + b * c)),
                Binary::Div if d.is_zero() && !c.is_zero() => Some((a / &c, b / c)),
                _ => None,
            }
        }
        _ => graph.as_constant(id).map(|c| (c.exact.clone(), BigRational::zero())),
    }
}
