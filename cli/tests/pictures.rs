//! The options that fit a picture to a journal, and defaults that once hid what matters.

mod harness;

use harness::svg::{Svg, draw};
use harness::{dmap, run};

const SWEEP: &str = "sweep henon --vary a=0.2..1.4 --points 60 --steps 500";

fn size(svg: &Svg) -> [String; 2] {
    let document = roxmltree::Document::parse(&svg.0).unwrap();
    ["width", "height"].map(|side| document.root_element().attribute(side).unwrap().to_owned())
}

#[test]
fn a_picture_has_its_size_and_text_its_points() {
    for (asked, expected) in [("3.4x2.6in", ["3.4in", "2.6in"]), ("127x76.2mm", ["5in", "3in"])] {
        let svg = Svg::new(&format!("{SWEEP} --size {asked}"), "");
        assert_eq!(size(&svg), expected);
        // The numbers are 8 points, and the names of axes that or 10.
        let mut sizes =
            svg.0.split("<text ").skip(1).map(|text| text.split("font-size=\"").nth(1).unwrap());
        assert!(
            sizes.all(|size| size.starts_with("112\"") || size.starts_with("138\"")),
            "{asked}"
        );
    }
    let file = draw(&format!("{SWEEP} --size 3.4x2.6in --dpi 600"), "", "png");
    let reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
    assert_eq!(reader.info().size(), (2040, 1560));
}

#[test]
fn a_pdf_has_its_page_and_its_font() {
    let file = draw(&format!("{SWEEP} --size 3.4x2.5in"), "", "pdf");
    let text = String::from_utf8_lossy(&file);
    assert!(
        text.starts_with("%PDF-1.5") && text.contains("/FontFile2") && text.contains("/ToUnicode")
    );
    let page = text.split("/MediaBox [").nth(1).unwrap().split(']').next().unwrap();
    let sides = page.split(' ').map(|side| side.parse::<f64>().unwrap());
    assert!(sides.zip([0.0, 0.0, 244.8, 180.0]).all(|(a, b)| (a - b).abs() < 0.01), "{page}");
}

#[test]
fn axes_take_sums_ranges_and_labels() {
    let model = "N' = 2 + N/2; P' = 3 + P/2; init N = 4, P = 6";
    let svg = Svg::new("orbit - --show N+P,N --range N=100..103 --label N=$<b>$&", model);
    svg.says(&["N + P", "10.0", "102", "$<b>$&"]);
    assert!(svg.texts().iter().all(|text| text.0 != "P"));
}

#[test]
fn marks_and_legend_can_be_left_out() {
    let has = |options: &str, wanted: &str| {
        Svg::new(&format!("{SWEEP} {options}"), "")
            .texts()
            .iter()
            .any(|text| text.0.contains(wanted))
    };
    assert!(has("", "PD: flip") && has("--no-legend", "PD 0.3675"));
    assert!(!has("--no-legend", "PD: flip") && !has("--no-marks", "PD"));
}

#[test]
fn a_range_crops_the_cells_of_a_chart() {
    use base64::prelude::{BASE64_STANDARD, Engine};
    // Below r = 3 the orbit is fixed, and above it has period 2.
    let line = "chart - --vary r=2.6..3.4 --vary s=0..1 --points 40x2 --range r=2.6..2.9";
    let svg = Svg::new(line, "x' = r*x*(1 - x) + 0*s");
    let image = svg.0.split("base64,").nth(1).unwrap().split('"').next().unwrap();
    let image = std::io::Cursor::new(BASE64_STANDARD.decode(image).unwrap());
    let mut reader = png::Decoder::new(image).read_info().unwrap();
    let mut cells = vec![9; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut cells).unwrap();
    assert!(cells.iter().all(|colour| *colour == 0));
}

#[test]
fn what_cannot_be_drawn_is_refused_and_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("figure.pdf");
    for (line, words) in [
        (format!("{SWEEP} --show z"), "cannot show `z`"),
        (format!("{SWEEP} --range z=0..1"), "no axis `z`: its axes are a, x, y, exponent"),
        (format!("{SWEEP} --range x=1..1"), "no range"),
        (format!("{SWEEP} --label x"), "N=Hosts"),
        (format!("{SWEEP} --size 3x2"), "`cm`"),
        (format!("{SWEEP} --size 3x1in"), "too low"),
        (format!("{SWEEP} --size 50x50in --dpi 2400"), "pixels"),
        ("chart henon --vary a=0..1 --vary b=0..0.3 --points 3 --show x".into(), "no variables"),
    ] {
        run(line.split(' ').chain(["-o", file.to_str().unwrap()]), "").refused(words);
    }
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 0);
    dmap(&format!("{SWEEP} --dpi 100")).refused("-o figure.pdf");
}

#[test]
fn a_time_series_shows_whole_bursts() {
    let rulkov = "x' = if(x <= 0, 6/(1 - x) + y, if(x < 6 + y, 6 + y, -1))
        y' = y - 0.001*(x + 1.1); init x = -1, y = -3.5";
    let steps =
        Svg::new("orbit -", rulkov).texts().into_iter().filter_map(|text| text.0.parse().ok());
    assert!(steps.fold(0.0, f64::max) >= 1500.0);
}

#[test]
fn what_changes_no_stability_recedes() {
    let cournot =
        "x' = x + v*x*(7 - x - y/2); y' = y + w*y*(5 - y - x/2); box x = 0..15, y = 0..15";
    let svg = Svg::new("curves - --vary v=0.05..0.5 --vary w=0.05..1.2", cournot);
    // The flips of the monopolies are straight lines. The one true boundary is not.
    let is_straight = |line: &Vec<(i32, i32)>| {
        line.iter().all(|at| at.0 == line[0].0) || line.iter().all(|at| at.1 == line[0].1)
    };
    assert!(svg.strokes("#808080", "6").iter().any(|line| line.len() > 2 && is_straight(line)));
    assert!(svg.strokes("#0072b2", "21").iter().all(|line| line.len() < 20 || !is_straight(line)));
}

#[test]
fn a_whole_analysis_fits_a_page() {
    let lpa = "L' = 6.598*A*exp(-0.01209*L - 0.01155*A); P' = 0.7945*L; A' = P*exp(-c*A) + 0.04*A
        init L = 250, P = 5, A = 100; box L = 0..500, P = 0..500, A = 0..500";
    let svg = Svg::new("analyze - --vary c=0..0.02 --points 50 --max-period 2 --no-proofs", lpa);
    assert!(size(&svg)[1].trim_end_matches("in").parse::<f64>().unwrap() < 9.0);
}
