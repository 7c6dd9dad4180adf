"""A paper's claim, our test of it, and what came of that."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Optional, Sequence

from .estimates import Estimate

HELD, DIRECTION_ONLY, INCONCLUSIVE, NOT_HELD = "held", "direction only", "inconclusive", "not held"
CONSISTENT, NOT_CONSISTENT = "consistent", "not consistent"
NOT_TESTABLE, NO_VERDICT = "not testable at this size", "no verdict"
# The first two give way to any test that could be made.
BEST_FIRST = (
    NO_VERDICT, NOT_TESTABLE, HELD, CONSISTENT, DIRECTION_ONLY, INCONCLUSIVE, NOT_HELD,
    NOT_CONSISTENT)
# As tallies list them: those two come last.
AS_LISTED = BEST_FIRST[2:] + BEST_FIRST[1::-1]


class Band(NamedTuple):
    low: float = -math.inf
    high: float = math.inf

    def holds(self, found: Estimate) -> bool:
        return self.low <= found.low and found.high <= self.high

    def excludes(self, found: Estimate) -> bool:
        return found.high < self.low or self.high < found.low

    def __str__(self) -> str:
        if math.isinf(self.low):
            return f"at most {self.high:.3g}"
        if math.isinf(self.high):
            return f"at least {self.low:.3g}"
        return f"{self.low:.3g} to {self.high:.3g}"


def around(quoted: float, share: float) -> Band:
    return Band(quoted * (1 - share), quoted * (1 + share))


class Finding(NamedTuple):
    algorithm: str
    # The dataset, and whatever else tells it from the claim's other findings.
    where: str
    # Each n that it rests on, ascending.
    sizes: Sequence[int]
    found: Estimate


@dataclass
class Claim:
    # A short name that stays the same when the wording changes.
    key: str
    paper: str
    place: str
    statement: str
    unit: str
    # The claim holds if the whole interval lies in this. Without one it is only reported.
    size: Optional[Band]
    findings: list[Finding]
    # A weaker reading, such as "faster" for "3 times as fast".
    direction: Optional[Band] = None
    # The paper's own figure, if it gives one.
    quoted: Optional[float] = None
    # The authors' programs. If there are any, other entries are only shown beside them.
    judges: Sequence[str] = ()
    # No measurement can prove a bound, so it is at best consistent.
    is_bound: bool = False

    def counts(self, finding: Finding) -> bool:
        return not self.judges or finding.algorithm in self.judges

    @property
    def unmeasured(self) -> list[str]:
        """The judges that have no finding."""
        return sorted(set(self.judges) - {finding.algorithm for finding in self.findings})

    def verdict_on(self, found: Estimate) -> str:
        if self.size is None:
            return NO_VERDICT
        if found.doubt:
            return NOT_TESTABLE if found.doubt == NOT_TESTABLE else INCONCLUSIVE
        if self.size.holds(found):
            return CONSISTENT if self.is_bound else HELD
        if self.direction and self.direction.holds(found):
            return DIRECTION_ONLY
        if self.size.excludes(found):
            return NOT_CONSISTENT if self.is_bound else NOT_HELD
        return INCONCLUSIVE

    @property
    def verdict(self) -> str:
        """The worst verdict among the findings that count."""
        if self.size is None:
            return NO_VERDICT
        verdicts = [self.verdict_on(one.found) for one in self.findings if self.counts(one)]
        verdicts += [INCONCLUSIVE] * len(self.unmeasured)
        return max(verdicts, key=BEST_FIRST.index, default=INCONCLUSIVE)


def bound(
    key: str, paper: str, place: str, statement: str, unit: str, most: float,
    findings: list[Finding],
) -> Claim:
    return Claim(key, paper, place, statement, unit, Band(high=most), findings, is_bound=True)
