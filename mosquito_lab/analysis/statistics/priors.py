"""What is believed about a parameter before the data."""

import functools
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...core.language import phrase, say
from ...core.text import figure, listing

_SCORES = np.linspace(-7, 7, 2801)
_NEEDS = {
    "uniform": phrase("A uniform prior needs limits with 0 ≤ low < high, not {first} and {second}."),
    "log_uniform": phrase("A log_uniform prior needs limits with 0 < low < high, not {first} and {second}."),
    "normal": phrase("A normal prior needs a mean of 0 or more and a positive sd, not {first} and {second}."),
    "signed_normal": phrase("A signed_normal prior needs a mean and a positive sd, not {first} and {second}."),
    "log_normal": phrase("A log_normal prior needs a positive median and a positive sd, not {first} and {second}."),
    "gamma": phrase("A gamma prior needs a positive mean and variance, not {first} and {second}."),
    "beta": phrase(
        "A beta prior needs a mean between 0 and 1, and a variance below mean × (1 − mean), not {first} and {second}."
    ),
}
_IN_WORDS = {
    "uniform": phrase("uniform from {first} to {second}"),
    "log_uniform": phrase("log-uniform from {first} to {second}"),
    "normal": phrase("normal, mean {first}, sd {second}, cut at 0"),
    "signed_normal": phrase("normal, mean {first}, sd {second}"),
    "log_normal": phrase("log-normal, median {first}, sd of the logarithm {second}"),
    "gamma": phrase("gamma, mean {first}, variance {second}"),
    "beta": phrase("beta, mean {first}, variance {second}"),
}


@dataclass(frozen=True)
class Prior:
    """A distribution. Make one with a class method. Only `signed_normal` allows values below zero.

    Examples
    --------
    >>> print(Prior.normal(0.1, 0.01))
    normal, mean 0.1, sd 0.01, cut at 0
    >>> Prior.uniform(0, 2).from_score(np.zeros(1)).tolist()
    [1.0]
    """

    family: Literal["uniform", "log_uniform", "normal", "signed_normal", "log_normal", "gamma", "beta"]
    first: float
    second: float

    def __post_init__(self) -> None:
        a, b = self.first, self.second
        valid = {
            "uniform": 0 <= a < b,
            "log_uniform": 0 < a < b,
            "normal": a >= 0 and b > 0,
            "signed_normal": b > 0,
            "log_normal": a > 0 and b > 0,
            "gamma": a > 0 and b > 0,
            "beta": 0 < b < a * (1 - a),
        }
        if not (valid[self.family] and math.isfinite(a + b)):
            raise ValueError(say(_NEEDS[self.family], first=a, second=b))

    @classmethod
    def uniform(cls, low: float, high: float) -> "Prior":
        return cls("uniform", low, high)

    @classmethod
    def log_uniform(cls, low: float, high: float) -> "Prior":
        """Uniform in the logarithm: each doubling is as likely as any other."""
        return cls("log_uniform", low, high)

    @classmethod
    def normal(cls, mean: float, sd: float) -> "Prior":
        """A normal distribution, cut at zero."""
        return cls("normal", mean, sd)

    @classmethod
    def signed_normal(cls, mean: float, sd: float) -> "Prior":
        """A whole normal distribution, for an effect or a trend that may go either way."""
        return cls("signed_normal", mean, sd)

    @classmethod
    def log_normal(cls, median: float, sd: float) -> "Prior":
        """Normal in the natural logarithm, which has this ``sd``."""
        return cls("log_normal", median, sd)

    @classmethod
    def gamma(cls, mean: float, variance: float) -> "Prior":
        return cls("gamma", mean, variance)

    @classmethod
    def beta(cls, mean: float, variance: float) -> "Prior":
        return cls("beta", mean, variance)

    def __repr__(self) -> str:
        return f"ml.Prior.{self.family}({self.first!r}, {self.second!r})"

    def __str__(self) -> str:
        return say(_IN_WORDS[self.family], first=figure(self.first), second=figure(self.second))

    @property
    def support(self) -> tuple[float, float]:
        if self.family.endswith("uniform"):
            return self.first, self.second
        if self.family == "signed_normal":
            return -math.inf, math.inf
        return 0, 1 if self.family == "beta" else math.inf

    def from_score(self, score: np.ndarray) -> np.ndarray:
        """Return the value that lies as far through this prior as ``score`` does through a standard normal."""
        from scipy.special import ndtr, ndtri

        if self.family == "uniform":
            return self.first + (self.second - self.first) * ndtr(score)
        if self.family == "log_uniform":
            return self.first * (self.second / self.first) ** ndtr(score)
        if self.family == "normal":
            return np.maximum(self.first - self.second * ndtri(ndtr(-score) * ndtr(self.first / self.second)), 1e-300)
        if self.family == "signed_normal":
            return self.first + self.second * score
        if self.family == "log_normal":
            return self.first * np.exp(self.second * score)
        return np.exp(np.interp(score, _SCORES, self._log_quantiles))

    def to_score(self, value: float) -> float:
        return float(np.interp(value, self.from_score(_SCORES), _SCORES))

    @functools.cached_property
    def _log_quantiles(self) -> np.ndarray:
        from scipy.special import betaincinv, gammaincinv, ndtr

        mean, variance = self.first, self.second
        if self.family == "gamma":
            quantiles = gammaincinv(mean**2 / variance, ndtr(_SCORES)) * variance / mean
        else:
            size = mean * (1 - mean) / variance - 1
            quantiles = betaincinv(mean * size, (1 - mean) * size, ndtr(_SCORES))
        return np.log(np.maximum(quantiles, 1e-300))


Beliefs = Mapping[str, Prior | float | str]
"""A prior for each parameter. A number fixes it; text such as ``"normal(0.1, 0.02)"`` names a prior."""


def with_changes(defaults: Mapping[str, Prior | float], changes: Beliefs | None) -> dict[str, Prior | float]:
    """Return the default priors with a user's changes, refusing unknown names and unreadable values."""
    priors = dict(defaults)
    for name, belief in (changes or {}).items():
        if name not in defaults:
            raise ValueError(
                say(
                    "There is no prior for {name}. There are priors for {names}.",
                    name=repr(name),
                    names=listing(defaults, 20),
                )
            )
        signed = _may_be_negative(defaults[name])
        priors[name] = belief if isinstance(belief, Prior) else _read(name, str(belief), signed)
        if _may_be_negative(priors[name]) and not signed:
            raise ValueError(say("{name} cannot be negative, so its prior cannot be signed_normal.", name=name))
    return priors


def _may_be_negative(belief: Prior | float) -> bool:
    return isinstance(belief, Prior) and belief.support[0] < 0


def _read(name: str, text: str, signed: bool) -> Prior | float:
    named = re.fullmatch(rf"\s*({'|'.join(_IN_WORDS)})\((.+),(.+)\)\s*", text.lower())
    try:
        numbers = [float(part) for part in (named.groups()[1:] if named else [text])]
    except ValueError:
        numbers = [math.nan]
    if not all(math.isfinite(number) and (signed or number >= 0) for number in numbers):
        raise ValueError(
            say(
                "The prior for {name} must be a number of 0 or more, or like normal(0.1, 0.02), not {text}.",
                name=name,
                text=repr(text),
            )
        )
    return getattr(Prior, named[1])(*numbers) if named else numbers[0]
