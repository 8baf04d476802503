// Builds public/site from public/page and the two programs that the Makefile has compiled into .cache/wasm.
// The site is index.html, offline.js, and one folder named by the hash of what it holds.
import { build } from "esbuild";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { joinSegments } from "./segments.js";

const [page, thumbnails, wasm, site] = ["public/page", "public/examples/thumbnails", ".cache/wasm", "public/site"];
const [solver, view] = ["solver", "view"].map((name) => joinSegments(readFileSync(`${wasm}/${name}.wasm`)));
const sizes = { solver: solver.length, view: view.length };

async function bundle(entries, known) {
  const { outputFiles } = await build({
    entryPoints: entries.map((name) => join(page, name)),
    entryNames: "[name]", assetNames: "[name]", outdir: site, write: false,
    bundle: true, minify: true, format: "esm", target: "es2022",
    alias: { "go-runtime": resolve(wasm, "wasm_exec.js") },
    loader: { ".woff2": "file" },
    define: { BUILD: JSON.stringify(known) },
  });
  return outputFiles.map(({ path, contents }) => [basename(path), contents]);
}

/** The licence of each package that the page is made with. */
function licences() {
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
  const shipped = Object.keys(packages).filter((path) => path && !packages[path].dev);
  return shipped.map((path) => `${path.replace("node_modules/", "")}\n\n${readFileSync(join(path, "LICENSE"), "utf8")}`).join("\n\n");
}

const copied = [
  `${page}/frame.html`, `${page}/icon.svg`,
  ...readdirSync(thumbnails).map((name) => join(thumbnails, name)),
];
const files = new Map([
  ...await bundle(["main.ts", "worker.ts", "frame.ts", "style/fonts.css"], { sizes }),
  ...copied.map((path) => [basename(path), readFileSync(path)]),
  ["solver.wasm", solver], ["view.wasm", view], ["licences.txt", licences()],
]);
const index = readFileSync(`${page}/index.html`, "utf8");
const folder = [index, ...files.values()].reduce((hash, content) => hash.update(content), createHash("sha256")).digest("hex").slice(0, 12);

for (const name of readdirSync(site)) if (name !== ".gitkeep") rmSync(join(site, name), { recursive: true });
mkdirSync(join(site, folder));
for (const [name, content] of files) writeFileSync(join(site, folder, name), content);
for (const [name, content] of await bundle(["offline.ts"], { folder, files: [...files.keys()] })) writeFileSync(join(site, name), content);
writeFileSync(join(site, "index.html"), index.replaceAll("FOLDER", folder));
