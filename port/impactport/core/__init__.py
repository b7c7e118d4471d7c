"""What systems and jobs agree on: cases, findings and the `Program` protocol."""
