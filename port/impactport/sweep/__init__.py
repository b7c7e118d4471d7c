"""Trade studies: a base case, run once for each row of a table or each point of a grid."""

from impactport.sweep.running import Sweep, sweep

__all__ = ["Sweep", "sweep"]
