//! The assertions, split into groups of individuals that cannot affect each other.

use super::formula::{Form, Formula};
use super::{Dl, Node, Outcome, Stop};
use crate::error::Result;
use crate::graph::{Adjacency, Dictionary, Id, Map, Partition, Set, Triple, TripleSet, Value, sorted, term};
use crate::owl::{Axiom, Concepts, Statement};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Individual {
    pub classes: Vec<Formula>,
    /// Its term, if a class expression names it.
    pub nominal: Option<Id>,
    pub is_blank: bool,
}

/// A group without its names. Groups of equal shape have equal answers.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Shape {
    pub individuals: Vec<Individual>,
    pub edges: Vec<(Node, Id, Node)>,
}

impl Shape {
    pub fn single(classes: Vec<Formula>) -> Self {
        Self::linked(vec![classes], Vec::new())
    }

    /// Individuals that no class expression names, each by its classes.
    pub fn linked(classes: Vec<Vec<Formula>>, edges: Vec<(Node, Id, Node)>) -> Self {
        let individual = |classes| Individual { classes, nominal: None, is_blank: false };
        Self { individuals: classes.into_iter().map(individual).collect(), edges }
    }
}

#[derive(Clone)]
pub struct Group {
    /// By node.
    pub members: Vec<Id>,
    pub shape: Shape,
}

impl Group {
    pub fn node(&self, individual: Id) -> Node {
        self.members.iter().position(|&member| member == individual).expect("the group was made around it") as Node
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    role: Id,
    to: u32,
}

pub struct Abox {
    /// In order. The rest is by position in this list.
    pub individuals: Vec<Id>,
    classes: Adjacency<Formula>,
    edges: Adjacency<Edge>,
    blank: Set<Id>,
    /// The individuals that were found to depend on each other through `owl:hasValue`.
    links: Vec<(u32, u32)>,
}

impl Abox {
    pub fn new<'a>(
        statements: impl IntoIterator<Item = &'a Statement>,
        dl: &mut Dl,
        concepts: &Concepts,
        terms: &Dictionary,
    ) -> Self {
        let (mut classes, mut edges, mut literals, mut denied) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let is_literal = |term: Id| term < terms.len() && term::is_literal(terms.text(term));
        for statement in statements {
            match statement.axiom {
                Axiom::Type(individual, class) => classes.push((individual, dl.formula(class, concepts))),
                // A literal is not an individual, but having one puts the subject in the property's domain.
                Axiom::Value(from, role, to) if is_literal(to) => {
                    literals.push([from, role.property(), to]);
                    classes.push((from, dl.terminology.formulas.add(Form::Some(role.property(), Formula::TRUE))));
                }
                Axiom::Value(from, role, to) => edges.push((from, role.property(), to)),
                Axiom::NotValue(from, role, to) if is_literal(to) => denied.push([from, role.property(), to]),
                Axiom::NotValue(from, role, to) => {
                    classes.push((from, !dl.terminology.formulas.has_value(role.property(), to)))
                }
                _ => {}
            }
        }
        // Only an assertion can give an individual a literal.
        let literals = TripleSet::new(if denied.is_empty() { Vec::new() } else { literals });
        for [from, role, to] in denied {
            let is_denied = |&[_, own, value]: &Triple| {
                dl.terminology.roles_above(own).contains(&role)
                    && Value::of(terms.text(value)) == Value::of(terms.text(to))
            };
            classes.push((
                from,
                if literals.starting(&[from]).iter().any(is_denied) { Formula::FALSE } else { Formula::TRUE },
            ));
        }
        let linked = edges.iter().flat_map(|&(from, _, to)| [from, to]);
        let individuals = sorted(classes.iter().map(|&(individual, _)| individual).chain(linked).chain(nominals(dl)));
        let position = |individual| individuals.partition_point(|&other| other < individual) as u32;
        Self {
            classes: Adjacency::new(classes.into_iter().map(|(individual, class)| (position(individual), class))),
            edges: Adjacency::new(
                edges.into_iter().map(|(from, role, to)| (position(from), Edge { role, to: position(to) })),
            ),
            blank: individuals
                .iter()
                .copied()
                .filter(|&individual| individual < terms.len() && term::is_blank(terms.text(individual)))
                .collect(),
            links: Vec::new(),
            individuals,
        }
    }

    fn position(&self, individual: Id) -> Option<u32> {
        self.individuals.binary_search(&individual).ok().map(|position| position as u32)
    }

    /// The roles that some restriction reaches. Along any other, nothing but having a successor can matter.
    fn carriers(&self, dl: &Dl) -> Set<Id> {
        let restricted = dl.terminology.formulas.iter().filter_map(|form| match *form {
            Form::Some(role, filler) if filler != Formula::TRUE => Some(role),
            _ => None,
        });
        let restricted: Set<Id> = restricted.collect();
        let roles = sorted(self.edges.iter().map(|(_, edge)| edge.role)).into_iter();
        roles.filter(|&role| dl.terminology.roles_above(role).iter().any(|role| restricted.contains(role))).collect()
    }

    fn partition(&self, carriers: &Set<Id>) -> Partition {
        let mut partition = Partition::new(self.individuals.len());
        let edges =
            self.edges.iter().filter(|(_, edge)| carriers.contains(&edge.role)).map(|(from, edge)| (from, edge.to));
        edges.chain(self.links.iter().copied()).for_each(|(a, b)| partition.join(a, b));
        partition
    }

    fn group(&self, positions: &[u32], carriers: &Set<Id>, nominals: &Set<Id>, dl: &mut Dl) -> Group {
        let mut describe = |position: u32| {
            let term = self.individuals[position as usize];
            let loose = self.edges[position].iter().filter(|edge| !carriers.contains(&edge.role));
            let loose = loose.map(|edge| dl.terminology.formulas.add(Form::Some(edge.role, Formula::TRUE)));
            let classes = sorted(self.classes[position].iter().copied().chain(loose));
            Individual {
                classes,
                nominal: nominals.contains(&term).then_some(term),
                is_blank: self.blank.contains(&term),
            }
        };
        let mut described: Vec<(Individual, usize, u32)> =
            positions.iter().map(|&at| (describe(at), self.edges[at].len(), at)).collect();
        // Ordering a small group by its classes lets it match others however they were named.
        if positions.len() <= 8 {
            described.sort_unstable();
        }
        let nodes: Map<u32, Node> = described.iter().map(|&(.., at)| at).zip(0..).collect();
        let own_edges = |&from: &u32| {
            self.edges[from]
                .iter()
                .filter(|edge| carriers.contains(&edge.role))
                .map(move |&Edge { role, to }| (from, role, to))
        };
        let edges =
            sorted(positions.iter().flat_map(own_edges).map(|(from, role, to)| (nodes[&from], role, nodes[&to])));
        let (individuals, members) =
            described.into_iter().map(|(individual, _, at)| (individual, self.individuals[at as usize])).unzip();
        Group { members, shape: Shape { individuals, edges } }
    }

    /// Solves every group, equal ones once, joining those that turn out to depend on each other.
    pub fn solve_all<T>(
        &mut self,
        dl: &mut Dl,
        mut solve: impl FnMut(&mut Dl, &Shape) -> Outcome<T>,
    ) -> Result<Solved<T>> {
        let (carriers, nominals) = (self.carriers(dl), nominals(dl).collect());
        let mut known: Map<Shape, Result<usize, Id>> = Map::default();
        let mut answers = Vec::new();
        loop {
            let (mut groups, links) = (Vec::new(), self.links.len());
            for positions in self.partition(&carriers).sets(0..self.individuals.len() as u32) {
                let Group { members, shape } = self.group(&positions, &carriers, &nominals, dl);
                if !known.contains_key(&shape) {
                    let answer = match solve(dl, &shape) {
                        Ok(answer) => {
                            answers.push((shape.clone(), answer));
                            Ok(answers.len() - 1)
                        }
                        Err(Stop::Needs(individual)) => Err(individual),
                        Err(Stop::Failed(error)) => return Err(error),
                    };
                    known.insert(shape.clone(), answer);
                }
                match known[&shape] {
                    Ok(answer) => groups.push(SolvedGroup { members, answer }),
                    Err(individual) => {
                        self.links.push((positions[0], self.position(individual).ok_or(Stop::Needs(individual))?))
                    }
                }
            }
            if self.links.len() == links {
                return Ok(Solved { groups, answers });
            }
        }
    }

    /// Solves the one group that holds these individuals, which need not be in the data, and all that they depend on.
    pub fn solve_around<T>(
        &self,
        dl: &mut Dl,
        wanted: &[Id],
        mut solve: impl FnMut(&mut Dl, &Group) -> Outcome<T>,
    ) -> Result<T> {
        let mut wanted = wanted.to_vec();
        loop {
            let (known, new): (Vec<Id>, Vec<Id>) =
                sorted(wanted.iter().copied()).into_iter().partition(|&term| self.position(term).is_some());
            let nominals: Set<Id> = nominals(dl).collect();
            let mut group = Group { members: Vec::new(), shape: Shape { individuals: Vec::new(), edges: Vec::new() } };
            if !known.is_empty() {
                let carriers = self.carriers(dl);
                let mut partition = self.partition(&carriers);
                let roots: Set<u32> =
                    known.iter().filter_map(|&term| self.position(term)).map(|at| partition.root(at)).collect();
                let positions: Vec<u32> =
                    (0..self.individuals.len() as u32).filter(|&at| roots.contains(&partition.root(at))).collect();
                group = self.group(&positions, &carriers, &nominals, dl);
            }
            for term in new {
                group.members.push(term);
                group.shape.individuals.push(Individual {
                    classes: Vec::new(),
                    nominal: nominals.contains(&term).then_some(term),
                    is_blank: false,
                });
            }
            match solve(dl, &group) {
                Err(Stop::Needs(individual)) if !wanted.contains(&individual) => wanted.push(individual),
                outcome => return Ok(outcome?),
            }
        }
    }
}

/// Groups of equal shape share one answer.
pub struct Solved<T> {
    groups: Vec<SolvedGroup>,
    answers: Vec<(Shape, T)>,
}

struct SolvedGroup {
    members: Vec<Id>,
    answer: usize,
}

impl<T> Solved<T> {
    /// Each group's members, by node, with its answer.
    pub fn iter(&self) -> impl Iterator<Item = (&[Id], &T)> {
        self.groups.iter().map(|group| {
            let (_, answer) = &self.answers[group.answer];
            (&group.members[..], answer)
        })
    }

    /// Each answer once, with how many groups have it.
    pub fn distinct(&self) -> impl Iterator<Item = (&T, usize)> {
        let mut repeats = vec![0; self.answers.len()];
        self.groups.iter().for_each(|group| repeats[group.answer] += 1);
        self.answers.iter().map(|(_, answer)| answer).zip(repeats)
    }

    /// The members that are not blank nodes.
    pub fn named(&self) -> impl Iterator<Item = Id> {
        self.groups.iter().flat_map(|group| {
            let (shape, _) = &self.answers[group.answer];
            group
                .members
                .iter()
                .zip(&shape.individuals)
                .filter(|(_, individual)| !individual.is_blank)
                .map(|(&member, _)| member)
        })
    }
}

fn nominals(dl: &Dl) -> impl Iterator<Item = Id> {
    dl.terminology
        .formulas
        .iter()
        .filter_map(|form| if let Form::Nominal(individual) = form { Some(*individual) } else { None })
}
