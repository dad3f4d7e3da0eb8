"""The keys that a girder bridge has whatever its girders are made of."""
