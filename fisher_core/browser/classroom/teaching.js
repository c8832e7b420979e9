// The start of the teacher's scripts, inside the app: the Class page, and the panel in the player.

import { html } from "../player/dom.js";
import { Entrance } from "./entrance.js";
import { shared } from "./hook.js";
import { keep, kept } from "./kept.js";
import { ClassPage } from "./page.js";
import { Room } from "./room.js";
import { TeachersPage } from "./teacher.js";

class PageInApp extends ClassPage {
  constructor(desk, labels, signal, openRoom) {
    super("page", { entrance: Entrance, teacher: TeachersPage }, labels, signal);
    Object.assign(this, { desk, openRoom });
  }

  /** A student's page is not inside the app. */
  turnTo(code) {
    window.location.assign(`class?join=${code}`);
  }

  teach() {}

  show(reply) {
    super.show(reply);
    if (!reply.screen) return;
    const teaching = this.screen instanceof TeachersPage;
    if (teaching !== Boolean(kept("teaching"))) keep("teaching", teaching || null, true);
    if (teaching) this.openRoom();
  }
}

export function start(labels, css) {
  const { desk } = customElements.get("fisher-part");
  document.head.append(html("style", {}, css));
  const openRoom = () => {
    shared.room ??= new Room(desk, labels);
  };
  const openPage = (parent, signal) => {
    const page = new PageInApp(desk, labels, signal, openRoom);
    desk.place.change({ teach: null }); // which only led past the students' page
    parent.append(page.node);
    signal.addEventListener("abort", () => page.node.remove());
    page.link.act({ do: "come back" });
  };
  return { openPage, openRoom };
}
