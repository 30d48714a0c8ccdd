"""Sphinx's settings for the manual. `./bootstrap docs` builds it."""

import os
import pathlib
import re
import shutil
import sys
import textwrap
from typing import Any

from docutils import nodes

DOCS = pathlib.Path(__file__).parent
MATHJAX = pathlib.Path(os.environ.get("GROUTFLOW_MATHJAX", "/usr/share/javascript/mathjax"))

project = "groutflow"
release = re.findall(r"project\(groutflow VERSION (\S+)",
                     (DOCS.parent / "CMakeLists.txt").read_text())[0]

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.mathjax"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
highlight_language = "none"
smartquotes = False  # it would turn an option's two hyphens into a dash

# The Python reference is read from the package's source, so the site needs no build.
sys.path.insert(0, str(DOCS.parent / "python"))
autodoc_mock_imports = ["groutflow._core", "numpy"]
napoleon_use_ivar = True
default_role = "literal"
autodoc_default_options = {"members": True, "member-order": "bysource", "show-inheritance": True}
autodoc_typehints = "none"

html_theme = "furo"
html_title = f"groutflow {release}"
html_show_copyright = False
html_copy_source = False
html_static_path = ["tools/static"]
html_css_files = ["manual.css"]
mathjax_path = "mathjax/MathJax.js?config=TeX-AMS_SVG"
myst_update_mathjax = False
mathjax2_config = {"messageStyle": "none", "showMathMenu": False}

# The parts of MathJax 2 that turn TeX into SVG. The whole would add 40 MB to the site.
MATHJAX_PARTS = ["MathJax.js", "config/TeX-AMS_SVG.js", "extensions", "jax/element",
                 "jax/input/TeX", "jax/output/SVG/autoload", "jax/output/SVG/fonts/TeX",
                 "jax/output/SVG/config.js", "jax/output/SVG/jax.js"]


def add_contents(_app: Any, name: str, source: list[str]) -> None:
    """Makes the side bar from the links in each section of the first page.

    The pages so need no directive, which would show as code where Markdown is read unbuilt.
    """
    if name != "index":
        return
    for section in re.split(r"^## ", source[0], flags=re.MULTILINE)[1:]:
        links = re.findall(r"^- \[(.*?)\]\((.*?)\.md\)", section, re.MULTILINE)
        pages = "\n".join(f"{title} <{page}>" for title, page in links)
        caption = section.splitlines()[0]
        source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{pages}\n```\n"


def wrap_messages(_app: Any, document: nodes.document) -> None:
    """Wraps the long messages in a command's output. The rows of its tables stay whole."""
    for block in document.findall(nodes.literal_block):
        if block.get("language") == "text":
            block.rawsource = "\n".join(
                line if re.search(r"\S  ", line)
                else textwrap.fill(line, 100, subsequent_indent="    ", break_on_hyphens=False)
                for line in block.astext().splitlines())
            block[:] = [nodes.Text(block.rawsource)]


def copy_mathjax(app: Any) -> None:
    if not (MATHJAX / "MathJax.js").is_file():
        raise FileNotFoundError(f"MathJax 2 is not in {MATHJAX}. Install libjs-mathjax, or name "
                                "its folder in GROUTFLOW_MATHJAX.")
    for part in MATHJAX_PARTS:
        target = pathlib.Path(app.outdir, "_static", "mathjax", part)
        target.parent.mkdir(parents=True, exist_ok=True)
        if (MATHJAX / part).is_dir():
            shutil.copytree(MATHJAX / part, target, dirs_exist_ok=True)
        else:
            shutil.copyfile(MATHJAX / part, target)


def bundle_theme(app: Any, error: Exception | None) -> None:
    """Debian's Furo refers to a style sheet and a script that a browser cannot load from a folder.

    Other builds of Furo have neither reference, and are left as they are.
    """
    if error:
        return
    static = pathlib.Path(app.outdir, "_static")
    for name, reference, source in [
        ("styles/furo.css", "@import url(/javascript/normalize.css/normalize.css);",
         pathlib.Path("/usr/share/javascript/normalize.css/normalize.css")),
        ("scripts/furo.js", 'import Gumshoe from "./gumshoe-patched.js";',
         static / "scripts" / "gumshoe-patched.js"),
    ]:
        text = (static / name).read_text()
        if reference in text:
            (static / name).write_text(text.replace(reference, source.read_text()))


def setup(app: Any) -> None:
    app.connect("source-read", add_contents)
    app.connect("doctree-read", wrap_messages)
    app.connect("builder-inited", copy_mathjax)
    app.connect("build-finished", bundle_theme)
