"use strict";
// Where the model differs from the calculation. The marks lie over the canvas, so that concrete never hides them.

const NEAREST_LOOK = 7; // metres: from nearer, a small place is seen without its member
const LARGEST_FILLED = 8; // metres: a larger box is only outlined, as it would tint the colours of the ratios
const PIN_SIZE = 21; // pixels

const stateOf = (finding) => (finding.open ? "open" : "accepted");
const triples = (numbers) => Array.from({ length: numbers.length / 3 }, (_, n) => numbers.slice(3 * n, 3 * n + 3));

// Every way of choosing a finding ends here. The view, if there is one, listens for the event.
function chooseFinding(data, number, place = 0, goThere = true) {
  const finding = data.findings[number - 1];
  const places = finding.places.map(({ text }, n) =>
    make("li", {}, make("button", { type: "button", onclick: () => chooseFinding(data, number, n) }, text)));
  byId("findings").value = number;
  byId("members").selectedIndex = 0;
  byId("picked").replaceChildren(
    make("h4", {}, `Finding ${number}: ${finding.name}`),
    make("p", {}, make("span", { className: finding.open ? "incomplete" : "" }, stateOf(finding)), `: ${finding.text}.`),
    make("ul", {}, ...places, ...(finding.more ? [make("li", {}, `and ${finding.more} smaller places, in results.json`)] : [])),
    ...(finding.open ? [make("p", { className: "note" }, "If that is meant, accept it with:"), make("code", {}, finding.accept)] : []),
  );
  dispatchEvent(new CustomEvent("finding", { detail: { finding, place: finding.places[place], goThere } }));
}

function findingsOn(data, isMeant) {
  const own = data.findings.filter(({ parts }) => parts.some(isMeant));
  return make("ul", {}, ...own.map(({ number, text }) =>
    make("li", {}, make("button", { type: "button", onclick: () => chooseFinding(data, number) }, `Finding ${number}: ${text}`))));
}

function listFindings(data) {
  const list = Object.assign(byId("findings"), { hidden: !data.findings.length });
  const options = data.findings.map((finding) => new Option(`${finding.number}. ${finding.name}: ${stateOf(finding)}`, finding.number));
  list.append(make("option", { disabled: true, selected: true }, "Choose a finding"), ...options);
  list.addEventListener("change", () => chooseFinding(data, +list.value));
  for (const link of document.querySelectorAll("a[data-finding]")) {
    link.addEventListener("click", () => chooseFinding(data, +link.dataset.finding));
  }
}

function sizeOf(place) {
  const { min, max } = new THREE.Box3().setFromArray(place.corners);
  return min.distanceTo(max);
}

function markOf(data, finding, place, n) {
  const outlines = document.querySelector(".outlines");
  const drawn = (parent, tag, name) => {
    const node = parent.appendChild(document.createElementNS(outlines.namespaceURI, tag));
    node.setAttribute("class", name);
    return node;
  };
  const group = drawn(outlines, "g", stateOf(finding));
  group.classList.toggle("large", sizeOf(place) > LARGEST_FILLED);
  const onclick = () => chooseFinding(data, finding.number, n, false);
  const ondblclick = () => chooseFinding(data, finding.number, n);
  const pin = make("button", { type: "button", className: `pin ${stateOf(finding)}`, title: place.text, onclick, ondblclick }, finding.number);
  document.querySelector(".pins").append(pin);
  return { number: finding.number, place, pin, faces: drawn(group, "path", "faces"), edges: drawn(group, "path", "edges") };
}

// `taken` has the pixels of the pins before it. One that would cover another finding's stands beside it.
function placeMark({ number, place, pin, faces, edges }, viewer, taken) {
  const seen = (point) => viewer.pixelOf(point);
  const path = (figures) => figures.map((points) => `M${points.join("L")}`).join("");
  const isWhole = (points) => points.every(Boolean);
  // Triangles that all turn one way fill their union once.
  const turned = ([a, b, c]) => ((b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]) ? [a, b, c] : [a, c, b]);
  const corners = triples(place.corners).map(seen), ends = triples(place.edges).map(seen), middle = seen(place.point);
  faces.setAttribute("d", path(triples(place.faces).map((face) => face.map((n) => corners[n])).filter(isWhole).map(turned)));
  edges.setAttribute("d", path(ends.flatMap((end, n) => (n % 2 ? [] : [[end, ends[n + 1]]])).filter(isWhole)));
  pin.hidden = !middle;
  if (!middle) return;
  let [x, y] = middle;
  const covers = (other) => other.number !== number && Math.abs(other.x - x) < PIN_SIZE / 2 && Math.abs(other.y - y) < PIN_SIZE / 2;
  while (taken.some(covers)) x += PIN_SIZE;
  taken.push({ number, x, y });
  Object.assign(pin.style, { left: `${x}px`, top: `${y}px` });
}

function markFindings(viewer) {
  const { data, camera, controls } = viewer;
  const marks = data.findings.flatMap((finding) => finding.places.map((place, n) => markOf(data, finding, place, n)));
  viewer.overlays.push(() => {
    const taken = [];
    for (const mark of marks) placeMark(mark, viewer, taken);
  });
  addEventListener("finding", ({ detail: { finding, place, goThere } }) => {
    for (const mark of marks) mark.pin.classList.toggle("chosen", mark.place === place);
    const parts = new Set(finding.parts);
    viewer.pick((part) => parts.has(part));
    if (!place || !goThere) return;
    const distance = Math.max(2.2 * sizeOf(place), NEAREST_LOOK);
    viewer.look(new THREE.Vector3(...place.point), camera.position.clone().sub(controls.target), distance);
  });
}
