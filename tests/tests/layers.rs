//! Imports run one way: down the core's layers, and in no circle among the modules of any crate.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each may import those before it. Every other module of the core is an analysis, and comes after.
const LAYERS: [&str; 5] = ["error", "numeric", "kernel", "model", "path"];

type Imports = BTreeMap<String, BTreeSet<String>>;

/// The code of a file or a folder, without its comments and tests.
fn code(path: &Path) -> String {
    if path.file_stem().is_some_and(|name| name == "tests") {
        return String::new();
    }
    if path.is_dir() {
        return path.read_dir().unwrap().map(|entry| code(&entry.unwrap().path())).collect();
    }
    let text = std::fs::read_to_string(path).unwrap_or_default();
    let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    lines.filter(|line| !line.trim_start().starts_with("//")).collect()
}

/// The first name of each path that follows `crate::`, alone or in braces.
fn roots(code: &str) -> Vec<&str> {
    let name = |path| str::trim(path).split(|c: char| !c.is_alphanumeric() && c != '_').next();
    let paths = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    paths.filter_map(name).collect()
}

/// For each top-level module of a crate, the others that it names.
fn imports(package: &str) -> Imports {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(package).join("src");
    let paths = source.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut modules: BTreeMap<String, String> = paths
        .map(|path| (path.file_stem().unwrap().to_str().unwrap().into(), code(&path)))
        .collect();
    modules.retain(|name, _| name != "lib" && name != "main");
    let home = |name| match name {
        "System" | "Vary" | "Parameters" | "Map" if package == "core" => "model",
        name => name,
    };
    let of_module = |(name, code): (&String, _)| {
        let named = roots(code).into_iter().map(home);
        let others = named.filter(|other| other != name && modules.contains_key(*other));
        (name.clone(), others.map(str::to_owned).collect())
    };
    modules.iter().map(|(name, code)| of_module((name, code.as_str()))).collect()
}

#[test]
fn each_layer_of_the_core_imports_only_those_beneath_it() {
    let rank = |name: &str| LAYERS.iter().position(|layer| *layer == name).unwrap_or(LAYERS.len());
    let imports = imports("core");
    assert!(imports["continuation"].contains("path") && imports["path"].contains("model"));
    for (module, others) in &imports {
        for other in others {
            assert!(rank(other) <= rank(module), "`{module}` imports `{other}`");
        }
    }
}

#[test]
fn no_modules_import_one_another_in_a_circle() {
    for package in ["core", "report", "commands", "cli"] {
        let mut left = imports(package);
        assert!(left.values().any(|others| !others.is_empty()), "{package}");
        while let Some(leaf) =
            left.keys().find(|name| left[*name].iter().all(|other| !left.contains_key(other)))
        {
            left.remove(&leaf.clone());
        }
        assert!(left.is_empty(), "a circle in {package}, among {left:?}");
    }
}
