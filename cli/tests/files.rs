//! No input is overwritten, and no stream or link is replaced.
#![cfg(unix)]

mod harness;

use std::fs;
use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::process::Command;

use harness::{Run, command, dmap};

const MODEL: &str = "params r = 2.5\nx' = r*x*(1 - x)\nbox x = 0..1\n";

/// A folder that holds `MODEL` as `own.txt`.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::write(folder.path("own.txt"), MODEL).unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs a shell's `script` there, in which `dmap` is the binary.
    fn run(&self, script: &str) -> Run {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("dmap() {{ \"$0\" \"$@\"; }}; {script}")]);
        shell.arg(command().get_program()).current_dir(&self.0).output().unwrap().into()
    }
}

#[test]
fn a_model_is_spared_under_every_name() {
    let folder = Folder::new();
    folder.run("ln -s own.txt soft.csv; ln own.txt hard.svg; ln -s . here").text();
    for line in [
        "fixed own.txt -o own.txt",
        "orbit ./own.txt -o here/own.txt",
        "derive own.txt -o soft.csv",
        "fixed soft.csv -o own.txt",
        "sweep own.txt --vary r=2..3 -o hard.svg",
        "fixed - -o own.txt < own.txt",
        "fixed /dev/stdin -o own.txt < own.txt",
        "fixed own.txt >> own.txt",
        "fixed own.txt -o /dev/fd/3 3>> own.txt",
    ] {
        folder.run(&format!("dmap {line}")).refused("is the same file as");
        assert_eq!(folder.read("own.txt"), MODEL, "{line}");
    }
}

#[test]
fn claims_and_their_model_are_spared() {
    let folder = Folder::new();
    let claims = "model = '../own.txt'\n[[case]]\nnear = { x = 0.6 }\nclaims = { x = '0.6' }\n";
    fs::create_dir(folder.path("paper")).unwrap();
    fs::write(folder.path("paper/c.txt"), claims).unwrap();
    for line in [
        "dmap verify paper/c.txt -o own.txt",
        "dmap verify paper/c.txt -o paper/c.txt",
        "cd paper; dmap verify - -o ../own.txt < c.txt",
    ] {
        folder.run(line).refused("is the same file as");
    }
    assert_eq!([folder.read("own.txt"), folder.read("paper/c.txt")], [MODEL, claims]);
    folder.run("dmap verify paper/c.txt -o verdicts.txt").text();
}

#[test]
fn only_a_model_is_written_to_a_model_file_and_never_over_another() {
    let folder = Folder::new();
    folder.run("dmap models lestari -o new.dmap && dmap models lestari -o new.dmap").text();
    folder.run("dmap models henon -o new.dmap").refused("holds another model");
    folder.run("ln -s new.dmap new.txt; dmap fixed henon -o new.txt").refused("an input file");
    for line in
        ["models -o a.dmap", "models henon --format json -o a.dmap", "models henon -o a.ode"]
    {
        folder.run(&format!("dmap {line}")).refused("an input file");
    }
    assert_eq!(folder.read("new.dmap"), dmap("models lestari").text());
}

#[test]
fn a_stream_keeps_what_comes_before_and_after() {
    let (folder, table) = (Folder::new(), dmap("fixed henon --format csv").text());
    symlink("/dev/stdout", folder.path("out.csv")).unwrap();
    symlink("out.csv", folder.path("again.csv")).unwrap();
    symlink("/dev/stderr", folder.path("error.csv")).unwrap();
    for (name, number) in [
        ("/dev/stdout", 1),
        ("again.csv", 1),
        ("/dev/stderr", 2),
        ("error.csv", 2),
        ("/dev/fd/7", 7),
    ] {
        let dmap = format!("dmap fixed henon --format csv -o {name}");
        folder.run(&format!("(echo a >&{number}; {dmap}; echo b >&{number}) {number}> log")).text();
        folder.run(&format!("{dmap} {number}>> log")).text();
        assert_eq!(folder.read("log"), format!("a\n{table}b\n{table}"), "{name}");
    }
    assert!(folder.path("out.csv").is_symlink() && folder.path("error.csv").is_symlink());
    folder.run("dmap fixed henon -o /dev/fd/777").refused("not open");
}

#[test]
fn a_picture_on_standard_output_has_it_alone() {
    let picture = Folder::new().run("ln -s /dev/stdout f.svg; dmap fixed henon -o f.svg").text();
    assert!(picture.starts_with("<svg") && picture.ends_with("</svg>\n"));
}

#[test]
fn a_link_stays_a_link() {
    let folder = Folder::new();
    folder.run("mkdir links; ln -s ../absent.csv links/a.csv; ln -s loop.csv loop.csv").text();
    for model in ["henon", "logistic"] {
        folder.run(&format!("dmap fixed {model} -o links/a.csv")).text();
        assert_eq!(folder.read("absent.csv"), dmap(&format!("fixed {model} --format csv")).text());
    }
    folder.run("dmap fixed henon -o loop.csv").refused("in a circle");
    assert!(folder.path("links/a.csv").is_symlink() && folder.path("loop.csv").is_symlink());
}

#[test]
fn a_bad_place_is_named_plainly() {
    let folder = Folder::new();
    symlink("gone/a.csv", folder.path("link.csv")).unwrap();
    for (name, words) in [
        ("no/such/a.csv", "the folder `no/such` does not exist"),
        ("link.csv", "the folder `gone` does not exist"),
        ("own.txt/a.csv", "`own.txt` is not a folder"),
        ("new.csv/", "names a folder"),
        (".", "names a folder"),
    ] {
        folder.run(&format!("dmap fixed henon -o {name}")).refused(words);
    }
}

#[test]
fn no_format_passes_on_controls_or_changes_of_direction() {
    const ACTIVE: [char; 7] =
        ['\u{1b}', '\u{7f}', '\u{9b}', '\u{202e}', '\u{2066}', '\u{200f}', '\u{2028}'];
    let (folder, active) = (Folder::new(), String::from_iter(ACTIVE));
    let escaped: String = ACTIVE.iter().map(|c| format!("\\u{:04x}", u32::from(*c))).collect();
    fs::write(folder.path(&format!("m{active}\nforged.dmap")), MODEL).unwrap();
    let claims = format!(
        "model = 'own.txt'\n[[case]]\nname = \"a{escaped}z\"\nnear = {{ x = 0.6 }}\nclaims = {{ x = '0.6' }}"
    );
    fs::write(folder.path("c.toml"), claims).unwrap();
    let is_neutral = |text: &str| !text.is_empty() && !text.contains(ACTIVE);
    for format in ["text", "json", "csv", "markdown", "latex"] {
        for line in ["fixed m*", "derive m*", "verify c.toml"] {
            let text = folder.run(&format!("dmap {line} --format {format}")).text();
            assert!(is_neutral(&text) && !text.contains("\nforged"), "{line}: {text:?}");
        }
    }
    assert!(is_neutral(&folder.run("dmap fixed m* -o page.html && cat page.html").text()));
    for line in ["fixed henon m*", "fixed henon --set m*", "fixed henon -o m*/a.csv"] {
        assert!(is_neutral(&folder.run(&format!("dmap {line}")).stderr), "{line}");
    }
    // JSON loses nothing by it.
    let verdicts = folder.run("dmap verify c.toml --format json").json();
    assert_eq!(verdicts["cases"][0]["name"], format!("a{active}z"));
}
