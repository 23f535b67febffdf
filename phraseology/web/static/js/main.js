// The frame round the pages, and which page an address shows.

import { clearAlert, get, problemNotice, showAlert } from "./api.js";
import { classPage } from "./class/page.js";
import { coursePage } from "./course/page.js";
import { deskPage } from "./desk/page.js";
import { fill, h, heading, icon, select } from "./dom.js";
import { drillsPage } from "./drills/page.js";
import { stop } from "./player.js";
import { progressPage } from "./progress/page.js";
import { referencePage } from "./reference/page.js";
import { scenariosPage } from "./scenarios/page.js";
import { unitsPage } from "./units.js";
import { voicePage } from "./voice/page.js";
import { LANGUAGES, lang, number, setLanguage, t } from "./words.js";

const PAGES = new Map([
  ["reference", { show: referencePage, icon: "book" }],
  ["course", { show: coursePage, icon: "form" }],
  ["drills", { show: drillsPage, icon: "hear" }],
  ["progress", { show: progressPage, icon: "chart" }],
  ["class", { show: classPage, icon: "people", classOnly: true }],
  ["scenarios", { show: scenariosPage }],
  ["desk", { show: deskPage, icon: "wave", trustedOnly: true }],
  ["voice", { show: voicePage }],
  ["units", { show: unitsPage }],
]);

const main = document.querySelector("main");
let visit = new AbortController();

function drawFrame(current, about) {
  const tab = ([name, page]) =>
    h(
      "a",
      { href: `#/${name}`, "aria-current": name === current ? "page" : null },
      icon(page.icon),
      t(`nav.${name}`),
    );
  const isOffered = (page) =>
    about.trusted || (page.classOnly ? about.class_open : !page.trustedOnly);
  const tabs = [...PAGES].filter(([, page]) => page.icon && isOffered(page));
  const changeLanguage = (event) => {
    setLanguage(event.target.value);
    navigate();
  };
  document.documentElement.lang = lang;
  fill(
    document.querySelector("header"),
    h("button.skip", { onclick: () => main.focus() }, t("skip")),
    h(
      "a.brand",
      { href: "#/reference" },
      h("img", { src: "logo.svg", alt: "", width: 32, height: 32 }),
      "Phraseology",
    ),
    h("nav", { "aria-label": t("nav") }, tabs.map(tab)),
    select(Object.entries(LANGUAGES), lang, {
      "aria-label": t("language"),
      "data-focus": "language",
      onchange: changeLanguage,
    }),
  );
  fill(
    document.querySelector("footer"),
    about.units &&
      h(
        "a",
        { href: "#/units" },
        t(about.own_units ? "units.own" : "units.example", number(about.units)),
      ),
    h("span", t("footer")),
  );
}

/** A page gets its own container, and a signal that aborts when the user leaves it. */
async function navigate(event) {
  visit.abort();
  stop();
  clearAlert();
  const { signal } = (visit = new AbortController());
  const [route, query] = location.hash.slice(2).split("?");
  const [asked, ...path] = route.split("/");
  const name = PAGES.has(asked) ? asked : "reference";
  const page = h(`.page.${name}`);
  let about = {};
  try {
    about = await get("about", {}, signal);
    // The short address of a class leads to the class.
    if (!asked && about.class_open && !about.trusted) return location.replace("#/class");
    drawFrame(name, about);
    fill(main, page);
    if (event) {
      main.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
    await PAGES.get(name).show(page, {
      path,
      query: new URLSearchParams(query),
      about,
      signal,
      reload: navigate,
    });
  } catch (error) {
    if (signal.aborted) return;
    drawFrame(name, about);
    fill(
      main,
      h(
        ".page",
        heading(t(`nav.${name}`)),
        problemNotice(error),
        h("p", h("button", { onclick: navigate }, t("retry"))),
      ),
    );
  }
}

addEventListener("hashchange", navigate);
// A page changes within one address, so a link to the address itself must start it afresh.
addEventListener(
  "click",
  (event) => event.target.closest("a")?.href === location.href && navigate(event),
);
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  showAlert(event.reason);
});
// A file dropped beside its box would otherwise replace the app.
for (const kind of ["dragover", "drop"])
  addEventListener(
    kind,
    (event) => event.dataTransfer.types.includes("Files") && event.preventDefault(),
  );
navigate();
