"""A measured value with its interval: a ratio, an exponent, or a growth of memory."""

import math
import statistics
from typing import NamedTuple, Sequence

from ..ratios import Ratio, paired_ratio, unpaired_ratio

# The kernel counts resident memory in batches, so a peak is only good to about this.
PEAK_ERROR = 128 << 10
# For each value of a setting, what each repetition measured.
Samples = Sequence[tuple[float, Sequence[float]]]


class Estimate(NamedTuple):
    value: float
    low: float
    high: float
    # Why no verdict can rest on it, if none can.
    doubt: str = ""

    def scaled(self, factor: float, added: float = 0) -> "Estimate":
        """`factor` is above 0."""
        value, low, high = (factor * own + added for own in self[:3])
        return Estimate(value, low, high, self.doubt)


def exactly(value: float) -> Estimate:
    return Estimate(value, value, value)


def doubtful(value: float, why: str) -> Estimate:
    return Estimate(value, value, value, why)


def of_ratio(ratio: Ratio) -> Estimate:
    if ratio.low is None or ratio.high is None:
        return doubtful(ratio.value, "one run")
    return Estimate(ratio.value, ratio.low, ratio.high)


def mean(values: Sequence[float]) -> Estimate:
    """The geometric one."""
    return of_ratio(paired_ratio(values, [1] * len(values)))


def ratio_apart(above: Sequence[float], below: Sequence[float]) -> Estimate:
    """Of runs in different workloads."""
    return of_ratio(unpaired_ratio(above, below))


def weights(xs: Sequence[float]) -> list[float]:
    """The slope of the least-squares line is the sum of the values times these."""
    centred = [x - statistics.fmean(xs) for x in xs]
    return [x / math.fsum(own * own for own in centred) for x in centred]


def slope(xs: Sequence[float], ys: Sequence[float]) -> float:
    return math.fsum(weight * y for weight, y in zip(weights(xs), ys))


def counted_exponent(samples: Samples) -> Estimate:
    """The p of y = c x^p. Counts are the same in every run, so it has no interval."""
    found = slope([math.log(x) for x, _ in samples], [math.log(max(ys)) for _, ys in samples])
    # A constant must show as 0, whatever the rounding errors and their sign.
    return exactly(round(found, 3) + 0.0)


def growth(samples: Samples, error: float = PEAK_ERROR) -> Estimate:
    """Bytes for each unit of the setting. The interval holds every slope that sizes within the
    range of the runs, and `error` beyond it, could give."""
    xs = [x for x, _ in samples]
    middles = [(min(sizes) + max(sizes)) / 2 for _, sizes in samples]
    reach = math.fsum(
        abs(weight) * (error + (max(sizes) - min(sizes)) / 2)
        for weight, (_, sizes) in zip(weights(xs), samples))
    value = slope(xs, middles)
    return Estimate(value, value - reach, value + reach)
