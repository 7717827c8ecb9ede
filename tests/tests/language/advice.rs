//! Advice, when it is followed, gives the model that was meant.

use dmap::System;
use dmap_tests::parsed;

use crate::assert_refused;

#[test]
fn what_papers_and_other_languages_write() {
    for (source, help) in [
        ("x' = x + w mod 1", "`mod(x + w, 1)`"),
        ("x' = x + k*sin(x) mod 2*pi; y' = y", "`mod(x + k*sin(x), 2*pi)`"),
        ("x' = (x + w) mod (2*pi)", "`mod((x + w), (2*pi))`"),
        ("x' = x + w  (mod 1)", "`mod(x + w, 1)`"),
        ("x' = 2*(x + 1) (mod 1)", "`mod(2*(x + 1), 1)`"),
        ("x' = 1 - (2*x mod 1)", "`mod(2*x, 1)`"),
        ("x' = sin^2(x)", "`sin(…)^2`"),
        ("x' = a*cos²(pi*x)", "`cos(…)^2`"),
        ("x' = tanh^2 x", "`tanh(…)^2`"),
        ("x' = tan^-1(x)", "`atan(…)`"),
        ("x' = sin⁻¹(x)", "`asin(…)`"),
        ("x' = sin 2*x", "`sin(…)`"),
        ("params r = 1; x(n+1) = rx(n)", "`r*x(n)`"),
        ("x(n+1) = rx(n)*(1 - x(n))", "`r*x(n)`"),
        ("x[n+1] = betax[n-1]", "`beta*x[n-1]`"),
        ("params r = 1; x_{n+1} = rx_n", "`r*x_n`"),
        ("params r = 1; x[n+1] = r*x_n", "`x[n]`"),
        ("params b = 1; S' = S - bSI; I' = I", "`b*S*I`"),
        ("params a = 1; x' = aexp(x)", "`a*exp(…)`"),
        ("x(1) = 0.2\nx(n+1) = x(n)/2", "`init x = …`"),
        ("x_{n+1} = x_n/2\nx_1 = 0.2", "`x(0) = …`"),
        ("x' = r*x*(1 - x)   (1)", "number of an equation"),
        ("x' = r*x   (2.3a)\ny' = x", "number of an equation"),
        ("x' = r*x   (2.3)\ny' = x", "number of an equation"),
        ("x' = x/2,  (A.1)", "number of an equation"),
        ("(4)  x[n+1] = x[n]/2", "number of an equation"),
        ("x' = r*x + ...\n  1", "ends with an operator"),
        ("x' = r*x \\\n + 1", "ends with an operator"),
        ("x' = np.exp(x)", "leave out `np.`"),
        ("x' = x*math.pi", "leave out `math.`"),
        ("x' = r.x", "`*`"),
        ("params c = 1; z' = z^2 + c*i", "real and imaginary"),
        ("x' = cot(x)", "`cos(x)/sin(x)`"),
        ("x' = log2(x)", "`ln(x)/ln(2)`"),
        ("x' = atanh(x)", "`ln((1 + x)/(1 - x))/2`"),
        ("x' = sgn(x)", "`sign(x)`"),
        ("x' = if(x < 1 and x > 0, 1, 0)", "`&`"),
        ("x' = 2*x if x < 1 else 0", "`if(condition, a, b)`"),
        ("x' = x/10 000", "no spaces"),
        ("x' = 1/2x", "if all of it divides"),
        ("params a = 1; x' = exp^(a*x)", "`exp(x)`"),
    ] {
        assert_refused(System::parse(source), &[help]);
    }
}

#[test]
fn a_likely_misreading_is_a_warning() {
    for (source, help) in [
        ("params r = 0.5; x' = r*x + γ(1 - x)", "`γ*(…)`"),
        ("x' = x + gamma(1 - x)", "`gamma*(…)`"),
        ("x' = x*e^(r*(1 - x))", "`exp(…)`"),
        ("x' = x*E**-x", "`exp(…)`"),
        ("params e = 0.4; x' = e*x*(1 - e^(-x))", "`exp(…)`"),
        ("x[n+1] = 2*x[n]/(1 + x[n-2]^n)", "`params n = 2`"),
        ("x' = exp^x", "in brackets"),
        ("z' = z^2 + i", "real and imaginary"),
        ("x' = x*cos(t)", "for the time"),
        ("let N(t) = 2*x(t); x(t+1) = x(t)/N(0)", "present state"),
    ] {
        let warnings = parsed(source).warnings();
        assert!(matches!(&warnings[..], [only] if only.contains(help)), "{source}: {warnings:?}");
    }
    for source in
        ["x' = x*h^a/gamma(1 + a) + Γ(x)", "params e = 2.71828; x' = e^x", "x' = e*x + e^2 + gamma"]
    {
        assert_eq!(parsed(source).warnings(), [""; 0]);
    }
}
