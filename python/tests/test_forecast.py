"""Forecasts, against the command line."""

import json
import pickle
from dataclasses import asdict

import pytest

import kascope as ka


def without_costs(point):
    return {name: value for name, value in point.items() if not name.startswith("seconds")}


def test_a_forecast_has_the_digits_of_the_command(command):
    expected = json.loads(command("forecast -L 12 --rho 0.83,0.95 --cores 4 --json"))["points"]
    forecast = ka.forecast(side=12, rho=[0.83, 0.95], cores=4, threads=1)
    assert [without_costs(asdict(point)) for point in forecast.points] == [without_costs(point) for point in expected]
    assert forecast.points[0].t_star_forecast > 1000
    assert forecast.points[1].t_star_reason in str(forecast)
    assert forecast.plan is None
    assert pickle.loads(pickle.dumps(forecast)) == forecast


def test_a_plan_names_its_command_and_what_is_out_of_reach():
    plan = ka.forecast(side=10, rho=[0.7, 0.8, 0.95], hours=1, cores=16).plan
    assert plan.command.startswith("kascope sweep")
    assert [point.rho for point in plan.points] == [0.7, 0.8]
    assert [point.rho for point in plan.out_of_reach] == [0.95]
    assert plan.seconds <= 3600


def test_what_does_not_apply_is_refused():
    with pytest.raises(TypeError, match="until does not apply"):
        ka.forecast(until=100)
    with pytest.raises(TypeError, match="the plan chooses the replicas"):
        ka.forecast(hours=1, replicas=512)
    with pytest.raises(ValueError, match="hours 0 is not above 0"):
        ka.forecast(hours=0)
