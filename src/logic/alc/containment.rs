//! Under the SAT solver, keeps a contradiction in the data from spreading to the individuals around it.
//!
//! An individual's *sources* are its stated classes, and what its links say of it whatever their other ends are. Those
//! that contradict each other are set aside. So are the links that carry a contradiction from one individual to
//! another. What a link that is set aside says of each end stays, unless that is a source in conflict.

use super::clashes::{Clash, Clashes, Stated};
use crate::error::Result;
use crate::graph::{Adjacency, Dictionary, Id, Map, Set, pairs, sorted, term};
use crate::owl::findings::minimal_subset;
use crate::owl::{Axiom, Concept, ConceptId, Concepts, Ontology, Role, Statement};
use crate::solver::{Ask, Dl, Shape, World};

/// Clashes with equal sources and properties are listed together.
type Cause = (Vec<Vec<ConceptId>>, Vec<Id>);

#[derive(Clone, Copy)]
struct Link {
    position: usize,
    ends: [Id; 2],
    property: Id,
}

struct Container<'a> {
    statements: &'a [Statement],
    concepts: &'a mut Concepts,
    dl: &'a mut Dl,
    terms: &'a Dictionary,
    stated: Stated,
    has_model: Map<Shape, bool>,
    /// By individual: the sources that are in no conflict.
    kept: Map<Id, Vec<ConceptId>>,
    causes: Map<Cause, usize>,
    clashes: Clashes,
}

/// Finds the clashes within groups that have no model, and adds what stays of the links that are set aside.
pub fn contain(groups: &[Vec<Id>], ontology: &mut Ontology, dl: &mut Dl, terms: &Dictionary) -> Result<Clashes> {
    let mut container = Container::new(&ontology.statements, &mut ontology.concepts, dl, terms);
    let members: Set<Id> = groups.iter().flatten().copied().collect();
    let mut sources = Vec::new();
    for position in 0..ontology.statements.len() {
        let own = container.sources(position).into_iter().filter(|(individual, _)| members.contains(individual));
        sources.extend(own.map(|(individual, source)| (individual, (source, position))));
    }
    let sources = Adjacency::new(sources);
    for group in groups {
        group.iter().try_for_each(|&individual| container.contain_own(individual, &sources[individual]))?;
        container.contain_links(group, &sources)?;
    }
    let mut remains = Vec::new();
    for position in sorted(container.clashes.set_aside.iter().copied()) {
        for (individual, source) in container.sources(position) {
            if container.kept.get(&individual).is_none_or(|kept| kept.contains(&source)) {
                remains.push(ontology.statements[position].standing_for(Axiom::Type(individual, source)));
            }
        }
    }
    let clashes = container.clashes;
    ontology.statements.extend(remains);
    Ok(clashes)
}

impl<'a> Container<'a> {
    fn new(statements: &'a [Statement], concepts: &'a mut Concepts, dl: &'a mut Dl, terms: &'a Dictionary) -> Self {
        Self {
            statements,
            concepts,
            dl,
            terms,
            stated: Stated::new(statements),
            has_model: Map::default(),
            kept: Map::default(),
            causes: Map::default(),
            clashes: Clashes::default(),
        }
    }

    /// What a statement says of each individual in it.
    fn sources(&mut self, position: usize) -> Vec<(Id, ConceptId)> {
        match self.statements[position].axiom {
            Axiom::Type(individual, class) => vec![(individual, class)],
            Axiom::Value(from, role, to) => {
                let [_, ranges] = self.stated.limits(role.property());
                let [has_value, is_value] =
                    [Concept::Some(role, Concepts::TOP), Concept::And(ranges)].map(|class| self.concepts.add(class));
                let object = (!term::is_literal(self.terms.text(to))).then_some((to, is_value));
                [(from, has_value)].into_iter().chain(object).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether individuals in these classes can be linked so.
    fn has_model(&mut self, classes: &[&[ConceptId]], edges: Vec<(u32, Id, u32)>) -> Result<bool> {
        let dl = &mut *self.dl;
        let formulas = classes.iter().map(|own| own.iter().map(|&class| dl.formula(class, self.concepts)).collect());
        let shape = Shape::linked(formulas.collect(), edges);
        if let Some(&known) = self.has_model.get(&shape) {
            return Ok(known);
        }
        let has_model = World::new(&shape, dl).solve(dl, Ask::default())?;
        if classes.len() <= 2 {
            self.has_model.insert(shape, has_model);
        }
        Ok(has_model)
    }

    fn can_have(&mut self, sources: &[ConceptId]) -> Result<bool> {
        self.has_model(&[sources], Vec::new())
    }

    /// The sources in no conflict of one or two. None are left if the conflict takes more, so that no order chooses.
    fn harmless(&mut self, sources: &[ConceptId]) -> Result<Vec<ConceptId>> {
        if self.can_have(sources)? {
            return Ok(sources.to_vec());
        }
        let mut possible = Vec::new();
        for &source in sources {
            possible.extend(self.can_have(&[source])?.then_some(source));
        }
        let mut harmless = possible.clone();
        for (a, b) in pairs(&possible) {
            if !self.can_have(&[a, b])? {
                harmless.retain(|&source| source != a && source != b);
            }
        }
        Ok(if self.can_have(&harmless)? { harmless } else { Vec::new() })
    }

    fn contain_own(&mut self, individual: Id, sources: &[(ConceptId, usize)]) -> Result<()> {
        self.dl.deadline.check()?;
        let kept = self.harmless(&sorted(sources.iter().map(|source| source.0)))?;
        let (in_conflict, positions): (Vec<_>, Vec<_>) =
            sources.iter().filter(|source| !kept.contains(&source.0)).copied().unzip();
        self.kept.insert(individual, kept);
        if !in_conflict.is_empty() {
            let in_conflict = sorted(in_conflict);
            self.clashes.sources.insert(individual, in_conflict.clone());
            self.clashes.set_aside.extend(&positions);
            self.record((vec![in_conflict], Vec::new()), &[individual], positions);
        }
        Ok(())
    }

    fn allows(&mut self, links: &[Link]) -> Result<bool> {
        let ends = sorted(links.iter().flat_map(|link| link.ends));
        let node = |end| ends.partition_point(|&other| other < end) as u32;
        let edges = links.iter().map(|link| (node(link.ends[0]), link.property, node(link.ends[1]))).collect();
        let classes: Vec<Vec<ConceptId>> = ends.iter().map(|end| self.kept[end].clone()).collect();
        self.has_model(&classes.iter().map(Vec::as_slice).collect::<Vec<_>>(), edges)
    }

    /// Most such contradictions take one link, and trying each alone is much cheaper than a search for each.
    fn contain_links(&mut self, group: &[Id], sources: &Adjacency<(ConceptId, usize)>) -> Result<()> {
        let members: Set<Id> = group.iter().copied().collect();
        let link = |position: usize| match self.statements[position].axiom {
            Axiom::Value(from, Role::Named(property), to) => Some(Link { position, ends: [from, to], property }),
            _ => None,
        };
        let positions = sorted(group.iter().flat_map(|&member| &sources[member]).map(|source| source.1));
        let mut links: Vec<Link> = positions.into_iter().filter_map(link).collect();
        links.retain(|link| {
            link.ends.iter().all(|end| members.contains(end)) && !self.clashes.set_aside.contains(&link.position)
        });
        // By text, so that the order of the input does not choose among conflicts that overlap.
        links.sort_by_key(|link| [link.ends[0], link.property, link.ends[1]].map(|term| self.terms.text(term)));
        for &link in &links {
            if !self.allows(&[link])? {
                self.cut(&[link], sources);
            }
        }
        // A search among all links takes time for each conflict, so those that lie close together are found first.
        let mut size = 16;
        while size * 4 < links.len() && !self.allows_remaining(&mut links)? {
            for nearby in neighbourhoods(&links, size) {
                self.cut_conflicts(nearby, sources)?;
            }
            size *= 4;
        }
        self.cut_conflicts(links, sources)
    }

    fn allows_remaining(&mut self, links: &mut Vec<Link>) -> Result<bool> {
        links.retain(|link| !self.clashes.set_aside.contains(&link.position));
        Ok(links.is_empty() || self.allows(links)?)
    }

    fn cut_conflicts(&mut self, mut links: Vec<Link>, sources: &Adjacency<(ConceptId, usize)>) -> Result<()> {
        while !self.allows_remaining(&mut links)? {
            let conflict = minimal_subset(&links, |subset| Ok(!subset.is_empty() && !self.allows(subset)?))?;
            self.cut(&conflict, sources);
        }
        Ok(())
    }

    fn cut(&mut self, links: &[Link], sources: &Adjacency<(ConceptId, usize)>) {
        let ends = sorted(links.iter().flat_map(|link| link.ends));
        let cause =
            (sorted(ends.iter().map(|end| self.kept[end].clone())), sorted(links.iter().map(|link| link.property)));
        let mut assertions: Vec<usize> = links.iter().map(|link| link.position).collect();
        self.clashes.set_aside.extend(&assertions);
        for end in &ends {
            self.clashes.sources.entry(*end).or_default();
            if !self.causes.contains_key(&cause) {
                let giving = |&source: &ConceptId| sources[*end].iter().find(|own| own.0 == source).map(|own| own.1);
                assertions.extend(self.kept[end].iter().filter_map(giving));
            }
        }
        self.record(cause, &ends, assertions);
    }

    fn record(&mut self, cause: Cause, individuals: &[Id], assertions: Vec<usize>) {
        let list = &mut self.clashes.list;
        let position = *self.causes.entry(cause).or_insert_with(|| {
            list.push(Clash { individuals: Vec::new(), assertions: sorted(assertions) });
            list.len() - 1
        });
        list[position].individuals.extend(individuals);
    }
}

/// Connected sets of up to `size` links, in the order of the list. Each link is near the middle of one.
fn neighbourhoods(links: &[Link], size: usize) -> impl Iterator<Item = Vec<Link>> {
    let mut by_end: Map<Id, Vec<usize>> = Map::default();
    (0..links.len()).for_each(|at| links[at].ends.iter().for_each(|&end| by_end.entry(end).or_default().push(at)));
    let mut is_central = vec![false; links.len()];
    (0..links.len()).filter_map(move |start| {
        let (mut nearby, mut met, mut next) = ((!is_central[start]).then(|| vec![start])?, Set::from_iter([start]), 0);
        while let Some(&at) = nearby.get(next).filter(|_| nearby.len() < size) {
            let adjacent = links[at].ends.iter().flat_map(|end| by_end[end].iter().take(size));
            nearby.extend(adjacent.filter(|&&other| met.insert(other)).take(size - nearby.len()).collect::<Vec<_>>());
            next += 1;
        }
        nearby.iter().take(size / 4).for_each(|&at| is_central[at] = true);
        Some(sorted(nearby).into_iter().map(|at| links[at]).collect())
    })
}
