"""The self-intermediate scattering function Fs(k, t), from the displacements of the particles.

At small k it falls as exp(−k²·D·t), where D is the diffusion constant that kascope measures.
"""

import matplotlib.pyplot as plt
import numpy as np

import kascope as ka

MODEL: ka.ModelKeywords = {"side": 16, "rho": 0.6}
WAVE_NUMBERS = np.array([0.1, 0.2, 1.0, np.pi])
TIMES = np.geomspace(1, 5000, 20)
SAMPLES = 10

diffusion = ka.run(**MODEL, tracers=True, until=10**3.7).diffusion
assert diffusion is not None
print(f"D = {diffusion}")

scattering = np.empty((SAMPLES, len(TIMES), len(WAVE_NUMBERS)))
for row, sample in enumerate(ka.Sample.independent(SAMPLES, **MODEL)):
    for index, time in enumerate(TIMES):
        sample.advance(time - sample.time)
        steps_along_axes = sample.displacements.ravel()
        scattering[row, index] = np.cos(np.outer(WAVE_NUMBERS, steps_along_axes)).mean(axis=1)
mean = scattering.mean(axis=0)
error = scattering.std(axis=0, ddof=1) / np.sqrt(SAMPLES)

# At short times particles rattle in their cages, so diffusion holds only for small k, where the decay is slow.
diffusive = np.exp(-np.outer(TIMES, WAVE_NUMBERS**2) * diffusion.value)
assert (np.abs(mean - diffusive)[:, :2] < 0.005 + 4 * error[:, :2]).all()
assert np.abs(mean - diffusive)[:, -1].max() > 0.05

figure, axes = plt.subplots(figsize=(6, 3.8), layout="constrained")
for column, (k, marker) in enumerate(zip(WAVE_NUMBERS, "osD^")):
    points = axes.errorbar(TIMES, mean[:, column], error[:, column], fmt=marker, markersize=4, label=f"k = {k:.3g}")
    axes.plot(TIMES, diffusive[:, column], color=points[0].get_color(), linewidth=1)
axes.set(xscale="log", xlabel="t", ylabel="Fs(k, t)", title="ρ = 0.6; the lines are exp(−k²Dt)")
axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
figure.savefig("scattering.svg")
