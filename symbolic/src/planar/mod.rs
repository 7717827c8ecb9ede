//! The normal forms of a planar map by the route that papers take, as a chain of named steps.
//!
//! Each step is derived by substituting polynomials, so terms that vanish in the model never
//! appear. With ε the parameter's excess, the steps are, in order:
//!
//! | Steps | Meaning |
//! | --- | --- |
//! | `sigma11`, `zeta10`, `kappa10`, … | The [`Table`] |
//! | `trace`, `determinant`, then `lambda2` or `lambda_re`, `lambda_im` | The linear part |
//! | `mu1`, `mu2`, `nu1`, `nu2` | The fixed point moves by με + νε² |
//! | `chi11`, …, `psi11`, … | At the moving point σᵢⱼ becomes σᵢⱼ + χᵢⱼε + ψᵢⱼε² |
//! | `T11`, …, `T22`, `detT` | The basis: the state's offset is T(U, V) |
//! | `a200`, `b200`, … | The two components' coefficients of UⁱVʲεᵏ |
//! | `f200`, `g200`, … | Flip: the same after T⁻¹ |
//! | `h20`, `h11` | Flip: the centre manifold V = h₂₀U² + h₁₁Uε |
//! | `phi1` to `phi5`, `discriminant1`, `discriminant2` | Flip: the map on it; 2φ₂, 2(φ₅ + φ₁²) |
//! | `f_xx`, …, `g_yyy` | Neimark-Sacker: the derivatives after T⁻¹ |
//! | `xi20_re`, `xi20_im`, …, `sine`, `L_re`, `L_im`, `omega` | Neimark-Sacker: Ω and its parts |
//! | `resonance1` to `resonance4` | Neimark-Sacker: none may vanish |
//! | `coefficient`, `crossing_speed` | c or Re d₁ for a unit eigenvector; the speed along the branch |

mod compiled;
mod flip;
mod motion;
mod neimark_sacker;
mod polynomial;
mod table;

pub use compiled::{chain_program, rates_program};
use polynomial::{Exponents, Polynomial};
pub use table::Table;

use crate::{Graph, Id};

/// Which bifurcation a chain is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// A multiplier −1.
    Flip,
    /// A complex pair on the unit circle.
    NeimarkSacker,
}

/// How a step refers to earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// By their expressions, so that every step can be evaluated from the model's inputs.
    Values,
    /// By symbols, for printing: step k is parameter number `first + k`, so add one parameter to
    /// the definition for each step, in order. Steps that are constants or mere copies of another
    /// are still written out where they are used.
    Symbols {
        /// The first parameter number that is free.
        first: usize,
    },
}

/// A basis T, by rows.
pub type Basis = [[Id; 2]; 2];

/// One named quantity.
#[derive(Clone, Debug)]
pub struct Step {
    /// See the module's table.
    pub name: String,
    /// Its definition.
    pub formula: Id,
    /// What stands for it in later steps.
    pub symbol: Id,
}

/// The steps so far. Their names and order depend on the route alone.
#[derive(Clone, Debug)]
pub struct Chain {
    route: Route,
    notation: Notation,
    table: Table,
    steps: Vec<Step>,
}

impl Chain {
    /// The table and the multipliers, which is all that a basis may refer to.
    pub fn start(graph: &mut Graph, route: Route, table: &Table, notation: Notation) -> Self {
        let mut chain = Self { route, notation, table: *table, steps: Vec::new() };
        chain.table = Table {
            sigma: chain.define_rows(graph, "sigma", 1, table.sigma),
            zeta: chain.define_rows(graph, "zeta", 0, table.zeta),
            kappa: chain.define_rows(graph, "kappa", 0, table.kappa),
        };
        let [[s11, s12], [s21, s22]] = chain.jacobian();
        let (trace, determinant) =
            (graph.add(s11, s22), determinant(graph, [[s11, s12], [s21, s22]]));
        let trace = chain.define(graph, "trace", trace);
        let determinant = chain.define(graph, "determinant", determinant);
        match route {
            Route::Flip => chain.flip_multipliers(graph, trace),
            Route::NeimarkSacker => chain.complex_multipliers(graph, trace, determinant),
        }
        chain
    }

    /// The basis of most papers. At a flip it fails where σ₁₂ = 0.
    pub fn standard_basis(&self, graph: &mut Graph) -> Basis {
        match self.route {
            Route::Flip => self.eigenvectors(graph, 0),
            Route::NeimarkSacker => self.rotation_basis(graph),
        }
    }

    /// The standard basis, with a column that is too small taken from the Jacobian's other row.
    pub fn default_basis(&self, graph: &mut Graph) -> Basis {
        match self.route {
            Route::Flip => self.safe_eigenvectors(graph),
            Route::NeimarkSacker => self.rotation_basis(graph),
        }
    }

    /// All the steps, in `basis`. That it is one is for the caller to check at a point.
    pub fn finish(mut self, graph: &mut Graph, basis: Basis) -> Vec<Step> {
        match self.route {
            Route::Flip => self.flip(graph, basis),
            Route::NeimarkSacker => self.neimark_sacker(graph, basis),
        }
        self.steps
    }

    /// The steps so far.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    fn symbol(&self, name: &str) -> Id {
        self.steps.iter().rfind(|step| step.name == name).expect("an earlier step").symbol
    }

    fn define(&mut self, graph: &mut Graph, name: &str, formula: Id) -> Id {
        let is_plain = |graph: &Graph| {
            graph.as_constant(formula).is_some() || self.steps.iter().any(|s| s.symbol == formula)
        };
        let symbol = match self.notation {
            Notation::Symbols { first } if !is_plain(graph) => {
                graph.parameter(first + self.steps.len())
            }
            _ => formula,
        };
        self.steps.push(Step { name: name.to_owned(), formula, symbol });
        symbol
    }

    /// Steps named by `letter`, the row from 1 and the column from `first`.
    fn define_rows<const N: usize>(
        &mut self,
        graph: &mut Graph,
        letter: &str,
        first: usize,
        mut rows: [[Id; N]; 2],
    ) -> [[Id; N]; 2] {
        for (i, row) in rows.iter_mut().enumerate() {
            for (j, entry) in row.iter_mut().enumerate() {
                *entry = self.define(graph, &format!("{letter}{}{}", i + 1, j + first), *entry);
            }
        }
        rows
    }

    fn jacobian(&self) -> Basis {
        self.table.sigma.map(|row| [row[0], row[1]])
    }

    /// Names the basis, and gives x and y in terms of U and V.
    fn change_basis(&mut self, graph: &mut Graph, basis: Basis) -> (Basis, [Polynomial; 2]) {
        let basis = self.define_rows(graph, "T", 1, basis);
        let volume = determinant(graph, basis);
        self.define(graph, "detT", volume);
        (basis, basis.map(|[u, v]| [([1, 0, 0], u), ([0, 1, 0], v)].into_iter().collect()))
    }

    /// The coefficients of `monomial` in T⁻¹F(TU).
    fn transformed(
        &mut self,
        graph: &mut Graph,
        map: &[Polynomial; 2],
        (basis, states): &(Basis, [Polynomial; 2]),
        monomial: Exponents,
    ) -> [Id; 2] {
        let components = [0, 1].map(|i| {
            let coefficient = map[i].after(graph, states, monomial);
            self.define(graph, &subscripted(["a", "b"][i], monomial), coefficient)
        });
        cramer(graph, *basis, self.symbol("detT"), components)
    }
}

fn subscripted(letter: &str, [i, j, k]: Exponents) -> String {
    format!("{letter}{i}{j}{k}")
}

fn determinant(graph: &mut Graph, [[a, b], [c, d]]: Basis) -> Id {
    let (ad, bc) = (graph.mul(a, d), graph.mul(b, c));
    graph.sub(ad, bc)
}

/// The solution of Mx = b, given M's determinant.
fn cramer(graph: &mut Graph, [[a, b], [c, d]]: Basis, volume: Id, [e, f]: [Id; 2]) -> [Id; 2] {
    [[[e, b], [f, d]], [[a, e], [c, f]]].map(|minor| {
        let minor = determinant(graph, minor);
        graph.div(minor, volume)
    })
}

/// `factor` times `a`.
fn times(graph: &mut Graph, factor: i64, a: Id) -> Id {
    let factor = graph.integer(factor);
    graph.mul(factor, a)
}

/// `a` over `divisor`.
fn over(graph: &mut Graph, a: Id, divisor: i64) -> Id {
    let divisor = graph.integer(divisor);
    graph.div(a, divisor)
}
