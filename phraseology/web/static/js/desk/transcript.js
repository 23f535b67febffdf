// One incident's page: its progress, timeline, editor, transmissions and queue.

import { call, notice } from "../api.js";
import { fill, h, heading, icon } from "../dom.js";
import { number, offset, t } from "../words.js";
import { Editor } from "./editor.js";
import { Incident } from "./incident.js";
import { managePanel, reportPanel } from "./panels.js";
import { Queue } from "./queue.js";
import { RowList } from "./rows.js";
import { POLL, pause, stateTag } from "./state.js";
import { Timeline } from "./timeline.js";

const QUIET_POLL = 2500; // ms: how soon an edit made in another tab shows
const PROBLEMS_SHOWN = 10;

export async function transcriptPage(page, id, context) {
  const { signal, query } = context;
  const incident = new Incident(id, signal);
  const head = new Head(incident, context);
  incident.views = [
    head,
    (incident.timeline = new Timeline(incident)),
    (incident.queue = new Queue(incident)),
    (incident.editor = new Editor(incident)),
    (incident.list = new RowList(incident)),
  ];
  incident.onprogress = () => head.drawProgress();
  await incident.refresh();
  fill(
    page,
    head.element,
    head.panel,
    head.status,
    incident.timeline.element,
    h(
      ".workbench",
      incident.queue.element,
      h(".stack", incident.editor.element, incident.list.element),
    ),
  );
  await incident.select(incident.byId.get(Number(query.get("row"))));

  for (let waited = 0; await pause(POLL, signal);) {
    const isChanging = incident.about.busy || !incident.about.settled;
    if (!isChanging && ((waited += POLL) < QUIET_POLL || document.hidden)) continue;
    waited = 0;
    // The server may be restarting. It then goes on with the incident by itself.
    // Nor may another tab's deleting it wipe what is being typed here.
    await incident.refresh().catch((error) => {
      if (error.kind !== "offline" && !incident.editor.autosave.isDirty) throw error;
    });
  }
}

class Head {
  constructor(incident, context) {
    this.incident = incident;
    [this.name, this.facts, this.told] = [h("div"), h("p.muted"), h("span")];
    [this.status, this.panel] = [h(".stack"), h("section.card.stack.panel", { hidden: true })];
    this.meter = h("progress", { "aria-label": t("state.listening") });
    const cancel = h("button", { onclick: () => this.act("cancel") }, t("cancel"));
    this.working = h(".card.working", this.told, this.meter, cancel);
    this.undo = h("button.small", { onclick: () => incident.undo() }, icon("again"), t("undo"));
    const opener = (selector, label, content) => {
      const onclick = () => this.togglePanel(button, content);
      const button = h(selector, { onclick, "aria-expanded": false }, label);
      return button;
    };
    this.openers = [
      opener("button.small", t("manage"), () => managePanel(incident, context)),
      opener("button.small.primary", [icon("download"), t("report")], () => reportPanel(incident)),
    ];
    this.element = h(
      ".card-head",
      h(
        ".row.title",
        h("a.button.round", { href: "#/desk", "aria-label": t("desk.incidents") }, icon("back")),
        h("div", this.name, this.facts),
      ),
      h(".row", this.undo, this.openers),
    );
  }

  togglePanel(button, content) {
    const opens = button.ariaExpanded !== "true";
    for (const other of this.openers) other.ariaExpanded = opens && other === button;
    fill(this.panel, opens && content()).hidden = !opens;
  }

  async act(action) {
    await call("POST", `${this.incident.path}/${action}`);
    await this.incident.refresh();
  }

  drawProgress() {
    fill(this.told, stateTag(this.incident.about));
    this.meter.value = this.incident.about.progress;
  }

  draw() {
    const { about, rows, undoable } = this.incident;
    const { state, problems, busy } = about;
    this.undo.disabled = !undoable.length;
    fill(this.name, heading(about.name));
    const facts = [
      rows[0]?.when.includes(" ") ? dayOf(rows[0].when) : about.seconds && offset(about.seconds),
      about.file_count > 1 && t("desk.files", number(about.file_count)),
      t("desk.count", number(rows.length)),
      (about.since || about.until) && t("desk.trimmed"),
      about.synthetic && t("desk.synthetic"),
    ];
    fill(this.facts, facts.filter(Boolean).join(" · "), " ", !busy && stateTag(about));
    this.drawProgress();
    const subject = JSON.stringify(busy || [state, problems]);
    if (subject === this.subject) return;
    this.subject = subject;
    const told = ({ file, text }) => (text.includes(file) ? text : `${file}: ${text}`);
    const details = problems.slice(0, PROBLEMS_SHOWN).map((problem) => h("p", told(problem)));
    if (busy) return fill(this.status, this.working);
    if (state === "done")
      return fill(this.status, details.length > 0 && notice("doubt", t("desk.doubt"), details));
    const failed = state === "failed";
    const resume = h(
      "button",
      { onclick: () => this.act("resume") },
      t(failed ? "retry" : "resume"),
    );
    return fill(
      this.status,
      notice(failed ? "bad" : "doubt", t("desk.partial"), details, h("p", resume)),
    );
  }
}

const dayOf = (when) => when.slice(0, 10).split("-").reverse().map(Number).join(".");
