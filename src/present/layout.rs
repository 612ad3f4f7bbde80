//! Lays a directed graph out in layers, with edges pointing up where they can.
//!
//! An edge that crosses layers takes a slot in each, so it passes between the boxes and never through one.

const GAP: f64 = 22.0;
const LAYER_HEIGHT: f64 = 96.0;
const SWEEPS: usize = 24;

pub type Point = (f64, f64);

pub struct Link {
    pub from: usize,
    pub to: usize,
    /// Whether `to` belongs above `from`. Other links only draw their ends together.
    pub rises: bool,
}

pub struct Layout {
    pub centres: Vec<Point>,
    /// For each link, its ends' centres and the slots between them.
    pub routes: Vec<Vec<Point>>,
}

pub fn lay_out(widths: &[f64], links: &[Link]) -> Layout {
    let mut layers = layers(widths.len(), links);
    let mut widths = widths.to_vec();
    let mut neighbours: Vec<Vec<usize>> = vec![Vec::new(); widths.len()];
    let mut chains = Vec::new();
    for link in links {
        let (from, to) = (layers[link.from], layers[link.to]);
        let mut chain = vec![link.from];
        for step in 1..from.abs_diff(to) {
            chain.push(layers.len());
            layers.push(if from < to { from + step } else { from - step });
            widths.push(0.0);
            neighbours.push(Vec::new());
        }
        chain.push(link.to);
        for pair in chain.windows(2) {
            neighbours[pair[0]].push(pair[1]);
            neighbours[pair[1]].push(pair[0]);
        }
        chains.push(chain);
    }
    let xs = positions(&layers, &widths, &neighbours);
    let point = |node: usize| (xs[node], layers[node] as f64 * LAYER_HEIGHT);
    let routes = chains.iter().map(|chain| chain.iter().map(|&node| point(node)).collect()).collect();
    Layout { centres: (0..layers.len()).map(point).collect(), routes }
}

/// Each node's layer, from the top. A link that closes a cycle is left to point down.
fn layers(count: usize, links: &[Link]) -> Vec<usize> {
    let mut above = vec![Vec::new(); count];
    links.iter().filter(|link| link.rises).for_each(|link| above[link.from].push(link.to));
    let (mut layers, mut finished) = (vec![None; count], Vec::new());
    let mut entered = vec![false; count];
    for root in 0..count {
        let mut stack = vec![(root, 0)];
        while let Some((node, next)) = stack.pop() {
            if next == 0 && std::mem::replace(&mut entered[node], true) {
                continue;
            }
            if let Some(&parent) = above[node].get(next) {
                stack.extend([(node, next + 1), (parent, 0)]);
            } else {
                layers[node] = Some(
                    above[node]
                        .iter()
                        .filter_map(|&parent| layers[parent])
                        .map(|layer: usize| layer + 1)
                        .max()
                        .unwrap_or(0),
                );
                finished.push(node);
            }
        }
    }
    let mut layers: Vec<usize> = layers.into_iter().flatten().collect();
    // A node sinks to just above its highest child, or to a partner's side, which shortens the edges.
    for &node in finished.iter().rev() {
        let children = links.iter().filter(|link| link.rises && link.to == node && layers[link.from] > layers[node]);
        let partners =
            links.iter().filter(|link| !link.rises && above[node].is_empty() && (link.from == node || link.to == node));
        let beside = partners.map(|link| layers[link.from + link.to - node]).min();
        layers[node] = children.map(|link| layers[link.from] - 1).min().or(beside).unwrap_or(layers[node]);
    }
    layers
}

/// Sweeps down and up, moving each node to the mean of its neighbours, and keeps the order with the fewest crossings.
fn positions(layers: &[usize], widths: &[f64], neighbours: &[Vec<usize>]) -> Vec<f64> {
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
        let edges: Vec<Point> = row.iter().flat_map(down).collect();
        edges.iter().map(|a| edges.iter().filter(|b| a.0 < b.0 && a.1 > b.1).count()).sum::<usize>()
    };
    rows.iter().map(in_row).sum()
}

/// Puts a row's nodes in order and apart, as near as possible to where they want to be.
fn place(row: &[usize], wanted: &[f64], widths: &[f64], xs: &mut [f64]) {
    let mut offsets = Vec::new();
    let mut edge = 0.0;
    // Runs of nodes that touch: the sum of the shifts that they want, and their number.
    let mut runs: Vec<(f64, f64)> = Vec::new();
    for (&node, wanted) in row.iter().zip(wanted) {
        offsets.push(edge + widths[node] / 2.0);
        let mut run = (wanted - edge - widths[node] / 2.0, 1.0);
        edge += widths[node] + GAP;
        while let Some(last) = runs.pop_if(|last| last.0 / last.1 > run.0 / run.1) {
            run = (run.0 + last.0, run.1 + last.1);
        }
        runs.push(run);
    }
    let shifts = runs.iter().flat_map(|&(sum, size)| std::iter::repeat_n(sum / size, size as usize));
    for ((&node, offset), shift) in row.iter().zip(offsets).zip(shifts) {
        xs[node] = offset + shift;
    }
}
