//! Which layer each box goes in.

use super::{Link, WIDEST};

/// The part of a layer that boxes may fill. The rest is for the edges that pass.
const FULLEST: f64 = 0.92 * WIDEST;

/// From the top. What does not fit in a layer goes to the next, and takes what is below it along.
pub fn layers(widths: &[f64], links: &[Link]) -> Vec<usize> {
    let wanted = unbounded(widths.len(), links);
    let mut parents = vec![Vec::new(); widths.len()];
    let mut is_leaf = vec![true; widths.len()];
    for link in links.iter().filter(|link| link.rises && wanted[link.to] < wanted[link.from]) {
        parents[link.from].push(link.to);
        is_leaf[link.to] = false;
    }
    let mut waiting: Vec<usize> = (0..widths.len()).collect();
    waiting.sort_by_key(|&node| (wanted[node], is_leaf[node], parents[node].first().copied()));
    let (mut layers, mut layer) = (vec![usize::MAX; widths.len()], 0);
    while !waiting.is_empty() {
        let mut filled = 0.0;
        waiting.retain(|&node| {
            let is_ready = wanted[node] <= layer && parents[node].iter().all(|&parent| layers[parent] < layer);
            let is_placed = is_ready && (filled == 0.0 || filled + widths[node] <= FULLEST);
            if is_placed {
                (layers[node], filled) = (layer, filled + widths[node]);
            }
            !is_placed
        });
        layer += 1;
    }
    layers
}

/// With no limit on a layer's width. A link that closes a cycle is left to point down.
fn unbounded(count: usize, links: &[Link]) -> Vec<usize> {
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
