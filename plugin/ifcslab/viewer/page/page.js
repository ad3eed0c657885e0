"use strict";
// The menus, the labels and the mouse. Text from the model is only ever set as textContent.

const BUILDING_ANGLES = [-58, 18], FLOOR_ANGLES = [-74, 52], PLAN_ANGLES = [-90, 90];
const CLICK = 4; // a press that moves further, in pixels, is a drag
const SWING = 1800; // the period at which a mode is shown, in milliseconds
const byId = (id) => document.getElementById(id);
const familyOf = (view) => view.split("-")[0];

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function withSwatch(node, colour) {
  const swatch = element("span", "", "swatch");
  swatch.style.background = colour;
  node.prepend(swatch);
  return node;
}

function button(text, pressed, onclick) {
  const node = Object.assign(element("button", text), { onclick });
  node.setAttribute("aria-pressed", pressed);
  return node;
}

async function unpack(id) {
  const text = atob(byId(id).textContent), bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

async function loadScene() {
  const blob = await (await unpack("arrays")).arrayBuffer();
  const types = { vertices: Float32Array, ends: Float32Array, rest: Float32Array, bands: Float32Array, faces: Uint32Array, owners: Uint32Array, edges: Uint32Array };
  const revive = (key, value) => (Object.hasOwn(types, key) ? new types[key](blob, ...value) : value);
  return JSON.parse(await (await unpack("content")).text(), revive);
}

class Viewer {
  constructor(scene, gl) {
    this.scene = scene;
    this.camera = new Camera(gl.canvas);
    this.painter = new Painter(gl);
    this.show(...scene.start);
    this.listen(gl.canvas);
  }

  show(index, viewName) {
    const turned = index !== this.index;
    this.index = index;
    this.page = this.scene.pages[index];
    this.viewName = viewName in this.page.views ? viewName : "status";
    this.view = this.page.views[this.viewName];
    const colours = this.view.colours.map(rgb);
    this.colours = new Float32Array(this.page.vertices.length);
    this.page.owners.forEach((owner, vertex) => this.colours.set(colours[owner], 3 * vertex));
    const shown = (owner) => this.view.leftOut || !this.page.bodies[owner].leftOut;
    this.faces = this.page.faces.filter((vertex) => shown(this.page.owners[vertex]));
    this.edges = { ends: this.edgesOf(shown), colour: this.view.seeThrough ? "#aab2bd" : "#4b5563", width: 1 };
    this.painter.forget();
    this.writeMenus();
    this.writeLabels();
    if (turned) {
      this.select(-1);
      this.frame();
    }
    this.redraw();
  }

  frame(angles = this.index ? FLOOR_ANGLES : BUILDING_ANGLES) {
    this.camera.frame(this.page.extent, angles);
    this.redraw();
  }

  edgesOf(wanted) {
    const { edges, owners, vertices } = this.page;
    const kept = edges.filter((vertex) => wanted(owners[vertex])), ends = new Float32Array(3 * kept.length);
    kept.forEach((vertex, at) => ends.set(vertices.subarray(3 * vertex, 3 * vertex + 3), 3 * at));
    return ends;
  }

  select(index) {
    const body = this.page.bodies[index], panel = byId("checks");
    this.outline = { ends: this.edgesOf((owner) => owner === index), colour: this.scene.highlight, width: 3.5 };
    panel.hidden = !body;
    if (!body) return;
    panel.replaceChildren(element("h3", body.name), element("p", `${body.caption}\n${body.id}`, "quiet"));
    for (const [status, heading, detail] of body.notes) {
      const title = status && withSwatch(element("h3", heading), this.scene.statuses[status]);
      panel.append(title || element("h3", heading, "quiet"), element("p", detail));
    }
  }

  writeMenus() {
    const { pages, statuses, words } = this.scene;
    byId("pages").replaceChildren(...pages.map((page, index) => {
      const node = button(page.name, index === this.index, () => this.show(index, this.viewName));
      node.append(element("small", words[page.status]));
      return withSwatch(node, statuses[page.status]);
    }));
    // From the building, a view that only floors have leads to the worst floor that has it.
    const rank = (page) => Object.keys(statuses).indexOf(page.status);
    const reachable = this.index ? [this.page] : [this.page, ...pages.slice(1).sort((a, b) => rank(b) - rank(a))];
    const families = new Map(), current = familyOf(this.viewName);
    for (const page of reachable) {
      for (const name of Object.keys(page.views)) {
        if (!families.has(familyOf(name))) families.set(familyOf(name), [pages.indexOf(page), name]);
      }
    }
    byId("families").replaceChildren(...[...families].map(([family, place]) => button(words[family], family === current, () => this.show(...place))));
    const variants = Object.keys(this.page.views).filter((name) => familyOf(name) === current);
    byId("variants").replaceChildren(...(variants.length < 2 ? [] : variants).map((name) =>
      button(name.split("-").slice(1).map((word) => words[word] ?? word).join(" ") || words.all, name === this.viewName, () => this.show(this.index, name))));
    byId("legend-title").textContent = this.view.title;
    byId("legend").replaceChildren(...this.view.legend.map(({ colour, label }) => withSwatch(element("p", label), colour)));
  }

  writeLabels() {
    const axes = this.page.gridLabels.map(({ at, text }) => [at, element("span", text, "axis")]);
    const values = this.view.labels.map(({ at, text, colour }) => {
      const node = element("span", text, "value");
      node.style.background = colour;
      return [at, node];
    });
    this.labels = [...values, ...axes];
    byId("labels").replaceChildren(...this.labels.map(([, node]) => node));
  }

  redraw() {
    cancelAnimationFrame(this.pending);
    this.pending = requestAnimationFrame((time) => this.draw(time));
  }

  draw(time = 0) {
    const { painter, page, view } = this;
    painter.begin(this.camera.matrix);
    painter.bodies(page.vertices, this.faces, this.colours, view.seeThrough ? 0.16 : 1);
    if (view.surface) painter.contours(view.surface);
    const swings = view.lines.some(({ rest }) => rest) && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const own = swings ? view.lines.map((lines) => this.swung(lines, Math.cos((2 * Math.PI * time) / SWING))) : view.lines;
    [this.outline, ...own, this.edges, ...page.grid].forEach((lines) => painter.lines(lines));
    this.placeLabels();
    if (swings) this.redraw();
  }

  // The lines of a mode, at a share of their swing.
  swung(lines, share) {
    const { ends, rest } = lines;
    lines.now ??= new Float32Array(ends.length);
    for (let at = 0; at < ends.length; at++) lines.now[at] = rest[at] + share * (ends[at] - rest[at]);
    this.painter.forget(lines.now);
    return { ...lines, ends: lines.now };
  }

  // A label that would cover an earlier, more urgent one is hidden.
  placeLabels() {
    const shown = [];
    for (const [at, node] of this.labels) {
      const [x, y] = this.camera.project(at) ?? [], half = 4 * node.textContent.length + 4;
      node.hidden = x === undefined || shown.some(([u, v, w]) => Math.abs(x - u) < half + w && Math.abs(y - v) < 18);
      if (node.hidden) continue;
      shown.push([x, y, half]);
      Object.assign(node.style, { left: `${x}px`, top: `${y}px` });
    }
  }

  listen(canvas) {
    const pointers = new Map();
    let travel = 0;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
      travel = pointers.size > 1 || event.button ? Infinity : 0;
    };
    canvas.onpointermove = (event) => {
      const last = pointers.get(event.pointerId), now = [event.offsetX, event.offsetY];
      if (!last) return;
      pointers.set(event.pointerId, now);
      const [dx, dy] = add(now, last, -1), other = [...pointers.values()].find((at) => at !== now);
      travel += Math.hypot(dx, dy);
      const gap = (at) => Math.hypot(...add(at, other, -1)) + 1;
      if (other) this.camera.zoom(gap(last) / gap(now), ...other); // a pinch
      else if (event.shiftKey || event.buttons > 1) this.camera.pan(dx, dy);
      else this.camera.orbit(dx, dy);
      this.redraw();
    };
    canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
    canvas.onpointerup = (event) => {
      pointers.delete(event.pointerId);
      if (travel > CLICK) return;
      const { vertices, owners } = this.page;
      this.select(owners[this.camera.pick(event.offsetX, event.offsetY, vertices, this.faces)]);
      this.redraw();
    };
    canvas.onwheel = (event) => {
      event.preventDefault();
      this.camera.zoom(event.deltaY > 0 ? 1.12 : 1 / 1.12, event.offsetX, event.offsetY);
      this.redraw();
    };
    canvas.oncontextmenu = (event) => event.preventDefault();
    byId("plan").onclick = () => this.frame(PLAN_ANGLES);
    byId("reset").onclick = () => this.frame();
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }
}

loadScene().then((scene) => {
  const gl = document.querySelector("canvas").getContext("webgl2");
  if (!gl) return;
  window.viewer = new Viewer(scene, gl);
  byId("message").hidden = true;
});
