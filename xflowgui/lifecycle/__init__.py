"""What outlasts a run or a fault: unsaved work, and the arrangement of the window."""
