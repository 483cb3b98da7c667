"""Make trefoil.png: a trefoil in 64³ voxels, and the generators of the group of its complement."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import kenzopy as kz

t = np.arange(2000) * 2 * np.pi / 2000
radius = 17 + 8 * np.cos(3 * t)
curve = 32 + np.stack([radius * np.cos(2 * t), radius * np.sin(2 * t), 12 * np.sin(3 * t)])
outside = np.ones((64, 64, 64), bool)
outside[tuple(np.floor(curve).astype(int))] = False
for axis in range(3):
    outside &= np.roll(outside, 1, axis)

picture = kz.image(outside)
group = kz.fundamental_group(picture)

figure = Figure(figsize=(9, 4.6), layout="constrained")
figure.suptitle(f"The complement of a trefoil has the group {group}")
voxels = np.argwhere(~outside)
voxels = voxels[np.argsort(voxels[:, 2])]
for k, (loop, colour) in enumerate(zip(group.generators, ["#0072b2", "#d55e00"])):
    axes = figure.add_subplot(1, 2, k + 1, projection="3d", elev=62, azim=25, computed_zorder=False)
    axes.scatter(*voxels.T, c=voxels[:, 2], cmap="Greys_r", vmin=10, vmax=60, s=18, alpha=1)
    steps = [picture.vertices(1, edge)[::direction] for edge, direction in loop]
    path = np.array([steps[0][0], *(end for _, end in steps)])
    axes.plot(*path.T, color=colour, linewidth=1.2, marker="o", markevery=[0])
    axes.set(xlim=(0, 64), ylim=(0, 64), zlim=(0, 64), zticks=[], title=f"The loop {'ab'[k]}")
figure.savefig(Path(__file__).with_name("trefoil.png"), dpi=90)
