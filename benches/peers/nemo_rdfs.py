"""Close a Turtle file under ρdf with Nemo: nemo_rdfs.py INPUT OUTPUT"""

import sys
from pathlib import Path

from nmo_python import NemoEngine, NemoOutputManager, load_string

# The schema has predicates of its own, so that no rule joins the whole graph with itself.
RULES = """
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@import input :- turtle { resource = "INPUT" } .
sc(?a, ?b) :- input(?a, rdfs:subClassOf, ?b) .
sp(?a, ?b) :- input(?a, rdfs:subPropertyOf, ?b) .
dom(?a, ?b) :- input(?a, rdfs:domain, ?b) .
range(?a, ?b) :- input(?a, rdfs:range, ?b) .
sc(?a, ?c) :- sc(?a, ?b), sc(?b, ?c) .
sp(?a, ?c) :- sp(?a, ?b), sp(?b, ?c) .
fact(?x, ?p, ?y) :- input(?x, ?p, ?y) .
fact(?x, ?q, ?y) :- input(?x, ?p, ?y), sp(?p, ?q) .
type(?x, ?c) :- input(?x, rdf:type, ?c) .
type(?x, ?c) :- fact(?x, ?p, ?y), dom(?p, ?c) .
type(?y, ?c) :- fact(?x, ?p, ?y), range(?p, ?c) .
type(?x, ?d) :- type(?x, ?c), sc(?c, ?d) .
closure(?x, ?p, ?y) :- fact(?x, ?p, ?y) .
closure(?x, rdf:type, ?c) :- type(?x, ?c) .
closure(?a, rdfs:subClassOf, ?b) :- sc(?a, ?b) .
closure(?a, rdfs:subPropertyOf, ?b) :- sp(?a, ?b) .
@export closure :- ntriples { resource = "OUTPUT" } .
"""


def main(source: Path, target: Path) -> None:
    engine = NemoEngine(load_string(RULES.replace("INPUT", str(source)).replace("OUTPUT", target.name)))
    engine.reason()
    engine.write_result("closure", NemoOutputManager(str(target.parent), overwrite=True))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
