"""The model on the triangular lattice, which kascope does not have, from a table of neighbours.

A lattice of 4 × 4 sites is small enough to be solved by its master equation, which checks the result.
"""

from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np

import kascope as ka

SIDE = 4
SITES = SIDE * SIDE
PARTICLES = 6
LIMIT = 2
TIMES = 10 ** (np.arange(-10, 14, 2) / 10)
BATCHES = 400

steps = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]
neighbours = np.array(
    [[(x + dx) % SIDE + SIDE * ((y + dy) % SIDE) for dx, dy in steps] for y in range(SIDE) for x in range(SIDE)]
)
density = PARTICLES / SITES


def overlap(share_of_shared_sites: np.ndarray) -> np.ndarray:
    return np.asarray((share_of_shared_sites - density**2) / (density * (1 - density)))


# The simulation. Each replica has its own random start, and each batch has its own seed.
random = np.random.default_rng(1)
shared = np.empty((BATCHES, len(TIMES)))
for seed in range(BATCHES):
    start = random.permuted(np.tile(np.arange(SITES) < PARTICLES, (512, 1)), axis=1)
    batch = ka.Batch.from_graph(neighbours, start, m=LIMIT, seed=seed)
    for index, time in enumerate(TIMES):
        batch.advance(time - batch.time)
        shared[seed, index] = (batch.occupied & start).mean()
simulated = overlap(shared).mean(axis=0)
error = overlap(shared).std(axis=0, ddof=1) / np.sqrt(BATCHES)

# The master equation. A state is the integer whose bits are its sites, and a pick of a bond takes it to another state.
states = np.sort([sum(1 << site for site in sites) for sites in combinations(range(SITES), PARTICLES)])
occupied = states[:, None] >> np.arange(SITES) & 1
crowd = occupied[:, neighbours].sum(axis=2)
bonds = [(site, other) for site in range(SITES) for other in neighbours[site] if site < other]
after_pick = []
for a, b in bonds:
    is_free = (crowd[:, a] - occupied[:, b] <= LIMIT) & (crowd[:, b] - occupied[:, a] <= LIMIT)
    swaps = is_free & (occupied[:, a] != occupied[:, b])
    after_pick.append(np.searchsorted(states, np.where(swaps, states ^ (1 << a | 1 << b), states)))

# The number of picks in a time t is a Poisson number with the mean N·t/2. All sites are alike, so site 0 stands for all.
mean_picks = SITES * TIMES / 2
chance_of_count = np.exp(-mean_picks)
later_occupation = occupied[:, 0].astype(float)
solved = np.zeros(len(TIMES))
for count in range(1, 300):
    solved += chance_of_count * overlap((occupied[:, 0] * later_occupation).mean())
    later_occupation = later_occupation[after_pick].mean(axis=0)
    chance_of_count *= mean_picks / count

print(f"The largest difference is {np.abs((simulated - solved) / error).max():.1f} standard errors.")
assert (np.abs(simulated - solved) < 4 * error).all()

figure, axes = plt.subplots(figsize=(5, 3.6), layout="constrained")
axes.plot(TIMES, solved, color="grey", label="master equation")
axes.errorbar(TIMES, simulated, error, fmt="o", markersize=4, label="kascope")
axes.set(xscale="log", xlabel="t", ylabel="C(t)", title="Triangular lattice, 6 particles on 16 sites, m = 2")
axes.legend()
figure.savefig("triangular.svg")
