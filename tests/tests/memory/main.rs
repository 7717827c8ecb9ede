//! Fractional maps with Caputo memory.
//!
//! The reference values were each computed by two routes that share nothing with dmap, one of them
//! at 60 digits.

mod fates;
mod orbits;
mod stability;

use dmap::System;
use dmap::dynamics::{Orbit, OrbitOptions};

const LOGISTIC: &str =
    "params mu = 1.2, nu = 0.6; x' = x + mu*x*(1 - x); init x = 0.3; box x = -1..2";
const HENON: &str = "params a = 0.15, b = 0.3, nu = 0.9; x' = 1 - a*x^2 + y; y' = b*x
    init x = 0.1, y = 0.1; box x = -5..5, y = -5..5";
const DELAYED: &str = "params r = 2.1, nu = 0.8; x' = r*x*(1 - y); y' = x
    init x = 0.3, y = 0.2; box x = 0..1, y = 0..1";

/// `map` with memory of order `nu`, and with the parameters in `set`.
fn fractional(map: &str, set: &str) -> System {
    let system = dmap_tests::parsed(&format!("{map}; memory caputo(nu)"));
    if set.is_empty() { system } else { system.with_parameters_text(set).unwrap() }
}

/// The orbit with every state from step 0 to `steps`.
fn from_start(system: &System, steps: usize) -> Orbit {
    system.orbit(&OrbitOptions::new().transient(0).steps(steps)).unwrap()
}

/// x(n) = x(0) + Σ w(n − 1 − j) g(j), term by term. `image` is the map without memory.
fn direct_sum(
    start: &[f64],
    orders: &[f64],
    steps: usize,
    image: impl Fn(&[f64]) -> Vec<f64>,
) -> Vec<Vec<f64>> {
    let weights = |&nu: &f64| -> Vec<f64> {
        let next = |w: &mut f64, k: usize| {
            Some(std::mem::replace(w, *w * (k as f64 + nu) / (k + 1) as f64))
        };
        (0..steps).scan(1.0, next).collect()
    };
    let weights: Vec<_> = orders.iter().map(weights).collect();
    let (mut states, mut terms) = (vec![start.to_vec()], vec![Vec::new(); start.len()]);
    for n in 0..steps {
        let mut next = image(&states[n]);
        for (i, x) in next.iter_mut().enumerate() {
            terms[i].push(*x - states[n][i]);
            *x = start[i] + terms[i].iter().rev().zip(&weights[i]).map(|(g, w)| g * w).sum::<f64>();
        }
        states.push(next);
    }
    states
}

/// The direct sum for `system`.
fn direct_orbit(system: &System, steps: usize) -> Vec<Vec<f64>> {
    let (start, orders) = (system.start().unwrap(), system.memory_orders().unwrap());
    direct_sum(&start, &orders, steps, |state| system.step(state).unwrap())
}
