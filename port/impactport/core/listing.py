"""A printed program as a black box: a deck goes in on stdin and the legacy layout comes out."""

from abc import ABC


class Listing(ABC):  # noqa: B024
    """What `regress` needs in order to drive a command in place of the original."""
