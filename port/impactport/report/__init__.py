"""The verification report: one offline page to attach to a design review."""

from impactport.report.page import write_report

__all__ = ["write_report"]
