//! `dmap theorems` in each format.

mod harness;

use harness::{dmap, run};

#[test]
fn json_has_the_formulas_as_text() {
    let json = dmap("theorems logistic --wrt r --format json").json();
    let expected = serde_json::json!({
        "kind": "flip", "equation": "r - 3", "formula": "3", "when": [], "coefficient": "9"
    });
    let point = &json["points"][1];
    assert_eq!((&json["assumptions"][0], &json["complete"]), (&"r".into(), &true.into()));
    assert_eq!((&point["state"][0], &point["exists"][0]), (&"(r - 1)/r".into(), &"r - 1".into()));
    assert_eq!((&point["stable"][0], &point["thresholds"][1]), (&"3 - r".into(), &expected));
    assert!(json["reproduction_number"].is_null());
}

#[test]
fn each_format_states_the_threshold() {
    for (format, words) in [
        ("text", "a flip bifurcation at r = 3"),
        ("latex", "\\item[(ii)] a flip bifurcation at $r = 3$"),
        ("markdown", "2. a flip bifurcation at $r = 3$"),
        ("csv", "E1,formula,2 flip,3,3"),
    ] {
        let text = dmap(&format!("theorems logistic --format {format}")).text();
        assert!(text.contains(words), "{text}");
    }
}

#[test]
fn parameters_need_no_values() {
    let text = run(["theorems", "-"], "x' = r*x*(1 - x)").text();
    assert!(text.contains("(r - 1)/r") && !text.contains("positive."), "{text}");
}

#[test]
fn unknown_names_are_refused() {
    dmap("theorems ahmed --wrt hh").refused("did you mean `h`?");
    dmap("theorems ahmed --invaders y,z").refused("`z` is not a state variable");
}

#[test]
fn the_page_of_an_analysis_has_them_as_a_section() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.html");
    let line = "analyze logistic --vary r=2.5..3.1 --points 10 -o".split(' ');
    run(line.chain(path.to_str()), "").text();
    let page = std::fs::read_to_string(path).unwrap();
    for words in [">Theorems</h2>", "a flip bifurcation at <math>", "\\begin{theorem}"] {
        assert!(page.contains(words), "{words}");
    }
}

#[test]
fn the_jacobian_is_not_named_like_a_variable() {
    let stages = "J' = f*A/(1 + A); S' = s1*J; A' = s2*S + s3*A";
    let text = run(["theorems", "-"], stages).text();
    assert!(text.contains("DF = [[0, 0, f], [s1, 0, 0], [0, s2, s3]]"), "{text}");
    assert!(text.contains("ζ^3 - s3*ζ^2 - f*s1*s2 = 0"), "{text}");
}

#[test]
fn an_implicit_point_is_not_counted_as_one() {
    assert!(dmap("theorems lestari").text().contains("There may be several of the kind E2."));
}
