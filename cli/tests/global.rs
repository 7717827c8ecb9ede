//! `dmap circles`, `manifolds` and `tangencies`, in each format.

mod harness;

use harness::dmap;

const LOCKED: &str = "circles delayed-logistic --set r=2.19";

#[test]
fn circles_have_the_documented_fields() {
    let found = dmap("circles delayed-logistic --set r=2.05 --format json").json();
    let circle = &found["circles"][0];
    let near = |value: &serde_json::Value, to: f64| (value.as_f64().unwrap() - to).abs() < 1e-9;
    assert!(near(&circle["parameters"]["r"], 2.05));
    assert!(near(&circle["rotation_number"], 0.161772445530757));
    assert!(near(&circle["normal_exponents"][0], -0.0557111704449122));
    assert_eq!(circle["stability"], "attracting");
    let x = |value: &serde_json::Value| value.as_f64().unwrap();
    let extent = x(&circle["extent"][0][0]) - 1e-12..x(&circle["extent"][0][1]) + 1e-12;
    assert!(circle["points"].as_array().unwrap().iter().all(|at| extent.contains(&x(&at[0]))));
}

#[test]
fn a_lock_shows_in_text_csv_and_figure() {
    assert!(dmap(LOCKED).text().contains("1/7, locked"));
    let csv = dmap(&format!("{LOCKED} --format csv")).text();
    assert!(csv.starts_with("circle,family,x,y,rotation_number,locked_period,stability,"));
    assert!(csv.lines().skip(1).all(|row| row.contains(",7,attracting,")));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("circle.svg");
    harness::run(LOCKED.split(' ').chain(["-o", path.to_str().unwrap()]), "").text();
    assert!(std::fs::read_to_string(path).unwrap().contains("locked at 1/7"));
}

#[test]
fn a_model_without_circles_says_so() {
    assert!(dmap("circles logistic").text().contains("No invariant circle was found"));
    dmap("circles logistic --vary r=2..3 --rotation 2").refused("between 0 and 1");
}

#[test]
fn manifolds_have_the_documented_fields_and_cross_their_section() {
    let line = "manifolds henon --box x=-2..2,y=-2..2 --from x=0.6,y=0.2 --length 6 --section x=0";
    let found = dmap(&format!("{line} --format json")).json();
    let branches = found["saddles"][0]["branches"].as_array().unwrap();
    let crossings: Vec<_> =
        branches.iter().flat_map(|b| b["crossings"].as_array().unwrap()).collect();
    assert!(
        !crossings.is_empty() && crossings.iter().all(|at| at[0].as_f64().unwrap().abs() < 1e-12)
    );
    assert_eq!((branches.len(), &found["intersections"][0]["kind"]), (4, &"homoclinic".into()));
    assert!(dmap(line).text().contains("has a horseshoe"));
    assert!(dmap(&format!("{line} --format csv")).text().contains("\nintersection,homoclinic,0,"));
}

#[test]
fn tangencies_say_how_long_the_manifolds_were() {
    let line = "tangencies henon --vary a=1.1..1.2 --box x=-2..2,y=-2..2 --length 5";
    let text = dmap(line).text();
    assert!(text.contains("1.15356981118") && text.contains("branches of length 5"), "{text}");
    let first = &dmap(&format!("{line} --format json")).json()["tangencies"][0];
    assert!(
        first["orbit"].as_array().unwrap().len() > 10 && first["error"].as_f64().unwrap() < 1e-10
    );
    assert!(
        dmap(&format!("{line} --format csv")).text().starts_with("record,kind,curve,a,x,y,error")
    );
}
