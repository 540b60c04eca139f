"""What is said of a finished division: its measures, its agreement with another, confidence, overlap and levels."""
