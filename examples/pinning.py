"""The relaxation time t* against the share of the particles that is pinned at random.

Pins also hold frozen clusters and close off pockets, which put a floor under C. Each result gives that floor.
"""

import kascope as ka

sweep = ka.sweep(side=10, rho=0.7, pinned=[0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3], until=1000)
for run in sweep:
    print(f"{run.summary['pinned']:4.0%} pinned: t* = {run.t_star}, and C has the floor {run.summary['C_floor']:.3f}")
sweep.plot().savefig("pinning.svg")
