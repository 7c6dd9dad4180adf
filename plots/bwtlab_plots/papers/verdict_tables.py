"""The claims beside our measurements, as tables."""

from collections import Counter
from typing import Iterator

from ..formats import Table
from ..wording import three_digits
from .estimates import Estimate
from .lookup import symbols
from .verdicts import AS_LISTED, INCONCLUSIVE, NO_VERDICT, Claim, Finding

HEADER = ["Where", "The paper's claim", "Our test", "Entry and data", "n", "Measured", "Verdict"]


def with_interval(found: Estimate) -> str:
    value, low, high = map(three_digits, found[:3])
    return value if low == high else f"{value} ({low} to {high})"


def sizes_of(finding: Finding) -> str:
    return " to ".join(dict.fromkeys(map(symbols, (finding.sizes[0], finding.sizes[-1]))))


def verdict_cell(claim: Claim, finding: Finding) -> str:
    """In parentheses if it has no effect on the claim's."""
    verdict, doubt = claim.verdict_on(finding.found), finding.found.doubt
    if verdict == INCONCLUSIVE and doubt:
        verdict += f": {doubt}"
    return verdict if claim.counts(finding) or verdict == NO_VERDICT else f"({verdict})"


def rows_of(claim: Claim) -> Iterator[list[str]]:
    """The judges come first. Sizes with one verdict share a row."""
    test = " ".join(str(part) for part in (claim.size, claim.unit) if part)
    test += f"; direction: {claim.direction}" * bool(claim.direction)
    alike: dict[tuple[str, str], list[Finding]] = {}
    for one in sorted(claim.findings, key=lambda one: not claim.counts(one)):
        key = f"{one.algorithm}, {one.where}", verdict_cell(claim, one)
        alike.setdefault(key, []).append(one)
    missing = NO_VERDICT if claim.size is None else INCONCLUSIVE
    rows = [[name, "", "", f"{missing}: not measured"]
            for name in claim.unmeasured or [""] * (not alike)]
    rows += (
        [what, "; ".join(map(sizes_of, own)), "; ".join(with_interval(one.found) for one in own),
         verdict] for (what, verdict), own in alike.items())
    for at, row in enumerate(rows):
        yield [*([""] * 3 if at else [claim.place, claim.statement, test]), *row]


def tally(claims: list[Claim]) -> str:
    counts = Counter(claim.verdict for claim in claims)
    listed = ", ".join(
        f"{verdict}: {counts[verdict]}" for verdict in AS_LISTED if counts[verdict])
    return (
        f"Of {len(claims)} claims, {listed}. "
        "A claim that was tested several times counts by its worst result")


def claim_tables(claims: list[Claim], notes: list[str]) -> list[Table]:
    """One for each paper."""
    papers: dict[str, list[Claim]] = {}
    for claim in claims:
        papers.setdefault(claim.paper, []).append(claim)
    tables = [
        Table(paper, [HEADER, *(row for claim in own for row in rows_of(claim))], [tally(own)],
              words=len(HEADER)) for paper, own in papers.items()]
    tables[0].notes += notes
    return tables
