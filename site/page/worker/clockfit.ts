import { type Catalog, type Clockfit, load } from "../../module/index.ts";

/** This worker's instance of the module. The page sends no other task until `start` has finished. */
export let clockfit: Clockfit;

export async function start(wasm: WebAssembly.Module): Promise<Catalog> {
  clockfit = await load({ wasm });
  const { formats, methods, presets, laws, studies } = clockfit;
  return { formats, methods, presets, laws, studies };
}
