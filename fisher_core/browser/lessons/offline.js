// Starts a lesson in its exported page. What follows # in the address keeps the scene.

import { Course } from "./course.js";

const darkScheme = window.matchMedia("(prefers-color-scheme: dark)");
const followScheme = () => document.body.classList.toggle("dark", darkScheme.matches);
followScheme();
darkScheme.addEventListener("change", followScheme);

const data = JSON.parse(document.getElementById("lesson").textContent);
const kept = {};
const keys = () => ({
  numbers: data.numbers,
  ...Object.fromEntries(new URLSearchParams(window.location.hash.slice(1))),
});

function change(changes) {
  const entries = Object.entries({
    ...keys(),
    ...changes,
    ...(changes.numbers === null && { numbers: "decimals" }),
  });
  const query = new URLSearchParams(entries.filter(([, value]) => value && value !== data.numbers));
  if (`#${query}` !== (window.location.hash || "#"))
    window.history.replaceState(null, "", `#${query}`);
}

const course = new Course(document.querySelector("main"), {
  alone: true,
  keys,
  change,
  kept: () => kept,
  keep: (name, value) => Object.assign(kept, { [name]: value }),
  ask: () => {},
});
await course.show(data);
window.addEventListener("hashchange", () => course.draw());
