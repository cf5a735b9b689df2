// The text that is being edited, and how it is kept.
//
// Every keystroke is written to the browser's storage, twice: for this tab, so that a reload finds it
// whatever other tabs do, and among the recent texts, which outlast the tab and the program. Opening
// something else starts a new entry there, so it loses nothing either.
import { $, make, notify, words } from "./dom.js";
import { ask, fetchFile } from "./server.js";
import * as editor from "./editor.js";

const mostDrafts = 12;
export const key = new URLSearchParams(location.search).get("key") ?? "";

// current has an id, the name, the text as it was opened or saved (base), the identity of what the
// program was started with, and the version of the given file if this is that file.
export let current = {};
let identity = "";
let onOpen = () => {};

// recall and remember go on without a storage that the browser forbids.
export function recall(storage, name) {
  try {
    return JSON.parse(window[storage].getItem(name));
  } catch {
    return null;
  }
}

export function remember(storage, name, value) {
  try {
    window[storage].setItem(name, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

const drafts = () => recall("localStorage", "drafts") ?? [];
const isEdited = (draft) => draft.text !== draft.base;
const canSave = () => Boolean(key && current.version && current.identity === identity);

function showName() {
  Object.assign($("#name"), { value: current.name, readOnly: canSave() });
  $("#save").hidden = !canSave();
  $("#unsaved").hidden = !canSave() || !isEdited(current);
  document.title = current.name + " · Trussform";
}

export function keep() {
  Object.assign(current, { text: editor.text(), time: Date.now() });
  const others = drafts().filter((draft) => draft.id !== current.id);
  const kept = remember("sessionStorage", "draft", current) &&
    remember("localStorage", "drafts", (isEdited(current) ? [current, ...others] : others).slice(0, mostDrafts));
  if (!kept) notify(words.notKept, true);
  window.onbeforeunload = kept ? null : () => true;
  showName();
}

function adopt(draft) {
  current = draft;
  editor.setText(draft.text);
  keep();
  $("#gallery").close();
  onOpen();
}

function fresh({ name, text, version }) {
  text = text.replace(/\r\n?/g, "\n"); // as the text area has it
  return { id: crypto.randomUUID(), name, text, base: text, version, identity };
}

function hearDocument(event) {
  if (event.problems) {
    $("#gallery").close();
    notify(event.problems[0].message, true);
  }
  if (!event.document) return;
  notify(event.document.toDo?.join("; ") ?? "", true);
  adopt(fresh(event.document));
}

const language = () => $("#language").value;
const openBuiltIn = (builtIn) => ask("open", { builtIn, language: language() }, hearDocument);

function openFile(file) {
  const reader = new FileReader();
  reader.onload = () => ask("open", { name: file.name, data: reader.result.split(",")[1] ?? "", language: language() }, hearDocument);
  reader.onerror = () => notify(reader.error.message, true);
  reader.readAsDataURL(file);
}

export function showBuiltIns(builtIns) {
  $("#built-ins").replaceChildren(...builtIns.map(({ name, title }) =>
    make("button", { name, onclick: () => openBuiltIn(name) }, make("img", { loading: "lazy", src: `built-in/${name}.svg`, alt: "" }), make("b", {}, name), title)));
}

function showGallery() {
  const when = (time) => new Date(time).toLocaleString(language(), { dateStyle: "short", timeStyle: "medium" });
  const others = drafts().filter((draft) => draft.id !== current.id);
  $("#drafts").replaceChildren(...others.map((draft) => make("button", { onclick: () => adopt(draft) }, `${draft.name}, ${when(draft.time)}`)));
  $("#recent").hidden = !others.length;
  $("#reread").hidden = !key;
  $("#gallery").showModal();
}

// begin opens this tab's own text, or else unsaved work on what the program was given, or else that itself.
export async function begin(start, given, opened) {
  identity = start.identity;
  onOpen = opened;
  const own = recall("sessionStorage", "draft");
  const unsaved = drafts().find((draft) => draft.identity === identity && (!given || draft.name === given.name));
  if (own && (own.identity === identity || !given) && (isEdited(own) || !own.version || !given)) {
    adopt(own);
  } else if (unsaved) {
    adopt({ ...unsaved, id: crypto.randomUUID() }); // another tab may still be writing the old one
    notify(words.restored);
  } else if (given) {
    adopt(fresh(given));
  } else {
    await openBuiltIn("warren");
    showGallery();
  }
}

export async function save() {
  if (!canSave()) return give(new Blob([editor.text()]), current.name);
  const saving = current;
  await ask("save", { key, version: saving.version, text: editor.text(), language: language() }, (event) => {
    if (event.problems) return notify(event.problems[0].message, true);
    Object.assign(saving, { base: event.document.text, version: event.document.version });
    // Older unsaved texts of this file stay in the list, but no longer come back by themselves.
    remember("localStorage", "drafts", drafts().map((draft) => (draft.identity === identity ? { ...draft, identity: null } : draft)));
    keep();
    notify(words.saved);
  });
}

function give(blob, name) {
  const link = make("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// download takes the data of a button of the menu.
export async function download({ get, format, ending }, question) {
  if (get === "family") return give(new Blob([editor.text()]), current.name);
  const name = current.name.replace(/\.[^.]*$/, "") + ending;
  notify(words.preparing);
  const blob = await fetchFile(get, { ...question, format }, (event) => event.problems && notify(event.problems[0].message, true));
  if (!blob) return;
  notify("");
  give(blob, name);
}

$("#open").onclick = showGallery;
$("#close").onclick = () => $("#gallery").close();
$("#save").onclick = save;
$("#new").onclick = () => {
  adopt(fresh({ name: "family.truss", text: "order n >= 1\nsymbol a, h\n\nnode L[i] = (i*a, 0)  for i = 0..n\n" }));
  editor.goToEnd();
};
$("#name").onchange = ({ target }) => {
  current.name = (target.value.trim().replace(/\.truss$/, "") || "family") + ".truss";
  keep();
};
$("#pick").onclick = () => $("#file").click();
$("#reread").onclick = () => ask("start", { key, language: language() }, hearDocument);
$("#file").onchange = ({ target }) => {
  if (target.files.length) openFile(target.files[0]);
  target.value = "";
};
addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  openFile(event.dataTransfer.files[0]);
});
