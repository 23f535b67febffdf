// The instructor's scenarios: a list, the editor, and the script to print.

import { Problem, address, call, get, link, notice, problemNotice } from "../api.js";
import { field, fill, form, h, heading, icon, select } from "../dom.js";
import { dropBox } from "../files.js";
import { t } from "../words.js";
import { editorView } from "./editor.js";
import { scriptView } from "./script.js";

export async function scenariosPage(page, context) {
  const { path, about, signal, reload } = context;
  if (!about.trusted) throw new Problem("local-only");
  if (path[0] === "edit") return editorView(page, context);
  if (path[0] === "script") return scriptView(page, context);
  const { scenarios, faults } = await get("scenarios", {}, signal);
  const { incidents } = await get("desk", {}, signal);
  const fromDesk = select([["", "–"], ...incidents.map(({ id, name }) => [id, name])], "");
  const draft = () =>
    fromDesk.value && (location.hash = link("scenarios/edit", { incident: fromDesk.value }));
  const trouble = h("div", { role: "status" });
  const bring = async ([file]) => {
    try {
      await call("PUT", "scenarios/file", { query: { file: file.name }, body: file });
      reload();
    } catch (error) {
      fill(trouble, problemNotice(error));
    }
  };
  const ownFirst = [...scenarios].sort((a, b) => b.own - a.own);
  fill(
    page,
    h(
      ".card-head",
      heading(t("nav.scenarios"), t("scenarios.lead")),
      h("a.button.primary", { href: "#/scenarios/edit" }, icon("plus"), t("scenarios.new")),
    ),
    h(
      ".compact",
      dropBox(t("scenarios.bring"), t("scenarios.bring-hint"), bring, { accept: ".json" }),
    ),
    incidents.length > 0 &&
      form(
        ".inline.narrow",
        draft,
        field(t("scenarios.incident"), fromDesk),
        h("button", { type: "submit" }, t("scenarios.draft")),
      ),
    trouble,
    faults.map((fault) => notice("doubt", fault)),
    h(
      "ul.drill-list",
      ownFirst.map((scenario) => card(scenario, reload)),
    ),
  );
}

function card({ name, title, about, difficulty, own }, reload) {
  const action = (href, label) => h("a.button.small", { href }, label);
  const erase = async () => {
    if (!confirm(t("scenarios.delete-sure", title))) return;
    await call("DELETE", "scenarios/file", { query: { name } });
    reload();
  };
  return h(
    "li.card.stack.scenario",
    h(".card-head", h("h2", title), h("span.tag", t(`difficulty.${difficulty}`))),
    h("p.muted", about),
    h(
      ".row",
      action(link("drills/incident", { scenario: name }), t("scenarios.try")),
      own && action(link("scenarios/edit", { name }), t("scenarios.edit")),
      action(link("scenarios/edit", { copy: name }), t("scenarios.copy")),
      action(link("scenarios/script", { name }), t("scenarios.script")),
      h(
        "a.button.small",
        { href: address("scenarios/file", { name }), download: true },
        t("scenarios.share"),
      ),
      own && h("button.small.danger", { onclick: erase }, t("scenarios.delete")),
    ),
  );
}
