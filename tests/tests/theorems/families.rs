//! At seeded random parameters, the formulas predict exactly the points, the stability and the
//! bifurcations that `fixed_points` and `bifurcations` find.

use dmap::continuation::ContinuationOptions;
use dmap::fixed_points::FixedPointOptions;
use dmap::theorems::{Case, Point, Relation, TheoremOptions, Threshold};
use dmap::{Parameters, System, Vary};
use dmap_tests::{built_in, parsed};
use rayon::prelude::*;

use crate::{At, Read, is_near};

const SAMPLES: usize = 2;
/// States at which an equation in one unknown is tried for a change of sign.
const GRID: usize = 60;

fn values(parameters: &Parameters) -> Vec<f64> {
    parameters.iter().map(|entry| entry.1).collect()
}

fn is_inside(system: &System, at: &At) -> bool {
    at.state
        .iter()
        .zip(system.bounds().unwrap())
        .all(|(x, (low, high))| (low - 1e-9..=high).contains(x))
}

/// Returns how many points there were.
pub fn check_points(read: &Read, system: &System) -> usize {
    let found = system.fixed_points(&FixedPointOptions::new()).unwrap();
    let (parameters, context) =
        (values(&found.parameters), format!("{} at {:?}", system.source(), found.parameters));
    let mut counts = vec![0; read.theorems.points.len()];
    for numeric in &found.points {
        let at = At { state: numeric.state.clone(), parameters: parameters.clone() };
        let fits =
            |point: &Point| read.describes(point, &at, false) && read.hold(&point.exists, &at, 0.0);
        let entries: Vec<_> =
            (0..counts.len()).filter(|&k| fits(&read.theorems.points[k])).collect();
        let [entry] = entries[..] else { panic!("{at:?} is {entries:?} in {context}") };
        let (point, stability) =
            (&read.theorems.points[entry], numeric.stability.unwrap().to_string());
        counts[entry] += 1;
        let is_sink = read.hold(point.stable.as_ref().unwrap(), &at, 0.0);
        assert_eq!(is_sink, stability == "sink", "{} in {context}", point.name);
        let applies = |case: &&Case| read.hold(&case.when, &at, 0.0);
        let mut types: Vec<_> =
            point.cases.iter().filter(applies).map(|c| c.stability.to_string()).collect();
        types.dedup();
        assert!(
            point.cases.is_empty() || types == [stability],
            "{types:?}: {} in {context}",
            point.name
        );
    }
    for (point, count) in read.theorems.points.iter().zip(counts) {
        match &point.equations[..] {
            [] => {
                let at = read.explicit(point, &parameters);
                let is_predicted = read.hold(&point.exists, &at, 0.0);
                let is_beyond =
                    at.state.iter().zip(&found.bounds).any(|(x, side)| x.abs() > side.1);
                assert_eq!(
                    count,
                    usize::from(is_predicted && !is_beyond),
                    "{} in {context}",
                    point.name
                );
            }
            _ => assert!(
                count >= sign_changes(read, system, point, &parameters),
                "{} in {context}",
                point.name
            ),
        }
    }
    found.points.len()
}

/// The least number of solutions in the box of a point that has one equation.
fn sign_changes(read: &Read, system: &System, point: &Point, parameters: &[f64]) -> usize {
    let names = system.state_names();
    let unknown = (0..names.len()).find(|&i| point.state[i].text == names[i]).unwrap();
    let high = system.bounds().unwrap()[unknown].1;
    let sample = |k: usize| {
        let mut at = At { state: vec![0.0; names.len()], parameters: parameters.to_vec() };
        at.state[unknown] = high * 0.85f64.powi(k as i32);
        at.state = point.state.iter().map(|x| read.value(x, &at)).collect();
        let is_valid = point.equations.len() == 1
            && read.hold(&point.exists, &at, 0.0)
            && is_inside(system, &at);
        if is_valid { read.value(&point.equations[0], &at) } else { f64::NAN }
    };
    (0..GRID)
        .map(sample)
        .collect::<Vec<_>>()
        .windows(2)
        .filter(|pair| pair[0] * pair[1] < 0.0)
        .count()
}

/// Returns how many bifurcations there were.
fn check_thresholds(read: &Read, system: &System, wrt: &str) -> usize {
    let (value, index) = (
        system.parameter(wrt).unwrap(),
        system.parameter_names().iter().position(|p| *p == wrt).unwrap(),
    );
    let (range, context) = (
        0.3 * value..2.5 * value,
        format!("{} at {:?}", system.source(), system.parameters().unwrap()),
    );
    let diagram =
        system.bifurcations(&Vary::new(wrt, range.start, range.end), &ContinuationOptions::new());
    let mut located = diagram.unwrap().bifurcations;
    located.retain(|b| b.period == 1 && b.collision.is_none());
    for b in &located {
        let at = At { state: b.state.clone(), parameters: values(&b.parameters) };
        let fits = |t: &&Threshold| {
            t.kind.to_string() == b.kind.to_string()
                && is_near(read.value(&t.equation, &at), 0.0)
                && read.hold(&t.when, &at, 0.0)
                && t.formula
                    .as_ref()
                    .is_none_or(|formula| is_near(read.value(formula, &at), at.parameters[index]))
        };
        let points = read.theorems.points.iter().filter(|point| read.describes(point, &at, true));
        let thresholds: Vec<_> = points.flat_map(|point| &point.thresholds).filter(fits).collect();
        assert!(!thresholds.is_empty(), "no {} at {at:?} in {context}", b.kind);
        for coefficient in thresholds.iter().filter_map(|t| t.coefficient.as_ref()) {
            let (formula, numeric) = (read.value(coefficient, &at), b.coefficients[0].re());
            assert!(
                is_near(formula, numeric),
                "{coefficient} = {formula}, not {numeric}, in {context}"
            );
        }
    }
    let start = values(&system.parameters().unwrap());
    for point in read.theorems.points.iter().filter(|point| point.equations.is_empty()) {
        for t in &point.thresholds {
            let Some(formula) = &t.formula else { continue };
            let mut parameters = start.clone();
            parameters[index] = read.value(formula, &read.explicit(point, &start));
            let at = read.explicit(point, &parameters);
            let exists = point.exists.iter().filter(|c| c.relation != Relation::Differs).cloned();
            let is_predicted = range.contains(&parameters[index])
                && read.hold(&t.when, &at, 0.0)
                && read.hold(&exists.collect::<Vec<_>>(), &at, -1e-9)
                && is_inside(system, &at);
            let is_found = located.iter().any(|b| {
                b.kind.to_string() == t.kind.to_string()
                    && is_near(values(&b.parameters)[index], parameters[index])
            });
            assert!(
                is_found || !is_predicted,
                "no {} of {} at {at:?} in {context}",
                t.kind,
                point.name
            );
        }
    }
    located.len()
}

/// Returns how many points and bifurcations were compared.
fn check(system: &System, wrt: &str, seed: u64) -> [usize; 2] {
    let (read, mut random) =
        (Read::new(system, &TheoremOptions::new().wrt(wrt)), fastrand::Rng::with_seed(seed));
    assert!(read.theorems.complete, "{}", system.source());
    (0..SAMPLES).fold([0, 0], |[points, thresholds], _| {
        let moved =
            system.parameters().unwrap().iter().fold(system.clone(), |moved, (name, value)| {
                moved.with_parameter(name, value * (random.f64() - 0.5).exp()).unwrap()
            });
        [points + check_points(&read, &moved), thresholds + check_thresholds(&read, &moved, wrt)]
    })
}

#[test]
fn the_formulas_predict_the_usual_families() {
    let sources: Vec<_> = include_str!("../../data/families.dmap").split("---\n").skip(1).collect();
    let counts = sources.par_iter().enumerate().map(|(seed, source)| {
        check(&parsed(source), source.split_whitespace().nth(2).unwrap(), seed as u64)
    });
    let [points, thresholds] = counts.reduce(|| [0, 0], |a, b| [a[0] + b[0], a[1] + b[1]]);
    println!("{} models, {points} points, {thresholds} bifurcations", sources.len());
    assert!(sources.len() >= 25 && points >= 100 && thresholds >= 70, "{points}, {thresholds}");
}

#[test]
fn the_formulas_predict_the_built_in_models() {
    let papers =
        [("ahmed", "h"), ("lestari", "h"), ("purnomo", "h"), ("shi", "s"), ("kangalgil", "delta")];
    let classics = [("logistic", "r"), ("ricker", "r"), ("henon", "b"), ("delayed-logistic", "r")];
    [&papers[..], &classics].concat().par_iter().for_each(|(name, wrt)| {
        assert!(check(&built_in(name, ""), wrt, 1)[0] > 0, "{name}");
    });
}
