// The tables to browse: units, regions, unit types, roles, hospitals, the alphabet.

import { get, link } from "../api.js";
import { fill, h } from "../dom.js";
import { speakButton, voiceSwitches } from "../player.js";
import { number, t } from "../words.js";

const ROWS_AT_ONCE = 60;

export const sourceOf = ({ source, ours }) =>
  [source, ours && t("ours")].filter(Boolean).join(" · ");

export async function listingsView(chosenKey, about, signal) {
  const listings = await get("listings", {}, signal);
  const [menu, table] = [h("nav.topics", { "aria-label": t("browse") }), h("section.card")];

  function open(chosen, count = ROWS_AT_ONCE) {
    const topic = (listing) => {
      const onclick = () => {
        history.replaceState(null, "", link("reference", { list: listing.key }));
        open(listing);
      };
      return h(
        "button",
        { onclick, "aria-pressed": listing === chosen, "data-focus": listing.key },
        listing.title,
        h("small", number(listing.rows.length)),
      );
    };
    const more = () => open(chosen, count * 4);
    const hasSound = chosen.rows.some((row) => row.spoken.length);
    fill(menu, listings.map(topic));
    fill(
      table,
      h(".card-head", h("h2", chosen.title), hasSound && h(".row", voiceSwitches())),
      chosen.key === "units" &&
        !about.own_units &&
        h(
          "p.muted",
          t("units.invented"),
          " ",
          about.trusted && h("a", { href: "#/units" }, t("units.choose")),
        ),
      h(
        "ul.rows",
        chosen.rows.slice(0, count).map((row) => termRow(row, about)),
      ),
      chosen.rows.length > count &&
        h(
          "button.wide",
          { onclick: more, "data-focus": "more" },
          t("show-more", number(chosen.rows.length - count)),
        ),
    );
  }

  open(listings.find((listing) => listing.key === chosenKey) ?? listings[0]);
  return h(".browse", menu, table);
}

/** A row with nothing to say aloud, such as a word of the glossary, gives its text the room. */
export const termItem = (spoken) => (spoken.length ? "li.term" : "li.term.unspoken");

function termRow(row, about) {
  const href = row.example && link("reference", { id: row.example });
  const isItsOwnExample = row.example === row.code;
  return h(
    termItem(row.spoken),
    h(isItsOwnExample ? "a.code" : "span.code", { href: isItsOwnExample && href }, row.code),
    h(
      ".meaning",
      row.meaning,
      h("small", sourceOf(row), href && !isItsOwnExample && [" · ", h("a", { href }, row.example)]),
    ),
    h("span.spoken", { lang: about.spoken }, row.spoken.join(" ")),
    row.spoken.length > 0 && speakButton(row.spoken),
  );
}
