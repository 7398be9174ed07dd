import type { Method } from "../module/index.ts";
import { methodNames, methods } from "../page/analyse/methods.ts";
import { Swatch } from "../page/chart/readout.tsx";
import { decimalUnit, significant } from "../page/chart/units.ts";
import { Table } from "../page/ui/controls.tsx";
import type { Experiment } from "./tasks.ts";

interface Props {
  reports: Experiment["reports"];
  /** The methods that are drawn besides auto and raw. */
  overlays: Method[];
  onOverlays(methods: Method[]): void;
}

const columns = { rms: "RMS error", largest: "Largest", last: "At the end" } as const;

function roundedTime(seconds: number): string {
  const unit = decimalUnit(Math.abs(seconds) || 1);
  return `${significant(seconds / unit.size)} ${unit.name}`;
}

export function ErrorTable({ reports, overlays, onOverlays }: Props) {
  const names = Object.keys(columns) as (keyof typeof columns)[];
  const toggle = (method: Method) =>
    onOverlays(
      overlays.includes(method) ? overlays.filter((other) => other !== method) : [...overlays, method],
    );
  return (
    <Table label="Each method’s error">
      <thead>
        <tr>
          <th>Method</th>
          <th class="aside">What it is</th>
          {names.map((name) => (
            <th key={name} class="number">
              {columns[name]}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {methodNames.map((method) => {
          const isAlwaysDrawn = method === "auto" || method === "raw";
          const { errors } = reports[method];
          return (
            <tr key={method} data-method={method} data-rms={errors?.rms}>
              <th scope="row">
                <label class="check">
                  <input
                    type="checkbox"
                    checked={isAlwaysDrawn || overlays.includes(method)}
                    disabled={isAlwaysDrawn}
                    onChange={() => toggle(method)}
                  />
                  <Swatch kind={method === "raw" ? "dots" : "line"} color={method} />
                  {method}
                </label>
              </th>
              <td class="aside">{methods[method]}</td>
              {names.map((name) => (
                <td key={name} class="number">
                  {errors && roundedTime(errors[name])}
                </td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </Table>
  );
}
