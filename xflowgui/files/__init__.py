"""Opening and saving, with the questions that they ask."""
