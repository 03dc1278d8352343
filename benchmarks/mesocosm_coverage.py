"""How often the default mesocosm fit's 95% intervals hold the truth, with binomial counts and unknown starts."""

import numpy as np
import pandas as pd

import mosquito_lab as ml


def trial(seed):
    """Fit one simulated experiment, and return each non-zero truth's coverage and error in posterior sds."""
    random = np.random.default_rng(100 + seed)
    start = (
        np.exp(random.uniform(np.log(0.25), np.log(1.5)))
        * np.array([1000, 500, 500, 100])
        * random.uniform(0.6, 1.4, 4)
    )
    truth = ml.Mesocosm(initial_numbers=start, adult_count_variance=1)  # binomial counts have a factor of 1
    fit = ml.fit_mesocosm(truth.experiment(seed), seed=seed, progress=id)
    true = pd.Series({name: getattr(truth, name) for name in fit.priors}).loc[lambda it: it > 0]
    found = fit.summary().set_index("quantity").loc[true.index]
    error = (found.estimate - true) / fit.draws.to_dataframe().std()[true.index]
    return pd.DataFrame({"covered": true.between(found.lower, found.upper), "bias": error, "converged": fit.converged})


if __name__ == "__main__":
    results = pd.concat(map(trial, range(20)))
    print(results.groupby(level=0, sort=False).agg({"covered": "sum", "bias": "mean", "converged": "sum"}).round(2))
    print(f"pooled coverage {results.covered.mean():.1%}")
