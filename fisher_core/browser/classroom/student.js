// The start of a student's page, which has no Streamlit around it.

import { html } from "../player/dom.js";
import { offerExactValues } from "../player/tip.js";
import { Entrance, Waiting } from "./entrance.js";
import { keep, kept } from "./kept.js";
import { ClassPage } from "./page.js";
import { Ended, Phone } from "./phone.js";

class StudentsPage extends ClassPage {
  constructor(labels) {
    super("phone", { entrance: Entrance, waiting: Waiting, phone: Phone }, labels);
    const [arrival] = performance.getEntriesByType("navigation");
    // Back must lead here from the Class page, for whoever started a class by mistake.
    this.forwards = !this.join && arrival?.type !== "back_forward";
    this.home = html("a", { href: ".", class: "home" }, labels.app);
    window.addEventListener("popstate", () => this.link.send());
  }

  get join() {
    return new URLSearchParams(window.location.search).get("join") ?? "";
  }

  /** Go to a class as its student, or with null, to the entrance. */
  turnTo(code) {
    const address = code ? `class?join=${code}` : "class";
    if (this.join !== (code ?? "")) window.history.pushState(null, "", address);
    this.link.send();
  }

  teach() {
    window.location.assign("class?teach=1");
  }

  kindOf(screen) {
    return screen.gone && kept("class seat")?.code === screen.code ? Ended : super.kindOf(screen);
  }

  show(reply) {
    const { screen } = reply;
    if (this.forwards && screen?.teaches) return window.location.replace("class?teach=1");
    if (!screen) return super.show(reply);
    this.forwards = false;
    if (screen.screen === "phone") {
      // The basket outlives the class, and so must not be the server's to keep.
      const seat = { code: screen.code, who: screen.who, basket: screen.basket, note: screen.note };
      if (JSON.stringify(seat) !== JSON.stringify(kept("class seat")))
        keep("class seat", seat, true);
    }
    super.show({
      ...reply,
      screen: { ...screen, problem: screen.problem || this.lostSeat(screen) },
    });
  }

  /** Why a browser is at the entrance of a class that it was in, or was waiting for. */
  lostSeat({ screen, code }) {
    const was = this.screen instanceof Waiting && !this.screen.givesUp;
    if (screen !== "entrance" || !code) return "";
    if (was) return this.labels.refused;
    return kept("class seat")?.code === code ? this.labels.moved : "";
  }
}

export function start(labels) {
  const dark = window.matchMedia("(prefers-color-scheme: dark)");
  const followTheme = () => document.body.classList.toggle("dark", dark.matches);
  dark.addEventListener("change", followTheme);
  followTheme();
  offerExactValues();
  const page = new StudentsPage(labels);
  document.body.append(html("main", {}, page.node));
  page.link.send();
}
