// Runs the real hm under Pyodide. Each message is a question for bridge.py.
import type * as Pyodide from "pyodide";
import type { Report } from "./engine";

declare const DOWNLOADS: [file: string, bytes: number][];

const report = (message: Report): void => postMessage(message);
const beside = (file: string): string => new URL(file, import.meta.url).href;

/** Fetches everything first, to count the bytes. Pyodide then finds its files in the cache. */
async function download(): Promise<Map<string, Blob>> {
  const total = DOWNLOADS.reduce((sum, [, bytes]) => sum + bytes, 0);
  let loaded = 0;
  const fetched = DOWNLOADS.map(async ([file]): Promise<[string, Blob]> => {
    const response = await fetch(beside(file));
    if (!response.ok || !response.body) throw new Error(`${file}: ${response.status}`);
    const counter = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, next) {
        report({ progress: (0.6 * (loaded += chunk.length)) / total });
        next.enqueue(chunk);
      },
    });
    return [file, await new Response(response.body.pipeThrough(counter)).blob()];
  });
  return new Map(await Promise.all(fetched));
}

try {
  const files = await download();
  const { loadPyodide } = (await import(beside("pyodide.mjs"))) as typeof Pyodide;
  const python = await loadPyodide({ indexURL: beside(".") });
  report({ progress: 0.8 }); // the rest of the bar is for starting Python, hm, and the first check
  python.unpackArchive(await new Response(files.get("hm.zip")).arrayBuffer(), "zip", { extractDir: "/app" });
  const answer = python.runPython("import sys; sys.path.insert(0, '/app'); import bridge; bridge.answer");
  // An exception here is the end of this worker: the page hears of it, and starts another.
  onmessage = (event: MessageEvent<string>) => report({ answer: answer(event.data, (printed: string) => report({ printed })) });
  report({ ready: true });
} catch (error) {
  report({ failure: String(error) });
}
