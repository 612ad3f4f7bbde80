//! The rules about the schema itself: Table 9 of OWL 2 Profiles.

use super::rulebook::Origin;
use super::schema::Schema;
use super::symbols::{BELOW_BY_FORM, ON, ONLY, SOME, Symbols, VALUE};
use crate::graph::{Id, Triple};
use crate::owl::{Axiom, Concept};
use crate::rules::{Law, Pattern, Rule, Term};
use crate::vocab::*;

/// `owl:Nothing` is below every class too, but nothing is derived from that: an empty class would be below all others.
pub fn laws() -> Vec<(Rule, Law)> {
    let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(Term::Variable);
    let (is, id) = (Pattern::new, Term::Constant);
    let mut laws = Vec::new();
    let mut add = |law, body: &[Pattern], head| laws.push((Rule::new(body, head), law));

    let hierarchies = [
        (Law::SubclassChain, SUB_CLASS_OF, EQUIVALENT_CLASS),
        (Law::SubpropertyChain, SUB_PROPERTY_OF, EQUIVALENT_PROPERTY),
    ];
    for (chain, below, equivalent) in hierarchies {
        add(chain, &[is(a, below, b), is(b, below, c)], is(a, below, c));
        add(Law::BothWays, &[is(a, equivalent, b)], is(a, below, b));
        add(Law::BothWays, &[is(a, equivalent, b)], is(b, below, a));
        add(Law::BothWays, &[is(a, below, b), is(b, below, a)], is(a, equivalent, b));
    }
    add(Law::Declared, &[is(a, TYPE, id(CLASS))], is(a, SUB_CLASS_OF, a));
    add(Law::Declared, &[is(a, TYPE, id(CLASS))], is(a, SUB_CLASS_OF, id(THING)));
    for kind in [OBJECT_PROPERTY, DATATYPE_PROPERTY] {
        add(Law::Declared, &[is(a, TYPE, id(kind))], is(a, SUB_PROPERTY_OF, a));
    }
    for end in [DOMAIN, RANGE] {
        add(Law::WiderEnd, &[is(a, end, b), is(b, SUB_CLASS_OF, c)], is(a, end, c));
        add(Law::InheritedEnd, &[is(a, SUB_PROPERTY_OF, b), is(b, end, c)], is(a, end, c));
    }
    // C ⊑ D  ⟹  ∃p.C ⊑ ∃p.D, ∀p.C ⊑ ∀p.D
    for kind in [SOME, ONLY] {
        add(
            Law::Restriction,
            &[is(a, kind, c), is(a, ON, e), is(b, kind, d), is(b, ON, e), is(c, SUB_CLASS_OF, d)],
            is(a, BELOW_BY_FORM, b),
        );
    }
    // p ⊑ q  ⟹  ∃p.C ⊑ ∃q.C, ∃p.{v} ⊑ ∃q.{v}, ∀q.C ⊑ ∀p.C
    for (kind, [below, above]) in [(SOME, [a, b]), (VALUE, [a, b]), (ONLY, [b, a])] {
        add(
            Law::Restriction,
            &[is(a, kind, e), is(a, ON, c), is(b, kind, e), is(b, ON, d), is(c, SUB_PROPERTY_OF, d)],
            is(below, BELOW_BY_FORM, above),
        );
    }
    add(Law::Restriction, &[is(a, BELOW_BY_FORM, b)], is(a, SUB_CLASS_OF, b));
    laws
}

/// The schema as facts, with one id for all expressions of one structure.
pub fn facts(schema: &Schema, symbols: &mut Symbols) -> Vec<(Triple, Origin)> {
    let (concepts, mut facts) = (&schema.concepts, Vec::new());
    for (class, concept) in (0..).zip(concepts.iter()) {
        let (own, property) = (symbols.class(class, concepts), concept.role().map(|role| symbols.property(role)));
        let parts: Vec<Id> = concept.parts().iter().map(|&part| symbols.class(part, concepts)).collect();
        let restriction =
            |kind, value| property.into_iter().flat_map(|property| [[own, ON, property], [own, kind, value]]).collect();
        let by_form: Vec<Triple> = match *concept {
            Concept::And(_) => parts.iter().map(|&part| [own, SUB_CLASS_OF, part]).collect(),
            Concept::Or(_) => parts.iter().map(|&part| [part, SUB_CLASS_OF, own]).collect(),
            Concept::Some(..) => restriction(SOME, parts[0]),
            Concept::All(..) => restriction(ONLY, parts[0]),
            Concept::HasValue(_, value) | Concept::HasLiteral(_, value) => restriction(VALUE, value),
            _ => Vec::new(),
        };
        facts.extend(by_form.into_iter().map(|fact| (fact, Law::Form.into())));
    }
    let declared = schema.expressions.iter().filter(|&&(node, _)| schema.declares(node, CLASS));
    facts.extend(declared.map(|&(_, class)| ([symbols.class(class, concepts), TYPE, CLASS], Law::Form.into())));

    for (position, statement) in
        schema.statements.iter().enumerate().filter(|(_, statement)| statement.default.is_none())
    {
        let mut class = |class| symbols.class(class, concepts);
        let fact = match statement.axiom {
            Axiom::SubClass(from, to) => Some([class(from), SUB_CLASS_OF, class(to)]),
            Axiom::Equivalent(a, b) => Some([class(a), EQUIVALENT_CLASS, class(b)]),
            Axiom::Domain(_, of) | Axiom::Range(_, of) => Some([statement.triple[0], statement.triple[1], class(of)]),
            _ => None,
        };
        // An `owl:Axiom` states its triple, even if the graph does not.
        let facts_of_it = fact.into_iter().chain((statement.evidence != statement.triple).then_some(statement.triple));
        facts.extend(facts_of_it.map(|fact| (fact, schema.origin(Law::Stated, position))));
    }
    facts
}

impl Schema {
    pub fn origin(&self, law: Law, statement: usize) -> Origin {
        let triple = self.statements[statement].triple;
        Origin {
            statement: Some(statement),
            behind: self.derived.get(&triple).copied().into_iter().collect(),
            ..law.into()
        }
    }
}
