//! The commands shown in the manual and in `--help` run, and print what is shown.

mod harness;

use std::fs;
use std::path::Path;

use harness::{command, dmap};

/// Runs a shown command in `folder`, without any redirection or comment, and gives its output.
fn output(line: &str, folder: &Path) -> String {
    let words = line.split(['>', '#']).next().unwrap().split_whitespace().skip(1);
    let output = command().args(words).current_dir(folder).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let status = i32::from(text.contains("DIFFERS"));
    assert_eq!(
        output.status.code(),
        Some(status),
        "{line}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    text
}

/// Follows a page from the top, saving its files and running its commands.
fn follow(page: &str) -> usize {
    let (folder, mut printed, mut commands) = (tempfile::tempdir().unwrap(), String::new(), 0);
    let page = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(page));
    for block in page.unwrap().split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("dmap", text) => fs::write(folder.path().join("hosts.dmap"), text).unwrap(),
            ("toml", text) => fs::write(folder.path().join("paper.toml"), text).unwrap(),
            ("sh" | "console" | "text", text) => {
                for line in text.lines() {
                    let line =
                        line.trim_start_matches("$ ").replace("cargo run --release --", "dmap");
                    if line.starts_with("dmap ") {
                        printed = output(&line, folder.path());
                        commands += 1;
                    } else if line.starts_with(' ') {
                        assert!(printed.contains(&line), "{line}\nis not in\n{printed}");
                    }
                }
            }
            _ => {}
        }
    }
    commands
}

#[test]
fn the_readme_holds() {
    assert_eq!(follow("README.md"), 4);
}

#[test]
fn the_tutorial_holds() {
    assert_eq!(follow("docs/tutorial.md"), 9);
}

#[test]
fn the_page_on_theorems_holds() {
    assert_eq!(follow("docs/theorems.md"), 3);
}

#[test]
fn every_command_has_an_example_that_runs() {
    let (folder, overview) = (tempfile::tempdir().unwrap(), dmap("--help").text());
    let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names: Vec<_> = (listed.take_while(|line| !line.is_empty()))
        .filter_map(|line| line[2..].split(' ').next().filter(|name| !["", "help"].contains(name)))
        .collect();
    assert_eq!(names.len(), 17, "{overview}");
    for name in names {
        let help = dmap(&format!("{name} --help")).text();
        let example = help.lines().find(|line| line.starts_with(&format!("  dmap {name} ")));
        output(example.unwrap_or_else(|| panic!("no example in:\n{help}")), folder.path());
    }
}
