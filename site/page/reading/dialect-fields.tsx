import type { Layout } from "../../module/index.ts";
import { type Choice, Select, TextField } from "../ui/controls.tsx";
import { parseNumber } from "../ui/numbers.ts";
import { type ControlNames, control } from "../ui/prose.ts";

const choices = {
  delimiter: [
    [",", "comma"],
    [";", "semicolon"],
    ["\t", "tab"],
    ["|", "pipe"],
    [" ", "spaces"],
  ],
  decimal: [
    [".", "point"],
    [",", "comma"],
  ],
  dateOrder: [
    ["dmy", "day, month, year"],
    ["mdy", "month, day, year"],
    ["ymd", "year, month, day"],
  ],
  encoding: [
    ["utf-8", "UTF-8"],
    ["utf-16le", "UTF-16 LE"],
    ["utf-16be", "UTF-16 BE"],
    ["windows-1252", "Windows-1252"],
  ],
} satisfies Record<string, Choice[]>;

const labels = {
  delimiter: "Delimiter",
  decimal: "Decimal mark",
  dateOrder: "Date order",
  encoding: "Encoding",
  headerLine: "Header line",
  wrapBits: "Wrap bits",
};

export const dialectControls: ControlNames = {
  delimiter: control(labels.delimiter, "menu"),
  decimal: control(labels.decimal, "menu"),
  dateOrder: control(labels.dateOrder, "menu"),
  encoding: control(labels.encoding, "menu"),
  headerLine: control(labels.headerLine, "field"),
  wrapBits: control(labels.wrapBits, "field"),
  "headerLine=-1": "“none”",
  "wrapBits=-1": "“none”",
  ...Object.fromEntries(choices.decimal.map(([mark, name]) => [`decimal="${mark}"`, name])),
  ...Object.fromEntries(choices.dateOrder.map(([order, name]) => [`dateOrder=${order}`, `“${name}”`])),
};

/** How a table was taken to be written, as each control's label and value. */
export function dialectIn(layout: Layout): [string, string][] {
  return [
    ...menus.map((name): [string, string] => [labels[name], foundIn(layout, name) ?? ""]),
    [labels.headerLine, String(layout.headerLine || "none")],
    [labels.wrapBits, String(layout.wrapBits || "none")],
  ];
}

const menus = Object.keys(choices) as (keyof typeof choices)[];

const foundIn = (layout: Layout | null | undefined, name: keyof typeof choices) =>
  choices[name].find(([choice]) => choice === layout?.[name])?.[1] ?? layout?.[name];

/** How a table is written, as typed. What is empty or missing is left to be detected. */
export type Dialect = Partial<Record<keyof typeof labels, string>>;

export function dialectOptions({ delimiter, decimal, dateOrder, encoding, headerLine, wrapBits }: Dialect) {
  const numberOrNone = (label: string, text = "") =>
    /^\s*none\s*$/i.test(text) ? -1 : parseNumber(label, text);
  return {
    delimiter: delimiter || undefined,
    decimal: decimal || undefined,
    dateOrder: dateOrder || undefined,
    encoding: encoding || undefined,
    headerLine: numberOrNone(labels.headerLine, headerLine),
    wrapBits: numberOrNone(labels.wrapBits, wrapBits),
  };
}

export function dialectOf(options: Partial<ReturnType<typeof dialectOptions>>): Dialect {
  const names = Object.keys(labels) as (keyof Dialect)[];
  return Object.fromEntries(
    names.map((name) => [name, options[name] === -1 ? "none" : String(options[name] ?? "")]),
  );
}

/** The label of the choice that leaves an option to be detected. */
export const detect = (found: string | undefined): string => (found ? `Detected: ${found}` : "Detect");

export function DialectFields(props: {
  value: Dialect;
  layout?: Layout | null;
  onChange(dialect: Dialect): void;
}) {
  const { value, layout } = props;
  const field = (name: keyof Dialect) => ({
    label: labels[name],
    value: value[name] ?? "",
    onChange: (text: string) => props.onChange({ ...value, [name]: text }),
  });
  const found = (name: keyof Dialect, text: string | undefined) => detect(value[name] ? undefined : text);
  return (
    <>
      {menus.map((name) => (
        <Select
          key={name}
          {...field(name)}
          choices={[["", found(name, foundIn(layout, name))], ...choices[name]]}
        />
      ))}
      <TextField
        {...field("headerLine")}
        placeholder={found("headerLine", layout ? String(layout.headerLine || "none") : "")}
        hint="Its number, or “none”."
      />
      <TextField
        {...field("wrapBits")}
        placeholder={found("wrapBits", layout ? String(layout.wrapBits || "none") : "")}
        hint="A counter’s width, such as 32, or “none”."
      />
    </>
  );
}
