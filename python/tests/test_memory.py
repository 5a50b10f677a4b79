"""Under a limit on memory, a call gives its result or raises MemoryError. It never ends the process."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the limit is read from /proc")

# It makes the object, and then tries the call with more and more room, until it works.
PROGRAM = """
import copy, pickle, re, resource
import numpy as np
import kascope as ka

made = {made}
refusals = 0
for megabytes in 24 * 1.25 ** np.arange(30):
    used = 1024 * int(re.search(r"VmSize:\\s*(\\d+)", open("/proc/self/status").read())[1])
    resource.setrlimit(resource.RLIMIT_AS, (used + int(megabytes * 1e6), resource.RLIM_INFINITY))
    try:
        {call}
        break
    except MemoryError:
        refusals += 1
print(refusals)
"""


@pytest.mark.parametrize(
    "made, call",
    [
        ("ka.Sample(side=24)", "made.futures(np.geomspace(0.001, 0.01, 500), 512)"),
        ("ka.Sample(side=50, rho=0.3)", "made.futures(futures=1024)"),
        ("ka.Batch(side=70)", "copy.copy(made)"),
        ("pickle.dumps(ka.Batch(side=70))", "pickle.loads(made)"),
        ("ka.Sample(side=100)", "copy.copy(made)"),
        ("ka.Sample(side=100)", "made.displacements, made.neighbours, made.positions, made.never_moved_cluster"),
        ("ka.Batch(side=50)", "ka.Batch.from_graph(made.neighbours, made.occupied)"),
    ],
)
def test_a_call_raises_memory_error_until_there_is_room_for_it(made, call):
    ended = subprocess.run([sys.executable, "-c", PROGRAM.format(made=made, call=call)], capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
    assert 0 < int(ended.stdout) < 20
