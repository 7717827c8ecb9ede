//! Telling a caller how far a long run has come.

use std::sync::{Arc, Mutex, PoisonError};

type Callback = dyn Fn(usize, usize) + Send + Sync;

/// An optional callback, which takes the work done and the total.
#[derive(Clone, Default)]
pub(crate) struct Progress(Option<Arc<Callback>>);

impl Progress {
    pub fn new(callback: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(callback)))
    }

    pub fn report(&self, done: usize, total: usize) {
        if let Some(callback) = &self.0 {
            callback(done, total);
        }
    }

    /// A function that any thread calls with the work it has just finished, or with 0 as a sign of
    /// life. The lock keeps the reports in order.
    pub fn counter(&self, total: usize) -> impl Fn(usize) + Sync {
        let done = Mutex::new(0);
        move |more| {
            let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
            *done += more;
            self.report(*done, total);
        }
    }
}

impl std::fmt::Debug for Progress {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if self.0.is_some() { "Some(callback)" } else { "None" })
    }
}

/// Options that differ only in who watches give the same result.
impl PartialEq for Progress {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

// The callback is only ever told, so no result can show a state that a panic left it in.
impl std::panic::UnwindSafe for Progress {}
impl std::panic::RefUnwindSafe for Progress {}
