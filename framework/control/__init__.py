"""What controls and observes a run: stopping rules, signals, clocks and the history."""
