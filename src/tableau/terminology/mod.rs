//! The axioms as rules, each filed under the expression that sets it off.

mod absorption;
mod definitions;
mod expr;
mod translation;
mod unfolding;

pub use expr::{Expr, Exprs, Form, Mark};
pub use unfolding::{Ends, Unfolding};

use crate::graph::{Id, Map, Set};
use crate::owl::{Axiom, ConceptId, Concepts, Role, RoleBox, RoleId, Screen};
use crate::vocab::*;
use std::sync::Arc;

pub struct Key {
    pub class: Expr,
    pub roles: Vec<RoleId>,
}

pub struct Terminology {
    pub exprs: Exprs,
    pub roles: RoleBox,
    pub screen: Arc<Screen>,
    pub keys: Vec<Key>,
    /// The individuals that the axioms name.
    pub nominals: Set<Id>,
    /// Grows with each axiom, so that what was worked out before can be dropped.
    pub version: u64,
    /// By expression.
    unfoldings: Vec<Unfolding>,
    /// By role: what its axioms say of its links; and the same with those of the roles above it.
    own_ends: Map<RoleId, Ends>,
    ends: Vec<Option<Ends>>,
    classes: Map<Id, Expr>,
    translated: Map<ConceptId, Expr>,
    approximations: Map<Expr, Expr>,
    triggers: Map<Expr, Expr>,
}

impl Terminology {
    /// Takes every axiom as strict. Assertions, and that individuals differ, are left out.
    pub fn new(axioms: &[&Axiom], concepts: &mut Concepts, screen: Arc<Screen>) -> Self {
        let mut terminology = Self {
            exprs: Exprs::default(),
            roles: RoleBox::new(axioms.iter().copied()),
            screen,
            keys: Vec::new(),
            nominals: Set::default(),
            version: 0,
            unfoldings: Vec::new(),
            own_ends: Map::default(),
            ends: Vec::new(),
            classes: Map::default(),
            translated: Map::default(),
            approximations: Map::default(),
            triggers: Map::default(),
        };
        terminology.rule(Expr::SUBJECT);
        for property in [BOTTOM_OBJECT_PROPERTY, BOTTOM_DATA_PROPERTY] {
            let role = terminology.roles.add(Role::Named(property));
            terminology.add_push(Expr::TOP, role, Expr::BOTTOM);
        }
        terminology.replace_defined(axioms, concepts);
        axioms.iter().for_each(|axiom| terminology.add(axiom, concepts));
        terminology
    }

    fn add(&mut self, axiom: &Axiom, concepts: &mut Concepts) {
        let roles: Vec<RoleId> = axiom.roles().into_iter().map(|role| self.roles.add(role)).collect();
        let mut at_most_one = |role| !self.exprs.at_least(2, role, Expr::TOP);
        let everywhere = match *axiom {
            Axiom::Trait(_, FUNCTIONAL_PROPERTY) => at_most_one(roles[0]),
            Axiom::Trait(_, INVERSE_FUNCTIONAL_PROPERTY) => at_most_one(roles[0].inverse()),
            Axiom::Trait(_, REFLEXIVE_PROPERTY) => self.exprs.add(Form::Loop(roles[0].forward())),
            Axiom::Trait(_, IRREFLEXIVE_PROPERTY) => !self.exprs.add(Form::Loop(roles[0].forward())),
            Axiom::Trait(_, ASYMMETRIC_PROPERTY) => return self.keep_apart(roles[0], roles[0].inverse()),
            Axiom::DisjointRoles(_) => return crate::graph::pairs(&roles).for_each(|(a, b)| self.keep_apart(a, b)),
            Axiom::Key(class, _) => {
                let class = self.expr(class, concepts);
                self.nominals.extend(self.exprs.individuals_in(class));
                return self.keys.push(Key { class, roles });
            }
            Axiom::Disjoint(ref classes) if concepts.only_members(classes).is_some() => return,
            _ => return axiom.inclusions(concepts).into_iter().for_each(|it| self.add_inclusion(it, None, concepts)),
        };
        self.add_axiom(everywhere, None);
    }

    /// With a default, it holds only where that is on.
    pub fn add_inclusion(&mut self, (from, to): (ConceptId, ConceptId), default: Option<u32>, concepts: &Concepts) {
        let alternatives = [!self.expr(from, concepts), self.expr(to, concepts)];
        let inclusion = self.exprs.or(alternatives);
        self.add_axiom(inclusion, default);
    }

    fn keep_apart(&mut self, a: RoleId, b: RoleId) {
        for (role, other) in [(a, b), (b, a), (a.inverse(), b.inverse()), (b.inverse(), a.inverse())] {
            self.own_ends.entry(role).or_default().disjoint.push(other);
        }
    }

    /// Whether individuals that no assertion links may bear on each other.
    pub fn ties_individuals(&self) -> bool {
        !self.nominals.is_empty() || !self.keys.is_empty()
    }

    /// Whether more can matter of a role than having some value.
    pub fn is_constrained(&self, role: RoleId) -> bool {
        self.roles.name(role).is_none_or(|property| self.screen.kinds.is_constrained(property))
    }

    pub fn has_literals(&self, role: RoleId) -> bool {
        self.roles.name(role).is_some_and(|property| self.screen.kinds.has_literals(property))
    }
}
