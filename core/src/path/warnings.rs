//! What the user is told when something is not followed or not located.

use super::locate::Miss;
use super::tolerance::SAME_SINGULAR;
use super::{DefiningSystem, End, Follower, Path, Point, Task};
use crate::model::wording::rounded;

/// Warnings past this many are counted, not listed.
const LISTED: usize = 20;

impl<S: DefiningSystem> Follower<'_, S> {
    pub fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// The parameters and the state of `at`, to six digits.
    pub fn place(&self, at: &Point<S>) -> String {
        const SHOWN: usize = 4;
        let (parameters, at) =
            (self.model.parameter_names(), self.wrapped(at).rounded_to_zero(SAME_SINGULAR));
        let names = self.window.free.indices.iter().map(|&index| parameters[index]);
        let named = names
            .zip(at.values())
            .chain(self.model.state_names().into_iter().zip(at.state()).take(SHOWN));
        let mut parts: Vec<String> =
            named.map(|(name, &x)| format!("{name} = {}", rounded(x))).collect();
        parts.extend((at.dimension > SHOWN).then(|| "…".to_owned()));
        parts.extend((at.period() > 1).then(|| format!("period {}", at.period())));
        parts.join(", ")
    }

    /// Says why `piece`, a `noun`, stops, where that is not its natural end.
    pub fn warn_of_ends(&mut self, noun: &str, piece: &Path<S::Data>) {
        for (end, at) in piece.tips() {
            let cause = match end {
                End::Range | End::Box | End::Closed | End::PeriodHalving | End::Resonance => {
                    continue;
                }
                _ if self.window.at_range_end(at) => continue,
                End::Kink | End::Stalled | End::Undefined if at.event.is_some() => continue,
                End::Kink => "it meets a corner or a jump of the map",
                End::Unbounded => "the state grows without bound",
                End::Undefined => "the map or a derivative is not defined beyond",
                End::Stalled => {
                    "the equations are singular there, as at a pole of the map or where several meet"
                }
                End::PointLimit if !self.allows(Task::Step) => {
                    self.warn_of_budget(&format!("a {noun} stops short"));
                    continue;
                }
                End::PointLimit => "it has reached the limit on the number of points",
            };
            self.warn(format!("a {noun} stops at {}: {cause}", self.place(at)));
        }
    }

    /// Says what the limit on work has cost. It goes first, so that it is never abridged.
    pub fn warn_of_budget(&mut self, loss: &str) {
        let warning = if self.memory.is_spent() {
            format!(
                "the limit on memory was reached, so {loss}: ask for fewer points or a shorter period"
            )
        } else {
            format!(
                "the limit on work was reached, so {loss}: narrow the search with a start, a smaller \
             box or a shorter range, or raise the limit with more points"
            )
        };
        if !self.warnings.contains(&warning) {
            self.warnings.insert(0, warning);
        }
    }

    pub fn warn_of_kink(&mut self, at: &Point<S>) {
        self.warn(format!(
            "the map has a corner or a jump at {}, so no smooth bifurcation is reported there",
            self.place(at)
        ));
    }

    pub fn warn_of_miss(&mut self, miss: &Miss<S>) {
        if self.model.space().is_piecewise() {
            return self.warn_of_kink(&miss.near);
        }
        let cause = if miss.jumps {
            "its test function jumps there, or moves too fast for double precision"
        } else {
            "Newton's method fails there"
        };
        let place = self.place(&miss.near);
        self.warn(format!("a bifurcation near {place} could not be located: {cause}"));
    }
}

/// `warnings`, cut to a readable number.
pub(crate) fn abridged(mut warnings: Vec<String>) -> Vec<String> {
    if warnings.len() > LISTED + 1 {
        let more = warnings.drain(LISTED..).count();
        warnings.push(format!("and {more} more warnings"));
    }
    warnings
}
