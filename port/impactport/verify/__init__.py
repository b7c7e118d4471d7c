"""Does each port reproduce its report? Every printed value, beside ours, with a status."""

from impactport.verify.checking import CheckedValue, Verification, verify

__all__ = ["CheckedValue", "Verification", "verify"]
