"""The mathematics of what makes a division good."""
