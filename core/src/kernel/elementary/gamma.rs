//! Γ and its logarithmic derivative ψ. With t the distance from the nearest whole number, Γ(x) is
//! Γ(1 + t) times or over a product of whole shifts of t. Near its zeros ψ has an absolute error of
//! a few roundings, as the scalar one has.

use super::{Partial, is_within, nearest_multiple, polynomial};
use crate::kernel::lanes::Lanes;

/// The largest |x| that is shifted.
const LARGEST: u8 = 64;

/// (1/Γ(1 + t) − 1)/t for |t| ≤ ½.
const RECIPROCAL: [f64; 15] = [
    5.012871942505546e-09,
    -2.0089029426546426e-07,
    1.1334404156830634e-06,
    -1.2522789061953959e-06,
    -2.0134933638703093e-05,
    0.00012805062395872252,
    -0.00021524166605274466,
    -0.0011651676268270008,
    0.007218943246239921,
    -0.009621971526040088,
    -0.04219773455553454,
    0.16653861138224896,
    -0.0420026350340953,
    -0.6558780715202536,
    0.5772156649015329,
];
/// The derivative of 1/Γ(1 + t) there.
const SLOPE: [f64; 16] = [
    8.186627018831812e-08,
    7.175046784690193e-08,
    -2.8796130340641293e-06,
    1.4737463068553542e-05,
    -1.5005766008232843e-05,
    -0.00022148511669584217,
    0.0012805028056660738,
    -0.0019371748662475208,
    -0.009321340733714921,
    0.05053260271386762,
    -0.057731829167297986,
    -0.21098867277732256,
    0.6661544455291664,
    -0.12600790510229046,
    -1.3117561430405078,
    0.5772156649015329,
];

#[inline(always)]
pub fn gamma<L: Lanes>(x: L) -> Partial<L> {
    let shifted = shift(x);
    (shifted.gamma(), shifted.handled)
}

#[inline(always)]
pub fn digamma<L: Lanes>(x: L) -> Partial<L> {
    let shifted = shift(x);
    (shifted.digamma(), shifted.handled)
}

#[inline(always)]
pub fn gamma_digamma<L: Lanes>(x: L) -> Partial<[L; 2]> {
    let shifted = shift(x);
    ([shifted.gamma(), shifted.digamma()], shifted.handled)
}

struct Shifted<L: Lanes> {
    t: L,
    /// Whether the product multiplies: it is (t + 1)⋯(x − 1). Otherwise it is x⋯t, and divides.
    up: L::Mask,
    /// 1/Γ(1 + t).
    reciprocal: L,
    /// The product, its rounding error and its derivative.
    product: L,
    low: L,
    slope: L,
    handled: u64,
}

impl<L: Lanes> Shifted<L> {
    #[inline(always)]
    fn gamma(&self) -> L {
        let Self { up, reciprocal, product, low, .. } = *self;
        let below = L::select(up, reciprocal, reciprocal.mul_add(product, reciprocal.mul(low)));
        L::select(up, product.add(low), L::splat(1.0)).div(below)
    }

    #[inline(always)]
    fn digamma(&self) -> L {
        let Self { t, up, reciprocal, product, slope, .. } = *self;
        let own = polynomial(&SLOPE, t).mul(product);
        let above = L::select(up, slope, slope.neg()).mul_sub(reciprocal, own);
        above.div(reciprocal.mul(product))
    }
}

#[inline(always)]
fn shift<L: Lanes>(x: L) -> Shifted<L> {
    let (zero, one, largest) = (L::splat(0.0), L::splat(1.0), f64::from(LARGEST));
    let whole = nearest_multiple(x, 1.0);
    let (t, up) = (x.sub(whole), zero.less(whole));
    let count = L::select(x.abs().less_equal(L::splat(largest)), whole.sub(one).abs(), zero);
    let first = L::select(up, t.add(one), x);
    let (mut product, mut low, mut slope, mut done) = (one, zero, zero, zero);
    for _ in 0..=LARGEST {
        let more = done.less(count);
        if L::bits(more) == 0 {
            break;
        }
        let factor = L::select(more, first.add(done), one);
        let next = product.mul(factor);
        low = low.mul_add(factor, product.mul_sub(factor, next));
        slope = L::select(more, slope.mul_add(factor, product), slope);
        (product, done) = (next, done.add(one));
    }
    let handled = is_within(x, largest) & !is_within(product, 1e-300);
    let reciprocal = t.mul_add(polynomial(&RECIPROCAL, t), one);
    Shifted { t, up, reciprocal, product, low, slope, handled }
}
