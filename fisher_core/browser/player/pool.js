// A list of like parts, which are drawn again rather than built again.

export class Pool {
  /** Each part that `make` gives has a `node`. */
  constructor(node, make) {
    Object.assign(this, { node, make, parts: [] });
  }

  /** Show one part for each item, and keep any others for later. */
  fill(items, draw) {
    const { node, parts } = this;
    while (node.childElementCount > items.length) node.lastChild.remove();
    for (const [k, item] of items.entries()) {
      parts[k] ??= this.make();
      if (!parts[k].node.parentNode) node.append(parts[k].node);
      draw(parts[k], item, k);
    }
  }
}
