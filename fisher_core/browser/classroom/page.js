// A page that shows whichever of its screens the server names.

import { html, write } from "../player/dom.js";
import { keyWarning } from "./kept.js";
import { Link } from "./link.js";
import { errorLine } from "./parts.js";

export class ClassPage {
  /** `kinds` has a class for each screen. Each has a `node`, and `show(screen, outcomes)`. */
  constructor(view, kinds, labels, signal) {
    Object.assign(this, { kinds, labels, trouble: errorLine(), warning: errorLine() });
    this.link = new Link(view, this, signal);
    this.node = html("div", { class: "fisher-bar fisher-class" }, this.trouble, this.warning);
  }

  kindOf(screen) {
    return this.kinds[screen.screen];
  }

  show({ screen, trouble, outcomes }) {
    write(this.trouble, trouble);
    write(this.warning, this.labels[keyWarning()] ?? "");
    if (!screen) return;
    const Kind = this.kindOf(screen);
    if (!(this.screen instanceof Kind)) {
      this.screen = new Kind(this);
      this.node.replaceChildren(this.trouble, this.warning, this.screen.node);
    }
    this.screen.show(screen, outcomes);
  }
}
