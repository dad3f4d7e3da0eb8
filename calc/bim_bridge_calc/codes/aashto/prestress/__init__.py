"""Pretensioned concrete girders with a composite deck, by Section 5 of the 9th and 10th editions."""
