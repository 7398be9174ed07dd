import type { MaskResult, Stability, StabilityCurve, Verdict } from "../../module/index.ts";
import { significant } from "../chart/units.ts";
import { Table } from "../ui/controls.tsx";
import { unbroken, withControls } from "../ui/prose.ts";
import { noiseText } from "./stability-charts.tsx";
import { stabilityControls } from "./stability-controls.tsx";

const verdictNames: Record<Verdict, string> = { pass: "Pass", fail: "Fail", "cannot-tell": "Cannot tell" };

function Badge({ verdict }: { verdict: Verdict }) {
  return <b class={`badge ${verdict}`}>{verdictNames[verdict]}</b>;
}

export function MaskVerdict({ mask }: { mask: MaskResult }) {
  return (
    <div class="mask" id="mask-verdict">
      <p role="status">
        <Badge verdict={mask.verdict} /> <span>{unbroken(mask.text)}</span>
      </p>
      <ul>
        {mask.limits.map(({ name, filter, verdict, text }, i) => (
          <li key={i}>
            <Badge verdict={verdict} />{" "}
            <span>
              <b>{name}</b>, {unbroken(`${filter}. ${text}`)}
            </span>
          </li>
        ))}
      </ul>
    </div>
  );
}

export function Figures({ stability: { timeError, floorPackets, notes } }: { stability: Stability }) {
  const remarks = notes
    .filter(({ warning }) => !warning)
    .map((note) => withControls(note, stabilityControls));
  const rows: [string, string, string[]][] = [
    ["time-error", "Time error", timeError ? [timeError.text] : []],
    ["floor-packets", "Floor packets", floorPackets ? [floorPackets.text] : []],
    ["stability-notes", "Notes", remarks],
  ];
  return (
    <dl>
      {rows
        .filter(([, , texts]) => texts.length > 0)
        .map(([id, title, texts]) => (
          <div key={id} id={id}>
            <dt>{title}</dt>
            {texts.map((text) => (
              <dd key={text}>{unbroken(text)}</dd>
            ))}
          </div>
        ))}
    </dl>
  );
}

export function ValueTable({ curves }: { curves: StabilityCurve[] }) {
  const taus = [...new Set(curves.flatMap(({ points }) => points.map(({ tau }) => tau)))].sort(
    (a, b) => a - b,
  );
  return (
    <details>
      <summary>Values and noise types</summary>
      <Table label="Stability values">
        <thead>
          <tr>
            <th scope="col">τ (s)</th>
            {curves.map(({ name }) => (
              <th scope="col" key={name}>
                {name}
              </th>
            ))}
            <th scope="col">Noise of {curves[0].name}</th>
          </tr>
        </thead>
        <tbody>
          {taus.map((tau) => {
            const points = curves.map(({ points }) => points.find((point) => point.tau === tau));
            return (
              <tr key={tau}>
                <th scope="row">{significant(tau)}</th>
                {points.map((point, i) => (
                  <td key={curves[i].name}>{point?.text}</td>
                ))}
                <td>{points[0] && noiseText(points[0])}</td>
              </tr>
            );
          })}
        </tbody>
      </Table>
    </details>
  );
}
