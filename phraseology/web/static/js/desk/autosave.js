// What has been typed into a row and is not yet on disk.

const PAUSE = 400; // ms
const LONGEST_UNSAVED = 2000; // ms of unbroken typing
const RETRY = 2000; // ms

/** A field as a person left it. The machine's text may change, and that conflicts with nothing. */
const storedOf = (row, field) => (field === "text" && !row.typed ? null : row[field]);

export class Autosave {
  state = ""; // or "saving", "saved", "failed" or "conflict"
  #typed = {};
  #before = {};

  /** `onchange` is called when the state changes. */
  constructor(incident, onchange) {
    Object.assign(this, { incident, onchange });
    const { signal } = incident;
    addEventListener("beforeunload", (event) => this.isDirty && event.preventDefault(), { signal });
    document.addEventListener("visibilitychange", () => this.flush(), { signal });
    signal.addEventListener("abort", () => this.flush());
  }

  get isDirty() {
    return Object.keys(this.#typed).length > 0;
  }

  holds(field) {
    return Object.hasOwn(this.#typed, field);
  }

  type(row, field, value) {
    if (!this.isDirty) [this.id, this.dirtySince] = [row.id, performance.now()];
    if (!this.holds(field)) this.#before[field] = storedOf(row, field);
    this.#typed[field] = value;
    if (this.state === "conflict") return;
    this.#set("saving");
    const isOverdue = performance.now() - this.dirtySince > LONGEST_UNSAVED;
    this.#flushIn(isOverdue ? 0 : PAUSE);
  }

  /** Resolves to whether all is saved. */
  flush() {
    clearTimeout(this.timer);
    this.saving ??= this.#save().finally(() => (this.saving = null));
    return this.saving;
  }

  /** After a conflict: put what was typed here over the other's. */
  overwrite() {
    const row = this.incident.byId.get(this.id);
    for (const field in this.#typed) this.#before[field] = storedOf(row, field);
    return this.flush();
  }

  discard() {
    this.#typed = {};
    this.#set("");
  }

  async #save() {
    while (this.isDirty) {
      const [row, sent] = [this.incident.byId.get(this.id), { ...this.#typed }];
      const isChangedElsewhere = (field) => storedOf(row, field) !== this.#before[field];
      if (!row || Object.keys(sent).some(isChangedElsewhere)) return this.#set("conflict");
      this.dirtySince = performance.now();
      try {
        await this.incident.edit(row.id, "", { ...sent, version: row.version });
      } catch (error) {
        // The other change may have been to something else in the row, so look again.
        if (error.kind === "conflict" && this.incident.byId.get(row.id) !== row) continue;
        if (error.kind === "offline") this.#flushIn(RETRY);
        return this.#set("failed", error);
      }
      for (const [field, value] of Object.entries(sent)) {
        this.#before[field] = storedOf(this.incident.byId.get(row.id) ?? row, field);
        if (this.#typed[field] === value) delete this.#typed[field];
      }
      if (!this.isDirty) this.#set("saved");
    }
    return true;
  }

  #flushIn(milliseconds) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), milliseconds);
  }

  #set(state, error) {
    Object.assign(this, { state, error });
    this.onchange();
    return false;
  }
}
