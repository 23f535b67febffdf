// One round of a drill: question, answer, feedback, and at last a summary.

import { call, either, get, link, notice, problemNotice } from "../api.js";
import { announce, fill, h, icon, key, onKeys } from "../dom.js";
import { recall } from "../memory.js";
import { play, speakButton, stop } from "../player.js";
import { offset, seconds, t } from "../words.js";
import { answerControls } from "./answers.js";
import { Microphone } from "./microphone.js";

/** An assignment of a class has `drill.home`, the page that it leads back to. */
export function runDrill(page, drill, firstStep, { about, signal }) {
  const { session } = firstStep;
  const microphone = new Microphone(signal);
  const [counter, meter, stage] = [
    h("span.muted"),
    h("progress", { "aria-label": t("nav.progress") }),
    h("section.card.stage", { "data-no-glossary": drill.secret }),
  ];
  const log = h("ol.log", { "aria-label": t("log"), tabindex: 0 });
  const who = h("small");
  const timer = h("span.tag.doubt", { role: "timer", hidden: true });
  const home = drill.home ?? "#/drills";
  let turn = new AbortController();

  /** The server keeps the time. This only shows it, and asks when it has run out. */
  function countDown(secondsLeft, during) {
    timer.hidden = secondsLeft == null;
    if (timer.hidden) return;
    const end = Date.now() + 1000 * secondsLeft;
    const tick = async () => {
      fill(timer, offset(Math.max(Math.ceil((end - Date.now()) / 1000), 0)));
      if (Date.now() < end) return;
      const step = await get("drills/session", { session }, during).catch(() => null);
      if (step?.summary) proceed(step);
    };
    const ticking = setInterval(tick, 1000);
    during.addEventListener("abort", () => clearInterval(ticking));
    tick();
  }

  /** Each screen's keys last as long as it does. */
  function nextTurn() {
    turn.abort();
    stop();
    turn = new AbortController();
    return either(signal, turn.signal);
  }

  function addToLog(speaker, text, own) {
    log.append(
      h(own ? "li.own" : "li", h("small", speaker), h("span", { lang: about.spoken }, text)),
    );
    return log.lastChild;
  }

  /** The first of what is new must be in view: it may be the alert. */
  function scrollLogTo(entry) {
    if (entry) log.scrollTop = entry.offsetTop - log.firstChild.offsetTop;
  }

  function ask({ question, seconds_left }) {
    const during = nextTurn();
    countDown(seconds_left, during);
    const trouble = h("div", { role: "status" });
    let [since, replays, sending] = [performance.now(), 0, false];
    // The clock starts when the sound has first been heard to its end.
    const listen = (slow, button) =>
      play("drills/audio", { session, number: question.number, slow }, button);
    const replay = (slow) => {
      replays += 1;
      listen(slow, slow ? slowly : again);
      if (question.answer_with === "id") controls.focus();
    };
    const again = h(
      "button.listen",
      { onclick: () => replay(false) },
      icon("play"),
      t("replay"),
      key("↑"),
    );
    const slowly = h("button", { onclick: () => replay(true) }, t("slowly"), key("↓"));

    async function send({ text, voice, began = performance.now() }) {
      if (sending) return;
      sending = true;
      const facts = {
        session,
        number: question.number,
        replays,
        seconds: Math.min(Math.max(began - since, 0) / 1000, 3600),
      };
      stop();
      try {
        const step = await (voice
          ? call("POST", "drills/spoken-answer", { query: facts, body: voice })
          : call("POST", "drills/answer", { json: { ...facts, text } }));
        if (during.aborted) return;
        if (step.grade.verdict === "kept") return moveOn(step);
        if (step.grade.verdict !== "again") return showGrade(question, step);
        fill(
          trouble,
          notice(
            "doubt",
            t("verdict.again"),
            step.grade.feedback.map((line) => h("p", line)),
          ),
        );
      } catch (error) {
        fill(trouble, problemNotice(error));
      } finally {
        sending = false;
      }
    }

    const controls = answerControls(question, { send, microphone, trouble, about, signal: during });
    fill(counter, t("question", question.number, question.total));
    fill(
      who,
      [
        recall("learner"),
        drill.exam && t("exam.number", drill.exam),
        question.has_audio && `${t("level")} ${question.level}`,
      ]
        .filter(Boolean)
        .join(" · "),
    );
    Object.assign(meter, { max: question.total, value: question.number - 1 });
    fill(
      stage,
      posed(question),
      question.has_audio && h(".row.centred", again, slowly),
      controls.element,
      trouble,
    );
    scrollLogTo(question.cues.map((cue) => addToLog(cue.speaker, cue.text))[0]);
    scrollTo(0, 0);
    controls.focus();
    announce([...question.situation, question.prompt, question.shown].join(" "));
    if (!question.has_audio) return;
    onKeys(during, { ArrowUp: () => replay(false), ArrowDown: () => replay(true) });
    listen(false, again).then(() => (since = performance.now()));
  }

  /** An exam shows no grade. */
  function moveOn(step) {
    if (drill.drill === "incident") addToLog(t("you"), step.grade.said || "–", true);
    proceed(step);
    if (step.grade.feedback.length) stage.prepend(notice("doubt", step.grade.feedback[0]));
  }

  function showAssignmentDone(summary) {
    const back = h("a.button.primary", { href: home }, t("class.back"));
    fill(
      stage,
      h("h2.prompt", t("finished")),
      !drill.secret && h("p.score", `${summary.right} / ${summary.answers}`),
      h("p.centred", summary.text),
      h(".row.centred", back),
    );
    back.focus();
    announce(summary.text);
  }

  function showGrade(question, step) {
    const during = nextTurn();
    const { grade } = step;
    const next = h(
      "button.primary.wide",
      { onclick: () => proceed(step) },
      t(step.question ? "next" : "finish"),
      key("↵"),
    );
    // A key that is held from the answer must not dismiss its feedback too.
    next.addEventListener("keydown", (event) => event.repeat && event.preventDefault());
    const model = grade.spoken.length > 0 && speakButton(grade.spoken);
    meter.value = question.number;
    if (drill.drill === "incident") addToLog(t("you"), grade.expected, true);
    fill(stage, posed(question), feedback(grade, model), next);
    scrollLogTo(log.lastChild);
    next.focus();
    announce([t(`verdict.${grade.verdict}`), ...grade.feedback].join(" "));
    if (!model) return;
    onKeys(during, { ArrowUp: () => model.click() });
    if (drill.drill === "incident" && grade.verdict === "wrong") model.click();
  }

  function showSummary(summary) {
    nextTurn();
    microphone.close();
    const { length, scenario, role, task } = drill;
    const lookUp = (id) => (["alphabet", "codes"].includes(drill.drill) ? { q: id } : { id });
    const again = h(
      "a.button.primary",
      { href: link(`drills/${drill.drill}`, { length, scenario, role, task }) },
      icon("again"),
      t("new-round"),
    );
    const missed = (id) => h("li", h("a.chip.code", { href: link("reference", lookUp(id)) }, id));
    fill(counter);
    Object.assign(meter, { max: 1, value: 1 });
    timer.hidden = true;
    if (drill.home) return showAssignmentDone(summary);
    fill(
      stage,
      h("h2.prompt", t("finished")),
      h("p.score", `${summary.right} / ${summary.answers}`),
      h("p.centred", summary.text),
      summary.seconds != null &&
        h("p.centred.muted", `${t("response-time")}: ${seconds(summary.seconds)}`),
      summary.missed.length > 0 &&
        h(".centred.stack", h("h3", t("missed")), h("ul.row.centred", summary.missed.map(missed))),
      h(
        ".row.centred",
        again,
        h("a.button", { href: "#/drills" }, t("other-drills")),
        recall("learner") && h("a.button", { href: "#/progress" }, t("nav.progress")),
      ),
    );
    again.focus();
    announce(summary.text);
  }

  const proceed = (step) => (step.question ? ask(step) : showSummary(step.summary));
  document.title = `${drill.title} – Phraseology`;
  fill(
    page,
    h(
      ".round-of-drill.stack",
      h(
        ".card-head",
        h(
          ".row",
          h("a.button.round", { href: home, "aria-label": t("previous") }, icon("back")),
          h("div", h("h1", drill.title), who),
        ),
        h("span.row", timer, counter),
      ),
      meter,
      drill.drill === "incident" ? h(".incident", log, stage) : stage,
    ),
  );
  proceed(firstStep);
}

function posed(question) {
  return [
    question.situation.length > 0 &&
      h(
        "ul.situation",
        question.situation.map((line) => h("li", line)),
      ),
    h("h2.prompt", question.prompt),
    question.shown && h("p.shown.code", question.shown),
  ];
}

function feedback(grade, model) {
  const part = ({ state, expected, said }) =>
    h(
      `li.graded.${state}`,
      h("strong", expected || said),
      h(
        "small",
        state === "wrong" && said && expected ? t("part.instead", said) : t(`part.${state}`),
      ),
    );
  return h(
    `.feedback.${grade.verdict}`,
    h("h3", icon(grade.verdict), t(`verdict.${grade.verdict}`)),
    grade.said && h("p", h("span.muted", `${t("your-answer")}: `), grade.said),
    grade.parts.length > 0 && h("ol.row", grade.parts.map(part)),
    grade.feedback.map((line) => h("p", line)),
    h(".model", model, h("div", h("small", t("model-answer")), h("strong", grade.expected))),
  );
}
