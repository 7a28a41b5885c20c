"""The open problem, its undoable commands, what is asked of it, and background jobs."""
