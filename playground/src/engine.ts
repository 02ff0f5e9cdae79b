// The page's side of the worker: one question at a time, and a new worker when one dies.
import type { Scenes } from "../../hm/explanation/page/stepper.js";

export type Report = { progress: number } | { ready: true } | { failure: string } | { printed: string } | { answer: string };
export interface Range { from: number; to: number }
export interface Fix { message: string; changes: (Range & { insert: string })[] }
export interface Remark extends Range { quote: string; message: string }
export interface Problem extends Remark { severity: "error" | "warning"; labels: Remark[]; notes: string[]; fixes: Fix[] }
export interface Question { text: string; syntax: string; mode: string; algorithm: string; guess: string; offset: number }

export interface Answers {
  check: { syntax: string; types: string; problems: Problem[]; isIllTyped: boolean };
  hover: (Range & { text: string }) | null;
  compare: { rows: string[][]; schemes: string[][]; reasons: string[]; problems: Problem[] };
  run: { summary: string; problems: Problem[] };
  explain: Scenes;
  unify: { said: string[]; answer: string; moves: string[][] };
  guess: { verdict: string; said: string[]; sides: [string, boolean][][] };
}

/** It has no field if a newer question of its kind took its place. A `refusal` is not hm's own. */
export interface Reply<T> { value?: T; problems?: Problem[]; refusal?: string }
interface Waiting { kind: string; question: Question; onPrint?: (text: string) => void; resolve: (reply: Reply<never>) => void }
export type Status = { loading: number } | "busy" | "idle" | "failed";

export class Engine {
  private worker?: Worker;
  private ready = false;
  private hasAnswered = false; // the first answer loads a grammar, so it is a part of loading
  private asked?: Waiting;
  private waiting: Waiting[] = [];

  constructor(private readonly onStatus: (status: Status) => void) {}

  ask<Kind extends keyof Answers>(kind: Kind, question: Question, onPrint?: (text: string) => void): Promise<Reply<Answers[Kind]>> {
    if (!this.worker) this.start();
    for (const stale of this.waiting.filter((each) => each.kind === kind)) stale.resolve({});
    return new Promise((resolve) => {
      this.waiting = [...this.waiting.filter((each) => each.kind !== kind), { kind, question, onPrint, resolve }];
      this.next();
    });
  }

  /** Ends what is running. The questions behind it go to the next worker. */
  stop(refusal = "Stopped."): void {
    this.worker?.terminate();
    this.asked?.resolve({ refusal });
    this.start();
  }

  private start(): void {
    [this.ready, this.hasAnswered, this.asked] = [false, false, undefined];
    this.onStatus({ loading: 0 });
    this.worker = new Worker("worker.js", { type: "module" });
    this.worker.onmessage = (event: MessageEvent<Report>) => this.hear(event.data);
    this.worker.onerror = (event) => {
      event.preventDefault();
      if (this.ready) this.stop("This was too much for hm in a browser. The hm command may manage it.");
      else this.hear({ failure: event.message ?? "worker.js is missing" });
    };
  }

  private hear(report: Report): void {
    if ("progress" in report) return this.onStatus({ loading: report.progress });
    if ("printed" in report) return this.asked?.onPrint?.(report.printed);
    if ("failure" in report) {
      this.worker?.terminate();
      this.worker = undefined;
      for (const each of this.waiting.splice(0)) each.resolve({ refusal: `hm could not be loaded: ${report.failure}` });
      return this.onStatus("failed");
    }
    if ("answer" in report) this.asked?.resolve(JSON.parse(report.answer));
    [this.ready, this.hasAnswered, this.asked] = [true, "answer" in report, undefined];
    this.next();
  }

  private next(): void {
    if (!this.ready || this.asked) return;
    this.asked = this.waiting.shift();
    this.onStatus(!this.asked ? "idle" : this.hasAnswered || this.asked.kind !== "check" ? "busy" : { loading: 0.95 });
    if (this.asked) this.worker?.postMessage(JSON.stringify({ kind: this.asked.kind, ...this.asked.question }));
  }
}
