//! The commands, their JSON contract and their exit status.

mod harness;

use harness::{dmap, run};
use serde_json::{Value, json};

fn json(line: &str) -> Value {
    dmap(&format!("{line} --format json")).json()
}

/// Runs `line` on a model given on standard input.
fn with_model(line: &str, model: &str) -> harness::Run {
    run(line.split(' '), model)
}

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[test]
fn the_main_job_reads_at_a_glance() {
    let summary = dmap("analyze lestari --vary h=1..1.35").text();
    let line = |words: &[&str]| summary.lines().any(|l| words.iter().all(|word| l.contains(word)));
    assert!(line(&["(19.5691, 1.46769)", "sink"]), "{summary}");
    assert!(line(&["(24.41, 0)", "non-hyperbolic"]), "{summary}");
    assert!(line(&["flip", "1.05882", "0.00868831", "supercritical", "yes"]), "{summary}");
    assert!(line(&["period 2"]) && line(&["1.29", "chaotic"]), "{summary}");
    assert!(summary.lines().count() < 46, "{summary}");
}

#[test]
fn a_narrow_stretch_of_a_branch_is_listed() {
    let summary = with_model(
        "bifurcations - --vary a=0..1.5",
        "x' = a*x; y' = 0.99*a*y; box x = 0..1, y = 0..1",
    );
    assert!(summary.text().contains("sink 0..1, saddle 1..1.0101, source 1.0101..1.5"));
}

#[test]
fn a_branch_that_turns_keeps_its_range() {
    // x² = 1 − 1/r has the multiplier 3 − 2r.
    let model = "params r = 1.5; x' = r*x*(1 - x^2); box x = -2..2";
    let summary = with_model("bifurcations - --vary r=0.5..2.5", model).text();
    assert!(summary.contains("source 2.5..2, sink 1..2, source 2..2.5"), "{summary}");
}

#[test]
fn no_two_columns_share_a_name() {
    let model = "params period = 0.5, status = 0; stability' = period*stability + status
        stability_' = stability_/2; step' = step/2; box stability = -1..1";
    let header = |line: &str| {
        let table = with_model(&format!("{line} --format csv"), model).text();
        table.lines().next().unwrap().to_owned()
    };
    assert!(header("fixed -").starts_with("entry,period,stability__,stability_,step,stability,"));
    assert_eq!(header("orbit - --steps 5"), "step,stability,stability_,step_");
    for line in [
        "bifurcations - --vary period=0..0.5",
        "curves - --vary period=0..0.5,status=0..0.1",
        "sweep - --vary status=0..1 --points 2",
        "chart - --vary period=0..0.5,status=0..1 --points 2",
    ] {
        let header = header(line);
        let distinct: std::collections::BTreeSet<_> = header.split(',').collect();
        assert_eq!(distinct.len(), header.split(',').count(), "{header}");
    }
}

#[test]
fn a_small_motion_far_from_zero_shows() {
    let summary = with_model("orbit - --from x=1000000.25", "x' = 2000001 - x").text();
    assert!(summary.contains("1000000.25") && summary.contains("1000000.75"), "{summary}");
}

#[test]
fn analyze_has_one_key_for_each_part() {
    let shared = "delayed-logistic --vary r=1.5..2.1";
    let analysis = json(&format!("analyze {shared} --points 7"));
    for (part, line, key) in [
        ("fixed", "fixed delayed-logistic".to_owned(), "points"),
        ("bifurcations", format!("bifurcations {shared}"), "bifurcations"),
        ("sweep", format!("sweep {shared} --points 7"), "points"),
    ] {
        assert!(!analysis[part][key].as_array().unwrap().is_empty());
        assert_eq!(analysis[part][key], json(&line)[key]);
    }
}

#[test]
fn fixed_points_in_json() {
    let result = json("fixed logistic --set r=5/2");
    assert_eq!(result["complete"], true);
    let point = &result["points"][1];
    assert_near(&point["state"][0], 0.6, 1e-15);
    assert_near(&point["multipliers"][0][0], -0.5, 1e-14);
    assert_eq!(point["multipliers"][0][1], 0.0);
    assert_eq!(
        json!([point["period"], point["stability"], point["certified"]]),
        json!([1, "sink", true])
    );
}

#[test]
fn a_bifurcation_in_json() {
    let result = json("bifurcations delayed-logistic --vary r=2.5..1.5");
    let [point] = &result["bifurcations"].as_array().unwrap()[..] else { panic!("{result}") };
    assert_near(&point["parameters"]["r"], 2.0, 1e-10);
    assert_near(&point["coefficients"][0], -1.0, 1e-9);
    assert_near(&point["crossing_speed"], 0.5, 1e-9);
    assert_near(&point["multipliers"][0][0], 0.5, 1e-9);
    assert_near(&point["state"][1], 0.5, 1e-10);
    assert_eq!(
        json!([point["kind"], point["criticality"], point["period"], point["certified"]]),
        json!(["neimark-sacker", "supercritical", 1, true])
    );
    assert_eq!(result["branches"].as_array().unwrap().len(), 2);
}

#[test]
fn curves_in_json() {
    let result = json("curves shi --vary s=0.5..4 --vary h=0.3..4 --from x=1.75,y=1.75");
    let points = result["bifurcations"].as_array().unwrap();
    let resonance = points.iter().find(|point| point["kind"] == "resonance-1:2").unwrap();
    assert_near(&resonance["parameters"]["h"], 2.210_556_769_836, 1e-7);
    assert_eq!(result["curves"][0]["kind"], "flip");
}

#[test]
fn an_orbit_starts_after_its_transient_and_spells_infinity() {
    let halving =
        with_model("orbit - --transient 2 --steps 2 --from x=8 --format json", "x' = x/2");
    assert_eq!(halving.json()["states"], json!([[2.0], [1.0], [0.5]]));
    let superstable = json("orbit logistic --set r=2 --from x=0.5");
    assert_eq!(json!([superstable["status"], superstable["lyapunov"]]), json!(["fixed", ["-inf"]]));
    let lost = json("sweep logistic --vary r=3.2..4.1 --points 2 --keep 2");
    assert_eq!(lost["points"][0]["period"], 2);
    assert_eq!(
        json!([lost["points"][1]["status"], lost["points"][1]["lyapunov"]]),
        json!(["diverged", ["nan"]])
    );
}

#[test]
fn threads_do_not_change_a_bit() {
    let sweep = |threads| {
        dmap(&format!(
            "sweep henon --vary a=1..1.5 --points 300 --steps 1e3 --threads {threads} --format csv"
        ))
    };
    assert_eq!(sweep(1).text(), sweep(3).text());
}

#[test]
fn a_printed_built_in_is_the_same_model_from_a_file() {
    for name in ["lestari", "euler-lorenz"] {
        let source = dmap(&format!("models {name}")).text();
        let loaded = with_model("fixed - --format json", &source).json();
        assert_eq!(loaded["points"], json(&format!("fixed {name}"))["points"]);
    }
    assert_eq!(json("models")["models"][0]["doi"], "10.28919/cmbn/9147");
}

#[test]
fn every_command_has_every_format() {
    for line in [
        "analyze ricker --vary r=1..3 --points 9",
        "fixed henon --period 2",
        "bifurcations ricker --vary r=1..2.6 --max-period 2",
        "curves henon --vary a=0..1 --vary b=0.1..0.5",
        "orbit henon --steps 20",
        "sweep henon --vary a=1..2 --points 9 --exponents 2",
        "chart henon --vary a=0..2,b=0..0.3 --points 4x3",
        "basins henon --points 6",
        "control henon --poles -0.1+0.2i,-0.1-0.2i --steps 20",
        "models",
    ] {
        let shown = |format| dmap(&format!("{line} --format {format}")).text();
        let table = shown("csv");
        let rows: Result<Vec<_>, _> =
            csv::Reader::from_reader(table.as_bytes()).records().collect();
        assert!(rows.unwrap().len() > 1, "{line}");
        assert!(shown("markdown").contains("| --- |"), "{line}");
        assert!(shown("latex").ends_with("\\end{document}\n"), "{line}");
        assert!(json(line).is_object(), "{line}");
    }
}

#[test]
fn defaults_and_slips_are_announced() {
    let model = "params a = 0.5, unused = 1\nx' = a*x";
    let summary = with_model("analyze - --vary a=0..0.9 --points 3", model);
    assert!(summary.stderr.contains("`unused` is never used"));
    assert!(summary.stdout.contains("x = -100..100") && summary.stdout.contains("x = 0.1"));
    assert!(with_model("fixed - --format json", model).stderr.contains("x = -100..100"));
}

#[test]
fn bad_input_is_status_2_with_its_cause() {
    for (line, cause) in [
        ("fixed lestary", "did you mean `lestari`"),
        ("fixed .", "cannot read"),
        ("fixed henon --set c=1", "`c` is not a parameter"),
        ("fixed henon --set a=1,4", "decimal comma"),
        ("fixed henon --box x=1", "0..1"),
        ("fixed henon --period 0", "period"),
        ("sweep henon --vary x=0..1", "state variable"),
        ("sweep henon --vary a=0..1 --points 1e12", "limit"),
        ("sweep henon --vary a=0..1 --steps 1.5", "whole number"),
        ("curves henon --vary a=0..1", "takes 2"),
        ("chart henon --vary a=0..1 --vary a=1..2", "`a`"),
        ("control henon --method ogy", "--input"),
        ("orbit henon --threads 0", "--threads"),
    ] {
        dmap(line).refused(cause);
    }
    with_model("orbit -", "x' = r*x").refused("--set r=");
    with_model("orbit -", "x' = 2x").refused("1 | x' = 2x");
}

#[test]
fn a_computation_that_cannot_finish_is_status_3() {
    let run = with_model("control -", "x' = x + 1");
    assert_eq!((run.status, run.stdout.as_str()), (3, ""), "{}", run.stderr);
}

#[test]
fn completions_know_the_options() {
    assert!(dmap("completions bash").text().contains("--max-period"));
}

#[cfg(target_os = "linux")]
#[test]
fn input_past_a_limit_is_refused_within_a_gibibyte() {
    let lines = |count: usize, line: fn(usize) -> String| (0..count).map(line).collect::<String>();
    let growing = lines(60, |i| format!("let f{}(z) = f{i}(f{i}(z))\n", i + 1));
    for (command, model) in [
        ("fixed", "# padding\n".repeat(200_000)),
        ("fixed", format!("x' = {}x", "(".repeat(500_000))),
        ("fixed", lines(20_000, |i| format!("x{i}' = 0\n"))),
        ("fixed", format!("let f0(z) = sin(z)\n{growing}x' = f60(x)")),
        ("derive --order 1000000", "x' = exp(x)".into()),
        ("orbit --steps 1e9 --format json", "x' = x/2".into()),
        ("sweep --vary a=0..1 --points 1e6 --keep 1e4 --format json", "x' = a*x".into()),
        ("chart --vary a=0..1,b=0..1 --points 1e5", "x' = a*x + b".into()),
    ] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, model).unwrap();
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &format!("ulimit -v 1048576; exec \"$0\" {command} \"$1\"")]);
        let output = shell.arg(harness::command().get_program()).arg(file.path()).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{command}: {message}");
    }
}
