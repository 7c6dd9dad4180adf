"""A paper's claim, our test of it, and what came of that."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Optional, Sequence

from .estimates import Estimate

HELD, DIRECTION_ONLY, INCONCLUSIVE, NOT_HELD = "held", "direction only", "inconclusive", "not held"
BEST_FIRST = (HELD, DIRECTION_ONLY, INCONCLUSIVE, NOT_HELD)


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
    found: Estimate


@dataclass
class Claim:
    # A short name that stays the same when the wording changes.
    key: str
    paper: str
    place: str
    statement: str
    unit: str
    # The claim holds if the whole interval lies in this.
    size: Band
    findings: list[Finding]
    # A weaker reading, such as "faster" for "3 times as fast".
    direction: Optional[Band] = None
    # The paper's own figure, if it gives one.
    quoted: Optional[float] = None
    # Entries that ran, but for which the figure could not be taken.
    unmeasured: Sequence[str] = ()

    def verdict_on(self, found: Estimate) -> str:
        if found.doubt:
            return INCONCLUSIVE
        if self.size.holds(found):
            return HELD
        if self.direction and self.direction.holds(found):
            return DIRECTION_ONLY
        return NOT_HELD if self.size.excludes(found) else INCONCLUSIVE

    @property
    def verdict(self) -> str:
        """The worst verdict among its findings."""
        verdicts = [self.verdict_on(finding.found) for finding in self.findings]
        verdicts += [INCONCLUSIVE] * len(self.unmeasured)
        return max(verdicts, key=BEST_FIRST.index, default=INCONCLUSIVE)
