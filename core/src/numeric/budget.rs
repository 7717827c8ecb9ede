//! The limit on the work of one call. Work is counted in additions, of about a nanosecond each, and
//! never timed, so results are the same on every machine.

#[derive(Clone, Debug)]
pub(crate) struct Budget {
    limit: f64,
    spent: f64,
}

impl Budget {
    pub fn new(limit: f64) -> Self {
        Self { limit, spent: 0.0 }
    }

    pub fn spend(&mut self, work: f64) {
        self.spent += work;
    }

    /// Whether less than this `share` of the limit is spent.
    pub fn is_within(&self, share: f64) -> bool {
        self.spent < share * self.limit
    }

    pub fn share(&self) -> f64 {
        self.spent / self.limit
    }

    pub fn is_spent(&self) -> bool {
        !self.is_within(1.0)
    }
}
