// Exact numbers, which arrive as "p/q", spelled as `short` in exact.py spells them.

import { html } from "./dom.js";

function parts(exact) {
  const [top, bottom = "1"] = exact.split("/");
  return [BigInt(top), BigInt(bottom)];
}

function decimal(top, bottom) {
  const scaled = (power) =>
    power < 0 ? [top * 10n ** BigInt(-power), bottom] : [top, bottom * 10n ** BigInt(power)];
  let lead = String(top).length - String(bottom).length;
  if (scaled(lead)[0] < scaled(lead)[1]) lead -= 1;
  const [a, b] = scaled(lead - 3);
  let digits = String((2n * a + b) / (2n * b));
  if (digits.length > 4) lead += 1;
  digits = digits.replace(/0+$/, "");
  const dot = (head, tail) => (tail ? `${head}.${tail}` : head);
  let text = `${dot(digits[0], digits.slice(1))}e${lead}`;
  if (lead >= -4 && lead < 0) text = `0.${"0".repeat(-lead - 1)}${digits}`;
  if (lead >= 0 && lead < 7) {
    text = dot(digits.slice(0, lead + 1).padEnd(lead + 1, "0"), digits.slice(lead + 1));
  }
  return a % b === 0n ? text : `≈${text}`;
}

/** A fraction while that is short, otherwise a decimal, marked ≈ unless it is exact. */
export function short(exact) {
  if (!exact) return "–";
  return /^(\d{1,7}|\d{1,3}\/\d{1,2})$/.test(exact) ? exact : decimal(...parts(exact));
}

/** a ÷ b in lowest terms; nothing if b is 0 or missing. */
export function quotient(a, b) {
  if (!b || b === "0") return "";
  const [[p, q], [r, s]] = [parts(a), parts(b)];
  let [x, y] = [p * s, q * r];
  while (y) [x, y] = [y, x % y];
  const [top, bottom] = [(p * s) / x, (q * r) / x];
  return bottom === 1n ? `${top}` : `${top}/${bottom}`;
}

/** A number as an element, with its exact value on hover. */
export function numeral(exact) {
  const text = short(exact);
  return text.startsWith("≈") ? html("span", { class: "rounded", title: exact }, text) : text;
}

/** A sentence as nodes. Python marks each rounded number in it with its exact value. */
export function sentence(text) {
  return text.split("\x02").flatMap((piece, k) => {
    if (k === 0) return [piece];
    const [shown, rest] = piece.split("\x1f");
    const [exact, after] = rest.split("\x03");
    return [html("span", { class: "rounded", title: exact }, shown), after];
  });
}
