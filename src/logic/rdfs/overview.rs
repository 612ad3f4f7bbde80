//! The ranking as a whole: as a table, as a picture, and as entries of the report graph.

use super::Rdfs;
use super::check::exceptional_subjects;
use super::prove_defaults::About;
use super::schema::{Node, PropertyEnd, TermKind};
use super::search::{DefaultId, Search};
use super::theory::Theory;
use crate::answers::*;
use crate::answers::{Name, Phrase, phrase};
use crate::error::Result;
use crate::graph::{Id, Map, pairs, sorted};
use crate::logic::Facts;
use crate::options::Choice;
use crate::vocab::TYPE;

pub fn rank_table(rdfs: &Rdfs, facts: Facts<'_>) -> Result<RankTable> {
    let theory = &*rdfs.theory;
    let claim = |default: DefaultId| Claim::Triple(theory.schema.triple(theory.defaults.list[default as usize]));
    let defaults =
        (0..theory.stated_defaults).map(|default| (theory.default_ranks[default], claim(default as DefaultId)));
    let mut scratch = theory.scratch();
    let mut describe = |about| {
        let case = rdfs.case(facts, theory, &mut scratch, about);
        let (kind, rank, search) = (case.kind, case.verdict.rank, &mut scratch.search);
        let conflict = theory.lifting_conflict(search, kind, &case.starts(), rank)?;
        let paths = search.conflict_paths(&theory.schema, kind, conflict);
        let defaults =
            sorted(paths.iter().flat_map(|path| path.defaults()).map(|default| theory.stated_source(search, default)));
        Some(Exceptional {
            term: about.terms()[0],
            kind: if matches!(about, About::Term(..)) { kind.noun() } else { "individual" },
            rank,
            conflict: theory.sides(kind, conflict),
            defaults: defaults.into_iter().map(claim).collect(),
        })
    };
    let mut exceptional = Vec::new();
    for about in exceptional_subjects(rdfs, facts) {
        facts.deadline.check()?;
        exceptional.extend(describe(about));
    }
    Ok(RankTable { defaults: defaults.collect(), exceptional })
}

/// Each term at which an exception starts, with a default that it overrides.
fn exceptions(theory: &Theory) -> Vec<(Id, DefaultId)> {
    let mut search = Search::new(&theory.schema);
    let mut exceptions = Vec::new();
    for kind in TermKind::BOTH {
        for node in theory.schema[kind].nodes().filter(|&node| theory.starts_exception(kind, node)) {
            let term = theory.schema[kind].term(node);
            exceptions.extend(theory.overridden(&mut search, kind, node).into_iter().map(|default| (term, default)));
        }
    }
    exceptions
}

pub fn report(rdfs: &Rdfs) -> Vec<ReportEntry> {
    let theory = &*rdfs.theory;
    let parts = |default: usize| {
        let [from, predicate, to] = theory.schema.triple(theory.defaults.list[default]).map(Value::Term);
        [("source", from), ("predicate", predicate), ("target", to)]
    };
    let written = Value::Claim(phrase!("{}", rdfs.written.name()).into());
    let mut entries = vec![ReportEntry { class: "Run", details: vec![("disjointness", written)] }];
    for default in 0..theory.stated_defaults {
        let rank = ("defaultRank", Value::Rank(theory.default_ranks[default]));
        entries.push(ReportEntry { class: "Default", details: parts(default).into_iter().chain([rank]).collect() });
    }
    for (term, default) in exceptions(theory) {
        let details = [("about", Value::Term(term))].into_iter().chain(parts(default as usize)).collect();
        entries.push(ReportEntry { class: "Exception", details });
    }
    for kind in TermKind::BOTH {
        let about = theory.emptied_nodes(kind).map(|node| ("about", Value::Term(theory.schema[kind].term(node))));
        entries.extend(about.map(|about| ReportEntry { class: "EmptyTerm", details: vec![about] }));
    }
    for clash in &rdfs.clashes {
        let object = clash.object.map(|object| ("target", Value::Term(object)));
        entries.push(ReportEntry {
            class: "Clash",
            details: [("about", Value::Term(clash.subject))].into_iter().chain(object).collect(),
        });
    }
    entries
}

struct Painter<'a> {
    theory: &'a Theory,
    picture: Picture,
    positions: Map<(TermKind, Node), usize>,
}

impl Painter<'_> {
    fn node(&mut self, kind: TermKind, node: Node) -> usize {
        *self.positions.entry((kind, node)).or_insert_with(|| {
            let (term, rank) = (self.theory.schema[kind].term(node), self.theory.rank_of(kind, node));
            let rank = (self.theory.stated_defaults > 0 || !rank.is_finite()).then_some(rank);
            let shape = [Shape::Class, Shape::Property][kind as usize];
            self.picture.nodes.push(PictureNode { term: Some(term), label: phrase!("{}", Name(term)), shape, rank });
            self.picture.nodes.len() - 1
        })
    }

    fn edge(&mut self, from: (TermKind, Node), to: (TermKind, Node), stroke: Stroke, label: Phrase) {
        let (from, to) = (self.node(from.0, from.1), self.node(to.0, to.1));
        self.picture.edges.push(PictureEdge { from, to, stroke, label });
    }
}

pub fn picture(rdfs: &Rdfs, facts: Facts<'_>, focus: Option<Id>) -> Result<Picture> {
    let (theory, schema) = (&*rdfs.theory, &rdfs.theory.schema);
    let mut painter = Painter { theory, picture: Picture::default(), positions: Map::default() };
    for kind in TermKind::BOTH {
        for (from, &to) in schema[kind].parents.iter() {
            painter.edge((kind, from), (kind, to), Stroke::Strict, Phrase::default());
        }
        facts.deadline.check()?;
        let (small, large): (Vec<_>, Vec<_>) =
            schema[kind].groups.iter().partition(|group| group.len() <= Picture::LARGEST_GROUP_AS_PAIRS);
        let stated = schema[kind].partners.iter().map(|(from, &to)| (from, to)).filter(|(from, to)| from <= to);
        for (from, to) in sorted(stated.chain(small.into_iter().flat_map(|group| pairs(group)))) {
            painter.edge((kind, from), (kind, to), Stroke::Disjoint, Phrase::default());
        }
        for group in large {
            let members: Vec<usize> = group.iter().map(|&member| painter.node(kind, member)).collect();
            painter.picture.add_disjoint_group(&members);
        }
        if let Some(node) = focus.and_then(|term| schema[kind].node(term)) {
            painter.node(kind, node);
        }
    }
    let mut overriding: Map<DefaultId, Vec<Id>> = Map::default();
    exceptions(theory).into_iter().for_each(|(term, default)| overriding.entry(default).or_default().push(term));
    for (id, default) in (0..).zip(&theory.defaults.list[..theory.stated_defaults]) {
        let (stroke, label) = match overriding.get(&id).map(Vec::as_slice) {
            Some([only]) => (Stroke::Overridden, phrase!("not for {}", Name(*only))),
            Some([first, rest @ ..]) => (Stroke::Overridden, phrase!("not for {} +{}", Name(*first), rest.len())),
            _ => (Stroke::Typical, Phrase::default()),
        };
        painter.edge((default.kind, default.from), (default.kind, default.to), stroke, label);
    }
    for end in PropertyEnd::BOTH {
        for (property, &class) in schema.ends(end).iter() {
            painter.edge(
                (TermKind::Property, property),
                (TermKind::Class, class),
                Stroke::Link,
                phrase!("{}", end.noun()),
            );
        }
    }
    if let Some(term) = focus.filter(|&term| TermKind::BOTH.iter().all(|&kind| schema[kind].node(term).is_none()))
        && rdfs.certain(facts, &[term, TYPE]).next().is_some()
    {
        let case = rdfs.case(facts, theory, &mut theory.scratch(), About::Individual(term));
        let rank = (theory.stated_defaults > 0 || !case.verdict.rank.is_finite()).then_some(case.verdict.rank);
        let from = painter.picture.nodes.len();
        painter.picture.nodes.push(PictureNode {
            term: Some(term),
            label: phrase!("{}", Name(term)),
            shape: Shape::Individual,
            rank,
        });
        for class in case.certain {
            let to = painter.node(TermKind::Class, class);
            painter.picture.edges.push(PictureEdge { from, to, stroke: Stroke::Link, label: phrase!("a") });
        }
    }
    Ok(painter.picture)
}
