"""What every calculation is built on: provisions, their provenance, limits and the check log."""
