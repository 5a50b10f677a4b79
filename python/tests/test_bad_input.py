"""Whatever is given, the answer is a result, a ValueError or a TypeError."""

import numpy as np
import pytest

import kascope as ka

TETRAHEDRON = np.array([[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]])


@pytest.mark.parametrize(
    "call, kind, words",
    [
        (lambda: ka.run(rho=85), ValueError, "for 85% write 0.85"),
        (lambda: ka.run(rho=[0.7, 0.8]), ValueError, "is a list"),
        (lambda: ka.run(until=[1, 2]), ValueError, "until lists 2 values for 1 density"),
        (lambda: ka.run(replica=5), TypeError, "did you mean replicas?"),
        (lambda: ka.run(M=2), TypeError, "write layers for M"),
        (lambda: ka.run(m=2, neighbour_limit=2), TypeError, "given twice"),
        (lambda: ka.run(threads=0), ValueError, "threads 0 is not between"),
        (lambda: ka.run(sites=100), ValueError, "does not apply to the cubic graph"),
        (lambda: ka.load("."), ValueError, "is no results folder"),
        (lambda: ka.Sample(until=5), TypeError, "does not apply here"),
        (lambda: ka.Sample(replica=0), ValueError, "replica 0 is not between"),
        (lambda: ka.Batch(number=0), ValueError, "batch number 0 is not between"),
        (lambda: ka.Sample(side=3).advance(-1), ValueError, "time -1 is not between"),
        (lambda: ka.Sample(side=3).advance("1"), TypeError, "time must be a number"),
        (lambda: ka.Sample(side=3).futures([5, 2]), ValueError, "must rise"),
        (lambda: ka.Sample(graph="rrg").displacements, ValueError, "needs a cubic or square lattice"),
        (lambda: ka.Sample.from_grid(np.ones(20)), ValueError, "a lattice needs two or three axes"),
        (lambda: ka.Sample.from_grid(np.eye(2, 5)), ValueError, "side L = 2×5 is too small"),
        (lambda: ka.run(side=(8, 8), walls="z"), ValueError, "no axis z"),
        (lambda: ka.run(side=(8, 8, 8, 8)), ValueError, "is a list"),
        (lambda: ka.run(pinned=30), ValueError, "for 30% write 0.30"),
        (lambda: ka.Sample(side=3).pin([27]), ValueError, "names the site 27"),
        (lambda: ka.Sample.from_grid(np.ones((4, 4))), ValueError, "a particle (1) and a hole (0)"),
        (lambda: ka.Sample.from_grid(2 * np.eye(4)), ValueError, "has the value 2.0"),
        (lambda: ka.Sample.from_graph(TETRAHEDRON + 1, [1, 0, 0, 0]), ValueError, "names the site 4"),
        (lambda: ka.Sample.from_graph(TETRAHEDRON[::-1], [1, 0, 0, 0]), ValueError, "which is itself"),
        (lambda: ka.Batch(side=3).get([-1]), ValueError, "names the site -1"),
        (lambda: ka.Batch(side=3).set([0, 1], np.ones((2, 512))), ValueError, "needs (512, 2)"),
    ],
)
def test_a_refusal_names_its_cause(call, kind, words):
    with pytest.raises(kind) as refusal:
        call()
    assert words in str(refusal.value)


ODD_VALUES = [
    *[None, True, -1, 0, 1, 2**32, 2**64, 10**5000, 0.5, np.nan, np.inf, 1j, "", "x", "\udc80", "\0", b"1", object()],
    *[[], [[]], [1, [2]], [None], {}, {1}, range(3), np.array(1), np.zeros((0, 3), int), np.ones((2,) * 9)],
    *[np.full((4, 3), value) for value in [-1, 2**32 + 1, 2**63, 1.5, np.nan, True, "1", 1j]],
    np.ma.masked_all(4),
    np.zeros(4, "datetime64[s]"),
    np.zeros(4, [("a", int)]),
    np.array([0, 7, 0, 255], np.uint8).view(bool),
    np.broadcast_to(1, (10**6, 10**6)),
    np.broadcast_to(1, (10**12, 3)),
    np.broadcast_to(1, 10**12),
]

CALLS = [
    lambda odd: ka.Sample(side=3, rho=odd),
    lambda odd: ka.Sample(side=3, seed=odd),
    lambda odd: ka.Sample(graph=odd, rho=2),
    lambda odd: ka.Sample(side=3, replica=odd),
    lambda odd: ka.Batch(side=3, number=odd),
    lambda odd: ka.Sample.from_grid(odd),
    lambda odd: ka.Sample.from_grid(np.eye(3), m=odd),
    lambda odd: ka.Sample.from_grid(np.eye(3), seed=odd),
    lambda odd: ka.Sample.from_graph(odd, [1, 0, 0, 0]),
    lambda odd: ka.Sample.from_graph(TETRAHEDRON, odd).advance(1),
    lambda odd: ka.Batch.from_graph(TETRAHEDRON, odd).advance(1),
    lambda odd: ka.Sample(side=3).advance(odd),
    lambda odd: ka.Sample(side=3).grid(odd),
    lambda odd: ka.Sample(side=3).clusters(odd),
    lambda odd: ka.Sample(side=3).futures(odd, 1),
    lambda odd: ka.Sample(side=3).futures(1, odd),
    lambda odd: ka.Sample(side=3).write(odd),
    lambda odd: ka.Batch(side=3).advance(odd),
    lambda odd: ka.Batch(side=3).get(odd),
    lambda odd: ka.Batch(side=3).pin(odd),
    lambda odd: ka.Batch(side=3).set([0, 1, 2], odd),
    lambda odd: ka.run(side=3, rho=0.5, until=1, replicas=odd),
    lambda odd: ka.run(side=3, rho=0.5, until=1, threads=odd),
    lambda odd: ka.sweep(side=3, rho=0.5, until=1, fit_range=odd),
    lambda odd: ka.run(side=3, rho=0.5, until=1).batches.C(odd),
    lambda odd: ka.bethe(odd),
    lambda odd: ka.bethe(rho=odd),
    lambda odd: ka.load(odd),
]


@pytest.mark.filterwarnings("ignore::kascope.KascopeWarning")
@pytest.mark.parametrize("call", CALLS)
def test_no_odd_value_gives_another_kind_of_error(call):
    refused = 0
    for odd in ODD_VALUES:
        try:
            call(odd)
        except (ValueError, TypeError) as refusal:
            assert type(refusal) in (ValueError, TypeError)
            refused += 1
    assert refused > len(ODD_VALUES) / 2


def test_a_table_with_any_entries_is_refused_or_conserves_particles():
    random = np.random.default_rng(1)
    accepted = 0
    for _ in range(300):
        table = ka.Sample(graph="square", side=3, rho=0.5).neighbours
        for _ in range(random.integers(3)):
            table[random.integers(9), random.integers(4)] = random.integers(-1, 11)
        try:
            batch = ka.Batch.from_graph(table, random.random((512, 9)) < 0.5)
        except ValueError:
            continue
        before = batch.particles
        batch.advance(5)
        assert (batch.particles == before).all()
        accepted += 1
    assert 50 < accepted < 250
