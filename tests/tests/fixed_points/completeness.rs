//! How often the list of a realistic model is proved complete, and that it then is.

use dmap::System;
use dmap::fixed_points::{FixedPoints, Obstacle};
use dmap_tests::parsed;
use fastrand::Rng;
use rayon::prelude::*;

use crate::ecology::{FAMILIES, model};
use crate::{assert_states, cycles_of, obstacle_at, points_of};

/// The solution of the square system whose rows end in their right sides, by Gauss and Jordan.
fn solved(mut rows: Vec<Vec<f64>>) -> Vec<f64> {
    let n = rows.len();
    for k in 0..n {
        let pivot = (k..n).max_by(|&a, &b| rows[a][k].abs().total_cmp(&rows[b][k].abs())).unwrap();
        rows.swap(k, pivot);
        let top = rows[k].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(i, _)| *i != k) {
            let factor = row[k] / top[k];
            row.iter_mut().zip(&top).for_each(|(entry, top)| *entry -= factor * top);
        }
    }
    (0..n).map(|k| rows[k][n] / rows[k][k]).collect()
}

/// An independent search, which asks the model for nothing but its steps: Newton's method with
/// difference quotients on ln(F/x), in the logarithms of the variables that `x` has above zero.
fn by_differences(system: &System, mut x: Vec<f64>) -> Option<Vec<f64>> {
    const STEP: f64 = 1e-7;
    let present: Vec<usize> = (0..x.len()).filter(|&i| x[i] > 0.0).collect();
    let growth = |x: &[f64]| {
        let next = system.step(x).ok()?;
        let stays = (0..x.len()).all(|i| x[i] > 0.0 || next[i] == 0.0);
        stays.then(|| present.iter().map(|&i| (next[i] / x[i]).ln()).collect::<Vec<_>>())
    };
    for _ in 0..25 {
        let rates = growth(&x)?;
        let mut rows = vec![Vec::new(); present.len()];
        for &j in &present {
            let mut moved = x.clone();
            moved[j] *= STEP.exp();
            let slopes = growth(&moved)?.into_iter().zip(&rates).map(|(a, b)| (a - b) / STEP);
            rows.iter_mut().zip(slopes).for_each(|(row, slope)| row.push(slope));
        }
        rows.iter_mut().zip(&rates).for_each(|(row, rate)| row.push(*rate));
        let step = solved(rows);
        present.iter().zip(&step).for_each(|(&i, step)| x[i] /= step.clamp(-1.0, 1.0).exp());
        if step.iter().all(|step| step.abs() < 1e-9) {
            return Some(x);
        }
    }
    None
}

/// Checks a complete list against the independent search, and gives how many entries that met.
fn confirmed(system: &System, found: &FixedPoints, random: &mut Rng) -> usize {
    let (source, bounds) = (system.source(), &found.bounds);
    let is_same = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| (a - b).abs() <= 1e-7 * a);
    for point in &found.points {
        assert!(
            point.certified && is_same(&point.state, &system.step(&point.state).unwrap()),
            "{source}"
        );
    }
    let mut met = vec![false; found.points.len()];
    for face in (0..1 << bounds.len()).cycle().take(24 << (bounds.len() / 2)) {
        let side = |(i, side): (usize, &(f64, f64))| {
            if face >> i & 1 == 1 { 0.0 } else { side.1 * 1e-3f64.powf(random.f64()) }
        };
        let root = by_differences(system, bounds.iter().enumerate().map(side).collect());
        // Far below its side, a coordinate leaves the difference quotients nothing but rounding.
        let is_inside =
            |(&x, side): (&f64, &(f64, f64))| x == 0.0 || (1e-7 * side.1..side.1).contains(&x);
        if let Some(root) = root.filter(|root| root.iter().zip(bounds).all(is_inside)) {
            let listed = found.points.iter().position(|point| is_same(&point.state, &root));
            met[listed.unwrap_or_else(|| panic!("{root:?} is missing from\n{source}"))] = true;
        }
    }
    met.iter().filter(|&&met| met).count()
}

/// Draws `rounds` models of each family, and asserts that nine in ten are proved complete.
fn survey(seed: u64, rounds: usize) {
    let mut random = Rng::with_seed(seed);
    let families = FAMILIES.iter().cycle().take(rounds * FAMILIES.len());
    let models: Vec<String> = families.map(|family| model(family.1, &mut random)).collect();
    let outcome = |source: &String| {
        let system = parsed(source);
        let found = cycles_of(&system, 1);
        let met = found.complete.then(|| confirmed(&system, &found, &mut Rng::with_seed(seed)));
        met.map(|met| (met, found.points.len()))
    };
    let complete: Vec<(usize, usize)> = models.par_iter().filter_map(outcome).collect();
    let (met, listed) = complete.iter().fold((0, 0), |sum, one| (sum.0 + one.0, sum.1 + one.1));
    println!("{} of {} complete; {met} of their {listed} points met", complete.len(), models.len());
    assert!(10 * complete.len() >= 9 * models.len() && 10 * met >= 8 * listed);
}

#[test]
fn nine_realistic_models_in_ten_are_proved_complete() {
    survey(1, 1);
}

#[test]
#[ignore = "the measurement that the manual quotes"]
fn the_share_of_complete_lists() {
    survey(2, 10);
}

#[test]
fn zero_over_zero_at_the_origin_hides_nothing() {
    for (equations, states) in [
        // With u = x/(x + y): u = ½, and 1 − x = (1 − u)/2.
        (
            "x' = x + x*(1 - x) - x*y/(x + y)/2; y' = y/2 + x*y/(x + y)",
            &[&[0.75, 0.75][..], &[1.0, 0.0]][..],
        ),
        // The same, with a point close to the origin.
        (
            "x' = x + x*(1 - x) - (2 - 2e-3)*x*y/(x + y); y' = y/2 + x*y/(x + y)",
            &[&[1e-3, 1e-3], &[1.0, 0.0]],
        ),
        ("x' = x + x*(1 - x - y); y' = y*exp(1 - y/x)", &[&[0.5, 0.5], &[1.0, 0.0]]),
    ] {
        let found = points_of(&format!("{equations}; box x = 0..5, y = 0..5"));
        assert_states(&found, states, 1e-12);
        assert!(found.complete, "{equations}");
    }
}

#[test]
fn fixed_points_that_crowd_towards_a_corner_leave_it_undecided() {
    for equations in [
        "x' = x*(3*y + x)/(2*x + y); y' = y*(3*y + x)/(2*x + y)",
        "x' = x + x*(y/x^2 - 1); y' = y + y*(y/x^2 - 1)",
        "x' = x + x*sin(ln(x)); y' = y/2",
        "x' = x + x*(sqrt(x) - 1e-30); y' = y/2 + x*y/(x + y)/3",
    ] {
        let options = dmap::fixed_points::FixedPointOptions::new().budget(0.1);
        let system = parsed(&format!("{equations}; box x = 0..1, y = 0..1"));
        let found = system.fixed_points(&options).unwrap();
        let lists_the_nearest =
            found.points.len() == 1 && (found.points[0].state[0] / 1e-60 - 1.0).abs() < 1e-9;
        assert!(obstacle_at(&found, &[0.0, 0.0]).is_some() || lists_the_nearest, "{equations}");
    }
}

#[test]
fn a_point_on_a_face_is_proved_without_a_derivative_across_it() {
    let hosts = "x' = x*exp(1 - x - y^0.6); y' = x*(1 - exp(-y^0.6)); box x = 0..5, y = 0..5";
    for (model, state) in
        [(hosts, &[1.0, 0.0][..]), ("x' = max(0, 2.5*x*(1 - x)); box x = 0..2", &[0.0])]
    {
        let found = points_of(model);
        let point = found.points.iter().find(|point| point.state == state).unwrap();
        assert!(found.complete && point.certified, "{model}");
        assert!(point.multipliers.is_none() && !point.stability_certified);
    }
    // Every point of 0..½ is fixed.
    let found = points_of("x' = min(abs(x), 1/2); box x = 0..1");
    assert!(found.points.iter().all(|point| !point.certified));
    assert_eq!(obstacle_at(&found, &[0.0]), Some(Obstacle::Continuum));
}
