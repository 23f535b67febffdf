// One take from the microphone, with its level shown on the button that asked for it.

import { notice } from "../api.js";
import { h } from "../dom.js";
import { stop } from "../player.js";
import { t } from "../words.js";

/** Resolves to the sound, or to null when `signal` aborts. The button finishes it early. */
export async function capture(microphone, button, signal) {
  stop();
  const level = h("span.level");
  button.append(level);
  button.classList.add("capturing");
  const showLevel = (loudness) => (level.style.transform = `scaleX(${loudness})`);
  const sound = await microphone.record(showLevel, signal);
  level.remove();
  button.classList.remove("capturing");
  return signal.aborted ? null : sound;
}

/** Null if the microphone opened, and otherwise a notice that says why it did not. */
export function refusalToOpen(microphone) {
  return microphone.open().then(
    () => null,
    (error) => notice("doubt", t(`microphone.${error.kind}`)),
  );
}
