//! The forms A, B and C of a map over a box, as symbolic derivatives along complex directions.

use dmap_symbolic::{Id, Tape};

use super::complex::Complex;
use super::site::{Site, extended_map};
use crate::System;
use crate::numeric::interval::{Evaluation, Interval, Regularity, enclose};

/// Derivatives of the first three orders in the state and one parameter.
pub(super) struct Tapes {
    map: Tape,
    forms: [Tape; 3],
}

impl Tapes {
    /// The inputs are the state and the parameter, then one such vector for each direction.
    pub fn new(system: &System, varied: usize) -> crate::Result<Self> {
        let (m, (mut graph, mut form)) = (system.dimension() + 1, extended_map(system, varied));
        let map = Tape::new(&graph, &form);
        let mut next = |order: usize| {
            let seeds: Vec<(Id, Id)> =
                (0..m).map(|i| (graph.state(i), graph.state(order * m + i))).collect();
            form = graph.directional(&form, &seeds)?;
            crate::Result::Ok(Tape::new(&graph, &form))
        };
        Ok(Self { map, forms: [next(1)?, next(2)?, next(3)?] })
    }

    /// Whether the map has derivatives up to `order` on all sides of the site, as the theorems on
    /// normal forms assume. x·x^2.5 has three at 0, but no value below it.
    pub fn are_smooth_around(&self, site: &Site, varied: usize, order: usize) -> bool {
        let mut inputs = site.neighbourhood(varied);
        inputs.resize((order + 1) * inputs.len(), Interval::symmetric(1.0));
        std::iter::once(&self.map)
            .chain(&self.forms[..order])
            .all(|tape| enclose(tape, &inputs, &site.parameters).iter().all(Option::is_some))
    }
}

/// The forms at one site.
pub(super) struct Forms<'a> {
    evaluations: [Evaluation<'a>; 3],
    point: Vec<Interval>,
}

impl<'a> Forms<'a> {
    pub fn new(tapes: &'a Tapes, site: &Site, varied: usize) -> Self {
        let evaluations =
            tapes.forms.each_ref().map(|tape| Evaluation::new(tape, &site.parameters));
        Self { evaluations, point: [&site.state[..], &[site.parameters[varied]]].concat() }
    }

    /// A(u), B(u, v) or C(u, v, w). A direction with an extra last entry moves the parameter too.
    pub fn apply(&mut self, directions: &[&[Complex]]) -> Result<Vec<Complex>, &'static str> {
        let m = self.point.len();
        let mut sum = vec![Complex::ZERO; m - 1];
        // Each bit of `parts` picks the real or the imaginary part of one direction.
        for parts in 0..1u32 << directions.len() {
            let mut inputs = self.point.clone();
            for (bit, direction) in directions.iter().enumerate() {
                inputs.extend(
                    direction.iter().map(|z| if (parts >> bit) & 1 == 0 { z.re } else { z.im }),
                );
                inputs.resize((bit + 2) * m, Interval::ZERO);
            }
            let factor = (0..parts.count_ones()).fold(Complex::ONE, |power, _| power * Complex::I);
            for (sum, value) in
                sum.iter_mut().zip(self.evaluations[directions.len() - 1].run(&inputs))
            {
                if value.regularity > Regularity::Smooth || !value.range.is_bounded() {
                    return Err("a derivative that the coefficient needs may not exist here");
                }
                *sum = *sum + factor * value.range.into();
            }
        }
        Ok(sum)
    }
}
