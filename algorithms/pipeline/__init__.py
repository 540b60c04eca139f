"""The steps from a user's request to a result."""
