//! `System::derive`: tables, formulas and chains of steps.

use dmap::derive::{Derivation, DeriveOptions, Quantity};
use dmap::planar::Planar;
use dmap::{ErrorKind, Map, System, dmap};
use dmap_tests::{
    assert_near, assert_relative, both_back_ends, built_in, paper_cases, paper_system, parsed,
};

fn derive(source: &str, options: DeriveOptions) -> Derivation {
    parsed(source).derive(&options).unwrap()
}

fn formula<'a>(derivation: &'a Derivation, name: &str) -> &'a str {
    derivation.get(name).unwrap().formula.as_deref().unwrap()
}

fn value(derivation: &Derivation, name: &str) -> Option<f64> {
    derivation.get(name).unwrap().value
}

fn names(quantities: &[Quantity]) -> Vec<&str> {
    quantities.iter().map(|quantity| &quantity.name[..]).collect()
}

/// Pastes `quantities` into the model's file as `let`s, and checks each against its value.
fn assert_formulas_give_the_values(system: &System, state: &[f64], quantities: &[Quantity]) {
    let mut source = system.source().to_owned();
    for Quantity { name, formula, .. } in quantities {
        source += &format!("\nlet {name} = {}\nprobe_{name}' = {name}", formula.as_ref().unwrap());
    }
    let probed = parsed(&source).with_parameters(&system.parameters().unwrap()).unwrap();
    let next = probed.step(&[state, &vec![0.0; quantities.len()]].concat()).unwrap();
    for (quantity, found) in quantities.iter().zip(&next[state.len()..]) {
        let expected = quantity.value.unwrap();
        assert_near(*found, expected, 1e-9 * expected.abs() + 1e-13);
    }
}

#[test]
fn the_tables_of_the_papers_have_the_reference_values() {
    for case in paper_cases() {
        for system in both_back_ends(paper_system(&case)) {
            let (wrt, state) = (case["with_respect_to"].as_str().unwrap(), system.start().unwrap());
            let table = system.derive(&DeriveOptions::new().wrt(wrt).at(&state)).unwrap();
            let numbered = table.coefficients.iter().filter(|entry| !entry.name.ends_with('0'));
            assert_eq!((numbered.clone().count(), &table.warnings[..]), (28, &[][..]));
            for entry in numbered {
                let expected = case["values"][&entry.name].as_f64().unwrap();
                assert_near(entry.value.unwrap(), expected, 1e-11 * expected.abs() + 1e-14);
            }
            assert_formulas_give_the_values(&system, &state, &table.coefficients);
        }
    }
}

#[test]
fn the_chains_in_the_papers_bases_have_the_reference_values() {
    for case in paper_cases() {
        let (system, is_flip) = (paper_system(&case), case["kind"] == "flip");
        let (wrt, state) = (case["with_respect_to"].as_str().unwrap(), system.start().unwrap());
        let plain = DeriveOptions::new().wrt(wrt).at(&state).flip(is_flip).neimark_sacker(!is_flip);
        let mut choices = vec![(plain.clone(), &["coefficient", "crossing_speed"][..])];
        if case["basis"].is_array() {
            let rows = [0, 1].map(|i| [0, 1].map(|j| case["basis"][i][j].as_str().unwrap()));
            choices.push((plain.basis(rows), &["phi1", "phi2", "phi5", "omega", "coefficient"]));
        }
        for (options, compared) in choices {
            let chain = system.derive(&options).unwrap();
            assert_eq!(chain.warnings, [""; 0], "{case}");
            for name in compared {
                if let Some(expected) = case["values"][name].as_f64() {
                    assert_relative(value(&chain, name).unwrap(), expected, 1e-8);
                }
            }
            let mut steps = [chain.coefficients, chain.flip, chain.neimark_sacker].concat();
            steps.retain(|step| !step.vanishes() || step.component.is_none());
            // A model has at most 100 equations.
            if steps.len() <= 98 {
                assert_formulas_give_the_values(&system, &state, &steps);
            }
        }
    }
}

#[test]
fn the_formulas_of_every_built_in_model() {
    for model in dmap_models::all() {
        let system = model.system();
        let state = system.start().unwrap();
        let table = system.derive(&DeriveOptions::new().at(&state)).unwrap();
        assert_formulas_give_the_values(&system, &state, &table.coefficients);
        let jacobian = system.jacobian(&state).unwrap();
        for (entry, expected) in table.jacobian.concat().iter().zip(&jacobian.transpose()) {
            assert_near(entry.value.unwrap(), *expected, 1e-12);
        }
    }
}

#[test]
fn the_formulas_of_lestari_are_no_longer_than_the_papers() {
    let table = built_in("lestari", "").derive(&DeriveOptions::new()).unwrap();
    assert_eq!(formula(&table, "sigma16"), "-eta*m*k*v^2/(u + k*v)^4");
    let formulas: Vec<_> = table.coefficients.iter().flat_map(|entry| &entry.formula).collect();
    let count = |formula: &&String| formula.matches(['+', '-', '*', '/', '^']).count();
    assert_eq!((formulas.len(), formulas.iter().map(count).sum::<usize>()), (18, 207));
}

#[test]
fn planar_zeros_are_listed_and_parameters_need_no_values() {
    let table = derive("x' = 1 - a*x^2 + y; y' = b*x", DeriveOptions::new().wrt("a"));
    assert_eq!(table.coefficients.len(), 29);
    let found =
        ["sigma11", "sigma19", "zeta10", "zeta13", "zeta25"].map(|name| formula(&table, name));
    assert_eq!(found, ["-2*a*x", "0", "-x^2", "-1", "0"]);
    assert!(table.coefficients.iter().all(|entry| entry.value.is_none()));
}

#[test]
fn other_orders_and_dimensions_use_multi_indices() {
    let table = derive("x' = x^2*z; y' = a*y; z' = 1", DeriveOptions::new().wrt("a"));
    let cubic = table.get("sigma1_2_0_1").unwrap();
    assert_eq!((cubic.component, cubic.multi_index.as_deref()), (Some(1), Some(&[2, 0, 1][..])));
    let last = ["sigma1_2_0_1", "sigma2_0_1_0", "zeta2_0_0_0", "zeta2_0_1_0"];
    assert_eq!(names(&table.coefficients)[4..], last);
    let harvested = derive("N' = N*exp(r*(1 - N)) - H", DeriveOptions::new().wrt("H"));
    assert_eq!(formula(&harvested, "zeta1_0"), "-1");
    assert_eq!(table.jacobian[2][2].formula.as_deref(), Some("0"));

    let series =
        derive("x' = exp(x)/(1 - y); y' = x", DeriveOptions::new().order(12).at(&[0.0; 2]));
    assert_relative(value(&series, "sigma1_5_7").unwrap(), 1.0 / 120.0, 1e-15);

    let ring = (0..100).map(|i| format!("x{i}' = r*x{i}*(1 - x{})\n", (i + 1) % 100));
    let ring = derive(&ring.collect::<String>(), DeriveOptions::new().order(3));
    assert_eq!((ring.coefficients.len(), formula(&ring, "sigma1_x0_x1")), (300, "-r"));
}

#[test]
fn no_value_is_claimed_where_there_is_none() {
    let at_zero = |source: &str| derive(source, DeriveOptions::new().at(&[0.0]));
    let values = |table: &Derivation| Vec::from_iter(table.coefficients.iter().map(|q| q.value));
    assert_eq!(values(&at_zero("params p = 2; x' = -x + x^p")), [Some(-1.0), Some(1.0), Some(0.0)]);
    assert_eq!(values(&at_zero("x' = -x*(1 - x^1.1)")), [Some(-1.0), Some(0.0), None]);
    for (source, cause) in [
        ("x' = abs(x) + x^3", "corner"),
        ("x' = x/x + x^3", "map is not defined"),
        ("x' = sqrt(x^2) + x^3", "unbounded or not defined"),
    ] {
        let table = at_zero(source);
        assert_eq!(values(&table), [None; 3], "{source}");
        assert!(table.warnings.last().unwrap().contains(cause), "{:?}", table.warnings);
    }
    let table = derive("params a = 0; x' = abs(a)*x", DeriveOptions::new().wrt("a").at(&[1.0]));
    assert_eq!(values(&table), [Some(0.0), None, None]);
}

#[test]
fn values_keep_their_digits_on_badly_scaled_models() {
    let saturated = derive("x' = x/(1 + x)", DeriveOptions::new().at(&[1e12]));
    assert_relative(value(&saturated, "sigma1_1").unwrap(), 1e-24, 1e-11);
    // The fourth power of this denominator overflows.
    let steep = derive("params K = 1e8; x' = x^10/(K^10 + x^10)", DeriveOptions::new().at(&[1e8]));
    assert_relative(value(&steep, "sigma1_3").unwrap(), -20e-24, 1e-12);
}

#[test]
fn a_chain_says_when_its_values_do_not_apply() {
    let henon = "params a = 0.3675, b = 0.3; x' = 1 - a*x^2 + y; y' = b*x";
    let flip = DeriveOptions::new().wrt("a").flip(true).near(&[1.0, 0.3]);
    assert!(derive(henon, flip.clone()).warnings.is_empty());
    for (source, options, cause) in [
        (henon, flip.clone().at(&[1.0, 0.3]), "not a fixed point"),
        (&henon.replace("0.3675", "0.3"), flip.clone(), "no multiplier is -1"),
        (henon, flip.clone().basis([["1", "0"], ["0", "1"]]), "columns of the basis"),
        (henon, flip.flip(false).neimark_sacker(true), "multipliers are real"),
    ] {
        let warnings = derive(source, options).warnings;
        assert!(warnings[0].contains(cause), "{warnings:?}");
    }
}

#[test]
fn a_chain_works_where_sigma12_vanishes_and_avoids_the_models_names() {
    let source = "params r = 3, phi1 = 0.5; x' = r*x*(1 - x); y' = phi1*y";
    let chain = derive(source, DeriveOptions::new().flip(true).near(&[0.6, 0.0]));
    assert_relative(value(&chain, "coefficient").unwrap(), 9.0, 1e-12);
    assert!(chain.get("phi1_nf").is_some() && chain.get("phi2").is_none());
    let steps = [chain.coefficients, chain.flip].concat();
    assert_formulas_give_the_values(&parsed(source), &chain.state.unwrap(), &steps);
}

#[test]
fn a_chain_has_only_the_steps_that_it_needs() {
    let (system, options) = (built_in("shi", ""), DeriveOptions::new().wrt("h"));
    let both = system.derive(&options.flip(true).neimark_sacker(true)).unwrap();
    assert_eq!(formula(&both, "kappa21"), "eta*alpha*s*(alpha - 1)*y^2/(2*h^2*x^2)");
    for steps in [&both.flip, &both.neimark_sacker] {
        for (at, step) in steps.iter().enumerate() {
            let results = ["T", "phi", "discriminant", "resonance", "coefficient", "crossing"];
            let mut later = steps[at + 1..].iter().flat_map(|step| &step.formula);
            let is_used = later.any(|formula| formula.contains(&step.name));
            assert!(is_used || results.iter().any(|s| step.name.starts_with(s)), "{}", step.name);
        }
    }
}

dmap!(
    struct Theta;,
    "params r = 0.8, theta = 0.5; x' = x*exp(r*(1 - x^theta)); y' = y/(2 + y^theta)"
);
dmap!(struct Root;, "params r = 0.8; x' = x*exp(r*(1 - x^0.5)); y' = y*(0.5 - sqrt(y))");

/// Both maps have the Jacobian diag(e^r, 1/2) at the origin.
fn assert_slopes_at_the_origin(model: &impl Map<2>) {
    let jacobian = model.system().jacobian(&[0.0; 2]).unwrap();
    let table = model.system().derive(&DeriveOptions::new().at(&[0.0; 2])).unwrap();
    for (i, j, slope) in [(0, 0, 0.8f64.exp()), (0, 1, 0.0), (1, 0, 0.0), (1, 1, 0.5)] {
        let by_taylor = model.taylor([0.0; 2], [1 - j, j]).unwrap()[i];
        for found in [jacobian[(i, j)], table.jacobian[i][j].value.unwrap(), by_taylor] {
            assert_near(found, slope, 1e-15);
        }
    }
}

#[test]
fn every_route_has_the_slope_where_a_steep_factor_is_tamed() {
    assert_slopes_at_the_origin(&Root::default());
    for theta in [0.5, 1.5, 2.5] {
        let model = Theta { r: 0.8, theta };
        assert_slopes_at_the_origin(&model);
        // The term x^(1 + θ) has a third derivative at 0 only for the last θ.
        let table = model.system().derive(&DeriveOptions::new().at(&[0.0; 2])).unwrap();
        let expected = [1.0, 2.0].map(|least| (theta > least).then_some(0.0));
        assert_eq!(["sigma13", "sigma16"].map(|name| value(&table, name)), expected);
        assert_eq!([2, 3].map(|n| model.taylor([0.0; 2], [n, 0]).ok().map(|c| c[0])), expected);
        let [system, loaded] = both_back_ends(model.system());
        for sigma in [model.sigma([0.0; 2]), system.sigma([0.0; 2]), loaded.sigma([0.0; 2])] {
            assert_eq!(sigma.is_ok(), theta > 2.0);
            sigma.iter().for_each(|sigma| assert_near(sigma[0][0], 0.8f64.exp(), 1e-15));
        }
    }
}

#[test]
fn a_formula_that_is_too_long_leaves_its_value() {
    let iterate = built_in("logistic", "r = 2.5").iterate(40).unwrap();
    let table = iterate.derive(&DeriveOptions::new().order(1).at(&[0.6])).unwrap();
    assert_relative(value(&table, "sigma1_1").unwrap(), 0.5f64.powi(40), 1e-9);
    assert_eq!(table.warnings, ["no formula for sigma1_1: it is too long to print"]);
}

#[test]
fn the_model_itself_is_typeset() {
    let equations = built_in("shi", "").equations();
    assert_eq!(equations.lets[0].latex.as_deref(), Some(r"\frac{h^{\alpha}}{\Gamma(1 + \alpha)}"));
    assert_eq!(equations.next[1].formula.as_deref(), Some("y + eta*s*y*(1 - y/x)"));
    assert_eq!(equations.next[1].symbol.latex, "y'");
}

#[test]
fn bad_options_are_refused() {
    let system = parsed("let g = a*x; x' = g; y' = x");
    for (options, words) in [
        (DeriveOptions::new().order(0), "from 1 to"),
        (DeriveOptions::new().order(usize::MAX), "limit of 12"),
        (DeriveOptions::new().wrt("A"), "did you mean `a`?"),
        (DeriveOptions::new().wrt("g"), "changes with the state"),
        (DeriveOptions::new().at(&[1.0]), "one finite number for each"),
        (DeriveOptions::new().at(&[1.0, 1.0]), "no value for `a`"),
        (DeriveOptions::new().basis([["1"; 2]; 2]), "one normal form"),
        (DeriveOptions::new().flip(true).basis([["lambda3"; 2]; 2]), "did you mean `lambda2`?"),
    ] {
        let error = system.derive(&options).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.to_string().contains(words), "{error}");
    }
    let error = parsed("x' = x").derive(&DeriveOptions::new().neimark_sacker(true)).unwrap_err();
    assert!(error.to_string().contains("has 1; `dmap bifurcations` gives"));
}

#[test]
fn a_sum_that_cancels_to_rounding_is_zero() {
    let lestari = built_in("lestari", "");
    let options = DeriveOptions::new().wrt("h").near(&[19.5, 1.46]);
    let table = lestari.derive(&options).unwrap();
    assert_eq!([value(&table, "zeta10"), value(&table, "zeta20")], [Some(0.0); 2]);
    // Just beside the fixed point they are small, and are values.
    let state = table.state.unwrap();
    let beside = options.at(&[state[0] * (1.0 + 1e-12), state[1]]);
    assert!(value(&lestari.derive(&beside).unwrap(), "zeta10").unwrap() < -1e-12);
}

#[test]
fn progress_is_reported_to_the_end() {
    let (sender, reports) = std::sync::mpsc::channel();
    let options = DeriveOptions::new().progress(move |done, all| sender.send((done, all)).unwrap());
    built_in("henon", "").derive(&options).unwrap();
    let reports: Vec<_> = reports.try_iter().collect();
    assert!(reports.len() > 2 && reports.is_sorted());
    assert_eq!(reports[reports.len() - 1].0, reports[0].1);
}
