"use strict";
// What the other scripts share; links; printing.

const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];

function make(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function unpack(id) {
  const text = atob(byId(id).textContent);
  const bytes = new Uint8Array(text.length);
  for (let n = 0; n < text.length; n++) bytes[n] = text.charCodeAt(n);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}

// The calculations and diagrams that are not on the page until a link asks for them. report/html.py packs them.
let onRequest;
async function summon(anchor) {
  const { pieces, parts } = await (onRequest ??= unpack("on-request").json());
  if (!byId(anchor) && Object.hasOwn(parts, anchor)) {
    byId("opened").insertAdjacentHTML("beforeend", parts[anchor].map((piece) => pieces[piece]).join(""));
    if (byId(anchor).matches("figure")) makeZoomable(byId(anchor));
  }
  return byId(anchor);
}

// A link from another revision may name a row that this one lacks. That is said, beside the rows of the same check.
async function follow(anchor) {
  if (anchor.startsWith("find:")) return showSearch(new URLSearchParams(`q=${anchor.slice(5)}`).get("q"));
  const target = byId(anchor) ?? (await summon(anchor));
  if (!target) return showSearch(anchor.split(":")[2] ?? "", `This report has nothing at “${anchor}”. `);
  if (target.closest("#checks [hidden]")) showSearch("");
  document.querySelector(".followed")?.classList.remove("followed");
  target.classList.add("followed");
  for (let part = target.closest("details"); part; part = part.parentElement.closest("details")) part.open = true;
  target.scrollIntoView();
  target.querySelector(":scope > summary")?.focus({ preventScroll: true });
}

// Going back returns to where the reader was, so only a new link scrolls.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.hash !== location.hash) history.pushState("followed", "", link.hash);
  follow(link.hash.slice(1));
});
addEventListener("hashchange", () => history.state || !location.hash || follow(location.hash.slice(1)));
addEventListener("DOMContentLoaded", () => location.hash && follow(location.hash.slice(1)));

// A drawing's sheets stand one under another, and the paper would cut them anywhere. Each gets a picture of its own.
function sheetsOf(svg) {
  const [width, height] = JSON.parse(document.body.dataset.sheet);
  const count = Math.round(parseFloat(svg.getAttribute("height")) / height);
  return Array.from({ length: count }, (_, n) => {
    const sheet = svg.cloneNode(true);
    sheet.setAttribute("viewBox", `0 ${n * height} ${width} ${height}`);
    sheet.setAttribute("height", `${height}mm`);
    return svg.closest(".sheet").appendChild(sheet);
  });
}

// The page takes the paper's style first, so that whatever is too wide can be measured and shrunk.
addEventListener("beforeprint", () => {
  const folded = all("details:not([open], #every-check)");
  for (const part of folded) part.open = true;
  const sheets = all(".sheet svg").flatMap(sheetsOf);
  byId("paper").media = "all";
  const wide = all(".scroll, .equation").map((box) => [box, box.clientWidth / box.scrollWidth]).filter(([, share]) => share < 1);
  for (const [box, share] of wide) box.style.zoom = 0.98 * share;
  addEventListener("afterprint", () => {
    byId("paper").media = "print";
    for (const part of folded) part.open = false;
    for (const sheet of sheets) sheet.remove();
    for (const [box] of wide) box.style.zoom = "";
  }, { once: true });
});
