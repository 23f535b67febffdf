// The transmissions as a list. Only the stretches near the view are built, however long it is.

import { get } from "../api.js";
import { field, fill, h, select, textBox } from "../dom.js";
import { number, t } from "../words.js";
import { UNCHECKED, WITH_FINDINGS } from "./incident.js";
import { rowItem } from "./row.js";
import { UNSURE, groupOf, nameOf } from "./state.js";

const STRETCH = 20; // rows
const USUAL_HEIGHT = 84; // px
const SEARCH_PAUSE = 200; // ms

export class RowList {
  stretches = [];
  items = new WeakMap();

  constructor(incident) {
    this.incident = incident;
    this.filter = select([], "", { onchange: () => incident.show({ filter: this.filter.value }) });
    this.group = select([], "", { onchange: () => incident.show({ group: this.group.value }) });
    this.groupField = field(t("talk-group"), this.group);
    this.search = textBox({
      type: "search",
      maxlength: 200,
      placeholder: t("desk.search.hint"),
      oninput: () => this.findSoon(),
    });
    [this.list, this.empty] = [h(".scroller", { "data-no-glossary": true }), h("p.empty")];
    this.watcher = new IntersectionObserver((entries) => this.watch(entries), {
      root: this.list,
      rootMargin: "1200px",
    });
    incident.signal.addEventListener("abort", () => this.watcher.disconnect());
    this.element = h(
      "section.card.transmissions",
      h("h2.unseen", t("transmissions")),
      h(
        ".filters",
        field(t("desk.search"), this.search),
        field(t("filter"), this.filter),
        this.groupField,
      ),
      this.list,
      this.empty,
    );
  }

  findSoon() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.find(), SEARCH_PAUSE);
  }

  async find() {
    const { incident } = this;
    const q = this.search.value.trim();
    const found = q ? await get(`${incident.path}/search`, { q }, incident.signal) : null;
    if (q === this.search.value.trim()) incident.show({ found: found && new Set(found.rows) });
  }

  rewind() {
    this.list.scrollTop = 0;
  }

  reveal() {
    this.scrollsToSelected = true;
  }

  draw() {
    const { shown, about } = this.incident;
    this.drawChoices();
    fill(this.empty, t(about.busy ? "transmissions.coming" : "transmissions.none"));
    this.empty.hidden = shown.length > 0;
    const count = Math.ceil(shown.length / STRETCH);
    for (const { element } of this.stretches.splice(count)) {
      this.watcher.unobserve(element);
      element.remove();
    }
    while (this.stretches.length < count) {
      const element = h("ol.rows", { start: this.stretches.length * STRETCH + 1 });
      element.style.height = `${STRETCH * USUAL_HEIGHT}px`;
      this.stretches.push({ element, isNear: !this.stretches.length });
      this.list.append(element);
      this.watcher.observe(element);
    }
    this.stretches.forEach((stretch, at) => stretch.isNear && this.build(at));
    if (this.scrollsToSelected && this.list.isConnected) this.scrollToSelected();
  }

  drawChoices() {
    const { selections, filter, group, rows } = this.incident;
    const labels = {
      "": t("filter.all"),
      [UNSURE]: t("filter.unsure"),
      [UNCHECKED]: t("filter.unchecked"),
      [WITH_FINDINGS]: t("filter.findings"),
    };
    const option = (value, chosen, label) =>
      h("option", { value, selected: value === chosen }, label);
    const label = (name) => (Object.hasOwn(labels, name) ? labels[name] : nameOf(name));
    fill(
      this.filter,
      [...selections].map(([name, own]) =>
        option(name, filter, `${label(name)} (${number(own.length)})`),
      ),
    );
    const groups = [...new Set(rows.map(groupOf))].filter(Boolean).sort();
    this.groupField.hidden = groups.length < 2 && !group;
    fill(
      this.group,
      ["", ...groups].map((name) => option(name, group, name || t("filter.all"))),
    );
  }

  watch(entries) {
    for (const { target, isIntersecting } of entries) {
      const at = this.stretches.findIndex(({ element }) => element === target);
      if (at < 0 || (!isIntersecting && target.contains(document.activeElement))) continue;
      this.stretches[at].isNear = isIntersecting;
      if (isIntersecting) this.build(at);
      else if (target.firstChild && target.offsetHeight) {
        target.style.height = `${target.offsetHeight}px`;
        fill(target);
      }
    }
  }

  /** A row that has not changed keeps its element, and with it any form that is open in it. */
  build(at) {
    const { incident, items } = this;
    const { element } = this.stretches[at];
    const built = incident.shown.slice(at * STRETCH, (at + 1) * STRETCH).map((row) => {
      if (!items.has(row)) items.set(row, rowItem(row, incident));
      items.get(row).classList.toggle("selected", row.id === incident.selected);
      return items.get(row);
    });
    element.style.height = "";
    const { children } = element;
    if (built.length !== children.length || built.some((item, place) => item !== children[place]))
      fill(element, built);
  }

  /** Only the list moves, and the editor or queue that the user is working in stays put. */
  scrollToSelected() {
    const { shown, current } = this.incident;
    this.scrollsToSelected = false;
    const at = Math.floor(shown.indexOf(current) / STRETCH);
    if (at < 0) return;
    for (const near of [at - 1, at, at + 1].filter((one) => this.stretches[one])) {
      this.stretches[near].isNear = true;
      this.build(near);
    }
    const frame = this.list.getBoundingClientRect();
    const row = this.items.get(current).getBoundingClientRect();
    if (row.top < frame.top || row.bottom > frame.bottom)
      this.list.scrollTop += row.top - frame.top - frame.height / 3;
  }
}
