"use strict";
// Drawings and plots zoom and pan within their frames, by their viewBox.

const MOST_ZOOM = 16;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOM_HELP = "Click to zoom in there, with Shift to zoom out; drag to pan. Keys: + − 0 and the arrows.";

function makeZoomable(figure) {
  const svg = figure.querySelector("svg"), { width, height } = svg.viewBox.baseVal;
  let [left, top, zoom] = [0, 0, 1];
  const at = (clientX, clientY) => new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse());
  const within = (value, most) => Math.min(Math.max(value, 0), most);

  function show(x, y) {
    [left, top] = [within(x, width - width / zoom), within(y, height - height / zoom)];
    svg.setAttribute("viewBox", `${left} ${top} ${width / zoom} ${height / zoom}`);
    figure.classList.toggle("zoomed", zoom > 1);
  }

  // The point stays where it is. Without one, it is the middle of what the window shows of the figure.
  function zoomBy(factor, point) {
    const box = svg.getBoundingClientRect(), before = zoom;
    const { x, y } = point ?? at(box.left + box.width / 2, (Math.max(box.top, 0) + Math.min(box.bottom, innerHeight)) / 2);
    zoom = Math.min(Math.max(zoom * factor, 1), MOST_ZOOM);
    show(x - ((x - left) * before) / zoom, y - ((y - top) * before) / zoom);
  }

  let pressed;
  svg.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    pressed = { event, point: at(event.clientX, event.clientY), dragged: false };
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", ({ clientX, clientY, pointerId }) => {
    if (!svg.hasPointerCapture(pointerId)) return;
    pressed.dragged ||= Math.hypot(clientX - pressed.event.clientX, clientY - pressed.event.clientY) > 4;
    const { x, y } = at(clientX, clientY);
    if (pressed.dragged) show(left + pressed.point.x - x, top + pressed.point.y - y);
  });
  svg.addEventListener("click", (event) => pressed?.dragged || zoomBy(event.shiftKey ? 0.5 : 2, at(event.clientX, event.clientY)));
  figure.addEventListener("keydown", (event) => {
    const factor = { "+": 2, "=": 2, "-": 0.5, 0: 0, Escape: 0 }[event.key], step = width / zoom / 8;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (factor !== undefined) zoomBy(factor);
    else if (ARROWS[event.key] && zoom > 1) show(left + ARROWS[event.key][0] * step, top + ARROWS[event.key][1] * step);
    else return;
    event.preventDefault();
  });
  addEventListener("beforeprint", () => zoom > 1 && zoomBy(0));

  const buttons = [["+", 2, "Zoom in"], ["−", 0.5, "Zoom out"], ["Whole", 0, "Show it whole"]].map(([text, factor, ariaLabel]) =>
    make("button", { type: "button", tabIndex: -1, ariaLabel, onclick: () => zoomBy(factor) }, text));
  figure.prepend(make("div", { className: "zoom" }, make("span", { className: "note" }, ZOOM_HELP), ...buttons));
  figure.tabIndex = 0;
}

all("figure").forEach(makeZoomable);
