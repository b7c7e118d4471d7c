"""NONAME (Batla 1985): sizing and analysis of space-station walls."""
