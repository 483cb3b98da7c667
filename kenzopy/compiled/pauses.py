"""Python hears an interrupt or a time limit only between two calls of a kernel.

So a kernel whose work has no bound counts its steps. When they pass WORK_PER_CALL, it notes in an
array where it stands and returns PAUSED, and it is called again.
"""

PAUSED = -3
WORK_PER_CALL = 1 << 24
