//! Interpolation between two points of a path.

use super::{Data, Sample};

/// Hermite's cubic from `a` at t = 0 to `b` at t = 1, where t measures distance along the chord.
/// It is within O(h⁴) of the path, and stays smooth where another path crosses.
pub(crate) struct Hermite<'a, D: Data> {
    pub a: &'a Sample<D>,
    pub b: &'a Sample<D>,
    chord: Vec<f64>,
    square: f64,
    /// |dz/dt| at each end.
    speeds: [f64; 2],
}

impl<'a, D: Data> Hermite<'a, D> {
    pub fn new(a: &'a Sample<D>, b: &'a Sample<D>) -> Self {
        let chord: Vec<f64> = b.z.iter().zip(&a.z).map(|(b, a)| b - a).collect();
        let square = a.dot(&chord, &chord);
        let speeds = [a, b].map(|end| square / a.dot(&chord, &end.tangent));
        Self { a, b, chord, square, speeds }
    }

    /// The t at which the cubic is level with `z`.
    pub fn position(&self, z: &[f64]) -> f64 {
        self.a.offset(z, &self.chord) / self.square
    }

    /// The guess at `t`.
    pub fn at(&self, t: f64) -> Sample<D> {
        let (z, direction) = (0..self.chord.len()).map(|i| self.coordinate(i, t)).unzip();
        self.a.moved(z, direction)
    }

    /// The guess at `t`, to be corrected without changing its [`Hermite::position`].
    pub fn across(&self, t: f64) -> Sample<D> {
        self.a.moved(self.at(t).z, self.chord.clone())
    }

    /// zᵢ and dzᵢ/dt.
    pub fn coordinate(&self, i: usize, t: f64) -> (f64, f64) {
        let chord = self.chord[i];
        let [start, end] = [self.a.tangent[i] * self.speeds[0], self.b.tangent[i] * self.speeds[1]];
        let (second, third) = (3.0 * chord - 2.0 * start - end, start + end - 2.0 * chord);
        (
            self.a.z[i] + t * (start + t * (second + t * third)),
            start + t * (2.0 * second + 3.0 * t * third),
        )
    }
}
