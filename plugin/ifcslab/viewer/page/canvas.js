"use strict";
// A camera that orbits, and a painter of triangles and thick lines. Neither knows of floors.

const add = (a, b, scale = 1) => a.map((value, i) => value + scale * b[i]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const rgb = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16) / 255);
const ZOOM = 1 / Math.tan((11 * Math.PI) / 180); // a field of view of 22°

class Camera {
  constructor(canvas) {
    this.canvas = canvas;
  }

  get aspect() {
    return this.canvas.clientWidth / this.canvas.clientHeight;
  }

  get axes() {
    const { turn, tilt } = this;
    const back = [Math.cos(turn) * Math.cos(tilt), Math.sin(turn) * Math.cos(tilt), Math.sin(tilt)];
    const right = [-Math.sin(turn), Math.cos(turn), 0];
    return { back, right, up: cross(back, right), eye: add(this.target, back, this.distance) };
  }

  frame([low, high], degrees) {
    [this.turn, this.tilt] = degrees.map((angle) => (angle * Math.PI) / 180);
    const half = add(high, low, -1).map((size, i) => size / 2 + (i < 2 ? 2 : 0));
    this.target = add(low, high).map((value) => value / 2);
    this.radius = Math.hypot(...half);
    const { back, right, up } = this.axes;
    const distances = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => {
      const corner = half.map((size, i) => ((bits >> i) & 1 ? size : -size));
      const spread = Math.max(Math.abs(dot(corner, right)) / this.aspect, Math.abs(dot(corner, up)));
      return dot(corner, back) + ZOOM * spread;
    });
    this.distance = Math.max(...distances);
  }

  orbit(dx, dy) {
    this.turn -= dx / 200;
    this.tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.tilt + dy / 200));
  }

  pan(dx, dy) {
    const { right, up } = this.axes;
    const metres = (2 * this.distance) / ZOOM / this.canvas.clientHeight;
    this.target = add(add(this.target, right, -dx * metres), up, dy * metres);
  }

  // Zooms towards a pixel.
  zoom(factor, x, y) {
    if (factor < 1 ? this.distance < 1 : this.distance > 50 * this.radius) return;
    this.pan((factor - 1) * (x - this.canvas.clientWidth / 2), (factor - 1) * (y - this.canvas.clientHeight / 2));
    this.distance *= factor;
  }

  // From the scene to clip space, by columns.
  get matrix() {
    const { back, right, up, eye } = this.axes;
    const near = this.distance / 10, far = this.distance + 20 * this.radius;
    const row = (axis, scale, shift = 0) => [...axis.map((v) => v * scale), shift - scale * dot(axis, eye)];
    const depth = row(back, (far + near) / (near - far), (2 * far * near) / (near - far));
    const rows = [row(right, ZOOM / this.aspect), row(up, ZOOM), depth, row(back, -1)];
    return [0, 1, 2, 3].flatMap((column) => rows.map((values) => values[column]));
  }

  // The pixel of a point; null behind the camera.
  project(point) {
    const { back, right, up, eye } = this.axes, offset = add(point, eye, -1);
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const scale = (ZOOM * height) / 2 / -dot(offset, back);
    return scale > 0 ? [width / 2 + scale * dot(offset, right), height / 2 - scale * dot(offset, up)] : null;
  }

  // A vertex of the nearest triangle under a pixel, or -1.
  pick(x, y, vertices, faces) {
    const { back, right, up, eye } = this.axes, { clientWidth: width, clientHeight: height } = this.canvas;
    const ray = add(add(back.map((v) => (-v * ZOOM * height) / 2), right, x - width / 2), up, height / 2 - y);
    const corner = (at) => [0, 1, 2].map((i) => vertices[3 * faces[at] + i] - eye[i]);
    let nearest = Infinity, found = -1;
    for (let at = 0; at < faces.length; at += 3) {
      const [a, b, c] = [corner(at), corner(at + 1), corner(at + 2)];
      const sides = [dot(ray, cross(a, b)), dot(ray, cross(b, c)), dot(ray, cross(c, a))];
      if (!sides.every((side) => side >= 0) && !sides.every((side) => side <= 0)) continue;
      const distance = dot(a, cross(b, c)) / (sides[0] + sides[1] + sides[2]);
      if (distance > 0 && distance < nearest) [nearest, found] = [distance, faces[at]];
    }
    return found;
  }
}

const SHADERS = {
  bodies: [
    `in vec3 a, b; out vec3 place, colour;
     void main() { place = a; colour = b; gl_Position = matrix * vec4(a, 1); }`,
    `in vec3 place, colour; uniform float opacity;
     void main() {
       vec3 normal = normalize(cross(dFdx(place), dFdy(place)));
       float light = 0.52 + 0.49 * max(dot(normal, vec3(-0.2, -0.44, 0.875)), 0.0)
                          + 0.18 * max(dot(normal, vec3(0.93, 0.23, -0.28)), 0.0);
       pixel = vec4(colour * light, 1) * opacity;
     }`,
  ],
  contours: [
    `in vec3 a; in float b; out float band;
     void main() { band = b; gl_Position = matrix * vec4(a, 1); }`,
    `in float band; uniform vec3 colours[16]; uniform float last;
     void main() { pixel = vec4(colours[int(clamp(band, 0.0, last))], 1); }`,
  ],
  // WebGL's own lines are one pixel wide, so each segment is drawn as a rectangle.
  lines: [
    `in vec3 a, b; uniform vec2 size; uniform float width;
     void main() {
       vec4 start = matrix * vec4(a, 1), end = matrix * vec4(b, 1);
       vec2 along = normalize((end.xy / end.w - start.xy / start.w) * size + 1e-6);
       gl_Position = gl_VertexID < 2 ? start : end;
       float side = gl_VertexID % 2 == 0 ? width : -width;
       gl_Position.xy += vec2(-along.y, along.x) * side / size * gl_Position.w;
     }`,
    `uniform vec3 colour; void main() { pixel = vec4(colour, 1); }`,
  ],
};

class Painter {
  constructor(gl) {
    this.gl = gl;
    this.buffers = new Map();
    this.programs = Object.fromEntries(Object.entries(SHADERS).map(([name, pair]) => [name, this.link(pair)]));
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.enable(gl.POLYGON_OFFSET_FILL);
    [0, 1].forEach((slot) => gl.enableVertexAttribArray(slot));
  }

  link([vertex, fragment]) {
    const { gl } = this, program = gl.createProgram();
    const sources = [[gl.VERTEX_SHADER, `uniform mat4 matrix; ${vertex}`], [gl.FRAGMENT_SHADER, `out vec4 pixel; ${fragment}`]];
    for (const [kind, source] of sources) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, `#version 300 es\nprecision highp float; ${source}`);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    ["a", "b"].forEach((name, slot) => gl.bindAttribLocation(program, slot, name));
    gl.linkProgram(program);
    return program;
  }

  // Lets go of the copy of one array, or of all.
  forget(values) {
    for (const key of values ? [values] : [...this.buffers.keys()]) {
      this.gl.deleteBuffer(this.buffers.get(key) ?? null);
      this.buffers.delete(key);
    }
  }

  begin(matrix) {
    const { gl } = this, { canvas } = gl;
    const size = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
    gl.viewport(0, 0, ...size);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    this.matrix = matrix;
  }

  bodies(vertices, faces, colours, opacity) {
    const { gl } = this;
    gl.uniform1f(this.use("bodies", 2)("opacity"), opacity);
    gl.depthMask(opacity === 1);
    this.triangles(vertices, faces, colours, 3);
    gl.depthMask(true);
  }

  contours({ vertices, faces, bands, colours }) {
    const uniform = this.use("contours", 1);
    this.gl.uniform3fv(uniform("colours"), colours.flatMap(rgb));
    this.gl.uniform1f(uniform("last"), colours.length - 1);
    this.triangles(vertices, faces, bands, 1);
  }

  lines({ ends, colour, width }) {
    if (!ends.length) return;
    const { gl } = this, uniform = this.use("lines", 0);
    gl.uniform3fv(uniform("colour"), rgb(colour));
    gl.uniform2f(uniform("size"), gl.canvas.clientWidth, gl.canvas.clientHeight);
    gl.uniform1f(uniform("width"), width);
    [0, 1].forEach((slot) => this.attribute(slot, ends, 3, 24, 12 * slot, 1));
    gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, ends.length / 6);
  }

  triangles(vertices, faces, values, size) {
    const { gl } = this;
    this.attribute(0, vertices, 3);
    this.attribute(1, values, size);
    this.bind(gl.ELEMENT_ARRAY_BUFFER, faces);
    gl.drawElements(gl.TRIANGLES, faces.length, gl.UNSIGNED_INT, 0);
  }

  // What is set further back loses where two things coincide. Returns a finder of uniforms.
  use(name, setBack) {
    const { gl } = this, program = this.programs[name];
    const uniform = (key) => gl.getUniformLocation(program, key);
    gl.useProgram(program);
    gl.polygonOffset(setBack / 2, setBack);
    gl.uniformMatrix4fv(uniform("matrix"), false, this.matrix);
    return uniform;
  }

  attribute(slot, values, size, stride = 0, offset = 0, divisor = 0) {
    const { gl } = this;
    this.bind(gl.ARRAY_BUFFER, values);
    gl.vertexAttribPointer(slot, size, gl.FLOAT, false, stride, offset);
    gl.vertexAttribDivisor(slot, divisor);
  }

  bind(target, values) {
    const { gl, buffers } = this, known = buffers.has(values);
    if (!known) buffers.set(values, gl.createBuffer());
    gl.bindBuffer(target, buffers.get(values));
    if (!known) gl.bufferData(target, values, gl.STATIC_DRAW);
  }
}
