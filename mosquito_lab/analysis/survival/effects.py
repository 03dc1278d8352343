"""What a treatment's excess deaths would do in the feeding-cycle model, and how sure that is.

The functions take the two groups' `life_tables`, at whole days.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...core.biodemography import ratio
from ...core.chance import Random, steady_random
from ...core.draws import TAIL, limits
from ...core.model import Values
from ...models import FeedingCycle
from ...models.biopesticide import equations
from ..handover import DRAWS
from ..statistics.clusters import Spread, jackknife, satterthwaite, student
from .curves import daily_rates, excess_rates, with_tail

OUTCOMES = ("transmission_reduction", "selection_coefficient")
_RESAMPLES, _SCREENING_DRAWS, _SMALL_STEP = 1000, 400, 0.01
_LARGEST_LOG_FACTOR = 10  # by which a draw multiplies a group's death rates; Student's t with two cages has no bound


def run(model: FeedingCycle, rates: np.ndarray) -> np.ndarray:
    """Return the `OUTCOMES` as columns, for each row of daily death rates."""
    p = Values(**model._plain_values() | {"fungal_death_rates": _within_bounds(rates)})
    results = equations.summary(p, *equations.cohorts(p))
    return np.column_stack([results[name] for name in OUTCOMES])


def _within_bounds(rates: np.ndarray) -> np.ndarray:
    return np.clip(rates, *FeedingCycle.declarations()["fungal_death_rates"].bounds)


def _log_left(shares: np.ndarray) -> np.ndarray:
    return np.log(np.maximum(1 - shares, 1e-12))


def _scores(model: FeedingCycle, rates: np.ndarray) -> np.ndarray:
    """Sum up each row of rates in one number: the logarithm of the transmission that it leaves."""
    return np.nan_to_num(_log_left(run(model, rates)[:, 0]))


def _in_order(cages: np.ndarray) -> np.ndarray:
    """Sort cages by their content, so that their order in a file cannot move a limit."""
    return np.array(sorted(cages, key=np.ndarray.tolist))


@dataclass(frozen=True)
class Excess:
    """A treatment's daily excess death ``rates``, of which the last holds from then on, and their uncertainty.

    Attributes
    ----------
    spread : Spread or None
        That of the score (see `_scores`), of the treated group's part in it, and of each rate.
    parts : numpy.ndarray
        The two rows that add up to the rates: the treated group's own, and the control's with a minus sign.
    slopes : numpy.ndarray
        How the score changes with the logarithm of each part. With zeros, errors are only added.
    """

    rates: np.ndarray
    spread: Spread | None
    parts: np.ndarray
    slopes: np.ndarray

    def draw(self, count: int, random: Random, widening: float = 1) -> np.ndarray:
        """Return rows of rates, as from cages that are given random weights and widened to Student's t."""
        from scipy.stats import t

        assert self.spread
        errors, covariance = self.spread.draws(count, random), self.spread.covariance
        # In the direction that moves the score, use evenly spaced quantiles. The limits then hardly depend on luck.
        chances = (errors[:, 0].argsort().argsort() + 0.5) / count
        even = self.spread.error[0] * t.ppf(chances, self.spread.df)
        errors = widening * (errors + np.outer(even - errors[:, 0], ratio(covariance[0], covariance[0, 0])))
        # Cages differ by a factor, so a group's rates are multiplied by exp(x) where the error says 1 + x. Otherwise
        # a deadly treatment with a few unlike cages would be drawn as having fewer deaths than none.
        by_group = np.column_stack([errors[:, 1], errors[:, 0] - errors[:, 1]])
        x = ratio(by_group, self.slopes).clip(-_LARGEST_LOG_FACTOR, _LARGEST_LOG_FACTOR)
        return _within_bounds(self.rates + errors[:, 2:] + (np.expm1(x) - x) @ self.parts)


@dataclass(frozen=True)
class Effect:
    """An `Excess` in a model.

    ``outcomes`` has a column for each of the `OUTCOMES`. Its rows are the estimate, its lower and upper limits, and
    the estimate if deaths stop with the assay.
    """

    model: FeedingCycle
    excess: Excess
    outcomes: np.ndarray

    def limits_among(self, treatments: int, seed: int | None) -> tuple[float, float]:
        """Return limits of the fall in transmission that hold for so many treatments at once (Bonferroni)."""
        from scipy.stats import t

        lower, upper = self.outcomes[1:3, 0]
        if treatments == 1 or not (spread := self.excess.spread):
            return lower, upper
        widening = t.isf(TAIL / treatments, spread.df) / student(spread.df)
        wider = limits(run(self.model, self.excess.draw(_SCREENING_DRAWS, steady_random(seed), widening)))[:, 0]
        return min(lower, wider[0]), max(upper, wider[1])


def signed_effect(model: FeedingCycle, splits: Mapping[str, tuple[np.ndarray, np.ndarray]], seed: int | None) -> Effect:
    """Let the excess go below zero, and take the wider of the cages' jackknife and the mosquitoes' own chance."""
    treated, control = next(iter(splits.values()))
    pooled = treated.sum(axis=0), control.sum(axis=0)
    (held, last), (dropped, _) = (excess_rates(*pooled, zero_tail=it, signed=True) for it in (False, True))
    rates = _within_bounds(held[: last + 1])
    spreads = [_between_cages(model, len(rates), header, *split) for header, split in splits.items()]
    spread = max([_between_mosquitoes(model, rates, *pooled), *filter(None, spreads)], key=lambda it: it.half_width[0])
    parts = np.array([sign * daily_rates(it, last)[: last + 1] for sign, it in zip((1, -1), pooled, strict=True)])
    excess = Excess(rates, spread, parts, _slopes(model, rates, parts))
    estimate, zero_tail = run(model, np.array([rates, dropped[: last + 1]]))
    lower, upper = limits(run(model, excess.draw(DRAWS, steady_random(seed))))
    outcomes = [estimate, np.minimum(lower, estimate), np.maximum(upper, estimate), zero_tail]
    return Effect(model, excess, np.array(outcomes))


def _slopes(model: FeedingCycle, rates: np.ndarray, changes: np.ndarray) -> np.ndarray:
    """Return how fast the score moves with each row of changes in the rates."""
    scores = _scores(model, np.vstack([rates, rates + _SMALL_STEP * changes]))
    return (scores[1:] - scores[0]) / _SMALL_STEP


def _columns(scores: np.ndarray, rates: np.ndarray, is_treated: bool) -> np.ndarray:
    """Lay out one group's scores and rates as `Excess.spread` has them."""
    return np.column_stack([scores, scores * is_treated, rates])


def _between_cages(
    model: FeedingCycle, days: int, header: str, treated: np.ndarray, control: np.ndarray
) -> Spread | None:
    """Leave out each cage in turn. Treated cages usually differ more, so each group has its own variance."""
    ours, theirs = treated.sum(axis=0), control.sum(axis=0)
    sides = []
    for is_treated, tables in (
        (True, (ours - _in_order(treated), theirs)),
        (False, (ours, theirs - _in_order(control))),
    ):
        refits = excess_rates(*tables, signed=True)[0][:, :days]
        if (side := jackknife(_columns(_scores(model, refits), refits, is_treated), fewest=2)) is None:
            return None
        sides.append(side)
    _, df = satterthwaite((it.covariance[0, 0], it.df) for it in sides)
    return Spread(sides[0].covariance + sides[1].covariance, df, header, min(len(treated), len(control)))


def _between_mosquitoes(model: FeedingCycle, rates: np.ndarray, treated: np.ndarray, control: np.ndarray) -> Spread:
    """Return the ordinary spread, in which each day's rate has Greenwood's variance and is independent of the rest."""
    last, sides = len(rates) - 1, []
    for table in (treated, control):
        deaths, at_risk = table[:, : last + 1]
        deaths = deaths + 0.5 / (last + 1)  # half a death in all, since a group with none could have had some
        variance = ratio(deaths, at_risk * np.maximum(at_risk - deaths, 0.5))
        by_day = np.append(variance[1:], 0)
        by_day[0] += variance[0]  # deaths at the very start count in the first day
        errors = with_tail(np.diag(np.sqrt(by_day)), np.array([last]))
        sides.append(_columns(_slopes(model, rates, errors), errors, table is treated))
    deviations = np.vstack(sides)
    return Spread(deviations.T @ deviations)


def textbook_effect(
    model: FeedingCycle, treated: np.ndarray, control: np.ndarray, random: np.random.Generator
) -> Effect:
    """Keep the excess from falling, and take limits from resampling the cages. No outcome goes below zero."""

    def resample(cages: np.ndarray) -> np.ndarray:
        picks = random.multinomial(len(cages), np.full(len(cages), 1 / len(cages)), _RESAMPLES)
        return np.tensordot(picks, _in_order(cages), axes=1)

    pooled, cages = (treated.sum(axis=0), control.sum(axis=0)), min(len(treated), len(control))
    (held, last), (dropped, _) = excess_rates(*pooled), excess_rates(*pooled, zero_tail=True)
    estimate, zero_tail = np.maximum(run(model, np.array([held, dropped])), 0)
    spread, ends = None, np.full((2, len(OUTCOMES)), np.nan)
    if cages > 1:
        resampled = excess_rates(resample(treated), resample(control))[0][:, : last + 1]
        left, for_few_cages = _log_left(np.maximum(run(model, resampled), 0)), cages / (cages - 1)
        reach = student(cages - 1) * left.std(axis=0) * np.sqrt(for_few_cages)
        ends = np.maximum(1 - (1 - estimate) * np.exp([reach, -reach]), 0)
        columns = _columns(np.nan_to_num(left[:, 0]), resampled, True)
        spread = Spread(np.cov(columns.T, bias=True) * for_few_cages, cages - 1)
    excess = Excess(held[: last + 1], spread, np.zeros((2, last + 1)), np.zeros(2))
    return Effect(model, excess, np.vstack([estimate, ends, zero_tail]))
