//! The meter that caps all algebra. It counts terms handled, so results do not depend on the machine.
//!
//! Arithmetic cannot fail, which lets formulas be written with operators. Past the limit of the
//! innermost [`attempt`] it gives nonsense at no cost, and the attempt discards its result. So no
//! cache may be written while [`is_spent`].

use std::cell::Cell;

/// Terms handled in one [`run`]: a few seconds' work.
const RUN: i64 = 12_000_000;
/// The limit of a step that the result needs.
pub const LARGE: i64 = 600_000;
/// The limit of a step that can only shorten the result.
pub const SMALL: i64 = 30_000;

thread_local! {
    static LEFT: Cell<i64> = const { Cell::new(i64::MAX) };
    static USED: Cell<i64> = const { Cell::new(0) };
}

/// Counts `terms`, and says whether to go on.
pub fn spend(terms: usize) -> bool {
    let terms = terms.min(RUN as usize) as i64;
    USED.set(USED.get() + terms.min(LEFT.get().max(0)));
    LEFT.set(LEFT.get().saturating_sub(terms));
    !is_spent()
}

pub fn is_spent() -> bool {
    LEFT.get() < 0
}

/// The result of `step`, unless it handles more than `limit` terms or the run is over. Its failure
/// does not fail an attempt around it.
pub fn attempt<T>(limit: i64, step: impl FnOnce() -> Option<T>) -> Option<T> {
    if is_spent() || USED.get() > RUN {
        return None;
    }
    let outer = LEFT.replace(limit);
    let result = step().filter(|_| !is_spent());
    LEFT.set(outer);
    result
}

/// Gives the attempts in `stage` a fresh common allowance.
pub fn run<T>(stage: impl FnOnce() -> T) -> T {
    USED.set(0);
    LEFT.set(i64::MAX);
    stage()
}
