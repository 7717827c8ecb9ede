//! The points that correspond to a case's at seeded nearby parameter sets.
//!
//! Each random change of the parameters is made both ways. The two points are kept only if they lie
//! nearly in line with the case's, which they do not if Newton's method has jumped to another
//! branch; the change is then made smaller.

use super::locate::{Located, Locator};
use super::tolerance::VANISHING;
use crate::numeric::linear::distance;

const PAIRS: usize = 12;
/// With more variables than this, each point is costly and only the fewest are found.
const LARGE: usize = 10;
/// With fewer points than this, a formula cannot be said to hold.
const FEWEST: usize = 8;
/// The largest relative change of a parameter. It is large so that an error of third order shows.
const WIDEST: f64 = 0.04;
/// How often the change may be cut to a quarter.
const CUTS: i32 = 6;

/// `None` if the point does not persist when the parameters change.
pub(super) fn points(locator: &Locator, point: &Located) -> Option<Vec<Located>> {
    let values = point.system.values().ok()?;
    let free: Vec<usize> = (0..values.len()).filter(|&at| Some(at) != locator.varied).collect();
    if free.is_empty() {
        return Some(Vec::new());
    }
    let sampler = Sampler { locator, point, values: &values };
    sampler.points(&free).or_else(|| {
        // A whole number may have to stay one, as in xⁿ at a negative x.
        let others: Vec<usize> =
            free.iter().copied().filter(|&at| values[at].fract() != 0.0).collect();
        (others.len() < free.len()).then(|| sampler.points(&others)).flatten()
    })
}

struct Sampler<'a> {
    locator: &'a Locator,
    point: &'a Located,
    values: &'a [f64],
}

impl Sampler<'_> {
    fn points(&self, free: &[usize]) -> Option<Vec<Located>> {
        let (mut random, mut points) = (fastrand::Rng::with_seed(0), Vec::new());
        let mut least_cuts = 0;
        let enough = if self.point.state.len() > LARGE { FEWEST } else { 2 * PAIRS };
        for tried in 0..PAIRS {
            if points.len() >= enough {
                break;
            }
            let direction: Vec<_> = free.iter().map(|&at| (at, 2.0 * random.f64() - 1.0)).collect();
            let attempt = |cuts| Some((cuts, self.pair(&direction, WIDEST / 4f64.powi(cuts))?));
            match (least_cuts..=CUTS).find_map(attempt) {
                Some((cuts, pair)) => {
                    least_cuts = (cuts - 1).max(0);
                    points.extend(pair);
                }
                None if tried >= 2 && points.is_empty() => break,
                None => {}
            }
        }
        (points.len() >= FEWEST).then_some(points)
    }

    fn pair(&self, direction: &[(usize, f64)], size: f64) -> Option<[Located; 2]> {
        let pair = [self.moved(direction, size)?, self.moved(direction, -size)?];
        let [centre, above, below] = [self.point, &pair[0], &pair[1]].map(|p| self.unknowns(p));
        let whole = distance(&above, &below);
        let in_line = centre.iter().zip(above.iter().zip(&below)).all(|(x, (a, b))| {
            let size_of_x = if *x == 0.0 { whole } else { x.abs() };
            (a + b - 2.0 * x).abs()
                <= 0.25 * (a - b).abs() + 4.0 * size * size * size_of_x + VANISHING
        });
        in_line.then_some(pair)
    }

    fn moved(&self, direction: &[(usize, f64)], size: f64) -> Option<Located> {
        let mut system = self.point.system.clone();
        for &(index, share) in direction {
            let value = self.values[index];
            let change = size * share * if value == 0.0 { 1.0 } else { value };
            system = system.with_number(index, dmap_symbolic::Number::from_f64(value + change)?);
        }
        self.locator.follow(system, self.point)
    }

    /// The state, and the varied parameter.
    fn unknowns(&self, point: &Located) -> Vec<f64> {
        let value =
            self.locator.varied.and_then(|varied| Some(point.system.values().ok()?[varied]));
        let unwrapped = |(i, &x): (usize, &f64)| match point.system.space().circle(i) {
            Some(circle) => circle.nearest(x, self.point.state[i]),
            None => x,
        };
        point.state.iter().enumerate().map(unwrapped).chain(value).collect()
    }
}
