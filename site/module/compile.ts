/** The wasm binary, plain or gzipped, or where to get it. In Node a string may be a path. */
export type WasmSource = string | URL | Response | Blob | BufferSource | WebAssembly.Module;

/** Compiles the wasm binary, whatever content type its host gives it. */
export async function compile(source: WasmSource): Promise<WebAssembly.Module> {
  if (typeof WebAssembly === "undefined") {
    throw new Error("clockfit needs WebAssembly, which is missing or switched off here");
  }
  if (source instanceof WebAssembly.Module) return source;
  const response = await responseFor(source);
  if (!response.ok) throw new Error(`could not load ${response.url}: the server answered ${response.status}`);
  if (response.headers.get("Content-Type") === "application/wasm")
    return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await unpack(await response.arrayBuffer(), response.url || "the wasm option"));
}

async function responseFor(source: string | URL | Response | BodyInit): Promise<Response> {
  if (source instanceof Response) return source;
  if (typeof source !== "string" && !(source instanceof URL)) return new Response(source);
  try {
    return isNodeFile(source) ? new Response(await readNodeFile(source)) : await fetch(source);
  } catch (cause) {
    throw new Error(`could not load ${String(source).slice(0, 200)}: ${(cause as Error).message}`, { cause });
  }
}

function isNodeFile(source: string | URL): boolean {
  const { process } = globalThis as { process?: { versions?: { node?: string } } };
  return Boolean(process?.versions?.node) && !/^(https?|data|blob):/.test(String(source));
}

async function readNodeFile(source: string | URL): Promise<BodyInit> {
  // Named by a variable, so that bundlers for browsers do not look for it.
  const name = "node:fs/promises";
  const { readFile } = await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
  return readFile(String(source).startsWith("file:") ? new URL(source) : source);
}

async function unpack(bytes: ArrayBuffer, origin: string): Promise<ArrayBuffer> {
  const startsWith = (magic: string) =>
    String.fromCharCode(...new Uint8Array(bytes.slice(0, magic.length))) === magic;
  if (startsWith("\0asm")) return bytes;
  if (!startsWith("\x1f\x8b")) throw new Error(`${origin.slice(0, 200)} is not a WebAssembly binary`);
  return new Response(new Response(bytes).body?.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}
