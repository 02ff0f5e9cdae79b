// The part of build.py that needs Node: node bundle.js PYTHON_SOURCES OUT CHOICES
import { copyFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { loadPyodide } from "pyodide";

const [sources, out, choices] = process.argv.slice(2);
const runtime = ["pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json", "pyodide.mjs"];
for (const file of runtime) copyFileSync(join("node_modules/pyodide", file), join(out, file));
for (const file of ["index.html", "icon.svg"]) copyFileSync(join("src", file), join(out, file));

// Pyodide's own Python makes the bytecode, which saves each visitor a second or two.
const python = await loadPyodide();
python.mountNodeFS("/sources", sources);
python.runPython(`
import compileall, py_compile, shutil
unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
assert compileall.compile_dir("/sources", ddir="/app", quiet=1, invalidation_mode=unchecked)
shutil.make_archive("/hm", "zip", "/sources")
`);
writeFileSync(join(out, "hm.zip"), python.FS.readFile("/hm.zip"));

const sizes = [...runtime, "hm.zip"].map((file) => [file, statSync(join(out, file)).size]);
await build({
  entryPoints: ["src/main.ts", "src/worker.ts", "src/style.css"],
  outdir: out,
  bundle: true,
  minify: true,
  format: "esm",
  define: { CHOICES: choices, DOWNLOADS: JSON.stringify(sizes) },
});
