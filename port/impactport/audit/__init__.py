"""Where do text, code and correct mathematics differ, and does it matter for my case?"""

from impactport.audit.measuring import Audit, AuditedFinding, audit

__all__ = ["Audit", "AuditedFinding", "audit"]
