// Starts the static site. The builder sets `self.SITE` above this.

import { Desk } from "../desk/desk.js";
import { html } from "../player/dom.js";
import { SiteHost } from "./host.js";

const { SITE } = self;
const darkScheme = window.matchMedia("(prefers-color-scheme: dark)");
const followScheme = () => document.body.classList.toggle("dark", darkScheme.matches);
followScheme();
darkScheme.addEventListener("change", followScheme);

document.head.append(html("style", {}, SITE.css));
const host = new SiteHost(SITE, (part) => desk.receive(part));
const desk = new Desk(SITE.config, host);
desk.mount(host.scroller());
