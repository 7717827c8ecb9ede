//! The model language, through models loaded at run time.

mod advice;
mod derivatives;
mod files;
mod limits;
mod manual;
mod meaning;
mod mistakes;
mod mutations;
mod seasons;
mod time;
mod totals;
mod xppaut;

use dmap::{ErrorKind, System};

/// The image of `state` under the model in `source`.
#[track_caller]
fn image(source: &str, state: &[f64]) -> Vec<f64> {
    dmap_tests::parsed(source).step(state).unwrap()
}

#[track_caller]
fn assert_image(source: &str, state: &[f64], expected: &[f64]) {
    let next = image(source, state);
    assert_eq!(next.len(), expected.len(), "{source}");
    next.iter().zip(expected).for_each(|(&a, &b)| dmap_tests::assert_near(a, b, 1e-14));
}

/// Asserts that `result` is bad input, with each of `words` in the message.
#[track_caller]
fn assert_refused(result: dmap::Result<System>, words: &[&str]) {
    let error = result.expect_err("accepted");
    assert_eq!(error.kind(), ErrorKind::Input);
    for word in words {
        assert!(error.to_string().contains(word), "{word:?} is not in:\n{error}");
    }
}
