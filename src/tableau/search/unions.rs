//! Choosing among the alternatives of a union.

use super::graph::List;
use super::{Cause, NodeId, Search, Step};
use crate::tableau::terminology::{Expr, Form};

impl Search<'_> {
    /// The negations of a union's alternatives.
    fn denials(&self, union: Expr) -> &[Expr] {
        if let Form::And(parts) = self.terminology.exprs.form(union) { parts } else { &[] }
    }

    /// Looks again at the unions of which an expression rules out an alternative.
    pub(super) fn narrow_unions(&mut self, node: NodeId, expr: Expr) -> Step {
        for position in 0..self.terminology.unfolding(expr).narrows.len() {
            let union = self.terminology.unfolding(expr).narrows[position];
            if let Some(cause) = self.tableau.graph[node].cause(union) {
                self.narrow(node, union, cause)?;
            }
        }
        Ok(())
    }

    /// Adds the last alternative that is left.
    pub(super) fn narrow(&mut self, node: NodeId, union: Expr, mut cause: Cause) -> Step {
        let mut left = self.denials(union).iter().filter(|&&denial| !self.tableau.graph[node].has(denial));
        let (last, None) = (left.next().map_or(Expr::BOTTOM, |&denial| !denial), left.next()) else { return Ok(()) };
        if self.tableau.graph[node].has(last) {
            return Ok(());
        }
        for position in 0..self.denials(union).len() {
            let why = self.tableau.graph[node].cause(self.denials(union)[position]);
            cause = self.tableau.graph.causes.both(cause, why.unwrap_or_default());
        }
        self.tableau.graph.add(node, last, cause)
    }

    pub(super) fn grant_wish(&mut self, node: NodeId) -> Step<bool> {
        while let Some(&wish) = self.aims.wishes.of(node).get(self.tableau.graph[node].done(List::Wishes)) {
            if !self.tableau.graph[node].has(wish) && !self.tableau.graph[node].has(!wish) {
                return self.choose(node, wish);
            }
            self.tableau.graph.advance(node, List::Wishes);
        }
        Ok(false)
    }

    pub(super) fn choose_alternative(&mut self, node: NodeId) -> Step<bool> {
        while let Some((union, _)) = self.tableau.graph[node].next_in(List::Unions) {
            let (own, denials) = (&self.tableau.graph[node], self.denials(union));
            if !denials.iter().any(|&denial| own.has(!denial)) {
                let open = denials.iter().filter(|&&denial| !own.has(denial)).map(|&denial| !denial);
                if let Some(best) =
                    open.min_by_key(|&it| (self.terminology.unfolding(it).failures, self.commitment(it)))
                {
                    return self.choose(node, best);
                }
            }
            self.tableau.graph.advance(node, List::Unions);
        }
        Ok(false)
    }

    /// The less a model says, the fewer classes have to be refuted in it, and a successor costs the most.
    fn commitment(&self, alternative: Expr) -> u8 {
        match (self.terminology.exprs.form(alternative), alternative.is_negated()) {
            (Form::Class(_) | Form::Individual(_) | Form::Loop(_), true) => 0,
            (Form::AtLeast(..), true) => 1,
            (Form::And(_), _) => 2,
            (Form::AtLeast(..), false) => 4,
            _ => 3,
        }
    }
}
