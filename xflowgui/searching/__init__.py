"""Rules, solving, replay and comparison in the window."""
