//! The fixed points of a model with `memory`: those of its right sides, with another stability.

use num_complex::Complex64;

use super::{FixedPointOptions, FixedPoints, Stability};
use crate::memory::Region;
use crate::memory::tolerance::ZERO_EIGENVALUE;
use crate::numeric::tolerance::UNIT_CIRCLE;
use crate::{Result, System};

pub(super) fn fixed_points(system: &System, options: &FixedPointOptions) -> Result<FixedPoints> {
    system.check_period_with_memory(options.period)?;
    let region = Region::common(&system.memory_orders()?);
    let mut found = system.without_memory()?.fixed_points(options)?;
    for point in &mut found.points {
        let doubtful = point.stability == Some(Stability::NonHyperbolic);
        let known = region.zip(point.multipliers.as_deref());
        point.stability = known.map(|(region, all)| Stability::with_memory(region, all, doubtful));
        (point.jury, point.stability_certified) = (None, false);
    }
    found.warnings.push(match region {
        Some(Region { order }) => format!(
            "the stability is that with memory of order {order}, and is not proved; the multipliers \
             are those of the right sides alone, and the unit circle does not decide it"
        ),
        None => "no stability is given: its region is known for one common order, and the orders \
                 differ; an orbit from nearby will show it"
            .into(),
    });
    Ok(found)
}

impl Stability {
    /// The class of the `multipliers` of F in the `region` of its memory. If `is_doubtful`, one near
    /// 1 may be the badly located multiplier of a multiple root.
    pub(crate) fn with_memory(
        region: Region,
        multipliers: &[Complex64],
        is_doubtful: bool,
    ) -> Self {
        let zero = if is_doubtful { ZERO_EIGENVALUE } else { UNIT_CIRCLE };
        let is_critical =
            |&m: &Complex64| (m - 1.0).norm() <= zero || region.margin(m).abs() <= UNIT_CIRCLE;
        if multipliers.iter().any(is_critical) {
            return Self::NonHyperbolic;
        }
        let inside = multipliers.iter().filter(|&&m| region.margin(m) < 0.0).count();
        Self::hyperbolic(inside, multipliers.len())
    }
}
