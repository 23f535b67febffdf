// Where the learner is in the course, as this browser remembers it.

import { recall, remember } from "../memory.js";

const VERSION = 1;
const START = { version: VERSION, track: "", station: "", done: {}, at: {}, declined: false };

/** `done` lists each track's finished steps, and `at` has the step and question it was left at. */
export function place() {
  const stored = recall("course");
  return stored?.version === VERSION ? { ...START, ...stored } : START;
}

export function change(difference) {
  remember("course", { ...place(), ...difference });
}

export const doneIn = (track) => place().done[track] ?? [];

export function leaveAt(track, step, question) {
  change({ track, at: { ...place().at, [track]: { step, question } } });
}

export function finish(track, step) {
  change({
    done: { ...place().done, [track]: [...new Set([...doneIn(track), step])] },
    at: { ...place().at, [track]: null },
  });
}

export function startOver(track) {
  change({ done: { ...place().done, [track]: [] }, at: { ...place().at, [track]: null } });
}

/** The step that was left half done, or else the first that is not done. Null at the end. */
export function stepToResume({ track, steps }) {
  const left = steps.find((step) => step.key === place().at[track]?.step);
  return left ?? steps.find((step) => !doneIn(track).includes(step.key)) ?? null;
}
