// Choosing a drill, and starting or resuming it.

import { call, get, link } from "../api.js";
import { field, fill, form, h, heading, icon, select, textBox } from "../dom.js";
import { recall, remember } from "../memory.js";
import { lang, t } from "../words.js";
import { runDrill } from "./run.js";

const LENGTHS = [5, 10, 20, 50];

export async function drillsPage(page, context) {
  const { path, query, signal } = context;
  const drills = await get("drills", {}, signal);
  const chosen = drills.find(({ drill }) => drill === path[0]);
  if (!chosen) {
    const { scenarios } = await get("scenarios", {}, signal);
    chooser(page, drills, query, context.about);
    return page.append(scenarioList(scenarios, context.about.trusted));
  }
  const [scenario, role, task] = ["scenario", "role", "task"].map((name) => query.get(name));
  const exam = query.get("exam");
  const length = Number(query.get("length") ?? recall("length", 10));
  // An exam opened from an instructor's link must be put down to the right learner.
  if (exam && !query.has("session") && !history.state?.named)
    return chooser(page, [chosen], query, context.about);
  const settings = { exam, length, scenario, role, task };
  const begin = () =>
    call("POST", "drills/session", {
      signal,
      json: {
        drill: chosen.drill,
        learner: recall("learner", ""),
        lang,
        length,
        seed: exam && Number(exam),
        scenario,
        role,
        task,
      },
    });
  const step = await (
    query.has("session")
      ? get("drills/session", { session: query.get("session") }, signal)
      : begin()
  ).catch((error) => {
    // Trying again then starts a new round.
    if (error.kind === "ended")
      history.replaceState(null, "", link(`drills/${chosen.drill}`, settings));
    throw error;
  });
  history.replaceState(
    null,
    "",
    link(`drills/${chosen.drill}`, { ...settings, session: step.session }),
  );
  const listed = scenario ? (await get("scenarios", {}, signal)).scenarios : [];
  const { title } = listed.find(({ name }) => name === scenario) ?? chosen;
  runDrill(page, { ...chosen, ...settings, title }, step, context);
}

function scenarioList(scenarios, mayEdit) {
  const card = ({ name, title, about, difficulty, roles }) => {
    const role = select(roles, roles[0][0]);
    const start = () =>
      (location.hash = link("drills/incident", { scenario: name, role: role.value }));
    return h(
      "li.card.stack.scenario",
      h(".card-head", h("h3", title), h("span.tag", t(`difficulty.${difficulty}`))),
      h("p.muted", about),
      form(
        ".inline",
        start,
        field(t("scenario.role"), role),
        h("button.primary", { type: "submit" }, t("start")),
      ),
    );
  };
  return h(
    "section.stack",
    h(
      ".card-head",
      h("div", h("h2", t("nav.scenarios")), h("p.muted", t("scenarios.play"))),
      mayEdit && h("a.button", { href: "#/scenarios" }, t("scenarios.manage")),
    ),
    h("ul.drill-list", scenarios.map(card)),
  );
}

function chooser(page, drills, query, about) {
  // In a class, progress is kept under the name that the learner joined with.
  const inClass = about.class_open && !about.trusted;
  const learner = textBox({
    value: recall("learner", ""),
    maxlength: 80,
    readonly: inClass,
    oninput: () => remember("learner", learner.value.trim()),
  });
  const lengths = [...new Set([...LENGTHS, Number(query.get("length") ?? 10)])];
  const length = select(
    lengths.map((n) => [n, n]),
    query.get("length") ?? recall("length", 10),
    { onchange: () => remember("length", Number(length.value)) },
  );
  const exam = textBox({ inputmode: "numeric", pattern: "[0-9]{0,9}", value: query.get("exam") });
  const start = (drill) => {
    if (!exam.reportValidity()) return;
    history.pushState(
      { named: true },
      "",
      link(`drills/${drill}`, {
        ...Object.fromEntries(query),
        exam: exam.value,
        length: length.value,
      }),
    );
    dispatchEvent(new HashChangeEvent("hashchange"));
  };
  const card = ({ drill, title, about }) =>
    h(
      "li",
      h(
        "button.card.drill",
        { onclick: () => start(drill), "data-drill": drill },
        h("span.emblem", icon(drill)),
        h("strong", title),
        h("span", about),
        h("span.go", t("start"), icon("next")),
      ),
    );
  fill(
    page,
    heading(t("nav.drills"), t("drills.lead")),
    h(
      ".card.setup",
      field(t("learner"), learner, t("learner.hint")),
      field(t("length"), length),
      field(t("exam"), exam, t("exam.hint")),
    ),
    h("ul.drill-list", drills.map(card)),
  );
}
