// Exact numbers arrive as "p/q". They are spelled here just as exact.py and words.py spell them.

import { html, put, write } from "./dom.js";

const LONGEST_FRACTION = 16;
const MOST_DIGITS = 120;

function parts(exact) {
  const [top, bottom = "1"] = exact.split("/");
  return [BigInt(top), BigInt(bottom)];
}

function lowest(top, bottom) {
  let [x, y] = [top < 0n ? -top : top, bottom];
  while (y) [x, y] = [y, x % y];
  return bottom === x ? `${top / x}` : `${top / x}/${bottom / x}`;
}

/** To so many significant digits, marked ≈ unless it is exact. Below 10⁷, all whole digits stay. */
function rounded(exact, least = 4) {
  if (/^\d{1,7}$/.test(exact)) return exact;
  if (exact.startsWith("-")) return `−${rounded(exact.slice(1), least)}`;
  const [top, bottom] = parts(exact);
  const scaled = (power) =>
    power < 0 ? [top * 10n ** BigInt(-power), bottom] : [top, bottom * 10n ** BigInt(power)];
  let lead = String(top).length - String(bottom).length;
  if (scaled(lead)[0] < scaled(lead)[1]) lead -= 1;
  const wanted = lead < 7 ? Math.max(least, lead + 1) : least;
  const [a, b] = scaled(lead - wanted + 1);
  let digits = String((2n * a + b) / (2n * b));
  if (digits.length > wanted) lead += 1;
  digits = digits.replace(/0+$/, "");
  const dot = (head, tail) => (tail ? `${head}.${tail}` : head);
  let text = `${dot(digits[0], digits.slice(1))}e${lead}`;
  if (lead >= -4 && lead < 0) text = `0.${"0".repeat(-lead - 1)}${digits}`;
  if (lead >= 0 && lead < Math.max(7, digits.length)) {
    text = dot(digits.slice(0, lead + 1).padEnd(lead + 1, "0"), digits.slice(lead + 1));
  }
  return a % b === 0n ? text : `≈${text}`;
}

/**
 * A function that spells any of these numbers, which are compared by eye: all in one style, and
 * with more digits for those that would look equal and are not.
 */
export function alike(exacts, fractions) {
  const values = [...new Set(exacts)].filter(Boolean);
  if (fractions && values.every((exact) => exact.length <= LONGEST_FRACTION)) {
    return (exact) => exact || "–";
  }
  const shown = new Map(values.map((exact) => [exact, rounded(exact)]));
  const look = (exact) => shown.get(exact).replace("≈", "");
  for (let digits = 5; digits < MOST_DIGITS; digits++) {
    const uses = new Map();
    for (const exact of values) uses.set(look(exact), (uses.get(look(exact)) ?? 0) + 1);
    if (uses.size === values.length) break;
    const twins = values.filter((exact) => uses.get(look(exact)) > 1);
    for (const exact of twins) shown.set(exact, rounded(exact, digits));
  }
  return (exact) => shown.get(exact) ?? "–";
}

export function spelled(exact, fractions) {
  return alike([exact], fractions)(exact);
}

/** a ÷ b; nothing if b is 0 or either is missing. */
export function quotient(a, b) {
  if (!a || !b || b === "0") return "";
  if (b === "1") return a;
  const [[p, q], [r, s]] = [parts(a), parts(b)];
  return lowest(p * s, q * r);
}

export function difference(a, b) {
  if (!a || !b) return "";
  const [[p, q], [r, s]] = [parts(a), parts(b)];
  return lowest(p * s - r * q, q * s);
}

/** The exact value of a cell as the server writes it; nothing for any other text. */
export function exactOf(cell) {
  if (/^(0|[1-9]\d*(\/[1-9]\d*)?)$/.test(cell)) return cell;
  const [, whole, tail = "", power = 0] = /^(\d+)(?:\.(\d+))?(?:e(-?\d{1,3}))?$/.exec(cell) ?? [];
  if (!whole) return "";
  const shift = BigInt(power) - BigInt(tail.length);
  const digits = BigInt(whole + tail);
  return shift < 0n ? lowest(digits, 10n ** -shift) : `${digits * 10n ** shift}`;
}

/** The logarithm, for lengths on the screen only. It is finite for numbers of any size but 0. */
export function magnitude(exact) {
  const log = (digits) => Math.log10(Number(digits.slice(0, 16))) + Math.max(digits.length - 16, 0);
  const [top, bottom = "1"] = (exact || "0").split("/");
  return log(top) - log(bottom);
}

/** How much of a bar `part` fills. */
export function share(part, whole) {
  return Math.min(10 ** (magnitude(part) - magnitude(whole)) || 0, 1);
}

/** Show a number in an element. A rounded one gives its exact value on hover or tap. */
export function writeNumber(node, text, exact) {
  const inexact = text.includes("≈");
  write(node, text);
  node.classList.toggle("rounded", inexact);
  put(node, "title", inexact && exact);
}

/** A sentence as nodes. Python marks each number in it with its decimal and its exact value. */
export function sentence(text, fractions) {
  return text.split("\x02").flatMap((piece, k) => {
    if (k === 0) return [piece];
    const [decimal, rest] = piece.split("\x1f");
    const [exact, after] = rest.split("\x03");
    const fraction = `${decimal.includes(" ") ? "= " : ""}${exact.replace("-", "−")}`;
    const node = html("span", { class: "number" });
    writeNumber(node, fractions && exact.length <= LONGEST_FRACTION ? fraction : decimal, exact);
    return [node, after];
  });
}
