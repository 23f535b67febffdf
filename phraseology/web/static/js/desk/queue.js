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
  onKeys,
  textBox,
  toggle,
} from "../dom.js";
import { number, percent, t } from "../words.js";
import { groupOf, isUnsure, timeOf } from "./state.js";

const CHOICES = 9;
const PATIENCE = 1.5; // seconds

const isSame = (a, b) => a.id === b?.id && a.index === b.index;

export class Queue {
  element = h("section.card.stack.queue", { tabindex: -1, "aria-label": t("queue") });
  current = null; // { id, index }

  constructor(transcript) {
    this.transcript = transcript;
    const choose = (at) => [at + 1, () => this.choices?.[at] && this.settle(this.choices[at])];
    const actions = {
      ...Object.fromEntries(Array.from({ length: CHOICES }, (_, at) => choose(at))),
      0: () => this.settle(null),
      r: () => this.hear(),
      e: () => this.element.querySelector("input")?.focus(),
      z: () => transcript.undo(),
      ArrowLeft: () => this.step(-1),
      ArrowRight: () => this.step(1),
    };
    // While the page loads, a key would settle a mention that nobody has seen.
    const onceShown = ([name, action]) => [name, () => this.element.isConnected && action()];
    onKeys(transcript.signal, Object.fromEntries(Object.entries(actions).map(onceShown)));
  }

  /** In the server's order: first those that would settle most others. */
  unsure() {
    const { about, byId, group } = this.transcript;
    return about.queue
      .map(([id, index]) => ({ id, index }))
      .filter(({ id }) => byId.has(id) && (!group || groupOf(byId.get(id)) === group));
  }

  mentionAt({ id, index }) {
    return this.transcript.byId.get(id)?.mentions.find((mention) => mention.index === index);
  }

  hear() {
    this.draw();
    if (this.current) this.transcript.hear(this.transcript.byId.get(this.current.id));
  }

  open(row, index) {
    this.current = { id: row.id, index };
    this.cameFrom = `${row.id}.${index}`;
    this.isEngaged = true;
    this.hear();
    (this.mentionAt(this.current) ? this.element : this.element.querySelector("input")).focus();
  }

  /** To the next or previous unsure mention, round the end if need be. */
  step(direction) {
    const places = this.unsure();
    const at = places.findIndex((place) => isSame(place, this.current));
    this.goTo(places.at(at < 0 ? 0 : (at + direction) % places.length));
  }

  goTo(place) {
    this.current = place ?? null;
    this.cameFrom = null;
    this.isEngaged = true;
    this.hear();
  }

  /**
   * `id` is a call sign, null for none, or undefined to go back to what was heard.
   * A second key pressed during a save is dropped: it would settle a mention not yet seen.
   */
  async settle(id, place = this.current) {
    if (!place || this.saving) return;
    const { transcript } = this;
    const before = this.mentionAt(place);
    const restore = id === undefined || (id === null && !before?.text);
    const answer = { index: place.index, said: before?.text ?? "", id, restore };
    const goesOn = !this.cameFrom || (before && isUnsure(before));
    this.element.ariaBusy = this.saving = this.isEngaged = true;
    try {
      await transcript.edit(place.id, "answer", answer, () => this.goTo(place));
      announce(t("saved"));
      // The answer may clear the next ones, so they are not asked until it has had its effect.
      if (goesOn) await transcript.refresh(PATIENCE);
      if (goesOn) return this.goTo(this.unsure()[0]);
      this.current = null;
      this.draw();
      document.querySelector(`[data-focus="${this.cameFrom}"]`)?.focus();
      this.cameFrom = null;
    } catch (error) {
      fill(this.trouble, problemNotice(error));
    } finally {
      this.element.ariaBusy = this.saving = false;
    }
  }

  draw() {
    const unsure = this.unsure();
    // Once the user is at work here, the question changes only when the user moves on.
    if (!this.isEngaged || !this.transcript.byId.has(this.current?.id))
      this.current = unsure[0] ?? null;
    const mention = this.current && this.mentionAt(this.current);
    // Rows that arrive meanwhile must not wipe what the user is typing.
    const subject = JSON.stringify([this.current, mention, this.transcript.about.busy]);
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
            h("p", t(this.transcript.about.busy ? "queue.none-yet" : "queue.none")),
          ),
      this.trouble,
      this.current &&
        h(
          ".row.steps",
          iconButton("back", t("queue.previous"), () => this.step(-1)),
          iconButton("next", t("queue.next"), () => this.step(1)),
        ),
    );
    if (hadFocus) this.element.focus({ preventScroll: true });
  }

  editor(mention) {
    const row = this.transcript.byId.get(this.current.id);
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
      this.settle(box.value, { id: row.id, index });
    };
    const choice = (numeral, label, id) =>
      h("button.choice", { onclick: () => this.settle(id) }, h("span.numeral", numeral), label);
    const details = [
      timeOf(row),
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
      h("small.keys", { "data-no-glossary": true }, t("queue.keys")),
    ];
  }
}
