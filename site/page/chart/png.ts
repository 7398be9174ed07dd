import { drawPointer } from "./layers.ts";
import type { LegendEntry } from "./legend.tsx";
import { type Color, cssColor, font } from "./theme.ts";

interface Captions {
  title: string;
  x: string;
  y: string;
  legend: LegendEntry[];
}

const margin = 16;
const lineHeight = 20;
const swatchWidth = 16;

/** Frames a plot's canvas with the captions and legend that the page sets in HTML. */
export function chartImage(plot: HTMLCanvasElement, captions: Captions): Promise<Blob> {
  const { clientWidth: width, clientHeight: height } = plot;
  const ratio = plot.width / width;
  const canvas = document.createElement("canvas");
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.font = font(12);
  const legend = layOutLegend(context, captions.legend, width);
  const plotTop = margin + 2 * lineHeight;
  const legendTop = plotTop + height + 1.5 * lineHeight;
  canvas.width = (width + 2 * margin) * ratio;
  canvas.height = (legendTop + (legend.at(-1)?.top ?? 0) + lineHeight + margin / 2) * ratio;
  context.fillStyle = cssColor("surface");
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(ratio, ratio);
  context.translate(margin, 0);
  context.drawImage(plot, 0, plotTop, width, height);

  const write = (text: string, left: number, top: number, color: Color = "muted") => {
    context.fillStyle = cssColor(color);
    context.fillText(text, left, top + 14, width);
  };
  context.font = font(15, 600);
  write(captions.title, 0, margin, "ink");
  context.font = font(12);
  write(captions.y, 0, margin + lineHeight);
  write(captions.x, Math.max(0, (width - context.measureText(captions.x).width) / 2), plotTop + height);
  for (const entry of legend) {
    drawSwatch(context, entry, entry.left, legendTop + entry.top + lineHeight / 2);
    write(entry.label, entry.left + swatchWidth + 6, legendTop + entry.top);
  }
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error("The browser could not make the image.")),
    ),
  );
}

function layOutLegend(context: CanvasRenderingContext2D, entries: LegendEntry[], width: number) {
  let [left, top] = [0, 0];
  return entries.map((entry) => {
    const size = swatchWidth + 22 + context.measureText(entry.label).width;
    if (left > 0 && left + size > width) [left, top] = [0, top + lineHeight];
    left += size;
    return { ...entry, left: left - size, top };
  });
}

function drawSwatch(
  context: CanvasRenderingContext2D,
  { kind, color }: LegendEntry,
  left: number,
  middle: number,
) {
  context.fillStyle = cssColor(color);
  context.globalAlpha = kind === "band" ? 0.25 : 1;
  if (kind === "line") context.fillRect(left, middle - 1, swatchWidth, 2);
  else if (kind === "dots") context.fillRect(left + 6, middle - 2, 4, 4);
  else if (kind === "tick") context.fillRect(left + 7, middle - 4, 1, 8);
  else if (kind === "pointer") drawPointer(context, left + 8, middle - 3.5, 3.5);
  else if (kind === "dashed") for (const dash of [0, 10]) context.fillRect(left + dash, middle - 1, 6, 2);
  else context.fillRect(left, middle - 5, swatchWidth, 10);
  context.globalAlpha = 1;
}
