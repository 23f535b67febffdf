// The ways to answer: choose, type, or speak.

import { notice } from "../api.js";
import { field, fill, form, h, icon, key, onKeys, textBox } from "../dom.js";
import { recall, remember } from "../memory.js";
import { stop } from "../player.js";
import { t } from "../words.js";

const TAP = 400; // ms; a longer press is the talk button of a radio, held down
const LABELS = { id: "type-id", words: "type-words", word: "type-word" };

/** Gives `{ element, focus }`. An answer goes to `send({ text })` or `send({ voice, began })`. */
export function answerControls(question, options) {
  return question.answer_with === "choice"
    ? choices(question, options)
    : typedOrSpoken(question, options);
}

function choices(question, { send, signal }) {
  const choose = (text) => () => send({ text });
  const buttons = question.choices.map((text, at) =>
    h("button.choice", { onclick: choose(text) }, h("span.numeral", at + 1), h("span", text)),
  );
  onKeys(signal, Object.fromEntries(question.choices.map((text, at) => [at + 1, choose(text)])));
  const element = h(
    ".choices",
    { role: "group", "aria-label": question.prompt, tabindex: -1 },
    buttons,
  );
  return { element, focus: () => element.focus({ preventScroll: true }) };
}

function typedOrSpoken(question, options) {
  const { send } = options;
  const wantsId = question.answer_with === "id";
  const wantsCall = question.answer_with === "words";
  const box = textBox({
    maxlength: 300,
    autocapitalize: wantsId ? "characters" : "none",
    enterkeyhint: "send",
    class: wantsId && "code",
  });
  const submit = () => {
    if (!box.value.trim()) return;
    if (wantsCall) remember("typing", true);
    send({ text: box.value });
  };
  const talk = wantsCall && talkButton(options, () => box.focus());
  const element = h(
    ".stack",
    talk && h(".talk", talk, h("small", t("talk.hint"))),
    form(
      ".inline",
      submit,
      field(t(LABELS[question.answer_with]), box),
      h(wantsCall ? "button" : "button.primary", { type: "submit" }, t("answer")),
    ),
    h(
      "button.plain",
      { onclick: () => send({ text: "" }) },
      t(question.may_be_silent ? "keep-quiet" : "pass"),
    ),
  );
  return { element, focus: () => (talk && !recall("typing") ? talk : box).focus() };
}

function talkButton({ send, microphone, trouble, signal }, typeInstead) {
  const [label, level] = [h("span", t("talk.idle")), h("span.level")];
  const button = h("button.talk-button", level, icon("say"), label, key(t("space")));
  let [state, pressed] = ["idle", 0];

  function enter(next) {
    button.dataset.state = state = next;
    fill(label, t(`talk.${next}`));
    level.style.transform = "";
  }

  async function record() {
    stop();
    fill(trouble);
    enter("opening");
    try {
      await microphone.open();
    } catch (error) {
      enter("idle");
      remember("typing", true);
      fill(
        trouble,
        notice("doubt", t(`microphone.${error.kind}`), h("p", t("microphone.type-instead"))),
      );
      return typeInstead();
    }
    if (signal.aborted) return;
    remember("typing", false);
    enter("recording");
    const began = performance.now();
    const voice = await microphone.record(
      (loudness) => (level.style.transform = `scaleX(${loudness})`),
      signal,
    );
    if (signal.aborted) return;
    enter("grading");
    if (voice.size) await send({ voice, began });
    else fill(trouble, notice("doubt", t("verdict.again")));
    enter("idle");
  }

  function press() {
    pressed = performance.now();
    if (state === "idle") record();
    else if (state === "recording") microphone.finish();
  }

  function release() {
    if (state === "recording" && pressed && performance.now() - pressed > TAP) microphone.finish();
    pressed = 0;
  }

  const onKey = (act) => (event) => {
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    if (!event.repeat) act();
  };
  button.addEventListener("keydown", onKey(press));
  button.addEventListener("keyup", onKey(release));
  button.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    button.setPointerCapture(event.pointerId);
    press();
  });
  button.addEventListener("pointerup", release);
  button.addEventListener("contextmenu", (event) => event.preventDefault());
  // A screen reader sends a click with no press before it.
  button.addEventListener("click", (event) => {
    if (event.detail) return;
    press();
    pressed = 0;
  });
  microphone.isHeld = () => pressed > 0;
  return button;
}
