"""The exposure equations of a biting survey, and how their results vary between nights, houses and people."""

import numpy as np
import pandas as pd

MEASURES = ("indoor_bites", "outdoor_bites", "people_indoors", "people_in_bed", "people_outdoors")
EXPOSURES = ("exposure_outdoors", "exposure_indoors", "exposure_in_bed")
SHARES = ("indoor_share", "in_bed_share", "crude_indoor_share", "net_user_exposure", "net_user_indoor_share")
RATES = ("bites_per_night", "net_user_bites_per_night")
QUANTITIES = (*SHARES, *RATES)
_BATCHES, _BATCH_SIZE = 20, 200  # 4,000 resamples, a few at a time to bound memory
_KINDS_OF_PEOPLE, _SMALL_STEP = 200, 1e-6


def exposure(means: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return an unprotected person's bites outdoors, indoors (in bed included) and in bed, from the `MEASURES`."""
    indoor_bites, outdoor_bites, people_indoors, people_in_bed, people_outdoors = means
    return outdoor_bites * people_outdoors, indoor_bites * people_indoors, indoor_bites * people_in_bed


def quantities(means: np.ndarray, net_protection: float) -> np.ndarray:
    """Return the `QUANTITIES`, summing over the last axis, which is time. What cannot be known is NaN."""
    outdoors, indoors, in_bed = (bites.sum(axis=-1) for bites in exposure(means))
    total = outdoors + indoors
    caught_indoors, caught_outdoors = means[:2].sum(axis=-1)
    crude = _ratio(caught_indoors, caught_indoors + caught_outdoors)
    stopped = net_protection * in_bed
    left = total - stopped
    with_net = _ratio(left, total), _ratio(indoors - stopped, left)
    return np.array([_ratio(indoors, total), _ratio(in_bed, total), crude, *with_net, total, left])


def peak(hourly: pd.DataFrame) -> tuple[int, int]:
    """Return the hour in which most is caught, and for how many hours the catch stays that high."""
    caught = hourly[["indoor_bites", "outdoor_bites"]].sum(axis=1).to_numpy()
    highest = np.isclose(caught, caught.max())
    hours = hourly["hour"].to_numpy()[highest]
    unbroken = (hours - hours[0]) % 24 == np.arange(len(hours))
    return int(hours[0]), int(unbroken.sum())


def _ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    return np.divide(top, bottom, out=np.full(np.shape(top), np.nan), where=bottom > 0)


class Survey:
    """One series, as the totals of each of the `MEASURES` by night and time of collection.

    Parameters
    ----------
    rows : pandas.DataFrame
        With a ``start`` in minutes since noon, a length in ``minutes``, a ``night`` and any `MEASURES` and efforts.

    Attributes
    ----------
    starts : numpy.ndarray
        The sampled times, in order.
    nights : int
        The number of nights.
    """

    def __init__(self, rows: pd.DataFrame) -> None:
        self.starts, time = np.unique(rows["start"], return_inverse=True)
        night, names = pd.factorize(rows["night"])
        self.nights = len(names)
        values = rows.reindex(columns=list(MEASURES)).to_numpy(dtype=float)
        weights = np.isfinite(values).astype(float)
        for place, effort in enumerate(("indoor_effort", "outdoor_effort")):
            if effort in rows:
                weights[:, place] *= rows[effort].fillna(0).to_numpy()
        self._minutes = rows["minutes"].groupby(time).first().to_numpy()
        totals = np.zeros((self.nights, len(self.starts), 2, len(MEASURES)))
        np.add.at(totals, (night, time), np.stack([np.nan_to_num(values), weights], axis=1))
        # Ordered by content, so that neither the file's row order nor its labels change the resamples.
        totals = totals[np.lexsort(totals.reshape(self.nights, -1).T.round(9))]
        self._totals = totals.transpose(2, 3, 0, 1)  # value or weight, measure, night, time

    def means(self, repeats: np.ndarray | None = None) -> np.ndarray:
        """Return each measure by time, counting each night as often as `repeats` says (by default once)."""
        return self._means((np.ones(self.nights) if repeats is None else repeats) @ self._totals)

    def means_without_each(self) -> np.ndarray:
        """Return each measure by the night that is left out, and by time."""
        return self._means(self._totals.sum(axis=2, keepdims=True) - self._totals)

    def _means(self, totals: np.ndarray) -> np.ndarray:
        values, weights = totals
        means = _ratio(values, weights)
        if means.ndim > 2:
            # A resample can miss an hour that few nights sampled; that hour is unknown, not zero.
            means = np.where(weights > 0, means, self.means()[:, np.newaxis])
        indoor_bites, _, people_indoors, people_in_bed, people_outdoors = means
        in_bed = np.minimum(people_in_bed, people_indoors)
        if np.isfinite(in_bed).any():
            in_bed[np.isnan(in_bed) & (indoor_bites * people_indoors == 0)] = 0  # no bites either way
        means[3], means[4] = in_bed, np.where(np.isnan(people_outdoors), 1 - people_indoors, people_outdoors)
        return means

    def hourly(self) -> pd.DataFrame:
        """Return each clock hour's `MEASURES` and `EXPOSURES`. Within an hour, bites add up and shares average."""
        means = self.means()
        table = pd.DataFrame(dict(zip((*MEASURES, *EXPOSURES), [*means, *exposure(means)], strict=True)))
        shares = ["people_indoors", "people_in_bed"]
        table[shares] = table[shares].mul(self._minutes, axis=0)
        table = table.drop(columns="people_outdoors").assign(minutes=self._minutes)
        hours = table.groupby((self.starts // 60 + 12) % 24, sort=False)
        sums = hours.sum().where(hours.count().eq(hours.size(), axis=0))
        sums[shares] = sums[shares].div(sums.pop("minutes"), axis=0)
        return sums.rename_axis("hour").reset_index()

    def between_nights(self, rng: np.random.Generator, net_protection: float) -> np.ndarray:
        """Return the covariance of the `QUANTITIES` from resampling whole nights, scaled up for their small number."""
        n = self.nights
        repeats = (rng.multinomial(n, np.full(n, 1 / n), _BATCH_SIZE) for _ in range(_BATCHES))
        resamples = np.hstack([quantities(self.means(batch), net_protection) for batch in repeats])
        return pd.DataFrame(resamples.T).cov().to_numpy() * n / (n - 1)

    def between_people(self, net_protection: float) -> np.ndarray:
        """Return the covariance of the `QUANTITIES` that a survey of one person would give.

        Hourly shares do not say who was where. So people are taken to keep one order all night: the first to go in is
        the first in bed, and the last to get up and go out. No other order makes the indoor share vary more.
        """
        means, place_in_order = self.means()[:, np.newaxis], np.arange(_KINDS_OF_PEOPLE)[:, np.newaxis]
        shares = means[2:4]
        indoors, in_bed = np.clip(shares * _KINDS_OF_PEOPLE - place_in_order, 0, 1) - shares
        own_habits = np.stack(np.broadcast_arrays(0, 0, indoors, in_bed, -indoors))
        change = quantities(means + _SMALL_STEP * own_habits, net_protection) - quantities(means, net_protection)
        return np.cov(change / _SMALL_STEP, bias=True)
