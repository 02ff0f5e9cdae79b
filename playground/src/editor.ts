// CodeMirror, with hm's diagnostics and its types on hover.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, StreamLanguage, syntaxHighlighting, type StreamParser } from "@codemirror/language";
import { oCaml, sml } from "@codemirror/legacy-modes/mode/mllike";
import { scheme } from "@codemirror/legacy-modes/mode/scheme";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment, StateEffect, StateField } from "@codemirror/state";
import { activateHover, Decoration, EditorView, highlightSpecialChars, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { element, prose } from "../../hm/explanation/page/stepper.js";
import type { Answers, Fix, Problem, Range } from "./engine";

const plain = simpleMode({
  start: [
    { regex: /%.*|\/\*.*?\*\//, token: "comment" },
    { regex: /(?:let|letrec|in|proc|lambda|if|then|else|begin|end|set)\b|λ/, token: "keyword" },
    { regex: /\d+/, token: "number" },
    { regex: /\w+/, token: "variable" },
  ],
});
const COLOURS: Record<string, StreamParser<unknown> | undefined> = { ml: oCaml, sml, plai: scheme };

const loading = Annotation.define<true>(); // marks a change that the visitor did not type
const pointing = StateEffect.define<Range | undefined>();
const pointed = StateField.define({
  create: () => Decoration.none,
  update(marks, { effects, docChanged, newDoc }) {
    const effect = effects.find((each) => each.is(pointing));
    if (!effect) return docChanged ? Decoration.none : marks;
    const range: Range | undefined = effect.value;
    const isThere = range && range.from < range.to && range.to <= newDoc.length;
    return Decoration.set(isThere ? [Decoration.mark({ class: "pointed" }).range(range.from, range.to)] : []);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();
  private syntax = "";

  constructor(parent: HTMLElement, onChange: () => void, hover: (offset: number) => Promise<Answers["hover"] | undefined>) {
    const types = hoverTooltip(
      async (_, offset, side) => {
        const found = await hover(side < 0 ? offset - 1 : offset);
        const create = () => ({ dom: element("div", { className: "hover" }, found?.text ?? "") });
        return found ? { pos: found.from, end: found.to, create } : null;
      },
      { hideOnChange: true },
    );
    const showType = (view: EditorView): boolean => (activateHover(view, view.state.selection.main.head, 1), true);
    const extensions = [
      [lineNumbers(), history(), bracketMatching(), highlightSpecialChars(), syntaxHighlighting(classHighlighter)],
      keymap.of([{ key: "Mod-i", run: showType, preventDefault: true }, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.domEventHandlers({ touchend: (_, view) => void setTimeout(() => showType(view), 100) }),
      EditorView.updateListener.of((update) => update.docChanged && !update.transactions[0].annotation(loading) && onChange()),
      [types, pointed, EditorView.lineWrapping, this.language.of([])],
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get cursor(): number {
    return this.view.state.selection.main.head;
  }

  load(text: string, cursor: number): void {
    const insert = this.view.state.toText(text);
    const selection = { anchor: Math.min(cursor, insert.length) };
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert }, selection, annotations: loading.of(true) });
  }

  /** Lights up a stretch of the text, or none. */
  point(range?: Range): void {
    this.view.dispatch({ effects: pointing.of(range) });
    if (range && !this.view.hasFocus) this.view.dispatch({ effects: EditorView.scrollIntoView(Math.min(range.from, this.text.length)) });
  }

  select({ from, to }: Range): void {
    if (to <= this.text.length) this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  /** A fix is for the text that was checked, and does nothing to any other. */
  apply(fix: Fix, checked: string): void {
    if (checked === this.text) this.view.dispatch({ changes: fix.changes });
    this.view.focus();
  }

  mark(problems: Problem[], syntax: string): void {
    const text = this.text;
    const diagnostics = problems.map((problem) => ({
      ...problem,
      renderMessage: () => element("span", {}, ...prose(problem.message)),
      actions: problem.fixes.map((fix) => ({ name: fix.message.replaceAll("`", ""), apply: () => this.apply(fix, text) })),
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
    if (syntax === this.syntax) return;
    this.syntax = syntax;
    this.view.dispatch({ effects: this.language.reconfigure(StreamLanguage.define(COLOURS[syntax] ?? plain)) });
  }
}
