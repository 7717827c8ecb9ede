//! The printed formulas of a claims file, pasted as LaTeX.

use dmap::verify::{Claims, Report, Verdict};

const CASE: &str = r#"[[case]]
set = { h = 1.05, "$\theta_0$" = $\frac{126}{1000}$ }
near = { u = 19.5, v = 1.46 }
at = "flip"
vary = "h"
wrt = "$\eta$"
let = { '$\eta_{a_1}$' = "eta" }
[case.claims]
"#;

fn verified(claims: &str) -> dmap::Result<Report> {
    dmap_tests::built_in("lestari", "").verify(&Claims::parse(&format!("{CASE}{claims}"))?)
}

#[test]
fn formulas_and_numbers_are_read_however_they_are_quoted() {
    // The first and the last are as Lestari, Suryanto and Darti print them (doi:10.28919/cmbn/9147).
    let report = verified(
        r#"sigma13 = "$\eta_{a_1} \left(-q + \frac{mkv^{*2}}{(u^* + kv^*)^3} \right),$"
        $\sigma_{16}$ = $-\eta \frac{mk\bar{v}^2}{(u_n + kv_n)^4}$
        "$\\lambda_1$" = '\frac{-2}{2}'
        h = "$\approx 10.588 \times 10^{-1}$"
        "\(\sigma_{16} + 0\)" = "$-\eta_{a_1} \frac{mkv^{*2}}{(u^* + kv^*)^3}$""#,
    )
    .unwrap();
    let agree: Vec<_> = report.claims.iter().map(|c| c.verdict == Verdict::Agrees).collect();
    assert_eq!(agree, [true, true, true, true, false]);
    let first = &report.claims[0];
    assert_eq!(first.read_as.as_deref(), Some("sigma13 = eta_a1*(-q + m*k*v^2/(u + k*v)^3)"));
    assert!(first.printed.starts_with(r"$\eta_{a_1} \left(") && first.is_formula);
    assert_eq!(report.claims[1].quantity, r"$\sigma_{16}$");
}

#[test]
fn a_fault_points_into_the_formula() {
    for (formula, place) in [(r"\frac{m}{1 + \xi_7}", r"\xi_7"), (r"\eta m/ku", "/ku")] {
        let message = verified(&format!("sigma13 = \"${formula}$\"")).unwrap_err().to_string();
        assert_eq!(super::marked(&message), place, "{message}");
        assert!(message.contains("claims:9:"), "{message}");
    }
}
