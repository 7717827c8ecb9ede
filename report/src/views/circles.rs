//! Invariant circles, at the set parameters or along one.

use std::io;

use dmap::circles::{Circle, Circles, Family, FamilyEnd};
use dmap::{System, Vary};

use super::{Uses, View, columns, counted, numbers, optional, range, varied};
use crate::figures::{self, Scene};
use crate::format::{Csv, Document, Field};
use crate::number::{self, rounded, short};
use crate::plot::Figure;
use crate::states::{names, own, values};

/// About this many circles of each family are in a summary.
const LISTED: usize = 10;

impl View for Circles {
    const USES: Uses = Uses::BOX;

    fn describe(&self, system: &System, document: &mut Document) {
        if self.period > 1 {
            document.paragraph(format!("Results are for the map applied {} times.", self.period));
        }
        match &self.diagram {
            Some(diagram) => families(self, &diagram.vary, system, document),
            None if self.circles.is_empty() => document.paragraph("No invariant circle was found."),
            None => {
                let count = counted(self.circles.len(), "invariant circle", "invariant circles");
                document.heading(count);
                table(self.circles.iter(), None, system, document);
                for circle in self.circles.iter().filter(|circle| circle.locked.is_some()) {
                    document
                        .heading(format!("The cycle with rotation number {}", rotation(circle)));
                    let states = circle.cycle.iter().map(|state| vec![values(system, state)]);
                    document.table([names(system)], states);
                }
            }
        }
        document.warnings(&self.warnings);
    }

    /// A row for each point of each circle.
    fn csv(&self, system: &System, csv: &mut Csv<'_>) -> io::Result<()> {
        let name = self.diagram.as_ref().map(|diagram| diagram.vary.name());
        let after =
            ["rotation_number", "locked_period", "stability", "normal_exponent", "residual"];
        csv.header_around(&["circle", "family"], &columns(name.as_slice(), system), &after)?;
        for (index, circle) in self.circles.iter().enumerate() {
            let value = name.and_then(|name| circle.parameters.get(name));
            let stability = circle.stability.to_string();
            for state in &circle.points {
                let place = [Field::Count(index), circle.family.into()].into_iter();
                csv.row(
                    place
                        .chain(numbers(value.as_slice()))
                        .chain(numbers(own(system, state)))
                        .chain([
                            Field::Number(circle.rotation_number),
                            circle.locked.map(|[_, q]| q).into(),
                            Field::Text(&stability),
                            circle.normal_exponents.first().copied().into(),
                            Field::Number(circle.residual),
                        ]),
                )?;
            }
        }
        Ok(())
    }

    fn warnings(&self) -> Vec<&String> {
        self.warnings.iter().collect()
    }

    fn figures(&self, scene: &Scene) -> Vec<Figure> {
        vec![figures::circles(self, scene)]
    }
}

fn families(found: &Circles, vary: &Vary, system: &System, document: &mut Document) {
    if found.families.is_empty() {
        document.paragraph(format!("No invariant circle was found for {}.", varied(vary)));
    }
    for (index, family) in found.families.iter().enumerate() {
        document.heading(format!("Family {} of circles for {}", index + 1, varied(vary)));
        document.paragraph(course(family, vary.name()));
        let members: Vec<_> = found.circles.iter().filter(|c| c.family == Some(index)).collect();
        let stride = members.len().div_ceil(LISTED);
        let is_listed = |at: usize| {
            at.is_multiple_of(stride)
                || at + 1 == members.len()
                || members[at].stability != members[at - 1].stability
        };
        let listed = (0..members.len()).filter(|at| is_listed(*at)).map(|at| members[at]);
        table(listed, Some((vary.name(), 6)), system, document);
        let edge = |edge: Option<f64>| edge.map_or("none found".into(), |at| rounded(at, 10));
        let locks = family.locks.iter().map(|lock| {
            let [p, q] = lock.rotation;
            vec![format!("{p}/{q}"), short(lock.value), edge(lock.edges[0]), edge(lock.edges[1])]
        });
        document.table(["locked at", "seen at", "fold below", "fold above"], locks);
    }
    let is_located = |circle: &&Circle| Some(circle.rotation_number) == found.rotation;
    if found.circles.iter().any(|circle| is_located(&circle)) {
        document.heading("With the rotation number asked for");
        table(found.circles.iter().filter(is_located), Some((vary.name(), 12)), system, document);
    }
}

/// Where a family starts and how it ends.
fn course(family: &Family, name: &str) -> String {
    let start = match family.birth {
        Some(_) => "Born at the Neimark-Sacker point",
        None => "Enters the range at",
    };
    let end = match family.end {
        FamilyEnd::Range => "reaches the end of the range at",
        FamilyEnd::Box => "leaves the box near",
        FamilyEnd::FixedPoint => "shrinks to a fixed point at",
        FamilyEnd::Closed => "closes on itself near",
        FamilyEnd::Unresolved => "cannot be resolved beyond",
        _ => "is not followed beyond",
    };
    format!("{start} {name} = {}; {end} {name} = {}.", short(family.from), short(family.to))
}

/// `parameter` is a name with the digits to show of it.
fn table<'a>(
    circles: impl Iterator<Item = &'a Circle>,
    parameter: Option<(&str, usize)>,
    system: &System,
    document: &mut Document,
) {
    let extent = format!("extent of {}", names(system));
    let name = parameter.map_or("", |(name, _)| name);
    let header = [name, "stability", "rotation number", "normal exponents", &extent, "residual"];
    let rows = circles.map(|circle| {
        let value = |(name, digits)| Some(rounded(circle.parameters.get(name)?, digits));
        vec![
            optional(parameter.and_then(value)),
            circle.stability.to_string(),
            rotation(circle),
            number::list(circle.normal_exponents.iter().copied().map(short).collect()),
            number::tuple(
                own(system, &circle.extent).iter().map(|(low, high)| range(*low, *high)).collect(),
            ),
            format!("{:.0e}", circle.residual),
        ]
    });
    document.table(header, rows);
}

/// With no more digits than the residual supports.
fn rotation(circle: &Circle) -> String {
    match circle.locked {
        Some([p, q]) => format!("{p}/{q}, locked"),
        None => {
            rounded(circle.rotation_number, (-circle.residual.log10()).clamp(6.0, 10.0) as usize)
        }
    }
}
