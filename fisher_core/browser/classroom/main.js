// Puts a class on the page: the Class page's screens, or the panel beside the player.

import { html, write } from "../player/dom.js";
import { Entrance } from "./entrance.js";
import { Link } from "./link.js";
import { errorLine } from "./parts.js";
import { Phone } from "./phone.js";
import { Room } from "./room.js";
import { TeachersPage } from "./teacher.js";

class ClassPage {
  path = "class";

  constructor(parent, desk, labels, signal) {
    Object.assign(this, { desk, labels, link: new Link(desk, this, signal) });
    this.trouble = errorLine();
    this.node = html("div", { class: "fisher-bar fisher-class" }, this.trouble);
    parent.append(this.node);
    signal.addEventListener("abort", () => this.node.remove());
    if (desk.place.isTeaching()) this.link.act({ do: "come back" });
    else this.link.send();
  }

  about() {
    return { join: this.desk.place.address.keys.join ?? "" };
  }

  /** Go to a class as its student, or with null, to the entrance. */
  turnTo(code) {
    this.desk.place.address.change({ join: code });
    this.desk.changed();
    this.link.sendSoon();
  }

  show({ screen, trouble, outcomes }) {
    write(this.trouble, trouble);
    if (!screen) return;
    const Kind = { entrance: Entrance, teacher: TeachersPage, phone: Phone }[screen.screen];
    if (!Kind) return;
    if (!(this.screen instanceof Kind)) {
      this.screen = new Kind(this);
      this.node.replaceChildren(this.trouble, this.screen.node);
      if (!screen.code) this.link.keep("teaching", Kind === TeachersPage || null, true);
    }
    this.screen.show(screen, outcomes);
  }
}

export default function ({ parentElement, data }) {
  // This runs again when the theme changes, and Streamlit calls only the last clean-up.
  if (!parentElement.life || parentElement.life.signal.aborted) {
    parentElement.life = new AbortController();
    const { signal } = parentElement.life;
    parentElement.replaceChildren(html("style", {}, data.css));
    customElements.whenDefined("fisher-part").then(({ desk }) => {
      const Kind = data.where === "room" ? Room : ClassPage;
      if (!signal.aborted) new Kind(parentElement, desk, data.labels, signal);
    });
  }
  return () => parentElement.life.abort();
}
