"""Make cycles.png: the longest loops in a generated picture of noisy cell walls."""

from pathlib import Path

import numpy as np

import kenzopy as kz

random = np.random.default_rng(4)
rows, columns = np.mgrid[:220, :440]
walls = np.zeros(rows.shape)
for row, column, radius in [
    (72, 70, 48),
    (160, 140, 38),
    (62, 190, 34),
    (138, 262, 56),
    (58, 358, 40),
    (165, 384, 32),
]:
    angle = np.arctan2(rows - row, columns - column)
    outline = radius * (1 + 0.1 * np.sin(3 * angle + random.uniform(0, 6)))
    distance = np.hypot(rows - row, columns - column) - outline
    walls += random.uniform(0.7, 1) * np.exp(-((distance / 4) ** 2))
grey = (215 - 170 * walls + random.normal(0, 12, walls.shape)).clip(0, 255).astype(np.uint8)

bars = kz.image(grey, filtration="sublevel").barcode()
title = f"The 6 longest of {len(bars.diagram(1)):,} bars in degree 1, each with its tight cycle"
kz.plot(bars.longest(6, degree=1), Path(__file__).with_name("cycles.png"), title=title)
