//! Γ and ψ⁽ⁿ⁾ from recurrence and Stirling's series, in interval arithmetic throughout.
//!
//! For a positive real argument the remainder of each series is smaller than the first term left
//! out (see the NIST DLMF; for ψ⁽ⁿ⁾, Euler-Maclaurin on the completely monotonic x⁻ⁿ⁻¹).

use super::Interval;

/// B₂, B₄, …, B₂₀ as fractions. The last only bounds the remainder.
const BERNOULLI: [(i32, i32); 10] = [
    (1, 6),
    (-1, 30),
    (1, 42),
    (-1, 30),
    (5, 66),
    (-691, 2730),
    (7, 6),
    (-3617, 510),
    (43867, 798),
    (-174_611, 330),
];
/// From here on the series reach the precision of `f64`.
const ASYMPTOTIC: i32 = 8;
/// Further left than this, no bound is given.
const LEFTMOST: f64 = -200.0;
/// Γ has its one positive minimum in this interval,
const TURNING_POINT: Interval = Interval { lo: 1.461_632_144_968, hi: 1.461_632_144_969 };
/// and is above this there.
const MINIMUM: f64 = 0.885_603_194_410_888;

fn whole(n: i32) -> Interval {
    Interval::point(n.into())
}

/// Σ B₂ₖ · weight(k), with the remainder.
fn bernoulli_series(weight: impl Fn(i32) -> Interval) -> Interval {
    let terms = (1..).zip(BERNOULLI).map(|(k, (p, q))| match whole(p) / whole(q) * weight(k) {
        last if k as usize == BERNOULLI.len() => Interval::symmetric(last.magnitude()),
        term => term,
    });
    terms.sum()
}

/// How many steps of 1 bring `x` up to `target`.
fn steps(x: f64, target: i32) -> i32 {
    (f64::from(target) - x).ceil().max(0.0) as i32
}

/// x (x + 1) ⋯ (x + m − 1).
fn rising(x: Interval, m: i32) -> Interval {
    (0..m).fold(Interval::ONE, |product, k| product * (x + whole(k)))
}

/// Γ at one x > 0.
fn gamma_at(x: f64) -> Interval {
    if x > 172.0 {
        return Interval::around(f64::INFINITY);
    }
    let (m, x) = (steps(x, ASYMPTOTIC), Interval::point(x));
    if let Some(n) = x.as_integer() {
        return rising(Interval::ONE, n - 1);
    }
    let (z, half) = (x + whole(m), Interval::point(0.5));
    let series = bernoulli_series(|k| z.powi(1 - 2 * k) / whole(2 * k * (2 * k - 1)));
    // The power is taken in two halves, since z^(z − ½) overflows before Γ does.
    let root = z.pow((z - half) * half);
    (whole(2) * Interval::PI).sqrt() * root * (-z).exp() * root * series.exp() / rising(x, m)
}

/// Σ (x + k)⁻ⁿ⁻¹ over k < m.
fn leading_terms(n: i32, x: Interval, m: i32) -> Interval {
    (0..m).map(|k| (x + whole(k)).powi(-n - 1)).sum()
}

/// (−1)ⁿ⁺¹ ψ⁽ⁿ⁾(x) / n! at one x > 0. It decreases with x.
fn zeta_at(n: i32, x: f64) -> Interval {
    let m = steps(x, ASYMPTOTIC + 2 + 2 * n);
    let x = if x.is_finite() { Interval::point(x) } else { Interval::around(x) };
    let z = x + whole(m);
    let integral = if n == 0 { -z.ln() } else { z.powi(-n) / whole(n) };
    let series = bernoulli_series(|k| {
        rising(whole(n + 1), 2 * k - 1) / rising(Interval::ONE, 2 * k) * z.powi(-2 * k - n)
    });
    series + z.powi(-n - 1) / whole(2) + integral + leading_terms(n, x, m)
}

impl Interval {
    pub fn gamma(self) -> Self {
        self.shifted_right(|x, m| {
            let range = gamma_at(x.lo).hull(gamma_at(x.hi));
            let least = if x.touches(TURNING_POINT) { Self::point(MINIMUM) } else { Self::EMPTY };
            range.hull(least) / rising(self, m)
        })
    }

    pub fn polygamma(self, order: u8) -> Self {
        let n = i32::from(order);
        self.shifted_right(|x, m| {
            let zeta = zeta_at(n, x.lo).hull(zeta_at(n, x.hi)) + leading_terms(n, self, m);
            whole(if n % 2 == 0 { -1 } else { 1 }) * rising(Self::ONE, n) * zeta
        })
    }

    /// `f(self + m, m)` for an m that makes the argument positive; no bound across a pole.
    fn shifted_right(self, f: impl Fn(Self, i32) -> Self) -> Self {
        if self.is_empty() {
            Self::EMPTY
        } else if self.lo < LEFTMOST || self.meet(-Self::POSITIVE).holds_integer() {
            Self::ENTIRE
        } else {
            let m = if self.lo > 0.0 { 0 } else { steps(self.lo, 1) };
            f(self + whole(m), m)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Γ, ψ, ψ′ and ψ‴ at the exact value of each `f64`, from mpmath at 50 digits.
    #[rustfmt::skip]
    const VALUES: [(f64, &str); 20] = [
        (1e-09, "9.99999999422784274e+8 -1.0000000005772156e+9 9.99999999999999877e+17 5.99999999999999851e+36"),
        (0.1, "9.51350769866873129 -1.04237549404110762e+1 1.01433299150792748e+2 6.00045128767902534e+4"),
        (0.5, "1.77245385090551603 -1.96351002602142348 4.93480220054467931 9.74090910340024372e+1"),
        (0.999, "1.00057820562935865 -5.78861802108645428e-1 1.64734143177705055 6.51888683018709583"),
        (1.4616321449683622, "8.856031944108887e-1 -9.24126552172942752e-17 9.67672245447621255e-1 1.55099856573390644"),
        (1.85, "9.45611176406195486e-1 3.21199989545479771e-1 7.11654539589931805e-1 6.54165016887061188e-1"),
        (1.9, "9.61765831907387389e-1 3.56184161164059658e-1 6.87972058242635656e-1 5.94066677224374856e-1"),
        (2.5, "1.32934038817913702 7.03156640645243187e-1 4.90357756100234865e-1 2.23905848817252051e-1"),
        (7.3, "1.27142363366390884e+3 1.91782033563798607 1.46795768131427102e-1 6.29315871319848971e-3"),
        (7.999, "5.029851733202843e+3 2.01550833209034804 1.33154716613158604e-1 4.70110908595976737e-3"),
        (8.001, "5.05016941438122318e+3 2.01577460612130249 1.33119317474144141e-1 4.69737149544048996e-3"),
        (19.25, "1.33007861469338424e+16 2.93131221202725587 5.33207039156172772e-2 3.02976964157183859e-4"),
        (100.7, "2.34179002145433056e+157 4.60717233862829901 9.97995708772044051e-3 1.9879488431337536e-6"),
        (171.5, "9.48336756682479934e+307 5.14166498143399963 5.84793655061038376e-3 3.99976281494216158e-7"),
        (-1e-05, "-1.00000577225555544e+5 9.99994227678856294e+4 1.00000000016449565e+10 5.99999999999999804e+20"),
        (-0.5, "-3.54490770181103205 3.64899739785765206e-2 8.93480220054467931 1.93409091034002437e+2"),
        (-1.000001, "9.99999577299343379e+5 1.0000004228639568e+6 1.00000000016717821e+12 6.00000000197439931e+24"),
        (-2.7, "-9.31082784838963965e-1 -1.11534712914068961 1.4769375845132315e+1 7.68962635115522565e+2"),
        (-9.99, "2.82175869922239702e-5 -9.76162986808839105e+1 1.00031952607097032e+4 6.00000012998417489e+8"),
        (-60.3, "-1.36196765646445748e-82 6.39010172843784176 1.50629667051193142e+1 7.69020905436158131e+2"),
    ];

    fn all(x: Interval) -> [Interval; 4] {
        [x.gamma(), x.polygamma(0), x.polygamma(1), x.polygamma(3)]
    }

    #[test]
    fn points_are_enclosed_tightly_and_so_is_any_interval_around_them() {
        let mut random = fastrand::Rng::with_seed(1);
        for (x, values) in VALUES {
            let values: Vec<f64> = values.split(' ').map(|value| value.parse().unwrap()).collect();
            for (range, &value) in all(Interval::point(x)).into_iter().zip(&values) {
                assert!(range.contains(value), "{x}: {value} in {range:?}");
                assert!(range.width() <= 1e-13 * value.abs() + 1e-13, "{x}: {range:?}");
            }
            for _ in 0..50 {
                let mut reach = || 10f64.powf(1.0 - 8.0 * random.f64());
                let wide = Interval::new(x - reach(), x + reach());
                assert!(all(wide).iter().zip(&values).all(|(range, &value)| range.contains(value)));
            }
        }
    }

    #[test]
    fn the_functional_equations_hold() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..2000 {
            let x = Interval::point(30.0 * random.f64() - 10.0);
            let reflected = x.gamma() * (Interval::ONE - x).gamma() * (Interval::PI * x).sin();
            assert!(reflected.touches(Interval::PI), "{x:?}");
            let doubled = x.gamma() * (x + Interval::point(0.5)).gamma() / (x + x).gamma();
            assert!(doubled.touches(whole(2).pow(Interval::ONE - x - x) * Interval::PI.sqrt()));
        }
    }

    #[test]
    fn whole_numbers_are_exact_and_the_minimum_is_where_it_is_said_to_be() {
        assert_eq!(whole(6).gamma(), whole(120));
        assert_eq!(Interval::new(-1.5, -0.5).gamma(), Interval::ENTIRE);
        assert!(Interval::point(TURNING_POINT.lo).polygamma(0).hi < 0.0);
        assert!(Interval::point(TURNING_POINT.hi).polygamma(0).lo > 0.0);
        assert!(MINIMUM < VALUES[4].1.split(' ').next().unwrap().parse().unwrap());
    }
}
