//! Several exponents of a small map, without Gram-Schmidt at each step.
//!
//! The sum of the first j exponents is the growth of a j-dimensional volume. In space an area is a
//! normal vector, on which the cofactors of the Jacobian act, and the whole volume is multiplied by
//! the determinant. Each is carried like a lone tangent vector, and nothing cancels between them.

use super::rewrite::Step;
use crate::{Graph, Id};

/// The most variables of a map whose volumes are carried.
pub const VOLUME_DIMENSION: usize = 3;

impl Step {
    /// The next value of each component of the volumes of 2 to `vectors` dimensions. The components
    /// are the states after the tangent vector.
    pub fn volumes(&mut self, vectors: usize) -> Option<Vec<Vec<Id>>> {
        let (n, graph) = (self.next.len(), &mut self.graph);
        if vectors < 2 {
            return Some(Vec::new());
        }
        // The rates are linear in the tangent vector, so this keeps their cheap form.
        let column = |j: usize| {
            let component = graph.state(n + j);
            graph.derivatives(&self.rates, component).ok()
        };
        let columns: Vec<Vec<Id>> = (0..n).map(column).collect::<Option<_>>()?;
        let minor = |graph: &mut Graph, i: usize, j: usize| {
            let entry = |down: usize, across: usize| columns[(j + across) % n][(i + down) % n];
            let left = graph.mul(entry(0, 0), entry(1, 1));
            let right = graph.mul(entry(0, 1), entry(1, 0));
            graph.sub(left, right)
        };
        if n == 2 {
            let (determinant, area) = (minor(graph, 0, 0), graph.state(4));
            return Some(vec![vec![graph.mul(determinant, area)]]);
        }
        let cofactors = [1, 2, 3].map(|i| [1, 2, 3].map(|j| minor(graph, i, j)));
        let normal = [6, 7, 8].map(|i| graph.state(i));
        let mut volumes = vec![cofactors.map(|row| dot(graph, row, normal)).to_vec()];
        if vectors == 3 {
            let determinant = dot(graph, [0, 1, 2].map(|j| columns[j][0]), cofactors[0]);
            let volume = graph.state(9);
            volumes.push(vec![graph.mul(determinant, volume)]);
        }
        Some(volumes)
    }
}

fn dot(graph: &mut Graph, a: [Id; 3], b: [Id; 3]) -> Id {
    a.into_iter().zip(b).fold(Graph::ZERO, |sum, (a, b)| {
        let term = graph.mul(a, b);
        graph.add(sum, term)
    })
}
