"""The tolerances that several parts of recognition share. Lengths are in millimetres."""

PARALLEL = 0.95  # As a cosine: members within 18° of each other run the same way.
ROUGHLY_PARALLEL = 0.9  # As a cosine: within 26°, a face or an end still belongs to that direction.
SAME_SIZE = 0.5  # Exporters and draughtsmen round sizes by up to this many millimetres.
ROUND = 0.95  # A regular polygon of twelve sides fills this much of its circle, and one of fewer does not.
NEAR_MIDDLE = 0.487  # A cut at this share of a length misses the joint or stiffener that lies at the very middle.
OFF_GRID = 0.37  # A cut is moved by this many millimetres, so that it runs through no vertex at a round coordinate.
SIDE_MARGIN = 500  # A cut through the girders reaches this far past the outer webs, to take in their flanges.
