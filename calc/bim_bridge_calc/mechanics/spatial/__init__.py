"""A girder bridge as one linear model in three dimensions. X and Y are in plan, and Z is up from mid-slab."""
