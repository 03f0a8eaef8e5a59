// A conflict as a graph of its variables.

/**
 * @typedef {{Name: string, Part: number, x: number, y: number}} Vertex
 * @typedef {{From: number, To: number, Part: number, Kind: number, Gap: string}} Link
 */

const Kind = { order: 0, between: 1, uses: 2 };

/** Puts the nodes on a circle of radius 1. @param {Vertex[]} nodes */
function layRing(nodes) {
  nodes.forEach((node, i) => {
    const angle = (2 * Math.PI * i) / nodes.length;
    Object.assign(node, { x: -Math.cos(angle), y: -Math.sin(angle) });
  });
}

/** Winds a long cycle to and fro, and returns its rows. @param {Vertex[]} nodes @param {number} columns @returns {number} */
function laySnake(nodes, columns) {
  const rows = Math.ceil(nodes.length / columns);
  nodes.forEach((node, i) => {
    const row = Math.floor(i / columns);
    Object.assign(node, { x: (row % 2 ? -1 : 1) * ((2 * (i % columns)) / (columns - 1) - 1), y: (2 * row) / (rows - 1) - 1 });
  });
  return rows;
}

/** Lets time run from left to right, if arrows order most of the nodes. @param {Vertex[]} nodes @param {Link[]} links @returns {boolean} */
function layInTime(nodes, links) {
  const arrows = links.filter((link) => link.Kind === Kind.order && !link.Gap.includes("-")), ranks = nodes.map(() => 0);
  if (new Set(arrows.flatMap((link) => [link.From, link.To])).size < 0.8 * nodes.length) return false;
  for (let round = 0, moved = true; moved; round++) {
    if (round > nodes.length) return false;
    moved = arrows.filter((link) => ranks[link.To] <= ranks[link.From] && (ranks[link.To] = ranks[link.From] + 1)).length > 0;
  }
  const last = Math.max(...ranks);
  if (last > 3 * Math.sqrt(nodes.length) || last < Math.sqrt(nodes.length) / 3) return false;
  for (let rank = 0; rank <= last; rank++) {
    const column = nodes.filter((_, i) => ranks[i] === rank);
    column.forEach((node, i) => Object.assign(node, { x: (2 * rank) / last - 1, y: column.length > 1 ? (2 * i) / (column.length - 1) - 1 : 0 }));
  }
  return true;
}

/** Fruchterman and Reingold's forces, from the circle into the same square. @param {Vertex[]} nodes @param {Link[]} links */
function relax(nodes, links) {
  const rounds = Math.min(300, 3e7 / nodes.length ** 2), ideal = 2 / Math.sqrt(nodes.length);
  for (let round = 0; round < rounds; round++) {
    const moves = nodes.map((node) => [-node.x, -node.y]);
    const push = (i, j, strength) => {
      const dx = nodes[i].x - nodes[j].x, dy = nodes[i].y - nodes[j].y, force = strength(Math.sqrt(dx * dx + dy * dy) + 1e-6);
      moves[i][0] += dx * force; moves[i][1] += dy * force;
      moves[j][0] -= dx * force; moves[j][1] -= dy * force;
    };
    const repel = (distance) => (ideal / distance) ** 2, attract = (distance) => -distance / ideal;
    for (let i = 0; i < nodes.length; i++) for (let j = 0; j < i; j++) push(i, j, repel);
    for (const link of links) push(link.From, link.To, attract);
    nodes.forEach((node, i) => {
      const step = Math.min(1, (0.2 * (1 - round / rounds)) / Math.hypot(...moves[i]));
      node.x += moves[i][0] * step;
      node.y += moves[i][1] * step;
    });
  }
  for (const axis of ["x", "y"]) {
    const low = Math.min(...nodes.map((node) => node[axis])), span = Math.max(...nodes.map((node) => node[axis])) - low;
    for (const node of nodes) node[axis] = span > 0.01 ? (2 * (node[axis] - low)) / span - 1 : 0;
  }
}

/** @param {Vertex} a @param {Vertex} b @param {number} bend 0 for a straight line @returns {{d: string, x: number, y: number}} a curve, and its middle */
function curve(a, b, bend) {
  const length = Math.hypot(b.x - a.x, b.y - a.y) || 1, dx = (b.x - a.x) / length, dy = (b.y - a.y) / length;
  const offset = bend * Math.min(8 + length / 16, 36), x = (a.x + b.x) / 2 + dy * offset, y = (a.y + b.y) / 2 - dx * offset;
  return { d: `M${a.x} ${a.y}Q${x + dy * offset} ${y - dx * offset} ${b.x - 6 * dx} ${b.y - 6 * dy}`, x, y };
}

/** @param {Element} main @param {{Nodes: Vertex[], Links: ?Link[], Ring: boolean, Whole: boolean}} graph @param {Object[]} quotes */
function addGraph(main, graph, quotes) {
  const nodes = graph.Nodes, links = graph.Links ?? [], frame = make("div.frame.graph");
  const kinds = Object.keys(Kind).map((name, kind) => ({ name, used: links.some((link) => link.Kind === kind) }));
  const legend = ["An arrow from a to b with the number n says a + n ≤ b.", "A dashed line is another constraint on two variables.", "A square is a constraint on the variables that it is tied to."];
  const notes = legend.filter((_, kind) => kinds[kind].used).concat(graph.Whole ? [] : ["The drawing has only the first part of the conflict."]);
  main.append(make("h2", {}, "The conflict as a graph"), make("p.faint", {}, notes.join(" ")), frame);

  layRing(nodes);
  if (!graph.Ring && nodes.length > 3 && !layInTime(nodes, links)) relax(nodes, links);
  const needed = graph.Ring ? 0 : 90 * Math.sqrt(nodes.length), width = Math.max(needed, Math.min(frame.clientWidth - 16, 480 + 24 * nodes.length));
  const winds = graph.Ring && nodes.length > Math.max(8, width / 40);
  const height = winds ? 20 + 64 * laySnake(nodes, Math.max(2, Math.floor(width / 100))) : Math.max(needed * 0.8, Math.min(width, 160 + 40 * nodes.length, 560));
  for (const node of nodes) Object.assign(node, { x: width / 2 + node.x * (width / 2 - 50), y: height / 2 + node.y * (height / 2 - 40) });

  const arrow = make("svg:marker", { id: "arrow", viewBox: "0 0 10 10", refX: 9, refY: 5, markerWidth: 11, markerHeight: 11, markerUnits: "userSpaceOnUse", orient: "auto" }, make("svg:path", { d: "M0 0L10 5L0 10z" }));
  const svg = make("svg:svg", { width, height, role: "img", "aria-label": "The conflict" }, arrow), labels = make("svg:g"), drawn = new Map();
  for (const link of links) {
    const ends = `${link.From} ${link.To}`, bend = link.Kind === Kind.uses || (winds && link.To > 0) ? 0 : 1 + (drawn.get(ends) ?? 0);
    drawn.set(ends, (drawn.get(ends) ?? 0) + 1);
    const { d, x, y } = curve(nodes[link.From], nodes[link.To], bend);
    const path = svg.appendChild(make(`svg:path.link.${graph.Ring ? "ring" : kinds[link.Kind].name}`, { d, "data-part": link.Part }));
    if (link.Kind !== Kind.order) continue;
    path.setAttribute("marker-end", "url(#arrow)");
    labels.append(make("svg:text.tick", { x, y: y + (!winds ? 4 : nodes[link.From].y === nodes[link.To].y ? 14 : -6) }, link.Gap));
  }
  for (const node of nodes) {
    svg.append(node.Name ? make("svg:circle", { cx: node.x, cy: node.y, r: 4 }) : make("svg:rect", { x: node.x - 6, y: node.y - 6, width: 12, height: 12, "data-part": node.Part }));
    const name = node.Name.length > 24 ? node.Name.slice(0, 23) + "…" : node.Name, half = 4 * name.length;
    labels.append(make("svg:text", { x: Math.max(half, Math.min(node.x, width - half)), y: node.y + (!winds && node.y > height / 2 + 1 ? 20 : -11), "font-weight": 600 }, name));
  }
  svg.append(labels);
  frame.append(svg);
  frame.scrollTo(nodes[0].x - frame.clientWidth / 2, nodes[0].y - frame.clientHeight / 2);

  // An assertion and its lines light up together.
  const byPart = new Map(quotes.map((quote) => [String(quote.Part), quote]));
  main.addEventListener("pointerover", (event) => {
    const part = event.target.closest("[data-part]")?.dataset.part, quote = svg.contains(event.target) && byPart.get(part);
    for (const element of main.querySelectorAll(".lit")) element.classList.remove("lit");
    for (const element of main.querySelectorAll(`[data-part="${part}"]`)) element.classList.add("lit");
    showTip(event, quote ? `${quote.Line}:${quote.Column} ${quote.Text}` : "");
  });
}

