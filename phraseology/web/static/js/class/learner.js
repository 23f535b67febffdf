// Joining a class, and doing what the instructor has assigned.

import { call, get, link, problemNotice } from "../api.js";
import { field, fill, form, h, heading, icon, textBox } from "../dom.js";
import { runDrill } from "../drills/run.js";
import { remember } from "../memory.js";
import { follow } from "../polling.js";
import { t } from "../words.js";
import { sheetsView, terms, verdictTag } from "./sheets.js";

export async function learnerPage(page, context) {
  const { path, query, signal, reload } = context;
  const [view, id] = path;
  if (view === "run") return run(page, id, context);
  if (view === "result")
    return sheetsView(page, await get(`class/assignments/${id}/result`, {}, signal), "#/class");
  const [content, trouble] = [h(".stack.narrow"), h("div", { role: "status" })];
  fill(page, trouble, content);
  const draw = (me) => {
    if (me.name) remember("learner", me.name);
    if (me.name) fill(content, heading(t("nav.class"), me.name), assignments(me.assignments));
    else if (me.open) fill(content, heading(t("class.join")), joining(query.get("code"), reload));
    else fill(content, heading(t("nav.class"), t("class.none")));
  };
  await follow("class/me", draw, trouble, signal);
}

function joining(given, reload) {
  const name = textBox({ maxlength: 60, required: true, autocapitalize: "words" });
  const code = textBox({ inputmode: "numeric", required: true, value: given, class: "code" });
  const trouble = h("div", { role: "status" });
  const button = h("button.primary", { type: "submit" }, t("class.join"));
  const join = async () => {
    button.disabled = true;
    try {
      await call("POST", "class/join", { json: { name: name.value, code: code.value } });
      history.replaceState(null, "", "#/class");
      reload();
    } catch (error) {
      fill(trouble, problemNotice(error));
      button.disabled = false;
    }
  };
  return form(
    ".card.stack",
    join,
    field(t("learner"), name, t("class.name-hint")),
    field(t("class.code"), code),
    button,
    trouble,
    h("small", t("class.microphone")),
  );
}

function assignments(given) {
  if (!given.length) return h(".card.empty", icon("people"), h("p", t("class.waiting")));
  return h("ul.stack", given.map(card).reverse());
}

function card(assignment) {
  const { id, title, exam, closed, result } = assignment;
  const isHandedIn = exam && result.state === "done";
  const labels = { new: "start", begun: "class.go-on", done: "new-round", allowed: "class.retake" };
  const action = (view, label) => h("a.button.primary", { href: `#/class/${view}/${id}` }, label);
  return h(
    "li.card.stack.assignment",
    h(".card-head", h("h2", title), verdictTag(result.passed)),
    h("p.muted", terms(assignment)),
    result.answered > 0 &&
      h(
        "p",
        result.right == null
          ? t("class.answered", result.answered, result.total)
          : t("class.right", result.right, result.total),
      ),
    !closed && isHandedIn && h("p", t("class.handed-in")),
    !closed && !isHandedIn && action("run", t(labels[result.state])),
    closed && result.attempts > 0 && action("result", t("finish")),
  );
}

async function run(page, id, context) {
  const { query, signal } = context;
  // With the session in the address, a reload at the end does not begin a new round.
  const { assignments } = await get("class/me", {}, signal);
  const known = query.has("session") && assignments.find((given) => given.id === Number(id));
  const attempt = known
    ? { ...known, session: query.get("session") }
    : await call("POST", `class/assignments/${id}/attempt`, { signal });
  const { session, drill, title, exam } = attempt;
  history.replaceState(null, "", link(`class/run/${id}`, { session }));
  const step = await get("drills/session", { session }, signal);
  runDrill(page, { drill, title, secret: exam, home: "#/class" }, step, context);
}
