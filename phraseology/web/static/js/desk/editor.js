// Writing the selected row. The keys are those of oTranscribe, and of ELAN for moving between rows.

import { notice, problemNotice } from "../api.js";
import { field, fill, h, icon, iconButton, textBox } from "../dom.js";
import { player } from "../player.js";
import { number, t } from "../words.js";
import { Autosave } from "./autosave.js";
import { DISPATCH, UNSURE, groupOf, nameOf, speakerOf, timeOf } from "./state.js";

const STEP = 2; // seconds
const SPEEDS = [0.5, 0.75, 1, 1.25, 1.5];
const MAX_TEXT = 5000;
const UNKNOWN = "?";

export class Editor {
  constructor(incident) {
    this.incident = incident;
    this.autosave = new Autosave(incident, () => this.drawState());
    const typing = (name) => ({
      maxlength: MAX_TEXT,
      oninput: (event) => this.autosave.type(this.row, name, event.target.value),
    });
    this.text = h("textarea", { rows: 2, lang: "fi", ...typing("text") });
    this.note = textBox(typing("note"));
    this.speaker = textBox({ list: "speakers", maxlength: 200, onchange: () => this.setSpeaker() });
    this.speakers = h("datalist", { id: "speakers" });
    this.checked = h("input", {
      type: "checkbox",
      onchange: () => this.act("", { checked: this.checked.checked }),
    });
    [this.title, this.speed, this.tools, this.draft] = [h("h2"), h("small"), h(".row"), h("div")];
    [this.status, this.trouble] = [h("small.saving"), h("div", { role: "status" })];
    this.element = h(
      "section.card.stack.editor",
      { "aria-label": t("editor"), onkeydown: (event) => this.press(event) },
      h(
        ".card-head",
        h(".row", this.title, this.status),
        h(
          ".row",
          this.speed,
          iconButton("again", t("editor.back"), () => this.seek(-STEP)),
          iconButton("play", t("editor.play"), () => this.toggle(), { class: "play" }),
          iconButton("back", t("previous"), () => this.move(-1)),
          iconButton("next", t("next"), () => this.move(1)),
        ),
      ),
      field(t("editor.text"), this.text),
      this.draft,
      h(".pair", field(t("editor.speaker"), this.speaker), field(t("editor.note"), this.note)),
      this.speakers,
      this.trouble,
      h(".row.spread", h("label.toggle", this.checked, h("span", t("editor.checked"))), this.tools),
      h("small.keys", t("editor.keys")),
    );
    incident.signal.addEventListener("abort", () => this.setSpeed(1));
  }

  flush() {
    return this.autosave.flush();
  }

  press(event) {
    // The queue's keys are letters and digits, and here those are text.
    event.stopPropagation();
    if (event.isComposing) return;
    const isCommand = event.ctrlKey || event.metaKey;
    const withAlt = {
      KeyS: () => this.split(),
      KeyJ: () => this.join(),
      KeyZ: () => this.incident.undo(),
      ArrowUp: () => this.move(-1),
      ArrowDown: () => this.move(1),
    };
    const plain = {
      Escape: () => this.toggle(),
      F1: () => this.seek(-STEP),
      F2: () => this.seek(STEP),
      F3: () => this.changeSpeed(-1),
      F4: () => this.changeSpeed(1),
    };
    if (event.target === this.text || event.target === this.note)
      plain.Enter = () => (isCommand ? this.checkAndGo() : this.move(event.shiftKey ? -1 : 1));
    const action = event.altKey ? !isCommand && withAlt[event.code] : plain[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  get isLoaded() {
    return this.incident.playing === this.row.id;
  }

  toggle() {
    if (!this.isLoaded) this.incident.hear(this.row);
    else if (player.paused) player.play().catch(() => {});
    else player.pause();
  }

  seek(seconds) {
    if (!this.isLoaded) return this.incident.hear(this.row);
    player.currentTime = Math.max(player.currentTime + seconds, 0);
    if (player.paused && seconds < 0) player.play().catch(() => {});
  }

  changeSpeed(direction) {
    this.setSpeed(SPEEDS[SPEEDS.indexOf(player.playbackRate) + direction] ?? player.playbackRate);
  }

  setSpeed(speed) {
    player.defaultPlaybackRate = player.playbackRate = speed;
    fill(this.speed, speed !== 1 && t("editor.speed", number(speed, 2)));
  }

  /** The next or previous row in the list, even if an edit has taken this one out of the list. */
  neighbour(direction) {
    const { rows, shown } = this.incident;
    const [listed, at] = [new Set(shown), rows.findIndex((row) => row.id === this.row.id)];
    const onward = direction > 0 ? rows.slice(at + 1) : rows.slice(0, Math.max(at, 0)).reverse();
    return onward.find((row) => listed.has(row));
  }

  /** The box is locked meanwhile, so that what is typed next cannot land in the row just left. */
  async move(direction, first) {
    if (this.text.readOnly) return;
    this.text.readOnly = true;
    try {
      if (!(await this.flush()) || (first && !(await first()))) return;
      await this.incident.hear(this.neighbour(direction));
      this.text.focus({ preventScroll: true });
    } finally {
      this.text.readOnly = false;
    }
  }

  checkAndGo() {
    return this.move(1, () => this.act("", { checked: true }));
  }

  /** Resolves to the server's answer, or to nothing if the edit was not saved. */
  async act(action, fields) {
    const { id } = this.row;
    if (!(await this.flush())) return null;
    try {
      const news = await this.incident.edit(id, action, fields);
      this.autosave.state = this.autosave.isDirty ? "saving" : "saved";
      this.drawState();
      return news;
    } catch (error) {
      this.draw();
      fill(this.trouble, problemNotice(error));
      return null;
    }
  }

  setSpeaker() {
    const typed = this.speaker.value.trim();
    const isDispatch = [DISPATCH, nameOf(DISPATCH).toLowerCase()].includes(typed.toLowerCase());
    return this.act("", { speaker: isDispatch ? DISPATCH : typed || null });
  }

  async split() {
    const { offset } = this.row;
    const isStopped = this.isLoaded && player.paused && !player.ended && player.currentTime > 0;
    // The server keeps the text with single spaces, and counts in whole characters.
    const before = this.text.value.slice(0, this.text.selectionStart);
    const caret = [...before.trimStart().replace(/\s+/g, " ")].length;
    await this.replace("split", { caret, offset: isStopped ? offset + player.currentTime : null });
  }

  async join() {
    const { rows } = this.incident;
    const later = rows.slice(rows.findIndex((row) => row.id === this.row.id) + 1);
    const next = later.find((row) => groupOf(row) === groupOf(this.row));
    if (next) await this.replace("join", { next: next.id, next_version: next.version });
  }

  /** Do what makes new rows of this one, and go on in the last of them. */
  async replace(action, fields) {
    const news = await this.act(action, fields);
    if (!news) return;
    await this.incident.select(news.rows.reduce((a, b) => (a.id > b.id ? a : b)));
    this.text.focus({ preventScroll: true });
  }

  async makeDraft() {
    this.isDrafting = true;
    this.draw();
    try {
      await this.incident.draft(this.row.id);
    } catch (error) {
      fill(this.trouble, problemNotice(error));
    }
    this.isDrafting = false;
    this.draw();
  }

  draw() {
    const { incident, autosave } = this;
    const before = this.row;
    // Unsaved typing stays in sight, even if another tab has taken its row away.
    const row = autosave.isDirty ? (incident.byId.get(autosave.id) ?? before) : incident.current;
    this.row = row ?? incident.shown[0];
    this.element.hidden = !this.row;
    if (this.row) this.drawRow(this.row, this.row.id !== before?.id);
  }

  drawRow(row, isAnother) {
    const { incident, autosave } = this;
    if (isAnother) {
      autosave.state = "";
      this.drawState();
    }
    for (const name of ["text", "note"]) {
      const isAsTyped = this[name].value.trim().replace(/\s+/g, " ") === row[name].trim();
      if (isAnother || !(autosave.holds(name) || isAsTyped)) this[name].value = row[name];
    }
    const given = row.speaker_basis === "corrected" ? nameOf(row.speaker ?? UNKNOWN) : "";
    if (isAnother || given !== this.givenSpeaker) this.speaker.value = this.givenSpeaker = given;
    this.speaker.placeholder = speakerOf(row);
    const units = incident.lanes.map(([name]) => name).filter((name) => name !== UNSURE);
    const offered = [...new Set([DISPATCH, ...units, UNKNOWN])];
    fill(
      this.speakers,
      offered.map((name) => h("option", { value: nameOf(name) })),
    );
    this.checked.checked = row.checked;
    this.element.classList.toggle("silent", row.line != null);
    fill(this.title, [timeOf(row), groupOf(row)].filter(Boolean).join(" · "));
    const tool = (label, onclick, disabled) =>
      h("button.small", { onclick, disabled, "data-focus": label }, label);
    const offersDraft = incident.about.drafts && row.line == null && !row.draft;
    fill(
      this.tools,
      tool(t("editor.split"), () => this.split()),
      tool(t("editor.join"), () => this.join()),
      row.typed && tool(t("editor.restore"), () => this.act("", { text: null })),
      offersDraft &&
        tool(
          t(this.isDrafting ? "editor.drafting" : "editor.draft"),
          () => this.makeDraft(),
          this.isDrafting,
        ),
    );
    const useDraft = () => {
      this.text.value = row.draft;
      this.autosave.type(row, "text", row.draft);
      this.text.focus();
    };
    fill(
      this.draft,
      row.draft &&
        !row.typed &&
        h(".draft", h("p", h("small", t("draft")), row.draft), tool(t("draft.use"), useDraft)),
    );
  }

  drawState() {
    const { state, error, id } = this.autosave;
    const words = { saving: "saving", saved: "saved", failed: "unsaved", conflict: "unsaved" };
    fill(this.status, state === "saved" && icon("right"), state && t(words[state]));
    if (state !== "conflict") return fill(this.trouble, error && state && problemNotice(error));
    const theirs = this.incident.byId.get(id);
    const takeTheirs = () => {
      this.autosave.discard();
      this.draw();
    };
    const choices = h(
      ".row",
      theirs && h("button.small", { onclick: () => this.autosave.overwrite() }, t("conflict.mine")),
      h("button.small", { onclick: takeTheirs }, t("conflict.theirs")),
    );
    const shown = theirs && h("p", [theirs.text, theirs.note].filter(Boolean).join(" · "));
    return fill(this.trouble, notice("doubt", t("problem.conflict"), shown, choices));
  }
}
