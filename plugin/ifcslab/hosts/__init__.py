"""What other programs need to use ifcslab: a Bonsai extension, an ifcpatch recipe, an IDS file."""

from pathlib import Path

from ifcslab.version import __version__

_HERE = Path(__file__).parent
RECIPE_FILE = _HERE / "CheckSlabs.py"  # its folder is what IFCPATCH_RECIPE_DIR names
IDS_FILE = _HERE / "slabs_pass.ids"
EXTENSION_NAME = f"ifcslab_bonsai-{__version__}.zip"


def extension_zip() -> bytes:
    """The Blender extension, which carries this program."""
    from ifcslab.hosts.packing import pack_extension

    return pack_extension()
