// The form by which a drill, a scenario or an exam is given to the class.

import { get, problemNotice } from "../api.js";
import { field, fill, form, h, select, toggle } from "../dom.js";
import { t } from "../words.js";

const LEVELS = [1, 2, 3, 4, 5, 6, 7, 8];

export async function assigning(act, signal) {
  const [drills, { scenarios }] = await Promise.all([
    get("drills", {}, signal),
    get("scenarios", {}, signal),
  ]);
  const group = (label, pairs) =>
    h(
      "optgroup",
      { label },
      pairs.map(([value, text]) => h("option", { value }, text)),
    );
  const what = h(
    "select",
    { onchange: () => arrange() },
    group(
      t("nav.scenarios"),
      scenarios.map(({ name, title }) => [name, title]),
    ),
    group(
      t("nav.drills"),
      drills.map(({ drill, title }) => [drill, title]),
    ),
  );
  const numberBox = (value, min, max) => h("input", { type: "number", value, min, max });
  const [length, passMark, minutes] = [
    numberBox(10, 1, 100),
    numberBox(80, 0, 100),
    numberBox("", 1, 600),
  ];
  const role = h("select");
  const level = select(
    LEVELS.map((n) => [n, n]),
    2,
  );
  const fields = {
    role: field(t("class.role"), role),
    length: field(t("length"), length),
    exam: h(
      ".pair",
      { hidden: true },
      field(t("class.pass-mark"), passMark),
      field(t("class.time-limit"), minutes),
    ),
  };
  const trouble = h("div", { role: "status" });
  const scenario = () => scenarios.find(({ name }) => name === what.value);

  function arrange() {
    fields.role.hidden = !scenario();
    fields.length.hidden = Boolean(scenario()) || what.value === "incident";
    fill(
      role,
      scenario()?.roles.map(([value, text]) => h("option", { value }, text)),
    );
  }

  async function assign() {
    const exam = !fields.exam.hidden;
    const chosen = scenario()
      ? { drill: "incident", scenario: what.value, role: role.value }
      : { drill: what.value, length: Number(length.value) };
    const terms = exam && {
      pass_mark: Number(passMark.value),
      minutes: Number(minutes.value) || null,
    };
    fill(trouble);
    await act("POST", "assignments", {
      ...chosen,
      level: Number(level.value),
      exam,
      ...terms,
    }).catch((error) => fill(trouble, problemNotice(error)));
  }

  arrange();
  passMark.required = length.required = true;
  return form(
    ".card.stack",
    assign,
    h(
      ".card-head",
      h("h2", t("class.assign")),
      h("a", { href: "#/scenarios" }, t("scenarios.manage")),
    ),
    field(t("class.what"), what),
    h(".pair", fields.role, fields.length, field(t("class.level"), level)),
    toggle(t("class.as-exam"), false, (on) => (fields.exam.hidden = !on)),
    fields.exam,
    h("button.primary", { type: "submit" }, t("class.give")),
    trouble,
  );
}
