//! What an orbit does in the long run.

/// What an orbit does in the long run. Each label but the last needs evidence of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// It converges to a fixed point, or sits on one.
    Fixed,
    /// It converges to a cycle of period two or more, or sits on one.
    Periodic,
    /// It fills a closed curve or a torus, or several in turn.
    Quasiperiodic,
    /// It stays bounded while nearby orbits keep separating exponentially.
    Chaotic,
    /// It grows without bound.
    Diverged,
    /// It reaches a state that has no image: a pole, 0/0, or the edge of a function's domain.
    Undefined,
    /// The run was too short to tell, as is usual near a bifurcation, or it was spoilt by underflow,
    /// or the orbit follows forcing that never repeats.
    Undecided,
}

impl Status {
    /// Whether the orbit was lost: `Diverged` or `Undefined`.
    pub fn has_escaped(self) -> bool {
        matches!(self, Self::Diverged | Self::Undefined)
    }
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        serde::Serialize::serialize(self, f)
    }
}

/// What is said of an undecided orbit under forcing that never repeats.
pub(super) const UNLABELLED: &str = "neither repeated nor was clearly chaotic, which is all that can \
    be told under forcing that never repeats; a negative exponent means that nearby orbits follow \
    the forcing together";

/// What to say of many orbits, given the status of each and whether it sits on an unstable cycle.
pub(super) fn warnings(
    system: &crate::System,
    orbits: impl Iterator<Item = (Status, bool)>,
) -> Vec<String> {
    let mut counts = [0; 6];
    for orbit in orbits {
        counts[match orbit {
            (Status::Diverged, _) => 0,
            (Status::Undefined, _) => 1,
            (Status::Undecided, false) => 2,
            (Status::Undecided, true) => 3,
            (_, true) => 4,
            (_, false) => 5,
        }] += 1;
    }
    let total: usize = counts.iter().sum();
    let [diverged, undefined, undecided, underflowed, unstable, _] = counts;
    // A few undecided orbits lie beside every bifurcation.
    let undecided = if 20 * undecided > total { undecided } else { 0 };
    let unsettled = "had not settled; a longer `transient` and more `steps` may decide them";
    let notes = [
        (diverged, "diverged"),
        (undefined, "met a state where the map is not defined"),
        (undecided, if system.is_forced() { UNLABELLED } else { unsettled }),
        (underflowed, "underflowed to an unstable state at zero, so their fate is unknown"),
        (unstable, "landed exactly on an unstable fixed point or cycle, which nearby orbits leave"),
    ];
    let said = notes.into_iter().filter(|note| note.0 > 0);
    said.map(|(count, what)| format!("{count} of {total} orbits {what}")).collect()
}
