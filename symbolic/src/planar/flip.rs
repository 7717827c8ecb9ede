//! The flip: (U, V) ↦ (−U + f, λ₂V + g), its centre manifold, and the map on that manifold
//! (Guckenheimer and Holmes, *Nonlinear Oscillations*).

use super::polynomial::{Exponents, Polynomial};
use super::{Basis, Chain, over, subscripted, times};
use crate::complex::norm_squared;
use crate::{Binary, Graph, Id, Unary};

/// The monomials of φ₁ to φ₅: U², Uε, U²ε, Uε², U³.
const PHI: [Exponents; 5] = [[2, 0, 0], [1, 0, 1], [2, 0, 1], [1, 0, 2], [3, 0, 0]];
/// The other terms of f that reach them through the manifold: UV and Vε.
const COUPLING: [Exponents; 2] = [[1, 1, 0], [0, 1, 1]];

impl Chain {
    pub(super) fn flip_multipliers(&mut self, graph: &mut Graph, trace: Id) {
        let lambda2 = graph.add(trace, Graph::ONE);
        self.define(graph, "lambda2", lambda2);
    }

    /// The eigenvectors of −1 and λ₂ as columns, read off one `row` of A − λI.
    pub(super) fn eigenvectors(&self, graph: &mut Graph, row: usize) -> Basis {
        let (entries, lambdas) =
            (self.jacobian()[row], [graph.integer(-1), self.symbol("lambda2")]);
        let mut basis = [[entries[1 - row]; 2]; 2];
        basis[1 - row] = lambdas.map(|lambda| graph.sub(lambda, entries[row]));
        basis
    }

    pub(super) fn safe_eigenvectors(&self, graph: &mut Graph) -> Basis {
        let [first, second] = [0, 1].map(|row| self.eigenvectors(graph, row));
        let mut basis = first;
        for j in 0..2 {
            let [x, y, gap] =
                [first[0][j], first[1][j], second[0][j]].map(|a| graph.unary(Unary::Abs, a));
            let (size, least) = (graph.add(x, y), over(graph, gap, 10_000));
            let too_small = graph.binary(Binary::Less, size, least);
            (0..2).for_each(|i| basis[i][j] = graph.select(too_small, second[i][j], first[i][j]));
        }
        basis
    }

    pub(super) fn flip(&mut self, graph: &mut Graph, basis: Basis) {
        let map = self.about_moving_point(graph);
        let frame = self.change_basis(graph, basis);
        let (mut f, mut g) = (Vec::new(), Vec::new());
        for monomial in PHI.into_iter().chain(COUPLING) {
            let [along, across] = self.transformed(graph, &map, &frame, monomial);
            f.push((monomial, self.define(graph, &subscripted("f", monomial), along)));
            if PHI[..2].contains(&monomial) {
                g.push((monomial, self.define(graph, &subscripted("g", monomial), across)));
            }
        }
        let (f, h) = (Polynomial::from_iter(f), self.centre_manifold(graph, &g));
        let on_manifold = [[([1, 0, 0], Graph::ONE)].into_iter().collect(), h];
        let [phi1, phi2, _, _, phi5] = std::array::from_fn(|i| {
            let phi = f.after(graph, &on_manifold, PHI[i]);
            self.define(graph, &format!("phi{}", i + 1), phi)
        });
        let square = graph.powi(phi1, 2);
        let cubic = graph.add(phi5, square);
        let length = norm_squared(graph, &frame.0.map(|row| row[0]));
        for (name, formula) in [
            ("discriminant1", times(graph, 2, phi2)),
            ("discriminant2", times(graph, 2, cubic)),
            ("coefficient", graph.div(cubic, length)),
            ("crossing_speed", phi2),
        ] {
            self.define(graph, name, formula);
        }
    }

    /// V = h(U, ε) is invariant to second order if h(−U, ε) = λ₂h(U, ε) + g(U, 0, ε).
    fn centre_manifold(&mut self, graph: &mut Graph, g: &[(Exponents, Id)]) -> Polynomial {
        let term = |&(monomial @ [i, _, k], g): &(Exponents, Id)| {
            let parity = graph.integer((-1i64).pow(i as u32));
            let divisor = graph.sub(parity, self.symbol("lambda2"));
            let h = graph.div(g, divisor);
            (monomial, self.define(graph, &format!("h{i}{k}"), h))
        };
        g.iter().map(term).collect()
    }
}
