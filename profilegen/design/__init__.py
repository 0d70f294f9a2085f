"""The design file, what follows from it, and the findings about it."""
