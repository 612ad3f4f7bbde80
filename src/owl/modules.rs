//! The axioms that can bear on some classes: a ⊥-locality module, after Cuenca Grau, Horrocks, Kazakov and Sattler,
//! "Modular reuse of ontologies: theory and practice".
//!
//! An axiom that is true once every class and property outside a signature is empty is in no minimal proof about it.

use super::{Axiom, Concept, ConceptId, Concepts, Role, bounds};
use crate::graph::{Id, Map, Set, sorted};
use crate::vocab::{NOETHERIAN_ORDER, REFLEXIVE_PROPERTY, TOP_OBJECT_PROPERTY};

/// Axioms by their positions.
pub struct Modules {
    by_symbol: Map<Id, Vec<usize>>,
    /// Those that are in every module.
    global: Vec<usize>,
}

impl Modules {
    pub fn new<'a>(axioms: impl IntoIterator<Item = (usize, &'a Axiom)>, concepts: &Concepts) -> Self {
        let (mut modules, nothing) = (Self { by_symbol: Map::default(), global: Vec::new() }, Set::default());
        for (position, axiom) in axioms {
            if Locality::new(&nothing, concepts).holds(axiom) {
                symbols(axiom, concepts)
                    .into_iter()
                    .for_each(|symbol| modules.by_symbol.entry(symbol).or_default().push(position));
            } else {
                modules.global.push(position);
            }
        }
        modules
    }

    /// In order. The seeds are what is asked, and any further axioms that are reasoned with.
    pub fn around<'a>(&self, seeds: &[&Axiom], axiom: impl Fn(usize) -> &'a Axiom, concepts: &Concepts) -> Vec<usize> {
        let mut module: Set<usize> = self.global.iter().copied().collect();
        let first = seeds.iter().copied().chain(self.global.iter().map(|&position| axiom(position) as &Axiom));
        let (mut waiting, mut signature): (Vec<Id>, _) =
            (first.flat_map(|it| symbols(it, concepts)).collect(), Set::default());
        while let Some(symbol) = waiting.pop() {
            let users = signature.insert(symbol).then(|| self.by_symbol.get(&symbol)).flatten();
            for &position in users.into_iter().flatten() {
                if !module.contains(&position) && !Locality::new(&signature, concepts).holds(axiom(position)) {
                    module.insert(position);
                    waiting.extend(symbols(axiom(position), concepts));
                }
            }
        }
        sorted(module)
    }
}

/// The named classes and the properties in an axiom.
fn symbols(axiom: &Axiom, concepts: &Concepts) -> Vec<Id> {
    let mut waiting = axiom.classes();
    let (mut symbols, mut met): (Vec<Id>, _) =
        (axiom.roles().into_iter().map(Role::property).collect(), Set::default());
    while let Some(class) = waiting.pop() {
        if met.insert(class) {
            waiting.extend(concepts[class].parts());
            symbols.extend(concepts[class].role().map(Role::property));
            symbols.extend(if let Concept::Named(class) = concepts[class] { Some(class) } else { None });
        }
    }
    sorted(symbols)
}

struct Locality<'a> {
    signature: &'a Set<Id>,
    concepts: &'a Concepts,
    known: Map<ConceptId, Option<bool>>,
}

impl<'a> Locality<'a> {
    fn new(signature: &'a Set<Id>, concepts: &'a Concepts) -> Self {
        Self { signature, concepts, known: Map::default() }
    }

    fn is_empty(&self, role: Role) -> bool {
        !self.signature.contains(&role.property()) && role.property() != TOP_OBJECT_PROPERTY
    }

    fn holds(&mut self, axiom: &Axiom) -> bool {
        match *axiom {
            Axiom::SubClass(from, to) => self.extent(from) == Some(false) || self.extent(to) == Some(true),
            Axiom::Equivalent(a, b) => self.extent(a).is_some() && self.extent(a) == self.extent(b),
            Axiom::Disjoint(ref classes) => {
                classes.iter().filter(|&&class| self.extent(class) != Some(false)).nth(1).is_none()
            }
            Axiom::Domain(role, class) | Axiom::Range(role, class) => {
                self.is_empty(role) || self.extent(class) == Some(true)
            }
            Axiom::SubRole(ref chain, _) => chain.iter().any(|&role| self.is_empty(role)),
            Axiom::Trait(role, kind) => !matches!(kind, REFLEXIVE_PROPERTY | NOETHERIAN_ORDER) && self.is_empty(role),
            _ => false,
        }
    }

    /// Whether a class is then everything or nothing, if its form tells.
    fn extent(&mut self, class: ConceptId) -> Option<bool> {
        if let Some(&known) = self.known.get(&class) {
            return known;
        }
        let concept = &self.concepts[class];
        let extent = match *concept {
            Concept::Top => return Some(true),
            Concept::Bottom => return Some(false),
            Concept::Named(class) => return (!self.signature.contains(&class)).then_some(false),
            Concept::Not(part) => self.extent(part).map(|is_all| !is_all),
            Concept::And(ref parts) | Concept::Or(ref parts) => {
                let deciding = matches!(concept, Concept::Or(_));
                let extents: Vec<_> = parts.iter().map(|&part| self.extent(part)).collect();
                if extents.contains(&Some(deciding)) {
                    Some(deciding)
                } else {
                    (!extents.contains(&None)).then_some(!deciding)
                }
            }
            Concept::Some(role, filler) => (self.is_empty(role) || self.extent(filler) == Some(false)).then_some(false),
            Concept::All(role, filler) => (self.is_empty(role) || self.extent(filler) == Some(true)).then_some(true),
            Concept::HasValue(role, _) | Concept::HasLiteral(role, _) | Concept::HasSelf(role) => {
                self.is_empty(role).then_some(false)
            }
            Concept::Count { word, number, role, filler } => {
                (self.is_empty(role) || self.extent(filler) == Some(false)).then_some(number == 0 || !bounds(word).0)
            }
            _ => None,
        };
        self.known.insert(class, extent);
        extent
    }
}
