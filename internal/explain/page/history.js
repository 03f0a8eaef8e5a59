// The best value of an objective and its proved bound, over time.

/**
 * @param {Element} main
 * @param {{Name: string}} objective
 * @param {{Seconds: number, Best: ?number, Bound: ?number}[]} points
 * @param {number} seconds the length of the check
 */
function addHistory(main, objective, points, seconds) {
  // The first guesses are far off, and would flatten the rest. They run off the chart.
  const settled = points.slice(Math.max(0, points.findLastIndex((p) => p.Seconds < points[0].Seconds + (seconds - points[0].Seconds) / 25)));
  const values = (settled.length > 3 ? settled : points).flatMap((p) => [p.Best, p.Bound]).filter((value) => value !== null);
  if (!values.length) return;
  const lowest = values.reduce((a, b) => Math.min(a, b)), highest = values.reduce((a, b) => Math.max(a, b));
  const margin = Math.max((highest - lowest) / 10 || 1, Math.abs(highest) / 1e12), low = lowest - margin, high = highest + margin;
  const frame = make("div.frame");
  const draw = () => {
    const levels = ticks(low, high, 6), left = 16 + 7 * Math.max(...levels.map((level) => String(level).length));
    const width = frame.clientWidth, height = 220, bottom = height - 26;
    const x = (time) => left + (time / seconds) * (width - left - 24), y = (value) => bottom * (1 - Math.max(0, Math.min((value - low) / (high - low), 1)));
    const svg = make("svg:svg", { width, height, role: "img", "aria-label": "The best value and the bound over time" });
    for (const level of levels) {
      svg.append(make("svg:line.grid", { x1: left, x2: x(seconds), y1: y(level), y2: y(level) }),
        make("svg:text.tick", { x: left - 6, y: Math.max(12, y(level) + 4), "text-anchor": "end" }, level));
    }
    for (const time of ticks(0, seconds, Math.floor(width / 100))) {
      svg.append(make("svg:text.tick", { x: x(time), y: height - 8, "text-anchor": "middle" }, `${time} s`));
    }
    for (const series of ["Best", "Bound"]) {
      const steps = points.filter((p) => p[series] !== null).map((p, i) => (i ? `H${x(p.Seconds)}V${y(p[series])}` : `M${x(p.Seconds)} ${y(p[series])}`));
      if (steps.length) svg.append(make(`svg:path.${series.toLowerCase()}`, { d: `${steps.join("")}H${x(seconds) + 4}` }));
    }
    svg.onpointermove = (event) => {
      const p = points.findLast((q) => x(q.Seconds) <= event.offsetX);
      showTip(event, p ? `from ${p.Seconds.toFixed(3)} s\nbest ${p.Best ?? "none"}\nbound ${p.Bound ?? "none"}` : "");
    };
    svg.onpointerleave = (event) => showTip(event, "");
    frame.replaceChildren(svg);
  };
  main.append(make("h2", {}, `Objective ${objective.Name} over time`), make("p", {}, make("span.key.best", {}, "━ best value"), make("span.key.bound", {}, "╍ proved bound")), frame);
  addEventListener("resize", draw);
  draw();
}

