//! What LaTeX output says. `.ci/latex.py` compiles it.

mod harness;

use harness::{dmap, run};

const QUICK: &str = "--points 21 --transient 100 --steps 100";

#[track_caller]
fn assert_has(latex: &str, pieces: &[&str]) {
    for piece in pieces {
        assert!(latex.contains(piece), "{piece} is not in:\n{latex}");
    }
}

#[test]
fn an_analysis_is_a_section_of_a_paper() {
    let paper = dmap(&format!("analyze lestari --vary h=1..1.1 {QUICK} --format latex")).text();
    assert_has(
        &paper,
        &[
            r"\eta &= \frac{h^{\alpha}}{\Gamma(1 + \alpha)}",
            r"${\theta_{0} = 0.126}$",
            r"\begin{theorem}",
            r"\tablecaption{Bifurcations for $h \in [1, 1.1]$.}",
            r"w \mapsto -w + cw^{3}",
            r"\text{coefficient} &\in [0.00868830",
            r"\sigma_{16} &= ",
            r"\phi_{5} &= ",
        ],
    );
    assert!(!paper.contains("landscape") && !paper.contains("theta0"), "{paper}");
}

#[test]
fn a_parameter_is_told_from_an_article() {
    let latex = dmap("bifurcations henon --vary a=0..0.5 --format latex").text();
    assert_has(&latex, &["a stable cycle", "for larger $a$"]);
}

#[test]
fn claims_are_typeset_whole() {
    let latex = dmap("verify lestari --format latex").text();
    assert_has(
        &latex,
        &[
            r"\sigma_{16} = -\frac{\eta m k v^{2}}{(u + k v)^{3}}",
            r"\sigma_{16} = -\frac{\eta m k v^{2}}{(u + k v)^{4}}",
            r"$\eta_{a2}$ is negative",
        ],
    );
    assert!(!latex.contains("(U+") && !latex.contains('…'), "{latex}");
}

#[test]
fn the_text_of_a_claim_stays_text() {
    let claims = r"model = 'logistic'
        [[case]]
        name = '\input{r} & x'
        near = { x = 0.6 }
        claims.x = { printed = '0.10', known = '50% of $r$' }";
    let latex = run(["verify", "-", "--format", "latex"], claims).text();
    assert_has(&latex, &[r"$\backslash$input\{r\} \& x", r"50\% of \$r\$", "$x$ & $0.10$ & "]);
}

#[test]
fn copied_blocks_need_nothing_from_the_preamble() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.html");
    let line = format!("analyze lestari --vary h=1..1.1 {QUICK} -o");
    run(line.split(' ').chain(path.to_str()), "").text();
    let page = std::fs::read_to_string(path).unwrap();
    let blocks: Vec<_> = page.split("<pre class=\"latex\"><code>").skip(1).collect();
    assert!(blocks.len() > 4);
    assert!(blocks.iter().all(|block| block.starts_with(r"\begingroup\allowdisplaybreaks")));
    assert_has(&page, &[r"\ifdefined\theorem\else\newtheorem"]);
}
