// The open incident: the state that its views share. They change it only through these methods.

import { call, get, request, showAlert } from "../api.js";
import { announce } from "../dom.js";
import { play, stop } from "../player.js";
import { t } from "../words.js";
import { groupOf, lanesOf } from "./state.js";

export const WITH_FINDINGS = "!";
export const UNCHECKED = "-";

const inOrder = (a, b) => a.start - b.start || a.line - b.line || a.id - b.id;

export class Incident {
  about = { revision: "" };
  byId = new Map();
  unitNames = {};
  rows = [];
  filter = "";
  group = "";
  found = null; // the IDs of the rows that fit the search
  selected = null;
  views = [];
  undoable = [];
  #turn = Promise.resolve();

  constructor(id, signal) {
    Object.assign(this, { id, path: `desk/incidents/${id}`, signal });
  }

  get current() {
    return this.byId.get(this.selected);
  }

  draw() {
    const { rows, group, found } = this;
    this.inGroup = group ? rows.filter((row) => groupOf(row) === group) : rows;
    this.lanes = lanesOf(this.inGroup);
    this.selections = new Map([
      ["", this.inGroup],
      [WITH_FINDINGS, this.inGroup.filter((row) => row.findings.some((one) => !one.dismissed))],
      [UNCHECKED, this.inGroup.filter((row) => !row.checked)],
      ...this.lanes,
    ]);
    if (!this.selections.has(this.filter)) this.filter = "";
    const chosen = this.selections.get(this.filter);
    this.shown = found ? chosen.filter((row) => found.has(row.id)) : chosen;
    for (const view of this.views) view.draw();
  }

  /** Change `filter`, `group` or `found`. */
  show(choice) {
    Object.assign(this, choice);
    this.list.rewind();
    this.draw();
  }

  /** The server may `wait` so many seconds for the latest edits to have their whole effect. */
  async refresh(wait) {
    const news = await get(this.path, { since: this.about.revision, wait }, this.signal);
    if (news.whole) {
      const peaks = await request("GET", `${this.path}/peaks`, { signal: this.signal });
      this.peaks = new Uint8Array(await peaks.arrayBuffer());
    }
    this.#take(news);
  }

  #take({ rows, gone, whole, unit_names, ...about }) {
    const [epoch, count] = about.revision.split(".");
    const [ownEpoch, ownCount] = this.about.revision.split(".");
    // An answer that was overtaken by a later one would undo an edit on the screen.
    if (epoch === ownEpoch ? Number(count) < Number(ownCount) : !whole) return;
    const isNews = whole || rows.length > 0 || gone.length > 0 || about.state !== this.about.state;
    if (whole) this.byId.clear();
    for (const row of rows) this.byId.set(row.id, row);
    for (const id of gone) this.byId.delete(id);
    Object.assign(this.about, about);
    Object.assign(this.unitNames, unit_names);
    if (!isNews) return this.onprogress?.();
    this.rows = [...this.byId.values()].sort(inOrder);
    this.draw();
  }

  /** Edits go out one at a time, so that each carries the version that the last one left. */
  #send(method, path, makeJson) {
    const sent = this.#turn.then(async () => {
      try {
        const query = { since: this.about.revision };
        const news = await call(method, `${this.path}/${path}`, { query, json: makeJson?.() });
        if (news.undo) this.undoable.push({ number: news.undo });
        this.#take(news);
        return news;
      } catch (error) {
        if (error.kind === "conflict") await this.refresh();
        throw error;
      }
    });
    this.#turn = sent.catch(() => {});
    return sent;
  }

  /** `action` is "" for the row's own fields. `onundo` is called if the edit is taken back. */
  async edit(id, action, fields, onundo) {
    const [method, path] = action ? ["POST", `rows/${id}/${action}`] : ["PATCH", `rows/${id}`];
    const version = () => this.byId.get(id)?.version ?? -1;
    const news = await this.#send(method, path, () => ({ version: version(), ...fields }));
    Object.assign(this.undoable.findLast((one) => one.number === news.undo) ?? {}, { onundo });
    return news;
  }

  /** It takes seconds, so it does not hold up the edits. */
  async draft(id) {
    const query = { since: this.about.revision };
    const news = await call("POST", `${this.path}/rows/${id}/draft`, { query });
    this.undoable.push({ number: news.undo });
    this.#take(news);
  }

  async undo() {
    if (!(await this.editor.flush())) return;
    const last = this.undoable.pop();
    if (!last) return;
    try {
      const { undone } = await this.#send("POST", `undo/${last.number}`);
      announce(t("undone"));
      const row = undone.map((id) => this.byId.get(id)).find(Boolean);
      if (last.onundo) last.onundo();
      else await this.select(row ?? this.current);
    } catch (error) {
      if (error.kind === "offline") this.undoable.push(last);
      showAlert(error);
    }
  }

  /** Select a row in every view. Typing that cannot be saved keeps the editor where it is. */
  async select(row) {
    if (!row || (row.id !== this.selected && !(await this.editor.flush()))) return false;
    this.selected = row.id;
    this.timeline.reveal(row);
    this.list.reveal();
    this.draw();
    return true;
  }

  async hear(row) {
    if (!(await this.select(row))) return;
    if (row.line != null) return stop();
    this.#play(row.recording, row.start, row.offset, row.end - row.start, row.channel);
    this.playing = row.id;
  }

  playBetweenRows(time, seconds) {
    const holds = (file) => !file.is_log && file.start <= time && time < file.start + file.seconds;
    const file = this.about.files.find(holds);
    if (file) this.#play(file.id, time, time - file.start, seconds);
  }

  #play(recording, time, start, seconds, channel) {
    this.playing = null;
    this.timeline.playingFrom = time;
    play(`desk/recordings/${recording}/audio`, { start, end: start + seconds, channel });
  }
}
