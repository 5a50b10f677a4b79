"""Samples and batches."""

import copy
import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import kascope as ka

MODELS = [
    {"side": 5, "rho": 0.6},
    {"graph": "square", "side": 6, "layers": 3, "rho": 0.6},
    {"graph": "rrg", "sites": 100, "degree": 5, "rho": 0.5},
]


def test_a_sample_has_the_columns_of_its_export(command):
    command("export -L 6 -M 2 -m 1 --rho 0.35 --replica 3 --times 20 --out program.xyz")
    sample = ka.Sample(side=6, layers=2, m=1, rho=0.35, replica=3)
    sample.advance(20)
    rows = np.loadtxt("program.xyz", skiprows=2, usecols=range(1, 13))
    sites = sample.particle_sites
    columns = [sample.classes, sample.cage_depth, sample.cluster, sample.never_moved_cluster]
    found = [sample.positions[sites], sites % 2, *(column[sites] for column in columns), sample.ids]
    assert_array_equal(np.column_stack([*found, sample.displacements]), rows)
    assert sample.frozen.any() and sample.displacements.any() and not sample.has_moved[sample.frozen[sites]].any()
    sample.write("python.xyz")
    assert Path("python.xyz").read_text() == Path("program.xyz").read_text()
    assert_array_equal(ka.Sample.read("python.xyz").displacements, sample.displacements)


@pytest.mark.parametrize("shape", [(7, 7), (5, 5, 5)])
def test_a_grid_is_indexed_by_x_y_z_whatever_its_strides(shape):
    grid = np.random.default_rng(1).random(shape) < 0.5
    np.save("grid.npy", grid)
    with pytest.warns(ka.KascopeWarning, match="gives no neighbour_limit"):
        read = ka.Sample.read("grid.npy")
    strided = np.repeat(grid, 2, axis=0).astype(">f4")[::2]
    for array in [grid, np.asfortranarray(grid), strided, grid.astype(int).tolist()]:
        sample = ka.Sample.from_grid(array)
        assert_array_equal(sample.grid(sample.occupied), grid)
        assert_array_equal(sample.occupied, grid[tuple(sample.positions.T[: len(shape)])])
        assert_array_equal(sample.occupied, read.occupied)


def test_a_grid_has_the_layer_last_and_the_replicas_first():
    batch = ka.Batch(side=4, layers=2, rho=0.5)
    x, y, z = batch.positions[13]
    assert batch.grid(batch.occupied).shape == (512, 4, 4, 4, 2)
    assert batch.grid(np.arange(128))[x, y, z, 1] == 13


@pytest.mark.parametrize("model", MODELS)
def test_a_sample_is_a_row_of_its_batch_however_the_time_is_split(model):
    batch = ka.Batch(number=2, **model)
    sample = ka.Sample(replica=520, **model)
    start = batch.occupied
    batch.advance(7.3)
    for _ in range(73):
        sample.advance(0.1)
    assert sample.time == batch.time == 7.3
    assert_array_equal(batch.occupied[7], sample.occupied)
    assert (batch.occupied != start).any() and (batch.particles == sample.particles).all()


def test_the_table_of_a_random_graph_gives_the_same_dynamics():
    sample = ka.Sample(**MODELS[2])
    own = ka.Sample.from_graph(sample.neighbours, sample.occupied, m=2, seed=1)
    expected = sample.futures([3])
    found = own.futures([3])
    assert own.graph == "own" and abs(found.C - expected.C) < 4 * np.hypot(found.C_err, expected.C_err)
    with pytest.warns(ka.KascopeWarning, match="stay alike for ever"):
        ka.Batch.from_graph(sample.neighbours, sample.occupied)


def test_sites_are_set_read_and_pinned():
    batch = ka.Batch(side=6, rho=0.5)
    before = batch.occupied
    sites = np.random.default_rng(1).permutation(216)[:70]
    values = np.random.default_rng(2).random((512, 70)) < 0.3
    batch.set(sites, values)
    before[:, sites] = values
    assert_array_equal(batch.occupied, before)
    assert_array_equal(batch.particles, before.sum(axis=1))
    batch.pin(sites)
    batch.advance(20)
    assert_array_equal(batch.get(sites), values)
    assert_array_equal(batch.pinned, np.sort(sites))
    assert (batch.occupied != before).any(axis=1).all()
    batch.set(batch.positions[:, 2] == 0, 1)
    assert batch.grid(batch.occupied)[:, :, :, 0].all() and batch.get([]).shape == (512, 0)


@pytest.mark.parametrize("model", MODELS)
def test_a_copy_goes_on_as_the_original_does(model):
    sample = ka.Sample(replica=600, **model)
    batch = ka.Batch(number=3, **model)
    batch.pin([1, 5])
    own = ka.Sample.from_graph(sample.neighbours, sample.occupied)
    for original in (sample, batch, own):
        original.advance(3.3)
        copies = [pickle.loads(pickle.dumps(original)), copy.copy(original)]
        for each in (original, *copies):
            each.advance(11)
        for each in copies:
            assert repr(each) == repr(original)
            assert_array_equal(each.occupied, original.occupied)
    twin = copy.deepcopy(sample)
    assert_array_equal([twin.classes, twin.cage_depth], [sample.classes, sample.cage_depth])
    assert_array_equal([twin.particle_sites, twin.has_moved], [sample.particle_sites, sample.has_moved])


def test_futures_have_the_digits_of_the_command(command):
    expected = json.loads(command("futures -L 6 --rho 0.74 --times 10,100 --json --out program.xyz"))
    sample = ka.Sample(side=6, rho=0.74)
    futures = pickle.loads(pickle.dumps(sample.futures([10, 100], out="python.xyz")))
    assert futures.summary == expected and futures.t_star.value == expected["t_star"] and sample.time == 0
    assert Path("python.xyz").read_text() == Path("program.xyz").read_text()
    assert_array_equal(np.isnan(futures.propensity), [~sample.occupied] * 2)
    assert_allclose(1 - np.nanmean(futures.propensity, axis=1), futures.to_pandas()["persistence"])
    assert np.corrcoef(futures.propensity[0][sample.occupied], sample.cage_depth[sample.occupied])[0, 1] < -0.5
    assert len(futures.plot().axes) == 2
    own = ka.Sample.from_graph(sample.neighbours, sample.occupied).futures()
    assert own.summary["graph"] == "own"
    assert abs(own.t_star.value - futures.t_star.value) < 4 * np.hypot(own.t_star.error, futures.t_star.error)


def test_a_notebook_gets_a_tile_for_each_particle_of_the_slice():
    sample = ka.Sample(side=8, rho=0.7)
    tiles = ElementTree.fromstring(sample._repr_svg_()).findall("{*}rect")
    background_and_legend = 5
    assert len(tiles) == sample.grid(sample.occupied)[:, :, 0].sum() + background_and_legend
    assert ka.Sample(**MODELS[2])._repr_svg_() is None


def test_a_window_that_cannot_open_says_why(monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    monkeypatch.setattr("kascope._showing._SECONDS_FOR_A_FAULT", 120)
    with pytest.raises(OSError, match="there is no display"):
        ka.Sample(side=4).show()
