//! How many Lyapunov exponents can be finite, from which variables each equation reads.
//!
//! A long product of Jacobians has no greater rank than the number of variables that disjoint
//! feedback loops can pass through. Finding those loops is an assignment problem.

use std::collections::VecDeque;

use super::Definition;

impl Definition {
    /// A bound on the number of exponents above −∞. A variable that only records others adds none.
    pub fn finite_exponents(&self) -> usize {
        let n = self.dimension();
        let reads = |i: usize, j: usize| self.graph.states_read(self.next[i]) >> j & 1 == 1;
        if n > u128::BITS as usize || (0..n).all(|i| reads(i, i)) {
            return n;
        }
        // Each equation is given a variable that it reads or, at a cost, is left out of the loops.
        n - least_cost(n, |i, j| if reads(i, j) { Some(0) } else { (i == j).then_some(1) }) as usize
    }
}

/// The cost of the cheapest assignment of rows to columns, of which there must be one. Each row
/// joins along the cheapest path of exchanges.
fn least_cost(n: usize, cost: impl Fn(usize, usize) -> Option<i32>) -> i32 {
    const UNREACHED: i32 = i32::MAX;
    let (mut row_of, mut total) = (vec![None; n], 0);
    for new in 0..n {
        // By column: the cost of the path, and the row that moves there with the column it leaves.
        let mut paths = vec![(UNREACHED, new, None); n];
        let mut open = VecDeque::from([(0, new, None)]);
        while let Some((so_far, i, left)) = open.pop_front() {
            for (j, step) in (0..n).filter_map(|j| Some((j, cost(i, j)?))) {
                if so_far + step < paths[j].0 {
                    paths[j] = (so_far + step, i, left);
                    let held = row_of[j].and_then(|k| Some((k, cost(k, j)?)));
                    open.extend(held.map(|(k, saved)| (so_far + step - saved, k, Some(j))));
                }
            }
        }
        let mut column = (0..n).filter(|&j| row_of[j].is_none()).min_by_key(|&j| paths[j].0);
        total += column.map_or(0, |j| paths[j].0);
        while let Some(j) = column {
            (row_of[j], column) = (Some(paths[j].1), paths[j].2);
        }
    }
    total
}

#[cfg(test)]
mod tests {
    use super::least_cost;

    #[test]
    fn the_assignment_is_the_cheapest_of_all_permutations() {
        fn cheapest(costs: &[Vec<Option<i32>>], taken: u32) -> Option<i32> {
            let Some((row, rest)) = costs.split_first() else { return Some(0) };
            let free = (0..row.len()).filter(|j| taken >> j & 1 == 0);
            free.filter_map(|j| Some(row[j]? + cheapest(rest, taken | 1 << j)?)).min()
        }
        let mut random = fastrand::Rng::with_seed(1);
        for n in (1..=7).cycle().take(700) {
            let mut cost =
                |i, j| if random.usize(..n + 1) < 2 { Some(0) } else { (i == j).then_some(1) };
            let costs: Vec<Vec<_>> = (0..n).map(|i| (0..n).map(|j| cost(i, j)).collect()).collect();
            assert_eq!(Some(least_cost(n, |i, j| costs[i][j])), cheapest(&costs, 0), "{costs:?}");
        }
    }
}
