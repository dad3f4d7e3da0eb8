"use strict";
// The search of the checks. A row is shown if it has every term.

// "G1–G5" also as "G1 G2 G3 G4 G5".
const spelled = (text) => text.replace(/([^\s,·|]*?)(\d{1,6})–\1(\d{1,6})/g, (range, stem, first, last) =>
  [range, ...Array.from({ length: Math.min(last - first + 1, 1000) }, (_, n) => stem + (+first + n))].join(" "));

let searched;
function readRows() {
  const textOf = (row) => spelled([...row.cells].map((cell) => cell.textContent).join(" | ")).replace(/\s+/g, " ").toLowerCase();
  const rows = all("#checks tbody tr").map((row) => ({ row, text: textOf(row) }));
  // The words that a number follows in a place, as in "span 2".
  const places = rows.flatMap(({ text }) => [...text.matchAll(/(?:[·,]|part of) ([a-z-]+) \d+\b(?!\.)/g)].map((match) => match[1]));
  return { rows, places: new Set(["span", "support", "splice", "hinge", ...places]) };
}

// A word is found at the start of any word. A name or a place that ends in a number is found whole, so G2 is not G21.
// "G2-G4" is any of three, unless it is itself a name, as that of a bay is.
function termsOf(query, { rows, places }) {
  const words = query.toLowerCase().replace(/\bgirder\s*(\d+)\b(?!\.)/g, "g$1").match(/[^\s,;·]+/g) ?? [];
  const terms = [];
  for (const word of words) {
    const [, stem, number] = word.match(/^(\D*)(\d+)$/) ?? [];
    if (stem === "" && places.has(terms.at(-1))) terms.push(`${terms.pop()} ${number}`);
    else terms.push(places.has(stem) ? `${stem} ${number}` : word);
  }
  return terms.map((term) => {
    const names = rows.some(({ text }) => text.includes(term)) ? spelled(term) : spelled(term.replace(/^([a-z]+)(\d+)-\1(\d+)$/, "$1$2–$1$3"));
    const choices = (names.includes("–") ? names.split(" ") : [term]).map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
    const start = /^\d/.test(term) ? "(?<![a-z\\d.])" : /^[a-z]/.test(term) ? "(?<![a-z\\d])" : "";
    return new RegExp(`${start}(${choices.join("|")})${/^[^.]*\d$/.test(term) ? "(?!\\d|\\.\\d)" : ""}`);
  });
}

function search(preface = "") {
  const { rows } = (searched ??= readRows()), query = byId("search").value.trim();
  const terms = termsOf(query, searched), every = byId("every-check");
  for (const { row, text } of rows) row.hidden = !terms.every((term) => term.test(text));
  for (const table of all("#checks .listing")) table.hidden = !table.querySelector("tbody tr:not([hidden])");
  every.open = Boolean(query);
  const found = `${all("tbody tr:not([hidden])", every).length} of ${all("tbody tr", every).length} checks match “${query}”.`;
  byId("found").textContent = preface + (query && found);
}

function showSearch(query, preface) {
  if (!byId("search")) return;
  byId("search").value = query;
  search(preface);
  byId("checks").scrollIntoView();
}

byId("search")?.addEventListener("input", () => {
  search();
  if (byId("checks").getBoundingClientRect().top < 0) byId("checks").scrollIntoView();
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target.matches("input, select") || !byId("search")) return;
  event.preventDefault();
  byId("checks").scrollIntoView();
  byId("search").select();
});
