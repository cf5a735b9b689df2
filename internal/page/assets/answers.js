// A pane that shows an answer as it comes: formulas one by one, a figure, a table or a verdict.
import { make, notify, words } from "./dom.js";
import { Channel } from "./server.js";

async function copy(notation, text) {
  try {
    await navigator.clipboard.writeText(text);
    notify(notation === "MathML" ? words.copiedWord : words.copied);
  } catch {
    notify(words.notCopied, true);
  }
}

function card({ name, standing, html = "", copies }) {
  const head = make("div", { className: "head" }, make("h3", {}, name), make("span", { className: "standing " + standing }, words[standing]));
  if (copies) {
    const buttons = ["LaTeX", "Maple", "MathML"].map((notation) =>
      make("button", { className: "quiet", onclick: () => copy(notation, copies[notation]) }, notation === "MathML" ? "Word (MathML)" : notation));
    head.append(make("span", { className: "copies" }, words.copy + " ", ...buttons));
  }
  return make("article", {}, head, make("div", { innerHTML: html })); // the program has escaped all text in it
}

export class Pane {
  #channel = new Channel();
  #cards = new Map();
  #clock;
  #run = 0;

  constructor(section) {
    this.answer = section.querySelector(".answer");
    this.progress = section.querySelector(".progress");
  }

  // outdate cancels the work, and leaves what is shown as a thing of the past.
  outdate() {
    this.stop();
    this.answer.classList.add("old");
  }

  stop() {
    this.#run++;
    this.#channel.cancel();
    this.#finish();
  }

  clear(...children) {
    this.answer.className = "answer";
    this.answer.replaceChildren(...children);
    this.#cards.clear();
  }

  #finish() {
    clearInterval(this.#clock);
    this.progress.textContent = "";
    for (const badge of this.answer.querySelectorAll(".sought")) Object.assign(badge, { className: "standing", textContent: words.stopped });
  }

  #hear(event, onProblems) {
    if (event.sought) {
      this.clear();
      for (const name of event.sought) this.#cards.set(name, this.answer.appendChild(card({ name, standing: "sought" })));
    }
    if (event.formula) {
      const fresh = card(event.formula);
      this.#cards.get(event.formula.name)?.replaceWith(fresh);
      this.#cards.set(event.formula.name, fresh);
    }
    if (event.html) {
      this.clear();
      this.answer.innerHTML = event.html;
      if ("holds" in event) this.answer.classList.add(event.holds ? "holds" : "fails");
    }
    if (event.problems) {
      const text = (p) => (p.line ? `${words.line} ${p.line}: ` : "") + p.message;
      this.clear(...event.problems.map((p) => make("p", { className: "refusal" + (p.message.includes("^") ? " quoted" : "") }, text(p))));
      onProblems(event.problems);
    }
  }

  // ask returns whether this request was still the newest when it ended.
  async ask(kind, question, onProblems = () => {}) {
    this.stop();
    const run = this.#run;
    const started = Date.now();
    let solving = "";
    this.#clock = setInterval(() => {
      this.progress.textContent = `${words.working}${solving}, ${Math.round((Date.now() - started) / 1000)} s`;
    }, 500);
    await this.#channel.ask(kind, question, (event) => {
      if (event.progress) solving = ": " + event.progress;
      this.#hear(event, onProblems);
    });
    if (run === this.#run) this.#finish();
    return run === this.#run;
  }
}
