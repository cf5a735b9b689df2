// The editor: a text area, a painted copy behind it, line numbers, and the list of problems.
import { $, make, words } from "./dom.js";

const area = $("#text");
const statement = /^\s*(title|source|order|position|symbol|angle|let|length|stiffness|area|node|bar|support|load|find|claim)(?![\p{L}\d_])/iu;
const inner = /(?<![\p{L}\d_])(for|if|step|at|along|in|on|and|or|not|stiffness|displacement|force|reaction|flexibility|strain|misfit|settlement|weight)(?![\p{L}\d_[])/giu;
const lineHeight = 19; // px, as in page.css
let problems = [];
let marked = 0;

export const text = () => area.value;

export function setText(value) {
  area.value = value;
  area.setSelectionRange(0, 0);
  area.scrollTo(0, 0);
  showProblems([]);
}

export function goToEnd() {
  area.focus();
  area.setSelectionRange(area.value.length, area.value.length);
}

export const caretLine = () => area.value.slice(0, area.selectionStart).split("\n").length;

// wordAt returns the range, in a line, of the word at a column. Columns count characters from 1.
function wordAt(line, column) {
  const from = [...line].slice(0, Math.max(0, column - 1)).join("").length;
  return [from, from + (/^[\p{L}\d_]+/u.exec(line.slice(from))?.[0].length ?? 1)];
}

function paintLine(line, own) {
  const shown = line + " "; // an error may lie past the end
  const classes = new Array(shown.length).fill("");
  const first = statement.exec(line);
  if (first) classes.fill("keyword", 0, first[0].length);
  if (!/^\s*(title|source)/i.test(line)) {
    for (const word of line.matchAll(inner)) classes.fill("keyword", word.index, word.index + word[0].length);
  }
  if (line.includes("#")) classes.fill("comment", line.indexOf("#"));
  for (const p of own) classes.fill(p.warning ? "warning" : "error", ...wordAt(line, p.column));
  const row = make("div");
  for (let from = 0, to = 1; to <= shown.length; to++) {
    if (classes[to] === classes[from]) continue;
    row.append(make("span", { className: classes[from] }, shown.slice(from, to)));
    from = to;
  }
  return row;
}

// paint draws the lines in sight, so that a long file is as quick as a short one.
export function paint() {
  const lines = area.value.split("\n");
  const first = Math.floor(area.scrollTop / lineHeight);
  const rows = [];
  const numbers = [];
  lines.slice(first, first + Math.ceil(area.clientHeight / lineHeight) + 2).forEach((line, k) => {
    const number = first + k + 1;
    const own = problems.filter((p) => p.line === number);
    rows.push(paintLine(line, own));
    rows.at(-1).classList.toggle("marked", number === marked);
    numbers.push(make("div", { className: own.some((p) => !p.warning) ? "error" : own.length ? "warning" : "" }, String(number)));
  });
  $("#paint").replaceChildren(...rows);
  $("#numbers").replaceChildren(...numbers);
  const shift = first * lineHeight - area.scrollTop;
  $("#paint").style.translate = `${-area.scrollLeft}px ${shift}px`;
  $("#numbers").style.translate = `0 ${shift}px`;
}

function reveal(line) {
  const top = (line - 1) * lineHeight;
  if (top < area.scrollTop || top + 2 * lineHeight > area.scrollTop + area.clientHeight) area.scrollTop = top - area.clientHeight / 2;
}

// mark shows the line that made a bar or a joint; 0 is none.
export function mark(line) {
  marked = line;
  if (line) reveal(line);
  paint();
}

function select(problem) {
  const lines = area.value.split("\n");
  const start = lines.slice(0, problem.line - 1).reduce((sum, line) => sum + line.length + 1, 0);
  const [from, to] = wordAt(lines[problem.line - 1] ?? "", problem.column);
  area.focus();
  area.setSelectionRange(start + from, start + to);
  reveal(problem.line);
}

function mend(problem) {
  select(problem);
  document.execCommand("insertText", false, problem.fix); // nothing newer keeps Ctrl-Z working
}

export function showProblems(list) {
  problems = list;
  $("#problems").replaceChildren(...list.map((p) => {
    const item = make("li", { className: p.warning ? "warning" : "" }, p.message);
    if (p.line) item.prepend(make("button", { className: "quiet place", onclick: () => select(p) }, `${words.line} ${p.line}`));
    if (p.line && p.fix) item.append(make("button", { className: "fix", onclick: () => mend(p) }, `${words.fix} ${p.fix}`));
    return item;
  }));
  area.ariaInvalid = String(list.some((p) => !p.warning));
  paint();
}

area.addEventListener("scroll", paint);
area.addEventListener("input", paint);
new ResizeObserver(paint).observe(area);
