"""The generators and oracles that the tests and `scripts/soak.py` share."""
