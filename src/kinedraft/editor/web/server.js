// Requests to the editor's own server.
import { byId } from "./dom.js";

// What the server refused: its cause and remedy, and for a fault in the text its line and corrections.
export class Refusal extends Error {
  constructor(status, reply) {
    super(reply.cause);
    Object.assign(this, reply, { status });
  }
}

let working = 0;

// The page is marked as busy until the work is done and its answer has been shown.
export async function busyWith(work) {
  working += 1;
  document.querySelector("main").ariaBusy = true;
  try {
    return await work;
  } finally {
    setTimeout(() => {
      working -= 1;
      document.querySelector("main").ariaBusy = working > 0;
    });
  }
}

export const post = (path, body = {}, signal = undefined) => busyWith(answerTo(path, body, signal));

async function answerTo(path, body, signal) {
  const response = await fetch(path, { method: "POST", body: JSON.stringify(body), signal }).catch(
    () => null,
  );
  signal?.throwIfAborted();
  // A server that was started again has another token.
  const stopped = !response || response.status === 403;
  byId("stopped").hidden = !stopped;
  if (stopped) throw new Refusal(0, { cause: "the editor has stopped." });
  const reply = await response.json();
  signal?.throwIfAborted();
  if (!response.ok) throw new Refusal(response.status, reply);
  return reply;
}
