// Constants that scripts/page.js and startWorker fill in.

/** The bundled page/worker.ts. */
declare const WORKER_SOURCE: string;

/** Where the wasm binary is: a file beside the page, or a data URL in the single-file build. */
declare const WASM_URL: string;
