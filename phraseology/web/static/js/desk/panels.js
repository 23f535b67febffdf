// What is done to an incident as a whole: its report and exports, and its name, period and files.

import { address, call, link, problemNotice, request } from "../api.js";
import { field, fill, form, h, icon, select, textBox, toggle } from "../dom.js";
import { LANGUAGES, lang, number, t } from "../words.js";
import { Intake } from "./intake.js";
import { timeOf } from "./state.js";

const REPORTS = { html: "HTML", docx: "Word", xlsx: "Excel" };
const EXPORTS = { csv: "CSV (Excel)", json: "JSON", srt: "SRT", vtt: "VTT", audacity: "Audacity" };

export function reportPanel(incident) {
  const language = select(Object.entries(LANGUAGES), lang);
  const outcome = h("div", { role: "status" });
  let sound = false;

  async function write(format) {
    fill(outcome, h("p.muted", t("report.writing")));
    try {
      await incident.editor.flush();
      const query = { language: language.value, sound };
      save(await request("GET", `${incident.path}/report/${format}`, { query }));
      fill(outcome);
    } catch (error) {
      fill(outcome, problemNotice(error));
    }
  }

  const unsure = incident.about.queue.length;
  const hasSound = incident.about.files.some((file) => !file.is_log);
  const exportLink = ([format, label]) =>
    h(
      "a.button.small",
      { href: address(`${incident.path}/export/${format}`), download: true },
      label,
    );
  return [
    h("h2", t("report")),
    h("p", t("report.holds"), " ", unsure > 0 && h("strong", t("report.unsure", number(unsure)))),
    h(
      ".row.bottoms",
      field(t("report.language"), language),
      Object.entries(REPORTS).map(([format, label]) =>
        h("button.primary", { onclick: () => write(format) }, icon("download"), label),
      ),
      hasSound && toggle(t("report.sound"), false, (on) => (sound = on)),
    ),
    outcome,
    h(
      ".row.exports",
      { role: "group", "aria-label": t("export") },
      h("span.muted", t("export")),
      Object.entries(EXPORTS).map(exportLink),
    ),
  ];
}

async function save(response) {
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  const href = URL.createObjectURL(await response.blob());
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function managePanel(incident, context) {
  const { about, path } = incident;
  const outcome = h("div", { role: "status" });
  const attempt = (action) => async (value) => {
    try {
      fill(outcome);
      if (await incident.editor.flush()) await action(value);
    } catch (error) {
      fill(outcome, problemNotice(error));
    }
  };
  const change = attempt(async (json) => {
    await call("PATCH", path, { json });
    await incident.refresh();
  });
  const name = textBox({ value: about.name, maxlength: 200, required: true });
  const clock = textBox({ value: about.clock, maxlength: 100, placeholder: "1.3.2026 8:05" });
  const saving = (label, box, json) =>
    form(
      ".inline",
      () => change(json()),
      field(label, box),
      h("button", { type: "submit" }, t("save")),
    );

  const moment = select(
    incident.rows.map((row) => [row.id, timeOf(row)]),
    incident.selected,
  );
  const chosen = () => incident.byId.get(Number(moment.value));
  // A row's time comes rounded, so an edge is put just beside it.
  const [before, after] = [() => Math.max(chosen().start - 0.01, 0), () => chosen().start + 0.01];
  const split = attempt(async () => {
    const json = { at: before(), name: `${about.name.slice(0, 180)} ${timeOf(chosen())}` };
    location.hash = `#/desk/${(await call("POST", `${path}/split`, { json })).id}`;
  });
  const remove = attempt(async () => {
    if (!confirm(t("desk.delete.sure", about.name))) return;
    await call("DELETE", path);
    location.hash = "#/desk";
  });

  const intake = new Intake(context, { onchange: () => (add.hidden = intake.isEmpty) });
  const addFiles = attempt(async () => {
    await intake.send(incident.id);
    await incident.refresh();
  });
  const add = h("button.primary", { onclick: addFiles, hidden: true }, t("manage.add"));
  const button = (label, onclick) => h("button.small", { onclick }, label);
  return [
    h("h2", t("manage")),
    h(
      ".pair",
      h(
        ".stack",
        saving(t("manage.name"), name, () => ({ name: name.value })),
        saving(t("desk.clock"), clock, () => ({ clock: clock.value })),
        toggle(t("manage.one-group"), about.one_talk_group, (on) => change({ one_talk_group: on })),
        about.notes && h("small", about.notes),
      ),
      h(".stack.compact", intake.chooser, intake.list, add, intake.outcome),
    ),
    h(
      ".row.bottoms",
      incident.rows.length > 0 && [
        field(t("manage.moment"), moment),
        button(t("manage.since"), () => change({ since: before() })),
        button(t("manage.until"), () => change({ until: after() })),
        button(t("manage.split"), split),
      ],
      button(t("manage.untrim"), () => change({ since: null, until: null })),
      h(
        "a.button.small",
        { href: link("scenarios/edit", { incident: incident.id }) },
        t("manage.drill"),
      ),
      h("button.small.danger", { onclick: remove }, icon("bin"), t("manage.delete")),
    ),
    outcome,
  ];
}
