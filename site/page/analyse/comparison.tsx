import { useEffect, useState } from "preact/hooks";
import type { Method } from "../../module/index.ts";
import { Swatch } from "../chart/readout.tsx";
import { Table } from "../ui/controls.tsx";
import { Busy } from "../ui/job.tsx";
import { methodNames, methods } from "./methods.ts";
import type { Shown } from "./session.ts";
import { useReports } from "./use-reports.ts";

interface Props {
  shown: Shown;
  /** Is told which other methods are ready and wanted on the chart. */
  onOverlays(methods: Method[]): void;
}

export function Comparison({ shown: { engine, fitId, result }, onOverlays }: Props) {
  const others = methodNames.filter((method) => method !== result.method);
  const { job, outcomes } = useReports("Running the other methods", others, (method, work) =>
    engine.run("overlay", { fitId, method }, work),
  );
  const [hidden, setHidden] = useState<Method[]>([]);
  useEffect(
    () => onOverlays([...outcomes.keys()].filter((method) => !hidden.includes(method))),
    [outcomes, hidden, onOverlays],
  );
  const toggle = (method: Method) =>
    setHidden(hidden.includes(method) ? hidden.filter((other) => other !== method) : [...hidden, method]);

  return (
    <div class="stack" id="comparison">
      <Table label="Methods compared">
        <thead>
          <tr>
            <th>Method</th>
            <th class="aside">What it is</th>
            <th class="number">Offset at the end</th>
            <th>95% interval</th>
            {result.errors && <th class="number">RMS error</th>}
          </tr>
        </thead>
        <tbody>
          {methodNames.map((method) => {
            const isShown = method === result.method;
            const { report, error } = isShown ? { report: result, error: "" } : (outcomes.get(method) ?? {});
            return (
              <tr key={method} aria-current={isShown || undefined}>
                <th scope="row">
                  <label class="check">
                    <input
                      type="checkbox"
                      checked={!hidden.includes(method)}
                      disabled={isShown || method === "raw"}
                      onChange={() => toggle(method)}
                    />
                    <Swatch kind={method === "raw" ? "dots" : "line"} color={method} />
                    {method}
                  </label>
                </th>
                <td class={error ? undefined : "aside"}>{error || methods[method]}</td>
                <td class="number">{report?.summary.offset.value}</td>
                <td>{report && (report.summary.offset.margin || "none")}</td>
                {result.errors && <td class="number">{report?.errors?.rmsText}</td>}
              </tr>
            );
          })}
        </tbody>
      </Table>
      <Busy job={job} />
      <p class="hint">
        At each exchange, auto draws on the whole log. The others look only back.
        {result.errors && " Errors are against the true offset that the log holds."}
      </p>
    </div>
  );
}
