"""Has OVITO follow the particles of an export by their ids, and compares its displacements with ours.

`.ci/readers` runs this in a scratch folder.
"""

import subprocess
import sys

import numpy as np
import ovito
from numpy.testing import assert_allclose, assert_array_equal
from ovito.io import export_file, import_file
from ovito.modifiers import CalculateDisplacementsModifier


def check(model, side):
    """Between two frames no particle goes half round the box, so OVITO's steps add up to the whole way."""
    subprocess.run([sys.argv[1], "export", *model.split(), "--times", "0:400:2", "--out", "walk.xyz"], check=True)
    written = import_file("walk.xyz")
    followed = import_file("walk.xyz")
    followed.modifiers.append(CalculateDisplacementsModifier(use_frame_offset=True, frame_offset=-1))

    def by_id(pipeline, name, frame):
        particles = pipeline.compute(frame).particles
        return np.array(particles[name])[np.argsort(particles["Particle Identifier"])]

    total = 0
    for frame in range(1, written.num_frames):
        total = total + by_id(followed, "Displacement", frame)
        assert_allclose(total, by_id(written, "displacement", frame), atol=1e-4)
    assert np.abs(total).max() > side, "no particle has gone round the box"
    assert_allclose(written.compute(0).particles["Radius"], 0.4, atol=1e-6)
    print(f"{model}: OVITO {ovito.version_string} finds the displacements of {len(total)} particles")


def check_continuing(flags):
    """OVITO drops the keys of the last walk. With the flags in their place, its frame goes on as the walk did."""
    walk = import_file("walk.xyz")
    columns = ["Particle Identifier", "Position.X", "Position.Y", "Position.Z", "layer"]
    export_file(walk, "saved.xyz", "xyz", frame=100, columns=columns)
    subprocess.run([sys.argv[1], "export", "saved.xyz", *flags.split(), "--times", "200", "--out", "end.xyz"], check=True)
    found = import_file("end.xyz").compute().particles
    expected = walk.compute(200).particles
    for name in ["Particle Identifier", "Position"]:
        assert_array_equal(found[name], expected[name])
    print(f"a frame that OVITO has saved continues with {flags}")


check("-L 12 --rho 0.5", side=12)
check("--graph square -L 12 -M 3 --rho 0.5", side=12)
check_continuing("-M 3 --seed 1 --from-time 200")
