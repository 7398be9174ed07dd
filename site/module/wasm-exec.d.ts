/** Go's wasm_exec.js, which scripts/bundle.js wraps so that it leaves the real global object alone. */
declare module "go:wasm_exec" {
  export interface Go {
    importObject: WebAssembly.Imports;
    exited: boolean;
    run(instance: WebAssembly.Instance): Promise<void>;
  }

  /** Runs wasm_exec.js with `scope` as its global object, and as that of the Go program. */
  export default function install(scope: object): new () => Go;
}
