// The live table of a class, and its commonest mistakes.

import { link } from "../api.js";
import { h, icon } from "../dom.js";
import { t } from "../words.js";
import { terms, verdictTag } from "./sheets.js";

export function liveTable(state, act) {
  const { members, assignments } = state;
  const button = (key, label, onclick) => h("button.small", { onclick, "data-focus": key }, label);

  function column(assignment) {
    const { id, title, exam, closed } = assignment;
    const close = () =>
      confirm(t("class.close-sure", title)) && act("POST", `assignments/${id}/close`);
    return h(
      "th",
      { scope: "col" },
      h("div", title),
      h("small", terms(assignment)),
      h(
        ".row",
        !closed && button(`close-${id}`, t(exam ? "class.close-exam" : "close"), close),
        h(
          "a.button.small",
          { href: link(`class/result/${id}`, { id: state.id }), "data-focus": `results-${id}` },
          t("class.results"),
        ),
      ),
    );
  }

  function cell(member, result, { id, exam, closed }) {
    if (result.state === "new") return h("td.muted", t("class.not-begun"));
    const allow = () =>
      confirm(t("class.allow-sure", member.name)) &&
      act("POST", `assignments/${id}/another/${member.id}`);
    return h(
      "td",
      h("progress", {
        max: result.total,
        value: result.answered,
        "aria-label": t("class.answered", result.answered, result.total),
      }),
      h(
        ".row",
        h("span", t("class.cell", result.answered, result.total, result.right)),
        verdictTag(result.passed),
        result.attempts > 1 && h("span.tag", t("class.attempts", result.attempts)),
        result.state === "allowed" && h("span.tag.doubt", t("class.allowed")),
        exam &&
          !closed &&
          result.state === "done" &&
          button(`allow-${id}-${member.id}`, t("class.allow"), allow),
      ),
    );
  }

  function row(member) {
    const remove = () =>
      confirm(t("class.remove-sure", member.name)) && act("DELETE", `members/${member.id}`);
    const label = t("class.remove", member.name);
    return h(
      "tr",
      h("th", { scope: "row" }, member.name),
      member.results.map((result, at) => cell(member, result, assignments[at])),
      h(
        "td.last",
        h(
          "button.small.round",
          {
            onclick: remove,
            "aria-label": label,
            title: label,
            "data-focus": `remove-${member.id}`,
          },
          icon("bin"),
        ),
      ),
    );
  }

  const title = t("class.learners", members.length);
  return h(
    "section.card",
    h("h2", title),
    h(
      ".scrolling",
      { tabindex: 0, role: "group", "aria-label": title, "data-focus": "table" },
      h(
        "table.live",
        h(
          "thead",
          h(
            "tr",
            h("th", { scope: "col" }, t("progress.learner")),
            assignments.map(column),
            h("td"),
          ),
        ),
        h("tbody", members.map(row)),
      ),
    ),
  );
}

export function mistakes({ rules, units }) {
  const card = (title, counts) =>
    h(
      "section.card",
      h("h2", title),
      h(
        "ol.rows.counts",
        counts.map(([name, count]) => h("li", h("span", name), h("strong", count))),
      ),
    );
  return (
    rules.length > 0 &&
    h(".pair.mistakes", card(t("class.by-rule"), rules), card(t("class.by-unit"), units))
  );
}
