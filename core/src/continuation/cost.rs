//! What the operations on a cycle of period k cost, for the work budget.

#[derive(Clone, Copy)]
pub(crate) struct Cost {
    /// The number of variables.
    pub n: f64,
    /// The operations that give the map and its derivatives at one state.
    pub operations: f64,
}

impl Cost {
    pub fn jacobian(self) -> f64 {
        3.0 * (self.operations + self.n.powi(2))
    }

    /// One linearization, solved.
    pub fn solve(self, k: usize) -> f64 {
        let (n, k) = (self.n, k as f64);
        let each = 3.0 * self.operations + 20.0 * (n + 1.0).powi(2);
        200.0 + k * each + n.powi(3) * (0.2 + 3.0 * (k - 1.0))
    }

    pub fn multipliers(self, k: usize) -> f64 {
        k as f64 * (2.0 * self.n + 60.0) * self.n.powi(2)
    }

    /// One reduction to a centre manifold.
    pub fn reduction(self, k: usize) -> f64 {
        self.multipliers(k) + 300.0 * k as f64 * self.operations
    }

    pub fn proof(self) -> f64 {
        3000.0 * self.operations + 500.0 * self.n.min(30.0).powi(3)
    }
}
