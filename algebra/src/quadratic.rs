//! The roots of a quadratic, and on which side of a given value they lie.

use crate::polynomial::{Polynomial, Variable};
use crate::ratio::Ratio;
use crate::ring::Ring;
use crate::sign::Facts;

/// The root (−b + `branch`·√(b² − 4ac))/(2a) of ax² + bx + c.
#[derive(Clone)]
pub struct Root {
    pub a: Ratio,
    pub b: Ratio,
    pub c: Ratio,
    /// −1 or 1.
    pub branch: i32,
}

impl Root {
    /// Both roots of `p`, if it is quadratic in `x`, and the sign by which `p` was multiplied to
    /// make a positive where its sign is known.
    pub fn both(p: &Polynomial, x: Variable, facts: &Facts) -> Option<([Self; 2], i32)> {
        let coefficients: Vec<_> = p.coefficients(x).iter().map(Ratio::from).collect();
        let [c, b, a] = &coefficients[..] else { return None };
        let sign = facts.sign(a).unwrap_or(1);
        Some(([-1, 1].map(|branch| Self { a: a * sign, b: b * sign, c: c * sign, branch }), sign))
    }

    pub fn discriminant(&self) -> Ratio {
        self.b.pow(2) - &self.a * &self.c * 4
    }

    /// Where the two roots meet.
    pub fn vertex(&self) -> Ratio {
        -&self.b / (&self.a * 2)
    }

    /// The root as a formula, given one for the discriminant.
    pub fn value(&self, ring: &Ring, facts: &Facts, discriminant: &Ratio) -> Option<Ratio> {
        Some((ring.sqrt_given(discriminant, facts)? * self.branch - &self.b) / (&self.a * 2))
    }

    /// (x₁ − `at`)(x₂ − `at`). Where it is negative, the roots are real and `at` lies between them.
    pub fn product_about(&self, at: &Ratio) -> Ratio {
        at.pow(2) + (&self.b * at + &self.c) / &self.a
    }

    /// Something free of radicals with the sign of the root less `at`, where the roots are real
    /// and distinct.
    pub fn side(&self, at: &Ratio, facts: &Facts) -> Option<Ratio> {
        let (product, middle) = (self.product_about(at), self.vertex() - at);
        // 1 for the larger root, and −1 for the smaller.
        let order = Ratio::whole(self.branch) * &self.a;
        Some(match (facts.sign(&product), facts.sign(&middle), facts.sign(&order)) {
            (Some(-1), ..) | (_, Some(0), _) => order,
            (Some(1), ..) => middle,
            (_, Some(middle), Some(order)) if middle == order => Ratio::whole(order),
            (_, Some(middle), Some(_)) => product * middle,
            _ => return None,
        })
    }
}
