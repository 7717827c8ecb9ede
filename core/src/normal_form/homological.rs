//! The homological equation F(H(w)) = H(G(w)), solved degree by degree (Kuznetsov, *Elements of
//! Applied Bifurcation Theory*). H is the centre manifold and G the normal form on it.
//!
//! A cycle has a manifold at each of its states: F(Hᵢ(w)) = Hᵢ₊₁(w), with Hₖ(w) = H₀(G(w)). Given
//! the lower degrees, the terms h and g of one degree satisfy a linear equation. Its part off the
//! centre eigenspace gives h there. Its part within, ρ, goes to g where it is resonant and to h
//! elsewhere.

use num_complex::Complex64;

use super::centre::Axis;
use super::linearization::{Linearization, Obstacle};
use super::resonance::{Split, split};
use super::spectrum::Mode;
use super::tolerance::CRITICAL;
use crate::numeric::linear::{Lu, inner, length};
use crate::numeric::series::{Monomials, Series, Truncated};

/// H and G. Their variables are the axes, then the parameter's excess ε if one varies.
pub(super) struct Reduction<'a> {
    site: &'a Linearization<'a>,
    axes: Vec<Axis>,
    monomials: &'static Monomials,
    /// For each monomial, its vector in H₀ to Hₖ₋₁. The highest degree is not needed.
    h: Vec<Vec<Complex64>>,
    /// For each variable, its terms in G.
    g: Vec<Vec<Complex64>>,
    /// The least |λᵐ − λⱼ| among the terms that were taken to be non-resonant.
    pub least_divisor: f64,
    /// The size of the terms that cancel in G's highest degree on the first axis, roughly.
    pub magnitude: f64,
}

impl Linearization<'_> {
    /// The normal form for the critical `modes` up to `order`, in parameter number `varied` too.
    pub fn reduce(
        &self,
        modes: &[Mode],
        order: usize,
        varied: Option<usize>,
    ) -> Result<Reduction<'_>, Obstacle> {
        let mut reduction = Reduction::linear(self, modes, order, varied.is_some())?;
        let mut parameters: Vec<_> = self.parameters.iter().map(|&p| Series::constant(p)).collect();
        if let Some(index) = varied {
            let mut terms = vec![Complex64::ZERO; reduction.axes.len() + 1];
            terms[0] = self.parameters[index].into();
            terms.push(Complex64::ONE);
            parameters[index] = Series::new(terms);
        }
        let (monomials, noise) = (reduction.monomials, self.noise.clone());
        let (mut arithmetic, mut slots) = (Truncated { monomials, degree: order, noise }, vec![]);
        self.system.lifted_tape().prepare_in(&mut arithmetic, &parameters, &mut slots);
        for degree in if varied.is_some() { 1 } else { 2 }..=order {
            arithmetic.degree = degree;
            let images = reduction.images(&mut arithmetic, &mut slots)?;
            reduction.solve_degree(&arithmetic, &images, degree < order);
        }
        match reduction.g.iter().flatten().all(|term| term.is_finite()) {
            true => Ok(reduction),
            false => Err(Obstacle::Absent),
        }
    }
}

impl<'a> Reduction<'a> {
    /// The coefficient of the monomial with these `exponents` in G's equation for `axis`.
    pub fn g(&self, axis: usize, exponents: &[usize]) -> Complex64 {
        self.g[axis][self.monomials.place(exponents)]
    }

    /// The same, divided by that axis's multiplier.
    pub fn relative(&self, axis: usize, exponents: &[usize]) -> Complex64 {
        self.g(axis, exponents) / self.lambda(axis)
    }

    pub fn lambda(&self, axis: usize) -> Complex64 {
        self.axes[axis].lambda
    }

    /// The derivative of each state of the cycle by a real `variable`.
    pub fn tangent(&self, variable: usize) -> Vec<f64> {
        self.site.in_model_units(&self.h[1 + variable])
    }

    /// Whether the map has no value just beside the cycle, on one side of the first axis.
    pub fn leaves_domain(&self) -> bool {
        let Linearization { system, parameters, orbit, .. } = self.site;
        let (n, noise) = (system.dimension(), CRITICAL * length(&self.h[1]));
        // In a generic phase a complex axis has a real part in every variable that it moves.
        let turned =
            self.h[1].iter().map(|q| q * Complex64::cis(1.0) * f64::from(q.norm() > noise));
        let q = self.site.in_model_units(&turned.collect::<Vec<_>>());
        orbit.chunks(n).zip(q.chunks(n)).any(|(state, q)| {
            system.is_on_edge(state, parameters)
                && [CRITICAL, -CRITICAL].into_iter().any(|d| {
                    let beside: Vec<f64> = state.iter().zip(q).map(|(x, q)| x + d * q).collect();
                    system.evaluator(parameters).orbit(&beside, 2).iter().any(|x| x.is_nan())
                })
        })
    }

    /// The terms of degree 1 in the axes.
    pub fn linear(
        site: &'a Linearization<'a>,
        modes: &[Mode],
        order: usize,
        unfolded: bool,
    ) -> Result<Self, Obstacle> {
        let axes = site.axes(modes)?;
        let variables = axes.len() + usize::from(unfolded);
        let monomials = Monomials::of(variables);
        let mut g = vec![vec![Complex64::ZERO; monomials.up_to(order)]; variables];
        for (j, terms) in g.iter_mut().enumerate() {
            terms[1 + j] = axes.get(j).map_or(Complex64::ONE, |axis| axis.lambda);
        }
        if let [Mode::Double(_)] = modes {
            g[0][2] = Complex64::ONE;
        }
        let scaled = site.orbit.iter().zip(site.units.iter().cycle());
        let h = vec![scaled.map(|(x, unit)| (x / unit).into()).collect()];
        let mut reduction =
            Self { site, axes, monomials, h, g, least_divisor: f64::INFINITY, magnitude: 0.0 };
        let unforced = vec![Complex64::ZERO; site.orbit.len()];
        for (j, axis) in reduction.axes.iter().enumerate() {
            let mut last = vec![Complex64::ZERO; site.dimension()];
            reduction.add_axes(&mut last, |i| reduction.g[i][1 + j]);
            reduction.h.push(site.cycle.expand(&unforced, &axis.q, &last));
        }
        Ok(reduction)
    }

    /// F(Hᵢ(w)) for each i, from the terms of H found so far.
    fn images(
        &self,
        arithmetic: &mut Truncated,
        slots: &mut Vec<Series>,
    ) -> Result<Vec<Series>, Obstacle> {
        let (site, n) = (self.site, self.site.dimension());
        let mut images = Vec::with_capacity(site.orbit.len());
        for start in (0..site.orbit.len()).step_by(n) {
            let coordinate = |(i, unit): (usize, &f64)| {
                Series::new(self.h.iter().map(|h| h[start + i] * unit).collect())
            };
            let state: Vec<_> = site.units.iter().enumerate().map(coordinate).collect();
            images.extend(site.system.lifted_tape().run_in(arithmetic, &state, slots));
        }
        match images.iter().all(|image| image.is_smooth_to(arithmetic.degree)) {
            true => Ok(images),
            false => Err(Obstacle::Unbounded(arithmetic.degree)),
        }
    }

    /// G(w)ᵐ for the first `count` monomials m.
    fn powers(&self, arithmetic: &Truncated, count: usize) -> Vec<Series> {
        let mut powers = vec![Series::constant(1.0)];
        powers.extend(self.g.iter().cloned().map(Series::new));
        for place in powers.len()..count {
            let mut exponents = self.monomials.exponents(place);
            let j = exponents.iter().take_while(|&&exponent| exponent == 0).count();
            exponents[j] -= 1;
            let lower = &powers[self.monomials.place(&exponents)];
            powers.push(arithmetic.product(lower, &powers[1 + j]));
        }
        powers
    }

    fn solve_degree(&mut self, arithmetic: &Truncated, images: &[Series], needs_h: bool) {
        let (site, n) = (self.site, self.site.dimension());
        let all = self.monomials.of_degree(arithmetic.degree);
        let places = all.start.max(self.h.len())..all.end;
        let powers = self.powers(arithmetic, places.end);
        let (mut forcings, mut rho) = (Vec::new(), Vec::new());
        for place in places.clone() {
            let scaled = images.iter().zip(site.units.iter().cycle());
            let mut forcing: Vec<_> = scaled.map(|(x, unit)| -x.term(place) / unit).collect();
            site.cycle.condense(&mut forcing);
            let mut b = site.cycle.end(&self.composed(&powers, place));
            for ((b, s), y) in b.iter_mut().zip(&forcing[forcing.len() - n..]).zip(&self.axes[0].y)
            {
                self.magnitude += f64::from(!needs_h) * y.l1_norm() * (s.l1_norm() + b.l1_norm());
                *b = s - *b;
            }
            rho.extend(self.axes.iter().map(|axis| -inner(&axis.y, &b)));
            if needs_h {
                self.h.push(self.off_centre(powers[place].term(place), b));
                forcings.push(forcing);
            }
        }
        let Split { h, g, least_divisor } =
            split(&self.axes, self.monomials, places.clone(), &powers, rho);
        self.least_divisor = self.least_divisor.min(least_divisor);
        let m = self.axes.len();
        for (place, g) in places.clone().zip(g.chunks(m)) {
            self.g.iter_mut().zip(g).for_each(|(terms, &g)| terms[place] = g);
        }
        for ((place, forcing), h) in places.zip(forcings).zip(h.chunks(m)) {
            let mut first = self.h[place].clone();
            self.add_axes(&mut first, |j| h[j]);
            self.h[place].clone_from(&first);
            let mut last = self.composed(&powers, place);
            self.add_axes(&mut last, |j| self.g[j][place]);
            self.h[place] = site.cycle.expand(&forcing, &first, &last);
            self.magnitude += h.iter().map(Complex64::norm_sqr).sum::<f64>();
        }
    }

    /// The term of H₀(G(w)) at `place`, from the terms of H₀ found so far.
    fn composed(&self, powers: &[Series], place: usize) -> Vec<Complex64> {
        let mut sum = vec![Complex64::ZERO; self.site.dimension()];
        for (h, power) in self.h.iter().zip(powers).skip(1) {
            let weight = power.term(place);
            sum.iter_mut().zip(h).for_each(|(sum, h)| *sum += weight * h);
        }
        sum
    }

    /// The h with (E + μF)h = b up to the centre eigenspace, and ⟨p, h⟩ = 0 on every axis.
    fn off_centre(&self, mu: Complex64, mut b: Vec<Complex64>) -> Vec<Complex64> {
        let (cycle, n, m) = (&self.site.cycle, self.site.dimension(), self.axes.len());
        if n == m {
            return vec![Complex64::ZERO; n];
        }
        let border: Vec<_> = self.axes.iter().map(|axis| cycle.end(&axis.q)).collect();
        let bordered = Lu::new(n + m, |i, j| match (i < n, j < n) {
            (true, true) => cycle.pencil(mu, i, j),
            (true, false) => border[j - n][i],
            (false, true) => self.axes[i - n].p[j].conj(),
            (false, false) => Complex64::ZERO,
        });
        b.resize(n + m, Complex64::ZERO);
        bordered.solve(&mut b);
        b.truncate(n);
        b
    }

    /// Adds Σ weight(j) qⱼ to `x`.
    fn add_axes(&self, x: &mut [Complex64], weight: impl Fn(usize) -> Complex64) {
        for (j, axis) in self.axes.iter().enumerate() {
            x.iter_mut().zip(&axis.q).for_each(|(x, q)| *x += weight(j) * q);
        }
    }
}
