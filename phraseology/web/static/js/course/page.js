// The course's contents, the choice of track and station, and its end.

import { get, link } from "../api.js";
import { field, fill, h, heading, icon, select } from "../dom.js";
import { number, t } from "../words.js";
import { change, doneIn, place, startOver, stepToResume } from "./place.js";
import { stepView } from "./step.js";

export async function coursePage(page, context) {
  const { path, signal } = context;
  const { track, station } = place();
  const course = await get("course", { track, station }, signal);
  const step = course.steps.find(({ key }) => key === path[0]);
  if (step) stepView(page, course, step, context);
  else if (path[0] === "end" && !stepToResume(course)) ending(page, course);
  else contents(page, course, context);
}

function scenarioLink(course) {
  const href = link("drills/incident", { scenario: course.scenario });
  return h("a.button.primary", { href }, t("course.scenario"), icon("next"));
}

function contents(page, course, { reload, about }) {
  const [done, next] = [doneIn(course.track), stepToResume(course)];
  const hasBegun = done.length > 0 || Boolean(place().at[course.track]);
  const choice = (name, options, alsoChanges) =>
    field(
      t(`course.choose.${name}`),
      select(options, course[name], {
        name,
        onchange: async (event) => {
          change({ track: course.track, [name]: event.target.value, ...alsoChanges });
          await reload();
          document.querySelector(`main [name=${name}]`)?.focus();
        },
      }),
    );
  const stepItem = (step) =>
    h(
      "li",
      h("a", { href: `#/course/${step.key}`, "aria-current": step === next ? "step" : null }, step.title),
      done.includes(step.key) && h("span.tag.good", icon("right"), t("course.done")),
    );
  const lesson = (title, at) =>
    h(
      "li.card.lesson",
      h("h2", h("span.numeral", at + 1), title),
      h("ul", course.steps.filter((step) => step.lesson === title).map(stepItem)),
    );
  const again = () => {
    startOver(course.track);
    reload();
  };
  fill(
    page,
    heading(t("course.title"), t("course.lead")),
    h(
      "section.card.stack",
      h(
        ".course-choices",
        choice("track", Object.entries(course.tracks), { station: "" }),
        choice("station", course.stations),
      ),
      !course.own_units &&
        h(
          "p.muted",
          t(about.own_units ? "course.no-such-units" : "units.invented"),
          " ",
          about.trusted && h("a", { href: "#/units" }, t("units.choose")),
        ),
      h(
        ".row",
        next
          ? h(
              "a.button.primary",
              { href: `#/course/${next.key}` },
              t(hasBegun ? "course.resume" : "course.begin"),
              icon("next"),
            )
          : scenarioLink(course),
        hasBegun && h("button", { onclick: again }, t("course.start-over")),
        hasBegun &&
          h("span.muted", t("course.progress", number(done.length), number(course.steps.length))),
      ),
    ),
    h("ol.lessons", [...new Set(course.steps.map((step) => step.lesson))].map(lesson)),
  );
}

function ending(page, course) {
  change({ declined: true });
  fill(
    page,
    heading(t("course.end")),
    h(
      "section.card.stack.narrow",
      h("p", t("course.end.about")),
      h(".row", scenarioLink(course), h("a.button", { href: "#/course" }, t("course.contents"))),
    ),
  );
}
