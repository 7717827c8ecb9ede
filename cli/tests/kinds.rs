//! Border collisions, invasions and angles, and models that are more than a map of their variables,
//! as each output shows them.

mod harness;

use harness::run;
use harness::svg::{Svg, draw};

const SHORT: &str = "--transient 300 --steps 300";
/// Its fixed point 1 has a Neimark-Sacker point at r = 2 cos(2π/5).
const DELAYED: &str =
    "params r = 0.7; x[n+1] = x[n]*exp(r*(1 - x[n-2])); init x = 0.5; box x = 0..3";

fn text(line: &str, model: &str) -> String {
    run(line.split(' '), model).text()
}

fn page(line: &str, model: &str) -> String {
    String::from_utf8(draw(line, model, "html")).unwrap()
}

/// The cells of `column` in the CSV that are not empty.
fn column(line: &str, model: &str, column: &str) -> Vec<String> {
    let table = text(&format!("{line} --format csv"), model);
    let mut reader = csv::Reader::from_reader(table.as_bytes());
    let at = reader.headers().unwrap().iter().position(|name| name == column).unwrap();
    let cells = reader.records().map(|row| row.unwrap()[at].to_owned());
    cells.filter(|cell| !cell.is_empty()).collect()
}

#[track_caller]
fn assert_line(text: &str, words: &[&str]) {
    assert!(text.lines().any(|line| words.iter().all(|word| line.contains(word))), "{text}");
}

#[test]
fn a_border_collision_is_classified_and_marked() {
    // For m > 0 the slope −1.5 makes the fixed point a source, inside a 2-cycle of multiplier −0.75.
    let model = "params m = -0.1; x' = m + if(x < 0, 0.5*x, -1.5*x); box x = -1..1";
    let line = "bifurcations - --vary m=-0.2..0.3";
    for format in ["text", "markdown", "latex"] {
        let summary = text(&format!("{line} --format {format}"), model);
        assert_line(&summary, &["border-collision", "persistence, doubling"]);
    }
    assert_eq!(column(line, model, "collision")[0], "persistence");
    assert_eq!(column(line, model, "doubling")[0], "true");
    Svg::new(line, model).says(&["BC 0", "BC: border collision"]);
    Svg::new(&format!("sweep - --vary m=-0.2..0.3 --points 50 {SHORT}"), model).says(&["BC 0"]);
    let page = page(&format!("analyze - --vary m=-0.2..0.3 --points 50 {SHORT}"), model);
    assert!(page.contains("border collision at") && page.contains("twice the period"));
}

#[test]
fn an_invasion_has_its_direction() {
    // At beta = 1/2 the quadratic coefficient is 0.3 om − 1/2.
    let model = "params beta = 0.6, om = 5; box I = 0..1
        I' = I + beta*I*(1 - I) - 0.2*I - 0.3*I/(1 + om*I)";
    let line = "bifurcations - --vary beta=0.2..1";
    assert_line(&text(line, model), &["transcritical", "0.5", " 1 ", "backward"]);
    assert_eq!(column(&format!("{line} --set om=1"), model, "direction")[0], "forward");
    let page = page(&format!("analyze - --vary beta=0.2..1 --points 20 {SHORT}"), model);
    assert!(page.contains("backward transcritical point at") && page.contains("<i>a</i> = 1<"));
    let line = "curves - --vary beta=0.2..1 --vary om=0.1..10";
    let summary = text(line, model);
    assert_line(&summary, &["degenerate-transcritical", "0.5", "1.66667"]);
    assert_line(&summary, &["transcritical", "forward", "backward"]);
    Svg::new(line, model).says(&["DTC: degenerate transcritical", "forward", "backward"]);
}

#[test]
fn a_branch_of_an_angle_breaks_at_the_seam() {
    // The sink x = c crosses the seam at c = 1.
    let model = "params c = 0.8; x' = mod(x - 0.1*sin(2*pi*(x - c)), 1); box x = 0..1";
    let svg = Svg::new("bifurcations - --vary c=0.7..1.3 --from x=0.8", model);
    let lines = svg.strokes("#1a1a1a", "16");
    let rise = lines.iter().flat_map(|line| line.windows(2)).map(|ends| ends[1].1 - ends[0].1);
    assert!(rise.map(i32::abs).max().unwrap() < 200, "{lines:?}");
    // Two pieces, and the legend's sample.
    assert_eq!(lines.len(), 3);
}

#[test]
fn a_sweep_of_a_circle_map_has_the_staircase() {
    let model = "params w = 0.5; x' = mod(x + w + 0.9/(2*pi)*sin(2*pi*x), 1)";
    let line = "sweep - --vary w=0.49..0.51 --points 3 --keep 1";
    assert_line(&text(line, model), &["period 2", "1/2"]);
    assert_eq!(column(line, model, "rotation_number"), ["0.5"; 3]);
    assert!(text("orbit -", model).contains("Rotation number: 1/2"));
    Svg::new(&format!("sweep - --vary w=0..1 --points 50 {SHORT}"), model)
        .says(&["Rotation number"]);
}

#[test]
fn a_delay_model_has_one_column_and_one_panel() {
    let sweep = format!("sweep - --vary r=0.3..0.8 --points 20 {SHORT}");
    for line in ["fixed -", "orbit -", "bifurcations - --vary r=0.3..0.8", &sweep, "control -"] {
        assert!(!text(&format!("{line} --format csv"), DELAYED).contains("x["), "{line}");
        let summary = text(line, DELAYED);
        assert!(summary.contains("a map of x\n") && !summary.contains("(x, "), "{summary}");
        let texts = Svg::new(line, DELAYED).texts();
        assert!(texts.iter().filter(|text| text.0 == "x").count() <= 1, "{line}");
        assert!(texts.iter().all(|text| !text.0.contains('[')), "{line}");
    }
    Svg::new("orbit -", DELAYED).says(&["x(n)", "x(n − 1)"]);
    Svg::new(&sweep, DELAYED).says(&["NS 0.61803"]);
}

#[test]
fn a_seasonal_sweep_is_marked_whichever_season_it_ends_in() {
    let model = "params r = 1.5; period 2; x' = x*exp(r*(1 + 0.3*cos(pi*t)) - x); box x = 0..10";
    for steps in [300, 301] {
        let line = format!("sweep - --vary r=1.2..2 --points 20 --steps {steps}");
        Svg::new(&line, model).says(&["PD 1.7645"]);
    }
    assert!(text("fixed -", model).contains("repeats every 2 steps"));
    assert!(text("derive - --order 1", model).contains("the map of 2 steps from time 0"));
}

#[test]
fn a_conserved_total_has_no_multiplier() {
    let model = "params a = 1; conserved S + I; init S = 99, I = 1; box S = 0..100, I = 0..100
        S' = S - a*S*I/100 + I/2; I' = I + a*S*I/100 - I/2";
    assert!(
        text("fixed -", model).contains("S + I conserved: results are on the level through S = 99")
    );
    let table = text("fixed - --format csv", model);
    assert!(
        table
            .lines()
            .next()
            .unwrap()
            .ends_with("S,I,stability,certified,multiplier1_re,multiplier1_im")
    );
}

#[test]
fn analyze_says_what_forcing_and_memory_rule_out() {
    let line = format!("analyze - --vary r=2.5..3.2 --vary a=0.3..0.5 --points 9 {SHORT}");
    let forced = "params r = 2, a = 0.1; x' = r*x*(1 - x) + a*sin(t)^2/10; init x = 0.3";
    let summary = text(&line, forced);
    assert!(
        summary.contains("Sweep of") && summary.contains("Left out: bifurcations, curves, fixed")
    );
    let json = run(line.split(' ').chain(["--format", "json"]), forced).json();
    assert!(json["fixed"].is_null() && json["sweep"]["points"].as_array().unwrap().len() == 9);
    assert!(json["left_out"][0]["reason"].as_str().unwrap().contains("never repeats"));
    assert_eq!(column(&line, forced, "status").len(), 9 * 64);

    let remembering = "params r = 2, a = 0.5; memory caputo(a); x' = r*x*(1 - x); box x = 0..1";
    let summary = text(&line, remembering);
    // The multiplier 2 − r reaches 1 − 2^a.
    assert!(summary.contains("Left out: curves\n") && summary.contains("whole past"), "{summary}");
    let summary = text("analyze - --vary r=2..3 --points 9", remembering);
    assert_line(&summary, &["flip", "2.41421"]);
    // The fixed point 1/2 is approached like a power of the step.
    assert!(text("orbit -", remembering).contains("Limit: 0.5\n"));
}

#[test]
fn pasted_latex_is_shown_as_it_was_read() {
    let model = "params a = 2\n$x_{n+1} = a x_n (1 - x_n)$";
    let run = run("fixed - --format json".split(' '), model);
    let note = run.stderr.clone();
    let statement = run.json()["model"]["read_as"][0].as_str().unwrap().to_owned();
    assert!(statement.contains("a*x[n]") && note.contains(&statement), "{note}");
    assert!(page("fixed -", model).contains(&statement));
}

#[test]
fn tongues_are_listed_by_their_rotation() {
    let model = "params w = 0.5, K = 1; x' = mod(x + w - K/(2*pi)*sin(2*pi*x), 1)";
    let line = "curves - --vary w=0.3..0.6 --vary K=0..1 --tongues 3";
    assert!(text(line, model).contains("(0.463017, 1) range"));
    let mut kinds = column(line, model, "kind");
    kinds.dedup();
    assert_eq!(kinds, ["tongue-1:2", "tongue-1:3"]);
}
