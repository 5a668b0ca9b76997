"""
Run the examples in the source, the README and the manual with Sage's doctester.

Not every sage command has -t, and Sage 9.5 has no ``python -m sage.doctest``.
"""

import re
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import indent

import sage.all  # noqa: F401
from sage.doctest.control import DocTestController, DocTestDefaults

ROOT = Path(__file__).parents[1]


def readme_as_rst():
    """The doctester reads no Markdown."""
    text = (ROOT / "README.md").read_text(encoding="utf-8")
    blocks = re.findall(r"^```sage\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert blocks
    return ".. linkall\n" + "".join(f"\n::\n\n{indent(block, '    ')}\nend\n" for block in blocks)


def main():
    with TemporaryDirectory() as folder:
        readme = Path(folder, "README.rst")
        readme.write_text(readme_as_rst(), encoding="utf-8")
        files = sys.argv[1:] or [ROOT / "sage_colon_codes", readme, *sorted(ROOT.glob("doc/*.rst"))]
        settings = DocTestDefaults(nthreads=2, force_lib=True, timeout=600, optional={"sage"})
        return DocTestController(settings, list(map(str, files))).run()


if __name__ == "__main__":
    sys.exit(main())
