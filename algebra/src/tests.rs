//! The algebra against numbers, on seeded random polynomials.

use crate::polynomial::Polynomial;
use crate::ratio::Ratio;
use crate::ring::{Ring, Symbol};
use crate::shorten::Shortener;
use crate::sign::Facts;
use crate::work::attempt;

const VARIABLES: usize = 4;

fn random(rng: &mut fastrand::Rng, terms: usize, degree: u32) -> Polynomial {
    let mut term = |_| {
        let monomial = (0..VARIABLES).map(|_| rng.u32(0..=degree)).collect();
        (monomial, [-3, -2, -1, 1, 2, 3][rng.usize(..6)].into())
    };
    Polynomial::new((0..terms).map(&mut term).collect::<Vec<_>>())
}

fn positive_parameters() -> Ring {
    let ring = Ring::default();
    (0..VARIABLES).for_each(|v| drop(ring.intern(Symbol::Parameter(format!("p{v}"), 1.0))));
    ring
}

#[test]
fn a_product_has_the_factors_of_its_parts() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..40 {
        let parts = [2, 3, 3].map(|terms| random(&mut rng, terms, 1));
        let product = &(&parts[0] * &parts[1]) * &parts[2];
        let factored = Ratio::from(&product);
        assert_eq!(factored.numerator(), product);
        assert_eq!(factored, Ratio::product(parts.iter().map(Ratio::from)), "{parts:?}");
    }
}

#[test]
fn a_short_form_is_the_same_polynomial() {
    let (ring, mut rng) = (positive_parameters(), fastrand::Rng::with_seed(2));
    let shortener = Shortener::new(&ring);
    for _ in 0..20 {
        let p = &(&random(&mut rng, 2, 1) * &random(&mut rng, 3, 2)) + &random(&mut rng, 2, 1);
        assert_eq!(Ratio::sum(shortener.form(&p).parts.clone()).numerator(), p);
    }
}

#[test]
fn a_sign_that_is_claimed_holds_wherever_the_facts_do() {
    let (ring, mut rng, mut claimed) = (positive_parameters(), fastrand::Rng::with_seed(3), 0);
    for _ in 0..150 {
        let [fact, rest] = [2, 1].map(|terms| random(&mut rng, terms, 1));
        let p = Ratio::from(&(&(&fact * &random(&mut rng, 1, 1)) + &rest));
        let (fact, mut facts) = (Ratio::from(&fact), Facts::new(&ring));
        let Some(sign) = facts.learn(&fact).then(|| facts.sign(&p)).flatten() else { continue };
        claimed += usize::from(Facts::new(&ring).sign(&p).is_none());
        for _ in 0..50 {
            let point = [(); VARIABLES].map(|()| (8.0 * rng.f64() - 4.0).exp());
            let holds = p.value(|v| point[v]) * f64::from(sign) >= 0.0;
            assert!(holds || fact.value(|v| point[v]) <= 0.0, "{p:?} where {fact:?}");
        }
    }
    assert!(claimed > 10, "{claimed}");
}

#[test]
fn work_past_the_limit_is_discarded_and_spoils_nothing_after_it() {
    let p = random(&mut fastrand::Rng::with_seed(4), 6, 2);
    assert_eq!(attempt(1_000, || Some(p.pow(40))), None);
    assert_eq!(attempt(1_000, || p.pow(2).divided(&p)), Some(p));
}
