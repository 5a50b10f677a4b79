"""Where each way to make a sample gets its random numbers. Tolerances are four standard errors."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import kascope as ka

pytestmark = pytest.mark.filterwarnings("error::kascope.KascopeWarning")


def overlap(start, now):
    """At the density 0.5."""
    return ((start & now).mean(axis=-1) - 0.25) / 0.25


def assert_same_mean(values, others):
    errors = [np.std(each, ddof=1) / np.sqrt(len(each)) for each in (values, others)]
    assert abs(np.mean(values) - np.mean(others)) < 4 * np.hypot(*errors)


def through_a_file(sample):
    np.save("sample.npy", sample.grid(sample.occupied))
    return ka.Sample.read("sample.npy", m=3)


def through_set(batch):
    fresh = ka.Batch(side=6, rho=0.5)
    fresh.set(np.arange(batch.sites), batch.occupied)
    return fresh


@pytest.mark.parametrize(
    "kind, rebuilt",
    [
        (ka.Sample, lambda sample: ka.Sample.from_grid(sample.grid(sample.occupied))),
        (ka.Sample, lambda sample: ka.Sample.from_graph(sample.neighbours, sample.occupied)),
        (ka.Sample, through_a_file),
        (ka.Batch, lambda batch: ka.Batch.from_graph(batch.neighbours, batch.occupied)),
        (ka.Batch, through_set),
    ],
)
def test_rebuilding_from_the_array_after_each_step_leaves_the_dynamics_right(kind, rebuilt):
    def overlaps(next_step):
        """After steps 2 and 10, for many starts. All rebuilt ones have the seed 1."""
        for seed in range(1, 25):
            now = kind(side=6, rho=0.5, seed=seed)
            start = now.occupied
            found = []
            for _ in range(10):
                now = next_step(now)
                now.advance(1)
                found.append(overlap(start, now.occupied).mean())
            yield found[1], found[9]

    unbroken = np.array(list(overlaps(lambda same: same)))
    in_steps = np.array(list(overlaps(rebuilt)))
    assert_same_mean(unbroken[:, 0], in_steps[:, 0])
    assert_same_mean(unbroken[:, 1], in_steps[:, 1])


def test_the_same_array_and_seed_have_the_same_future_and_another_seed_has_another():
    grid = np.random.default_rng(1).random((8, 8, 8)) < 0.5
    samples = [ka.Sample.from_grid(grid, seed=seed) for seed in (1, 1, 2)]
    for sample in samples:
        sample.advance(5)
    assert_array_equal(samples[0].occupied, samples[1].occupied)
    assert (samples[0].occupied != samples[2].occupied).any()


def test_two_batches_that_are_set_to_one_array_stay_independent():
    occupied = ka.Batch(side=4, rho=0.5, seed=9).occupied
    batches = [ka.Batch(side=4, rho=0.5, number=number) for number in (1, 2)]
    for batch in batches:
        batch.set(np.arange(64), occupied)
        batch.advance(1)
    assert (batches[0].occupied != batches[1].occupied).any()


def test_arrays_that_differ_in_one_site_have_independent_futures():
    """With no constraint to speak of, shared noise would make the two maps deviate alike from their mean."""
    grid = np.random.default_rng(1).random((30, 30)) < 0.05
    other = grid.copy()
    other[0, 0] ^= True
    maps = [ka.Sample.from_grid(each, m=3).futures([0.5], 512).propensity[0] for each in (grid, other)]
    far = np.isfinite(maps[0]) & np.isfinite(maps[1])
    assert (maps[0][far] == maps[1][far]).mean() < 0.3


def test_a_loop_that_rebuilds_a_sample_which_has_not_changed_is_warned():
    sample = ka.Sample.from_grid(np.eye(5))
    sample.advance(1e-9)
    with pytest.warns(ka.KascopeWarning, match="repeats those picks"):
        ka.Sample.from_grid(sample.grid(sample.occupied))


def test_the_standard_error_over_independent_samples_is_the_true_error():
    def mean_and_error(seed):
        values = []
        for sample in ka.Sample.independent(25, side=6, rho=0.5, seed=seed):
            start = sample.occupied
            sample.advance(1)
            values.append(overlap(start, sample.occupied))
        return np.mean(values), np.std(values, ddof=1) / np.sqrt(len(values))

    seeds = 100
    means, errors = np.transpose([mean_and_error(seed) for seed in range(seeds)])
    assert abs(means.std(ddof=1) / np.sqrt(np.mean(errors**2)) - 1) < 4 / np.sqrt(2 * seeds)
    run = ka.run(side=6, rho=0.5, replicas=512 * 64, until=1)
    assert abs(means.mean() - run.C[-1]) < 4 * np.hypot(means.std(ddof=1) / np.sqrt(seeds), run.C_err[-1])


def test_independent_samples_share_their_graph_and_go_on_from_their_files():
    first, second = ka.Sample.independent(2, side=4, layers=2, rho=0.5)
    assert_array_equal(first.neighbours, second.neighbours)
    assert_array_equal(ka.Sample.independent(5, side=4, layers=2, rho=0.5)[1].occupied, second.occupied)
    second.write("second.xyz")
    read = ka.Sample.read("second.xyz")
    assert_array_equal(read.futures([1], 512).propensity, second.futures([1], 512).propensity)
    for sample in (second, read):
        sample.advance(3)
    assert_array_equal(read.occupied, second.occupied)


def test_a_second_replica_of_a_batch_is_warned_of_once():
    def warnings_of(use, replicas):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            for replica in replicas:
                use(ka.Sample(side=4, rho=0.5, seed=77, replica=replica))
        return [str(warning.message) for warning in caught]

    assert warnings_of(lambda sample: sample.frozen, [1, 2, 3]) == []
    assert warnings_of(lambda sample: sample.advance(1), [1, 1, 513]) == []
    [of_picks] = warnings_of(lambda sample: sample.advance(1), [2, 3, 514])
    [of_futures] = warnings_of(lambda sample: sample.futures([1], 512), [1, 513, 2])
    assert "replicas 1 and 2" in of_picks and "replicas 1 and 513" in of_futures and "Sample.independent" in of_picks
