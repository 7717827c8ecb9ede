//! Any bytes, as a file of either dialect, give a model or an error.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for name in ["fuzz.dmap", "fuzz.ode"] {
        if let Ok(system) = dmap::System::read(name, bytes) {
            let _ = (system.warnings(), system.bounds());
            let _ = system.start().and_then(|start| system.jacobian(&start));
            // This adds the clock of a seasonal model, and restricts to the level of a total.
            let _ = system.orbit(&dmap::dynamics::OrbitOptions::new().transient(0).steps(8));
        }
    }
});
