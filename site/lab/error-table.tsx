import type { Method } from "../module/index.ts";
import { MethodCheck } from "../page/chart/method-check.tsx";
import { decimalUnit, significant } from "../page/chart/units.ts";
import { methodNames, methods } from "../page/methods.ts";
import { Table } from "../page/ui/controls.tsx";
import type { Experiment } from "./tasks.ts";

interface Props {
  reports: Experiment["reports"];
  hidden: Method[];
  onHidden(methods: Method[]): void;
}

const columns = { rms: "RMS error", largest: "Largest", last: "At the end" } as const;

function roundedTime(seconds: number): string {
  const unit = decimalUnit(Math.abs(seconds) || 1);
  return `${significant(seconds / unit.size)} ${unit.name}`;
}

export function ErrorTable({ reports, hidden, onHidden }: Props) {
  const names = Object.keys(columns) as (keyof typeof columns)[];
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
          const { errors } = reports[method];
          return (
            <tr key={method} data-method={method} data-rms={errors?.rms}>
              <th scope="row">
                <MethodCheck method={method} main="auto" hidden={hidden} onHidden={onHidden} />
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
