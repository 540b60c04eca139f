"""The ways in and out: networks and communities, from files and from Python."""
