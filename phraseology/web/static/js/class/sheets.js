// Results to read and to print: one sheet for each learner.

import { fill, h, icon } from "../dom.js";
import { date, percent, t } from "../words.js";

export function terms({ exam, pass_mark, minutes, closed }) {
  return [
    exam ? t("class.exam-terms", percent(pass_mark / 100)) : t("class.practice"),
    exam && minutes && t("class.minutes", minutes),
    closed && t("class.closed"),
  ]
    .filter(Boolean)
    .join(" · ");
}

export function verdictTag(passed) {
  if (passed == null) return null;
  return passed ? h("span.tag.good", t("class.passed")) : h("span.tag.bad", t("class.failed"));
}

export function printBar(back, ...buttons) {
  return h(
    ".row.unprinted",
    h("a.button.round", { href: back, "aria-label": t("previous") }, icon("back")),
    h("button.primary", { onclick: () => print() }, icon("print"), t("print")),
    buttons,
  );
}

export function sheetsView(page, assignment, back) {
  const answer = ({ asked, said, expected, verdict, feedback, aloud }) =>
    h(
      verdict === "right" ? "li.good" : "li.bad",
      h("span", { role: "img", "aria-label": t(`verdict.${verdict}`) }, icon(verdict)),
      h(
        "div",
        h("small", asked),
        h("p", said || "–", aloud && h("small", ` (${t("class.spoken")})`)),
        verdict !== "right" && [
          h("p.muted", feedback.join(" ")),
          h("p.muted", `${t("model-answer")}: ${expected}`),
        ],
      ),
    );
  const sheet = ({ name, started, result, answers }) =>
    h(
      "section.card.stack.sheet",
      h(".card-head", h("h2", name), verdictTag(result.passed)),
      h("p", h("strong", assignment.title), ` · ${terms({ ...assignment, closed: false })}`),
      started
        ? [
            h("p.muted", t("class.attempt", result.attempts, date(new Date(1000 * started)))),
            h(
              "p.sheet-score",
              t("class.right", result.right, result.total),
              ` (${percent(Math.floor((100 * result.right) / result.total) / 100)})`,
            ),
            h("ol.rows", answers.map(answer)),
          ]
        : h("p.muted", t("class.not-begun")),
    );
  document.title = `${assignment.title} – Phraseology`;
  fill(page, h("h1.unseen", assignment.title), printBar(back), assignment.sheets.map(sheet));
}
