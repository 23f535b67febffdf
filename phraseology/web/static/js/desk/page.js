// The desk's first page: bring an incident's files, or find and open an earlier one.

import { call, get, link, problemNotice } from "../api.js";
import { field, fill, h, heading, icon, iconButton, select, textBox } from "../dom.js";
import { dropBox, registerNotice } from "../files.js";
import { recall, remember } from "../memory.js";
import { date, number, t } from "../words.js";
import { Intake } from "./intake.js";
import { POLL, pause, speakerOf, stateTag } from "./state.js";
import { transcriptPage } from "./transcript.js";

export async function deskPage(page, context) {
  const { path, signal } = context;
  if (path[0]) return transcriptPage(page, encodeURIComponent(path[0]), context);
  let overview = await get("desk", {}, signal);
  const [list, search] = [h("div"), searchOfAll(signal, (isOn) => (list.hidden = isOn))];
  const draw = () => {
    search.hidden = !overview.incidents.length;
    fill(list, incidents(overview.incidents, refresh));
  };
  const refresh = async () => {
    overview = await get("desk", {}, signal);
    draw();
  };
  draw();
  fill(
    page,
    heading(t("nav.desk"), t("desk.lead")),
    h(
      ".desk-start",
      newIncident(overview.registers, refresh, context),
      h("section.card.stack", h("h2", t("desk.incidents")), search, list),
    ),
  );
  while (await pause(POLL, signal))
    if (overview.incidents.some((incident) => incident.busy)) await refresh();
}

function newIncident(registers, refresh, context) {
  const { about, signal } = context;
  const known = {
    "": t("register.none"),
    ...(about.own_units && { app: t("units.own", number(about.units)) }),
    ...registers,
  };
  const usual = [recall("register"), "app", ""].find((id) => Object.hasOwn(known, id));
  const register = select(Object.entries(known), usual, {
    onchange: () => remember("register", register.value),
  });
  const edition = select(
    [
      [2021, "SM 2021:35"],
      [2011, "PL 1/2011"],
    ],
    2021,
  );
  const clock = textBox({ maxlength: 100, placeholder: "1.3.2026 8:05" });
  const registerNote = h("div", { role: "status" });
  const start = h("button.primary.wide", { onclick: send, disabled: true }, t("desk.start"));
  const intake = new Intake(context, {
    onchange: () => (start.disabled = intake.isEmpty),
    asRegister: (file, guess) => addRegister(file, {}, guess),
  });
  let readingRegister = Promise.resolve();

  /** With `guess`, a file that is more likely a log is left alone. */
  async function addRegister(file, choices = {}, guess = false) {
    try {
      const read = await call("POST", "desk/registers", {
        query: { name: file.name, ask: true, or_log: guess, ...choices },
        body: file,
        signal,
      });
      if (read.is_log) return false;
      const readAgain = (chosen) => (readingRegister = addRegister(file, chosen));
      fill(registerNote, registerNotice(read, choices, readAgain));
      if (!read.id) return true;
      if (!Object.hasOwn(known, read.id))
        register.append(h("option", { value: read.id }, (known[read.id] = read.name)));
      remember("register", (register.value = read.id));
    } catch (error) {
      fill(registerNote, problemNotice(error));
    }
    return true;
  }

  async function send() {
    start.disabled = true;
    await Promise.all([readingRegister, intake.sorted]);
    if (intake.isEmpty) return;
    try {
      const settings = { units: register.value, edition: edition.value, clock: clock.value };
      const json = { name: t("desk.new"), ...settings };
      const { id } = await call("POST", "desk/incidents", { json });
      const { sent, unsent } = await intake.send(id);
      // It is named after the folder, or else the first file.
      const name = sent[0]?.split("/")[0].slice(0, 200);
      if (name) await call("PATCH", `desk/incidents/${id}`, { json: { name } });
      else await call("DELETE", `desk/incidents/${id}`);
      if (unsent) await refresh();
      else location.hash = `#/desk/${id}`;
    } catch (error) {
      fill(intake.outcome, problemNotice(error));
      start.disabled = intake.isEmpty;
    }
  }

  return h(
    "section.card.stack",
    h("h2", t("desk.new")),
    intake.chooser,
    intake.list,
    field(t("register"), register, t("register.why")),
    h(
      ".compact",
      dropBox(
        t("register.new"),
        t("register.hint"),
        ([file]) => (readingRegister = addRegister(file)),
      ),
    ),
    registerNote,
    h(
      "details",
      h("summary", t("desk.more")),
      h(
        ".stack",
        field(t("desk.clock"), clock, t("desk.clock.hint")),
        field(t("desk.edition"), edition),
      ),
    ),
    start,
    intake.outcome,
  );
}

function incidents(all, refresh) {
  const remove = async ({ id, name }) => {
    if (!confirm(t("desk.delete.sure", name))) return;
    await call("DELETE", `desk/incidents/${id}`);
    await refresh();
  };
  const row = (incident) =>
    h(
      "li.recording",
      h(
        "div",
        h("a", { href: `#/desk/${incident.id}`, "data-focus": incident.id }, incident.name),
        h(
          "small",
          `${date(new Date(incident.added * 1000))} · ${t("desk.files", number(incident.file_count))}`,
        ),
      ),
      stateTag(incident),
      iconButton("bin", t("desk.delete", incident.name), () => remove(incident), {
        "data-focus": `delete-${incident.id}`,
      }),
    );
  const example = !all.some((incident) => incident.synthetic) && exampleButton();
  if (!all.length) return h(".empty", icon("wave"), h("p", t("desk.empty")), example);
  return [h("ul.rows", all.map(row)), example];
}

function exampleButton() {
  const onclick = async () => {
    button.disabled = true;
    try {
      location.hash = `#/desk/${(await call("POST", "desk/example")).id}`;
    } finally {
      button.disabled = false;
    }
  };
  const button = h("button", { onclick }, icon("play"), t("desk.example"));
  return button;
}

function searchOfAll(signal, onsearch) {
  const box = textBox({ type: "search", maxlength: 200, placeholder: t("desk.search.hint") });
  const results = h(".stack", { role: "status" });
  const hit = (id) => (row) =>
    h(
      "li",
      h("a", { href: link(`desk/${id}`, { row: row.id }) }, row.when),
      " ",
      h("strong", speakerOf(row)),
      h("p", row.text),
    );
  const find = async (event) => {
    event.preventDefault();
    const q = box.value.trim();
    const found = q ? (await get("desk/search", { q }, signal)).incidents : [];
    onsearch(Boolean(q));
    fill(
      results,
      q && !found.length && h("p.empty", t("transmissions.none")),
      found.map(({ id, name, count, rows }) => [
        h("h3", `${name} (${number(count)})`),
        h("ul.rows.hits", rows.map(hit(id))),
      ]),
    );
  };
  box.addEventListener("input", (event) => box.value || find(event));
  const button = h("button", { type: "submit" }, icon("search"), t("desk.search"));
  return h(
    ".stack",
    h("form.inline", { onsubmit: find }, field(t("desk.search.all"), box), button),
    results,
  );
}
