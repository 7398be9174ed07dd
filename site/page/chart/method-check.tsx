import type { Method } from "../../module/index.ts";
import { Swatch } from "./legend.tsx";

interface Props {
  method: Method;
  /** The method that the chart is about. It is always drawn, as the raw offsets are. */
  main: Method;
  hidden: Method[];
  onHidden(methods: Method[]): void;
}

/** A method's name and colour, with a box that chooses whether it is drawn. */
export function MethodCheck({ method, main, hidden, onHidden }: Props) {
  const isDrawn = !hidden.includes(method);
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={isDrawn}
        disabled={method === main || method === "raw"}
        onChange={() => onHidden(isDrawn ? [...hidden, method] : hidden.filter((other) => other !== method))}
      />
      <Swatch kind={method === "raw" ? "dots" : "line"} color={method} />
      {method}
    </label>
  );
}
