"""The relaxation time t* against the share of sites that are pinned.

A pinned site keeps its particle or its hole for ever. With no pinned site, t* is that of `kascope run`.
"""

import matplotlib.pyplot as plt
import numpy as np

import kascope as ka

MODEL: ka.ModelKeywords = {"side": 10, "rho": 0.7}
SHARES = [0, 0.02, 0.04, 0.06, 0.08, 0.10]
BATCHES = 8

reference = ka.run(**MODEL, replicas=512 * BATCHES, until=10**2.5)
assert reference.t_star is not None
random = np.random.default_rng(1)


def correlation(number: int, share: float) -> np.ndarray:
    """C(t) of one batch, on the sites that are not pinned. Each batch has its own pinned sites."""
    batch = ka.Batch(**MODEL, number=number)
    is_pinned = random.permutation(batch.sites) < share * batch.sites
    batch.pin(is_pinned)
    start = batch.get(~is_pinned)
    density = start.mean()
    shared = []
    for time in reference.t:
        batch.advance(time - batch.time)
        shared.append((batch.get(~is_pinned) & start).mean())
    return np.asarray((np.array(shared) - density**2) / (density * (1 - density)))


def t_star(curve: np.ndarray) -> float:
    """Where C = 1/e, interpolated in log t."""
    after = np.flatnonzero(curve < 1 / np.e)[0]
    return float(np.exp(np.interp(1 / np.e, curve[[after, after - 1]], np.log(reference.t[[after, after - 1]]))))


times = []
errors = []
for share in SHARES:
    curves = np.array([correlation(number, share) for number in range(1, BATCHES + 1)])
    times.append(t_star(curves.mean(axis=0)))
    # The replicas of a batch share their picks, so the jackknife leaves out whole batches.
    left_out = [t_star(np.delete(curves, batch, axis=0).mean(axis=0)) for batch in range(BATCHES)]
    errors.append(np.sqrt((BATCHES - 1) * np.var(left_out)))
    print(f"{share:4.0%} pinned: t* = {times[-1]:.2f} ± {errors[-1]:.2f}")

assert np.isclose(times[0], reference.t_star.value, rtol=1e-9)
assert (np.diff(times) > 0).all()

figure, axes = plt.subplots(figsize=(5, 3.6), layout="constrained")
axes.errorbar(SHARES, times, errors, fmt="o", label="batches with pinned sites")
axes.axhline(reference.t_star.value, color="grey", linestyle=":", label="kascope run")
axes.set(xlabel="share of pinned sites", ylabel="t*", title="Cubic lattice, L = 10, ρ = 0.7")
axes.legend()
figure.savefig("pinning.svg")
