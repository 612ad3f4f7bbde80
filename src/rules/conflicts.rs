//! Splits a ground program into conflicts that can be solved apart.

use super::{Atom, CONTRADICTION, Ground};
use crate::error::Result;
use crate::graph::{Adjacency, Marks, Partition};
use crate::solver::sat::{Lit, Sat};

/// Some rules that share no atom with the others, with their atoms numbered afresh. The contradiction stays atom 0.
pub struct Part<'a> {
    /// Each rule as the length of its body, its head, and its body. Parts that are alike have the same code.
    pub code: &'a [u32],
    /// By new number.
    pub atoms: &'a [Atom],
}

impl Part<'_> {
    pub fn ground(&self) -> Ground {
        let (mut ground, mut code) = (Ground::with_atoms(self.atoms.len()), self.code);
        while let [length, head, rest @ ..] = code {
            let body;
            (body, code) = rest.split_at(*length as usize);
            ground.push(*head, body.iter().copied());
        }
        ground
    }
}

/// The rules that can take part in a contradiction. The atoms from `first_instance` on are instances of defaults.
///
/// An atom that is a contradiction by itself is taken for one. Otherwise it would join all instances that give it.
pub fn clashing_rules(ground: &Ground, by_head: &Adjacency<u32>, first_instance: Atom) -> Ground {
    let doomed =
        ground.support(by_head, [CONTRADICTION], |rule| matches!(ground.body(rule), &[only] if only < first_instance));
    let can_fire = |rule| !ground.body(rule).iter().any(|&atom| doomed.contains(atom));
    let relevant = ground.support(by_head, doomed.members().iter().copied(), can_fire);
    let mut clashing = Ground::with_atoms(ground.atoms);
    for rule in ground.rules().filter(|&rule| relevant.contains(ground.head(rule)) && can_fire(rule)) {
        let head = ground.head(rule);
        clashing.push(if doomed.contains(head) { CONTRADICTION } else { head }, ground.body(rule).iter().copied());
    }
    clashing
}

/// `partition` may hold atoms together that no rule does.
pub fn each_part(
    ground: &Ground,
    mut partition: Partition,
    mut visit: impl FnMut(Part<'_>) -> Result<()>,
) -> Result<()> {
    let anchor = |rule| ground.body(rule).first().copied().unwrap_or(ground.head(rule));
    for rule in ground.rules() {
        let others = ground.body(rule).iter().copied().chain([ground.head(rule)]).skip(1);
        others.filter(|&atom| atom != CONTRADICTION).for_each(|atom| partition.join(anchor(rule), atom));
    }
    let roots: Vec<Atom> = ground.rules().map(|rule| partition.root(anchor(rule))).collect();
    drop(partition);
    let parts = Adjacency::in_order(ground.atoms, roots.iter().copied().zip(ground.rules()));
    drop(roots);

    let (mut atoms, mut numbers, mut code) = (Marks::new(ground.atoms), vec![0; ground.atoms], Vec::new());
    for rules in (0..ground.atoms as Atom).map(|root| &parts[root]).filter(|rules| !rules.is_empty()) {
        atoms.clear();
        atoms.insert(CONTRADICTION);
        code.clear();
        let mut number = |atom: Atom| {
            if atoms.insert(atom) {
                numbers[atom as usize] = atoms.members().len() as u32 - 1;
            }
            numbers[atom as usize]
        };
        for &rule in rules {
            code.extend([ground.body(rule).len() as u32, number(ground.head(rule))]);
            code.extend(ground.body(rule).iter().map(|&atom| number(atom)));
        }
        visit(Part { code: &code, atoms: atoms.members() })?;
    }
    Ok(())
}

/// Adds the rules as clauses, and returns each atom's literal.
pub fn encode(ground: &Ground, sat: &mut Sat) -> Vec<Lit> {
    let literals: Vec<Lit> =
        (0..ground.atoms as Atom).map(|atom| if atom == CONTRADICTION { !sat.truth } else { sat.fresh() }).collect();
    for rule in ground.rules() {
        sat.add(
            ground
                .body(rule)
                .iter()
                .map(|&atom| !literals[atom as usize])
                .chain([literals[ground.head(rule) as usize]]),
        );
    }
    literals
}
