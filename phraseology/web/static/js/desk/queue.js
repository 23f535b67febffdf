// Settling mentions: the unsure ones in turn, or any one that the user picks from the list.

import { problemNotice } from "../api.js";
import {
  announce,
  field,
  fill,
  form,
  h,
  icon,
  iconButton,
  key,
  onKeys,
  textBox,
  toggle,
} from "../dom.js";
import { number, offset, percent, t } from "../words.js";
import { isUnsure } from "./state.js";

const CHOICES = 9;

export class Queue {
  element = h("section.card.stack.queue", { tabindex: -1, "aria-label": t("queue") });
  current = null; // { number, index }
  undoable = [];

  constructor(transcript) {
    this.transcript = transcript;
    const choose = (at) => [at + 1, () => this.choices?.[at] && this.settle(this.choices[at])];
    const actions = {
      ...Object.fromEntries(Array.from({ length: CHOICES }, (_, at) => choose(at))),
      0: () => this.settle(null),
      r: () => this.hear(),
      e: () => this.element.querySelector("input")?.focus(),
      z: () => this.undo(),
      ArrowLeft: () => this.step(-1),
      ArrowRight: () => this.step(1),
    };
    // While the page loads, a key would settle a mention that nobody has seen.
    const onceShown = ([name, action]) => [name, () => this.element.isConnected && action()];
    onKeys(transcript.signal, Object.fromEntries(Object.entries(actions).map(onceShown)));
  }

  unsure() {
    return this.transcript.rows.flatMap(({ number, mentions }) =>
      mentions.filter(isUnsure).map(({ index }) => ({ number, index })),
    );
  }

  mentionAt({ number, index }) {
    return this.transcript.rows[number].mentions.find((mention) => mention.index === index);
  }

  hear() {
    if (this.current) this.transcript.hear(this.transcript.rows[this.current.number]);
    else this.transcript.draw();
  }

  open(row, index) {
    this.current = { number: row.number, index };
    this.cameFrom = `${row.number}.${index}`;
    this.hear();
    (this.mentionAt(this.current) ? this.element : this.element.querySelector("input")).focus();
  }

  /** To the next or previous unsure mention, round the end if need be. */
  step(direction) {
    const places = direction > 0 ? this.unsure() : this.unsure().reverse();
    const { number, index } = this.current ?? { number: -1, index: 0 };
    this.current =
      places.find((place) => (place.number - number || place.index - index) * direction > 0) ??
      places[0] ??
      null;
    this.cameFrom = null;
    this.hear();
  }

  /** A second key pressed during a save is dropped: it would settle a mention not yet seen. */
  async save(place, id, then) {
    if (this.saving) return;
    this.saving = true;
    try {
      await this.transcript.correct(this.transcript.rows[place.number], place.index, id);
      then();
    } catch (error) {
      fill(this.trouble, problemNotice(error));
    } finally {
      this.saving = false;
    }
  }

  settle(id, place = this.current) {
    if (!place) return;
    const before = this.mentionAt(place);
    const isAdded = !before?.text;
    this.save(place, id === null && isAdded ? undefined : id, () => {
      this.undoable.push({ place, id: before?.corrected ? before.id : undefined });
      announce(t("saved"));
      if (!this.cameFrom || (before && isUnsure(before))) return this.step(1);
      this.current = null;
      this.transcript.draw();
      document.querySelector(`[data-focus="${this.cameFrom}"]`)?.focus();
      this.cameFrom = null;
    });
  }

  undo() {
    const last = this.undoable.at(-1);
    if (!last) return;
    this.save(last.place, last.id, () => {
      this.undoable.pop();
      this.current = last.place;
      this.hear();
    });
  }

  draw() {
    const unsure = this.unsure();
    this.current ??= unsure[0] ?? null;
    const mention = this.current && this.mentionAt(this.current);
    // Rows that arrive meanwhile must not wipe what the user is typing.
    const subject = JSON.stringify([
      this.current,
      mention,
      this.undoable.length,
      this.transcript.recording.busy,
    ]);
    this.count ??= h("span.tag.doubt");
    fill(this.count, t("queue.left", number(unsure.length))).hidden = !unsure.length;
    if (subject === this.subject) return;
    this.subject = subject;
    this.choices = mention?.choices.slice(0, CHOICES) ?? [];
    this.trouble = h("div", { role: "status" });
    const hadFocus = this.element.contains(document.activeElement);
    fill(
      this.element,
      h(
        ".card-head",
        h("h2", t(this.current && !(mention && isUnsure(mention)) ? "queue.correct" : "queue")),
        this.count,
      ),
      this.current
        ? this.editor(mention)
        : h(
            ".empty",
            icon("right"),
            h("p", t(this.transcript.recording.busy ? "queue.none-yet" : "queue.none")),
          ),
      this.trouble,
      h(
        ".row.spread",
        this.undoable.length > 0 &&
          h("button.small", { onclick: () => this.undo() }, icon("again"), t("undo"), key("Z")),
        this.current &&
          h(
            ".row",
            iconButton("back", t("queue.previous"), () => this.step(-1)),
            iconButton("next", t("queue.next"), () => this.step(1)),
          ),
      ),
    );
    if (hadFocus) this.element.focus({ preventScroll: true });
  }

  editor(mention) {
    const row = this.transcript.rows[this.current.number];
    const box = textBox({
      maxlength: 200,
      autocapitalize: "characters",
      class: "code",
      onkeydown: (event) => event.key === "Escape" && this.element.focus(),
    });
    // The order matters: it is the order in which `adapt` expects to hear the call signs.
    let comesFirst = false;
    const submit = () => {
      if (!box.value.trim()) return;
      const index = comesFirst ? Math.min(0, row.mentions[0].index) - 1 : this.current.index;
      this.settle(box.value, { number: row.number, index });
    };
    const choice = (numeral, label, id) =>
      h("button.choice", { onclick: () => this.settle(id) }, h("span.numeral", numeral), label);
    const details = [
      offset(row.start),
      mention?.reason?.replace(/\.$/, ""),
      mention?.id && mention.confidence != null && t("confidence", percent(mention.confidence)),
    ];
    return [
      h(
        ".model",
        iconButton("play", `${t("replay")} (R)`, () => this.hear(), { class: "play" }),
        h(
          "div",
          h("strong", mention?.text || row.text),
          h("small", details.filter(Boolean).join(" · ")),
        ),
      ),
      h(
        ".choices",
        this.choices.map((id, at) => choice(at + 1, h("span.code", id), id)),
        mention && choice(0, t("queue.no-sign"), null),
      ),
      form(
        ".inline",
        submit,
        field(t("queue.other"), box),
        h("button", { type: "submit" }, t("save")),
      ),
      !mention &&
        row.mentions.length > 0 &&
        toggle(t("queue.first"), false, (on) => (comesFirst = on)),
      mention?.corrected &&
        h("button.plain", { onclick: () => this.settle(undefined) }, t("queue.restore")),
      h("small.keys", t("queue.keys")),
    ];
  }
}
