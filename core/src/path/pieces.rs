//! The parts of a path that lie in the window, with their special points in place.

use super::locate::bracketed_zero;
use super::scan::Zero;
use super::tolerance::{EDGE, SAME, SHORTEST_STEP};
use super::{DefiningSystem, End, Follower, Hermite, Path, Point};

impl<S: DefiningSystem> Follower<'_, S> {
    /// `path` with the zeros of its test functions among its points, cut at the window's edges.
    pub fn pieces(&mut self, path: &Path<S::Data>) -> Vec<Path<S::Data>> {
        let zeros = self.scan(path);
        let samples = self.merged(path, zeros);
        self.cut(&Path { samples, ends: path.ends })
    }

    /// The parts of `path` that lie in the window.
    pub fn cut(&mut self, path: &Path<S::Data>) -> Vec<Path<S::Data>> {
        let samples = &path.samples;
        let inside: Vec<bool> =
            samples.iter().map(|at| self.window.outside(at).next().is_none()).collect();
        let (mut pieces, mut after) = (vec![], 0);
        for run in inside.chunk_by(|a, b| a == b) {
            let first = after;
            after += run.len();
            if run[0] {
                let [(head, start), (tail, stop)] = [
                    (first, first.checked_sub(1), path.ends[0]),
                    (after - 1, Some(after), path.ends[1]),
                ]
                .map(|(tip, beyond, end)| {
                    match beyond.and_then(|beyond| samples.get(beyond)) {
                        Some(beyond) => self.edge(&samples[tip], beyond),
                        None => (None, end),
                    }
                });
                let middle = samples[first..after].iter().cloned();
                let mut run: Vec<Point<S>> = head.into_iter().chain(middle).chain(tail).collect();
                for tip in [0, run.len() - 1] {
                    self.window.tidy(&mut run[tip]);
                }
                pieces.push(Path { samples: run, ends: [start, stop] });
            }
        }
        pieces
    }

    /// Every point in order. A closed path ends at its start.
    fn merged(&mut self, path: &Path<S::Data>, mut zeros: Vec<Zero<S>>) -> Vec<Point<S>> {
        let along = |(step, at): &Zero<S>| {
            let from = &path.samples[*step];
            (*step, from.offset(&at.z, &from.tangent))
        };
        zeros.iter_mut().for_each(|(_, zero)| self.window.tidy(zero));
        zeros.sort_by(|a, b| (a.0.cmp(&b.0)).then(along(a).1.total_cmp(&along(b).1)));
        let closing = match &path.samples[..] {
            [start, .., a, b] if path.ends[1] == End::Closed => self.meets(a, b, start),
            _ => None,
        };
        let closing = closing.map(|closing| (path.samples.len() - 2, closing));
        if let Some((step, limit)) = closing.as_ref().map(along) {
            zeros.retain(|zero| zero.0 < step || along(zero).1 < limit + SAME);
        }
        let mut samples = Vec::with_capacity(path.samples.len() + zeros.len());
        let mut zeros = zeros.into_iter().peekable();
        for (step, sample) in path.samples.iter().enumerate() {
            samples.push(sample.clone());
            while let Some((_, zero)) = zeros.next_if(|zero| zero.0 == step) {
                let next = zeros.peek().filter(|next| next.0 == step);
                let between = next.and_then(|next| self.between(&zero, &next.1));
                samples.extend([zero].into_iter().chain(between));
            }
        }
        if let (Some((_, closing)), Some(last)) = (closing, samples.last_mut()) {
            *last = closing;
        }
        samples
    }

    /// An ordinary point between two special ones, which shows the stability of that stretch.
    fn between(&mut self, a: &Point<S>, b: &Point<S>) -> Option<Point<S>> {
        let length = Some(a.distance(&b.z)).filter(|length| *length > SAME)?;
        let guess = Hermite::new(a, b).at(0.5);
        self.correct(guess.clone()).ok().filter(|at| at.distance(&guess.z) < 0.1 * length)
    }

    /// The point where the path leaves the window between two points, unless `inside` is that
    /// point, and what it leaves.
    fn edge(&mut self, inside: &Point<S>, outside: &Point<S>) -> (Option<Point<S>>, End) {
        let cubic = Hermite::new(inside, outside);
        let exits = self.window.outside(outside).map(|(i, side)| {
            let limit = outside.z[i].clamp(side.low, side.high);
            let ends = [inside.z[i] - limit, outside.z[i] - limit];
            let t = (ends[0] * ends[1] < 0.0)
                .then(|| bracketed_zero(ends, EDGE, |t| cubic.coordinate(i, t).0 - limit));
            (t.flatten().unwrap_or(0.0), i, limit, side.end)
        });
        let Some((t, i, limit, end)) = exits.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return (None, End::Range);
        };
        let mut guess = cubic.at(t);
        if t == 0.0 || inside.distance(&guess.z) < SHORTEST_STEP {
            return (None, end);
        }
        guess.z[i] = limit;
        let normal = (0..guess.z.len()).map(|j| f64::from(i == j)).collect();
        let corrected = self.correct(guess.moved(guess.z.clone(), normal)).ok();
        let point =
            corrected.filter(|at| at.distance(&guess.z) < 0.01 * inside.distance(&outside.z));
        let mut point = point.or_else(|| self.probe(guess).ok());
        point.iter_mut().for_each(|point| point.z[i] = limit);
        (point, end)
    }
}
