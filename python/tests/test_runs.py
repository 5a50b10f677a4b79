"""Runs, sweeps, culling and the theory, against the command line."""

import json
import pickle
import subprocess
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import kascope as ka


def read_csv(path, columns=None):
    """Python's own `float` reads every digit."""
    return pd.read_csv(path, dtype=str, usecols=columns).map(float)


def test_a_run_has_the_digits_of_the_command(command):
    command("run -L 8 --rho 0.7 --until 500 --time-average --g4 --tracers --out program")
    result = ka.run(side=8, rho=0.7, until=500, time_average=True, g4=True, tracers=True, threads=1, out="python")
    assert result.summary == json.loads(Path("program/summary.json").read_text())
    assert (result.t_star.value, result.t_star.error) == (result.summary["t_star"], result.summary["t_star_err"])
    for name in ["curves.csv", "tracers.csv"]:
        expected = read_csv(f"program/{name}")
        assert_array_equal(result.to_pandas()[expected.columns], expected)
        assert Path("python", name).read_text() == Path("program", name).read_text()
    g4 = read_csv("program/g4.csv")
    assert_array_equal(result.g4, g4.pivot(index="t", columns="r", values="g4"))
    assert_array_equal(result.r, [1, 2, 3, 4])
    for same in [ka.load("program"), ka.run("program/run.toml"), pickle.loads(pickle.dumps(result))]:
        assert_array_equal(same.to_pandas(), result.to_pandas())


def test_the_sums_of_the_batches_give_the_curves_and_their_errors():
    result = ka.run(side=6, rho=0.65, until=300, time_average=True, tracers=True, g4=True)
    sums = result.batches
    assert_allclose([sums.C(), sums.chi4()], [result.C, result.chi4], atol=1e-9)
    left_out = np.array([sums.chi4(np.delete(np.arange(8), batch)) for batch in range(8)])
    assert_allclose(np.sqrt(7 * left_out.var(axis=0)), result.chi4_err, atol=1e-9)
    assert_allclose(sums.unmoved.mean(axis=0) / (512 * sums.particles), result.persistence)
    assert_allclose(sums.squared_displacements.mean(axis=0) / (sums.labelled_replicas * sums.particles), result.msd)
    mean_q = sums.shared.mean(axis=0) / (sums.samples * sums.sites)
    pairs = sums.g4_pairs.mean(axis=0)[:, 0] / (sums.samples * sums.sites)
    rho = result.summary["rho_obtained"]
    assert_allclose((pairs - 3 * mean_q**2) / (rho * (1 - rho)) ** 2, result.g4[:, 0], atol=1e-9)


def test_a_sweep_has_the_fits_of_the_command(command):
    command("sweep -L 6 --rho 0.52:0.68:0.04 --out program")
    sweep = ka.sweep(side=6, rho=np.arange(0.52, 0.69, 0.04))
    assert sweep.fits == json.loads(Path("program/fits.json").read_text()) == ka.load("program").fits
    assert set(pd.read_csv("program/times.csv").columns) <= set(sweep.to_pandas().columns)
    assert_array_equal(sweep.to_pandas()[["rho", "t_star"]], read_csv("program/times.csv", ["rho", "t_star"]))
    assert len(sweep.plot().axes[0].lines) == 6


def test_a_frozen_run_warns_and_has_no_t_star(command):
    with pytest.warns(ka.KascopeWarning, match="there is no t") as caught:
        result = ka.run(side=6, rho=0.92, until=10, replicas=512)
    assert caught[0].filename == __file__
    assert result.t_star is None and "frozen" in result.summary["t_star_reason"]
    assert np.isnan(result.C_err).all() and result.g4 is None and result.msd is None
    assert "floor" in result.plot().axes[0].get_legend().get_texts()[0].get_text()

    frozen = ka.frozen(side=8, rho=0.84)
    expected = json.loads(command("frozen -L 8 --rho 0.84 --json"))
    for name in ["share_with_frozen", "frozen_fraction", "blocked_fraction", "C_floor", "verdict"]:
        assert getattr(frozen, name) == expected[name]
    assert (frozen.per_replica > 0).mean() == frozen.share_with_frozen > 0
    worst = int(frozen.per_replica.argmax())
    assert ka.Sample(side=8, rho=0.84, replica=worst + 1).frozen.sum() == frozen.per_replica[worst]


def test_the_theory_has_the_fields_of_the_command(command):
    expected = json.loads(command("bethe --rho 0.86 --json"))
    found = asdict(ka.bethe(degree=6, m=3, rho=0.86))
    assert found["unstable"].pop("rho") == 0.86
    assert found == {name: value for name, value in expected.items() if name not in ("format", "version")}


def test_the_command_has_its_exit_codes_its_window_and_its_own_name_in_scripts(program, command):
    refusal = subprocess.run([program, "run", "--rho", "85"], capture_output=True, text=True)
    assert refusal.returncode == 2 and "for 85% write 0.85" in refusal.stderr
    assert command("--version") == f"kascope {ka.__version__}\n"
    assert "The window's frames" in command("bench --help")
    assert str(program) in command("run -L 4 --until 1 --out results --slurm 2")


def test_a_later_end_goes_on_from_the_final_states_and_warns_if_they_are_gone():
    keywords = {"side": 4, "rho": 0.5, "replicas": 1024, "time_average": True}
    ka.run(**keywords, until=1e4, out="a")
    assert_array_equal(ka.run(**keywords, until=1e5, out="a").C, ka.run(**keywords, until=1e5).C)
    ka.run(**keywords, until=1e4, out="none", keep_states=0)
    with pytest.warns(ka.KascopeWarning, match="must run again from t = 0 .* is missing"):
        ka.run(**keywords, until=1e5, out="none")
    with pytest.raises(ValueError, match="add out"):
        ka.run(keep_states=2)


def test_each_density_has_its_own_end_and_a_level_ends_a_run():
    sweep = ka.sweep(side=4, rho=[0.5, 0.4], until=[10, 1], replicas=[512, 1024])
    assert [(run.summary["t_end"], run.summary["replicas"]) for run in sweep] == [(10, 512), (1, 1024)]
    result = ka.run(side=6, rho=0.5, replicas=512, stop_below=0.3)
    assert result.C[-1] < 0.3 <= result.C[-2]
