"""The bearings of a girder bridge of any type, in models and on drawings. Their checks are in ``aashto.bearings``."""
