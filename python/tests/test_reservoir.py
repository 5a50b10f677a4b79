"""The reservoir, and ageing."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import kascope as ka

BOX = {"side": 6, "rho": 0.5}
RAMP = [(0, 0.5), (100, 0.98), (200, 0.5)]


def stored(path):
    return np.genfromtxt(path, delimiter=",", names=True)


def test_a_quench_has_the_digits_of_the_command(command):
    command("run -L 5x5x7 --rho 0.6 --reservoir 0.9 --waits 3,100 --until 1000 --out command")
    made = ka.run(side=(5, 5, 7), rho=0.6, reservoir=0.9, waits=[100, 3], until=1000)
    density, ageing, profile = (stored(f"command/{name}.csv") for name in ["density", "ageing", "profile"])
    for result in [made, ka.load("command"), pickle.loads(pickle.dumps(made))]:
        assert result.summary == json.loads(Path("command/summary.json").read_text())
        for name in density.dtype.names:
            assert np.array_equal(getattr(result, name), density[name])
        assert list(result.ageing) == [3, 100]
        for name in ageing.dtype.names[1:]:
            assert np.array_equal(getattr(result.ageing[100], name), ageing[name][ageing["t_wait"] == 100])
        assert np.array_equal(result.profile[:, 2], profile["density"][profile["plane"] == 2])
        assert np.array_equal(result.profile_err[-1], profile["density_err"][profile["t"] == 1000])
        assert result.density_reached == ka.Estimate(density["density"][-1], density["density_err"][-1])
    assert "L = 5×5×7, reservoir 0.9, m = 3" in repr(made) and f"density reached {made.density_reached}" in repr(made)
    assert np.array_equal(made.to_pandas()["density"], density["density"])
    assert np.array_equal(made.to_pandas("ageing")["C"], ageing["C"])
    assert made.plot().axes[1].get_legend_handles_labels()[1] == ["w = 3", "w = 100"]


def test_every_way_to_write_a_schedule_gives_the_same_run(command):
    command("run -L 6 --rho 0.5 --reservoir 0.5@0,0.98@100,0.5@200 --out command")
    expected = stored("command/density.csv")["density"]
    for keywords in [
        {"reservoir": RAMP},
        {"reservoir": np.array(RAMP, dtype=np.float32)},
        {"reservoir": "0.5@0,0.98@100,0.5@200"},
        {"duration": 200, "reservoir": [(0, 0.5), (1, 0.98), (2, 0.5)]},
    ]:
        result = ka.run(**BOX, **keywords)
        assert np.array_equal(result.density, expected) and result.t[-1] == 200
    assert result.density_reached.value == result.density[result.t == 100]
    rising, falling, _ = result.plot().axes[1].lines
    assert rising.get_xdata()[-1] == falling.get_xdata()[0] == 0.98 and falling.get_linestyle() == "--"


def test_a_schedule_may_have_ten_thousand_points():
    t = np.linspace(0, 100, 10_000)
    points = np.stack([t, 0.5 + 0.3 * np.sin(t / 10)], axis=1)
    result = ka.run(**BOX, reservoir=points, out="wave")
    assert np.allclose(result.reservoir, np.interp(result.t, *points.T)) and np.ptp(result.density) > 0.05
    assert "reservoir with 10,000 points up to t = 100," in repr(ka.load("wave"))
    assert np.allclose(pickle.loads(pickle.dumps(ka.Sample(**BOX, reservoir=points))).reservoir, points)


def test_a_sweep_over_the_duration_gives_the_density_reached_against_the_rate(command):
    command("sweep -L 6 --rho 0.5 --reservoir 0.5@0,0.9@1 --duration 10,100,1000 --out command")
    sweep = ka.sweep(**BOX, duration=[1000, 10, 100], reservoir=[(0, 0.5), (1, 0.9)])
    slow, fast, between = reached = [run.density_reached.value for run in sweep]
    assert fast < between < slow and list(sweep.to_pandas()["duration"]) == [1000, 10, 100]
    assert [run.density_reached.value for run in ka.load("command")] == [fast, between, slow]
    dots = sweep.plot().axes[2].lines[0]
    assert np.allclose(dots.get_xydata().T, [[0.0004, 0.04, 0.004], reached])


def test_a_sweep_takes_a_list_of_constant_reservoirs():
    sweep = ka.sweep(**BOX, reservoir=[0.6, 0.3], waits=[1, 10], until=1000)
    assert np.allclose(sweep.plot().axes[1].lines[0].get_xydata(), [[0.6, 0.6], [0.3, 0.3]], atol=0.003)
    assert [list(run.ageing) for run in sweep] == [[1, 10]] * 2


def test_a_batch_is_that_of_the_run_and_a_sample_is_its_replica():
    model = {**BOX, "reservoir": RAMP, "seed": 5}
    batch, sample = ka.Batch(**model), ka.Sample(**model, replica=70)
    batch.advance(100)
    for _ in range(8):
        sample.advance(12.5)
    assert np.array_equal(sample.occupied, batch.occupied[69]) and sample.particles > 108 and sample.ids.max() > 216
    result = ka.run(**model, replicas=512)
    assert np.allclose(batch.grid(batch.occupied).mean(axis=(0, 1, 2)), result.profile[result.t == 100][0])


def test_the_reservoir_changes_between_steps_and_a_sample_stays_the_replica_of_its_batch():
    batch, sample = ka.Batch(**BOX, seed=6), ka.Sample(**BOX, seed=6, replica=200)
    for reservoir, density in [(0.65, 0.65), ([(0, 0.9), (1100, 0.2)], 0.2), (None, 0.2)]:
        before = batch.particles
        for one in [batch, sample]:
            one.set_reservoir(reservoir)
            one.advance(1000)
            assert one.reservoir == reservoir and ("reservoir" in repr(one)) == (reservoir is not None)
        assert batch.occupied.mean() == pytest.approx(density, abs=0.006)
        assert np.array_equal(batch.particles, before) == (reservoir is None)
        assert np.array_equal(sample.occupied, batch.occupied[199])


@pytest.mark.parametrize("kind", [ka.Sample, ka.Batch])
@pytest.mark.parametrize("later", [RAMP, 0.2, None])
def test_a_pickle_keeps_the_reservoir_and_goes_on_as_the_original_does(kind, later):
    original = kind(**BOX, reservoir=0.9)
    original.advance(7.3)
    original.set_reservoir(later)
    original.advance(2.1)
    copy = pickle.loads(pickle.dumps(original))
    before = original.occupied
    for one in [original, copy]:
        one.advance(30)
    assert copy.reservoir == later and not np.array_equal(copy.occupied, before)
    assert np.array_equal(copy.occupied, original.occupied)
    assert kind is ka.Batch or np.array_equal(copy.ids, original.ids)


def test_a_file_keeps_the_reservoir_of_a_sample_from_a_grid():
    sample = ka.Sample.from_grid(np.eye(8, 6))
    sample.set_reservoir(RAMP)
    sample.advance(20)
    sample.write("open.xyz")
    read = ka.Sample.read("open.xyz")
    for one in [sample, read]:
        one.advance(30)
    assert read.reservoir == RAMP and np.array_equal(read.occupied, sample.occupied) and sample.particles > 12


@pytest.mark.parametrize(
    ("reservoir", "kind", "cause"),
    [
        (1.2, ValueError, "1.2 is not between 0 and 1"),
        (float("nan"), ValueError, "(?i)nan"),
        (True, TypeError, "must be a number"),
        ({0: 0.5}, TypeError, "must be a number"),
        ([], ValueError, "0 entries"),
        ((0, 0.5), ValueError, r"points \(time, density\)"),
        ([RAMP, RAMP], ValueError, "one schedule"),
        ([(0, 0.5), (10,)], ValueError, "no rectangular array"),
        ([(0.5, 0), (0.9, 100)], ValueError, "point 2 .* density 100 is not between"),
        ([(10, 0.5), (5, 0.9)], ValueError, "the times must rise"),
        ([(-1, 0.5), (5, 0.9)], ValueError, "time -1 is not between"),
        (np.zeros((20_001, 2)), ValueError, "20,001 entries"),
        ("0.5@0,0.9", ValueError, "DENSITY@TIME"),
    ],
)
def test_a_bad_reservoir_is_refused_and_changes_nothing(reservoir, kind, cause):
    with pytest.raises(kind, match=cause):
        ka.run(**BOX, reservoir=reservoir, until=1)
    for one in [ka.Sample(**BOX, reservoir=0.7), ka.Batch(**BOX, reservoir=0.7)]:
        with pytest.raises(kind, match=cause):
            one.set_reservoir(reservoir)
        assert one.reservoir == 0.7


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ka.run(**BOX, reservoir=0.9), "never ends"),
        (lambda: ka.run(**BOX, waits=[10]), "needs a reservoir"),
        (lambda: ka.run(**BOX, reservoir=0.9, duration=10), "with a schedule"),
        (lambda: ka.run(**BOX, reservoir=RAMP, time_average=True), "equilibrium"),
        (lambda: ka.forecast(**BOX, reservoir=0.9), "equilibrium"),
        (lambda: ka.Sample(**BOX, reservoir=0.9).futures([1]), "equilibrium"),
        (lambda: ka.Batch(**BOX, reservoir=0.9).C_floor, "equilibrium"),
        (lambda: ka.Batch(graph="rrg", sites=100).set_reservoir(0.9), "no plane"),
        (lambda: ka.Sample(**BOX, walls="z").set_reservoir(0.9), "another axis"),
        (lambda: ka.run(**BOX, until=1).to_pandas("ageing"), "no table 'ageing'"),
    ],
)
def test_what_has_no_meaning_is_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_what_needs_equilibrium_is_withheld_with_its_reason():
    quench, closed = ka.run(**BOX, reservoir=0.9, until=1), ka.run(**BOX, until=1)
    assert quench.t_star is None and "equilibrium" in quench.summary["t_star_reason"]
    assert closed.density_reached is None
    for result, name, cause in [(quench, "chi4", "equilibrium"), (closed, "density", "reservoir"), (closed, "D", "'D'")]:
        with pytest.raises(AttributeError, match=cause):
            getattr(result, name)
    assert "no waiting time" in quench.plot().axes[1].texts[0].get_text()
    found = ka.frozen(**BOX, reservoir=0.9)
    assert found.C_floor is None and found.verdict is None
