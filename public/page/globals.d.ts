// From Go's wasm_exec.js.
declare class Go {
  env: Record<string, string>;
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

// Filled in by build.js.
declare const BUILD: { folder: string; files: string[]; sizes: { solver: number; view: number } };

declare module "go-runtime";
declare module "*.css";
