"""Networks that are made from other networks, from samples or from timed events."""
