import { useMemo, useState } from "preact/hooks";
import { Icon } from "../ui/icon.tsx";
import { padded, type Range, width, windowAt, zoomed } from "./range.ts";

export interface Zoom {
  /** The x range when fully zoomed out. */
  limits: Range;
  onChange(range: Range): void;
}

/** The range of time that charts share. It outlasts a change of method, but not one of the times or the source. */
export function useZoom([first, last]: Range, source?: string): { range: Range; zoom: Zoom } {
  // New limits are what resets the zoom.
  const limits = useMemo(() => padded([first, last], 0.008, 2), [source, first, last]);
  const [chosen, setChosen] = useState({ limits, range: limits });
  const onChange = (wanted: Range) =>
    setChosen({ limits, range: windowAt((wanted[0] + wanted[1]) / 2, width(wanted), limits) });
  return { range: chosen.limits === limits ? chosen.range : limits, zoom: { limits, onChange } };
}

/** Returns whether the key was one that zooms or pans. */
export function zoomByKey({ key, shiftKey }: KeyboardEvent, range: Range, zoom: Zoom | undefined): boolean {
  const factor = { "+": 0.5, "=": 0.5, "-": 2, "0": Infinity }[key];
  const shift = shiftKey ? { ArrowLeft: -0.25, ArrowRight: 0.25 }[key] : undefined;
  if (!zoom || (factor ?? shift) === undefined) return false;
  zoom.onChange(zoomed(range, zoom.limits, factor ?? 1, shift));
  return true;
}

const moves = [
  { icon: "plus", label: "Zoom in", factor: 0.5, shift: 0 },
  { icon: "minus", label: "Zoom out", factor: 2, shift: 0 },
  { icon: "left", label: "Earlier", factor: 1, shift: -0.5 },
  { icon: "right", label: "Later", factor: 1, shift: 0.5 },
] as const;

export function ZoomButtons({ range, zoom }: { range: Range; zoom: Zoom }) {
  const isWhole = range === zoom.limits;
  // They are never truly disabled, which would throw the keyboard's focus out.
  return (
    <>
      {moves.map(({ icon, label, factor, shift }) => (
        <button
          type="button"
          class="quiet"
          key={label}
          title={label}
          aria-label={label}
          aria-disabled={isWhole && factor >= 1}
          onClick={() => zoom.onChange(zoomed(range, zoom.limits, factor, shift))}
        >
          <Icon name={icon} />
        </button>
      ))}
      <button
        type="button"
        class="quiet"
        aria-label="Reset zoom"
        aria-disabled={isWhole}
        onClick={() => zoom.onChange(zoom.limits)}
      >
        Reset
      </button>
    </>
  );
}
