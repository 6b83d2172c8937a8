// The text, which is the editor's only state, with its history. It fires "change" whenever the text changes.
import { post } from "./server.js";

const ONE_BURST = 900; // milliseconds between keys that are undone together
const REMEMBERED = 500;

class Manuscript extends EventTarget {
  text = "";
  name = null; // of its file, once it has one
  suggestion = "mechanism.toml";
  #past = [];
  #future = [];
  #typedAt = -Infinity;
  #gestures = Promise.resolve();
  #outdated = new AbortController();

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  // Another problem, with no history.
  begin(text) {
    [this.#past, this.#future] = [[], []];
    this.#take(text, "opened");
  }

  change(text, how = "edited") {
    if (text === this.text) return;
    const now = performance.now();
    if (how !== "typed" || now - this.#typedAt > ONE_BURST)
      this.#past = [...this.#past.slice(-REMEMBERED), this.text];
    this.#future = [];
    this.#take(text, how);
  }

  undo() {
    if (!this.canUndo) return;
    this.#future.push(this.text);
    this.#take(this.#past.pop(), "edited");
  }

  redo() {
    if (!this.canRedo) return;
    this.#past.push(this.text);
    this.#take(this.#future.pop(), "edited");
  }

  // A job on the text as it now is.
  run(job, details = {}, signal = undefined) {
    return post(`jobs/${job}`, { ...details, text: this.text, file: this.name ?? this.suggestion }, signal);
  }

  // The same, but abandoned as soon as the text changes: it then rejects with an AbortError.
  current(job, details = {}) {
    return this.run(job, details, this.#outdated.signal);
  }

  // Gestures are made in order. One that is overtaken by typing is dropped, so that the typing stays.
  gesture(job, details) {
    const done = this.#gestures.then(async () => this.change(await this.current(job, details)));
    this.#gestures = done.catch(() => {});
    return done.catch(unlessOutdated);
  }

  #take(text, how) {
    this.#outdated.abort();
    this.#outdated = new AbortController();
    this.#typedAt = how === "typed" ? performance.now() : -Infinity;
    this.text = text;
    this.dispatchEvent(new CustomEvent("change", { detail: how }));
  }
}

export function unlessOutdated(fault) {
  if (fault.name !== "AbortError") throw fault;
}

export const manuscript = new Manuscript();
