"""Reading and writing, with no knowledge of any system."""
