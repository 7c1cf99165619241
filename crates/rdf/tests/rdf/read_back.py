"""Reads each file of a folder with rdflib, and writes its quads beside it as FILE.read."""

import json
import logging
import sys
import warnings
from pathlib import Path

import rdflib
from rdflib import BNode, Dataset, Literal
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.term import Node

FORMATS = {
    ".nt": "nt",
    ".nq": "nquads",
    ".ttl": "turtle",
    ".trig": "trig",
    ".rdf": "xml",
    ".jsonld": "json-ld",
}


def spell(term: Node) -> str:
    """A term in N-Quads. rdflib's own serialisers respell some literals."""
    if isinstance(term, Literal):
        text = json.dumps(str(term), ensure_ascii=False)
        if term.language:
            return f"{text}@{term.language}"
        return f"{text}^^<{term.datatype}>" if term.datatype else text
    return f"_:b{str(term).encode().hex()}" if isinstance(term, BNode) else f"<{term}>"


def n_quads(file: Path) -> str:
    dataset = Dataset()
    dataset.default_graph.parse(data=file.read_bytes(), format=FORMATS[file.suffix])
    lines = []
    for *triple, graph in dataset.quads():
        names = [] if graph is None or graph == DATASET_DEFAULT_GRAPH_ID else [graph]
        lines.append(" ".join(spell(term) for term in [*triple, *names] if term is not None))
    return "".join(f"{line} .\n" for line in lines)


if __name__ == "__main__":
    rdflib.NORMALIZE_LITERALS = False
    # The files hold ill-typed literals on purpose.
    logging.disable()
    warnings.simplefilter("ignore")
    for file in sorted(Path(sys.argv[1]).iterdir()):
        try:
            file.with_name(f"{file.name}.read").write_bytes(n_quads(file).encode())
        except Exception as error:
            error.add_note(file.read_text(encoding="utf-8"))
            raise
