"""Asks an endpoint with SPARQLWrapper and rdflib, and compares with what `tacita query` wrote.

Usage: serve_clients.py URL QUERY_FILE EXPECTED_FILE
"""

import io
import json
import sys
from pathlib import Path
from typing import Any

from rdflib import Graph
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from rdflib.query import Result
from SPARQLWrapper import GET, JSON, POST, POSTDIRECTLY, URLENCODED, XML, SPARQLWrapper


def content(result: Result) -> object:
    """The triples, the boolean or the rows."""
    if result.graph is not None:
        return set(result.graph)
    return result.askAnswer if result.type == "ASK" else [dict(row) for row in result.bindings]


def main(url: str, query: str, written: str) -> None:
    is_graph = not written.startswith("{")
    if is_graph:
        expected: object = set(Graph().parse(data=written, format="nt"))
    else:
        expected = content(Result.parse(io.BytesIO(written.encode()), format="json"))

    for method, encoding in [(GET, URLENCODED), (POST, URLENCODED), (POST, POSTDIRECTLY)]:
        wrapper = SPARQLWrapper(url, returnFormat=XML if is_graph else JSON)
        wrapper.setMethod(method)
        wrapper.setRequestMethod(encoding)
        wrapper.setQuery(query)
        answers: Any = wrapper.queryAndConvert()
        assert set(answers) == expected if is_graph else answers == json.loads(written), method

    for store in [
        SPARQLStore(url),
        SPARQLStore(url, method="POST"),
        SPARQLStore(url, method="POST_FORM"),
    ]:
        assert content(store.query(query)) == expected, store.method


if __name__ == "__main__":
    main(sys.argv[1], *(Path(name).read_text(encoding="utf-8") for name in sys.argv[2:]))
