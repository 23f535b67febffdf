// What the desk's views agree on.

import { h } from "../dom.js";
import { percent, t } from "../words.js";

export const POLL = 700; // ms

const BY_NAME = new Intl.Collator("fi", { numeric: true });
const TONES = { done: "good", failed: "bad", cancelled: "doubt" };

export const isUnsure = (mention) =>
  mention.status === "ambiguous" || mention.status === "incomplete";

/** A leader or crew member shares the lane of their unit. */
export const laneOf = (mention) => mention.unit ?? mention.id;

export const DISPATCH = "hätäkeskus";
export const UNSURE = "?";

export const nameOf = (speaker) => (speaker === DISPATCH ? t("speaker.dispatch") : speaker);

/** An inferred speaker is always shown as inferred. */
export function speakerOf({ speaker, speaker_basis }) {
  if (!speaker) return t("speaker.unknown");
  return speaker_basis === "turn" ? t("speaker.inferred", nameOf(speaker)) : nameOf(speaker);
}

export const timeOf = (row) => row.when.split(" ").at(-1);

export const groupOf = (row) =>
  [row.talk_group, row.channel && t("channel", row.channel)].filter(Boolean).join(" ");

/** Pairs of a unit and the rows in which it speaks or is named, with the unsure ones first. */
export function lanesOf(rows) {
  const lanes = new Map();
  for (const row of rows) {
    const named = row.mentions.map((mention) => (isUnsure(mention) ? UNSURE : laneOf(mention)));
    for (const name of new Set([row.lane, ...named]))
      if (name) (lanes.get(name) ?? lanes.set(name, []).get(name)).push(row);
  }
  const rank = (name) => [DISPATCH, UNSURE].indexOf(name);
  return [...lanes].sort(([a], [b]) => rank(b) - rank(a) || BY_NAME.compare(a, b));
}

export function stateTag({ state, progress }) {
  const share = state === "reading" || state === "listening" ? ` ${percent(progress)}` : "";
  return h(`span.tag.${TONES[state] ?? ""}`, t(`state.${state}`) + share);
}

/** Resolves to whether the page is still open. */
export function pause(milliseconds, signal) {
  return new Promise((resolve) => setTimeout(() => resolve(!signal.aborted), milliseconds));
}
