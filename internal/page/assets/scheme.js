// The scheme. The program draws it; this file lays targets over it for the pointer and the keys,
// and moves a mechanism.
import { $, make, fill } from "./dom.js";
import * as editor from "./editor.js";

const picture = $("#picture");
let parts = []; // the bars and then the joints, each with its name, line, value and element
let pointed = -1;
let animation;

// whole holds the values that the user has given to orders and positions.
export const whole = {};

function shape(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function point(index) {
  parts[pointed]?.element.classList.remove("pointed");
  pointed = index;
  const part = parts[index];
  part?.element.classList.add("pointed");
  $("#pointed").textContent = part ? [part.name, part.value].filter(Boolean).join(": ") : "";
  editor.mark($("main").classList.contains("stale") ? 0 : part?.line ?? 0);
}

// markLine shows what one line of the text makes.
export function markLine(line) {
  for (const part of parts) part.element.classList.toggle("kin", part.line === line);
}

function move(svg, scheme) {
  const path = svg.appendChild(shape("path", { class: "moving" }));
  const period = 2400; // ms
  const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const frame = (time) => {
    const swing = still ? 1 : Math.sin((2 * Math.PI * time) / period);
    const at = scheme.joints.map((j) => j.at.map((x, axis) => x + swing * j.velocity[axis]).join());
    path.setAttribute("d", scheme.bars.map((b) => `M${at[b.ends[0]]}L${at[b.ends[1]]}`).join(""));
    if (!still) animation = requestAnimationFrame(frame);
  };
  frame(0);
}

function showSliders(sliders) {
  const box = $("#sliders");
  if ([...box.querySelectorAll("input")].map((input) => input.name).join() !== sliders.map((s) => s.name).join()) {
    box.replaceChildren(...sliders.map((s) => make("label", {}, make("i", {}, s.name), make("input", { type: "range", name: s.name }), make("output"))));
  }
  sliders.forEach((s, k) => {
    const input = box.children[k].querySelector("input");
    Object.assign(input, { min: s.from, max: s.to });
    input.value = whole[s.name] ?? s.value; // the user may have moved on since
    input.nextSibling.value = input.value;
  });
}

export function show(scheme) {
  cancelAnimationFrame(animation);
  picture.innerHTML = scheme.svg; // the program has escaped all text in it
  picture.classList.toggle("spatial", scheme.spatial);
  const svg = picture.firstElementChild;
  svg.querySelector("title").remove(); // it would pop up over the bars
  if (scheme.mechanism) move(svg, scheme);
  const bars = (scheme.bars ?? []).map((bar) => {
    const [[x1, y1], [x2, y2]] = bar.ends.map((end) => scheme.joints[end].at);
    return { ...bar, element: shape("line", { class: "target", x1, y1, x2, y2 }) };
  });
  const joints = scheme.joints.map((joint) => ({ ...joint, element: shape("circle", { class: "target", cx: joint.at[0], cy: joint.at[1], r: 2.5 }) }));
  parts = [...bars, ...joints];
  parts.forEach((part, index) => {
    part.element.dataset.name = part.name;
    part.element.onpointerenter = () => point(index);
    part.element.onpointerleave = () => point(-1);
    svg.append(part.element);
  });
  point(-1);
  showSliders(scheme.sliders ?? []);
  fill($("#load"), scheme.loads ?? [], $("#load").value || scheme.load);
  $("#loading").hidden = !scheme.loads;
  $("#turning").hidden = !scheme.spatial;
  $("#notes").textContent = $("#notes").title = scheme.notes;
  $("#bad-values").textContent = scheme.badValues;
  $("#reading").textContent = scheme.reading;
  $("#values").ariaInvalid = String(Boolean(scheme.badValues));
}

export function clear() {
  cancelAnimationFrame(animation);
  parts = [];
  for (const element of [picture, $("#sliders"), $("#reading"), $("#notes"), $("#pointed")]) element.replaceChildren();
}

// showValues takes those of the bars and then of the joints.
export function showValues(values) {
  parts.forEach((part, index) => (part.value = values[index]));
  if (pointed >= 0) point(pointed);
}

$("#sliders").addEventListener("input", ({ target }) => {
  whole[target.name] = Number(target.value);
  target.nextSibling.value = target.value;
});

picture.addEventListener("keydown", (event) => {
  const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
  if (event.key === "Escape") point(-1);
  if (!step || !parts.length) return;
  event.preventDefault();
  point((Math.max(pointed, -step) + step + parts.length) % parts.length);
});
picture.addEventListener("blur", () => point(-1));

// Dragging a spatial truss moves the slider that turns it.
picture.addEventListener("pointerdown", (down) => {
  if (!picture.classList.contains("spatial")) return;
  const start = Number($("#turn").value);
  picture.setPointerCapture(down.pointerId);
  picture.onpointermove = (event) => {
    const degrees = start - (event.clientX - down.clientX) / 2;
    $("#turn").value = ((((degrees + 180) % 360) + 360) % 360) - 180;
    $("#turn").dispatchEvent(new Event("input", { bubbles: true }));
  };
});
picture.addEventListener("lostpointercapture", () => (picture.onpointermove = null));
