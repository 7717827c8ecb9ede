//! Conserved totals: those that a model declares, and the linear ones that it does not.

use super::assemble::Assembly;
use super::ast::Expr;
use super::identity::{self, Residue, is_zero};
use super::{Result, linear};
use crate::{Definition, Diagnostic, Forcing, Graph, Id, Tape, Total, limits};

/// The largest numerator or denominator of a weight that is recognised.
const WEIGHT: i64 = 100_000;
/// The parameters that are tried in weights, singly and as quotients.
const FACTORS: usize = 30;

impl Assembly<'_> {
    /// Checks that `typed` is conserved, and solves it for one variable.
    pub fn total(&mut self, typed: &Expr) -> Result<()> {
        let value = self.lower(typed, &[])?;
        let words: Vec<_> = self.source[typed.span.clone()].split_whitespace().collect();
        let (model, text) = (&mut self.model, words.join(" "));
        let fault =
            |message: &str, help: &str| Diagnostic::new(typed.span.clone(), message).help(help);
        let step = match &model.forcing {
            Some(Forcing::Periodic { step, .. }) => step.clone(),
            _ => model.next.clone(),
        };
        if model.clock().is_some_and(|t| model.graph.states_read(value) >> t & 1 == 1) {
            return Err(fault("this total depends on the time", "write it in the variables alone"));
        }
        let graph = &mut model.graph;
        let pairs: Vec<_> = step.iter().enumerate().map(|(i, &x)| (graph.state(i), x)).collect();
        let after = graph.substitute(&[value], &pairs)[0];
        let change = graph.sub(after, value);
        if !is_zero(graph, change) {
            let help = match model.undeclared_totals().into_iter().find_map(|total| total.1) {
                Some(other) => format!("`{other}` is conserved"),
                None => "its terms must cancel at every state and for all parameter values. For \
                         frequencies that sum to 1, drop one equation and write `let q = 1 - p`"
                    .into(),
            };
            return Err(fault("this total is not conserved by the equations", &help));
        }
        let earlier = model.totals.iter().map(|t| (graph.state(t.eliminated), t.solution));
        let earlier: Vec<_> = earlier.collect();
        let sides = [graph.substitute(&[value], &earlier)[0], Total::level(graph, earlier.len())];
        let Some((eliminated, solution)) = model.eliminate(sides, &step) else {
            return Err(fault(
                "this total determines no further variable",
                "it must be linear in one of them, and not follow from the totals before it",
            ));
        };
        let x = model.graph.state(eliminated);
        for total in &mut model.totals {
            total.solution = model.graph.substitute(&[total.solution], &[(x, solution)])[0];
        }
        let read = model.graph.states_read(value);
        let mut states = model.states[..model.typed()].iter().enumerate();
        if let Some((_, state)) = states.find(|(i, x)| read >> i & 1 == 1 && x.init.is_none()) {
            let message = format!("the start sets this total, and `{}` has no `init`", state.name);
            model.warnings.push(fault(&message, "give one, or set the start"));
        }
        model.totals.push(Total { value, text, eliminated, solution });
        Ok(())
    }
}

impl Definition {
    /// The variable to solve `sides` for, and its value. It becomes a difference, so it should be
    /// one that stays large: not a population that can die out.
    fn eliminate(&mut self, sides: [Id; 2], step: &[Id]) -> Option<(usize, Id)> {
        let defaults =
            self.parameters.iter().map(|p| p.default.as_ref().map_or(1.0, |x| x.value()));
        let (defaults, mut choices) = (defaults.collect::<Vec<_>>(), Vec::new());
        for (index, &next) in step.iter().enumerate().take(self.typed()) {
            let graph = &mut self.graph;
            let x = graph.state(index);
            let Some((a, b)) = linear::collected(graph, sides, x) else { continue };
            if is_zero(graph, a) || graph.size() > limits::MODEL_NODES {
                continue;
            }
            let on_face = graph.substitute(&[next], &[(x, Graph::ZERO)])[0];
            let init = self.states[index].init.unwrap_or(Graph::ZERO);
            let start = Tape::new(graph, &[init]).eval(&[], &defaults)[0].abs();
            choices.push(((graph.varies(a), is_zero(graph, on_face)), start, index, a, b));
        }
        let best = choices.into_iter().min_by(|x, y| x.0.cmp(&y.0).then(y.1.total_cmp(&x.1)));
        best.map(|(_, _, index, a, b)| (index, self.graph.div(b, a)))
    }

    /// A basis of the conserved sums of several variables that no `conserved` statement accounts
    /// for: the variables of each, and the sum itself if its weights are simple.
    pub fn undeclared_totals(&self) -> Vec<(Vec<&str>, Option<String>)> {
        let is_free = |i: &usize| self.totals.iter().all(|total| total.eliminated != *i);
        let free: Vec<usize> = (0..self.typed()).filter(is_free).collect();
        if free.len() < 2 || free.len() * self.graph.size() > limits::DERIVED_NODES {
            return Vec::new();
        }
        let mut graph = self.graph.clone();
        let changes = free.iter().map(|&i| {
            let x = graph.state(i);
            graph.sub(self.next[i], x)
        });
        let changes: Vec<Id> = changes.collect();
        let samples = (0..free.len()).map(|draw| identity::values(&graph, &changes, draw));
        let sums = null_space(samples.collect()).into_iter().map(|weights| {
            let names = free.iter().map(|&i| self.states[i].name.as_str());
            names.zip(weights).filter(|term| term.1 != Residue::ZERO).collect::<Vec<_>>()
        });
        let sums = sums.filter(|terms| terms.len() > 1);
        sums.map(|terms| (terms.iter().map(|term| term.0).collect(), self.written(&terms)))
            .collect()
    }

    /// The sum with the first weight made 1.
    fn written(&self, terms: &[(&str, Residue)]) -> Option<String> {
        let (names, nodes): (Vec<_>, Vec<_>) = self.constants().take(FACTORS).unzip();
        let factors = names.into_iter().map(Some).zip(identity::values(&self.graph, &nodes, 0));
        let factors: Vec<_> = std::iter::once((None, Residue::ONE)).chain(factors).collect();
        let mut text = terms[0].0.to_owned();
        for &(name, weight) in &terms[1..] {
            let mut quotients = factors.iter().flat_map(|q| factors.iter().map(move |p| (p, q)));
            let ((above, below), p, q) = quotients.find_map(|(p, q)| {
                Some(((weight * q.1 / (terms[0].1 * p.1)).fraction(WEIGHT)?, p.0, q.0))
            })?;
            let number = |n: i64| (n.abs() != 1).then(|| n.abs().to_string());
            text += if above < 0 { " - " } else { " + " };
            text.extend(number(above).as_deref().into_iter().chain(p).flat_map(|x| [x, "*"]));
            text += name;
            text.extend(number(below).as_deref().into_iter().chain(q).flat_map(|x| ["/", x]));
        }
        Some(text)
    }
}

/// A basis of the null space of a square matrix, from its reduced echelon form.
fn null_space(mut rows: Vec<Vec<Residue>>) -> Vec<Vec<Residue>> {
    let (n, mut pivots, mut basis) = (rows.len(), Vec::new(), Vec::new());
    for column in 0..n {
        let rank = pivots.len();
        let Some(found) = (rank..n).find(|&row| rows[row][column] != Residue::ZERO) else {
            let mut vector = vec![Residue::ZERO; n];
            vector[column] = Residue::ONE;
            for (row, &pivot) in rows.iter().zip(&pivots) {
                vector[pivot] = Residue::ZERO - row[column];
            }
            basis.push(vector);
            continue;
        };
        rows.swap(rank, found);
        let inverse = Residue::ONE / rows[rank][column];
        let unit: Vec<_> = rows[rank].iter().map(|&x| x * inverse).collect();
        for row in &mut rows {
            let factor = row[column];
            row.iter_mut().zip(&unit).for_each(|(x, &y)| *x = *x - factor * y);
        }
        rows[rank] = unit;
        pivots.push(column);
    }
    basis
}
