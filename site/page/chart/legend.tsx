import type { Layer } from "./layers.ts";
import type { Scene } from "./plot.ts";
import type { Color } from "./theme.ts";

export interface LegendEntry {
  label: string;
  kind: Layer["kind"] | "band" | "tick" | "pointer";
  color: Color;
}

export function legendOf({ layers, marks, y: { range } }: Scene): LegendEntry[] {
  const isBeyond = (value: number) => value < range[0] || value > range[1];
  const isCut = layers.some(({ kind, y }) => kind === "dots" && Array.from(y).some(isBeyond));
  const entries = [...layers]
    .reverse()
    .flatMap(({ label, kind, color, bandLabel }): LegendEntry[] => [
      { label, kind, color },
      ...(bandLabel ? [{ label: bandLabel, kind: "band" as const, color }] : []),
    ]);
  const minor = marks.find(({ isMinor }) => isMinor);
  if (minor) entries.push({ label: minor.label, kind: "pointer", color: "event" });
  if (isCut) entries.push({ label: "Off the scale", kind: "tick", color: "raw" });
  return entries;
}

export function Swatch({ kind, color }: Omit<LegendEntry, "label">) {
  return <i class={`swatch ${kind}`} style={{ color: `var(--${color})` }} />;
}
