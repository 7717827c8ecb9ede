//! A list of states in one allocation.

/// A list of states, each a slice in the order of the model's equations. It serialises as an array
/// of arrays.
#[derive(Clone, PartialEq)]
pub struct States {
    dimension: usize,
    values: Vec<f64>,
}

impl States {
    pub(crate) fn with_capacity(dimension: usize, count: usize) -> Self {
        Self { dimension, values: Vec::with_capacity(dimension * count) }
    }

    pub(crate) fn push(&mut self, state: impl IntoIterator<Item = f64>) {
        self.values.extend(state);
    }

    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    pub(crate) fn clear(&mut self) {
        self.values = Vec::new();
    }

    /// The number of states.
    pub fn len(&self) -> usize {
        self.values.len() / self.dimension
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The states in order.
    pub fn iter(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.dimension)
    }

    /// The last state.
    pub fn last(&self) -> Option<&[f64]> {
        self.iter().next_back()
    }
}

impl crate::System {
    /// How many states a result lists: all but the clock of a model with seasons.
    pub(super) fn listed_states(&self) -> usize {
        self.clock().filter(|_| !self.is_forced()).unwrap_or(self.dimension())
    }
}

impl std::ops::Index<usize> for States {
    type Output = [f64];

    fn index(&self, index: usize) -> &[f64] {
        &self.values[index * self.dimension..][..self.dimension]
    }
}

impl<'a> IntoIterator for &'a States {
    type Item = &'a [f64];
    type IntoIter = std::slice::ChunksExact<'a, f64>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl std::fmt::Debug for States {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl serde::Serialize for States {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(self)
    }
}
