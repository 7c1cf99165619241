"""Policies with conditions, for the university data and for a thesaurus."""

import re
from random import Random

from .shapes import Shape
from .vocabulary import Rule

THESAURUS_DEPTH = 20
BODY = re.compile(r"^HIDE +\{ (.*) \}$", re.MULTILINE)


def with_conditions(policy: str) -> str:
    """Keeps the first property pattern of each body in HIDE, and moves the others to WHEN."""

    def split(body: re.Match[str]) -> str:
        secret, *condition = sorted(body[1].split(" . "), key=lambda pattern: " a " in pattern)
        return f"HIDE {{ {secret} }} WHEN {{ {' . '.join(condition)} }}" if condition else body[0]

    return BODY.sub(split, policy)


def all_about(policy: str, members: str) -> str:
    """One rule that hides all about the members of a class, with the prefixes of the policy."""
    prefixes = policy.partition("RULE")[0]
    return f"{prefixes}RULE all HIDE {{ ?x ?property ?value }} WHEN {{ ?x a {members} }}\n"


def thesaurus(concepts: int, coded: int, has_condition: int) -> Shape:
    """Levels of equal width, each concept under a random one of the level above, and facts that
    are coded with them. The condition covers the concepts under half of the top level."""
    condition = "?code :broader+ :sensitive" if has_condition else ""
    shape = Shape([Rule("codes", "?x :coded ?code", condition=condition)])
    random, width = Random(1), concepts // THESAURUS_DEPTH
    is_sensitive = [top % 2 == 0 for top in range(width)]
    for top in range(width):
        shape.add(f"c{top}", "broader", "sensitive" if is_sensitive[top] else "ordinary")
    for concept in range(width, concepts):
        parent = (concept // width - 1) * width + random.randrange(width)
        is_sensitive.append(is_sensitive[parent])
        shape.add(f"c{concept}", "broader", f"c{parent}")
    for record in range(coded):
        code = random.randrange(concepts)
        shape.add(f"r{record}", "coded", f"c{code}", bool(has_condition) and not is_sensitive[code])
    return shape
