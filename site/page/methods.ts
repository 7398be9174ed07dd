import type { Method } from "../module/index.ts";

/** What each method is, in a few words. */
export const methods: Record<Method, string> = {
  auto: "for real clocks",
  map: "the paper’s model, exact",
  fge: "the paper’s printed formula",
  ml: "constant offset",
  raw: "each exchange alone",
};

export const methodNames = Object.keys(methods) as Method[];

export const paperMethods: Method[] = ["map", "fge", "ml"];
