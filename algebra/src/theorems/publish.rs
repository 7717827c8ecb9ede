//! What was found, as printed formulas.

use dmap_symbolic::Id;
use dmap_symbolic::formula::Formula;

use super::faces::Found;
use super::reproduction::Invasion;
use super::results::{
    Case, Characteristic, Condition, Expression, Named, NextGeneration, Point, Relation, Theorems,
    Threshold,
};
use super::setting::Setting;
use super::site::Test;
use super::{Finding, Local, Problem, Range};
use crate::ratio::Ratio;
use crate::write::{Writer, printed};

const TOO_LONG: &str = "the model's formulas are too long to print";
/// An inequality of no more terms than this has some on each side.
const SIDED_TERMS: usize = 4;

struct Publisher<'a> {
    setting: &'a Setting<'a>,
    writer: Writer<'a>,
}

pub fn theorems(
    problem: &Problem<'_>,
    setting: &Setting<'_>,
    found: &Found<'_>,
    findings: &[Finding<'_>],
    invasion: &Option<Result<Invasion, &'static str>>,
) -> Result<Theorems, String> {
    let all: Vec<_> = findings.iter().flat_map(Finding::ratios).collect();
    let writer = Writer::new(setting.ring, &setting.short, problem.model, &all);
    let mut publisher = Publisher { setting, writer };
    let label = |number: usize| label(problem, number);
    // The last point is as a rule the interior one, and is to have the plainest names.
    let points = findings.iter().enumerate().rev();
    let mut points: Vec<_> =
        points.map(|(at, f)| publisher.point(label(at), f, &found.generic)).collect();
    points.reverse();
    let differs = |ratio: &Ratio| Test::new(ratio.clone(), Relation::Differs);
    let mut theorems = Theorems {
        variables: problem.model.state_names().map(str::to_owned).collect(),
        wrt: setting.wrt.map(|w| publisher.one(&Ratio::variable(w)).text),
        assumptions: publisher.all(setting.assumptions.iter().cloned().map(Test::positive)),
        nonzero: publisher.all(found.generic.iter().map(differs)),
        complete: !found.has_dropped && !setting.pieces.iter().any(|piece| piece.has_choice),
        points,
        warnings: warnings(problem, setting, found, findings),
        ..Theorems::default()
    };
    publisher.writer.has_stars = false;
    theorems.region = publisher.all(region(setting));
    match invasion {
        Some(Ok(invasion)) => {
            let point = label(invasion.point);
            if invasion.is_ambiguous {
                let warning = "several fixed points are without the invaders: the reproduction number is that of";
                theorems.warnings.push(format!("{warning} {point}"));
            }
            let [new_infections, transitions] = [0, 1].map(|part| {
                let named = invasion.split.iter().map(|(i, parts)| Named {
                    name: publisher.one(&Ratio::variable(*i)),
                    formula: publisher.writer.expression(&parts[part]),
                });
                named.collect()
            });
            publisher.writer.has_stars = true;
            theorems.reproduction_number = Some(publisher.one(&invasion.number));
            theorems.next_generation = Some(NextGeneration { point, new_infections, transitions });
        }
        Some(Err(why)) => theorems.warnings.push(format!("there is no reproduction number: {why}")),
        None => {}
    }
    if publisher.writer.has_failed {
        return as_written(problem);
    }
    Ok(Theorems { definitions: publisher.writer.definitions, ..theorems })
}

/// E0, E1 and so on, or P0 if the model has an E.
fn label(problem: &Problem<'_>, number: usize) -> String {
    let is_free = |letter: &&str| {
        ["", "0", "1"].iter().all(|n| problem.model.lookup(&format!("{letter}{n}")).is_none())
    };
    format!("{}{number}", ["E", "P", "Q"].into_iter().find(is_free).unwrap_or("X"))
}

fn region(setting: &Setting<'_>) -> impl Iterator<Item = Test> {
    let relation = |is_strict| if is_strict { Relation::Greater } else { Relation::AtLeast };
    let sides = setting.ranges.iter().enumerate().filter(|side| *side.1 != Range::Real);
    let sides = sides.map(|(i, range)| (Ratio::variable(i), *range == Range::Positive));
    sides
        .chain(setting.restrictions.clone())
        .map(move |(ratio, strict)| Test::new(ratio, relation(strict)))
}

fn warnings(
    problem: &Problem<'_>,
    setting: &Setting<'_>,
    found: &Found<'_>,
    findings: &[Finding<'_>],
) -> Vec<String> {
    let mut all = Vec::new();
    for face in &found.undefined {
        let names: Vec<_> = face.iter().map(|&i| problem.model.states[i].name.as_str()).collect();
        all.push(format!(
            "the map is not defined where {} = 0, so no fixed point lies there",
            names.join(" = ")
        ));
    }
    for (at, _) in findings.iter().enumerate().filter(|finding| finding.1.site.case.is_capped) {
        all.push(format!(
            "{} stays implicit: elimination passed the limit on work",
            label(problem, at)
        ));
    }
    if found.has_dropped {
        all.push(
            "some fixed points may be missing: they passed the limit on work or on their number"
                .into(),
        );
    }
    if setting.pieces.iter().any(|piece| piece.has_choice) {
        all.push(
            "fixed points are missing where a branch of an `if` that is not taken is not defined"
                .into(),
        );
    }
    if setting.pieces.iter().any(|piece| piece.is_rough) {
        all.push("the conditions for stability hold away from the map's corners and jumps".into());
    }
    if setting.pieces.len() > 1 {
        all.push("a point may also appear or vanish on a border between the map's pieces, which is no threshold here".into());
    }
    let is_real = |base: &Ratio| {
        base.variables().iter().any(|&v| setting.ranges.get(v) == Some(&Range::Real))
    };
    if setting.pieces.iter().flat_map(|piece| &piece.bases).any(is_real) {
        all.push("a power whose exponent is not a whole number as written is taken to have no negative base".into());
    }
    all
}

/// The fixed-point equations as the model has them, for a model too large for the algebra.
pub fn as_written(problem: &Problem<'_>) -> Result<Theorems, String> {
    let mut model = problem.model.clone();
    let states: Vec<Id> = (0..model.dimension()).map(|i| model.graph.state(i)).collect();
    let residuals = problem.model.next.iter().zip(&states).map(|(&f, &x)| model.graph.sub(f, x));
    let residuals: Vec<Id> = residuals.collect();
    let all = |nodes: &[Id]| {
        let formulas = Formula::as_written(&model, nodes).into_iter();
        formulas.map(|f| Some(printed(&f?.starred(&states)))).collect::<Option<_>>().ok_or(TOO_LONG)
    };
    let point = Point {
        name: label(problem, 0),
        state: all(&states)?,
        equations: all(&residuals)?,
        note: Some("the model is too large for exact algebra, or is nowhere defined".into()),
        ..Point::default()
    };
    let warning = "the model passes the limit on size or on work: its fixed points stay implicit, \
                   and are not restricted to its region";
    let variables = model.state_names().map(str::to_owned).collect();
    Ok(Theorems {
        variables,
        points: vec![point],
        warnings: vec![warning.into()],
        ..Theorems::default()
    })
}

impl Publisher<'_> {
    fn one(&mut self, ratio: &Ratio) -> Expression {
        self.writer.expression(std::slice::from_ref(ratio))
    }

    /// `ratio` or its negative, whichever has fewer minus signs.
    fn zero(&mut self, ratio: &Ratio) -> Expression {
        let terms = self.writer.terms(ratio);
        let negated = terms.iter().filter(|term| self.writer.is_negated(term)).count();
        self.one(&if 2 * negated > terms.len() { -ratio } else { ratio.clone() })
    }

    fn all(&mut self, tests: impl IntoIterator<Item = Test>) -> Vec<Condition> {
        tests.into_iter().map(|test| self.condition(&test)).collect()
    }

    fn condition(&mut self, test: &Test) -> Condition {
        use Relation::{AtLeast, AtMost, Differs, Greater, Less};
        let Test { left, relation, right } = test;
        if let Some((factor, 2)) = left.factors.first_key_value().map(|(factor, &n)| (factor, n))
            && *test == Test::positive(Ratio::power(factor, 2))
        {
            return self.condition(&Test::new(Ratio::power(factor, 1), Differs));
        }
        let positive = match relation {
            Greater | AtLeast => self.writer.expression(&[left.clone(), -right]),
            Less | AtMost => self.writer.expression(&[right.clone(), -left]),
            Differs => self.one(&left.pow(2)),
        };
        let mut sides = [vec![left.clone()], vec![right.clone()]];
        let terms = self.writer.terms(left);
        if right.is_zero() && left.as_number().is_none() && terms.len() <= SIDED_TERMS {
            let (below, above): (Vec<_>, Vec<_>) =
                terms.into_iter().partition(|t| self.writer.is_negated(t));
            sides = [above, below.iter().map(|term| -term).collect()];
        }
        // The parameter of the thresholds goes on the left, and a number on the right.
        let is_subject = |side: &[Ratio]| {
            side == [self.setting.carrier.map_or(Ratio::whole(0), Ratio::variable)]
        };
        let is_number = |side: &[Ratio]| side.iter().all(|term| term.as_number().is_some());
        let is_turned = !is_number(&sides[1]) && (is_number(&sides[0]) || is_subject(&sides[1]));
        let relation = match (is_turned, *relation) {
            (true, Greater) => Less,
            (true, Less) => Greater,
            (true, AtLeast) => AtMost,
            (true, AtMost) => AtLeast,
            (_, same) => same,
        };
        sides.rotate_left(usize::from(is_turned));
        let [left, right] = sides.map(|side| self.writer.expression(&side));
        Condition { left, relation, right, positive }
    }

    fn point(&mut self, name: String, finding: &Finding<'_>, generic: &[Ratio]) -> Point {
        let site = &finding.site;
        let is_new =
            |test: &&Test| test.relation != Relation::Differs || !generic.contains(&test.left);
        let mut point = Point {
            name,
            equations: site
                .shown_equations
                .iter()
                .map(|terms| match &terms[..] {
                    [only] => self.zero(only),
                    all => self.writer.in_order(all),
                })
                .collect(),
            state: site.state.iter().map(|x| self.one(x)).collect(),
            exists: self.all(site.exists.iter().filter(is_new).cloned()),
            ..Point::default()
        };
        let Local { linear, stability, crossings } = match &finding.local {
            Ok(local) => local,
            Err(why) => return Point { note: Some((*why).into()), ..point },
        };
        let step = self.setting.step.map(Ratio::variable);
        let mut of_map = |entry: &Ratio, is_diagonal: bool| match &step {
            Some(h) => self.writer.expression(&[Ratio::whole(i32::from(is_diagonal)), h * entry]),
            None => self.writer.expression(std::slice::from_ref(entry)),
        };
        if linear.is_solved() {
            point.multipliers =
                Some(linear.factors.iter().map(|f| of_map(&-&f.coefficients[0], true)).collect());
        } else {
            let rows = linear.entries.iter().enumerate();
            let rows = rows
                .map(|(i, row)| row.iter().enumerate().map(|(j, a)| of_map(a, i == j)).collect());
            point.jacobian = Some(rows.collect());
            for factor in &linear.factors {
                let coefficients = factor.coefficients.iter().map(|c| self.one(c)).collect();
                point.characteristic.push(Characteristic {
                    step: step.as_ref().map(|h| self.one(h)),
                    coefficients,
                });
            }
        }
        point.stable =
            stability.sink.as_ref().map(|all| self.all(all.iter().cloned().map(Test::positive)));
        if point.stable.is_none() {
            point.note =
                Some("Jury's conditions are written out only up to four coupled variables".into());
        }
        for (stability, when) in &stability.cases {
            point.cases.push(Case { stability: *stability, when: self.all(when.clone()) });
        }
        for crossing in crossings {
            point.thresholds.push(Threshold {
                kind: crossing.kind,
                equation: self.zero(&crossing.equation),
                formula: crossing.value.as_ref().map(|value| self.one(value)),
                when: self.all(crossing.when.clone()),
                coefficient: crossing.coefficient.as_ref().map(|value| self.one(value)),
            });
        }
        point
    }
}
