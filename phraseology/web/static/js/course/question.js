// One question of the course, and what the learner is told about her answer.

import { call, either, notice, problemNotice } from "../api.js";
import { field, fill, form, h, icon, textBox } from "../dom.js";
import { answerControls } from "../drills/answers.js";
import { play, speakButton } from "../player.js";
import { number, t } from "../words.js";

/** Gives `{ element, begin }`. A wrong answer shows the right one, and may be tried again. */
export function questionView(course, step, at, { microphone, signal, onwards, back }) {
  const question = step.questions[at];
  const which = { track: course.track, station: course.station, step: step.key, question: at };
  const [controls, trouble] = [h("div"), h("div", { role: "status" })];
  const hear = () => play("speech", { part: question.sound, radio: question.radio }, replay);
  const replay =
    question.sound.length > 0 && h("button", { onclick: hear }, icon("play"), t("replay"));
  let attempt = new AbortController();
  let isGrading = false;

  function begin() {
    attempt.abort();
    attempt = new AbortController();
    const options = { send, microphone, trouble, signal: either(signal, attempt.signal) };
    const isTyped = ["code", "text"].includes(question.answer_with);
    const answer = isTyped ? typed(question, send) : answerControls(question, options);
    fill(trouble);
    fill(controls, answer.element);
    answer.focus();
    if (replay) hear();
  }

  async function send({ text, voice }) {
    if (isGrading) return;
    isGrading = true;
    try {
      const grade = await (voice
        ? call("POST", "course/spoken-answer", { query: which, body: voice, signal })
        : call("POST", "course/answer", { json: { ...which, text }, signal }));
      if (grade.verdict === "again") fill(trouble, told("doubt", grade));
      else settle(grade);
    } catch (error) {
      fill(trouble, problemNotice(error));
    }
    isGrading = false;
  }

  function settle(grade) {
    const isRight = grade.verdict === "right";
    const next = h("button.primary", { onclick: onwards }, t("next"), icon("next"));
    attempt.abort();
    fill(trouble, told(isRight ? "good" : "bad", grade));
    fill(
      controls,
      h(
        ".stack",
        h(
          ".model",
          grade.spoken.length > 0 && speakButton(grade.spoken),
          h("div", h("small", t("course.right-answer")), h("strong", grade.expected)),
        ),
        h(".row", next, !isRight && h("button", { onclick: begin }, t("retry"))),
      ),
    );
    next.focus();
  }

  const element = h(
    "section.card.stack.course-question",
    h(
      ".card-head",
      h("small", t("course.question", number(at + 1), number(step.questions.length))),
      h("button.plain", { onclick: back }, t("course.look-again")),
    ),
    h("h2", question.prompt),
    question.shown && h("p.code.asked", question.shown),
    replay && h(".row", replay),
    trouble,
    controls,
  );
  return { element, begin };
}

function told(tone, { verdict, feedback, said }) {
  // The first line of a right answer's feedback only says that it is right.
  const lines = verdict === "right" ? feedback.slice(1) : feedback;
  return notice(
    tone,
    t(`verdict.${verdict}`),
    verdict !== "right" && said && h("p", t("course.you-said", said)),
    lines.map((line) => h("p", line)),
  );
}

function typed(question, send) {
  const isCode = question.answer_with === "code";
  const box = textBox({
    maxlength: 300,
    autocapitalize: isCode ? "characters" : "none",
    enterkeyhint: "send",
    class: isCode && "code",
  });
  const element = h(
    ".stack",
    form(
      ".inline",
      () => box.value.trim() && send({ text: box.value }),
      field(t("course.your-answer"), box),
      h("button.primary", { type: "submit" }, t("answer")),
    ),
    h("button.plain", { onclick: () => send({ text: "" }) }, t("pass")),
  );
  return { element, focus: () => box.focus() };
}
