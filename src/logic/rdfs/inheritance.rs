//! The inheritance closure: give each term, as defaults of its own, the conclusions that
//! hold when only the defaults relevant to each are weighed.
//!
//! The paper tries every pair of terms. Three facts cut that down.
//! - A term with no conflict in reach concludes all that it reaches anyway, and gains nothing.
//! - A term can only conclude what it reaches, and only the defaults that it reaches affect its rank.
//! - A term with one parent and no axiom of its own has that parent's answers, and inherits them through it.

use super::paths::SchemaWalks;
use super::schema::{Node, PropertyEnd, TermKind, Typicality};
use super::search::{DefaultId, Search, disjoint_pairs};
use super::theory::Theory;
use crate::answers::Rank;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Adjacency, Map, Marks, sorted};
use crate::logic::rank_defaults;
use crate::options::Paths;
use std::convert::Infallible;

pub struct Inheritance {
    /// Present for [`Paths::All`].
    walks: Option<SchemaWalks>,
    /// For each term, the nearest ancestor or itself that has answers of its own.
    representatives: [Vec<Node>; 2],
}

pub struct Workspace {
    search: Search,
    reached: Marks,
    certain: Marks,
    above: Marks,
    leading: Marks,
    /// A reached term's position among the reached, and a chosen default's among the chosen.
    local: Vec<u32>,
    slots: Vec<u32>,
    chosen: Marks,
    reaching: Map<u32, Vec<bool>>,
    fresh: Map<(TermKind, Vec<Node>), Vec<Node>>,
}

impl Workspace {
    pub fn new(theory: &Theory) -> Self {
        let nodes = theory.schema[TermKind::Class].len().max(theory.schema[TermKind::Property].len());
        let marks = Marks::new(nodes);
        Self {
            search: Search::new(&theory.schema),
            reached: marks.clone(),
            certain: marks.clone(),
            above: marks.clone(),
            leading: marks,
            local: vec![0; nodes],
            slots: vec![0; theory.defaults.list.len()],
            chosen: Marks::new(theory.defaults.list.len()),
            reaching: Map::default(),
            fresh: Map::default(),
        }
    }
}

/// A named term, or a fresh one below several.
#[derive(Clone, Copy)]
struct Subject<'a> {
    kind: TermKind,
    starts: &'a [Node],
    is_named: bool,
}

impl Inheritance {
    /// Takes the rational closure of the stated defaults, and returns the defaults to add.
    pub fn complete(theory: &Theory, paths: Paths, deadline: &Deadline) -> Result<(Self, Vec<Typicality>)> {
        let mut workspace = Workspace::new(theory);
        let [classes, properties] =
            TermKind::BOTH.map(|kind| representatives(theory, &mut workspace.search, kind, deadline));
        let inheritance = Self {
            walks: (paths == Paths::All).then(|| SchemaWalks::new(theory)),
            representatives: [classes?, properties?],
        };
        let mut added = Vec::new();
        for kind in TermKind::BOTH {
            for from in theory.schema[kind].nodes() {
                deadline.check()?;
                let rank = theory.rank_of(kind, from);
                if rank != Rank::ZERO
                    && rank.is_finite()
                    && inheritance.representatives[kind as usize][from as usize] == from
                {
                    let subject = Subject { kind, starts: &[from], is_named: true };
                    let is_new = |&to: &Node| !theory.defaults.from(kind, from).iter().any(|&(stated, _)| stated == to);
                    let targets = inheritance.conclusions(theory, &mut workspace, subject);
                    added.extend(targets.into_iter().filter(is_new).map(|to| Typicality { kind, from, to }));
                }
            }
        }
        Ok((inheritance, added))
    }

    /// The defaults that a fresh term below these would be given.
    pub fn for_fresh_term(
        &self,
        theory: &Theory,
        workspace: &mut Workspace,
        kind: TermKind,
        certain: &[Node],
    ) -> Vec<Node> {
        let starts = sorted(certain.iter().map(|&node| self.representatives[kind as usize][node as usize]));
        if starts.len() < 2 {
            return Vec::new();
        }
        // On a walk through disjointness, the terms that were skipped can be met from above.
        let key = (kind, if self.walks.is_some() { certain.to_vec() } else { starts });
        if let Some(known) = workspace.fresh.get(&key) {
            return known.clone();
        }
        let is_stated = |default: DefaultId| (default as usize) < theory.stated_defaults;
        let targets = match workspace.search.conflict(theory.graph(), kind, &key.1, is_stated) {
            Some(_) => self.conclusions(theory, workspace, Subject { kind, starts: &key.1, is_named: false }),
            None => Vec::new(),
        };
        workspace.fresh.insert(key, targets.clone());
        targets
    }

    /// The terms, other than its strict ancestors, that the subject typically is by the defaults relevant to each.
    fn conclusions(&self, theory: &Theory, workspace: &mut Workspace, subject: Subject<'_>) -> Vec<Node> {
        let Subject { kind, starts, is_named } = subject;
        let Workspace { search, reached, certain, .. } = workspace;
        let is_stated = |default: DefaultId| (default as usize) < theory.stated_defaults;
        reached.clear();
        for &node in search.reach(theory.graph(), kind, starts, is_stated).members() {
            reached.insert(node);
        }
        certain.reach(&theory.schema[kind].parents, starts.iter().copied());
        let mut targets: Vec<Node> =
            reached.members().iter().copied().filter(|&node| !certain.contains(node)).collect();
        if is_named && search.beyond(kind).contains(&starts[0]) {
            targets.push(starts[0]);
        }
        let relevant = match &self.walks {
            None => focused(theory, workspace, kind, &targets),
            Some(walks) => on_any_walk(theory, walks, workspace, subject, &targets),
        };
        let mut answers: Map<Vec<DefaultId>, Vec<Node>> = Map::default();
        // With every default in reach relevant, the answer is the one that the ranking has already.
        if is_named && kind == TermKind::Class {
            let all = defaults_of(theory, kind, workspace.reached.members()).into_iter().map(|(_, default)| default);
            answers.insert(
                sorted(all),
                sorted(theory.typical_at_its_rank(&mut workspace.search, kind, starts[0]).iter().copied()),
            );
        }
        let mut relevant = relevant.into_iter().map(sorted);
        targets.retain(|target| {
            let answer = answers.entry(relevant.next().unwrap_or_default());
            answer
                .or_insert_with_key(|defaults| rational_closure(theory, workspace, subject, defaults))
                .binary_search(target)
                .is_ok()
        });
        targets
    }
}

fn representatives(theory: &Theory, search: &mut Search, kind: TermKind, deadline: &Deadline) -> Result<Vec<Node>> {
    let (schema, hierarchy) = (&theory.schema, &theory.schema[kind]);
    let mut above: Vec<Node> = (hierarchy.nodes())
        .map(|node| {
            deadline.check()?;
            let has_ends =
                kind == TermKind::Property && PropertyEnd::BOTH.iter().any(|&end| !schema.ends(end)[node].is_empty());
            let is_plain = theory.defaults.from(kind, node).is_empty() && !hierarchy.has_partner(node) && !has_ends;
            let mut is_on_cycle = || {
                search.reach(theory.graph(), kind, &[node], |_| true);
                search.beyond(kind).first() == Some(&node)
            };
            Ok(match hierarchy.parents[node] {
                [parent] if is_plain && !is_on_cycle() => parent,
                _ => node,
            })
        })
        .collect::<Result<_>>()?;
    for node in 0..above.len() {
        while above[above[node] as usize] != above[node] {
            above[node] = above[above[node] as usize];
        }
    }
    Ok(above)
}

/// The stated defaults of the given terms.
fn defaults_of(theory: &Theory, kind: TermKind, nodes: &[Node]) -> Vec<(Node, DefaultId)> {
    let all = nodes.iter().flat_map(|&node| theory.defaults.from(kind, node)).copied();
    all.filter(|&(_, default)| (default as usize) < theory.stated_defaults).collect()
}

/// For each target: the defaults on the way to it, or to something disjoint with a term on that way.
fn focused(theory: &Theory, workspace: &mut Workspace, kind: TermKind, targets: &[Node]) -> Vec<Vec<DefaultId>> {
    let Workspace { search, reached, certain, above, leading, local, .. } = workspace;
    let (hierarchy, nodes) = (&theory.schema[kind], reached.members());
    for (position, &node) in nodes.iter().enumerate() {
        local[node as usize] = position as u32;
    }
    let at = |node: Node| local[node as usize];
    let defaults = defaults_of(theory, kind, nodes);
    let strict_edges = nodes.iter().flat_map(|&node| hierarchy.parents[node].iter().map(move |&parent| (parent, node)));
    let typical_edges = defaults.iter().map(|&(to, default)| (to, theory.defaults.list[default as usize].from));
    let backwards = Adjacency::new(strict_edges.chain(typical_edges).map(|(to, from)| (at(to), at(from))));

    let mut pairs = disjoint_pairs(hierarchy, reached);
    if kind == TermKind::Property && theory.schema[TermKind::Class].has_disjointness() {
        for ends in PropertyEnd::BOTH.map(|end| theory.schema.ends(end)) {
            let typed: Vec<Node> = nodes.iter().copied().filter(|&node| !ends[node].is_empty()).collect();
            for (position, &a) in typed.iter().enumerate() {
                let mut cross = |b: Node| {
                    search.conflict(theory.graph(), TermKind::Class, &[&ends[a], &ends[b]].concat(), |_| false)
                };
                pairs.extend(typed[position + 1..].iter().filter(|&&b| cross(b).is_some()).map(|&b| [a, b]));
            }
        }
    }

    let relevant_to = |&target: &Node| {
        let on_the_way = leading.reach(&backwards, [at(target)]).iter().map(|&position| nodes[position as usize]);
        above.reach(&hierarchy.parents, on_the_way.filter(|&node| !certain.contains(node)));
        let opposed = pairs.iter().flat_map(|&[a, b]| [(a, b), (b, a)]).filter(|&(side, _)| above.contains(side));
        leading.extend_reach(&backwards, opposed.map(|(_, other)| at(other)));
        defaults.iter().filter(|&&(to, _)| leading.contains(at(to))).map(|&(_, default)| default).collect()
    };
    targets.iter().map(relevant_to).collect()
}

/// For each target: the defaults from which any walk through the closed schema leads to it.
fn on_any_walk(
    theory: &Theory,
    walks: &SchemaWalks,
    workspace: &mut Workspace,
    Subject { kind, starts, is_named }: Subject<'_>,
    targets: &[Node],
) -> Vec<Vec<DefaultId>> {
    let Workspace { search, reached, reaching, .. } = workspace;
    let mut defaults = defaults_of(theory, kind, reached.members());
    if kind == TermKind::Property {
        let ends =
            PropertyEnd::BOTH.map(|end| reached.members().iter().flat_map(move |&node| &theory.schema.ends(end)[node]));
        let classes: Vec<Node> = ends.into_iter().flatten().copied().collect();
        let is_stated = |default: DefaultId| (default as usize) < theory.stated_defaults;
        defaults.extend(defaults_of(
            theory,
            TermKind::Class,
            search.reach(theory.graph(), TermKind::Class, &classes, is_stated).members(),
        ));
    }
    let mut leading_to = |vertex: u32| -> Vec<DefaultId> {
        // The tables are as large as the schema's defaults, so only so many are kept.
        if reaching.len() * theory.stated_defaults > 1 << 28 {
            reaching.clear();
        }
        let leads = reaching.entry(vertex).or_insert_with(|| walks.defaults_leading_to(vertex));
        defaults.iter().map(|&(_, default)| default).filter(|&default| leads[default as usize]).collect()
    };
    // A walk that comes down to the fresh term goes on from there to every target.
    let by_the_subject: Vec<DefaultId> =
        starts.iter().filter(|_| !is_named).flat_map(|&start| leading_to(walks.coming_down(kind, start))).collect();
    let relevant_to =
        |&target: &Node| sorted(leading_to(walks.at(kind, target)).into_iter().chain(by_the_subject.iter().copied()));
    targets.iter().map(relevant_to).collect()
}

/// What the subject typically is, in sorted order, if these are the only defaults.
fn rational_closure(
    theory: &Theory,
    workspace: &mut Workspace,
    subject: Subject<'_>,
    defaults: &[DefaultId],
) -> Vec<Node> {
    let Subject { kind, starts, is_named } = subject;
    let Workspace { search, chosen, slots, .. } = workspace;
    chosen.clear();
    for (slot, &default) in defaults.iter().enumerate() {
        chosen.insert(default);
        slots[default as usize] = slot as u32;
    }
    let mut is_empty = true;
    let Ok(_) = rank_defaults::<Infallible>(defaults.len(), |in_play, ranks| {
        let usable = |default| chosen.contains(default) && !ranks[slots[default as usize] as usize].is_finite();
        // The higher levels do not matter once the subject has found its own.
        is_empty = search.conflict(theory.graph(), kind, starts, usable).is_some();
        let mut is_exceptional = |slot: usize| {
            let Typicality { kind, from, .. } = theory.defaults.list[defaults[slot] as usize];
            search.conflict(theory.graph(), kind, &[from], usable).is_some()
        };
        Ok(in_play.iter().map(|&slot| is_empty && is_exceptional(slot)).collect())
    });
    match (is_empty, is_named) {
        (true, _) => Vec::new(),
        (false, true) => sorted(search.beyond(kind).iter().copied()),
        (false, false) => sorted(search.reached(kind).members().iter().copied()),
    }
}
