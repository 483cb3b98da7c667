"""Give the site a Python reference, made from the docstrings, and list the pages of commands."""

import re
from collections import defaultdict
from pathlib import Path

from markdown import Extension, Markdown
from markdown.preprocessors import Preprocessor
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import event_priority
from mkdocs.structure.files import File, Files

import kenzopy

# The page of each folder of the library. What lies in no folder is on the last page.
TITLES = {
    "algebra": "Complexes and reductions",
    "lattices": "Abelian groups",
    "morse": "Vector fields",
    "persistence": "Persistence",
    "groups": "Discrete groups",
    "simplicial": "Simplicial sets",
    "spaces": "Spaces",
    "homotopy": "Homotopy",
    "images": "Pictures",
    "other": "Plots, limits, errors and sessions",
}
PREFACE = "After `import kenzopy as kz`, a name is `kz.NAME`, unless its example imports it."
OUTSIDE_THE_STUB = ["kenzopy.sklearn.DiagramTransformer", "repl.embedding.Session"]
# An example runs from its first prompt to a blank line. Other indented text is already a block.
EXAMPLE = re.compile(r"^```.*?^```$|^(>>> .*?)(?=\n\n|\n?\Z)", re.DOTALL | re.MULTILINE)


class Examples(Preprocessor):
    def run(self, lines: list[str]) -> list[str]:
        def fenced(match: re.Match[str]) -> str:
            return f"```pycon\n{match[1]}\n```" if match[1] else match[0]

        return EXAMPLE.sub(fenced, "\n".join(lines)).split("\n")


class Doctests(Extension):
    def extendMarkdown(self, md: Markdown) -> None:
        md.preprocessors.register(Examples(md), "examples", 28)  # before fenced blocks


@event_priority(100)  # before mkdocstrings copies the extensions
def on_config(config: MkDocsConfig) -> None:
    config.markdown_extensions.append(Doctests())
    sections = {title: pages for section in config.nav for title, pages in section.items()}
    sections["Python"].append({"Reference": [f"api/{page}.md" for page in TITLES]})
    docs = Path(config.docs_dir)
    for entry in sorted((docs / "commands").iterdir()):
        pages = [page.relative_to(docs).as_posix() for page in sorted(entry.glob("*.md"))]
        sections["Commands"].append(
            {entry.name.title(): pages} if pages else f"commands/{entry.name}"
        )


def on_files(files: Files, config: MkDocsConfig) -> None:
    paths = defaultdict(list)
    for name in sorted(kenzopy.__all__, key=str.lower):
        module = getattr(kenzopy, name).__module__
        folder = module.split(".")[1]
        paths[folder if folder in TITLES else "other"].append(f"{module}.{name}")
    paths["other"] += OUTSIDE_THE_STUB
    for page, title in TITLES.items():
        entries = "".join(f"\n::: {path}\n" for path in paths[page])
        text = f"# {title}\n\n{PREFACE}\n{entries}"
        files.append(File.generated(config, f"api/{page}.md", content=text))
