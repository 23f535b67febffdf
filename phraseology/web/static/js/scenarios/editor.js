// Writing a scenario. The server words each turn as it is changed, or names its fault.

import { call, get, link, notice, problemNotice } from "../api.js";
import { field, fill, h, heading, icon, select, textBox } from "../dom.js";
import { play } from "../player.js";
import { t } from "../words.js";
import { textOf, turnCard, unitRow, wordsBox } from "./fields.js";

const TYPING_PAUSE = 400; // ms
const NEW = {
  format: "phraseology-scenario",
  version: 1,
  title: "",
  about: "",
  difficulty: 1,
  tasks: ["402"],
  units: [
    { key: "unit-1", kind: "engine" },
    { key: "unit-2", kind: "officer" },
  ],
  turns: [
    { speaker: "dispatch", to: "all", task: true, address: true },
    { speaker: "unit-1", to: "dispatch", status: "matkalla" },
    { speaker: "dispatch", to: "" },
  ],
};

// Unsaved work outlasts a change of language and a look at another page.
const unsaved = new Map();
addEventListener("beforeunload", (event) => unsaved.size && event.preventDefault());

async function firstDraft(query, signal) {
  if (query.has("incident"))
    return get("scenarios/draft", { incident: query.get("incident") }, signal);
  const name = query.get("name") ?? query.get("copy");
  if (!name) return { scenario: structuredClone(NEW) };
  const scenario = await get("scenarios/file", { name }, signal);
  if (query.has("copy")) scenario.title = t("scenarios.copy-of", textOf(scenario.title));
  return { scenario };
}

export async function editorView(page, { query, about, signal }) {
  const choices = await get("scenarios/choices", {}, signal);
  const place = query.toString();
  const { scenario, left_out } = unsaved.get(place) ?? (await firstDraft(query, signal));
  const [units, turns] = [h("ol.stack"), h("ol.stack")];
  const trouble = h("div", { role: "status" });
  let [waiting, checks] = [0, 0];
  // A title is asked for only on saving, so that a draft can be heard before it has one.
  const draft = () => ({ ...scenario, title: scenario.title || "–" });

  const editor = {
    scenario,
    choices,
    spoken: about.spoken,
    changed() {
      unsaved.set(place, { scenario, left_out });
      clearTimeout(waiting);
      waiting = setTimeout(check, TYPING_PAUSE);
    },
    rearranged() {
      draw();
      editor.changed();
    },
    renamed() {
      drawTurns();
      check();
    },
    hear: (turn, button) => play("scenarios/audio", { turn }, button, draft()),
  };

  function draw() {
    fill(
      units,
      scenario.units.map((unit, at) => unitRow(unit, at, editor)),
    );
    drawTurns();
  }

  function drawTurns() {
    fill(
      turns,
      scenario.turns.map((turn, at) => turnCard(turn, at, editor)),
    );
  }

  async function check() {
    const mine = ++checks;
    const outcome = await call("POST", "scenarios/script", { json: draft(), signal }).catch(
      (e) => e,
    );
    if (mine !== checks) return;
    fill(trouble, outcome.lines ? null : problemNotice(outcome));
    turns.querySelectorAll(".worded").forEach((line, at) => fill(line, outcome.lines?.[at]?.text));
  }

  async function save() {
    try {
      await call("PUT", "scenarios/file", { query: { name: query.get("name") }, json: scenario });
      leave();
    } catch (error) {
      // A check that is under way must not wipe this fault.
      clearTimeout(waiting);
      checks += 1;
      fill(trouble, problemNotice(error));
    }
  }

  function leave() {
    unsaved.delete(place);
    location.hash = link("scenarios");
  }

  function addUnit() {
    const taken = new Set(scenario.units.map(({ key }) => key));
    let number = taken.size + 1;
    while (taken.has(`unit-${number}`)) number += 1;
    scenario.units.push({ key: `unit-${number}`, kind: "engine" });
    editor.rearranged();
    units.lastChild.querySelector("select").focus();
  }

  function addTurn() {
    const last = scenario.turns.at(-1);
    const wasCall = last?.to && last.to !== "all";
    const caller = scenario.units[0]?.key ?? "dispatch";
    scenario.turns.push(
      wasCall ? { speaker: last.to, to: "" } : { speaker: caller, to: "dispatch" },
    );
    editor.rearranged();
    turns.lastChild.querySelector("select").focus();
  }

  const tasks = textBox({
    value: scenario.tasks.join(", "),
    list: "task-codes",
    oninput: () => {
      scenario.tasks = tasks.value.split(/[\s,;]+/).filter(Boolean);
      editor.changed();
    },
  });
  const difficulty = select(
    [1, 2, 3].map((n) => [n, t(`difficulty.${n}`)]),
    scenario.difficulty,
    {
      onchange: () => {
        scenario.difficulty = Number(difficulty.value);
        editor.changed();
      },
    },
  );
  const hearAll = h(
    "button",
    { onclick: () => editor.hear(null, hearAll) },
    icon("play"),
    t("replay"),
  );
  const add = (onclick, label) => h("p", h("button", { onclick }, icon("plus"), label));
  draw();
  fill(
    page,
    heading(t("scenarios.editor"), t("scenarios.editor-lead")),
    left_out != null && notice("doubt", t("scenarios.from-desk", left_out)),
    h(
      "section.card.editor-fields",
      field(t("scenarios.title"), wordsBox(scenario, "title", editor)),
      field(t("scenarios.about"), wordsBox(scenario, "about", editor)),
      field(t("scenarios.tasks"), tasks, t("scenarios.tasks-hint")),
      field(t("scenarios.difficulty"), difficulty),
      h(
        "datalist",
        { id: "task-codes" },
        choices.tasks.map(([value, title]) => h("option", { value }, title)),
      ),
    ),
    h("section.card.stack", h("h2", t("nav.units")), units, add(addUnit, t("scenarios.add-unit"))),
    h(
      "section.stack",
      h("h2", t("scenarios.turns")),
      h("p.muted", t("scenarios.turns-hint")),
      turns,
      add(addTurn, t("scenarios.add-turn")),
    ),
    h(
      ".card.stack.editor-bar",
      trouble,
      h(
        ".row",
        h("button.primary", { onclick: save }, t("save")),
        hearAll,
        h("button", { onclick: leave }, t("cancel")),
      ),
    ),
  );
  await check();
}
