//! Classes as the tableau sees them, each expression stored once.

use crate::graph::{Id, Map, Set, sorted};
use crate::owl::RoleId;
use crate::values::{DataValue, ValueSet};
use std::sync::Arc;

/// An expression or, with the low bit set, its negation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expr(pub u32);

impl Expr {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);
    /// Marks the one individual at which defaults are on.
    pub const SUBJECT: Self = Self(2);

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

impl std::ops::Not for Expr {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Form {
    Top,
    Class(Id),
    Mark(Mark),
    /// Its negation is a union.
    And(Box<[Expr]>),
    /// `some` is at least one. The negation is `only` for that, and else an upper bound.
    AtLeast(u32, RoleId, Expr),
    /// Being linked to itself.
    Loop(RoleId),
    Individual(Id),
    /// One of the few that an upper bound allows a root: by that node, the bound and a number.
    Counted(u32, Expr, u32),
    Value(Arc<DataValue>),
    Values(Arc<ValueSet>),
}

/// A class that the reasoner makes up.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mark {
    Subject,
    /// Given to whatever is seen to be in the class.
    Known(Expr),
    /// At the end of a path that an `only` restriction follows.
    Past(Expr),
    /// At the end of a path from the individual whose links are being listed.
    Reached(RoleId),
}

struct Entry {
    form: Form,
    depth: u32,
    has_names: bool,
}

pub struct Exprs {
    entries: Vec<Entry>,
    ids: Map<Form, Expr>,
}

impl Default for Exprs {
    fn default() -> Self {
        let mut exprs = Self { entries: Vec::new(), ids: Map::default() };
        exprs.add(Form::Top);
        exprs.mark(Mark::Subject);
        exprs
    }
}

impl Exprs {
    #[inline]
    pub fn form(&self, expr: Expr) -> &Form {
        &self.entries[expr.0 as usize / 2].form
    }

    pub fn depth(&self, expr: Expr) -> u32 {
        self.entries[expr.0 as usize / 2].depth
    }

    pub fn find(&self, form: &Form) -> Option<Expr> {
        self.ids.get(form).copied()
    }

    pub fn add(&mut self, form: Form) -> Expr {
        *self.ids.entry(form).or_insert_with_key(|form| {
            let parts = || form.parts().iter().map(|part| &self.entries[part.0 as usize / 2]);
            let depth = parts().map(|part| part.depth + 1).max().unwrap_or(0);
            let has_names = matches!(form, Form::Individual(_)) || parts().any(|part| part.has_names);
            self.entries.push(Entry { form: form.clone(), depth, has_names });
            Expr(2 * (self.entries.len() as u32 - 1))
        })
    }

    pub fn mark(&mut self, mark: Mark) -> Expr {
        self.add(Form::Mark(mark))
    }

    pub fn individual(&mut self, individual: Id) -> Expr {
        self.add(Form::Individual(individual))
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Expr>) -> Expr {
        let mut flat = Vec::new();
        for part in parts {
            match self.form(part) {
                // A long list that is shared stays whole.
                Form::And(inner) if !part.is_negated() && inner.len() <= 16 => flat.extend(inner),
                _ => flat.extend((part != Expr::TOP).then_some(part)),
            }
        }
        match sorted(flat) {
            parts if parts.first() == Some(&Expr::BOTTOM) || parts.windows(2).any(|pair| pair[0] == !pair[1]) => {
                Expr::BOTTOM
            }
            parts if parts.len() < 2 => parts.first().copied().unwrap_or(Expr::TOP),
            parts => self.add(Form::And(parts.into())),
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Expr>) -> Expr {
        !self.and(parts.into_iter().map(|part| !part))
    }

    pub fn at_least(&mut self, number: u32, role: RoleId, filler: Expr) -> Expr {
        match (number, filler) {
            (0, _) => Expr::TOP,
            (_, Expr::BOTTOM) => Expr::BOTTOM,
            _ => self.add(Form::AtLeast(number, role, filler)),
        }
    }

    pub fn some(&mut self, role: RoleId, filler: Expr) -> Expr {
        self.at_least(1, role, filler)
    }

    pub fn only(&mut self, role: RoleId, filler: Expr) -> Expr {
        !self.some(role, !filler)
    }

    pub fn value(&mut self, value: DataValue) -> Expr {
        self.add(Form::Value(value.into()))
    }

    pub fn values(&mut self, values: &Arc<ValueSet>) -> Expr {
        values
            .only_value()
            .cloned()
            .map(|value| self.value(value))
            .unwrap_or_else(|| self.add(Form::Values(values.clone())))
    }

    /// The expression itself, unless it is a union.
    pub fn alternatives(&self, expr: Expr) -> Vec<Expr> {
        match self.form(expr) {
            Form::And(parts) if expr.is_negated() => parts.iter().map(|&part| !part).collect(),
            _ => vec![expr],
        }
    }

    pub fn individuals_in(&self, expr: Expr) -> Vec<Id> {
        let (mut waiting, mut met, mut found) = (vec![expr], Set::default(), Vec::new());
        while let Some(expr) = waiting.pop() {
            let entry = &self.entries[expr.0 as usize / 2];
            if entry.has_names && met.insert(expr.0 / 2) {
                waiting.extend(entry.form.parts());
                found.extend(if let Form::Individual(individual) = entry.form { Some(individual) } else { None });
            }
        }
        found
    }
}

impl Form {
    fn parts(&self) -> &[Expr] {
        match self {
            Self::And(parts) => parts,
            Self::AtLeast(.., filler) => std::slice::from_ref(filler),
            _ => &[],
        }
    }
}
