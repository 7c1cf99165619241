"""Closes graphs under OWL 2 RL with owlrl.

Reads a namespace as its argument and a JSON list of Turtle texts on standard input. Prints, for
each text, the facts over that namespace that follow from it, as a JSON list of N-Triples texts.
"""

import json
import sys

import owlrl  # type: ignore[import-untyped]
from rdflib import OWL, RDF, Graph, URIRef
from rdflib.term import Node


def closure(turtle: str, namespace: str) -> str:
    def is_own(term: Node) -> bool:
        return isinstance(term, URIRef) and term.startswith(namespace)

    graph = Graph(store="SimpleMemory").parse(data=turtle, format="turtle")
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)
    return "".join(
        f"<{s}> <{p}> <{o}> .\n"
        for s, p, o in graph
        if is_own(s) and is_own(o)
        if is_own(p) or p == RDF.type or (p == OWL.sameAs and s != o)
    )


if __name__ == "__main__":
    json.dump([closure(text, sys.argv[1]) for text in json.load(sys.stdin)], sys.stdout)
