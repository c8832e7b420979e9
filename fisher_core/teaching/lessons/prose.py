"""A lesson's Markdown as blocks, for the page and for slides. HTML in it stays text."""

import html
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin

from fisher_core.teaching.lessons.maths import as_mathml

Block = SyntaxTreeNode
"""A heading, paragraph, list, table, formula, quotation or piece of code."""


def blocks_of(markdown: str, pictures: bool = True) -> list[Block]:
    """Without `pictures`, an image is only its description: loading it would call another host."""
    return SyntaxTreeNode(_parser(pictures).parse(markdown)).children


def html_of(blocks: Sequence[Block]) -> str:
    parser, tokens = _parser(True), [token for block in blocks for token in block.to_tokens()]
    written: str = parser.renderer.render(tokens, parser.options, {})
    return written


def text_of(block: Block) -> str:
    """Its words alone, with any maths as it was typed."""
    if not block.children:
        return " " if block.type.endswith("break") else block.content if block.token else ""
    return "".join(map(text_of, block.children))


def literal(text: str) -> str:
    """Markdown that shows this text as it is.

    >>> html_of(blocks_of(literal("*a* <b> $1$")))
    '<p>*a* &lt;b&gt; $1$</p>\\n'
    """
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)


@cache
def _parser(pictures: bool) -> MarkdownIt:
    def formula(tex: str, options: Mapping[str, Any]) -> str:
        return as_mathml(tex, options["display_mode"])

    def describe_images(state: Any) -> None:
        for line in state.tokens:
            for k, token in enumerate(line.children or ()):
                if token.type == "image":
                    line.children[k] = Token("text", "", 0, content=token.content)

    parser = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    parser.use(dollarmath_plugin, allow_labels=False, double_inline=True, renderer=formula)
    parser.add_render_rule("link_open", _link)
    if not pictures:
        parser.core.ruler.push("describe_images", describe_images)
    return parser


def _link(_: object, tokens: Sequence[Token], k: int, *rest: object) -> str:
    """It opens beside the lesson. markdown-it has already refused addresses that run a script."""
    address = html.escape(str(tokens[k].attrs["href"]))
    return f'<a href="{address}" target="_blank" rel="noopener noreferrer">'
