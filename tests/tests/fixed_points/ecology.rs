//! Seeded maps of the kinds that ecologists and epidemiologists write, each with a box.
//!
//! A template's `{a..b}` is a random number. Half the models have round ones (one significant
//! digit), which puts some exactly on a threshold. Every variable has a unit from 10⁻³ to 10⁷: `K`,
//! `L`, `M` and `Q` stand for those of x, y, z and w.

use fastrand::Rng;

/// Each family's name, and its equations.
pub const FAMILIES: [(&str, &str); 40] = [
    ("ricker", "x' = x*exp({0.3..3}*(1 - x/K))"),
    ("theta-ricker", "x' = x*exp({0.3..3}*(1 - (x/K)^{0.4..3}))"),
    ("hassell", "x' = {0.6..20}*x/(1 + x/K)^{0.5..5}"),
    ("allee", "x' = x*exp({0.5..3}*(1 - x/K) - {0.2..3}/(1 + {2..20}*x/K))"),
    ("harvest", "x' = {1.2..4}*x/(1 + (x/K)^{1..4}) - {0.02..0.5}*K*x/({0.05..0.5}*K + x)"),
    (
        "treatment",
        "x' = x + {0.1..0.9}*x*(1 - x/K) - {0.05..0.4}*x - {0.05..0.4}*x/(1 + {1..9}*x/K)",
    ),
    ("gompertz", "x' = x + {0.2..1.8}*x*ln(K/x) - {0.05..0.5}*x"),
    ("truncated-logistic", "x' = max(0, x + {0.3..2.8}*x*(1 - x/K) - {0.05..0.5}*x)"),
    (
        "holling-tanner",
        "x' = x*exp({0.3..2}*(1 - x/K) - {0.3..2}*y/L/({0.1..1} + x/K)); y' = y*exp({0.1..1}*(1 - {0.5..2}*K/L*y/x))",
    ),
    (
        "interference",
        "let f = exp(-{0.5..3}*(y/L)^(-{0.1..0.7})*y/L); x' = {1.2..6}*x*f/(1 + x/K); y' = L/K*x*(1 - f)",
    ),
    (
        "ratio-parasitoid",
        "let f = exp(-{0.5..4}*y/L/(x/K + {0.1..1}*y/L)); x' = x*exp({0.3..3}*(1 - x/K))*f; y' = {0.5..2}*L/K*x*(1 - f)",
    ),
    (
        "si-guarded",
        "let N = x + y; let f = if(N > 0, exp(-{0.2..3}*y/N), 1); let s = 1 - {0.05..0.4}; x' = {0.3..3}*N/(1 + N/K) + s*x*f; y' = s*x*(1 - f) + s*y*(1 - {0.1..0.6})",
    ),
    (
        "sir-nonstandard",
        "let m = {0.01..0.2}; let g = {0.05..0.5}; let b = {0.1..2}; let S = (x + m*K)/(1 + m + b*y/(x + y + z)); let I = (y + b*S*y/(x + y + z))/(1 + m + g); x' = S; y' = I; z' = (z + g*I)/(1 + m)",
    ),
    (
        "seir-logistic",
        "let N = x + y + z + w; let m = {0.01..0.1}; let a = {0.1..0.5}; let g = {0.05..0.5}; let f = {0.1..0.9}*x*z/N; x' = x + {0.2..1}*N*exp(-N/K) - f - m*x; y' = y + f - (m + a)*y; z' = z + a*y - (m + g)*z; w' = w + g*z - m*w",
    ),
    (
        "lotka-volterra",
        "x' = x + {0.3..3}*x*(1 - x/K) - {0.3..2}*x*y/L; y' = y + {0.3..2}*x*y/K - {0.1..0.9}*y",
    ),
    (
        "holling-2",
        "let f = x/({0.1..1}*K + x); x' = x*exp({0.3..3}*(1 - x/K) - {0.3..2}*y/L/({0.1..1} + x/K)); y' = y*exp({0.3..2}*f - {0.1..0.9})",
    ),
    (
        "holling-3",
        "let f = x^2/(({0.1..1}*K)^2 + x^2); x' = x + {0.3..2}*x*(1 - x/K) - {0.3..2}*K*f*y/L; y' = y + {0.3..2}*f*y - {0.1..0.6}*y",
    ),
    (
        "ivlev",
        "let f = 1 - exp(-{0.5..5}*x/K); x' = x + {0.3..2}*x*(1 - x/K) - {0.3..2}*K*f*y/L; y' = y + y*({0.3..2}*f - {0.1..0.6})",
    ),
    (
        "beddington-deangelis",
        "let f = x*y/(K*L)/({0.1..1} + x/K + {0.1..2}*y/L); x' = x + {0.3..2}*x*(1 - x/K) - {0.3..2}*K*f; y' = y + {0.3..2}*L*f - {0.1..0.6}*y",
    ),
    (
        "ratio-dependent",
        "let f = x*y/(x + {0.3..2}*K/L*y); x' = x + {0.3..2}*x*(1 - x/K) - {0.3..2}*K/L*f; y' = y + {0.3..2}*f - {0.1..0.6}*y",
    ),
    (
        "leslie-gower",
        "x' = x + {0.3..2}*x*(1 - x/K) - {0.3..2}*x*y/L/({0.1..1} + x/K); y' = y + {0.1..1}*y*(1 - {0.5..2}*K/L*y/x)",
    ),
    (
        "herd",
        "let f = sqrt(x/K)*y; x' = x + {0.3..2}*x*(1 - x/K) - {0.3..2}*K/L*f; y' = y + {0.3..2}*f - {0.1..0.9}*y",
    ),
    (
        "nicholson-bailey",
        "let f = exp(-{0.5..5}*y/L); x' = x*exp({0.3..3}*(1 - x/K))*f; y' = {0.5..2}*L/K*x*(1 - f)",
    ),
    (
        "negative-binomial",
        "let k = {0.3..3}; let f = (1 + {0.5..5}*y/(k*L))^(-k); x' = {1.2..6}*x*f/(1 + x/K); y' = {0.5..2}*L/K*x*(1 - f)",
    ),
    (
        "hassell-varley",
        "let f = exp(-{0.5..3}*(y/L)^(1 - {0.1..0.7})); x' = x*exp({0.3..3}*(1 - x/K))*f; y' = {0.5..2}*L/K*x*(1 - f)",
    ),
    (
        "thompson",
        "let f = exp(-{0.5..4}*y/L/({0.1..1} + x/K)); x' = x*exp({0.3..3}*(1 - x/K))*f; y' = {0.5..2}*L/K*x*(1 - f)",
    ),
    (
        "ricker-competition",
        "x' = x*exp({0.3..3}*(1 - x/K - {0.2..2}*y/L)); y' = y*exp({0.3..3}*(1 - y/L - {0.2..2}*x/K))",
    ),
    (
        "leslie-gower-competition",
        "x' = {1.2..4}*x/(1 + x/K + {0.2..2}*y/L); y' = {1.2..4}*y/(1 + y/L + {0.2..2}*x/K)",
    ),
    (
        "sis-standard",
        "let m = {0.01..0.2}; let g = {0.05..0.5}; let f = {0.1..0.9}*x*y/(x + y); x' = x + m*K - f - m*x + g*y; y' = y + f - (m + g)*y",
    ),
    (
        "sis-logistic",
        "let N = x + y; let g = {0.05..0.5}; let f = {0.1..0.9}*x*y/N; x' = x + {0.1..1}*N*(1 - N/K) - f + g*y; y' = y + f - (g + {0.01..0.2})*y",
    ),
    (
        "sir-saturated",
        "let m = {0.01..0.2}; let g = {0.05..0.5}; let f = {0.1..2}*x*y/(K + {0.1..5}*y); x' = x + m*K - f - m*x; y' = y + f - (m + g)*y; z' = z + g*y - m*z",
    ),
    (
        "sirs-escape",
        "let s = 1 - {0.01..0.2}; let g = {0.1..0.6}; let e = {0.01..0.3}; let f = exp(-{0.2..3}*y/(x + y + z)); x' = (1 - s)*K + s*x*f + s*e*z; y' = s*x*(1 - f) + s*(1 - g)*y; z' = s*g*y + s*(1 - e)*z",
    ),
    (
        "food-chain",
        "x' = x*exp({0.5..3}*(1 - x/K) - {0.3..2}*y/L); y' = y*exp({0.5..3}*x/K - {0.1..0.6} - {0.3..2}*z/M); z' = z*exp({0.5..3}*y/L - {0.1..0.6})",
    ),
    (
        "two-parasitoids",
        "let f = exp(-{0.5..5}*y/L); let g = exp(-{0.5..5}*z/M); x' = x*exp({0.5..3}*(1 - x/K))*f*g; y' = L/K*x*(1 - f); z' = M/K*x*f*(1 - g)",
    ),
    (
        "three-competitors",
        "x' = x*exp({0.3..3}*(1 - x/K - {0.2..2}*y/L - {0.2..2}*z/M)); y' = y*exp({0.3..3}*(1 - y/L - {0.2..2}*x/K - {0.2..2}*z/M)); z' = z*exp({0.3..3}*(1 - z/M - {0.2..2}*x/K - {0.2..2}*y/L))",
    ),
    (
        "predator-two-prey",
        "let D = {0.2..1} + x/K + y/L; x' = x*exp({0.5..2}*(1 - x/K - {0.2..1.5}*y/L) - {0.3..2}*z/M/D); y' = y*exp({0.5..2}*(1 - y/L - {0.2..1.5}*x/K) - {0.3..2}*z/M/D); z' = z*exp(({0.3..2}*x/K + {0.3..2}*y/L)/D - {0.1..0.6})",
    ),
    (
        "seir-standard",
        "let m = {0.01..0.2}; let a = {0.1..0.5}; let g = {0.05..0.5}; let f = {0.1..0.9}*x*z/(x + y + z + w); x' = x + m*K - f - m*x; y' = y + f - (m + a)*y; z' = z + a*y - (m + g)*z; w' = w + g*z - m*w",
    ),
    (
        "seir-escape",
        "let s = 1 - {0.01..0.2}; let a = {0.1..0.6}; let g = {0.1..0.6}; let f = exp(-{0.2..3}*z/K); x' = (1 - s)*K + s*x*f; y' = s*x*(1 - f) + s*(1 - a)*y; z' = s*a*y + s*(1 - g)*z; w' = s*g*z + s*w",
    ),
    (
        "host-vector",
        "let m = {0.01..0.2}; let n = {0.05..0.5}; let g = {0.05..0.5}; let f = {0.1..0.9}*x*w/(x + y); let h = {0.1..0.9}*z*y/(x + y); x' = x + m*K - f - m*x + g*y; y' = y + f - (m + g)*y; z' = z + n*K - h - n*z; w' = w + h - n*w",
    ),
    (
        "two-hosts-two-parasitoids",
        "let f = exp(-{0.5..4}*z/M); let g = exp(-{0.5..4}*w/Q); x' = x*exp({0.5..3}*(1 - x/K - {0.1..0.9}*y/L))*f; y' = y*exp({0.5..3}*(1 - y/L - {0.1..0.9}*x/K))*g; z' = M/K*x*(1 - f); w' = Q/L*y*(1 - g)",
    ),
];

/// A model of the family with this `template`.
pub fn model(template: &str, random: &mut Rng) -> String {
    let digits = if random.bool() { 0 } else { 2 };
    let mut pieces = template.split(['{', '}']);
    let (mut text, mut count) = (String::new(), 0);
    let mut equations = pieces.next().unwrap().to_owned();
    while let (Some(range), Some(rest)) = (pieces.next(), pieces.next()) {
        let (low, high) = range.split_once("..").unwrap();
        let [low, high] = [low, high].map(|end| end.parse::<f64>().unwrap());
        count += 1;
        text += &format!("params c{count} = {:.digits$e}\n", low + (high - low) * random.f64());
        equations += &format!("c{count}{rest}");
    }
    // The compartments of an epidemic share one unit; a species may have its own.
    let (first, reach) = (random.i32(-3..=7), [2, 5, 10, 100][random.usize(..4)]);
    for (variable, unit) in [("x", "K"), ("y", "L"), ("z", "M"), ("w", "Q")] {
        if !template.contains(&format!("{variable}' =")) {
            break;
        }
        let is_used = template.contains(unit);
        let own = is_used && unit != "K";
        let exponent = if own { (first + random.i32(-2..=1)).clamp(-3, 7) } else { first };
        if is_used {
            text += &format!("params {unit} = 1e{exponent}\n");
        }
        text += &format!("box {variable} = 0..{reach}e{exponent}\n");
    }
    text + &equations
}
