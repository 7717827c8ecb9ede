//! The numerical search: Newton's method from many seeds, until new roots stop coming.

use super::continuum::{is_joined, is_loose, is_on_continuum};
use super::newton::{Form, Newton};
use super::root::{Root, Solver, dictionary_order};
use super::seeds::{Seeds, confined, orbit};
use crate::numeric::Budget;
use crate::proof::Equations;
use crate::{Error, Result, System};

/// The most unknowns in a cycle: its period times the number of variables.
const UNKNOWNS: usize = 10_000;
/// The most for the period times the cube of the number of variables, which a Newton step costs.
const ELIMINATION: usize = 20_000_000;
/// The most for the period times the work of the map and its Jacobian. A seed may follow an orbit
/// for twenty periods, and cannot be interrupted.
const CYCLE_WORK: usize = 100_000_000;
/// The most work spent on one guess.
const GUESS_WORK: usize = 2_000_000_000;
/// The most curves of roots that are told apart.
const CONTINUA: usize = 8;

/// How long a search goes on.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// Seeds to try at least, for each variable and each point of the cycle.
    pub seeds: usize,
    /// The most work, in additions.
    pub work: f64,
}

impl Effort {
    pub const QUICK: Self = Self { seeds: 40, work: Finder::SEARCH_WORK };
}

/// Finds the cycles of one period of one model, at any parameter values.
pub(crate) struct Finder {
    pub(super) equations: Equations,
    system: System,
}

impl Finder {
    /// The most work that a [search](Finder::search) takes.
    pub const SEARCH_WORK: f64 = 3e7;

    pub fn new(system: &System, period: usize) -> Result<Self> {
        let n = system.dimension();
        let longest = (UNKNOWNS / n).min(ELIMINATION / n.pow(3));
        let longest = longest.min(CYCLE_WORK / system.linearization_cost().max(1)).max(1);
        if !(1..=longest).contains(&period) {
            return Err(Error::input(format!(
                "the period must be from 1 to {longest} for this model, not {period}"
            )));
        }
        Ok(Self { equations: Equations::of_map(system, period)?, system: system.clone() })
    }

    /// The cycles of exactly this period that a quick search finds in the box, in dictionary order.
    pub fn search(&self, parameters: &[f64], bounds: &[(f64, f64)]) -> Vec<Root> {
        let bounds = self.system.space().domain(bounds);
        let mut search = Search::new(self, parameters, &bounds);
        search.run(Effort::QUICK, &[]);
        search.roots()
    }

    /// The root that Newton's method reaches from `guess`, which is one state or a whole cycle.
    /// Its least period may be lower than the finder's.
    pub fn refine(&self, parameters: &[f64], guess: &[f64]) -> Option<Root> {
        let everywhere = self.system.space().domain(&vec![(-f64::MAX, f64::MAX); self.equations.n]);
        let mut newton =
            Newton::new(&self.equations, self.system.evaluator(parameters), &everywhere);
        let (whole, mut guess) = (guess.len() == self.equations.size(), guess.to_vec());
        self.system.space().wrap(&mut guess);
        let guess = if whole { guess } else { orbit(&mut newton, &guess) };
        Solver::new(newton, parameters).solve(guess)
    }
}

/// A connected set of roots.
struct Continuum {
    first: Root,
    members: Vec<Vec<f64>>,
}

/// A search in progress.
pub(super) struct Search<'a> {
    system: &'a System,
    linearization_cost: usize,
    solver: Solver<'a>,
    seeds: Seeds,
    isolated: Vec<Root>,
    continua: Vec<Continuum>,
}

impl<'a> Search<'a> {
    pub fn new(finder: &'a Finder, parameters: &[f64], bounds: &'a [(f64, f64)]) -> Self {
        let mut newton =
            Newton::new(&finder.equations, finder.system.evaluator(parameters), bounds);
        newton.populations = finder.system.space().populations(parameters);
        Self {
            system: &finder.system,
            linearization_cost: finder.system.linearization_cost(),
            solver: Solver::new(newton, parameters),
            seeds: Seeds::new(&finder.system.start().unwrap_or_else(|_| vec![0.1; bounds.len()])),
            isolated: Vec::new(),
            continua: Vec::new(),
        }
    }

    /// Tries the states `first`, then seeds until the last new root lies well in the past. False if
    /// the work ran out before that.
    pub fn run(&mut self, effort: Effort, first: &[Vec<f64>]) -> bool {
        let equations = self.solver.newton.equations;
        let populations = self.solver.newton.populations.iter().filter(|&&is| is).count();
        let least = (effort.seeds * equations.size()).max(6 << populations.min(12));
        let (mut counted, mut wanted, mut tried) = (self.solver.newton.count, least, 0);
        let (mut budget, mut first) = (Budget::new(effort.work), first.iter());
        let each = self.step_cost() as f64;
        while tried < wanted {
            let newton = &mut self.solver.newton;
            budget.spend(
                (newton.count - std::mem::replace(&mut counted, newton.count)) as f64 * each,
            );
            if budget.is_spent() {
                return false;
            }
            if let Some(state) = first.next() {
                let guess = orbit(newton, state);
                self.try_guess(guess, Form::Plain);
                continue;
            }
            tried += 1;
            budget.spend((4 * equations.period * self.isolated.len()) as f64);
            let (guess, form) = self.seeds.draw(newton);
            let mut is_new = self.try_guess(guess, form);
            if let Some(guess) = self.seeds.neighbour(&self.isolated, &self.solver.newton) {
                is_new |= self.try_guess(guess, Form::Plain);
            }
            if is_new {
                wanted = wanted.max(tried * (2 + effort.seeds / 100));
            }
        }
        true
    }

    /// The root that `guess` leads to, of whatever period. It is not recorded.
    pub fn solve(&mut self, guess: Vec<f64>) -> Option<Vec<f64>> {
        let guess = confined(guess, self.solver.newton.bounds);
        Some(self.solver.solve(guess)?.cycle)
    }

    /// The work of one step of Newton's method, in additions.
    fn step_cost(&self) -> usize {
        let Equations { n, period, .. } = *self.solver.newton.equations;
        let solving = if period == 1 { n * n * (4 + n / 8) } else { 8 * n * n * n + 40 * n };
        period * (2 * self.linearization_cost + solving + 50)
    }

    /// True if `guess` leads to a new root.
    fn try_guess(&mut self, mut guess: Vec<f64>, form: Form) -> bool {
        let steps = GUESS_WORK / self.step_cost();
        let newton = &mut self.solver.newton;
        newton.limit = newton.count + steps;
        if form != Form::Plain && newton.populations.contains(&true) {
            newton.iterate(&mut guess, form);
        }
        newton.iterate(&mut guess, Form::Plain);
        newton.limit = usize::MAX;
        let reached = Root::exact(guess);
        if self.is_old(&reached) {
            return false;
        }
        self.solver.settle(reached.cycle).is_some_and(|root| !self.is_old(&root) && self.add(root))
    }

    /// A point that drew the iteration, but where the map has no value.
    pub fn undefined(&self) -> Option<&[f64]> {
        self.solver.newton.undefined.as_deref()
    }

    /// Whether the map has had a value at any seed.
    pub fn ever_defined(&self) -> bool {
        self.solver.newton.ever_defined
    }

    fn is_old(&self, root: &Root) -> bool {
        root.least_period(self.system) < self.solver.newton.equations.period
            || self.isolated.iter().any(|old| old.is_same(root, self.system))
    }

    fn add(&mut self, mut root: Root) -> bool {
        root.rotate(self.solver.newton.equations.n);
        if !is_loose(&mut self.solver, &root) {
            self.isolated.push(root);
            return true;
        }
        let (joined, apart): (Vec<_>, Vec<_>) = std::mem::take(&mut self.continua)
            .into_iter()
            .partition(|old| is_joined(&mut self.solver, &root, &old.members));
        self.continua = apart;
        if joined.is_empty() && !is_on_continuum(&mut self.solver, &root) {
            self.isolated.push(root);
            return true;
        }
        root.isolated = false;
        let own = Continuum { members: vec![root.cycle.clone()], first: root };
        let merged = joined.into_iter().chain([own]).reduce(|mut all, more| {
            all.members.extend(more.members);
            all
        });
        self.continua.extend(merged);
        self.continua.truncate(CONTINUA);
        false
    }

    /// The isolated roots and one from each continuum, in dictionary order.
    pub fn roots(&self) -> Vec<Root> {
        let samples = self.continua.iter().map(|continuum| &continuum.first);
        let mut roots: Vec<Root> = self.isolated.iter().chain(samples).cloned().collect();
        roots.sort_by(|a, b| dictionary_order(&a.cycle, &b.cycle));
        roots
    }
}
