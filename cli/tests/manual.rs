//! The commands shown in the manual and in `--help` run, and print what is shown.
//!
//! A model or a claims file is saved under the last file name that the text gives before it. Output is
//! shown as an excerpt: whole lines in their order, spaced freely, where `…` stands for the rest of a
//! line. `scripts/pictures.sh` reads the pages in the same way.

mod harness;

use std::fs;
use std::path::Path;

use harness::{command, dmap};

/// Makes a test of each page. Those on the language and on LaTeX are tested with the library.
macro_rules! pages {
    ($($name:ident)*) => {
        const PAGES: &[&str] = &[$(stringify!($name)),*];
        $(
            #[test]
            fn $name() {
                follow(concat!("docs/", stringify!($name), ".md"));
            }
        )*
    };
}

pages! {
    analyze circles claims commands continuation control derivatives dynamics examples figures fixed
    manifolds memory tangencies theorems tutorial
}

fn read(page: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(page);
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

/// Each fenced block as the text before it, its tag and its content.
fn blocks(page: &str) -> Vec<(&str, &str, &str)> {
    let parts: Vec<_> = page.split("```").collect();
    let fenced = parts.iter().skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    parts.iter().step_by(2).zip(fenced).map(|(&before, (tag, text))| (before, tag, text)).collect()
}

fn save_files(page: &str, folder: &Path) {
    for (before, tag, text) in blocks(page) {
        let extension = format!(".{tag}");
        if let Some(name) = before.rsplit('`').find(|quoted| quoted.ends_with(&extension)) {
            fs::write(folder.join(name), text).unwrap();
        }
    }
}

/// Runs a shown command in `folder`, without any redirection or comment, and gives its output.
fn output(line: &str, folder: &Path) -> String {
    let words = line.split(['>', '#']).next().unwrap().split_whitespace().skip(1);
    let words = words.map(|word| word.trim_matches('\''));
    let output = command().args(words).env_remove("COLUMNS").current_dir(folder).output().unwrap();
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

fn shows(shown: &str, printed: &str) -> bool {
    let mut printed = printed.split_whitespace();
    for word in shown.split_whitespace() {
        if word == "…" {
            return true;
        }
        if printed.next() != Some(word) {
            return false;
        }
    }
    printed.next().is_none()
}

/// Runs the commands of a page, beside its own files and the tutorial's.
fn follow(name: &str) {
    let (folder, page) = (tempfile::tempdir().unwrap(), read(name));
    save_files(&read("docs/tutorial.md"), folder.path());
    save_files(&page, folder.path());
    let (mut printed, mut passed, mut commands) = (String::new(), 0, 0);
    for (_, tag, text) in blocks(&page) {
        for line in text.lines().filter(|_| matches!(tag, "sh" | "console" | "text")) {
            let line = line.trim_start_matches("$ ").replace("cargo run --release --", "dmap");
            if line.starts_with("dmap ") {
                (printed, passed) = (output(&line, folder.path()), 0);
                commands += 1;
            } else if tag != "sh" && line != "…" {
                let found = printed.lines().skip(passed).position(|text| shows(&line, text));
                passed += 1 + found.unwrap_or_else(|| panic!("{line}\nis not next in\n{printed}"));
            }
        }
    }
    assert!(commands > 0, "{name} shows no command");
}

/// The commands that `--help` lists.
fn listed_commands() -> Vec<String> {
    let overview = dmap("--help").text();
    let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names: Vec<_> = (listed.take_while(|line| !line.is_empty()))
        .filter_map(|line| line[2..].split(' ').next().filter(|name| !["", "help"].contains(name)))
        .map(str::to_owned)
        .collect();
    assert_eq!(names.len(), 17, "{overview}");
    names
}

#[test]
fn readme() {
    follow("README.md");
}

#[test]
fn every_command_has_a_section() {
    let manual: String = PAGES.iter().map(|page| read(&format!("docs/{page}.md"))).collect();
    for name in listed_commands() {
        assert!(manual.contains(&format!(": `{name}`\n")), "no heading names `{name}`");
    }
}

#[test]
fn every_command_has_an_example_that_runs() {
    let folder = tempfile::tempdir().unwrap();
    for name in listed_commands() {
        let help = dmap(&format!("{name} --help")).text();
        let example = help.lines().find(|line| line.starts_with(&format!("  dmap {name} ")));
        output(example.unwrap_or_else(|| panic!("no example in:\n{help}")), folder.path());
    }
}
