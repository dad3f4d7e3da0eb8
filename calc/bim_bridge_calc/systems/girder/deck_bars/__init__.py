"""The deck's bars as a model shows them, for any girder type."""
