//! Pictures: what they show, and that no result or name can break one.

mod harness;

use std::fs;

use harness::svg::{Svg, draw};
use harness::{dmap, run};

const SHORT: &str = "--transient 300 --steps 300";

#[test]
fn each_command_labels_what_it_draws() {
    let shi = "shi --set h=0.75,alpha=0.8,r=4.2,k=0.5,K=3.5,b=3.6,a=8.1,s=1.58 --from x=2.2,y=2.2";
    let plane = format!("chart henon --vary a=0..1.5 --vary b=-0.5..0.5 --points 30 {SHORT}");
    for (line, words) in [
        ("orbit lestari --set h=1.26".to_owned(), &["u", "v", "Step n", "period 4"][..]),
        ("orbit logistic --set r=3.9".into(), &["x(n + 1)", "chaotic"]),
        (
            format!("sweep lestari --vary h=1..1.35 {SHORT}"),
            &["PD 1.0588", "PD 1.2307", "exponent"],
        ),
        (
            format!("sweep lestari --vary theta0=0.1..0.2 --points 20 --exponents 2 {SHORT}"),
            &["θ₀", "λ₂"],
        ),
        (plane.clone(), &["fixed point", "period 2", "chaotic", "diverged"]),
        (
            format!("{plane} --colour exponent --curves"),
            &["Lyapunov exponent", "supercritical", "flip"],
        ),
        (format!("basins henon --set a=1.08 --points 30 {SHORT}"), &["basin of A₁", "diverged"]),
        (format!("control {shi} --gains 0.57,-0.38"), &["p₁", "l₃", "gains (0.57, −0.38)"]),
        (format!("control {shi} --method hybrid --rho 0.87"), &["ρ = 0.87"]),
        ("fixed henon".into(), &["E₂", "saddle", "Re λ"]),
        ("curves shi --vary s=0.5..4 --vary h=0.3..4 --switch".into(), &["R2", "Neimark-Sacker"]),
        (
            format!("analyze logistic --vary r=2.8..3.6 {SHORT}"),
            &["period 8", "PD 3.4495", "exponent"],
        ),
    ] {
        Svg::new(&line, "").says(words);
    }
}

#[test]
fn a_branch_is_solid_up_to_its_flip_and_dashed_beyond() {
    let svg = Svg::new("bifurcations logistic --vary r=2.5..3.5 --from x=0.6", "");
    let tick = |number: &str| svg.texts().into_iter().find(|text| text.0 == number).unwrap().1;
    let (left, flip, right) = (tick("2.5").0, tick("3.0").0, tick("3.5").0);
    let in_panel = |width| {
        let mut lines = svg.strokes("#1a1a1a", width);
        lines.retain(|line| line[0].1 < tick("3.0").1);
        let across = || lines.iter().flatten().map(|dot| dot.0);
        (lines.len(), across().min().unwrap(), across().max().unwrap())
    };
    let (solid, dashed) = (in_panel("16"), in_panel("10"));
    assert!(solid.0 == 1 && (solid.1 - left).abs() < 3 && (solid.2 - flip).abs() < 3, "{solid:?}");
    assert!(dashed.0 > 20 && (dashed.1 - flip).abs() < 3 && right - dashed.2 < 60, "{dashed:?}");
}

#[test]
fn a_sweep_marks_each_bifurcation_once() {
    let svg = Svg::new("sweep logistic --vary r=0.5..3.5 --steps 1000", "");
    let texts = svg.texts().into_iter().map(|text| text.0);
    let mut labels: Vec<_> =
        texts.filter(|text| ["TC ", "PD "].iter().any(|start| text.starts_with(start))).collect();
    labels.sort();
    assert_eq!(labels[..], ["PD 3", "PD 3.4495", "TC 1"]);
}

#[test]
fn a_png_is_smooth_and_shows_the_chart_the_right_way_up() {
    // Stable only for a < 1 and b < 1: the lower left quarter.
    let line = "chart - --vary a=0.05..1.95 --vary b=0.05..1.95 --points 10";
    let file = draw(line, "x' = a^9*x; y' = b^9*y", "png");
    let mut reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
    let mut image = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut image).unwrap().width as usize;
    assert_eq!((width, reader.info().pixel_dims.unwrap().xppu), (2100, 11_811));
    let pixel = |x: usize, y: usize| &image[3 * (y * width + x)..][..3];
    assert_eq!(pixel(600, 1000), [0x99, 0xdd, 0xff]);
    assert_eq!([pixel(600, 300), pixel(1600, 300), pixel(1600, 1000)], [[0xff; 3]; 3]);
    let greys: std::collections::BTreeSet<_> = image.chunks(3).filter(|p| p[0] == p[2]).collect();
    assert!(greys.len() > 10, "{}", greys.len());
}

#[test]
fn the_file_does_not_grow_with_the_cloud() {
    let svg = Svg::new("orbit henon --steps 3e5 --exponents 1", "");
    assert!(svg.0.contains("<image") && svg.0.len() < 60_000, "{}", svg.0.len());
}

#[test]
fn awkward_results_are_still_drawn() {
    let ring: String =
        (0..100).map(|i| format!("x{i}' = 0.5*x{i} + a*x{}/4\n", (i + 1) % 100)).collect();
    let ring = format!("params a = 1\n{ring}");
    for (line, source, words) in [
        ("orbit logistic --set r=4.1 --from x=0.5", "", "diverged at step"),
        ("orbit logistic --set r=4.1 --from x=0.5 --transient 0", "", "diverged at step"),
        ("orbit logistic --set r=2 --from x=0.5", "", "fixed point"),
        ("orbit logistic --keep 0", "", "No states"),
        ("orbit logistic --keep 1", "", "x(n)"),
        ("orbit - --from x=1e308", "x' = -x", "x / 10³⁰⁰"),
        ("orbit - --from x=1e-200", "x' = -x", "x / 10⁻²⁰⁰"),
        ("orbit - --from x=5e-324", "x' = x", "fixed point"),
        ("orbit - --steps 50 --exponents 1", &ring, "x₃"),
        ("sweep logistic --vary r=5..6 --points 9", "", "No states"),
        ("sweep logistic --vary r=3.5..4.5 --points 9", "", "orbit diverged"),
        ("sweep ricker --vary r=6..9 --points 9", "", "caught on an unstable cycle"),
        ("sweep logistic --vary r=2..3 --from x=0.5 --points 1", "", "r"),
        ("sweep logistic --vary r=3.2..3.200000001 --points 9", "", "(r − 3.2) / 10⁻"),
        ("sweep - --vary a=0..1 --points 9", "x' = a", "a"),
        ("chart henon --vary a=5..6 --vary b=0..1 --points 1 --colour exponent", "", "diverged"),
        ("basins logistic --points 50", "", "period 2"),
        ("fixed -", "x' = x + 1", "None found"),
        ("bifurcations - --vary a=1..2", "x' = x + a", "No branch"),
        ("curves henon --vary a=0..0.1 --vary b=0.2..0.4", "", "No curve"),
        ("control - --from x=0.1,y=0.1", "x' = x/2; y' = 2*y", "No controller"),
    ] {
        Svg::new(line, source).says(&[words]);
    }
}

#[test]
fn a_picture_leaves_the_printed_result_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("figure.SVG");
    for line in [
        "orbit henon",
        "orbit henon --steps 20 --format json",
        "sweep logistic --vary r=3..4 --points 5 --format csv",
        "analyze logistic --vary r=2.8..3.5 --points 5",
    ] {
        let drawn = run(line.split(' ').chain(["-o", path.to_str().unwrap()]), "");
        assert_eq!(drawn.text(), dmap(line).text(), "{line}");
        assert!(fs::read_to_string(&path).unwrap().ends_with("</svg>\n"));
    }
}

#[test]
fn what_cannot_be_drawn_is_refused_before_any_work() {
    for extension in ["svg", "png", "html"] {
        dmap(&format!("derive no-such-model -o table.{extension}")).refused("has no picture");
    }
    dmap("orbit no-such-model -o no/such/folder.png").refused("cannot write");
    dmap("orbit henon -o orbit.eps").refused(".pdf");
    dmap("chart henon --vary a=0..1 --vary b=0..1 --curves").refused("is for pictures");
}

#[cfg(unix)]
#[test]
fn the_script_draws_the_papers_figures() {
    let folder = tempfile::tempdir().unwrap();
    let mut script = std::process::Command::new(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../scripts/paper-figures.sh"
    ));
    let done = script
        .arg(folder.path())
        .arg("svg")
        .env("DMAP", env!("CARGO_BIN_EXE_dmap"))
        .output()
        .unwrap();
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
    let read = |name: &str| Svg(fs::read_to_string(folder.path().join(name)).unwrap());
    for (name, words) in [
        ("lestari-1.svg", "PD 1.0588"),
        ("lestari-2f.svg", "period 6"),
        ("lestari-3.svg", "NS 0.3711"),
        ("lestari-4d.svg", "period 15"),
        ("purnomo-1.svg", "PD 1.8085"),
        ("purnomo-4.svg", "LP 12.557"),
        ("kangalgil-2.svg", "PD 0.19947"),
        ("shi-4-5.svg", "gains (0.57, −0.38)"),
        ("ahmed-2ab.svg", "NS 4.0412"),
    ] {
        read(name).says(&[words]);
    }
    assert!(read("shi-4-5.txt").0.contains("stays at the point"));
    for name in String::from_utf8(done.stdout).unwrap().lines() {
        assert!(!read(name).0.contains("No states"), "{name}");
    }
}
