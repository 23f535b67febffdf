// One sound at a time.

import { request, showAlert } from "./api.js";
import { iconButton, toggle } from "./dom.js";
import { recall, remember } from "./memory.js";
import { t } from "./words.js";

export const player = document.querySelector("#player");

let current = new AbortController();

// Safari lets a script start only an element that a touch has loaded.
document.addEventListener("click", () => player.src || player.load(), {
  once: true,
  capture: true,
});

export function stop() {
  current.abort();
  player.pause();
}

/** Resolves when the sound has ended or been stopped. `button` is marked meanwhile. */
export async function play(path, query, button, json) {
  stop();
  const { signal } = (current = new AbortController());
  button?.classList.add("playing");
  signal.addEventListener("abort", () => button?.classList.remove("playing"));
  try {
    const sound = await (
      await request(json ? "POST" : "GET", path, { query, json, signal })
    ).blob();
    signal.throwIfAborted();
    URL.revokeObjectURL(player.src);
    player.src = URL.createObjectURL(sound);
    await player.play();
    await new Promise((resolve) => {
      player.addEventListener("ended", resolve, { signal });
      signal.addEventListener("abort", resolve);
    });
  } catch (error) {
    // A browser that wants a click before any sound leaves the play button to do it.
    if (error.name !== "NotAllowedError") showAlert(error);
  }
  if (!signal.aborted) button?.classList.remove("playing");
}

/** Speaks the parts of a call sign, in the manner that `voiceSwitches` has set. */
export function speakButton(parts) {
  const speak = () =>
    play("speech", { part: parts, slow: recall("slow"), radio: recall("radio") }, button);
  const button = iconButton("play", t("listen-to", parts.join(" ")), speak, {
    "data-focus": parts.join(" "),
  });
  button.classList.add("play");
  return button;
}

export function voiceSwitches() {
  return [
    toggle(t("slowly"), recall("slow"), (on) => remember("slow", on)),
    toggle(t("over-radio"), recall("radio"), (on) => remember("radio", on)),
  ];
}
