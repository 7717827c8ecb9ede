//! One run of `dmap analyze` gives one answer: in its summary, its JSON, its picture and its page.

mod harness;

use std::fs;

use harness::run;
use serde_json::Value;

/// The flour-beetle model. Its cycles of period 3 and 8 branch from no fixed point.
const LPA: &str = "params b = 6.598, c_el = 0.01209, c_ea = 0.01155, c_pa = 0.35
params mu_l = 0.2055, mu_a = 0.96
L' = b*A*exp(-c_el*L - c_ea*A)
P' = L*(1 - mu_l)
A' = P*exp(-c_pa*A) + A*(1 - mu_a)
init L = 250, P = 5, A = 100
box L = 0..500, P = 0..500, A = 0..500";

struct Outputs {
    summary: String,
    json: Value,
    page: String,
}

impl Outputs {
    fn new(line: &str, model: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("report.html");
        let with = |more: &[&str]| run(line.split(' ').chain(more.iter().copied()), model);
        let summary = with(&[]).text();
        assert_eq!(with(&["-o", path.to_str().unwrap()]).text(), summary);
        let json = with(&["--format", "json"]).json();
        Self { summary, json, page: fs::read_to_string(path).unwrap() }
    }

    /// The kind and the value of `parameter` at each point under `extended` in the JSON. The
    /// tables of the summary and of the page must have a row for each, and no other.
    #[track_caller]
    fn agreed(&self, parameter: &str) -> Vec<(String, f64)> {
        let parts = self.json["extended"].as_object().unwrap().values();
        let points = parts.flat_map(|part| part["bifurcations"].as_array().unwrap());
        let point = |point: &Value| {
            let kind = point["kind"].as_str().unwrap().to_owned();
            (kind, point["parameters"][parameter].as_f64().unwrap())
        };
        let mut points: Vec<_> = points.map(point).collect();
        points.sort_by(|a, b| a.1.total_cmp(&b.1));
        let page = self.page.replace("<tr><td>", "\n").replace("</td><td>", " ");
        let page = page.replace("</td>", " \n").replace("\n<td class=\"long\">", "");
        for shown in [&self.summary, &page] {
            let mut rows: Vec<_> = shown.lines().filter_map(row).collect();
            rows.sort_by(|a, b| a.1.total_cmp(&b.1));
            assert_eq!(rows.len(), points.len(), "{rows:?} are not {points:?}");
            for (row, point) in rows.iter().zip(&points) {
                assert!(row.0 == point.0 && (row.1 - point.1).abs() < 1e-5, "{row:?}, {point:?}");
            }
        }
        points
    }

    /// The values in the figures' labels that start with `symbol`.
    fn labelled(&self, symbol: &str) -> Vec<f64> {
        let texts = self.page.split(['<', '>']);
        texts.filter_map(|text| text.strip_prefix(symbol)?.parse().ok()).collect()
    }
}

/// The kind and the first parameter, if `line` is a row of a table of bifurcations.
fn row(line: &str) -> Option<(&str, f64)> {
    let words: Vec<_> = line.split_whitespace().collect();
    let [kind, value, .., "yes" | "no"] = words[..] else { return None };
    kind.starts_with(char::is_alphabetic).then_some((kind, value.parse().ok()?))
}

#[test]
fn every_output_has_the_whole_cascade() {
    let outputs = Outputs::new("analyze logistic --vary r=2.5..3.6 --points 101", "");
    let points = outputs.agreed("r");
    let flips = [3.0, 1.0 + 6f64.sqrt(), 3.544_090_359_552, 3.564_407_266_095];
    assert_eq!(points.len(), flips.len());
    for ((kind, found), flip) in points.iter().zip(flips) {
        assert!(kind == "flip" && (found - flip).abs() < 1e-9, "{kind} at {found}");
    }
    // The sweep and the branches each mark all four.
    assert_eq!(outputs.labelled("PD ").len(), 8);
    assert_eq!(outputs.json["bifurcations"]["bifurcations"].as_array().unwrap().len(), 1);
}

#[test]
fn the_largest_period_bounds_every_output() {
    let outputs =
        Outputs::new("analyze logistic --vary r=2.5..3.6 --points 101 --max-period 2", "");
    assert_eq!((outputs.agreed("r").len(), outputs.labelled("PD ").len()), (2, 4));
}

#[test]
fn a_window_that_branches_from_nothing_is_listed_as_well_as_marked() {
    let outputs = Outputs::new("analyze - --vary mu_a=0.1..1 --points 201 --steps 2000", LPA);
    let (points, marked) = (outputs.agreed("mu_a"), outputs.labelled("LP "));
    assert!(marked.len() >= 2, "{marked:?}");
    for value in marked {
        assert!(points.iter().any(|p| p.0 == "fold" && (p.1 - value).abs() < 1e-5), "{value}");
    }
    let diagram = &outputs.json["extended"]["bifurcations"];
    let points = diagram["bifurcations"].as_array().unwrap();
    for point in points {
        let branch = &diagram["branches"][point["branch"].as_u64().unwrap() as usize];
        let is_there = |entry: &Value| entry["value"] == point["parameters"]["mu_a"];
        assert!(branch["points"].as_array().unwrap().iter().any(is_there), "{point}");
    }
    // The orbits themselves reach the 3-cycle within a step of the sweep after its fold.
    let fold = points.iter().find(|point| point["period"] == 3).unwrap();
    let sweep = outputs.json["sweep"]["points"].as_array().unwrap();
    let first = sweep.iter().find(|point| point["period"] == 3).unwrap();
    let gap = first["value"].as_f64().unwrap() - fold["parameters"]["mu_a"].as_f64().unwrap();
    assert!((0.0..0.9 / 200.0).contains(&gap), "{gap}");
}

#[test]
fn every_output_has_the_curves_that_meet() {
    let shared = "henon --vary a=0..3.5 --vary b=-1.2..0.5";
    let outputs = Outputs::new(&format!("analyze {shared} --points 101 --steps 1000"), "");
    // On b = −1 the multipliers are ±i at a = 0, and cube roots of 1 at a = 5/4.
    let points = outputs.agreed("a");
    assert!(points.iter().any(|p| p.0 == "resonance-1:3" && (p.1 - 1.25).abs() < 1e-8));
    assert!(
        outputs.page.contains("R3: 1:3 resonance") && !outputs.summary.contains("not followed")
    );
    let alone = harness::dmap(&format!("curves {shared} --format json")).json();
    assert_eq!(outputs.json["curves"]["curves"], alone["curves"]);
}

#[test]
fn a_summary_counts_the_bifurcations_that_it_leaves_out() {
    let site = |i: usize| {
        let [left, right] = [(i + 4) % 5, (i + 1) % 5];
        format!("x{i}' = 0.9*f(x{i}) + (f(x{right}) + f(x{left}))/20; box x{i} = 0..1\n")
    };
    let ring = format!("let f(x) = r*x*(1 - x)\n{}", (0..5).map(site).collect::<String>());
    let text = run("analyze - --vary r=2.8..3.5 --points 11".split(' '), &ring).text();
    assert!(text.contains("more are listed in the HTML report."), "{text}");
}
