// The answers that were made when the site was built. site/ready.py says which there are.

/** What an ask may hold without changing its answer. */
const IDLE = ["serial", "page", "url", "address", "large", "have", "stopped", "kept"];
const OF_AN_EDIT = ["draft", "pastes", "before"];

/** What the browser has already, a ready answer may send again. */
const isEmpty = (value) =>
  typeof value === "object"
    ? Object.entries(value ?? {}).every(([key, part]) => key === "have" || isEmpty(part))
    : value === undefined;

export class ReadyAnswers {
  constructor({ paths, keys, dialogs }, config) {
    Object.assign(this, { paths, keys, dialogs, config, loaded: new Map() });
  }

  /** The `path` of an answer that fits, and whether it is `whole` or only the start of one. */
  find(ask) {
    const withTab = !ask.page && ask.address.tab && this.findAs("tab", ask);
    return withTab?.whole ? withTab : this.findAs(ask.page, ask);
  }

  findAs(kind, ask) {
    const { naming, idle, kept } = this.keys[kind] ?? {};
    // The start of an answer must not contradict the rest of it.
    const showsMarket = naming?.includes("market");
    if (!naming || (showsMarket && (ask.draft || !isEmpty(ask.moves)))) return {};
    const unread = [
      ...IDLE,
      ...(showsMarket ? [] : OF_AN_EDIT),
      this.dialogs[ask.dialog] && "dialog",
    ];
    const address = { ...this.unnamed(ask.address), ...ask.address };
    const path = this.paths[JSON.stringify([kind, ...naming.map((key) => address[key])])];
    const whole =
      Object.keys(address).every((key) => naming.includes(key) || idle.includes(key)) &&
      !kept.some((name) => name in ask.kept) &&
      Object.entries(ask).every(([name, value]) => unread.includes(name) || isEmpty(value));
    return path ? { path, whole } : {};
  }

  /** The example that an address means, if it names no market. */
  unnamed(address) {
    const { market, ofAMarket, examples } = this.config.keys;
    if (!examples || market.some((key) => key in address)) return {};
    return { example: examples[ofAMarket.some((key) => key in address) ? "unnamed" : "first"] };
  }

  /** Its parts, or null if they cannot be had. */
  async load(path, ask) {
    if (!this.loaded.has(path)) {
      const script = Object.assign(document.createElement("script"), { src: path });
      await new Promise((resolve) => {
        document.head.append(Object.assign(script, { onload: resolve, onerror: resolve }));
      });
      script.remove();
      if (!script.parts) return null;
      this.loaded.set(path, script.parts);
    }
    const [parts, dialog] = [JSON.parse(this.loaded.get(path)), this.dialogs[ask.dialog]];
    if (dialog) {
      parts.splice(1, 0, dialog);
      parts.at(-1).shown.push([dialog.kind, dialog.key]);
    }
    return parts.map((part) => ({ ...part, serial: ask.serial, ready: true }));
  }
}
