"""Issues in the BIM Collaboration Format."""

from typing import TYPE_CHECKING

from ifcslab.writing.bcf.topic import Topic
from slabengine.exports import lazy_exports

if TYPE_CHECKING:
    from ifcslab.writing.bcf.archive import bcf_archive

__all__ = ["Topic", "bcf_archive"]

__getattr__, __dir__ = lazy_exports(globals(), {"ifcslab.writing.bcf.archive": ("bcf_archive",)})
