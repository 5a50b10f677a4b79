"""The density at which half of the samples hold a frozen cluster, against L, for M = 1 to 16 layers.

Usage: python examples/half_frozen.py [--minutes 10]

The script measures ever larger lattices until it has used its minutes of CPU time. It keeps each finished
point in half_frozen.csv, so a later call goes on from there. It draws half_frozen.svg.
"""

import argparse
import csv
import time
from dataclasses import astuple, dataclass
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import kascope as ka

LAYERS = [1, 2, 4, 8, 16]
SIDES = [8, 14, 20, 28, 40, 56, 80, 112, 160]
MOST_SITES = 2**24
# ρc from the power law for t*, as `kascope reproduce --effort full` fits it. See docs/paper.md.
FITTED_RHO_C = {1: 0.8796, 2: 0.8596, 4: 0.8474, 8: 0.8425, 16: 0.8396}
TABLE = Path("half_frozen.csv")


@dataclass(frozen=True)
class Point:
    layers: int
    side: int
    samples: int
    density: float
    error: float
    seconds: float


def freezing_density(side: int, layers: int, seed: int) -> float:
    """The density at which the sample of this seed first holds a frozen cluster, to within 0.0001.

    A higher density adds particles to the same sample, and that never melts a cluster. So bisection finds it.
    """
    low = 0.75
    high = 0.95
    while high - low > 0.0002:
        middle = (low + high) / 2
        if ka.Sample(side=side, layers=layers, rho=middle, m=3, seed=seed).frozen.any():
            high = middle
        else:
            low = middle
    return (low + high) / 2


def measure(side: int, layers: int) -> Point:
    """The median over seeds, with its bootstrap error. Each seed has its own wiring of the layers."""
    start = time.process_time()
    # Large samples differ less from each other, so fewer of them are needed.
    samples = int(np.clip(2_000_000 // (layers * side**3), 15, 255))
    densities = np.array([freezing_density(side, layers, seed) for seed in range(1, samples + 1)])
    resampled = np.random.default_rng(1).choice(densities, size=(2000, samples))
    error = float(np.median(resampled, axis=1).std())
    return Point(layers, side, samples, float(np.median(densities)), error, time.process_time() - start)


def stored_points() -> list[Point]:
    if not TABLE.exists():
        return []
    rows = list(csv.reader(TABLE.read_text().splitlines()))[1:]
    return [Point(int(row[0]), int(row[1]), int(row[2]), float(row[3]), float(row[4]), float(row[5])) for row in rows]


def store(points: list[Point]) -> None:
    lines = ["layers,side,samples,rho,rho_err,seconds"]
    lines += [",".join(f"{value:.6g}" for value in astuple(point)) for point in points]
    TABLE.write_text("\n".join(lines) + "\n")


def measure_for(minutes: float) -> list[Point]:
    """The stored points and as many new ones as the time allows, with the smallest lattices first."""
    points = stored_points()
    finished = {(point.side, point.layers) for point in points}
    lattices = sorted((layers * side**3, side, layers) for side in SIDES for layers in LAYERS)
    for sites, side, layers in lattices:
        if sites > MOST_SITES or sum(point.seconds for point in points) >= 60 * minutes:
            break
        if (side, layers) not in finished:
            point = measure(side, layers)
            points.append(point)
            store(points)
            print(f"M = {layers}, L = {side}: ρ = {point.density:.4f} ± {point.error:.4f}", flush=True)
    return points


def draw(points: list[Point]) -> None:
    figure, axes = plt.subplots(figsize=(7, 4.4), layout="constrained")
    for index, layers in enumerate(LAYERS):
        colour = f"C{index}"
        own = [point for point in points if point.layers == layers]
        sides = [point.side for point in own]
        densities = [point.density for point in own]
        errors = [point.error for point in own]
        axes.errorbar(sides, densities, errors, fmt="o-", markersize=4, color=colour, label=f"M = {layers}")
        axes.axhline(FITTED_RHO_C[layers], color=colour, linestyle="--", linewidth=0.8)
    axes.plot([], [], color="grey", linestyle="--", linewidth=0.8, label="ρc(M), fitted to t*")
    axes.axhline(ka.bethe(degree=6, m=3).rho_c, color="black", linestyle=":", label="ρc of the Bethe lattice")
    measured_sides = sorted({point.side for point in points})
    axes.set(xscale="log", xlabel="side L", ylabel="density at which half of the samples freeze")
    axes.set_xticks(measured_sides, [str(side) for side in measured_sides])
    axes.set_xticks([], minor=True)
    axes.set_ylim(bottom=0.83)
    axes.set_title("Cubic lattice with M layers, m = 3")
    axes.legend(loc="upper left", ncols=2, fontsize="small")
    figure.savefig("half_frozen.svg")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Measure where half of the samples freeze, against L and M.")
    parser.add_argument("--minutes", type=float, default=10, help="start no new point after this much CPU time")
    draw(measure_for(parser.parse_args().minutes))
