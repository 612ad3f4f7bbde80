//! Random class expressions, and a naive reasoner for them: list every type, and strike out those that lack a successor.

use fastrand::Rng;

pub const CLASSES: [&str; 3] = [":A", ":B", ":C"];
pub const ROLES: [&str; 2] = [":r", ":s"];
/// The only individual that `owl:hasValue` names.
pub const NOMINAL: &str = ":a";

#[derive(Debug, Clone, PartialEq)]
pub enum Class {
    Top,
    Named(&'static str),
    Not(Box<Class>),
    And(Box<Class>, Box<Class>),
    Or(Box<Class>, Box<Class>),
    Some(&'static str, Box<Class>),
    All(&'static str, Box<Class>),
    Value(&'static str),
}

pub type Inclusion = (Class, Class);

impl Class {
    pub fn random(rng: &mut Rng, depth: u32, with_values: bool) -> Self {
        let (role, choice) = (
            ROLES[usize::from(rng.u8(..3) == 0)],
            if depth == 0 { 0 } else { rng.u8(..if with_values { 12 } else { 10 }) },
        );
        let mut part = || Box::new(Self::random(rng, depth - 1, with_values));
        match choice {
            3 | 4 => Self::Not(part()),
            5 => Self::And(part(), part()),
            6 => Self::Or(part(), part()),
            7 => Self::Some(role, part()),
            8 | 9 => Self::All(role, part()),
            10 | 11 => Self::Value(role),
            _ if rng.u8(..12) == 0 => Self::Top,
            _ => Self::Named(CLASSES[rng.usize(..CLASSES.len())]),
        }
    }

    pub fn negated(&self) -> Self {
        Self::Not(self.clone().into())
    }

    pub fn and(&self, other: &Self) -> Self {
        Self::And(self.clone().into(), other.clone().into())
    }

    pub fn or(&self, other: &Self) -> Self {
        Self::Or(self.clone().into(), other.clone().into())
    }

    /// Adds the parts whose truth decides this one's: names, existential restrictions and values.
    fn add_basics(&self, basics: &mut Vec<Class>) {
        let new = match self {
            Self::Top => return,
            Self::Not(part) => return part.add_basics(basics),
            Self::And(a, b) | Self::Or(a, b) => return [a, b].iter().for_each(|part| part.add_basics(basics)),
            Self::All(role, part) => return Self::Some(role, part.negated().into()).add_basics(basics),
            Self::Some(_, part) => {
                part.add_basics(basics);
                self
            }
            Self::Named(_) | Self::Value(_) => self,
        };
        if !basics.contains(new) {
            basics.push(new.clone());
        }
    }
}

impl std::fmt::Display for Class {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Top => write!(f, "owl:Thing"),
            Self::Named(name) => write!(f, "{name}"),
            Self::Not(part) => write!(f, "[ owl:complementOf {part} ]"),
            Self::And(a, b) => write!(f, "[ owl:intersectionOf ( {a} {b} ) ]"),
            Self::Or(a, b) => write!(f, "[ owl:unionOf ( {a} {b} ) ]"),
            Self::Some(role, part) => write!(f, "[ owl:onProperty {role} ; owl:someValuesFrom {part} ]"),
            Self::All(role, part) => write!(f, "[ owl:onProperty {role} ; owl:allValuesFrom {part} ]"),
            Self::Value(role) => write!(f, "[ owl:onProperty {role} ; owl:hasValue {NOMINAL} ]"),
        }
    }
}

pub fn annotated((from, to): &Inclusion, mark: &str) -> String {
    format!(
        "[] a owl:Axiom ; owl:annotatedSource {from} ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget {to} ; {mark} .\n"
    )
}

pub fn strict(inclusions: &[Inclusion]) -> String {
    let declarations: String = CLASSES.iter().map(|class| format!("{class} a owl:Class .\n")).collect();
    let axioms: String = inclusions.iter().map(|(from, to)| format!("{from} rdfs:subClassOf {to} .\n")).collect();
    // In a graph of their own, no annotation can make them defaults.
    format!("{declarations}:strict {{\n{axioms}}}\n")
}

/// A truth value for each basic class, as bits.
pub type Type = usize;

pub struct Types {
    basics: Vec<Class>,
    /// Whether `:s` is a subproperty of `:r`.
    has_subrole: bool,
    /// By type: the existential restrictions whose filler it is in.
    fills: Vec<usize>,
}

impl Types {
    /// `None` if the classes have more than `most` basic parts.
    pub fn new<'a>(classes: impl IntoIterator<Item = &'a Class>, has_subrole: bool, most: usize) -> Option<Self> {
        let mut basics = CLASSES.map(Class::Named).to_vec();
        classes.into_iter().for_each(|class| class.add_basics(&mut basics));
        let mut types = Self { basics, has_subrole, fills: Vec::new() };
        if types.basics.len() > most {
            return None;
        }
        types.fills = (0..1 << types.basics.len())
            .map(|t| types.mask(|basic| matches!(basic, Class::Some(_, part) if types.is(t, part))))
            .collect();
        Some(types)
    }

    fn mask(&self, test: impl Fn(&Class) -> bool) -> usize {
        self.basics.iter().enumerate().filter(|(_, basic)| test(basic)).map(|(bit, _)| 1 << bit).sum()
    }

    pub fn is(&self, t: Type, class: &Class) -> bool {
        match class {
            Class::Top => true,
            Class::Not(part) => !self.is(t, part),
            Class::And(a, b) => self.is(t, a) && self.is(t, b),
            Class::Or(a, b) => self.is(t, a) || self.is(t, b),
            Class::All(role, part) => !self.is(t, &Class::Some(role, part.negated().into())),
            basic => t >> self.basics.iter().position(|other| other == basic).unwrap() & 1 == 1,
        }
    }

    pub fn obeys(&self, t: Type, (from, to): &Inclusion) -> bool {
        !self.is(t, from) || self.is(t, to)
    }

    /// A test of whether one type may have another as a successor by the role.
    pub fn edge(&self, role: &str, to_nominal: bool) -> impl Fn(Type, Type) -> bool {
        let is_above = |other: &str| other == role || (self.has_subrole && other == ":r");
        let restrictions = self.mask(|basic| matches!(basic, Class::Some(other, _) if is_above(other)));
        let values = self.mask(|basic| to_nominal && matches!(basic, Class::Value(other) if is_above(other)));
        move |from, to| (self.fills[to] & restrictions | values) & !from == 0
    }

    pub fn obeying(&self, tbox: &[Inclusion]) -> Vec<Type> {
        (0..self.fills.len()).filter(|&t| tbox.iter().all(|axiom| self.obeys(t, axiom))).collect()
    }

    /// Of the given types, those that can exist together if the nominal has this one.
    pub fn survivors(&self, mut types: Vec<Type>, nominal: Type) -> Vec<Type> {
        loop {
            let before = types.clone();
            for (bit, basic) in self.basics.iter().enumerate() {
                let (Class::Some(role, _) | Class::Value(role)) = basic else { continue };
                let is_value = matches!(basic, Class::Value(_));
                let edge = self.edge(role, is_value);
                let has_successor = |t| {
                    if is_value {
                        edge(t, nominal)
                    } else {
                        before.iter().any(|&u| self.fills[u] >> bit & 1 == 1 && edge(t, u))
                    }
                };
                types.retain(|&t| t >> bit & 1 == 0 || has_successor(t));
            }
            if types == before {
                return types;
            }
        }
    }
}
