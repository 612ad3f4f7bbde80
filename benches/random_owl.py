"""Small random ontologies with every constructor of OWL 2 DL, in the functional syntax: random_owl.py SEED.

They keep to the global restrictions: only `t` and `u` are given by chains, and nothing counts them.
"""

import random
import sys
from collections.abc import Callable

CLASSES = [":A", ":B", ":C", ":D"]
SIMPLE = [":p", ":q", ":r"]
COMPLEX = [":t", ":u"]
DATA = [":d", ":e"]
INDIVIDUALS = [":a", ":b", ":c"]
INTEGERS = [f'"{number}"^^xsd:integer' for number in range(4)]
LITERALS = [*INTEGERS, '"1.5"^^xsd:decimal', '"true"^^xsd:boolean', '"false"^^xsd:boolean', '"x"', '"1.0"^^xsd:float']
DATATYPES = ["xsd:integer", "xsd:decimal", "xsd:boolean", "xsd:string", "xsd:nonNegativeInteger", "rdfs:Literal"]
CHAINS = [
    "TransitiveObjectProperty(:t)",
    "TransitiveObjectProperty(:u)",
    "SubObjectPropertyOf(:t :u)",
    "SymmetricObjectProperty(:t)",
]


class Generator:
    """Each ontology leans on a few constructs, so that they meet each other."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.class_weights = [self.random.choice((0, 1, 1, 4)) + 0.05 for _ in range(13)]
        self.axiom_weights = [12, 4, 4, 3, *(self.random.choice((0.1, 0.5, 2)) for _ in range(16))]
        self.simple = SIMPLE[: self.random.randint(1, 3)]

    def some_of(self, make: Callable[[], str]) -> str:
        """Two or three that differ."""
        parts = {make(): None}
        while len(parts) < 2 or (len(parts) < 3 and self.random.random() < 0.2):
            parts[make()] = None
        return " ".join(parts)

    def role(self, names: list[str] | None = None) -> str:
        name = self.random.choice(names or self.simple)
        return f"ObjectInverseOf({name})" if self.random.random() < 0.3 else name

    def any_role(self) -> str:
        return self.role(self.simple * 2 + COMPLEX)

    def individual(self) -> str:
        return self.random.choice(INDIVIDUALS)

    def literal(self) -> str:
        return self.random.choice(LITERALS)

    def data_range(self, depth: int = 1) -> str:
        low, high = sorted(self.random.choices(INTEGERS, k=2))
        kinds: list[Callable[[], str]] = [
            lambda: self.random.choice(DATATYPES),
            lambda: f"DataOneOf({self.some_of(self.literal)})",
            lambda: f"DatatypeRestriction(xsd:integer xsd:minInclusive {low} xsd:maxInclusive {high})",
            lambda: f"DatatypeRestriction({self.random.choice(DATATYPES[:2])} xsd:minExclusive {low})",
            lambda: f"DataComplementOf({self.data_range(0)})",
            lambda: f"DataUnionOf({self.some_of(lambda: self.data_range(0))})",
            lambda: f"DataIntersectionOf({self.some_of(lambda: self.data_range(0))})",
        ]
        return self.random.choice(kinds if depth else kinds[:4])()

    def expression(self, depth: int = 2) -> str:
        if depth == 0 or self.random.random() < 0.3:
            return self.random.choice(CLASSES * 3 + ["owl:Thing"])

        def part() -> str:
            return self.expression(depth - 1)

        choose, data = self.random.choice, self.random.choice(DATA)
        bound = f"{choose(('Min', 'Max', 'Max', 'Exact'))}Cardinality({choose((0, 1, 1, 1, 2, 2, 3))}"
        kinds: list[Callable[[], str]] = [
            lambda: f"ObjectIntersectionOf({self.some_of(part)})",
            lambda: f"ObjectUnionOf({self.some_of(part)})",
            lambda: f"ObjectComplementOf({part()})",
            lambda: f"ObjectSomeValuesFrom({self.any_role()} {part()})",
            lambda: f"ObjectAllValuesFrom({self.any_role()} {part()})",
            lambda: f"Object{bound} {self.role()} {choose((part(), ''))})",
            lambda: f"ObjectOneOf({choose((self.individual(), self.some_of(self.individual)))})",
            lambda: f"ObjectHasValue({self.any_role()} {self.individual()})",
            lambda: f"ObjectHasSelf({self.role()})",
            lambda: f"Data{choose(('Some', 'All'))}ValuesFrom({data} {self.data_range()})",
            lambda: f"DataHasValue({data} {self.literal()})",
            lambda: f"Data{bound} {data} {choose((self.data_range(), ''))})",
            lambda: f"Object{choose(('Some', 'All'))}ValuesFrom({choose([*SIMPLE, 'owl:topObjectProperty'])} {part()})",
        ]
        return self.random.choices(kinds, self.class_weights)[0]()

    def chain(self) -> str:
        result = self.random.choice(COMPLEX)
        steps = [self.role(self.simple + [":t"] * (result == ":u")) for _ in range(2)]
        steps = self.random.choice([steps, [result, steps[0]], [steps[0], result], [*steps, steps[0]]])
        return f"SubObjectPropertyOf(ObjectPropertyChain({' '.join(steps)}) {result})"

    def axiom(self) -> str:
        choose, expression, individual = self.random.choice, self.expression, self.individual
        traits = ("Functional", "InverseFunctional") * 2 + ("Symmetric", "Asymmetric", "Reflexive", "Irreflexive")
        kinds: list[Callable[[], str]] = [
            lambda: f"SubClassOf({choose((choose(CLASSES), expression()))} {expression(3)})",
            lambda: f"EquivalentClasses({choose(CLASSES)} ObjectIntersectionOf({self.some_of(expression)}))",
            lambda: f"ClassAssertion({expression()} {individual()})",
            lambda: f"ObjectPropertyAssertion({self.any_role()} {individual()} {individual()})",
            lambda: f"DisjointClasses({self.some_of(lambda: choose(CLASSES))})",
            lambda: f"DisjointUnion({choose(CLASSES)} {self.some_of(lambda: choose(CLASSES))})",
            lambda: f"ObjectProperty{choose(('Domain', 'Range'))}({self.any_role()} {expression(1)})",
            lambda: f"SubObjectPropertyOf({self.role(SIMPLE)} {self.any_role()})",
            lambda: f"{choose(('Inverse', 'Equivalent', 'Disjoint'))}ObjectProperties({' '.join(self.pair(SIMPLE))})",
            lambda: f"{choose(traits)}ObjectProperty({choose(self.simple)})",
            lambda: choose(CHAINS),
            self.chain,
            lambda: f"{choose(('SameIndividual', 'DifferentIndividuals'))}({' '.join(self.pair(INDIVIDUALS))})",
            lambda: f"DifferentIndividuals({self.some_of(individual)})",
            lambda: f"NegativeObjectPropertyAssertion({self.any_role()} {individual()} {individual()})",
            lambda: (
                f"{choose(('', '', 'Negative'))}DataPropertyAssertion({choose(DATA)} {individual()} {self.literal()})"
            ),
            lambda: f"DataPropertyRange({choose(DATA)} {self.data_range()})",
            lambda: f"DataPropertyDomain({choose(DATA)} {expression(1)})",
            lambda: choose(["FunctionalDataProperty(:d)", "SubDataPropertyOf(:e :d)", "DisjointDataProperties(:d :e)"]),
            lambda: f"HasKey({expression(1)} {choose(('(:p) ()', '() (:d)', '(:p) (:d)'))})",
        ]
        return self.random.choices(kinds, self.axiom_weights)[0]()

    def pair(self, names: list[str]) -> list[str]:
        return self.random.sample(names, 2)


def ontology(seed: int) -> str:
    generator = Generator(seed)
    kinds = {"Class": CLASSES, "ObjectProperty": SIMPLE + COMPLEX, "DataProperty": DATA, "NamedIndividual": INDIVIDUALS}
    lines = [f"Declaration({kind}({name}))" for kind, names in kinds.items() for name in names]
    lines += [generator.axiom() for _ in range(generator.random.randint(3, 12))]
    return "Prefix(:=<urn:x:>)\nOntology(\n" + "\n".join(lines) + "\n)\n"


if __name__ == "__main__":
    sys.stdout.write(ontology(int(sys.argv[1])))
