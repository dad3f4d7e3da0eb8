"use strict";
// The 3D view. report/scene.py packs what it shows. Names from the model reach the page only as text nodes.

const RAMP = [[0.5, "#c3d9ec", "to 0.5"], [0.7, "#7fb0d8", "to 0.7"], [0.85, "#3b7dbd", "to 0.85"],
  [0.95, "#e9c04b", "to 0.95"], [1, "#e58a1f", "to 1"]];
const STATUS = { pass: ["#389e6b", "pass"], incomplete: ["#f5ad21", "incomplete"], fail: ["#db261f", "fail"],
  not_checked: ["#adb0b5", "not checked"] };
const NO_RATIO = ["#d9cdb8", "no such ratio"];
const LETTER = [8, 11]; // the pixels of a label's letter
const FADED = 0.78; // how far the rest go towards the background when a part is picked

const groupOf = (data, part) => data.groups[data.parts[part][2]];

// Each part takes its colours from one line of a texture, whose cells run along its member.
const VERTEX_SHADER = `varying vec3 seen; centroid varying vec2 cell;
  attribute float fade; varying float faded;
  void main() { cell = uv; faded = fade; seen = (modelViewMatrix * vec4(position, 1.)).xyz; gl_Position = projectionMatrix * vec4(seen, 1.); }`;
const FRAGMENT_SHADER = `uniform sampler2D colours; uniform float opacity; varying vec3 seen; centroid varying vec2 cell;
  varying float faded;
  void main() {
    float lit = abs(dot(normalize(cross(dFdx(seen), dFdy(seen))), normalize(vec3(-.2, .75, .65))));
    gl_FragColor = vec4(mix(texture2D(colours, cell).rgb * (.8 + .32 * lit), vec3(.93, .94, .95), faded), opacity);
  }`;

const ratioColour = (ratio) => ratio === null || ratio < 0 ? NO_RATIO : RAMP.find(([top]) => ratio <= top)?.slice(1) ?? STATUS.fail;

// One colour, or one for each cell. A failure is red however the rest are coloured.
function coloursOf(group, mode) {
  if (mode === "along" && group.along) return group.along.hundredths.map((value) => ratioColour(value / 100));
  if (mode === "status" || group.status === "fail" || group.status === "not_checked") return [STATUS[group.status]];
  return [ratioColour(mode === "ratio" ? group.ratio : group.load)];
}

function showLegend(lines, mode) {
  const scale = mode === "status" ? [STATUS.pass, STATUS.incomplete] : RAMP.map((step) => step.slice(1));
  const unrated = lines.some((line) => line.includes(NO_RATIO)) ? [NO_RATIO] : [];
  const entries = [...scale, STATUS.fail, ...unrated, STATUS.not_checked].map(([colour, words]) =>
    make("span", {}, make("i", { style: `background:${colour}` }), words));
  document.querySelector(".legend").replaceChildren(...entries);
}

function showChecks(data, number, part) {
  const group = data.groups[number];
  const rows = group.rows.map((row) => data.rows[row]).map(([ratio, tone, name, id, place, anchor]) => make("tr", {},
    make("td", { className: tone }, ratio),
    make("td", { className: "prose" }, make("a", { href: `#${anchor}` }, name), " ", make("small", {}, id)),
    make("td", { className: "note prose" }, place)));
  const [name, guid] = data.parts[part] ?? [];
  byId("members").value = number;
  byId("findings").selectedIndex = 0;
  byId("picked").replaceChildren(
    make("h4", {}, name || guid || `${group.member} ${group.role}`),
    make("p", { className: "note" }, [group.role, group.member, guid].filter(Boolean).join(" · ")),
    make("p", {}, make("span", { className: group.status }, STATUS[group.status][1]), group.reason ? `: ${group.reason}` : ""),
    findingsOn(data, (each) => (part === undefined ? data.parts[each][2] === number : each === part)),
    make("p", { className: "note", hidden: !group.piece }, `The status is this piece's. The checks are those of ${group.member} as a whole.`),
    make("table", {}, ...rows),
  );
}

// The copies of every shape, gathered by role and by whether they are bulky.
function batchesOf(data, numbers) {
  const batches = new Map();
  let at = 0;
  const take = (count) => numbers.subarray(at, (at += count));
  for (const [vertexCount, faceCount, copyCount, bulky] of data.shapes) {
    const vertices = take(3 * vertexCount), faces = take(3 * faceCount);
    for (let n = 0; n < copyCount; n++) {
      const [part, ...place] = take(4);
      const { role } = groupOf(data, part);
      const key = `${bulky} ${role}`;
      if (!batches.has(key)) batches.set(key, { role, bulky, copies: [], vertexCount: 0, faceCount: 0 });
      const batch = batches.get(key);
      batch.copies.push({ part, place, vertices, faces, first: batch.vertexCount, firstFace: batch.faceCount });
      batch.vertexCount += vertexCount;
      batch.faceCount += faceCount;
    }
  }
  return [...batches.values()];
}

function meshOf(data, batch, texture) {
  const positions = new Float32Array(3 * batch.vertexCount), cells = new Float32Array(2 * batch.vertexCount);
  const index = new Uint32Array(3 * batch.faceCount);
  for (const { part, place, vertices, faces, first, firstFace } of batch.copies) {
    const [x, y, z, offset] = groupOf(data, part).along?.plane ?? [0, 0, 0, 0];
    vertices.forEach((value, n) => (positions[3 * first + n] = value + place[n % 3]));
    faces.forEach((vertex, n) => (index[3 * firstFace + n] = first + vertex));
    for (let n = first; n < first + vertices.length / 3; n++) {
      cells[2 * n] = x * positions[3 * n] + y * positions[3 * n + 1] + z * positions[3 * n + 2] + offset;
    }
  }
  const geometry = new THREE.BufferGeometry().setIndex(new THREE.BufferAttribute(index, 1));
  geometry.setAttribute("position", new THREE.BufferAttribute(positions, 3));
  geometry.setAttribute("uv", new THREE.BufferAttribute(cells, 2));
  geometry.setAttribute("fade", new THREE.BufferAttribute(new Float32Array(batch.vertexCount), 1));
  const material = new THREE.ShaderMaterial({
    vertexShader: VERTEX_SHADER, fragmentShader: FRAGMENT_SHADER, side: THREE.DoubleSide, blending: THREE.CustomBlending,
    uniforms: { colours: { value: texture }, opacity: { value: 1 } },
  });
  return Object.assign(new THREE.Mesh(geometry, material), { userData: batch });
}

class Viewer {
  constructor(data, numbers, canvas) {
    Object.assign(this, { data, canvas, isPicked: () => false, overlays: [] });
    this.renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
    this.renderer.setClearColor("#f4f6f9");
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    const height = data.groups.length;
    this.texture = new THREE.DataTexture(new Uint8Array(4 * data.cells * height), data.cells, height);
    this.meshes = batchesOf(data, numbers).map((batch) => meshOf(data, batch, this.texture));
    this.scene = new THREE.Scene().add(...this.meshes);
    this.camera = new THREE.PerspectiveCamera(30);
    this.camera.up.set(0, 0, 1);
    this.controls = new THREE.OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { zoomToCursor: true, enableZoom: false }); // the wheel scrolls the page until a click
    this.controls.addEventListener("change", () => this.draw());
  }

  draw() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.render();
    });
  }

  render() {
    const { camera, canvas } = this, distance = camera.position.distanceTo(this.controls.target);
    this.renderer.setSize(canvas.clientWidth, canvas.clientHeight, false);
    Object.assign(camera, { aspect: canvas.clientWidth / canvas.clientHeight, near: Math.max(distance / 50, 0.02), far: 1e5 });
    camera.updateProjectionMatrix();
    this.renderer.render(this.scene, camera);
    for (const overlay of this.overlays) overlay();
    canvas.dataset.drawn = "yes";
  }

  // Null for a point behind the eye.
  pixelOf(point) {
    const { x, y, z } = new THREE.Vector3(...point).project(this.camera), { clientWidth, clientHeight } = this.canvas;
    return Math.abs(z) < 1 ? [((1 + x) * clientWidth) / 2, ((1 - y) * clientHeight) / 2] : null;
  }

  paint() {
    const { data, texture } = this, mode = byId("colouring").value;
    const lines = data.groups.map((group) => coloursOf(group, mode)), anyPicked = data.parts.some((_, part) => this.isPicked(part));
    const texels = new DataView(texture.image.data.buffer);
    lines.forEach((line, row) => {
      for (let n = 0; n < data.cells; n++) {
        texels.setUint32(4 * (row * data.cells + n), parseInt(`${line[n % line.length][0].slice(1)}ff`, 16));
      }
    });
    texture.needsUpdate = true;
    for (const mesh of this.meshes) {
      const { geometry, material, userData } = mesh;
      const { uv: cells, fade } = geometry.attributes, faint = userData.bulky && byId("see-through").checked;
      for (const { part, vertices, first } of userData.copies) {
        const end = first + vertices.length / 3;
        for (let n = first; n < end; n++) cells.setY(n, (data.parts[part][2] + 0.5) / lines.length);
        fade.array.fill(anyPicked && !this.isPicked(part) ? FADED : 0, first, end);
      }
      cells.needsUpdate = fade.needsUpdate = true;
      material.uniforms.opacity.value = !faint ? 1 : userData.copies.some(({ part }) => groupOf(data, part).status === "fail") ? 0.3 : 0.13;
      material.depthWrite = !faint;
      mesh.renderOrder = faint ? -1 : 0; // drawn first, so that it does not tint what is seen through it
    }
    showLegend(lines, mode);
    this.draw();
  }

  // Points of the parts that have results, or of all if none has; of a fine mesh, only some.
  outline() {
    const copies = this.meshes.flatMap((mesh) => mesh.userData.copies);
    const checked = copies.filter(({ part }) => groupOf(this.data, part).rows.length);
    return (checked.length ? checked : copies).flatMap(({ vertices, place: [x, y, z] }) => {
      const points = [], step = 3 * Math.ceil(vertices.length / 900);
      for (let n = 0; n < vertices.length; n += step) points.push(new THREE.Vector3(x + vertices[n], y + vertices[n + 1], z + vertices[n + 2]));
      return points;
    });
  }

  // Looks from one side and above, across the longer way of the plan, from just far enough to see it all.
  fit() {
    const labelled = this.data.labels.map(([, point]) => new THREE.Vector3(...point));
    const points = (this.points ??= [...this.outline(), ...labelled]), { camera, canvas } = this;
    const centre = new THREE.Box3().setFromPoints(points).getCenter(new THREE.Vector3());
    const offsets = points.map((point) => point.clone().sub(centre));
    const sum = (term) => offsets.reduce((total, offset) => total + term(offset), 0);
    const turn = Math.atan2(2 * sum(({ x, y }) => x * y), sum(({ x, y }) => x * x - y * y)) / 2 - 2.25;
    camera.position.set(Math.cos(turn), Math.sin(turn), 0.45).normalize();
    camera.lookAt(0, 0, 0);
    const inverse = camera.quaternion.clone().invert(), slope = Math.tan((camera.fov * Math.PI) / 360) * 0.84;
    const distance = offsets.reduce((most, offset) => {
      const { x, y, z } = offset.applyQuaternion(inverse);
      return Math.max(most, z + Math.max(Math.abs(y), (Math.abs(x) * canvas.clientHeight) / canvas.clientWidth) / slope);
    }, 0.1);
    // Perspective throws the near end outwards, so aim at the middle of what is seen.
    const seen = new THREE.Box3().setFromPoints(offsets.map(({ x, y, z }) => new THREE.Vector3(x, y, 0).divideScalar(distance - z)));
    const shift = seen.getCenter(new THREE.Vector3()).multiplyScalar(distance * 0.8).applyQuaternion(camera.quaternion);
    this.look(centre.add(shift), camera.position, distance * 0.96);
  }

  look(target, direction, distance) {
    this.camera.position.copy(direction.clone().setLength(distance).add(target));
    this.controls.target.copy(target);
    this.controls.update();
    this.draw();
  }

  // What is under the pointer. A part that is seen through is picked only where nothing solid is behind it.
  hit({ offsetX, offsetY }) {
    const caster = new THREE.Raycaster(), { clientWidth, clientHeight } = this.canvas;
    caster.setFromCamera({ x: (2 * offsetX) / clientWidth - 1, y: 1 - (2 * offsetY) / clientHeight }, this.camera);
    const hits = caster.intersectObjects(this.meshes.filter((mesh) => mesh.visible));
    const hit = hits.find(({ object }) => object.material.depthWrite) ?? hits[0];
    return hit && { point: hit.point, part: hit.object.userData.copies.findLast((copy) => copy.firstFace <= hit.faceIndex).part };
  }

  pick(test) {
    this.isPicked = test;
    this.paint();
  }
}

function listen(viewer) {
  const { canvas, data, controls } = viewer;
  let pressed;
  canvas.addEventListener("pointerdown", (event) => ([pressed, controls.enableZoom] = [event, true]));
  canvas.addEventListener("mouseleave", () => (controls.enableZoom = false));
  canvas.addEventListener("click", (event) => {
    if (Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > 4) return;
    const hit = viewer.hit(event);
    viewer.pick((part) => part === hit?.part);
    if (hit) showChecks(data, data.parts[hit.part][2], hit.part);
  });
  canvas.addEventListener("dblclick", (event) => {
    const hit = viewer.hit(event), direction = viewer.camera.position.clone().sub(controls.target);
    if (hit) viewer.look(hit.point, direction, direction.length() / 4);
  });
  byId("members").addEventListener("change", ({ target }) => viewer.pick((part) => data.parts[part][2] === +target.value));
  for (const id of ["colouring", "see-through"]) byId(id).addEventListener("change", () => viewer.paint());
  byId("fit").addEventListener("click", () => {
    viewer.pick(() => false);
    viewer.fit();
  });
  // The paper has its own shape, and no frame is drawn between this event and the printing.
  addEventListener("beforeprint", () => {
    const [target, position] = [controls.target.clone(), viewer.camera.position.clone()];
    viewer.fit();
    viewer.render();
    const direction = position.sub(target);
    addEventListener("afterprint", () => viewer.look(target, direction, direction.length()), { once: true });
  });
  new ResizeObserver(() => viewer.draw()).observe(canvas);
}

// A label that would cover an earlier one is left out, until the view comes closer.
function showLabels(viewer) {
  const labels = viewer.data.labels.map(([text, point, kind]) => ({ point, node: make("span", { className: kind }, text) }));
  document.querySelector(".labels").append(...labels.map(({ node }) => node));
  viewer.overlays.push(() => {
    const taken = [];
    for (const { point, node } of labels) {
      const [x, y] = viewer.pixelOf(point) ?? [], width = LETTER[0] * node.textContent.length;
      node.hidden = x === undefined || taken.some((other) => Math.abs(other.x - x) < (other.width + width) / 2 && Math.abs(other.y - y) < LETTER[1]);
      if (!node.hidden) taken.push({ x, y, width });
      Object.assign(node.style, { left: `${x}px`, top: `${y}px` });
    }
  });
}

function listRoles(viewer) {
  const labels = [...new Set(viewer.meshes.map((mesh) => mesh.userData.role))].sort().map((role) => {
    const onchange = ({ target }) => {
      for (const mesh of viewer.meshes) if (mesh.userData.role === role) mesh.visible = target.checked;
      viewer.draw();
    };
    return make("label", {}, make("input", { type: "checkbox", checked: true, onchange }), role);
  });
  document.querySelector(".roles").replaceChildren("Show: ", ...labels);
}

// The same checks by keyboard, or where the browser cannot draw in 3D.
function listMembers(data) {
  const options = data.groups.map(({ member, role, location, status }, number) =>
    new Option(`${[member, role, location].filter(Boolean).join(", ")}: ${STATUS[status][1]}`, number));
  options.sort((a, b) => a.text.localeCompare(b.text, "en", { numeric: true }));
  byId("members").append(make("option", { disabled: true, selected: true }, "Choose an element"), ...options);
  byId("members").addEventListener("change", ({ target }) => showChecks(data, +target.value));
}

async function start() {
  const data = await unpack("scene-parts").json();
  const canvas = document.querySelector(".stage canvas");
  listMembers(data);
  listFindings(data);
  if (!canvas.getContext("webgl2", { antialias: true, alpha: false, preserveDrawingBuffer: true })) {
    canvas.parentElement.replaceChildren(make("p", {}, "This browser has WebGL 2 turned off, so the model cannot be drawn. The list beside this gives each element's checks."));
    return;
  }
  const viewer = new Viewer(data, new Float32Array(await unpack("scene-numbers").arrayBuffer()), canvas);
  const isChecked = ({ part }) => groupOf(data, part).rows.length;
  byId("see-through").checked = viewer.meshes.some(({ userData }) => !userData.bulky && userData.copies.some(isChecked));
  if (data.groups.every((group) => group.ratio === null)) byId("colouring").value = "status";
  listRoles(viewer);
  listen(viewer);
  showLabels(viewer);
  markFindings(viewer);
  viewer.paint();
  viewer.fit();
}

start();
