// One learner's progress. On the server's own machine, any learner can be chosen.

import { address, call, get, link } from "../api.js";
import { field, fill, h, heading, icon, select } from "../dom.js";
import { recall } from "../memory.js";
import { number, percent, seconds, t } from "../words.js";
import { bars, lineChart } from "./charts.js";

const WEAKEST = 5;
const POINTS = 30;
const DAYS_FOR_A_TREND = 5;

export async function progressPage(page, { query, about, signal, reload }) {
  const learners = about.trusted ? await get("progress/learners", {}, signal) : [];
  const inClass = about.class_open && !about.trusted;
  const learner = inClass
    ? (await get("class/me", {}, signal)).name
    : query.get("learner") || recall("learner") || learners[0];
  const statistics = learner && (await get("progress", { learner }, signal));
  const choose = (event) => (location.hash = link("progress", { learner: event.target.value }));
  const names = [...new Set([learner, ...learners])].sort();
  const download = (label, query) =>
    h(
      "a.button",
      { href: address("progress/export", query), download: true },
      icon("download"),
      label,
    );
  const forget = async () => {
    if (!confirm(t("forget.sure", learner))) return;
    await call("DELETE", "progress", { query: { learner } });
    history.replaceState(null, "", link("progress"));
    reload();
  };
  fill(
    page,
    h(
      ".card-head",
      heading(t("nav.progress"), learner),
      names.length > 1 &&
        field(
          t("progress.learner"),
          select(
            names.map((name) => [name, name]),
            learner,
            { onchange: choose },
          ),
        ),
    ),
    statistics?.answers ? figures(statistics) : nothingYet(learner),
    h(
      ".row",
      statistics?.answers > 0 && download(t("export.learner"), { learner }),
      learners.length > 0 && download(t("export.everybody")),
      about.trusted &&
        statistics?.answers > 0 &&
        h("button.danger", { onclick: forget }, icon("bin"), t("forget")),
    ),
  );
}

function nothingYet(learner) {
  return h(
    ".card.empty",
    icon("chart"),
    h("h2", t("progress.none")),
    h("p", t(learner ? "progress.begin" : "progress.nameless")),
    h("a.button.primary", { href: "#/drills" }, t("progress.to-drills")),
  );
}

function figures(statistics) {
  const figure = (label, value) => h(".card.figure", h("dt", label), h("dd", value));
  const card = (title, content) => h("section.card", h("h2", title), content);
  const byDay = statistics.days.length >= DAYS_FOR_A_TREND;
  const series = (byDay ? statistics.days : statistics.sessions).slice(-POINTS);
  const span = t(byDay ? "by-day" : "by-round");
  const slowest = Math.max(...series.map((tally) => tally.seconds ?? 0), 1);
  return [
    h(
      "dl.figures",
      figure(t("answers"), number(statistics.answers)),
      figure(t("accuracy"), percent(statistics.accuracy)),
      figure(t("response-time"), seconds(statistics.seconds)),
      figure(t("due"), number(statistics.due)),
    ),
    h(
      ".charts",
      card(`${t("accuracy")} ${span}`, lineChart(series, "accuracy", 1, percent)),
      card(
        `${t("response-time")} ${span}`,
        lineChart(series, "seconds", Math.ceil(slowest / 2) * 2, seconds),
      ),
    ),
    h(
      ".weakest",
      card(t("weakest.digits"), weakest(statistics.digits)),
      card(t("weakest.regions"), weakest(statistics.regions)),
      card(t("nav.drills"), bars(statistics.drills)),
    ),
  ];
}

function weakest(tallies) {
  const missed = tallies.filter((tally) => tally.right < tally.answers);
  return tallies.length && !missed.length
    ? h("p.muted", t("progress.faultless"))
    : bars(missed.slice(0, WEAKEST));
}
