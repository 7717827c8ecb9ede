//! The tangent vectors of all lanes between the steps of a program. They are kept orthogonal and of
//! moderate size, as [careful](super::careful) arithmetic keeps them.

use super::lanes::{Lanes, Routine};
use super::row::{Layout, Row, offsets};
use super::tolerance::{CANCELLATION, SMALLEST_TANGENT};

/// Projections of one vector, each of which gains about 16 digits, before its lane fails.
const PASSES: usize = 6;

/// Swaps vector `j` with the program's own, and saves the state and its quotients or restores them.
pub struct Exchange<'a, const SAVE: bool> {
    pub layout: Layout,
    pub width: usize,
    pub j: usize,
    pub spare: &'a mut [Row],
}

impl<const SAVE: bool> Routine for Exchange<'_, SAVE> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, rows: &mut [Row]) {
        let (earlier, program) = rows.split_at_mut(self.layout.program());
        let (own, state) = program.split_at_mut(self.layout.dimension);
        for (a, b) in earlier[self.layout.tangent(self.j)].iter_mut().zip(own) {
            for at in offsets::<L>(self.width) {
                let held: L = a.load(at);
                a.store(at, b.load::<L>(at));
                b.store(at, held);
            }
        }
        for (spare, row) in self.spare.iter_mut().zip(state) {
            let (to, from) = if SAVE { (spare, row) } else { (row, spare) };
            for at in offsets::<L>(self.width) {
                to.store(at, from.load::<L>(at));
            }
        }
    }
}

/// Makes the tangent vectors orthogonal and rescales them. Gives the lanes where that failed.
pub struct GramSchmidt {
    pub layout: Layout,
    pub width: usize,
}

impl Routine for GramSchmidt {
    type Output = u64;

    #[inline(always)]
    fn run<L: Lanes>(self, rows: &mut [Row]) -> u64 {
        let (n, mut failed) = (self.layout.dimension, 0);
        let (doublings, rest) = rows.split_at_mut(self.layout.vectors);
        for (j, doublings) in doublings.iter_mut().enumerate() {
            let (earlier, rest) = rest.split_at_mut(j * n);
            for at in offsets::<L>(self.width) {
                let cancels = if j > 0 { reduce::<L>(&mut rest[..n], earlier, at) } else { 0 };
                let (exponent, lost) = rescale::<L>(&mut rest[..n], at);
                doublings.store(at, doublings.load::<L>(at).add(exponent));
                failed |= (cancels | lost) << at;
            }
        }
        failed
    }
}

/// Removes from `vector` its parts along the `earlier` ones, again in each lane where little of it
/// is left. Gives the lanes where that did not end.
#[inline(always)]
fn reduce<L: Lanes>(vector: &mut [Row], earlier: &[Row], at: usize) -> u64 {
    let (zero, mut before) = (L::splat(0.0), size::<L>(vector, at));
    let mut open = zero.less(before);
    for _ in 0..PASSES {
        for other in earlier.chunks_exact(vector.len()) {
            let (mut product, mut square) = (zero, zero);
            for (row, other) in vector.iter().zip(other) {
                let other: L = other.load(at);
                product = other.mul_add(row.load(at), product);
                square = other.mul_add(other, square);
            }
            let share = L::select(open, product.div(square), zero);
            for (row, other) in vector.iter_mut().zip(other) {
                row.store(at, share.neg_mul_add(other.load(at), row.load(at)));
            }
        }
        let after = size::<L>(vector, at);
        (open, before) = (after.less(before.mul(L::splat(CANCELLATION))), after);
        if L::bits(open) == 0 {
            break;
        }
    }
    L::bits(open)
}

/// Puts the first vector, the area of the first two and the volume of three in the program's rows.
/// One that is lost becomes NaN, which the guard passes over.
pub struct ToVolumes {
    pub layout: Layout,
    pub width: usize,
}

impl Routine for ToVolumes {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, rows: &mut [Row]) {
        let (layout, [vector, area, volume]) = (self.layout, volumes(self.layout));
        for at in offsets::<L>(self.width) {
            let first = read::<L>(&rows[layout.tangent(0)], at);
            let normal = cross(first, read(&rows[layout.tangent(1)], at));
            let last = read(&rows[layout.tangent(layout.vectors - 1)], at);
            write(&mut rows[vector.clone()], at, &first);
            write(&mut rows[area.clone()], at, &normal[3 - area.len()..]);
            write(&mut rows[volume.clone()], at, &[dot(normal, last)]);
            let ignored = [L::splat(f64::NAN); 3];
            replace_lost(rows, layout, at, [ignored; 2]);
        }
    }
}

/// Rescales those, and makes orthogonal vectors that span them. Gives the lanes where that failed.
pub struct FromVolumes {
    pub layout: Layout,
    pub width: usize,
}

impl Routine for FromVolumes {
    type Output = u64;

    #[inline(always)]
    fn run<L: Lanes>(self, rows: &mut [Row]) -> u64 {
        let (layout, volumes, mut failed) = (self.layout, volumes(self.layout), 0);
        let [vector, area, volume] = &volumes;
        for at in offsets::<L>(self.width) {
            let (zero, one) = (L::splat(0.0), L::splat(1.0));
            // Any others will do in their place, until the growth is reset.
            let aside = [L::splat(0.53), L::splat(-0.71), L::splat(0.97)];
            let normal = cross(read(&rows[vector.clone()], at), aside);
            replace_lost(
                rows,
                layout,
                at,
                [if area.len() == 1 { [one; 3] } else { normal }, [one; 3]],
            );
            let mut lower = zero;
            for j in layout.doublings() {
                let (exponent, lost) = rescale::<L>(&mut rows[volumes[j].clone()], at);
                let doublings = rows[j].load::<L>(at).add(exponent.sub(lower));
                rows[j].store(at, doublings);
                (lower, failed) = (exponent, failed | lost << at);
            }
            let (first, [x, y, z]) =
                (read::<L>(&rows[vector.clone()], at), read::<L>(&rows[area.clone()], at));
            let normal = if area.len() == 1 { [zero, zero, x] } else { [x, y, z] };
            if layout.vectors == 3 {
                let height = rows[volume.start].load::<L>(at).div(dot(normal, normal));
                write(&mut rows[layout.tangent(2)], at, &scaled(normal, height));
            }
            let second = scaled(cross(normal, first), one.div(dot(first, first)));
            write(&mut rows[layout.tangent(1)], at, &second);
            write(&mut rows[layout.tangent(0)], at, &first);
        }
        failed
    }
}

/// Puts `others` for the area and the volume, where every exponent that needs them has lost its
/// finite growth, as it does to a singular Jacobian.
#[inline(always)]
fn replace_lost<L: Lanes>(rows: &mut [Row], layout: Layout, at: usize, others: [[L; 3]; 2]) {
    let (infinity, volumes) = (L::splat(f64::INFINITY), volumes(layout));
    let mut least = infinity;
    for j in (1..layout.vectors).rev() {
        least = rows[j].load::<L>(at).abs().lesser(least);
        let is_needed = least.less(infinity);
        if L::all(is_needed) {
            return;
        }
        for (row, other) in rows[volumes[j].clone()].iter_mut().zip(others[j - 1]) {
            row.store(at, L::select(is_needed, row.load(at), other));
        }
    }
}

/// The rows of the vector, the area and the volume, which has none with two vectors.
fn volumes(layout: Layout) -> [std::ops::Range<usize>; 3] {
    let (first, end) = (layout.program(), layout.tangents().end);
    let (area, volume) = (first + layout.dimension, end - usize::from(layout.vectors == 3));
    [first..area, area..volume, volume..end]
}

/// A vector in space, whose further components are zero.
#[inline(always)]
fn read<L: Lanes>(rows: &[Row], at: usize) -> [L; 3] {
    let mut vector = [L::splat(0.0); 3];
    for (component, row) in vector.iter_mut().zip(rows) {
        *component = row.load(at);
    }
    vector
}

#[inline(always)]
fn write<L: Lanes>(rows: &mut [Row], at: usize, vector: &[L]) {
    for (row, component) in rows.iter_mut().zip(vector) {
        row.store(at, *component);
    }
}

#[inline(always)]
fn cross<L: Lanes>([a, b, c]: [L; 3], [x, y, z]: [L; 3]) -> [L; 3] {
    [b.mul_sub(z, c.mul(y)), c.mul_sub(x, a.mul(z)), a.mul_sub(y, b.mul(x))]
}

#[inline(always)]
fn dot<L: Lanes>([a, b, c]: [L; 3], [x, y, z]: [L; 3]) -> L {
    a.mul_add(x, b.mul_add(y, c.mul(z)))
}

#[inline(always)]
fn scaled<L: Lanes>([x, y, z]: [L; 3], factor: L) -> [L; 3] {
    [x.mul(factor), y.mul(factor), z.mul(factor)]
}

/// The sum of magnitudes, which is NaN if any component is.
#[inline(always)]
fn size<L: Lanes>(vector: &[Row], at: usize) -> L {
    let mut sum = L::splat(0.0);
    for row in vector {
        sum = sum.add(row.load::<L>(at).abs());
    }
    sum
}

/// Gives the power of two removed, and the lanes whose size was out of range. Subnormal components
/// become zero: they could stay for ever, and some processors are a hundred times slower on them.
#[inline(always)]
fn rescale<L: Lanes>(vector: &mut [Row], at: usize) -> (L, u64) {
    let (size, least, zero) = (size::<L>(vector, at), L::splat(SMALLEST_TANGENT), L::splat(0.0));
    let finite = size.less(L::splat(SMALLEST_TANGENT.recip()));
    // A lane that failed counts nothing, so a −∞ from earlier stays what it is.
    let exponent = L::select(finite, size.greater(least).exponent(), zero);
    let factor = exponent.neg().two_to_the();
    for row in vector {
        let x = row.load::<L>(at).mul(factor);
        row.store(at, L::select(x.abs().less(L::splat(f64::MIN_POSITIVE)), zero, x));
    }
    (exponent, L::bits(least.less(size)) & L::bits(finite) ^ ((1 << L::WIDTH) - 1))
}
