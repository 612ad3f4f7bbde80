//! The laws of OWL that rules are instances of.

macro_rules! laws {
    ($($law:ident = $name:literal: $words:literal,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Law { $($law,)* }

        impl Law {
            /// As JSON has it.
            pub fn name(self) -> &'static str {
                match self { $(Self::$law => $name,)* }
            }

            pub fn words(self) -> &'static str {
                match self { $(Self::$law => $words,)* }
            }
        }
    };
}

laws! {
    Stated = "stated": "the axiom says so",
    Subclass = "subclass": "a member of a class is in its superclasses",
    Equivalent = "equivalent": "equivalent classes have the same members",
    Subproperty = "subproperty": "what a property relates, its superproperties relate",
    Inverse = "inverse": "the inverse of a property relates the same pairs turned round",
    Domain = "domain": "the subject of a property is in its domain",
    Range = "range": "the object of a property is in its range",
    Chain = "chain": "a path along the chain gives the property",
    Transitive = "transitive": "a transitive property joins the ends of a path",
    Symmetric = "symmetric": "a symmetric property holds both ways",
    Functional = "functional": "a functional property has one value at most",
    InverseFunctional = "inverse-functional": "a value of an inverse functional property belongs to one thing at most",
    Key = "key": "members of the class that agree on its key are the same",
    Same = "same": "the two names are stated to mean the same",

    Intersection = "intersection": "it is in each of these classes",
    Conjunct = "conjunct": "a member of an intersection is in each of its parts",
    Union = "union": "it is in one of these classes",
    Some = "some": "it has such a value",
    Only = "only": "all its values must be in that class",
    HasValue = "has-value": "it has that value",
    Value = "value": "the members of the class have that value",
    OneOf = "one-of": "it is one of those listed",
    AtMostOne = "max-one": "it may have one such value at most",
    Individual = "individual": "it has a type or a link, so it is an individual",

    Disjoint = "disjoint": "nothing is in two disjoint classes",
    Complement = "complement": "nothing is in a class and in its complement",
    Nothing = "nothing": "owl:Nothing has no member",
    AtMostZero = "max-zero": "it may have no such value",
    DisjointProperties = "disjoint-properties": "disjoint properties relate no pair in common",
    Asymmetric = "asymmetric": "an asymmetric property does not hold both ways",
    Irreflexive = "irreflexive": "an irreflexive property relates nothing to itself",
    Denied = "denied": "a negative assertion denies it",
    Different = "different": "things that are stated to be different are not the same",
    Datatype = "datatype": "the datatype does not have that value",

    Form = "form": "by the form of the class expression",
    Declared = "declared": "every class is below itself and owl:Thing, and every property below itself",
    SubclassChain = "subclass-chain": "a subclass of a subclass is a subclass",
    SubpropertyChain = "subproperty-chain": "a subproperty of a subproperty is a subproperty",
    BothWays = "both-ways": "two terms are equivalent exactly if each is below the other",
    WiderEnd = "wider-end": "a superclass of a domain or a range is one too",
    InheritedEnd = "inherited-end": "a property has the domains and ranges of its superproperties",
    Restriction = "restriction": "of two like restrictions, the one that asks for more is below the other",
}
