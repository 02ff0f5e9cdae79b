// Keeps the controls, the link and the answer in step with each other.
import { element, stepper } from "../../hm/explanation/page/stepper.js";
import { Editor } from "./editor";
import { Engine, type Answers, type Question, type Status } from "./engine";
import EXAMPLES from "./examples.json";
import { BLANK, fragment, MODES, opened, SYNTAXES, type State, type View } from "./link";
import { checked, compared } from "./views";

const PAUSE = 150; // ms without a key, before the text is checked
const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const [output, guide, status] = ["output", "guide", "status"].map((id) => byId(id));
const [syntax, mode] = ["syntax", "mode"].map((id) => byId<HTMLSelectElement>(id));
const [stop, progress] = [byId<HTMLButtonElement>("stop"), byId<HTMLProgressElement>("progress")];
const tabs = [...byId("views").querySelectorAll("button")];

let [view, step, turn, timer]: [View, number, number, number | undefined] = ["check", 1, 0, undefined];
const engine = new Engine(showStatus);
const editor = new Editor(byId("editor"), edited, async (offset) => (await engine.ask("hover", { ...question(), offset })).value);
const examples = EXAMPLES.map((example) => {
  const onclick = (): void => load({ ...BLANK, program: example.program, view: example.view as View });
  return element("button", { onclick }, example.title);
});

function showStatus(now: Status): void {
  progress.hidden = typeof now === "string";
  if (typeof now !== "string") progress.value = now.loading;
  stop.disabled = now !== "busy";
  status.textContent = typeof now === "string" ? { busy: "Working", idle: "", failed: "Could not load" }[now] : "Loading Python";
}

function question(): Question {
  const character = parseFloat(getComputedStyle(document.documentElement).fontSize) * (innerWidth > 800 ? 0.53 : 0.46);
  const columns = Math.max(40, Math.floor((output.clientWidth - 50) / character));
  return { text: editor.text, syntax: syntax.value, mode: mode.value, offset: editor.cursor, columns };
}

function remember(): void {
  const cursor = view === "explain" ? editor.cursor : 0;
  history.replaceState(null, "", fragment({ program: editor.text, syntax: syntax.value, mode: mode.value, view, step, cursor }));
}

/** A program runs only when asked to, so an edit goes back to its types. */
function edited(): void {
  [view, step] = [view === "run" ? "check" : view, 1];
  turn += 1;
  output.ariaBusy = "true";
  clearTimeout(timer);
  timer = window.setTimeout(refresh, PAUSE);
}

async function refresh(): Promise<void> {
  clearTimeout(timer);
  const own = (turn += 1);
  const example = EXAMPLES.findIndex((each) => each.program === editor.text && each.view === view);
  document.body.dataset.view = view;
  tabs.forEach((tab) => (tab.ariaPressed = `${tab.value === view}`));
  examples.forEach((button, i) => (button.ariaPressed = `${i === example}`));
  guide.textContent = EXAMPLES[example]?.guide ?? "";
  output.ariaBusy = "true";
  remember();
  const asked = question();

  async function ask<Kind extends View>(kind: Kind, show: (value: Answers[Kind]) => void): Promise<void> {
    const { value, refusal } = await engine.ask(kind, asked);
    if (own !== turn) return;
    if (value !== undefined) show(value);
    if (kind !== view) return;
    if (refusal) output.replaceChildren(element("pre", { className: "error" }, refusal));
    output.ariaBusy = "false";
  }

  await ask("check", (value) => {
    editor.mark(value.problems, value.syntax);
    syntax.options[0].text = syntax.value ? "any" : `any (${value.syntax})`;
    if (view === "check") output.replaceChildren(...checked(value, (fix) => editor.apply(fix, asked.text)));
  });
  if (own !== turn) return;
  if (view === "compare") await ask(view, (value) => output.replaceChildren(...compared(value)));
  else if (view === "run") await ask(view, (value) => output.replaceChildren(element("pre", {}, value)));
  else if (view === "explain") await ask(view, (value) => stepper(output, value, step - 1, stepped));
}

function stepped(index: number): void {
  step = index + 1;
  clearTimeout(timer); // browsers limit how often the address may change
  timer = window.setTimeout(remember, PAUSE);
}

function load(state: State): void {
  editor.load(state.program, state.cursor);
  [syntax.value, mode.value, view, step] = [state.syntax, state.mode, state.view, state.step];
  void refresh();
}

function follow(): void {
  const state = location.hash.length > 1 ? opened(location.hash) : { ...BLANK, program: EXAMPLES[0].program };
  if (typeof state !== "string") return load(state);
  guide.textContent = state;
  showStatus("idle");
}

async function share(): Promise<void> {
  remember();
  try {
    await navigator.clipboard.writeText(location.href);
    status.textContent = "Copied";
  } catch {
    status.textContent = "Copy it from the address bar";
  }
}

syntax.append(...SYNTAXES.map((name) => element("option", {}, name)));
mode.append(...MODES.map((name) => element("option", { selected: name === BLANK.mode }, name)));
byId("examples").append(...examples);
for (const tab of tabs) {
  tab.onclick = () => {
    view = tab.value as View;
    void refresh();
  };
}
syntax.onchange = mode.onchange = refresh;
stop.onclick = () => engine.stop();
byId("share").onclick = share;
window.onhashchange = follow;
follow();
