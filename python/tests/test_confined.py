"""Boxes, walls and pinned particles."""

import pickle

import numpy as np
import pytest

import kascope as ka

SLAB = {"side": (5, 6, 8), "walls": "z", "pinned": 0.2, "rho": 0.7}


def test_a_run_with_walls_has_the_tables_of_its_folder_and_sums_over_its_free_sites():
    result = ka.run(**SLAB, until=100, out="slab")
    assert "cubic L = 5×6×8, full walls across z, pinned = 0.2, m = 3" in repr(result)
    stored = np.genfromtxt("slab/planes.csv", delimiter=",", names=True)
    assert stored.dtype.names == tuple(result.tables["planes"])
    assert np.array_equal(stored["C"], result.tables["planes"]["C"])
    assert np.array_equal(ka.load("slab").tables["planes"]["C"], stored["C"])
    assert (result.batches.sites, result.batches.particles) == (181, 118)
    assert np.allclose(result.batches.C(), result.C) and np.allclose(result.batches.chi4(), result.chi4)


def test_a_batch_has_the_pins_the_frozen_particles_and_the_floor_of_the_run():
    batch = ka.Batch(**SLAB)
    found = ka.frozen(**SLAB, replicas=512)
    assert batch.sides == (5, 6, 8) and batch.side is None and len(batch.pinned) == 30 + 29
    assert np.array_equal(batch.frozen.sum(axis=1), found.per_replica) and found.per_replica.any()
    assert batch.C_floor == pytest.approx(found.C_floor)
    frozen = batch.frozen
    batch.advance(300)
    assert batch.occupied[frozen].all() and not frozen[:, batch.pinned].any()


def test_pins_of_ones_own_freeze_a_particle_and_survive_files_and_copies():
    grid = np.zeros((7, 5), dtype=bool)
    grid[[2, 3, 4, 3, 0], [2, 2, 2, 3, 0]] = True
    sample = ka.Sample.from_grid(grid)
    assert np.array_equal(sample.grid(sample.occupied), grid) and not sample.frozen.any()
    sample.pin([2 + 7 * 2, 4 + 7 * 2, 3 + 7 * 3])
    assert np.argwhere(sample.grid(sample.frozen)).tolist() == [[3, 2]]
    assert (sample.cage_depth[sample.pinned] == -2).all() and not sample.never_moved_cluster[sample.pinned].any()
    assert ">Pinned<" in sample._repr_svg_()
    sample.write("pins.xyz")
    copies = [ka.Sample.read("pins.xyz"), pickle.loads(pickle.dumps(sample))]
    for one in [sample, *copies]:
        one.advance(50)
        assert np.array_equal(one.pinned, sample.pinned) and np.array_equal(one.occupied, sample.occupied)
        assert one.has_moved.sum() == 1


def test_a_sweep_takes_boxes_and_still_takes_a_tuple_of_sides():
    boxes = ka.sweep(side=[(12, 4), (12, 6), 8], graph="square", rho=0.5, until=100)
    assert [run.summary["box"] for run in boxes] == ["12x4", "12x6", "8x8"]
    assert [label.get_text() for label in boxes.plot().axes[2].get_xticklabels()] == ["12×4", "8", "12×6"]
    assert [run.summary["side"] for run in ka.sweep(side=(4, 5), until=1)] == [4, 5]
    with pytest.warns(ka.KascopeWarning, match="for one box write"):
        ka.sweep(side=(4, 4, 6), until=1)


def test_a_forecast_names_the_box_and_the_pins():
    [point] = ka.forecast(side=[(8, 8, 12)], walls="z", pinned=0.05, rho=0.6).points
    assert (point.box, point.walls, point.wall_kind, point.pinned) == ("8x8x12", "z", "full", 0.05)
    assert point.t_star_is_measured
