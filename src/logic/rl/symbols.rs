//! Ids for what the rules speak of and the input has no name for.

use crate::answers::{Name, Phrase, phrase};
use crate::graph::{FIRST_UNNAMED, Id, Map};
use crate::owl::{ConceptId, Concepts, Role};

/// The class of all individuals, which a default about `owl:Thing` applies to.
pub const INDIVIDUAL: Id = FIRST_UNNAMED;

// The parts of a restriction, and that one restriction is below another by its form.
pub const ON: Id = FIRST_UNNAMED + 1;
pub const SOME: Id = FIRST_UNNAMED + 2;
pub const ONLY: Id = FIRST_UNNAMED + 3;
pub const VALUE: Id = FIRST_UNNAMED + 4;
pub const BELOW_BY_FORM: Id = FIRST_UNNAMED + 5;

const FIRST_SYMBOL: Id = FIRST_UNNAMED + 6;

/// From here on are the individuals that a question makes up.
pub const FIRST_FRESH: Id = FIRST_UNNAMED + (1 << 29);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Symbol {
    Expression(ConceptId),
    Inverse(Id),
    List(u32),
    Place(u32),
}

#[derive(Default)]
pub struct Symbols {
    list: Vec<Symbol>,
    ids: Map<Symbol, Id>,
}

impl Symbols {
    pub fn id(&mut self, symbol: Symbol) -> Id {
        *self.ids.entry(symbol).or_insert_with(|| {
            self.list.push(symbol);
            FIRST_SYMBOL + self.list.len() as Id - 1
        })
    }

    pub fn get(&self, id: Id) -> Option<Symbol> {
        self.list.get(id.checked_sub(FIRST_SYMBOL)? as usize).copied()
    }

    pub fn class(&mut self, class: ConceptId, concepts: &Concepts) -> Id {
        concepts.term(class).unwrap_or_else(|| self.id(Symbol::Expression(class)))
    }

    /// `None` for an expression that the input does not have.
    pub fn find_class(&self, class: ConceptId, concepts: &Concepts) -> Option<Id> {
        concepts.term(class).or_else(|| self.ids.get(&Symbol::Expression(class)).copied())
    }

    pub fn property(&mut self, role: Role) -> Id {
        if let Role::Inverse(property) = role { self.id(Symbol::Inverse(property)) } else { role.property() }
    }

    /// Any id in words.
    pub fn name(&self, id: Id, concepts: &Concepts) -> Phrase {
        match self.get(id) {
            _ if id < FIRST_UNNAMED => phrase!("{}", Name(id)),
            _ if id >= FIRST_FRESH => phrase!("?x{}", id - FIRST_FRESH + 1),
            Some(Symbol::Expression(class)) => concepts.operand(class),
            Some(Symbol::Inverse(property)) => phrase!("(inverse {})", Name(property)),
            _ => phrase!("{}", Name(crate::vocab::THING)),
        }
    }
}
