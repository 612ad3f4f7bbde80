//! OWL's class expressions as the tableau's.

use super::{Expr, Form, Terminology};
use crate::graph::Id;
use crate::owl::{Concept, ConceptId, Concepts, Role, bounds};
use crate::tableau::HUB;
use crate::vocab::TOP_OBJECT_PROPERTY;

impl Terminology {
    pub fn class(&mut self, class: Id) -> Expr {
        self.classes.get(&class).copied().unwrap_or_else(|| {
            let expr = self.exprs.add(Form::Class(class));
            self.classes.insert(class, expr);
            self.rule(expr).classes.push((class, expr));
            expr
        })
    }

    pub fn expr(&mut self, concept: ConceptId, concepts: &Concepts) -> Expr {
        if let Some(&known) = self.translated.get(&concept) {
            return known;
        }
        let parts: Vec<Expr> = concepts[concept].parts().iter().map(|&part| self.expr(part, concepts)).collect();
        let expr = match concepts[concept] {
            Concept::Top => Expr::TOP,
            Concept::Bottom => Expr::BOTTOM,
            Concept::Named(class) => self.class(class),
            Concept::Not(_) => !parts[0],
            Concept::And(_) => self.exprs.and(parts),
            Concept::Or(_) => self.exprs.or(parts),
            Concept::Some(role, _) => self.at_least(1, role, parts[0]),
            Concept::All(role, _) => !self.at_least(1, role, !parts[0]),
            Concept::HasValue(role, individual) => {
                let individual = self.exprs.individual(individual);
                self.at_least(1, role, individual)
            }
            Concept::HasSelf(role) => self.exprs.add(Form::Loop(self.roles.add(role).forward())),
            Concept::OneOf(ref members) => {
                let members: Vec<Expr> = members.iter().map(|&member| self.exprs.individual(member)).collect();
                self.exprs.or(members)
            }
            Concept::Count { word, number, role, .. } => {
                let (has_least, has_most) = bounds(word);
                let least = has_least.then(|| self.at_least(number, role, parts[0]));
                let most = has_most.then(|| !self.at_least(number.saturating_add(1), role, parts[0]));
                self.exprs.and(least.into_iter().chain(most))
            }
            Concept::Values { ref values, .. } => self.exprs.values(values),
            ref other => unreachable!("the logic keeps {other:?} from the tableau"),
        };
        self.translated.insert(concept, expr);
        expr
    }

    fn at_least(&mut self, number: u32, role: Role, filler: Expr) -> Expr {
        if role.property() != TOP_OBJECT_PROPERTY || number == 0 {
            return self.exprs.at_least(number, self.roles.add(role), filler);
        }
        let to_hub = self.roles.add(Role::Named(HUB));
        if !self.nominals.contains(&HUB) {
            let hub = self.exprs.individual(HUB);
            let is_linked = self.exprs.some(to_hub, hub);
            self.add_axiom(is_linked, None);
        }
        let back = self.exprs.some(to_hub.inverse(), filler);
        self.exprs.some(to_hub, back)
    }
}
