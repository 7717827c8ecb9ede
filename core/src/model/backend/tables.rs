//! The compiled Taylor tables of a model. Where they give no finite answer the callers turn to the
//! run-time route, which says why.

use dmap_symbolic::planar::{Route, Table};

/// A tape as code: parameters, states, outputs.
type Kernel = fn(&[f64], &[f64], &mut [f64]);

/// The compiled tables, at the parameter values of one struct or system.
pub struct Tables {
    parameters: Vec<f64>,
    /// Four bytes for each coefficient: its component, then up to three states counted from 1.
    keys: &'static [u8],
    /// The map, then those coefficients.
    taylor: Kernel,
    planar: Option<Planar>,
}

/// See `rates_program` and `chain_program` in the engine.
struct Planar {
    variables: &'static [&'static str],
    rates: Kernel,
    flip: Kernel,
    neimark_sacker: Kernel,
}

impl Tables {
    /// The Taylor table alone.
    pub fn new(parameters: &[f64], keys: &'static [u8], taylor: Kernel) -> Self {
        Self { parameters: parameters.to_vec(), keys, taylor, planar: None }
    }

    /// With the formulas of a planar map.
    #[must_use]
    pub fn planar(
        self,
        variables: &'static [&'static str],
        rates: Kernel,
        flip: Kernel,
        neimark_sacker: Kernel,
    ) -> Self {
        Self { planar: Some(Planar { variables, rates, flip, neimark_sacker }), ..self }
    }

    /// Each component's coefficient at a multi-index.
    pub(crate) fn coefficients(&self, state: &[f64], exponents: &[usize]) -> Option<Vec<f64>> {
        // Four states are past the tables already, however large an exponent is.
        let states = (0..state.len()).flat_map(|i| std::iter::repeat_n(i, exponents[i])).take(4);
        self.sigma(state, &Vec::from_iter(states))
    }

    /// Each component's coefficient at the product of the states in `monomial`.
    pub(super) fn sigma(&self, state: &[f64], monomial: &[usize]) -> Option<Vec<f64>> {
        if !(1..=3).contains(&monomial.len()) {
            return None;
        }
        let values = self.values(state)?;
        Some((0..state.len()).map(|i| self.find(&values[state.len()..], i, monomial)).collect())
    }

    /// The image of `state` and the planar table there.
    pub(crate) fn table(
        &self,
        state: [f64; 2],
        wrt: Option<&str>,
    ) -> Option<([f64; 2], Table<f64>)> {
        let (values, mut rates) = (self.values(&state)?, [0.0; 18]);
        if let Some(wrt) = wrt {
            let planar = self.planar.as_ref().filter(|planar| planar.variables.contains(&wrt))?;
            let direction = planar.variables.iter().map(|&name| f64::from(name == wrt));
            let inputs: Vec<f64> = state.into_iter().chain(direction).collect();
            (planar.rates)(&self.parameters, &inputs, &mut rates);
        }
        let monomials = dmap_symbolic::formula::PLANAR_MONOMIALS;
        let table = Table::from_fn(|at| match at.checked_sub(2 * monomials.len()) {
            Some(at) => rates[at],
            None => self.find(&values[2..], at / monomials.len(), monomials[at % monomials.len()]),
        });
        rates.iter().all(|rate| rate.is_finite()).then_some(([values[0], values[1]], table))
    }

    /// The steps of a route, specialised to the model.
    pub(crate) fn chain(&self, route: Route) -> Option<Kernel> {
        self.planar.as_ref().map(|planar| match route {
            Route::Flip => planar.flip,
            Route::NeimarkSacker => planar.neimark_sacker,
        })
    }

    fn values(&self, state: &[f64]) -> Option<Vec<f64>> {
        let mut values = vec![0.0; state.len() + self.keys.len() / 4];
        (self.taylor)(&self.parameters, state, &mut values);
        values.iter().chain(state).all(|value| value.is_finite()).then_some(values)
    }

    fn find(&self, coefficients: &[f64], component: usize, monomial: &[usize]) -> f64 {
        let mut key = [component as u8, 0, 0, 0];
        key[1..].iter_mut().zip(monomial).for_each(|(byte, &state)| *byte = state as u8 + 1);
        self.keys.chunks(4).position(|entry| entry == key).map_or(0.0, |at| coefficients[at])
    }
}
