//! On which side of each border a state lies.

use super::StateSpace;

impl StateSpace {
    /// The functions whose zeros are the borders, at each of a list of states in turn.
    pub fn border_values(&self, states: &[f64], parameters: &[f64]) -> Vec<f64> {
        let (count, tape) = (self.borders.count, &self.borders.tape);
        let (mut values, mut slots) = (vec![], vec![0.0; tape.ops().len()]);
        tape.prepare(parameters, &mut slots);
        for state in states.chunks(self.moduli.len()) {
            let start = values.len();
            values.resize(start + count, 0.0);
            tape.run(state, &mut slots, &mut values[start..]);
        }
        values
    }
}
