"""Girder lines, supports and deck from a model or a sheet, whatever the girders are made of."""
