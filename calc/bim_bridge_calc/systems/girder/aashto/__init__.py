"""AASHTO LRFD for girder bridges. Only steel_i knows what the girders are made of."""
