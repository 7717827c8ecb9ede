//! The equations of a fixed point or a cycle, arranged to lose little to rounding and to intervals.
//!
//! A fixed point solves F(x) − x = 0, and a cycle F(xⱼ) − xⱼ₊₁ = 0 with j modulo the period. These
//! tapes are for interval arithmetic; Newton's method takes the same functions from the back end.
//! The equation of an angle is that of the lift, and need hold only up to whole turns.

use dmap_symbolic::{Factored, Graph, Id, Tape};

use crate::model::space::Circle;
use crate::{Result, System};

/// A function G of n variables: the left-hand side if `period` is 1, and otherwise the map.
pub(crate) struct Equations {
    pub n: usize,
    pub period: usize,
    pub values: Tape,
    /// G, then the `entries` of its Jacobian.
    pub linear: Tape,
    /// The row and column of each derivative that is not identically zero.
    pub entries: Vec<(usize, usize)>,
    /// The circle of each variable, which is also that of its equation.
    circles: Vec<Option<Circle>>,
}

impl Equations {
    /// Those of a cycle of `period`.
    pub fn of_map(system: &System, period: usize) -> Result<Self> {
        let (mut graph, next) = system.lifted_next();
        let factored = if period == 1 { Factored::increment } else { Factored::map };
        let Factored { values, differentiable } = factored(&mut graph, &next);
        Ok(Self::new(&mut graph, &values, &differentiable, period)?.on_circles_of(system))
    }

    /// `differentiable` are the same functions as `values`, in the form to differentiate.
    pub fn new(
        graph: &mut Graph,
        values: &[Id],
        differentiable: &[Id],
        period: usize,
    ) -> Result<Self> {
        let (n, mut outputs, mut entries) = (values.len(), values.to_vec(), Vec::new());
        for column in 0..n {
            let variable = graph.state(column);
            for (row, slope) in graph.derivatives(differentiable, variable)?.into_iter().enumerate()
            {
                if slope != Graph::ZERO {
                    outputs.push(slope);
                    entries.push((row, column));
                }
            }
        }
        let (values, linear) = (Tape::new(graph, values), Tape::new(graph, &outputs));
        Ok(Self { n, period, values, linear, entries, circles: vec![None; n] })
    }

    /// For equations whose first unknowns and rows are those of `system`.
    pub fn on_circles_of(mut self, system: &System) -> Self {
        (0..system.dimension()).for_each(|i| self.circles[i] = system.space().circle(i));
        self
    }

    /// The circle of an unknown or a row, at any point of the cycle.
    pub fn circle(&self, at: usize) -> Option<Circle> {
        self.circles[at % self.n]
    }

    pub fn has_circles(&self) -> bool {
        self.circles.iter().any(Option::is_some)
    }

    /// The number of unknowns.
    pub fn size(&self) -> usize {
        self.n * self.period
    }

    /// The unknown that equation `row` subtracts from G: the same variable one step later.
    pub fn successor(&self, row: usize) -> Option<usize> {
        (self.period > 1).then(|| (row + self.n) % self.size())
    }
}
