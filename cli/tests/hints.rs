//! The libraries' advice names no flags, so the command adds them.

mod harness;

use harness::run;

#[test]
fn advice_comes_with_its_flag_once() {
    for (line, model, flag) in [
        ("orbit -", "x' = r*x + s", "--set r="),
        ("fixed -", "x' = x/2", "--box"),
        ("fixed - --format json", "x' = x/2", "--box"),
        ("orbit - --steps 50", "x' = x/2", "--keep"),
        ("derive henon", "", "--normal-form"),
        ("control henon --steps 20", "", "--target"),
        ("curves henon --vary a=0..3.5 --vary b=-1.2..0.5 --from x=0.6,y=0.2", "", "--switch"),
    ] {
        let run = run(line.split(' '), model);
        let shown = run.stdout + &run.stderr;
        assert_eq!(shown.matches(flag).count(), 1, "{line}: {shown}");
    }
}

#[test]
fn a_lost_default_start_is_noted_and_warned_of_with_the_flag() {
    let messages = run("orbit - --format json".split(' '), "x' = x^2 + 1").stderr;
    for level in ["note: ", "warning: the start"] {
        let line = messages.lines().find(|line| line.starts_with(level));
        assert!(line.is_some_and(|line| line.contains("--from")), "{messages}");
    }
}
