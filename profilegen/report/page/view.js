const scene = JSON.parse(document.getElementById("scene").textContent);
const view = document.getElementById("view");
const cutAway = document.getElementById("cut-away");
const switches = [...document.querySelectorAll("[data-part]")];

function unpack(text, Kind) {
  return new Kind(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
}

function trace(instance, mesh) {
  const steps = unpack(mesh.vertices, Uint16Array);
  const corners = unpack(mesh.triangles, mesh.wide ? Uint32Array : Uint16Array);
  const own = (vertex, axis) => mesh.low[axis] + mesh.step[axis] * steps[3 * vertex + axis];
  const [x, y, z] = instance.matrix.map((row) =>
    Float32Array.from({ length: steps.length / 3 }, (_, n) => row[0] * own(n, 0) + row[1] * own(n, 1) + row[2] * own(n, 2) + row[3]));
  const [i, j, k] = [0, 1, 2].map((corner) => Uint32Array.from({ length: corners.length / 3 }, (_, n) => corners[3 * n + corner]));
  return {
    type: "mesh3d", x, y, z, i, j, k, name: instance.part, color: scene.parts[instance.part].colour,
    flatshading: true, hoverinfo: "skip",
    lighting: { ambient: 0.45, diffuse: 0.7, specular: 0.15, fresnel: 0, facenormalsepsilon: 0, vertexnormalsepsilon: 0 },
    lightposition: { x: 20000, y: 60000, z: 0 },
  };
}

const traces = scene.instances.map((instance) => {
  const whole = trace(instance, scene.parts[instance.part]);
  return { whole, cut: instance.cut ? trace(instance, instance.cut) : whole };
});

// Fixed ranges, so that hiding a part does not move the others.
const axes = ["x", "y", "z"].map((axis) => {
  let [low, high] = [Infinity, -Infinity];
  for (const { whole } of traces) for (const value of whole[axis]) [low, high] = [Math.min(low, value), Math.max(high, value)];
  const margin = 0.01 * (high - low);
  return { visible: false, range: [low - margin, high + margin] };
});
const sizes = axes.map(({ range }) => range[1] - range[0]);
const [x, y, z] = sizes.map((size) => (1.9 * size) / Math.hypot(...sizes));
const layout = {
  margin: { l: 0, r: 0, t: 0, b: 0 },
  uirevision: true,
  scene: {
    xaxis: axes[0], yaxis: axes[1], zaxis: axes[2], aspectmode: "manual", aspectratio: { x, y, z },
    camera: { eye: { x: 1.45, y: -1.45, z: 0.85 } }, dragmode: "orbit",
  },
};

async function draw() {
  const shown = new Set(switches.filter((box) => box.checked).map((box) => box.dataset.part));
  const data = traces.map((each) => (cutAway.checked ? each.cut : each.whole)).filter((each) => shown.has(each.name));
  await Plotly.react(view, data, layout, { responsive: true, displayModeBar: false });
  view.dataset.triangles = data.reduce((sum, each) => sum + each.i.length, 0);
}

for (const box of [cutAway, ...switches]) box.addEventListener("change", draw);
draw();
