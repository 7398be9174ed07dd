import { XzReadableStream } from "xz-decompress";

/** Fetches, unpacks and compiles the wasm binary, all as one stream. The host's content type plays no part. */
export async function compile(url: string): Promise<WebAssembly.Module> {
  try {
    const { ok, status, body } = await fetch(url);
    if (!ok || !body) throw new Error(`the server answered ${status}`);
    const headers = { "Content-Type": "application/wasm" };
    return await WebAssembly.compileStreaming(new Response(new XzReadableStream(body), { headers }));
  } catch (cause) {
    const reason = (cause as Error).message;
    throw new Error(`the page could not load its file clockfit.wasm.xz (${reason}): try again`, { cause });
  }
}
