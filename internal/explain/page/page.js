// The frame of the page. Text from the data only ever becomes text nodes.

/**
 * @param {string} tag with a class after each dot; svg: makes it an SVG element
 * @param {Object<string, string|number>} [attributes]
 * @param {...(Node|string)} children
 * @returns {Element}
 */
function make(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.replace("svg:", "").split(".");
  const element = tag.startsWith("svg:") ? document.createElementNS("http://www.w3.org/2000/svg", name) : document.createElement(name);
  element.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

/** @param {MouseEvent} event @param {string} text empty to hide it */
function showTip(event, text) {
  const tip = document.getElementById("tip");
  tip.hidden = !text;
  tip.textContent = text;
  tip.style.left = "0";
  tip.style.left = Math.max(0, Math.min(event.clientX + 12, innerWidth - tip.offsetWidth - 20)) + "px";
  tip.style.top = Math.min(event.clientY + 16, innerHeight - tip.offsetHeight - 4) + "px";
}

/** @param {number} from @param {number} to @param {number} most @returns {number[]} round values in between */
function ticks(from, to, most) {
  const rough = (to - from) / Math.max(1, most);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.min(most + 1, Math.floor(to / step) - first + 1) }, (_, i) => Number(((first + i) * step).toPrecision(14)));
}

/** @param {number} n @param {string} noun @returns {string} */
function counted(n, noun) {
  return `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
}

/** @param {Element} main @param {{Title: string, Quotes: ?Object[], Lines: ?string[]}} section */
function addSection(main, section) {
  const columns = make("div.columns");
  if (section.Lines) columns.append(make("pre.frame", {}, section.Lines.join("\n")));
  if (section.Quotes) {
    const list = make("ol.frame"), batch = 2000;
    const addBatch = (first) => {
      for (const quote of section.Quotes.slice(first, first + batch)) {
        const note = quote.Note ? make("span.faint", {}, ` ${quote.Note}`) : "";
        list.append(make("li", { "data-part": quote.Part }, make("span.faint", {}, `${quote.Line}:${quote.Column}`), quote.Text, note));
      }
      if (first + batch >= section.Quotes.length) return;
      const more = list.appendChild(make("button", {}, `${section.Quotes.length - first - batch} more`));
      more.onclick = () => { more.remove(); addBatch(first + batch); };
    };
    addBatch(0);
    columns.append(list);
  }
  main.append(make("h2", {}, section.Title[0].toUpperCase() + section.Title.slice(1)), columns);
}

function buildPage() {
  const data = JSON.parse(document.getElementById("data").textContent), main = document.querySelector("main");
  const verdict = data.Verdict || "no check";
  document.title = `${data.File}: ${verdict}`;
  main.append(make("h1", {}, data.File, make(`span.verdict.${data.Verdict || "none"}`, {}, verdict)));
  if (!data.Verdict) return;
  const cause = data.Cause ? `Reason: ${data.Cause}. ` : "";
  main.append(make("p.faint", {}, `${cause}The check took ${data.Seconds.toFixed(data.Seconds < 1 ? 3 : 1)} s and ${counted(data.Conflicts, "conflict")}.`));
  for (const objective of data.Objectives ?? []) main.append(make("p", {}, `Objective ${objective.Name}: `, make("b", {}, objective.Value)));

  if (data.Chart) addGantt(main, data.Chart);
  else if (data.Verdict === "unknown") main.append(make("p", {}, "There is no model to show."));
  (data.Objectives ?? []).forEach((objective, goal) => addHistory(main, objective, (data.History ?? []).filter((p) => p.Goal === goal), data.Seconds));
  for (const section of data.Sections ?? []) addSection(main, section);
  if (data.Graph?.Nodes) addGraph(main, data.Graph, data.Sections[0].Quotes);
}

buildPage();
