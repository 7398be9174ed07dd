import type { RetimePreview } from "../../module/index.ts";
import { previewRows } from "../reading/column-editor.tsx";
import { Table } from "../ui/controls.tsx";

/** The columns shown on each side of the time column. */
const neighbours = 4;

export function Preview({ preview: { columns, column, rows }, to }: { preview: RetimePreview; to: string }) {
  const near = [...columns.keys()].filter((i) => Math.abs(i + 1 - Math.max(column, 1)) <= neighbours);
  return (
    <div class="preview">
      <Table label="First rows of the file to retime">
        <thead>
          <tr>
            <th class="number">Line</th>
            {near.map((i) => [
              <th key={i}>
                <b>{columns[i].name || `Column ${i + 1}`}</b>
              </th>,
              i + 1 === column && (
                <th key="retimed" class="chosen">
                  <b>→ on the {to} clock</b>
                </th>
              ),
            ])}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, previewRows).map(({ line, cells, retimed }) => (
            <tr key={line}>
              <th scope="row" class="number">
                {line}
              </th>
              {near.map((i) => [
                <td key={i} class={i + 1 === column ? undefined : "unused"}>
                  {cells[i]}
                </td>,
                i + 1 === column && (
                  <td key="retimed" class="chosen">
                    {retimed}
                  </td>
                ),
              ])}
            </tr>
          ))}
        </tbody>
      </Table>
    </div>
  );
}
