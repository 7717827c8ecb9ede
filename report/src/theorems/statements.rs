//! The wording of the theorems.

use dmap::theorems::{
    Characteristic, Condition, Named, Point, Relation, Theorems, Threshold, ThresholdKind, Type,
};

use super::prose::{Math, Part, Prose, Word, equation, listed, words};

/// A state, or a row of a matrix, of more characters than this is set apart entry by entry.
const SHORT: usize = 44;

pub fn statements(theorems: &Theorems, mut prose: Prose<'_>) -> Vec<Part> {
    setting(theorems, &mut prose);
    for point in &theorems.points {
        prose.push(Part::Theorem(words!["existence and stability of ", Math::name(&point.name)]));
        existence(theorems, point, &mut prose);
        linearization(theorems, point, &mut prose);
        stability(point, &mut prose);
        prose.push(Part::End);
        bifurcations(theorems, point, &mut prose);
    }
    reproduction(theorems, &mut prose);
    prose.parts
}

fn all_of(conditions: &[Condition]) -> Vec<Word> {
    listed(conditions.iter().map(Math::from))
}

fn setting(theorems: &Theorems, prose: &mut Prose<'_>) {
    let is_sign = |c: &&Condition| {
        c.relation == Relation::Greater
            && c.right.text == "0"
            && c.left.text.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let (signs, others): (Vec<_>, Vec<_>) = theorems.assumptions.iter().partition(is_sign);
    let others: Vec<_> = others.into_iter().chain(&theorems.nonzero).map(Math::from).collect();
    let (has_signs, has_others) = (!signs.is_empty(), !others.is_empty());
    let mut sentence = Vec::new();
    if has_signs {
        let verb = if signs.len() == 1 { " is positive" } else { " are positive" };
        sentence = words!["Assume that ", listed(signs.iter().map(|c| Math::from(&c.left))), verb];
    }
    if has_others {
        sentence
            .extend(words![if has_signs { ", and that " } else { "Assume that " }, listed(others)]);
    }
    if has_signs || has_others {
        sentence.extend(words![". "]);
    }
    let region = match &theorems.region[..] {
        [] => words!["Among all real states"],
        region => words!["Where ", all_of(region)],
    };
    let names = listed(theorems.points.iter().map(|point| Math::name(&point.name)));
    sentence.extend(match (theorems.complete, theorems.points.is_empty()) {
        (true, true) => words![region, ", the map has no fixed point."],
        (true, false) => words![region, ", the map has no fixed points but ", names, "."],
        (false, true) => words![region, ", no fixed point was found, but there may be some."],
        (false, false) => {
            words![region, ", the map has the fixed points ", names, ", and perhaps others."]
        }
    });
    let implicit: Vec<_> = theorems.points.iter().filter(|p| !p.equations.is_empty()).collect();
    if !implicit.is_empty() {
        let names = listed(implicit.iter().map(|point| Math::name(&point.name)));
        sentence.extend(words![" There may be several of the kind ", names, "."]);
    }
    prose.say(sentence);
    prose.define("Here");
    theorems.warnings.iter().for_each(|warning| prose.push(Part::Warning(warning.clone())));
}

fn existence(theorems: &Theorems, point: &Point, prose: &mut Prose<'_>) {
    let (name, stars) =
        (Math::name(&point.name), theorems.variables.iter().map(|x| Math::starred(x)));
    let known =
        theorems.variables.iter().zip(&point.state).filter(|(x, formula)| **x != formula.text);
    let mut rows: Vec<_> = known.map(|(x, formula)| equation(Math::starred(x), formula)).collect();
    let is_explicit = rows.len() == point.state.len();
    let condition = match (&point.exists[..], is_explicit) {
        ([], true) => words![" always exists."],
        ([], false) => words![" is a fixed point."],
        (all, true) => words![" exists if and only if ", all_of(all), "."],
        (all, false) => words![" is a fixed point if and only if ", all_of(all), "."],
    };
    let mut tuple = name.equals(Math::tuple(stars.collect()));
    if is_explicit && point.state.iter().map(|x| x.text.len()).sum::<usize>() <= SHORT / 2 {
        tuple = tuple.equals(Math::tuple(point.state.iter().map(Math::from).collect()));
        prose.say(words!["The fixed point ", tuple, condition]);
        return prose.define("Here");
    }
    let zero = |formula| [Math::default(), Math::from(formula).equals(Math::number(0))];
    if !point.equations.is_empty() {
        prose.say(words!["Take any real solution of"]);
        prose.push(Part::Display(point.equations.iter().map(zero).collect()));
        prose.define("where");
    } else if !is_explicit {
        prose.say(words![
            "The fixed points form a family, in which any coordinate without a formula is free."
        ]);
    }
    if !rows.is_empty() {
        prose.say(words![if point.equations.is_empty() { "Let" } else { "and let" }]);
        prose.push(Part::Display(std::mem::take(&mut rows)));
        prose.define("where");
    }
    prose.say(words![if is_explicit { "The fixed point " } else { "Then " }, tuple, condition]);
    prose.define("Here");
}

/// μᵐ + c₁μᵐ⁻¹ + … = 0.
fn polynomial(factor: &Characteristic, root: &Math) -> Math {
    let m = factor.coefficients.len();
    let power = |k: usize| match k {
        0 => Math::default(),
        1 => root.clone(),
        _ => Math::new(
            &format!("{}^{k}", root.text),
            &format!("{}^{k}", root.lines[0]),
            &format!("<msup>{}<mn>{k}</mn></msup>", root.mathml),
        ),
    };
    let terms = factor.coefficients.iter().zip(1..).filter(|(c, _)| c.text != "0");
    let sum = terms.fold(power(m), |sum, (c, k)| {
        let is_product =
            |text: &str| text.chars().all(|c| c.is_alphanumeric() || "_*^".contains(c));
        let term = match c.text.strip_prefix('-') {
            Some(rest) if is_product(rest) => {
                let mut term = Math::from(c);
                term.text = format!(" - {rest}");
                term
            }
            _ if is_product(&c.text) => Math::sign(" + ").then(c),
            _ => Math::sign(" + ").then(Math::sign("(")).then(c).then(Math::sign(")")),
        };
        sum.then(term).then(Math::new(if k < m { "*" } else { "" }, " ", "")).then(power(m - k))
    });
    sum.equals(Math::number(0))
}

fn linearization(theorems: &Theorems, point: &Point, prose: &mut Prose<'_>) {
    if let Some(multipliers) = &point.multipliers {
        let lead =
            if multipliers.len() == 1 { "Its multiplier is " } else { "Its multipliers are " };
        prose.say(words![lead, listed(multipliers.iter().map(Math::from)), "."]);
        prose.define("Here");
    }
    let (Some(jacobian), Some(first)) = (&point.jacobian, point.characteristic.first()) else {
        return;
    };
    let is_short =
        jacobian.iter().all(|row| row.iter().map(|entry| entry.text.len()).sum::<usize>() <= SHORT);
    let entries = jacobian
        .iter()
        .zip(1..)
        .flat_map(|(row, i)| row.iter().zip(1..).map(move |(entry, j)| (entry, i, j)));
    let entries = entries.filter(|entry| entry.0.text != "0");
    prose.say(words![if is_short {
        "The Jacobian there is"
    } else {
        "The Jacobian there has the nonzero entries"
    }]);
    let letter =
        if theorems.variables.iter().any(|name| name.starts_with('J')) { "DF" } else { "J" };
    prose.push(Part::Display(match is_short {
        true => vec![equation(Math::name(letter), Math::matrix(jacobian))],
        false => entries
            .map(|(entry, i, j)| equation(Math::name(&format!("{letter}{i}{j}")), entry))
            .collect(),
    }));
    prose.define("where");
    // A letter that models seldom take, unlike λ and μ.
    let root = Math::new("ζ", "\\zeta", "<mi>ζ</mi>");
    let roots = listed(point.characteristic.iter().map(|factor| polynomial(factor, &root)));
    prose.say(match &first.step {
        Some(step) => {
            let multiplier = Math::number(1)
                .then(Math::sign(" + "))
                .then(step)
                .then(Math::new("*", " ", ""))
                .then(root);
            words!["Its multipliers are ", multiplier, " for the roots of ", roots, "."]
        }
        None => words!["Its multipliers are the roots of ", roots, "."],
    });
    prose.define("Here");
}

fn stability(point: &Point, prose: &mut Prose<'_>) {
    let article = |stability| match stability {
        Type::NonHyperbolic => "non-hyperbolic".to_owned(),
        other => format!("a {other}"),
    };
    let is_never = |all: &[Condition]| all.iter().any(|c| c.positive.text == "-1");
    match (&point.cases[..], point.stable.as_deref()) {
        ([only], _) if only.when.is_empty() => {
            prose.say(words!["It is always ", &article(only.stability)[..], "."])
        }
        ([], Some([])) => prose.say(words!["It is always a sink."]),
        ([], Some(all)) if is_never(all) => prose.say(words!["It is never a sink."]),
        ([], Some(all)) => {
            prose.say(words!["It is a sink if and only if"]);
            prose.push(Part::Display(all.iter().map(|c| [Math::default(), c.into()]).collect()));
        }
        ([], None) => {}
        (cases, _) => {
            let items = cases.chunk_by(|a, b| a.stability == b.stability).map(|alike| {
                let each = alike.iter().enumerate();
                let each = each.flat_map(|(at, case)| {
                    words![if at == 0 { " if " } else { "; or if " }, all_of(&case.when)]
                });
                words![&article(alike[0].stability)[..], each.collect::<Vec<_>>(), ";"]
            });
            prose.say(words!["It is"]);
            prose.push(Part::Items(items.chain([words!["non-hyperbolic otherwise."]]).collect()));
        }
    }
    prose.define("Here");
    if let Some(note) = &point.note {
        prose.say(words!["Its stability is not given: ", &note[..], "."]);
    }
}

fn bifurcations(theorems: &Theorems, point: &Point, prose: &mut Prose<'_>) {
    if point.thresholds.is_empty() {
        return;
    }
    let item = |Threshold { kind, equation, formula, when, coefficient, .. }: &Threshold| {
        let what = match kind {
            ThresholdKind::NeimarkSacker => "a Neimark-Sacker bifurcation".to_owned(),
            ThresholdKind::Degenerate => "a degenerate bifurcation".to_owned(),
            other => format!("a {other} bifurcation"),
        };
        let mut item = match formula.as_ref().zip(theorems.wrt.as_deref()) {
            Some((formula, wrt)) => words![&what[..], " at ", Math::name(wrt).equals(formula)],
            None => words![&what[..], " where ", Math::from(equation).equals(Math::number(0))],
        };
        if !when.is_empty() {
            item.extend(words![", if ", all_of(when)]);
        }
        if let Some(coefficient) = coefficient {
            item.extend(words![", with the coefficient ", Math::from(coefficient)]);
            item.extend(words![match kind {
                ThresholdKind::Flip => " (supercritical if it is positive)",
                ThresholdKind::NeimarkSacker => " (supercritical if it is negative)",
                _ => "",
            }]);
        }
        item
    };
    let name = Math::name(&point.name);
    prose.push(Part::Theorem(words!["bifurcations of ", name.clone()]));
    prose.say(words!["Where it exists or is just appearing, ", name, " generically undergoes"]);
    let ends = (1..=point.thresholds.len()).rev().map(|left| if left == 1 { "." } else { ";" });
    prose.push(Part::Items(
        point.thresholds.iter().zip(ends).map(|(t, end)| words![item(t), end]).collect(),
    ));
    prose.define("Here");
    prose.push(Part::End);
}

fn reproduction(theorems: &Theorems, prose: &mut Prose<'_>) {
    let (Some(number), Some(split)) = (&theorems.reproduction_number, &theorems.next_generation)
    else {
        return;
    };
    let rows = |letter: &str, all: &[Named]| {
        let row = |named: &Named| {
            equation(Math::name(&format!("{letter}_{}", named.name)), &named.formula)
        };
        Part::Display(all.iter().map(row).collect())
    };
    prose.push(Part::Theorem(words!["the reproduction number"]));
    prose.say(words!["Split the next value of each invader into new infections"]);
    prose.push(rows("F", &split.new_infections));
    prose.say(words!["and transitions"]);
    prose.push(rows("T", &split.transitions));
    let matrix = Math::new(
        "F*(1 - T)^-1",
        "F(1 - T)^{-1}",
        "<mi>F</mi><msup><mrow><mo>(</mo><mn>1</mn><mo>−</mo><mi>T</mi><mo>)</mo></mrow><mn>−1</mn></msup>",
    );
    let [f, t] = ["F", "T"].map(Math::name);
    prose.say(words![
        "Let ",
        f,
        " and ",
        t.clone(),
        " be their Jacobians by the invaders at ",
        Math::name(&split.point),
        ". If these have no negative entries and the spectral radius of ",
        t,
        " is below 1, that of ",
        matrix,
        " is",
    ]);
    prose.push(Part::Display(vec![equation(Math::name("R0"), number)]));
    prose.define("where");
    prose.say(words!["and rare invaders grow if it is above 1, and die out if it is below."]);
    prose.push(Part::End);
}
