//! A short run of what the fuzzer does, from its seeds: any text gives a model or an error.

use dmap::System;

#[test]
fn mutated_seeds_never_panic() {
    let mut files: Vec<_> = std::fs::read_dir("../fuzz/seeds/model").unwrap().flatten().collect();
    files.sort_by_key(std::fs::DirEntry::file_name);
    let seeds: Vec<_> =
        files.iter().map(|file| std::fs::read_to_string(file.path()).unwrap()).collect();
    seeds.iter().for_each(|seed| _ = dmap_tests::parsed(seed));
    let seeds: Vec<Vec<char>> = seeds.iter().map(|seed| seed.chars().collect()).collect();
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(1), 0);
    let runs = std::env::var("MUTATIONS").map_or(2000, |runs| runs.parse().unwrap());
    for _ in 0..runs {
        let mut text = random.choice(&seeds).unwrap().clone();
        for _ in 0..random.usize(1..4) {
            let other = random.choice(&seeds).unwrap();
            let (at, from) = (random.usize(..text.len()), random.usize(..other.len()));
            let end = text.len().min(at + random.usize(..4));
            text.splice(at..end, other[from..].iter().copied().take(random.usize(..7)));
        }
        let text = String::from_iter(text);
        let used = std::panic::catch_unwind(|| {
            let system = System::parse(&text).ok()?;
            Some((system.warnings(), system.start().and_then(|start| system.jacobian(&start))))
        });
        accepted += usize::from(used.unwrap_or_else(|_| panic!("{text}")).is_some());
    }
    assert!(accepted > runs / 50, "only {accepted} were models");
}
