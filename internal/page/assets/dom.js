// Small helpers that all parts of the page share.

export const $ = (selector) => document.querySelector(selector);

// make returns an element. Strings among its children stay text.
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// words holds the labels in the chosen language, by their names in labels.go.
export const words = {};

export function relabel(labels, language) {
  Object.assign(words, labels);
  document.documentElement.lang = language;
  for (const e of document.querySelectorAll("[data-text]")) e.textContent = words[e.dataset.text];
  for (const e of document.querySelectorAll("[data-label]")) e.ariaLabel = words[e.dataset.label];
  for (const e of document.querySelectorAll("button[data-label]")) e.title = e.ariaLabel;
  for (const e of document.querySelectorAll("[data-hint]")) e.placeholder = words[e.dataset.hint];
}

let noticeTimer;

// notify says something in the header. Bad news stays until the next.
export function notify(text, isBad = false) {
  const shownFor = 6000; // ms
  $("#notice").textContent = text;
  $("#notice").classList.toggle("bad", isBad);
  clearTimeout(noticeTimer);
  if (!isBad) noticeTimer = setTimeout(() => ($("#notice").textContent = ""), shownFor);
}

// fill gives a select its options, and keeps the choice if it is still there.
export function fill(select, names, chosen = select.value) {
  if ([...select.options].map((o) => o.value).join() !== names.join()) {
    select.replaceChildren(...names.map((name) => make("option", { value: name }, name)));
  }
  if (names.includes(chosen)) select.value = chosen;
}
