// One step: first what it shows and plays, and then its questions one at a time.

import { either } from "../api.js";
import { fill, h, heading, icon } from "../dom.js";
import { Microphone } from "../drills/microphone.js";
import { play, speakButton, stop, voiceSwitches } from "../player.js";
import { recall } from "../memory.js";
import { partsView } from "../reference/entry.js";
import { number, t } from "../words.js";
import { finish, leaveAt, place, stepToResume } from "./place.js";
import { questionView } from "./question.js";

export function stepView(page, course, step, { about, signal }) {
  const [body, microphone] = [h(".stack"), new Microphone(signal)];
  const [at, total] = [course.steps.indexOf(step), course.steps.length];
  const left = place().at[course.track];
  let question = left?.step === step.key && left.question < step.questions.length ? left.question : 0;
  let view = new AbortController();

  function change() {
    stop();
    view.abort();
    view = new AbortController();
    leaveAt(course.track, step.key, question);
    scrollTo(0, 0);
    return either(signal, view.signal);
  }

  function show() {
    fill(body, showing(step, about, ask, change()));
  }

  function ask() {
    const options = { microphone, signal: change(), onwards, back: show };
    const asked = questionView(course, step, question, options);
    fill(body, asked.element);
    asked.begin();
  }

  function onwards() {
    if (++question < step.questions.length) return ask();
    finish(course.track, step.key);
    const next = stepToResume(course) && (course.steps[at + 1] ?? stepToResume(course));
    location.hash = `#/course/${next?.key ?? "end"}`;
  }

  const counted = t("course.step", number(at + 1), number(total));
  page.classList.add("in-step");
  fill(
    page,
    h(
      ".stack.course-place",
      h(".card-head", h("a", { href: "#/course" }, step.lesson), h("small", counted)),
      h("progress", { max: total, value: at, "aria-label": counted }),
    ),
    heading(step.title),
    body,
  );
  show();
}

function showing(step, about, ask, signal) {
  const buttons = step.examples.map((example) => speakButton(example.spoken));
  const example = ({ code, spoken, note, source }, at) =>
    h(
      "li.example",
      buttons[at],
      h("span.code", code),
      h(
        "div",
        h("strong", { lang: about.spoken }, spoken.join(" ")),
        (note || source) && h("small", [note, source].filter(Boolean).join(" · ")),
      ),
    );
  const isTable = step.examples.every(({ code }) => code.length === 1);
  return h(
    "section.card.stack",
    h("div", h("p.teaching", step.text), step.source && h("small", step.source)),
    step.parts.length > 0 && partsView(step.parts, about),
    h(".row", playAll(step.examples, buttons, signal), voiceSwitches()),
    h(isTable ? "ul.example-table" : "ul.rows", step.examples.map(example)),
    h("button.primary.onwards", { onclick: ask }, t("course.ask"), icon("next")),
  );
}

/** Plays the examples in turn, until anything else is pressed. */
function playAll(examples, buttons, signal) {
  async function onclick() {
    const pressed = new AbortController();
    const over = either(signal, pressed.signal);
    addEventListener("click", () => pressed.abort(), { capture: true, signal: over });
    for (const [at, { spoken }] of examples.entries()) {
      if (over.aborted) break;
      await play("speech", { part: spoken, slow: recall("slow"), radio: recall("radio") }, buttons[at]);
    }
    pressed.abort();
  }
  return h("button", { onclick }, icon("play"), t("course.play-all"));
}
