//! Each codimension-2 normal form, unfolded by `p` and `q` and disguised, is found at (0, 0) with
//! the coefficients it was given.

use dmap::System;
use dmap::normal_form::Kind;
use dmap_tests::{assert_near, parsed};

use crate::{curves, kinds, options};

/// The two components of (a + ib)·(`re` + i·`im`)·exp(i·`angle`).
fn turned([a, b]: [&str; 2], [re, im]: [&str; 2], angle: &str) -> [String; 2] {
    let (x, y) = (format!("({a}*({re}) - {b}*({im}))"), format!("({a}*({im}) + {b}*({re}))"));
    [format!("{x}*cos({angle}) - {y}*sin({angle})"), format!("{x}*sin({angle}) + {y}*cos({angle})")]
}

/// The map `images` of w0, w1, …, with two stable directions added, in coordinates y that are
/// sheared quadratically and then reflected. Lengths at the origin are kept.
fn disguised(images: &[String], random: &mut fastrand::Rng) -> System {
    let m = images.len();
    let stable = [format!("0.4*w{m} + w0^2"), format!("-0.3*w{} + w0*w{m}", m + 1)];
    let (n, mut draw) = (m + 2, || f64::from(random.i32(10..90)) / 100.0);
    let (normal, bends): (Vec<f64>, Vec<f64>) = (0..n).map(|_| (draw(), draw() - 0.5)).unzip();
    let sum = |term: &dyn Fn(usize) -> String| (0..n).map(term).collect::<Vec<_>>().join(" + ");
    let reflected = |x: &str, i: usize| {
        let (along, square) =
            (sum(&|j| format!("{}*{x}{j}", normal[j])), sum(&|j| format!("{}^2", normal[j])));
        format!("{x}{i} - 2*{}*({along})/({square})", normal[i])
    };
    let bend = |x: &str, i: usize| match i + 1 < n {
        true => format!("({})*{x}{}*({x}{} + {x}{})", bends[i], i + 1, i + 1, n - 1),
        false => "0".to_owned(),
    };
    let mut source = "params p = -0.0001, q = -0.02\n".to_owned();
    for (i, image) in images.iter().chain(&stable).enumerate() {
        source +=
            &format!("let s{i} = y{i} + {}\nlet w{i} = {}\n", bend("y", i), reflected("s", i));
        source +=
            &format!("let g{i} = {image}\nlet z{i} = {} - {}\n", reflected("g", i), bend("z", i));
        source += &format!("y{i}' = z{i}\n");
    }
    parsed(&source)
}

/// Each kind, its map, and its leading coefficients. A complex w0 + i·w1 is √2 times the
/// coordinate that the coefficients refer to.
fn unfoldings() -> Vec<(Kind, Vec<String>, Vec<f64>)> {
    let real = |images: &[&str]| images.iter().map(ToString::to_string).collect::<Vec<_>>();
    let (z, r) = (["w0", "w1"], "(w0^2 + w1^2)");
    let plus =
        |[x, y]: [String; 2], [a, b]: [&str; 2]| vec![format!("{x} + {a}"), format!("{y} + {b}")];
    let beside = |first: &str, pair: [String; 2]| [real(&[first]), pair.to_vec()].concat();
    let chenciner = turned(z, [&format!("1 + p + q*{r} + 0.4*{r}^2"), &format!("0.3*{r}")], "1");
    let third = plus(
        turned(z, ["1 + p", "0"], "2*pi/3 + q"),
        [&format!("0.5*(w0^2 - w1^2) + 0.4*w0*{r}"), &format!("-w0*w1 + 0.4*w1*{r}")],
    );
    let quarter = plus(
        turned(z, [&format!("1 + p + 0.4*{r}"), &format!("-0.3*{r}")], "pi/2 + q"),
        ["0.5*(w0^3 - 3*w0*w1^2)", "0.5*(w1^3 - 3*w0^2*w1)"],
    );
    let fold_pair = beside(
        "p + w0 + 0.5*w0^2 - 0.4*(w1^2 + w2^2)",
        turned(["w1", "w2"], ["1 + q + 0.3*w0", "0"], "1"),
    );
    let flip_pair = beside(
        "-(1 + p)*w0 + 0.5*w0^3 + 0.2*w0*(w1^2 + w2^2)",
        turned(["w1", "w2"], ["1 + q + 0.3*w0^2 - 0.4*(w1^2 + w2^2)", "0"], "1"),
    );
    let two_pairs = [
        turned(z, [&format!("1 + p - 0.5*{r} + 0.2*(w2^2 + w3^2)"), "0"], "1"),
        turned(["w2", "w3"], [&format!("1 + q + 0.3*{r} - 0.4*(w2^2 + w3^2)"), "0"], "2.4"),
    ];
    vec![
        (Kind::Cusp, real(&["p + (1 - q)*w0 - 0.7*w0^3"]), vec![-0.7]),
        (Kind::GeneralizedFlip, real(&["-(1 + p)*w0 + q*w0^3 + 0.6*w0^5"]), vec![0.6]),
        (Kind::Chenciner, chenciner.to_vec(), vec![4.0 * (0.4 + 0.3 * 0.3 / 2.0)]),
        (Kind::Resonance1To1, real(&["w0 + w1", "p + (1 + q)*w1 + 0.5*w0^2 + 2*w0*w1"]), vec![1.0]),
        (
            Kind::Resonance1To2,
            real(&["w1 - w0", "p*w0 + (q - 1)*w1 + 0.5*w0^3 + 0.3*w0^2*w1"]),
            vec![2.0, -3.6],
        ),
        (Kind::Resonance1To3, third, vec![-0.6]),
        (Kind::Resonance1To4, quarter, vec![0.8, -0.6]),
        (
            Kind::FoldFlip,
            real(&["p + w0 + w0^2/2 + 0.3*w1^2", "(0.8*w0 - 1 - q)*w1"]),
            vec![0.625, 0.24],
        ),
        (Kind::FoldNeimarkSacker, fold_pair, vec![-1.0, 0.6 * 1f64.cos()]),
        (Kind::FlipNeimarkSacker, flip_pair, vec![-0.5, -0.4, 0.3, -0.8]),
        (Kind::DoubleNeimarkSacker, two_pairs.concat(), vec![-1.0, 0.2, 0.3, -0.8]),
    ]
}

#[test]
fn all_eleven_kinds_are_detected_and_located() {
    let mut random = fastrand::Rng::with_seed(11);
    for (kind, images, coefficients) in unfoldings() {
        let system = disguised(&images, &mut random);
        let options = options().near(&vec![0.0; system.dimension()]).points(20);
        let found = curves(&system, ["p = -0.004..0.005", "q = -0.03..0.04"], &options);
        let points: Vec<_> = found.bifurcations.iter().filter(|point| point.kind == kind).collect();
        let [point] = points[..] else {
            panic!("{kind}: {:#?}", (found.bifurcations, found.warnings))
        };
        point.parameters.iter().for_each(|(_, value)| assert_near(value, 0.0, 1e-9));
        point.state.iter().for_each(|x| assert_near(*x, 0.0, 1e-9));
        for (i, expected) in coefficients.into_iter().enumerate() {
            assert_near(point.coefficients[i].re(), expected, 1e-7);
        }
    }
}

#[test]
fn a_line_through_the_point_itself_names_it_once() {
    let mut random = fastrand::Rng::with_seed(12);
    for (kind, images, _) in unfoldings() {
        let system = disguised(&images, &mut random).with_parameter("q", 0.0).unwrap();
        let options = options().near(&vec![0.0; system.dimension()]).points(20);
        let found = curves(&system, ["p = -0.004..0.005", "q = -0.01..0.01"], &options);
        assert_eq!(kinds(&found.bifurcations), [kind]);
        found.bifurcations[0]
            .parameters
            .iter()
            .for_each(|(_, value)| assert_near(value, 0.0, 1e-9));
        // The Neimark-Sacker curve that ends at a double multiplier has to be asked for.
        let others = found.warnings.iter().filter(|warning| !warning.contains("stays on"));
        let hints: Vec<bool> = others.map(|warning| warning.contains("switching at")).collect();
        let ends_a_curve = matches!(kind, Kind::Resonance1To1 | Kind::Resonance1To2);
        assert_eq!(hints, vec![true; usize::from(ends_a_curve)], "{:?}", found.warnings);
    }
}
