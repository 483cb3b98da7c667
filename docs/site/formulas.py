"""Typeset the manual's formulas while the site is built, so that no page needs a script for them.

A displayed formula is LaTeX in a `math` block, and becomes MathML. In running text, which has to
read well in Markdown and in `help` too, H^{i,j}_n and its like get true indices.
"""

import re
from xml.etree.ElementTree import Element, SubElement

from latex2mathml.converter import convert
from markdown import Extension, Markdown
from markdown.inlinepatterns import InlineProcessor
from markdown.preprocessors import Preprocessor
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import event_priority

DISPLAY = re.compile(r"^```math\n(.*?)^```$", re.DOTALL | re.MULTILINE)
INDEX = r"(\{[^{}]+\}|\([^()]+\)|-?\d+|[^\W\d_](?![a-z])|∞)"
ESCAPED = re.compile(r"(?<=[\w}])\\_(?=[\w{])")  # the command reference escapes its underscores
SUPERSCRIPT = rf"(?<=[^\s(])\^{INDEX}(?:_{INDEX})?"
# A subscript follows a lone letter, which leaves names such as max_degree alone.
SUBSCRIPT = rf"(?<=[^\W\d_]|∪)(?<![a-z_][a-z])_{INDEX}"


class Displays(Preprocessor):
    def run(self, lines: list[str]) -> list[str]:
        def typeset(formula: re.Match[str]) -> str:
            return self.md.htmlStash.store(f"<div>{convert(formula[1], display='block')}</div>")

        return DISPLAY.sub(typeset, ESCAPED.sub("_", "\n".join(lines))).split("\n")


class Indices(InlineProcessor):
    def __init__(self, pattern: str, *tags: str) -> None:
        super().__init__(pattern)
        self.tags = tags

    def handleMatch(self, match: re.Match[str], data: str) -> tuple[Element, int, int]:
        indices = Element("span")
        for tag, index in zip(self.tags, match.groups()):
            if index:
                SubElement(indices, tag).text = index[1:-1] if index[0] in "{(" else index
        return indices, match.start(), match.end()


class Formulas(Extension):
    def extendMarkdown(self, md: Markdown) -> None:
        md.preprocessors.register(Displays(md), "displays", 27)  # before other fenced blocks
        # After code and links, and before an underscore is taken for emphasis.
        md.inlinePatterns.register(Indices(SUPERSCRIPT, "sup", "sub"), "superscripts", 76)
        md.inlinePatterns.register(Indices(SUBSCRIPT, "sub"), "subscripts", 75)


@event_priority(100)  # before mkdocstrings copies the extensions
def on_config(config: MkDocsConfig) -> None:
    config.markdown_extensions.append(Formulas())
