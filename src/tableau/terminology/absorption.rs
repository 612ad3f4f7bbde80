//! Turns an axiom into a rule that fires only where its left side is seen to hold, as a hypertableau does (Motik, Shearer
//! and Horrocks, "Hypertableau reasoning for description logics"). Axioms without unions then need no choice.

use super::{Expr, Form, Mark, Terminology};
use crate::owl::RoleId;

impl Terminology {
    /// Makes a class hold of everything, or of the subject where a default is on.
    pub(super) fn add_axiom(&mut self, axiom: Expr, default: Option<u32>) {
        self.version += 1;
        self.ends.clear();
        self.nominals.extend(self.exprs.individuals_in(axiom));
        match self.exprs.form(axiom) {
            _ if axiom == Expr::TOP => {}
            Form::And(parts) if !axiom.is_negated() => parts.clone().iter().for_each(|&it| self.add_axiom(it, default)),
            &Form::AtLeast(1, role, filler) if axiom.is_negated() && default.is_none() && filler != Expr::TOP => {
                self.add_push(Expr::TOP, role, !filler)
            }
            _ => {
                let (premise, conclusion) = self.as_rule(axiom);
                let trigger = self.trigger(premise);
                match default {
                    Some(default) => self.rule(trigger).by_default.push((default, conclusion)),
                    None => self.rule(trigger).implied.push(conclusion),
                }
            }
        }
    }

    /// Moves to the premise what can be recognised of each alternative's negation.
    fn as_rule(&mut self, axiom: Expr) -> (Expr, Expr) {
        let is_name =
            |it: &Expr| it.is_negated() && matches!(self.exprs.form(*it), Form::Class(_) | Form::Individual(_));
        let (names, mut conclusion): (Vec<Expr>, Vec<Expr>) =
            self.exprs.alternatives(axiom).into_iter().partition(is_name);
        let mut premise: Vec<Expr> = names.into_iter().map(|name| !name).collect();
        if premise.is_empty() || conclusion.len() > 1 {
            conclusion.retain(|&alternative| {
                premise.push(self.approximate(!alternative));
                premise.last() != Some(&!alternative)
            });
        }
        (self.exprs.and(premise), self.exprs.or(conclusion))
    }

    /// A class above this one that has only names, `and`, `or` and `some`.
    pub(super) fn approximate(&mut self, class: Expr) -> Expr {
        if let Some(&known) = self.approximations.get(&class) {
            return known;
        }
        let approximation = match (self.exprs.form(class).clone(), class.is_negated()) {
            (Form::Top | Form::Value(_) | Form::Values(_), _) | (Form::Class(_) | Form::Individual(_), false) => class,
            (Form::And(parts), false) => {
                let parts: Vec<Expr> = parts.iter().map(|&part| self.approximate(part)).collect();
                self.exprs.and(parts)
            }
            (Form::And(parts), true) => {
                let parts: Vec<Expr> = parts.iter().map(|&part| self.approximate(!part)).collect();
                self.exprs.or(parts)
            }
            (Form::AtLeast(_, role, filler), false) => {
                let filler = self.approximate(filler);
                self.exprs.some(role, filler)
            }
            (Form::Loop(role), false) => self.exprs.some(role, Expr::TOP),
            _ => Expr::TOP,
        };
        self.approximations.insert(class, approximation);
        approximation
    }

    /// An expression that a node has just if it is in an approximation. Adds the rules that see to that.
    pub(super) fn trigger(&mut self, class: Expr) -> Expr {
        if let Some(&known) = self.triggers.get(&class) {
            return known;
        }
        let form @ (Form::And(_) | Form::AtLeast(..)) = self.exprs.form(class).clone() else { return class };
        let known = self.exprs.mark(Mark::Known(class));
        match form {
            Form::And(parts) if !class.is_negated() => {
                let (mut so_far, mut prefix) = (self.trigger(parts[0]), parts[0]);
                for (position, &part) in parts.iter().enumerate().skip(1) {
                    let (next, is_last) = (self.trigger(part), position + 1 == parts.len());
                    prefix = if is_last { class } else { self.exprs.add(Form::And([prefix, part].into())) };
                    so_far = self.join(so_far, next, prefix);
                }
            }
            Form::AtLeast(_, role, filler) => {
                self.rule(class).implied.push(known);
                if filler != Expr::TOP && self.has_literals(role) {
                    self.own_ends.entry(role).or_default().tests.push((filler, known));
                } else {
                    let filler = self.trigger(filler);
                    self.add_push(filler, role.inverse(), known);
                }
            }
            _ => {
                for alternative in self.exprs.alternatives(class) {
                    let alternative = self.trigger(alternative);
                    self.rule(alternative).implied.push(known);
                }
            }
        }
        self.triggers.insert(class, known);
        known
    }

    /// The trigger of `both`, from those of its two halves.
    fn join(&mut self, a: Expr, b: Expr, both: Expr) -> Expr {
        let known = self.exprs.mark(Mark::Known(both));
        if self.triggers.insert(both, known).is_none() {
            self.rule(a).joins.push((b, known));
            self.rule(b).joins.push((a, known));
        }
        known
    }

    /// Whatever has the trigger has only members of the class as values of the role.
    pub(super) fn add_push(&mut self, trigger: Expr, role: RoleId, class: Expr) {
        let ends_with_a_link = self.roles.chains_below(role).all(|chain| self.roles.is_transitivity(chain));
        if trigger == Expr::TOP && ends_with_a_link {
            self.own_ends.entry(role).or_default().classes.push(class);
        } else if self.roles.is_simple(role) {
            self.rule(trigger).push(role, class);
        } else {
            let only = self.exprs.only(role, class);
            self.rule(trigger).implied.push(only);
        }
    }
}
