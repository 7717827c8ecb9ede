//! The Neimark-Sacker point: in z = U + iV the map is λz + ξ₂₀z² + ξ₁₁zz̄ + ξ₀₂z̄² + ξ₂₁z²z̄ + …
//! (Guckenheimer and Holmes, *Nonlinear Oscillations*).

use super::{Basis, Chain, cramer, determinant, over, times};
use crate::complex::{Complex, norm_squared, product};
use crate::{Graph, Id, Unary};

impl Chain {
    pub(super) fn complex_multipliers(&mut self, graph: &mut Graph, trace: Id, determinant: Id) {
        let re = over(graph, trace, 2);
        let re = self.define(graph, "lambda_re", re);
        let square = graph.powi(re, 2);
        let rest = graph.sub(determinant, square);
        let im = graph.unary(Unary::Sqrt, rest);
        self.define(graph, "lambda_im", im);
    }

    /// The basis in which A is a rotation. A complex pair has σ₁₂ ≠ 0, so it never fails.
    pub(super) fn rotation_basis(&self, graph: &mut Graph) -> Basis {
        let [[s11, s12], _] = self.jacobian();
        let (re, im) = (self.symbol("lambda_re"), self.symbol("lambda_im"));
        [[s12, Graph::ZERO], [graph.sub(re, s11), graph.neg(im)]]
    }

    pub(super) fn neimark_sacker(&mut self, graph: &mut Graph, basis: Basis) {
        let comoving = self.comoving(graph, 1);
        let chi = self.rates_along_branch::<2>(graph, &comoving, 1);
        let is_standard = basis == self.rotation_basis(graph);
        let (map, frame) = (self.at_rest(), self.change_basis(graph, basis));
        let [second, third] = [2, 3].map(|degree| {
            let derivative = |j: usize| {
                let coefficients = self.transformed(graph, &map, &frame, [degree - j, j, 0]);
                let factorials = (1..=degree - j).chain(1..=j).product::<usize>() as i64;
                [0, 1].map(|i| {
                    let by = "x".repeat(degree - j) + &"y".repeat(j);
                    let derivative = times(graph, factorials, coefficients[i]);
                    self.define(graph, &format!("{}_{by}", ["f", "g"][i]), derivative)
                })
            };
            (0..=degree).map(derivative).collect::<Vec<Complex>>()
        });
        let xi = [(2, 0), (1, 1), (0, 2), (2, 1)].map(|(j, k)| {
            let xi = wirtinger(graph, if j + k == 2 { &second } else { &third }, j, k);
            self.define_complex(graph, &format!("xi{j}{k}"), xi)
        });
        // In a caller's basis the rotation may go either way, and z then belongs to λ̄.
        let sine = match is_standard {
            true => self.symbol("lambda_im"),
            false => self.sine(graph, frame.0),
        };
        let lambda = [self.symbol("lambda_re"), self.define(graph, "sine", sine)];
        let omega = self.omega(graph, lambda, xi);
        self.non_resonance(graph);
        // The offset is zq + z̄q̄ with 2q = T(1, −i).
        let (scaled, length) =
            (times(graph, 4, omega), norm_squared(graph, frame.0.as_flattened()));
        let coefficient = graph.div(scaled, length);
        self.define(graph, "coefficient", coefficient);
        // |λ|² is the determinant, and 1 here.
        let a = self.jacobian();
        let (upper, lower) =
            (determinant(graph, [chi[0], a[1]]), determinant(graph, [a[0], chi[1]]));
        let rate = graph.add(upper, lower);
        let speed = over(graph, rate, 2);
        self.define(graph, "crossing_speed", speed);
    }

    /// The lower left entry of T⁻¹AT.
    fn sine(&self, graph: &mut Graph, basis: Basis) -> Id {
        let image = self.jacobian().map(|[a, b]| {
            let (x, y) = (graph.mul(a, basis[0][0]), graph.mul(b, basis[1][0]));
            graph.add(x, y)
        });
        cramer(graph, basis, self.symbol("detT"), image)[1]
    }

    /// Ω = −Re(Lξ₁₁ξ₂₀) − |ξ₁₁|²/2 − |ξ₀₂|² + Re(λ̄ξ₂₁), where L = (1 − 2λ)λ̄²/(1 − λ).
    fn omega(&mut self, graph: &mut Graph, lambda: Complex, xi: [Complex; 4]) -> Id {
        let ([xi20, xi11, xi02, xi21], [re, im]) = (xi, lambda);
        let conjugate = [re, graph.neg(im)];
        // (1 − 2λ)/(1 − λ) = 2 − (1 − λ̄)/|1 − λ|².
        let (two, gap) = (graph.integer(2), graph.sub(Graph::ONE, re));
        let distance = norm_squared(graph, &[gap, im]);
        let inverse = [gap, im].map(|part| graph.div(part, distance));
        let ratio = [graph.sub(two, inverse[0]), graph.neg(inverse[1])];
        let square = product(graph, conjugate, conjugate);
        let weight = product(graph, ratio, square);
        let weight = self.define_complex(graph, "L", weight);
        let quadratic = product(graph, xi11, xi20);
        let mean = norm_squared(graph, &xi11);
        let losses = [
            product(graph, weight, quadratic)[0],
            over(graph, mean, 2),
            norm_squared(graph, &xi02),
        ];
        let cubic = product(graph, conjugate, xi21)[0];
        let omega = losses.into_iter().fold(cubic, |sum, loss| graph.sub(sum, loss));
        self.define(graph, "omega", omega)
    }

    /// λᵏ ≠ 1 for k = 1 to 4 if the trace is none of 2 cos(2π/k).
    fn non_resonance(&mut self, graph: &mut Graph) {
        for (k, excess) in (1..).zip([-2, 2, 1, 0]) {
            let excess = graph.integer(excess);
            let distance = graph.add(self.symbol("trace"), excess);
            self.define(graph, &format!("resonance{k}"), distance);
        }
    }

    fn define_complex(&mut self, graph: &mut Graph, name: &str, z: Complex) -> Complex {
        [0, 1].map(|i| self.define(graph, &format!("{name}_{}", ["re", "im"][i]), z[i]))
    }
}

/// The coefficient of zʲz̄ᵏ in f + ig, which is (∂x − i∂y)ʲ(∂x + i∂y)ᵏ(f + ig)/(2ʲ⁺ᵏ j! k!).
/// `derivatives[n]` is the one of order j + k that is n times by y.
fn wirtinger(graph: &mut Graph, derivatives: &[Complex], j: usize, k: usize) -> Complex {
    // (1 − t)ʲ(1 + t)ᵏ, where t stands for i∂y.
    let mut weights = [1, 0, 0, 0];
    for sign in [vec![-1; j], vec![1; k]].concat() {
        (1..weights.len()).rev().for_each(|n| weights[n] += sign * weights[n - 1]);
    }
    let mut sum = [Graph::ZERO; 2];
    for (n, (&derivative, weight)) in derivatives.iter().zip(weights).enumerate() {
        let turned = (0..n).fold(derivative, |[re, im], _| [graph.neg(im), re]);
        for (sum, part) in sum.iter_mut().zip(turned) {
            let term = times(graph, i64::abs(weight), part);
            *sum = if weight < 0 { graph.sub(*sum, term) } else { graph.add(*sum, term) };
        }
    }
    let divisor = (1..=j).chain(1..=k).map(|factor| 2 * factor as i64).product();
    sum.map(|part| over(graph, part, divisor))
}
