// Ties the panes together. A keystroke redraws the scheme at once; the formulas wait for a pause.
import { $, fill, notify, relabel } from "./dom.js";
import { ask, Channel } from "./server.js";
import { Pane } from "./answers.js";
import * as documents from "./documents.js";
import * as editor from "./editor.js";
import * as scheme from "./scheme.js";

const pause = 350; // ms after the last change, before longer work starts
const retry = 2000; // ms between calls to a program that has stopped
const schemeChannel = new Channel();
const valuesChannel = new Channel();
const formulas = new Pane($("#formulas"));
const tools = new Pane($("#tools"));
const tabs = [...document.querySelectorAll("[role=tab]")];

let tool = "curve";
let pauseTimer;
let hasGoodPicture = false;
let formulasAreFor = null; // the text and the language
let toolIsFor = null; // all that the tool's answer depends on

function question() {
  return {
    language: $("#language").value, text: editor.text(), name: documents.current.name, whole: scheme.whole, values: $("#values").value,
    load: $("#load").value, labels: $("#labels").checked, forces: $("#forces").checked, deformed: $("#deformed").checked,
    turn: Number($("#turn").value), result: $("#result").value,
  };
}

async function findFormulas() {
  formulasAreFor = $("#language").value + editor.text();
  $("#stop").hidden = false;
  $("#again").hidden = true;
  // An error at an order that the scheme does not show comes up only here.
  const mark = (problems) => problems.some((p) => p.line) && editor.showProblems(problems);
  if (await formulas.ask("formulas", question(), mark)) $("#stop").hidden = true;
}

// A sequence has nothing to do with the family's text.
function findLaw() {
  const q = { language: $("#language").value, terms: $("#terms").value, comma: $("#comma").value, column: $("#column").value.trim() };
  if (JSON.stringify(q) === toolIsFor) return;
  toolIsFor = JSON.stringify(q);
  tools.outdate();
  if (q.terms.trim()) return tools.ask("sequence", q);
  tools.clear();
}

function useTool() {
  if (tool === "sequence") return findLaw();
  const q = question();
  const needs = { forces: [q.load], curve: [q.result, q.whole, q.values], table: [q.whole, q.values], claim: [q.result] }[tool];
  const wanted = JSON.stringify([tool, q.language, q.text, needs]);
  if (wanted === toolIsFor) return;
  toolIsFor = wanted;
  if (tool !== "claim" || $("#claim").value.trim()) return tools.ask(tool, { ...q, claim: $("#claim").value });
  tools.stop();
  tools.clear();
}

function afterPause() {
  valuesChannel.ask("bars", question(), (event) => event.bars && scheme.showValues([...event.bars, ...event.joints]));
  if (formulasAreFor !== $("#language").value + editor.text()) findFormulas();
  useTool();
}

function redraw(wait = pause) {
  clearTimeout(pauseTimer);
  valuesChannel.cancel();
  return schemeChannel.ask("scheme", question(), (event) => {
    editor.showProblems(event.problems ?? []);
    const isGood = Boolean(event.scheme && !event.scheme.incomplete);
    // Until a text has had a good picture, it shows as much as can be drawn.
    if (isGood || (event.scheme && !hasGoodPicture)) scheme.show(event.scheme);
    hasGoodPicture ||= isGood;
    $("main").classList.toggle("stale", hasGoodPicture && !isGood);
    if (!isGood) return;
    if (document.activeElement === $("#text")) scheme.markLine(editor.caretLine());
    fill($("#result"), event.scheme.results ?? []);
    pauseTimer = setTimeout(afterPause, wait);
  });
}

// While a slider moves, each picture is let finish, and the next shows where the slider has got to.
let drawing = null;
let hasMoved = false;
async function follow() {
  hasMoved = true;
  while (hasMoved && !drawing) {
    hasMoved = false;
    drawing = redraw(pause / 3);
    await drawing;
    drawing = null;
  }
}

function startAfresh() {
  hasGoodPicture = false;
  for (const pane of [scheme, formulas, tools]) pane.clear();
}

function textChanged(wait) {
  if (!editor.text().trim()) startAfresh();
  formulasAreFor = toolIsFor = null;
  formulas.outdate();
  tools.outdate();
  if (tool === "sequence") findLaw();
  $("#stop").hidden = $("#again").hidden = true;
  redraw(wait);
}

function chooseTool(tab) {
  tool = tab.dataset.tool;
  for (const other of tabs) Object.assign(other, { ariaSelected: String(other === tab), tabIndex: other === tab ? 0 : -1 });
  tools.answer.setAttribute("aria-labelledby", tab.id);
  $("#claiming").hidden = tool !== "claim";
  $("#guessing").hidden = tool !== "sequence";
  $("#result").hidden = tool !== "claim" && tool !== "curve";
}

function switchTool(tab) {
  if (tab.dataset.tool === tool) return;
  chooseTool(tab);
  tools.clear();
  useTool();
}

// The controls are kept for this tab, so that a reload changes nothing.
function keepControls() {
  const { whole, values, load, labels, forces, deformed, turn, result } = question();
  documents.remember("sessionStorage", "controls", { id: documents.current.id, whole, values, load, labels, forces, deformed, turn, result, tool, claim: $("#claim").value, terms: $("#terms").value });
}

function opened() {
  const kept = documents.recall("sessionStorage", "controls");
  const controls = kept?.id === documents.current.id ? kept : { labels: $("#labels").checked, forces: $("#forces").checked, deformed: $("#deformed").checked, tool };
  for (const name of Object.keys(scheme.whole)) delete scheme.whole[name];
  Object.assign(scheme.whole, controls.whole);
  for (const name of ["labels", "forces", "deformed"]) $("#" + name).checked = controls[name];
  for (const name of ["load", "result"]) fill($("#" + name), controls[name] ? [controls[name]] : []);
  $("#values").value = controls.values ?? "";
  $("#claim").value = controls.claim ?? "";
  $("#terms").value = controls.terms ?? $("#terms").value;
  $("#turn").value = controls.turn ?? 0;
  chooseTool($("#tab-" + controls.tool));
  startAfresh();
  textChanged(0);
}

// greet fetches the words of the chosen language, and what the program was started with.
async function greet() {
  let greeting;
  await ask("start", { key: documents.key, language: $("#language").value }, (event) => (greeting = event));
  if (!greeting?.start) return null;
  relabel(greeting.start.labels, $("#language").value);
  documents.showBuiltIns(greeting.start.builtIns);
  return greeting;
}

$("#text").addEventListener("input", () => {
  documents.keep();
  textChanged(pause);
});
for (const kind of ["keyup", "click"]) $("#text").addEventListener(kind, () => scheme.markLine(editor.caretLine()));
$("#text").addEventListener("blur", () => scheme.markLine(0));
$("#scheme").addEventListener("input", follow);
$("#result").onchange = useTool;
$("#again").onclick = findFormulas;
$("#stop").onclick = () => {
  formulas.stop();
  $("#stop").hidden = true;
  $("#again").hidden = false;
  $("#again").focus();
};
$("#claiming").onsubmit = (event) => {
  event.preventDefault();
  tools.outdate();
  tools.ask("claim", { ...question(), claim: $("#claim").value });
};
$("#claim").onpaste = () => setTimeout(() => $("#claiming").requestSubmit());
$("#claim").oninput = () => tools.outdate();
$("#claim").onkeydown = (event) => {
  if (event.key !== "Enter" || event.shiftKey) return;
  event.preventDefault();
  $("#claiming").requestSubmit();
};
$("#guessing").onsubmit = (event) => {
  event.preventDefault();
  toolIsFor = null;
  findLaw();
};
$("#terms").onpaste = () => setTimeout(findLaw);
$("#terms").oninput = () => {
  toolIsFor = null;
  tools.outdate();
};
$("#comma").onchange = findLaw;
tabs.forEach((tab, index) => {
  tab.onclick = () => switchTool(tab);
  tab.onkeydown = ({ key }) => {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[key];
    if (!step) return;
    const next = tabs[(index + step + tabs.length) % tabs.length];
    next.focus();
    switchTool(next);
  };
});
for (const button of document.querySelectorAll(".enlarge")) button.onclick = () => (button.ariaPressed = String(button.ariaPressed !== "true"));
$("#downloads").onclick = ({ target }) => {
  if (!target.dataset.get) return;
  $("#downloads").hidePopover();
  documents.download(target.dataset, question());
};
$("#language").onchange = async () => {
  documents.remember("localStorage", "language", $("#language").value);
  if (await greet()) redraw(0);
};
// A program that is started again takes the page up where it was.
setInterval(async () => !$("#offline").hidden && (await greet()) && textChanged(0), retry);
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.code !== "KeyS") return;
  event.preventDefault();
  documents.save();
});
addEventListener("pagehide", keepControls);

const chosen = documents.recall("localStorage", "language");
$("#language").value = chosen ?? (navigator.language.startsWith("ru") ? "ru" : "en");
let greeting = await greet();
if (greeting?.start.language && greeting.start.language !== $("#language").value && !chosen) {
  $("#language").value = greeting.start.language;
  greeting = await greet();
}
if (greeting) {
  await documents.begin(greeting.start, greeting.document, opened);
  if (greeting.problems) notify(greeting.problems[0].message, true);
}
