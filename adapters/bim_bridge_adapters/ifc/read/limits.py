"""How much the reader takes on. All are well above real bridges; docs/ifc.md lists them."""

FILE_BYTES = 1000 * 2**20
"""The greatest size of a file, and of the model inside a zip file."""
ENTITIES = 10_000_000
MAPPED_DEPTH = 32
SOLIDS = 1_000_000
VERTICES = 50_000_000
FURTHEST = 1e12
"""From the origin, in mm."""
CURVE_POINTS = 20_000
"""On one segment of a curve."""
KERNEL_SECONDS = 15.0
"""For one shape."""
KERNEL_TOTAL_SECONDS = 300.0
KERNEL_FAILURES = 3
"""Crashes and time-outs, after which the kernel is not started again."""
