//! The tables of `docs/papers.md`, from what `dmap verify` gives.

mod harness;

use harness::dmap;
use serde_json::Value;

const PAPERS: [&str; 5] = ["lestari", "purnomo", "kangalgil", "shi", "ahmed"];
const REFERENCE: &str = include_str!("../../tests/data/papers.json");

/// A claim, and its paper.
type Claim = (&'static str, Value);

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn differs((_, claim): &Claim) -> bool {
    claim["verdict"] == "differs"
}

fn table(header: &str, rows: impl Iterator<Item = String>) -> String {
    let rule = vec!["---"; header.split('|').count()].join(" | ");
    [header.to_owned(), rule].into_iter().chain(rows).map(|row| format!("| {row} |\n")).collect()
}

fn counts(groups: [&[Claim]; 3]) -> String {
    let row = |name: &str| {
        let cells = groups.map(|group| {
            let own = group.iter().filter(|claim| name == "All" || claim.0 == name);
            format!(
                "{} | {}",
                own.clone().filter(|c| !differs(c)).count(),
                own.filter(|c| differs(c)).count()
            )
        });
        format!("{name} | {}", cells.join(" | "))
    };
    let header = "Paper | Main numbers: agree | differ | Other numbers: agree | differ | \
                  Formulas: agree | differ";
    table(header, PAPERS.into_iter().chain(["All"]).map(row))
}

/// With a decimal more than is printed, so that the last one can be judged, and at least six.
fn numbers<'a>(claims: impl Iterator<Item = &'a Claim>, with_notes: bool) -> String {
    let row = |(paper, claim): &Claim| {
        let [case, quantity, printed, note] =
            ["case", "quantity", "printed", "note"].map(|key| text(&claim[key]));
        let decimals = printed.split_once('.').map_or(0, |parts| parts.1.len());
        let computed = format!("{:.*}", (decimals + 1).max(6), claim["computed"].as_f64().unwrap());
        let row = format!("{paper}, {case} | `{quantity}` | {printed} | {computed}");
        if with_notes { format!("{row} | {note}") } else { row }
    };
    let note = if with_notes { " | Note" } else { "" };
    table(&format!("Where | Quantity | Printed | Computed{note}"), claims.map(row))
}

fn tables() -> [String; 3] {
    let reference: Vec<Value> = serde_json::from_str(REFERENCE).unwrap();
    let is_main = |(paper, claim): &Claim| {
        let cases = reference.iter().filter(|c| c["model"] == *paper && c["case"] == claim["case"]);
        let mut printed = cases.flat_map(|case| case["printed"].as_array().unwrap());
        printed.any(|number| number["quantity"] == claim["quantity"])
    };
    let all = PAPERS.into_iter().flat_map(|paper| {
        let report = dmap(&format!("verify {paper} --format json")).json();
        report["claims"].as_array().unwrap().clone().into_iter().map(move |claim| (paper, claim))
    });
    let (main, rest): (Vec<Claim>, Vec<Claim>) = all.partition(is_main);
    let (symbolic, other): (Vec<Claim>, Vec<Claim>) =
        rest.into_iter().partition(|claim| claim.1["is_formula"] == true);
    [
        counts([&main, &other, &symbolic]),
        numbers(main.iter().chain(&other).filter(|claim| differs(claim)), true),
        numbers(main.iter().filter(|claim| !differs(claim)), false),
    ]
}

/// Each table is the paragraph that begins with a mark. `UPDATE_DOCS=1` rewrites them instead.
#[test]
fn the_tables_of_the_papers_are_current() {
    const MARK: &str = "<!-- Generated. -->\n";
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/papers.md");
    let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let mut tables = tables().into_iter();
    let renewed = |paragraph: &str| match paragraph.starts_with(MARK) {
        true => format!("{MARK}{}", tables.next().unwrap().trim_end()),
        false => paragraph.to_owned(),
    };
    let current = page.split("\n\n").map(renewed).collect::<Vec<_>>().join("\n\n");
    assert_eq!(tables.next(), None);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(path, current).unwrap();
    }
    let stale = page.lines().zip(current.lines()).find(|(old, new)| old != new);
    assert!(page == current, "docs/papers.md is stale; its end says how to renew it: {stale:?}");
}
