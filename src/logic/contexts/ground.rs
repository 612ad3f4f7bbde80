//! Applies the rules to the individuals: the strict rules to a fixpoint, then the defaults as if none were overridden.

use super::hierarchy::Context;
use super::rules::{Pattern, Predicate, Program, Rule, Term};
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Dictionary, Id, Map, Triple, Value};
use crate::logic::{Budget, Input};
use crate::owl::Concepts;
use crate::vocab::TYPE;

/// A position in [`Ground::atoms`].
pub type AtomId = u32;

/// The atom that a contradiction derives.
pub const CONTRADICTION: AtomId = 0;

const NONE: Id = Id::MAX;

/// A subject's first few atoms are found by a scan, which keeps the work on one individual in one place in memory.
const FEW: usize = 48;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Atom {
    pub context: Context,
    pub predicate: Predicate,
    subject: Id,
    /// For a role its object; for a default's instance, a position in [`Ground::tuples`] with its further terms.
    object: Id,
}

impl Atom {
    pub fn triple(&self, concepts: &Concepts) -> Option<Triple> {
        match self.predicate {
            Predicate::Class(class) if class != Concepts::TOP => Some([self.subject, TYPE, concepts.term(class)?]),
            Predicate::Role(property) => Some([self.subject, property, self.object]),
            _ => None,
        }
    }

    pub fn subject(&self) -> Id {
        self.subject
    }
}

pub struct GroundRule {
    /// A position in [`Program::rules`]. `None` says that an individual is a thing.
    pub rule: Option<u32>,
    pub head: AtomId,
    body_end: u32,
}

#[derive(Default)]
pub struct Ground {
    pub atoms: Vec<Atom>,
    /// The atoms before this one follow strictly. Each has the one rule that first gave it.
    pub certain: AtomId,
    pub rules: Vec<GroundRule>,
    bodies: Vec<AtomId>,
    tuples: Vec<Vec<Id>>,
    /// The context in which the strict rules contradict each other.
    pub contradiction: Option<Context>,
    by_subject: Vec<Vec<AtomId>>,
    overflow: Map<Atom, AtomId>,
}

impl Ground {
    pub fn new(program: &Program, input: Input<'_>) -> Result<Self> {
        let mut ground = Self { by_subject: vec![Vec::new(); input.dataset.terms.len() as usize], ..Self::default() };
        ground.atoms.push(Atom { context: 0, predicate: Predicate::False, subject: NONE, object: NONE });
        let mut grounder = Grounder {
            program,
            ground,
            triggers: Map::default(),
            links: Map::default(),
            tuples: Map::default(),
            deferred: Some(Vec::new()),
            terms: &input.dataset.terms,
            deadline: input.deadline,
            max_derived: input.options.max_derived,
            steps: 0,
        };
        grounder.start()?;
        let done = grounder.saturate(1)?;
        grounder.ground.certain = done;
        for (rule, context, values, body) in grounder.deferred.take().into_iter().flatten() {
            grounder.step()?;
            grounder.fire(rule, context, &values, &body);
        }
        grounder.saturate(done)?;
        Ok(grounder.ground)
    }

    pub fn body(&self, rule: usize) -> &[AtomId] {
        let start = rule.checked_sub(1).map_or(0, |before| self.rules[before].body_end);
        &self.bodies[start as usize..self.rules[rule].body_end as usize]
    }

    pub fn is_certain(&self, atom: AtomId) -> bool {
        atom != CONTRADICTION && atom < self.certain
    }

    /// The default that an atom is an instance of.
    pub fn default_of(&self, atom: AtomId) -> Option<u32> {
        if let Predicate::Applies(default) = self.atoms[atom as usize].predicate { Some(default) } else { None }
    }

    /// The individuals that an instance is about.
    pub fn instance(&self, atom: AtomId) -> Vec<Id> {
        let Atom { subject, object, .. } = self.atoms[atom as usize];
        [subject].into_iter().chain(self.tuples.get(object as usize).into_iter().flatten().copied()).collect()
    }

    pub fn find(&self, context: Context, predicate: Predicate, subject: Id, object: Option<Id>) -> Option<AtomId> {
        let atom = Atom { context, predicate, subject, object: object.unwrap_or(NONE) };
        let own = self.by_subject.get(subject as usize)?;
        let scanned = own.iter().copied().find(|&id| self.atoms[id as usize] == atom);
        scanned.or_else(|| (own.len() == FEW).then(|| self.overflow.get(&atom).copied())?)
    }

    /// The atom's id, and whether it is new.
    fn intern(&mut self, context: Context, predicate: Predicate, subject: Id, object: Option<Id>) -> (AtomId, bool) {
        if let Some(known) = self.find(context, predicate, subject, object) {
            return (known, false);
        }
        let (atom, id) =
            (Atom { context, predicate, subject, object: object.unwrap_or(NONE) }, self.atoms.len() as AtomId);
        self.atoms.push(atom);
        match &mut self.by_subject[subject as usize] {
            own if own.len() < FEW => own.push(id),
            _ => _ = self.overflow.insert(atom, id),
        }
        (id, true)
    }

    fn push_rule(&mut self, rule: Option<u32>, head: AtomId, body: impl IntoIterator<Item = AtomId>) {
        self.bodies.extend(body);
        self.rules.push(GroundRule { rule, head, body_end: self.bodies.len() as u32 });
    }
}

/// A rule that is ready to fire: its position, its context, its variables' values and its body.
type Match = (usize, Context, Vec<Id>, Vec<AtomId>);

struct Grounder<'a> {
    program: &'a Program,
    ground: Ground,
    /// The rules and body positions that an atom of a predicate may fill.
    triggers: Map<Predicate, Vec<(usize, usize)>>,
    /// The role atoms handled so far, by context, property, position and the term at that position.
    links: Map<(Context, Id, usize, Id), Vec<AtomId>>,
    tuples: Map<Vec<Id>, Id>,
    /// While the strict rules run: the defaults that wait for them.
    deferred: Option<Vec<Match>>,
    terms: &'a Dictionary,
    deadline: &'a Deadline,
    max_derived: u64,
    steps: u64,
}

fn value(term: Term, values: &[Id]) -> Option<Id> {
    match term {
        Term::Constant(id) => Some(id),
        Term::Variable(number) => values.get(number).copied().filter(|&id| id != NONE),
    }
}

/// The values extended so that the pattern is the atom, if they can be.
fn bind(pattern: &Pattern, atom: Atom, mut values: Vec<Id>) -> Option<Vec<Id>> {
    for (&term, id) in pattern.terms.iter().zip([atom.subject, atom.object]) {
        match (value(term, &values), term) {
            (None, Term::Variable(number)) => {
                values.resize(values.len().max(number + 1), NONE);
                values[number] = id;
            }
            (bound, _) if bound != Some(id) => return None,
            _ => {}
        }
    }
    Some(values)
}

impl Grounder<'_> {
    /// Checks the limits now and then. One atom can start a join of any length, so each of its steps counts.
    fn step(&mut self) -> Result<()> {
        self.steps += 1;
        if !self.steps.is_multiple_of(1024) {
            return Ok(());
        }
        let size = self.ground.rules.len() + self.deferred.as_ref().map_or(0, Vec::len);
        if size as u64 > self.max_derived.clamp(crate::options::DEFAULT_MAX_DERIVED, u64::from(u32::MAX) / 4) {
            return Err(crate::error::Error::too_many(self.max_derived));
        }
        self.deadline.check()
    }

    fn start(&mut self) -> Result<()> {
        let program = self.program;
        for (&individual, &context) in program
            .individuals
            .iter()
            .flat_map(|individual| program.scopes[0].iter().map(move |context| (individual, context)))
        {
            self.step()?;
            let (atom, _) = self.ground.intern(context, Predicate::Class(Concepts::TOP), individual, None);
            self.ground.push_rule(None, atom, []);
        }
        for (position, rule) in program.rules.iter().enumerate() {
            for (part, pattern) in rule.body.iter().enumerate() {
                self.triggers.entry(pattern.predicate).or_default().push((position, part));
            }
            for &context in program.scopes[rule.scope].iter().filter(|_| rule.body.is_empty()) {
                self.step()?;
                self.fire(position, context, &[], &[]);
            }
        }
        Ok(())
    }

    /// Handles the atoms from `next` on, each once, joining it with those before it. Returns their number.
    fn saturate(&mut self, mut next: AtomId) -> Result<AtomId> {
        let (program, triggers) = (self.program, std::mem::take(&mut self.triggers));
        while let Some(&atom) = self.ground.atoms.get(next as usize).filter(|_| self.ground.contradiction.is_none()) {
            if let Predicate::Role(property) = atom.predicate {
                for (position, term) in [atom.subject, atom.object].into_iter().enumerate() {
                    self.links.entry((atom.context, property, position, term)).or_default().push(next);
                }
            }
            for &(position, part) in triggers.get(&atom.predicate).into_iter().flatten() {
                let (rule, scope) = (&program.rules[position], &program.scopes[program.rules[position].scope]);
                let contexts = match rule.body[part].context {
                    Some(read) if read == atom.context => &scope[..],
                    None => scope.binary_search(&atom.context).map_or(&[][..], |at| &scope[at..=at]),
                    Some(_) => &[],
                };
                for (&context, values) in
                    contexts.iter().filter_map(|context| Some((context, bind(&rule.body[part], atom, Vec::new())?)))
                {
                    let mut body = vec![NONE; rule.body.len()];
                    body[part] = next;
                    self.join((position, rule), context, values, &mut body, next)?;
                }
            }
            self.step()?;
            next += 1;
        }
        self.triggers = triggers;
        Ok(next)
    }

    /// Fills the rest of a body with atoms up to `newest`.
    fn join(
        &mut self,
        (position, rule): (usize, &Rule),
        context: Context,
        values: Vec<Id>,
        body: &mut [AtomId],
        newest: AtomId,
    ) -> Result<()> {
        self.step()?;
        let unbound =
            |part: usize| rule.body[part].terms.iter().filter(|&&term| value(term, &values).is_none()).count();
        let open = (0..body.len())
            .filter(|&part| body[part] == NONE)
            .min_by_key(|&part| (unbound(part) == rule.body[part].terms.len(), unbound(part)));
        let Some(part) = open else {
            let differ = |a: Id, b: Id| Value::of(self.terms.text(a)) != Value::of(self.terms.text(b));
            if rule.ordered.is_none_or(|[less, more]| values[less] < values[more] && differ(values[less], values[more]))
            {
                self.fire(position, context, &values, body);
            }
            return Ok(());
        };
        let (pattern, terms) =
            (&rule.body[part], [0, 1].map(|at| rule.body[part].terms.get(at).and_then(|&term| value(term, &values))));
        let place = pattern.context.unwrap_or(context);
        let candidates = match (pattern.predicate, terms) {
            (Predicate::Role(property), [Some(term), None] | [None, Some(term)]) => {
                self.links.get(&(place, property, usize::from(terms[0].is_none()), term)).cloned().unwrap_or_default()
            }
            (predicate, [subject, object]) => {
                subject.and_then(|subject| self.ground.find(place, predicate, subject, object)).into_iter().collect()
            }
        };
        for candidate in candidates.into_iter().filter(|&candidate| candidate <= newest) {
            if let Some(values) = bind(pattern, self.ground.atoms[candidate as usize], values.clone()) {
                body[part] = candidate;
                self.join((position, rule), context, values, body, newest)?;
            }
        }
        body[part] = NONE;
        Ok(())
    }

    fn fire(&mut self, position: usize, context: Context, values: &[Id], body: &[AtomId]) {
        let rule = &self.program.rules[position];
        if let (Some(_), Some(deferred)) = (rule.default, &mut self.deferred) {
            return deferred.push((position, context, values.to_vec(), body.to_vec()));
        }
        let term = |terms: &[Term], at: usize| terms.get(at).and_then(|&term| value(term, values));
        let (head, is_new) = match term(&rule.head.terms, 0) {
            Some(subject) => self.ground.intern(context, rule.head.predicate, subject, term(&rule.head.terms, 1)),
            None => (CONTRADICTION, self.ground.contradiction.is_none()),
        };
        let is_strict_phase = self.deferred.is_some();
        if self.ground.is_certain(head) || (is_strict_phase && !is_new) {
            return;
        }
        if is_strict_phase && head == CONTRADICTION {
            self.ground.contradiction = Some(context);
        }
        let instance = rule.default.zip(term(&rule.instance, 0)).map(|(default, subject)| {
            let rest: Vec<Id> = (1..rule.instance.len()).filter_map(|at| term(&rule.instance, at)).collect();
            let tuple = (!rest.is_empty()).then(|| {
                *self.tuples.entry(rest).or_insert_with_key(|rest| {
                    self.ground.tuples.push(rest.clone());
                    self.ground.tuples.len() as Id - 1
                })
            });
            self.ground.intern(context, Predicate::Applies(default), subject, tuple).0
        });
        self.ground.push_rule(Some(position as u32), head, body.iter().copied().chain(instance));
    }
}
