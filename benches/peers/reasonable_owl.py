"""Loads a file into reasonable and reasons, writing nothing unless asked: reasonable_owl.py FILE [--write]"""

import sys

import reasonable

reasoner = reasonable.PyReasoner()
reasoner.load_file(sys.argv[1])
triples = reasoner.reason()
if "--write" in sys.argv:
    sys.stdout.writelines(" ".join(term.n3() for term in triple) + " .\n" for triple in triples)
