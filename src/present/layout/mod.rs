//! Lays a directed graph out in layers of bounded width, with edges pointing up where they can.
//!
//! An edge that crosses layers takes a slot in each, so it passes between the boxes and never through one.

mod layers;
mod rows;

use crate::graph::{Map, Partition};

/// No part of a layout is wider, unless one box is.
pub const WIDEST: f64 = 1800.0;
const GAP: f64 = 22.0;
const SLOT_GAP: f64 = 10.0;
const BETWEEN_LAYERS: f64 = 58.0;

#[derive(Clone, Copy)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Copy)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    /// Whether `to` belongs above `from`. Other links only draw their ends together.
    pub rises: bool,
    /// Rising links of one kind to one box share their slots.
    pub kind: u8,
}

/// The middle of a box or a slot, and the extent of its layer. Boxes hang from the top of that.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Spot {
    pub x: f64,
    pub top: f64,
    pub bottom: f64,
}

pub struct Layout {
    pub boxes: Vec<Spot>,
    /// For each link, its ends and the slots between them.
    pub routes: Vec<Vec<Spot>>,
}

/// Parts that no link joins are laid out apart, and set in rows, the largest first.
pub fn lay_out(sizes: &[Size], links: &[Link]) -> Layout {
    let mut layout = Layout { boxes: vec![Spot::default(); sizes.len()], routes: vec![Vec::new(); links.len()] };
    let (mut left, mut top, mut bottom) = (0.0, 0.0, 0.0_f64);
    for Part { boxes, links: own_links } in parts(sizes.len(), links) {
        let position = |node| boxes.partition_point(|&other| other < node);
        let moved =
            |&link: &usize| Link { from: position(links[link].from), to: position(links[link].to), ..links[link] };
        let own_sizes: Vec<Size> = boxes.iter().map(|&node| sizes[node]).collect();
        let (own, size) = connected(&own_sizes, &own_links.iter().map(moved).collect::<Vec<_>>());
        if left > 0.0 && left + size.width > WIDEST {
            (left, top) = (0.0, bottom + BETWEEN_LAYERS);
        }
        let shifted = |spot: Spot| Spot { x: spot.x + left, top: spot.top + top, bottom: spot.bottom + top };
        boxes.iter().zip(own.boxes).for_each(|(&node, spot)| layout.boxes[node] = shifted(spot));
        for (&link, route) in own_links.iter().zip(own.routes) {
            layout.routes[link] = route.into_iter().map(shifted).collect();
        }
        (left, bottom) = (left + size.width + 2.0 * GAP, bottom.max(top + size.height));
    }
    layout
}

#[derive(Default, Clone)]
struct Part {
    boxes: Vec<usize>,
    links: Vec<usize>,
}

fn parts(count: usize, links: &[Link]) -> Vec<Part> {
    let mut joined = Partition::new(count);
    links.iter().for_each(|link| joined.join(link.from as u32, link.to as u32));
    let mut part_of = |node: usize| joined.root(node as u32) as usize;
    let mut parts = vec![Part::default(); count];
    (0..count).for_each(|node| parts[part_of(node)].boxes.push(node));
    links.iter().enumerate().for_each(|(position, link)| parts[part_of(link.from)].links.push(position));
    parts.retain(|part| !part.boxes.is_empty());
    parts.sort_by_key(|part| std::cmp::Reverse(part.boxes.len()));
    parts
}

/// A layout that starts at the origin, and its size.
fn connected(sizes: &[Size], links: &[Link]) -> (Layout, Size) {
    let mut widths: Vec<f64> = sizes.iter().map(|size| size.width + GAP).collect();
    let mut layers = layers::layers(&widths, links);
    let (mut slots, mut chains) = (Map::default(), Vec::new());
    for (position, link) in links.iter().enumerate() {
        let (from, to) = (layers[link.from], layers[link.to]);
        let mut chain = vec![link.from];
        for step in 1..from.abs_diff(to) {
            let layer = if from < to { from + step } else { from - step };
            let owner = if link.rises && to < from { Ok((link.to, link.kind)) } else { Err(position) };
            chain.push(*slots.entry((owner, layer)).or_insert_with(|| {
                layers.push(layer);
                layers.len() - 1
            }));
        }
        chain.push(link.to);
        chains.push(chain);
    }
    let depth = layers.iter().max().map_or(0, |last| last + 1);
    let (mut heights, mut spare, mut slot_counts) = (vec![0.0_f64; depth], vec![WIDEST; depth], vec![0.0; depth]);
    for (node, size) in sizes.iter().enumerate() {
        heights[layers[node]] = heights[layers[node]].max(size.height);
        spare[layers[node]] -= widths[node];
    }
    layers[sizes.len()..].iter().for_each(|&layer| slot_counts[layer] += 1.0);
    widths.extend(layers[sizes.len()..].iter().map(|&layer| (spare[layer] / slot_counts[layer]).clamp(0.0, SLOT_GAP)));

    let xs = rows::positions(&layers, &widths, chains.iter().flat_map(|chain| chain.windows(2)));
    let edges = |side: f64| xs.iter().zip(&widths).map(move |(x, width)| x + side * (width - GAP).max(0.0) / 2.0);
    let (left, right) = (edges(-1.0).fold(f64::MAX, f64::min), edges(1.0).fold(f64::MIN, f64::max));
    let top = |layer: usize| heights[..layer].iter().sum::<f64>() + layer as f64 * BETWEEN_LAYERS;
    let spot = |node: usize| {
        let top = top(layers[node]);
        Spot { x: xs[node] - left, top, bottom: top + heights[layers[node]] }
    };
    let routes = chains.iter().map(|chain| chain.iter().map(|&node| spot(node)).collect()).collect();
    let size = Size { width: right - left, height: top(depth) - BETWEEN_LAYERS };
    (Layout { boxes: (0..sizes.len()).map(spot).collect(), routes }, size)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn boxes_stay_within_the_width_and_clear_of_each_other_and_of_edges() {
        for seed in 0..60 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let size = |_| Size { width: f64::from(rng.u16(40..700)), height: f64::from(rng.u16(30..250)) };
            let sizes: Vec<Size> = (0..1 + seed).map(size).collect();
            let link = |_| Link {
                from: rng.usize(..sizes.len()),
                to: rng.usize(..sizes.len().min(9)),
                rises: rng.u8(..5) > 0,
                kind: rng.u8(..2),
            };
            let Layout { boxes, routes } = lay_out(&sizes, &(0..seed).map(link).collect::<Vec<_>>());
            let slots = routes.iter().flat_map(|route| &route[1..route.len() - 1]).map(|&spot| (spot, 0.0));
            let all: Vec<(Spot, f64)> =
                boxes.iter().zip(&sizes).map(|(&spot, size)| (spot, size.width / 2.0)).chain(slots).collect();
            for (position, &(spot, half)) in all[..boxes.len()].iter().enumerate() {
                assert!(spot.x - half > -0.01 && spot.x + half < WIDEST + 0.01, "seed {seed}");
                let is_clear = |&(other, reach): &(Spot, f64)| {
                    (other.x - spot.x).abs() > half + reach || other.top > spot.bottom || spot.top > other.bottom
                };
                assert!(all[position + 1..].iter().all(is_clear), "seed {seed}");
            }
        }
    }
}
