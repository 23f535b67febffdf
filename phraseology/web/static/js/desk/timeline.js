// The waveform, with a lane for each unit under it. The list offers all of this by keyboard too.

import { fill, h, iconButton, svg } from "../dom.js";
import { player } from "../player.js";
import { offset, t } from "../words.js";
import { UNSURE, nameOf } from "./state.js";

const WIDTH = 1000;
const COLUMNS = 500;
const TICK_STEPS = [
  1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400, 28800, 43200,
];
const TICKS = 6;
const CLOSEST = 10; // seconds across the view
const FREE_PLAY = 15; // seconds played from a click between transmissions
const REACH = 0.01; // of the view: how near a click must fall to a mark

export class Timeline {
  element = h("section.card.timeline");
  start = 0;
  zoom = 1;
  playingFrom = 0;

  constructor(transcript) {
    this.transcript = transcript;
    this.playhead = h(".playhead", { hidden: true });
    this.lanes = h(".lanes");
    this.overview = h("div");
    const pan = () => {
      this.start = Number(this.slider.value);
      this.draw();
    };
    this.slider = h("input", {
      type: "range",
      step: "any",
      "aria-label": t("timeline.position"),
      oninput: pan,
    });
    const zoom = h(
      ".row",
      this.slider,
      iconButton("minus", t("zoom.out"), () => this.zoomBy(1 / 3)),
      iconButton("plus", t("zoom.in"), () => this.zoomBy(3)),
    );
    fill(
      this.element,
      h(".card-head", h("div", h("h2", t("timeline")), h("small", t("timeline.hint"))), zoom),
      this.overview,
      this.lanes,
    );
    player.addEventListener("playing", () => this.follow(), { signal: transcript.signal });
  }

  /** Where the incident begins and ends, as it has been trimmed. */
  get period() {
    const { since, until, seconds } = this.transcript.about;
    return { first: since ?? 0, last: Math.max(Math.min(until ?? seconds, seconds), since + 1) };
  }

  get span() {
    return (this.period.last - this.period.first) / this.zoom;
  }

  share(time) {
    return (time - this.start) / this.span;
  }

  centreOn(time) {
    const { first, last } = this.period;
    this.start = Math.max(first, Math.min(time - this.span / 2, last - this.span));
  }

  zoomBy(factor) {
    const row = this.transcript.current;
    const centre = row && this.isVisible(row) ? row.start : this.start + this.span / 2;
    this.zoom = Math.max(1, Math.min(this.zoom * factor, (this.zoom * this.span) / CLOSEST));
    this.centreOn(centre);
    this.draw();
  }

  isVisible(row) {
    return this.share(row.end) > 0 && this.share(row.start) < 1;
  }

  reveal(row) {
    if (!this.isVisible(row)) this.centreOn(row.start);
  }

  follow() {
    const share = this.share(this.playingFrom + player.currentTime);
    this.playhead.hidden = player.paused || share < 0 || share > 1;
    this.playhead.style.left = `${100 * share}%`;
    if (!player.paused && !this.transcript.signal.aborted)
      requestAnimationFrame(() => this.follow());
  }

  draw() {
    const { about, inGroup: rows, lanes, peaks, filter } = this.transcript;
    this.element.hidden = !peaks || !about.seconds;
    if (this.element.hidden) return;
    this.centreOn(this.start + this.span / 2);
    Object.assign(this.slider, {
      min: this.period.first,
      max: this.period.last - this.span,
      value: this.start,
      hidden: this.zoom === 1,
    });
    const hasSound = about.files.some((file) => !file.is_log);
    const wave = this.track(rows, hasSound && svg("path.wave", { d: this.outline(peaks) }));
    wave.append(this.playhead);
    fill(
      this.overview,
      h(".lane", h("span"), this.ruler()),
      hasSound && h(".lane.sound", h("span"), wave),
    );
    const lane = ([name, own]) => {
      const kindOf = (row) => {
        if (name === UNSURE) return "unsure";
        if (row.lane !== name) return "named";
        return row.speaker_basis === "turn" ? "inferred" : "speaks";
      };
      const marks = ["unsure", "named", "inferred", "speaks"].map((kind) => {
        const chosen = own.filter((row) => kindOf(row) === kind);
        const [top, height] = kind === "named" ? [36, 28] : [20, 60];
        return chosen.length > 0 && svg(`path.${kind}`, { d: this.boxes(chosen, top, height) });
      });
      const label = h(
        "button.code",
        {
          onclick: () => this.transcript.show({ filter: filter === name ? "" : name }),
          "aria-pressed": filter === name,
          "data-focus": name,
          title: this.transcript.unitNames[name],
        },
        name === UNSURE ? t("filter.unsure") : nameOf(name),
      );
      return h(".lane", label, this.track(own, marks));
    };
    fill(this.lanes, lanes.map(lane));
  }

  track(rows, drawn) {
    const { current } = this.transcript;
    const onclick = (event) => {
      const box = event.currentTarget.getBoundingClientRect();
      const time = this.start + (this.span * (event.clientX - box.left)) / box.width;
      const distance = (row) => Math.max(row.start - time, time - row.end, 0);
      const nearest = rows.reduce(
        (best, row) => (!best || distance(row) < distance(best) ? row : best),
        null,
      );
      if (!nearest || distance(nearest) > this.span * REACH)
        return this.transcript.playBetweenRows(time, FREE_PLAY);
      this.transcript.hear(nearest);
    };
    const highlight = current && svg("path.selection", { d: this.boxes([current], 0, 100) });
    return h(
      ".track",
      { onclick },
      svg(
        "svg",
        { viewBox: `0 0 ${WIDTH} 100`, preserveAspectRatio: "none", "aria-hidden": true },
        highlight,
        drawn,
      ),
    );
  }

  /** Marks that touch become one, so that thousands of rows are drawn as fast as a few. */
  boxes(rows, top, height) {
    const [start, scale] = [this.start, WIDTH / this.span];
    const boxes = [];
    for (const row of rows) {
      const left = (row.start - start) * scale;
      const right = Math.max((row.end - start) * scale, left + 2);
      if (right < 0 || left > WIDTH) continue;
      const last = boxes.at(-1);
      if (last && left <= last.right) last.right = Math.max(last.right, right);
      else boxes.push({ left, right });
    }
    return boxes.map((box) => `M${box.left} ${top}H${box.right}v${height}H${box.left}z`).join("");
  }

  outline(peaks) {
    const view = `${this.start} ${this.span}`;
    if (this.outlined?.peaks !== peaks || this.outlined.view !== view)
      this.outlined = { peaks, view, path: this.trace(peaks) };
    return this.outlined.path;
  }

  trace(peaks) {
    const rate = peaks.length / this.transcript.about.seconds;
    const heights = Array.from({ length: COLUMNS }, (_, column) => {
      const [from, to] = [column, column + 1].map((edge) =>
        Math.floor((this.start + (this.span * edge) / COLUMNS) * rate),
      );
      return peaks.subarray(from, Math.max(to, from + 1)).reduce((a, b) => Math.max(a, b), 0);
    });
    const tallest = Math.max(...heights, 1);
    const edge = (sign) =>
      heights.map(
        (height, column) =>
          `${(column * WIDTH) / (COLUMNS - 1)},${50 + sign * (0.5 + (46 * height) / tallest)}`,
      );
    return `M${[...edge(-1), ...edge(1).reverse()].join(" ")}z`;
  }

  ruler() {
    const { starts, files } = this.transcript.about;
    if (!starts && files.every((file) => file.is_log)) return null;
    const step = TICK_STEPS.find((one) => this.span / one <= TICKS) ?? this.span / TICKS;
    // With a clock, the ticks fall on its round times.
    const clock = starts?.slice(-8).split(":") ?? [];
    const zero = clock.reduce((seconds, part) => seconds * 60 + Number(part), 0);
    const label = (time) => {
      if (!starts) return offset(time);
      return new Date((zero + time) * 1000).toISOString().slice(11, step < 60 ? 19 : 16);
    };
    const ticks = [];
    const first = Math.ceil((zero + this.start) / step) * step - zero;
    for (let time = first; this.share(time) < 0.92; time += step) {
      ticks.push(h("small", { style: { left: `${100 * this.share(time)}%` } }, label(time)));
    }
    return h(".ruler", { "aria-hidden": true }, ticks);
  }
}
