// The Gantt chart. A canvas the size of the window draws only what is in view, so its cost follows the screen.

/**
 * @typedef {{Name: string, Start: string, End: string, From: number, To: number, Demand: ?number, Job: number, Critical: ?boolean}} Bar
 * @typedef {{name: string, bars: Bar[], band: boolean, load: ?{capacity: number, steps: number[][]}}} Lane
 */

/** @param {{Name: string, Capacity: number, Tasks: Bar[]}[]} resources @returns {Lane[]} */
function resourceLanes(resources) {
  return resources.flatMap((resource, i) => {
    const lanes = [], band = i % 2 === 1;
    for (const task of resource.Tasks) {
      const lane = lanes.find((l) => l.bars.at(-1).To <= task.From);
      if (lane) lane.bars.push(task);
      else lanes.push({ name: lanes.length ? "" : resource.Name, bars: [task], band });
    }
    if (resource.Capacity === 1) return lanes;
    let level = 0;
    const changes = resource.Tasks.flatMap((t) => [[t.From, t.Demand], [t.To, -t.Demand]]).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    const steps = changes.map(([time, change]) => [time, (level += change)]);
    return [...lanes, { name: `load of ${resource.Capacity}`, bars: [], band, load: { capacity: resource.Capacity, steps } }];
  });
}

/** @param {Bar[]} variables @returns {Lane[]} */
function variableLanes(variables) {
  return variables.toSorted((a, b) => a.From - b.From).map((v, i) => ({ name: v.Name, bars: [v], band: i % 2 === 1 }));
}

class Gantt {
  static axis = 24;

  /** @param {HTMLElement} frame */
  constructor(frame) {
    this.frame = frame;
    this.canvas = make("canvas", { role: "img", "aria-label": "The schedule", tabindex: 0 });
    this.sheet = frame.appendChild(make("div", {}, this.canvas));
    this.wanted = "";
    frame.onscroll = () => this.draw();
    addEventListener("resize", () => this.draw());
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.draw();
    this.listen();
  }

  /** @param {Lane[]} lanes */
  show(lanes) {
    this.lanes = lanes;
    this.pitch = lanes.length <= 20 ? 30 : lanes.length <= 40 ? 22 : 16;
    this.sheet.style.height = Gantt.axis + lanes.length * this.pitch + "px";
    const bars = lanes.flatMap((lane) => lane.bars);
    const first = bars.reduce((t, b) => Math.min(t, b.From), Infinity), last = bars.reduce((t, b) => Math.max(t, b.To), -Infinity);
    const margin = (last - first || 1 + Math.abs(first)) / 60;
    this.extent = [first - margin, last + margin];
    this.integral = bars.every((b) => Number.isInteger(b.From) && Number.isInteger(b.To));
    this.longestName = lanes.reduce((n, lane) => Math.max(n, lane.name.length), 0);
    this.frame.scrollTop = 0;
    this.view(...this.extent);
  }

  /** @param {number} from @param {number} to */
  view(from, to) {
    const [first, last] = this.extent, span = Math.min(Math.max(to - from, (last - first) / 1e9), last - first);
    this.from = Math.max(first, Math.min(from, last - span));
    this.to = this.from + span;
    this.draw();
  }

  /** @param {number} factor @param {number} [centre] the time that stays in place */
  zoom(factor, centre = (this.from + this.to) / 2) {
    this.view(centre - (centre - this.from) / factor, centre + (this.to - centre) / factor);
  }

  /** @param {number} time @returns {number} */
  x(time) {
    return this.left + ((time - this.from) / (this.to - this.from)) * (this.width - this.left);
  }

  /** @param {number} x @returns {number} */
  time(x) {
    return this.from + ((x - this.left) / (this.width - this.left)) * (this.to - this.from);
  }

  /** @param {Bar} bar @returns {boolean} */
  matches(bar) {
    return bar.Name.toLowerCase().includes(this.wanted);
  }

  /** Dims the bars without a text in their name, and brings the best match into view. @param {string} text @returns {number} */
  find(text) {
    this.wanted = text.toLowerCase();
    const found = this.lanes.flatMap((lane, row) => lane.bars.filter((bar) => this.matches(bar)).map((bar) => ({ bar, row })));
    const best = found.find(({ bar }) => bar.Name === text) ?? found[0], span = this.to - this.from;
    if (text && best) {
      this.frame.scrollTop = best.row * this.pitch - this.frame.clientHeight / 2;
      this.view(best.bar.From - span / 2, best.bar.From + span / 2);
    }
    this.draw();
    return found.length;
  }

  listen() {
    const canvas = this.canvas, pan = (by) => this.view(this.from + by, this.to + by);
    let held = null;
    canvas.onpointerdown = (e) => { held = this.time(e.offsetX); canvas.setPointerCapture(e.pointerId); showTip(e, this.describe(e)); };
    canvas.onpointerup = canvas.onpointercancel = () => { held = null; };
    canvas.onpointermove = (e) => (held === null ? showTip(e, this.describe(e)) : pan(held - this.time(e.offsetX)));
    canvas.onpointerleave = (e) => e.pointerType === "mouse" && showTip(e, "");
    canvas.ondblclick = (e) => this.zoom(2, this.time(e.offsetX));
    canvas.onwheel = (e) => {
      if (!e.ctrlKey && !e.metaKey) return;
      e.preventDefault();
      this.zoom(e.deltaY < 0 ? 1.25 : 0.8, this.time(e.offsetX));
    };
    canvas.onkeydown = (e) => {
      const step = (this.to - this.from) / 8;
      ({ ArrowLeft: () => pan(-step), ArrowRight: () => pan(step), "+": () => this.zoom(2), "-": () => this.zoom(0.5) })[e.key]?.();
    };
  }

  /** @param {MouseEvent} event @returns {string} what is under the pointer */
  describe(event) {
    const lane = event.offsetY > Gantt.axis && this.lanes[Math.floor((event.offsetY - Gantt.axis + this.frame.scrollTop) / this.pitch)];
    if (!lane) return "";
    if (lane.load) return `load ${lane.load.steps.findLast(([time]) => time <= this.time(event.offsetX))?.[1] ?? 0} of ${lane.load.capacity}`;
    const within = (reach) => lane.bars.find((b) => this.x(b.From) - reach <= event.offsetX && event.offsetX <= this.x(b.To) + reach);
    const bar = lane.bars[0].Demand ? within(0) ?? within(3) : lane.bars[0];
    if (!bar) return "";
    const text = bar.Demand ? `${bar.Name}\n${bar.Start} to ${bar.End}` : `${bar.Name} = ${bar.Start}`;
    return text + (bar.Demand > 1 ? `\nneeds ${bar.Demand}` : "") + (bar.Critical ? "\non the critical chain" : "");
  }

  draw() {
    const { canvas, frame, pitch } = this, ratio = devicePixelRatio, style = getComputedStyle(frame), height = frame.clientHeight;
    this.width = frame.clientWidth;
    this.left = Math.min(14 + 7 * this.longestName, this.width / 4);
    Object.assign(canvas, { width: this.width * ratio, height: height * ratio });
    Object.assign(canvas.style, { width: this.width + "px", height: height + "px" });
    const pen = canvas.getContext("2d"), use = (name) => { pen.fillStyle = style.getPropertyValue(name); };
    pen.scale(ratio, ratio);
    Object.assign(pen, { font: "12px system-ui, sans-serif", textBaseline: "middle" });

    const first = Math.floor(frame.scrollTop / pitch), lanes = this.lanes.slice(first, first + Math.ceil(height / pitch) + 1);
    const top = (i) => Gantt.axis + (first + i) * pitch - frame.scrollTop;
    const room = 40 + 8 * Math.max(String(Math.round(this.from)).length, String(Math.round(this.to)).length);
    const times = ticks(this.from, this.to, Math.floor((this.width - this.left) / room)).filter((t) => !this.integral || Number.isInteger(t));
    use("--band");
    lanes.forEach((lane, i) => lane.band && pen.fillRect(0, top(i), this.width, pitch));
    use("--rule");
    for (const time of times) pen.fillRect(Math.round(this.x(time)), 0, 1, height);
    lanes.forEach((lane, i) => {
      if (lane.load) this.drawLoad(pen, lane.load, top(i), use);
      for (const bar of lane.bars) if (bar.To >= this.from && bar.From <= this.to) this.drawBar(pen, bar, top(i), use);
      use("--ink");
      pen.fillText(fitted(pen, lane.name, this.left - 10), 6, top(i) + pitch / 2);
    });
    use("--paper");
    pen.fillRect(0, 0, this.width, Gantt.axis);
    use("--faint");
    pen.textAlign = "center";
    for (const time of times) pen.fillText(time, Math.min(this.x(time), this.width - pen.measureText(time).width / 2 - 2), Gantt.axis / 2);
  }

  /** @param {CanvasRenderingContext2D} pen @param {Bar} bar @param {number} top @param {function(string): void} use */
  drawBar(pen, bar, top, use) {
    const left = Math.max(this.x(bar.From), this.left), width = Math.min(this.x(bar.To), this.width) - left, middle = top + this.pitch / 2;
    pen.globalAlpha = this.matches(bar) ? 1 : 0.15;
    if (!bar.Demand) {
      use(bar.Critical ? "--critical" : "--accent");
      pen.beginPath();
      pen.arc(left, middle, 5, 0, 2 * Math.PI);
      pen.fill();
      use("--faint");
      const length = pen.measureText(bar.Start).width;
      pen.fillText(bar.Start, left + length + 12 < this.width ? left + 9 : left - length - 9, middle);
    } else {
      // The hues leave out red, which is the chain's.
      if (bar.Critical) use("--critical");
      else pen.fillStyle = `hsl(${45 + ((bar.Job * 0.618034) % 1) * 250} 50% 76%)`;
      pen.fillRect(left, top + 2, Math.max(width - (width > 3 ? 1 : 0), bar.Critical ? 1.5 : 0.6), this.pitch - 4);
      if (bar.Critical) use("--paper");
      else pen.fillStyle = "#1c2430";
      if (width > 22) pen.fillText(fitted(pen, bar.Name, width - 6), left + 3, middle);
    }
    pen.globalAlpha = 1;
  }

  /** @param {CanvasRenderingContext2D} pen @param {{capacity: number, steps: number[][]}} load @param {number} top @param {function(string): void} use */
  drawLoad(pen, load, top, use) {
    use("--faint");
    load.steps.forEach(([time, level], i) => {
      const left = Math.max(this.x(time), this.left), right = Math.min(this.x(load.steps[i + 1]?.[0] ?? time), this.width);
      const height = ((this.pitch - 4) * level) / load.capacity;
      if (right > left) pen.fillRect(left, top + this.pitch - 2 - height, right - left, height);
    });
  }
}

/** @param {CanvasRenderingContext2D} pen @param {string} text @param {number} width @returns {string} as much of it as fits */
function fitted(pen, text, width) {
  const needed = pen.measureText(text).width, kept = Math.floor((text.length * (width - 12)) / needed);
  return needed <= width ? text : kept > 1 ? text.slice(0, kept) + "…" : "";
}

/** @param {Element} main @param {{Base: string, Resources: ?Object[], Variables: Bar[]}} chart */
function addGantt(main, chart) {
  const views = [];
  if (chart.Resources) {
    const tasks = chart.Resources.reduce((n, r) => n + r.Tasks.length, 0);
    views.push([`${counted(tasks, "task")} on ${counted(chart.Resources.length, "resource")}`, () => resourceLanes(chart.Resources)]);
  }
  if (chart.Variables.length) views.push([counted(chart.Variables.length, "variable"), () => variableLanes(chart.Variables)]);
  if (!views.length) return main.append(make("p", {}, "The model has no numbers to draw."));

  const frame = make("div.frame.gantt"), gantt = new Gantt(frame), matches = make("span.faint");
  const choice = make("select", { "aria-label": "What to show" }, ...views.map(([name]) => make("option", {}, name)));
  choice.onchange = () => gantt.show(views[choice.selectedIndex][1]());
  const search = make("input", { type: "search", placeholder: "Find a name", "aria-label": "Find a name" });
  search.oninput = () => { const found = gantt.find(search.value); matches.textContent = search.value && `${found} found`; };
  const button = (text, label, action) => Object.assign(make("button", { "aria-label": label, title: label }, text), { onclick: action });
  const controls = make("div.controls", {}, choice,
    make("span", {}, button("+", "Zoom in", () => gantt.zoom(2)), " ", button("−", "Zoom out", () => gantt.zoom(0.5)), " ", button("All", "Show all", () => gantt.view(...gantt.extent))),
    search, matches);
  if (chart.Variables.some((v) => v.Critical)) controls.append(make("span", {}, make("span.swatch"), "critical chain"));
  const base = chart.Base ? `The axis counts from ${chart.Base}. ` : "";
  main.append(make("h2", {}, chart.Resources ? "Schedule" : "Variables on a time line"), controls, frame,
    make("p.faint", {}, `${base}Drag to move. Double-click, or turn the wheel with Ctrl held, to zoom.`));
  choice.onchange();
}

