// Requests to the program. An answer is lines of JSON (see event in call.go), or a file.
import { $ } from "./dom.js";

async function post(kind, question, signal) {
  let response;
  try {
    response = await fetch("api/" + kind, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(question), signal });
  } catch (error) {
    if (!signal?.aborted) $("#offline").hidden = false;
    throw error;
  }
  $("#offline").hidden = true;
  return response;
}

async function readEvents(response, hear, signal) {
  if (!response.ok) return hear({ problems: [{ line: 0, message: await response.text() }] });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop();
    for (const line of lines) if (!signal?.aborted) hear(JSON.parse(line));
  }
}

// ask calls hear with each event, and returns whether the answer came to its end.
export async function ask(kind, question, hear, signal) {
  try {
    await readEvents(await post(kind, question, signal), hear, signal);
    return !signal?.aborted;
  } catch (error) {
    if (signal?.aborted) return false;
    if (!(error instanceof TypeError && /fetch|network|load|input stream/i.test(error.message))) throw error;
    $("#offline").hidden = false;
    return false;
  }
}

// fetchFile returns a blob, or else calls hear with the problems and returns nothing.
export async function fetchFile(kind, question, hear) {
  const response = await post(kind, question).catch(() => null);
  if (response?.headers.get("Content-Type") === "application/octet-stream") return response.blob();
  if (response) await readEvents(response, hear);
}

// Channel has one request at a time: a newer one cancels the older, and so its work.
export class Channel {
  #controller;

  cancel() {
    this.#controller?.abort();
  }

  ask(kind, question, hear) {
    this.cancel();
    this.#controller = new AbortController();
    return ask(kind, question, hear, this.#controller.signal);
  }
}
