let scriptUrl: string | undefined;

/**
 * Starts page/worker.ts, in which `WASM_URL` is absolute.
 * Only a Blob worker starts on file://, and only a Blob worker inherits the page's security policy.
 */
export function startWorker(): Worker {
  if (!scriptUrl) {
    const preamble = `self.WASM_URL = ${JSON.stringify(new URL(WASM_URL, document.baseURI))};\n`;
    scriptUrl = URL.createObjectURL(new Blob([preamble, WORKER_SOURCE], { type: "text/javascript" }));
  }
  return new Worker(scriptUrl);
}
