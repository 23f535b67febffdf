// Keeping a page up to date with the server.

import { get, problemNotice } from "./api.js";
import { fill } from "./dom.js";

const PAUSE = 2000; // ms

/**
 * Draws what `path` gives, now and whenever it changes, until `signal` aborts. A lost connection
 * is told in `trouble`, and tried again. Resolves to a function that refreshes at once.
 */
export async function follow(path, draw, trouble, signal) {
  let [drawn, asked] = ["", 0];
  async function refresh() {
    const mine = ++asked;
    const state = await get(path, {}, signal);
    fill(trouble);
    if (mine !== asked || JSON.stringify(state) === drawn) return;
    drawn = JSON.stringify(state);
    draw(state);
  }
  async function poll() {
    if (signal.aborted) return;
    if (!document.hidden) await refresh().catch((error) => fill(trouble, problemNotice(error)));
    setTimeout(poll, PAUSE);
  }
  await refresh();
  setTimeout(poll, PAUSE);
  return refresh;
}
