"""``ifcslab addon``."""

from pathlib import Path

from ifcslab.cli import options
from ifcslab.writing.atomic import require_folder, write_files
from slabengine.text import Text

HELP = Text(
    "Build the Bonsai extension as a zip, and write the ifcpatch recipe and the IDS beside it."
)


def addon(output: options.Here = Path(), lang: options.Lang = None) -> None:
    from ifcslab.hosts import EXTENSION_NAME, IDS_FILE, RECIPE_FILE, extension_zip

    say = options.language_of(lang).say
    require_folder(output)
    files = [(EXTENSION_NAME, extension_zip())]
    files += [(path.name, path.read_bytes()) for path in (RECIPE_FILE, IDS_FILE)]
    for path in write_files(output, files):
        print(say(Text("Wrote {path}", path=str(path))))
    print(
        say(
            Text(
                "In Blender: Edit > Preferences > Get Extensions > Install from Disk, and pick the "
                "zip."
            )
        )
    )
