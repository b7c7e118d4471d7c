"""MTOPKA: the risk that meteoroids and debris penetrate a three-dimensional spacecraft."""

from impactport.mtopka.environment import debris_flux, meteoroid_flux
from impactport.mtopka.materials import MATERIALS, Material, material
from impactport.mtopka.walls import critical_diameter_cm, equivalent_thickness_mm

__all__ = [
    "MATERIALS",
    "Material",
    "critical_diameter_cm",
    "debris_flux",
    "equivalent_thickness_mm",
    "material",
    "meteoroid_flux",
]
