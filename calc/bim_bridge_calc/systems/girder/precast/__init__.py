"""Precast, pretensioned girders: their section, their recognition, their drawings and their remedies."""
