//! Where in its layer each box and slot goes. Their widths include the gaps.

use super::WIDEST;
use crate::graph::sorted;

const SWEEPS: usize = 24;

/// Sweeps down and up, moving each node to the mean of its neighbours, and keeps the order with the fewest crossings.
pub fn positions<'a>(layers: &[usize], widths: &[f64], pairs: impl Iterator<Item = &'a [usize]>) -> Vec<f64> {
    let mut neighbours = vec![Vec::new(); layers.len()];
    for (from, to) in sorted(pairs.flat_map(|pair| [(pair[0], pair[1]), (pair[1], pair[0])])) {
        neighbours[from].push(to);
    }
    let neighbours = &neighbours;
    let mut rows = vec![Vec::new(); layers.iter().max().map_or(0, |last| last + 1)];
    let mut met = vec![false; layers.len()];
    let mut stack: Vec<usize> = (0..layers.len()).rev().collect();
    while let Some(node) = stack.pop() {
        if !std::mem::replace(&mut met[node], true) {
            rows[layers[node]].push(node);
            stack.extend(&neighbours[node]);
        }
    }
    let mut xs = vec![0.0; layers.len()];
    let pull = |xs: &[f64], node: usize, counts: &dyn Fn(usize) -> bool| {
        let near: Vec<f64> = neighbours[node].iter().filter(|&&other| counts(other)).map(|&other| xs[other]).collect();
        if near.is_empty() { xs[node] } else { near.iter().sum::<f64>() / near.len() as f64 }
    };
    rows.iter().for_each(|row| place(row, &vec![0.0; row.len()], widths, &mut xs));
    let mut best = (crossings(&rows, layers, neighbours, &xs), rows.clone(), xs.clone());
    for sweep in 0..SWEEPS {
        let is_down = sweep % 2 == 0;
        for step in 0..rows.len() {
            let layer = if is_down { step } else { rows.len() - 1 - step };
            let is_settled = |other: usize| layers[other] == layer || (layers[other] < layer) == is_down;
            let mut wishes: Vec<(f64, usize)> =
                rows[layer].iter().map(|&node| (pull(&xs, node, &is_settled), node)).collect();
            wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
            let wanted: Vec<f64>;
            (wanted, rows[layer]) = wishes.into_iter().unzip();
            place(&rows[layer], &wanted, widths, &mut xs);
        }
        let count = crossings(&rows, layers, neighbours, &xs);
        if count < best.0 {
            best = (count, rows.clone(), xs.clone());
        }
    }
    let (_, rows, mut xs) = best;
    for row in rows.iter().cycle().take(SWEEPS * rows.len()) {
        let wanted: Vec<f64> = row.iter().map(|&node| pull(&xs, node, &|_| true)).collect();
        place(row, &wanted, widths, &mut xs);
    }
    xs
}

fn crossings(rows: &[Vec<usize>], layers: &[usize], neighbours: &[Vec<usize>], xs: &[f64]) -> usize {
    let in_row = |row: &Vec<usize>| {
        let down = |&node: &usize| {
            neighbours[node]
                .iter()
                .filter(move |&&other| layers[other] > layers[node])
                .map(move |&other| (xs[node], xs[other]))
        };
        let edges: Vec<(f64, f64)> = row.iter().flat_map(down).collect();
        edges.iter().map(|a| edges.iter().filter(|b| a.0 < b.0 && a.1 > b.1).count()).sum::<usize>()
    };
    rows.iter().map(in_row).sum()
}

/// Puts a row's nodes in order, apart and within the width, as near as possible to where they want to be.
fn place(row: &[usize], wanted: &[f64], widths: &[f64], xs: &mut [f64]) {
    let mut offsets = Vec::new();
    let mut edge = 0.0;
    // Runs of nodes that touch: the sum of the shifts that they want, and their number.
    let mut runs: Vec<(f64, f64)> = Vec::new();
    for (&node, wanted) in row.iter().zip(wanted) {
        offsets.push(edge + widths[node] / 2.0);
        let mut run = (wanted - edge - widths[node] / 2.0, 1.0);
        edge += widths[node];
        while let Some(last) = runs.pop_if(|last| last.0 / last.1 > run.0 / run.1) {
            run = (run.0 + last.0, run.1 + last.1);
        }
        runs.push(run);
    }
    let shifts = runs.iter().flat_map(|&(sum, size)| std::iter::repeat_n(sum / size, size as usize));
    for ((&node, offset), shift) in row.iter().zip(offsets).zip(shifts) {
        xs[node] = offset + shift.min(WIDEST / 2.0 - edge).max(-WIDEST / 2.0);
    }
}
