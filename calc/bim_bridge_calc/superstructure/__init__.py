"""Girders under a deck, whatever they are made of and whichever design code checks them."""
