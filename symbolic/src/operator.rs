//! The operators of the graph, and what each means on `f64`. Every other arithmetic follows these.

use crate::special::polygamma;

/// A function of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "the usual functions under their usual names")]
pub enum Unary {
    Neg,
    Exp,
    Ln,
    Sqrt,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Asin,
    Acos,
    Atan,
    Abs,
    /// −1, 0 or 1.
    Sign,
    Floor,
    Gamma,
    /// ψ⁽ⁿ⁾, which derivatives of Γ need; 0 is the digamma function.
    Polygamma(u8),
    /// eˣ − 1. It and the next two are only in the [accurate](crate::Definition::accurate) form.
    Expm1,
    /// ln(1 + x).
    Ln1p,
    /// 1 at a finite number, and otherwise 0.
    IsFinite,
}

/// A function of two arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "the usual operators under their usual names")]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    /// A product that is zero when its left factor is, even if the right one is not finite. The
    /// power rule needs it: the third derivative of xᵖ at x = 0, p = 2 is 0 · ∞ term by term.
    Scale,
    /// Undefined if either argument is, unlike `f64::min`.
    Min,
    Max,
    /// Comparisons give 1 or 0, and are undefined if either argument is.
    Less,
    LessEqual,
    Equal,
}

impl Unary {
    /// The functions that the model language names directly.
    pub const NAMED: [Self; 16] = [
        Self::Exp,
        Self::Ln,
        Self::Sqrt,
        Self::Sin,
        Self::Cos,
        Self::Tan,
        Self::Sinh,
        Self::Cosh,
        Self::Tanh,
        Self::Asin,
        Self::Acos,
        Self::Atan,
        Self::Abs,
        Self::Sign,
        Self::Floor,
        Self::Gamma,
    ];

    /// The spelling in the model language.
    pub fn name(self) -> &'static str {
        match self {
            Self::Neg => "-",
            Self::Exp => "exp",
            Self::Ln => "ln",
            Self::Sqrt => "sqrt",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Sinh => "sinh",
            Self::Cosh => "cosh",
            Self::Tanh => "tanh",
            Self::Asin => "asin",
            Self::Acos => "acos",
            Self::Atan => "atan",
            Self::Abs => "abs",
            Self::Sign => "sign",
            Self::Floor => "floor",
            Self::Gamma => "Gamma",
            Self::Polygamma(_) => "polygamma",
            Self::Expm1 => "expm1",
            Self::Ln1p => "ln1p",
            Self::IsFinite => "isfinite",
        }
    }

    /// The value at `x`.
    #[inline(always)]
    pub fn apply(self, x: f64) -> f64 {
        match self {
            Self::Neg => -x,
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Sqrt => x.sqrt(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => x.tanh(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
            Self::Abs => x.abs(),
            Self::Sign if x == 0.0 => 0.0,
            Self::Sign => x.signum(),
            Self::Floor => x.floor(),
            Self::Gamma => libm::tgamma(x),
            Self::Polygamma(n) => polygamma(n, x),
            Self::Expm1 => x.exp_m1(),
            Self::Ln1p => x.ln_1p(),
            Self::IsFinite => f64::from(x.is_finite()),
        }
    }
}

impl Binary {
    /// The value at `a`, `b`.
    #[inline(always)]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Scale if a == 0.0 => 0.0,
            Self::Scale => a * b,
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Pow => a.powf(b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Less => f64::from(a < b),
            Self::LessEqual => f64::from(a <= b),
            Self::Equal => f64::from(a == b),
        }
    }

    pub(crate) fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Mul | Self::Equal)
    }
}

/// `x` to a whole power by repeated squaring. Unlike `f64::powi`, its rounding is specified, so
/// generated and interpreted code agree to the bit.
#[inline(always)]
pub fn powi(x: f64, n: i32) -> f64 {
    let (mut square, mut product, mut rest) = (x, 1.0, n.unsigned_abs());
    while rest > 0 {
        if rest & 1 == 1 {
            product *= square;
        }
        square *= square;
        rest >>= 1;
    }
    if n < 0 { 1.0 / product } else { product }
}

/// `then` where `condition` is not zero, `otherwise` where it is, undefined where it is undefined.
#[inline(always)]
pub fn select(condition: f64, then: f64, otherwise: f64) -> f64 {
    if condition.is_nan() {
        f64::NAN
    } else if condition == 0.0 {
        otherwise
    } else {
        then
    }
}
