"""Writes generated ontologies, and policies in both forms."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

NAMESPACE = "http://example.org/schema#"
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
PREFIX = f"PREFIX : <{NAMESPACE}>\n"
PREFIXES = f"""{PREFIX}PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
"""


def iri(name: str) -> str:
    return f"<{NAMESPACE}{name}>"


@dataclass(frozen=True)
class Rule:
    """Patterns are whole triples between " . ", with existentials written as `_:name`."""

    name: str
    body: str
    head: str = ""
    condition: str = ""

    def as_text(self) -> str:
        when = f"WHEN   {{ {self.condition} }}\n" if self.condition else ""
        unless = f"UNLESS {{ {self.head} }}\n" if self.head else ""
        return f"\nRULE {self.name}\nHIDE   {{ {self.body} }}\n{when}{unless}"

    def as_json(self) -> dict[str, str]:
        head = self.query(self.head) if self.head else "false"
        return {"name": self.name, "body": self.query(self.body), "head": head}

    def query(self, pattern: str) -> str:
        def terms(words: Iterable[str]) -> str:
            return ",".join(word.removeprefix("?").removeprefix("_:") for word in words)

        named = {word for word in pattern.split() if word[0] == "?"} & set(self.body.split())
        atoms = (
            f"{o}({terms([s])})" if p == "a" else f"{p}({terms([s, o])})"
            for s, p, o in map(str.split, pattern.split(" . "))
        )
        return f"Q({terms(sorted(named))}) :- {', '.join(atoms)}."


def write_schema(folder: Path, axioms: str, rules: list[Rule]) -> None:
    (folder / "ontology.ttl").write_text(PREFIXES + axioms)
    (folder / "rules.policy").write_text(PREFIX + "".join(rule.as_text() for rule in rules))
    if any(rule.condition for rule in rules):
        return  # The JSON form has no conditions.
    document = {"prefixes": {"": NAMESPACE}, "rules": [rule.as_json() for rule in rules]}
    (folder / "policy.json").write_text(json.dumps(document, indent=2))
