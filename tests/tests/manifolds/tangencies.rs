use dmap::Vary;
use dmap::tangencies::{Tangency, TangencyOptions};
use dmap_tests::{assert_near, parsed, with_values};
use serde_json::Value;

use super::{HENON, MCMILLAN, TOLERANCE, distance, references, text};

fn is_reference(entry: &Value, kind: impl ToString, value: f64) -> bool {
    kind.to_string() == text(entry, "kind")
        && (value - entry["value"].as_f64().unwrap()).abs() < TOLERANCE
}

#[test]
fn the_reference_tangencies_are_found_from_a_range() {
    let ranges = ["a = 1..1.2", "a = 1.4..1.45", "a = 2.7..3", "a = 1.38..1.4"];
    let all = references("tangencies");
    for (entry, range) in all.iter().zip(ranges).chain([(&all[8], "r = 2.1..2.3")]) {
        let system = with_values(parsed(text(entry, "model")), &entry["parameters"]);
        let (vary, name): (Vary, _) = (range.parse().unwrap(), text(entry, "name"));
        let found = system.tangencies(&vary, &TangencyOptions::new()).unwrap();
        let value = |tangency: &Tangency| tangency.parameters.get(vary.name()).unwrap();
        let matches: Vec<_> =
            found.tangencies.iter().filter(|t| is_reference(entry, t.kind, value(t))).collect();
        let [tangency] = matches[..] else { panic!("{name}: {} matches", matches.len()) };
        assert!(
            tangency.error.unwrap() < TOLERANCE && tangency.exist_above == Some(true),
            "{name}"
        );
        let (there, orbit) =
            (system.with_parameters(&tangency.parameters).unwrap(), &tangency.orbit);
        assert!(
            orbit.windows(2).all(|step| distance(&there.step(&step[0]).unwrap(), &step[1]) < 1e-12)
        );
        assert!(distance(&orbit[0], &tangency.saddles[0]) < 1e-7, "{name}");
        assert!(distance(&orbit[orbit.len() - 1], &tangency.saddles[1]) < 1e-7, "{name}");
    }
}

#[test]
fn curves_end_at_the_reference_values() {
    let all = references("tangencies");
    for (b, entries) in [("b = 0.1..0.2", &all[4..6]), ("b = 0.2..0.4", &all[5..8])] {
        let options = TangencyOptions::new().length(6.0).second(&b.parse().unwrap());
        let found = parsed(HENON).tangencies(&Vary::new("a", 1.0, 1.7), &options).unwrap();
        for entry in entries {
            let mut points =
                found.curves.iter().flat_map(|curve| curve.points.iter().map(move |p| (curve, p)));
            let (curve, point) =
                points.find(|(curve, p)| is_reference(entry, curve.kind, p.values[0])).unwrap();
            assert_near(point.values[1], entry["parameters"]["b"].as_f64().unwrap(), 0.0);
            assert!(curve.error.unwrap() < TOLERANCE);
        }
    }
}

#[test]
fn coinciding_manifolds_have_no_tangency_to_report() {
    let system = parsed(&MCMILLAN.replace('4', "m"));
    let found = system.tangencies(&Vary::new("m", 3.0, 5.0), &TangencyOptions::new()).unwrap();
    assert!(found.tangencies.is_empty() && found.orbits == 0);
}
