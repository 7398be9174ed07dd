import type { Layout, RetimeOptions, RetimePreview, Role } from "../../module/index.ts";
import { type Dialect, DialectFields, dialectControls, dialectOptions } from "../reading/dialect-fields.tsx";
import { UnitSelect } from "../reading/unit-select.tsx";
import { type Choice, Select, TextField } from "../ui/controls.tsx";
import { parseNumber } from "../ui/numbers.ts";
import { type ControlNames, control, under } from "../ui/prose.ts";
import { MoreColumns } from "./more-columns.tsx";

/** The options as typed. What is empty is left to be detected. */
export const blank = {
  column: "",
  /** The numbers of the columns that move with it. */
  also: [] as number[],
  to: "auto" as NonNullable<RetimeOptions["to"]>,
  unit: "",
  epoch: "",
  zone: "",
  decimals: "",
  dialect: {} as Dialect,
};

type Draft = typeof blank;

const labels = {
  column: "Time column",
  to: "Move its times",
  unit: "Unit",
  decimals: "Decimals, at least",
  epoch: "Epoch",
  zone: "Zone",
};

export const moreOptions = "More options";

/** The controls that are shown only on request. */
export const furtherControls: ControlNames = under(moreOptions, {
  ...Object.fromEntries(
    Object.entries(dialectControls).flatMap(([name, shown]) => [
      [name, shown],
      [`table.${name}`, shown],
    ]),
  ),
  epoch: control(labels.epoch, "menu"),
  zone: control(labels.zone, "field"),
});

export const retimeControls: ControlNames = {
  ...furtherControls,
  column: control(labels.column, "menu"),
  "column=list": "“Also move” row",
  to: control(labels.to, "menu"),
  'to="local"': "the local clock",
  'to="remote"': "the remote clock",
  "table.unit": control(labels.unit, "menu"),
  decimals: control(labels.decimals, "field"),
};

/** What a log of pairs of times calls its two clocks. */
export interface ClockNames {
  local: string;
  remote: string;
}

export function clockNamesIn(layout: Layout | null): ClockNames | undefined {
  const nameOf = (wanted: Role) => layout?.columns.find(({ role }) => role === wanted)?.name;
  const [local, remote] = [nameOf("time"), nameOf("remote-time")];
  return local && remote && local !== remote ? { local, remote } : undefined;
}

function directions(clocks: ClockNames | undefined): Choice<Draft["to"]>[] {
  const move = (from: keyof ClockNames, to: keyof ClockNames): Choice<Draft["to"]> => [
    to,
    clocks ? `from ${clocks[from]} to ${clocks[to]}` : `from the ${from} clock to the ${to}`,
  ];
  return [move("local", "remote"), move("remote", "local")];
}

const epochs: Choice[] = [
  ["", "Detect"],
  ["unix", "1970 (Unix)"],
  ["ntp", "1900 (NTP)"],
  ["log", "The same as in the log"],
];

interface Props {
  draft: Draft;
  preview: RetimePreview | undefined;
  clocks: ClockNames | undefined;
  wantsMore: boolean;
  onChange(draft: Draft): void;
}

export function RetimeFields({ draft, preview, clocks, wantsMore, onChange }: Props) {
  const field = <Name extends Exclude<keyof Draft, "dialect" | "also">>(name: Name) => ({
    label: labels[name],
    value: draft[name],
    onChange: (value: Draft[Name]) => onChange({ ...draft, [name]: value }),
  });
  const columns =
    preview?.columns.map(({ name }, i): Choice => [String(i + 1), name || `Column ${i + 1}`]) ?? [];
  const column = draft.column || String(preview?.column || "");
  return (
    <>
      <div class="fields fitted">
        <Select
          {...field("column")}
          value={column}
          onChange={(column) =>
            onChange({ ...draft, column, also: draft.also.filter((n) => n !== Number(column)) })
          }
          choices={column ? columns : [["", "Choose one"], ...columns]}
        />
        <Select
          {...field("to")}
          value={draft.to === "auto" ? (preview?.to ?? "remote") : draft.to}
          choices={directions(clocks)}
        />
        {(preview?.unit || draft.unit || preview?.columns[Number(column) - 1]?.notation === "number") && (
          <UnitSelect {...field("unit")} value={draft.unit || (preview?.unit ?? "")} />
        )}
        <TextField {...field("decimals")} placeholder="As in the file" />
      </div>
      {preview && column && (
        <MoreColumns
          columns={preview.columns}
          first={Number(column)}
          value={draft.also}
          showsAll={wantsMore}
          onChange={(also) => onChange({ ...draft, column, also })}
        />
      )}
      {wantsMore && (
        <div class="fields">
          <Select {...field("epoch")} choices={epochs} />
          <TextField {...field("zone")} placeholder="+00:00" hint="For dates and times that state none." />
          <DialectFields value={draft.dialect} onChange={(dialect) => onChange({ ...draft, dialect })} />
        </div>
      )}
    </>
  );
}

export function optionsOf({ also, dialect, decimals, ...texts }: Draft): RetimeOptions {
  const given = Object.entries(texts).filter(([, text]) => text !== "");
  return {
    ...Object.fromEntries(given),
    ...dialectOptions(dialect),
    columns: also.map(String),
    decimals: parseNumber("Decimals", decimals),
  };
}
