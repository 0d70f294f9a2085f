"""Materials, contact pressure, load sharing and friction, in N, mm and MPa."""
