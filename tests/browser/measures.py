"""What is on the screen, measured in the browser."""

import re

_IN_SIGHT = """
  const inSight = (element, box) =>
    element.checkVisibility({ opacityProperty: true, visibilityProperty: true }) &&
    box.width > 0 && box.bottom > 0 && box.top < innerHeight && box.left < innerWidth;
  const texts = (root) => {
    const [walker, found] = [document.createTreeWalker(root, NodeFilter.SHOW_TEXT), []];
    for (let node = walker.nextNode(); node; node = walker.nextNode()) {
      const range = document.createRange();
      range.selectNode(node);
      if (node.data.trim() && inSight(node.parentElement, range.getBoundingClientRect())) {
        found.push(node);
      }
    }
    return found;
  };
"""

_CONTROLS = (
    "a[href], button, input, select, textarea, summary, "
    "[role=button], [role=checkbox], [role=slider], [role=tab]"
)


def words(page, within="body"):
    """Each word in sight that has a letter in it, the market's names included."""
    script = f"(root) => {{ {_IN_SIGHT} return texts(root).map((node) => node.data); }}"
    pieces = page.locator(within).evaluate(script)
    return [word for word in " ".join(pieces).split() if re.search(r"[^\W\d]", word)]


def controls(page):
    """The name of each control in sight. The market's cells are one, as they are for Tab."""
    script = f"""(all) => {{ {_IN_SIGHT}
      const shown = all.filter((node) => inSight(node, node.getBoundingClientRect()));
      const names = shown.filter((n) => !n.dataset.cell).map((n) => n.ariaLabel ?? n.innerText);
      return all.some((node) => node.dataset.cell) ? [...names, "the market's cells"] : names;
    }}"""
    return page.locator(_CONTROLS).evaluate_all(script)


def too_small(page, least, least_read):
    """Steps through a run, and lists what is cut off or set smaller than so many pixels.

    Narration and equations must have `least_read`. Each step is seen in each view.
    """
    script = f"""(root, [least, leastRead]) => {{ {_IN_SIGHT}
      const faults = new Set();
      const {{ player }} = root;
      const look = () => {{
        for (const node of texts(root)) {{
          const element = node.parentElement;
          const read = element.closest(".story :is(h2, .text, .symbols), .lanes b");
          const size = parseFloat(getComputedStyle(element).fontSize);
          if (size < (read ? leastRead : least)) faults.add(`${{size}}px: ${{node.data}}`);
        }}
        for (const part of root.querySelectorAll(".story, .column")) {{
          const isCut = part.scrollHeight > part.clientHeight + 1;
          if (isCut) faults.add(`cut: ${{part.innerText}}`);
        }}
      }};
      for (const view of player.look.inner === null ? ["table", "network", "graph"] : []) {{
        player.perform(view);
        for (let step = 0; step <= player.last; step++) {{
          player.jump(step);
          look();
        }}
      }}
      while (player.look.inner !== null) {{
        look();
        player.perform("next");
      }}
      return [...faults];
    }}"""
    return page.locator(".fisher-player").evaluate(script, [least, least_read])
