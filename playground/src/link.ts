// A link's fragment. Links are published, so every version must go on opening: see docs/playground.md.

export const VIEWS = ["check", "compare", "explain", "run", "guess", "unify"] as const;
export type View = (typeof VIEWS)[number];
export interface State { program: string; syntax: string; mode: string; algorithm: string; view: View; step: number; cursor: number; embed: number }

declare const CHOICES: { syntaxes: string[]; modes: string[]; algorithms: string[] };
export const { syntaxes: SYNTAXES, modes: MODES, algorithms: ALGORITHMS } = CHOICES;
export const BLANK: State = { program: "", syntax: "", mode: "poly", algorithm: "w", view: "check", step: 1, cursor: 0, embed: 0 };

export function fragment({ program, ...state }: State): string {
  const said = Object.entries(state).filter(([name, value]) => value !== BLANK[name as keyof State]);
  // The version is last, so that a link that was cut short is known to be.
  return `#${new URLSearchParams([...said.map(([name, value]) => [name, `${value}`]), ["program", program], ["v", "1"]])}`;
}

/** What a fragment holds, or a sentence on why it cannot be read. */
export function opened(hash: string): State | string {
  const fields = new URLSearchParams(hash.slice(1));
  const [version, program] = [fields.get("v"), fields.get("program")];
  if (version && version !== "1") return `This link has the format ${version}, which this playground does not know.`;
  if (!version || program === null) return "This link is not whole. It may have been cut short.";
  const isNumber = (value: string): boolean => /^\d{1,9}$/.test(value);
  const allowed: [keyof State, (value: string) => boolean][] = [
    ["syntax", (value) => ["", ...SYNTAXES].includes(value)],
    ["mode", (value) => MODES.includes(value)],
    ["algorithm", (value) => ALGORITHMS.includes(value)],
    ["view", (value) => VIEWS.some((view) => view === value)],
    ["step", isNumber],
    ["cursor", isNumber],
    ["embed", isNumber],
  ];
  const read = (name: keyof State): string => fields.get(name) ?? `${BLANK[name]}`;
  const wrong = allowed.find(([name, isAllowed]) => !isAllowed(read(name)));
  if (wrong) return `This link names the ${wrong[0]} “${read(wrong[0])}”, and there is none such.`;
  const choices = { syntax: read("syntax"), mode: read("mode"), algorithm: read("algorithm"), view: read("view") as View };
  return { program, ...choices, step: +read("step"), cursor: +read("cursor"), embed: +read("embed") };
}

/** The fragment of what the visitor last typed. A browser may refuse to keep it. */
export function saved(hash?: string): string {
  try {
    if (hash) localStorage.setItem(`hm ${location.pathname}`, hash);
    return localStorage.getItem(`hm ${location.pathname}`) ?? "";
  } catch {
    return "";
  }
}
