// Small helpers for building and updating elements. Text is only ever set as text.

const SVG_NS = "http://www.w3.org/2000/svg";

function furnish(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else put(node, name, value);
  }
  node.append(...children.flat().filter((child) => child !== null && child !== undefined));
  return node;
}

export function html(tag, attributes = {}, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return furnish(document.createElementNS(SVG_NS, tag), attributes, children);
}

/** Set an attribute, or remove it for null or false. An unchanged value costs no repaint. */
export function put(node, name, value) {
  if (value === null || value === undefined || value === false) node.removeAttribute(name);
  else if (node.getAttribute(name) !== String(value)) node.setAttribute(name, value);
}

export function write(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Set a CSS property or variable, unless it has that value. */
export function style(node, name, value) {
  const text = String(value);
  if (node.style.getPropertyValue(name) !== text) node.style.setProperty(name, text);
}

export function button(attributes, ...children) {
  return html("button", { type: "button", ...attributes }, ...children);
}

export function range(length, first = 0) {
  return Array.from({ length }, (_, k) => first + k);
}

export function clamp(least, value, most) {
  return Math.max(least, Math.min(value, most));
}

/** A label with its {blanks} filled in. */
export function filled(label, values) {
  return label.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

/** Class names, skipping the false ones. */
export function classes(...names) {
  return names.filter(Boolean).join(" ");
}

let ruler = null;

export function textWidth(text, font) {
  ruler ??= document.createElement("canvas").getContext("2d");
  ruler.font = font;
  return ruler.measureText(text).width;
}
